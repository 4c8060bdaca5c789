//! Finding the lines of a text, piece by piece while each piece is still in the cache.

use std::ops::Range;

use triomphe::Arc;

use super::{OutOfMemory, scan};
use crate::{
    buffer::{
        BOM, LineBuffer, LineEnding,
        store::{Blocks, Handle, Span, Store, Text},
    },
    memory::Pages,
};

pub(crate) struct Indexer {
    /// Where the text starts in its block, and is expected to end. Other offsets count as these do.
    expected: Range<usize>,
    separator: u8,
    /// The end of the bytes that were fed, and the last of them.
    fed: usize,
    last_byte: u8,
    ascii_end: usize,
    line_start: usize,
    crlf_count: usize,
    lines: Vec<Handle>,
    /// The lines that no loaded handle can describe, in the order of their slots.
    oversized: Vec<Range<usize>>,
}

impl Indexer {
    pub(crate) fn new(expected_size: usize) -> Self {
        Self::within(0..expected_size)
    }

    /// For a text that will lie at `expected` in its block.
    pub(super) fn within(expected: Range<usize>) -> Self {
        Self {
            separator: b'\n',
            fed: expected.start,
            last_byte: 0,
            ascii_end: expected.start,
            line_start: expected.start,
            expected,
            crlf_count: 0,
            lines: Vec::new(),
            oversized: Vec::new(),
        }
    }

    /// Indexes a text that is already whole.
    pub(crate) fn index(text: Vec<u8>) -> Result<LineBuffer, OutOfMemory> {
        let mut indexer = Self::new(text.len());
        indexer.feed(&text)?;
        indexer.finish(text)
    }

    /// Takes the next piece of the text. The first must not end inside a byte-order mark.
    pub(crate) fn feed(&mut self, piece: &[u8]) -> Result<(), OutOfMemory> {
        if self.fed == self.expected.start && piece.starts_with(BOM) {
            self.line_start += BOM.len();
        }
        let mut offsets = [0; _];
        for batch in piece.chunks(scan::BATCH) {
            let found = scan::scan(batch, self.separator, &mut offsets);

            // One more, for a last line without an ending.
            self.reserve(found.count + 1)?;
            self.add_lines(batch, &offsets[..found.count]);
            if found.is_ascii && self.ascii_end == self.fed {
                self.ascii_end += batch.len();
            }
            (self.fed, self.last_byte) = (self.fed + batch.len(), batch[batch.len() - 1]);
        }
        Ok(())
    }

    /// How many of the first bytes are known to be ASCII.
    pub(crate) fn ascii_len(&self) -> usize {
        self.ascii_end - self.expected.start
    }

    /// The part of `block` that was fed.
    pub(crate) fn text<'a>(&self, block: &'a [u8]) -> &'a [u8] {
        &block[self.expected.start..]
    }

    /// Asks for the best size of pages for the handles still to come.
    pub(super) fn choose_page_size(&self) {
        Pages::of_capacity(&self.lines).choose_size();
    }

    /// Adds the lines that end at `ends` in `batch`.
    fn add_lines(&mut self, batch: &[u8], ends: &[u16]) {
        let (fed, is_cr) = (self.fed, self.separator == b'\r');
        // The first line can be of any length. The others lie in the batch, and need no checks.
        let careful =
            if Handle::can_start_at(fed + batch.len()) && !is_cr { 1 } else { ends.len() };
        for end in ends.iter().take(careful).map(|&end| usize::from(end)) {
            let crlf = !is_cr && batch[..end].last().unwrap_or(&self.last_byte) == &b'\r';
            let ending = if is_cr {
                LineEnding::Cr
            } else if crlf {
                LineEnding::CrLf
            } else {
                LineEnding::Lf
            };
            let text = self.line_start..fed + end - usize::from(crlf);
            let handle =
                Handle::loaded(text.clone(), ending).unwrap_or_else(|| self.own(text, ending));
            self.lines.push(handle);
            (self.line_start, self.crlf_count) =
                (fed + end + 1, self.crlf_count + usize::from(crlf));
        }
        let (Some(rest @ [_, ..]), Some(&last)) = (ends.get(careful..), ends.last()) else {
            return;
        };
        let spans = ends
            .iter()
            .zip(rest)
            .map(|(&before, &end)| (usize::from(before) + 1, usize::from(end)));
        self.line_start = fed + usize::from(last) + 1;
        // Without a look at the text, the loop can use vectors, which saves a quarter of a load.
        if memchr::memchr(b'\r', batch).is_none() {
            return self.lines.extend(
                spans.map(|(start, end)| Handle::pack(fed + start, end - start, LineEnding::Lf)),
            );
        }
        let mut crlf_count = 0;
        self.lines.extend(spans.map(|(start, end)| {
            let crlf = usize::from(batch.get(end.wrapping_sub(1)) == Some(&b'\r'));
            crlf_count += crlf;
            Handle::pack(
                fed + start,
                end - crlf - start,
                if crlf == 1 { LineEnding::CrLf } else { LineEnding::Lf },
            )
        }));
        self.crlf_count += crlf_count;
    }

    #[cold]
    fn own(&mut self, text: Range<usize>, ending: LineEnding) -> Handle {
        self.oversized.push(text);
        Handle::own(self.oversized.len() - 1, ending)
    }

    /// Makes room for `needed` handles, and if it can, for those that the text so far promises.
    /// Room that stays unused costs addresses only.
    fn reserve(&mut self, needed: usize) -> Result<(), OutOfMemory> {
        let count = self.lines.len();
        if self.lines.capacity() - count < needed {
            let line_size = (self.fed - self.expected.start) / (count + 1);
            let promised = self.expected.end.saturating_sub(self.fed) / line_size.max(1);
            let ample =
                if count == 0 { needed } else { needed + promised + (count + promised) / 8 };
            if self.lines.try_reserve_exact(ample).is_err() {
                self.lines.try_reserve_exact(needed + count / 64).map_err(|_| OutOfMemory)?;
            }
            self.choose_page_size();
        }
        Ok(())
    }

    /// Makes the buffer over `block`, which ends with all that was fed.
    pub(crate) fn finish(mut self, block: Vec<u8>) -> Result<LineBuffer, OutOfMemory> {
        let text = self.text(&block);
        if self.lines.is_empty() && memchr::memchr(b'\r', text).is_some() {
            self = Self { separator: b'\r', ..Self::within(self.expected) };
            self.feed(text)?;
        }
        let line_ending = match self.separator {
            b'\r' => LineEnding::Cr,
            _ if self.crlf_count * 2 > self.lines.len() => LineEnding::CrLf,
            _ => LineEnding::Lf,
        };
        let mut had_other_endings = (1..self.lines.len()).contains(&self.crlf_count);
        let open_ended = self.line_start < block.len();
        if open_ended {
            // If the line moves up, an LF alone would join its last CR.
            let ending = if block.ends_with(b"\r") { LineEnding::CrLf } else { line_ending };
            had_other_endings |= ending != line_ending;
            let last = self.own(self.line_start..block.len(), ending);
            self.lines.push(last);
        }
        let (has_bom, block) = (text.starts_with(BOM), Arc::new(block));
        let mut store = Store::new(Blocks::new(Arc::clone(&block)));
        for range in self.oversized {
            store.add(Text::Flat(Span::new(&block, range)), line_ending);
        }
        let lines = self.lines;
        Ok(LineBuffer {
            lines,
            store,
            line_ending,
            has_bom,
            open_ended,
            had_other_endings,
            ..LineBuffer::default()
        })
    }
}
