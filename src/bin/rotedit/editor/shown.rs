//! The text as the screen has it. That is the draft's, except while lines are carried.

use std::ops::Range;

use rotedit::{Line, LineBuffer};

use super::draft::{Draft, Selection};

/// A block of a list, shown at another place than it has.
#[derive(Clone)]
pub struct Shift {
    /// Where the items really are.
    pub block: Range<usize>,
    /// Where the first of them is shown.
    pub top: usize,
}

impl Shift {
    pub fn shown(&self) -> Range<usize> {
        self.top..self.top + self.block.len()
    }

    /// How many places down they have come.
    pub fn distance(&self) -> isize {
        self.top as isize - self.block.start as isize
    }

    /// The `top` that shows them just after another item, or where they are for one of their own.
    pub fn top_after(&self, item: usize) -> usize {
        if item < self.block.start {
            item + 1
        } else {
            item.max(self.block.end - 1) + 1 - self.block.len()
        }
    }

    /// The item that is shown at `index`.
    pub fn source(&self, index: usize) -> usize {
        if self.shown().contains(&index) {
            return self.block.start + (index - self.top);
        }
        let among_others = if index < self.top { index } else { index - self.block.len() };
        if among_others < self.block.start { among_others } else { among_others + self.block.len() }
    }
}

pub struct Shown<'a> {
    pub buffer: &'a LineBuffer,
    pub selection: Selection,
    pub carried: Option<&'a Shift>,
}

impl<'a> Shown<'a> {
    pub(super) fn of(draft: &'a Draft) -> Self {
        Self { buffer: draft.buffer(), selection: draft.selection(), carried: None }
    }

    pub fn line(&self, index: usize) -> Line<'a> {
        self.buffer
            .line(self.carried.map_or(index, |shift| shift.source(index)))
            .unwrap_or_default()
    }

    /// The last line that the cursor can stand on: the empty one after a final ending, if any.
    pub fn last_line(&self) -> usize {
        self.buffer.end().line
    }
}
