//! The text of a line that has a slot of its own. Clones share their bytes until one is edited.

use std::{
    borrow::Cow,
    mem,
    ops::Range,
    sync::atomic::{AtomicBool, Ordering},
};

use super::{long_line::LongLine, short_line::ShortLine, span::Span};

/// Up to this length a line is edited flat: shifting its tail takes about a microsecond.
pub const LONGEST_FLAT: usize = 64 << 10;

/// Whether any text has ever been in pieces. If none has, no store need look through its slots for one.
pub(super) static HAS_HAD_LONG_LINES: AtomicBool = AtomicBool::new(false);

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
    Short(ShortLine),
    Flat(Span),
    Long(Box<LongLine>),
}

impl Text {
    #[inline]
    pub fn view(&self) -> View<'_> {
        match self {
            Self::Empty => View::Flat(&[]),
            Self::Short(line) => View::Flat(line.bytes()),
            Self::Flat(span) => View::Flat(span.bytes()),
            Self::Long(line) => View::Long(line),
        }
    }

    /// The length, without a look at the bytes.
    #[inline(always)]
    pub fn len(&self) -> usize {
        match self {
            Self::Empty => 0,
            Self::Short(line) => line.len(),
            Self::Flat(span) => span.len(),
            Self::Long(line) => line.len(),
        }
    }

    /// Inserts `key`, if that is quick and `at` is plainly no inside of a character.
    #[inline(always)]
    pub fn try_insert(&mut self, at: usize, key: u8) -> bool {
        match self {
            Self::Short(line) => line.try_insert(at, key),
            Self::Flat(span) => span.len() < LONGEST_FLAT && span.try_insert(at, key),
            _ => false,
        }
    }

    #[inline]
    pub fn splice(&mut self, range: Range<usize>, new: &[u8]) {
        match self {
            Self::Short(line) if line.bytes().len() + new.len() <= ShortLine::CAPACITY => {
                line.splice(range, new);
            }
            _ => self.splice_anew(range, new),
        }
    }

    /// Takes the form that suits the length.
    #[inline(never)]
    fn splice_anew(&mut self, range: Range<usize>, new: &[u8]) {
        let most = self.len() + new.len();
        match self {
            Self::Long(_) => self.splice_pieces(range, new),
            _ if most > LONGEST_FLAT => self.splice_pieces(range, new),
            Self::Flat(span) if most > ShortLine::CAPACITY => span.splice(range, new),
            _ if most > ShortLine::CAPACITY => {
                let old = self.view().whole();
                *self = Self::Flat(Span::copy_of(&[&old[..range.start], new, &old[range.end..]]));
            }
            _ => {
                let mut line = ShortLine::new(&self.view().whole());
                line.splice(range, new);
                *self = Self::Short(line);
            }
        }
    }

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
            _ if at == self.len() => Self::Empty,
            Self::Short(line) if at > 0 => Self::Short(line.split_off(at)),
            Self::Flat(span) if at > 0 => Self::Flat(span.split_off(at)),
            Self::Long(line) if at > 0 => Self::Long(Box::new(line.split_off(at))),
            _ => mem::take(self),
        }
    }

    pub fn append(&mut self, other: Self) {
        let (len, other_len) = (self.len(), other.len());
        match self {
            _ if other_len == 0 => {}
            _ if len == 0 => *self = other,
            Self::Short(_) | Self::Flat(_) if len + other_len <= LONGEST_FLAT => {
                self.splice(len..len, &other.view().slice(0..other_len));
            }
            _ => {
                let mut line = mem::take(self).into_long();
                line.append(*other.into_long());
                HAS_HAD_LONG_LINES.store(true, Ordering::Relaxed);
                *self = Self::Long(line);
            }
        }
    }

    fn into_long(self) -> Box<LongLine> {
        match self {
            Self::Empty => Box::default(),
            Self::Short(line) => Box::new(Span::copy_of(&[line.bytes()]).into()),
            Self::Flat(span) => Box::new(span.into()),
            Self::Long(line) => line,
        }
    }
}
