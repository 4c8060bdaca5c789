//! Undo and redo.

mod byte_changes;
mod changes;
mod edit;
mod packed;
mod undone;

use std::{
    borrow::Cow,
    collections::BTreeMap,
    ops::Range,
    sync::atomic::{AtomicU64, Ordering},
};

pub use byte_changes::{ByteChange, Point};
pub use changes::Change;
pub(crate) use edit::{Operation, scratch_size};
pub(super) use packed::Packed;

use super::{Block, Error, LineBuffer, store::Handle};
use crate::memory;

/// A state in the history of a [`LineBuffer`].
///
/// Each change makes a revision that no buffer has had before, and undo and redo return to
/// earlier ones. So equal revisions mean equal text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Revision(u64);

/// Numbers set aside for one history's revisions, so that a change needs no atomic operation.
#[derive(Default)]
struct Unused(Range<u64>);

impl Unused {
    #[inline]
    fn take(&mut self) -> Revision {
        const AT_ONCE: u64 = 1024;
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Revision(self.0.next().unwrap_or_else(|| {
            let first = NEXT.fetch_add(AT_ONCE, Ordering::Relaxed);
            self.0 = first + 1..first + AT_ONCE;
            first
        }))
    }
}

/// A cloned buffer must not make the same revisions as its original.
impl Clone for Unused {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// The state between two undo steps.
#[derive(Clone, Copy)]
struct State {
    revision: Revision,
    /// How many edits lead to it.
    edits: usize,
}

/// The state that a running [`LineBuffer::atomically`] began in. Nothing may reach back beyond it.
#[derive(Default)]
struct Floor(Option<usize>);

/// A cloned buffer is not inside that call.
impl Clone for Floor {
    fn clone(&self) -> Self {
        Self::default()
    }
}

#[derive(Clone)]
pub(super) struct History {
    edits: Vec<Packed>,
    /// Never empty. Revisions rise along it.
    states: Vec<State>,
    current: usize,
    floor: Floor,
    unused: Unused,
    /// For each revision that an undo has left, what that undo did.
    undone: BTreeMap<u64, undone::Undone>,
}

impl Default for History {
    fn default() -> Self {
        let mut unused = Unused::default();
        let revision = unused.take();
        Self { unused, ..Self::starting_at(revision) }
    }
}

impl History {
    fn starting_at(revision: Revision) -> Self {
        let (edits, floor, unused, undone) = Default::default();
        Self {
            edits,
            states: vec![State { revision, edits: 0 }],
            current: 0,
            floor,
            unused,
            undone,
        }
    }
}

/// # Undo
impl LineBuffer {
    /// Takes back the last step: one call, or one [group](Self::group_since). Returns whether it
    /// did. Costs what the step did.
    pub fn undo(&mut self) -> bool {
        self.try_undo().unwrap_or(false)
    }

    /// Repeats the step last undone, unless a change was made since. Returns whether it did. Costs
    /// what the step did.
    pub fn redo(&mut self) -> bool {
        self.try_redo().unwrap_or(false)
    }

    /// Does [`undo`](Self::undo), and gives `false` only if there is no step.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`].
    pub fn try_undo(&mut self) -> Result<bool, Error> {
        if self.history.current == self.history.floor.0.unwrap_or(0) {
            return Ok(false);
        }
        let previous = self.history.current - 1;
        self.make_room_to_replay(self.edits_after(previous))?;
        self.undo_with_summary(self.edits_after(previous), self.history.states[previous].revision);
        self.history.current = previous;
        Ok(true)
    }

    /// Does [`redo`](Self::redo), and gives `false` only if there is no step.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`].
    pub fn try_redo(&mut self) -> Result<bool, Error> {
        if self.history.current + 1 == self.history.states.len() {
            return Ok(false);
        }
        self.make_room_to_replay(self.edits_after(self.history.current))?;
        self.replay(self.edits_after(self.history.current));
        self.history.current += 1;
        Ok(true)
    }

    /// Makes all that `change` does one undo step. If it fails, takes all that back, and leaves what
    /// there was to redo. Inside `change`, undo and redo reach only its own steps.
    ///
    /// # Errors
    ///
    /// Those of `change`. Only if memory runs out in taking it back does its step remain.
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("a\nb\n");
    /// let outcome = buffer.atomically(|buffer| {
    ///     buffer.move_lines(0..1, 2)?;
    ///     buffer.cut(5..6)
    /// });
    /// assert!(outcome.is_err() && buffer.to_string() == "a\nb\n");
    /// ```
    pub fn atomically<T, E>(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let start = self.revision();
        let History { edits, states, current, .. } = &mut self.history;
        let undone_edits = edits.split_off(states[*current].edits);
        let undone_states = states.split_off(*current + 1);

        let warnings = self.warnings.len();
        let outer_floor = self.history.floor.0.replace(self.history.current);
        let outcome = change(self);
        self.history.floor.0 = outer_floor;
        if outcome.is_err() {
            self.warnings.truncate(warnings);
        }
        self.group_since(start);
        if outcome.is_err() && self.revision() != start {
            let failed = self.revision();
            self.undo();
            self.history.undone.remove(&failed.0);
        }
        if self.revision() == start {
            self.forget_redo();
            self.history.edits.extend(undone_edits);
            self.history.states.extend(undone_states);
        } else {
            // Their blocks stay, as newer ones may lie beyond them.
            self.release(undone_edits);
        }
        outcome
    }

    /// Gives what `change` returns, and then takes back all that it did. So a caller can ask whether an
    /// edit would be accepted. The history stays as it was, and `change` cannot undo
    /// what was done before it. Costs the edit and its undo.
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("a\nb\n");
    /// assert!(buffer.dry_run(|buffer| buffer.move_lines(0..1, 2)).is_ok());
    /// assert!(buffer.to_string() == "a\nb\n" && !buffer.undo() && !buffer.redo());
    /// ```
    pub fn dry_run<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        let Err(outcome) =
            self.atomically::<std::convert::Infallible, T>(|buffer| Err(change(buffer)));
        outcome
    }

    /// Forgets all that could be undone or redone, and frees its memory. The [revision](Self::revision) stays.
    /// O(edits forgotten). Inside [`atomically`](Self::atomically) it does nothing, as that may yet undo.
    ///
    /// The text that was loaded, and what bulk edits wrote, stays in memory even if no line uses it any more.
    pub fn clear_history(&mut self) {
        if self.history.floor.0.is_none() {
            self.forget_redo();
            let empty = History::starting_at(self.revision());
            let edits = std::mem::replace(&mut self.history, empty).edits;
            self.release(edits);
        }
    }

    /// A copy of the text and the settings, at the same [revision](Self::revision), with nothing to undo or redo.
    /// It shares the text. O(lines).
    ///
    /// # Panics
    ///
    /// If memory runs out.
    pub fn clone_without_history(&self) -> Self {
        let Block { lines, store } = self.copy(0..self.len()).expect("no memory for the copy");
        let (indexes, listener) = (self.indexes.clone(), self.listener.clone());
        let history = History::starting_at(self.revision());
        Self { lines, store, history, indexes, listener, warnings: Vec::new(), ..*self }
    }

    /// Makes room for a step of up to `edits` edits.
    #[inline]
    pub(super) fn reserve_history(&mut self, edits: usize) -> Result<(), Error> {
        memory::reserve(&mut self.history.edits, edits)?;
        memory::reserve(&mut self.history.states, 1)
    }

    /// Reserves memory for the replay. The vector of handles never shrinks, so it is large enough already.
    fn make_room_to_replay(&self, edits: Range<usize>) -> Result<(), Error> {
        let cost = |edit: &Packed| match edit {
            Packed::Other(edit) => edit.cost(),
            Packed::Added { present, .. } => *present as usize * size_of::<Handle>(),
            _ => 0,
        };
        memory::ensure(self.history.edits[edits].iter().map(cost).sum())
    }

    /// The present state, to compare with later or to [group](Self::group_since) from. O(1).
    pub fn revision(&self) -> Revision {
        self.history.states[self.history.current].revision
    }

    /// Makes all changes since `start` one undo step. O(log steps + steps grouped).
    ///
    /// Groups nest, and calling again with the same `start` extends one. Does nothing if undo
    /// cannot reach `start`.
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("a\nb\nc\n");
    /// let start = buffer.revision();
    /// let block = buffer.cut(0..1)?;
    /// buffer.paste(2, &block)?;
    /// buffer.group_since(start);
    /// buffer.undo();
    /// assert_eq!(buffer.revision(), start);
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn group_since(&mut self, start: Revision) {
        let History { edits, states, current, floor, .. } = &mut self.history;
        let found = states[..*current].binary_search_by_key(&start.0, |s| s.revision.0);
        let Some(first) = found.ok().filter(|&first| first >= floor.0.unwrap_or(0)) else { return };
        states.drain(first + 1..*current);
        *current = first + 1;
        // A run of typing stays one edit, however long it gets.
        if states.len() == *current + 1
            && let [.., previous, last] = &mut edits[states[first].edits..]
            && previous.absorb(last)
        {
            edits.pop();
            states[*current].edits -= 1;
        }
    }

    /// Applies `edit` as part of the step that [`end_step`](Self::end_step) closes.
    pub(super) fn perform(&mut self, mut edit: Operation) {
        edit.apply(self);
        self.record(Packed::new(edit));
    }

    /// Adds the inverse of what was just done to the step in the making.
    #[inline]
    pub(super) fn record(&mut self, inverse: Packed) {
        self.forget_redo();
        self.history.edits.push(inverse);
    }

    /// Whether [`record_step`](Self::record_step) may be called: there is room, and nothing to redo.
    #[inline(always)]
    pub(super) fn is_ready_for_step(&self) -> bool {
        let History { edits, states, current, .. } = &self.history;
        (edits.len() < edits.capacity())
            & (states.len() < states.capacity())
            & (states.len() == current + 1)
    }

    /// Records a step of one edit, with as little work as a keystroke deserves.
    #[inline(always)]
    pub(super) fn record_step(&mut self, inverse: Packed) {
        let History { edits, states, current, unused, .. } = &mut self.history;
        // Written in its place: `push` would read it whole just after its fields were stored, and stall.
        let index = edits.len();
        edits.push(Packed::NOTHING);
        std::mem::forget(std::mem::replace(&mut edits[index], inverse));
        states.push(State { revision: unused.take(), edits: index + 1 });
        *current += 1;
    }

    /// Closes the step in the making, if it has any edit.
    #[inline]
    pub(super) fn end_step(&mut self) {
        let History { edits, states, current, unused, .. } = &mut self.history;
        if states.last().is_some_and(|last| last.edits < edits.len()) {
            states.push(State { revision: unused.take(), edits: edits.len() });
            *current += 1;
        }
    }

    /// Drops the undone steps. Their blocks go too, so it must come before any block is added,
    /// and before a handle into one of them is.
    #[inline]
    pub(super) fn forget_redo(&mut self) {
        if self.history.states.len() > self.history.current + 1 {
            self.drop_undone_steps();
        }
    }

    fn drop_undone_steps(&mut self) {
        let History { edits, states, current, .. } = &mut self.history;
        states.truncate(*current + 1);
        let undone = edits.split_off(states[*current].edits);
        let first_block = self.release(undone);
        self.store.blocks.truncate(first_block);
    }

    /// Frees the slots that `undone` edits own, and returns the address of their first block.
    fn release(&mut self, undone: Vec<Packed>) -> usize {
        let mut first_block = usize::MAX;
        for mut edit in undone {
            let absent = match edit.take() {
                Operation::Lines { absent, .. } => absent.into(),
                Operation::Rewrite { absent, block, .. } => {
                    first_block = first_block.min(block);
                    absent
                }
                _ => continue,
            };
            let owners =
                absent.into_iter().filter(|&line| line != Handle::NONE && line.owns_slot());
            owners.for_each(|line| drop(self.store.take(line)));
        }
        first_block
    }

    /// How many edits lead to the present state.
    pub(crate) fn edit_count(&self) -> usize {
        self.history.states[self.history.current].edits
    }

    /// What would take back each edit after the first `count`, in the order that they were made in.
    pub(crate) fn inverses_since(
        &self,
        count: usize,
    ) -> impl DoubleEndedIterator<Item = Cow<'_, Operation>> {
        self.history.edits[..self.edit_count()].iter().skip(count).map(Packed::view)
    }

    /// Where `line` was after the first `count` edits. A new line gives the place where it was inserted.
    /// The later edits must not have split or joined lines.
    pub(crate) fn line_before(&self, count: usize, line: usize) -> usize {
        self.inverses_since(count).rev().fold(line, |line, inverse| match &*inverse {
            Operation::Lines { at, present, absent, .. } if line >= at + present => {
                line - present + absent.len()
            }
            Operation::Lines { at, .. } => line.min(*at),
            Operation::Rotate { lines, split } if lines.contains(&line) => {
                if line < *split {
                    line + lines.end - split
                } else {
                    line + lines.start - split
                }
            }
            Operation::Reverse(lines) if lines.contains(&line) => {
                lines.start + lines.end - 1 - line
            }
            Operation::Reorder { start, order, .. } => {
                order.get(line.wrapping_sub(*start)).map_or(line, |&from| start + from as usize)
            }
            _ => line,
        })
    }

    fn edits_after(&self, state: usize) -> Range<usize> {
        self.history.states[state].edits..self.history.states[state + 1].edits
    }

    fn replay(&mut self, indices: impl Iterator<Item = usize>) {
        for index in indices {
            let mut edit = self.history.edits[index].take();
            edit.apply(self);
            self.history.edits[index] = Packed::new(edit);
        }
    }
}
