//! Columns and wrapped rows.
//!
//! A column or a row break depends on all the text before it. To keep a 100 MB line as quick as a
//! short one, both are counted from a nearby landmark: a glyph boundary at a multiple of a stride.

use std::ops::Range;

use rotedit::Line;

use super::{Glyphs, steps::boundary_from};

/// Tab stops are exact for twice this many bytes of an unwrapped line.
const SCROLL_STRIDE: usize = 4 << 10;
/// A wrapped line starts a new row after each this many bytes.
const WRAP_STRIDE: usize = 16 << 10;
/// The column that the user is told is exact for this many bytes.
const EXACT_COLUMNS: usize = 64 << 10;

#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub tab_width: usize,
    /// The cells in a row, if lines wrap.
    pub wrap: Option<usize>,
}

impl Layout {
    /// The glyphs from `origin` on, with column 0 there.
    pub fn glyphs<'a>(&self, line: Line<'a>, origin: usize) -> Glyphs<Line<'a>> {
        Glyphs::new(line, origin, Some(self.tab_width))
    }

    /// The cells from `origin` to the glyph that holds `byte`.
    pub fn column(&self, line: Line, origin: usize, byte: usize) -> usize {
        let before = self.glyphs(line, origin).take_while(|glyph| glyph.bytes.end <= byte);
        before.last().map_or(0, |glyph| glyph.column + glyph.width)
    }

    /// The column from the start of the line, unless that is too far to count.
    pub fn exact_column(&self, line: Line, byte: usize) -> Option<usize> {
        (byte <= EXACT_COLUMNS).then(|| self.column(line, 0, byte))
    }

    /// The inverse of [`exact_column`](Self::exact_column). A column too far to count is in bytes.
    pub fn byte_at_exact_column(&self, line: Line, column: usize) -> usize {
        match column {
            ..=EXACT_COLUMNS => Self { wrap: None, ..*self }.byte_at(line, 0, column),
            _ => boundary_from(line, column.min(line.len())),
        }
    }

    /// Where the cursor goes for `column` of the row that starts at `origin`.
    pub fn byte_at(&self, line: Line, origin: usize, column: usize) -> usize {
        let end = self.row_end(line, origin);
        let is_hit = |glyph: &super::Glyph| {
            glyph.column + glyph.width > column || (glyph.bytes.end == end && end < line.len())
        };
        self.glyphs(line, origin).find(is_hit).map_or(end, |glyph| glyph.bytes.start)
    }

    /// The offset that all unwrapped lines are drawn from when the cursor is at `byte`.
    pub fn scroll_landmark(byte: usize) -> usize {
        (byte / SCROLL_STRIDE).saturating_sub(1) * SCROLL_STRIDE
    }

    /// Where a landmark falls in `line`.
    pub fn origin(line: Line, landmark: usize) -> usize {
        if landmark == 0 { 0 } else { boundary_from(line, landmark) }
    }

    /// The end of the row that starts at `start`. Rows break after a blank if they have one.
    pub fn row_end(&self, line: Line, start: usize) -> usize {
        let Some(width) = self.wrap else { return line.len() };
        let next_landmark = (start / WRAP_STRIDE + 1) * WRAP_STRIDE;
        let mut after_blank = None;
        for glyph in self.glyphs(line, start) {
            if glyph.bytes.start >= next_landmark {
                return glyph.bytes.start;
            }
            if glyph.column > 0 && glyph.column + glyph.width > width {
                return after_blank.unwrap_or(glyph.bytes.start);
            }
            if glyph.is_blank() {
                after_blank = Some(glyph.bytes.end);
            }
        }
        line.len()
    }

    /// The rows from the last landmark up to the one that holds `byte`. Never empty.
    pub fn rows_up_to(&self, line: Line, byte: usize) -> Vec<Range<usize>> {
        let mut start = 0;
        if self.wrap.is_some() {
            let landmarks =
                (0..=byte / WRAP_STRIDE).rev().map(|k| Self::origin(line, k * WRAP_STRIDE));
            start = landmarks.into_iter().find(|&at| at <= byte && at < line.len()).unwrap_or(0);
        }
        let mut rows = Vec::new();
        loop {
            let end = self.row_end(line, start);
            rows.push(start..end);
            if end > byte || end == line.len() {
                return rows;
            }
            start = end;
        }
    }

    /// The start of the row that holds `byte`.
    pub fn row_start(&self, line: Line, byte: usize) -> usize {
        self.rows_up_to(line, byte).last().map_or(0, |row| row.start)
    }
}
