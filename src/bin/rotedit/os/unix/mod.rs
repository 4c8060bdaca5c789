//! Every Unix-only call of the program: names and pipes here, then signals and the terminal.

mod device;
#[cfg(any(target_vendor = "apple", test))]
mod select;
mod shell;
mod signals;

use std::{
    ffi::{OsStr, OsString},
    fs::File,
    io::{self, ErrorKind, Read},
    os::{
        fd::AsFd,
        unix::{
            ffi::OsStrExt,
            fs::{FileTypeExt, MetadataExt, OpenOptionsExt},
        },
    },
    path::{Path, PathBuf},
};

use rotedit::file::{self, Document, SaveOptions};

pub use device::{Patient, terminal, wait, window_size};
pub use shell::filter;
pub use signals::{Signals, before_dying, die_of, prepare, stop, stop_job, without_interruption};

/// The shell has done that already.
pub fn expand_wildcards(operand: OsString) -> Vec<OsString> {
    vec![operand]
}

pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    OsStr::from_bytes(bytes).into()
}

/// The device and inode of a file, or else those of its folder with its name.
pub type FileId = (Option<(u64, u64)>, Option<std::ffi::OsString>);

/// What is equal for all the paths that lead to one file, which need not exist yet.
pub fn file_id(path: &Path) -> FileId {
    let id = |path: &Path| path.metadata().ok().map(|file| (file.dev(), file.ino()));
    match id(path) {
        None => (Path::new(".").join(path).parent().and_then(id), path.file_name().map(Into::into)),
        id => (id, None),
    }
}

/// Saves `document`. If its file is new, that gets no permission for group or others that `model` lacks.
pub fn save_like(
    model: Option<&Path>,
    document: &mut Document,
    options: SaveOptions,
) -> Result<(), file::Error> {
    use rustix::{fs::Mode, process::umask};
    let mode = model.and_then(|it| it.metadata().ok()).map_or(0o777, |it| it.mode());
    let usual = umask(Mode::RWXG | Mode::RWXO);
    umask(usual | Mode::from_raw_mode((!mode & 0o077) as _));
    let result = options.save(document);
    umask(usual);
    result
}

pub fn is_pipe(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.file_type().is_fifo())
}

/// The text of the pipe at `path`, unless it is a FIFO that nothing writes to: waiting for that
/// would look like a hang.
pub fn open_pipe(path: &Path) -> io::Result<Option<impl Read + use<>>> {
    let mut pipe = File::options().read(true).custom_flags(libc::O_NONBLOCK).open(path)?;
    let mut first = vec![0];
    match pipe.read(&mut first) {
        // That of `<(true)` has no name of its own, and is only empty.
        Ok(0) if path.canonicalize().is_ok_and(|real| !real.starts_with("/dev")) => {
            return Ok(None);
        }
        Ok(count) => first.truncate(count),
        Err(error) if error.kind() == ErrorKind::WouldBlock => first.clear(),
        Err(error) => return Err(error),
    }
    Ok(Some(io::Cursor::new(first).chain(Patient(pipe))))
}

pub fn standard_input() -> Patient<io::Stdin> {
    Patient(io::stdin())
}

/// Without the standard library's search of every write for a line ending.
pub fn standard_output() -> io::Result<Patient<File>> {
    Ok(Patient(io::stdout().as_fd().try_clone_to_owned()?.into()))
}

/// Whether standard output is a pipe or a file, and so no terminal and not `/dev/null`.
pub fn is_output_wanted() -> bool {
    let kind =
        standard_output().and_then(|output| output.0.metadata()).map(|file| file.file_type());
    kind.is_ok_and(|kind| kind.is_file() || kind.is_fifo() || kind.is_socket())
}

/// A terminal here takes bytes, as a pipe does.
pub fn prints_characters() -> bool {
    false
}
