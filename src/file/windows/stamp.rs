//! What tells one state of a file from another. It only warns: a save on Windows always compares the bytes.

use std::{fmt, fs::Metadata, os::windows::fs::MetadataExt};

/// Times are in Windows' ticks of 100 ns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::file) struct Stamp {
    pub(in crate::file) size: u64,
    modified: u64,
    created: u64,
}

impl Stamp {
    pub(in crate::file) fn of(file: &Metadata) -> Self {
        Self {
            size: file.file_size(),
            modified: file.last_write_time(),
            created: file.creation_time(),
        }
    }

    /// Stable Rust does not give a file's number, and the time of its creation stands in for that.
    pub(in crate::file) fn same_file(self, other: Self) -> bool {
        self.created == other.created
    }

    /// Whether they are equal but for what a replacement changes.
    pub(in crate::file) fn same_writes(self, other: Self) -> bool {
        (self.size, self.modified) == (other.size, other.modified)
    }

    /// No age makes a stamp a proof.
    pub(in crate::file) fn is_old(self) -> bool {
        false
    }
}

/// The form in recovery files: no inode, the size, and the two times in seconds since 1970.
impl fmt::Display for Stamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const TICKS_BEFORE_1970: u64 = 116_444_736_000_000_000;
        write!(f, "0 {}", self.size)?;
        let times =
            [self.modified, self.created].map(|time| time.saturating_sub(TICKS_BEFORE_1970));
        times
            .iter()
            .try_for_each(|ticks| write!(f, " {}.{:07}00", ticks / 10_000_000, ticks % 10_000_000))
    }
}
