//! Pastes: those in brackets, which may stall, and those that only their shape gives away.

use std::mem;

use super::sequences::{ESC, parse};
use crate::editor::Action;

const END: &[u8] = b"\x1B[201~";
/// A read of more bytes is no key, and one of this much text is no typing.
const LONGEST_KEY: usize = 16;
const TOO_LONG_TO_TYPE: usize = 256;

#[derive(Default)]
pub(super) struct Paste {
    text: Vec<u8>,
    /// Set if memory ran out. The rest must still be passed over.
    is_lost: bool,
    has_stalled: bool,
    is_continued: bool,
    pub(super) is_bracketed: bool,
    /// Whether a control byte has been found in its midst.
    has_controls: bool,
    /// Whether keys came before it in its read, so that it may be typing that was held up.
    follows_keys: bool,
}

/// Whether a terminal could send `byte` in a paste without brackets.
pub(super) fn is_text(byte: u8) -> bool {
    matches!(byte, b'\t' | b'\n' | b'\r' | b' '..=b'~' | 0x80..)
}

/// How many bytes of text `bytes` start with.
pub(super) fn text_len(bytes: &[u8]) -> usize {
    bytes.iter().take_while(|&&byte| is_text(byte)).count()
}

fn is_break(byte: &u8) -> bool {
    b"\r\n".contains(byte)
}

/// Whether `text`, which came in one read, was pasted. If it came with other keys, it may be
/// typing that a slow link held up, and takes more to count.
pub(super) fn looks_pasted(text: &[u8], is_whole_read: bool) -> bool {
    let after_indent = text.trim_ascii_start();
    text.len() >= TOO_LONG_TO_TYPE
        || is_whole_read && text.len() > 2 && after_indent.iter().any(|byte| *byte < b' ')
        || after_indent.iter().filter(|byte| is_break(byte)).count() > 1
        || after_indent.windows(2).any(|pair| is_break(&pair[0]) && b" \t".contains(&pair[1]))
}

/// Whether `read` is a paste with control bytes in its midst: they stand between line breaks, or are
/// all of the kinds that documents have.
pub(super) fn looks_pasted_with_controls(read: &[u8]) -> bool {
    let (lead, rest) = read[..midst_len(read)].split_at(text_len(read));
    let has_break = |text: &[u8]| text.iter().any(is_break);
    let only_prints = || (0..rest.len()).all(|at| is_text(rest[at]) || is_printed(&rest[at..]));
    let is_script = lead.last().is_some_and(is_break) && answers_prompt(rest);
    !lead.is_empty()
        && !is_script
        && (has_break(lead.trim_ascii_start()) && has_break(rest)
            || (has_break(lead) || has_break(rest)) && !rest.is_empty() && only_prints())
}

/// Whether `bytes` start with Ctrl+E, F or G and one line, as in a script of keys.
fn answers_prompt(bytes: &[u8]) -> bool {
    let [0x05..=0x07, rest @ ..] = bytes else { return false };
    let line = &rest[..text_len(rest)];
    line.iter().position(is_break).is_some_and(|end| end + 1 == line.len())
}

/// Whether `bytes` start with a control that documents have: a form feed, a NUL or a colour.
fn is_printed(bytes: &[u8]) -> bool {
    match bytes {
        [ESC, b'[', rest @ ..] => {
            rest.iter().find(|byte| !byte.is_ascii_digit() && **byte != b';') == Some(&b'm')
        }
        _ => matches!(bytes, [0 | 0x0C, ..]),
    }
}

/// The length of `bytes` less the keys at their end that type nothing.
fn midst_len(bytes: &[u8]) -> usize {
    let (mut at, mut end) = (0, 0);
    while at < bytes.len() {
        match text_len(&bytes[at..]) {
            0 => at += parse(&bytes[at..]).map_or(bytes.len(), |(_, len)| len),
            len => {
                at += len;
                end = at;
            }
        }
    }
    end
}

impl Paste {
    pub(super) fn bracketed() -> Self {
        Self { is_bracketed: true, ..Self::default() }
    }

    pub(super) fn unbracketed(follows_keys: bool) -> Self {
        Self { follows_keys, ..Self::default() }
    }

    pub(super) fn with_controls() -> Self {
        Self { has_controls: true, ..Self::default() }
    }

    /// The rest of a paste without brackets that paused inside a character.
    pub(super) fn resumed() -> Self {
        Self { is_continued: true, ..Self::default() }
    }

    pub(super) fn has_stalled(&self) -> bool {
        self.has_stalled
    }

    /// Whether `read`, the last of the `pending` bytes, may be a key that came after a lost closing bracket.
    pub(super) fn may_have_lost_end(&self, read: &[u8], pending: &[u8]) -> bool {
        let is_key = read.len() <= LONGEST_KEY && read.first().is_some_and(|&byte| !is_text(byte));
        self.is_bracketed && is_key && memchr::memmem::find(pending, END).is_none()
    }

    /// Takes the start of `bytes`. Returns how many that was, and whether the paste has ended.
    pub(super) fn take_from(&mut self, bytes: &[u8]) -> (usize, bool) {
        let (len, end) = if !self.is_bracketed {
            // No typing is this long, so only a pause can end it.
            let is_long = self.text.len() + text_len(bytes) >= TOO_LONG_TO_TYPE;
            let goes_on = is_long || is_printed(&bytes[text_len(bytes)..]);
            let takes_controls = goes_on || self.has_controls || looks_pasted_with_controls(bytes);
            let len = if takes_controls { midst_len(bytes) } else { text_len(bytes) };
            let may_go_on = is_long || is_printed(&bytes[len..]);
            (len, (len < bytes.len() && !may_go_on).then_some(len))
        } else if let Some(len) = memchr::memmem::find(bytes, END) {
            (len, Some(len + END.len()))
        } else {
            let may_end = (1..END.len()).rfind(|&len| bytes.ends_with(&END[..len]));
            (bytes.len() - may_end.unwrap_or(0), None)
        };
        self.has_stalled &= len == 0;
        self.is_lost |= self.text.try_reserve(len).is_err();
        if self.is_lost {
            self.text = Vec::new();
        } else {
            self.text.extend_from_slice(&bytes[..len]);
        }
        (end.unwrap_or(len), end.is_some())
    }

    /// What has come so far, less a last CR or character that the rest may belong to.
    pub(super) fn stall(&mut self) -> Option<Action> {
        let held = self.cut_character_len().max(usize::from(self.text.ends_with(b"\r")));
        let held = self.text.split_off(self.text.len() - held);
        let action = self.take_action();
        (self.text, self.has_stalled) = (held, true);
        action
    }

    /// How many of the last bytes are the start of an unfinished character.
    fn cut_character_len(&self) -> usize {
        let back = self.text.iter().rev().take(3).position(|&byte| byte >= 0xC0);
        let last = &self.text[self.text.len() - back.map_or(0, |back| back + 1)..];
        if str::from_utf8(last).is_err() { last.len() } else { 0 }
    }

    pub(super) fn take_action(&mut self) -> Option<Action> {
        match mem::take(&mut self.text) {
            _ if self.is_lost => Some(Action::LostPaste),
            text if text.is_empty() => None,
            text if self.follows_keys => Some(Action::TypeAhead(text)),
            text if !self.is_bracketed && !self.is_continued => {
                Some(Action::UnbracketedPaste(text))
            }
            text if mem::replace(&mut self.is_continued, true) => Some(Action::InsertMore(text)),
            text => Some(Action::Insert(text)),
        }
    }
}
