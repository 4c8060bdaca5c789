//! Carrying out line commands.

use std::ops::Range;

use rotedit::LineBuffer;

use super::{
    Addresses, Error, LineCommand, Pattern, Verb,
    address::{Context, line_matches, no_match},
};
use crate::{explain::Move, text::count};

/// What a command did.
#[derive(Default)]
pub struct Done {
    pub report: String,
    pub moved: Option<Move>,
}

/// What one command leaves for the next.
#[derive(Default)]
pub struct Session {
    context: Context,
    /// The range of a command that has none.
    selected: Option<Range<usize>>,
}

impl Session {
    /// A session at line `current`, counted from 1.
    pub fn new(current: usize) -> Self {
        let mut session = Self::default();
        session.context.current = current;
        session
    }

    /// The current line, counted from 1. It is 0 in an empty text.
    pub fn current(&self) -> usize {
        self.context.current
    }

    /// Moves to line `current`, and makes `selected` the default range.
    pub fn select(&mut self, current: usize, selected: Range<usize>) {
        (self.context.current, self.selected) = (current, Some(selected).filter(|s| !s.is_empty()));
    }

    /// Runs a command that only names a line.
    pub fn go(&mut self, command: &LineCommand, buffer: &LineBuffer) -> Result<(), Error> {
        self.context.current = self.range(command, buffer)?.end;
        Ok(())
    }

    /// Runs `command` as one undo step, and says what it did. An error changes no text.
    pub fn run(&mut self, command: &LineCommand, buffer: &mut LineBuffer) -> Result<Done, Error> {
        if buffer.is_empty()
            && matches!(
                command.verb,
                Verb::Rotate(_) | Verb::Gather(..) | Verb::Reverse | Verb::Sort
            )
            && command.range.is_empty()
        {
            return Ok(Done::default());
        }
        let mut moved = None;
        let lines = self.range(command, buffer)?;
        let size = count(lines.len(), "line");
        let start = buffer.revision();
        let mut report = String::new();
        let mut rotate = |buffer: &mut LineBuffer, block, gap| -> Result<(), Error> {
            if let Some(made) = Move::of_lines(buffer, block, gap)? {
                report = made.summary();
                moved = Some(made);
            }
            Ok(())
        };
        let (current, described) = match &command.verb {
            Verb::Go => (lines.end, String::new()),
            Verb::Move(target) => {
                let gap = self.context.gap(target, buffer)?;
                if lines.start < gap && gap < lines.end {
                    let cause = format!("line {gap} is inside the moved lines {}", numbers(&lines));
                    return Err(Error::new(target.at, cause));
                }
                rotate(buffer, lines.clone(), gap)?;
                (if gap <= lines.start { gap + lines.len() } else { gap }, report)
            }
            Verb::Copy(target) => {
                let gap = self.context.gap(target, buffer)?;
                buffer.paste(gap, &buffer.copy(lines.clone())?)?;
                (gap + lines.len(), format!("copied {size}"))
            }
            Verb::Delete => {
                buffer.cut(lines.clone())?;
                (buffer.len().min(lines.start + 1), format!("deleted {size}"))
            }
            Verb::Rotate(amount) => {
                let split = lines.start + amount.rem_euclid(lines.len() as i64) as usize;
                rotate(buffer, lines.start..split, lines.end)?;
                (lines.end, report)
            }
            Verb::Swap(other) => {
                let (upper, lower) = self.disjoint(lines, other, buffer)?;
                // X M Y becomes M Y X, and then Y M X.
                rotate(buffer, upper.clone(), lower.end)?;
                rotate(buffer, lower.start - upper.len()..lower.end - upper.len(), upper.start)?;
                (lower.end, format!("swapped lines {} and {}", numbers(&upper), numbers(&lower)))
            }
            Verb::Gather(pattern, target) => self.gather(lines, pattern, target, buffer)?,
            Verb::Reverse => {
                buffer.reorder(lines.start, lines.clone().rev())?;
                (lines.end, format!("reversed {size}"))
            }
            Verb::Sort => {
                let texts = buffer.lines().skip(lines.start).map(|line| line.bytes());
                let mut keyed: Vec<_> = texts.zip(lines.clone()).collect();
                // The index breaks ties, so this is stable.
                keyed.sort_unstable();
                let order: Vec<usize> = keyed.into_iter().map(|(_, index)| index).collect();
                buffer.reorder(lines.start, order)?;
                (lines.end, format!("sorted {size}"))
            }
        };
        buffer.group_since(start);
        let changed = buffer.revision() != start;
        self.context.current = current;
        Ok(Done { report: if changed { described } else { "nothing moved".into() }, moved })
    }

    fn range(&mut self, command: &LineCommand, buffer: &LineBuffer) -> Result<Range<usize>, Error> {
        let reorders =
            matches!(command.verb, Verb::Rotate(_) | Verb::Gather(..) | Verb::Reverse | Verb::Sort);
        match &self.selected {
            Some(selected) if command.range.is_empty() => Ok(selected.clone()),
            // On the current line alone these would do nothing, and say nothing.
            None if command.range.is_empty() && reorders && !buffer.is_empty() => {
                Ok(0..buffer.len())
            }
            _ => self.context.lines(&command.range, buffer),
        }
    }

    /// The two ranges of a swap, the upper one first.
    fn disjoint(
        &mut self,
        lines: Range<usize>,
        other: &Addresses,
        buffer: &LineBuffer,
    ) -> Result<(Range<usize>, Range<usize>), Error> {
        match self.context.lines(other, buffer)? {
            lower if lines.end <= lower.start => Ok((lines, lower)),
            upper if upper.end <= lines.start => Ok((upper, lines)),
            both => {
                let cause = format!("lines {} and {} overlap", numbers(&lines), numbers(&both));
                Err(Error::new(other.at, cause))
            }
        }
    }

    /// One stable partition, in O(lines), however the matches are scattered.
    fn gather(
        &mut self,
        lines: Range<usize>,
        pattern: &Pattern,
        target: &Addresses,
        buffer: &mut LineBuffer,
    ) -> Result<(usize, String), Error> {
        let regex = self.context.regex(pattern)?.clone();
        let gap = self.context.gap(target, buffer)?;
        let found: Vec<usize> =
            lines.filter(|&index| line_matches(&regex, buffer, index)).collect();
        let (Some(&first), Some(&last)) = (found.first(), found.last()) else {
            return Err(no_match(pattern, &regex));
        };
        let (above, below) = found.split_at(found.partition_point(|&index| index < gap));
        let start = first.min(gap);
        let order = others(start..gap, above)
            .chain(found.iter().copied())
            .chain(others(gap..last + 1, below));
        buffer.reorder(start, order)?;
        Ok((gap + below.len(), format!("gathered {}", count(found.len(), "line"))))
    }
}

/// The indices of `range` that are not among the ascending `excluded`.
fn others(range: Range<usize>, excluded: &[usize]) -> impl Iterator<Item = usize> {
    let mut excluded = excluded.iter().peekable();
    range.filter(move |index| excluded.next_if_eq(&index).is_none())
}

fn numbers(lines: &Range<usize>) -> String {
    if lines.len() == 1 {
        lines.end.to_string()
    } else {
        format!("{},{}", lines.start + 1, lines.end)
    }
}
