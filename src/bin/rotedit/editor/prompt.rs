//! The one-line prompt: editing it, its earlier entries, and what Enter does.

use std::{collections::HashMap, ops::Range};

use super::{
    Action, Editor, Mode, Motion, Outcome, Place, Reveal, Selection, Viewport, files::Save,
    search::Way,
};
use crate::text;

/// A paste into a prompt is cut at this many bytes.
const LONGEST_PASTE: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    Find { then_replace: bool },
    Replacement,
    GoTo,
    Command,
    SaveAs { then_quit: bool },
}

pub struct Prompt {
    pub purpose: Purpose,
    pub text: Vec<u8>,
    pub cursor: usize,
    /// Whether the text changed since it was last searched for.
    pub(super) is_stale: bool,
    /// How many entries back the text is from, and what was typed before going back.
    recalled: usize,
    draft: Vec<u8>,
    /// What Esc goes back to.
    before: (Selection, Viewport),
}

/// What was entered before, oldest first.
#[derive(Default)]
pub(super) struct Entries(HashMap<Purpose, Vec<Vec<u8>>>);

impl Entries {
    fn of(&mut self, purpose: Purpose) -> &mut Vec<Vec<u8>> {
        let shared = match purpose {
            Purpose::Find { .. } => Purpose::Find { then_replace: false },
            Purpose::SaveAs { .. } => Purpose::SaveAs { then_quit: false },
            other => other,
        };
        self.0.entry(shared).or_default()
    }
}

impl Prompt {
    fn target(&self, motion: Motion) -> usize {
        let (text, cursor) = (&self.text[..], self.cursor);
        match motion {
            Motion::Left => text::previous_glyph(text, cursor),
            Motion::Right => text::next_glyph(text, cursor),
            Motion::WordLeft => text::previous_word(text, cursor),
            Motion::WordRight => text::next_word(text, cursor),
            Motion::Home | Motion::Top => 0,
            Motion::End | Motion::Bottom => text.len(),
            _ => cursor,
        }
    }

    fn replace(&mut self, range: Range<usize>, text: &[u8]) {
        self.cursor = range.start + text.len();
        self.text.splice(range, text.iter().copied());
        self.is_stale = true;
    }

    /// Inserts the first line of `text`.
    fn insert(&mut self, text: &[u8]) {
        let end = memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len());
        self.replace(self.cursor..self.cursor, &text[..end.min(LONGEST_PASTE)]);
    }

    fn recall(&mut self, entries: &[Vec<u8>], back: isize) {
        if self.recalled == 0 {
            self.draft = self.text.clone();
        }
        self.recalled = self.recalled.saturating_add_signed(back).min(entries.len());
        let text = entries.get(entries.len() - self.recalled).unwrap_or(&self.draft).clone();
        self.replace(0..self.text.len(), &text);
    }
}

impl Editor {
    pub(super) fn open_prompt(&mut self, purpose: Purpose) {
        let (text, draft, before) = (Vec::new(), Vec::new(), (self.selection, self.viewport));
        self.mode = Mode::Prompt(Prompt {
            purpose,
            text,
            cursor: 0,
            is_stale: false,
            recalled: 0,
            draft,
            before,
        });
    }

    pub(super) fn go_back(&mut self, prompt: &Prompt) {
        (self.selection, self.viewport) = prompt.before;
    }

    pub(super) fn in_prompt(&mut self, mut prompt: Prompt, action: Action) -> Outcome {
        let is_find = matches!(prompt.purpose, Purpose::Find { .. });
        match action {
            Action::Enter => return self.submit(prompt),
            Action::Escape | Action::Copy | Action::Quit => {
                self.go_back(&prompt);
                self.search.is_lit = false;
                return if action == Action::Quit { self.edit(action, None) } else { Ok(()) };
            }
            Action::Type(character) => prompt.insert(character.encode_utf8(&mut [0; 4]).as_bytes()),
            Action::Indent => prompt.insert(b"\t"),
            Action::Insert(text) => prompt.insert(&text),
            Action::Paste => {
                let text = self.clipboard.as_ref().and_then(|clip| clip.text(LONGEST_PASTE));
                prompt.insert(&text.unwrap_or_default());
            }
            Action::Erase(motion) => {
                let target = prompt.target(motion);
                prompt.replace(target.min(prompt.cursor)..target.max(prompt.cursor), b"");
            }
            Action::CutLines | Action::Cut => prompt.replace(0..prompt.text.len(), b""),
            Action::Go(Motion::Up) => prompt.recall(self.entries.of(prompt.purpose), 1),
            Action::Go(Motion::Down) => prompt.recall(self.entries.of(prompt.purpose), -1),
            Action::Go(motion) | Action::Select(motion) => prompt.cursor = prompt.target(motion),
            Action::ToggleRegex | Action::Replace if is_find => {
                self.toggle_regex();
                prompt.is_stale = true;
            }
            Action::Find | Action::FindNext | Action::FindPrevious if is_find => {
                self.catch_up(&mut prompt, Way::Forward);
                self.find_again(action == Action::FindPrevious);
            }
            _ => {}
        }
        self.mode = Mode::Prompt(prompt);
        Ok(())
    }

    fn submit(&mut self, mut prompt: Prompt) -> Outcome {
        let entries = self.entries.of(prompt.purpose);
        if !prompt.text.is_empty() {
            entries.retain(|entry| *entry != prompt.text);
            entries.push(prompt.text.clone());
        }
        self.viewport.reveal = Some(Reveal::Cursor);
        let entry = String::from_utf8_lossy(&prompt.text).into_owned();
        match prompt.purpose {
            Purpose::Find { then_replace } => {
                self.catch_up(&mut prompt, Way::Forward);
                self.confirm_find(&entry, then_replace);
            }
            Purpose::Replacement => self.start_replacing(prompt.text),
            _ if entry.trim().is_empty() => {}
            Purpose::GoTo => match Place::parse(entry.trim()) {
                Some(place) => self.go_to(place),
                None => self.warn(format!("'{entry}' is no place: give LINE, LINE:COLUMN or $")),
            },
            Purpose::Command => return self.run_command(&entry),
            Purpose::SaveAs { then_quit } => self.save(Save::to(&prompt.text, then_quit)),
        }
        Ok(())
    }
}
