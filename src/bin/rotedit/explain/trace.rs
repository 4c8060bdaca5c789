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
    /// The rotated lines.
    pub lines: Range<usize>,
    /// How many of them were in the upper block.
    pub split: usize,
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
        let mut nothings = vec![(); lines.len()];
        let mut trace = Self::empty(strategy, lines, split);
        rotate_left_observed(&mut nothings, split, strategy, |step| trace.record(step));
        trace
    }

    pub(super) fn empty(strategy: Strategy, lines: Range<usize>, split: usize) -> Self {
        Self {
            strategy,
            lines,
            split,
            steps: Vec::new(),
            dropped_steps: 0,
            swaps: 0,
            moves: 0,
            cycles: 0,
            aside: 0,
        }
    }

    /// Single elements are too fine to show: a cycle stands for its placements, and neighbours
    /// that are set aside in a row become one section.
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
            (_, Step::Place { .. }) => {}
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
