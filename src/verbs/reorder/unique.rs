//! Finding the first of each text: by hashes, each core with a share of them in a table of its own.
//! One `HashMap` takes three times as long.

use std::hash::{BuildHasher, Hasher};

use crate::{
    Error, LineBuffer, memory,
    records::Separator,
    sort::items::Items,
    work::{self, CHUNK},
};

/// A table's slot is fetched this many records ahead of its turn.
const LOOK_AHEAD: usize = 32;

/// The numbers of the records whose text no earlier one has.
pub(super) fn firsts(text: &LineBuffer, items: Items) -> Result<Vec<u32>, Error> {
    let (len, meter) = (items.len(), text.meter(0.0..0.9, 2 * items.len()));
    let is_json = items.siblings.rule.format().is_some_and(|it| it.is_json());
    // Separators are no part of a record's text.
    let lines = |number: usize| {
        let record = items.record(number);
        let after = Separator::between(text, items.siblings, record);
        let before = Separator::before(text, items.siblings, record);
        let is_own = move |&line: &usize| !is_json || text.bytes(line).trim_ascii() != b",";
        record.lines().filter(is_own).map(move |line| {
            let mut bytes = text.bytes(line);
            for separator in [&after, &before].into_iter().flatten().filter(|it| it.line == line) {
                let end = separator.bytes.end.min(bytes.len());
                bytes.to_mut().drain(separator.bytes.start.min(end)..end);
            }
            bytes
        })
    };
    let (state, mut hashes) = (foldhash::fast::RandomState::default(), memory::zeroed::<u64>(len)?);
    work::each(hashes.chunks_mut(CHUNK).zip(work::chunks(0..len)), |(hashes, numbers)| {
        for (hash, number) in hashes.iter_mut().zip(numbers) {
            let mut hasher = state.build_hasher();
            lines(number).for_each(|line| hasher.write(&line));
            *hash = hasher.finish();
        }
        meter.advance(hashes.len())
    })?;

    let shares = if len > CHUNK { work::cores().min(8) } else { 1 };
    let repeats = work::each(0..shares, |share| {
        let is_ours = |hash: u64| ((hash & 0xFFFF) as usize * shares) >> 16 == share;
        let size = 2 * hashes.iter().filter(|&&hash| is_ours(hash)).count() + 1;
        let home = |hash: u64| ((u128::from(hash) * size as u128) >> 64) as usize;
        // A slot has some bits of the hash, and one more than the record's number.
        let (mut table, mut repeats) = (memory::zeroed::<(u32, u32)>(size)?, Vec::new());
        let mut ours = Vec::with_capacity(CHUNK.min(len));
        for numbers in work::chunks(0..len) {
            meter.advance(numbers.len() / shares)?;
            ours.clear();
            ours.extend(numbers.filter(|&number| is_ours(hashes[number])));
            for (turn, &number) in ours.iter().enumerate() {
                if let Some(&ahead) = ours.get(turn + LOOK_AHEAD) {
                    memory::prefetch(&table[home(hashes[ahead])..][..1]);
                }
                let (mut at, tag) = (home(hashes[number]), (hashes[number] >> 8) as u32);
                let is_same = |(other_tag, other): (u32, u32)| {
                    other_tag == tag && lines(other as usize - 1).eq(lines(number))
                };
                while table[at].1 != 0 && !is_same(table[at]) {
                    at = if at + 1 == size { 0 } else { at + 1 };
                }
                match table[at].1 {
                    0 => table[at] = (tag, number as u32 + 1),
                    _ => memory::push(&mut repeats, number as u32)?,
                }
            }
        }
        Ok(repeats)
    })?;
    drop(hashes);
    let mut is_repeat = memory::zeroed::<bool>(len)?;
    repeats.into_iter().flatten().for_each(|number| is_repeat[number as usize] = true);
    let mut firsts = memory::with_capacity(len)?;
    firsts.extend((0..len as u32).filter(|&number| !is_repeat[number as usize]));
    Ok(firsts)
}
