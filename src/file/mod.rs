//! Files as users have them: opened in their encodings, saved safely, recovered after a crash.
//!
//! ```
//! use rotedit::file::Document;
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("list.txt");
//! std::fs::write(&path, b"\xFF\xFEa\0\n\0b\0\n\0")?; // UTF-16
//! let mut document = Document::open(&path)?;
//! document.buffer_mut().move_lines(0..1, 2)?;
//! document.save()?;
//! assert_eq!(std::fs::read(&path)?, b"\xFF\xFEb\0\n\0a\0\n\0");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Opening and saving gives the same bytes, always. A failed save leaves the file whole. Links,
//! owner, mode, ACLs and extended attributes survive. On Windows the owner does not.
//!
//! On Unix, by default, a process that exceeds its file-size limit is killed by `SIGXFSZ`. Catch or ignore
//! that signal to get an [`Error`] instead.

mod binary;
mod detect;
mod document;
mod encoding;
mod error;
mod in_place;
mod job;
mod open;
mod read;
mod recovery;
mod rename;
mod save;
mod state;
mod stored;
mod stream;
mod temporary;
mod transcode;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::{
    fs, io,
    path::{Path, PathBuf},
};

pub use document::Document;
pub use encoding::{Encoding, ParseEncodingError};
pub use error::Error;
pub use open::OpenOptions;
pub use recovery::{Abandoned, Recovery};
pub use save::SaveOptions;
#[cfg(unix)]
use unix as system;
#[cfg(windows)]
use windows as system;

/// The path at the end of a chain of symbolic links, where there need be no file.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_HOPS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..=MOST_HOPS {
        if !path.is_symlink() {
            return Ok(path);
        }
        path = directory_of(&path).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A caller's interest in the share of some work that is done, from 0 to 1.
#[derive(Clone, Copy, Default)]
struct ProgressListener<'a>(Option<&'a (dyn Fn(f64) + Sync)>);

impl ProgressListener<'_> {
    fn report(self, done: usize, total: usize) {
        if let Some(listener) = self.0 {
            listener((done as f64 / total.max(1) as f64).min(1.0));
        }
    }
}

impl std::fmt::Debug for ProgressListener<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if self.0.is_some() { "Some(..)" } else { "None" })
    }
}

impl system::Stamp {
    fn at(path: &Path) -> Option<Self> {
        std::fs::metadata(path).ok().map(|file| Self::of(&file))
    }
}
