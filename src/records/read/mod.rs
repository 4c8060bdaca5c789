//! From lines to a [`Tree`]. Each reader takes linear time, and keeps its own stack.

pub(crate) mod csv;
pub(super) mod diff;
pub(super) mod entries;
mod flat;
pub(super) mod indent;
pub(super) mod lexer;
pub(super) mod markdown;
pub(super) mod prose;
mod sections;

use std::ops::Range;

use super::{
    Rule,
    formats::Syntax,
    tree::{Body, Tree},
};
use crate::{Block, Error, LineBuffer};
use csv::Dialect;

/// How a format is read.
#[derive(Clone, Copy)]
pub(super) enum Reader {
    Lexer(&'static Syntax),
    Own(OwnReader),
}

pub(super) type OwnReader = fn(&LineBuffer, Reading) -> Result<Tree, Error>;

/// What a reader cannot tell from its text, if that is an excerpt or has just been changed.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading<'a> {
    /// Whether its first line is not the file's, and so no `#!` line or front matter.
    pub(super) starts_midway: bool,
    /// Whether it may end in the middle of a record, so that what is open at its end is no fault.
    pub(super) is_excerpt: bool,
    pub(super) dialect: Option<&'a Dialect>,
    /// See [`Tree::wanted`].
    pub(super) wanted: Option<usize>,
}

impl Reading<'_> {
    fn empty_tree(self) -> Tree {
        Tree { wanted: self.wanted, ..Tree::default() }
    }
}

pub(super) fn tree(text: &LineBuffer, rule: &Rule, reading: Reading) -> Result<Tree, Error> {
    let mut tree = match rule {
        Rule::Indent | Rule::Auto => indent::read(text, reading)?,
        Rule::Format(format) => match format.reader() {
            Reader::Lexer(syntax) => lexer::read(text, syntax, reading)?,
            Reader::Own(read) => read(text, reading)?,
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
    // What stands above the first record can decide how all is read.
    if let Some(first) = tree.bodies.iter_mut().find(|body| body.is_outermost) {
        first.opening = 0;
    }
    Ok(tree)
}

/// The records of `block`, read by itself. There are none if the rule cannot read it so.
pub(super) fn block(block: &Block, rule: &Rule) -> Result<Tree, Error> {
    let reading = Reading { starts_midway: true, ..Reading::default() };
    match tree(&LineBuffer::of_block(block)?, rule, reading) {
        Err(Error::Unclear { .. }) => Ok(Tree::default()),
        tree => tree,
    }
}

pub(super) fn is_blank(text: &LineBuffer, line: usize) -> bool {
    text.bytes(line).iter().all(u8::is_ascii_whitespace)
}

/// Gives `visit` each of `lines` in turn, and tells of the progress.
fn each_line(
    text: &LineBuffer,
    lines: Range<usize>,
    mut visit: impl FnMut(usize, &[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    let meter = text.meter(0.0..1.0, lines.len());
    for chunk in crate::work::chunks(lines) {
        meter.advance(chunk.len())?;
        chunk.into_iter().try_for_each(|line| visit(line, &text.bytes(line)))?;
    }
    Ok(())
}
