//! A Fenwick tree: a list of sizes whose running sums can be changed and searched in O(log n).

use std::ops::{Add, Sub};

/// A number of lines with their size. As a running sum, it is the start of a line and its offset.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub(super) lines: usize,
    pub(super) units: usize,
}

// Both wrap, so that a difference can be negative.
impl Add for Size {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            lines: self.lines.wrapping_add(other.lines),
            units: self.units.wrapping_add(other.units),
        }
    }
}

impl Sub for Size {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self {
            lines: self.lines.wrapping_sub(other.lines),
            units: self.units.wrapping_sub(other.units),
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Sums {
    /// Node `i` has the sum of the items `i & (i + 1)..=i`.
    nodes: Vec<Size>,
    pub(super) total: Size,
}

impl Sums {
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The sum of the items before `index` that its node covers too.
    fn covered_before(&self, index: usize) -> Size {
        let children = (0..index.trailing_ones()).map(|level| self.nodes[index - (1 << level)]);
        children.fold(Size::default(), Size::add)
    }

    pub(super) fn get(&self, index: usize) -> Size {
        self.nodes[index] - self.covered_before(index)
    }

    #[inline]
    pub(super) fn add(&mut self, mut index: usize, growth: Size) {
        self.total = self.total + growth;
        while let Some(node) = self.nodes.get_mut(index) {
            *node = *node + growth;
            index |= index + 1;
        }
    }

    pub(super) fn extend(&mut self, items: impl ExactSizeIterator<Item = Size>) {
        self.nodes.reserve_exact(items.len());
        for item in items {
            self.nodes.push(item + self.covered_before(self.len()));
            self.total = self.total + item;
        }
    }

    /// Removes the items from `index` on, and returns them.
    pub(super) fn split_off(&mut self, index: usize) -> Vec<Size> {
        let items = Vec::from_iter((index..self.len()).map(|index| self.get(index)));
        self.nodes.truncate(index);
        self.total = items.iter().fold(self.total, |rest, &item| rest - item);
        items
    }

    /// The last item whose start `is_reached`: its index, and the sums before and after it.
    #[inline]
    pub(super) fn find(&self, is_reached: impl Fn(Size) -> bool) -> (usize, Size, Size) {
        let (mut index, mut start, mut end) = (0, Size::default(), self.total);
        for step in (0..=self.len().max(1).ilog2()).rev().map(|level| 1 << level) {
            if index + step < self.len() {
                match start + self.nodes[index + step - 1] {
                    sum if is_reached(sum) => (index, start) = (index + step, sum),
                    sum => end = sum,
                }
            }
        }
        (index, start, end)
    }
}
