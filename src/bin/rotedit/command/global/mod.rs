//! `RANGE g/re/COMMAND` and `v`, as in ed.

use std::{borrow::Cow, ops::Range};

use rotedit::{FrontMatter, LineBuffer, Pattern, Query, Records, Rule, Verb, WarningKind};

use super::{
    Error, LineCommand, Session, Takes,
    outcome::{Done, Outcome},
    session::Call,
};
use crate::{memory, text::count};

pub(super) fn where_matching(call: Call) -> Result<Done, Error> {
    run(call, false)
}

pub(super) fn where_not_matching(call: Call) -> Result<Done, Error> {
    run(call, true)
}

fn run(
    Call { session, buffer, operands, records, .. }: Call,
    is_inverted: bool,
) -> Result<Done, Error> {
    let Some(command) = operands.inner.as_deref() else { return Ok(Done::default()) };
    let (rule, lines) = (session.rule_for(command)?, records.chosen_lines());
    let takes_records =
        session.rule.is_some() && rule != Rule::Line && command.takes(false) != Takes::Lines;
    let regex = session.context.regex(&operands.regex)?;
    let marked = match is_inverted {
        false => buffer.matching_lines(lines, regex)?,
        true => {
            records_without(buffer, if takes_records { &rule } else { &Rule::Line }, lines, regex)?
        }
    };
    if marked.is_empty() {
        let which = match is_inverted {
            true => format!("every {}", if takes_records { "record" } else { "line" }),
            false => "no line".into(),
        };
        return Ok(Done::idle(format!("{which} matches /{regex}/")));
    }
    let ran = Done::new(format!("ran it at {}", count(marked.len(), "line")), 0..0);
    match session.run_at_once(&marked, command, &rule, buffer)? {
        Some(outcome) => Ok(Done { outcome, ..ran }),
        None => session.run_in_turn(&marked, command, &rule, buffer, ran),
    }
}

/// The key lines of the siblings at `lines` in which no line matches `regex`.
fn records_without(
    text: &LineBuffer,
    rule: &Rule,
    lines: Range<usize>,
    regex: &Pattern,
) -> Result<Vec<usize>, rotedit::Error> {
    let query = if lines.len() == text.len() { Query::Reorder(None) } else { Query::Range(lines) };
    let records = Records::select(text, rule, query)?;
    let mut matching = text.matching_lines(records.chosen_lines(), regex)?.into_iter().peekable();
    let unmatched = records.chosen().filter(|&index| {
        let lines = records.lines(index).unwrap_or_default();
        let passed = std::iter::from_fn(|| matching.next_if(|&line| line < lines.end));
        passed.last().is_none_or(|line| line < lines.start)
    });
    memory::collect(unmatched.filter_map(|index| records.key_line(index)))
}

impl Session {
    /// Runs `command` at all the `marked` lines in one edit, if the library has a verb for that.
    fn run_at_once(
        &mut self,
        marked: &[usize],
        command: &LineCommand,
        rule: &Rule,
        buffer: &mut LineBuffer,
    ) -> Result<Option<Outcome>, Error> {
        let (operands, len, last) = (&command.operands, buffer.len(), marked[marked.len() - 1]);
        let columns = Vec::from_iter(operands.texts.iter().map(String::as_str));
        let verb = match (command.name, &operands.sort) {
            _ if !command.range.is_empty() && !command.range.is_current() => return Ok(None),
            ("d", _) => Verb::Delete,
            ("m", _) if operands.target.is_top() => Verb::MoveToStart,
            ("m", _) if operands.target.is_last() => Verb::MoveToEnd,
            ("t", _) if operands.target.is_last() => Verb::CopyToEnd,
            _ if command.reorders() && is_in_front_matter(marked[0], rule, buffer) => {
                return Ok(None);
            }
            (_, Some(sort)) => Verb::Sort(sort),
            ("columns", _) => Verb::Columns(&columns),
            ("slide", _) => {
                self.context.current = last + 1;
                let regex = self.context.regex(&operands.regex)?;
                return Ok(Some(
                    match buffer.slide_matches(rule, marked, regex, operands.number)? {
                        0 => Outcome::NothingToActOn(format!("no marked line matches /{regex}/")),
                        _ => Outcome::Changed,
                    },
                ));
            }
            _ => return Ok(None),
        };
        let mut marked = Cow::Borrowed(marked);
        if self.implied.is_some() {
            Records::retain_starts(buffer, rule, marked.to_mut())?;
        }
        self.note_edit(command, rule);
        buffer.apply_at_each(rule, &marked, verb)?;
        self.context.current = match verb {
            Verb::Delete => (last + 2).saturating_sub(len - buffer.len()).min(buffer.len()),
            Verb::MoveToStart => 1,
            Verb::MoveToEnd | Verb::CopyToEnd => buffer.len(),
            _ => buffer.len().min(last + 1),
        };
        Ok(Some(Outcome::Changed))
    }

    /// Runs `command` at one `marked` line after the other. It has nothing to act on only if no run has.
    fn run_in_turn(
        &mut self,
        marked: &[usize],
        command: &LineCommand,
        rule: &Rule,
        buffer: &mut LineBuffer,
        mut done: Done,
    ) -> Result<Done, Error> {
        let start = buffer.revision();
        self.context.idle_runs = Some(0);
        let outcome = match command.action.traits.is_local
            && command.takes(false) != Takes::Lines
            && !command.sorts_deep()
        {
            true => self.run_in_windows(marked, command, rule, buffer),
            false => buffer.visit_lines(marked, |buffer, line| self.run_at(line, command, buffer)),
        };
        let idle_runs = self.context.idle_runs.take().unwrap_or(0);
        outcome?;
        if buffer.revision() == start {
            let mut warnings = buffer.take_warnings();
            let is_idle = |kind| kind == WarningKind::NothingToOrder;
            let others: usize =
                warnings.iter().filter(|it| is_idle(it.kind)).map(|it| it.count).sum();
            if idle_runs + others < marked.len() {
                warnings.retain(|it| !is_idle(it.kind));
            } else if others == 0 {
                done = Done::idle("there is nothing to act on at any marked line".into());
            }
            done.settle(warnings, Some(command.action.traits.already));
        }
        Ok(done)
    }

    fn run_in_windows(
        &mut self,
        marked: &[usize],
        command: &LineCommand,
        rule: &Rule,
        buffer: &mut LineBuffer,
    ) -> Result<(), Error> {
        buffer.visit_records(rule, marked, |buffer, line, vicinity| {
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
    ) -> Result<Range<usize>, Error> {
        self.context.current = line + 1;
        let mut here = None;
        if command.range.is_empty() {
            // Where only the line tells what a command is for, `act` finds the records.
            let rule = self.rule.as_ref().filter(|rule| match command.takes(false) {
                Takes::Lines => false,
                Takes::Records => true,
                Takes::Siblings => !is_in_front_matter(line, rule, buffer),
            });
            let rule = rule.unwrap_or(&Rule::Line);
            let records = Records::select(buffer, rule, Query::Cursor(line..line + 1))?;
            here = Some(if command.reorders() { records.or_children(buffer)? } else { records });
        }
        let len = buffer.len();
        let done = self.act(command, here.as_mut(), buffer)?;
        if let (Outcome::NothingToActOn(_), Some(idle_runs)) =
            (&done.outcome, &mut self.context.idle_runs)
        {
            *idle_runs += 1;
        }
        // The vicinity still has the length that it had before the command.
        let last = (self.context.current + len).saturating_sub(buffer.len());
        self.context.require_near(self.context.current.saturating_sub(1)..last)?;
        Ok(if matches!(command.name, "m" | "into") { done.lines } else { 0..0 })
    }
}

fn is_in_front_matter(line: usize, rule: &Rule, text: &LineBuffer) -> bool {
    FrontMatter::of(text, rule).is_some_and(|it| it.lines().contains(&line))
}

#[cfg(test)]
mod tests;
