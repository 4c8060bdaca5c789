//! `RANGE g/re/COMMAND` and `v`, as in ed.
//!
//! `g` means: run the command at each marked line in turn, as [`Session::run_in_turn`] does. For the commonest
//! commands the library can make all those edits at once. That is only a fast path, and a test holds it to the
//! same text and the same current line.

use std::{borrow::Cow, ops::Range};

use rotedit::{FrontMatter, LineBuffer, Pattern, Query, Records, Rule, Verb, WarningKind};

use super::{
    Effect, Error, LineCommand, Session, Takes,
    outcome::{Done, Outcome},
    session::Call,
};
use crate::{memory, text::count};

const NOTHING_MARKED: &str = "there is nothing to act on at any marked line";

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
    let mut marked = match is_inverted {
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
    if command.range.is_empty()
        && !command.reorders()
        && (takes_records || session.rule == Some(Rule::Csv))
    {
        drop_marks_outside_records(&mut marked, &rule, buffer, takes_records)?;
        if marked.is_empty() {
            return Ok(Done::idle(NOTHING_MARKED.into()));
        }
    }
    let ran = Done::new(format!("ran it at {}", count(marked.len(), "line")), 0..0);
    match session.run_at_once(&marked, command, &rule, buffer)? {
        Some(outcome) => Ok(Done { outcome, ..ran }),
        None => session.run_in_turn(&marked, command, &rule, buffer, ran),
    }
}

/// Drops the marks that would stand for more than the user has meant. A blank line between two methods would
/// stand for their class. For a command that takes lines, such as `columns`, a CSV header would stand for its table.
fn drop_marks_outside_records(
    marked: &mut Vec<usize>,
    rule: &Rule,
    text: &LineBuffer,
    takes_records: bool,
) -> Result<(), rotedit::Error> {
    if !takes_records {
        let first_row = Records::all(text, rule)?.lines(0).map_or(usize::MAX, |it| it.start);
        marked.retain(|&line| line >= first_row);
    } else if matches!(rule, Rule::Format(_) | Rule::Indent | Rule::Heading) {
        marked
            .retain(|&line| text.line(line).is_some_and(|it| !it.bytes().trim_ascii().is_empty()));
    }
    Ok(())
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
    /// Has the result of [`run_in_turn`](Self::run_in_turn) in one or two edits, if the library has a verb for that.
    fn run_at_once(
        &mut self,
        marked: &[usize],
        command: &LineCommand,
        rule: &Rule,
        buffer: &mut LineBuffer,
    ) -> Result<Option<Outcome>, Error> {
        let (operands, last) = (&command.operands, marked[marked.len() - 1]);
        let columns = Vec::from_iter(operands.texts.iter().map(String::as_str));
        let verb = match (command.effect(), &operands.sort) {
            _ if !command.range.is_empty() => return Ok(None),
            (Effect::Deletes, _) => Verb::Delete,
            (Effect::Moves, _) if operands.target.is_top() => Verb::MoveToStart,
            (Effect::Moves, _) if operands.target.is_last() => Verb::MoveToEnd,
            (Effect::Copies, _) if operands.target.is_last() => Verb::CopyToEnd,
            _ if command.reorders() && is_in_front_matter(marked[0], rule, buffer) => {
                return Ok(None);
            }
            (_, Some(sort)) => Verb::Sort(sort),
            (Effect::OrdersColumns, _) => Verb::Columns(&columns),
            (Effect::Slides, _) => {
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
        // The last run decides the current line. So if anyone will ask for that, this run is made in turn.
        let final_line = match verb {
            _ if self.is_last_command || command.takes(false) == Takes::Lines => None,
            Verb::Sort(_) => Some(last),
            _ => buffer.last_line_to_act_at(rule, marked)?.or(Some(last)),
        };
        let count = marked.partition_point(|&line| final_line.is_none_or(|it| line < it));
        let mut early = Cow::Borrowed(&marked[..count]);
        if self.implied.is_some() {
            Records::retain_starts(buffer, rule, early.to_mut())?;
        }
        self.note_edit(command, rule);
        let Some(final_line) = final_line else {
            buffer.apply_at_each(rule, &early, verb)?;
            self.context.current = buffer.len().min(last + 1);
            return Ok(Some(Outcome::Changed));
        };
        // The first visit does the work of all the early lines, and the later marks follow their lines meanwhile.
        let mut stops =
            Vec::from_iter(early.first().copied().into_iter().chain([final_line, last]));
        stops.dedup();
        let mut early = Some(early).filter(|it| !it.is_empty());
        buffer.visit_lines(&stops, |buffer, line| match early.take() {
            Some(early) => Ok(buffer.apply_at_each(rule, &early, verb).map(|()| 0..0)?),
            None => self.run_at(line, command, buffer),
        })?;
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
                done = Done::idle(NOTHING_MARKED.into());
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

    /// Returns the lines that lose their marks, as those that ed has moved do. So do those of a copied record.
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
        let (len, original) = (buffer.len(), here.as_ref().map_or(0..0, Records::chosen_lines));
        let done = self.act(command, here.as_mut(), buffer)?;
        if let (Outcome::NothingToActOn(_), Some(idle_runs)) =
            (&done.outcome, &mut self.context.idle_runs)
        {
            *idle_runs += 1;
        }
        // The vicinity still has the length that it had before the command.
        let last = (self.context.current + len).saturating_sub(buffer.len());
        self.context.require_near(self.context.current.saturating_sub(1)..last)?;
        Ok(match command.effect() {
            Effect::Moves | Effect::MovesToParent => done.lines,
            Effect::Copies if done.lines.start <= original.start => {
                original.start + buffer.len() - len..original.end + buffer.len() - len
            }
            Effect::Copies => original,
            _ => 0..0,
        })
    }
}

fn is_in_front_matter(line: usize, rule: &Rule, text: &LineBuffer) -> bool {
    FrontMatter::of(text, rule).is_some_and(|it| it.lines().contains(&line))
}

#[cfg(test)]
mod tests;
