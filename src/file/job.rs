//! A save that has passed its checks, as both ways of saving are given it.

use std::{
    fs::{File, Metadata},
    io,
    path::{Path, PathBuf},
};

use super::{
    Document,
    stored::Stored,
    system::{self, Stamp},
};

pub(super) struct Job<'a> {
    pub(super) document: &'a Document,
    /// What the file is to hold. Its runs of lines are found, so it is quicker to write.
    pub(super) new: Option<Stored>,
    /// The path, with its links followed.
    pub(super) target: PathBuf,
    pub(super) old: Option<Old<'a>>,
    /// Whether to go ahead even if a line that another program appends could be lost or torn.
    pub(super) ignores_appenders: bool,
    pub(super) backup_on_disk: bool,
    pub(super) watch: &'a dyn Fn(usize) -> io::Result<()>,
}

/// The file that the checks found at the target.
pub(super) struct Old<'a> {
    pub(super) metadata: Metadata,
    /// How many of its first bytes the text replaces: all, unless a program has appended lines.
    pub(super) head: u64,
    pub(super) proof: Proof<'a>,
    /// Whether a program has it open for writing.
    pub(super) is_held_open: bool,
}

/// How we know that a file's head is what the document last read or wrote.
#[derive(Clone, Copy)]
pub(super) enum Proof<'a> {
    Stamp,
    Bytes(&'a Stored),
    /// It is not, and the caller has chosen to overwrite it.
    None,
}

impl Old<'_> {
    /// Whether `file` is still what the checks found, but for any lines added if it `may_grow`.
    pub(super) fn is_still(&self, file: &File, may_grow: bool) -> bool {
        let Ok(now) = file.metadata().map(|now| Stamp::of(&now)) else { return false };
        let before = Stamp::of(&self.metadata);
        let has_head =
            now.same_file(before) && (now.size == self.head || may_grow && now.size > self.head);
        has_head
            && match self.proof {
                Proof::Bytes(stored) => stored.length_at_start_of(file) == Some(self.head),
                Proof::None if may_grow => true,
                Proof::Stamp | Proof::None => now.same_writes(before),
            }
    }
}

/// How the programs write that hold a file open. Of several, the last named here counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(windows, allow(dead_code))]
pub(super) enum Writers {
    None,
    Anywhere,
    /// At an offset that is now the file's end, as after a shell's `>`.
    AtEnd,
    /// Always at the end, as after a shell's `>>`.
    Appending,
}

pub(super) fn is_held_open(path: &Path) -> bool {
    system::writers(path) != Writers::None
}
