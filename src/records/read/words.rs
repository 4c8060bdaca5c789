//! Words, which are the items outside any list.

use std::ops::Range;

use crate::{Error, memory};

/// In code, these stay between their operands as `&&` does, or in their places as `=` does.
const KEYWORDS: &str = "and or xor not in is as of instanceof like ilike between if elif else then unless while until \
    for iota import from where await typeof return yield assert raise throw del with case when select";
/// These go along with the word after them, as `!` does.
const PREFIXES: [&str; 3] = ["not", "await", "typeof"];

/// The words of `line`: what blanks set apart, outside quotes and brackets. The punctuation around a word
/// is no part of it, and neither is a sign such as `+` a word, a keyword of code, or the number of a list's item.
pub(crate) fn of(line: &[u8], is_code: bool) -> Result<Vec<Range<usize>>, Error> {
    let (mut words, mut at) = (Vec::new(), if is_code { 0 } else { bullets_len(line) });
    // Where a prefix starts that belongs to the next word, and whether the last word was `is`.
    let (mut prefix, mut follows_is) = (None, false);
    while at < line.len() {
        let start = at;
        let mut word = at..at;
        while let Some(&byte) = line.get(at).filter(|byte| !byte.is_ascii_whitespace()) {
            let group =
                group_len(line, at).or_else(|| entity_len(&line[at..]).filter(|_| !is_code));
            let is_punctuation = group.is_none() && b"()[]{}<>|\"',;".contains(&byte);
            at += group.unwrap_or(1);
            if is_punctuation && word.is_empty() {
                word = at..at;
            } else if !is_punctuation && (word.is_empty() || !b".:!?".contains(&byte)) {
                word.end = at;
            }
        }
        at += usize::from(at == start);
        let is = |keyword: &str| line[word.clone()].eq_ignore_ascii_case(keyword.as_bytes());
        if is_code && KEYWORDS.split(' ').any(is) {
            prefix = Some(word.start).filter(|_| PREFIXES.into_iter().any(is) && !follows_is);
            follows_is = is("is");
        } else if line[word.clone()].iter().any(is_word_byte) {
            let start = prefix.take().filter(|_| word.start == start).unwrap_or(word.start);
            memory::push(&mut words, start..word.end)?;
            follows_is = false;
        }
    }
    Ok(words)
}

/// The length of what makes `line` an item of a list in prose, such as `> 1. ` or `- [x] `.
fn bullets_len(line: &[u8]) -> usize {
    let is_bullet = |word: &&[u8]| match word.trim_ascii() {
        [digits @ .., b'.' | b')'] => digits.iter().all(u8::is_ascii_digit),
        word => matches!(word, b"" | b">" | b"-" | b"*" | b"+" | b"[" | b"]" | b"[x]" | b"[X]"),
    };
    line.split_inclusive(u8::is_ascii_whitespace).take_while(is_bullet).map(<[u8]>::len).sum()
}

/// The length of the `&amp;` or `&#x20;` that `text` starts with.
fn entity_len(text: &[u8]) -> Option<usize> {
    let rest = text.strip_prefix(b"&")?;
    let len = rest.iter().take_while(|&it| is_word_byte(it) || b"#_-.:".contains(it)).count();
    (len > 0 && rest.get(len) == Some(&b';')).then_some(len + 2)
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
    let words = if is_in_tag { Vec::new() } else { of(&line[start..end], false)? };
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
