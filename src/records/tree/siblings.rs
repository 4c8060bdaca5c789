//! One run of siblings, whether a body lists them or they are only counted.

use std::ops::Range;

use super::{Body, Dialect, Even, Record, Role};
use crate::records::{Rule, formats::Syntax};

#[derive(Clone, Copy)]
pub(crate) struct Siblings<'a> {
    pub(crate) rule: &'a Rule,
    pub(crate) body: &'a Body,
    pub(crate) even: Option<Even>,
}

impl<'a> Siblings<'a> {
    pub(crate) fn of(rule: &'a Rule, body: &'a Body) -> Self {
        Self { rule, body, even: body.even.as_deref().copied() }
    }

    /// The index of the first of the sections that follow plain keys, in a format that has both.
    pub(crate) fn first_section(self) -> Option<usize> {
        self.syntax().filter(|syntax| !syntax.sections.is_empty())?;
        self.body.records.iter().position(|record| record.role == Role::Section)
    }

    /// The first gap and the last that the siblings at `chosen` can go to.
    pub(crate) fn outer_gaps(self, chosen: Range<usize>) -> (usize, usize) {
        let Some(sections) = self.first_section() else { return (0, self.len()) };
        match self.items(0..sections).next_back() {
            Some(last_key) if chosen.start < sections => (0, chosen.end.max(last_key + 1)),
            Some(_) => (sections, self.len()),
            None => (0, self.len()),
        }
    }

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

    /// How many siblings end before `line`.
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
    pub(crate) fn gap_before(self, index: usize) -> Range<usize> {
        self.at(index - 1).lines().end..self.at(index).lines().start
    }

    /// `places`, and the next item on either side.
    pub(crate) fn with_neighbours(self, places: Range<usize>) -> Range<usize> {
        let end = self.items(places.end..self.len()).next().map_or(self.len(), |next| next + 1);
        self.items(0..places.start).next_back().unwrap_or(0)..end
    }

    /// Those of `indices` that are not comments standing alone.
    pub(crate) fn items(self, indices: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
        indices.filter(move |&index| !self.at(index).is_comment())
    }

    /// Those of `indices` that a new order may move.
    pub(crate) fn movable(self, indices: Range<usize>) -> impl Iterator<Item = usize> {
        indices.filter(move |&index| self.at(index).is_movable())
    }

    /// Whether all of `indices` are movable, and any can take the place of any other.
    pub(crate) fn are_alike(self, indices: Range<usize>) -> bool {
        let is_alike = |pair: &[Record]| pair[0].role == pair[1].role;
        self.even.is_some() || {
            let records = &self.body.records[indices];
            records.first().is_none_or(|first| first.is_movable())
                && records.windows(2).all(is_alike)
        }
    }

    /// Whether a barrier lies between the movable siblings at `above` and `below`, which are neighbours.
    pub(crate) fn has_barrier(self, above: usize, below: usize) -> bool {
        self.at(above).role != self.at(below).role
            || (above + 1..below).any(|index| self.at(index).role != Role::Comment)
    }

    pub(crate) fn syntax(self) -> Option<&'static Syntax> {
        self.rule.format()?.syntax()
    }

    /// Whether `line` is a comment by the look of its start.
    pub(crate) fn is_comment_line(self, line: &[u8]) -> bool {
        self.syntax().is_some_and(|syntax| syntax.starts_comment(line.trim_ascii_start()))
    }

    /// Whether they lie under XML's `xml:space="preserve"`, where every indent is data.
    pub(crate) fn preserves_blanks(self) -> bool {
        self.body.is_ordered && self.syntax().is_some_and(Syntax::is_markup)
    }

    pub(crate) fn has_dotted_keys(self) -> bool {
        self.syntax().is_some_and(|syntax| syntax.has_dotted_keys)
    }

    pub(crate) fn dialect(self) -> Option<&'a Dialect> {
        self.body.dialect.as_deref()
    }
}
