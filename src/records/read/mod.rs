//! From lines to a [`Tree`]. Each reader takes linear time, and keeps its own stack.

mod byte_mask;
pub(crate) mod csv;
mod diff;
mod entries;
mod flat;
mod html;
pub(crate) mod indent;
pub(crate) mod indentation;
pub(crate) mod lexer;
mod markdown;
pub(crate) mod plain_row;
pub(super) mod prose;
pub(crate) mod ranks;
mod sections;
pub(crate) mod separator;
pub(crate) mod strict_json;
pub(crate) mod words;

use std::{
    ops::Range,
    sync::{Arc, mpsc},
    thread,
};

use super::{
    Rule,
    formats::{Hooks, Reader},
    tree::{Body, Dialect, Sink, Tree},
};
use crate::{Block, Error, LineBuffer, memory, work};
pub(super) use entries::count_timestamps;

/// What a reader cannot tell from its text, if that is an excerpt or has just been changed.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reading<'a> {
    /// Whether its first line is not the file's, and so no `#!` line or front matter.
    pub(super) starts_midway: bool,
    /// Whether it may end in the middle of a record, so that what is open at its end is no error.
    pub(super) is_excerpt: bool,
    /// Whether an excerpt ends where the text does.
    pub(super) ends_with_text: bool,
    /// Whether the tree is to list the lines that start inside a string.
    pub(super) wants_verbatim: bool,
    pub(super) dialect: Option<&'a Dialect>,
    /// See [`Tree::wanted`].
    pub(super) wanted: Option<usize>,
    /// See [`Tree::sink`].
    pub(super) sink: Option<&'a Arc<Sink>>,
}

impl Reading<'_> {
    fn empty_tree(self) -> Tree {
        Tree { wanted: self.wanted, sink: self.sink.cloned(), ..Tree::default() }
    }
}

pub(crate) fn tree(text: &LineBuffer, rule: &Rule, reading: Reading) -> Result<Tree, Error> {
    let mut tree = match rule {
        Rule::Indent | Rule::Auto => indent::read(text, reading)?,
        Rule::Format(format) => match format.reader() {
            Reader::Lexer(syntax) => lexer::read(text, syntax, reading)?,
            Reader::Markdown => markdown::read(text, reading)?,
            Reader::Org => prose::org(text, reading)?,
            Reader::RestructuredText => prose::restructured_text(text, reading)?,
            Reader::AsciiDoc => prose::asciidoc(text, reading)?,
            Reader::Latex => prose::latex(text, reading)?,
            Reader::Diff => diff::read(text, reading)?,
            Reader::Gettext => entries::messages(text)?,
            Reader::SubRip => entries::subtitles(text)?,
            Reader::Log => entries::log(text, reading)?,
        },
        Rule::Heading => markdown::headings(text, reading)?,
        Rule::Csv => {
            let separator = reading.dialect.map_or(b',', |dialect| dialect.separator);
            Tree::of(csv::rows(text, 0..text.len(), separator)?)?
        }
        Rule::Paragraph => Tree::of(flat::paragraphs(text)?)?,
        Rule::Start(pattern) => Tree::of(flat::starting(text, pattern)?)?,
        Rule::Line | Rule::Count(_) => Tree::default(),
    };
    // A list in a footnote, which no section holds, can end after the sections that follow it in the tree.
    if !tree.bodies.is_sorted_by_key(|body| body.lines().end) {
        tree.bodies.sort_by_key(|body| body.lines().end);
    }
    // Git's help at the end of a rebase list is no record, so nothing moves it or passes it.
    let is_rebase =
        rule.format().and_then(|it| it.syntax()).is_some_and(|it| it.hooks == Hooks::Rebase);
    if is_rebase && (!reading.is_excerpt || reading.ends_with_text) {
        for body in &mut tree.bodies {
            while body.records.pop_if(|it| it.is_comment()).is_some() {}
        }
        tree.bodies.retain(|body| !body.records.is_empty());
    }
    // What stands above the first record can decide how all is read.
    if let Some(first) = tree.bodies.iter_mut().find(|body| body.is_outermost) {
        first.opening = 0;
    }
    Ok(tree)
}

/// Gives `visit` each body of `text` in the order of its tree, and returns the tree.
///
/// If `may_stream`, another thread reads meanwhile and the tree keeps only its last bodies, which
/// saves much memory. The bodies are then right only if the tree has no errors.
pub(crate) fn each_body(
    text: &LineBuffer,
    rule: &Rule,
    reading: Reading,
    may_stream: bool,
    mut visit: impl FnMut(&mut Body) -> Result<(), Error>,
) -> Result<Tree, Error> {
    let mut rest = thread::scope(|scope| {
        let ((bodies, batches), spent) = (mpsc::sync_channel(16), Arc::default());
        let sink = Arc::new(Sink { bodies, spent: Arc::clone(&spent) });
        let read = move || {
            tree(text, rule, Reading { sink: Some(&sink), ..reading })
                .map(|tree| Tree { sink: None, ..tree })
        };
        let is_worth_it = may_stream && text.len() > work::CHUNK && work::may_start_thread();
        let Some(Ok(reader)) =
            is_worth_it.then(|| thread::Builder::new().spawn_scoped(scope, read))
        else {
            return tree(text, rule, reading);
        };
        for mut batch in batches {
            batch.iter_mut().try_for_each(&mut visit)?;
            let _ = spent.lock().map(|mut spent| spent.push(batch));
        }
        reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })?;
    rest.bodies.iter_mut().try_for_each(visit).map(|()| rest)
}

/// The records of `block`, read by itself. There are none if the rule cannot read it so.
pub(super) fn block(block: &Block, rule: &Rule) -> Result<Tree, Error> {
    let reading = Reading { starts_midway: true, wants_verbatim: true, ..Reading::default() };
    match tree(&LineBuffer::of_block(block)?, rule, reading) {
        Err(Error::Unclear { .. }) => Ok(Tree::default()),
        tree => tree,
    }
}

/// Gives `visit` each line of each comment: its index, the text before the comment, and the comment.
pub(crate) fn each_comment(
    text: &LineBuffer,
    rule: &Rule,
    mut visit: impl FnMut(usize, &[u8], &[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    if let Some(syntax) = rule.format().and_then(|it| it.syntax()) {
        return lexer::each_comment(text, syntax, visit);
    }
    let (has_fences, mut is_fenced) = (rule.format().is_some_and(|it| it.has_tables()), false);
    each_line(text, 0..text.len(), |line, bytes| {
        is_fenced ^= has_fences && is_fence(bytes);
        let start = match rule {
            _ if is_fenced => bytes.len(),
            _ if looks_like_comment(rule, bytes) => 0,
            Rule::Format(_) | Rule::Heading | Rule::Csv => bytes.len(),
            _ => indent::code_end(text, line..line + 1).map_or(0, |(_, end)| end),
        };
        if start < bytes.len() { visit(line, &bytes[..start], &bytes[start..]) } else { Ok(()) }
    })
}

/// Whether `line` starts as a comment does under `rule`. It may still lie inside a string.
pub(crate) fn looks_like_comment(rule: &Rule, line: &[u8]) -> bool {
    let line = line.trim_ascii_start();
    let starts_with = |opener: &str| line.starts_with(opener.as_bytes());
    match rule.format() {
        Some(format) => match format.syntax() {
            Some(syntax) => syntax.starts_comment(line),
            None => starts_with(format.line_comment().unwrap_or("<!--")),
        },
        None if matches!(rule, Rule::Heading | Rule::Csv) => starts_with("<!--"),
        None => ["#", "//", "/*", "<!--", "-- ", "; ", ";;"].into_iter().any(starts_with),
    }
}

/// Whether `line` starts or ends a block of code in Markdown.
pub(crate) fn is_fence(line: &[u8]) -> bool {
    matches!(line.trim_ascii_start(), [b'`', b'`', b'`', ..] | [b'~', b'~', b'~', ..])
}

pub(crate) fn is_blank(text: &LineBuffer, line: usize) -> bool {
    text.bytes(line).iter().all(u8::is_ascii_whitespace)
}

/// Gives `visit` each of `lines` in turn, and tells of the progress.
pub(crate) fn each_line(
    text: &LineBuffer,
    lines: Range<usize>,
    mut visit: impl FnMut(usize, &[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    let meter = text.meter(0.0..1.0, lines.len());
    for chunk in crate::work::chunks(lines) {
        meter.advance(chunk.len())?;
        text.for_each_line(chunk, &mut visit)?;
    }
    Ok(())
}

/// What `judge` makes of each line of `text` by itself, on all cores.
fn map_lines<T: Copy + Send>(
    text: &LineBuffer,
    judge: impl Fn(&[u8]) -> T + Sync,
) -> Result<Vec<T>, Error> {
    let mut results = memory::collect(std::iter::repeat_n(judge(b""), text.len()))?;
    let meter = text.meter(0.0..1.0, text.len());
    let chunks = results.chunks_mut(work::CHUNK).zip(work::chunks(0..text.len()));
    work::each(chunks, |(results, lines)| {
        let first = lines.start;
        text.for_each_line(lines, |line, bytes| {
            results[line - first] = judge(bytes);
            Ok(())
        })?;
        meter.advance(results.len())
    })?;
    Ok(results)
}
