//! A summary of each undo, which outlasts the step. With it a parser can catch up from a state that a later
//! edit has dropped from the history.

use std::ops::Range;

use super::{ByteChange, Operation, Point, Revision};
use crate::{Error, LineBuffer, Position, buffer::BOM};

/// What one undo, or several in a row, did to the text.
#[derive(Clone, Copy)]
pub(super) struct Undone {
    /// The state that it led to.
    pub(super) result: Revision,
    /// How many lines stayed as they were, at the start of the text and at its end.
    above: usize,
    below: usize,
    /// How many bytes the text lost.
    loss: isize,
    /// The text before: its number of lines, its end, and whether CR ended its lines.
    old: (usize, Position, bool),
}

impl LineBuffer {
    /// Replays `edits` backwards, which leads to the state `result`, and keeps the summary of that.
    pub(super) fn undo_with_summary(&mut self, edits: Range<usize>, result: Revision) {
        let (mut len, mut above, mut below) = (self.len(), self.len(), self.len());
        for index in edits.clone().rev() {
            let operation = self.history.edits[index].view();
            let edge = if matches!(*operation, Operation::Bom(_)) { 0 } else { len };
            let (lines, replacements) = operation.extent().unwrap_or((edge..edge, 0));
            (above, below) = (above.min(lines.start), below.min(len - lines.end));
            len = len - lines.len() + replacements;
        }
        let size = |text: &Self| {
            let lines: usize = (above..text.len() - below).map(|it| text.len_with_ending(it)).sum();
            (lines + usize::from(text.has_bom) * BOM.len()) as isize - text.unwritten_len() as isize
        };
        let (old_size, old) = (size(self), (self.len(), self.end(), self.has_cr_lines()));
        self.replay(edits.rev());
        let summary = Undone { result, above, below, loss: old_size - size(self), old };
        self.history.undone.insert(self.revision().0, summary);
    }

    /// The undos that lead from `revision` to a state that the history has. `None` if it has `revision` itself.
    pub(super) fn undone_since(&self, mut revision: Revision) -> Result<Option<Undone>, Error> {
        let mut all = None;
        while self.edits_at(revision).is_none() {
            let next = *self.history.undone.get(&revision.0).ok_or(Error::UnknownRevision)?;
            all = Some(all.map_or(next, |Undone { above, below, loss, old, .. }| Undone {
                above: above.min(next.above),
                below: below.min(next.below),
                loss: loss + next.loss,
                old,
                ..next
            }));
            revision = next.result;
        }
        Ok(all)
    }

    /// The one change by which `undone` has led to the present state.
    pub(super) fn change_by(&self, undone: Undone) -> ByteChange {
        let Undone { above, below, loss, old: (old_len, old_end, had_cr_lines), .. } = undone;
        let start = if above == 0 { Point::default() } else { self.point(Position::new(above, 0)) };
        let new_end = self.point(Position::new(self.len() - below, 0));
        let old_end = old_end.min(Position::new(old_len - below, 0));
        let old_end = Point::new(old_end, new_end.offset.wrapping_add_signed(loss), had_cr_lines);
        ByteChange { start: start.min(old_end), old_end, new_end }
    }
}
