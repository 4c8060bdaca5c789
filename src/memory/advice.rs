//! Advice to the system and the processor. Page faults are most of a load's time, and cache misses
//! most of the time that it takes to write shuffled lines.
//!
//! Huge pages save a third of a load when the system has them at hand. When it has not, they make it
//! three times slower, so the load times each one and gives them up.
#![allow(unsafe_code)]

use std::{
    ops::Range,
    sync::{Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

/// Starts to fetch the first and the last cache line of `items`.
#[inline]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub(crate) fn prefetch<T>(items: &[T]) {
    #[cfg(target_arch = "x86_64")]
    for address in [items.as_ptr(), items.as_ptr_range().end] {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 processor has the instruction, and it faults on no address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
    }
}

/// The size of a huge page on common systems.
pub(crate) const HUGE_PAGE: usize = 2 << 20;

/// About what small pages cost in place of one huge page. A huge one that is at hand takes a fifth of
/// that. One that the kernel must first assemble, or a virtual machine get back from its host, takes
/// six times as long.
const SMALL_PAGES: Duration = Duration::from_millis(1);
/// A longer wait for one page may be the scheduler's doing.
const SLOWEST: Duration = Duration::from_millis(5);
const PATIENCE: Duration = Duration::from_millis(10);

/// The choice of page size: huge, until those prove slow to come by.
#[derive(Default)]
struct PageSize {
    /// How much time small pages would have saved of late.
    loss: Duration,
}

/// One for the process, as the load's finding also holds for the command after it.
static PAGE_SIZE: Mutex<PageSize> = Mutex::new(PageSize { loss: Duration::ZERO });

fn page_size() -> MutexGuard<'static, PageSize> {
    PAGE_SIZE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn try_huge_pages_again() {
    *page_size() = PageSize::default();
}

impl PageSize {
    /// Notes how long one huge page took to map. Returns whether the choice changed.
    fn learn(&mut self, took: Duration) -> bool {
        if !self.is_huge() {
            return false;
        }
        self.loss = (self.loss + took.min(SLOWEST)).saturating_sub(SMALL_PAGES);
        !self.is_huge()
    }

    fn is_huge(&self) -> bool {
        self.loss < PATIENCE
    }
}

/// The addresses of some memory, to advise the system about.
pub(crate) struct Pages(Range<usize>);

/// Linux's `MADV_HUGEPAGE`, `MADV_NOHUGEPAGE` and `MADV_POPULATE_WRITE`.
enum Advice {
    HugePages = 14,
    SmallPages = 15,
    MapNow = 23,
}

impl Pages {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        Self(bytes.as_ptr().addr()..bytes.as_ptr_range().end.addr())
    }

    pub(crate) fn of_capacity<T>(vector: &Vec<T>) -> Self {
        let start = vector.as_ptr().addr();
        Self(start..start + vector.capacity() * size_of::<T>())
    }

    /// Asks for pages of the size that has proved best, if the memory is large.
    pub(crate) fn choose_size(&self) {
        if self.0.len() >= 2 * HUGE_PAGE {
            let is_huge = page_size().is_huge();
            self.advise(if is_huge { Advice::HugePages } else { Advice::SmallPages });
        }
    }

    /// Takes the page faults of about one huge page in one call. Returns whether that has changed
    /// the best size.
    pub(crate) fn map(&self) -> bool {
        // No other system takes the advice, and WebAssembly has no clock.
        if !cfg!(target_os = "linux") {
            return false;
        }
        let start = Instant::now();
        self.advise(Advice::MapNow);
        let took = start.elapsed();
        page_size().learn(took)
    }

    #[cfg(target_os = "linux")]
    fn advise(&self, advice: Advice) {
        use std::ffi::{c_int, c_void};

        // The standard library links the C library, so these two need no crate.
        unsafe extern "C" {
            safe fn getpagesize() -> c_int;
            fn madvise(start: *mut c_void, len: usize, advice: c_int) -> c_int;
        }
        // Rounding outwards leaves the allocator's mapping in one piece, so that it can still
        // grow without a copy.
        let start = self.0.start - self.0.start % getpagesize() as usize;
        // SAFETY: none of the three changes the contents or the validity of memory, whatever the
        // range. Failure is harmless.
        unsafe {
            madvise(std::ptr::without_provenance_mut(start), self.0.end - start, advice as c_int)
        };
    }

    #[cfg(not(target_os = "linux"))]
    fn advise(&self, _: Advice) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn huge_pages_are_given_up_once_they_cost_more_on_the_whole() {
        let given_up_at = |pattern: &[u64]| {
            let (mut size, mut times) = (PageSize::default(), pattern.iter().cycle().take(300));
            times.position(|&ms| size.learn(Duration::from_millis(ms)))
        };
        assert_eq!(given_up_at(&[6]), Some(2));
        assert_eq!(given_up_at(&[6, 0]), Some(4));
        assert_eq!(given_up_at(&[100, 0, 0, 0, 0, 0]), None);
    }
}
