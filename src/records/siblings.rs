//! One run of siblings, whether a body lists them or they are only counted.

use std::ops::Range;

use super::{
    Rule,
    read::csv::Dialect,
    tree::{Body, Record, Role},
};

/// `count` records of `size` lines each, which are all of the text. They need no list.
#[derive(Clone, Copy)]
pub(super) struct Even {
    pub(super) size: usize,
    pub(super) count: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Siblings<'a> {
    pub(crate) rule: &'a Rule,
    pub(super) body: &'a Body,
    pub(super) even: Option<Even>,
}

impl<'a> Siblings<'a> {
    #[inline]
    pub(crate) fn len(self) -> usize {
        self.even.map_or(self.body.records.len(), |even| even.count)
    }

    #[inline]
    pub(crate) fn at(self, index: usize) -> Record {
        match self.even {
            Some(Even { size, .. }) => Record::new(index * size..(index + 1) * size, Role::Item),
            None => self.body.records[index],
        }
    }

    #[inline]
    pub(crate) fn get(self, index: usize) -> Option<Record> {
        (index < self.len()).then(|| self.at(index))
    }

    /// How many end before `line`.
    pub(crate) fn index_at(self, line: usize) -> usize {
        match self.even {
            Some(Even { size, count }) => (line / size).min(count),
            None => self.body.index_at(line),
        }
    }

    /// The lines from the first of `indices` to the last, or with none the place that they name.
    pub(crate) fn span(self, indices: Range<usize>) -> Range<usize> {
        let end = indices.end.checked_sub(1).map(|last| self.at(last).lines().end);
        let start = self.get(indices.start).map(|first| first.lines().start).or(end).unwrap_or(0);
        start..end.filter(|_| !indices.is_empty()).unwrap_or(start)
    }

    /// The lines between the sibling at `index` and the one before it.
    #[inline]
    pub(super) fn gap_before(self, index: usize) -> Range<usize> {
        self.at(index - 1).lines().end..self.at(index).lines().start
    }

    /// Those of `indices` that are no comments.
    pub(crate) fn items(self, indices: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
        indices.filter(move |&index| !self.at(index).is_comment())
    }

    pub(crate) fn has_comments(self, indices: Range<usize>) -> bool {
        self.even.is_none() && self.body.records[indices].iter().any(|record| record.is_comment())
    }

    pub(crate) fn dialect(self) -> Option<&'a Dialect> {
        self.body.dialect.as_deref()
    }
}
