//! A prompt that does nothing until Enter, and then hands its line to the mode beneath.

use super::{Entries, Field, Input, Mode, Next, Purpose};
use crate::{
    editor::{Action, Notices, draft::Clipboard},
    text::Place,
};

pub struct Prompt {
    pub(super) field: Field,
}

impl Prompt {
    pub(super) fn open(purpose: Purpose) -> Mode {
        Mode::Prompt(Self { field: Field::new(purpose) })
    }

    pub(super) fn handle(
        &mut self,
        action: Action,
        entries: &mut Entries,
        clipboard: &Clipboard,
        notices: &mut Notices,
    ) -> Next {
        match action {
            _ if self.field.edit(&action, entries, clipboard) => Next::Stay,
            Action::Enter => Next::Close(self.entry(notices).into_iter().collect()),
            Action::Escape | Action::Copy => Next::CLOSE,
            Action::Quit => Next::Close(vec![Input::Key(action)]),
            _ => Next::Stay,
        }
    }

    fn entry(&self, notices: &mut Notices) -> Option<Input> {
        let Field { purpose, text, .. } = &self.field;
        let entry = String::from_utf8_lossy(text);
        match purpose {
            _ if entry.trim().is_empty() && *purpose != Purpose::Replacement => None,
            Purpose::GoTo => Place::parse(entry.trim()).map(Input::GoTo).or_else(|| {
                notices.warn(format!("'{entry}' is no place: give LINE, LINE:COLUMN or $"));
                None
            }),
            _ => Some(Input::Entered(*purpose, text.clone())),
        }
    }
}
