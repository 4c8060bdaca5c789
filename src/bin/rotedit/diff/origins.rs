//! Where each line of a text was in an earlier state of it.
//!
//! The history tells that for lines that were moved or typed in, without a look at any text. Only the lines
//! that it leaves over, such as those that were cut and pasted, are compared.

use rotedit::{Block, Change, Error, LineBuffer, Revision};

use super::changes::between;
use crate::memory::{collect, push, reserve};

/// The origin of a line that the old text did not have.
pub const NEW: u32 = u32::MAX;
/// Set in the origin of a line whose bytes may differ from what they were.
pub const TOUCHED: u32 = 1 << 31;
/// Each round of comparing pairs lines that are in the same order, so it finds one more crossing block.
const ROUNDS: usize = 4;

pub struct Origins {
    /// For each line, its old index.
    pub lines: Vec<u32>,
    /// The old indices of the lines that are gone or touched, and those lines.
    pub indices: Vec<usize>,
    pub old: Block,
    /// Whether the last line has gained or lost its ending.
    pub final_ending: Option<bool>,
}

impl Origins {
    pub fn since(text: &mut LineBuffer, revision: Revision) -> Result<Self, Error> {
        let changes = text.changes_since(revision)?;
        let old_len = changes.iter().rev().fold(text.len(), |len, change| match change {
            Change::Replaced { range, end, .. } => len + range.end.line - end.line,
            _ => len,
        });
        let (mut lines, mut final_ending) = (collect(0..require_short(old_len)?)?, None);
        let mut indices = Vec::new();
        for change in changes {
            final_ending = follow(change, &mut lines, &mut indices)?.or(final_ending);
        }
        indices.sort_unstable();
        let old = text.lines_at(revision, &indices)?;
        Self { lines, indices, old, final_ending }.with_equal_lines_paired(text)
    }

    /// For an `old` text that the history does not lead to.
    pub fn in_other(text: &LineBuffer, old: &LineBuffer) -> Result<Self, Error> {
        let is_closed = |text: &LineBuffer| text.end().line == text.len();
        Self {
            lines: collect(std::iter::repeat_n(NEW, text.len()))?,
            indices: collect(0..require_short(old.len())? as usize)?,
            old: old.copy(0..old.len())?,
            final_ending: Some(is_closed(text)).filter(|&now| now != is_closed(old)),
        }
        .with_equal_lines_paired(text)
    }

    /// The old indices of the lines that are gone.
    pub fn gone(&self) -> Result<Vec<usize>, Error> {
        let touched = self.lines.iter().filter(|&&origin| origin != NEW && origin & TOUCHED != 0);
        let mut touched = collect(touched.map(|origin| (origin & !TOUCHED) as usize))?;
        touched.sort_unstable();
        collect(self.indices.iter().copied().filter(|index| touched.binary_search(index).is_err()))
    }

    /// The line that had `index`, which is gone or touched.
    pub fn old_line(&self, index: usize) -> rotedit::Line<'_> {
        self.old.lines().nth(self.indices.partition_point(|&it| it < index)).unwrap_or_default()
    }

    fn with_equal_lines_paired(mut self, text: &LineBuffer) -> Result<Self, Error> {
        let mut left = 0;
        for _ in 0..ROUNDS {
            let gone = if self.indices.is_empty() { Vec::new() } else { self.gone()? };
            if std::mem::replace(&mut left, gone.len()) == gone.len() || gone.is_empty() {
                break;
            }
            let new = collect((0..text.len()).filter(|&line| self.lines[line] == NEW))?;
            let olds = collect(gone.iter().map(|&index| self.old_line(index).bytes()))?;
            let news = collect(new.iter().filter_map(|&line| Some(text.line(line)?.bytes())))?;
            let [olds, news] = [&olds, &news].map(|lines| collect(lines.iter().map(|it| &it[..])));
            let hunks = between(&olds?, &news?)?;
            let stays = |len: usize, side: fn(&imara_diff::Hunk) -> std::ops::Range<u32>| {
                let mut changed = hunks.iter().flat_map(side).peekable();
                (0..len).filter(move |&at| changed.next_if_eq(&(at as u32)).is_none())
            };
            let pairs = stays(gone.len(), |it| it.before.clone())
                .zip(stays(new.len(), |it| it.after.clone()));
            pairs.for_each(|(old, at)| self.lines[new[at]] = gone[old] as u32 | TOUCHED);
        }
        Ok(self)
    }
}

fn require_short(len: usize) -> Result<u32, Error> {
    i32::try_from(len + 1).map(|_| len as u32).map_err(|_| Error::OutOfMemory)
}

/// Does `change` to `origins`, and adds those that it touches first to `touched`. Returns a new final ending.
fn follow(
    change: Change,
    origins: &mut Vec<u32>,
    touched: &mut Vec<usize>,
) -> Result<Option<bool>, Error> {
    match change {
        Change::Replaced { range, end, .. } => {
            let is_in_line = range.start.byte + range.end.byte + end.byte > 0;
            let lines = range.start.line..range.end.line + usize::from(is_in_line);
            for &origin in origins[lines.clone()].iter().filter(|&origin| origin & TOUCHED == 0) {
                push(touched, origin as usize)?;
            }
            let first =
                origins[lines.clone()].first().filter(|_| is_in_line).map(|it| it | TOUCHED);
            let added = end.line - range.start.line;
            reserve(origins, added)?;
            origins.splice(lines, first.into_iter().chain(std::iter::repeat_n(NEW, added)));
        }
        Change::Moved { lines, gap } if gap < lines.start => {
            origins[gap..lines.end].rotate_right(lines.len())
        }
        Change::Moved { lines, gap } => {
            origins[lines.start..gap.max(lines.end)].rotate_left(lines.len())
        }
        Change::Reordered { start, places } => {
            let before = collect(origins[start..][..places.len()].iter().copied())?;
            places.into_iter().zip(before).for_each(|(place, origin)| origins[place] = origin);
        }
        Change::FinalEnding { is_written, .. } => return Ok(Some(is_written)),
        _ => return Err(Error::UnknownRevision),
    }
    Ok(None)
}
