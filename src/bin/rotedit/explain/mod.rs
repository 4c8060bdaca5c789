//! A move's rotations as their algorithm performs them: for the status line, F4 and `--explain`.

mod lesson;
mod picture;
mod trace;

use std::ops::Range;

use rotedit::{LineBuffer, Position, Records, Revision, Rotation, Rule, Strategy, Transfer};

pub use lesson::{Cost, StrategyComparison};
pub use picture::{Cell, Picture};
pub use trace::Trace;

use crate::text::{count, record_noun};

/// What has moved how far, so that the moves of a run can be added up.
#[derive(Clone, Copy)]
struct Travel {
    count: usize,
    noun: &'static str,
    distance: isize,
}

/// The rotations that the user asked for as one.
#[derive(Clone)]
pub struct Move {
    /// `moved 3 lines down 12`
    what: String,
    travel: Option<Travel>,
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
        let distance = if is_down { distance as isize } else { -(distance as isize) };
        let travel = Travel { count: block.len(), noun: "line", distance };
        let mut trace = Trace::empty(buffer.strategy(), lines, split);
        buffer.move_lines_observed(block, gap, |step| trace.record(step))?;
        let traces = Vec::from_iter((!trace.steps.is_empty()).then_some(trace));
        Ok(Self::new(String::new(), traces, buffer).map(|it| it.travelling(travel)))
    }

    /// Slides the items of `selection`, and records the rotations of bytes. Also returns where that then is.
    pub fn of_item(
        buffer: &mut LineBuffer,
        rule: &Rule,
        records: Option<&mut Records>,
        selection: Range<Position>,
        distance: isize,
    ) -> Result<(Range<Position>, Option<Self>), rotedit::Error> {
        let mut rotations = Vec::new();
        let note = |start, len, split| rotations.push((start, len, split));
        let selection = match records {
            Some(records) => buffer.slide_item_among(records, selection, distance, note)?,
            None => buffer.slide_selection(rule, selection, distance, note)?,
        };
        let trace = |(start, len, split)| {
            let start = buffer.offset_of(start).ok().filter(|_| 0 < split && split < len)?;
            Some(Trace {
                is_of_bytes: true,
                ..Trace::of(buffer.strategy(), start..start + len, split)
            })
        };
        let moved =
            Self::new(String::new(), rotations.into_iter().filter_map(trace).collect(), buffer);
        Ok((selection, moved.map(|it| it.travelling(Travel { count: 1, noun: "item", distance }))))
    }

    fn new(what: String, traces: Vec<Trace>, buffer: &LineBuffer) -> Option<Self> {
        (!traces.is_empty()).then(|| Self {
            what,
            travel: None,
            traces,
            revision: buffer.revision(),
        })
    }

    fn travelling(self, travel: Travel) -> Self {
        Self {
            what: Self::describe(travel.count, travel.noun, travel.distance),
            travel: Some(travel),
            ..self
        }
    }

    /// This move and the `next` as one, unless they undo each other. Hops of one block make one rotation.
    pub fn then(mut self, next: Self) -> Option<Self> {
        for trace in next.traces {
            match self.traces.last().and_then(|last| last.joined_with(&trace)) {
                Some((lines, split)) => {
                    self.traces.pop();
                    let joined = Trace {
                        is_of_bytes: trace.is_of_bytes,
                        ..Trace::of(trace.strategy, lines, split)
                    };
                    self.traces.extend((0 < split && split < joined.lines.len()).then_some(joined));
                }
                None => self.traces.push(trace),
            }
        }
        let whole = Self {
            what: "several moves".into(),
            travel: None,
            traces: self.traces,
            revision: next.revision,
        };
        match self.travel.zip(next.travel).filter(|(a, b)| (a.count, a.noun) == (b.count, b.noun)) {
            _ if whole.traces.is_empty() => None,
            Some((first, then)) if first.distance == -then.distance => None,
            Some((first, then)) => {
                Some(whole.travelling(Travel { distance: first.distance + then.distance, ..first }))
            }
            None => Some(whole),
        }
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
        let travel = Travel { count: before.len(), noun: record_noun(records.rule()), distance };
        Ok(Self::of_rotations(String::new(), &rotations, buffer).map(|it| it.travelling(travel)))
    }

    /// The `rotations` that `buffer` has just made, if there are any.
    pub fn of_rotations(what: String, rotations: &[Rotation], buffer: &LineBuffer) -> Option<Self> {
        let trace = |made: &Rotation| Trace::of(buffer.strategy(), made.lines.clone(), made.amount);
        Self::new(what, rotations.iter().map(trace).collect(), buffer)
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
        let ways = if noun == "item" { ["left", "right"] } else { ["up", "down"] };
        let way = ways[usize::from(distance >= 0)];
        format!("moved {} {way} {}", count(moved, noun), distance.unsigned_abs())
    }

    /// The same move under `strategy`, in the detail that F4 shows.
    pub fn under(&self, strategy: Strategy) -> Self {
        let dry_run = |trace: &Trace| trace.in_detail(strategy);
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
    pub fn locate(&self, mut frame: usize) -> (usize, usize) {
        let is_passed = |trace: &&Trace| {
            frame.checked_sub(trace.frame_count()).map(|later| frame = later).is_some()
        };
        (self.traces.iter().take_while(is_passed).count(), frame)
    }

    /// The index that the line or byte which had `index` before `rotation` has after the whole move.
    fn index_after(&self, rotation: usize, index: usize) -> usize {
        let after = |index, Trace { lines, split, .. }: &Trace| match lines.contains(&index) {
            true => lines.start + (index - lines.start + lines.len() - split) % lines.len(),
            false => index,
        };
        self.traces[rotation..].iter().fold(index, after)
    }
}
