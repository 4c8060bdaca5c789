//! A paste comes as keys, and only its speed gives it away.

use std::collections::VecDeque;

use crate::editor::Action;

/// Nobody types this many characters at once.
const TOO_LONG_TO_TYPE: usize = 8;

/// Text that has come without a pause.
#[derive(Default)]
pub struct Burst {
    text: String,
    /// Whether other keys came just before it, so that it may be typing that was held up.
    follows_keys: bool,
}

impl Burst {
    pub fn has_text(&self) -> bool {
        !self.text.is_empty()
    }

    /// A key that is held down repeats one character.
    pub fn looks_pasted(&self) -> bool {
        let is_long = self.text.len() >= TOO_LONG_TO_TYPE
            || self.text.len() > 2 && self.text.contains(char::is_control);
        is_long && self.text.chars().any(|it| !self.text.starts_with(it))
    }

    pub fn add(&mut self, action: Action, actions: &mut VecDeque<Action>) {
        match action {
            Action::Type(character) if character != '\t' => self.text.push(character),
            Action::Enter => self.text.push('\r'),
            Action::Indent => self.text.push('\t'),
            // A pasted form feed comes as Ctrl+L.
            Action::SelectLine => self.text.push('\x0C'),
            other => {
                actions.extend(self.take_text().into_iter().chain([other]));
                self.follows_keys = true;
            }
        }
    }

    pub fn end_read(&mut self) {
        self.follows_keys &= self.has_text();
    }

    pub fn take_text(&mut self) -> Option<Action> {
        let (looks_pasted, text) = (self.looks_pasted(), std::mem::take(&mut self.text));
        Some(match text.chars().nth(1) {
            _ if looks_pasted && self.follows_keys => Action::TypeAhead(text.into()),
            _ if looks_pasted => Action::UnbracketedPaste(text.into()),
            Some(_) => Action::KeysAtOnce(text),
            None => Action::typing(text.chars().next()?),
        })
    }
}
