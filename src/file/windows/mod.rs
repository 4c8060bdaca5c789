//! Every Windows-only call of the `file` module. `unix` has the same interface, and says what each is for.
//!
//! A program that has a file open decides what others may do with it. So a file that another program writes
//! to is not saved at all, and nobody can append to one while it is saved in place.

mod calls;
mod replace;
mod stamp;

use std::{
    fs::{self, File, Metadata},
    io::{self, ErrorKind, Seek, SeekFrom},
    ops::Range,
    os::windows::fs::{FileExt, OpenOptionsExt},
    path::{Path, PathBuf},
    time::Duration,
};

pub(super) use replace::take_place_of;
pub(super) use stamp::Stamp;

use super::{Error, job::Writers};

pub(super) const IGNORES_CASE: bool = true;

const FILE_SHARE_READ: u32 = 1;
const FILE_SHARE_DELETE: u32 = 4;
const ERROR_ACCESS_DENIED: i32 = 5;
/// A sharing violation, a lock violation, and the two failures of `ReplaceFileW` that change nothing.
const IN_USE: [i32; 4] = [32, 33, 1175, 1176];

/// Repeats `call` for half a second while the file is in use. A virus scanner or the indexer opens each
/// file that has just been written.
fn patiently<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    let mut pauses = (0..9).map(|power| Duration::from_millis(1 << power));
    loop {
        let outcome = call();
        let code = outcome.as_ref().err().and_then(io::Error::raw_os_error);
        let is_in_use = code.is_some_and(|code| IN_USE.contains(&code));
        match pauses.next() {
            Some(pause) if is_in_use || code == Some(ERROR_ACCESS_DENIED) => {
                std::thread::sleep(pause)
            }
            _ if is_in_use => return Err(io::Error::other("another program has it open")),
            _ => return outcome,
        }
    }
}

pub(super) fn require_regular(file: &Metadata) -> Result<(), Error> {
    let kind = if file.is_dir() { "directory" } else { "device" };
    file.is_file().then_some(()).ok_or(Error::NotAFile { kind })
}

pub(super) fn has_other_links(path: &Path, _: &Metadata) -> bool {
    open_for_reading(path)
        .and_then(|file| calls::number_of_links(&file))
        .is_ok_and(|links| links > 1)
}

/// The state directory and the temporary one are each the user's own.
pub(super) fn is_own_file(file: &Metadata) -> bool {
    file.is_file()
}

/// This is only asked of files in a temporary folder, which is the user's own.
pub(super) fn is_private(_: &Metadata) -> bool {
    true
}

pub(super) fn is_read_only(_: &Path, file: &Metadata) -> bool {
    file.permissions().readonly()
}

pub(super) fn require_replaceable(path: &Path, file: &Metadata, _: bool) -> io::Result<()> {
    if is_read_only(path, file) && has_other_links(path, file) {
        return Err(io::Error::new(
            ErrorKind::PermissionDenied,
            "it is read-only, and you cannot replace it",
        ));
    }
    open_without_writers(path, false).map(drop)
}

pub(super) fn can_create_in(directory: &Path) -> bool {
    directory.ancestors().find(|ancestor| ancestor.exists()).is_some_and(Path::is_dir)
}

pub(super) fn state_home() -> Option<PathBuf> {
    std::env::var_os("LOCALAPPDATA").map(PathBuf::from).filter(|path| path.is_absolute())
}

pub(super) fn create_private_directories(path: &Path) -> io::Result<()> {
    fs::create_dir_all(path)
}

pub(super) fn open_for_reading(path: &Path) -> io::Result<File> {
    patiently(|| File::open(path))
}

/// Fails if another program has the file open for writing, and keeps any from opening it so.
fn open_without_writers(path: &Path, is_for_writing: bool) -> io::Result<File> {
    let sharing = FILE_SHARE_READ | FILE_SHARE_DELETE;
    patiently(|| File::options().read(true).write(is_for_writing).share_mode(sharing).open(path))
}

pub(super) fn open_to_overwrite(path: &Path) -> io::Result<File> {
    open_without_writers(path, true)
}

pub(super) fn open_to_lock(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).share_mode(FILE_SHARE_DELETE).open(path)
}

/// A new file has the ACL of its folder. If it is `private`, no other program can open it meanwhile.
pub(super) fn create_new(path: &Path, private: bool) -> io::Result<File> {
    let sharing = FILE_SHARE_DELETE | if private { 0 } else { FILE_SHARE_READ };
    File::options().read(true).write(true).create_new(true).share_mode(sharing).open(path)
}

pub(super) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    patiently(|| fs::rename(from, to))
}

pub(super) fn appending<T>(mut file: &File, work: impl FnOnce() -> T) -> io::Result<T> {
    file.seek(SeekFrom::End(0)).map(|_| work())
}

pub(super) fn sync(file: &File) -> io::Result<()> {
    file.sync_all()
}

/// Unlike that of Unix, this moves the file's position.
pub(super) fn read_exact_at(file: &File, bytes: &mut [u8], offset: usize) -> io::Result<()> {
    let mut done = 0;
    while done < bytes.len() {
        match file.seek_read(&mut bytes[done..], (offset + done) as u64)? {
            0 => return Err(ErrorKind::UnexpectedEof.into()),
            count => done += count,
        }
    }
    Ok(())
}

// Windows needs none of the rest.

/// A replacement carries them over, and a write in place leaves them alone.
pub(super) struct Attributes;

impl Attributes {
    pub(super) fn read(_: &Path, _: &Metadata) -> io::Result<Self> {
        Ok(Self)
    }

    pub(super) fn apply(&self, _: &File) -> io::Result<()> {
        Ok(())
    }

    pub(super) fn reapply_after_write(&self, _: &File) -> io::Result<()> {
        Ok(())
    }
}

pub(super) fn writers(_: &Path) -> Writers {
    Writers::None
}

pub(super) fn dates_will_show_writes(_: &File) -> bool {
    false
}

pub(super) fn clone_into(_: &File, _: &Path) -> bool {
    false
}

/// NTFS overwrites blocks where they are, and the padding takes any new ones first.
pub(super) fn require_room_to_overwrite(_: &File, _: u64, _: u64) -> io::Result<()> {
    Ok(())
}

pub(super) fn write_back_and_uncache(_: &File, _: Range<usize>) {}
