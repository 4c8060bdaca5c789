//! Changes within single lines, all given by the text as it is before any of them.

use std::ops::Range;

use crate::{Error, LineBuffer, Position};

/// Puts `new`, which has no line break, in place of `bytes` of a line.
pub(crate) struct Patch {
    pub(crate) line: usize,
    pub(crate) bytes: Range<usize>,
    pub(crate) new: Vec<u8>,
}

impl LineBuffer {
    /// Makes `patches`, which do not overlap. The caller makes one undo step of them.
    pub(crate) fn patch(&mut self, mut patches: Vec<Patch>) -> Result<(), Error> {
        patches.sort_by_key(|patch| (patch.line, patch.bytes.start));
        for Patch { line, bytes, new } in patches.into_iter().rev() {
            if self.bytes(line)[bytes.clone()] != new {
                self.replace(
                    Position::new(line, bytes.start)..Position::new(line, bytes.end),
                    new,
                )?;
            }
        }
        Ok(())
    }
}
