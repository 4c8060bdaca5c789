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

use std::{ops::Range, sync::Arc};

use super::{
    Mark,
    census::{Census, Names},
    marks,
    refit::{Fit, refit},
};
use crate::{
    Error, LineBuffer,
    buffer::Patch,
    memory,
    records::{
        Plan, Record, Records, Rotation, Siblings, Transfer,
        excerpt::read_around,
        read::is_blank,
        tree::{Body, Kind, Prefix, Role, Tree},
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

/// What the lines around a move must read as after it.
struct Check {
    /// The innermost siblings that both places are among or inside.
    around: Records,
    /// Those of them that are read again, and their lines.
    places: Range<usize>,
    part: Range<usize>,
    /// All items of the part but the moved ones.
    census: Census,
    rotations: Vec<Rotation>,
    /// The moved items, as they will stand.
    moved: Vec<Record>,
    kind: Kind,
    /// The key line that a new sibling will have, or else the new parent.
    sibling: Option<usize>,
    parent: Option<usize>,
}

impl Check {
    fn before(
        text: &LineBuffer,
        records: &Records,
        to: &Destination,
        touched: Range<usize>,
        rotations: &[Rotation],
        arrival: usize,
    ) -> Result<Self, Error> {
        let theirs = to.outer.iter().chain([&to.body]);
        let shared = records
            .outer
            .iter()
            .chain([&records.body])
            .zip(theirs)
            .take_while(|(one, other)| one.is(other))
            .count();
        let around = records.ancestor(shared.saturating_sub(1));
        let siblings = around.siblings();
        let first = siblings.index_at(touched.start.saturating_sub(1));
        let last = (siblings.index_at(touched.end) + 1).min(siblings.len());
        let first = siblings.items(0..first).next_back().unwrap_or(0);
        let places = first
            ..siblings.items(last..siblings.len()).next().map_or(siblings.len(), |next| next + 1);
        let part = if shared == 0 { 0..text.len() } else { siblings.span(places.clone()) };

        let (old, lines) = (records.siblings(), records.chosen_lines());
        let items: Vec<_> = old.items(records.chosen()).map(|index| old.at(index)).collect();
        let census = read_around(text, &around, part.clone(), None, |tree| {
            let is_known = |index: usize| {
                let known = siblings.at(index);
                tree.bodies.iter().rev().any(|body| {
                    body.record_at(known.key_line()).is_some_and(|it| it.end == known.end)
                })
            };
            let mut edges = siblings.items(places.clone());
            edges.next().into_iter().chain(edges.next_back()).all(is_known).then(|| {
                let mut census = Census::new(part.len())?;
                let (of_line, is_left_out) =
                    (&|line| name_of(line, &part), &|it| is_among(it, &items));
                tree.bodies
                    .iter()
                    .for_each(|body| census.count(body, Names { of_line, is_left_out }));
                Ok(census)
            })
        })?;
        let new = Siblings::of(&records.rule, &to.body);
        let sibling = new
            .items(0..new.len())
            .map(|index| new.at(index).key_line())
            .min_by_key(|line| line.abs_diff(arrival));
        let follow =
            |line: usize| rotations.iter().fold(line, |line, rotation| rotation.line_after(line));
        Ok(Self {
            census: census.ok_or_else(|| Error::unclear(lines.start, MISREAD))??,
            rotations: rotations.into(),
            moved: items
                .iter()
                .map(|item| item.shifted(arrival as isize - lines.start as isize))
                .collect(),
            kind: records.body.kind,
            sibling: sibling.map(follow),
            parent: to.parent.map(|parent| follow(parent.key_line())),
            around,
            places,
            part,
        })
    }

    /// The tree of the part, and the index of the body that the records are now in.
    fn after(&self, text: &LineBuffer) -> Result<(Tree, usize), Error> {
        let start = self.moved.first().map_or(self.part.start, |first| first.key_line());
        let is_section = self.moved.iter().any(|item| item.role == Role::Section);
        let mut fault = Error::unclear(start, if is_section { NO_SUBSECTION } else { MISREAD });
        let found = read_around(text, &self.around, self.part.clone(), None, |tree| {
            if let Some(doubt) =
                tree.doubts.iter().find(|_| tree.doubts.len() > self.around.doubts.len())
            {
                fault = Error::unclear(doubt.lines.start, format!("of the result {}", doubt.cause));
                return None;
            }
            let body = tree.bodies.iter().rposition(|body| self.is_new_home(&tree, body))?;
            self.has_same_others(&tree).then_some((tree, body))
        })?;
        found.ok_or(fault)
    }

    fn is_new_home(&self, tree: &Tree, body: &Body) -> bool {
        let holds = |item: &Record| {
            body.record_at(item.key_line()).is_some_and(|it| {
                it.key == item.key && it.start <= item.start && is_among(it, &self.moved)
            })
        };
        if !self.moved.iter().all(holds) {
            return false;
        }
        if let Some(line) = self.sibling {
            return body.record_at(line).is_some_and(|sibling| sibling.key_line() == line);
        }
        let mut outer = tree.bodies.iter().skip_while(|other| !std::ptr::eq(*other, body)).skip(1);
        let parent = outer.find_map(|outer| outer.record_at(body.lines().start));
        // One member alone has no comma to show that it is no statement.
        let is_alike =
            body.kind == self.kind || (body.kind, self.kind) == (Kind::Code, Kind::Members);
        is_alike && parent.map(Record::key_line) == self.parent
    }

    fn has_same_others(&self, tree: &Tree) -> bool {
        let mut census = self.census.clone();
        let line_before = |line| self.rotations.iter().rfold(line, |line, it| it.line_before(line));
        let of_line = &|line| name_of(line_before(line), &self.part);
        let is_left_out = &|item| is_among(item, &self.moved);
        tree.bodies
            .iter()
            .for_each(|body| _ = census.discount(body, Names { of_line, is_left_out }));
        census.misread().is_none()
    }
}

const MISREAD: &str =
    "of the result would be no child there: the parent may be a value, or be written on one line";
const NO_SUBSECTION: &str =
    "of the result would be no child there: its heading cannot be rewritten for that place";

/// What the census calls `line`, if it is in `part`.
fn name_of(line: usize, part: &Range<usize>) -> Option<u32> {
    part.contains(&line).then(|| (line - part.start) as u32)
}

/// Whether `found` is one of `items`. The last section leaves its last comments to the file.
fn is_among(found: Record, items: &[Record]) -> bool {
    let item = items.binary_search_by_key(&found.key, |item| item.key).map(|index| items[index]);
    item.is_ok_and(|item| {
        found.end == item.end || found.role == Role::Section && found.end < item.end
    })
}
