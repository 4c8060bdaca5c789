//! The one plan that has the result of deleting, copying or moving many siblings in turn.

use std::ops::Range;

use super::each::Verb;
use crate::{
    Error, LineBuffer, memory,
    records::{Plan, Siblings},
};

/// What `verb` does to the `marked` ones of `siblings`, one after the other.
pub(super) fn plan_for(
    text: &LineBuffer,
    siblings: Siblings,
    marked: &[usize],
    verb: Verb,
) -> Result<Option<Plan>, Error> {
    let (Some(&first), Some(&last), len) = (marked.first(), marked.last(), siblings.len()) else {
        return Ok(None);
    };
    match verb {
        Verb::Sort(_) | Verb::Columns(_) => Ok(None),
        Verb::Delete => {
            // With a sibling on either side, the gaps beside the deleted ones are in the plan.
            let places = first.saturating_sub(1)..len.min(last + 2);
            let kept = unmarked(places.clone(), marked).map(|index| (index - places.start) as u32);
            Ok(Some(Plan::Order {
                order: memory::collect(kept)?,
                places,
                gaps: None,
                is_deletion: true,
            }))
        }
        Verb::CopyToEnd => {
            let gap = siblings.outer_gaps(first..first + 1).1;
            let spacing = if len > 1 { siblings.gap_before(gap.clamp(1, len - 1)) } else { 0..0 };
            let pieces =
                marked.iter().flat_map(|&index| [spacing.clone(), siblings.at(index).lines()]);
            let lines = text.excerpt(&memory::collect(pieces.skip(1))?)?;
            Plan::insert(text, siblings, gap, &lines.copy(0..lines.len())?).map(Some)
        }
        Verb::MoveToStart | Verb::MoveToEnd => {
            plan_moves(siblings, marked, matches!(verb, Verb::MoveToEnd))
        }
    }
}

fn unmarked(indices: Range<usize>, marked: &[usize]) -> impl Iterator<Item = usize> {
    let mut rest = marked.iter().peekable();
    indices.filter(move |index| rest.next_if_eq(&index).is_none())
}

/// Each marked record goes to the start or the end, and takes along the gap on that side of it.
fn plan_moves(
    siblings: Siblings,
    marked: &[usize],
    is_to_end: bool,
) -> Result<Option<Plan>, Error> {
    let mut order = memory::collect(0..siblings.len() as u32)?;
    let has_gaps = siblings.even.is_none();
    let mut gaps = memory::collect((0..siblings.len() as u32).take_while(|_| has_gaps))?;
    // Keys stay above the tables that follow them, so each of the two has a start and an end.
    let sections = siblings.first_section().unwrap_or(0);
    for marked in <[_; 2]>::from(marked.split_at(marked.partition_point(|&it| it < sections))) {
        let Some(&first) = marked.first() else { continue };
        let (start, end) = siblings.outer_gaps(first..first + 1);
        let marked = &marked[..marked.partition_point(|&it| it < end || !is_to_end)];
        let (moved, others) = (
            marked.iter().copied(),
            unmarked(start..end.max(marked[marked.len() - 1] + 1), marked),
        );
        let indices: Box<dyn Iterator<Item = usize>> = if is_to_end {
            Box::new(others.chain(moved))
        } else {
            Box::new(moved.rev().chain(others))
        };
        let mut len = 0;
        for (place, index) in order[start..].iter_mut().zip(indices) {
            (*place, len) = (index as u32, len + 1);
        }
        if has_gaps {
            // The record that was at that end has no gap to take along.
            let (offset, edge) = if is_to_end { (1, end as u32) } else { (0, start as u32) };
            let taken =
                order[start..start + len].iter().map(|it| it + offset).filter(|&it| it != edge);
            gaps[start + 1..].iter_mut().zip(taken).for_each(|(gap, taken)| *gap = taken);
            if is_to_end && marked.len() > 1 && marked.last() == Some(&(end - 1)) {
                gaps[end + 1 - marked.len()..end].rotate_left(1);
            }
        }
    }
    let is_moved = |&place: &usize| {
        order[place] as usize != place || gaps.get(place).is_some_and(|&it| it as usize != place)
    };
    let mut moved = (0..order.len()).filter(is_moved);
    let Some(first) = moved.next() else { return Ok(None) };
    let last = moved.next_back().unwrap_or(first);
    let places =
        first - usize::from(gaps.get(first).is_some_and(|&it| it as usize != first))..last + 1;
    let trimmed = |all: &[u32]| {
        memory::collect(all[places.clone()].iter().map(|it| it - places.start as u32))
    };
    let (order, gaps) = (trimmed(&order)?, has_gaps.then(|| trimmed(&gaps)).transpose()?);
    Ok(Some(Plan::Order { places, order, gaps, is_deletion: false }))
}
