//! Applying a move from one body to another: mend both, refit the lines, rotate, read again, compare.
//!
//! The records take one gap of blank lines along, so a move in and out again restores the bytes.
//!
//! ```text
//! a:                a:
//!   x: 1              x: 1
//!           ┐
//! b: 2      ┘ ->      b: 2
//! ```

use std::sync::Arc;

use super::{
    Mark,
    arrival::Check,
    marks,
    refit::{Fit, refit},
};
use crate::{
    Error, LineBuffer,
    buffer::Patch,
    memory,
    records::{
        Plan, Record, Records, Rotation, Siblings, Transfer,
        read::is_blank,
        tree::{Body, Prefix, Role},
    },
};

/// Where records are to go.
pub(in crate::records) struct Destination {
    /// The bodies that it is inside, from the outermost inwards.
    pub(in crate::records) outer: Vec<Arc<Body>>,
    /// The record of the last of those that it is in.
    pub(in crate::records) parent: Option<Record>,
    /// The new siblings, which may be none.
    pub(in crate::records) body: Arc<Body>,
    pub(in crate::records) gap: usize,
}

/// Moves the chosen `records`, and keeps them in step.
pub(in crate::records) fn transfer(
    text: &mut LineBuffer,
    records: &mut Records,
    to: Destination,
) -> Result<Transfer, Error> {
    let (lines, at) = (records.chosen_lines(), line_of(text, records, &to));
    let (rotations, arrival) = rotations(text, records, &to, at);
    let touched = rotations.iter().fold(lines.start.min(at)..lines.end.max(at), |all, one| {
        all.start.min(one.lines.start)..all.end.max(one.lines.end)
    });
    records.require_clear(touched.clone())?;
    let (patches, refitted) = patches(text, records, &to)?;
    let check = Check::before(text, records, &to, touched, &rotations, arrival)?;
    drop(to);

    let (tree, body) = text.atomically(|text| {
        text.patch(patches)?;
        for Rotation { lines, amount } in &rotations {
            text.move_lines(lines.start..lines.start + amount, lines.end)?;
        }
        check.after(text)
    })?;
    let Check { around, places, part, .. } = check;
    let level = around.outer.len();
    drop(around);
    records.follow(text, tree, body, level, places, part);
    records.choose_lines(arrival..arrival + lines.len());
    Ok(Transfer { rotations, ..refitted })
}

/// The gap between lines that `to` is at.
fn line_of(text: &LineBuffer, records: &Records, to: &Destination) -> usize {
    let siblings = Siblings::of(&records.rule, &to.body);
    let Some(parent) = to.parent.filter(|_| siblings.len() == 0) else {
        return if to.gap == 0 {
            siblings.span(0..0).start
        } else {
            siblings.at(to.gap - 1).lines().end
        };
    };
    let last = parent.code_end().map_or(parent.lines().end - 1, |end| end.0);
    let code = text.bytes(last);
    let word =
        code.trim_ascii().split(|byte| !byte.is_ascii_alphabetic()).next().unwrap_or_default();
    let is_closer = matches!(code.trim_ascii(), [b'}' | b']' | b')', ..] | [b'<', b'/', ..])
        || matches!(word, b"end" | b"fi" | b"done" | b"esac");
    let has_closer = is_closer && last > parent.key_line() && parent.role != Role::Section;
    if has_closer { last } else { parent.lines().end }
}

/// The rotations that bring the chosen records and a gap to line `at`, and the line that they start in then.
fn rotations(
    text: &LineBuffer,
    records: &Records,
    to: &Destination,
    at: usize,
) -> (Vec<Rotation>, usize) {
    let (chosen, lines, siblings) = (records.chosen(), records.chosen_lines(), records.siblings());
    let blank_above = (0..lines.start).rev().take_while(|&line| is_blank(text, line)).count();
    let blank_below = (lines.end..text.len()).take_while(|&line| is_blank(text, line)).count();
    let enters_above = chosen.start > 0 && to.parent == Some(siblings.at(chosen.start - 1));
    // Elsewhere the wider gap stays, as it sets groups of records apart.
    let takes_below = chosen.end < siblings.len()
        && (chosen.start == 0 || blank_below < blank_above && !enters_above);
    let unit = if takes_below {
        lines.start..lines.end + blank_below
    } else {
        lines.start - blank_above..lines.end
    };

    let blank = unit.len() - lines.len();
    let wants_below = to.gap == 0 && !to.body.records.is_empty();
    let turn =
        Rotation { lines: unit.clone(), amount: if takes_below { lines.len() } else { blank } };
    let (travel, start) = match at {
        _ if at <= unit.start => (Rotation { lines: at..unit.end, amount: unit.start - at }, at),
        _ if at >= unit.end => {
            (Rotation { lines: unit.start..at, amount: unit.len() }, at - unit.len())
        }
        _ => (Rotation { lines: unit.clone(), amount: 0 }, unit.start),
    };
    let all = (takes_below != wants_below).then_some(turn).into_iter().chain([travel]);
    let turning =
        all.filter(|rotation| 0 < rotation.amount && rotation.amount < rotation.lines.len());
    (turning.collect(), if wants_below { start } else { start + blank })
}

/// All changes to the text of lines, and how far the records go in.
fn patches(
    text: &LineBuffer,
    records: &Records,
    to: &Destination,
) -> Result<(Vec<Patch>, Transfer), Error> {
    let (old, new) = (records.siblings(), Siblings::of(&records.rule, &to.body));
    let span = records.chosen_lines();
    let leaving = marks::mending(text, old, &Plan::Delete(records.chosen()))?.patches;
    let (own, mut patches): (Vec<_>, Vec<_>) =
        leaving.into_iter().partition(|patch| span.contains(&patch.line));

    let mut lines = text.excerpt(std::slice::from_ref(&span))?;
    let own = if new.body.separators_stay {
        own
    } else {
        with_last_separator(text, records, own, new.len() == 0)
    };
    lines.patch(
        own.into_iter().map(|patch| Patch { line: patch.line - span.start, ..patch }).collect(),
    )?;
    let fit = match (to.parent, to.outer.last()) {
        (Some(parent), Some(outer)) if new.items(0..new.len()).next().is_none() => {
            Fit::inside(text, Siblings::of(&records.rule, outer), parent)
        }
        _ => Fit::among(text, new, to.gap),
    };
    let shift = refit(&mut lines, &records.rule, &fit, span.start)?;
    if new.len() == 0 && old.body.prefix == Some(Prefix::Number) {
        marks::number_from_one(&mut lines, old)?;
    }

    let block = lines.copy(0..lines.len())?;
    let arriving = marks::mending(text, new, &Plan::Insert { gap: to.gap, block: &block })?;
    patches.extend(arriving.patches.into_iter().filter(|patch| !span.contains(&patch.line)));
    for (line, new) in span.zip(arriving.block.as_ref().unwrap_or(&block)) {
        memory::push(&mut patches, Patch::between(line, &text.bytes(line), &new.bytes()))?;
    }
    patches.sort_by_key(|patch| (patch.line, patch.bytes.start));
    match patches
        .windows(2)
        .find(|pair| pair[0].line == pair[1].line && pair[0].bytes.end > pair[1].bytes.start)
    {
        Some(pair) => {
            Err(Error::unclear(pair[0].line, "has marks of both places: move in two steps"))
        }
        None if matches!(fit, Fit::Level(_)) => {
            Ok((patches, Transfer { levels: shift, ..Transfer::default() }))
        }
        None => Ok((patches, Transfer { indent: shift, ..Transfer::default() })),
    }
}

/// `own` patches, where the last chosen item ends as the last of its siblings does if it `is_alone` in its
/// new place, and else without their separator.
fn with_last_separator(
    text: &LineBuffer,
    records: &Records,
    mut own: Vec<Patch>,
    is_alone: bool,
) -> Vec<Patch> {
    let siblings = records.siblings();
    let last_mark =
        |indices| Mark::between(text, siblings, siblings.at(siblings.items(indices).next_back()?));
    if let (Some(mark), Some(last)) = (last_mark(records.chosen()), last_mark(0..siblings.len())) {
        own.retain(|patch| (patch.line, &patch.bytes) != (mark.line, &mark.bytes));
        let keeps = is_alone || siblings.body.separator == Some(b';');
        let new = if keeps { text.bytes(last.line)[last.bytes].to_vec() } else { Vec::new() };
        own.push(Patch { line: mark.line, bytes: mark.bytes, new });
    }
    own
}
