//! Moving and duplicating the selected lines, and moving the item at the cursor.

use rotedit::{Position, Records, Rule};

use super::{Attempt, Transaction};
use crate::explain::Move;

impl Transaction<'_> {
    /// Moves the selected lines `distance` lines down, and says what it did, or why it could not.
    pub fn move_lines(&mut self, distance: isize) -> Attempt<String> {
        let block = self.selection.lines(self.buffer);
        let edge = if distance < 0 { block.start } else { block.end };
        let gap = match edge.checked_add_signed(distance) {
            _ if block.is_empty() => return Ok("no line here to move".into()),
            None => return Ok("already at the top".into()),
            Some(gap) if gap > self.buffer.len() => return Ok("already at the bottom".into()),
            Some(gap) => gap,
        };
        self.moved = Move::of_lines(self.buffer, block, gap)?;
        self.selection = self.selection.shifted(distance);
        Ok(self.moved.as_ref().map(Move::summary).unwrap_or_default())
    }

    /// Moves the item at the cursor, or the selected items. The `records` there spare it a reading of the whole text.
    pub fn slide(
        &mut self,
        rule: &Rule,
        records: Option<&mut Records>,
        distance: isize,
    ) -> Attempt {
        let mut range = self.selection.range();
        if self.selection.ends_at_line_start() {
            range.end = Position::new(range.end.line - 1, self.line(range.end.line - 1).len());
        }
        if range.end.line < self.buffer.len() {
            (range, self.moved) = Move::of_item(self.buffer, rule, records, range, distance)?;
            self.selection = range.into();
        }
        Ok(())
    }

    pub fn duplicate(&mut self) -> Attempt {
        let lines = self.selection.lines(self.buffer);
        self.buffer.paste(lines.end, &self.buffer.copy(lines.clone())?)?;
        self.selection = self.selection.shifted(lines.len() as isize);
        Ok(())
    }
}
