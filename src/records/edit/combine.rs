//! Plans for any number of bodies, combined into one edit: one permutation of the lines, and one reading
//! of the result.
//!
//! The steps of each plan are carried out on a list of line numbers. Inner bodies come first, and an
//! outer plan then moves the lines of a record in whatever order they have been given.

use std::borrow::Cow;

use super::{
    Edit, EditStep, Intent, Plan,
    expected::{Check, Expected, Parent},
    layout::with_deleted_last,
    separators,
};
use crate::{
    Block, Error, LineBuffer,
    buffer::Rewrite,
    memory,
    records::{
        Record, Records, Rule, Siblings,
        tree::{Body, Reach, SyntaxError},
        validate::Promise,
    },
    work::CHUNK,
};

#[derive(Default)]
pub(crate) struct Combined {
    /// The lines of the result so far, by their old numbers. Inserted lines count on from the last line.
    order: Vec<u32>,
    /// How many of the old lines `order` accounts for.
    taken: usize,
    inserted: Block,
    /// Where each body that has gained or lost lines ended, and the growth of the text up to there.
    growth: Vec<(usize, isize)>,
    rewrite: Rewrite,
    expected: Expected,
    /// For each run, the old number of its first key line. Outer plans move the run along with that line.
    anchors: Vec<u32>,
    /// The runs whose parent has not come yet.
    orphans: Vec<usize>,
    /// The least that any plan promises.
    promise: Promise,
    is_deep_sort: bool,
}

impl Combined {
    /// For plans that must leave the data equal, unless they delete. If that `is_left_to_parser`, the
    /// lexer does not read the result, which saves a third of the time.
    pub(crate) fn for_deep_sort(is_left_to_parser: bool) -> Self {
        let check = if is_left_to_parser { Check::Parser } else { Check::Records };
        let expected = Expected { check, ..Expected::default() };
        Self { expected, is_deep_sort: true, ..Self::default() }
    }

    /// The result of a deep sort that has no plans: `rewrite`, and then a new `order` of all the lines.
    pub(crate) fn of_same_data(rewrite: Rewrite, order: Vec<u32>) -> Self {
        Self { taken: order.len(), order, rewrite, ..Self::for_deep_sort(true) }
    }

    /// Takes the next body of the tree, with the plan for it if there is one.
    pub(crate) fn add(
        &mut self,
        text: &LineBuffer,
        siblings: Siblings,
        plan: Option<Plan>,
        errors: &[SyntaxError],
    ) -> Result<(), Error> {
        let end = siblings.body.lines().end;
        let body = &self.as_it_stands(siblings.body);
        let runs = &mut self.expected.runs;
        while let Some(run) =
            self.orphans.pop_if(|it| runs[*it].line as usize >= body.lines().start)
        {
            if let (Parent::Any, Some(parent)) =
                (runs[run].parent, body.record_at(runs[run].line as usize))
            {
                runs[run].parent = Parent::At(parent.key);
            }
        }
        let Some(mut plan) = plan else { return Ok(()) };
        plan.require_readable(siblings, errors)?;
        plan.require_ranks(text, siblings)?;
        self.rewrite.add(text, separators::fix_ups(text, siblings, &mut plan)?)?;

        let promise = plan.intent()?.promise();
        if !self.is_deep_sort || promise < Promise::SameItems {
            self.promise = self.promise.min(promise);
        }
        self.take_lines_up_to(end)?;
        let placed = Siblings::of(siblings.rule, body);
        let steps = self.expected.add_plan(placed, plan, text.len(), Reach::Neighbours, None)?;
        steps.into_iter().try_for_each(|step| self.follow(step, text.len()))?;
        // No reader finds the records that a caller has made.
        if matches!(self.expected.check, Check::Parser) || body.is_from_caller {
            self.expected.records.clear();
            self.expected.runs.clear();
        }
        if let Some(run) = self.expected.runs.get(self.anchors.len()) {
            memory::push(&mut self.orphans, self.anchors.len())?;
            memory::push(&mut self.anchors, self.order[run.line as usize])?;
        }
        if self.expected.growth != 0 {
            let total = self.growth.last().map_or(0, |last| last.1) + self.expected.growth;
            memory::push(&mut self.growth, (end, total))?;
        }
        Ok(())
    }

    /// `body`, with its lines counted as in `order`.
    fn as_it_stands<'a>(&self, body: &'a Body) -> Cow<'a, Body> {
        let now = |line: usize| {
            let above = &self.growth[..self.growth.partition_point(|&(end, _)| end <= line)];
            line.wrapping_add_signed(above.last().map_or(0, |last| last.1))
        };
        let mut body = Cow::Borrowed(body);
        if !self.growth.is_empty() {
            body.to_mut().records.iter_mut().for_each(|record| *record = record.mapped(now));
        }
        body
    }

    fn take_lines_up_to(&mut self, end: usize) -> Result<(), Error> {
        let lines = self.taken as u32..end as u32;
        memory::reserve(&mut self.order, lines.len())?;
        self.order.extend(lines);
        self.taken = self.taken.max(end);
        Ok(())
    }

    /// Carries out `step` on `order`, for a text of `len` lines.
    fn follow(&mut self, step: EditStep, len: usize) -> Result<(), Error> {
        match step {
            EditStep::Patch(_) | EditStep::Rewrite(_) | EditStep::AddBom => {}
            EditStep::Rotate(rotation) => self.order[rotation.lines].rotate_left(rotation.amount),
            EditStep::Reverse(lines) => self.order[lines].reverse(),
            EditStep::Permute { start, mut order } => {
                let places = &mut self.order[start..][..order.len()];
                order.iter_mut().for_each(|line| *line = places[*line as usize]);
                places.copy_from_slice(&order);
            }
            EditStep::Remove(lines) => drop(self.order.drain(lines)),
            EditStep::Paste { gap, block } => {
                let first = (len + self.inserted.len()) as u32;
                memory::reserve(&mut self.order, block.len())?;
                self.order.splice(gap..gap, first..first + block.len() as u32);
                self.inserted.try_append(&block)?;
            }
        }
        Ok(())
    }

    /// The edit for all the plans, if there was any. `reach` and `errors` are those of the tree that they were made for.
    pub(crate) fn into_edit(
        mut self,
        text: &LineBuffer,
        rule: &Rule,
        reach: Reach,
        errors: Vec<SyntaxError>,
    ) -> Result<Option<Edit>, Error> {
        if self.taken == 0 {
            return Ok(None);
        }
        let intent = match (self.promise, self.inserted.is_empty()) {
            (Promise::Nothing, true) => Intent::Deletion,
            (Promise::Nothing, false) => Intent::Copy(self.inserted.try_clone()?),
            (promise, true) => Intent::Order(promise),
            (_, false) => Intent::Insertion(self.inserted.try_clone()?),
        };
        self.take_lines_up_to(text.len())?;
        let (kept, len) = (self.order.len(), text.len() + self.inserted.len());
        self.place_runs(len)?;
        let mut steps = vec![
            EditStep::Rewrite(self.rewrite),
            EditStep::Paste { gap: text.len(), block: self.inserted },
        ];
        add_permutations(with_deleted_last(self.order, len)?, &mut steps)?;
        steps.push(EditStep::Remove(kept..len));
        let expected = Expected {
            part: 0..kept,
            growth: kept as isize - text.len() as isize,
            placed: 0..0,
            ..self.expected
        };
        let reach = reach.max(Reach::Anywhere);
        let scope =
            Records { reach, errors: errors.into(), ..Records::of_path(text, rule, Vec::new()) };
        Ok(Some(Edit { scope, intent, steps, expected }))
    }

    /// Moves each run to where its anchor has ended up, and drops the runs that were deleted.
    fn place_runs(&mut self, len: usize) -> Result<(), Error> {
        if self.anchors.is_empty() {
            return Ok(());
        }
        let mut places = memory::collect(std::iter::repeat_n(u32::MAX, len))?;
        self.order.iter().zip(0..).for_each(|(&line, place)| places[line as usize] = place);
        let (records, mut anchors) =
            (&mut self.expected.records, std::mem::take(&mut self.anchors).into_iter());
        self.expected.runs.retain_mut(|run| {
            let line = anchors.next().map_or(u32::MAX, |anchor| places[anchor as usize]);
            let distance = line.wrapping_sub(std::mem::replace(&mut run.line, line));
            let shift = |record: &mut Record| *record = record.shifted(distance as i32 as isize);
            records[run.indices()].iter_mut().for_each(shift);
            if let Parent::At(parent) = &mut run.parent {
                *parent = parent.wrapping_add(distance);
            }
            line != u32::MAX
        });
        Ok(())
    }
}

/// A permutation needs a copy of the handles that it moves. So this adds a step for each stretch of
/// `order` that no line leaves.
fn add_permutations(mut order: Vec<u32>, steps: &mut Vec<EditStep>) -> Result<(), Error> {
    let mut least = usize::MAX;
    // From the end, so that `order` shrinks while the steps grow.
    for place in (0..order.len()).rev() {
        least = least.min(order[place] as usize);
        if least == place && (order.len() - place > CHUNK || place == 0) {
            let part = memory::collect(order.drain(place..).map(|line| line - place as u32))?;
            steps.push(EditStep::Permute { start: place, order: part });
            order.shrink_to_fit();
        }
    }
    Ok(())
}
