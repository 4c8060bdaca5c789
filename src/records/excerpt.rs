//! Reading a part of a text again, at the cost of that part.
//!
//! A rule cannot start in mid-air. So it reads an *excerpt*: the lines that open each body around the
//! part, and then the part.
//!
//! ```text
//! {              ] opens the outermost body
//!   "a": 1,
//!   "b": [       ] opens the next
//!     2,
//!     3,         ┐ the part
//!     4,         ┘
//! ```

use std::ops::Range;

use super::{
    Records,
    read::{self, Reading, is_blank},
    tree::{Reach, Tree},
};
use crate::{Error, LineBuffer};

/// What `judge` makes of the records in `part`, which lies among `records` or within their body.
///
/// An excerpt can mislead, as when it ends inside a string. So if `judge` gives `None` for its tree,
/// it is asked again with that of the whole text, and that answer stands.
pub(super) fn read_around<T>(
    text: &LineBuffer,
    records: &Records,
    part: Range<usize>,
    wanted: Option<usize>,
    mut judge: impl FnMut(Tree) -> Option<T>,
) -> Result<Option<T>, Error> {
    let whole = Reading { dialect: records.siblings().dialect(), wanted, ..Reading::default() };
    if part.len() < text.len() / 2 && records.reach == Reach::Neighbours {
        let tree = match read_excerpt(text, records, part, whole) {
            Err(Error::Unclear { .. }) => None,
            tree => Some(tree?).filter(|tree| tree.reach == Reach::Neighbours),
        };
        if let Some(verdict) = tree.and_then(&mut judge) {
            return Ok(Some(verdict));
        }
    }
    read::tree(text, &records.rule, whole).map(judge)
}

/// The records that start in `part` or just after it, with the line numbers of `text`.
fn read_excerpt(
    text: &LineBuffer,
    records: &Records,
    part: Range<usize>,
    whole: Reading,
) -> Result<Tree, Error> {
    let mut pieces: Vec<Range<usize>> = Vec::new();
    let mut parent_start = 0;
    for body in records.outer.iter().chain([&records.body]) {
        let start = (body.opening as usize).max(parent_start);
        let start = start.max(pieces.last().map_or(0, |piece| piece.end));
        let end = body.lines().start.min(part.start);
        parent_start = body.record_at(part.start).map_or(0, |parent| parent.lines().start);
        if start < end {
            pieces.push(start..end);
        }
    }
    let openings_len: usize = pieces.iter().map(Range::len).sum();
    // The next line shows whether the last record has swallowed it.
    let next = (part.end..text.len()).find(|&line| !is_blank(text, line));
    pieces.push(part.start..next.map_or(part.end, |next| next + 1));

    let distance = part.start - openings_len;
    let wanted = whole.wanted.map(|line| line - distance);
    let reading = Reading {
        starts_midway: pieces[0].start > 0,
        is_excerpt: true,
        ends_with_text: next.is_none(),
        wanted,
        ..whole
    };
    let mut tree = read::tree(&text.excerpt(&pieces)?, &records.rule, reading)?;
    for body in &mut tree.bodies {
        body.records.retain(|record| record.key_line() >= openings_len);
        body.records.iter_mut().for_each(|record| *record = record.shifted(distance as isize));
        body.opening += distance as u32;
    }
    tree.bodies.retain(|body| !body.records.is_empty());
    Ok(tree)
}
