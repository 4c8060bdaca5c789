//! The little that `indent` knows of strings and comments, the same for every language.

use memchr::memmem;

/// A string or a comment that goes on in the next line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum OpenLiteral {
    /// `"""` or `'''`, by its quote.
    Triple(u8),
    /// `/*`
    Comment,
    /// `<!--`
    Markup,
    /// `r#"`, by its number of hashes.
    Raw(u8),
    /// A lone quote that ends its line, or whose line ends in `\`. That may be no string at all.
    Quote(u8),
}

pub(crate) struct Code {
    /// Where the code ends, before any blanks and comments.
    pub(crate) end: usize,
    pub(crate) open: Option<OpenLiteral>,
    /// The brackets that it opens, less those that it closes.
    pub(crate) brackets: i32,
    /// Whether it ends in a `\` that joins the next line to it.
    pub(super) is_continued: bool,
}

impl OpenLiteral {
    pub(super) fn opener(self) -> String {
        match self {
            Self::Triple(quote) => char::from(quote).to_string().repeat(3),
            Self::Comment => "/*".into(),
            Self::Markup => "<!--".into(),
            Self::Raw(hashes) => format!("r{}\"", "#".repeat(hashes.into())),
            Self::Quote(quote) => char::from(quote).into(),
        }
    }

    /// The offset after its end, if that is in `text`.
    pub(super) fn end_in(self, text: &[u8]) -> Option<usize> {
        match self {
            Self::Triple(quote) => after_unescaped(text, &[quote; 3]),
            Self::Quote(quote) => after_unescaped(text, &[quote]),
            Self::Comment => memmem::find(text, b"*/").map(|at| at + 2),
            Self::Markup => memmem::find(text, b"-->").map(|at| at + 3),
            Self::Raw(hashes) => memchr::memchr_iter(b'"', text)
                .map(|at| at + 1..at + 1 + usize::from(hashes))
                .find(|after| {
                    text.get(after.clone()).is_some_and(|after| after.iter().all(|&b| b == b'#'))
                })
                .map(|after| after.end),
        }
    }
}

fn after_unescaped(text: &[u8], mark: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr2(mark[0], b'\\', text.get(at..)?)?;
        if text[at..].starts_with(mark) {
            return Some(at + mark.len());
        }
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
}

/// Whether a trimmed line could have a comment, or leave something open. Few in large files do, and
/// passing over the others saves a fifth of the reading.
#[inline]
pub(super) fn needs_reading(line: &[u8]) -> bool {
    let has_mark = || {
        let Some(last) = line.len().checked_sub(LANES + 1) else {
            let mut padded = [0; LANES + 1];
            padded[..line.len()].copy_from_slice(line);
            return marks(&padded) != 0;
        };
        // Several windows at a time, needed or not: a branch for each would be mispredicted.
        (0..last + LANES).step_by(WINDOWS * LANES).any(|start| {
            let windows = (0..WINDOWS).map(|window| &line[last.min(start + window * LANES)..]);
            windows.fold(0, |found, window| found | marks(window)) != 0
        })
    };
    matches!(line.first(), Some(b'#' | b'<')) | matches!(line.last(), Some(b'"' | b'`' | b'\\'))
        || has_mark()
}

const LANES: usize = 16;
const WINDOWS: usize = 5;

/// A non-zero byte for each of the first [`LANES`] pairs of bytes that could start a comment or a long string.
/// It has no branch, so the compiler makes vector instructions of it.
#[inline(always)]
fn marks(window: &[u8]) -> u128 {
    let window = &window[..=LANES];
    u128::from_ne_bytes(std::array::from_fn(|at| {
        let (a, b) = (window[at], window[at + 1]);
        let is_doubled = (a == b) & ((a == b'/') | (a == b'"') | (a == b'\''));
        u8::from((b == b'#') | is_doubled | (a == b'/') & (b == b'*'))
    }))
}

/// The bytes that mean something to [`read`].
const IS_SIGN: [bool; 256] = {
    let (mut table, signs, mut at) = ([false; 256], b"#/<\"'`()[]{}", 0);
    while at < signs.len() {
        table[signs[at] as usize] = true;
        at += 1;
    }
    table
};

/// Reads one line, which starts within `open`.
pub(crate) fn read(line: &[u8], mut open: Option<OpenLiteral>) -> Code {
    let line = line.trim_ascii_end();
    let (mut at, mut end, mut brackets) = (0, 0, 0i32);
    // A quote that has no partner in the line is not looked for again.
    let mut is_lone = [false; 3];
    while at < line.len() {
        if let Some(inside) = open {
            let len = inside.end_in(&line[at..]);
            (at, open) = (len.map_or(line.len(), |len| at + len), open.filter(|_| len.is_none()));
            end =
                if matches!(inside, OpenLiteral::Comment | OpenLiteral::Markup) { end } else { at };
            continue;
        }
        let plain = line[at..].iter().take_while(|&&byte| !IS_SIGN[usize::from(byte)]).count();
        if plain > 0 {
            let last = line[at..at + plain].iter().rposition(|byte| !b" \t".contains(byte));
            (end, at) = (last.map_or(end, |last| at + last + 1), at + plain);
            continue;
        }
        let (before, rest) = line.split_at(at);
        let follows = |bytes: &[u8]| before.last().is_none_or(|byte| bytes.contains(byte));
        at += 1;
        match *rest {
            [b'#', b'[', ..] | [b'#', b'!', b'[', ..] => {}
            [b'#', ..] if follows(b" \t") || rest.starts_with(b"# ") => break,
            [b'/', b'/', ..] if !before.ends_with(b":") => break,
            // A glob, such as `src/*` or `rm /*`, opens nothing.
            [b'/', b'*', ..] if follows(b" \t(,;={)}") && !is_glob(before, rest) => {
                (open, at) = (Some(OpenLiteral::Comment), at + 1);
                continue;
            }
            [b'<', b'!', b'-', b'-', ..] if end == 0 => {
                (open, at) = (Some(OpenLiteral::Markup), at + 3);
                continue;
            }
            [quote @ (b'"' | b'\'' | b'`'), ..] => {
                let hashes =
                    before.iter().rev().take(255).take_while(|&&byte| byte == b'#').count();
                let is_lone = &mut is_lone[usize::from(quote > b'"') + usize::from(quote > b'\'')];
                if quote == b'"' && hashes > 0 && before[..before.len() - hashes].ends_with(b"r") {
                    open = Some(OpenLiteral::Raw(hashes as u8));
                } else if quote != b'`' && rest.starts_with(&[quote; 3]) {
                    (open, at) = (Some(OpenLiteral::Triple(quote)), at + 2);
                } else if let Some(len) = Some(OpenLiteral::Quote(quote))
                    .filter(|_| !*is_lone)
                    .and_then(|q| q.end_in(&rest[1..]))
                {
                    at += len;
                } else if quote != b'\''
                    && (rest.len() == 1 || rest.ends_with(b"\\"))
                    && follows(b" \t(=,[rb")
                {
                    (open, at) = (Some(OpenLiteral::Quote(quote)), line.len());
                } else {
                    *is_lone = true;
                }
            }
            [b'(' | b'[' | b'{', ..] => brackets = brackets.saturating_add(1),
            [b')' | b']' | b'}', ..] => brackets = brackets.saturating_sub(1),
            _ => {}
        }
        end = at;
    }
    Code { end, open, brackets, is_continued: end == line.len() && line.ends_with(b"\\") }
}

fn is_glob(before: &[u8], rest: &[u8]) -> bool {
    matches!(rest.get(2), Some(b'.' | b'/'))
        || rest.len() == 2 && before.trim_ascii_end().last().is_some_and(u8::is_ascii_alphanumeric)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_is_found_anywhere_in_a_line_of_any_length() {
        for len in 2..200 {
            assert!(!needs_reading(&b"a/b*'\"c".repeat(30)[..len / 7 * 7]), "{len}");
            for (at, mark) in (0..len - 1).zip([b" #", b"//", b"/*", b"''", b"\"\""].iter().cycle())
            {
                let mut line = vec![b'x'; len];
                line[at..at + 2].copy_from_slice(*mark);
                assert!(needs_reading(&line), "{}", line.escape_ascii());
            }
        }
    }
}
