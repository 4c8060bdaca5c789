//! What `indent` needs to know of each line, so that it need not look at the text again.

use super::{
    code,
    kind::{LineKind, kind},
};

/// How the code of a line ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ending {
    Other,
    Colon,
    /// A `{` after this starts something new, as it does after the next.
    Comma,
    /// `;` or `}`.
    Finished,
    /// A `where` alone, whose clauses follow.
    Where,
    /// A bracket that it opens.
    Bracket,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Shape {
    pub(super) indent: u32,
    pub(super) kind: LineKind,
    pub(super) ending: Ending,
    /// Whether the next line is part of it, by an open string or comment or a final `\`.
    pub(super) holds_next: bool,
}

impl Shape {
    pub(super) fn is_code(&self) -> bool {
        !matches!(
            self.kind,
            LineKind::Blank | LineKind::Comment | LineKind::Directive | LineKind::Held
        )
    }
}

/// Leaves room to double an indent.
pub(super) const DEEPEST: u32 = u32::MAX / 4;
pub(super) const BLANK: Shape =
    Shape { indent: 0, kind: LineKind::Blank, ending: Ending::Other, holds_next: false };

pub(super) fn ending_of(code: &[u8]) -> Ending {
    match code.last() {
        Some(b':') => Ending::Colon,
        Some(b',') => Ending::Comma,
        Some(b';' | b'}') => Ending::Finished,
        Some(b'(' | b'[' | b'{') => Ending::Bracket,
        _ if code == b"where" => Ending::Where,
        _ => Ending::Other,
    }
}

#[inline]
pub(super) fn shape(line: &[u8]) -> Shape {
    let rest = line.trim_ascii_start();
    let step = |column: u32, byte: &u8| match byte {
        b'\t' => (column | 7).saturating_add(1),
        _ => column.saturating_add(u32::from(*byte == b' ')),
    };
    let indent = line[..line.len() - rest.len()].iter().fold(0, step).min(DEEPEST);
    let rest = rest.trim_ascii_end();
    if rest.is_empty() {
        return BLANK;
    }
    let (code, holds) = match code::needs_reading(rest).then(|| code::read(rest, None)) {
        Some(code) => (&rest[..code.end], code.open.is_some() || code.is_continued),
        None => (rest, false),
    };
    let kind = kind(rest, code, indent);
    let ending = if rest.starts_with(b"where ") { Ending::Other } else { ending_of(code) };
    Shape {
        indent,
        kind,
        ending,
        holds_next: holds && (kind != LineKind::Comment || code.is_empty()),
    }
}
