//! Advice to the system and the processor. Page faults are most of a load's time, and cache misses
//! most of the time that it takes to write shuffled lines.
#![allow(unsafe_code)]

use std::{
    ops::Range,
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

/// A huge page that is at hand takes a fifth of this. One that the kernel must first assemble, or
/// that a virtual machine must get back from its host, takes far longer than small pages would.
const SLOW_HUGE_PAGE: Duration = Duration::from_millis(2);
/// Fewer slow pages in a row may be the scheduler's doing.
const PATIENCE: u8 = 3;

/// The choice of page size: huge, until those prove slow to come by.
#[derive(Clone, Copy, Default)]
pub(crate) struct PageSize {
    slow_in_a_row: u8,
}

impl PageSize {
    /// Notes how long [`Pages::map`] took for one huge page. Returns whether the choice changed.
    pub(crate) fn learn(&mut self, took: Duration) -> bool {
        if !self.is_huge() {
            return false;
        }
        self.slow_in_a_row = if took < SLOW_HUGE_PAGE { 0 } else { self.slow_in_a_row + 1 };
        !self.is_huge()
    }

    fn is_huge(self) -> bool {
        self.slow_in_a_row < PATIENCE
    }
}

/// The addresses of some memory, to advise the system about.
pub(crate) struct Pages(Range<usize>);

enum Advice {
    HugePages,
    SmallPages,
    MapNow,
}

impl Pages {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        Self(bytes.as_ptr().addr()..bytes.as_ptr_range().end.addr())
    }

    pub(crate) fn of_capacity<T>(vector: &Vec<T>) -> Self {
        let start = vector.as_ptr().addr();
        Self(start..start + vector.capacity() * size_of::<T>())
    }

    /// The huge pages that lie wholly within the first `len` bytes.
    pub(crate) fn huge_pages(&self, len: usize) -> impl Iterator<Item = Self> {
        let pages =
            self.0.start.div_ceil(HUGE_PAGE)..self.0.end.min(self.0.start + len) / HUGE_PAGE;
        pages.map(|page| Self(page * HUGE_PAGE..(page + 1) * HUGE_PAGE))
    }

    /// Asks for pages of `size` from now on, if the memory is large.
    pub(crate) fn prefer(&self, size: PageSize) {
        if self.0.len() >= 2 * HUGE_PAGE {
            self.advise(if size.is_huge() { Advice::HugePages } else { Advice::SmallPages });
        }
    }

    /// Takes all the page faults in one call, and returns the time that this took.
    pub(crate) fn map(&self) -> Duration {
        let start = Instant::now();
        self.advise(Advice::MapNow);
        start.elapsed()
    }

    #[cfg(target_os = "linux")]
    fn advise(&self, advice: Advice) {
        use rustix::mm;
        let advice = match advice {
            Advice::HugePages => mm::Advice::LinuxHugepage,
            Advice::SmallPages => mm::Advice::LinuxNoHugepage,
            Advice::MapNow => mm::Advice::LinuxPopulateWrite,
        };
        // Rounding outwards leaves the allocator's mapping in one piece, so that it can still
        // grow without a copy.
        let start = self.0.start - self.0.start % rustix::param::page_size();
        // SAFETY: none of the three changes the contents or the validity of memory, whatever the
        // range. Failure is harmless.
        let _ = unsafe {
            mm::madvise(std::ptr::without_provenance_mut(start), self.0.end - start, advice)
        };
    }

    #[cfg(not(target_os = "linux"))]
    fn advise(&self, _: Advice) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_three_slow_pages_in_a_row_end_the_use_of_huge_ones_for_good() {
        let mut size = PageSize::default();
        let changes = [5, 5, 0, 5, 5, 5, 5, 0].map(|ms| size.learn(Duration::from_millis(ms)));
        assert_eq!(changes, [false, false, false, false, false, true, false, false]);
        assert!(!size.is_huge());
    }
}
