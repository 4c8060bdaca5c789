//! Recording a rotation, in constant space.

use std::ops::Range;

use rotedit::{
    LineBuffer, Strategy,
    rotate::{Step, rotate_left_observed},
};

use crate::text::count;

/// Later steps are only counted.
const KEPT_STEPS: usize = 32;

#[derive(Clone)]
pub struct Trace {
    pub strategy: Strategy,
    /// The rotated lines.
    pub lines: Range<usize>,
    /// How many of them were in the upper block.
    pub split: usize,
    /// Whether it was the upper block that the user moved.
    downward: bool,
    pub(super) steps: Vec<Step>,
    pub(super) dropped_steps: usize,
    swaps: usize,
    moves: usize,
    cycles: usize,
}

impl Trace {
    /// Moves `block` to `gap`, and records the rotation if that took one.
    pub fn of_move(
        buffer: &mut LineBuffer,
        block: Range<usize>,
        gap: usize,
    ) -> Result<Option<Self>, rotedit::Error> {
        let downward = gap > block.start;
        let lines = block.start.min(gap)..block.end.max(gap);
        let split = if downward { block.len() } else { block.start - gap };
        let mut trace = Self::empty(buffer.strategy(), lines, split, downward);
        buffer.move_lines_observed(block, gap, |step| trace.record(step))?;
        Ok(Some(trace).filter(|trace| !trace.steps.is_empty()))
    }

    /// The same move under `strategy`: its real code, run on elements that take no memory.
    pub fn under(&self, strategy: Strategy) -> Self {
        let mut trace = Self::empty(strategy, self.lines.clone(), self.split, self.downward);
        let mut nothings = vec![(); self.lines.len()];
        rotate_left_observed(&mut nothings, self.split, strategy, |step| trace.record(step));
        trace
    }

    fn empty(strategy: Strategy, lines: Range<usize>, split: usize, downward: bool) -> Self {
        let steps = Vec::new();
        Self {
            strategy,
            lines,
            split,
            downward,
            steps,
            dropped_steps: 0,
            swaps: 0,
            moves: 0,
            cycles: 0,
        }
    }

    /// Single elements are too fine to show: a cycle stands for its placements, and neighbours
    /// that are set aside in a row become one section.
    #[inline]
    fn record(&mut self, step: Step) {
        self.swaps += step.swaps();
        self.moves += step.moves();
        self.cycles += usize::from(matches!(step, Step::Cycle { .. }));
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

    /// `moved 3 lines down 12 · reversal · 14 swaps`
    pub fn summary(&self) -> String {
        let (upper, lower) = (self.split, self.lines.len() - self.split);
        let (moved, way, distance) =
            if self.downward { (upper, "down", lower) } else { (lower, "up", upper) };
        let work = match (self.swaps, self.moves, self.cycles) {
            (swaps, 0, _) => count(swaps, "swap"),
            (0, moves, 0) => count(moves, "move"),
            (0, moves, cycles) => {
                format!("{} in {}", count(moves, "placement"), count(cycles, "cycle"))
            }
            (swaps, moves, _) => format!("{}, {}", count(swaps, "swap"), count(moves, "move")),
        };
        format!("moved {} {way} {distance} · {} · {work}", count(moved, "line"), self.strategy)
    }
}
