//! Moving and duplicating the selected lines.

use super::{Editor, Outcome, Reveal};
use crate::explain::Trace;

impl Editor {
    /// Moves the selected lines `distance` lines down, if there is room.
    pub(super) fn move_lines(&mut self, distance: isize) -> Outcome {
        let block = self.selected_lines();
        let edge = if distance < 0 { block.start } else { block.end };
        let Some(gap) = edge.checked_add_signed(distance).filter(|&gap| gap <= self.buffer().len())
        else {
            return Ok(());
        };
        if let Some(trace) = Trace::of_move(self.buffer_mut(), block, gap)? {
            self.selection = self.selection.shifted(distance);
            self.viewport.reveal = Some(Reveal::Block);
            self.say(trace.summary());
            self.last_move = Some((trace, self.buffer().revision()));
        }
        Ok(())
    }

    pub(super) fn duplicate(&mut self) -> Outcome {
        let lines = self.selected_lines();
        let block = self.buffer().copy(lines.clone())?;
        self.buffer_mut().paste(lines.end, &block)?;
        self.selection = self.selection.shifted(lines.len() as isize);
        Ok(())
    }
}
