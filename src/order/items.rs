//! The siblings that a new order moves.

use std::ops::Range;

use crate::{
    Error, LineBuffer, memory,
    records::{Plan, Record, Siblings, read},
};

/// Some siblings, less those that keep their places, such as comments that stand alone. They are numbered from 0.
pub(super) struct Items<'a> {
    pub(super) siblings: Siblings<'a>,
    pub(super) places: Range<usize>,
    /// Their offsets in `places`, unless they fill all.
    offsets: Option<Vec<u32>>,
    /// The numbers of those that follow a barrier, which no sort crosses.
    barriers: Vec<u32>,
}

impl<'a> Items<'a> {
    pub(super) fn of(siblings: Siblings<'a>, places: Range<usize>) -> Result<Self, Error> {
        let mut items =
            Self { siblings, places: places.clone(), offsets: None, barriers: Vec::new() };
        if !siblings.are_alike(places.clone()) {
            let offsets =
                siblings.movable(places.clone()).map(|index| (index - places.start) as u32);
            items.offsets = Some(memory::collect(offsets)?);
            let follows_barrier = |&number: &usize| {
                siblings.has_barrier(items.index(number - 1), items.index(number))
            };
            let barriers = (1..items.len()).filter(follows_barrier).map(|number| number as u32);
            items.barriers = memory::collect(barriers)?;
        }
        Ok(items)
    }

    /// The same, with a barrier at each blank line too.
    pub(super) fn in_groups(
        text: &LineBuffer,
        siblings: Siblings<'a>,
        places: Range<usize>,
    ) -> Result<Self, Error> {
        let is_blank =
            |index: usize| siblings.at(index).lines().all(|line| read::is_blank(text, line));
        let offsets = siblings.movable(places.clone()).filter(|&index| !is_blank(index));
        let offsets = Some(memory::collect(offsets.map(|index| (index - places.start) as u32))?);
        let items = Self { siblings, places, offsets, barriers: Vec::new() };
        let starts_group = |&number: &usize| {
            let (above, below) = (items.index(number - 1), items.index(number));
            above + 1 < below
                || !siblings.gap_before(below).is_empty()
                || siblings.has_barrier(above, below)
        };
        let barriers =
            memory::collect((1..items.len()).filter(starts_group).map(|number| number as u32))?;
        Ok(Self { barriers, ..items })
    }

    /// How many barriers lie above the item with this `number`, unless there are none at all.
    pub(super) fn stretch(&self, number: usize) -> Option<usize> {
        let above = self.barriers.partition_point(|&barrier| barrier as usize <= number);
        (!self.barriers.is_empty()).then_some(above)
    }

    /// The numbers of the items from each barrier to the next.
    pub(super) fn stretches(&self) -> impl Iterator<Item = Range<u32>> {
        let ends = self.barriers.iter().copied().chain([self.len() as u32]);
        [0].into_iter()
            .chain(self.barriers.iter().copied())
            .zip(ends)
            .map(|(start, end)| start..end)
    }

    pub(super) fn len(&self) -> usize {
        self.offsets.as_ref().map_or(self.places.len(), Vec::len)
    }

    /// The index among the siblings of the item with this `number`.
    #[inline]
    pub(super) fn index(&self, number: usize) -> usize {
        self.places.start + self.offsets.as_ref().map_or(number, |offsets| offsets[number] as usize)
    }

    #[inline]
    pub(super) fn record(&self, number: usize) -> Record {
        self.siblings.at(self.index(number))
    }

    /// How many come before the sibling at `index`.
    pub(super) fn count_before(&self, index: usize) -> usize {
        let offset = index.saturating_sub(self.places.start);
        match &self.offsets {
            Some(offsets) => offsets.partition_point(|&other| (other as usize) < offset),
            None => offset.min(self.len()),
        }
    }

    /// Whether each is one line, with nothing between them.
    pub(super) fn are_adjacent_lines(&self) -> bool {
        self.siblings.span(self.places.clone()).len() == self.len()
    }

    /// The plan that puts them in the order of `numbers`, and deletes those left out. `None` if that
    /// is how they stand.
    pub(super) fn plan(&self, numbers: Vec<u32>) -> Result<Option<Plan<'static>>, Error> {
        if numbers.len() == self.len() && numbers.is_sorted() {
            return Ok(None);
        }
        let places = self.places.clone();
        let Some(offsets) = &self.offsets else {
            return Ok(Some(Plan::Order { places, order: numbers }));
        };
        let mut is_kept = memory::zeroed::<bool>(places.len())?;
        numbers.iter().for_each(|&number| is_kept[offsets[number as usize] as usize] = true);
        let mut arrivals = numbers.into_iter().map(|number| offsets[number as usize]);
        let mut order = memory::with_capacity(places.len())?;
        let mut movable = offsets.iter().peekable();
        for offset in 0..places.len() as u32 {
            if movable.next_if_eq(&&offset).is_none() {
                order.push(offset);
            } else if is_kept[offset as usize] {
                order.extend(arrivals.next());
            }
        }
        Ok(Some(Plan::Order { places, order }))
    }
}
