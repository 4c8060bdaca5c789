//! A move's rotations as their algorithm performs them: for the status line, F4 and `--explain`.

mod lesson;
mod picture;
mod trace;

use std::ops::Range;

use rotedit::{Line, LineBuffer, Records, Revision, Rotation, Strategy, Transfer};

pub use lesson::{Comparison, Cost};
pub use picture::{Cell, Picture};
pub use trace::Trace;

use crate::text::{count, record_noun};

/// One or two rotations that the user asked for as one.
#[derive(Clone)]
pub struct Move {
    /// `moved 3 lines down 12`
    what: String,
    /// Never empty.
    pub traces: Vec<Trace>,
    /// The state of the text just after it.
    pub revision: Revision,
}

impl Move {
    /// Moves `block` to `gap`, and records the rotation if that took one.
    pub fn of_lines(
        buffer: &mut LineBuffer,
        block: Range<usize>,
        gap: usize,
    ) -> Result<Option<Self>, rotedit::Error> {
        let is_down = gap > block.start;
        let lines = block.start.min(gap)..block.end.max(gap);
        let distance = lines.len() - block.len();
        let split = if is_down { block.len() } else { distance };
        let what = Self::describe(
            block.len(),
            "line",
            if is_down { distance as isize } else { -(distance as isize) },
        );
        let mut trace = Trace::empty(buffer.strategy(), lines, split);
        buffer.move_lines_observed(block, gap, |step| trace.record(step))?;
        Ok((!trace.steps.is_empty()).then(|| Self {
            what,
            traces: vec![trace],
            revision: buffer.revision(),
        }))
    }

    /// Moves the chosen records to `gap`, and records the rotations if that took any.
    pub fn of_records(
        buffer: &mut LineBuffer,
        records: &mut Records,
        gap: usize,
    ) -> Result<Option<Self>, rotedit::Error> {
        let before = records.chosen();
        let rotations = buffer.move_records(records, gap)?;
        let distance = records.chosen().start as isize - before.start as isize;
        let what = Self::describe(before.len(), record_noun(records.rule()), distance);
        Ok(Self::of_rotations(what, &rotations, buffer))
    }

    /// The `rotations` that `buffer` has just made, if there are any.
    pub fn of_rotations(what: String, rotations: &[Rotation], buffer: &LineBuffer) -> Option<Self> {
        let trace = |made: &Rotation| Trace::of(buffer.strategy(), made.lines.clone(), made.amount);
        let traces = rotations.iter().map(trace).collect();
        (!rotations.is_empty()).then(|| Self { what, traces, revision: buffer.revision() })
    }

    /// What to say of the `transfer` that has just brought the chosen `records`, and its rotations.
    pub fn of_transfer(
        transfer: &Transfer,
        records: &Records,
        buffer: &LineBuffer,
    ) -> (String, Option<Self>) {
        let what = format!("moved {}", count(records.chosen().len(), record_noun(records.rule())));
        let what = match (transfer.indent, transfer.levels) {
            (0, 0) => what,
            (0, levels) => format!("{what}, level {levels:+}"),
            (indent, _) => format!("{what}, indent {indent:+}"),
        };
        let moved = Self::of_rotations(what.clone(), &transfer.rotations, buffer);
        (moved.as_ref().map_or(what, Self::summary), moved)
    }

    pub fn describe(moved: usize, noun: &str, distance: isize) -> String {
        let way = if distance < 0 { "up" } else { "down" };
        format!("moved {} {way} {}", count(moved, noun), distance.unsigned_abs())
    }

    /// The same move under `strategy`.
    pub fn under(&self, strategy: Strategy) -> Self {
        let dry_run = |trace: &Trace| Trace::of(strategy, trace.lines.clone(), trace.split);
        Self { traces: self.traces.iter().map(dry_run).collect(), what: self.what.clone(), ..*self }
    }

    /// `moved 3 lines down 12 · reversal · 14 swaps`
    pub fn summary(&self) -> String {
        let total = |figure: fn(&Trace) -> usize| self.traces.iter().map(figure).sum();
        let work = match (total(|t| t.swaps), total(|t| t.moves), total(|t| t.cycles)) {
            (swaps, 0, _) => count(swaps, "swap"),
            (0, moves, 0) => count(moves, "move"),
            (0, moves, cycles) => {
                format!("{} in {}", count(moves, "placement"), count(cycles, "cycle"))
            }
            (swaps, moves, _) => format!("{}, {}", count(swaps, "swap"), count(moves, "move")),
        };
        format!("{} · {} · {work}", self.what, self.traces[0].strategy)
    }

    pub fn frame_count(&self) -> usize {
        self.traces.iter().map(Trace::frame_count).sum()
    }

    /// The rotation that `frame` of the whole move belongs to, and its number in that.
    pub fn locate(&self, frame: usize) -> (usize, usize) {
        frame.checked_sub(self.traces[0].frame_count()).map_or((0, frame), |later| (1, later))
    }

    /// The line that had `index` before `rotation`, if `buffer` is still as the move left it.
    fn line<'a>(&self, buffer: &'a LineBuffer, rotation: usize, index: usize) -> Option<Line<'a>> {
        let after = |index, Trace { lines, split, .. }: &Trace| match lines.contains(&index) {
            true => lines.start + (index - lines.start + lines.len() - split) % lines.len(),
            false => index,
        };
        buffer
            .line(self.traces[rotation..].iter().fold(index, after))
            .filter(|_| buffer.revision() == self.revision)
    }
}
