//! "3 of 17": the matches of a search, counted a slice of the text at a time so that no key has to wait.

use std::ops::Range;

use rotedit::{Error, Line, LineBuffer, Pattern, Position};

/// A slice ends after about this many bytes, or this many matches.
const SLICE_BYTES: usize = 1 << 20;
const SLICE_MATCHES: usize = 20_000;

pub struct MatchCount {
    pattern: Pattern,
    end: Position,
    /// Where each slice starts, with the number of matches before it. The last slice is not counted yet.
    slices: Vec<(Position, usize)>,
}

impl MatchCount {
    /// Prepares to count the matches that start in `range`.
    pub(super) fn new(pattern: Pattern, range: Range<Position>) -> Self {
        Self { pattern, end: range.end, slices: vec![(range.start, 0)] }
    }

    /// The number of all matches, once they are counted.
    pub(super) fn total(&self) -> Option<usize> {
        self.slices.last().filter(|(start, _)| *start >= self.end).map(|&(_, count)| count)
    }

    /// Counts one more slice, if there is one.
    pub(super) fn advance(&mut self, text: &LineBuffer) -> Result<(), Error> {
        if let Some(&(start, before)) = self.slices.last().filter(|_| self.total().is_none()) {
            let (next, count) = self.count_slice(text, start..self.end)?;
            self.slices.push((next, before + count));
        }
        Ok(())
    }

    /// How many matches start before `position`, which lies in a slice that is counted.
    pub(super) fn before(&self, text: &LineBuffer, position: Position) -> Result<usize, Error> {
        let index = self.slices.partition_point(|(start, _)| *start <= position);
        let (start, before) = self.slices[index.saturating_sub(1)];
        Ok(before + self.count_slice(text, start..position)?.1)
    }

    /// Counts in the first slice of `range`. Returns where the next slice starts, and the count.
    fn count_slice(
        &self,
        text: &LineBuffer,
        range: Range<Position>,
    ) -> Result<(Position, usize), Error> {
        let (first, mut size, mut count) = (range.start.line, 0, 0);
        let lines = text.lines().skip(first).take((range.end.line + 1).saturating_sub(first));
        // An empty line takes some time too.
        let fits = |line: &Line| {
            let has_room = size < SLICE_BYTES;
            size += line.len() + 16;
            has_room
        };
        let end = first + lines.take_while(fits).count();
        for line in text.matching_lines(first..end, &self.pattern)? {
            let bytes = text.line(line).unwrap_or_default().bytes();
            let from = if line == first { range.start.byte } else { 0 };
            let starts = self.pattern.matches(&bytes, from).map(|it| Position::new(line, it.start));
            for start in starts.take_while(|start| *start < range.end) {
                if count == SLICE_MATCHES {
                    return Ok((start, count));
                }
                count += 1;
            }
        }
        Ok((Position::new(end, 0), count))
    }
}
