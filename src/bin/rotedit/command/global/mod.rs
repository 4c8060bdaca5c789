//! `RANGE g/re/COMMAND` and `v`, as in ed.

use rotedit::{LineBuffer, Query, Records, Verb as Each};

use super::{Addresses, Error, Inline, LineCommand, Pattern, Session, Verb, run::Done};
use crate::{memory, text::count};

pub(super) struct Global {
    pub(super) pattern: Pattern,
    /// Whether it marks the lines that do not match.
    pub(super) is_inverted: bool,
    pub(super) command: LineCommand,
}

impl Global {
    /// The verb, if it takes only the marked line.
    fn verb_at_line(&self) -> Option<&Verb> {
        let range = &self.command.range;
        (range.is_empty() || range.is_current()).then_some(&self.command.verb)
    }

    /// The command, if the library can run it at all the lines at once.
    fn as_one(&self) -> Option<Each<'_>> {
        Some(match self.verb_at_line()? {
            Verb::Delete => Each::Delete,
            Verb::Move(target) if target.is_top() => Each::MoveToStart,
            Verb::Move(target) if target.is_last() => Each::MoveToEnd,
            Verb::Copy(target) if target.is_last() => Each::CopyToEnd,
            Verb::Sort(sort) | Verb::Inline(Inline::Sort(sort)) => Each::Sort(sort),
            _ => return None,
        })
    }
}

impl Session {
    pub(super) fn global(
        &mut self,
        range: &Addresses,
        global: &Global,
        buffer: &mut LineBuffer,
    ) -> Result<Done, Error> {
        let is_all = range.is_empty() || range.is_everything();
        let lines = if is_all { 0..buffer.len() } else { self.context.lines(range, buffer)? };
        let mut marked =
            buffer.matching_lines(lines.clone(), self.context.regex(&global.pattern)?)?;
        if global.is_inverted {
            let mut matching = marked.into_iter().peekable();
            marked = memory::collect(lines.filter(|line| matching.next_if_eq(line).is_none()))?;
        }
        let Some(&last) = marked.last() else { return Ok(Done::default()) };
        let len = buffer.len();
        let rule = &if matches!(global.command.verb, Verb::Inline(_)) {
            self.language()
        } else {
            self.rule.clone()
        };
        if let Some(Verb::Inline(Inline::Slide(pattern, distance))) = global.verb_at_line() {
            buffer.slide_matches(rule, &marked, self.context.regex(pattern)?, *distance)?;
            self.context.current = last + 1;
            return Ok(ran_at(&marked));
        }
        match global.as_one() {
            Some(verb) => {
                buffer.apply_at_each(rule, &marked, verb)?;
                self.context.current = match verb {
                    Each::Delete => (last + 2).saturating_sub(len - buffer.len()).min(buffer.len()),
                    Each::MoveToStart => 1,
                    Each::MoveToEnd | Each::CopyToEnd => buffer.len(),
                    _ => buffer.len().min(last + 1),
                };
            }
            // A script or a send must not run twice, and the others need all of the text.
            None if matches!(
                global.command.verb,
                Verb::Filter(_) | Verb::Send(_) | Verb::Into(_) | Verb::Inline(_)
            ) =>
            {
                buffer.visit_lines(&marked, |buffer, line| {
                    self.run_at(line, &global.command, buffer)
                })?
            }
            None => self.run_in_windows(&marked, &global.command, buffer)?,
        }
        Ok(ran_at(&marked))
    }

    fn run_in_windows(
        &mut self,
        marked: &[usize],
        command: &LineCommand,
        buffer: &mut LineBuffer,
    ) -> Result<(), Error> {
        buffer.visit_records(&self.rule.clone(), marked, |buffer, line, vicinity| {
            let before = self.context.clone();
            self.context.vicinity = vicinity;
            let outcome = self.run_at(line, command, buffer);
            self.context.current += self.context.vicinity.take().map_or(0, |it| it.offset);
            outcome.inspect_err(|_| self.context = before)
        })
    }

    /// Returns the lines that lose their marks, as those that ed has moved do.
    fn run_at(
        &mut self,
        line: usize,
        command: &LineCommand,
        buffer: &mut LineBuffer,
    ) -> Result<std::ops::Range<usize>, Error> {
        self.context.current = line + 1;
        let mut here = None;
        if command.range.is_empty() {
            let records = Records::select(buffer, &self.rule, Query::Cursor(line..line + 1))?;
            let records = if command.reorders() { records.or_children(buffer)? } else { records };
            self.context.require_near(records.chosen_lines())?;
            if records.chosen().is_empty() {
                return Ok(0..0);
            }
            here = Some(records);
        }
        let len = buffer.len();
        let done = self.run(command, here.as_mut(), buffer)?;
        // The vicinity still has the length that it had before the command.
        let last = (self.context.current + len).saturating_sub(buffer.len());
        self.context.require_near(self.context.current.saturating_sub(1)..last)?;
        Ok(if matches!(command.verb, Verb::Move(_) | Verb::Into(_)) { done.lines } else { 0..0 })
    }
}

fn ran_at(marked: &[usize]) -> Done {
    Done { report: format!("ran it at {}", count(marked.len(), "line")), ..Done::default() }
}

#[cfg(test)]
mod tests;
