//! A short text that can stand in for a long one while some of its lines are edited.
//!
//! ```text
//! {              ] what opens and closes each body around the lines
//!   "a": 1,      ] left out
//!   "b": 2,      ] a neighbour on either side, which edits are checked against
//!   "c": 3,      ┐ the lines that may be edited
//!   "d": 4,      ┘
//!   "e": 5,
//!   "f": 6,      ] left out
//!   "g": 7       ] the last sibling, which may lack a separator
//! }
//! ```

use std::ops::Range;

use crate::{
    Error, LineBuffer,
    records::{
        Records, Rule,
        select::far::without,
        tree::{Prefix, Reach},
    },
};

/// The fewest lines on either side of the wanted ones that may be edited too.
const MARGIN: usize = 8;

pub(crate) struct Window {
    pub(crate) text: LineBuffer,
    /// The lines of `text` that may be edited.
    pub(crate) open: Range<usize>,
    /// Where those are in the long text.
    pub(crate) source: Range<usize>,
}

impl Window {
    /// A window on the records at `lines`. `None` if it would not be much shorter than `text`, or if it
    /// would not read as `text` does.
    pub(crate) fn on(
        text: &LineBuffer,
        rule: &Rule,
        lines: Range<usize>,
    ) -> Result<Option<Self>, Error> {
        let Some(records) = local_records(text, rule, lines.clone())? else { return Ok(None) };
        let (siblings, margin) = (records.siblings(), MARGIN.max(lines.len() / 16));
        let places = siblings.touched_by(&(lines.start.saturating_sub(margin)..lines.end + margin));
        let source = siblings.span(places.clone());
        let near = siblings.span(siblings.with_neighbours(places.clone()));
        let pieces = without(0..text.len(), &records.far_siblings(&near, true));
        if pieces.iter().map(Range::len).sum::<usize>() > text.len() / 4 * 3 {
            return Ok(None);
        }
        let above = pieces.iter().map(|it| it.end.min(source.start).saturating_sub(it.start));
        let start: usize = above.sum();
        let (text, open) = (text.excerpt(&pieces)?, start..start + source.len());
        let reads_alike = local_records(&text, &records.rule, open.clone())?.is_some_and(|found| {
            let shift = (source.start - start) as isize;
            let theirs = found.chosen().map(|index| found.siblings().at(index).shifted(shift));
            found.body.is_like(&records.body) && theirs.eq(places.map(|index| siblings.at(index)))
        });
        Ok(reads_alike.then_some(Self { text, open, source }))
    }
}

/// The records at `lines`, unless an edit there could depend on lines far away.
fn local_records(
    text: &LineBuffer,
    rule: &Rule,
    lines: Range<usize>,
) -> Result<Option<Records>, Error> {
    let is_local = |it: &Records| {
        let is_numbered = it.body.prefix == Some(Prefix::Number);
        it.reach == Reach::Neighbours && it.is_readable() && !it.chosen.is_empty() && !is_numbered
    };
    match Records::at(text, rule, lines) {
        Err(Error::Unclear { .. }) => Ok(None),
        records => Ok(Some(records?).filter(is_local)),
    }
}
