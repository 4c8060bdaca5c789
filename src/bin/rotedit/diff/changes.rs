//! Which lines differ between two texts, in O(n log n).
//!
//! Myers' algorithm gives the shortest diff, but is quadratic on a text that has been sorted. So, as in
//! patience diff, long texts are first cut at pairs of equal lines, and only short pieces go to Myers.

use std::{hash::BuildHasher, ops::Range};

use imara_diff::{Algorithm, Diff, Hunk, InternedInput};
use rotedit::Error;

use crate::memory::{collect, push};

/// The most lines, old and new together, that Myers' algorithm gets.
const SHORT: usize = 4000;

/// The ways to pair lines, from the surest on: how many lines in a row must be equal, and how often such a
/// run may occur. Of repeated ones, the first is paired with the first, and so on.
const PAIRINGS: [(usize, usize); 3] = [(1, 1), (16, 1), (1, usize::MAX)];

type Lines<'a> = [&'a [u8]];

pub fn between(old: &Lines, new: &Lines) -> Result<Vec<Hunk>, Error> {
    u32::try_from(old.len() + new.len()).map_err(|_| Error::OutOfMemory)?;
    let mut changes = Vec::new();
    add_changes((old, new), (0, 0), &PAIRINGS, &mut changes).map(|()| changes)
}

/// `old` and `new` are pieces of the two texts that begin at the lines `starts`.
fn add_changes(
    (old, new): (&Lines, &Lines),
    starts: (usize, usize),
    pairings: &[(usize, usize)],
    changes: &mut Vec<Hunk>,
) -> Result<(), Error> {
    let mut add = |before: Range<u32>, after: Range<u32>| {
        let from = |start: usize, it: Range<u32>| start as u32 + it.start..start as u32 + it.end;
        push(changes, Hunk { before: from(starts.0, before), after: from(starts.1, after) })
    };
    let has_both = !old.is_empty() && !new.is_empty();
    match pairings.split_first() {
        _ if old == new => Ok(()),
        _ if has_both && old.len() + new.len() <= SHORT => {
            let mut input = InternedInput::default();
            input.update_before(old.iter().copied());
            input.update_after(new.iter().copied());
            let diff = Diff::compute(Algorithm::Myers, &input);
            diff.hunks().try_for_each(|hunk| add(hunk.before, hunk.after))
        }
        Some((&pairing, others)) if has_both => {
            let mut from = (0, 0);
            let kept = longest_rising(&pairs(old, new, pairing)?)?;
            for to in kept.into_iter().chain([(old.len(), new.len())]) {
                let pieces = (&old[from.0..to.0], &new[from.1..to.1]);
                add_changes(pieces, (starts.0 + from.0, starts.1 + from.1), others, changes)?;
                from = (to.0 + 1, to.1 + 1);
            }
            Ok(())
        }
        _ => add(0..old.len() as u32, 0..new.len() as u32),
    }
}

/// Indices of equal lines in `old` and `new`, in the order of `old`.
fn pairs(
    old: &Lines,
    new: &Lines,
    (run, most): (usize, usize),
) -> Result<Vec<(usize, usize)>, Error> {
    let hasher = foldhash::fast::FixedState::default();
    let hashed =
        |lines: &Lines| collect(lines.windows(run).map(|run| hasher.hash_one(run)).zip(0usize..));
    let (mut ours, mut theirs) = (hashed(old)?, hashed(new)?);
    ours.sort_unstable();
    theirs.sort_unstable();
    let (mut pairs, mut rest) = (Vec::new(), theirs.chunk_by(|a, b| a.0 == b.0).peekable());
    for equal in ours.chunk_by(|a, b| a.0 == b.0).filter(|it| it.len() <= most) {
        while rest.next_if(|it| it[0].0 < equal[0].0).is_some() {}
        let partners = rest.next_if(|it| it[0].0 == equal[0].0 && it.len() <= most);
        for (&(_, one), &(_, other)) in equal.iter().zip(partners.unwrap_or_default()) {
            if old[one] == new[other] {
                push(&mut pairs, (one, other))?;
            }
        }
    }
    pairs.sort_unstable();
    Ok(pairs)
}

/// The longest subsequence of `pairs` whose second indices rise, by patience sorting.
fn longest_rising(pairs: &[(usize, usize)]) -> Result<Vec<(usize, usize)>, Error> {
    // For each length, the pair with the lowest second index that ends a subsequence of that length.
    let (mut ends, mut previous) = (Vec::<usize>::new(), Vec::new());
    for (index, pair) in pairs.iter().enumerate() {
        let len = ends.partition_point(|&end| pairs[end].1 < pair.1);
        push(&mut previous, ends[..len].last().copied())?;
        match ends.get_mut(len) {
            Some(end) => *end = index,
            None => push(&mut ends, index)?,
        }
    }
    let backwards = std::iter::successors(ends.last().copied(), |&index| previous[index]);
    let mut longest = collect(backwards.map(|index| pairs[index]))?;
    longest.reverse();
    Ok(longest)
}
