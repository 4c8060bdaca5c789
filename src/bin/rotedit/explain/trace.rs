//! Recording a rotation, in constant space.

use std::ops::Range;

use rotedit::{
    Strategy,
    rotate::{Step, rotate_left_observed},
};

/// Later steps are only counted.
const KEPT_STEPS: usize = 32;

#[derive(Clone)]
pub struct Trace {
    pub strategy: Strategy,
    /// The rotated lines, or if `is_of_bytes` the offsets of the rotated bytes in the text.
    pub lines: Range<usize>,
    /// How many of them were in the upper block.
    pub split: usize,
    pub is_of_bytes: bool,
    /// Whether each hop of a cycle is a step, and each call of a recursion is named.
    pub(super) is_detailed: bool,
    pub(super) steps: Vec<Step>,
    pub(super) dropped_steps: usize,
    pub(super) swaps: usize,
    pub(super) moves: usize,
    pub(super) cycles: usize,
    /// How many lines the scratch space has taken.
    pub(super) aside: usize,
}

impl Trace {
    /// What `strategy` does to rotate `lines`: its real code, run on elements that take no memory.
    pub(super) fn of(strategy: Strategy, lines: Range<usize>, split: usize) -> Self {
        Self::empty(strategy, lines, split).run()
    }

    pub(super) fn in_detail(&self, strategy: Strategy) -> Self {
        let empty = Self::empty(strategy, self.lines.clone(), self.split);
        Self { is_detailed: true, is_of_bytes: self.is_of_bytes, ..empty }.run()
    }

    fn run(mut self) -> Self {
        let mut nothings = vec![(); self.lines.len()];
        rotate_left_observed(&mut nothings, self.split, self.strategy, |step| self.record(step));
        self
    }

    pub fn noun(&self) -> &'static str {
        if self.is_of_bytes { "byte" } else { "line" }
    }

    /// The lines and the split of one rotation that does this one and `next`, if both move the same block.
    pub(super) fn joined_with(&self, next: &Self) -> Option<(Range<usize>, usize)> {
        // Each of the two blocks as its length, its start before, and its start after.
        let blocks = |Self { lines, split, .. }: &Self| {
            [
                (*split, lines.start, lines.end - split),
                (lines.len() - split, lines.start + split, lines.start),
            ]
        };
        blocks(self).into_iter().find_map(|(len, from, via)| {
            let (.., to) = blocks(next).into_iter().find(|it| (it.0, it.1) == (len, via))?;
            Some(if from <= to { (from..to + len, len) } else { (to..from + len, from - to) })
        })
    }

    pub(super) fn empty(strategy: Strategy, lines: Range<usize>, split: usize) -> Self {
        Self {
            strategy,
            lines,
            split,
            is_of_bytes: false,
            is_detailed: false,
            steps: Vec::new(),
            dropped_steps: 0,
            swaps: 0,
            moves: 0,
            cycles: 0,
            aside: 0,
        }
    }

    /// Neighbours that are set aside in a row become one section. Unless the trace is detailed, a cycle
    /// stands for its hops.
    #[inline]
    pub(super) fn record(&mut self, step: Step) {
        self.swaps += step.swaps();
        self.moves += step.moves();
        self.cycles += usize::from(matches!(step, Step::Cycle { .. }));
        if let Step::PutBack { len, .. } = step {
            self.aside = len;
        }
        let is_full = self.steps.len() == KEPT_STEPS;
        match (self.steps.last_mut(), step) {
            (_, Step::Place { .. }) if !self.is_detailed => {}
            (_, Step::Cycle { .. }) if self.is_detailed => {}
            _ if is_full => self.dropped_steps += 1,
            (
                Some(Step::SetAside { from, to, len }),
                Step::SetAside { from: a, to: b, len: more },
            ) if (a, b) == (*from + *len, *to + *len) => {
                *len += more;
            }
            _ => self.steps.push(step),
        }
    }
}
