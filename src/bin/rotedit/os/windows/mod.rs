//! Every Windows-only call of the program, but for the console's modes and keys.
#![allow(unsafe_code, reason = "the standard library cannot tell NUL from a file")]

mod permissions;
mod shell;
mod signals;

use std::{
    ffi::OsString,
    fs::File,
    io::{self, IsTerminal, Write},
    os::windows::io::AsRawHandle,
    path::{Path, PathBuf},
};

use rotedit::file::{self, Document, SaveOptions};
pub use shell::filter;
pub use signals::{Signals, die_of, prepare, stop, stop_job, without_interruption};
use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_DISK, FILE_TYPE_PIPE, GetFileType};

/// The files that `*` and `?` in `operand` match, or else `operand` itself. No shell does that here.
pub fn expand_wildcards(operand: OsString) -> Vec<OsString> {
    let pattern = operand.to_str().filter(|it| it.trim_start_matches(r"\\?\").contains(['*', '?']));
    let options = glob::MatchOptions { case_sensitive: false, ..Default::default() };
    // A bracket is an ordinary character of a name.
    let paths = pattern.and_then(|it| glob::glob_with(&it.replace('[', "[[]"), options).ok());
    let found = Vec::from_iter(
        paths.into_iter().flatten().flatten().filter(|it| it.is_file()).map(OsString::from),
    );
    if found.is_empty() { vec![operand] } else { found }
}

pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

/// The whole path of a file, in small letters.
pub type FileId = Option<String>;

/// What is equal for all the paths that lead to one file, which need not exist yet.
pub fn file_id(path: &Path) -> FileId {
    let whole = path.canonicalize().or_else(|_| std::path::absolute(path));
    whole.map(|it| it.to_string_lossy().to_lowercase()).ok()
}

/// Saves `document`. If its file is new, that is first created empty with the ACL of `model`, which the save keeps.
pub fn save_like(
    model: Option<&Path>,
    document: &mut Document,
    options: SaveOptions,
) -> Result<(), file::Error> {
    let path = document.path().filter(|it| !it.exists()).map(Path::to_owned);
    let Some((model, path)) = model.zip(path) else { return options.save(document) };
    File::create_new(&path)?;
    permissions::copy(model, &path);
    options.overwrite(true).save(document).inspect_err(|_| drop(std::fs::remove_file(&path)))
}

/// No shell here names a pipe as a file.
pub fn is_pipe(_: &Path) -> bool {
    false
}

pub fn open_pipe(_: &Path) -> io::Result<Option<File>> {
    Ok(None)
}

pub fn standard_input() -> io::Stdin {
    io::stdin()
}

/// Whether standard output takes characters and no bytes, as a console does.
pub fn prints_characters() -> bool {
    io::stdout().is_terminal()
}

pub fn standard_output() -> io::Result<Box<dyn Write>> {
    let out = io::stdout();
    Ok(if prints_characters() {
        Box::new(super::only_utf8::OnlyUtf8::new(out))
    } else {
        Box::new(out)
    })
}

/// Whether standard output is a pipe or a file.
pub fn is_output_wanted() -> bool {
    // SAFETY: the call takes any handle, and only looks at it.
    let kind = unsafe { GetFileType(io::stdout().as_raw_handle()) };
    !io::stdout().is_terminal() && [FILE_TYPE_DISK, FILE_TYPE_PIPE].contains(&kind)
}

/// Every stream here waits by itself.
pub struct Patient<F>(pub F);

impl<F: Write> Write for Patient<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
