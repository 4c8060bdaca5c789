//! Which part of the text is in sight. A *row* is the position where a screen row starts.

use rotedit::Position;

use super::{Editor, Mode, Motion};
use crate::text::Layout;

/// Rows and columns of context that are kept around the cursor.
const ROW_MARGIN: usize = 2;
const COLUMN_MARGIN: usize = 8;

#[derive(Clone, Copy, Default)]
pub struct Viewport {
    pub top: Position,
    /// Unwrapped lines are laid out from this offset, and shown from column `left` of that.
    pub landmark: usize,
    pub left: usize,
    /// The cells for line numbers, and those for text.
    pub gutter: usize,
    pub width: usize,
    pub height: usize,
    /// The cell of the text's width that the cursor was last seen in.
    cursor_x: usize,
    /// Scrolling waits until the view is needed, so that a burst of keys pays for it once.
    pub(super) reveal: Option<Reveal>,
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

impl Editor {
    /// Gives the text this much of the screen, and scrolls as the last actions asked.
    pub fn fit(&mut self, width: usize, height: usize) {
        let digits = (self.last_line() + 1).ilog10() as usize + 1;
        let gutter = Some(digits.max(3) + 2).filter(|gutter| width >= 2 * gutter).unwrap_or(0);
        let view = &mut self.viewport;
        if (view.width, view.height) != (width - gutter, height) {
            view.reveal.get_or_insert(Reveal::Cursor);
        }
        (view.gutter, view.width, view.height) = (gutter, width - gutter, height);
        self.layout.wrap = self.layout.wrap.map(|_| self.wrap_width());
        self.settle_view();
    }

    /// One cell stays free for the cursor after a full row.
    fn wrap_width(&self) -> usize {
        self.viewport.width.saturating_sub(1).max(1)
    }

    pub(super) fn toggle_wrap(&mut self) {
        self.layout.wrap = self.layout.wrap.xor(Some(self.wrap_width()));
        (self.viewport.landmark, self.viewport.left) = (0, 0);
        self.say(if self.layout.wrap.is_some() { "soft wrap on" } else { "soft wrap off" });
    }

    /// The rows that a page key moves down by.
    pub(super) fn page(&self, motion: Motion) -> isize {
        let rows = self.viewport.height.saturating_sub(1).max(1) as isize;
        if motion == Motion::PageUp { -rows } else { rows }
    }

    /// Scrolls, and leaves the cursor where it is.
    pub(super) fn scroll(&mut self, rows: isize) {
        self.settle_view();
        self.viewport.top = self.step_rows(self.viewport.top, rows);
    }

    pub(super) fn settle_view(&mut self) {
        // An edit may have taken away the place that the view started at.
        let top = self.viewport.top.min(Position::new(self.last_line(), usize::MAX));
        self.viewport.top = self.row_of(top);
        let cursor = self.selection.cursor;
        match self.viewport.reveal.take() {
            None => {}
            Some(Reveal::Cursor) => self.reveal(cursor, ROW_MARGIN, COLUMN_MARGIN),
            Some(Reveal::Pointer { margin }) => self.reveal(cursor, margin, margin),
            Some(Reveal::Block) => {
                let carried =
                    if let Mode::Carry(carry) = &self.mode { Some(carry.shown()) } else { None };
                let block = carried.clone().unwrap_or_else(|| self.selected_lines());
                if block.len() + 2 * ROW_MARGIN <= self.viewport.height {
                    self.reveal_row(Position::new(block.end.saturating_sub(1), 0), ROW_MARGIN);
                    self.reveal_row(Position::new(block.start, 0), ROW_MARGIN);
                }
                let focus = carried.map_or(cursor, |lines| Position::new(lines.start, 0));
                self.reveal(focus, ROW_MARGIN, COLUMN_MARGIN);
            }
        }
        let height = self.viewport.height as isize;
        if self.viewport.top.line + self.viewport.height > self.last_line() {
            let last_row = self.row_of(Position::new(self.last_line(), usize::MAX));
            self.viewport.top = self.viewport.top.min(self.step_rows(last_row, 1 - height.max(1)));
        }
    }

    fn reveal(&mut self, position: Position, rows: usize, columns: usize) {
        self.reveal_row(position, rows);
        if self.layout.wrap.is_none() {
            self.reveal_column(position, columns);
        }
    }

    fn reveal_row(&mut self, position: Position, margin: usize) {
        let below_top = self.viewport.height.saturating_sub(1) as isize;
        let margin = (margin as isize).min(below_top / 2);
        let row = self.row_of(position);
        let top_with_rows_below = |rows| self.step_rows(self.step_rows(row, rows), -below_top);
        let top = self.viewport.top;
        let near = top.max(top_with_rows_below(margin)).min(self.step_rows(row, -margin));
        let is_jump = near != top && self.step_rows(near.min(top), below_top + 1) < near.max(top);
        self.viewport.top = if is_jump { top_with_rows_below(below_top / 2) } else { near };
    }

    fn reveal_column(&mut self, position: Position, margin: usize) {
        let (line, landmark) = (self.line(position.line), Layout::scroll_landmark(position.byte));
        let column = self.layout.column(line, Layout::origin(line, landmark), position.byte);
        let view = &mut self.viewport;
        if view.landmark != landmark {
            (view.landmark, view.left) = (landmark, column.saturating_sub(view.cursor_x));
        }
        let margin = margin.min(view.width / 4);
        let least = (column + margin + 1).saturating_sub(view.width.max(1));
        view.left = view.left.max(least).min(column.saturating_sub(margin));
        view.cursor_x = column - view.left;
    }

    pub(super) fn row_of(&self, position: Position) -> Position {
        let line = self.line(position.line);
        Position::new(position.line, self.layout.row_start(line, position.byte.min(line.len())))
    }

    /// The offset that the columns of `row` count from.
    pub fn origin(&self, row: Position, landmark: usize) -> usize {
        if self.layout.wrap.is_some() {
            row.byte
        } else {
            Layout::origin(self.line(row.line), landmark)
        }
    }

    /// The row after `row`, if there is one.
    pub fn next_row(&self, row: Position) -> Option<Position> {
        let line = self.line(row.line);
        match self.layout.row_end(line, row.byte) {
            end if end < line.len() => Some(Position::new(row.line, end)),
            _ => (row.line < self.last_line()).then_some(Position::new(row.line + 1, 0)),
        }
    }

    /// The row `rows` below `row`, or the first or the last.
    pub(super) fn step_rows(&self, mut row: Position, rows: isize) -> Position {
        if self.layout.wrap.is_none() {
            return Position::new(row.line.saturating_add_signed(rows).min(self.last_line()), 0);
        }
        for _ in 0..rows {
            row = self.next_row(row).unwrap_or(row);
        }
        let mut up = rows.min(0).unsigned_abs();
        while up > 0 && row > Position::default() {
            let line = row.line - usize::from(row.byte == 0);
            let byte = row.byte.checked_sub(1).unwrap_or(self.line(line).len());
            let above = self.layout.rows_up_to(self.line(line), byte);
            row = Position::new(line, above[above.len().saturating_sub(up)].start);
            up = up.saturating_sub(above.len());
        }
        row
    }
}
