//! Pastes: those in brackets, which may stall, and those that only their shape gives away.

use std::mem;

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
}

/// Whether a terminal could send `byte` in a paste without brackets.
pub(super) fn is_text(byte: u8) -> bool {
    matches!(byte, b'\t' | b'\n' | b'\r' | b' '..=b'~' | 0x80..)
}

/// Whether `text`, which came in one read, was pasted. If it came with other keys, it may be
/// typing that a slow link held up, and takes more to count.
pub(super) fn looks_pasted(text: &[u8], is_whole_read: bool) -> bool {
    let is_break = |byte: &u8| b"\r\n".contains(byte);
    let after_indent = text.trim_ascii_start();
    text.len() >= TOO_LONG_TO_TYPE
        || is_whole_read && text.len() > 2 && after_indent.iter().any(|byte| *byte < b' ')
        || after_indent.iter().filter(|byte| is_break(byte)).count() > 1
        || after_indent.windows(2).any(|pair| is_break(&pair[0]) && b" \t".contains(&pair[1]))
}

impl Paste {
    pub(super) fn bracketed() -> Self {
        Self { is_bracketed: true, ..Self::default() }
    }

    pub(super) fn has_stalled(&self) -> bool {
        self.has_stalled
    }

    /// Takes the start of `bytes`. Returns how many that was, and whether the paste has ended.
    pub(super) fn take_from(&mut self, bytes: &[u8]) -> (usize, bool) {
        let (len, end) = if !self.is_bracketed {
            let len = bytes.iter().take_while(|&&byte| is_text(byte)).count();
            (len, (len < bytes.len()).then_some(len))
        } else if let Some(len) = memchr::memmem::find(bytes, END) {
            (len, Some(len + END.len()))
        } else if self.has_stalled && is_key(bytes) {
            // The closing bracket was lost, and the user has gone on.
            (0, Some(0))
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
        let tail = self
            .text
            .iter()
            .rev()
            .take(3)
            .position(|&byte| byte >= 0xC0)
            .map_or(0, |back| back + 1);
        let is_cut = str::from_utf8(&self.text[self.text.len() - tail..]).is_err();
        let held = if is_cut { tail } else { usize::from(self.text.ends_with(b"\r")) };
        let held = self.text.split_off(self.text.len() - held);
        let action = self.take_action();
        (self.text, self.has_stalled) = (held, true);
        action
    }

    pub(super) fn take_action(&mut self) -> Option<Action> {
        match mem::take(&mut self.text) {
            _ if self.is_lost => Some(Action::LostPaste),
            text if text.is_empty() => None,
            text if !self.is_bracketed => Some(Action::Burst(text)),
            text if mem::replace(&mut self.is_continued, true) => Some(Action::InsertMore(text)),
            text => Some(Action::Insert(text)),
        }
    }
}

fn is_key(bytes: &[u8]) -> bool {
    bytes.len() <= LONGEST_KEY && !END.starts_with(bytes) && !is_text(bytes[0])
}
