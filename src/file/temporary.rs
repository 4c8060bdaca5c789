//! Files that are removed unless they are kept.
//!
//! The `tempfile` crate makes each path absolute, which fails in a folder whose parent is closed.

use std::{
    fs::{self, File},
    io::{self, ErrorKind},
    mem,
    path::{Path, PathBuf},
};

use super::system;

pub(super) struct Temporary {
    pub(super) file: File,
    path: Doomed,
}

/// Removes its file when dropped, unless it is empty.
struct Doomed(PathBuf);

impl Temporary {
    /// A new file at `path`: only its owner's to read if `private`, and else as the umask has it.
    pub(super) fn at(path: PathBuf, private: bool) -> io::Result<Self> {
        Ok(Self { file: system::create_new(&path, private)?, path: Doomed(path) })
    }

    /// The same under an unused name, with six letters and digits between `prefix` and `suffix`.
    pub(super) fn unique(
        directory: &Path,
        prefix: &str,
        suffix: &str,
        private: bool,
    ) -> io::Result<Self> {
        let attempt = |_| {
            let random: String = (0..6).map(|_| fastrand::alphanumeric()).collect();
            Self::at(directory.join(format!("{prefix}{random}{suffix}")), private)
        };
        let is_taken = |file: &io::Result<Self>| {
            file.as_ref().is_err_and(|error| error.kind() == ErrorKind::AlreadyExists)
        };
        (0..100)
            .map(attempt)
            .find(|file| !is_taken(file))
            .unwrap_or(Err(ErrorKind::AlreadyExists.into()))
    }

    pub(super) fn path(&self) -> &Path {
        &self.path.0
    }

    pub(super) fn keep(mut self) -> (File, PathBuf) {
        (self.file, mem::take(&mut self.path.0))
    }

    /// Closes the file. It is removed when the result is dropped.
    #[cfg_attr(unix, allow(dead_code))]
    pub(super) fn close(self) -> impl Drop {
        self.path
    }

    /// Renames the file, which must be synced, and makes that last.
    pub(super) fn rename(self, to: &Path) -> io::Result<File> {
        system::rename(self.path(), to)?;
        Ok(self.keep().0)
    }
}

impl Drop for Doomed {
    fn drop(&mut self) {
        if !self.0.as_os_str().is_empty() {
            let _ = fs::remove_file(&self.0);
        }
    }
}
