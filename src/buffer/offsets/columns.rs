//! Columns of characters or of UTF-16, as others count them within a line.

use crate::Line;

/// What a column counts. A byte that is not UTF-8 is one of either.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// Unicode scalar values, as Rust's `char`.
    Char,
    /// The code units of UTF-16, as language servers and JavaScript count.
    Utf16,
}

/// The length of each character of `text`, in bytes and in `unit`.
fn lengths(text: &[u8], unit: Unit) -> impl Iterator<Item = (usize, usize)> {
    let of_char =
        move |it: char| (it.len_utf8(), if unit == Unit::Utf16 { it.len_utf16() } else { 1 });
    text.utf8_chunks().flat_map(move |chunk| {
        chunk.valid().chars().map(of_char).chain(chunk.invalid().iter().map(|_| (1, 1)))
    })
}

/// The length of `text` in `unit`.
pub(super) fn count(text: &[u8], unit: Unit) -> usize {
    if text.is_ascii() { text.len() } else { lengths(text, unit).map(|(_, units)| units).sum() }
}

impl Line<'_> {
    /// The column at offset `byte`, or `None` past the end or inside a character. O(`byte`).
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Unit};
    /// let buffer = LineBuffer::from("😀é!");
    /// let line = buffer.line(0).unwrap();
    /// assert_eq!((line.column(6, Unit::Char), line.column(6, Unit::Utf16)), (Some(2), Some(3)));
    /// assert_eq!(line.byte_at(3, Unit::Utf16), 6);
    /// ```
    pub fn column(&self, byte: usize, unit: Unit) -> Option<usize> {
        let is_valid = byte <= self.len() && self.is_char_boundary(byte);
        is_valid.then(|| count(&self.slice(0..byte), unit))
    }

    /// The offset of the character at `column`. As in the Language Server Protocol, a column past the end
    /// means the end. O(`column`).
    pub fn byte_at(&self, column: usize, unit: Unit) -> usize {
        let start = self.slice(0..self.len().min(column.saturating_add(1).saturating_mul(4)));
        if start.is_ascii() {
            return column.min(self.len());
        }
        let mut passed = 0;
        let before = lengths(&start, unit).take_while(|(_, units)| {
            passed += units;
            passed <= column
        });
        before.map(|(bytes, _)| bytes).sum()
    }
}
