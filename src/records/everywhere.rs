//! One verb at many places of a text at once.

use std::ops::Range;

use super::{
    Plan, Records, Rule, Siblings, apply,
    apply::Batch,
    locate::find_commas,
    read::{self, Reading},
    tree::{Body, Kind, Role, Tree},
};
use crate::{Error, LineBuffer, Sort, memory, order};

/// What [`LineBuffer::apply_at_each`] does to the record at each line.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Verb<'a> {
    /// Deletes it.
    Delete,
    /// Makes it the first of its siblings, so that several end up in reverse.
    MoveToStart,
    /// Makes it the last of its siblings.
    MoveToEnd,
    /// Adds a copy of it after the last of its siblings.
    CopyToEnd,
    /// Sorts its children.
    Sort(&'a Sort),
}

impl LineBuffer {
    /// Applies `verb` to the innermost record at each of `lines`, which are in rising order. A line in
    /// no record is passed over. One undo step. O(bytes), however many the lines are.
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidOrder`] unless `lines` rise and exist.
    /// - [`Error::Unclear`] if the text is in doubt there, or the result would not read as planned.
    /// - [`Error::InvalidKey`] from a sort, and [`Error::Cancelled`].
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Verb};
    /// let mut buffer = LineBuffer::from("[a]\nz = 1\ny = 2\n[b]\nz = 1\ny = 2\n");
    /// let tables = buffer.matching_lines(0..buffer.len(), &r"^\[".parse()?)?;
    /// buffer.apply_at_each(&"toml".parse()?, &tables, Verb::Sort(&Default::default()))?;
    /// assert_eq!(buffer.to_string(), "[a]\ny = 2\nz = 1\n[b]\ny = 2\nz = 1\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn apply_at_each(&mut self, rule: &Rule, lines: &[usize], verb: Verb) -> Result<(), Error> {
        crate::error::check_rising(lines, self.len())?;
        let rule = &rule.for_file(None, self);
        if let Rule::Line | Rule::Count(_) | Rule::Csv = rule {
            let records = Records::all(self, rule)?;
            let siblings = records.siblings();
            let holder = |&line: &usize| {
                let index = siblings.index_at(line);
                siblings.get(index)?.lines().contains(&line).then_some(index)
            };
            let mut marked = memory::collect(lines.iter().filter_map(holder))?;
            marked.dedup();
            let mut copies = None;
            let plan = plan_for(self, siblings, &marked, verb, &mut copies)?;
            return plan.map_or(Ok(()), |plan| apply(self, &records, plan).map(drop));
        }
        Records::require_room(self)?;
        let mut tree = read::tree(self, rule, Reading::default())?;
        let marked = marked_records(&tree, lines, verb)?;
        let mut batch = Batch::new(self, std::mem::take(&mut tree.doubts))?;
        let sorted = match verb {
            Verb::Sort(sort) => bodies_to_sort(&tree, rule, lines, &marked, sort.is_deep())?,
            _ => Vec::new(),
        };
        let meter = self.meter(0.0..1.0, tree.bodies.len());
        for (index, (mut body, marked)) in tree.bodies.into_iter().zip(marked).enumerate() {
            if index % 1024 == 1023 {
                meter.advance(1024)?;
            }
            if matches!(rule, Rule::Indent) {
                find_commas(self, &mut body);
            }
            for &record in &marked {
                batch.require_clear(body.records[record].lines())?;
            }
            match verb {
                Verb::Sort(sort) if sorted[index] => {
                    add_sorted(self, &mut batch, rule, &mut body, sort, &(0..self.len()))?
                }
                _ => {
                    let (siblings, mut copies) = (Siblings::of(rule, &body), None);
                    let plan = plan_for(self, siblings, &marked, verb, &mut copies)?;
                    let copies = marked.iter().filter(|&&index| !siblings.at(index).is_comment());
                    let copies = if matches!(verb, Verb::CopyToEnd) { copies.count() } else { 0 };
                    batch.add(self, siblings, plan, copies)?;
                }
            }
        }
        batch.apply(self, rule)
    }

    /// Sorts each keyed body, or the part of it that lies within `lines`.
    pub(crate) fn sort_deep(
        &mut self,
        rule: &Rule,
        lines: Range<usize>,
        sort: &Sort,
        is_clear: bool,
    ) -> Result<(), Error> {
        Records::require_room(self)?;
        let mut batch = Batch::new(self, Vec::new())?;
        let outcome = read::each_body(self, rule, is_clear, |body| match body.kind {
            Kind::Keyed => add_sorted(self, &mut batch, rule, body, sort, &lines),
            _ => batch.add(self, Siblings::of(rule, body), None, 0),
        });
        let doubts = outcome?;
        if is_clear && !doubts.is_empty() {
            return self.sort_deep(rule, lines, sort, false);
        }
        batch.set_doubts(doubts);
        batch.require_clear(lines)?;
        batch.apply(self, rule)
    }
}

/// Adds `body` to `batch`, with its records among `lines` sorted.
fn add_sorted(
    text: &LineBuffer,
    batch: &mut Batch,
    rule: &Rule,
    body: &mut Body,
    sort: &Sort,
    lines: &Range<usize>,
) -> Result<(), Error> {
    let first = body.records.partition_point(|record| record.lines().start < lines.start);
    let places = first..body.index_at(lines.end).max(first);
    let titled = Siblings::of(rule, body).titled(text, places.clone(), None, sort.is_grouped());
    body.leave_titles(&titled);
    let siblings = Siblings::of(rule, body);
    batch.add(text, siblings, order::plan_sort(text, siblings, places, sort)?, 0)
}

/// For each body, the indices of its records that are the innermost at any of `lines`.
fn marked_records(tree: &Tree, lines: &[usize], verb: Verb) -> Result<Vec<Vec<usize>>, Error> {
    let mut holders: Vec<Option<(usize, usize)>> = memory::collect(lines.iter().map(|_| None))?;
    for (index, body) in tree.bodies.iter().enumerate() {
        let among = |line: usize| lines.partition_point(|&other| other < line);
        for mark in among(body.lines().start)..among(body.lines().end) {
            let line = lines[mark];
            if holders[mark].is_none()
                && body.record_at(line).is_some()
                && !body.leaves_to_parent(&(line..line + 1))
            {
                holders[mark] = Some((index, body.index_at(line)));
            }
        }
    }
    let mut marked = memory::collect(tree.bodies.iter().map(|_| Vec::new()))?;
    // As in ed, lines that have been moved or deleted are no longer marked.
    let mut gone_before = 0;
    for (&line, holder) in lines.iter().zip(holders) {
        let Some((body, record)) = holder.filter(|_| line >= gone_before) else { continue };
        if marked[body].last() != Some(&record) {
            memory::push(&mut marked[body], record)?;
        }
        if !matches!(verb, Verb::Sort(_) | Verb::CopyToEnd) {
            gone_before = tree.bodies[body].records[record].lines().end;
        }
    }
    Ok(marked)
}

/// For each body, whether it holds the children of a marked record or has its header among `marked_lines`,
/// or if `is_deep`, whether it is keyed and anywhere inside a marked record.
fn bodies_to_sort(
    tree: &Tree,
    rule: &Rule,
    marked_lines: &[usize],
    marked: &[Vec<usize>],
    is_deep: bool,
) -> Result<Vec<bool>, Error> {
    let has_marked_header = |body: &Body| {
        !is_deep && body.header().any(|line| marked_lines.binary_search(&line).is_ok())
    };
    let mut is_sorted = memory::collect(tree.bodies.iter().map(has_marked_header))?;
    // The bodies whose parent has not come yet, each with the first body inside it.
    let mut orphans: Vec<(usize, usize)> = Vec::new();
    for (index, body) in tree.bodies.iter().enumerate() {
        let start_of = |orphan: &(usize, usize)| tree.bodies[orphan.0].lines().start;
        let children =
            orphans.split_off(orphans.partition_point(|it| start_of(it) < body.lines().start));
        for &record in &marked[index] {
            let lines = body.records[record].lines();
            let among = |line: usize| children.partition_point(|child| start_of(child) < line);
            let inside = &children[among(lines.start)..among(lines.end)];
            if !is_deep {
                let inside = inside.iter().map(|child| child.0);
                let main = match rule.format() {
                    // Then the record is marked only because a header is in it.
                    Some(_)
                        if inside.clone().any(|child| has_marked_header(&tree.bodies[child])) =>
                    {
                        None
                    }
                    Some(_) => tree.complete_main_of(inside)?,
                    None => tree.main_of(inside),
                };
                main.into_iter().for_each(|main| is_sorted[main] = true);
            } else if let (Some(first), Some(last)) = (inside.first(), inside.last()) {
                (first.1..=last.0)
                    .for_each(|inner| is_sorted[inner] = tree.bodies[inner].kind == Kind::Keyed);
            }
        }
        memory::push(&mut orphans, (index, children.first().map_or(index, |first| first.1)))?;
    }
    Ok(is_sorted)
}

/// What `verb` does to the `marked` ones of `siblings`. The lines that it inserts are kept in `copies`.
fn plan_for<'a>(
    text: &LineBuffer,
    siblings: Siblings,
    marked: &[usize],
    verb: Verb,
    copies: &'a mut Option<crate::Block>,
) -> Result<Option<Plan<'a>>, Error> {
    let Some(&first) = marked.first() else { return Ok(None) };
    let mut rest = marked.iter().peekable();
    let others = (0..siblings.len()).filter(|index| rest.next_if_eq(&index).is_none());
    let numbers: Box<dyn Iterator<Item = usize>> = match verb {
        Verb::Sort(_) => return Ok(None),
        Verb::Delete => Box::new(others),
        Verb::MoveToStart => Box::new(marked.iter().rev().copied().chain(others)),
        Verb::MoveToEnd => Box::new(others.chain(marked.iter().copied())),
        Verb::CopyToEnd => {
            let spacing =
                if siblings.len() > 1 { siblings.gap_before(siblings.len() - 1) } else { 0..0 };
            let pieces =
                marked.iter().flat_map(|&index| [spacing.clone(), siblings.at(index).lines()]);
            let lines = text.excerpt(&memory::collect(pieces.skip(1))?)?;
            let block = copies.insert(lines.copy(0..lines.len())?);
            return Ok(Some(Plan::Insert { gap: siblings.outer_gaps(first..first + 1).1, block }));
        }
    };
    let mut order = memory::collect(numbers.map(|index| index as u32))?;
    // Keys stay above the tables that follow them.
    if let Some(sections) = siblings.first_section() {
        order.sort_by_key(|&index| {
            index as usize >= sections || siblings.at(index as usize).role == Role::Section
        });
    }
    let is_same = order.len() == siblings.len() && order.is_sorted();
    Ok((!is_same).then(|| Plan::Order { places: 0..siblings.len(), order }))
}
