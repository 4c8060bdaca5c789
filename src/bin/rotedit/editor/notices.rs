//! What the editor has to tell the user, and to ask of the terminal.

/// Shown until the next action.
#[derive(Clone)]
pub struct Message {
    pub text: String,
    pub is_error: bool,
}

#[derive(Debug, PartialEq)]
pub enum Request {
    Quit,
    /// Quit, and send the text to standard output.
    Print,
    Abort,
    Suspend,
    SetClipboard(Vec<u8>),
}

#[derive(Default)]
pub struct Notices {
    pub message: Option<Message>,
    pub requests: Vec<Request>,
}

impl Notices {
    pub fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), is_error: false });
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), is_error: true });
    }
}

/// Why an action was not carried out. The text is as it was.
#[derive(Debug)]
pub struct Refusal(pub String);

pub type Attempt<T = ()> = Result<T, Refusal>;

impl From<rotedit::Error> for Refusal {
    fn from(error: rotedit::Error) -> Self {
        use rotedit::Error::*;
        Self(match error {
            OutOfMemory | Cancelled => format!("{error}: nothing was changed"),
            InvalidRange { .. }
            | InvalidGap { .. }
            | GapInsideRange { .. }
            | InvalidPosition { .. }
            | InsideCharacter { .. }
            | BackwardRange { .. } => {
                debug_assert!(false, "{error}");
                format!("internal error: {error}")
            }
            _ => error.to_string(),
        })
    }
}
