//! Text editing: one call, `replace`, composed of the primitive edits.

use std::{borrow::Cow, ops::Range};

use triomphe::Arc;

use crate::{
    Strategy,
    buffer::{
        BOM, Error, LineBuffer, LineEnding, Position,
        history::{Operation, Packed},
        offsets::EditedPart,
        store::{Handle, Span, Text, View},
    },
    memory,
};

/// Text edits are no lesson in rotation, so they shift lines in the fastest way.
const SHIFT: Strategy = Strategy::Hybrid;
/// The most primitive edits, and new slots beside those of whole lines, that one call takes.
pub(super) const MOST_EDITS: usize = 16;
/// An edit of fewer bytes need not ask for memory first.
const SHORT: usize = 256;

/// How an edit reads its new text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NewText {
    /// Each line break becomes the buffer's ending.
    Typed,
    /// Each line break stays what it is.
    Exact,
    /// A U+FEFF stays text, as the buffer may be an excerpt whose first line is not that of the file.
    Patch,
}

/// # Text by position
impl LineBuffer {
    /// Replaces the text of `range` by `text`, and returns where that ends. An empty range
    /// inserts, and an empty text deletes.
    ///
    /// Each LF or CRLF in `text` becomes this buffer's [`line_ending`](Self::line_ending), and
    /// so does CR if that is the ending. Costs O(bytes replaced), plus a shift of at most 64 KiB
    /// within the line, plus one of the later handles if the number of lines changes. A CR that the edit
    /// brings before an LF joins that ending, and a U+FEFF that it brings to the start is the byte-order mark.
    ///
    /// # Errors
    ///
    /// [`Error::BackwardRange`] if the range runs backwards, [`Error::InvalidPosition`] if an end of it is
    /// outside the text, and [`Error::InsideCharacter`] if one is inside a character.
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Position};
    /// let mut buffer = LineBuffer::from("a-b\r\n");
    /// let end = buffer.replace(Position::new(0, 1)..Position::new(0, 2), ",\n")?;
    /// assert_eq!((buffer.to_string(), end), ("a,\r\nb\r\n".into(), Position::new(1, 0)));
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn replace(
        &mut self,
        range: Range<Position>,
        text: impl AsRef<[u8]>,
    ) -> Result<Position, Error> {
        match self.try_typing(&range, text.as_ref()) {
            Some(end) => Ok(end),
            None => self.replace_checked(range, text.as_ref(), NewText::Typed),
        }
    }

    /// Does [`replace`](Self::replace), but keeps each line ending of `text` as it is. So the buffer's bytes stay
    /// equal to those of another copy that takes the same edits.
    ///
    /// A lone CR is text and starts no line, unless [`line_ending`](Self::line_ending) is CR. The Language Server Protocol does end a line at a lone
    /// CR, so in a text that has one, its line numbers are not this buffer's. Offsets still agree.
    ///
    /// # Errors
    ///
    /// Those of [`replace`](Self::replace).
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::new();
    /// buffer.replace_exact(buffer.end()..buffer.end(), "a\r\nb\nc\rd")?;
    /// assert!(buffer == "a\r\nb\nc\rd" && buffer.len() == 3);
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn replace_exact(
        &mut self,
        range: Range<Position>,
        text: impl AsRef<[u8]>,
    ) -> Result<Position, Error> {
        self.replace_checked(range, text.as_ref(), NewText::Exact)
    }

    /// Does [`replace`](Self::replace) for the commonest case, which needs few checks: a key typed
    /// into a line that has been edited before.
    #[inline(always)]
    pub(super) fn try_typing(&mut self, range: &Range<Position>, text: &[u8]) -> Option<Position> {
        let (at, &[key]) = (range.start, text) else { return None };
        if range.end != at
            || key == b'\n'
            || key == b'\r'
            || self.may_be_at_an_end(at)
            || !self.is_ready_for_step()
            || !self.prepare_for_growth(at.line)
        {
            return None;
        }
        if !self.store.edited_mut(self.lines[at.line])?.try_insert(at.byte, key) {
            return None;
        }
        self.note_growth(1);
        self.record_step(Packed::text(at, 1, Cow::default()));
        Some(Position::new(at.line, at.byte + 1))
    }

    /// The same for the next commonest: a short edit within such a line, once that has a slot.
    #[inline]
    pub(super) fn try_within_line(
        &mut self,
        range: &Range<Position>,
        text: &[u8],
    ) -> Option<Position> {
        let (at, bytes) = (range.start, range.start.byte..range.end.byte);
        let is_short = text.len() + bytes.len() < SHORT && !(text.is_empty() && bytes.is_empty());
        if range.end.line != at.line
            || self.may_be_at_an_end(at)
            || !is_short
            || !self.is_ready_for_step()
            || !self.prepare_for_growth(at.line)
        {
            return None;
        }
        let line = self.store.edited_mut(self.lines[at.line])?;
        let View::Flat(old) = line.view() else { return None };
        let is_plain = |byte: usize| old.get(byte).is_none_or(u8::is_ascii);
        let removed =
            old.get(bytes.clone()).filter(|_| is_plain(bytes.start) && is_plain(bytes.end))?;
        let exposes_cr = bytes.end == old.len() && old[..bytes.start].ends_with(b"\r");
        if exposes_cr || text.iter().any(|&byte| byte == b'\n' || byte == b'\r') {
            return None;
        }
        let inverse = Packed::text(at, text.len(), removed.into());
        line.splice(bytes.clone(), text);
        self.note_growth(text.len() as isize - bytes.len() as isize);
        self.record_step(inverse);
        Some(Position::new(at.line, at.byte + text.len()))
    }

    /// Whether an edit at `at` could make a byte-order mark, or fill or empty the last line, which decides if
    /// that has an ending.
    #[inline(always)]
    fn may_be_at_an_end(&self, at: Position) -> bool {
        at.line >= self.len().saturating_sub(usize::from(at.byte == 0))
            || at.line == 0 && at.byte < BOM.len()
    }

    #[inline(never)]
    pub(super) fn replace_checked(
        &mut self,
        range: Range<Position>,
        text: &[u8],
        kind: NewText,
    ) -> Result<Position, Error> {
        if let Some(end) = self.try_within_line(&range, text) {
            return Ok(end);
        }
        self.reserve_history(MOST_EDITS)?;
        self.check_positions(&range)?;
        if range.is_empty() && text.is_empty() {
            return Ok(range.start);
        }
        self.make_room(&range, text)?;
        let end = self.splice_lines(range, text, kind);
        self.end_step();
        Ok(end)
    }

    /// Replaces a `range` that exists, once there is room, as a part of the step in the making.
    pub(super) fn splice_lines(
        &mut self,
        range: Range<Position>,
        text: &[u8],
        kind: NewText,
    ) -> Position {
        let lines = range.start.line..self.len().min(range.end.line + 1);
        self.reindexing_once(lines, |it| it.splice_by_operations(range, text, kind))
    }

    #[inline]
    fn splice_by_operations(
        &mut self,
        Range { start, end }: Range<Position>,
        text: &[u8],
        kind: NewText,
    ) -> Position {
        // The empty row after a final ending is no line. It becomes one for the edit, and goes
        // again if it is empty afterwards.
        let near_end = end.line + 1 >= self.len();
        let on_last_row = near_end && end.line == self.end().line;
        if end.line == self.len() {
            let row = self.store.add(Text::Empty, self.line_ending);
            self.replace_lines(end.line..end.line, Box::new([row]), SHIFT);
        }
        let mut text_end = match self.next_break(text) {
            None if start.line == end.line => self.splice(start, end.byte - start.byte, text),
            _ => {
                self.delete(start, end);
                self.insert(start, text, (kind != NewText::Exact).then_some(self.line_ending))
            }
        };
        if start < Position::new(0, BOM.len())
            && kind != NewText::Patch
            && !self.has_bom
            && self.line(0).is_some_and(|it| *it.slice(0..BOM.len()) == *BOM)
        {
            self.splice(Position::default(), BOM.len(), &[]);
            self.perform(Operation::Bom(true));
            text_end.byte =
                text_end.byte.saturating_sub(if text_end.line == 0 { BOM.len() } else { 0 });
        }
        if near_end {
            let last = self.len() - 1;
            let open = on_last_row && self.line_len(last) > 0;
            if on_last_row && !open {
                self.replace_lines(last..last + 1, Box::default(), SHIFT);
            }
            if open != self.open_ended {
                self.perform(Operation::OpenEnd(open));
            }
        }
        if text_end.line != start.line {
            self.join_cr_and_lf(start.line);
        }
        if let Some(len) = self.join_cr_and_lf(text_end.line) {
            text_end.byte = text_end.byte.min(len);
        }
        text_end
    }

    /// Makes a CR at the end of a line's text, and the LF that ends the line, one ending. A last line that is
    /// written without its LF keeps the CR as text, and gets a CRLF for when it moves up. Returns the
    /// new length of a line that it has changed.
    #[inline]
    fn join_cr_and_lf(&mut self, line: usize) -> Option<usize> {
        let text = self.line(line).filter(|it| it.ending() == LineEnding::Lf && it.ends_in_cr())?;
        if line < self.end().line {
            self.splice(Position::new(line, text.len() - 1), 1, &[]);
        }
        self.perform(Operation::Ending { line, ending: LineEnding::CrLf });
        self.had_other_endings = true;
        Some(self.line_len(line))
    }

    /// The text between two positions, with the endings that its lines have. O(those bytes).
    ///
    /// # Errors
    ///
    /// Those of [`replace`](Self::replace).
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Position};
    /// let buffer = LineBuffer::from("one\r\ntwo\n");
    /// assert_eq!(buffer.text(Position::new(0, 1)..Position::new(1, 2))?, b"ne\r\ntw");
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn text(&self, range: Range<Position>) -> Result<Vec<u8>, Error> {
        self.check_positions(&range)?;
        self.make_room_to_read()?;
        let (Range { start, end }, mut text) = (range, Vec::new());
        for (index, line) in (start.line..=end.line).zip(self.lines().skip(start.line)) {
            let from = if index == start.line { start.byte } else { 0 };
            let (to, ending) = if index == end.line {
                (end.byte, "")
            } else {
                (line.len(), line.ending().as_str())
            };
            memory::extend(&mut text, &line.slice(from..to))?;
            memory::extend(&mut text, ending.as_bytes())?;
        }
        Ok(text)
    }

    /// Makes sure of all the memory that replacing `range` by `text` takes.
    #[inline]
    pub(super) fn make_room(&mut self, range: &Range<Position>, text: &[u8]) -> Result<(), Error> {
        let Range { start, end } = range;
        let breaks = match text.len() {
            short @ ..16 => short,
            // Counting one byte is many times faster than counting either of two.
            _ if self.line_ending != LineEnding::Cr => memchr::memchr_iter(b'\n', text).count(),
            _ => memchr::memchr2_iter(b'\n', b'\r', text).count(),
        };
        // Whole lines go to the history as handles, and parts of lines as copies.
        let removed = match end.line - start.line {
            0 => end.byte - start.byte,
            lines if start.byte == 0 => lines * size_of::<Handle>() + end.byte,
            lines => {
                lines * size_of::<Handle>() + end.byte + self.line_len(start.line) - start.byte
            }
        };
        memory::reserve(&mut self.lines, breaks + 2)?;
        self.store.reserve(breaks + MOST_EDITS)?;
        memory::ensure(removed + 2 * text.len() + breaks * size_of::<Handle>())
    }

    #[inline]
    fn check_positions(&self, range: &Range<Position>) -> Result<(), Error> {
        self.check_position(range.start)?;
        if range.start != range.end {
            self.check_position(range.end)?;
        }
        if range.start > range.end {
            Err(Error::BackwardRange { range: range.clone() })
        } else {
            Ok(())
        }
    }

    #[inline]
    fn check_position(&self, position: Position) -> Result<(), Error> {
        match self.line(position.line) {
            Some(line) if line.is_char_boundary(position.byte) => Ok(()),
            Some(line) if position.byte < line.len() => Err(Error::InsideCharacter { position }),
            Some(line) => {
                let end = Position::new(position.line, line.len());
                Err(Error::InvalidPosition { position, end })
            }
            None if position == self.end() => Ok(()),
            None => Err(Error::InvalidPosition { position, end: self.end() }),
        }
    }

    fn delete(&mut self, start: Position, end: Position) {
        if start.line == end.line {
            self.splice(start, end.byte - start.byte, &[]);
            return;
        }
        self.splice(Position::new(end.line, 0), end.byte, &[]);
        if start.byte == 0 {
            self.replace_lines(start.line..end.line, Box::default(), SHIFT);
        } else {
            self.splice(start, self.line_len(start.line) - start.byte, &[]);
            self.replace_lines(start.line + 1..end.line, Box::default(), SHIFT);
            self.perform(Operation::Join { line: start.line });
        }
    }

    fn insert(&mut self, at: Position, text: &[u8], ending: Option<LineEnding>) -> Position {
        let Some(first_break) = self.next_break(text) else { return self.splice(at, 0, text) };
        let ending_of = |line_break: &[u8]| {
            ending.unwrap_or(match line_break {
                b"\n" => LineEnding::Lf,
                b"\r" => LineEnding::Cr,
                _ => LineEnding::CrLf,
            })
        };
        self.had_other_endings |= ending.is_none();
        let at = self.splice(at, 0, &text[..first_break.start]);
        self.perform(Operation::Split { at, ending: ending_of(&text[first_break.clone()]) });

        // The whole lines between the first and the last break share one copy of the text.
        let (mut block, mut lines, mut start) = (None, Vec::new(), first_break.end);
        while let Some(found) = self.next_break(&text[start..]) {
            let block = block.get_or_insert_with(|| {
                lines.reserve_exact(memchr::memchr_iter(b'\n', &text[start..]).count());
                Arc::new(text.to_vec())
            });
            let line = Text::Flat(Span::new(block, start..start + found.start));
            lines.push(self.store.add(line, ending_of(&text[start..][found.clone()])));
            start += found.end;
        }
        let (gap, count) = (at.line + 1, lines.len());
        self.replace_lines(gap..gap, lines.into(), SHIFT);
        self.splice(Position::new(gap + count, 0), 0, &text[start..])
    }

    /// Where the first line break of `text` is.
    #[inline(always)]
    fn next_break(&self, text: &[u8]) -> Option<Range<usize>> {
        let also = if self.line_ending == LineEnding::Cr { b'\r' } else { b'\n' };
        let at = match text.len() {
            // Too short for a vector search to pay.
            ..8 => text.iter().position(|&byte| byte == b'\n' || byte == also),
            _ => memchr::memchr2(b'\n', also, text),
        }?;
        let start = at - usize::from(text[..=at].ends_with(b"\r\n"));
        Some(start..at + 1 + usize::from(text[at..].starts_with(b"\r\n")))
    }

    /// Replaces `len` bytes within a line, and returns where the new ones end.
    #[inline]
    fn splice(&mut self, at: Position, len: usize, text: &[u8]) -> Position {
        if len > 0 || !text.is_empty() {
            let inverse = self.reindexing(
                (EditedPart::Bytes(at, len), EditedPart::Bytes(at, text.len())),
                |it| {
                    let line = it.store.text_mut(&mut it.lines[at.line]);
                    let inverse =
                        Packed::text(at, text.len(), line.view().slice(at.byte..at.byte + len));
                    line.splice(at.byte..at.byte + len, text);
                    inverse
                },
            );
            self.record(inverse);
        }
        Position::new(at.line, at.byte + text.len())
    }

    pub(super) fn replace_lines(&mut self, old: Range<usize>, new: Box<[Handle]>, by: Strategy) {
        if !old.is_empty() || !new.is_empty() {
            self.perform(Operation::Lines {
                at: old.start,
                present: old.len(),
                absent: new,
                strategy: by,
            });
        }
    }

    pub(super) fn line_len(&self, index: usize) -> usize {
        self.store.len(self.lines[index])
    }
}
