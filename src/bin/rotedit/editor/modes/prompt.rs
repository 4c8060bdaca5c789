//! A prompt that does nothing until Enter, and then hands its line to the mode beneath.

use super::{Entries, Field, Mode, ModeInput, Next, Purpose};
use crate::{
    command::{self, Wanted},
    editor::{Action, Notices, draft::Clipboard},
    os,
    text::Place,
};

pub struct Prompt {
    pub field: Field,
    /// The names that a Tab just found for a path, if there were several.
    pub paths: Vec<Vec<u8>>,
}

impl Prompt {
    pub(super) fn open(purpose: Purpose) -> Mode {
        Mode::Prompt(Self { field: Field::new(purpose), paths: Vec::new() })
    }

    pub(super) fn handle(
        &mut self,
        action: Action,
        entries: &mut Entries,
        clipboard: &Clipboard,
        notices: &mut Notices,
    ) -> Next {
        self.paths.clear();
        match action {
            Action::Indent if self.complete() => Next::Stay,
            _ if self.field.edit(&action, entries, clipboard) => Next::Stay,
            Action::Enter => Next::Close(self.entry(notices).into_iter().collect()),
            Action::Escape | Action::Copy => Next::CLOSE,
            Action::Quit => Next::Close(vec![ModeInput::Key(action)]),
            _ => Next::Stay,
        }
    }

    /// What the text before the cursor can go on with.
    pub fn wanted(&self) -> Wanted {
        let typed = str::from_utf8(&self.field.text[..self.field.cursor]);
        match (self.field.purpose, typed) {
            (Purpose::Command, Ok(typed)) => command::wanted(typed),
            (Purpose::SaveAs { .. }, _) => {
                Wanted { word_start: Some(0), is_path: true, ..Wanted::default() }
            }
            _ => Wanted::default(),
        }
    }

    /// Adds what all completions of the last word share. Returns whether it is a word that has any.
    fn complete(&mut self) -> bool {
        let Wanted { word_start: Some(mut start), words, is_path, .. } = self.wanted() else {
            return false;
        };
        let mut words: Vec<_> = words.into_iter().map(String::into_bytes).collect();
        if is_path {
            let typed = &self.field.text[start..self.field.cursor];
            let (folder, name) = typed.split_at(
                typed
                    .iter()
                    .rposition(|&it| std::path::is_separator(it.into()))
                    .map_or(0, |at| at + 1),
            );
            (start, words) = (start + folder.len(), os::names_in(&os::typed_path(folder), name));
        }
        if let Some(first) = words.first() {
            let is_shared = |&len: &usize| {
                let is_between_characters = first.get(len).is_none_or(|byte| byte & 0xC0 != 0x80);
                is_between_characters && words.iter().all(|word| word.starts_with(&first[..len]))
            };
            let len = (self.field.cursor - start..=first.len()).rfind(is_shared);
            len.into_iter()
                .for_each(|len| self.field.replace(start..self.field.cursor, &first[..len]));
        }
        if is_path && words.len() > 1 {
            self.paths = words;
        }
        true
    }

    fn entry(&self, notices: &mut Notices) -> Option<ModeInput> {
        let Field { purpose, text, .. } = &self.field;
        let entry = String::from_utf8_lossy(text);
        match purpose {
            _ if entry.trim().is_empty() && *purpose != Purpose::Replacement => None,
            Purpose::GoTo => Place::parse(entry.trim()).map(ModeInput::GoTo).or_else(|| {
                notices.warn(format!("'{entry}' is no place: give LINE, LINE:COLUMN or $"));
                None
            }),
            _ => Some(ModeInput::Entered(*purpose, text.clone())),
        }
    }
}
