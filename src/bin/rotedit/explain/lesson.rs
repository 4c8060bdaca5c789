//! What F4 says about a move: the invariant after each step, and the costs of every strategy.

use rotedit::{Strategy, rotate::Step};

use super::{Move, Trace};
use crate::text::count;

pub struct Cost {
    pub strategy: Strategy,
    pub swaps: usize,
    pub moves: usize,
    pub space: String,
}

/// All the strategies, on one move.
pub struct StrategyComparison {
    pub costs: Vec<Cost>,
    /// Why some of them take the same steps.
    pub notes: Vec<&'static str>,
}

impl StrategyComparison {
    pub fn of(moved: &Move) -> Self {
        let moves = Vec::from_iter(Strategy::ALL.iter().map(|&strategy| moved.under(strategy)));
        let cost = |Move { traces, .. }: &Move| {
            let (strategy, aside) = (traces[0].strategy, traces.iter().map(|it| it.aside).max());
            let space = match (strategy, aside) {
                (Strategy::SwapRecursive, _) => "call stack".into(),
                (Strategy::Modulo, _) => count(1, traces[0].noun()),
                (_, Some(aside @ 1..)) => count(aside, traces[0].noun()),
                _ => "none".into(),
            };
            let total = |figure: fn(&Trace) -> usize| traces.iter().map(figure).sum();
            Cost { strategy, swaps: total(|it| it.swaps), moves: total(|it| it.moves), space }
        };
        let costs = Vec::from_iter(moves.iter().map(cost));
        let mut notes = match costs.iter().find(|cost| cost.strategy == Strategy::Hybrid) {
            Some(Cost { swaps: 0, .. }) => {
                vec!["hybrid = copy-native here: the shorter block fits its 16 KiB of stack."]
            }
            Some(Cost { moves: 0, .. }) => {
                vec!["hybrid = swap here: no block ever fits its 16 KiB of stack."]
            }
            _ => Vec::new(),
        };
        notes.push("swap-recursive = swap: it makes the same exchanges by calls.");
        Self { costs, notes }
    }
}

impl Trace {
    /// What `modulo` and `swap-recursive` keep besides the lines, after `taken` steps.
    pub fn bookkeeping(&self, taken: usize) -> Option<String> {
        let (len, split) = (self.lines.len(), self.split);
        let calls = self.calls(self.steps.get(..taken).unwrap_or_default());
        match self.cycles {
            0 => (!calls.is_empty())
                .then(|| format!("call stack: rotate {}", calls.join(" › rotate "))),
            gcd => Some(format!(
                "gcd({len}, {split}) = {gcd}: {} of {}",
                count(gcd, "cycle"),
                count(len / gcd, "hop")
            )),
        }
    }

    /// What is true after `taken` steps. These are the invariants of docs/algorithms.md.
    pub fn invariant(&self, taken: usize) -> String {
        let (len, split) = (self.lines.len(), self.split);
        let steps = match self.steps.get(..taken) {
            Some(steps) if taken + 1 < self.frame_count() => steps,
            _ => return format!("every {} is in its final place", self.noun()),
        };
        match steps.last() {
            None => format!(
                "{} and {} are to change places",
                self.numbers(0, split),
                self.numbers(split, len - split)
            ),
            Some(Step::Reverse { start: 0, .. }) => "only the upper block is mirrored".into(),
            Some(Step::Reverse { .. }) => "both blocks are mirrored, in place".into(),
            Some(&Step::Exchange { first, second, len }) => {
                // The shorter side has gone to its end of the window.
                let (low, high) = if split - first == len {
                    (first, second)
                } else {
                    (first + len, second + len)
                };
                format!("all outside {} is final", self.numbers(low, high - low))
            }
            Some(Step::SetAside { .. }) if self.strategy == Strategy::Copy => {
                format!("the {}s aside are in final order", self.noun())
            }
            Some(Step::SetAside { .. }) => "the shorter block's places are free".into(),
            Some(Step::Shift { .. }) => "the longer block is final".into(),
            Some(Step::Place { .. }) => {
                let cycle = taken.div_ceil(len / self.cycles);
                format!("{taken} of {len} final, in cycle {cycle} of {}", self.cycles)
            }
            Some(_) => String::new(),
        }
    }
}
