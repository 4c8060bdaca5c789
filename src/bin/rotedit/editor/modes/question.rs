//! Questions about the file that one key answers. Esc always leaves things as they are.

use super::{Mode, ModeInput, Next, Prompt, Purpose, Review};
use crate::{
    editor::{Action, Draft, Files, Notices, files::Ask, notices::Attempt},
    os,
};

pub(super) const CANCEL: char = '\x1B';

/// `None` once it is answered.
pub struct Question(Option<Ask>);

/// The letter that `action` answers with, or [`CANCEL`].
pub(super) fn answer(action: &Action) -> Option<char> {
    match action {
        Action::Type(character) => Some(character.to_ascii_lowercase()),
        Action::Escape | Action::Copy => Some(CANCEL),
        _ => None,
    }
}

impl Question {
    pub(in crate::editor) fn open(ask: Ask) -> Mode {
        match ask {
            Ask::Name { then_quit } => Prompt::open(Purpose::SaveAs { then_quit }),
            ask => Mode::Question(Self(Some(ask))),
        }
    }

    pub(super) fn ask(ask: Option<Ask>) -> Next {
        ask.map_or(Next::Stay, |ask| Next::open(Self::open(ask)))
    }

    pub fn text(&self) -> String {
        match &self.0 {
            None | Some(Ask::Name { .. }) => String::new(),
            Some(Ask::SaveBeforeQuit) => {
                "Unsaved changes. Save before quitting? y / n / Esc, or d to review".into()
            }
            Some(Ask::QuitAnyway { reason }) => format!("Saved, but {reason}. Quit anyway? y / n"),
            Some(Ask::Overwrite { reason, .. }) => format!("{reason}. Overwrite? y / n"),
            Some(Ask::CreateFolder { folder, .. }) => {
                format!("The folder {} does not exist. Create it? y / n", os::show(folder))
            }
            Some(Ask::SendPart { reason, .. }) => {
                format!("{reason}, and undo cannot take a send back. Send only this part? y / n")
            }
            Some(Ask::SaveAsUtf8 { reason, .. }) => format!("{reason}. Save as UTF-8? y / n"),
            Some(Ask::PrintAsUtf8 { reason }) => format!("{reason}. Send as UTF-8? y / n"),
            Some(Ask::Reload(_)) => "Discard unsaved changes and read the file again? y / n".into(),
            Some(Ask::Recover { file_changed: false, .. }) => {
                "Recover unsaved changes? y / n".into()
            }
            Some(Ask::Recover { .. }) => {
                "The file has changed since. Recover unsaved changes? y / n".into()
            }
        }
    }

    pub(super) fn handle(
        &mut self,
        action: &Action,
        files: &mut Files,
        draft: &mut Draft,
        notices: &mut Notices,
    ) -> Attempt<Next> {
        let is_quitting = matches!(self.0, Some(Ask::SaveBeforeQuit));
        let answer = match answer(action) {
            _ if is_quitting && *action == Action::Save => Some(true),
            // The key may only have been held too long, so the unsaved text is kept.
            _ if is_quitting && *action == Action::Quit => {
                files.keep_for_next_time(draft.document())?;
                Some(false)
            }
            Some('y') => Some(true),
            Some('n') => Some(false),
            Some(CANCEL) => None,
            Some('d') if is_quitting => {
                return Review::open(true, draft, notices);
            }
            _ => return Ok(Next::Stay),
        };
        if let (Some(Ask::SendPart { command, .. }), Some(true)) = (&self.0, answer) {
            return Ok(Next::Close(vec![ModeInput::Confirmed(command.clone())]));
        }
        Ok(match self.0.take().and_then(|ask| files.answer(ask, answer, draft, notices)) {
            Some(next) => Next::Become(Box::new(Self::open(next))),
            None => Next::CLOSE,
        })
    }
}
