//! The edit that moves records from one body to another.
//!
//! The records take one gap of blank lines along, so a move in and out again restores the bytes.
//!
//! ```text
//! a:                a:
//!   x: 1              x: 1
//!           ┐
//! b: 2      ┘ ->      b: 2
//! ```

use std::{ops::Range, sync::Arc};

use super::{
    Edit, EditStep, Intent, Plan, Transaction,
    arrival::PlannedTransfer,
    check::MISREAD,
    expected::Check,
    plan::Insertion,
    reach_of,
    refit::{Fit, refit_in_place},
    separators,
};
use crate::{
    Error, LineBuffer,
    buffer::Patch,
    memory,
    records::{
        Record, Records, Rotation, Rule, Separator, Siblings,
        read::{self, is_blank},
        tree::{Body, BodyKind, Prefix, Role},
    },
};

/// The memory that each moved line takes, in patches and in lists of records.
pub(crate) const BYTES_PER_LINE: usize = 256;

/// Where records are to go.
pub(crate) struct Destination {
    /// The bodies that it is inside, from the outermost inwards.
    pub(crate) outer: Vec<Arc<Body>>,
    /// The record of the last of those that it is in.
    pub(crate) parent: Option<Record>,
    /// The new siblings, which may be none.
    pub(crate) body: Arc<Body>,
    pub(crate) gap: usize,
}

/// Moves the chosen `records` to `to`, and updates them.
pub(crate) fn transfer(
    text: &mut Transaction,
    records: &mut Records,
    to: Destination,
) -> Result<Transfer, Error> {
    memory::ensure(records.chosen_lines().len() * BYTES_PER_LINE)?;
    let closing_line = to.closing_line(text, &records.rule)?;
    let (lines, at) = (records.chosen_lines(), to.line(&records.rule, closing_line));
    let (rotations, arrival) = rotations(text, records, &to, at);
    let touched = rotations.iter().fold(lines.start.min(at)..lines.end.max(at), |all, one| {
        all.start.min(one.lines.start)..all.end.max(one.lines.end)
    });
    records.require_readable(touched.clone())?;
    let (patches, refitted, underlines) = patches(text, records, &to, closing_line.is_some())?;
    let (mut scope, part) = common_scope(text, records, &to, touched);
    scope.reach = reach_of(text, &scope, part.clone(), None);
    let landed = arrival..arrival + lines.len();
    let planned =
        PlannedTransfer { text, records, to: &to, rotations: &rotations, landed: landed.clone() };
    let expected = planned.expected(&scope, part.clone())?;
    let steps =
        [EditStep::Patch(patches)].into_iter().chain(rotations.into_iter().map(EditStep::Rotate));

    let first_item = records.siblings().items(records.chosen()).next();
    let key = first_item.map(|it| records.siblings().at(it).key_line() - lines.start + arrival);
    let is_home = |body: &Body| {
        let found = body.record_at(key.unwrap_or(arrival));
        let is_as_deep = !to.body.shares_first_line || body.depth == to.body.depth;
        match key {
            Some(key) => is_as_deep && found.is_some_and(|found| found.key_line() == key),
            // Only comments have moved, and they may have joined a new sibling.
            None => {
                found.is_some() && body.items().next().is_some() == to.body.items().next().is_some()
            }
        }
    };
    let (level, places) = (scope.outer.len(), scope.chosen());
    let blame = |error| blame_empty_parent(error, records, &to);
    let edit = Edit { scope, intent: Intent::Move, steps: steps.collect(), expected };
    let done = text.commit(edit).map_err(blame)?;
    let mut homes = (0..done.tree.bodies.len()).filter(|&it| is_home(&done.tree.bodies[it]));
    let home = if key.is_some() { homes.next_back() } else { homes.next() };
    let home = home.ok_or_else(|| blame(Error::refused(lines.start, MISREAD)))?;
    if !underlines.is_empty() {
        // The headings are written with `#` now, and their underlines have become empty lines.
        let steps = underlines
            .iter()
            .rev()
            .map(|it| EditStep::Remove(arrival + it..arrival + it + 1))
            .collect();
        let rule = &records.rule;
        text.commit(Edit::within(
            text,
            rule,
            landed.clone(),
            steps,
            Check::Records,
            Intent::Deletion,
        ))?;
        *records = Records::at(text, rule, arrival..landed.end - underlines.len())?;
        return Ok(refitted);
    }
    // The destination shares bodies with `records`, and an update copies each body that is shared.
    drop(to);
    records.follow(text, done.tree, home, level, places, part);
    records.choose_lines(landed);
    Ok(Transfer { rotations: done.rotations, ..refitted })
}

/// If the first child of a parent is misread, the likely cause is that the parent can have none.
fn blame_empty_parent(error: Error, records: &Records, to: &Destination) -> Error {
    match (&error, to.parent) {
        (Error::Unclear { cause, .. }, _) if cause != MISREAD => error,
        (Error::Unclear { .. }, _) if records.body.kind == BodyKind::Headings => {
            let cause = "would be no child there: its heading cannot be rewritten for that place";
            Error::refused(records.chosen_lines().start, cause)
        }
        (Error::Unclear { .. }, Some(parent)) if to.body.records.is_empty() => {
            let cause =
                "takes no child of that kind: it may have a value, or be written on one line";
            Error::refused(parent.key_line(), cause)
        }
        _ => error,
    }
}

impl Destination {
    /// The line that closes the new parent, as `}` or `endif` does, if that parent has no children yet.
    pub(crate) fn closing_line(
        &self,
        text: &LineBuffer,
        rule: &Rule,
    ) -> Result<Option<usize>, Error> {
        let parent =
            self.parent.filter(|it| self.body.items().next().is_none() && it.role != Role::Section);
        let Some(parent) = parent else { return Ok(None) };
        let alone = read::block(&text.copy(parent.lines())?, rule)?;
        let last = parent.code_end().map_or(parent.lines().end - 1, |(line, _)| line);
        let closing = alone.last_closing_line.map(|line| parent.lines().start + line);
        Ok(closing.filter(|&line| line >= last && line > parent.key_line()))
    }

    /// The gap between lines that it is at.
    pub(crate) fn line(&self, rule: &Rule, closing_line: Option<usize>) -> usize {
        let siblings = Siblings::of(rule, &self.body);
        match self.parent.filter(|_| siblings.len() == 0) {
            Some(parent) => closing_line.unwrap_or(parent.lines().end),
            None if self.gap == 0 => siblings.span(0..0).start,
            None => siblings.at(self.gap - 1).lines().end,
        }
    }

    /// How the `moved` records must change to stand here, in a text that `rule` reads.
    pub(crate) fn fit(
        &self,
        text: &LineBuffer,
        moved: &Records,
        rule: &Rule,
        has_closing_line: bool,
    ) -> Fit {
        match (self.parent, self.outer.last()) {
            _ if moved.siblings().preserves_blanks() => Fit::AsTheyAre,
            (Some(parent), Some(outer)) if self.body.items().next().is_none() => {
                Fit::inside(text, Siblings::of(rule, outer), parent, has_closing_line)
            }
            _ => Fit::among(text, Siblings::of(rule, &self.body), self.gap),
        }
    }
}

/// The innermost siblings that hold both places, and the lines to read again. Those are the lines of the
/// chosen siblings: the `touched` ones, and one more item on either side.
fn common_scope(
    text: &LineBuffer,
    records: &Records,
    to: &Destination,
    touched: Range<usize>,
) -> (Records, Range<usize>) {
    let theirs = to.outer.iter().chain([&to.body]);
    let shared = records.path().zip(theirs).take_while(|(one, other)| one.is(other)).count();
    let mut scope = records.ancestor(shared.saturating_sub(1));
    let (siblings, len) = (scope.siblings(), scope.len());
    let first = siblings.index_at(touched.start.saturating_sub(1));
    let last = (siblings.index_at(touched.end) + 1).min(len);
    let places = siblings.with_neighbours(first..last);
    let part = if shared == 0 { 0..text.len() } else { siblings.span(places.clone()) };
    scope.choose(places);
    (scope, part)
}

/// The rotations that bring the chosen records and a gap to line `at`, and the line that they start in then.
fn rotations(
    text: &LineBuffer,
    records: &Records,
    to: &Destination,
    at: usize,
) -> (Vec<Rotation>, usize) {
    let (chosen, lines, siblings) = (records.chosen(), records.chosen_lines(), records.siblings());
    let blank_above = (0..lines.start).rev().take_while(|&line| is_blank(text, line)).count();
    let blank_below = (lines.end..text.len()).take_while(|&line| is_blank(text, line)).count();
    let enters_above = chosen.start > 0 && to.parent == Some(siblings.at(chosen.start - 1));
    // Elsewhere the wider gap stays, as it sets groups of records apart.
    let takes_below = chosen.end < siblings.len()
        && (chosen.start == 0 || blank_below < blank_above && !enters_above);
    let unit = if takes_below {
        lines.start..lines.end + blank_below
    } else {
        lines.start - blank_above..lines.end
    };

    let blank = unit.len() - lines.len();
    let wants_below = to.gap == 0 && !to.body.records.is_empty();
    let turn =
        Rotation { lines: unit.clone(), amount: if takes_below { lines.len() } else { blank } };
    let (travel, start) = match at {
        _ if at <= unit.start => (Rotation { lines: at..unit.end, amount: unit.start - at }, at),
        _ if at >= unit.end => {
            (Rotation { lines: unit.start..at, amount: unit.len() }, at - unit.len())
        }
        _ => (Rotation { lines: unit.clone(), amount: 0 }, unit.start),
    };
    let all = (takes_below != wants_below).then_some(turn).into_iter().chain([travel]);
    let turning =
        all.filter(|rotation| 0 < rotation.amount && rotation.amount < rotation.lines.len());
    (turning.collect(), if wants_below { start } else { start + blank })
}

/// The fix-ups of separators and indents in both places, how much deeper the records go, and the offsets of
/// the underlines that their headings lose.
fn patches(
    text: &LineBuffer,
    records: &Records,
    to: &Destination,
    has_closing_line: bool,
) -> Result<(Vec<Patch>, Transfer, Vec<usize>), Error> {
    let new = Siblings::of(&records.rule, &to.body);
    let span = records.chosen_lines();
    let (mut lines, mut patches) = leaving(text, records, new)?;
    let fit = to.fit(text, records, &records.rule, has_closing_line);
    let (shift, underlines) = refit_in_place(&mut lines, &records.rule, &fit, span.start)?;

    let block = lines.copy(0..lines.len())?;
    let mut arriving =
        Plan::Insert(Box::new(Insertion { gap: to.gap, block, ..Insertion::default() }));
    arriving.require_ranks(text, new)?;
    let around = separators::fix_ups(text, new, &mut arriving)?;
    patches.extend(around.into_iter().filter(|patch| !span.contains(&patch.line)));
    if let Plan::Insert(arrived) = &arriving {
        for (line, new) in span.zip(&arrived.block) {
            memory::push(&mut patches, Patch::between(line, &text.bytes(line), &new.bytes()))?;
        }
    }
    // A stable sort needs a copy.
    memory::ensure(size_of_val(&patches[..]))?;
    patches.sort_by_key(|patch| (patch.line, patch.bytes.start));
    match patches
        .windows(2)
        .find(|pair| pair[0].line == pair[1].line && pair[0].bytes.end > pair[1].bytes.start)
    {
        Some(pair) => {
            Err(Error::refused(pair[0].line, "has separators of both places: move in two steps"))
        }
        None if matches!(fit, Fit::Level(_)) => {
            Ok((patches, Transfer { levels: shift, ..Transfer::default() }, underlines))
        }
        None => Ok((patches, Transfer { indent: shift, ..Transfer::default() }, underlines)),
    }
}

/// A copy of the chosen `records` that is ready to join `new`, and the fix-ups of the siblings that stay.
pub(crate) fn leaving(
    text: &LineBuffer,
    records: &Records,
    new: Siblings,
) -> Result<(LineBuffer, Vec<Patch>), Error> {
    let (old, span) = (records.siblings(), records.chosen_lines());
    let all = separators::fix_ups(text, old, &mut Plan::Delete(records.chosen()))?;
    let (mut own, others): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|it| span.contains(&it.line));
    if !new.body.separators_stay {
        own = with_last_separator(text, records, own, new.len() == 0);
    }
    let mut lines = text.excerpt(std::slice::from_ref(&span))?;
    lines.patch(own.into_iter().map(|it| Patch { line: it.line - span.start, ..it }).collect())?;
    if new.len() == 0 && old.body.prefix == Some(Prefix::Number) {
        separators::number_from_one(&mut lines, old)?;
    }
    Ok((lines, others))
}

/// Adds to `own` the patch for the separator of the last moved item, where its new body has none. If the
/// item `is_alone` there, it ends like the last of its old siblings. Otherwise it loses its comma.
fn with_last_separator(
    text: &LineBuffer,
    records: &Records,
    mut own: Vec<Patch>,
    is_alone: bool,
) -> Vec<Patch> {
    let siblings = records.siblings();
    let last_separator = |indices| {
        Separator::between(text, siblings, siblings.at(siblings.items(indices).next_back()?))
    };
    if let (Some(moved), Some(last)) =
        (last_separator(records.chosen()), last_separator(0..siblings.len()))
    {
        own.retain(|patch| (patch.line, &patch.bytes) != (moved.line, &moved.bytes));
        let keeps = is_alone || siblings.body.separator == Some(b';');
        let new = if keeps { text.bytes(last.line)[last.bytes].to_vec() } else { Vec::new() };
        own.push(Patch { line: moved.line, bytes: moved.bytes, new });
    }
    own
}

/// What a move to another parent was made of.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transfer {
    /// At most two.
    pub rotations: Vec<Rotation>,
    /// How many bytes of indent the records have gained.
    pub indent: isize,
    /// By how many levels their headings have gone down.
    pub levels: isize,
}
