//! What lines that are sent to another text need there: their definitions, and an encoding that holds them.

use std::ops::Range;

use crate::{Error, LineBuffer, Records, Warning, WarningKind, memory, records::Transaction, xml};

/// Warns of each footnote, link definition or import of `source` that the chosen `records` use, and that
/// `other` lacks.
pub(super) fn warn_of_definitions(
    source: &mut Transaction,
    records: &Records,
    other: &LineBuffer,
) -> Result<(), Error> {
    let Some(format) = records.rule.format() else { return Ok(()) };
    let sent = records.chosen_lines();
    let is_import = |line: usize| {
        let starts = ["import ", "from ", "use ", "using "];
        starts.iter().any(|it| source.bytes(line).starts_with(it.as_bytes()))
    };
    let candidates = if format.has_tables() {
        memory::collect((0..source.len()).filter(|&line| source.bytes(line).starts_with(b"[")))?
    } else {
        let outermost = records.path().take(1).flat_map(|body| body.items());
        memory::collect(
            outermost
                .filter(|it| is_import(it.key_line()))
                .flat_map(|it| it.key_line()..it.lines().end),
        )?
    };
    let uses = |name: &[u8], text: &LineBuffer, mut lines: Range<usize>| {
        lines.any(|line| has_word(&text.bytes(line), name))
    };
    let is_needed = |name: &[u8]| uses(name, source, sent.clone());
    let mut stays = candidates.into_iter().filter(|line| {
        let own = source.bytes(*line);
        let is_there = || other.lines().any(|it| it.bytes().trim_ascii() == own.trim_ascii());
        !sent.contains(line)
            && defined_names(&own, format.has_tables()).any(is_needed)
            && !is_there()
    });
    if let Some(line) = stays.next() {
        let count = 1 + stays.count();
        let reason = "of the source defines a name that they use";
        source.add_warning(Warning {
            count,
            ..Warning::new(WarningKind::DefinitionStayed, line, reason)
        });
    }
    Ok(())
}

/// `[^1]` of Markdown's `[^1]: note`, or else `b` and `d` of `from a import b, c as d`.
fn defined_names(line: &[u8], is_markdown: bool) -> impl Iterator<Item = &[u8]> {
    let label = memchr::memmem::find(line, b"]:").map(|end| &line[..=end]);
    let list = &line[..memchr::memmem::find(line, b" from ").unwrap_or(line.len())];
    let names = list
        .split(|&byte| byte == b',')
        .filter_map(|item| item.rsplit(|byte| !is_word_byte(byte)).find(|it| !it.is_empty()));
    label
        .filter(|_| is_markdown)
        .into_iter()
        .chain(names.filter(move |it| !is_markdown && *it != b"import"))
}

fn is_word_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

fn has_word(line: &[u8], word: &[u8]) -> bool {
    let is_inside = |at: usize| {
        line[..at].last().is_some_and(is_word_byte)
            || line.get(at + word.len()).is_some_and(is_word_byte)
    };
    memchr::memmem::find_iter(line, word).any(|at| word[0] == b'[' || !is_inside(at))
}

/// Fails if `other` declares XML in ASCII or Latin-1, and `lines` of `source` have a character beyond that. Both
/// are saved as windows-1252, which would take more.
pub(super) fn require_declared_characters(
    source: &LineBuffer,
    mut lines: Range<usize>,
    other: &LineBuffer,
) -> Result<(), Error> {
    let declared = xml::declared_encoding(&other.line(0).unwrap_or_default().slice(0..xml::HEAD));
    let declares = |name: &str| declared.as_ref().is_some_and(|it| it.ends_with(name));
    let limits = [("ascii", '\x7F'), ("8859-1", '\u{FF}'), ("latin1", '\u{FF}')];
    let Some((_, last)) = limits.into_iter().find(|it| declares(it.0)) else { return Ok(()) };
    match lines
        .find(|&line| String::from_utf8_lossy(&source.bytes(line)).chars().any(|it| it > last))
    {
        Some(line) => Err(Error::refused(
            line,
            "of the source has a character that the declared encoding lacks",
        )),
        None => Ok(()),
    }
}
