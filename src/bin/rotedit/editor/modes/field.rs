//! The one line of a prompt: editing it, and its earlier entries.

use std::{collections::HashMap, mem::Discriminant, ops::Range};

use crate::editor::{
    Action, Motion,
    draft::{Clipboard, motion},
};

/// A paste into a prompt is cut at this many bytes.
pub(super) const LONGEST_PASTE: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Find { then_replace: bool },
    Replacement,
    GoTo,
    Command,
    SaveAs { then_quit: bool },
}

/// What was entered before at each kind of prompt, oldest first.
#[derive(Default)]
pub struct Entries(HashMap<Discriminant<Purpose>, Vec<Vec<u8>>>);

pub struct Field {
    pub purpose: Purpose,
    pub text: Vec<u8>,
    pub cursor: usize,
    /// Whether the text was put there for the user, so that typing replaces it.
    pub is_seed: bool,
    /// How many entries back the text is from, and what was typed before going back.
    recalled: usize,
    typed: Vec<u8>,
}

impl Field {
    pub(super) fn new(purpose: Purpose) -> Self {
        Self {
            purpose,
            text: Vec::new(),
            cursor: 0,
            is_seed: false,
            recalled: 0,
            typed: Vec::new(),
        }
    }

    pub(super) fn seed(&mut self, text: &str) {
        self.replace(0..self.text.len(), text.as_bytes());
        self.is_seed = true;
    }

    /// Returns whether `action` is one that only edits the line. Enter is not, but is remembered.
    pub(super) fn edit(
        &mut self,
        action: &Action,
        entries: &mut Entries,
        clipboard: &Clipboard,
    ) -> bool {
        let entries = entries.0.entry(std::mem::discriminant(&self.purpose)).or_default();
        let target = |motion| motion::within(&self.text[..], self.cursor, motion);
        match *action {
            Action::Type(character) => self.insert(character.encode_utf8(&mut [0; 4]).as_bytes()),
            Action::Indent => self.insert(b"\t"),
            Action::Insert(ref text) => self.insert(text),
            Action::Paste => self.insert(&clipboard.text(LONGEST_PASTE).unwrap_or_default()),
            Action::Erase(_) if self.is_seed => self.insert(b""),
            Action::Erase(motion) => {
                self.replace(target(motion).min(self.cursor)..target(motion).max(self.cursor), b"");
            }
            Action::CutLines | Action::Cut => self.replace(0..self.text.len(), b""),
            Action::Go(Motion::Up) => self.recall(entries, 1),
            Action::Go(Motion::Down) => self.recall(entries, -1),
            Action::Go(motion) | Action::Select(motion) => self.cursor = target(motion),
            Action::Enter if !self.text.is_empty() => {
                entries.retain(|entry| *entry != self.text);
                entries.push(self.text.clone());
                return false;
            }
            _ => return false,
        }
        self.is_seed = false;
        true
    }

    pub(super) fn replace(&mut self, range: Range<usize>, text: &[u8]) {
        self.cursor = range.start + text.len();
        self.text.splice(range, text.iter().copied());
    }

    /// Inserts the first line of `text`.
    fn insert(&mut self, text: &[u8]) {
        let end = memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len());
        let is_boundary = |&at: &usize| at == end || text[at] & 0xC0 != 0x80;
        let end = (0..=end.min(LONGEST_PASTE)).rfind(is_boundary).unwrap_or(0);
        self.replace(if self.is_seed { 0 } else { self.cursor }..self.cursor, &text[..end]);
    }

    fn recall(&mut self, entries: &[Vec<u8>], back: isize) {
        if self.recalled == 0 {
            self.typed = self.text.clone();
        }
        self.recalled = self.recalled.saturating_add_signed(back).min(entries.len());
        let text = entries.get(entries.len() - self.recalled).unwrap_or(&self.typed).clone();
        self.replace(0..self.text.len(), &text);
    }
}
