//! Why a file could not be opened or saved.

use std::{io, path::PathBuf};

use super::Encoding;
use crate::buffer::load::OutOfMemory;

/// Why a file could not be opened or saved.
///
/// A message states the whole cause, and leaves naming the file to the caller. After any error
/// but [`Damaged`](Self::Damaged), the file is whole.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system refused a call.
    #[error(transparent)]
    Io(io::Error),
    /// The path names something other than a regular file.
    #[error("it is a {kind}, not a regular file")]
    NotAFile {
        /// What it is, such as `directory` or `FIFO`.
        kind: &'static str,
    },
    /// The text or its index does not fit in memory.
    #[error("it is too large for the available memory")]
    OutOfMemory,
    /// The file has bytes that mean nothing in the encoding asked for.
    #[error("it is not valid {encoding}")]
    WrongEncoding {
        /// The encoding asked for.
        encoding: Encoding,
    },
    /// The file is valid in the encoding asked for, which would yet write other bytes back.
    #[error(
        "line {} has a character that {encoding} would save as other bytes; read as utf-8, every byte is kept",
        .line + 1
    )]
    #[non_exhaustive]
    Irreversible {
        /// The index of the first such line. The message counts from 1.
        line: usize,
        /// The encoding asked for.
        encoding: Encoding,
    },
    /// The text has a character that its encoding cannot hold, or would read back as another.
    #[error("line {} has {character:?}, which {encoding} cannot hold", .line + 1)]
    Unencodable {
        /// The index of the first such line. The message counts from 1.
        line: usize,
        /// The character, or U+FFFD for a stray byte.
        character: char,
        /// The document's encoding.
        encoding: Encoding,
    },
    /// The document has no path yet.
    #[error("it has no file name")]
    NoPath,
    /// The file changed since it was read. See [`overwrite`](super::SaveOptions::overwrite).
    #[error("it has changed on disk")]
    ChangedOnDisk,
    /// The file is read-only. See [`overwrite`](super::SaveOptions::overwrite).
    #[error("it is read-only")]
    ReadOnly,
    /// Another file has that path. See [`overwrite`](super::SaveOptions::overwrite).
    #[error("it already exists")]
    AlreadyExists,
    /// Another program is adding to the file, and the save could lose or tear one of its lines. See
    /// [`ignore_appenders`](super::SaveOptions::ignore_appenders).
    #[error("another program is appending to it, and {risk}")]
    #[non_exhaustive]
    BeingAppendedTo {
        /// What could happen, as the rest of a sentence.
        risk: &'static str,
    },
    /// A backup or a recovery copy could not be written or read.
    #[error("no safety copy in {}: {cause}", .directory.display())]
    SafetyCopy {
        /// Where such copies live.
        directory: PathBuf,
        /// The system's reason.
        cause: io::Error,
    },
    /// Writing in place failed, and so did putting the old content back.
    #[error("{cause}; the file is damaged, and its old content is in {}", .backup.display())]
    Damaged {
        /// A whole copy of the file as it was.
        backup: PathBuf,
        /// Why the write failed.
        cause: io::Error,
    },
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::OutOfMemory { Self::OutOfMemory } else { Self::Io(error) }
    }
}

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}
