//! What a file held when it was last read or written. A save compares the file with that, to tell
//! whether it has changed or only grown, and which bytes need not be written again.

use std::{
    fmt,
    fs::File,
    io::{BufReader, Seek},
    ops::Range,
};

use super::{Document, Encoding, stream::Expecting};
use crate::{Error, LineBuffer};

#[derive(Clone)]
pub(super) struct Stored {
    /// A snapshot, which shares its text with the document.
    pub(super) content: Box<Document>,
}

impl Stored {
    /// `None` for want of memory. The next save then lacks its proof, and asks.
    pub(super) fn of(
        document: &Document,
        snapshot: fn(&LineBuffer) -> Result<LineBuffer, Error>,
    ) -> Option<Self> {
        let Document { encoding, odd_byte, .. } = *document;
        let content = Document { encoding, odd_byte, ..snapshot(&document.buffer).ok()?.into() };
        Some(Self { content: Box::new(content) })
    }

    /// The length of the content, if `file` starts with it. O(bytes).
    pub(super) fn length_at_start_of(&self, mut file: &File) -> Option<u64> {
        file.rewind().ok()?;
        let mut file = Expecting::new(BufReader::with_capacity(1 << 18, file));
        self.content.write_checked(&mut file).ok().map(|()| file.matched as u64)
    }

    /// Whether both texts end in a line ending, or both in the same half line. Only then does what
    /// a program appends to the one mean the same after the other.
    pub(super) fn ends_like(&self, document: &Document) -> bool {
        let half_line = |document: &Document| {
            let buffer = &document.buffer;
            buffer.line(buffer.end().line).map(|line| line.bytes().into_owned())
        };
        half_line(&self.content) == half_line(document)
    }

    /// The offsets at which `document` has the bytes that were stored.
    pub(super) fn unmoved_in(&self, document: &Document) -> Vec<Range<usize>> {
        let is_plain = |d: &Document| d.encoding == Encoding::UTF_8 && d.odd_byte.is_none();
        if !is_plain(document) || !is_plain(&self.content) {
            return Vec::new();
        }
        document.buffer.unmoved_since(&self.content.buffer).unwrap_or_default()
    }
}

impl fmt::Debug for Stored {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stored").finish_non_exhaustive()
    }
}
