//! The unsaved changes as the editor lists them: an entry for each block that has moved, and one for each
//! line that was changed, deleted or added.

use std::ops::Range;

use rotedit::{Error, Line, LineBuffer};

use super::origins::{NEW, Origins, TOUCHED};
use crate::memory::{collect, push};

pub struct Summary {
    /// In the order of the text, each with the line that it is at now.
    pub entries: Vec<(SummaryEntry, usize)>,
    origins: Origins,
}

pub enum SummaryEntry {
    Moved {
        from: Range<usize>,
        is_up: bool,
    },
    /// With its old index.
    Deleted(usize),
    Added,
    /// With the old index of the line that was there.
    Changed(usize),
    FinalEnding(bool),
}

/// Lines that were side by side, and still are.
struct KeptLines {
    lines: Range<usize>,
    /// The old index of the first.
    origin: usize,
}

impl Summary {
    pub fn old_line(&self, index: usize) -> Line<'_> {
        self.origins.old_line(index)
    }

    pub fn of(origins: Origins, text: &LineBuffer) -> Result<Self, Error> {
        let (runs, gone) = (runs(&origins.lines)?, origins.gone()?);
        let stays = heaviest_in_order(&runs)?;
        let mut entries = Vec::new();
        let mut add = |entry, line| push(&mut entries, (entry, line));
        // Deleted lines are listed below the line that was above them.
        let gone_from = |index: usize| {
            let later = &gone[gone.partition_point(|&it| it < index)..];
            (index..)
                .zip(later)
                .take_while(|(next, gone)| next == *gone)
                .map(|(it, _)| SummaryEntry::Deleted(it))
        };
        gone_from(0).try_for_each(|entry| add(entry, 0))?;
        let (mut line, mut last_origin) = (0, 0);
        for (index, run) in runs.iter().enumerate() {
            (line..run.lines.start).try_for_each(|line| add(SummaryEntry::Added, line))?;
            let from = run.origin..run.origin + run.lines.len();
            // The gap between two records that have changed places is no change of its own.
            let is_blank = |run: &KeptLines| {
                let mut lines = text.lines().skip(run.lines.start).take(run.lines.len());
                lines.all(|line| line.bytes().trim_ascii().is_empty())
            };
            let is_listed =
                |other: usize| stays.get(other) == Some(&false) && !is_blank(&runs[other]);
            let is_gap =
                || is_blank(run) && (is_listed(index + 1) || is_listed(index.wrapping_sub(1)));
            if stays[index] {
                last_origin = from.end;
            } else if !is_gap() {
                add(
                    SummaryEntry::Moved { from: from.clone(), is_up: from.start >= last_origin },
                    run.lines.start,
                )?;
            }
            for (line, old) in run.lines.clone().zip(from.clone()) {
                let whole = |line: Line| (line.bytes().into_owned(), line.ending());
                if origins.lines[line] & TOUCHED != 0
                    && text.line(line).map(whole) != Some(whole(origins.old_line(old)))
                {
                    add(SummaryEntry::Changed(old), line)?;
                }
            }
            line = run.lines.end;
            gone_from(from.end).try_for_each(|entry| add(entry, line))?;
        }
        (line..text.len()).try_for_each(|line| add(SummaryEntry::Added, line))?;
        origins
            .final_ending
            .iter()
            .try_for_each(|&it| add(SummaryEntry::FinalEnding(it), text.len().saturating_sub(1)))?;
        Ok(Self { entries: paired(entries), origins: Origins { lines: Vec::new(), ..origins } })
    }
}

/// Makes a changed line of each deleted line and the added one that has taken its place.
fn paired(mut entries: Vec<(SummaryEntry, usize)>) -> Vec<(SummaryEntry, usize)> {
    let continues =
        |one: &(SummaryEntry, usize), next: &(SummaryEntry, usize)| match (&one.0, &next.0) {
            (SummaryEntry::Deleted(_), SummaryEntry::Deleted(_) | SummaryEntry::Added) => {
                one.1 == next.1
            }
            (SummaryEntry::Added, SummaryEntry::Added) => one.1 + 1 == next.1,
            _ => false,
        };
    const PAIRED: usize = usize::MAX;
    for hunk in entries.chunk_by_mut(continues) {
        let deleted =
            hunk.iter().take_while(|(entry, _)| matches!(entry, SummaryEntry::Deleted(_))).count();
        let (deleted, added) = hunk.split_at_mut(deleted);
        for (old, new) in deleted.iter_mut().zip(added) {
            if let SummaryEntry::Deleted(index) = old.0 {
                *old = (SummaryEntry::Changed(index), std::mem::replace(&mut new.1, PAIRED));
            }
        }
    }
    entries.retain(|(_, line)| *line != PAIRED);
    entries
}

fn runs(origins: &[u32]) -> Result<Vec<KeptLines>, Error> {
    let (mut runs, mut start) = (Vec::new(), 0);
    for chunk in
        origins.chunk_by(|&one, &next| next != NEW && (one & !TOUCHED) + 1 == next & !TOUCHED)
    {
        if chunk[0] != NEW {
            push(
                &mut runs,
                KeptLines {
                    lines: start..start + chunk.len(),
                    origin: (chunk[0] & !TOUCHED) as usize,
                },
            )?;
        }
        start += chunk.len();
    }
    Ok(runs)
}

/// Which `runs` count as unmoved: those with the most lines that are still in their old order.
fn heaviest_in_order(runs: &[KeptLines]) -> Result<Vec<bool>, Error> {
    let mut origins = collect(runs.iter().map(|run| run.origin))?;
    origins.sort_unstable();
    // A Fenwick tree over the old order. A node has the weight and the last run of its heaviest sequence.
    let mut tree = collect(std::iter::repeat_n((0, None), runs.len() + 1))?;
    let (mut previous, mut best) = (Vec::new(), (0, None));
    for (index, run) in runs.iter().enumerate() {
        let rank = origins.partition_point(|&origin| origin < run.origin);
        let earlier =
            std::iter::successors(Some(rank), |&node| (node > 0).then(|| node & (node - 1)));
        let (weight, last) = earlier.map(|node| tree[node]).max().unwrap_or_default();
        push(&mut previous, last)?;
        let (own, mut node) = ((weight + run.lines.len(), Some(index)), rank + 1);
        best = best.max(own);
        while node < tree.len() {
            tree[node] = tree[node].max(own);
            node += 1 << node.trailing_zeros();
        }
    }
    let mut stays = collect(std::iter::repeat_n(false, runs.len()))?;
    std::iter::successors(best.1, |&index: &usize| previous[index])
        .for_each(|index| stays[index] = true);
    Ok(stays)
}

#[cfg(test)]
mod tests {
    use rotedit::Position;

    use super::*;

    /// The lines that are not deleted, with the added ones, are the new text.
    #[test]
    fn the_entries_account_for_every_line() {
        for seed in 0..2000 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let old: LineBuffer =
                (0..12).map(|_| ["", "a", "b", "cc"][random.usize(..4)]).collect();
            let mut text = old.clone();
            let start = text.revision();
            for _ in 0..random.usize(1..6) {
                let mut at = || random.usize(..=text.len());
                let (a, b, gap) = (at(), at(), at());
                let place = |line| Position::new(line, random.usize(..2));
                let [from, to] = [a.min(b), a.max(b)].map(place);
                let _ = match random.usize(..4) {
                    0 => text.move_lines(from.line..to.line, gap).is_ok(),
                    1 => text.cut(from.line..to.line).and_then(|it| text.paste(gap, &it)).is_ok(),
                    2 => text.replace(from..to, ["", "x", "\n", "a\nb"][random.usize(..4)]).is_ok(),
                    _ => text.reorder(from.line, (from.line..to.line).rev()).is_ok(),
                };
            }
            for origins in [Origins::in_other(&text, &old), Origins::since(&mut text, start)] {
                let summary = Summary::of(origins.unwrap(), &text).unwrap();
                let [mut before, mut after] =
                    [&old, &text].map(|it| Vec::from_iter(it.lines().map(|it| it.to_string())));
                for (entry, line) in &summary.entries {
                    match entry {
                        SummaryEntry::Deleted(index) => {
                            after.push(summary.old_line(*index).to_string())
                        }
                        SummaryEntry::Added => before.push(text.line(*line).unwrap().to_string()),
                        SummaryEntry::Changed(index) => {
                            after.push(summary.old_line(*index).to_string());
                            before.push(text.line(*line).unwrap().to_string());
                        }
                        _ => {}
                    }
                }
                assert!(!summary.entries.is_empty() || before == after, "{seed}");
                before.sort();
                after.sort();
                assert_eq!(before, after, "{seed}");
            }
        }
    }
}
