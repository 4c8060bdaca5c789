//! Plans for any number of bodies, carried out as one: one permutation of the lines, and one reading of
//! the result. So the time is linear however many bodies there are.
//!
//! Every plan speaks of the text as it is. Inner bodies come first, and an outer plan then moves the
//! lines of a record in whatever order they have been given.

use std::ops::Range;

use super::{
    census::{Census, Names},
    layout::{Layout, Step},
    marks,
};
use crate::{
    Block, Error, LineBuffer,
    buffer::Rewrite,
    memory,
    records::{
        Plan, Record, Rule, Siblings, read,
        tree::{Doubt, overlap},
    },
    work::CHUNK,
};

pub(in crate::records) struct Batch {
    /// The line that will stand in each place. Deleted ones still have a place.
    order: Vec<u32>,
    is_deleted: Vec<bool>,
    /// Each with the gap that it goes to.
    insertions: Vec<(usize, Block)>,
    inserted_items: usize,
    rewrite: Rewrite,
    census: Census,
    doubts: Vec<Doubt>,
    has_plans: bool,
}

impl Batch {
    pub(in crate::records) fn new(text: &LineBuffer, doubts: Vec<Doubt>) -> Result<Self, Error> {
        Ok(Self {
            order: memory::collect(0..text.len() as u32)?,
            is_deleted: Vec::new(),
            insertions: Vec::new(),
            inserted_items: 0,
            rewrite: Rewrite::default(),
            census: Census::new(text.len())?,
            doubts,
            has_plans: false,
        })
    }

    /// Takes the next body of the text, with the plan for it if there is one. Each body must come, and
    /// in the order of the tree. An insertion must be of `copies` items.
    pub(in crate::records) fn add(
        &mut self,
        text: &LineBuffer,
        siblings: Siblings,
        plan: Option<Plan>,
        copies: usize,
    ) -> Result<(), Error> {
        if let Some(plan) = plan {
            self.has_plans = true;
            self.inserted_items += copies;
            let mending = marks::mending(text, siblings, &plan)?;
            self.rewrite.add(text, mending.patches)?;
            let layout = Layout::of(text, siblings, plan, mending.block)?;
            self.require_clear(siblings.span(layout.places))?;
            let mut insertion: Option<(usize, Block)> = None;
            for step in layout.steps {
                match (step, &mut insertion) {
                    (Step::Permute { start, order }, _) => self.permute(start, order),
                    (Step::Remove(places), _) => self.delete(places)?,
                    (Step::Paste { gap, block }, None) => insertion = Some((gap, block)),
                    (Step::Paste { block, .. }, Some((_, spacing))) => {
                        spacing.try_append(&block)?
                    }
                    (Step::Rotate(_) | Step::Reverse(_), _) => {
                        unreachable!("no plan of a batch has these")
                    }
                }
            }
            memory::reserve(&mut self.insertions, 1)?;
            self.insertions.extend(insertion);
        }
        // The first line of an item may be deleted with its first child, while the item stays.
        let is_deleted = |line: usize| self.is_deleted.get(line) == Some(&true);
        let is_left_out = &|item: Record| {
            !self.is_deleted.is_empty() && (item.key_line()..item.lines().end).all(is_deleted)
        };
        self.census.count(siblings.body, Names { of_line: &|line| Some(line as u32), is_left_out });
        Ok(())
    }

    pub(in crate::records) fn set_doubts(&mut self, doubts: Vec<Doubt>) {
        self.doubts = doubts;
    }

    pub(in crate::records) fn require_clear(&self, lines: Range<usize>) -> Result<(), Error> {
        let doubt = self.doubts.iter().find(|doubt| overlap(&doubt.lines, &lines));
        doubt.map_or(Ok(()), |doubt| Err(doubt.error()))
    }

    fn permute(&mut self, start: usize, mut order: Vec<u32>) {
        let places = &mut self.order[start..][..order.len()];
        order.iter_mut().for_each(|line| *line = places[*line as usize]);
        places.copy_from_slice(&order);
    }

    fn delete(&mut self, places: Range<usize>) -> Result<(), Error> {
        if self.is_deleted.is_empty() && !places.is_empty() {
            self.is_deleted = memory::zeroed(self.order.len())?;
        }
        for &line in &self.order[places] {
            self.is_deleted[line as usize] = true;
            self.census.forget(line as usize);
        }
        Ok(())
    }

    /// Changes `text` as one undo step, unless the result would not have the same records.
    pub(in crate::records) fn apply(
        mut self,
        text: &mut LineBuffer,
        rule: &Rule,
    ) -> Result<(), Error> {
        if !self.has_plans {
            return Ok(());
        }
        text.atomically(|text| {
            text.rewrite_lines(std::mem::take(&mut self.rewrite))?;
            self.append_insertions(text)?;
            let kept = self.put_deleted_last()?;
            permute_in_parts(text, &self.order)?;
            text.remove(kept..text.len())?;
            self.verify(text, rule)
        })
    }

    /// Adds the new lines at the end of the text, and gives them their places in the order.
    fn append_insertions(&mut self, text: &mut LineBuffer) -> Result<(), Error> {
        if self.insertions.is_empty() {
            return Ok(());
        }
        self.insertions.sort_by_key(|insertion| insertion.0);
        let (mut order, mut taken) = (Vec::new(), 0);
        for (gap, block) in self.insertions.drain(..) {
            memory::extend(&mut order, &self.order[std::mem::replace(&mut taken, gap)..gap])?;
            memory::reserve(&mut order, block.len())?;
            order.extend((text.len()..).take(block.len()).map(|line| line as u32));
            text.paste(text.len(), &block)?;
        }
        memory::extend(&mut order, &self.order[taken..])?;
        self.order = order;
        Ok(())
    }

    /// Returns how many lines are kept.
    fn put_deleted_last(&mut self) -> Result<usize, Error> {
        let is_deleted = |line: &u32| self.is_deleted.get(*line as usize) == Some(&true);
        let deleted = memory::collect(self.order.iter().copied().filter(is_deleted))?;
        self.order.retain(|line| !is_deleted(line));
        self.order.extend_from_slice(&deleted);
        Ok(self.order.len() - deleted.len())
    }

    fn verify(&mut self, text: &LineBuffer, rule: &Rule) -> Result<(), Error> {
        let (order, census) = (&self.order, &mut self.census);
        let mut copies = 0;
        let doubts = read::each_body(text, rule, self.doubts.is_empty(), |body| {
            copies += census.discount(
                body,
                Names { of_line: &|line| Some(order[line]), is_left_out: &|_| false },
            );
            Ok(())
        })?;
        if let Some(doubt) = doubts.first().filter(|_| doubts.len() > self.doubts.len()) {
            return Err(Error::unclear(
                doubt.lines.start,
                format!("of the result {}", doubt.cause),
            ));
        }
        let first_copy = || order.iter().position(|&line| line as usize >= census.len());
        let misread =
            census.misread().or_else(|| first_copy().filter(|_| copies != self.inserted_items));
        misread.map_or(Ok(()), |line| {
            Err(Error::unclear(line, "would no longer start a record among its siblings"))
        })
    }
}

/// A permutation takes a copy of its handles. So this makes one of each stretch that no line leaves.
fn permute_in_parts(text: &mut LineBuffer, order: &[u32]) -> Result<(), Error> {
    let (mut start, mut reach) = (0, 0);
    for (place, &line) in order.iter().enumerate() {
        reach = reach.max(line as usize);
        if reach == place && (place - start >= CHUNK || place + 1 == order.len()) {
            let part = order[start..=place].iter().map(|line| line - start as u32);
            text.permute(start, memory::collect(part)?)?;
            start = place + 1;
        }
    }
    Ok(())
}
