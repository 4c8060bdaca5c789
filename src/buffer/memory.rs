//! Large allocations. Without huge pages, page faults are most of a load's time.
#![allow(unsafe_code)]

/// An allocation for a text or its handles was refused.
#[derive(Debug)]
pub(crate) struct OutOfMemory;

/// The size of a huge page on common systems.
pub(super) const HUGE_PAGE: usize = 2 << 20;

/// Asks the system to back the capacity of `vector` with huge pages, if it is large.
pub(super) fn prefer_huge_pages<T>(vector: &mut Vec<T>) {
    let size = vector.capacity() * size_of::<T>();
    if size >= 2 * HUGE_PAGE {
        #[cfg(target_os = "linux")]
        {
            use rustix::mm::{Advice, madvise};
            // Rounding outwards leaves the allocator's mapping in one piece, so that it can
            // still grow without a copy.
            let start = vector.as_mut_ptr().cast::<std::ffi::c_void>();
            let lead = start.addr() % rustix::param::page_size();
            // SAFETY: every page of the range holds part of the live allocation, and this advice
            // changes neither the contents nor the validity of memory. Failure is harmless.
            let _ = unsafe {
                madvise(start.wrapping_byte_sub(lead), lead + size, Advice::LinuxHugepage)
            };
        }
    }
}
