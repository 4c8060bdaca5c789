//! Saving: the checks, then the choice between a rename and a write in place.

use std::{
    fs::{self, Metadata},
    io::ErrorKind,
    mem,
    path::Path,
};

use super::{
    Document, Error, ProgressListener, follow_links, in_place,
    job::{Job, Old, Proof, is_held_open},
    rename,
    stored::Stored,
    system::{self, Stamp},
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
    ignore_appenders: bool,
    backup_in_memory: bool,
    progress: ProgressListener<'a>,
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
    /// This includes [`ignore_appenders`](Self::ignore_appenders).
    pub fn overwrite(self, overwrite: bool) -> Self {
        Self { overwrite, ..self }
    }

    /// Whether to go ahead where the save would fail with [`Error::BeingAppendedTo`].
    pub fn ignore_appenders(self, ignore_appenders: bool) -> Self {
        Self { ignore_appenders, ..self }
    }

    /// Whether a save in place keeps its backup in memory, so that no text is written anywhere
    /// but to the file. A crash in such a save can then damage the file for good.
    pub fn backup_in_memory(self, backup_in_memory: bool) -> Self {
        Self { backup_in_memory, ..self }
    }

    /// Tells `listener` roughly the share that is written, from 0 to 1.
    pub fn progress(self, listener: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { progress: ProgressListener(Some(listener)), ..self }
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
    /// - [`Error::ChangedOnDisk`], [`Error::ReadOnly`], [`Error::AlreadyExists`] and
    ///   [`Error::BeingAppendedTo`] ask for [`overwrite`](Self::overwrite).
    /// - [`Error::NoPath`], [`Error::NotAFile`] and [`Error::Unencodable`] come before any write.
    /// - [`Error::Io`], [`Error::OutOfMemory`] and [`Error::SafetyCopy`] leave the file whole, and
    ///   [`Error::Damaged`] does not.
    ///
    /// After all of them the text is as it was.
    pub fn save(self, document: &mut Document) -> Result<(), Error> {
        let path = self.path.or(document.path()).ok_or(Error::NoPath)?.to_owned();
        document.check_encodable()?;
        let found = match fs::metadata(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            metadata => Some(metadata?),
        };
        found.iter().try_for_each(system::require_regular)?;
        let is_stamp_proof = mem::take(&mut document.is_stamp_proof);
        let old = found.map(|file| self.check(document, &path, file, is_stamp_proof));
        let size = document.buffer.loaded_size();
        let job = Job {
            document,
            old: old.transpose()?,
            new: Stored::of(document, LineBuffer::snapshot),
            target: follow_links(&path)?,
            ignores_appenders: self.overwrite || self.ignore_appenders,
            backup_on_disk: !self.backup_in_memory,
            watch: &|written| {
                self.progress.report(written, size);
                Ok(())
            },
        };
        let outcome = match (rename::save(&job)?, &job.old) {
            (Some(stamp), _) => Ok(stamp),
            (None, Some(old)) => in_place::save(&job, old),
            (None, None) => Err(Error::ChangedOnDisk),
        };
        match outcome {
            Ok(stamp) => {
                document.stored = job.new;
                (document.stamp, document.path) = (Some(stamp), Some(path));
                document.mark_saved();
                Ok(())
            }
            Err(error) => {
                // Restoring the file moved its dates. That is no change by someone else.
                let now = Stamp::at(&path).filter(|_| document.path() == Some(&path));
                if now.is_some_and(|now| stored_length_at(document, &path) == Some(now.size)) {
                    document.stamp = now;
                }
                Err(error)
            }
        }
    }

    /// Fails unless the file at `path` may be saved over.
    fn check<'d>(
        self,
        document: &'d Document,
        path: &Path,
        metadata: Metadata,
        is_stamp_proof: bool,
    ) -> Result<Old<'d>, Error> {
        let is_held_open = is_held_open(&follow_links(path)?);
        // Check the permissions first, so that the user is not asked about a save that cannot work.
        system::require_replaceable(path, &metadata, is_held_open)?;
        let now = Stamp::of(&metadata);
        let is_own = document.path() == Some(path)
            || document.stamp.is_some_and(|stamp| stamp.same_file(now));
        let by_bytes = || {
            let stored = document.stored.as_ref().filter(|_| is_own)?;
            let head = stored_length_at(document, path)?;
            let may_grow = is_held_open && stored.ends_like(document);
            (head == now.size || may_grow).then_some((head, Proof::Bytes(stored)))
        };
        let (head, proof) = if is_stamp_proof && !is_held_open && document.stamp == Some(now) {
            (now.size, Proof::Stamp)
        } else {
            by_bytes().unwrap_or((now.size, Proof::None))
        };
        match proof {
            _ if self.overwrite => {}
            Proof::None if is_own => return Err(Error::ChangedOnDisk),
            Proof::None => return Err(Error::AlreadyExists),
            _ if system::is_read_only(path, &metadata) => return Err(Error::ReadOnly),
            _ => {}
        }
        Ok(Old { metadata, head, proof, is_held_open })
    }
}

/// The length of what `document` last read or wrote, if the file at `path` starts with that.
fn stored_length_at(document: &Document, path: &Path) -> Option<u64> {
    document.stored.as_ref()?.length_at_start_of(&system::open_for_reading(path).ok()?)
}
