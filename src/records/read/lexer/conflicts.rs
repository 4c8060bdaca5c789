//! The markers of a merge conflict. The first side is read as code, and the rest goes along with its last record.
//!
//! ```text
//!     def f(self):
//! <<<<<<< ours          passed over, though it is at the margin
//!         return 1
//! =======             ┐
//!         return 2    │ not read
//! >>>>>>> theirs      ┘
//! ```

use super::Lexer;
use crate::{Error, records::tree::CONFLICT};

#[derive(Clone, Copy)]
pub(super) struct Conflict {
    pub(super) first_line: u32,
    is_past_first_side: bool,
}

impl Lexer {
    /// Whether `line` is a marker, or belongs to a later side of a conflict.
    #[inline]
    pub(super) fn skips_conflict(&mut self, line: &[u8]) -> Result<bool, Error> {
        let is_marker = |signs: &[u8; 7]| {
            line.strip_prefix(signs).is_some_and(|it| matches!(it, [] | [b' ', ..]))
        };
        let Some(conflict) = &mut self.conflict else {
            if is_marker(b"<<<<<<<") && self.text.is_none() && self.heredocs.is_empty() {
                self.conflict = Some(Conflict { first_line: self.line, is_past_first_side: false });
            }
            return Ok(self.conflict.is_some());
        };
        conflict.is_past_first_side |= is_marker(b"=======") || is_marker(b"|||||||");
        let Conflict { first_line, is_past_first_side } = *conflict;
        if is_past_first_side && is_marker(b">>>>>>>") {
            (self.end, self.conflict) = (self.line + 1, None);
            self.comments.clear();
            self.add_error(first_line, CONFLICT)?;
        }
        Ok(is_past_first_side)
    }
}
