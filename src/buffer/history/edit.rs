//! The primitive edits. Applying one turns it into its own inverse, so undo and redo are one
//! operation, and the history holds only what the buffer does not.

use std::{mem, ops::Range};

use crate::{
    Strategy,
    buffer::{LineBuffer, LineEnding, Position, offsets::EditedPart, store::Handle},
    memory,
    rotate::{blocks, permute, rotate_left},
};

#[derive(Clone)]
pub enum Operation {
    /// Replaces `present` bytes of one line by `absent`.
    Text { at: Position, present: usize, absent: Box<[u8]> },
    /// Replaces `present` lines by `absent`, whose slots it owns.
    Lines { at: usize, present: usize, absent: Box<[Handle]>, strategy: Strategy },
    /// Breaks a line. The first part gets `ending`.
    Split { at: Position, ending: LineEnding },
    /// Joins a line with the next, whose ending remains.
    Join { line: usize },
    /// Rotates `lines` so that `split` comes first.
    Rotate { lines: Range<usize>, split: usize },
    /// Puts line `start + order[k]` at `start + k`, or if `backward` the other way round.
    Reorder { start: usize, order: Vec<u32>, backward: bool },
    /// Reverses the order of the lines.
    Reverse(Range<usize>),
    /// Exchanges the lines from `start` on with `absent`, whose slots it owns, except where that
    /// has [`Handle::NONE`]. It brought the blocks from address `block` on.
    Rewrite { start: usize, absent: Vec<Handle>, block: usize },
    /// Gives a line another ending.
    Ending { line: usize, ending: LineEnding },
    /// Sets whether the last line is written without its ending.
    OpenEnd(bool),
    /// Sets whether the text starts with a byte-order mark.
    Bom(bool),
    /// Sets the ending of new lines, once an edit has changed whether CR ends lines.
    NewEnding(LineEnding),
}

impl Operation {
    /// The bytes that applying it allocates, where they can be many.
    pub fn cost(&self) -> usize {
        match self {
            Self::Text { present, absent, .. } => present + 2 * absent.len(),
            Self::Lines { present, .. } => present * size_of::<Handle>(),
            Self::Reorder { order, .. } => order.len() * size_of::<Handle>(),
            _ => 0,
        }
    }

    /// The lines that applying it changes, and how many there are in their place then. `None` for a
    /// change to the text as a whole.
    pub fn extent(&self) -> Option<(Range<usize>, usize)> {
        let (start, old, new) = match *self {
            Self::Text { at: Position { line, .. }, .. } | Self::Ending { line, .. } => {
                (line, 1, 1)
            }
            Self::Lines { at, present, ref absent, .. } => (at, present, absent.len()),
            Self::Split { at, .. } => (at.line, 1, 2),
            Self::Join { line } => (line, 2, 1),
            Self::Rotate { ref lines, .. } | Self::Reverse(ref lines) => {
                (lines.start, lines.len(), lines.len())
            }
            Self::Reorder { start, ref order, .. } => (start, order.len(), order.len()),
            Self::Rewrite { start, ref absent, .. } => (start, absent.len(), absent.len()),
            Self::OpenEnd(_) | Self::Bom(_) | Self::NewEnding(_) => return None,
        };
        Some((start..start + old, new))
    }

    pub fn apply(&mut self, buffer: &mut LineBuffer) {
        if !buffer.is_indexed() {
            return self.apply_unindexed(buffer);
        }
        let parts = match (&*self, self.extent()) {
            (Self::Text { at, present, absent }, _) => {
                (EditedPart::Bytes(*at, *present), EditedPart::Bytes(*at, absent.len()))
            }
            (_, Some((old, len))) => {
                (EditedPart::Lines(old.clone()), EditedPart::Lines(old.start..old.start + len))
            }
            (_, None) => return self.apply_unindexed(buffer),
        };
        buffer.reindexing(parts, |buffer| self.apply_unindexed(buffer));
    }

    fn apply_unindexed(&mut self, buffer: &mut LineBuffer) {
        let LineBuffer { lines, store, .. } = buffer;
        match self {
            Self::Text { at, present, absent } => {
                let range = at.byte..at.byte + mem::replace(present, absent.len());
                let text = store.text_mut(&mut lines[at.line]);
                let new = mem::replace(absent, text.view().slice(range.clone()).into());
                text.splice(range, &new);
            }
            Self::Lines { at, present, absent, strategy } => {
                let (mut removed, rest) =
                    (Vec::with_capacity(*present), lines.len() - *at - *present);
                let by = |len| affordable(*strategy, rest + len, len);
                blocks::cut_block(lines, *at, *at + *present, &mut removed, by(*present), |_| {});
                blocks::paste_block(lines, *at, absent, by(absent.len()), |_| {});
                (*present, *absent) = (absent.len(), removed.into());
            }
            &mut Self::Split { at, ending } => {
                let head = &mut lines[at.line];
                let tail = store.text_mut(head).split_off(at.byte);
                let tail = store.add(tail, head.set_ending(ending));
                lines.insert(at.line + 1, tail);
                *self = Self::Join { line: at.line };
            }
            &mut Self::Join { line } => {
                let tail = lines.remove(line + 1);
                let (rest, head) = (store.take(tail), store.text_mut(&mut lines[line]));
                let at = Position::new(line, head.view().len());
                head.append(rest);
                *self = Self::Split { at, ending: lines[line].set_ending(tail.ending()) };
            }
            Self::Rotate { lines: window, split } => {
                let amount = *split - window.start;
                rotate_left(
                    &mut lines[window.clone()],
                    amount,
                    affordable(buffer.strategy, window.len(), amount),
                );
                *split = window.start + (window.end - *split);
            }
            Self::Reorder { start, order, backward } => {
                let lines = &mut lines[*start..][..order.len()];
                let before =
                    memory::collect(lines.iter().copied()).unwrap_or_else(|_| lines.into());
                if mem::replace(backward, !*backward) {
                    permute::scatter(lines, &before, order);
                } else {
                    permute::gather(lines, &before, order);
                }
            }
            Self::Reverse(range) => lines[range.clone()].reverse(),
            Self::Rewrite { start, absent, .. } => {
                let pairs = lines[*start..].iter_mut().zip(absent);
                pairs
                    .filter(|(_, other)| **other != Handle::NONE)
                    .for_each(|(a, b)| mem::swap(a, b));
            }
            Self::Ending { line, ending } => {
                // A loaded line's ending lies in its block, so the line takes a slot first.
                store.text_mut(&mut lines[*line]);
                *ending = lines[*line].set_ending(*ending);
            }
            Self::OpenEnd(open) => mem::swap(open, &mut buffer.open_ended),
            Self::Bom(has_bom) => mem::swap(has_bom, &mut buffer.has_bom),
            Self::NewEnding(ending) => mem::swap(ending, &mut buffer.line_ending),
        }
    }
}

/// The bytes of scratch space that `strategy` takes to rotate `len` handles at `split`.
#[inline]
pub fn scratch_size(strategy: Strategy, len: usize, split: usize) -> usize {
    size_of::<Handle>()
        * match strategy {
            Strategy::Copy => len,
            Strategy::CopyNative => split.min(len - split),
            _ => 0,
        }
}

/// An edit cannot fail halfway. Without memory for `strategy`, one that needs none does the same.
#[inline]
fn affordable(strategy: Strategy, len: usize, split: usize) -> Strategy {
    memory::ensure(scratch_size(strategy, len, split)).map_or(Strategy::Reversal, |()| strategy)
}
