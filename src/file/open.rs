//! From a path or a reader to a document.

use std::{
    fs,
    io::{ErrorKind, Read},
    path::Path,
};

use super::{
    Document, Encoding, Error, ProgressListener, binary, detect,
    read::{self, Content},
    stored::Stored,
    system::{self, Stamp},
    transcode,
};
use crate::LineBuffer;

/// Choices for opening a [`Document`].
///
/// ```
/// use rotedit::file::OpenOptions;
///
/// let document = OpenOptions::new().encoding(Some("koi8-r".parse()?)).read(&b"\xC4\xC1\n"[..])?;
/// assert_eq!(document.buffer().to_string(), "да\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct OpenOptions<'a> {
    encoding: Option<Encoding>,
    spares_unicode: bool,
    allow_missing: bool,
    progress: ProgressListener<'a>,
}

impl<'a> OpenOptions<'a> {
    /// The defaults: detect the encoding, and fail on a missing file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads in this encoding, or with `None` detects it. A guess stands only if it would write
    /// the same bytes back. Otherwise the text is taken as UTF-8 with stray bytes.
    pub fn encoding(self, encoding: Option<Encoding>) -> Self {
        Self { encoding, ..self }
    }

    /// Whether the named [`encoding`](Self::encoding) gives way where a text is plainly Unicode: it has a
    /// byte-order mark, or is UTF-8 and more than ASCII. One name can then serve for several files.
    pub fn spare_unicode(self, spares_unicode: bool) -> Self {
        Self { spares_unicode, ..self }
    }

    /// Whether a missing file gives an empty document, whose first save creates it.
    pub fn allow_missing(self, allow_missing: bool) -> Self {
        Self { allow_missing, ..self }
    }

    /// Tells `listener` the share of a large file that is read, from 0 to 1, from any thread.
    pub fn progress(self, listener: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { progress: ProgressListener(Some(listener)), ..self }
    }

    /// Reads the regular file at `path`. O(bytes), on two threads if it is large.
    ///
    /// # Errors
    ///
    /// [`Error::NotAFile`], and those of [`read`](Self::read).
    pub fn open(self, path: impl AsRef<Path>) -> Result<Document, Error> {
        let path = path.as_ref();
        let mut document = match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound && self.allow_missing => {
                self.read(&[][..])?
            }
            metadata => {
                // Checked before opening too, because opening a device can have effects.
                system::require_regular(&metadata?)?;
                let file = system::open_for_reading(path)?;
                let metadata = file.metadata()?;
                system::require_regular(&metadata)?;
                let stamp = Stamp::of(&metadata);
                let is_stamp_proof = stamp.is_old() && system::dates_will_show_writes(&file);
                let document = self.decode(read::file(&file, metadata.len(), self.progress)?)?;
                Document {
                    stamp: Some(stamp),
                    stored: Stored::of(&document, LineBuffer::snapshot_as_loaded),
                    is_stamp_proof,
                    ..document
                }
            }
        };
        document.path = Some(path.to_owned());
        Ok(document)
    }

    /// Reads `reader` to its end, into a document without a path. O(bytes).
    ///
    /// # Errors
    ///
    /// [`Error::Io`], [`Error::OutOfMemory`], [`Error::WrongEncoding`] or [`Error::Irreversible`].
    pub fn read(self, reader: impl Read) -> Result<Document, Error> {
        let document = self.decode(read::stream(reader)?)?;
        Ok(Document { is_piped: !document.buffer.is_empty(), ..document })
    }

    fn decode(mut self, (block, indexer): Content) -> Result<Document, Error> {
        let bytes = indexer.text(&block);
        self.encoding.take_if(|_| self.spares_unicode && detect::is_plainly_unicode(bytes));
        let mut binary_format = binary::format(bytes);
        let mut encodings = match self.encoding {
            Some(named) => vec![named],
            None if binary_format.is_some() => Vec::new(),
            None => detect::guesses(bytes, indexer.ascii_len()),
        };
        let is_utf16 = encodings.iter().any(|encoding| encoding.utf16_big_endian().is_some());
        if binary_format.is_none() && !is_utf16 && binary::is_data(bytes) {
            binary_format = Some("binary");
            encodings = self.encoding.into_iter().collect();
        }
        for encoding in encodings.into_iter().filter(|&encoding| encoding != Encoding::UTF_8) {
            match transcode::decode(bytes, encoding) {
                Ok(buffer) => {
                    let is_odd = encoding.utf16_big_endian().is_some() && bytes.len() % 2 == 1;
                    let odd_byte = bytes.last().copied().filter(|_| is_odd);
                    let is_encoding_guessed = self.encoding.is_none()
                        && !is_utf16
                        && detect::declared(bytes) != Some(encoding);
                    let mut document = Document {
                        encoding,
                        odd_byte,
                        binary_format,
                        is_encoding_guessed,
                        ..buffer.into()
                    };
                    document.mark_saved();
                    return Ok(document);
                }
                Err(Error::WrongEncoding { .. } | Error::Irreversible { .. })
                    if self.encoding.is_none() => {}
                Err(error) => return Err(error),
            }
        }
        Ok(Document { binary_format, ..indexer.finish(block)?.into() })
    }
}
