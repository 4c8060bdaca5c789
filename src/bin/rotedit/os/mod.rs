//! What depends on the system: paths and pipes, the shell, signals, and the terminal's device. `unix` and
//! `windows` have the same interface.

#[cfg(any(windows, test))]
mod only_utf8;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::{
    io,
    path::{Path, PathBuf},
    process::ExitStatus,
};

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

#[derive(PartialEq)]
#[cfg_attr(windows, allow(dead_code))]
pub enum Signal {
    End(i32),
    Stop,
    Continue,
    Resize,
}

/// The bytes that are kept of a command's standard error.
const MOST_MESSAGE: usize = 4096;

/// What a shell command has made of its input.
pub struct Filtered {
    pub status: ExitStatus,
    pub output: Vec<u8>,
    /// The start of its standard error.
    pub message: Vec<u8>,
}

/// Fails if a command's `output` seems to be endless.
fn require_finite(output: &[u8], input_len: usize) -> io::Result<()> {
    let most = input_len.saturating_mul(4).saturating_add(1 << 31);
    let excess = || io::Error::other(format!("it has written more than {} MB", most / 1_000_000));
    (output.len() <= most).then_some(()).ok_or_else(excess)
}

/// A path as it was typed at a prompt, where `~` is the home directory.
pub fn typed_path(typed: &[u8]) -> PathBuf {
    let path = path_from_bytes(typed);
    let at_home =
        path.strip_prefix("~").ok().and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    at_home.unwrap_or(path)
}

/// The names in `folder` that start with `start`, in order, with a slash after each folder's. Hidden
/// ones are listed only if `start` asks for them.
pub fn names_in(folder: &Path, start: &[u8]) -> Vec<Vec<u8>> {
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let mut names: Vec<_> = entries
        .map(|entry| (entry.file_name().into_encoded_bytes(), entry))
        .filter(|(name, _)| name.starts_with(start) && !(start.is_empty() && name[0] == b'.'))
        .map(|(name, entry)| [&name[..], if entry.path().is_dir() { b"/" } else { b"" }].concat())
        .collect();
    names.sort_unstable();
    names
}

/// A path as text that is safe to print.
pub fn show(path: &Path) -> String {
    crate::text::visible(path.as_os_str().as_encoded_bytes())
}
