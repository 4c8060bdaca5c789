//! Where the lines start, counted in bytes or in another unit.
//!
//! The lines are cut into stretches of about 32, and [`Sums`] holds the size of each. A question finds its
//! stretch there, and then adds up lines from the nearest known offset. That is an end of the stretch, or the
//! line that was last edited, so typing needs no search at all.

use std::ops::Range;

use super::{
    columns::{Unit, count},
    sums::{Size, Sums},
};
use crate::{
    buffer::{
        Position,
        store::{Handle, Store},
    },
    memory,
};

/// The lines of a new stretch. One that edits take outside `STRETCH_LIMITS` is cut anew.
const STRETCH: usize = 32;
const STRETCH_LIMITS: Range<usize> = 20..64;
/// Most edits lie within this many bytes of the last, where adding up lines is quicker than a search.
const NEAR: usize = 256;

/// The lines of a buffer, borrowed apart from its indexes.
#[derive(Clone, Copy)]
pub(super) struct Handles<'a>(pub &'a [Handle], pub &'a Store);

/// The part of a text that an edit replaces.
#[derive(Clone)]
pub(in crate::buffer) enum EditedPart {
    Lines(Range<usize>),
    /// So many bytes within a line.
    Bytes(Position, usize),
}

#[derive(Clone)]
pub(super) struct Index {
    /// `None` for bytes.
    unit: Option<Unit>,
    /// Never empty. Every line counts with its ending, the last one too.
    stretches: Sums,
    /// The start of the line that was last edited.
    focus: Size,
    /// How many positions that line has: one more than its length. It is 0 at the end of the text.
    positions: usize,
    /// The index of that line's stretch, and the stretch's lines.
    stretch: (usize, Range<usize>),
    /// The size of the part that is being edited, as it was before.
    replaced: Size,
}

impl Index {
    pub(super) fn new(text: Handles, unit: Option<Unit>) -> Self {
        let (stretches, focus, positions, replaced) = Default::default();
        let mut index = Self { unit, stretches, focus, positions, stretch: (0, 0..0), replaced };
        index.recut(text, 0..0, 0..text.0.len());
        index.count_positions(text);
        index
    }

    #[inline]
    pub(super) fn total(&self) -> usize {
        self.stretches.total.units
    }

    #[inline(always)]
    fn size_of_line(&self, Handles(lines, store): Handles, index: usize) -> Size {
        let units = match self.unit {
            None => store.len(lines[index]),
            Some(unit) => count(&store.view(lines[index]).whole(), unit),
        };
        Size { lines: 1, units: units + lines[index].ending_len() }
    }

    fn size_of(&self, text: Handles, part: &EditedPart) -> Size {
        match (part, self.unit) {
            (EditedPart::Lines(lines), None) => {
                let units =
                    text.0[lines.clone()].iter().map(|&it| text.1.len(it) + it.ending_len()).sum();
                Size { lines: lines.len(), units }
            }
            (EditedPart::Lines(lines), _) => {
                lines.clone().fold(Size::default(), |sum, it| sum + self.size_of_line(text, it))
            }
            (&EditedPart::Bytes(_, units), None) => Size { lines: 0, units },
            // An edit can join stray bytes around it into a character, which has at most four.
            (&EditedPart::Bytes(at, len), Some(unit)) => {
                let line = text.1.view(text.0[at.line]);
                let around = at.byte.saturating_sub(3)..line.len().min(at.byte + len + 3);
                Size { lines: 0, units: count(&line.slice(around), unit) }
            }
        }
    }

    /// The line in focus and the column of `offset` in it, if that is where `offset` is.
    #[inline(always)]
    pub(super) fn in_focus(&self, offset: usize) -> Option<(usize, usize)> {
        let column = offset.wrapping_sub(self.focus.units);
        (column < self.positions).then_some((self.focus.lines, column))
    }

    /// The start of the last line whose `key`, its index or its offset, is at most `wanted`, and that line's
    /// stretch. The end of the text counts as the start of a line.
    #[inline(never)]
    pub(super) fn search(
        &self,
        text: Handles,
        key: impl Fn(Size) -> usize,
        wanted: usize,
    ) -> (Size, (usize, Range<usize>)) {
        let (stretch, first, last) = self.stretches.find(|start| key(start) <= wanted);
        let nearer = |one, other| {
            if key(other).abs_diff(wanted) < key(one).abs_diff(wanted) { other } else { one }
        };
        let start = self.walk(text, nearer(self.focus, nearer(first, last)), &key, wanted);
        (start, (stretch, first.lines..last.lines))
    }

    /// Finds the same line by adding up lines from the `start` of another.
    #[inline(always)]
    fn walk(
        &self,
        text: Handles,
        mut start: Size,
        key: impl Fn(Size) -> usize,
        wanted: usize,
    ) -> Size {
        while key(start) > wanted {
            start = start - self.size_of_line(text, start.lines - 1);
        }
        while start.lines < text.0.len() && key(start) < wanted {
            match start + self.size_of_line(text, start.lines) {
                next if key(next) <= wanted => start = next,
                _ => break,
            }
        }
        start
    }

    #[inline]
    pub(super) fn focus_on(&mut self, text: Handles, line: usize) {
        if self.focus.lines != line {
            (self.focus, self.stretch) = self.search(text, |it| it.lines, line);
            self.count_positions(text);
        }
    }

    /// Puts the line that holds `offset` in focus, and returns it with the column of `offset`.
    pub(super) fn focus_at(&mut self, text: Handles, offset: usize) -> (usize, usize) {
        let is_near = offset.abs_diff(self.focus.units) < NEAR;
        if is_near {
            self.focus = self.walk(text, self.focus, |it| it.units, offset);
        }
        if !is_near || !self.stretch.1.contains(&self.focus.lines) {
            (self.focus, self.stretch) = self.search(text, |it| it.units, offset);
        }
        self.count_positions(text);
        (self.focus.lines, offset - self.focus.units)
    }

    /// Other units would have to count the whole line at each key, and do without.
    #[inline]
    fn count_positions(&mut self, Handles(lines, store): Handles) {
        let line = lines.get(self.focus.lines).filter(|_| self.unit.is_none());
        self.positions = line.map_or(0, |&line| store.len(line) + 1);
    }

    /// Notes that the line in focus has grown by so many units, which may be negative.
    #[inline]
    pub(super) fn grow(&mut self, growth: isize) {
        self.positions = self.positions.wrapping_add_signed(growth);
        self.stretches.add(self.stretch.0, Size { lines: 0, units: growth as usize });
    }

    pub(super) fn before_edit(&mut self, text: Handles, old: &EditedPart) {
        let lines = old.lines();
        self.focus_on(text, lines.start);
        self.replaced = match lines.end <= self.stretch.1.end {
            true => self.size_of(text, old),
            false => Size { lines: lines.len(), units: 0 },
        };
    }

    pub(super) fn after_edit(&mut self, text: Handles, new: &EditedPart) {
        self.resize(text, new);
        self.count_positions(text);
    }

    fn resize(&mut self, text: Handles, new: &EditedPart) {
        let (first, lines) = self.stretch.clone();
        let old_end = self.focus.lines + self.replaced.lines;
        let new_end = |old_end: usize| old_end + text.0.len() - self.stretches.total.lines;
        if old_end <= lines.end {
            let len = new_end(lines.end) - lines.start;
            // The stretch must keep the focus, which may be its end only at the end of the text.
            let keeps_focus =
                self.focus.lines < lines.start + len || first + 1 == self.stretches.len();
            let is_fine = STRETCH_LIMITS.contains(&len)
                || len < STRETCH_LIMITS.start && self.stretches.len() == 1;
            if is_fine && keeps_focus || matches!(new, EditedPart::Bytes(..)) {
                self.stretch.1.end = lines.start + len;
                return self.stretches.add(first, self.size_of(text, new) - self.replaced);
            }
        }
        // Up to the stretch after the edit, and from the one before it, so that a short one has a neighbour to join.
        let (first, start, _) = self.stretches.find(|it| it.lines < lines.start);
        let (last, _, end) = self.stretches.find(|it| it.lines <= old_end.max(lines.end));
        self.focus = start;
        self.recut(text, first..last + 1, start.lines..new_end(end.lines));
    }

    /// Replaces the `old` stretches by ones that hold `lines`, at whose start the focus is.
    fn recut(&mut self, text: Handles, old: Range<usize>, lines: Range<usize>) {
        let count = match lines.len().checked_div(old.len()) {
            Some(len) if STRETCH_LIMITS.contains(&len) => old.len(),
            // If memory is short, long stretches are slow but right.
            _ if memory::ensure(2 * size_of::<Size>() * text.0.len() / STRETCH).is_err() => {
                old.len().max(1)
            }
            _ => (lines.len() / STRETCH).max(1),
        };
        let edge = |index: usize| {
            lines.start + (lines.len() as u64 * index as u64 / count as u64) as usize
        };
        let new = Vec::from_iter(
            (0..count).map(|it| self.size_of(text, &EditedPart::Lines(edge(it)..edge(it + 1)))),
        );
        if count == old.len() {
            old.clone()
                .zip(new)
                .for_each(|(it, size)| self.stretches.add(it, size - self.stretches.get(it)));
        } else {
            let later = self.stretches.split_off(old.start).split_off(old.len());
            self.stretches.extend([new, later].concat().into_iter());
        }
        self.stretch = (old.start, lines.start..edge(1));
    }
}

impl EditedPart {
    fn lines(&self) -> Range<usize> {
        match self {
            Self::Lines(lines) => lines.clone(),
            Self::Bytes(at, _) => at.line..at.line + 1,
        }
    }
}
