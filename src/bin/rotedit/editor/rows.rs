//! The outline as a tree that is open along the way to one run of siblings. A list may have millions
//! of records, so rows are counted and never stored.

use std::ops::Range;

use rotedit::Records;

use super::Marks;

pub struct Rows<'a> {
    /// The siblings at each depth. Above the innermost, the chosen one is open.
    pub levels: Vec<Records>,
    /// The level that has the keys. Only the children of a file's single root can be below it.
    innermost: usize,
    carried: Option<Carried<'a>>,
}

/// Records that are shown at another place than they have.
#[derive(Clone, Copy)]
pub struct Carried<'a> {
    pub records: &'a Records,
    pub picked: &'a Marks,
    /// The level that they are missing from, if that is in sight.
    pub source_level: Option<usize>,
    /// How many of the innermost siblings are shown above them.
    pub top: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum OutlineRow {
    /// The record at an index of a level.
    Record {
        level: usize,
        index: usize,
    },
    /// One of the carried records, by its index among its old siblings.
    Carried(usize),
    Header,
    Gap,
}

impl<'a> Rows<'a> {
    pub fn new(innermost: &Records, carried: Option<Carried<'a>>) -> Self {
        let mut levels: Vec<_> =
            std::iter::successors(Some(innermost.clone()), Records::parent).collect();
        levels.reverse();
        Self { innermost: levels.len() - 1, levels, carried }
    }

    /// Shows `children` below the last of the innermost siblings.
    pub fn with_preview(mut self, children: Option<&Records>) -> Self {
        self.levels.extend(children.cloned());
        self
    }

    pub fn is_previewed(&self, level: usize, index: usize) -> bool {
        level == self.innermost
            && level + 1 < self.levels.len()
            && index + 1 == self.levels[level].len()
    }

    pub fn innermost(&self) -> usize {
        self.innermost
    }

    pub fn carried(&self) -> Option<&'a Records> {
        self.carried.map(|carried| carried.records)
    }

    fn hidden(&self, level: usize) -> &Marks {
        const NONE: &Marks = &Marks::NONE;
        self.carried.filter(|it| it.source_level == Some(level)).map_or(NONE, |it| it.picked)
    }

    /// How many rows of `level` stand above those of the next, and how many it has in all.
    fn split(&self, level: usize) -> (usize, usize) {
        let (records, hidden) = (&self.levels[level], self.hidden(level));
        let len = records.len() - hidden.len();
        match self.carried {
            _ if level < self.innermost() => (hidden.others_before(records.chosen().end), len),
            Some(carried) => (carried.top, len),
            None => (len, len),
        }
    }

    pub fn len(&self) -> usize {
        let carried = self.carried.map_or(0, |carried| carried.picked.len());
        carried + (0..self.levels.len()).map(|level| self.split(level).1).sum::<usize>()
    }

    /// The rows of the carried records, or else of the innermost siblings at `indices`.
    pub fn focus(&self, indices: Range<usize>) -> Range<usize> {
        let above: usize = (0..self.innermost()).map(|level| self.split(level).0).sum();
        let rows = self.carried.map_or(indices, |it| it.top..it.top + it.picked.len());
        above + rows.start..above + rows.end
    }

    fn get(&self, mut row: usize) -> Option<OutlineRow> {
        let record = |level: usize, nth: usize| {
            Some(OutlineRow::Record { level, index: self.hidden(level).nth_other(nth) })
        };
        for level in 0..self.levels.len() {
            let Some(below) = row.checked_sub(self.split(level).0) else {
                return record(level, row);
            };
            row = below;
        }
        if let Some(Carried { picked, .. }) = self.carried {
            let Some(below) = row.checked_sub(picked.len()) else {
                return picked.iter().nth(row).map(OutlineRow::Carried);
            };
            row = below;
        }
        for level in (0..self.levels.len()).rev() {
            let (above, len) = self.split(level);
            let Some(below) = row.checked_sub(len - above) else {
                return record(level, above + row);
            };
            row = below;
        }
        None
    }

    /// What fills `height` lines of the screen from row `first` on. A table's header stays on top.
    pub fn in_sight(&self, first: usize, height: usize, has_header: bool) -> Vec<OutlineRow> {
        let mut entries = Vec::from_iter((has_header && height > 1).then_some(OutlineRow::Header));
        for (row, entry) in (first..).map_while(|row| Some((row, self.get(row)?))).take(height) {
            if row > first && self.starts_group(entry) {
                entries.push(OutlineRow::Gap);
            }
            entries.push(entry);
        }
        entries.truncate(height);
        entries
    }

    /// Whether a wider gap lies above one of the innermost siblings than above a neighbour.
    fn starts_group(&self, entry: OutlineRow) -> bool {
        let OutlineRow::Record { level, index } = entry else { return false };
        let records = &self.levels[level];
        let gap = |index: usize| {
            Some(records.lines(index)?.start - records.lines(index.checked_sub(1)?)?.end)
        };
        let mut neighbours = [index.wrapping_sub(1), index + 1].into_iter().filter_map(gap);
        level == self.innermost()
            && gap(index).is_some_and(|own| neighbours.any(|other| other < own))
    }
}
