//! What has changed, in the offsets and points that an incremental parser takes.

use std::ops::Range;

use super::{Operation, Revision};
use crate::{Error, LineBuffer, LineEnding, Position, buffer::store::Handle, memory};

/// A place in [`to_bytes`](LineBuffer::to_bytes), as tree-sitter counts it: only LF starts a row, and a
/// byte-order mark is three bytes of the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    /// The number of bytes before it.
    pub offset: usize,
    /// The number of LFs before it.
    pub row: usize,
    /// The number of bytes since the last LF.
    pub column: usize,
}

/// The bytes from `start` to `old_end` have become those from `start` to `new_end`. These are the fields of
/// tree-sitter's `InputEdit`. Each change counts as the changes before it have left the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ByteChange {
    /// Where both the old and the new bytes start.
    pub start: Point,
    /// Where the old bytes ended.
    pub old_end: Point,
    /// Where the new bytes end.
    pub new_end: Point,
}

impl Point {
    pub(super) fn new(
        Position { line, byte }: Position,
        offset: usize,
        has_cr_lines: bool,
    ) -> Self {
        let (row, column) = if line == 0 || has_cr_lines { (0, offset) } else { (line, byte) };
        Self { offset, row, column }
    }

    /// Where it is once the text from `from` on, which it lies in, has come to start at `to`.
    fn shifted(self, from: Self, to: Self) -> Self {
        let column =
            if self.row == from.row { self.column - from.column + to.column } else { self.column };
        Self {
            offset: self.offset - from.offset + to.offset,
            row: self.row - from.row + to.row,
            column,
        }
    }
}

impl ByteChange {
    /// One change for this and the `next`, if the two touch.
    fn merged(self, next: Self) -> Option<Self> {
        if next.old_end.offset < self.start.offset || self.new_end.offset < next.start.offset {
            return None;
        }
        let (old_end, new_end) = match next.old_end.offset <= self.new_end.offset {
            true => (self.old_end, self.new_end.shifted(next.old_end, next.new_end)),
            false => (next.old_end.shifted(self.new_end, self.old_end), next.new_end),
        };
        Some(Self { start: self.start.min(next.start), old_end, new_end })
    }
}

/// # What has changed, for a parser
impl LineBuffer {
    /// The changes that lead from the state at `revision` to the present one. Changes that touch are merged,
    /// so one [`replace`](Self::replace) gives one. A move gives a deletion and an insertion. Like
    /// [`changes_since`](Self::changes_since), it replays the history there and back.
    ///
    /// It also knows a `revision` that was undone and then dropped by a new edit. All that was undone is then one
    /// change of whole lines.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownRevision`] for one from before [`clear_history`](Self::clear_history), or from inside a
    /// [group](Self::group_since).
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("a\nbc\n");
    /// let parsed = buffer.revision();
    /// buffer.replace_bytes(3..4, "x\ny")?;
    /// let [change] = buffer.byte_changes_since(parsed)?[..] else { panic!() };
    /// assert_eq!((change.start.offset, change.old_end.offset, change.new_end.offset), (3, 4, 6));
    /// assert_eq!((change.new_end.row, change.new_end.column), (2, 1));
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn byte_changes_since(&mut self, revision: Revision) -> Result<Vec<ByteChange>, Error> {
        let undone = self.undone_since(revision)?;
        let way_there = self.way_to(undone.map_or(revision, |it| it.result))?;
        let mut changes = memory::with_capacity(2 * way_there.len() + 1)?;
        self.replay(way_there.iter().copied());
        changes.extend(undone.map(|it| self.change_by(it)));
        for &index in way_there.iter().rev() {
            for mut change in self.replay_measured(index).into_iter().flatten() {
                while let Some(both) =
                    changes.last().and_then(|last: &ByteChange| last.merged(change))
                {
                    change = both;
                    changes.pop();
                }
                changes.push(change);
            }
        }
        Ok(changes)
    }

    /// The point at `position`, or at the end of the text if that comes first.
    pub(super) fn point(&self, position: Position) -> Point {
        let position = position.min(self.end());
        Point::new(position, self.offset_of(position).unwrap_or_default(), self.has_cr_lines())
    }

    pub(super) fn has_cr_lines(&self) -> bool {
        self.lines.first().is_some_and(|it| it.ending() == LineEnding::Cr)
    }

    /// Replays the operation at `index` of the history, and returns what that has done to the bytes.
    fn replay_measured(&mut self, index: usize) -> [Option<ByteChange>; 2] {
        let operation = self.history.edits[index].view();
        let (old, new_end) = self.reach(&operation);
        let rotation = match *operation {
            Operation::Rotate { ref lines, split }
                if lines.end < self.len() || !self.open_ended =>
            {
                Some((self.point(Position::new(split, 0)), lines.start + lines.end - split))
            }
            _ => None,
        };
        let (is_bom, was_closed) = (matches!(*operation, Operation::Bom(_)), self.is_closed());
        let (start, old_end, old_last) =
            (self.point(old.start), self.point(old.end), self.point(self.end()));
        let reaches_end = old.end.line >= self.len();
        self.replay([index].into_iter());

        let change = |start, old_end, new_end| Some(ByteChange { start, old_end, new_end });
        let (new_end, new_last) = (self.point(new_end), self.point(self.end()));
        match rotation.map(|(old_split, line)| (old_split, self.point(Position::new(line, 0)))) {
            // The shorter of the two blocks is the one that is parsed again.
            Some((old_split, split)) if old_split.offset <= split.offset => {
                [change(start, old_split, start), change(split, split, new_end)]
            }
            Some((old_split, split)) => [
                change(start, start, split),
                change(new_end, old_end.shifted(old_split, new_end), new_end),
            ],
            None if is_bom => [change(Point::default(), old_end, new_end), None],
            // Here the last line gains or loses its ending, or another line becomes the last.
            None if reaches_end || was_closed != self.is_closed() => {
                [change(start.min(new_last), old_last, new_last), None]
            }
            None => [change(start, old_end, new_end), None],
        }
    }

    /// The part of the text that `operation` would replace, and where the replacement would end.
    fn reach(&self, operation: &Operation) -> (Range<Position>, Position) {
        let start_of = |line| Position::new(line, 0);
        let end_of = |line| Position::new(line, self.store.len(self.lines[line]));
        match *operation {
            Operation::Text { at, present, ref absent } => (
                at..Position::new(at.line, at.byte + present),
                Position::new(at.line, at.byte + absent.len()),
            ),
            Operation::Split { at, .. } => (at..at, start_of(at.line + 1)),
            Operation::Join { line } => (end_of(line)..start_of(line + 1), end_of(line)),
            Operation::Ending { line, .. } => {
                (end_of(line)..start_of(line + 1), start_of(line + 1))
            }
            Operation::Rewrite { start, ref absent, .. } => {
                let is_changed = |line: &Handle| *line != Handle::NONE;
                let first = absent.iter().position(is_changed).unwrap_or(0);
                let end = start_of(
                    start + absent.iter().rposition(is_changed).map_or(0, |last| last + 1),
                );
                (start_of(start + first)..end, end)
            }
            Operation::Bom(_) => (start_of(0)..start_of(0), start_of(0)),
            _ => {
                let (lines, len) = operation.extent().unwrap_or((self.len()..self.len(), 0));
                (start_of(lines.start)..start_of(lines.end), start_of(lines.start + len))
            }
        }
    }
}
