//! Editing by offsets, exactly as a vector of bytes is edited.

use std::ops::Range;

use super::replace::{MOST_EDITS, NewText};
use crate::{
    Error, LineBuffer, LineEnding, Position,
    buffer::{BOM, history::Operation},
    memory,
};

/// # Text by offset
impl LineBuffer {
    /// Replaces the bytes of `range` by `text`, exactly as [`Vec::splice`] would in [`to_bytes`](Self::to_bytes).
    /// The range may start or end inside a character, a CRLF or the byte-order mark. One undo step, unless both
    /// are empty.
    ///
    /// Costs what [`position_at`](Self::position_at) and [`replace`](Self::replace) do. An edit that changes
    /// whether [CR ends lines](Self#what-a-line-is) is O(bytes).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidOffsets`] if the range runs backwards or past the end.
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("a\r\nb");
    /// buffer.replace_bytes(1..2, "!")?;
    /// assert!(buffer == "a!\nb" && buffer.len() == 2);
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    #[inline]
    pub fn replace_bytes(
        &mut self,
        range: Range<usize>,
        text: impl AsRef<[u8]>,
    ) -> Result<(), Error> {
        let text = text.as_ref();
        // Most edits lie within one line, and usually the one that was last edited.
        if let Some((line, byte)) = self.focus_at(range.start)
            && let Some(end) =
                range.end.checked_sub(range.start).and_then(|len| byte.checked_add(len))
        {
            let within = Position::new(line, byte)..Position::new(line, end);
            if self
                .try_typing(&within, text)
                .or_else(|| self.try_within_line(&within, text))
                .is_some()
            {
                return Ok(());
            }
        }
        self.replace_any_bytes(range, text)
    }

    #[inline(never)]
    fn replace_any_bytes(&mut self, range: Range<usize>, text: &[u8]) -> Result<(), Error> {
        let len = self.byte_len();
        if range.start > range.end || range.end > len {
            return Err(Error::InvalidOffsets { range, len });
        } else if range.is_empty() && text.is_empty() {
            return Ok(());
        }
        // The edit grows to take in a CRLF or a mark that it would split, and puts back the part that stays.
        let (start, head, _) = self.split_at(range.start);
        let (mut end, _, tail) = self.split_at(range.end);
        let splits_bom = self.has_bom && range.start < BOM.len();
        if tail == b"\n" {
            end = Position::new(end.line + 1, 0);
        }
        let joined;
        let text = if head.is_empty() && tail.is_empty() {
            text
        } else {
            memory::ensure(text.len())?;
            joined = [head, text, tail].concat();
            &joined
        };
        self.reserve_history(MOST_EDITS)?;
        if self.switches_to_or_from_cr(start..end, text) {
            return self.reload_with(range.start - head.len()..range.end + tail.len(), text);
        }
        self.make_room(&(start..end), text)?;
        if splits_bom {
            self.perform(Operation::Bom(false));
        }
        self.splice_lines(start..end, text, NewText::Exact);
        self.end_step();
        Ok(())
    }

    /// The position at `offset`, which exists. If that is in a CRLF or in the byte-order mark, also the
    /// parts of that before and after it.
    fn split_at(&self, offset: usize) -> (Position, &'static [u8], &'static [u8]) {
        if self.has_bom && offset < BOM.len() {
            return (Position::default(), &BOM[..offset], &BOM[offset..]);
        }
        let (line, byte) = self.line_near_focus(offset);
        match line < self.len() && byte > self.line_len(line) {
            true => (Position::new(line, byte - 1), b"\r", b"\n"),
            false => (Position::new(line, byte), &[], &[]),
        }
    }

    /// Whether putting `text` in place of `range` may bring the first LF to a text of CRs, or leave one without any.
    fn switches_to_or_from_cr(&self, range: Range<Position>, text: &[u8]) -> bool {
        if self.line_ending == LineEnding::Cr {
            return memchr::memchr(b'\n', text).is_some();
        } else if range.start.line > 0
            || range.end.line < self.end().line
            || memchr::memchr(b'\n', text).is_some()
        {
            return false;
        }
        // In a text that had no LF before, only the new bytes need a look.
        let has_cr = |line: usize| self.line(line).is_some_and(|it| it.bytes().contains(&b'\r'));
        text.contains(&b'\r') || range.end.line > 0 && (has_cr(0) || has_cr(range.end.line))
    }

    /// Makes the edit in a copy of the bytes, and takes the lines of that.
    fn reload_with(&mut self, range: Range<usize>, text: &[u8]) -> Result<(), Error> {
        memory::ensure(2 * (self.byte_len() + text.len()))?;
        let old = self.to_bytes();
        let new = Self::try_from_bytes([&old[..range.start], text, &old[range.end..]].concat())?;
        memory::reserve(&mut self.lines, new.len())?;
        self.forget_redo();
        let lines = self.store.import(&new.store, &new.lines, |ending| ending)?;
        self.replace_lines(0..self.len(), lines.into(), self.strategy);
        self.perform(Operation::Bom(new.has_bom));
        self.perform(Operation::OpenEnd(new.open_ended));
        self.perform(Operation::NewEnding(new.line_ending));
        self.had_other_endings = true;
        self.end_step();
        Ok(())
    }
}
