//! Where carried records are to be dropped.

use rotedit::{Error, LineBuffer, Records};

use crate::{
    editor::{
        Marks,
        draft::{Selection, Transaction},
        notices::Attempt,
    },
    memory,
    text::{count, record_noun},
};

/// Which records go where, as a path that starts at their own siblings.
#[derive(Clone, Default)]
pub struct DropTarget {
    pub picked: Marks,
    /// First out of so many parents, and then into the records at these indices.
    pub(super) ups: usize,
    pub(super) downs: Vec<usize>,
    /// How many of the siblings there stay above them.
    pub top: usize,
}

impl DropTarget {
    pub fn is_among_own(&self) -> bool {
        self.ups == 0 && self.downs.is_empty()
    }

    /// The gap among the siblings there.
    pub fn gap(&self) -> usize {
        match self.top.checked_sub(1) {
            Some(above) if self.is_among_own() => self.picked.nth_other(above) + 1,
            _ => self.top,
        }
    }

    /// The siblings there, once the picked ones of `records` have been gathered at the first of them.
    fn siblings(&self, text: &LineBuffer, records: &Records) -> Result<Records, Error> {
        let mut list = (0..self.ups).fold(records.clone(), |list, _| list.parent().unwrap_or(list));
        for (step, &index) in self.downs.iter().enumerate() {
            let others = self.picked.others_before(index);
            let is_passed = self.ups == 0 && step == 0 && others < index;
            list =
                list.children(text, if is_passed { others + self.picked.len() } else { index })?;
        }
        Ok(list)
    }

    /// Takes the picked records to this place.
    pub(super) fn drop_records(
        &self,
        change: &mut Transaction,
        records: &mut Records,
    ) -> Attempt<String> {
        let picked = &self.picked;
        if self.is_among_own() && picked.as_run().is_none() {
            change.buffer.gather_records(records, &memory::collect(picked.iter())?, self.gap())?;
            change.selection = Selection::of_lines(records.chosen_lines());
            return Ok(format!("gathered {}", count(picked.len(), record_noun(records.rule()))));
        }
        change.gather_records(records, picked)?;
        if self.is_among_own() {
            change.selection = Selection::of_lines(records.chosen_lines());
            return change
                .move_records(records, self.top as isize - records.chosen().start as isize);
        }
        let siblings = self.siblings(change.buffer, records)?;
        // At the end of a parent, the library finds the body that suits them.
        match siblings.parent().filter(|_| self.gap() == siblings.len()) {
            Some(parent) => {
                drop(siblings);
                change.transfer_records(records, parent, None)
            }
            None => change.transfer_records(records, siblings, Some(self.gap())),
        }
    }
}
