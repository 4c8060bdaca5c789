//! Reading the text again after a move to another body: the records must have arrived there, and all
//! others must have kept their siblings.

use std::ops::Range;

use super::{
    Destination,
    census::{Census, Names},
};
use crate::{
    Error, LineBuffer,
    records::{
        Record, Records, Rotation, Siblings,
        excerpt::read_around,
        tree::{Body, Kind, Role, Tree},
    },
};

/// What the lines around a move must read as after it.
pub(super) struct Check {
    /// The innermost siblings that both places are among or inside.
    pub(super) around: Records,
    /// Those of them that are read again, and their lines.
    pub(super) places: Range<usize>,
    pub(super) part: Range<usize>,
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
    pub(super) fn before(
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
    pub(super) fn after(&self, text: &LineBuffer) -> Result<(Tree, usize), Error> {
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
