//! A *window* is an excerpt that can stand in for a long one while some of its lines are edited.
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
        select::{excerpt::Excerpt, far::without},
        tree::{Prefix, Reach},
    },
};

/// The fewest lines on either side of the wanted ones that may be edited too.
const MARGIN: usize = 8;

impl Excerpt {
    /// A window on the records at `lines`, if there can be [one](Self::window_among). `known` has those that the last
    /// call has found in `text`, which spare this one a reading of it all.
    pub(crate) fn window_on(
        text: &LineBuffer,
        rule: &Rule,
        lines: Range<usize>,
        known: &mut Option<Records>,
    ) -> Result<Option<Self>, Error> {
        *known = unless_unclear(match known.take().filter(|_| rule.format().is_some()) {
            Some(mut records) => records.refresh(text, lines.clone()).map(|()| records),
            None => Records::at(text, rule, lines.clone()),
        })?;
        let records = known.as_ref().filter(|it| it.reach == Reach::Neighbours);
        records.map_or(Ok(None), |records| Self::window_among(text, records, lines))
    }

    /// A window on those of `records` that are at `lines`. `None` if it would not be much shorter than `text`,
    /// or if it would not read as `text` does.
    pub(crate) fn window_among(
        text: &LineBuffer,
        records: &Records,
        lines: Range<usize>,
    ) -> Result<Option<Self>, Error> {
        if !is_local(records) {
            return Ok(None);
        }
        let (siblings, margin) = (records.siblings(), MARGIN.max(lines.len() / 16));
        let places = siblings.touched_by(&(lines.start.saturating_sub(margin)..lines.end + margin));
        let source = siblings.span(places.clone());
        let near = siblings.span(siblings.with_neighbours(places.clone()));
        // The last sibling may hold most of the text, and a format reads alike without it.
        let last = siblings.span(siblings.len() - 1..siblings.len());
        let keeps_last = records.rule.format().is_none() || last.len() <= near.len();
        let pieces = without(0..text.len(), &records.far_siblings(&near, keeps_last));
        if pieces.iter().map(Range::len).sum::<usize>() > text.len() / 4 * 3 {
            return Ok(None);
        }
        let window = Self::new(text, &pieces, source)?;
        let reads_alike =
            unless_unclear(Records::at(&window.text, &records.rule, window.open.clone()))?
                .filter(is_local)
                .is_some_and(|found| {
                    let shift = window.shift() as isize;
                    let theirs =
                        found.chosen().map(|index| found.siblings().at(index).shifted(shift));
                    found.body.is_like(&records.body)
                        && theirs.eq(places.map(|index| siblings.at(index)))
                });
        Ok(reads_alike.then_some(window))
    }
}

/// Whether an edit among `records` depends on no line far away, except through YAML's aliases.
fn is_local(records: &Records) -> bool {
    let is_numbered = records.body.prefix == Some(Prefix::Number);
    records.reach <= Reach::Aliases
        && records.is_readable()
        && !records.chosen.is_empty()
        && !is_numbered
}

fn unless_unclear(records: Result<Records, Error>) -> Result<Option<Records>, Error> {
    match records {
        Err(Error::Unclear { .. }) => Ok(None),
        records => records.map(Some),
    }
}
