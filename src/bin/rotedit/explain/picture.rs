//! What stood where after each step of a trace.
//!
//! No lines are copied. Each cell shown is followed backwards through the steps to its origin.

use rotedit::{Line, LineBuffer, Strategy, rotate::Step};

use super::{Move, Trace};
use crate::text::{self, count};

/// Lines that are all this short label themselves. Otherwise their numbers do.
const LONGEST_LABEL: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Cell {
    /// The line that had this index before the move.
    Line(usize),
    Hole,
    /// Cells left out.
    Gap,
}

/// The state after a step, or before the first.
pub struct RotationFrame {
    pub caption: String,
    pub cells: Vec<Cell>,
    /// The scratch space, while it is in use.
    pub aside: Vec<Cell>,
}

pub struct Picture<'a> {
    pub frames: Vec<RotationFrame>,
    moved: &'a Move,
    rotation: usize,
    buffer: &'a LineBuffer,
    labels_are_text: bool,
    /// In a rotation of bytes, the offset of the first that the move touched, and the text from there on.
    bytes: Option<(usize, Vec<u8>)>,
}

impl<'a> Picture<'a> {
    /// Shows all the rotated lines if there are at most `room`, and else the blocks' ends.
    pub fn new(moved: &'a Move, rotation: usize, buffer: &'a LineBuffer, room: usize) -> Self {
        let trace = &moved.traces[rotation];
        let frames = (0..trace.frame_count()).map(|taken| trace.frame(taken, room)).collect();
        let is_current = buffer.revision() == moved.revision;
        let bytes =
            (trace.is_of_bytes && is_current).then(|| touched_bytes(moved, buffer)).flatten();
        let picture = Self { frames, moved, rotation, buffer, labels_are_text: false, bytes };
        let is_short = |line: Line| {
            (1..=4 * LONGEST_LABEL).contains(&line.len())
                && text::width(line.bytes()) <= LONGEST_LABEL
        };
        let labels_are_text = picture.cells().all(|cell| match cell {
            Cell::Line(index) => picture.line(index).is_some_and(is_short),
            _ => true,
        });
        Self { labels_are_text, ..picture }
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.frames.iter().flat_map(|frame| frame.cells.iter().chain(&frame.aside)).copied()
    }

    /// The line that had `index` before the rotation, if the text is still as the move left it.
    pub fn line(&self, index: usize) -> Option<Line<'a>> {
        let is_known =
            self.buffer.revision() == self.moved.revision && !self.moved.traces[0].is_of_bytes;
        self.buffer.line(self.moved.index_after(self.rotation, index)).filter(|_| is_known)
    }

    fn byte(&self, offset: usize) -> Option<u8> {
        let (start, bytes) = self.bytes.as_ref()?;
        bytes.get(self.moved.index_after(self.rotation, offset) - start).copied()
    }

    pub fn label(&self, cell: Cell) -> String {
        let trace = &self.moved.traces[self.rotation];
        match cell {
            Cell::Line(index) => {
                match (self.line(index).filter(|_| self.labels_are_text), self.byte(index)) {
                    (Some(line), _) => text::visible(line.bytes()),
                    (_, Some(b' ')) => "␣".into(),
                    (_, Some(byte)) => text::visible([byte]),
                    _ => trace.numbers(index - trace.lines.start, 1),
                }
            }
            Cell::Hole => "·".into(),
            Cell::Gap => "…".into(),
        }
    }

    pub fn caption_width(&self) -> usize {
        self.frames.iter().map(|frame| text::width(&frame.caption)).max().unwrap_or(0)
    }
}

fn touched_bytes(moved: &Move, buffer: &LineBuffer) -> Option<(usize, Vec<u8>)> {
    let start = moved.traces.iter().map(|trace| trace.lines.start).min()?;
    let end = moved.traces.iter().map(|trace| trace.lines.end).max()?;
    Some((start, buffer.text(buffer.position_at(start)?..buffer.position_at(end)?).ok()?))
}

#[derive(Clone, Copy)]
enum Spot {
    Slice(usize),
    Aside(usize),
}

impl Trace {
    /// The start, the kept steps, and the result if steps were dropped.
    pub fn frame_count(&self) -> usize {
        1 + self.steps.len() + usize::from(self.dropped_steps > 0)
    }

    /// `rotate lines 1-6 left by 2`
    pub fn title(&self) -> String {
        format!(
            "rotate {}s {} left by {}",
            self.noun(),
            self.numbers(0, self.lines.len()),
            self.split
        )
    }

    fn frame(&self, taken: usize, room: usize) -> RotationFrame {
        let len = self.lines.len();
        let row = |len, cell: &dyn Fn(usize) -> Option<usize>| {
            let cell =
                |at| cell(at).map_or(Cell::Hole, |origin| Cell::Line(self.lines.start + origin));
            self.shown(len, room).into_iter().map(|at| at.map_or(Cell::Gap, cell)).collect()
        };
        let Some(steps) = self.steps.get(..taken) else {
            let caption = format!("… {}", count(self.dropped_steps, "more step"));
            return RotationFrame {
                caption,
                cells: row(len, &|at| Some((at + self.split) % len)),
                aside: vec![],
            };
        };
        let aside_len = steps.iter().fold(0, |used, step| match *step {
            Step::SetAside { to, len, .. } => used.max(to + len),
            Step::PutBack { .. } => 0,
            // The cycles start at the indices below their number.
            Step::Place { to, .. } => usize::from(to >= self.cycles),
            _ => used,
        });
        RotationFrame {
            caption: match (steps.last(), self.calls(steps).len()) {
                (None, _) => "start".into(),
                (Some(&step), 0) => self.caption(step),
                (Some(&step), depth) => {
                    format!("{:1$}call {depth}: {2}", "", depth - 1, self.caption(step))
                }
            },
            cells: row(len, &|at| self.origin(steps, Spot::Slice(at))),
            aside: row(aside_len, &|at| self.origin(steps, Spot::Aside(at))),
        }
    }

    /// The offsets to show of `len` cells, with `None` for each stretch left out.
    fn shown(&self, len: usize, room: usize) -> Vec<Option<usize>> {
        if len <= room {
            return (0..len).map(Some).collect();
        }
        let borders = [1, self.split, self.lines.len() - self.split, len - 1];
        let mut offsets: Vec<_> = borders.iter().flat_map(|&border| [border - 1, border]).collect();
        offsets.retain(|&offset| offset < len);
        offsets.sort_unstable();
        offsets.dedup();
        let stretches = offsets.chunk_by(|a, b| a + 1 == *b);
        stretches
            .flat_map(|stretch| [None].into_iter().chain(stretch.iter().copied().map(Some)))
            .skip(1)
            .collect()
    }

    /// Where the element at `spot` was before `steps`, if there is one.
    fn origin(&self, steps: &[Step], mut spot: Spot) -> Option<usize> {
        use Spot::{Aside, Slice};
        let total = self.lines.len();
        let within = |at: usize, start: usize, len: usize| (start..start + len).contains(&at);
        for &step in steps.iter().rev() {
            spot = match (step, spot) {
                (Step::Reverse { start, len }, Slice(at)) if within(at, start, len) => {
                    Slice(2 * start + len - 1 - at)
                }
                (Step::Exchange { first: to, second: from, len }, Slice(at))
                | (Step::Exchange { first: from, second: to, len }, Slice(at))
                | (Step::Shift { from, to, len }, Slice(at))
                | (Step::SetAside { from, to, len }, Aside(at))
                    if within(at, to, len) =>
                {
                    Slice(at - to + from)
                }
                (Step::Shift { from, len, .. } | Step::SetAside { from, len, .. }, Slice(at))
                    if within(at, from, len) =>
                {
                    return None;
                }
                (Step::PutBack { to, len }, Slice(at)) if within(at, to, len) => Aside(at - to),
                (Step::Cycle { start, stride, len }, Slice(at)) if at % (total / len) == start => {
                    Slice((at + total - stride) % total)
                }
                (Step::Place { from, to }, Slice(at)) if at == to => return Some(from),
                // The first hop of a cycle leaves the hole that its last hop fills.
                (Step::Place { from, .. }, Slice(at)) if at == from && at < self.cycles => {
                    return None;
                }
                (Step::Place { to, .. }, Aside(_)) => return Some(to),
                _ => spot,
            };
        }
        if let Slice(at) = spot { Some(at) } else { None }
    }

    fn caption(&self, step: Step) -> String {
        match step {
            Step::Reverse { start, len } => format!("reverse {}", self.numbers(start, len)),
            Step::Exchange { first, second, len } => {
                format!("exchange {}, {}", self.numbers(first, len), self.numbers(second, len))
            }
            Step::SetAside { from, len, .. } => format!("set aside {}", self.numbers(from, len)),
            Step::Shift { from, len, .. } => format!("shift {}", self.numbers(from, len)),
            Step::PutBack { to, len } => format!("put back {}", self.numbers(to, len)),
            Step::Cycle { start, len, .. } => {
                format!("cycle of {len} from {}", self.numbers(start, 1))
            }
            Step::Place { from, to } => {
                format!("carry {} to {}", self.numbers(from, 1), self.numbers(to, 1))
            }
            other => format!("{other:?}"),
        }
    }

    /// The sections that the calls of `swap-recursive` work on after `steps`, from the outermost on. Each
    /// call makes all the exchanges of one length.
    pub(super) fn calls(&self, steps: &[Step]) -> Vec<String> {
        let is_shown = self.is_detailed && self.strategy == Strategy::SwapRecursive;
        let calls = steps.chunk_by(|one, next| one.swaps() == next.swaps()).filter(|_| is_shown);
        calls
            .filter_map(|call| match call[0] {
                Step::Exchange { first, second, len } => {
                    Some(self.numbers(first, second + len - first))
                }
                _ => None,
            })
            .collect()
    }

    /// A section of the rotated lines, by line number. Bytes count from the first that is rotated.
    pub(super) fn numbers(&self, offset: usize, len: usize) -> String {
        let first = if self.is_of_bytes { 0 } else { self.lines.start } + offset + 1;
        if len == 1 { first.to_string() } else { format!("{first}-{}", first + len - 1) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_picture_ends_in_the_text_that_the_move_made() {
        let sizes = (2..=12).flat_map(|len| (1..len).map(move |split| (len, split)));
        for (len, split) in sizes.chain([(9000, 1), (9000, 3500), (9000, 6000)]) {
            for &strategy in Strategy::ALL {
                let mut buffer: LineBuffer =
                    (1..=len + 2).map(|number| number.to_string()).collect();
                buffer.set_strategy(strategy);
                let moved = Move::of_lines(&mut buffer, 1..1 + split, 1 + len).unwrap().unwrap();
                let trace = &moved.traces[0];
                assert_eq!(Trace::of(strategy, 1..1 + len, split).steps, trace.steps);
                for moved in [&moved, &moved.under(strategy)] {
                    let picture = Picture::new(moved, 0, &buffer, 12);
                    let cells = &picture.frames.last().unwrap().cells;
                    for (&cell, offset) in cells.iter().zip(trace.shown(len, 12)) {
                        let expected = offset
                            .map_or("…".into(), |at| buffer.line(1 + at).unwrap().to_string());
                        assert_eq!(picture.label(cell), expected, "{strategy} {len} {split}");
                    }
                }
            }
        }
    }

    #[test]
    fn a_run_of_hops_is_one_rotation_with_the_same_result() {
        for seed in 0..500 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let mut expected = Vec::from_iter((0..30).map(|number| number.to_string()));
            let mut buffer: LineBuffer = expected.iter().collect();
            let (len, mut start, mut run) = (random.usize(1..4), 12, None::<Move>);
            for _ in 0..random.usize(1..10) {
                let (next, gap) = if random.bool() {
                    (start + 1, start + len + 1)
                } else {
                    (start - 1, start - 1)
                };
                let hop = Move::of_lines(&mut buffer, start..start + len, gap).unwrap();
                (start, run) = (
                    next,
                    match run {
                        Some(run) => run.then(hop.unwrap()),
                        None => hop,
                    },
                );
            }
            let traces = run.map_or(Vec::new(), |run| run.traces);
            assert_eq!(traces.len(), usize::from(start != 12), "{seed}");
            traces.iter().for_each(|it| expected[it.lines.clone()].rotate_left(it.split));
            assert_eq!(Vec::from_iter(buffer.lines().map(|it| it.to_string())), expected, "{seed}");
        }
    }
}
