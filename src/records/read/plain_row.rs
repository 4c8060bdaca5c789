//! The fields of a CSV row in the usual form, found 64 bytes at a time without a branch for each byte.
//!
//! ```text
//! 7,"Oslo, NO",9
//! 00100000000100    quotes
//! 00111111111000    inside: an odd number of quotes lies at or before the byte
//! 01000000000010    the separators that are not inside
//! ```

use std::ops::Range;

use super::byte_mask::positions;
use crate::{Error, memory};

/// Sets `spans` to the first `most` fields of `line`. Returns false unless the line is a whole row in which each
/// quote is at the edge of a field or doubled. The [general reader](super::csv) must then decide.
#[inline(always)]
pub(crate) fn locate_fields(
    line: &[u8],
    separator: u8,
    most: usize,
    spans: &mut Vec<Range<usize>>,
) -> Result<bool, Error> {
    spans.clear();
    memory::reserve(spans, most)?;
    // What the last byte of a chunk hands on to the next.
    let (mut start, mut was_inside, mut was_edge, mut was_closer) = (0, 0u64, 1, 0);
    for offset in (0..=line.len()).step_by(64) {
        let chunk = &line[offset..line.len().min(offset + 64)];
        // The end of the line counts as a separator.
        let past_end = u64::MAX.unbounded_shl(chunk.len() as u32);
        let (quotes, separators) = (positions(chunk, b'"'), positions(chunk, separator) | past_end);
        let inside =
            [1, 2, 4, 8, 16, 32].into_iter().fold(quotes, |it, by| it ^ it << by) ^ was_inside;
        let (edges, closers) = (quotes | separators, quotes & !inside);
        if quotes & inside & !(edges << 1 | was_edge) != 0
            || (closers << 1 | was_closer) & !edges != 0
        {
            return Ok(false);
        }
        (was_inside, was_edge, was_closer) =
            ((inside >> 63).wrapping_neg(), edges >> 63, closers >> 63);
        let mut ends = separators & !inside;
        while ends != 0 && spans.len() < most && start <= line.len() {
            let end = offset + ends.trailing_zeros() as usize;
            spans.push(start..end);
            (start, ends) = (end + 1, ends & (ends - 1));
        }
    }
    Ok(was_inside == 0)
}

#[cfg(test)]
mod tests {
    use crate::{
        LineBuffer,
        records::{read::csv, tree::Dialect},
    };

    #[test]
    fn a_plain_row_has_the_fields_that_the_general_reader_finds() {
        let (random, mut plain_rows) = (&mut fastrand::Rng::with_seed(1), 0);
        let dialect = Dialect { separator: b',', ..Dialect::default() };
        for _ in 0..20_000 {
            let pieces = ["a", "bcdefghijk", ",", ",", ",\"x, \"\"y\"\"\",", ",\"\",", " ", "\""];
            let pieces = &pieces[..random.usize(7..=8)];
            let line =
                String::from_iter((0..random.usize(..40)).map(|_| *random.choice(pieces).unwrap()));
            let (most, mut found, mut expected) = (random.usize(..30), Vec::new(), Vec::new());
            if super::locate_fields(line.as_bytes(), b',', most, &mut found).unwrap() {
                dialect.locate_fields(line.as_bytes(), most, &mut expected).unwrap();
                assert_eq!(found, expected, "{line}");
                assert!(csv::rows(&LineBuffer::from(line + "\n"), 0..1, b',').is_ok());
                plain_rows += 1;
            }
        }
        assert!((10_000..15_000).contains(&plain_rows), "{plain_rows}");
    }
}
