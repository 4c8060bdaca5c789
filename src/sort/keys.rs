//! The key of each record: its text as it lies, or else what [`encode`](super::encode) makes of it.

use std::borrow::Cow;

use super::{
    flags::{KeyFlags, Order},
    parts::{KeyParts, Part, Scratch, Source},
};
use crate::{
    Error, Rule, memory,
    work::{self, CHUNK},
};

pub(crate) struct Keys<'a> {
    parts: KeyParts<'a>,
    /// For each chunk of records: their keys in a row, and where each ends. None for plain keys.
    encoded: Vec<(Vec<u8>, Vec<usize>)>,
    /// Whether plain keys go in reverse. Encoded ones have that in their bytes.
    pub(super) is_reversed: bool,
}

impl<'a> Keys<'a> {
    pub(crate) fn new(parts: KeyParts<'a>) -> Result<Self, Error> {
        let KeyParts { text, items, sort, .. } = parts;
        // Keys that need no encoding are read where they lie, which saves a third of the time. But a line
        // in pieces would be copied each time that it is read.
        if let [Part { source: Source::Whole, style, .. }] = parts.list[..]
            && let KeyFlags {
                order: Order::Bytes,
                folds: false,
                skips_blanks: [false, _],
                is_reversed,
                ..
            } = style
            && !matches!(items.siblings.rule, Rule::Format(_))
            && !text.has_lines_in_pieces()
        {
            return Ok(Self { parts, encoded: Vec::new(), is_reversed });
        }
        let meter = text.meter(0.0..0.3, items.len());
        let encoded = work::each(work::chunks(0..items.len()), |numbers| {
            meter.advance(numbers.len())?;
            let (mut out, mut ends) =
                (memory::with_capacity(16 * numbers.len())?, memory::with_capacity(numbers.len())?);
            let mut scratch = Scratch::new(sort, items.len() > CHUNK);
            for number in numbers {
                parts.encode(number, &mut scratch, &mut out)?;
                ends.push(out.len());
            }
            if items.len() > CHUNK {
                out.shrink_to_fit();
            }
            Ok((out, ends))
        })?;
        Ok(Self { parts, encoded, is_reversed: false })
    }

    /// Starts to fetch the keys of `numbers` from `depth` on, which saves a third of a large sort. Each
    /// stage needs what the one before has fetched, and within a stage the cache misses overlap.
    #[inline]
    pub(super) fn prefetch(&self, numbers: impl Iterator<Item = usize> + Clone, depth: usize) {
        let ahead = |bytes: &[u8]| {
            memory::prefetch(&bytes[depth.min(bytes.len())..bytes.len().min(depth + 16)])
        };
        if !self.encoded.is_empty() {
            let end_of = |number: usize| &self.encoded[number / CHUNK].1[number % CHUNK..][..1];
            numbers.clone().for_each(|number| memory::prefetch(end_of(number)));
            return numbers.for_each(|number| ahead(&self.of(number)));
        }
        let KeyParts { text, items, .. } = self.parts;
        let lines = numbers.map(|number| items.record(number).key_line());
        lines.clone().for_each(|line| text.prefetch_handle(line));
        lines.for_each(|line| {
            let bytes = text.bytes(line);
            // A record's key starts after its indent, so that is read too.
            if !matches!(items.siblings.rule, Rule::Line) {
                memory::prefetch(&bytes[..0]);
            }
            ahead(&bytes)
        });
    }

    #[inline(always)]
    pub(super) fn of(&self, number: usize) -> Cow<'_, [u8]> {
        let Some((bytes, ends)) = self.encoded.get(number / CHUNK) else {
            return self.parts.key_line(number);
        };
        let at = number % CHUNK;
        bytes[if at == 0 { 0 } else { ends[at - 1] }..ends[at]].into()
    }
}
