//! What a verb wants done to a run of siblings. Nothing here changes text.

use std::ops::Range;

use crate::Block;

/// Records are named by their indices among the siblings.
pub(crate) enum Plan<'a> {
    /// The siblings at `places` come to stand in `order`, which counts from the first of them. What
    /// lies between the places stays. Those left out are deleted, each with its place and a gap.
    Order { places: Range<usize>, order: Vec<u32> },
    /// Single lines come to stand in reverse. Without a list of their order, that is a third quicker.
    ReverseLines(Range<usize>),
    /// `X M Y` becomes `Y M X`, where `M` is all between the two, by at most two rotations.
    Exchange { upper: Range<usize>, lower: Range<usize> },
    /// These go, with one of the gaps beside them.
    Delete(Range<usize>),
    /// The lines become siblings before the one at `gap`, set apart as their neighbours are.
    Insert { gap: usize, block: &'a Block },
}

/// A rotation that a move of records was made of.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rotation {
    /// The lines that were rotated.
    pub lines: Range<usize>,
    /// By how many they were rotated left.
    pub amount: usize,
}

impl Rotation {
    /// Where it takes `line`.
    pub(super) fn line_after(&self, line: usize) -> usize {
        self.turned(line, self.lines.len() - self.amount)
    }

    /// Where it has taken `line` from.
    pub(super) fn line_before(&self, line: usize) -> usize {
        self.turned(line, self.amount)
    }

    fn turned(&self, line: usize, distance: usize) -> usize {
        let Range { start, end } = self.lines;
        if self.lines.contains(&line) {
            start + (line - start + distance) % (end - start)
        } else {
            line
        }
    }
}
