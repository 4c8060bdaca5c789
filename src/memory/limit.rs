//! How much a limit such as `ulimit -v` still allows.

/// The bytes that may still be mapped. `None` if there is no limit, or the system does not tell.
/// Allocates nothing.
#[cfg(all(target_os = "linux", feature = "threads"))]
pub(super) fn room() -> Option<u64> {
    use std::{fs::File, io::Read};

    use rustix::process::{Resource, getrlimit};

    // Each with the field of `statm` that counts its pages.
    let rooms = [(Resource::As, 0), (Resource::Data, 5)].into_iter().filter_map(|(kind, field)| {
        let (limit, mut statm) = (getrlimit(kind).current?, [0; 160]);
        let len = File::open("/proc/self/statm").ok()?.read(&mut statm).ok()?;
        let pages: u64 = str::from_utf8(&statm[..len]).ok()?.split(' ').nth(field)?.parse().ok()?;
        Some(limit.saturating_sub(pages * rustix::param::page_size() as u64))
    });
    rooms.min()
}

#[cfg(not(all(target_os = "linux", feature = "threads")))]
pub(super) fn room() -> Option<u64> {
    None
}
