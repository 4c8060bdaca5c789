//! Words, which are the items outside any list.

use std::ops::Range;

use crate::{Error, memory};

/// The words of `line`: what blanks set apart, outside quotes and brackets. The punctuation around a word
/// is no part of it, and neither is a sign such as `+` a word.
pub(crate) fn of(line: &[u8]) -> Result<Vec<Range<usize>>, Error> {
    let (mut words, mut at) = (Vec::new(), 0);
    while at < line.len() {
        let start = at;
        let mut word = at..at;
        while let Some(&byte) = line.get(at).filter(|byte| !byte.is_ascii_whitespace()) {
            let group = group_len(line, at);
            let is_punctuation = group.is_none() && b"()[]{}<>|\"',;".contains(&byte);
            at += group.unwrap_or(1);
            if is_punctuation && word.is_empty() {
                word = at..at;
            } else if !is_punctuation && (word.is_empty() || !b".:!?".contains(&byte)) {
                word.end = at;
            }
        }
        at += usize::from(at == start);
        if line[word.clone()].iter().any(is_word_byte) {
            memory::push(&mut words, word)?;
        }
    }
    Ok(words)
}

/// Any byte of a character beyond ASCII counts, as in `café`.
fn is_word_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii()
}

/// The words of the text around `at` in a line of markup, up to the nearest tags. A tag's name has none.
pub(crate) fn between_tags(line: &[u8], at: usize) -> Result<Vec<Range<usize>>, Error> {
    let start = memchr::memrchr2(b'<', b'>', &line[..at]).map_or(0, |sign| sign + 1);
    let end = memchr::memchr(b'<', &line[at..]).map_or(line.len(), |len| at + len);
    let is_in_tag = line[..start].ends_with(b"<") && !line[start..].starts_with(b" ") || end == at;
    let words = if is_in_tag { Vec::new() } else { of(&line[start..end])? };
    memory::collect(words.into_iter().map(|word| start + word.start..start + word.end))
}

/// The length of the string or the brackets that start at `at`, if they close soon.
fn group_len(line: &[u8], at: usize) -> Option<usize> {
    let follows_word = line[..at].last().is_some_and(is_word_byte);
    // The `f` of `f'x'` is part of the string, where the `it` of `it's` is a word.
    let has_prefix = || {
        let word = line[at.saturating_sub(3)..at]
            .rsplit(|byte| !is_word_byte(byte))
            .next()
            .unwrap_or_default();
        word.len() <= 2 && word.iter().all(|byte| b"bfruBFRU".contains(byte))
    };
    let closer = match line[at] {
        quote @ (b'"' | b'`') => quote,
        b'\'' if !follows_word || has_prefix() => b'\'',
        b'(' if follows_word => b')',
        b'[' => b']',
        _ => return None,
    };
    let mut depth = 0;
    let closes = |&other: &usize| {
        depth += i32::from(line[other] == line[at] && closer != line[at])
            - i32::from(line[other] == closer && line[other - 1] != b'\\');
        depth < 0
    };
    (at + 1..line.len().min(at + 2048)).find(closes).map(|end| end + 1 - at)
}

/// Whether an item of Go is a name with its type, or a name alone. `None` if it is neither.
pub(crate) fn go_parameter_has_type(item: &[u8]) -> Option<bool> {
    let len = item.iter().take_while(|&byte| is_word_byte(byte) || *byte == b'_').count();
    match item[len..] {
        [] => Some(false),
        [b' ', first, ..] if is_word_byte(&first) && !first.is_ascii_digit() => Some(true),
        [b' ', b'*' | b'[' | b'.' | b'<', next, ..] if !b" =".contains(&next) => Some(true),
        _ => None,
    }
}
