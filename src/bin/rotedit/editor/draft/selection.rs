//! The cursor, and the text between it and its anchor.

use std::ops::Range;

use rotedit::{LineBuffer, Position};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Selection {
    pub anchor: Position,
    pub cursor: Position,
    /// Made of whole lines, even if it ends on a last line that has no ending to select.
    pub by_lines: bool,
}

impl From<Range<Position>> for Selection {
    fn from(range: Range<Position>) -> Self {
        Self { anchor: range.start, cursor: range.end, by_lines: false }
    }
}

impl From<Position> for Selection {
    fn from(cursor: Position) -> Self {
        (cursor..cursor).into()
    }
}

impl Selection {
    pub fn of_lines(lines: Range<usize>) -> Self {
        Self {
            anchor: Position::new(lines.start, 0),
            cursor: Position::new(lines.end, 0),
            by_lines: true,
        }
    }

    pub fn range(&self) -> Range<Position> {
        self.anchor.min(self.cursor)..self.anchor.max(self.cursor)
    }

    pub fn is_empty(&self) -> bool {
        self.anchor == self.cursor
    }

    pub(super) fn is_whole_lines(&self) -> bool {
        !self.is_empty() && (self.by_lines || (self.anchor.byte == 0 && self.cursor.byte == 0))
    }

    pub fn shifted(mut self, lines: isize) -> Self {
        for position in [&mut self.anchor, &mut self.cursor] {
            position.line = position.line.saturating_add_signed(lines);
        }
        self
    }

    /// Whether it ends at the start of a later line, as a selection of whole lines does.
    pub(super) fn ends_at_line_start(&self) -> bool {
        let Range { start, end } = self.range();
        end.byte == 0 && end.line > start.line
    }

    /// The lines that it touches, except one at whose start it ends. There are none on the empty
    /// row after a final ending.
    pub fn lines(&self, text: &LineBuffer) -> Range<usize> {
        let Range { start, end } = self.range();
        start.line..text.len().min(end.line + usize::from(!self.ends_at_line_start()))
    }

    /// Its lines whole, or if they are already, one more.
    pub fn with_next_line(&self, text: &LineBuffer) -> Self {
        let lines = self.lines(text);
        Self::of_lines(lines.start..lines.end + usize::from(self.is_whole_lines()))
    }

    /// With both ends in the text, and out of any character that an edit closed over them.
    pub(super) fn clamped(self, text: &LineBuffer) -> Self {
        let clamp = |position: Position| {
            let Position { line, byte } = position.min(Position::new(text.end().line, usize::MAX));
            let text = text.line(line).unwrap_or_default();
            let byte = (0..=byte.min(text.len())).rfind(|&byte| text.is_char_boundary(byte));
            Position::new(line, byte.unwrap_or(0))
        };
        Self { anchor: clamp(self.anchor), cursor: clamp(self.cursor), ..self }
    }
}
