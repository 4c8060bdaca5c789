//! The one way by which a verb changes text.
//!
//! A verb makes an [`Edit`]: from a [`Plan`] for one body, from plans for many bodies ([`Combined`]), from
//! a move to another parent ([`transfer`]), from inline items in a new order ([`items`]), or from a table's
//! columns in a new order ([`cells`]). [`commit`] carries out any of them, and takes it back unless the result
//! reads as the edit expects, and is [valid](super::validate).

mod arrival;
pub(crate) mod cells;
mod check;
mod combine;
pub(crate) mod expected;
pub(crate) mod items;
mod layout;
pub(crate) mod plan;
pub(crate) mod refit;
mod separators;
pub(crate) mod transfer;

use std::ops::Range;

pub(crate) use combine::Combined;
pub(crate) use plan::Plan;
pub use plan::Rotation;
pub use transfer::Transfer;
pub(crate) use transfer::{Destination, transfer};

use super::{
    Record, Records, Siblings, named,
    tree::{Reach, Tree, may_have_anchor_or_alias},
    validate::{Moved, Original, Promise, has_parser},
};
use crate::{
    Block, Error, LineBuffer, Rule,
    buffer::{Patch, Rewrite},
};
use expected::{Check, Expected};

pub(crate) struct Edit {
    /// Each step counts lines as the steps before it have left them.
    pub(crate) steps: Vec<Step>,
    pub(crate) expected: Expected,
    pub(crate) promise: Promise,
}

pub(crate) enum Step {
    /// Changes bytes within a few lines.
    Patch(Vec<Patch>),
    /// Changes bytes within any number of lines.
    Rewrite(Rewrite),
    Rotate(Rotation),
    /// Line `start + order[k]` goes to `start + k`.
    Permute {
        start: usize,
        order: Vec<u32>,
    },
    Reverse(Range<usize>),
    Remove(Range<usize>),
    Paste {
        gap: usize,
        block: Block,
    },
}

impl Step {
    /// How many lines the text gains.
    fn growth(&self) -> isize {
        match self {
            Self::Remove(lines) => -(lines.len() as isize),
            Self::Paste { block, .. } => block.len() as isize,
            _ => 0,
        }
    }
}

/// What an edit has done.
#[derive(Default)]
pub(crate) struct Committed {
    pub(crate) rotations: Vec<Rotation>,
    /// The records that now stand in the plan's places. None under a rule that only counts lines.
    pub(crate) records: Vec<Record>,
    /// The lines of the last block that was inserted.
    pub(crate) inserted: Range<usize>,
    /// The changed part of the text, as the check has read it.
    tree: Tree,
}

/// Carries out `edit` as one undo step. `scope` is the siblings that it lies among or inside. If the
/// result does not read as expected, the text and its history stay as they were.
pub(crate) fn commit(
    text: &mut LineBuffer,
    scope: &Records,
    edit: Edit,
) -> Result<Committed, Error> {
    let (siblings, mut done) = (scope.siblings(), Committed::default());
    let Edit { steps, mut expected, promise } = edit;
    let part = expected.part.start..expected.part.end.wrapping_add_signed(-expected.growth);
    let pasted = steps.iter().rev().find_map(|step| match (step, &expected.check) {
        (Step::Paste { block, .. }, Check::Records) => Some(Moved::Pasted(block)),
        _ => None,
    });
    let moved = pasted.or(expected.sent.as_ref().map(Moved::Sent));
    let original = Original::keep(text, scope, part, promise, moved)?;
    text.atomically(|text| {
        let start = text.edit_count();
        end_like_rows(text, siblings, text.len())?;
        for step in steps {
            match step {
                Step::Patch(patches) => text.patch(patches)?,
                Step::Rewrite(rewrite) => text.rewrite_lines(rewrite)?,
                Step::Rotate(rotation) => {
                    let Rotation { lines, amount } = &rotation;
                    text.move_lines(lines.start..lines.start + amount, lines.end)?;
                    done.rotations.push(rotation);
                }
                Step::Permute { start, order } => text.permute(start, order)?,
                Step::Reverse(lines) => text.reverse_lines(lines)?,
                Step::Remove(lines) => text.remove(lines)?,
                Step::Paste { gap, block } => {
                    text.paste(gap, &block)?;
                    done.inserted = gap..gap + block.len();
                }
            }
        }
        end_like_rows(text, siblings, done.inserted.end)?;
        let line_before = |text: &LineBuffer, line| text.line_before(start, line);
        if matches!(expected.check, Check::Records) {
            done.tree = check::check(text, scope, &mut expected, &|line| line_before(text, line))?;
        }
        let is_validated =
            original.map_or(Ok(false), |it| it.validate(text, scope, line_before))?;
        match &expected.check {
            Check::Records => Ok(()),
            // If the parser found equal data, the lexer's check is not needed.
            _ if is_validated && promise == Promise::SameData && has_parser(&scope.rule) => Ok(()),
            Check::Parser => Err(Error::refused(0, "starts a text that does not parse")),
            Check::Items(items) => items.require(text, &scope.rule, expected.part.start),
            Check::Cells(tables) => {
                cells::require(text, &scope.rule, expected.part.clone(), tables)
            }
        }
    })?;
    Ok(Committed { records: expected.records, ..done })
}

/// Commits `steps` that change bytes within `lines`, and may delete some of those lines.
fn commit_within(
    text: &mut LineBuffer,
    rule: &Rule,
    lines: Range<usize>,
    steps: Vec<Step>,
    check: Check,
    promise: Promise,
) -> Result<(), Error> {
    let growth = steps.iter().map(Step::growth).sum();
    let part = lines.start..lines.end.wrapping_add_signed(growth);
    let expected = Expected { part, growth, check, ..Expected::default() };
    commit(text, &Records::of_path(text, rule, Vec::new()), Edit { steps, expected, promise })
        .map(drop)
}

/// Commits `new`, with its ending, in place of `line`, if the format's parser finds the data equal.
pub(crate) fn commit_same_data(
    text: &mut LineBuffer,
    rule: &Rule,
    line: usize,
    new: Vec<u8>,
) -> Result<(), Error> {
    // Unlike a patch, a pasted block shares its bytes.
    let block = LineBuffer::try_from_bytes(new)?.copy(0..1)?;
    let steps = vec![Step::Paste { gap: line + 1, block }, Step::Remove(line..line + 1)];
    commit_within(text, rule, line..line + 1, steps, Check::Parser, Promise::SameData)
}

/// Commits `plan` for the siblings of `records`, which describe `text`.
pub(crate) fn apply(
    text: &mut LineBuffer,
    records: &Records,
    plan: Plan,
) -> Result<Committed, Error> {
    apply_amended(text, records, plan, |_| {})
}

/// Does [`apply`], but first lets `amend` add to the edit that the plan has become.
pub(crate) fn apply_amended(
    text: &mut LineBuffer,
    records: &Records,
    mut plan: Plan,
    amend: impl FnOnce(&mut Edit),
) -> Result<Committed, Error> {
    let (siblings, places) = (records.siblings(), plan.places());
    let (verb, lines) = match &plan {
        Plan::Exchange { .. } => ("move", records.chosen_lines()),
        Plan::Order { order, .. } if order.is_sorted() => {
            ("delete among", siblings.span(places.clone()))
        }
        Plan::Order { .. } | Plan::ReverseLines(_) => ("reorder", siblings.span(places.clone())),
        Plan::Delete(_) => ("delete", siblings.span(places.clone())),
        Plan::Insert(_) => ("insert at", siblings.span(places.clone())),
    };
    let attempt = || {
        plan.require_readable(siblings, &records.errors)?;
        plan.require_ranks(text, siblings)?;
        let pasted = if let Plan::Insert(it) = &plan { Some(&it.block) } else { None };
        let reach = reach_of(text, records, siblings.span(places.clone()), pasted);
        let records = &Records { reach, ..records.clone() };
        let (patches, promise) = (separators::fix_ups(text, siblings, &mut plan)?, plan.promise());
        let (mut expected, parent) = (Expected::default(), records.parents.last().copied());
        let (mut steps, placed) =
            expected.add_plan(siblings, plan, text.len(), records.reach, parent)?;
        steps.insert(0, Step::Patch(patches));
        let mut edit = Edit { steps, expected, promise };
        amend(&mut edit);
        let mut done = commit(text, records, edit)?;
        done.records.truncate(placed.end);
        done.records.drain(..placed.start);
        Ok(done)
    };
    attempt().map_err(|error: Error| error.while_trying(|| format!("{verb} {}", named(&lines))))
}

/// How far an edit can reach that rearranges `lines` among `records`, and inserts `pasted`. Where no anchor
/// moves, each alias stays on its side of its anchor.
fn reach_of(
    text: &LineBuffer,
    records: &Records,
    mut lines: Range<usize>,
    pasted: Option<&Block>,
) -> Reach {
    let is_linked = |line: crate::Line| may_have_anchor_or_alias(&line.bytes());
    let is_far = records.reach == Reach::Aliases
        && (lines.any(|line| text.bytes(line).contains(&b'&'))
            || pasted.into_iter().flatten().any(is_linked));
    if is_far { Reach::Anywhere } else { records.reach }
}

/// Gives the line before `gap` the ending of the header, in a table that lacks a final ending. Its
/// last line was given the commonest ending, which may be that of the line breaks inside cells.
fn end_like_rows(text: &mut LineBuffer, siblings: Siblings, gap: usize) -> Result<(), Error> {
    let header = siblings.dialect().and_then(|dialect| text.line(dialect.header.clone().last()?));
    match header {
        Some(header) if gap > 0 && !text.is_closed() => text.set_ending(gap - 1, header.ending()),
        _ => Ok(()),
    }
}
