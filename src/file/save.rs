//! Saving: the checks, then the choice between a rename and a write in place.

use std::{
    fs::{self, File, Metadata},
    io::{self, ErrorKind},
    path::Path,
};

use super::{
    Document, Error, Progress, in_place, rename, stream,
    unix::{self, Stamp},
};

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

    /// Tells `listener` roughly the share that is written, from 0 to 1.
    pub fn progress(self, listener: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { progress: Progress(Some(listener)), ..self }
    }

    /// Saves `document` and syncs it to disk. O(bytes).
    ///
    /// A new file is written beside the old and renamed over it. Where that would break hard
    /// links or lose metadata, or the directory is closed to us, the file is backed up and
    /// written in place. A file that has vanished is created again.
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
        if let Some(old) = &old {
            unix::require_regular(old)?;
            if !self.overwrite {
                check_harmless(document, &path, old)?;
            }
        }

        let target = unix::follow_links(&path)?;
        let size = document.buffer.loaded_size();
        let fill = |file: &File| -> io::Result<()> {
            let watch = |written| {
                self.progress.report(written, size);
                Ok(())
            };
            stream::write_and_sync(file, watch, |writer| document.write_checked(writer))
        };
        let outcome = match rename::save(&target, old.as_ref(), &fill)? {
            Some(file) => Ok(file),
            None => in_place::save(&target, &fill),
        };
        match outcome {
            Ok(file) => {
                document.stamp = file.metadata().ok().map(|new| Stamp::of(&new));
                document.path = Some(path);
                document.mark_saved();
                Ok(())
            }
            Err(error) => {
                // Restoring the file moved its times. That is no change by someone else.
                if document.stamp == old.as_ref().map(Stamp::of) {
                    document.stamp = fs::metadata(&target).ok().map(|now| Stamp::of(&now));
                }
                Err(error)
            }
        }
    }
}

fn check_harmless(document: &Document, path: &Path, on_disk: &Metadata) -> Result<(), Error> {
    let now = Stamp::of(on_disk);
    let is_own = document.path() == Some(path) || document.stamp.is_some_and(|s| s.same_file(now));
    if !is_own {
        Err(Error::AlreadyExists)
    } else if document.stamp != Some(now) {
        Err(Error::ChangedOnDisk)
    } else if unix::is_read_only(path, on_disk) {
        Err(Error::ReadOnly)
    } else {
        Ok(())
    }
}
