//! Finding the lines of a text, piece by piece while each piece is still in the cache.

use std::{collections::TryReserveError, ops::Range, sync::Arc};

use super::{
    BOM, LineBuffer, LineEnding, handle::Handle, memory, scan, span::Span, store::Store, text::Text,
};

/// Room for handles is checked once per this many bytes.
const BATCH: usize = 64 << 10;

pub(crate) struct Indexer {
    expected_size: usize,
    separator: u8,
    /// How many bytes were fed, and the last of them.
    fed: usize,
    last_byte: u8,
    line_start: usize,
    crlf_count: usize,
    lines: Vec<Handle>,
    /// The lines that no loaded handle can describe, in the order of their slots.
    oversized: Vec<Range<usize>>,
}

impl Indexer {
    pub(crate) fn new(expected_size: usize) -> Self {
        Self {
            expected_size,
            separator: b'\n',
            fed: 0,
            last_byte: 0,
            line_start: 0,
            crlf_count: 0,
            lines: Vec::new(),
            oversized: Vec::new(),
        }
    }

    /// Indexes a text that is already whole.
    pub(crate) fn index(text: Vec<u8>) -> Result<LineBuffer, TryReserveError> {
        let mut indexer = Self::new(text.len());
        indexer.feed(&text)?;
        indexer.finish(text)
    }

    /// Takes the next piece of the text. The first must not end inside a byte-order mark.
    pub(crate) fn feed(&mut self, piece: &[u8]) -> Result<(), TryReserveError> {
        if self.fed == 0 && piece.starts_with(BOM) {
            self.line_start = BOM.len();
        }
        for batch in piece.chunks(BATCH) {
            self.reserve(batch.len() + 1)?;
            self.scan(batch);
        }
        Ok(())
    }

    fn scan(&mut self, batch: &[u8]) {
        let (blocks, rest) = batch.as_chunks::<64>();
        let mut padded = [0; 64];
        padded[..rest.len()].copy_from_slice(rest);
        let plain = if self.separator == b'\r' { LineEnding::Cr } else { LineEnding::Lf };
        // Locals, so that the loop keeps them in registers.
        let Self { fed, separator, mut line_start, mut crlf_count, .. } = *self;
        let mut after_cr = u64::from(self.last_byte == b'\r');
        let mut lines = std::mem::take(&mut self.lines);
        for (index, block) in blocks.iter().chain([&padded]).enumerate() {
            let (mut ends, crs) = (scan::matches(block, separator), scan::matches(block, b'\r'));
            let crlfs = if plain == LineEnding::Cr { 0 } else { crs << 1 | after_cr };
            after_cr = crs >> 63;
            while ends != 0 {
                let bit = ends.trailing_zeros();
                ends &= ends - 1;
                let at = fed + index * 64 + bit as usize;
                let crlf = (crlfs >> bit & 1) as usize;
                let (text, ending) =
                    (line_start..at - crlf, if crlf == 1 { LineEnding::CrLf } else { plain });
                let handle = Handle::loaded(text.clone(), ending);
                lines.push(handle.unwrap_or_else(|| self.own(text, ending)));
                (line_start, crlf_count) = (at + 1, crlf_count + crlf);
            }
        }
        (self.lines, self.line_start, self.crlf_count) = (lines, line_start, crlf_count);
        (self.fed, self.last_byte) = (fed + batch.len(), batch[batch.len() - 1]);
    }

    #[cold]
    fn own(&mut self, text: Range<usize>, ending: LineEnding) -> Handle {
        self.oversized.push(text);
        Handle::own(self.oversized.len() - 1, ending)
    }

    /// Makes room for `needed` handles, and if it can, for those that the text so far promises.
    /// Room that stays unused costs addresses only.
    fn reserve(&mut self, needed: usize) -> Result<(), TryReserveError> {
        let count = self.lines.len();
        if self.lines.capacity() - count < needed {
            let promised =
                self.expected_size.saturating_sub(self.fed) / (self.fed / (count + 1)).max(1);
            let ample =
                if count == 0 { needed } else { needed + promised + (count + promised) / 8 };
            if self.lines.try_reserve_exact(ample).is_err() {
                self.lines.try_reserve_exact(needed)?;
            }
            memory::prefer_huge_pages(&mut self.lines);
        }
        Ok(())
    }

    /// Makes the buffer over `text`, which is all that was fed.
    pub(crate) fn finish(mut self, text: Vec<u8>) -> Result<LineBuffer, TryReserveError> {
        if self.lines.is_empty() && memchr::memchr(b'\r', &text).is_some() {
            self = Self { separator: b'\r', ..Self::new(text.len()) };
            self.feed(&text)?;
        }
        let line_ending = match self.separator {
            b'\r' => LineEnding::Cr,
            _ if self.crlf_count * 2 > self.lines.len() => LineEnding::CrLf,
            _ => LineEnding::Lf,
        };
        let open_ended = self.line_start < text.len();
        if open_ended {
            let last = self.own(self.line_start..text.len(), line_ending);
            self.lines.push(last);
        }
        let (has_bom, text) = (text.starts_with(BOM), Arc::new(text));
        let mut store = Store::new(Arc::clone(&text));
        for range in self.oversized {
            store.add(Text::Flat(Span::new(&text, range)), line_ending);
        }
        let lines = self.lines;
        Ok(LineBuffer { lines, store, line_ending, has_bom, open_ended, ..LineBuffer::default() })
    }
}
