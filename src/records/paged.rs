//! A list that stores only the first of each run of like items, and still finds any in O(1).
//!
//! Large files are mostly runs of like lines, and fresh memory is most of what it costs to list them.

use std::{iter, ops::Range};

use crate::{Error, memory};

const PAGE: usize = u64::BITS as usize;
/// Pages are too small to be asked for one by one, so room is ensured for this many at a time.
const ASKED: usize = 256;

pub(super) trait Series: Copy + PartialEq {
    /// The item that would come `count` places later, if all between were like this one.
    fn later(self, count: usize) -> Self;
}

#[derive(Clone)]
struct Page<T> {
    /// A bit for each place at which a run starts, from the highest down.
    starts: u64,
    firsts: Box<[T]>,
}

#[derive(Clone)]
pub(super) struct Paged<T> {
    full: Vec<Page<T>>,
    /// The last items: a page at most.
    rest: Vec<T>,
}

impl<T> Default for Paged<T> {
    fn default() -> Self {
        Self { full: Vec::new(), rest: Vec::new() }
    }
}

impl<T: Series> Page<T> {
    /// Uses `items` as its scratch space.
    fn of(items: &mut [T]) -> Self {
        let (mut starts, mut count, mut previous) = (1, 1, items[0]);
        for offset in 1..PAGE {
            let item = items[offset];
            let is_new = item != previous.later(1);
            (items[count], previous) = (item, item);
            (starts, count) = (starts << 1 | u64::from(is_new), count + usize::from(is_new));
        }
        Self { starts, firsts: items[..count].into() }
    }

    #[inline]
    fn at(&self, offset: usize) -> T {
        let into_run = (self.starts >> (PAGE - 1 - offset)).trailing_zeros();
        self.firsts[self.run_of(offset)].later(into_run as usize)
    }

    #[inline]
    fn run_of(&self, offset: usize) -> usize {
        (self.starts >> (PAGE - 1 - offset)).count_ones() as usize - 1
    }

    #[cold]
    fn spell_out(&mut self) {
        *self = Self { starts: u64::MAX, firsts: self.items().collect() };
    }

    fn items(&self) -> impl Iterator<Item = T> {
        (0..PAGE).map(|offset| self.at(offset))
    }
}

impl<T: Series> Paged<T> {
    pub(super) fn collect(mut items: impl Iterator<Item = T>) -> Result<Self, Error> {
        let mut list = Self::default();
        loop {
            list.rest.extend(items.by_ref().take(PAGE));
            if list.rest.len() < PAGE {
                return Ok(list);
            }
            list.turn_page()?;
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.full.len() * PAGE + self.rest.len()
    }

    #[inline]
    pub(super) fn at(&self, index: usize) -> T {
        match self.full.get(index / PAGE) {
            Some(page) => page.at(index % PAGE),
            None => self.rest[index - self.full.len() * PAGE],
        }
    }

    /// The item at `index`, and how many from it on are known to be like it: at least one.
    #[inline]
    pub(super) fn run_at(&self, index: usize) -> (T, usize) {
        let offset = index % PAGE;
        let later = self.full.get(index / PAGE).map_or(u64::MAX, |page| page.starts << offset << 1);
        (self.at(index), (later.leading_zeros() as usize + 1).min(PAGE - offset))
    }

    /// The first item of each run among `indices`, and its length there.
    pub(super) fn runs(&self, mut indices: Range<usize>) -> impl Iterator<Item = (T, usize)> {
        iter::from_fn(move || {
            let (first, len) = (!indices.is_empty()).then(|| self.run_at(indices.start))?;
            let len = len.min(indices.len());
            indices.start += len;
            Some((first, len))
        })
    }

    /// Starts to fetch the item at `index`.
    #[inline]
    pub(super) fn prefetch(&self, index: usize) {
        if let Some(page) = self.full.get(index / PAGE) {
            memory::prefetch(&page.firsts[page.run_of(index % PAGE)..][..1]);
        }
    }

    /// Spells out the item's page. Before many calls, [`memory::ensure`] room for that.
    #[inline(always)]
    pub(super) fn at_mut(&mut self, index: usize) -> &mut T {
        let in_full_pages = self.full.len() * PAGE;
        let Some(page) = self.full.get_mut(index / PAGE) else {
            return &mut self.rest[index - in_full_pages];
        };
        if page.starts != u64::MAX {
            page.spell_out();
        }
        &mut page.firsts[index % PAGE]
    }

    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = T> {
        (0..self.len()).map(|index| self.at(index))
    }

    /// The index of the first item that fails `is_before`, which all later ones must fail too.
    pub(super) fn partition_point(&self, is_before: impl Fn(&T) -> bool) -> usize {
        let mut open = 0..self.len();
        while !open.is_empty() {
            let middle = open.start.midpoint(open.end);
            open =
                if is_before(&self.at(middle)) { middle + 1..open.end } else { open.start..middle };
        }
        open.start
    }

    #[inline(always)]
    pub(super) fn push(&mut self, item: T) -> Result<(), Error> {
        if self.rest.len() == PAGE {
            self.turn_page()?;
        }
        self.rest.push(item);
        Ok(())
    }

    #[inline(never)]
    fn turn_page(&mut self) -> Result<(), Error> {
        if self.full.len().is_multiple_of(ASKED) {
            memory::ensure(ASKED * PAGE * size_of::<T>())?;
        }
        memory::push(&mut self.full, Page::of(&mut self.rest)).map(|()| self.rest.clear())
    }

    #[inline(always)]
    pub(super) fn truncate(&mut self, len: usize) {
        if let Some(page) = self.full.get(len / PAGE) {
            self.rest = page.items().collect();
            self.full.truncate(len / PAGE);
        }
        self.rest.truncate(len - self.full.len() * PAGE);
    }

    /// Each page is freed once it is read, so the new list can have its memory.
    pub(super) fn filter(self, keeps: impl Fn(&T) -> bool) -> Result<Self, Error> {
        let items = |page: Page<T>| (0..PAGE).map(move |offset| page.at(offset));
        Self::collect(self.full.into_iter().flat_map(items).chain(self.rest).filter(keeps))
    }

    /// Puts `items` in the places from `start` on.
    pub(super) fn overwrite(&mut self, start: usize, items: impl Iterator<Item = T>) {
        for (item, index) in items.zip(start..) {
            if self.at(index) != item {
                *self.at_mut(index) = item;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Series for usize {
        fn later(self, count: usize) -> Self {
            self + count
        }
    }

    #[test]
    fn it_behaves_as_a_vector() {
        for seed in 0..200 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let (mut list, mut model) = (Paged::default(), Vec::<usize>::new());
            for _ in 0..20 {
                let (at, next) = (random.usize(..=model.len()), model.last().map_or(0, |n| n + 1));
                match random.u8(..6) {
                    0 => (list.truncate(at), model.truncate(at)).0,
                    1 => {
                        let gone = model.get(at).copied();
                        list = list.filter(|&item| Some(item) != gone).unwrap();
                        model.retain(|&item| Some(item) != gone);
                    }
                    2 => {
                        model[at..].iter_mut().for_each(|item| *item += 3);
                        list.overwrite(at, model[at..].iter().copied());
                    }
                    _ => {
                        for item in (next..).step_by(random.usize(1..3)).take(random.usize(..400)) {
                            list.push(item).unwrap();
                            model.push(item);
                        }
                    }
                }
                assert_eq!(list.iter().collect::<Vec<_>>(), model, "seed {seed}");
                let spelt = list.runs(0..list.len()).flat_map(|(first, len)| first..first + len);
                assert_eq!(spelt.collect::<Vec<_>>(), model, "seed {seed}");
                let is_before = |item: &usize| *item < at;
                assert_eq!(list.partition_point(is_before), model.partition_point(is_before));
            }
        }
    }

    #[test]
    fn a_run_costs_one_item_a_page() {
        let list = Paged::collect((0..=10 * PAGE).filter(|&item| item != PAGE + 5)).unwrap();
        assert_eq!(list.full.iter().map(|page| page.firsts.len()).sum::<usize>(), 11);
    }
}
