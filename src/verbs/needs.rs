//! What lines that are sent to another text need there: their definitions, and an encoding that holds them.

use std::ops::Range;

use crate::{
    Error, LineBuffer, Records, Warning, WarningKind, memory,
    records::{Transaction, validate::hash},
    xml,
};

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
    let mut candidates = if format.has_tables() {
        memory::collect((0..source.len()).filter(|&line| source.bytes(line).starts_with(b"[")))?
    } else {
        let outermost = records.path().take(1).flat_map(|body| body.items());
        memory::collect(
            outermost
                .filter(|it| is_import(it.key_line()))
                .flat_map(|it| it.key_line()..it.lines().end),
        )?
    };
    if candidates.is_empty() {
        return Ok(());
    }
    let mut used = Vec::new();
    for line in sent.clone() {
        let bytes = source.bytes(line);
        used_names(&bytes, format.has_tables())
            .try_for_each(|it| memory::push(&mut used, hash(it)))?;
    }
    used.sort_unstable();
    candidates.retain(|line| {
        !sent.contains(line)
            && defined_names(&source.bytes(*line), format.has_tables())
                .any(|it| used.binary_search(&hash(it)).is_ok())
    });
    if candidates.is_empty() {
        return Ok(());
    }
    let mut present = memory::collect(other.lines().map(|it| hash(it.bytes().trim_ascii())))?;
    present.sort_unstable();
    candidates
        .retain(|&line| present.binary_search(&hash(source.bytes(line).trim_ascii())).is_err());
    if let Some(&line) = candidates.first() {
        let reason = "of the source defines a name that they use";
        source.add_warning(Warning {
            count: candidates.len(),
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

/// Each `[label]` in a line of Markdown, or else each word.
fn used_names(line: &[u8], is_markdown: bool) -> impl Iterator<Item = &[u8]> {
    let labels = line
        .split_inclusive(|&byte| byte == b']')
        .filter_map(|it| Some(&it[memchr::memrchr(b'[', it)?..]));
    let words = line.split(|byte| !is_word_byte(byte)).filter(|it| !it.is_empty());
    is_markdown
        .then_some(labels)
        .into_iter()
        .flatten()
        .chain(words.take_while(move |_| !is_markdown))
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
