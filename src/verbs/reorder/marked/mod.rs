//! `sort --marked`: the items between the comments of Google's keep-sorted, in that tool's order.
//!
//! ```text
//! # keep-sorted start numeric=yes
//! v9
//! v10
//! # keep-sorted end
//! ```
//!
//! The items are the format's records where a block is whole records, and else [groups] of lines. One edit sorts
//! all the blocks of a kind, so the text is read a few times for each level of nested blocks, however many there are.

mod groups;
mod markers;
mod options;

use std::ops::Range;

use super::{meaning, sort::plan_by_keys};
use crate::{
    Error, LineBuffer, Records, Rule, Sort, WarningKind, memory,
    records::{
        Plan, Record, Siblings, Transaction,
        edit::Combined,
        read::{self, Reading},
        tree::{Body, Role, require_readable},
    },
};
use options::Options;

/// A block that is to be sorted.
struct Job {
    /// Its place among [`markers::blocks_of`], and how many levels of blocks lie inside it.
    index: usize,
    height: usize,
    /// Those between its markers, less any that it skips.
    lines: Range<usize>,
    options: Options,
    is_done: bool,
}

impl Transaction<'_> {
    /// Sorts each block for whose start marker's line `is_wanted` holds.
    pub(crate) fn sort_between_markers(
        &mut self,
        rule: &Rule,
        is_wanted: impl Fn(usize) -> bool,
        sort: &Sort,
    ) -> Result<(), Error> {
        Records::require_room(self)?;
        let mut jobs = Vec::new();
        for (index, block) in markers::blocks_of(self, rule)?.into_iter().enumerate() {
            if is_wanted(block.start) {
                let options = Options::parse(sort, &block.words, block.comment);
                let options = options.map_err(|cause| Error::refused(block.start, cause))?;
                let (height, lines) = (block.height, options.lines_of(self, &block));
                memory::push(&mut jobs, Job { index, height, lines, options, is_done: false })?;
            }
        }
        // Inner blocks come first, as their order is part of the key of the item around them.
        jobs.sort_unstable_by_key(|it| (it.height, it.options.inner_sort().is_none(), it.index));
        let (first_len, earlier_warnings) = (self.len(), self.warnings.len());
        let are_alike = |one: &Job, other: &Job| {
            (one.height, one.options.inner_sort()) == (other.height, other.options.inner_sort())
        };
        for jobs in jobs.chunk_by_mut(are_alike) {
            self.find_again(rule, jobs, first_len)?;
            if let Some(sort) = jobs[0].options.inner_sort() {
                let ranges = memory::collect(jobs.iter().map(|it| it.lines.clone()))?;
                match sort.is_deep {
                    true => self.sort_deep(rule, &ranges, sort, true)?,
                    false => self.sort_lists(rule, &ranges, sort, false)?,
                }
                continue;
            }
            let len = self.len();
            self.sort_whole_records(rule, jobs)?;
            self.find_again(rule, jobs, len)?;
            self.sort_groups(rule, jobs)?;
        }
        // A block with one item is in order.
        let own = self.withdraw_warnings(earlier_warnings).into_iter();
        own.filter(|it| it.kind != WarningKind::NothingToOrder).for_each(|it| self.add_warning(it));
        Ok(())
    }

    /// Updates the lines of `jobs`, if repeats have gone since the text had `len` lines.
    fn find_again(&self, rule: &Rule, jobs: &mut [Job], len: usize) -> Result<(), Error> {
        if self.len() != len {
            let blocks = markers::blocks_of(self, rule)?;
            for job in jobs {
                let block = blocks.get(job.index).ok_or(Error::StaleRecords)?;
                job.lines = job.options.lines_of(self, block);
            }
        }
        Ok(())
    }

    /// Does those of `jobs`, which rise, whose lines are whole siblings.
    fn sort_whole_records(&mut self, rule: &Rule, jobs: &mut [Job]) -> Result<(), Error> {
        // Without a format, keep-sorted's own groups are the best that is known.
        if matches!(rule, Rule::Indent | Rule::Line) {
            return Ok(());
        }
        let (mut combined, mut changed) = (Combined::default(), Vec::new());
        let tree = read::each_body(self, rule, Reading::default(), false, |body| {
            let lines = body.lines();
            let inside = jobs.partition_point(|it| it.lines.end <= lines.start)
                ..jobs.partition_point(|it| it.lines.start < lines.end);
            let jobs = jobs.get_mut(inside).unwrap_or_default();
            end_sections_at_markers(self, body, jobs)?;
            // A body takes one plan, which leaves the siblings between its blocks in place.
            let (mut places, mut order) = (0..0, Vec::new());
            for job in jobs.iter_mut().filter(|it| !it.is_done && it.options.takes_records()) {
                job.is_done =
                    job.is_whole_records_of(self, body) && !groups::are_macros(self, rule, job)?;
                let plan = job.is_done.then(|| job.plan(self, rule, body)).transpose()?.flatten();
                if let Some(Plan::Order { places: own, order: offsets, .. }) = plan {
                    places = if places.is_empty() { own.start..own.start } else { places };
                    let shift = (own.start - places.start) as u32;
                    memory::reserve(&mut order, own.end - places.end)?;
                    order.extend(places.len() as u32..shift);
                    order.extend(offsets.iter().map(|offset| offset + shift));
                    places.end = own.end;
                    memory::push(&mut changed, job.lines.clone())?;
                }
            }
            let plan = (!places.is_empty()).then(|| Plan::order(places, order));
            let (siblings, sort) =
                (Siblings::of(rule, body), jobs.first().map(|it| &it.options.sort));
            plan.iter().try_for_each(|plan| meaning::require_kept(self, siblings, plan, sort))?;
            combined.add(self, siblings, plan, &[])
        })?;
        changed.into_iter().try_for_each(|lines| require_readable(&tree.errors, lines))?;
        self.commit_any(combined.into_edit(self, rule, tree.reach, tree.errors)?)
    }

    /// Does the rest of `jobs`.
    fn sort_groups(&mut self, rule: &Rule, jobs: &[Job]) -> Result<(), Error> {
        let (mut combined, mut changed) = (Combined::default(), Vec::new());
        for job in jobs.iter().filter(|it| !it.is_done) {
            let (mut body, doubt) = groups::of(self, rule, job)?;
            if let Some(plan) = job.plan(self, &Rule::Indent, &mut body)? {
                doubt.map_or(Ok(()), Err)?;
                combined.add(self, Siblings::of(&Rule::Indent, &body), Some(plan), &[])?;
                memory::push(&mut changed, job.lines.clone())?;
            }
        }
        if changed.is_empty() {
            return Ok(());
        }
        let tree = read::each_body(self, rule, Reading::default(), false, |body| {
            let is_changed = |line: usize| {
                let lines = changed.get(changed.partition_point(|it| it.end <= line));
                lines.is_some_and(|it| it.contains(&line))
            };
            let heading =
                body.items().find(|it| it.role == Role::Section && is_changed(it.key_line()));
            heading.map_or(Ok(()), |it| Err(Error::refused(it.key_line(), groups::DIVIDES)))
        })?;
        changed.into_iter().try_for_each(|lines| require_readable(&tree.errors, lines))?;
        self.commit_any(combined.into_edit(self, rule, tree.reach, tree.errors)?)
    }
}

impl Job {
    /// Whether records of `body` are all that the block holds. A block among them would be a barrier to those,
    /// where keep-sorted moves it whole.
    fn is_whole_records_of(&self, text: &LineBuffer, body: &Body) -> bool {
        let Range { start, end } = self.lines;
        let is_gap = |mut lines: Range<usize>| {
            lines.all(|line| read::is_blank(text, line) || body.header().contains(&line))
        };
        let (first, mut covered) = (body.index_at(start), start);
        let mut records = body.records[first..].iter().take_while(|it| it.lines().start < end);
        let is_own = |record: &Record| {
            let lines = record.lines();
            let fits = match record.is_comment() {
                true => {
                    self.height == 0
                        || !(start..end).contains(&lines.start)
                        || record.role == Role::Comment
                }
                false => start <= lines.start && lines.end <= end,
            };
            is_gap(std::mem::replace(&mut covered, lines.end)..lines.start) && fits
        };
        !(first == 0 && body.shares_first_line) && records.all(is_own) && is_gap(covered..end)
    }

    fn plan(&self, text: &LineBuffer, rule: &Rule, body: &mut Body) -> Result<Option<Plan>, Error> {
        let Options { sort, order, .. } = &self.options;
        let movable = body.movable_within(text, rule, &self.lines, sort)?;
        match order {
            Some(order) => movable.plan(|items| {
                let numbers = match sort.is_unique {
                    true => super::unique::firsts(text, items)?,
                    false => memory::collect(0..items.len() as u32)?,
                };
                order.sorted(text, items, numbers, sort)
            }),
            None => plan_by_keys(text, &movable, sort),
        }
    }
}

/// A section lasts up to the next one, and so takes in the end marker of its block. This ends it above that
/// marker, and leaves the rest of it in place.
fn end_sections_at_markers(text: &LineBuffer, body: &mut Body, jobs: &[Job]) -> Result<(), Error> {
    if jobs.is_empty() {
        return Ok(());
    }
    for record in std::mem::take(&mut body.records) {
        let job = jobs.get(jobs.partition_point(|it| it.lines.end <= record.key_line()));
        let cut = job.map(|it| &it.lines).filter(|it| {
            record.role == Role::Section
                && it.contains(&record.key_line())
                && it.end < record.lines().end
        });
        let Some(&Range { end, .. }) = cut else {
            memory::push(&mut body.records, record)?;
            continue;
        };
        let rest = (end..record.lines().end).find(|&it| !read::is_blank(text, it)).unwrap_or(end);
        let parts = [
            Record { end: end as u32, code_end: None, ..record },
            Record::new(rest..record.lines().end, Role::BarrierComment),
        ];
        memory::extend(&mut body.records, &parts)?;
    }
    Ok(())
}
