//! The siblings that one sort compares, numbered from 0.

use crate::records::{Record, Siblings};

/// Some of the movable siblings, numbered from 0.
#[derive(Clone, Copy)]
pub(crate) struct Items<'a> {
    pub(crate) siblings: Siblings<'a>,
    /// The index among the siblings that offsets count from.
    pub(crate) start: usize,
    pub(crate) offsets: Option<&'a [u32]>,
    pub(crate) len: usize,
}

impl<'a> Items<'a> {
    /// All of `siblings`, even those that no order moves.
    pub(crate) fn all(siblings: Siblings<'a>) -> Self {
        Self { siblings, start: 0, offsets: None, len: siblings.len() }
    }

    pub(crate) fn len(self) -> usize {
        self.len
    }

    /// The index among the siblings of the item with this `number`.
    #[inline]
    pub(crate) fn index(self, number: usize) -> usize {
        self.start + self.offsets.map_or(number, |offsets| offsets[number] as usize)
    }

    #[inline]
    pub(crate) fn record(self, number: usize) -> Record {
        self.siblings.at(self.index(number))
    }

    /// How many of them come before the sibling at `index`.
    pub(crate) fn count_before(self, index: usize) -> usize {
        let offset = index.saturating_sub(self.start);
        match self.offsets {
            Some(offsets) => offsets.partition_point(|&other| (other as usize) < offset),
            None => offset.min(self.len),
        }
    }
}
