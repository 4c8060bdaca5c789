//! What a save does to the text first: it adds a final ending, and trims edited lines if `.editorconfig` asks for that.

use std::{collections::HashSet, ops::Range};

use rotedit::{Error, LineBuffer, Position};

use super::{
    Draft,
    ending::{FinalEnding, lacks_ending},
};
use crate::{diff::TOUCHED, memory};

impl Draft {
    pub(super) fn will_add_final_ending(&self) -> bool {
        // Undoing everything gives the file as it was opened, even if a save in between had an ending.
        let is_usual = self.had_final_ending && self.steps.can_undo();
        let is_wanted = self.config.insert_final_newline.unwrap_or(is_usual);
        is_wanted
            && self.may_tidy()
            && self.final_ending != FinalEnding::Erased
            && lacks_ending(self.buffer())
    }

    fn may_tidy(&self) -> bool {
        !self.is_readonly && self.document.binary_format().is_none()
    }

    /// Readies the text to be written out. An edit would end what there is to redo, so in that case a clone is
    /// edited. This then returns the buffer, which the caller must put back.
    pub(in crate::editor) fn tidy(&mut self) -> Result<Option<LineBuffer>, Error> {
        let (blanks, adds_ending) = (self.trailing_blanks()?, self.will_add_final_ending());
        if blanks.is_empty() && !adds_ending {
            return Ok(None);
        }
        let mut kept = None;
        if self.steps.can_redo() {
            memory::reserve(&mut Vec::<u64>::new(), self.buffer().len())?;
            kept = Some(self.buffer().clone());
        }
        let (start, buffer) = (self.buffer().revision(), self.document.buffer_mut());
        buffer.atomically(|text| {
            let end = text.end();
            text.replace(end..end, if adds_ending { "\n" } else { "" })?;
            blanks.into_iter().try_for_each(|it| text.replace(it, "").map(drop))
        })?;
        if kept.is_none() {
            self.selection = self.selection.clamped(buffer);
            self.final_ending = if adds_ending { FinalEnding::AS_SAVED } else { self.final_ending };
            self.steps.amend(buffer, start, (self.selection, self.final_ending));
        }
        Ok(kept)
    }

    /// The blanks at the ends of the lines that the user has edited since the last save. A line that has only
    /// moved, or that is again as it was, has not been edited.
    fn trailing_blanks(&mut self) -> Result<Vec<Range<Position>>, Error> {
        if !self.config.trims_trailing_whitespace || !self.may_tidy() {
            return Ok(Vec::new());
        }
        let Ok(origins) = self.origins() else { return Ok(Vec::new()) };
        let old = HashSet::<_>::from_iter(origins.old.lines().map(|it| it.bytes()));
        let touched = origins
            .lines
            .iter()
            .zip(self.buffer().lines())
            .enumerate()
            .filter(|it| it.1.0 & TOUCHED != 0);
        memory::collect(touched.filter_map(|(index, (_, line))| {
            let bytes = line.bytes();
            let len = bytes.iter().rposition(|it| !b" \t".contains(it)).map_or(0, |last| last + 1);
            (len < bytes.len() && !old.contains(&bytes))
                .then(|| Position::new(index, len)..Position::new(index, bytes.len()))
        }))
    }
}
