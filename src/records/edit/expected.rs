//! What the text must read as after an edit.

use std::ops::Range;

use super::{EditStep, Plan, cells::ExpectedCells, items::ExpectedItems, layout};
use crate::{
    Error, memory,
    records::{
        Record, Siblings,
        tree::{Body, BodyKind, Reach},
    },
};

#[derive(Default)]
pub(crate) struct Expected {
    /// The records of all runs, one run after the other, with the line numbers of the result.
    pub(crate) records: Vec<Record>,
    pub(crate) runs: Vec<SiblingRun>,
    /// The lines of the result that must be read again.
    pub(crate) part: Range<usize>,
    /// How many lines the text gains.
    pub(crate) growth: isize,
    pub(crate) check: Check,
    /// The indices in `records` of those that will stand in the places of the last plan.
    pub(crate) placed: Range<usize>,
}

/// How the result of an edit is read again.
#[derive(Default)]
pub(crate) enum Check {
    /// The format's reader must find the expected runs of records.
    #[default]
    Records,
    /// There are no runs, because the format's parser will prove that the data is equal.
    Parser,
    /// The inline lists that have changed must be found again, with the same items.
    Items(ExpectedItems),
    /// Every row of these tables must have the same cells.
    Cells(Vec<ExpectedCells>),
}

/// Records that must be siblings, with no other item between them.
pub(crate) struct SiblingRun {
    /// Their indices in [`Expected::records`].
    pub(super) records: Range<u32>,
    /// The key line of the first item.
    pub(super) line: u32,
    pub(super) parent: Parent,
    /// What their body must be, if they are its first records.
    pub(super) kind: Option<BodyKind>,
    /// Whether no item may follow them.
    pub(super) ends_body: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Parent {
    /// Any, since the run has a sibling that has not moved, or is outermost.
    Any,
    /// The record with this key line.
    At(u32),
    /// The record that starts in the first line of their body, which has this depth.
    SharesLine(u32),
}

impl Parent {
    pub(crate) fn of(body: &Body, key_line: Option<usize>) -> Self {
        match key_line {
            _ if body.shares_first_line => Self::SharesLine(body.depth),
            Some(line) => Self::At(line as u32),
            None => Self::Any,
        }
    }
}

impl Expected {
    /// Adds what `plan` should make of `siblings`, and of those beside them that it could affect. Returns
    /// the plan's steps.
    pub(super) fn add_plan(
        &mut self,
        siblings: Siblings,
        plan: Plan,
        text_len: usize,
        reach: Reach,
        parent: Option<usize>,
    ) -> Result<Vec<EditStep>, Error> {
        let (places, len, first) = (plan.places(), siblings.len(), self.records.len());
        let (mut above, mut below) = (0..places.start, places.end..len);
        if siblings.even.is_some() {
            return layout::steps(siblings, plan, text_len, &mut Vec::new());
        } else if reach <= Reach::Aliases {
            Range { start: above.start, end: below.end } = siblings.with_neighbours(places);
        }
        memory::extend(&mut self.records, &siblings.body.records[above.clone()])?;
        let steps = layout::steps(siblings, plan, text_len, &mut self.records)?;
        self.placed = first + above.len()..self.records.len();
        self.growth = steps.iter().map(EditStep::growth).sum();
        memory::reserve(&mut self.records, below.len())?;
        self.records.extend(below.clone().map(|index| siblings.at(index).shifted(self.growth)));

        // The part takes in every line that changes, and the gap above a neighbour.
        let lines = siblings.span(above.start..below.end);
        let start =
            if above.start > 0 { siblings.gap_before(above.start).start } else { lines.start };
        let (start, end) = if len == 0 { (text_len, text_len) } else { (start, lines.end) };
        self.part = start..end.wrapping_add_signed(self.growth);
        // The arguments of an attribute lie above the key line of their parent.
        let is_below = |line: usize| line >= siblings.span(0..len).end;
        let parent =
            parent.map(|it| if is_below(it) { it.wrapping_add_signed(self.growth) } else { it });
        // The last document of a stream is no record any more: its keys are outermost.
        let items = self.records[first..].iter().filter(|record| !record.is_comment());
        if siblings.body.kind != BodyKind::Documents || items.take(2).count() == 2 {
            self.end_run(first, Parent::of(siblings.body, parent), None, below.end == len)?;
        }
        Ok(steps)
    }

    /// Makes a run of the records from index `first` on, unless they are all comments.
    pub(crate) fn end_run(
        &mut self,
        first: usize,
        parent: Parent,
        kind: Option<BodyKind>,
        ends_body: bool,
    ) -> Result<(), Error> {
        let is_item = |record: &&Record| !record.is_comment() && !record.lines().is_empty();
        let Some(item) = self.records[first..].iter().find(is_item) else { return Ok(()) };
        let records = first as u32..self.records.len() as u32;
        memory::push(
            &mut self.runs,
            SiblingRun { records, line: item.key, parent, kind, ends_body },
        )
    }
}

impl SiblingRun {
    pub(super) fn indices(&self) -> Range<usize> {
        self.records.start as usize..self.records.end as usize
    }
}
