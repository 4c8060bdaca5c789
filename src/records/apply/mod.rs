//! The one way from a [`Plan`] to text: mend the marks, move the lines, read again, and compare.

mod arrival;
mod batch;
mod census;
mod layout;
mod marks;
mod refit;
mod transfer;
mod verify;

use std::ops::Range;

pub(super) use batch::Batch;
pub(crate) use marks::Mark;
pub(super) use refit::refit_block;
pub(super) use transfer::{Destination, transfer};

use super::{Plan, Record, Records, Rotation, Siblings};
use crate::{Error, LineBuffer};
use layout::{Layout, Step};

/// What a plan has done.
#[derive(Default)]
pub(crate) struct Applied {
    pub(crate) rotations: Vec<Rotation>,
    /// The records that now stand in the plan's places. None under a rule that only counts lines.
    pub(crate) records: Vec<Record>,
    pub(crate) inserted: Range<usize>,
}

/// Carries out `plan` on the siblings of `records`, which describe `text`, as one undo step. If the
/// result does not read as the plan foretells, the text and its history stay as they were.
pub(crate) fn apply(
    text: &mut LineBuffer,
    records: &Records,
    plan: Plan,
) -> Result<Applied, Error> {
    let siblings = records.siblings();
    let mut mending = marks::mending(text, siblings, &plan)?;
    let mut layout = Layout::of(text, siblings, plan, mending.block.take())?;
    records.require_clear(siblings.span(layout.places.clone()))?;
    let mut applied = Applied { inserted: layout.inserted.clone(), ..Applied::default() };
    text.atomically(|text| {
        text.patch(mending.patches)?;
        end_like_rows(text, siblings, text.len())?;
        for step in layout.steps.drain(..) {
            match step {
                Step::Rotate(rotation) => {
                    let Rotation { lines, amount } = &rotation;
                    text.move_lines(lines.start..lines.start + amount, lines.end)?;
                    applied.rotations.push(rotation);
                }
                Step::Permute { start, order } => text.permute(start, order)?,
                Step::Reverse(lines) => text.reverse_lines(lines)?,
                Step::Remove(lines) => {
                    records.require_clear(lines.clone())?;
                    text.remove(lines)?
                }
                Step::Paste { gap, block } => text.paste(gap, &block)?,
            }
        }
        end_like_rows(text, siblings, layout.inserted.end)?;
        verify::reading(text, records, &layout)
    })?;
    Ok(Applied { records: layout.foretold, ..applied })
}

/// Gives the line before `gap` the ending of the header, in a table that lacks a final ending. Its
/// last line was given the commonest ending, which may be that of the line breaks inside cells.
fn end_like_rows(text: &mut LineBuffer, siblings: Siblings, gap: usize) -> Result<(), Error> {
    let header = siblings.dialect().and_then(|dialect| text.line(dialect.header.clone().last()?));
    match header {
        Some(header) if gap > 0 && !text.is_closed() => text.set_ending(gap - 1, header.ending()),
        _ => Ok(()),
    }
}
