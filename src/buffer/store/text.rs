//! The text of a line that has a slot of its own. Clones share their bytes until one is edited.

use std::{borrow::Cow, mem, ops::Range};

use super::{long_line::LongLine, span::Span};

/// Up to this length a line is edited flat: shifting its tail takes about a microsecond.
pub const LONGEST_FLAT: usize = 64 << 10;

/// Borrowed text, flat or not.
#[derive(Clone, Copy)]
pub enum View<'a> {
    Flat(&'a [u8]),
    Long(&'a LongLine),
}

impl<'a> View<'a> {
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Self::Flat(bytes) => bytes.len(),
            Self::Long(line) => line.len(),
        }
    }

    #[inline]
    pub fn whole(self) -> Cow<'a, [u8]> {
        match self {
            Self::Flat(bytes) => Cow::Borrowed(bytes),
            Self::Long(line) => Cow::Owned(line.copy_range(0..line.len())),
        }
    }

    #[inline]
    pub fn slice(self, range: Range<usize>) -> Cow<'a, [u8]> {
        match self {
            Self::Flat(bytes) => Cow::Borrowed(&bytes[range]),
            Self::Long(line) => Cow::Owned(line.copy_range(range)),
        }
    }
}

#[derive(Clone, Default)]
pub enum Text {
    #[default]
    Empty,
    Flat(Span),
    Long(Box<LongLine>),
}

impl Text {
    #[inline]
    pub fn view(&self) -> View<'_> {
        match self {
            Self::Empty => View::Flat(&[]),
            Self::Flat(span) => View::Flat(span.bytes()),
            Self::Long(line) => View::Long(line),
        }
    }

    /// Inserts `key`, if that can be done in place and `at` is plainly no inside of a character.
    #[inline]
    pub fn try_insert(&mut self, at: usize, key: u8) -> bool {
        let Self::Flat(span) = self else { return false };
        span.edit_in_place(|bytes| {
            let is_plain =
                bytes.len() < LONGEST_FLAT && bytes.get(at).map_or(at == bytes.len(), u8::is_ascii);
            if is_plain {
                bytes.insert(at, key);
            }
            is_plain
        })
        .unwrap_or(false)
    }

    #[inline]
    pub fn splice(&mut self, range: Range<usize>, new: &[u8]) {
        match self {
            Self::Empty if new.len() <= LONGEST_FLAT => *self = Self::Flat(Span::copy_of(&[new])),
            Self::Flat(span) if span.len() + new.len() <= LONGEST_FLAT => span.splice(range, new),
            _ => self.splice_pieces(range, new),
        }
    }

    #[inline(never)]
    fn splice_pieces(&mut self, range: Range<usize>, new: &[u8]) {
        let tail = self.split_off(range.end);
        self.split_off(range.start);
        if !new.is_empty() {
            self.append(Self::Flat(Span::copy_of(&[new])));
        }
        self.append(tail);
    }

    pub fn split_off(&mut self, at: usize) -> Self {
        match self {
            _ if at == self.view().len() => Self::Empty,
            Self::Flat(span) if at > 0 => Self::Flat(span.split_off(at)),
            Self::Long(line) if at > 0 => Self::Long(Box::new(line.split_off(at))),
            _ => mem::take(self),
        }
    }

    pub fn append(&mut self, other: Self) {
        let (len, other_len) = (self.view().len(), other.view().len());
        match self {
            _ if other_len == 0 => {}
            _ if len == 0 => *self = other,
            Self::Flat(span) if len + other_len <= LONGEST_FLAT => {
                span.splice(len..len, &other.view().slice(0..other_len));
            }
            _ => {
                let mut line = mem::take(self).into_long();
                line.append(*other.into_long());
                *self = Self::Long(line);
            }
        }
    }

    fn into_long(self) -> Box<LongLine> {
        match self {
            Self::Empty => Box::default(),
            Self::Flat(span) => Box::new(span.into()),
            Self::Long(line) => line,
        }
    }
}
