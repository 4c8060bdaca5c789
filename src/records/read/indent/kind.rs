//! What a line is to `indent`, by how it starts.

use super::code;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum LineKind {
    Blank,
    Plain,
    Comment,
    /// `#include` and its like: a record at its own depth, but no end of a body.
    Directive,
    /// An attribute or a decorator, which belongs to what follows.
    Attribute,
    /// What speaks of the whole file or block, as `#![…]` and `//!` do.
    Inner,
    /// What only continues a record, as `}` and `else` do.
    Closer,
    /// `{`, `>` and `- `, which continue a record only after certain lines.
    Brace,
    Angle,
    Dash,
    /// YAML's `---`.
    Document,
    /// The rest of a string, a comment or a line that ended in `\`.
    Held,
}

#[rustfmt::skip]
const CLOSING_WORDS: [&[u8]; 19] = [
    b"else", b"elif", b"elsif", b"elseif", b"except", b"finally", b"catch", b"rescue", b"ensure",
    b"end", b"endif", b"endfor", b"endwhile", b"endfunction", b"fi", b"done", b"esac", b"where",
    b"then",
];

/// `code` is the trimmed `line` less any comment at its end.
pub(super) fn kind(line: &[u8], code: &[u8], indent: u32) -> LineKind {
    match line {
        [b'#', b'!', b'[', ..] | [b'/', b'/' | b'*', b'!', ..] => LineKind::Inner,
        [b'#', b'[', ..] | [b'@', b'a'..=b'z' | b'A'..=b'Z' | b'_', ..]
            if is_only_attributes(code) =>
        {
            LineKind::Attribute
        }
        [b'#', rest @ ..] if is_directive(rest) => LineKind::Directive,
        _ if code.is_empty() => LineKind::Comment,
        b"--" | [b'-', b'-', b' ', ..] | [b';', b';' | b' ', ..] => LineKind::Comment,
        [b')' | b']' | b'}', ..] | [b'<', b'/', ..] | [b'/', b'>', ..] => LineKind::Closer,
        [b'{', ..] => LineKind::Brace,
        [b'>', ..] => LineKind::Angle,
        b"-" | [b'-', b' ', ..] => LineKind::Dash,
        _ if code == b"---" && indent == 0 => LineKind::Document,
        _ if is_closing_word(code) => LineKind::Closer,
        _ => LineKind::Plain,
    }
}

fn word(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(
        text.iter()
            .take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_' || !byte.is_ascii())
            .count(),
    )
}

/// Such a word may also be a name: `end = 3`, `done: true`.
fn is_closing_word(code: &[u8]) -> bool {
    let (word, rest) = word(code);
    match rest.trim_ascii_start() {
        _ if code == b"do" => true,
        _ if !CLOSING_WORDS.contains(&word) => false,
        [b':', ..] => matches!(word, b"else" | b"except" | b"finally"),
        [b'=' | b'.' | b'+' | b'-', ..] => matches!(word, b"elif"),
        [b'(' | b'[' | b',', ..] => {
            !matches!(word, b"end" | b"done" | b"where" | b"fi" | b"then" | b"ensure")
        }
        _ => true,
    }
}

/// Whether the code, which starts with an attribute, has no item after it.
fn is_only_attributes(code: &[u8]) -> bool {
    let is_open = || code::read(code, None).brackets > 0;
    match code {
        [b'#', ..] => code.ends_with(b"]") || is_open() && !has_closed_its_first_bracket(code),
        _ => {
            let name = code[1..]
                .iter()
                .take_while(|&&b| b.is_ascii_alphanumeric() || b"_.".contains(&b))
                .count();
            matches!(code.get(1 + name), None | Some(b'('))
                && !code.ends_with(b";")
                && !code.ends_with(b") {")
        }
    }
}

fn has_closed_its_first_bracket(code: &[u8]) -> bool {
    memchr::memchr_iter(b']', code).take(16).any(|at| code::read(&code[..=at], None).brackets == 0)
}

/// Whether `rest`, after a `#`, is for C's preprocessor, and no commented-out code.
fn is_directive(rest: &[u8]) -> bool {
    match word(rest) {
        (b"include" | b"define" | b"undef" | b"pragma" | b"ifdef" | b"ifndef" | b"endif", _) => {
            true
        }
        (b"if" | b"elif" | b"else", rest) => !rest.contains(&b':'),
        (b"import", rest) => matches!(rest.trim_ascii_start(), [b'<' | b'"', ..]),
        _ => false,
    }
}
