//! The one way by which a verb changes text.
//!
//! A planner reads the text and returns an [`Edit`]. It makes that from a [`Plan`] for one body, from plans for
//! many bodies ([`Combined`]), from a move to another parent ([`transfer`]), from inline items in a new order
//! ([`items`]), or from a table's columns in a new order ([`cells`]). [`Transaction::commit`] carries out any of
//! them, and takes it back unless the result reads as the edit expects, and is [valid](super::validate).

mod arrival;
pub(crate) mod cells;
mod check;
mod combine;
mod commit;
pub(crate) mod expected;
pub(crate) mod items;
mod layout;
pub(crate) mod plan;
pub(crate) mod refit;
mod separators;
pub(crate) mod transfer;

use std::ops::Range;

pub(crate) use combine::Combined;
pub(crate) use commit::Transaction;
pub(crate) use plan::Plan;
pub use plan::Rotation;
pub(crate) use transfer::Destination;
pub use transfer::Transfer;

use super::{
    Records,
    tree::{Reach, may_have_anchor_or_alias},
    validate::Promise,
};
use crate::{
    Block, Error, LineBuffer, Rule,
    buffer::{Patch, Rewrite},
};
use expected::{Check, Expected};

/// A change that has not been made yet.
pub(crate) struct Edit {
    /// The siblings that it lies among or inside.
    pub(crate) scope: Records,
    pub(crate) intent: Intent,
    /// Each step counts lines as the steps before it have left them.
    pub(crate) steps: Vec<EditStep>,
    pub(crate) expected: Expected,
}

/// What an edit means, which decides what the format's parser must find afterwards.
pub(crate) enum Intent {
    /// A new order of records, items or columns, which keeps the promise.
    Order(Promise),
    /// Records go to another parent.
    Move,
    /// These new lines come into the text.
    Insertion(Block),
    /// These lines repeat records of the text.
    Copy(Block),
    Deletion,
    /// These lines go to another text.
    Sending(Block),
}

impl Intent {
    pub(super) fn promise(&self) -> Promise {
        match self {
            Self::Order(promise) => *promise,
            Self::Move => Promise::SameValues,
            Self::Insertion(_) | Self::Sending(_) => Promise::Parses,
            Self::Copy(_) | Self::Deletion => Promise::Nothing,
        }
    }
}

pub(crate) enum EditStep {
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
    AddBom,
    Paste {
        gap: usize,
        block: Block,
    },
}

impl EditStep {
    /// The steps that put all of `new` in place of `lines`. Unlike a patch, they copy no bytes.
    pub(crate) fn replacing(lines: Range<usize>, new: &LineBuffer) -> Result<Vec<Self>, Error> {
        Ok(vec![
            Self::Paste { gap: lines.end, block: new.copy(0..new.len())? },
            Self::Remove(lines),
        ])
    }

    /// How many lines the text gains.
    fn growth(&self) -> isize {
        match self {
            Self::Remove(lines) => -(lines.len() as isize),
            Self::Paste { block, .. } => block.len() as isize,
            _ => 0,
        }
    }
}

impl Edit {
    /// The edit that carries out `plan` for the siblings of `records`, which describe `text`.
    pub(crate) fn of_plan(
        text: &LineBuffer,
        records: &Records,
        mut plan: Plan,
    ) -> Result<Self, Error> {
        let siblings = records.siblings();
        plan.require_readable(siblings, &records.errors)?;
        plan.require_ranks(text, siblings)?;
        let pasted = if let Plan::Insert(it) = &plan { Some(&it.block) } else { None };
        let reach = reach_of(text, records, siblings.span(plan.places()), pasted);
        let (patches, intent) = (separators::fix_ups(text, siblings, &mut plan)?, plan.intent()?);
        let (mut expected, parent) = (Expected::default(), records.parents.last().copied());
        let mut steps = expected.add_plan(siblings, plan, text.len(), reach, parent)?;
        steps.insert(0, EditStep::Patch(patches));
        Ok(Self { scope: Records { reach, ..records.clone() }, intent, steps, expected })
    }

    /// An edit whose `steps` lie within `lines`, and that expects no particular records.
    pub(crate) fn within(
        text: &LineBuffer,
        rule: &Rule,
        lines: Range<usize>,
        steps: Vec<EditStep>,
        check: Check,
        intent: Intent,
    ) -> Self {
        let growth = steps.iter().map(EditStep::growth).sum();
        let part = lines.start..lines.end.wrapping_add_signed(growth);
        let expected = Expected { part, growth, check, ..Expected::default() };
        Self { scope: Records::of_path(text, rule, Vec::new()), intent, steps, expected }
    }

    /// An edit of plain lines, which have no structure to check.
    pub(crate) fn of_lines(text: &LineBuffer, steps: Vec<EditStep>) -> Self {
        let (scope, intent) =
            (Records::of_path(text, &Rule::Line, Vec::new()), Intent::Order(Promise::Nothing));
        Self { scope, intent, steps, expected: Expected::default() }
    }

    /// An edit that puts the lines of `new` in place of `line`, and that the format's parser must find harmless.
    pub(crate) fn of_same_data(
        text: &LineBuffer,
        rule: &Rule,
        line: usize,
        new: Vec<u8>,
        check: Check,
    ) -> Result<Self, Error> {
        let steps = EditStep::replacing(line..line + 1, &LineBuffer::try_from_bytes(new)?)?;
        Ok(Self::within(text, rule, line..line + 1, steps, check, Intent::Order(Promise::SameData)))
    }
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
