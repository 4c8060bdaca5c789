//! A buffer, and what it takes to write it back as the file that it came from.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use super::{
    Encoding, Error, OpenOptions, SaveOptions, state,
    stored::Stored,
    system::{self, Stamp},
    transcode,
};
use crate::{LineBuffer, Revision};

/// A [`LineBuffer`] with its file's path and encoding. See the [module](super) for an example.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) buffer: LineBuffer,
    pub(super) path: Option<PathBuf>,
    pub(super) encoding: Encoding,
    /// The odd last byte of a UTF-16 file. It stays last, or all after it would turn to noise.
    pub(super) odd_byte: Option<u8>,
    /// The file as it was last read or written, if it existed.
    pub(super) stamp: Option<Stamp>,
    pub(super) stored: Option<Stored>,
    /// Whether an equal stamp proves equal bytes: the file was old when it was read, no program had
    /// it open for writing, and no save has been tried since.
    pub(super) is_stamp_proof: bool,
    pub(super) binary_format: Option<&'static str>,
    /// Whether the text came from a reader.
    pub(super) is_piped: bool,
    pub(super) is_encoding_guessed: bool,
    pub(super) saved: (Revision, Encoding),
}

impl Document {
    /// Reads the regular file at `path`, and detects its encoding. O(bytes).
    ///
    /// # Errors
    ///
    /// Those of [`OpenOptions::open`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        OpenOptions::new().open(path)
    }

    /// Saves to the document's path. O(bytes).
    ///
    /// # Errors
    ///
    /// Those of [`SaveOptions::save`].
    pub fn save(&mut self) -> Result<(), Error> {
        SaveOptions::new().save(self)
    }

    /// Writes the bytes that saving would, and flushes. O(bytes).
    ///
    /// # Errors
    ///
    /// [`Error::Unencodable`] before anything is written, and those of `writer`.
    pub fn write_to(&self, writer: impl Write) -> Result<(), Error> {
        self.check_encodable()?;
        Ok(self.write_checked(writer)?)
    }

    /// The text.
    pub fn buffer(&self) -> &LineBuffer {
        &self.buffer
    }

    /// The text, for editing.
    pub fn buffer_mut(&mut self) -> &mut LineBuffer {
        &mut self.buffer
    }

    /// The path that it was opened from or last saved to, as given.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The encoding that it will be saved in.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Makes later saves convert the text to `encoding`.
    pub fn set_encoding(&mut self, encoding: Encoding) {
        self.is_encoding_guessed &= encoding == self.encoding;
        self.encoding = encoding;
    }

    /// Whether its encoding is a code page that nothing has named, so that its letters may be the wrong ones.
    pub fn is_encoding_guessed(&self) -> bool {
        self.is_encoding_guessed
    }

    /// Whether it may be a secret: text from a pipe, or a file in a temporary place that only its owner can
    /// read. No copy of such a text goes to the home folder.
    pub fn is_secret(&self) -> bool {
        self.path().map_or(self.is_piped, state::is_secret)
    }

    /// Whether it changed since it was opened or saved. Undoing the changes clears this. O(1).
    pub fn is_modified(&self) -> bool {
        self.saved != (self.buffer.revision(), self.encoding)
    }

    /// Whether another program has changed, made or removed its file since it was read or saved.
    /// One look at the file's metadata.
    pub fn has_changed_on_disk(&self) -> bool {
        self.path().is_some_and(|path| Stamp::at(path) != self.stamp)
    }

    /// Whether its file is marked read-only, or is not this user's to write.
    pub fn is_read_only(&self) -> bool {
        self.path().is_some_and(|path| {
            fs::metadata(path).is_ok_and(|file| system::is_read_only(path, &file))
        })
    }

    /// The name of the format that was read, such as `gzip`, `PNG`, `UTF-32` or just `binary`, if
    /// its bytes are no lines. Any edit is likely to ruin such a file.
    pub fn binary_format(&self) -> Option<&'static str> {
        self.binary_format
    }

    /// The newest backup that an interrupted save in place left of this file. The file itself
    /// may then be damaged. Only the user removes such a backup.
    pub fn leftover_backup(&self) -> Option<PathBuf> {
        state::find(Some(self.path()?), self.is_secret(), state::BACKUP).into_iter().next()
    }

    pub(super) fn check_encodable(&self) -> Result<(), Error> {
        match self.encoding {
            encoding if encoding == Encoding::UTF_8 => Ok(()),
            encoding => transcode::check(&self.buffer, encoding),
        }
    }

    /// Writes a text that has passed [`check_encodable`](Self::check_encodable).
    pub(super) fn write_checked(&self, mut writer: impl Write) -> io::Result<()> {
        if self.encoding == Encoding::UTF_8 {
            self.buffer.write_to(&mut writer)?;
        } else {
            transcode::encode(&self.buffer, self.encoding, &mut writer).map_err(
                |error| match error {
                    Error::Io(error) => error,
                    other => io::Error::other(other),
                },
            )?;
        }
        writer.write_all(self.odd_byte.as_slice())?;
        writer.flush()
    }

    /// Makes the present text count as saved.
    #[doc(hidden)]
    pub fn mark_saved(&mut self) {
        self.saved = (self.buffer.revision(), self.encoding);
    }
}

/// An unmodified UTF-8 document without a path.
impl From<LineBuffer> for Document {
    fn from(buffer: LineBuffer) -> Self {
        let encoding = Encoding::UTF_8;
        let saved = (buffer.revision(), encoding);
        Self {
            buffer,
            path: None,
            encoding,
            odd_byte: None,
            stamp: None,
            stored: None,
            is_stamp_proof: false,
            binary_format: None,
            is_piped: false,
            is_encoding_guessed: false,
            saved,
        }
    }
}

impl Default for Document {
    fn default() -> Self {
        LineBuffer::new().into()
    }
}
