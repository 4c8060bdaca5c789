//! The siblings that a new order moves, and the barriers that it must not cross.
//!
//! ```text
//! package p;      a barrier, which stays
//! import b;     ┐ one stretch of items
//! import a;     ┘
//! class C {}    ] another: imports must come first
//! ```
//!
//! A verb orders one stretch at a time, and never sees the others. So no verb can cross a barrier.

use std::ops::Range;

use crate::{
    Error, LineBuffer, memory,
    records::{Plan, Siblings, read},
    sort::items::Items,
};

/// The siblings at `places`, less those that keep their places, such as comments that stand alone.
pub(crate) struct Movable<'a> {
    siblings: Siblings<'a>,
    places: Range<usize>,
    /// Their offsets in `places`, unless they fill all of it.
    offsets: Option<Vec<u32>>,
    /// The numbers of the items that follow a barrier.
    barriers: Vec<u32>,
}

impl<'a> Movable<'a> {
    /// If `is_grouped`, each blank line of `text` is a barrier too.
    pub(super) fn of(
        text: &LineBuffer,
        siblings: Siblings<'a>,
        places: Range<usize>,
        is_grouped: bool,
    ) -> Result<Self, Error> {
        let mut movable =
            Self { siblings, places: places.clone(), offsets: None, barriers: Vec::new() };
        if !is_grouped && siblings.are_alike(places.clone()) {
            return Ok(movable);
        }
        let is_blank =
            |index: usize| siblings.at(index).lines().all(|line| read::is_blank(text, line));
        let indices =
            siblings.movable(places.clone()).filter(|&index| !(is_grouped && is_blank(index)));
        movable.offsets =
            Some(memory::collect(indices.map(|index| (index - places.start) as u32))?);
        let items = movable.items();
        let follows_barrier = |&number: &u32| {
            let (above, below) = (items.index(number as usize - 1), items.index(number as usize));
            siblings.has_barrier(above, below)
                || is_grouped && (above + 1 < below || !siblings.gap_before(below).is_empty())
        };
        movable.barriers = memory::collect((1..items.len() as u32).filter(follows_barrier))?;
        Ok(movable)
    }

    pub(super) fn items(&self) -> Items<'_> {
        let offsets = self.offsets.as_deref();
        let len = offsets.map_or(self.places.len(), <[u32]>::len);
        Items { siblings: self.siblings, start: self.places.start, offsets, len }
    }

    /// Whether each is one line, with nothing between them.
    pub(super) fn are_adjacent_lines(&self) -> bool {
        self.barriers.is_empty()
            && self.siblings.span(self.places.clone()).len() == self.items().len()
    }

    /// The plan that gives each stretch the order that `verb` returns for it, and deletes the items that
    /// the order leaves out. `None` if nothing would change.
    pub(super) fn plan(
        &self,
        mut verb: impl FnMut(Items) -> Result<Vec<u32>, Error>,
    ) -> Result<Option<Plan>, Error> {
        let (all, places) = (self.items(), self.places.clone());
        let Some(offsets) = &self.offsets else {
            let order = verb(all)?;
            let is_same = order.len() == all.len && order.is_sorted();
            return Ok((!is_same).then(|| Plan::order(places, order)));
        };
        // A deleted item gives up its own place, and the others fill the places that are left.
        const DELETED: u32 = u32::MAX;
        let mut order = memory::collect(0..places.len() as u32)?;
        let mut start = 0;
        for end in self.barriers.iter().map(|&number| number as usize).chain([all.len]) {
            let stretch = &offsets[std::mem::replace(&mut start, end)..end];
            let numbers = verb(Items { offsets: Some(stretch), len: stretch.len(), ..all })?;
            stretch.iter().for_each(|&offset| order[offset as usize] = DELETED);
            let mut arrivals = numbers.iter().map(|&number| stretch[number as usize]);
            arrivals.clone().for_each(|offset| order[offset as usize] = offset);
            for &offset in stretch {
                if order[offset as usize] != DELETED {
                    order[offset as usize] = arrivals.next().unwrap_or(DELETED);
                }
            }
        }
        order.retain(|&offset| offset != DELETED);
        Ok((order.len() < places.len() || !order.is_sorted()).then(|| Plan::order(places, order)))
    }
}
