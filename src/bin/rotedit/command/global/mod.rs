//! `RANGE g/re/COMMAND` and `v`, as in ed.

use rotedit::{LineBuffer, Query, Records, Rule, Verb, WarningKind};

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
    let regex = session.context.regex(&operands.regex)?;
    let mut marked = buffer.matching_lines(lines.clone(), regex)?;
    if is_inverted {
        let mut matching = marked.into_iter().peekable();
        marked = memory::collect(lines.filter(|line| matching.next_if_eq(line).is_none()))?;
    }
    if marked.is_empty() {
        return Ok(Done::idle(format!(
            "{} line matches /{regex}/",
            if is_inverted { "every" } else { "no" }
        )));
    }
    let ran = Done::new(format!("ran it at {}", count(marked.len(), "line")), 0..0);
    match session.run_at_once(&marked, command, &rule, buffer)? {
        Some(outcome) => Ok(Done { outcome, ..ran }),
        None => session.run_in_turn(&marked, command, buffer, ran),
    }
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
        buffer.apply_at_each(rule, marked, verb)?;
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
        buffer: &mut LineBuffer,
        mut done: Done,
    ) -> Result<Done, Error> {
        let start = buffer.revision();
        self.context.idle_runs = Some(0);
        let outcome = match command.action.traits.is_local
            && command.takes(false) != Takes::Lines
            && !command.sorts_deep()
        {
            true => self.run_in_windows(marked, command, buffer),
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
            let rule = if command.takes(false) == Takes::Lines { &Rule::Line } else { &self.rule };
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

#[cfg(test)]
mod tests;
