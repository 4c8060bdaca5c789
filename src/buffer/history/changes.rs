//! What has changed since a revision. It is worked out from the history, and so costs nothing until asked.

use std::ops::Range;

use super::{Operation, Revision};
use crate::{
    Block, Error, LineBuffer, Position,
    buffer::{Patch, store::Handle},
    error::check_rising,
    memory,
};

/// One step from a state of a text to the next. Each counts lines as the steps before it have left them.
///
/// To replay them on a copy, keep each line with its ending, the last one too, and leave out any
/// byte-order mark.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// `text` has taken the place of `range`, and ends at `end`.
    Replaced {
        /// What was there.
        range: Range<Position>,
        /// What is there now, with any line endings.
        text: Vec<u8>,
        /// The position after it.
        end: Position,
    },
    /// `lines` have gone to `gap`, as in [`LineBuffer::move_lines`].
    Moved {
        /// Of the two blocks that have changed places, the shorter.
        lines: Range<usize>,
        /// Counted before the move.
        gap: usize,
    },
    /// The line at `start + k` has gone to `places[k]`.
    Reordered {
        /// The first of the lines.
        start: usize,
        /// Where each now is.
        places: Vec<usize>,
    },
    /// The text has gained or lost its final ending, or lacks one and has lost lines. It comes last.
    FinalEnding {
        /// Whether the last line is now written with its ending.
        is_written: bool,
        /// The end of the text, to which it carries any position past that.
        end: Position,
    },
}

impl Change {
    /// Where the character at `position` is after this change. O(1).
    ///
    /// # Errors
    ///
    /// If the change has deleted that character, the start of what it has put there. Carried through all the
    /// later changes too, either position exists in the text.
    pub fn carry(&self, position: Position) -> Result<Position, Position> {
        let Position { line, byte } = position;
        let line = match self {
            Self::Replaced { range, .. } if range.contains(&position) => return Err(range.start),
            Self::Replaced { range, .. } if position < range.start => line,
            Self::Replaced { range, end, .. } if line == range.end.line => {
                return Ok(Position::new(end.line, end.byte.saturating_add(byte - range.end.byte)));
            }
            Self::Replaced { range, end, .. } => end.line.saturating_add(line - range.end.line),
            Self::Moved { lines, gap } if lines.contains(&line) && *gap <= lines.start => {
                line - (lines.start - gap)
            }
            Self::Moved { lines, gap } if lines.contains(&line) => {
                line + gap.saturating_sub(lines.end)
            }
            Self::Moved { lines, gap } if (*gap..lines.start).contains(&line) => line + lines.len(),
            Self::Moved { lines, gap } if (lines.end..*gap).contains(&line) => line - lines.len(),
            Self::Reordered { start, places } => {
                line.checked_sub(*start).and_then(|at| places.get(at)).map_or(line, |&place| place)
            }
            Self::Moved { .. } => line,
            Self::FinalEnding { end, .. } => return Ok(position.min(*end)),
        };
        Ok(Position::new(line, byte))
    }
}

/// # What has changed
impl LineBuffer {
    /// The changes that lead from the state at `revision` to the present one, through any edits, undos and
    /// redos. It replays those steps there and back, which takes twice their time and leaves no trace.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownRevision`] unless undo or redo can reach `revision`. A change after an undo drops
    /// what could have been redone, so ask between the two, or use [`byte_changes_since`](Self::byte_changes_since).
    ///
    /// ```
    /// # use rotedit::{Change, LineBuffer, Position};
    /// let mut buffer = LineBuffer::from("a\nb\nc\n");
    /// let before = buffer.revision();
    /// buffer.move_lines(0..1, 3)?;
    /// let changes = buffer.changes_since(before)?;
    /// assert_eq!(changes, [Change::Moved { lines: 0..1, gap: 3 }]);
    /// assert_eq!(changes[0].carry(Position::new(0, 1)), Ok(Position::new(2, 1)));
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn changes_since(&mut self, revision: Revision) -> Result<Vec<Change>, Error> {
        let way_there = self.way_to(revision)?;

        // Each edit that is applied on the way there turns into a step of the way back.
        let (mut changes, mut described) = (Vec::new(), Ok(()));
        for &index in &way_there {
            self.replay([index].into_iter());
            described = described
                .and_then(|()| self.describe(&self.history.edits[index].view(), &mut changes));
        }
        let was_closed = self.is_closed();
        self.replay(way_there.into_iter().rev());
        changes.reverse();
        let joins = |it: &Change| matches!(it, Change::Replaced { range, .. } if range.start.line < range.end.line);
        let is_written = self.is_closed();
        if was_closed != is_written || !is_written && changes.iter().any(joins) {
            memory::push(&mut changes, Change::FinalEnding { is_written, end: self.end() })?;
        }
        described.map(|()| changes)
    }

    /// The lines that had `indices`, which rise, in the state at `revision`. Like
    /// [`changes_since`](Self::changes_since), it replays the history there and back.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownRevision`], or [`Error::InvalidOrder`] unless `indices` rise and existed then.
    pub fn lines_at(&mut self, revision: Revision, indices: &[usize]) -> Result<Block, Error> {
        let way_there = self.way_to(revision)?;
        self.replay(way_there.iter().copied());
        let lines = check_rising(indices, self.len())
            .and_then(|()| memory::collect(indices.iter().map(|&index| self.lines[index])))
            .and_then(|lines| Block::new(&lines, &self.store));
        self.replay(way_there.into_iter().rev());
        lines
    }

    /// The indices of the edits that lead to `revision`. There is memory to replay them.
    pub(super) fn way_to(&self, revision: Revision) -> Result<Vec<usize>, Error> {
        let (then, now) =
            (self.edits_at(revision).ok_or(Error::UnknownRevision)?, self.edit_count());
        self.make_room_to_replay(then.min(now)..then.max(now))?;
        memory::collect((then..now).rev().chain(now..then))
    }

    /// One range that holds all the lines changed since `revision`: as it was then, and as it is now. `None`
    /// if that cannot be told, or if there is no change. O(edits).
    pub(crate) fn changed_lines(&self, revision: Revision) -> Option<[Range<usize>; 2]> {
        let (then, now) = (self.edits_at(revision)?, self.edit_count());
        let (mut len, mut above, mut below) = (self.len(), usize::MAX, usize::MAX);
        for index in (then..now).rev().chain(now..then) {
            let (lines, replacements) = self.history.edits[index].view().extent()?;
            (above, below) = (above.min(lines.start), below.min(len - lines.end));
            len = len - lines.len() + replacements;
        }
        (then != now).then(|| [above..len - below, above..self.len() - below])
    }

    /// How many edits lead to the state at `revision`, if undo or redo can reach it.
    pub(super) fn edits_at(&self, revision: Revision) -> Option<usize> {
        let states = &self.history.states;
        Some(states[states.binary_search_by_key(&revision.0, |state| state.revision.0).ok()?].edits)
    }

    /// Adds what `edit` would do to the text as it is.
    fn describe(&self, edit: &Operation, changes: &mut Vec<Change>) -> Result<(), Error> {
        let start_of = |line: usize| Position::new(line, 0);
        let end_of = |line: usize| Position::new(line, self.store.view(self.lines[line]).len());
        let within_line = |at: Position, len: usize, text: Vec<u8>| {
            let after = |len: usize| Position::new(at.line, at.byte + len);
            Change::Replaced { range: at..after(len), end: after(text.len()), text }
        };
        let change = match *edit {
            Operation::Text { at, present, ref absent } => {
                within_line(at, present, memory::collect(absent.iter().copied())?)
            }
            Operation::Lines { at, present, ref absent, .. } => {
                let mut text = Vec::new();
                for &line in absent {
                    memory::extend(&mut text, &self.store.view(line).whole())?;
                    memory::extend(&mut text, line.ending().as_str().as_bytes())?;
                }
                Change::Replaced {
                    range: start_of(at)..start_of(at + present),
                    text,
                    end: start_of(at + absent.len()),
                }
            }
            Operation::Split { at, ending } => Change::Replaced {
                range: at..at,
                text: ending.as_str().into(),
                end: start_of(at.line + 1),
            },
            Operation::Join { line } => Change::Replaced {
                range: end_of(line)..start_of(line + 1),
                text: Vec::new(),
                end: end_of(line),
            },
            Operation::Ending { line, ending } => Change::Replaced {
                range: end_of(line)..start_of(line + 1),
                text: ending.as_str().into(),
                end: start_of(line + 1),
            },
            Operation::Rotate { ref lines, split } if split - lines.start <= lines.end - split => {
                Change::Moved { lines: lines.start..split, gap: lines.end }
            }
            Operation::Rotate { ref lines, split } => {
                Change::Moved { lines: split..lines.end, gap: lines.start }
            }
            Operation::Reverse(ref lines) => Change::Reordered {
                start: lines.start,
                places: memory::collect(lines.clone().rev())?,
            },
            Operation::Reorder { start, ref order, backward } => {
                let mut places =
                    memory::collect(order.iter().map(|&place| start + place as usize))?;
                if !backward {
                    order
                        .iter()
                        .zip(start..)
                        .for_each(|(&from, place)| places[from as usize] = place);
                }
                Change::Reordered { start, places }
            }
            Operation::Rewrite { start, ref absent, .. } => {
                return (start..)
                    .zip(absent)
                    .filter(|(_, new)| **new != Handle::NONE)
                    .try_for_each(|(line, &new)| {
                        let Patch { bytes, new, .. } =
                            Patch::between(line, &self.bytes(line), &self.store.view(new).whole());
                        memory::push(
                            changes,
                            within_line(Position::new(line, bytes.start), bytes.len(), new),
                        )
                    });
            }
            Operation::OpenEnd(_) | Operation::Bom(_) | Operation::NewEnding(_) => return Ok(()),
        };
        memory::push(changes, change)
    }
}
