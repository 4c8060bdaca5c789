//! The text in long runs, for a parser or a hasher.

use std::{borrow::Cow, iter, ops::Range};

use super::{
    BOM, Block, Line, LineBuffer, LineEnding,
    store::{Handle, Storage, View},
};
use crate::{Error, memory};

/// A run has at most this many lines, so that a question costs little wherever it lands.
const MOST_LINES: usize = 1024;
/// A line that is in pieces is copied about this many bytes at a time.
const COPIED: usize = 4 << 10;

/// # Chunks
///
/// Lines that lie side by side as they were loaded come as one chunk of up to 1,024 lines. An edited line is a
/// chunk, and its ending another. Chunks are borrowed, except those of an edited line over 64 KiB. None ends
/// inside a character.
impl LineBuffer {
    /// The chunks that [`to_bytes`](Self::to_bytes) would join. None is empty. O(lines).
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("a\nb\nc\n");
    /// buffer.move_lines(0..1, 3)?;
    /// assert_eq!(Vec::from_iter(buffer.chunks()), [&b"b\nc\n"[..], b"a\n"]);
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn chunks(&self) -> impl Iterator<Item = Cow<'_, [u8]>> + Clone {
        let mut next = (0, 0);
        let chunks = iter::from_fn(move || {
            let chunk;
            (chunk, next) = self.chunk_from(next);
            Some(chunk).filter(|chunk| !chunk.is_empty())
        });
        self.has_bom.then_some(BOM.into()).into_iter().chain(chunks)
    }

    /// The chunks of the bytes in `range`, which may reach past the end. Only the first and the last can end
    /// inside a character. Costs what [`position_at`](Self::position_at) does, and O(their lines).
    ///
    /// ```
    /// let buffer = rotedit::LineBuffer::from("one\ntwo\n");
    /// assert_eq!(Vec::from_iter(buffer.chunks_in(2..5)).concat(), b"e\nt");
    /// ```
    pub fn chunks_in(
        &self,
        mut range: Range<usize>,
    ) -> impl Iterator<Item = Cow<'_, [u8]>> + Clone {
        iter::from_fn(move || {
            let chunk = match self.chunk_at(range.start) {
                Cow::Borrowed(bytes) => Cow::Borrowed(&bytes[..bytes.len().min(range.len())]),
                Cow::Owned(bytes) => Cow::Owned(bytes[..bytes.len().min(range.len())].into()),
            };
            range.start += chunk.len();
            Some(chunk).filter(|chunk| !chunk.is_empty())
        })
    }

    /// A chunk that starts at `offset` in bytes, as a parser's callback wants it. It is empty only at or past the
    /// end. Costs what [`position_at`](Self::position_at) does.
    ///
    /// ```
    /// let buffer = rotedit::LineBuffer::from("one\ntwo\n");
    /// assert_eq!(*buffer.chunk_at(2), *b"e\ntwo\n");
    /// assert!(buffer.chunk_at(8).is_empty());
    /// ```
    pub fn chunk_at(&self, offset: usize) -> Cow<'_, [u8]> {
        if self.has_bom && offset < BOM.len() {
            return BOM[offset..].into();
        }
        self.line_at(offset, None).map(|start| self.chunk_from(start).0).unwrap_or_default()
    }

    /// The chunk from a byte of a line or of its ending on, and where the next chunk starts.
    fn chunk_from(&self, (index, byte): (usize, usize)) -> (Cow<'_, [u8]>, (usize, usize)) {
        let ended = self.lines[..self.end().line].get(index..).unwrap_or_default();
        if let Some((run, count)) = Handle::leading_run(&ended[..ended.len().min(MOST_LINES)])
            && let Storage::Loaded(text) = run.storage()
        {
            let bytes = self.store.blocks.bytes(text.start..text.end + run.ending_len());
            return (bytes[byte..].into(), (index + count, 0));
        }
        let Some(&handle) = self.lines.get(index) else { return Default::default() };
        let line = Line::of(&self.store, handle);
        if byte >= line.len() {
            let ending = if ended.is_empty() { "" } else { line.ending().as_str() };
            return (ending.as_bytes()[byte - line.len()..].into(), (index + 1, 0));
        }
        let end = match self.store.view(handle) {
            View::Long(_) => (byte + COPIED..line.len()).find(|&at| line.is_char_boundary(at)),
            View::Flat(_) => None,
        };
        let end = end.unwrap_or(line.len());
        (line.slice(byte..end), (index, end))
    }
}

impl LineBuffer {
    /// The first of `lines`, joined with some that follow it in memory if all end in LF. Also how many they are.
    #[inline]
    fn leading_lf_run(&self, lines: Range<usize>) -> (Handle, usize) {
        let handles = &self.lines[lines.start..lines.end.min(lines.start + MOST_LINES)];
        let is_lf = |count: usize| handles[..count].iter().all(|it| it.ending() == LineEnding::Lf);
        Handle::leading_run(handles).filter(|run| is_lf(run.1)).unwrap_or((handles[0], 1))
    }

    /// Takes lines off the start of `lines` and adds them to `bytes`, each with an LF, until that has `len`.
    pub(crate) fn append_lines(
        &self,
        lines: &mut Range<usize>,
        bytes: &mut Vec<u8>,
        len: usize,
    ) -> Result<(), Error> {
        while lines.start < lines.end && bytes.len() < len {
            let (run, count) = self.leading_lf_run(lines.clone());
            lines.start += count;
            memory::extend(bytes, &self.store.view(run).whole())?;
            memory::push(bytes, b'\n')?;
        }
        Ok(())
    }

    /// An [excerpt](Self::excerpt) for [`append_lines`](Self::append_lines) alone. One of its "lines" can hold
    /// many, so it takes next to no memory.
    pub(crate) fn excerpt_of_runs(&self, mut lines: Range<usize>) -> Result<Self, Error> {
        let runs = memory::collect(iter::from_fn(|| {
            let (run, count) = (!lines.is_empty()).then(|| self.leading_lf_run(lines.clone()))?;
            lines.start += count;
            Some(run)
        }))?;
        let Block { lines, store } = Block::new(&runs, &self.store)?;
        Ok(Self { lines, store, listener: self.listener.clone(), ..Self::default() })
    }
}
