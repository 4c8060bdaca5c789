//! Every Unix-only call of the `file` module. `windows` has the same interface.

#[cfg(target_vendor = "apple")]
mod acl;
mod attributes;
mod file_system;
#[cfg(target_os = "linux")]
mod lease;
mod replace;
mod stamp;
mod writers;

use std::{
    fs::{DirBuilder, File, Metadata},
    io,
    ops::Range,
    os::unix::fs::{DirBuilderExt, FileExt, FileTypeExt, MetadataExt, OpenOptionsExt},
    path::{Path, PathBuf},
};

pub(super) use attributes::Attributes;
pub(super) use file_system::require_room_to_overwrite;
pub(super) use replace::take_place_of;
use rustix::{
    fs::{Access, Mode, OFlags, access},
    io::Errno,
};
pub(super) use stamp::Stamp;
pub(super) use writers::{dates_will_show_writes, writers};

use super::{Error, directory_of, follow_links};

pub(super) const IGNORES_CASE: bool = false;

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

pub(super) fn has_other_links(_: &Path, file: &Metadata) -> bool {
    file.nlink() > 1
}

pub(super) fn is_own_file(file: &Metadata) -> bool {
    file.is_file() && file.uid() == rustix::process::geteuid().as_raw()
}

/// Whether nobody but its owner can read it.
pub(super) fn is_private(file: &Metadata) -> bool {
    file.mode() & 0o044 == 0
}

/// Root may write anything, but should still be asked about a file that is marked read-only.
pub(super) fn is_read_only(path: &Path, file: &Metadata) -> bool {
    file.permissions().readonly() || access(path, Access::WRITE_OK).is_err()
}

/// Fails if the file can be neither written nor renamed over.
pub(super) fn require_replaceable(
    path: &Path,
    file: &Metadata,
    is_held_open: bool,
) -> io::Result<()> {
    use rustix::process::{getegid, getgroups};
    let Err(refusal) = access(path, Access::WRITE_OK) else { return Ok(()) };
    let directory = directory_of(&follow_links(path)?).to_owned();
    let mut groups = getgroups().unwrap_or_default().into_iter().chain([getegid()]);
    let has_group = groups.any(|group| group.as_raw() == file.gid())
        || directory.metadata().is_ok_and(|d| d.mode() & 0o2000 != 0 && d.gid() == file.gid());
    let can_rename =
        is_own_file(file) && has_group && !has_other_links(path, file) && can_create_in(&directory);
    let cause = match refusal {
        Errno::ACCESS if can_rename && !is_held_open => return Ok(()),
        Errno::ACCESS | Errno::PERM => "it is read-only, and you cannot replace it",
        Errno::ROFS => "it is on a read-only file system",
        // A running program can still be renamed over.
        _ => return Ok(()),
    };
    Err(io::Error::new(io::Error::from(refusal).kind(), cause))
}

/// Whether files could be made in `directory`, once it and its missing parents were made.
pub(super) fn can_create_in(directory: &Path) -> bool {
    let nearest = directory.ancestors().find(|ancestor| ancestor.exists());
    nearest.is_some_and(|path| {
        path.is_dir() && access(path, Access::WRITE_OK | Access::EXEC_OK).is_ok()
    })
}

/// Opens for reading. If the path has just become a FIFO, this does not hang.
pub(super) fn open_for_reading(path: &Path) -> io::Result<File> {
    let open = |more| {
        rustix::fs::open(
            path,
            OFlags::RDONLY | OFlags::NOCTTY | OFlags::CLOEXEC | more,
            Mode::empty(),
        )
    };
    match open(OFlags::NONBLOCK) {
        // Only a regular file has a lease, whose holder has now been asked to give it up.
        Err(Errno::WOULDBLOCK) => Ok(rustix::io::retry_on_intr(|| open(OFlags::empty()))?.into()),
        file => Ok(file?.into()),
    }
}

pub(super) fn open_to_overwrite(path: &Path) -> io::Result<File> {
    let file = File::options().read(true).write(true).open(path)?;
    writers::make_others_wait(&file);
    Ok(file)
}

pub(super) fn open_to_lock(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).open(path)
}

pub(super) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    std::fs::rename(from, to)?;
    sync_directory(directory_of(to));
    Ok(())
}

/// The folder for a user's own state.
pub(super) fn state_home() -> Option<PathBuf> {
    let base =
        std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    base.or_else(|| Some(std::env::home_dir()?.join(".local/state")))
}

/// Creates a file that only its owner can read if `private`, and else as the umask has it.
pub(super) fn create_new(path: &Path, private: bool) -> io::Result<File> {
    let mode = if private { 0o600 } else { 0o666 };
    File::options().read(true).write(true).create_new(true).mode(mode).open(path)
}

/// Makes the empty `file` share all blocks of the file at `source`, if the file system can.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
pub(super) fn clone_into(file: &File, source: &Path) -> bool {
    #[cfg(all(target_os = "linux", not(any(target_arch = "sparc", target_arch = "sparc64"))))]
    if let Ok(source) = open_for_reading(source) {
        return rustix::fs::ioctl_ficlone(file, source).is_ok();
    }
    false
}

/// Does `work`, during which all writes to `file` go to its end.
pub(super) fn appending<T>(file: &File, work: impl FnOnce() -> T) -> io::Result<T> {
    let flags = rustix::fs::fcntl_getfl(file)?;
    rustix::fs::fcntl_setfl(file, flags | OFlags::APPEND)?;
    let result = work();
    rustix::fs::fcntl_setfl(file, flags)?;
    Ok(result)
}

/// Waits for the disk. A file system that has no such thing has still taken the bytes.
pub(super) fn sync(file: &File) -> io::Result<()> {
    let is_unsupported = |error: &io::Error| {
        let lacking = [Errno::INVAL, Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOSYS, Errno::NOTTY];
        Errno::from_io_error(error).is_some_and(|number| lacking.contains(&number))
    };
    let synced = match file.sync_all() {
        // On macOS that was `F_FULLFSYNC`, which network shares lack.
        Err(error) if is_unsupported(&error) => rustix::fs::fsync(file).map_err(io::Error::from),
        result => result,
    };
    synced.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

pub(super) fn create_private_directories(path: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(path)
}

/// Makes a rename last. It has happened by now, and some directories cannot be opened or synced,
/// so a failure here is no failed save.
fn sync_directory(directory: &Path) {
    let _ = File::open(directory).and_then(|directory| sync(&directory));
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
