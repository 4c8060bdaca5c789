//! Between positions and offsets. Each unit's index is built at the first question in that unit.

use std::{ops::Range, sync::OnceLock};

use super::{
    columns::{Unit, count},
    index::{EditedPart, Handles, Index},
};
use crate::{Error, LineBuffer, Position, buffer::BOM};

/// Until an index is built, an edit only tests for it.
#[derive(Clone, Default)]
pub(in crate::buffer) struct Indexes {
    bytes: OnceLock<Index>,
    /// Those in characters and in UTF-16.
    others: OnceLock<Box<[OnceLock<Index>; 2]>>,
    /// Set during [`LineBuffer::reindexing_once`].
    is_paused: bool,
}

/// # Offsets
///
/// An offset counts from the start of [`to_bytes`](Self::to_bytes), with line endings and any byte-order mark.
///
/// The first question in a unit builds an index, which takes O(lines) for bytes and O(bytes) for a [`Unit`], and
/// less than a byte for each line. From then on every edit, undo and redo keeps that index right, in
/// O(log lines) and the time to count what it has changed or moved. The costs below are those with the index.
impl LineBuffer {
    /// The length of [`to_bytes`](Self::to_bytes). O(1).
    #[inline]
    pub fn byte_len(&self) -> usize {
        self.length(None)
    }

    /// The offset of `position` in bytes. O(log lines).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidPosition`] past the end of its line or of the text.
    #[inline]
    pub fn offset_of(&self, position: Position) -> Result<usize, Error> {
        Ok(self.start_of_line(position, None)? + position.byte)
    }

    /// The position at `offset` in bytes, or `None` past the end. An offset within a line ending means the end
    /// of its line, and one within a byte-order mark the start. O(log lines).
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Position};
    /// let buffer = LineBuffer::from("a\r\nbc");
    /// assert_eq!(buffer.position_at(4), Some(Position::new(1, 1)));
    /// assert_eq!((buffer.offset_of(Position::new(1, 1)), buffer.byte_len()), (Ok(4), 5));
    /// ```
    #[inline(always)]
    pub fn position_at(&self, offset: usize) -> Option<Position> {
        match self.index(None).in_focus(offset.wrapping_sub(self.bom_len(None))) {
            Some((line, byte)) => Some(Position::new(line, byte)),
            None => self.search_position(offset),
        }
    }

    /// The line that holds `offset` and the byte in it, which may be in its ending or past the end of the text. The
    /// index is then ready for an edit there. Gives `None` within a byte-order mark.
    #[inline(always)]
    pub(in crate::buffer) fn focus_at(&mut self, offset: usize) -> Option<(usize, usize)> {
        let offset = offset.checked_sub(self.bom_len(None))?;
        self.index(None).in_focus(offset).or_else(|| {
            let index = self.indexes.bytes.get_mut()?;
            Some(index.focus_at(Handles(&self.lines, &self.store), offset))
        })
    }

    /// Does [`line_at`](Self::line_at) for an `offset` of a line, at once if that is in focus.
    #[inline]
    pub(in crate::buffer) fn line_near_focus(&self, offset: usize) -> (usize, usize) {
        let found = self.index(None).in_focus(offset - self.bom_len(None));
        found.or_else(|| self.line_at(offset, None)).unwrap_or_default()
    }

    fn search_position(&self, offset: usize) -> Option<Position> {
        let (line, byte) = self.line_at(offset, None)?;
        Some(Position::new(
            line,
            self.lines.get(line).map_or(0, |&it| byte.min(self.store.len(it))),
        ))
    }

    /// The length of the text in `unit`. O(1).
    pub fn len_in(&self, unit: Unit) -> usize {
        self.length(Some(unit))
    }

    /// The offset of `position` in `unit`. O(log lines), and a reading of up to 32 lines near it.
    ///
    /// # Errors
    ///
    /// Those of [`offset_of`](Self::offset_of), and [`Error::InsideCharacter`].
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Position, Unit};
    /// let buffer = LineBuffer::from("😀\né!");
    /// assert_eq!(buffer.offset_in(Position::new(1, 2), Unit::Utf16), Ok(4));
    /// assert_eq!(buffer.position_in(3, Unit::Char), Some(Position::new(1, 2)));
    /// ```
    pub fn offset_in(&self, position: Position, unit: Unit) -> Result<usize, Error> {
        let start = self.start_of_line(position, Some(unit))?;
        let column = self.line(position.line).unwrap_or_default().column(position.byte, unit);
        Ok(start + column.ok_or(Error::InsideCharacter { position })?)
    }

    /// The position at `offset` in `unit`, by the rules of [`position_at`](Self::position_at). An offset between
    /// two surrogates means the start of their character. Costs what [`offset_in`](Self::offset_in) does.
    pub fn position_in(&self, offset: usize, unit: Unit) -> Option<Position> {
        let (line, column) = self.line_at(offset, Some(unit))?;
        Some(Position::new(line, self.line(line).unwrap_or_default().byte_at(column, unit)))
    }

    #[inline(always)]
    fn index(&self, unit: Option<Unit>) -> &Index {
        let index = match unit {
            None => &self.indexes.bytes,
            Some(unit) => &self.indexes.others.get_or_init(Box::default)[unit as usize],
        };
        index.get_or_init(|| Index::new(Handles(&self.lines, &self.store), unit))
    }

    #[inline]
    fn bom_len(&self, unit: Option<Unit>) -> usize {
        if self.has_bom { unit.map_or(BOM.len(), |unit| count(BOM, unit)) } else { 0 }
    }

    #[inline]
    fn length(&self, unit: Option<Unit>) -> usize {
        self.bom_len(unit) + self.index(unit).total() - self.unwritten_len()
    }

    #[inline]
    fn start_of_line(&self, position: Position, unit: Option<Unit>) -> Result<usize, Error> {
        let line_end =
            self.line(position.line).map(|line| Position::new(position.line, line.len()));
        let end = line_end.unwrap_or_else(|| self.end());
        if position > end {
            return Err(Error::InvalidPosition { position, end });
        }
        let (start, _) = self.index(unit).search(
            Handles(&self.lines, &self.store),
            |it| it.lines,
            position.line,
        );
        Ok(self.bom_len(unit) + start.units)
    }

    /// The line that holds `offset`, and how far into the line or its ending that is.
    #[inline(always)]
    pub(in crate::buffer) fn line_at(
        &self,
        offset: usize,
        unit: Option<Unit>,
    ) -> Option<(usize, usize)> {
        let wanted = offset.saturating_sub(self.bom_len(unit));
        let (start, _) =
            self.index(unit).search(Handles(&self.lines, &self.store), |it| it.units, wanted);
        (start.lines + 1 < self.len() || offset <= self.length(unit))
            .then_some((start.lines, wanted - start.units))
    }

    /// Runs `edit`, which puts `new` in the place of `old`, and keeps the indexes right.
    #[inline(always)]
    pub(in crate::buffer) fn reindexing<T>(
        &mut self,
        (old, new): (EditedPart, EditedPart),
        edit: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if !self.is_indexed() {
            return edit(self);
        }
        self.update_indexes(Index::before_edit, &old);
        let result = edit(self);
        self.update_indexes(Index::after_edit, &new);
        result
    }

    /// Runs `edit`, whose operations all lie within `lines`. The index in bytes is updated once and not for each of
    /// them, which saves a fifth of the time of a real editing session.
    #[inline(always)]
    pub(in crate::buffer) fn reindexing_once<T>(
        &mut self,
        lines: Range<usize>,
        edit: impl FnOnce(&mut Self) -> T,
    ) -> T {
        // The other units would count every byte of a long line.
        let Indexes { bytes, others, is_paused } = &mut self.indexes;
        let Some(index) = bytes.get_mut().filter(|_| others.get().is_none()) else {
            return edit(self);
        };
        index.before_edit(Handles(&self.lines, &self.store), &EditedPart::Lines(lines.clone()));
        *is_paused = true;
        let below = self.len() - lines.end;
        let result = edit(self);
        self.indexes.is_paused = false;
        if let Some(index) = self.indexes.bytes.get_mut() {
            let new = EditedPart::Lines(lines.start..self.lines.len() - below);
            index.after_edit(Handles(&self.lines, &self.store), &new);
        }
        result
    }

    /// Readies the indexes for an edit within `line` that calls [`note_growth`](Self::note_growth) afterwards.
    /// Returns `false` if that is not enough, as the other units must count the text.
    #[inline(always)]
    pub(in crate::buffer) fn prepare_for_growth(&mut self, line: usize) -> bool {
        if let Some(index) = self.indexes.bytes.get_mut() {
            index.focus_on(Handles(&self.lines, &self.store), line);
        }
        self.indexes.others.get().is_none()
    }

    #[inline(always)]
    pub(in crate::buffer) fn note_growth(&mut self, bytes: isize) {
        if let Some(index) = self.indexes.bytes.get_mut() {
            index.grow(bytes);
        }
    }

    #[inline(always)]
    pub(in crate::buffer) fn is_indexed(&self) -> bool {
        let Indexes { bytes, others, is_paused } = &self.indexes;
        !is_paused && (bytes.get().is_some() || others.get().is_some())
    }

    #[inline(never)]
    fn update_indexes(
        &mut self,
        update: impl Fn(&mut Index, Handles, &EditedPart),
        part: &EditedPart,
    ) {
        let Indexes { bytes, others, .. } = &mut self.indexes;
        for index in others
            .get_mut()
            .into_iter()
            .flat_map(|it| &mut **it)
            .chain([bytes])
            .filter_map(OnceLock::get_mut)
        {
            update(index, Handles(&self.lines, &self.store), part);
        }
    }
}
