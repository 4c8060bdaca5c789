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

use std::{cmp::Ordering, ops::Range};

use crate::{
    Error, LineBuffer,
    records::{
        Records, Rule,
        select::{excerpt::Excerpt, far::without},
        tree::{Prefix, Reach},
        validate,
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

    /// A window on those of `records` that are at `lines`, or on fewer beside a huge one. `None` if it would not be much shorter than `text`,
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
        let mut places =
            siblings.touched_by(&(lines.start.saturating_sub(margin)..lines.end + margin));
        // A record that holds most of the text stays out, unless the lines start in it. As the next neighbour, it
        // needs only its first and last lines.
        let (middle, mut hollow) = (siblings.index_at(text.len() / 2), 0..0);
        if let Some(huge) = siblings.get(middle).filter(|it| it.lines().len() > 2 + text.len() / 2)
        {
            match siblings.index_at(lines.start).cmp(&middle) {
                Ordering::Less if places.end >= middle => {
                    (places.end, hollow) = (middle, huge.key_line() + 1..huge.lines().end - 1)
                }
                Ordering::Greater => places.start = places.start.max(middle + 2),
                _ => {}
            }
        }
        if places.is_empty() {
            return Ok(None);
        }
        let source = siblings.span(places.clone());
        let near = siblings.span(siblings.with_neighbours(places.clone()));
        // The last sibling may hold most of the text, and a format reads alike without it.
        let last = siblings.span(siblings.len() - 1..siblings.len());
        let keeps_last = records.rule.format().is_none() || last.len() <= near.len();
        let mut gaps = records.far_siblings(&near, keeps_last);
        gaps.extend(Some(hollow.clone()).filter(|it| !it.is_empty()));
        // Deep in a text, most lines of a window would only open and close the levels around it.
        if let Some(levels) = middle_levels(records, source.start) {
            let outside =
                gaps.iter().filter(|gap| !levels.iter().any(|it| it.contains(&gap.start)));
            let gaps = outside.chain(&levels).cloned().collect();
            if let Some(window) = Self::without_gaps(text, records, places.clone(), gaps, true)? {
                return Ok(Some(window));
            }
        }
        Self::without_gaps(text, records, places, gaps, !hollow.is_empty())
    }

    /// The window on `places` that leaves out `gaps`. If it `may_break` the syntax, it must parse, as a parser
    /// checks no edit of a text that it has rejected.
    fn without_gaps(
        text: &LineBuffer,
        records: &Records,
        places: Range<usize>,
        mut gaps: Vec<Range<usize>>,
        may_break: bool,
    ) -> Result<Option<Self>, Error> {
        gaps.sort_by_key(|it| it.start);
        let (siblings, pieces) = (records.siblings(), without(0..text.len(), &gaps));
        if pieces.iter().map(Range::len).sum::<usize>() > text.len() / 4 * 3 {
            return Ok(None);
        }
        let window = Self::new(text, &pieces, siblings.span(places.clone()))?;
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
        let is_sound =
            reads_alike && (!may_break || validate::parses(&window.text, &records.rule)?);
        Ok(is_sound.then_some(window))
    }
}

/// The lines before and after `line` that belong to its ancestors, except the two outermost and the two innermost.
fn middle_levels(records: &Records, line: usize) -> Option<[Range<usize>; 2]> {
    let [_, _, outer, _, .., inner, _] = &records.outer[..] else { return None };
    let (outer, inner) = (outer.record_at(line)?.lines(), inner.record_at(line)?.lines());
    Some([outer.start..inner.start, inner.end..outer.end]).filter(|it| !it[0].is_empty())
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
