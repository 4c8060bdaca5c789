//! Every Unix-only call of the `file` module.

mod attributes;

use std::{
    fmt,
    fs::{self, DirBuilder, File, Metadata},
    io::{self, ErrorKind},
    ops::Range,
    os::unix::fs::{DirBuilderExt, FileExt, FileTypeExt, MetadataExt, OpenOptionsExt},
    path::{Path, PathBuf},
};

pub(super) use attributes::Attributes;
use rustix::{
    fs::{Access, Mode, OFlags, access},
    io::Errno,
};
use tempfile::NamedTempFile;

use super::Error;

/// What tells one state of a file from another, without a look at the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stamp {
    device: u64,
    inode: u64,
    size: u64,
    modified: (i64, i64),
    /// Unlike `modified`, no program can set this back.
    changed: (i64, i64),
}

impl Stamp {
    pub(super) fn of(file: &Metadata) -> Self {
        Self {
            device: file.dev(),
            inode: file.ino(),
            size: file.size(),
            modified: (file.mtime(), file.mtime_nsec()),
            changed: (file.ctime(), file.ctime_nsec()),
        }
    }

    pub(super) fn same_file(self, other: Self) -> bool {
        (self.device, self.inode) == (other.device, other.inode)
    }
}

/// The form in recovery files. It leaves out the device, whose number a reboot can change.
impl fmt::Display for Stamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { inode, size, modified, changed, .. } = self;
        write!(f, "{inode} {size} {}.{:09} {}.{:09}", modified.0, modified.1, changed.0, changed.1)
    }
}

pub(super) fn require_regular(file: &Metadata) -> Result<(), Error> {
    let kind = match file.file_type() {
        kind if kind.is_file() => return Ok(()),
        kind if kind.is_dir() => "directory",
        kind if kind.is_fifo() => "FIFO",
        kind if kind.is_socket() => "socket",
        _ => "device",
    };
    Err(Error::NotAFile { kind })
}

pub(super) fn has_other_links(file: &Metadata) -> bool {
    file.nlink() > 1
}

pub(super) fn is_own_file(file: &Metadata) -> bool {
    file.is_file() && file.uid() == rustix::process::geteuid().as_raw()
}

/// Root may write anything, but should still be asked about a file that is marked read-only.
pub(super) fn is_read_only(path: &Path, file: &Metadata) -> bool {
    file.permissions().readonly() || access(path, Access::WRITE_OK).is_err()
}

/// Whether files could be made in `directory`, once it and its missing parents were made.
pub(super) fn can_create_in(directory: &Path) -> bool {
    let nearest = directory.ancestors().find(|ancestor| ancestor.exists());
    nearest.is_some_and(|path| {
        path.is_dir() && access(path, Access::WRITE_OK | Access::EXEC_OK).is_ok()
    })
}

/// The path at the end of a chain of symbolic links, where there need be no file.
pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_HOPS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..=MOST_HOPS {
        match fs::read_link(&path) {
            Ok(next) => path = directory_of(&path).join(next),
            Err(e) if matches!(e.kind(), ErrorKind::InvalidInput | ErrorKind::NotFound) => {
                return Ok(path);
            }
            Err(error) => return Err(error),
        }
    }
    Err(Errno::LOOP.into())
}

pub(super) fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Opens for reading. If the path has just become a FIFO, this does not hang.
pub(super) fn open_without_waiting(path: &Path) -> io::Result<File> {
    let flags = OFlags::RDONLY | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
    Ok(rustix::fs::open(path, flags, Mode::empty())?.into())
}

/// Creates a file that only its owner can read if `private`, and else as the umask has it.
pub(super) fn create_new(path: &Path, private: bool) -> io::Result<File> {
    let mode = if private { 0o600 } else { 0o666 };
    File::options().read(true).write(true).create_new(true).mode(mode).open(path)
}

/// [`create_new`] under an unused name.
pub(super) fn create_unique(
    directory: &Path,
    prefix: &str,
    suffix: &str,
    private: bool,
) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(prefix).suffix(suffix).make_in(directory, |path| create_new(path, private))
}

pub(super) fn create_private_directories(path: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(path)
}

/// Makes a rename last. It has happened by now, and some directories cannot be opened or synced,
/// so a failure here is no failed save.
pub(super) fn sync_directory(directory: &Path) {
    let _ = File::open(directory).and_then(|directory| directory.sync_all());
}

pub(super) fn read_exact_at(file: &File, bytes: &mut [u8], offset: usize) -> io::Result<()> {
    file.read_exact_at(bytes, offset as u64)
}

/// Sets the disk to work on `range` without waiting, and uncaches what it has already written of
/// it. Linux does both on this advice.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
pub(super) fn write_back_and_uncache(file: &File, range: Range<usize>) {
    #[cfg(target_os = "linux")]
    let _ = rustix::fs::fadvise(
        file,
        range.start as u64,
        std::num::NonZero::new(range.len() as u64),
        rustix::fs::Advice::DontNeed,
    );
}
