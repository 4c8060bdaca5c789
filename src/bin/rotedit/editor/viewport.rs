//! Which part of the text is in sight. A *row* is the position where a screen row starts.

use std::ops::Range;

use rotedit::{LineBuffer, Position};

use super::{OutlineRow, Point, Rows, Shown};
use crate::text::Layout;

/// Rows and columns of context that are kept around the cursor.
const ROW_MARGIN: usize = 2;
const COLUMN_MARGIN: usize = 8;

#[derive(Clone, Copy, Default)]
pub struct Viewport {
    pub layout: Layout,
    pub top: Position,
    /// Unwrapped lines are laid out from this offset, and shown from column `left` of that.
    pub landmark: usize,
    pub left: usize,
    /// The cells for line numbers, and those for text.
    pub gutter: usize,
    pub width: usize,
    pub height: usize,
    /// The first of the outline's rows that is in sight.
    pub first_item: usize,
    /// Whether the mouse chose last, so that the rows must hold still under it.
    is_pointed_at: bool,
    /// The cell of the text's width that the cursor was last seen in.
    cursor_x: usize,
    /// Scrolling waits until the view is needed, so that a run of keys pays for it once.
    pending: Option<Reveal>,
}

#[derive(Clone, Copy)]
pub(super) enum Reveal {
    Cursor,
    /// As much of the moving lines as fits.
    Block,
    /// The cursor, without shifting the text under the mouse more than needed.
    Pointer {
        margin: usize,
    },
}

/// The column that a run of vertical motions aims for, and the landmark that it is counted from.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    landmark: usize,
    column: usize,
}

impl Viewport {
    pub(super) fn new(wraps: bool) -> Self {
        // Keys can come before the first `fit`, which sets the true width.
        Self {
            layout: Layout { wrap: wraps.then_some(80), ..Layout::default() },
            ..Self::default()
        }
    }

    pub(super) fn reveal(&mut self, what: Reveal) {
        self.pending = Some(what);
    }

    /// Gives the text this much of the screen, and scrolls as the last actions asked.
    pub(super) fn fit(&mut self, text: &Shown, width: usize, height: usize) {
        let digits = (text.last_line() + 1).ilog10() as usize + 1;
        let gutter = Some(digits.max(3) + 2).filter(|gutter| width >= 2 * gutter).unwrap_or(0);
        if (self.width, self.height) != (width - gutter, height) {
            self.pending.get_or_insert(Reveal::Cursor);
        }
        (self.gutter, self.width, self.height) = (gutter, width - gutter, height);
        self.layout.wrap = self.layout.wrap.map(|_| self.wrap_width());
        self.settle(text);
    }

    /// Scrolls the outline to show row `cursor`, and as much of `block` as fits.
    pub(super) fn fit_list(
        &mut self,
        rows: &Rows,
        text: &LineBuffer,
        block: Range<usize>,
        cursor: usize,
    ) {
        let margin = ROW_MARGIN.min(self.height.saturating_sub(1) / 2);
        let margin = if std::mem::take(&mut self.is_pointed_at) { 0 } else { margin };
        self.first_item = self.first_item.min(rows.len().saturating_sub(self.height));
        for item in [block.end.saturating_sub(1), block.start, cursor] {
            let last = (item + margin).min(rows.len().saturating_sub(1));
            self.first_item = self.first_item.max((last + 1).saturating_sub(self.height));
            // A header and gaps take lines of the screen too.
            let is_row =
                |entry: &&OutlineRow| !matches!(entry, OutlineRow::Header | OutlineRow::Gap);
            while self.first_item < item
                && self.first_item + self.entries(rows, text).iter().filter(is_row).count() <= last
            {
                self.first_item += 1;
            }
            self.first_item = self
                .first_item
                .min(item.saturating_sub(margin.min(self.height.saturating_sub(2) / 4)));
        }
    }

    /// What each line of the screen shows of the outline.
    pub fn entries(&self, rows: &Rows, text: &LineBuffer) -> Vec<OutlineRow> {
        let has_header = rows.levels[rows.innermost()].fields(text, None).is_some();
        rows.in_sight(self.first_item, self.height, has_header)
    }

    /// What the outline has under the mouse.
    pub(super) fn entry_at(
        &mut self,
        rows: &Rows,
        text: &LineBuffer,
        point: Point,
    ) -> Option<OutlineRow> {
        self.is_pointed_at = true;
        self.entries(rows, text).get(point.y).copied()
    }

    /// One cell stays free for the cursor after a full row.
    fn wrap_width(&self) -> usize {
        self.width.saturating_sub(1).max(1)
    }

    /// Returns whether lines now wrap.
    pub(super) fn toggle_wrap(&mut self) -> bool {
        self.layout.wrap = self.layout.wrap.xor(Some(self.wrap_width()));
        (self.landmark, self.left) = (0, 0);
        self.layout.wrap.is_some()
    }

    /// The rows that a page key moves by.
    pub(super) fn page(&self) -> isize {
        self.height.saturating_sub(1).max(1) as isize
    }

    /// Scrolls, and leaves the cursor where it is.
    pub(super) fn scroll(&mut self, text: &Shown, rows: isize) {
        self.settle(text);
        self.top = self.step_rows(text, self.top, rows);
    }

    /// The place under the mouse. Below the text, that is on the first row out of sight.
    pub(super) fn position_at(&mut self, text: &Shown, point: Point) -> Position {
        self.settle(text);
        let row = self.step_rows(text, self.top, point.y.min(self.height) as isize);
        let column = self.left + point.x.saturating_sub(self.gutter);
        self.position_in_row(text, row, Goal { landmark: self.landmark, column })
    }

    /// The place `rows` below the cursor, or the text's end if there is no further row.
    pub(super) fn rows_away(&self, text: &Shown, rows: isize, goal: &mut Option<Goal>) -> Position {
        let cursor = text.selection.cursor;
        let here = self.row_of(text, cursor);
        let goal = goal.get_or_insert_with(|| {
            let landmark = Layout::scroll_landmark(cursor.byte);
            let origin = self.origin(text, here, landmark);
            Goal {
                landmark,
                column: self.layout.column(text.line(cursor.line), origin, cursor.byte),
            }
        });
        match self.step_rows(text, here, rows) {
            row if row != here => self.position_in_row(text, row, *goal),
            _ if rows < 0 => Position::default(),
            _ => text.buffer.end(),
        }
    }

    fn position_in_row(&self, text: &Shown, row: Position, goal: Goal) -> Position {
        let origin = self.origin(text, row, goal.landmark);
        Position::new(row.line, self.layout.byte_at(text.line(row.line), origin, goal.column))
    }

    fn settle(&mut self, text: &Shown) {
        // An edit may have taken away the place that the view started at.
        let end = Position::new(text.last_line(), usize::MAX);
        self.top = self.row_of(text, self.top.min(end));
        let cursor = text.selection.cursor;
        match self.pending.take() {
            None => {}
            Some(Reveal::Cursor) if text.carried.is_none() => {
                self.show(text, cursor, ROW_MARGIN, COLUMN_MARGIN)
            }
            Some(Reveal::Pointer { margin }) => self.show(text, cursor, margin, margin),
            Some(Reveal::Cursor | Reveal::Block) => {
                let carried = text.carried.map(|shift| shift.shown());
                let block = carried.clone().unwrap_or_else(|| text.selection.lines(text.buffer));
                if block.len() + 2 * ROW_MARGIN <= self.height {
                    self.show_row(text, Position::new(block.end.saturating_sub(1), 0), ROW_MARGIN);
                    self.show_row(text, Position::new(block.start, 0), ROW_MARGIN);
                }
                let focus = carried.map_or(cursor, |lines| Position::new(lines.start, 0));
                self.show(text, focus, ROW_MARGIN, COLUMN_MARGIN);
            }
        }
        if self.top.line + self.height > end.line {
            let highest =
                self.step_rows(text, self.row_of(text, end), 1 - self.height.max(1) as isize);
            self.top = self.top.min(highest);
        }
    }

    fn show(&mut self, text: &Shown, position: Position, rows: usize, columns: usize) {
        self.show_row(text, position, rows);
        if self.layout.wrap.is_none() {
            self.show_column(text, position, columns);
        }
    }

    fn show_row(&mut self, text: &Shown, position: Position, margin: usize) {
        let below_top = self.height.saturating_sub(1) as isize;
        let margin = (margin as isize).min(below_top / 2);
        let (top, row) = (self.top, self.row_of(text, position));
        let step = |row, rows| self.step_rows(text, row, rows);
        let top_with_rows_below = |rows| step(step(row, rows), -below_top);
        let near = top.max(top_with_rows_below(margin)).min(step(row, -margin));
        let is_jump = near != top && step(near.min(top), below_top + 1) < near.max(top);
        self.top = if is_jump { top_with_rows_below(below_top / 2) } else { near };
    }

    fn show_column(&mut self, text: &Shown, position: Position, margin: usize) {
        let (line, landmark) = (text.line(position.line), Layout::scroll_landmark(position.byte));
        let column = self.layout.column(line, Layout::origin(line, landmark), position.byte);
        if self.landmark != landmark {
            (self.landmark, self.left) = (landmark, column.saturating_sub(self.cursor_x));
        }
        let margin = margin.min(self.width / 4);
        let least = (column + margin + 1).saturating_sub(self.width.max(1));
        self.left = self.left.max(least).min(column.saturating_sub(margin));
        self.cursor_x = column - self.left;
    }

    fn row_of(&self, text: &Shown, position: Position) -> Position {
        let line = text.line(position.line);
        Position::new(position.line, self.layout.row_start(line, position.byte.min(line.len())))
    }

    /// The offset that the columns of `row` count from.
    pub fn origin(&self, text: &Shown, row: Position, landmark: usize) -> usize {
        if self.layout.wrap.is_some() {
            row.byte
        } else {
            Layout::origin(text.line(row.line), landmark)
        }
    }

    /// The row after `row`, if there is one.
    pub fn next_row(&self, text: &Shown, row: Position) -> Option<Position> {
        let line = text.line(row.line);
        match self.layout.row_end(line, row.byte) {
            end if end < line.len() => Some(Position::new(row.line, end)),
            _ => (row.line < text.last_line()).then_some(Position::new(row.line + 1, 0)),
        }
    }

    /// The row `rows` below `row`, or the first or the last.
    fn step_rows(&self, text: &Shown, mut row: Position, rows: isize) -> Position {
        if self.layout.wrap.is_none() {
            return Position::new(row.line.saturating_add_signed(rows).min(text.last_line()), 0);
        }
        for _ in 0..rows {
            row = self.next_row(text, row).unwrap_or(row);
        }
        let mut up = rows.min(0).unsigned_abs();
        while up > 0 && row > Position::default() {
            let line = row.line - usize::from(row.byte == 0);
            let byte = row.byte.checked_sub(1).unwrap_or(text.line(line).len());
            let above = self.layout.rows_up_to(text.line(line), byte);
            row = Position::new(line, above[above.len().saturating_sub(up)].start);
            up = up.saturating_sub(above.len());
        }
        row
    }
}
