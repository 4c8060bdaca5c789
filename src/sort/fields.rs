//! Fields of a line, as GNU `sort` counts them.

use std::ops::Range;

use super::{
    encode::is_blank,
    flags::{Fields, KeyFlags},
};

#[inline]
pub(super) fn blanks(text: &[u8]) -> usize {
    text.iter().take_while(|byte| is_blank(byte)).count()
}

/// Where `fields` are in `line`. Without a separator, a field starts with the blanks before it.
#[inline]
pub(super) fn locate(
    line: &[u8],
    fields: Fields,
    style: KeyFlags,
    separator: Option<&str>,
) -> Range<usize> {
    let end_of_field = |start: usize| match separator.map(str::as_bytes) {
        Some(&[byte]) => line[start..]
            .iter()
            .position(|&other| other == byte)
            .map_or(line.len(), |at| start + at),
        Some(separator) => {
            memchr::memmem::find(&line[start..], separator).map_or(line.len(), |at| start + at)
        }
        None => {
            let word = start + blanks(&line[start..]);
            word + line[word..].iter().take_while(|byte| !is_blank(byte)).count()
        }
    };
    let start_of_field = |(mut field, mut start): (usize, usize), wanted: usize| {
        while field < wanted && start < line.len() {
            (field, start) =
                (field + 1, line.len().min(end_of_field(start) + separator.map_or(0, str::len)));
        }
        start
    };
    let character = |start: usize, skips_blanks: bool, offset: usize| {
        let start = if skips_blanks { start + blanks(&line[start..]) } else { start };
        line.len().min(start.saturating_add(offset))
    };
    let first = start_of_field((1, 0), fields.first.0);
    let start = character(first, style.skips_blanks[0], fields.first.1.saturating_sub(1));
    let end = fields.last.map_or(line.len(), |(field, offset)| {
        let last = start_of_field(
            if field < fields.first.0 { (1, 0) } else { (fields.first.0, first) },
            field,
        );
        if offset == 0 {
            end_of_field(last)
        } else {
            character(last, style.skips_blanks[1], offset)
        }
    });
    start..end.max(start)
}
