//! Turns a plan about records into steps on lines, and into the records that those steps should leave.

use std::ops::Range;

use super::{EditStep, Plan, plan::Insertion};
use crate::{
    Error, memory,
    records::{Record, Rotation, Rule, Siblings},
    rotate::blocks,
};

/// The steps that carry out `plan` in a text of `len` lines. Adds the records that will then stand in
/// the plan's places to `expected`, except under a rule that only counts lines.
pub(super) fn steps(
    siblings: Siblings,
    plan: Plan,
    len: usize,
    expected: &mut Vec<Record>,
) -> Result<Vec<EditStep>, Error> {
    Ok(match plan {
        Plan::Order { places, order, gaps, .. } => {
            let span = siblings.span(places.clone());
            let lines = match siblings.rule {
                Rule::Line => order,
                _ => lines_in_order(siblings, places, &order, gaps.as_deref(), expected)?,
            };
            let kept = lines.len();
            let order = with_deleted_last(lines, span.len())?;
            vec![
                EditStep::Permute { start: span.start, order },
                EditStep::Remove(span.start + kept..span.end),
            ]
        }
        Plan::ReverseLines(lines) => vec![EditStep::Reverse(lines)],
        Plan::Exchange { upper, lower } => exchange(siblings, upper, lower, expected)?,
        Plan::Delete(places) => vec![EditStep::Remove(with_one_gap(siblings, places))],
        Plan::Insert(insertion) => {
            let Insertion { gap, block, spacing, records, .. } = *insertion;
            let at = if siblings.len() == 0 { len } else { siblings.span(gap..gap).start };
            let start = if gap == siblings.len() { at + spacing.len() } else { at };
            memory::reserve(expected, records.len())?;
            expected.extend(records.iter().map(|record| record.shifted(start as isize)));
            vec![EditStep::Paste { gap: at, block: spacing }, EditStep::Paste { gap: start, block }]
        }
    })
}

fn exchange(
    siblings: Siblings,
    upper: Range<usize>,
    lower: Range<usize>,
    expected: &mut Vec<Record>,
) -> Result<Vec<EditStep>, Error> {
    let (x, y) = (siblings.span(upper.clone()), siblings.span(lower.clone()));
    if siblings.even.is_none() {
        memory::reserve(expected, lower.end - upper.start)?;
        let mut shift = |indices: Range<usize>, distance: isize| {
            expected.extend(indices.map(|index| siblings.at(index).shifted(distance)));
        };
        shift(lower.clone(), x.start as isize - y.start as isize);
        shift(upper.end..lower.start, y.len() as isize - x.len() as isize);
        shift(upper, (y.end - x.end) as isize);
    }
    let rotations = <[_; 2]>::from(blocks::exchange(x.start, x.end, y.start, y.end));
    let rotations = rotations.map(|(end, amount)| Rotation { lines: x.start..end, amount });
    Ok(rotations.into_iter().filter(|it| it.amount > 0).map(EditStep::Rotate).collect())
}

/// The lines of the siblings at `places`, and of the gap that is deleted with them.
fn with_one_gap(siblings: Siblings, places: Range<usize>) -> Range<usize> {
    let lines = siblings.span(places.clone());
    let above = (places.start > 0).then(|| siblings.gap_before(places.start));
    let below = (places.end < siblings.len()).then(|| siblings.gap_before(places.end));
    match (above, below) {
        // Of two unlike gaps the wider stays, as it sets groups of records apart.
        (Some(above), Some(below)) if above.len() < below.len() => above.start..lines.end,
        (_, Some(below)) => lines.start..below.end,
        (Some(above), None) => above.start..lines.end,
        (None, None) => lines,
    }
}

/// The lines that remain when the siblings at `places` take `order`, counted from the first of them.
fn lines_in_order(
    siblings: Siblings,
    places: Range<usize>,
    order: &[u32],
    gaps: Option<&[u32]>,
    expected: &mut Vec<Record>,
) -> Result<Vec<u32>, Error> {
    let span = siblings.span(places.clone());
    let offsets =
        |lines: Range<usize>| (lines.start - span.start) as u32..(lines.end - span.start) as u32;
    let is_kept =
        (order.len() < places.len()).then(|| membership(order, places.len())).transpose()?;
    let first = expected.len();
    memory::reserve(expected, order.len() + 1)?;
    // A loop that only fetches lets the cache misses of shuffled records overlap.
    expected.extend(order.iter().map(|&offset| siblings.at(places.start + offset as usize)));

    let mut lines = memory::with_capacity(span.len())?;
    let mut arrivals = expected[first..].iter_mut();
    // The widest gap since the last place that stays.
    let mut gap = 0..0;
    for offset in 0..places.len() {
        let below_gap = places.start + gaps.map_or(offset, |gaps| gaps[offset] as usize);
        if !lines.is_empty() && siblings.gap_before(below_gap).len() > gap.len() {
            gap = siblings.gap_before(below_gap);
        }
        if is_kept.as_ref().is_none_or(|is_kept| is_kept[offset])
            && let Some(record) = arrivals.next()
        {
            if !gap.is_empty() {
                lines.extend(offsets(std::mem::take(&mut gap)));
            }
            let start = span.start + lines.len();
            lines.extend(offsets(record.lines()));
            *record = record.moved_to(start);
        }
    }
    if siblings.even.is_some() {
        expected.truncate(first);
    }
    Ok(lines)
}

/// Makes `kept` a permutation of the numbers below `len`, by adding the missing ones at its end.
pub(super) fn with_deleted_last(mut kept: Vec<u32>, len: usize) -> Result<Vec<u32>, Error> {
    if let missing @ 1.. = len - kept.len() {
        let is_kept = membership(&kept, len)?;
        memory::reserve(&mut kept, missing)?;
        kept.extend((0..len as u32).filter(|&line| !is_kept[line as usize]));
    }
    Ok(kept)
}

/// For each number below `len`, whether it is one of `members`.
fn membership(members: &[u32], len: usize) -> Result<Vec<bool>, Error> {
    let mut is_member = memory::zeroed(len)?;
    members.iter().for_each(|&member| is_member[member as usize] = true);
    Ok(is_member)
}
