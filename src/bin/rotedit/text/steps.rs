//! Cursor steps within a line. Each looks at a bounded stretch, however long the line is.

use std::ops::Range;

use super::{ByteSource, Glyph, Glyphs, Look, glyph::LONGEST_GRAPHEME};

/// A step by word ends here at the latest.
const LONGEST_WORD: usize = 4096;

/// The glyphs from about `reach` bytes before `byte` on.
fn glyphs_before<S: ByteSource>(text: S, byte: usize, reach: usize) -> Glyphs<S> {
    let start = byte.saturating_sub(reach);
    let inside_character =
        text.part(start..start + 3).iter().take_while(|&&b| b & 0xC0 == 0x80).count();
    Glyphs::new(text, if start == 0 { 0 } else { start + inside_character }, Some(1))
}

/// The first glyph boundary at or after `byte`.
pub(super) fn boundary_from(text: impl ByteSource, byte: usize) -> usize {
    let mut starts = glyphs_before(text, byte, 2 * LONGEST_GRAPHEME).map(|glyph| glyph.bytes.start);
    starts.find(|&start| start >= byte).unwrap_or(text.size())
}

pub fn next_glyph(text: impl ByteSource, byte: usize) -> usize {
    Glyphs::new(text, byte, None).next().map_or(byte, |glyph| glyph.bytes.end)
}

pub fn previous_glyph(text: impl ByteSource, byte: usize) -> usize {
    let starts = glyphs_before(text, byte, 8 * LONGEST_GRAPHEME).map(|glyph| glyph.bytes.start);
    starts.take_while(|&start| start < byte).last().unwrap_or(0)
}

/// The end of the next word, or of the next run of punctuation.
pub fn next_word(text: impl ByteSource, byte: usize) -> usize {
    let glyphs = Glyphs::new(text, byte, Some(1)).take(LONGEST_WORD);
    last_of_word(glyphs).map_or(byte, |glyph| glyph.bytes.end)
}

/// The start of the previous word, or of the previous run of punctuation.
pub fn previous_word(text: impl ByteSource, byte: usize) -> usize {
    let before =
        glyphs_before(text, byte, LONGEST_WORD).take_while(|glyph| glyph.bytes.start < byte);
    last_of_word(before.collect::<Vec<_>>().into_iter().rev()).map_or(0, |glyph| glyph.bytes.start)
}

/// The word or the run of punctuation at `byte`. At a blank or at the end, the range is empty.
pub fn word_at(text: impl ByteSource, byte: usize) -> Range<usize> {
    match Glyphs::new(text, byte, Some(1)).next().filter(|glyph| !glyph.is_blank()) {
        Some(glyph) => previous_word(text, glyph.bytes.end)..next_word(text, byte),
        None => byte..byte,
    }
}

/// The last glyph of any blanks and then one run of glyphs of a kind.
fn last_of_word(glyphs: impl Iterator<Item = Glyph>) -> Option<Glyph> {
    let mut word_kind = None;
    let in_word = |glyph: &Glyph| {
        let is_letter = matches!(glyph.look, Look::Text(c) if c.is_alphanumeric() || c == '_');
        let kind = (!glyph.is_blank()).then_some(is_letter);
        word_kind = word_kind.or(kind);
        word_kind == kind
    };
    glyphs.take_while(in_word).last()
}
