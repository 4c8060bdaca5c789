//! The commands that give records a new order.

use std::ops::Range;

use rotedit::{LineBuffer, Records, Rule, Sort};

use super::{Error, address::no_match, outcome::Done, session::Call, verbs::gap_after};
use crate::{
    explain::Move,
    text::{count, record_noun},
};

pub(super) fn sort(
    Call { session, buffer, operands, records, named }: Call,
) -> Result<Done, Error> {
    let default = Sort::default();
    let sort = operands.sort.as_ref().unwrap_or(&default);
    let (lines, len, mut hint) = (records.chosen_lines(), buffer.len(), None);
    let report = if sort.is_marked() {
        buffer.sort_inline(&session.language(), lines.clone(), sort)?;
        "sorted the marked blocks".into()
    } else if sort.is_deep() && named.is_none() {
        buffer.sort_all(&session.deep_rule()?, sort)?;
        "sorted at every depth".into()
    } else if sort.is_inline() && !sort.is_deep() {
        buffer.sort_inline(&session.language(), lines.clone(), sort)?;
        "sorted the items".into()
    } else {
        hint = sort
            .likely_flag(buffer, records)
            .map(|flag| format!("that was by bytes: did you mean {flag}?"));
        let report = format!("sorted {}", size(records));
        buffer.sort_records(records, sort)?;
        report
    };
    Ok(Done { hint, ..Done::new(report, what_is_left(lines, len, buffer)) })
}

pub(super) fn reverse(Call { buffer, records, .. }: Call) -> Result<Done, Error> {
    let lines = records.chosen_lines();
    buffer.reverse_records(records)?;
    Ok(Done::new(format!("reversed {}", size(records)), lines))
}

pub(super) fn rotate(Call { buffer, operands, records, .. }: Call) -> Result<Done, Error> {
    let lines = records.chosen_lines();
    let Some(rotation) = buffer.rotate_records(records, operands.number)? else {
        return Ok(Done::new(format!("rotated {}", size(records)), lines));
    };
    let distance = (rotation.lines.len() - rotation.amount) as isize;
    let what = Move::describe(rotation.amount, record_noun(records.rule()), distance);
    Ok(Done::of_move(Move::of_rotations(what, &[rotation], buffer), lines))
}

pub(super) fn unique(Call { buffer, records, .. }: Call) -> Result<Done, Error> {
    let (lines, len) = (records.chosen_lines(), buffer.len());
    let repeats = buffer.unique_records(records)?;
    Ok(Done::new(format!("deleted {}", count(repeats, "repeat")), what_is_left(lines, len, buffer)))
}

pub(super) fn gather(Call { session, buffer, operands, records, .. }: Call) -> Result<Done, Error> {
    let regex = session.context.regex(&operands.regex)?.clone();
    if records.len() < if *records.rule() == Rule::Line { 1 } else { 2 } {
        return Ok(Done::idle("there is nothing to gather: the record has no sibling".into()));
    }
    let gap = gap_after(
        session.context.gap(&operands.target, buffer)?,
        &operands.target,
        records,
        buffer,
    )?;
    match buffer.gather(records, &regex, gap)? {
        gathered if gathered.is_empty() => Err(no_match(&operands.regex, &regex)),
        gathered => Ok(Done::new(format!("gathered {}", count(gathered.len(), "line")), gathered)),
    }
}

/// How many records take part in a new order. Comments that stand alone do not.
fn size(records: &Records) -> String {
    count(
        records.chosen().filter_map(|index| records.key_line(index)).count(),
        record_noun(records.rule()),
    )
}

/// What `lines` have become, after some of them may have been deleted from a text of `len` lines.
fn what_is_left(lines: Range<usize>, len: usize, buffer: &LineBuffer) -> Range<usize> {
    lines.start..(lines.end + buffer.len()).saturating_sub(len).max(lines.start)
}
