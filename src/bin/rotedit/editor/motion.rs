//! Moving the cursor, by key, by mouse and by number.

use rotedit::Position;

use super::{Editor, Motion, Point, Reveal};
use crate::text::{self, Layout, count};

/// A column, and the landmark that it is counted from in unwrapped lines.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    landmark: usize,
    column: usize,
}

/// A line and a column as users give them, counted from 1.
#[derive(Clone, Copy)]
pub struct Place {
    /// `None` is the last.
    pub line: Option<usize>,
    column: usize,
}

impl Place {
    /// Reads `LINE` or `LINE:COLUMN`, where `$` is the last line.
    pub fn parse(text: &str) -> Option<Self> {
        let number = |digits: &str| {
            let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
            is_number.then(|| digits.parse().unwrap_or(usize::MAX))
        };
        let (line, column) = text.split_once(':').unwrap_or((text, "1"));
        let line = if line == "$" { None } else { Some(number(line)?) };
        Some(Self { line, column: number(column)? })
    }
}

impl Editor {
    pub(super) fn go(&mut self, motion: Motion, selecting: bool, goal: Option<Goal>) {
        let selected = self.selection.range();
        let target = match motion {
            Motion::Left if !selecting && !selected.is_empty() => selected.start,
            Motion::Right if !selecting && !selected.is_empty() => selected.end,
            _ => self.target(motion, goal),
        };
        self.select(if selecting { self.selection.anchor } else { target }..target);
    }

    /// Where `motion` leads. A page scrolls the view along.
    pub(super) fn target(&mut self, motion: Motion, goal: Option<Goal>) -> Position {
        let Position { line, byte } = self.selection.cursor;
        let text = self.line(line);
        let here = |byte| Position::new(line, byte);
        match motion {
            Motion::Left | Motion::WordLeft if byte == 0 && line > 0 => {
                Position::new(line - 1, self.line(line - 1).len())
            }
            Motion::Right | Motion::WordRight if byte == text.len() && line < self.last_line() => {
                Position::new(line + 1, 0)
            }
            Motion::Left => here(text::previous_glyph(text, byte)),
            Motion::Right => here(text::next_glyph(text, byte)),
            Motion::WordLeft => here(text::previous_word(text, byte)),
            Motion::WordRight => here(text::next_word(text, byte)),
            Motion::Home => here(0),
            Motion::End => here(text.len()),
            Motion::Top => Position::default(),
            Motion::Bottom => self.buffer().end(),
            Motion::Up => self.rows_away(-1, goal),
            Motion::Down => self.rows_away(1, goal),
            Motion::PageUp | Motion::PageDown => {
                let rows = self.page(motion);
                self.scroll(rows);
                self.viewport.reveal = Some(Reveal::Cursor);
                self.rows_away(rows, goal)
            }
        }
    }

    /// The place `rows` below the cursor, or the text's end if there is no further row.
    fn rows_away(&mut self, rows: isize, goal: Option<Goal>) -> Position {
        let cursor = self.selection.cursor;
        let here = self.row_of(cursor);
        let goal = goal.unwrap_or_else(|| {
            let landmark = Layout::scroll_landmark(cursor.byte);
            let origin = self.origin(here, landmark);
            Goal {
                landmark,
                column: self.layout.column(self.line(cursor.line), origin, cursor.byte),
            }
        });
        self.goal = Some(goal);
        match self.step_rows(here, rows) {
            row if row != here => self.position_in_row(row, goal.landmark, goal.column),
            _ if rows < 0 => Position::default(),
            _ => self.buffer().end(),
        }
    }

    fn position_in_row(&self, row: Position, landmark: usize, column: usize) -> Position {
        let byte = self.layout.byte_at(self.line(row.line), self.origin(row, landmark), column);
        Position::new(row.line, byte)
    }

    /// The place under the mouse. Below the text, that is on the first row out of sight.
    pub(super) fn position_at(&mut self, point: Point) -> Position {
        self.settle_view();
        let view = &self.viewport;
        let row = self.step_rows(view.top, point.y.min(view.height) as isize);
        self.position_in_row(row, view.landmark, view.left + point.x.saturating_sub(view.gutter))
    }

    pub(super) fn click(&mut self, point: Point) {
        if point.y < self.viewport.height {
            let position = self.position_at(point);
            self.place_cursor(position);
            self.viewport.reveal = Some(Reveal::Pointer { margin: 0 });
        }
    }

    pub(super) fn drag(&mut self, point: Point) {
        let position = self.position_at(point);
        self.select(self.selection.anchor..position);
        // The margin makes a drag along the edge scroll.
        self.viewport.reveal = Some(Reveal::Pointer { margin: 1 });
    }

    pub fn go_to(&mut self, place: Place) {
        let len = self.buffer().len();
        let number = place.line.unwrap_or(len);
        if number > len.max(1) {
            self.say(format!("the file has {}", count(len, "line")));
        }
        let line = number.min(len).saturating_sub(1);
        let byte =
            self.layout.byte_at_exact_column(self.line(line), place.column.saturating_sub(1));
        self.place_cursor(Position::new(line, byte));
        self.viewport.reveal = Some(Reveal::Cursor);
    }
}
