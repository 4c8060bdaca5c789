//! The commands that move, copy and delete records.

use std::ops::Range;

use rotedit::{Block, LineBuffer, Records, Rule};

use super::{Addresses, Error, outcome::Done, session::Call};
use crate::{
    explain::Move,
    text::{count, record_noun},
};

pub(super) fn move_to(
    Call { session, buffer, operands, records, named }: Call,
) -> Result<Done, Error> {
    let (target, chosen, lines) = (&operands.target, records.chosen(), records.chosen_lines());
    let line = session.context.gap(target, buffer)?;
    let gap = gap_after(line, target, records, buffer)?;
    // The target may be a later line of the moved record. Refuse that, or the move would silently do nothing.
    let is_within = matches!(records.rule(), Rule::Format(_))
        && !target.is_last_or_current()
        && (lines.start + 1..=lines.end).contains(&line)
        && named.is_some_and(|it| line < it.start || it.end < line);
    if chosen.start < gap && gap < chosen.end || is_within {
        let cause = format!(
            "line {line} is inside the moved lines {}{}",
            numbers(&lines),
            inline_hint(is_within && is_in_list(buffer, line - 1))
        );
        return Err(Error::new(target.at, cause));
    }
    let moved = Move::of_records(buffer, records, gap)?;
    Ok(Done::of_move(moved, records.chosen_lines()))
}

pub(super) fn copy(Call { session, buffer, operands, records, .. }: Call) -> Result<Done, Error> {
    let gap = gap_after(
        session.context.gap(&operands.target, buffer)?,
        &operands.target,
        records,
        buffer,
    )?;
    let (report, block) =
        (format!("copied {}", size(records)), buffer.copy(records.chosen_lines())?);
    Ok(Done::new(report, buffer.paste_records(records, gap, &block)?))
}

pub(super) fn into(Call { session, buffer, operands, records, .. }: Call) -> Result<Done, Error> {
    let line = session.context.gap(&operands.target, buffer)?.checked_sub(1);
    let parent = line.map(|line| Records::at(buffer, records.rule(), line..line + 1));
    let transfer = buffer.move_into(records, parent.transpose()?)?;
    let (report, moved) = Move::of_transfer(&transfer, records, buffer);
    Ok(Done { moved, ..Done::new(report, records.chosen_lines()) })
}

pub(super) fn send(Call { session, buffer, operands, records, .. }: Call) -> Result<Done, Error> {
    let (len, sent) = (buffer.len(), records.clone());
    session.outbox.check_whole(buffer, &session.own_rule, records.chosen_lines())?;
    let name = session.outbox.send(&operands.texts[0], buffer, records)?;
    let line = line_after_cut(&sent, len - buffer.len());
    Ok(Done::new(format!("sent {} to {name}", size(&sent)), line..line))
}

pub(super) fn delete(Call { buffer, records, .. }: Call) -> Result<Done, Error> {
    let (_, line) = cut(buffer, records)?;
    Ok(Done::new(format!("deleted {}", size(records)), line..line))
}

pub(super) fn swap(Call { session, buffer, operands, records, .. }: Call) -> Result<Done, Error> {
    let addresses = &operands.target;
    let (ours, wanted) = (records.chosen_lines(), session.context.lines(addresses, buffer)?);
    let others = Records::at(buffer, records.rule(), wanted.clone())?;
    let theirs = others.chosen_lines();
    session.context.require_near(theirs.clone())?;
    if theirs.is_empty() || others.lines(0) != records.lines(0) {
        return Err(no_sibling(addresses, &wanted, records));
    }
    if ours.start < theirs.end && theirs.start < ours.end {
        let cause = format!("lines {} and {} overlap", numbers(&ours), numbers(&theirs));
        return Err(Error::new(addresses.at, cause));
    }
    let rotations = buffer.swap_records(records, others.chosen())?;
    let (upper, lower) = if ours.start < theirs.start { (ours, theirs) } else { (theirs, ours) };
    let what = format!("swapped lines {} and {}", numbers(&upper), numbers(&lower));
    Ok(Done::of_move(Move::of_rotations(what, &rotations, buffer), upper.start..lower.end))
}

/// Whether a comma sets `line` apart from a neighbour. Lines that start with `|` or `.` are no inline list.
fn is_in_list(buffer: &LineBuffer, line: usize) -> bool {
    let has_comma = |line: usize| {
        buffer.line(line).is_some_and(|it| it.bytes().trim_ascii_end().ends_with(b","))
    };
    has_comma(line) || line.checked_sub(1).is_some_and(has_comma)
}

fn size(records: &Records) -> String {
    count(records.chosen().len(), record_noun(records.rule()))
}

/// The gap among `records` that is after the sibling that holds `line`, which `target` names.
pub(super) fn gap_after(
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
    let block = buffer.remove_records(&mut records.clone())?;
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
