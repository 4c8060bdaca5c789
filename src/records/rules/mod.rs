//! The rules, a file each. Each is one pass over the lines.

pub(super) mod code;
pub(crate) mod csv;
mod flat;
mod flush;
mod heading;
mod indent;
mod kind;
mod shape;

use std::ops::Range;

use super::{Rule, tree::Tree};
use crate::{Error, LineBuffer};

/// The records of `lines`, which start with a record or with the text. `separator` is that of CSV.
/// Records that do not hold the `wanted` line may lack their children.
pub(super) fn cut(
    text: &LineBuffer,
    lines: Range<usize>,
    rule: &Rule,
    separator: u8,
    wanted: usize,
) -> Result<Tree, Error> {
    match rule {
        Rule::Indent => indent::cut(text, lines, wanted),
        Rule::Heading => heading::cut(text, lines),
        Rule::Csv => csv::cut(text, lines, separator),
        Rule::Paragraph => flat::paragraphs(text, lines),
        Rule::Start(pattern) => flat::starting(text, lines, pattern),
        // These need no list, and do not nest.
        Rule::Line | Rule::Count(_) => Ok(Tree::default()),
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
