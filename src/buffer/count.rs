//! Positions as others count them: columns of characters or of UTF-16, and offsets in the whole text.

use super::{BOM, Line, LineBuffer};
use crate::{Error, Position};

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
        is_valid.then(|| lengths(&self.slice(0..byte), unit).map(|(_, units)| units).sum())
    }

    /// The offset of the character at `column`. As in the Language Server Protocol, a column past the end
    /// means the end. O(`column`).
    pub fn byte_at(&self, column: usize, unit: Unit) -> usize {
        let start = self.slice(0..self.len().min(column.saturating_add(1).saturating_mul(4)));
        let mut passed = 0;
        let before = lengths(&start, unit).take_while(|(_, units)| {
            passed += units;
            passed <= column
        });
        before.map(|(bytes, _)| bytes).sum()
    }
}

/// # Offsets
impl LineBuffer {
    /// The length of [`to_bytes`](Self::to_bytes). O(lines).
    pub fn byte_len(&self) -> usize {
        let end = self.end();
        self.offset_of_line(end.line) + end.byte
    }

    /// The offset of `position` in [`to_bytes`](Self::to_bytes), where endings and a byte-order mark count.
    /// O(lines before it).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidPosition`] past the end of its line or of the text.
    pub fn offset_of(&self, position: Position) -> Result<usize, Error> {
        let line_end =
            self.line(position.line).map(|line| Position::new(position.line, line.len()));
        match line_end.unwrap_or(self.end()) {
            end if position > end => Err(Error::InvalidPosition { position, end }),
            _ => Ok(self.offset_of_line(position.line) + position.byte),
        }
    }

    /// The position at `offset` in [`to_bytes`](Self::to_bytes), or `None` past the end. An offset within a
    /// line ending means the end of its line, and one within a byte-order mark the start. O(lines before it).
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Position};
    /// let buffer = LineBuffer::from("a\r\nbc");
    /// assert_eq!(buffer.position_at(4), Some(Position::new(1, 1)));
    /// assert_eq!((buffer.offset_of(Position::new(1, 1)), buffer.byte_len()), (Ok(4), 5));
    /// ```
    pub fn position_at(&self, offset: usize) -> Option<Position> {
        let (mut rest, end) = (offset.saturating_sub(self.offset_of_line(0)), self.end());
        for (index, line) in self.lines().take(end.line).enumerate() {
            match rest.checked_sub(line.len() + line.ending().as_str().len()) {
                Some(after) => rest = after,
                None => return Some(Position::new(index, rest.min(line.len()))),
            }
        }
        (rest <= end.byte).then_some(Position::new(end.line, rest))
    }

    fn offset_of_line(&self, index: usize) -> usize {
        let lines = self.lines().take(index).map(|line| line.len() + line.ending().as_str().len());
        lines.sum::<usize>() + if self.has_bom { BOM.len() } else { 0 }
    }
}
