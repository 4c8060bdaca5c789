//! Giving the chosen records another order, while all between them stays in place.

use std::ops::Range;

use super::{List, NONE, Node, Paged, Records};
use crate::{Error, LineBuffer, memory};

/// The chosen records that a sort moves: all but the comments that stand alone. They are counted
/// from 0, and each has a *place* of the same number.
pub(crate) struct Movable<'a> {
    pub(crate) records: &'a Records,
    chosen: Range<usize>,
    /// Their indices among the siblings, unless they are all the chosen ones.
    indices: Option<Vec<u32>>,
}

impl<'a> Movable<'a> {
    pub(crate) fn of(records: &'a Records, text: &LineBuffer) -> Result<Self, Error> {
        Self::among(records, records.chosen(), text)
    }

    /// As if the siblings at `chosen` were the chosen ones.
    pub(crate) fn among(
        records: &'a Records,
        chosen: Range<usize>,
        text: &LineBuffer,
    ) -> Result<Self, Error> {
        records.check(text)?;
        let has_fixed = matches!(&records.list, List::Listed(nodes) if nodes.runs(chosen.clone()).any(|(first, _)| first.key == NONE));
        let movable = chosen
            .clone()
            .filter(|&index| records.key_line(index).is_some())
            .map(|index| index as u32);
        Ok(Self {
            records,
            chosen,
            indices: has_fixed.then(|| memory::collect(movable)).transpose()?,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.indices.as_ref().map_or(self.chosen.len(), Vec::len)
    }

    fn span(&self) -> Range<usize> {
        self.records.span(self.chosen.clone())
    }

    /// The index among the siblings.
    #[inline]
    pub(crate) fn index(&self, number: usize) -> usize {
        self.indices.as_ref().map_or(self.chosen.start + number, |indices| indices[number] as usize)
    }

    /// How many come before the sibling at `index`.
    pub(crate) fn before(&self, index: usize) -> usize {
        match &self.indices {
            Some(indices) => indices.partition_point(|&other| (other as usize) < index),
            None => index.saturating_sub(self.chosen.start).min(self.len()),
        }
    }

    #[inline]
    pub(crate) fn lines(&self, number: usize) -> Range<usize> {
        self.records.node(self.index(number)).lines()
    }

    #[inline]
    pub(crate) fn key_line(&self, number: usize) -> usize {
        self.records.node(self.index(number)).key as usize
    }

    /// Starts to fetch where it is.
    #[inline]
    pub(crate) fn prefetch(&self, number: usize) {
        if let List::Listed(nodes) = &self.records.list {
            nodes.prefetch(self.index(number));
        }
    }

    /// Whether each is one line, with nothing between them and nothing to mend or check.
    pub(crate) fn are_plain_lines(&self) -> bool {
        let Records { has_commas, is_fragile, .. } = self.records;
        !has_commas
            && !is_fragile
            && self.records.dialect().is_none()
            && self.span().len() == self.len()
    }

    /// The lines that `places` will span once the records are in `order`.
    pub(crate) fn lines_after(&self, order: &[u32], places: Range<usize>) -> Range<usize> {
        // What lies between the places keeps its size.
        let end_of = |place: usize| {
            let grown = |end: usize, at: usize| {
                end + self.lines(order[at] as usize).len() - self.lines(at).len()
            };
            let end = self.lines(place).end;
            if self.are_plain_lines() { end } else { (0..=place).fold(end, grown) }
        };
        match places.clone().last() {
            Some(last) => {
                end_of(places.start) - self.lines(order[places.start] as usize).len()..end_of(last)
            }
            None => 0..0,
        }
    }

    /// Puts record `order[k]` in place `k`, as one undo step. Those that `order` leaves out are
    /// deleted, each with its place and a separator beside that.
    pub(crate) fn rearrange(&self, text: &mut LineBuffer, order: Vec<u32>) -> Result<(), Error> {
        if order.len() == self.len() && order.is_sorted() {
            return Ok(());
        }
        let span = self.span();
        if self.are_plain_lines() && order.len() == self.len() {
            return text.permute(span.start, order);
        }
        let Layout { mut lines, nodes, bare } = self.lay_out(&order)?;
        let kept = lines.len();
        if kept < span.len() {
            // What is deleted goes to the end first.
            let mut is_kept = memory::zeroed::<bool>(span.len())?;
            lines.iter().for_each(|&line| is_kept[line as usize] = true);
            lines.extend((0..span.len() as u32).filter(|&line| !is_kept[line as usize]));
        }
        text.atomically(|text| {
            self.records.end_like_rows(text, text.len() - 1)?;
            text.permute(span.start, lines)?;
            text.remove(span.start + kept..span.end)?;
            let after = self.records.with_nodes(nodes);
            after.mend_commas(text, bare)?;
            after.verify(text, 0..after.len())
        })
    }

    fn lay_out(&self, order: &[u32]) -> Result<Layout, Error> {
        let (records, span) = (self.records, self.span());
        let mut is_kept =
            memory::zeroed::<bool>(if order.len() < self.len() { self.len() } else { 0 })?;
        if !is_kept.is_empty() {
            order.iter().for_each(|&number| is_kept[number as usize] = true);
        }
        let needs_nodes = records.has_commas || records.is_fragile;
        let Range { start: first, end: after } = self.chosen.clone();
        let above = 0..if needs_nodes { first } else { 0 };
        let mut layout = Layout {
            lines: memory::with_capacity(span.len())?,
            nodes: Paged::collect(above.map(|index| records.node(index)))?,
            bare: None,
        };

        let offsets = |lines: Range<usize>| {
            (lines.start - span.start) as u32..(lines.end - span.start) as u32
        };
        let fetch =
            |batch: &&[u32]| batch.iter().for_each(|&number| self.prefetch(number as usize));
        let mut arriving = order.chunks(BATCH).inspect(fetch).flatten();
        let (mut number, last) = (0, records.last_with_code());
        // The widest separator since the last record that stays.
        let mut separator = 0..0;
        for place in first..after {
            let here = records.node(place);
            let between = place.checked_sub(1).filter(|_| place > first).map_or(0..0, |previous| {
                offsets(records.node(previous).end as usize..here.start as usize)
            });
            separator = if between.len() > separator.len() { between } else { separator };
            number += usize::from(here.key != NONE);
            let index = match here.key {
                NONE => Some(place),
                _ if is_kept.get(number - 1) == Some(&false) => None,
                _ => arriving.next().map(|&number| self.index(number as usize)),
            };
            let Some(index) = index else { continue };

            let (node, separator) = (records.node(index), std::mem::take(&mut separator));
            if !layout.lines.is_empty() {
                layout.lines.extend(separator);
            }
            if needs_nodes {
                layout.bare = layout.bare.or((Some(index) == last).then_some(layout.nodes.len()));
                layout.nodes.push(node.shifted(
                    ((span.start + layout.lines.len()) as u32).wrapping_sub(node.start),
                ))?;
            }
            layout.lines.extend(offsets(node.lines()));
        }
        let distance = layout.lines.len().wrapping_sub(span.len()) as u32;
        for index in (after..records.len()).filter(|_| needs_nodes) {
            layout.nodes.push(records.node(index).shifted(distance))?;
        }
        Ok(layout)
    }
}

/// Records in a new order lie all over their list, so this many are fetched together.
const BATCH: usize = 64;

struct Layout {
    /// The lines that stay, in their new order, counted from the first chosen one.
    lines: Vec<u32>,
    /// All siblings as they will be, if they need mending or checking.
    nodes: Paged<Node>,
    /// Which of those has no comma.
    bare: Option<usize>,
}
