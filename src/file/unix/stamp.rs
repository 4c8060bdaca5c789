//! What tells one state of a file from another.

use std::{
    fmt,
    fs::Metadata,
    os::unix::fs::MetadataExt,
    time::{Duration, SystemTime},
};

/// Longer than a tick of the coarsest clock by which a file system dates a write: FAT's two seconds.
const TICK: Duration = Duration::from_millis(2100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::file) struct Stamp {
    device: u64,
    inode: u64,
    pub(in crate::file) size: u64,
    modified: (i64, i64),
    /// Unlike `modified`, no program can set this back.
    changed: (i64, i64),
}

impl Stamp {
    pub(in crate::file) fn of(file: &Metadata) -> Self {
        Self {
            device: file.dev(),
            inode: file.ino(),
            size: file.size(),
            modified: (file.mtime(), file.mtime_nsec()),
            changed: (file.ctime(), file.ctime_nsec()),
        }
    }

    pub(in crate::file) fn same_file(self, other: Self) -> bool {
        (self.device, self.inode) == (other.device, other.inode)
    }

    /// Whether they are equal but for what a rename changes.
    pub(in crate::file) fn same_writes(self, other: Self) -> bool {
        self == Self { changed: self.changed, ..other }
    }

    /// Whether the last change is old enough that any further one will get another date.
    pub(in crate::file) fn is_old(self) -> bool {
        let changed = Duration::new(self.changed.0.max(0) as u64, self.changed.1 as u32);
        SystemTime::UNIX_EPOCH.elapsed().is_ok_and(|now| now.saturating_sub(changed) > TICK)
    }
}

/// The form in recovery files. It leaves out the device, whose number a reboot can change.
impl fmt::Display for Stamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { inode, size, modified, changed, .. } = self;
        write!(f, "{inode} {size} {}.{:09} {}.{:09}", modified.0, modified.1, changed.0, changed.1)
    }
}
