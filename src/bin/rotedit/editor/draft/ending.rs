//! Whether a save adds a line ending after the last line.
//!
//! Typing on the empty row below the last line leaves the text without a final ending. The save adds one,
//! unless the user has erased the very ending that the file had.

use rotedit::{LineBuffer, Position};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FinalEnding {
    /// The file's own final ending is there, with this many line breaks typed after it.
    Kept {
        breaks_after: usize,
    },
    Erased,
}

/// How a text ends.
#[derive(Clone, Copy)]
pub(super) struct End {
    /// The last row that the cursor can stand on.
    row: usize,
    /// Where the final line ending starts, if there is one.
    ending: Option<Position>,
}

impl End {
    pub(super) fn of(text: &LineBuffer) -> Self {
        let last = text.lines().next_back().filter(|_| !lacks_ending(text));
        Self {
            row: text.end().line,
            ending: last.map(|it| Position::new(text.len() - 1, it.len())),
        }
    }
}

pub(super) fn lacks_ending(text: &LineBuffer) -> bool {
    text.end().byte > 0
}

impl FinalEnding {
    pub(super) const AS_SAVED: Self = Self::Kept { breaks_after: 0 };

    /// The state after an edit that began in `line`, and changed the text's end from `old` to `new`.
    /// `erased_to` is where Backspace or Delete left the cursor, if the edit was one of those.
    pub(super) fn after_edit(
        self,
        line: usize,
        erased_to: Option<Position>,
        (old, new): (End, End),
    ) -> Self {
        let is_ending_erased = erased_to.is_some() && erased_to == old.ending && new.row < old.row;
        match self {
            Self::Erased if new.ending.is_some() => Self::AS_SAVED,
            Self::AS_SAVED if is_ending_erased && new.ending.is_none() => Self::Erased,
            Self::Kept { breaks_after } if line + breaks_after >= old.row => {
                Self::Kept { breaks_after: (breaks_after + new.row).saturating_sub(old.row) }
            }
            _ => self,
        }
    }
}
