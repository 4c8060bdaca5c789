//! Moving, cutting and pasting the chosen records.

use rotedit::{Block, Position, Records};

use super::{Attempt, Selection, Transaction};
use crate::{command, editor::Marks, explain::Move, memory};

impl Transaction<'_> {
    /// Moves them past `distance` siblings, and says what it did, or why it could not. The
    /// selection goes along.
    pub fn move_records(&mut self, records: &mut Records, distance: isize) -> Attempt<String> {
        let (chosen, start) = (records.chosen(), records.chosen_lines().start);
        let edge = if distance < 0 { chosen.start } else { chosen.end };
        let hint = command::inline_hint(records.has_inline_sibling());
        let gap = match edge.checked_add_signed(distance) {
            _ if chosen.is_empty() => return Ok("no record here to move".into()),
            None => return Ok(format!("already the first of its siblings{hint}")),
            Some(gap) if gap > records.len() => {
                return Ok(format!("already the last of its siblings{hint}"));
            }
            Some(gap) => gap,
        };
        self.moved = Move::of_records(self.buffer, records, gap)?;
        self.selection =
            self.selection.shifted(records.chosen_lines().start as isize - start as isize);
        Ok(self.moved.as_ref().map(Move::summary).unwrap_or_default())
    }

    /// Makes them the last children of the chosen one of `parent`, or with a gap puts them among it.
    pub fn transfer_records(
        &mut self,
        records: &mut Records,
        parent: Records,
        gap: Option<usize>,
    ) -> Attempt<String> {
        let transfer = match gap {
            Some(gap) => self.buffer.move_among(records, parent, gap)?,
            None => self.buffer.move_into(records, Some(parent))?,
        };
        self.selection = Selection::of_lines(records.chosen_lines());
        let report;
        (report, self.moved) = Move::of_transfer(&transfer, records, self.buffer);
        Ok(report)
    }

    /// Brings the `picked` ones together at the first of them, and chooses them.
    pub fn gather_records(&mut self, records: &mut Records, picked: &Marks) -> Attempt {
        let indices = memory::collect(picked.iter().take(if picked.as_run().is_some() {
            0
        } else {
            usize::MAX
        }))?;
        match indices.first() {
            Some(&first) => self.buffer.gather_records(records, &indices, first)?,
            None => records.choose(picked.as_run().unwrap_or_default()),
        }
        Ok(())
    }

    /// Leaves the cursor on a sibling, if there is one.
    pub fn cut_records(&mut self, records: &Records) -> Attempt<Block> {
        let (block, line) = command::cut(self.buffer, records)?;
        self.selection = Position::new(line, 0).into();
        Ok(block)
    }

    /// Selects what it pasted.
    pub fn paste_records(&mut self, records: &Records, gap: usize, block: &Block) -> Attempt {
        self.selection =
            Selection::of_lines(self.buffer.paste_records(&mut records.clone(), gap, block)?);
        Ok(())
    }
}
