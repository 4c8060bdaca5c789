//! The cursor, and the text between it and its anchor.

use std::ops::Range;

use rotedit::Position;

use super::Editor;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Selection {
    pub anchor: Position,
    pub cursor: Position,
    /// Made of whole lines, even if it ends on a last line that has no ending to select.
    pub by_lines: bool,
}

impl Selection {
    pub fn range(&self) -> Range<Position> {
        self.anchor.min(self.cursor)..self.anchor.max(self.cursor)
    }

    pub fn is_empty(&self) -> bool {
        self.anchor == self.cursor
    }

    pub(super) fn is_whole_lines(&self) -> bool {
        !self.is_empty() && (self.by_lines || (self.anchor.byte == 0 && self.cursor.byte == 0))
    }

    pub(super) fn shifted(mut self, lines: isize) -> Self {
        for position in [&mut self.anchor, &mut self.cursor] {
            position.line = position.line.saturating_add_signed(lines);
        }
        self
    }
}

impl Editor {
    pub(super) fn select(&mut self, range: Range<Position>) {
        self.selection = Selection { anchor: range.start, cursor: range.end, by_lines: false };
    }

    pub(super) fn place_cursor(&mut self, position: Position) {
        self.select(position..position);
    }

    /// The lines that the selection touches, except one at whose start it ends. There are none on
    /// the empty row after a final ending.
    pub(super) fn selected_lines(&self) -> Range<usize> {
        let Range { start, end } = self.selection.range();
        let ends_at_start = end.byte == 0 && end.line > start.line;
        start.line..self.buffer().len().min(end.line + usize::from(!ends_at_start))
    }

    pub(super) fn select_line(&mut self) {
        let lines = self.selected_lines();
        let end = lines.end + usize::from(self.selection.is_whole_lines());
        self.select(Position::new(lines.start, 0)..Position::new(end, 0));
        self.selection.by_lines = true;
    }

    /// Brings both ends back into the text, and out of any character that an edit closed over them.
    pub(super) fn clamp_selection(&mut self) {
        let clamp = |position: Position| {
            let last = self.last_line();
            let Position { line, byte } = position.min(Position::new(last, usize::MAX));
            let text = self.line(line);
            let byte = (0..=byte.min(text.len())).rfind(|&byte| text.is_char_boundary(byte));
            Position::new(line, byte.unwrap_or(0))
        };
        let (anchor, cursor) = (clamp(self.selection.anchor), clamp(self.selection.cursor));
        self.selection = Selection { anchor, cursor, ..self.selection };
    }
}
