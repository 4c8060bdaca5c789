//! What a move to another parent should leave: the moved records in their new body, and every other
//! record on the way as it was.

use std::ops::Range;

use super::{
    Destination,
    check::MISREAD,
    expected::{Expected, Parent},
};
use crate::{
    Error, LineBuffer, memory,
    records::{
        Record, Records, Rotation,
        read::is_blank,
        select::excerpt::read_around,
        tree::{Body, Tree},
    },
};

/// A move of the chosen `records`, before it is made.
pub(super) struct PlannedTransfer<'a> {
    pub(super) text: &'a LineBuffer,
    pub(super) records: &'a Records,
    pub(super) to: &'a Destination,
    pub(super) rotations: &'a [Rotation],
    /// The lines that the records will have.
    pub(super) landed: Range<usize>,
}

impl PlannedTransfer<'_> {
    /// The records expected in `part`, which is the lines of the chosen siblings of `scope`.
    pub(super) fn expected(&self, scope: &Records, part: Range<usize>) -> Result<Expected, Error> {
        let (old, moved, to) = (self.records.siblings(), self.records.chosen_lines(), self.to);
        let tree = self.read_before(scope, part.clone())?;
        let distance = self.landed.start as isize - moved.start as isize;
        let arrivals = || self.records.chosen().map(|index| old.at(index).shifted(distance));
        let new_parent = to.parent.map(|parent| self.line_after(parent.key_line()));
        let mut expected = Expected { part: part.clone(), ..Expected::default() };
        // The records that hold the destination, by their key lines and ends.
        let inner_line = to.parent.map(Record::key_line);
        let holders = to.outer.iter().filter_map(|body| body.record_at(inner_line?));
        let holders: Vec<_> = holders.map(|holder| (holder.key, holder.end)).collect();

        for body in &tree.bodies {
            let (is_source, is_target) = (is_part_of(body, old.body), is_part_of(body, &to.body));
            let holds_target = to.outer.iter().any(|outer| is_part_of(body, outer));
            let holds_source = self.records.outer.iter().any(|outer| is_part_of(body, outer));
            let first = expected.records.len();
            for &record in &body.records {
                let is_inside = part.start <= record.key_line() && record.lines().end <= part.end;
                if is_inside && !(is_source && moved.contains(&record.key_line())) {
                    let gains = holds_target && holders.contains(&(record.key, record.end));
                    let loses = holds_source && record.lines().contains(&moved.start);
                    memory::push(&mut expected.records, self.record_after(record, loses, gains))?;
                }
            }
            if is_target {
                arrivals().try_for_each(|record| memory::push(&mut expected.records, record))?;
                expected.records[first..].sort_by_key(|record| record.end);
            }
            // The depth of a body changes as it moves.
            let parent = match Parent::of(body, new_parent.filter(|_| is_target)) {
                Parent::SharesLine(_)
                    if !is_source && !holds_source && moved.contains(&body.lines().start) =>
                {
                    continue;
                }
                parent => parent,
            };
            expected.end_run(first, parent, None, false)?;
        }
        if to.body.items().next().is_none() {
            let first = expected.records.len();
            arrivals().try_for_each(|record| memory::push(&mut expected.records, record))?;
            expected.end_run(
                first,
                Parent::of(&to.body, new_parent),
                Some(old.body.kind),
                false,
            )?;
        }
        Ok(expected)
    }

    fn read_before(&self, scope: &Records, part: Range<usize>) -> Result<Tree, Error> {
        let siblings = scope.siblings();
        let tree = read_around(self.text, scope, part, |tree| {
            let is_read = |index: usize| {
                let known = siblings.at(index);
                let has_it = |body: &Body| {
                    body.record_at(known.key_line()).is_some_and(|it| it.end == known.end)
                };
                tree.bodies.iter().rev().any(has_it)
            };
            let mut items = siblings.items(scope.chosen());
            items.next().into_iter().chain(items.next_back()).all(is_read).then_some(tree)
        })?;
        tree.ok_or_else(|| Error::refused(self.records.chosen_lines().start, MISREAD))
    }

    fn line_after(&self, line: usize) -> usize {
        self.rotations.iter().fold(line, |line, rotation| rotation.line_after(line))
    }

    /// `record` after the move, in which it `loses` or `gains` the moved records, or both, or neither.
    fn record_after(&self, record: Record, loses: bool, gains: bool) -> Record {
        let moved = self.records.chosen_lines();
        let stays = |&line: &usize| !loses || !moved.contains(&line) && !is_blank(self.text, line);
        let first_from =
            |line: usize| (line..record.lines().end).find(stays).map(|it| self.line_after(it));
        let (Some(mut start), Some(last)) =
            (first_from(record.lines().start), record.lines().rfind(stays))
        else {
            return Record { end: record.start, ..record };
        };
        let (key, mut end) =
            (first_from(record.key_line()).unwrap_or(start), self.line_after(last) + 1);
        if gains {
            (start, end) = (start.min(self.landed.start), end.max(self.landed.end));
        }
        Record { start: start as u32, key: key as u32, end: end as u32, ..record }
    }
}

/// Whether `read`, which may come from an excerpt, is some or all of the body `known`.
fn is_part_of(read: &Body, known: &Body) -> bool {
    let is_known = |item: Record| {
        known.record_at(item.key_line()).is_some_and(|it| (it.key, it.end) == (item.key, item.end))
    };
    let is_as_deep =
        read.depth == known.depth || !read.shares_first_line && !known.shares_first_line;
    is_as_deep && read.items().next().is_some_and(is_known)
}
