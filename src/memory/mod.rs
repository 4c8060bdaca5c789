//! Allocations that grow with the text. They fail with [`Error::OutOfMemory`], and do not abort the program.

mod advice;
mod limit;

pub(crate) use advice::{HUGE_PAGE, Pages, prefetch, try_huge_pages_again};

use crate::Error;

/// Allocations below this size are not checked.
const SMALL: usize = 32 << 10;
/// What a large step must leave free, for the small allocations that cannot be refused.
const HEADROOM: usize = 4 << 20;

/// Fails unless `bytes` could be allocated now. Asked first, it lets a step of many allocations
/// fail before it has changed anything.
#[inline]
pub(crate) fn ensure(bytes: usize) -> Result<(), Error> {
    if bytes < SMALL { Ok(()) } else { probe(bytes) }
}

/// Fails unless small allocations are safe. Work that keeps many of them must ask now and then.
pub(crate) fn ensure_headroom() -> Result<(), Error> {
    probe(0)
}

/// For how many more threads a limit leaves room. glibc takes 64 MiB of addresses at a time for each,
/// and twice that for a moment, whatever is left to the others.
pub(crate) fn threads_allowed() -> usize {
    limit::room().map_or(usize::MAX, |room| (room / (192 << 20)) as usize)
}

#[cold]
fn probe(bytes: usize) -> Result<(), Error> {
    let bytes = bytes.saturating_add(HEADROOM);
    // A trial that just fits would leave the other threads nothing while it lasts.
    if limit::room().is_some_and(|room| room >= bytes as u64) {
        return Ok(());
    }
    let mut room = Vec::<u8>::new();
    let outcome = room.try_reserve_exact(bytes);
    // An unused allocation may be optimised away.
    std::hint::black_box(&mut room);
    outcome.map_err(|_| Error::OutOfMemory)
}

/// Makes room for `more` items. It doubles the capacity if memory allows, and else adds little more than that.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Error> {
    if items.capacity() - items.len() >= more { Ok(()) } else { grow(items, more) }
}

#[cold]
fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<(), Error> {
    let len = items.len();
    for more in [more.max(len).max(4), more.saturating_add(len / 64)] {
        if ensure(more.saturating_mul(size_of::<T>())).is_ok()
            && items.try_reserve_exact(more).is_ok()
        {
            Pages::of_capacity(items).choose_size();
            return Ok(());
        }
    }
    Err(Error::OutOfMemory)
}

#[inline]
pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>, Error> {
    if capacity < SMALL / size_of::<T>().max(1) {
        return Ok(Vec::with_capacity(capacity));
    }
    let mut items = Vec::new();
    reserve(&mut items, capacity).map(|()| items)
}

/// Zeros that the system supplies, so that the threads that fill them share the page faults.
pub(crate) fn zeroed<T: Clone + Default>(len: usize) -> Result<Vec<T>, Error> {
    ensure(len.saturating_mul(size_of::<T>()))?;
    let items = vec![T::default(); len];
    Pages::of_capacity(&items).choose_size();
    Ok(items)
}

/// Adds `item`, unless there is no memory for it.
#[inline(always)]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Error> {
    reserve(items, 1).map(|()| items.push(item))
}

#[inline]
pub(crate) fn extend<T: Copy>(items: &mut Vec<T>, more: &[T]) -> Result<(), Error> {
    reserve(items, more.len()).map(|()| items.extend_from_slice(more))
}

/// Collects `source`, unless there is no memory for it.
pub fn collect<T>(source: impl IntoIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut source = source.into_iter();
    let mut items = with_capacity(source.size_hint().0)?;
    source.try_for_each(|item| push(&mut items, item)).map(|()| items)
}
