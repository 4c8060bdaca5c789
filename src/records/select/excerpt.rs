//! Reading a part of a text again, at the cost of that part.
//!
//! A reader cannot start in the middle of a text. So it reads an *excerpt*: the lines that open each body around the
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

use crate::{
    Error, LineBuffer,
    records::{
        Records,
        read::{self, Reading, is_blank},
        tree::{Reach, Tree},
    },
};

/// What `judge` makes of the records in `part`, which lies among `records` or within their body.
///
/// An excerpt can mislead, as when it ends inside a string. So if `judge` gives `None` for its tree,
/// it is asked again with the tree of the whole text.
pub(crate) fn read_around<T>(
    text: &LineBuffer,
    records: &Records,
    part: Range<usize>,
    mut judge: impl FnMut(Tree) -> Option<T>,
) -> Result<Option<T>, Error> {
    let whole = Reading { dialect: records.siblings().dialect(), ..Reading::default() };
    match read_excerpt(text, records, part, whole)?.and_then(&mut judge) {
        None => read::tree(text, &records.rule, whole).map(judge),
        verdict => Ok(verdict),
    }
}

/// The records that start in `part` or just after it, with the line numbers of `text`. `None` if an
/// excerpt would save little time, or if lines outside it could change how it reads.
pub(crate) fn read_excerpt(
    text: &LineBuffer,
    records: &Records,
    part: Range<usize>,
    whole: Reading,
) -> Result<Option<Tree>, Error> {
    if part.len() >= text.len() / 2 || records.reach > Reach::Aliases {
        return Ok(None);
    }
    let mut pieces: Vec<Range<usize>> = Vec::new();
    let mut parent_start = 0;
    for body in records.path() {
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
    let mut tree = match read::tree(&text.excerpt(&pieces)?, &records.rule, reading) {
        Err(Error::Unclear { .. }) => return Ok(None),
        tree => tree?,
    };
    for body in &mut tree.bodies {
        body.records.retain(|record| record.key_line() >= openings_len);
        body.records.iter_mut().for_each(|record| *record = record.shifted(distance as isize));
        body.opening += distance as u32;
        let below = |line: u32| line + distance as u32;
        body.aliases.iter_mut().for_each(|pair| *pair = (below(pair.0), below(pair.1)));
    }
    tree.bodies.retain(|body| !body.records.is_empty());
    Ok(Some(tree).filter(|tree| tree.reach <= records.reach))
}
