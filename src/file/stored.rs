//! What a file held when it was last read or written. That tells a file that has only grown from
//! one that has changed, and the bytes that a save need not write again.

use std::{fmt, fs::File, io::BufReader, ops::Range, path::Path};

use super::{Document, Encoding, stream::Expecting};
use crate::{Error, LineBuffer};

#[derive(Clone)]
pub(super) struct Stored {
    /// A snapshot, which shares its text with the document.
    pub(super) content: Box<Document>,
    /// Whether any later write is sure to show in the file's stamp.
    is_settled: bool,
}

impl Stored {
    /// `None` for want of memory, which only loses the short cuts.
    pub(super) fn of(
        document: &Document,
        snapshot: fn(&LineBuffer) -> Result<LineBuffer, Error>,
    ) -> Option<Self> {
        let Document { encoding, odd_byte, .. } = *document;
        let content = Document { encoding, odd_byte, ..snapshot(&document.buffer).ok()?.into() };
        Some(Self { content: Box::new(content), is_settled: false })
    }

    pub(super) fn settled(self, is_settled: bool) -> Self {
        Self { is_settled, ..self }
    }

    /// The length of the content, if the file at `path` starts with it. O(bytes).
    fn length_at_start_of(&self, path: &Path) -> Option<u64> {
        let mut file = Expecting::new(BufReader::with_capacity(1 << 18, File::open(path).ok()?));
        self.content.write_checked(&mut file).ok().map(|()| file.matched as u64)
    }

    /// Where the lines start that were added to the file at `path`, if it is otherwise the same.
    pub(super) fn start_of_additions(&self, path: &Path) -> Option<u64> {
        // The rest of a half-written line would end up on another.
        self.content.buffer.is_closed().then(|| self.length_at_start_of(path))?
    }

    /// The offsets at which `document` has the bytes that were stored.
    pub(super) fn unmoved_in(&self, document: &Document) -> Vec<Range<usize>> {
        let is_plain = |d: &Document| d.encoding == Encoding::UTF_8 && d.odd_byte.is_none();
        if !is_plain(document) || !is_plain(&self.content) {
            return Vec::new();
        }
        document.buffer.unmoved_since(&self.content.buffer).unwrap_or_default()
    }

    /// Whether the file at `path`, whose stamp is unchanged, is sure to hold what was stored.
    pub(super) fn is_proved_at(&self, path: &Path) -> bool {
        self.is_settled || self.length_at_start_of(path).is_some()
    }
}

impl fmt::Debug for Stored {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stored").finish_non_exhaustive()
    }
}
