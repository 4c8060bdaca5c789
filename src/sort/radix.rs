//! A stable sort that seldom looks at the text.
//!
//! Each record becomes one number: the next eleven bytes of its key, how many of those there are,
//! and its own index. Sorting those numbers decides most of the order, without a cache miss. Only
//! within a run of ties are the next eleven bytes fetched, after any that the whole run shares.

use std::{
    borrow::Cow,
    mem,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use super::keys::Keys;
use crate::{
    Error, memory,
    work::{self, CHUNK, Meter},
};

const WIDTH: usize = 11;
/// A run of more entries is shared among the cores, and one of fewer goes to one of them.
const LARGE: usize = 8 * CHUNK;
/// So few are simply compared, which halves the time of a sort in each of many small bodies.
const FEW: usize = 16;
/// The keys of this many entries are fetched together.
const BATCH: usize = 64;
/// The entry that stands in place of a repeat.
const DROPPED: u128 = u128::MAX;

struct Sorter<'a> {
    keys: &'a Keys<'a>,
    drops_repeats: bool,
    meter: &'a Meter<'a>,
}

/// The numbers below `len` in the order of their keys. `meter` is advanced by twice `len`.
pub(crate) fn sorted(
    keys: &Keys,
    len: usize,
    drops_repeats: bool,
    meter: &Meter,
) -> Result<Vec<u32>, Error> {
    let sorter = Sorter { keys, drops_repeats, meter };
    if !drops_repeats && sorter.is_in_order(len)? {
        return memory::collect(0..len as u32);
    }
    if len <= FEW {
        let mut order: Vec<u32> = (0..len as u32).collect();
        let compare =
            |one: &u32, other: &u32| keys.of(*one as usize).cmp(&keys.of(*other as usize));
        order.sort_by(
            |one, other| if keys.is_reversed { compare(other, one) } else { compare(one, other) },
        );
        order.dedup_by(|one, other| drops_repeats && compare(one, other).is_eq());
        return Ok(order);
    }
    let mut entries = memory::zeroed::<u128>(len)?;
    work::each(entries.chunks_mut(LARGE).zip((0..).step_by(LARGE)), |(chunk, first)| {
        chunk.iter_mut().zip(first..).for_each(|(entry, index)| *entry = index);
        Ok(())
    })?;
    let mut large = vec![(&mut entries[..], 0)];
    while let Some((run, depth)) = large.pop() {
        let depth = sorter.sort_large(run, depth, run.len() == len && depth == 0)?;
        let (mut small, mut rest) = (Vec::new(), run);
        while !rest.is_empty() {
            // Whole runs, until there are enough for a task or one is large.
            let probe = rest[rest.len().min(LARGE) - 1];
            let start = rest.partition_point(|&entry| key_of(entry) < key_of(probe));
            let end = rest.partition_point(|&entry| key_of(entry) <= key_of(probe));
            let (taken, after) = mem::take(&mut rest).split_at_mut(end);
            let is_large = end - start >= LARGE && sorter.has_more(probe);
            let (runs, last) = taken.split_at_mut(if is_large { start } else { end });
            small.push(runs);
            large.extend(is_large.then_some((last, depth)));
            rest = after;
        }
        work::each(small, |runs| {
            sorter.meter.advance(runs.len()).and_then(|()| sorter.break_ties(runs, depth))
        })?;
    }
    let mut order = memory::with_capacity(len)?;
    order.extend(entries.iter().filter(|&&entry| entry != DROPPED).map(|&entry| entry as u32));
    Ok(order)
}

#[inline]
fn key_of(entry: u128) -> u128 {
    entry >> 32
}

#[inline]
fn index_of(entry: u128) -> usize {
    entry as u32 as usize
}

#[inline]
fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let pairs = a.as_chunks::<16>().0.iter().zip(b.as_chunks::<16>().0);
    let whole = 16 * pairs.take_while(|(a, b)| a == b).count();
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}

impl Sorter<'_> {
    /// Whether the keys are sorted already, which then saves over half the time. Otherwise the look
    /// soon ends.
    fn is_in_order(&self, len: usize) -> Result<bool, Error> {
        let is_so = AtomicBool::new(true);
        work::each(work::chunks(0..len), |numbers| {
            let keys = (numbers.start.saturating_sub(1)..numbers.end).map(|at| self.keys.of(at));
            let may_precede =
                |a: &Cow<[u8]>, b: &Cow<[u8]>| if self.keys.is_reversed { a >= b } else { a <= b };
            if is_so.load(Relaxed) && !keys.is_sorted_by(may_precede) {
                is_so.store(false, Relaxed);
            }
            self.meter.advance(0)
        })?;
        Ok(is_so.into_inner())
    }

    /// Whether the key goes on beyond the bytes in `entry`.
    #[inline]
    fn has_more(&self, entry: u128) -> bool {
        let len = key_of(entry) as u8;
        usize::from(if self.keys.is_reversed { !len } else { len }) > WIDTH
    }

    /// Gives `entries` the bytes of their keys from `depth` on.
    #[inline]
    fn fill(&self, entries: &mut [u128], depth: usize) {
        let flip = if self.keys.is_reversed { u128::MAX << 32 } else { 0 };
        // A shorter run was fetched with its neighbours.
        let is_long = entries.len() >= BATCH;
        for batch in entries.chunks_mut(BATCH) {
            if is_long {
                self.keys.prefetch(batch.iter().map(|&entry| index_of(entry)), depth);
            }
            for entry in batch {
                let key = self.keys.of(index_of(*entry));
                let rest = &key[depth..];
                let bytes = rest.first_chunk().copied().unwrap_or_else(|| {
                    let mut padded = [0; 16];
                    padded[..rest.len()].copy_from_slice(rest);
                    padded
                });
                let key = u128::from_be_bytes(bytes) >> 40 << 40
                    | (rest.len().min(WIDTH + 1) as u128) << 32;
                *entry = (key ^ flip) | index_of(*entry) as u128;
            }
        }
    }

    /// How many bytes from `depth` on the keys of `entries` share with that of `model`.
    fn shared(&self, model: u128, entries: &[u128], depth: usize) -> usize {
        let model = self.keys.of(index_of(model));
        let mut shared = &model[depth..];
        for &entry in entries {
            shared = &shared[..common_prefix(shared, &self.keys.of(index_of(entry))[depth..])];
            if shared.is_empty() {
                break;
            }
        }
        shared.len()
    }

    /// Sorts a run by its next bytes, on all cores, and returns the depth after those.
    fn sort_large(
        &self,
        run: &mut [u128],
        mut depth: usize,
        is_first: bool,
    ) -> Result<usize, Error> {
        // Passing over a start that all share, as long paths do, halves the time. A sample tells whether
        // to look for one.
        let sample: Vec<_> = run.iter().step_by(run.len() / 64 + 1).copied().collect();
        if self.shared(run[0], &sample, depth) >= WIDTH / 2 + usize::from(!is_first) * WIDTH / 2 {
            let shared =
                work::each(run.chunks(LARGE), |chunk| Ok(self.shared(run[0], chunk, depth)))?;
            depth += shared.into_iter().min().unwrap_or(0);
        }
        work::each(run.chunks_mut(LARGE), |chunk| {
            self.meter
                .advance(if is_first { chunk.len() } else { 0 })
                .map(|()| self.fill(chunk, depth))
        })?;
        if !run.is_sorted() {
            self.sort_numbers(run)?;
        }
        Ok(depth + WIDTH)
    }

    /// Halves `entries` at their median until there is a task for every core and some to spare.
    fn sort_numbers(&self, entries: &mut [u128]) -> Result<(), Error> {
        let mut parts = vec![entries];
        while parts[0].len() > LARGE && parts.len() < 4 * work::cores() {
            let halves = work::each(parts, |part| {
                self.meter.advance(0)?;
                part.select_nth_unstable(part.len() / 2);
                Ok(<[_; 2]>::from(part.split_at_mut(part.len() / 2)))
            })?;
            parts = halves.into_iter().flatten().collect();
        }
        work::each(parts, |part| self.meter.advance(0).map(|()| part.sort_unstable())).map(drop)
    }

    /// Finishes `entries`, which are sorted by their keys up to `depth`.
    fn break_ties(&self, entries: &mut [u128], depth: usize) -> Result<(), Error> {
        let mut stack = vec![(entries, depth)];
        while let Some((mut entries, depth)) = stack.pop() {
            if entries.len() > BATCH {
                // Whole runs, so that the short ones among them are fetched together.
                let last = key_of(entries[BATCH - 1]);
                let len =
                    BATCH + entries[BATCH..].iter().take_while(|&&e| key_of(e) == last).count();
                let rest;
                (entries, rest) = entries.split_at_mut(len);
                memory::push(&mut stack, (rest, depth))?;
            }
            let (mut tied, mut count) = ([0; BATCH], 0);
            for (at, &entry) in entries.iter().enumerate().take(BATCH) {
                let is_tied =
                    |other| entries.get(other).is_some_and(|&e| key_of(e) == key_of(entry));
                tied[count] = index_of(entry);
                count += usize::from(is_tied(at.wrapping_sub(1)) | is_tied(at + 1));
            }
            self.keys.prefetch(tied[..count].iter().copied(), depth);
            for run in
                entries.chunk_by_mut(|a, b| key_of(*a) == key_of(*b)).filter(|run| run.len() > 1)
            {
                if self.has_more(run[0]) {
                    let mut depth = depth;
                    self.fill(run, depth);
                    if self.has_more(run[0])
                        && run.iter().all(|&entry| key_of(entry) == key_of(run[0]))
                    {
                        depth += self.shared(run[0], &run[1..], depth);
                        self.fill(run, depth);
                    }
                    run.sort_unstable();
                    memory::push(&mut stack, (run, depth + WIDTH))?;
                } else if self.drops_repeats {
                    run[1..].fill(DROPPED);
                }
            }
        }
        Ok(())
    }
}
