//! Saving: the checks, then the choice between a rename and a write in place.

use std::{
    fs::{self, Metadata},
    io::{self, ErrorKind},
    path::{Path, PathBuf},
};

use super::{
    Document, Error, Progress, in_place, rename,
    stored::Stored,
    unix::{self, Stamp},
};
use crate::LineBuffer;

/// Choices for saving a [`Document`].
///
/// ```
/// use rotedit::file::{Document, Error, SaveOptions};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("taken.txt");
/// std::fs::write(&path, "old\n")?;
/// let mut document = Document::from(rotedit::LineBuffer::from("new\n"));
/// let options = SaveOptions::new().path(&path);
/// assert!(matches!(options.save(&mut document), Err(Error::AlreadyExists)));
/// options.overwrite(true).save(&mut document)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct SaveOptions<'a> {
    path: Option<&'a Path>,
    overwrite: bool,
    backup_in_memory: bool,
    progress: Progress<'a>,
}

impl<'a> SaveOptions<'a> {
    /// The defaults: the document's own path, and no overwriting of what it has not read.
    pub fn new() -> Self {
        Self::default()
    }

    /// Saves to `path`, which on success becomes the document's path.
    pub fn path(self, path: &'a (impl AsRef<Path> + ?Sized)) -> Self {
        Self { path: Some(path.as_ref()), ..self }
    }

    /// Whether to go ahead over a file that changed on disk, is read-only, or is another file.
    pub fn overwrite(self, overwrite: bool) -> Self {
        Self { overwrite, ..self }
    }

    /// Whether a save in place keeps its backup in memory, so that no text is written anywhere
    /// but to the file. A crash in such a save can then damage the file for good.
    pub fn backup_in_memory(self, backup_in_memory: bool) -> Self {
        Self { backup_in_memory, ..self }
    }

    /// Tells `listener` roughly the share that is written, from 0 to 1.
    pub fn progress(self, listener: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { progress: Progress(Some(listener)), ..self }
    }

    /// Saves `document` and syncs it to disk. O(bytes).
    ///
    /// A new file is written beside the old and renamed over it. Where that would break hard
    /// links, lose metadata or cut off a program that is writing to the file, or the directory is
    /// closed to us, the file is backed up and written in place. Lines that such a program has
    /// appended stay at the end. A file that has vanished is created again.
    ///
    /// # Errors
    ///
    /// [`Error::ChangedOnDisk`], [`Error::ReadOnly`] and [`Error::AlreadyExists`] ask for
    /// [`overwrite`](Self::overwrite). After those and all others, the document is as it was.
    pub fn save(self, document: &mut Document) -> Result<(), Error> {
        let path = self.path.or(document.path()).ok_or(Error::NoPath)?.to_owned();
        document.check_encodable()?;
        let old = match fs::metadata(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            metadata => Some(metadata?),
        };
        old.iter().try_for_each(unix::require_regular)?;
        let target = unix::follow_links(&path)?;
        let is_held_open = old.is_some() && unix::is_held_open(&target);
        let head = match &old {
            Some(old) => self.check(document, &path, old, is_held_open)?,
            None => 0,
        };
        let size = document.buffer.loaded_size();
        let watch = &|written| {
            self.progress.report(written, size);
            Ok(())
        };
        let backup_on_disk = !self.backup_in_memory;
        let new = Stored::of(document, LineBuffer::snapshot);
        let job = Job { document, new, target, old, head, is_held_open, backup_on_disk, watch };

        let outcome = match rename::save(&job)? {
            Some(stamp) => Ok((stamp, true)),
            None => in_place::save(&job).map(|stamp| (stamp, false)),
        };
        match outcome {
            Ok((stamp, is_settled)) => {
                document.stored = job.new.map(|new| new.settled(is_settled));
                (document.stamp, document.path) = (Some(stamp), Some(path));
                document.mark_saved();
                Ok(())
            }
            Err(Error::ChangedOnDisk) => Err(Error::ChangedOnDisk),
            Err(error) => {
                // Restoring the file moved its ctime. That is no change by someone else.
                if let Some((now, before)) = Stamp::at(&job.target).zip(document.stamp)
                    && job.is_as_last_seen()
                    && now.size() == before.size()
                {
                    document.stamp = Some(now);
                }
                Err(error)
            }
        }
    }

    /// Fails unless the file at `path` may be saved over. Returns how many of its first bytes the
    /// text replaces: all, unless a program that holds it open has appended lines.
    fn check(
        self,
        document: &Document,
        path: &Path,
        file: &Metadata,
        is_held_open: bool,
    ) -> Result<u64, Error> {
        // No question is asked to which "yes" would fail.
        unix::require_replaceable(path, file, is_held_open)?;
        let now = Stamp::of(file);
        let is_same = document.stamp.is_some_and(|stamp| stamp.same_file(now));
        let is_unchanged = document.stamp == Some(now);
        let stored = document.stored.as_ref().filter(|_| is_held_open && is_same && !is_unchanged);
        let additions = stored.and_then(|stored| stored.start_of_additions(path));
        if self.overwrite {
        } else if !is_same && document.path() != Some(path) {
            return Err(Error::AlreadyExists);
        } else if !is_unchanged && additions.is_none() {
            return Err(Error::ChangedOnDisk);
        } else if unix::is_read_only(path, file) {
            return Err(Error::ReadOnly);
        }
        Ok(additions.unwrap_or(file.len()))
    }
}

/// A save that has passed its checks.
pub(super) struct Job<'a> {
    pub(super) document: &'a Document,
    /// What the file is to hold. Its runs of lines are found, so it is quicker to write.
    pub(super) new: Option<Stored>,
    /// The path, with its links followed, and what was there at the checks.
    pub(super) target: PathBuf,
    pub(super) old: Option<Metadata>,
    /// How many of the old file's first bytes the text replaces.
    pub(super) head: u64,
    /// Whether a program has the old file open for writing.
    pub(super) is_held_open: bool,
    pub(super) backup_on_disk: bool,
    pub(super) watch: &'a dyn Fn(usize) -> io::Result<()>,
}

impl Job<'_> {
    /// Whether the checks found the file that the document last read or wrote.
    pub(super) fn is_as_last_seen(&self) -> bool {
        self.old.is_some() && self.old.as_ref().map(Stamp::of) == self.document.stamp
    }

    /// Fails if the file has changed since the checks.
    pub(super) fn look_again(&self) -> Result<(), Error> {
        let is_unchanged = Stamp::at(&self.target) == self.old.as_ref().map(Stamp::of);
        if is_unchanged { Ok(()) } else { Err(Error::ChangedOnDisk) }
    }
}
