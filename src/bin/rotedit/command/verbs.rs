//! Carrying out commands: addresses become records, and the library does the rest.

use std::ops::Range;

use rotedit::{Block, LineBuffer, Query, Records, Rule};

use super::{
    Addresses, Error, LineCommand, Outbox, Verb,
    address::{Context, no_match},
};
use crate::{
    explain::Move,
    progress::Progress,
    text::{count, record_noun},
};

/// What a command did.
#[derive(Default)]
pub struct Done {
    pub report: String,
    pub moved: Option<Move>,
    /// Where the lines that it worked on now are. After a deletion, the place to go on from.
    pub lines: Range<usize>,
    /// What else the user may want to know.
    pub hint: Option<String>,
}

/// What one command leaves for the next.
#[derive(Default)]
pub struct Session {
    pub(super) context: Context,
    pub(super) progress: Progress,
    pub rule: Rule,
    /// The rule that the file's name gives it.
    pub own_rule: Rule,
    pub outbox: Outbox,
    /// The lines that the present command's range has named, if it has one.
    addressed: Option<Range<usize>>,
}

impl Session {
    pub fn new(progress: Progress) -> Self {
        Self { progress, ..Self::default() }
    }

    /// The current line, counted from 1. It is 0 in an empty text.
    pub fn current(&self) -> usize {
        self.context.current
    }

    pub fn set_current(&mut self, line: usize) {
        self.context.current = line;
    }

    /// Runs a command that only names a line.
    pub fn go(&mut self, command: &LineCommand, buffer: &LineBuffer) -> Result<(), Error> {
        self.context.current = self.context.lines(&command.range, buffer)?.end;
        Ok(())
    }

    /// Runs `command` as one undo step, on what is `selected` if it has no range of its own. An
    /// error changes no text.
    pub fn run(
        &mut self,
        command: &LineCommand,
        selected: Option<&mut Records>,
        buffer: &mut LineBuffer,
    ) -> Result<Done, Error> {
        if !command.edits() {
            return self.go(command, buffer).map(|()| Done::default());
        }
        let start = buffer.revision();
        self.addressed = None;
        let (range, is_by_lines) = (&command.range, matches!(self.rule, Rule::Line));
        let mut done = match (&command.verb, selected.filter(|_| range.is_empty())) {
            (Verb::Global(global), _) => self.global(range, global, buffer)?,
            (Verb::Inline(verb), selected) => {
                let is_named = !range.is_empty() && !range.is_everything();
                let named = is_named.then(|| self.context.lines(range, buffer)).transpose()?;
                self.inline(verb, named.or(selected.map(|it| it.chosen_lines())), buffer)?
            }
            (verb, Some(records)) => self.apply(verb, records, buffer)?,
            (Verb::Filter(script), _) if range.is_empty() || range.is_everything() => {
                self.filter(script, 0..buffer.len(), buffer)?
            }
            (Verb::Sort(sort), _) if command.sorts_all() && sort.is_deep() => {
                buffer.sort_all(&self.rule, sort)?;
                let hint = is_by_lines
                    .then(|| "lines have no keys: --deep needs a format, as -a gives".into());
                Done {
                    report: "sorted at every depth".into(),
                    lines: 0..buffer.len(),
                    hint,
                    moved: None,
                }
            }
            (verb, None) => {
                let records = &mut self.records(command, buffer)?;
                let is_alone =
                    records.chosen().filter_map(|it| records.key_line(it)).nth(1).is_none();
                let mut done = self.apply(verb, records, buffer)?;
                if let Some(lines) = self
                    .addressed
                    .as_ref()
                    .filter(|_| command.reorders() && is_alone && buffer.revision() == start)
                {
                    done.hint = Some(format!(
                        "there is nothing to reorder at {}: it is one {}",
                        named(lines),
                        record_noun(records.rule())
                    ));
                }
                done
            }
        };
        self.context.current = match command.verb {
            Verb::Delete | Verb::Send(_) => buffer.len().min(done.lines.start + 1),
            _ if done.lines.is_empty() => self.context.current.min(buffer.len()),
            _ => done.lines.end,
        };
        if buffer.revision() == start {
            done.report = "nothing moved".into();
        }
        Ok(done)
    }

    fn records(&mut self, command: &LineCommand, buffer: &LineBuffer) -> Result<Records, Error> {
        let is_empty = buffer.is_empty() && command.range.is_everything();
        let is_whole = command.reorders() && (command.range.is_empty() || is_empty);
        self.addressed =
            (!is_whole).then(|| self.context.lines(&command.range, buffer)).transpose()?;
        let query = match self.addressed.clone() {
            Some(lines) if !command.reorders() => Query::Range(lines),
            lines => Query::Reorder(lines),
        };
        Records::select(buffer, &self.rule, query).map_err(|error| match error {
            rotedit::Error::InvalidSelection { .. } => Error::new(command.range.at, error),
            _ => error.into(),
        })
    }

    fn apply(
        &mut self,
        verb: &Verb,
        records: &mut Records,
        buffer: &mut LineBuffer,
    ) -> Result<Done, Error> {
        let (chosen, lines, len) = (records.chosen(), records.chosen_lines(), buffer.len());
        self.context.require_near(lines.clone())?;
        let noun = record_noun(records.rule());
        let size = count(chosen.len(), noun);
        // Comments that stand alone take no part in a new order.
        let ordered = |records: &Records| {
            count(records.chosen().filter_map(|index| records.key_line(index)).count(), noun)
        };
        let done = |report, lines| Done { report, lines, ..Done::default() };
        let what_is_left = |buffer: &LineBuffer| lines.start..lines.end + buffer.len() - len;
        Ok(match verb {
            Verb::Go | Verb::Global(_) | Verb::Inline(_) => Done::default(),
            Verb::Filter(script) => self.filter(script, lines, buffer)?,
            Verb::Move(target) => {
                let line = self.context.gap(target, buffer)?;
                let gap = gap_after(line, target, records, buffer)?;
                // Two lines that look like items can be one, and then no move is no success.
                let is_within = matches!(records.rule(), Rule::Format(_))
                    && !target.is_last_or_current()
                    && (lines.start + 1..=lines.end).contains(&line)
                    && self.addressed.as_ref().is_some_and(|it| line < it.start || it.end < line);
                if chosen.start < gap && gap < chosen.end || is_within {
                    let cause = format!(
                        "line {line} is inside the moved lines {}{}",
                        numbers(&lines),
                        inline_hint(is_within)
                    );
                    return Err(Error::new(target.at, cause));
                }
                let moved = Move::of_records(buffer, records, gap)?;
                let report = moved.as_ref().map(Move::summary).unwrap_or_default();
                Done { report, moved, lines: records.chosen_lines(), hint: None }
            }
            Verb::Copy(target) => {
                let gap = gap_after(self.context.gap(target, buffer)?, target, records, buffer)?;
                let copy = buffer.paste_records(records, gap, &buffer.copy(lines)?)?;
                done(format!("copied {size}"), copy)
            }
            Verb::Into(target) => {
                let line = self.context.gap(target, buffer)?.checked_sub(1);
                let parent = line.map(|line| Records::at(buffer, records.rule(), line..line + 1));
                let transfer = buffer.move_into(records, parent.transpose()?)?;
                let (report, moved) = Move::of_transfer(&transfer, records, buffer);
                Done { report, moved, lines: records.chosen_lines(), hint: None }
            }
            Verb::Send(target) => {
                self.outbox.check_whole(buffer, &self.own_rule, lines.clone())?;
                let name = self.outbox.send(target, buffer, records)?;
                let line = line_after_cut(records, len - buffer.len());
                done(format!("sent {size} to {name}"), line..line)
            }
            Verb::Delete => {
                let (_, line) = cut(buffer, records)?;
                done(format!("deleted {size}"), line..line)
            }
            Verb::Swap(other) => self.swap(records, other, buffer)?,
            Verb::Rotate(amount) => {
                let rotation = buffer.rotate(records, *amount as isize)?;
                let moved = rotation.and_then(|rotation| {
                    let distance = (rotation.lines.len() - rotation.amount) as isize;
                    let what = Move::describe(rotation.amount, noun, distance);
                    Move::of_rotations(what, &[rotation], buffer)
                });
                let report = moved
                    .as_ref()
                    .map_or_else(|| format!("rotated {}", ordered(records)), Move::summary);
                Done { report, moved, lines, hint: None }
            }
            Verb::Gather(pattern, target) => {
                let regex = self.context.regex(pattern)?.clone();
                let is_by_lines = matches!(records.rule(), Rule::Line);
                if records.len() < 2 - usize::from(is_by_lines) {
                    return Ok(Done::default());
                }
                let gap = gap_after(self.context.gap(target, buffer)?, target, records, buffer)?;
                let gathered = buffer.gather(records, &regex, gap)?;
                if gathered.is_empty() {
                    return Err(no_match(pattern, &regex));
                }
                done(format!("gathered {}", count(gathered.len(), "line")), gathered)
            }
            Verb::Reverse => {
                buffer.reverse(records)?;
                done(format!("reversed {}", ordered(records)), lines)
            }
            Verb::Sort(sort) => {
                let flag = sort.likely_flag(buffer, records);
                buffer.sort(records, sort)?;
                let is_idle = !sort.is_deep() && sort.finds_equal_keys(buffer, records);
                let hint =
                    is_idle.then(|| "all the keys are equal: choose one with -k or /re/".into());
                let hint =
                    hint.or(flag.map(|flag| format!("that was by bytes: did you mean {flag}?")));
                Done { hint, ..done(format!("sorted {}", ordered(records)), what_is_left(buffer)) }
            }
            Verb::Unique => {
                let repeats = buffer.unique(records)?;
                done(format!("deleted {}", count(repeats, "repeat")), what_is_left(buffer))
            }
        })
    }

    fn swap(
        &mut self,
        records: &mut Records,
        addresses: &Addresses,
        buffer: &mut LineBuffer,
    ) -> Result<Done, Error> {
        let (ours, wanted) = (records.chosen_lines(), self.context.lines(addresses, buffer)?);
        let others = Records::at(buffer, records.rule(), wanted.clone())?;
        let theirs = others.chosen_lines();
        self.context.require_near(theirs.clone())?;
        if theirs.is_empty() || others.lines(0) != records.lines(0) {
            return Err(no_sibling(addresses, &wanted, records));
        }
        if ours.start < theirs.end && theirs.start < ours.end {
            let cause = format!("lines {} and {} overlap", numbers(&ours), numbers(&theirs));
            return Err(Error::new(addresses.at, cause));
        }
        let rotations = buffer.swap_records(records, others.chosen())?;
        let (upper, lower) =
            if ours.start < theirs.start { (ours, theirs) } else { (theirs, ours) };
        let what = format!("swapped lines {} and {}", numbers(&upper), numbers(&lower));
        let moved = Move::of_rotations(what, &rotations, buffer);
        let report = moved.as_ref().map(Move::summary).unwrap_or_default();
        Ok(Done { report, moved, lines: upper.start..lower.end, hint: None })
    }
}

/// The gap among `records` that is after the sibling that holds `line`, which `target` names.
fn gap_after(
    line: usize,
    target: &Addresses,
    records: &Records,
    buffer: &LineBuffer,
) -> Result<usize, Error> {
    let (first, last) = records.outer_gaps();
    let Some(line) = line.checked_sub(1) else { return Ok(first) };
    let index = records.index_at(line);
    if line + 1 == buffer.len() && target.is_last_or_current() {
        Ok(last)
    } else if records.lines(index).is_some_and(|lines| lines.contains(&line)) {
        Ok(index + 1)
    } else {
        Err(no_sibling(target, &(line..line + 1), records))
    }
}

/// Cuts the chosen records. Also returns the line to go on from.
pub fn cut(buffer: &mut LineBuffer, records: &Records) -> Result<(Block, usize), rotedit::Error> {
    let len = buffer.len();
    let block = buffer.cut_records(records)?;
    Ok((block, line_after_cut(records, len - buffer.len())))
}

/// The line of the next sibling once `lost` lines are gone, or else of the previous, or else of the parent.
fn line_after_cut(records: &Records, lost: usize) -> usize {
    let chosen = records.chosen();
    let next = records.lines(chosen.end).map(|next| next.start - lost);
    let previous = || Some(records.lines(chosen.start.checked_sub(1)?)?.start);
    next.or_else(previous).or(records.parents().last().copied()).unwrap_or(0)
}

pub fn inline_hint(is_wanted: bool) -> &'static str {
    if is_wanted { "; items that share a line move by Alt+, and Alt+. or slide" } else { "" }
}

fn no_sibling(target: &Addresses, lines: &Range<usize>, records: &Records) -> Error {
    let edge = |index| records.lines(index).unwrap_or_default();
    let all = edge(0).start..edge(records.len().saturating_sub(1)).end;
    let cause = format!(
        "there is no sibling of {} at {}: the siblings are the records of {}{}",
        named(&records.chosen_lines()),
        named(lines),
        named(&all),
        inline_hint(records.has_inline_sibling())
    );
    Error::new(target.at, cause)
}

pub(super) fn named(lines: &Range<usize>) -> String {
    format!("{} {}", if lines.len() == 1 { "line" } else { "lines" }, numbers(lines))
}

fn numbers(lines: &Range<usize>) -> String {
    if lines.len() == 1 {
        lines.end.to_string()
    } else {
        format!("{},{}", lines.start + 1, lines.end)
    }
}
