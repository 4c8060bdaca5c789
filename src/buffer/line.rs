//! Reading lines.

use std::{borrow::Cow, fmt, iter::FusedIterator, ops::Range, slice};

use super::store::{Handle, LineEnding, Store, View};

/// A borrowed line. Its text is any bytes, and does not include its ending.
///
/// It compares with `str` by text, and displays with U+FFFD for bytes that are not UTF-8. The
/// default is an empty line.
///
/// ```
/// # use rotedit::{LineBuffer, LineEnding};
/// let buffer = LineBuffer::from("pick 1a2b\r\n");
/// let line = buffer.line(0).unwrap();
/// assert_eq!(*line.slice(5..100), *b"1a2b");
/// assert_eq!((line.len(), line.ending()), (9, LineEnding::CrLf));
/// ```
#[derive(Clone, Copy)]
pub struct Line<'a> {
    view: View<'a>,
    ending: LineEnding,
}

impl<'a> Line<'a> {
    #[inline]
    pub(super) fn of(store: &'a Store, handle: Handle) -> Self {
        Self { view: store.view(handle), ending: handle.ending() }
    }

    /// The length of the text in bytes. O(1).
    #[inline]
    pub fn len(&self) -> usize {
        self.view.len()
    }

    /// Whether the line has nothing but its ending.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The text. Borrowed in O(1), except that an edited line over 64 KiB is copied.
    #[inline]
    pub fn bytes(&self) -> Cow<'a, [u8]> {
        self.view.whole()
    }

    /// The part of the text within the byte range, which may reach past the end. Copies at most
    /// that part.
    #[inline]
    pub fn slice(&self, range: Range<usize>) -> Cow<'a, [u8]> {
        let end = range.end.min(self.len());
        self.view.slice(range.start.min(end)..end)
    }

    #[inline]
    pub(super) fn ends_in_cr(&self) -> bool {
        match self.view {
            View::Flat(bytes) => bytes.last() == Some(&b'\r'),
            View::Long(_) => *self.slice(self.len().saturating_sub(1)..self.len()) == *b"\r",
        }
    }

    /// The line's ending. A last line that is written without one has it for when it moves up.
    pub fn ending(&self) -> LineEnding {
        self.ending
    }

    /// Whether `byte` is an offset in the line, or its end, that is not inside a UTF-8 character.
    /// A stray byte counts as a character.
    #[inline]
    pub fn is_char_boundary(&self, byte: usize) -> bool {
        match self.slice(byte..byte.saturating_add(1)).first() {
            None => byte == self.len(),
            Some(0x80..=0xBF) => {
                is_char_boundary(&self.slice(byte.saturating_sub(3)..byte + 3), byte.min(3))
            }
            Some(_) => true,
        }
    }
}

impl Default for Line<'_> {
    fn default() -> Self {
        Self { view: View::Flat(&[]), ending: LineEnding::default() }
    }
}

impl fmt::Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(&self.bytes()))
    }
}

impl fmt::Debug for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}{}\"", self.bytes().escape_ascii(), self.ending.as_str().escape_debug())
    }
}

/// Lines are equal if their texts and endings are.
impl PartialEq for Line<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.ending == other.ending && self.bytes() == other.bytes()
    }
}

impl Eq for Line<'_> {}

impl PartialEq<&str> for Line<'_> {
    fn eq(&self, text: &&str) -> bool {
        self.len() == text.len() && self.bytes() == text.as_bytes()
    }
}

/// An iterator over the lines of a [`LineBuffer`](crate::LineBuffer) or a [`Block`](crate::Block).
#[derive(Clone)]
pub struct Lines<'a> {
    handles: slice::Iter<'a, Handle>,
    store: &'a Store,
}

impl<'a> Lines<'a> {
    pub(super) fn new(handles: &'a [Handle], store: &'a Store) -> Self {
        Self { handles: handles.iter(), store }
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline]
    fn next(&mut self) -> Option<Line<'a>> {
        self.nth(0)
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Line<'a>> {
        self.handles.nth(n).map(|&handle| Line::of(self.store, handle))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.handles.size_hint()
    }
}

impl DoubleEndedIterator for Lines<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.handles.next_back().map(|&handle| Line::of(self.store, handle))
    }
}

impl ExactSizeIterator for Lines<'_> {}

impl FusedIterator for Lines<'_> {}

impl fmt::Debug for Lines<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// Whether `at` is not inside a UTF-8 character of `text`. A stray byte is a character.
#[inline]
pub(crate) fn is_char_boundary(text: &[u8], at: usize) -> bool {
    !matches!(text.get(at), Some(0x80..=0xBF))
        || !(1..=at.min(3)).any(|back| {
            let window = &text[at - back..text.len().min(at - back + 4)];
            let first = window.utf8_chunks().next().and_then(|c| c.valid().chars().next());
            first.is_some_and(|character| character.len_utf8() > back)
        })
}
