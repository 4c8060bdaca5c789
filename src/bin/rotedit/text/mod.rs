//! Bytes as a person sees them: graphemes, cells, words and rows.

mod glyph;
mod layout;
mod place;
mod steps;
mod width;

pub use glyph::{ByteSource, Glyph, Glyphs, Look};
pub use layout::Layout;
pub use place::{Place, Start, exists};
pub use steps::{next_glyph, next_word, previous_glyph, previous_word, word_at};
pub use width::is_disputed;

/// `text`, if it is printable ASCII: a glyph and a cell to each byte, with no need to work them out.
pub fn plain(text: &[u8]) -> Option<&str> {
    let is_plain = text.iter().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    is_plain.then(|| str::from_utf8(text).ok())?
}

/// `text` with everything that a terminal could take for a command spelt out.
pub fn visible(text: impl AsRef<[u8]>) -> String {
    let text = text.as_ref();
    plain(text).map_or_else(
        || Glyphs::label(text).map(|glyph| glyph.spelling(text)).collect(),
        String::from,
    )
}

/// How many cells [`visible`] text takes.
pub fn width(text: impl AsRef<[u8]>) -> usize {
    let text = text.as_ref();
    plain(text).map_or_else(|| Glyphs::label(text).map(|glyph| glyph.width).sum(), str::len)
}

/// `1 line`, `2 lines`, `3 matches`.
pub fn count(number: usize, noun: &str) -> String {
    let suffix = if noun.ends_with("ch") { "es" } else { "s" };
    format!("{number} {noun}{}", if number == 1 { "" } else { suffix })
}

/// Continues `start` with the words of `text`, and goes on at `indent` in further rows of `width` bytes.
/// A row keeps the blank after its last word.
pub fn wrap_words(start: String, text: &str, indent: usize, width: usize) -> Vec<String> {
    let (mut rows, mut row) = (Vec::new(), start);
    for word in text.split_inclusive(' ') {
        if row.len() > indent && row.len() + word.trim_end().len() > width {
            rows.push(std::mem::replace(&mut row, " ".repeat(indent)));
        }
        row += word;
    }
    rows.push(row);
    rows
}

/// What one record is called under `rule`.
pub fn record_noun(rule: &rotedit::Rule) -> &'static str {
    if matches!(rule, rotedit::Rule::Line) { "line" } else { "record" }
}

/// An error's message without the number that the system's errors end in.
pub fn reason(error: &impl std::fmt::Display) -> String {
    let mut message = error.to_string();
    while let Some(start) = message.find(" (os error ") {
        let end = message[start..].find(')').map_or(message.len(), |end| start + end + 1);
        message.replace_range(start..end, "");
    }
    message
}

#[cfg(test)]
mod tests {
    #[test]
    fn spellings_and_widths() {
        let cases: &[(&[u8], &str, usize)] = &[
            (b"a\x1B[2J\x7F\0\t\r\n", "a^[[2J^?^@^I^M^J", 16),
            (b"caf\xE9\xC2\x9B", "caf<E9><9B>", 11),
            ("日本e\u{301}".as_bytes(), "日本e\u{301}", 5),
            ("👩‍👩‍👧🇩🇪❤\u{FE0F}".as_bytes(), "👩‍👩‍👧🇩🇪❤\u{FE0F}", 6),
            ("\u{301}a\u{202E}\u{2028}\u{FEFF}".as_bytes(), "<301>a<202E><2028><FEFF>", 24),
            ("ভাষা আমার".as_bytes(), "ভাষা আমার", 9),
            ("ｶﾞ می\u{200C}خ".as_bytes(), "ｶﾞ می\u{200C}خ", 6),
            ("a\u{200D}b\u{200C}😀\u{200D}".as_bytes(), "a<200D>b<200C>😀<200D>", 22),
            ("a\u{E0041}\u{E007F}b\u{FE0F}".as_bytes(), "a<E0041><E007F>b<FE0F>", 22),
            (
                "🏴\u{E0067}\u{E0062}\u{E007F}1\u{FE0F}\u{20E3}".as_bytes(),
                "🏴\u{E0067}\u{E0062}\u{E007F}1\u{FE0F}\u{20E3}",
                4,
            ),
        ];
        for &(bytes, spelling, width) in cases {
            assert_eq!((super::visible(bytes).as_str(), super::width(bytes)), (spelling, width));
        }
    }
}
