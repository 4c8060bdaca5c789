//! Some of a run of siblings.

use std::ops::Range;

/// Runs of indices, in rising order and apart.
#[derive(Clone, Default)]
pub struct Marks(Vec<Range<usize>>);

impl Marks {
    pub const NONE: Self = Self(Vec::new());

    pub fn of(indices: Range<usize>) -> Self {
        Self(Vec::from_iter(Some(indices).filter(|run| !run.is_empty())))
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(Range::len).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> + use<'_> {
        self.0.iter().cloned().flatten()
    }

    pub fn contains(&self, index: usize) -> bool {
        self.0.iter().any(|run| run.contains(&index))
    }

    /// The indices, if they follow each other.
    pub fn as_run(&self) -> Option<Range<usize>> {
        self.0.first().cloned().filter(|_| self.0.len() == 1)
    }

    pub fn toggle(&mut self, index: usize) {
        let was_marked = self.contains(index);
        let split =
            |run: &Range<usize>| [run.start..run.end.min(index), run.start.max(index + 1)..run.end];
        let mut runs: Vec<_> =
            self.0.iter().flat_map(split).filter(|run| !run.is_empty()).collect();
        if !was_marked {
            runs.insert(runs.partition_point(|run| run.start < index), index..index + 1);
        }
        runs.dedup_by(|next, run| (run.end == next.start).then(|| run.end = next.end).is_some());
        self.0 = runs;
    }

    /// How many indices below `index` are not among them.
    pub fn others_before(&self, index: usize) -> usize {
        index - self.0.iter().map(|run| run.end.min(index).saturating_sub(run.start)).sum::<usize>()
    }

    /// The `nth` index that is not among them.
    pub fn nth_other(&self, nth: usize) -> usize {
        self.0
            .iter()
            .fold(nth, |index, run| if run.start <= index { index + run.len() } else { index })
    }
}
