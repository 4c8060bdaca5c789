//! Which lines start items, and which of those are siblings, in two bytes a line.
//!
//! The bodies of the text before a change are counted, and those of the text after it discounted. Both
//! name a line by its number before. If nothing is left, no item has vanished, appeared or changed its
//! siblings.

use crate::{
    Error, memory,
    records::tree::{Body, Record},
};

#[derive(Clone)]
pub(super) struct Census {
    /// For each key line, the sum of a hash of the body of each item that starts there.
    sums: Vec<u16>,
    /// Records whose key line is that of their first child, which a new order changes. Each is named
    /// after the earliest of its children instead.
    renamed: foldhash::HashMap<u32, u32>,
    names: Vec<u32>,
}

/// What the items of a body are called.
pub(super) struct Names<'a> {
    /// `None` for a line that is not to be counted.
    pub(super) of_line: &'a dyn Fn(usize) -> Option<u32>,
    pub(super) is_left_out: &'a dyn Fn(Record) -> bool,
}

impl Census {
    pub(super) fn new(lines: usize) -> Result<Self, Error> {
        Ok(Self { sums: memory::zeroed(lines)?, renamed: Default::default(), names: Vec::new() })
    }

    pub(super) fn len(&self) -> usize {
        self.sums.len()
    }

    #[inline]
    pub(super) fn count(&mut self, body: &Body, names: Names) {
        self.tally(body, names, u16::wrapping_add);
    }

    /// Returns how many new items stand among old ones.
    #[inline]
    pub(super) fn discount(&mut self, body: &Body, names: Names) -> usize {
        self.tally(body, names, u16::wrapping_sub)
    }

    pub(super) fn forget(&mut self, line: usize) {
        self.sums[line] = 0;
    }

    /// The first line that the two readings disagree on.
    pub(super) fn misread(&self) -> Option<usize> {
        self.sums.iter().position(|&sum| sum != 0)
    }

    #[inline]
    fn tally(&mut self, body: &Body, names: Names, change: impl Fn(u16, u16) -> u16) -> usize {
        let items = || body.records.iter().filter(|record| !record.is_comment());
        self.names.clear();
        for &item in items() {
            let renamed =
                if self.renamed.is_empty() { None } else { self.renamed.remove(&item.key) };
            if !(names.is_left_out)(item) {
                self.names.extend(renamed.or_else(|| (names.of_line)(item.key_line())));
            }
        }
        let Some(&earliest) = self.names.iter().min() else { return 0 };
        if let Some(first) = items().next().filter(|_| body.shares_first_line) {
            self.renamed.insert(first.key, earliest);
        }
        let hash = (earliest.wrapping_mul(0x9E37_79B9) >> 16) as u16 | 1;
        let mut new = 0;
        for &name in &self.names {
            match self.sums.get_mut(name as usize) {
                Some(sum) => *sum = change(*sum, hash),
                None => new += 1,
            }
        }
        if (earliest as usize) < self.sums.len() { new } else { 0 }
    }
}
