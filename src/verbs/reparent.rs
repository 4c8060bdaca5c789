//! The verbs that move records to another parent.

use std::sync::Arc;

use crate::{
    Error, LineBuffer, memory,
    records::{
        Record, Records, Siblings, Transaction, Transfer,
        edit::{Destination, transfer::transfer},
        key, named,
        tree::{Body, BodyKind, KeyStyle, Role},
    },
};

/// # Records: to another parent
impl LineBuffer {
    /// Makes the chosen records the last children of the first record that is chosen in `parent`, or with
    /// `None` the last of the text. They take the indent of that place, except inside strings, or as
    /// headings its level. `records` then are their new siblings, with them chosen. One undo step.
    /// O(bytes from the one place to the other).
    ///
    /// # Errors
    ///
    /// - [`Error::Unclear`] if the result would not read as meant: a key in a list, a key twice in a map,
    ///   a parent that is written on one line or is among the records, a heading below the last level.
    /// - [`Error::StaleRecords`] if the text has changed since either was found.
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Records};
    /// let (mut buffer, yaml) = (LineBuffer::from("x:\n  n: 1\nb:\n"), "yaml".parse()?);
    /// let (mut x, b) = (Records::at(&buffer, &yaml, 0..1)?, Records::at(&buffer, &yaml, 2..3)?);
    /// buffer.move_into(&mut x, Some(b))?;
    /// assert_eq!(buffer.to_string(), "b:\n  x:\n    n: 1\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn move_into(
        &mut self,
        records: &mut Records,
        parent: Option<Records>,
    ) -> Result<Transfer, Error> {
        self.transact(|text| {
            records.check(text)?;
            if records.chosen.is_empty() {
                return Ok(Transfer::default());
            }
            let parent = match parent {
                Some(parent) => parent,
                None => {
                    let all = Records::all(text, &records.rule)?;
                    // The last of a file of JSON is inside its outer brackets.
                    let all = if all.siblings().syntax().is_some() {
                        all.or_children(text)?
                    } else {
                        all
                    };
                    return text.move_to(records, Destination::end_of(all, records));
                }
            };
            let line = parent.chosen_lines().start;
            let to = Destination::inside(text, &parent, records)
                .map_err(|it| it.while_trying(|| attempt(records.chosen_lines(), Some(line))))?;
            drop(parent);
            text.move_to(records, to)
        })
    }

    /// Moves the chosen records to `gap` among `others`, and is otherwise like
    /// [`move_into`](Self::move_into).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidGap`] past the last of `others`, and those of [`move_into`](Self::move_into).
    pub fn move_among(
        &mut self,
        records: &mut Records,
        others: Records,
        gap: usize,
    ) -> Result<Transfer, Error> {
        self.transact(|text| {
            records.check(text)?;
            others.check(text)?;
            if gap > others.len() {
                return Err(Error::InvalidGap { gap, len: others.len() });
            }
            if records.chosen.is_empty() {
                return Ok(Transfer::default());
            }
            let parent = others.parent_record();
            text.move_to(
                records,
                Destination { outer: others.outer, parent, body: others.body, gap },
            )
        })
    }
}

impl Transaction<'_> {
    fn move_to(&mut self, records: &mut Records, to: Destination) -> Result<Transfer, Error> {
        if let Some(parent) = to.parent.filter(|_| !records.rule.nests()).map(Record::key_line) {
            let childless = Error::refused(parent, "can have no children");
            return Err(childless.while_trying(|| attempt(records.chosen_lines(), Some(parent))));
        }
        if to.body.is(&records.body) || !records.rule.nests() {
            let gap = to.gap;
            drop(to);
            return Ok(Transfer {
                rotations: self.move_records(records, gap)?,
                ..Transfer::default()
            });
        }
        let (lines, parent) = (records.chosen_lines(), to.parent.map(Record::key_line));
        self.move_to_other_body(records, to)
            .map_err(|it| it.while_trying(|| attempt(lines, parent)))
    }

    fn move_to_other_body(
        &mut self,
        records: &mut Records,
        to: Destination,
    ) -> Result<Transfer, Error> {
        let lines = records.chosen_lines();
        let is_inside =
            |parent: Record| lines.start <= parent.key_line() && parent.lines().end <= lines.end;
        if to.parent.is_some_and(is_inside) && to.outer.len() > records.outer.len() {
            return Err(Error::refused(lines.start, "cannot go inside itself"));
        } else if to.body.records.is_empty() && to.parent.is_none() {
            return Err(Error::refused(lines.start, "has no place to go to"));
        }
        let new = Siblings::of(&records.rule, &to.body);
        if let Some(cause) = misfit(records.siblings(), new) {
            return Err(Error::refused(lines.start, cause));
        }
        if new.has_dotted_keys() {
            require_place_in_toml(self, records, &to)?;
        }
        require_new_keys((self, records), (self, new))?;
        transfer(self, records, to)
    }
}

impl Destination {
    /// The place for the chosen `records` below the children of the first one chosen in `parents`.
    pub(super) fn inside(
        text: &LineBuffer,
        parents: &Records,
        records: &Records,
    ) -> Result<Self, Error> {
        parents.check(text)?;
        let index = parents.chosen.start;
        let parent = parents.siblings().get(index);
        let parent = parent.filter(|it| !parents.chosen.is_empty() && !it.is_comment());
        let childless = || Error::refused(parents.chosen_lines().start, "can have no children");
        let parent = Some(parent.ok_or_else(childless)?);
        let bodies = parents.bodies_inside(text, index)?;
        let body = Arc::new(home_among(bodies, records.body.kind, records.body.has_bullets));
        let gap = last_gap(Siblings::of(&parents.rule, &body), records);
        Ok(Self { outer: parents.path().cloned().collect(), parent, body, gap })
    }

    /// The place for the chosen `records` below `others`.
    pub(super) fn end_of(others: Records, records: &Records) -> Self {
        let (gap, parent) = (last_gap(others.siblings(), records), others.parent_record());
        Self { outer: others.outer, parent, body: others.body, gap }
    }
}

/// Fails before the edit, and names the cause, if the chosen `records` could never be read as being at `to`.
fn require_place_in_toml(
    text: &LineBuffer,
    records: &Records,
    to: &Destination,
) -> Result<(), Error> {
    let (old, new) = (records.siblings(), Siblings::of(&records.rule, &to.body));
    let mut chosen = old.items(records.chosen()).map(|index| old.at(index));
    let Some(first) = chosen.next() else { return Ok(()) };
    if first.role != Role::Section && new.first_section().is_some_and(|it| it < to.gap) {
        return Err(Error::refused(
            first.key_line(),
            "would be read as a key of the table above it",
        ));
    }
    let Some(table) = Some(first).into_iter().chain(chosen).find(|it| it.role == Role::Section)
    else {
        return Ok(());
    };
    // Only an `[[element]]` holds tables, and only those whose names start with its own.
    if let Some(parent) = to.parent.filter(|&it| key::is_element(text, old, it)) {
        let (mut name, mut prefix) = (Vec::new(), Vec::new());
        key::write(text, old, table, &mut name)?;
        key::write(text, old, parent, &mut prefix)?;
        if name.strip_prefix(&prefix[..]).is_some_and(|it| it.starts_with(&[key::SEGMENT_END])) {
            return Ok(());
        }
    }
    Err(Error::refused(table.key_line(), "starts a table, whose name says where it belongs"))
}

/// The last gap among `siblings` that the chosen `records` can go to. Keys stay above tables.
fn last_gap(siblings: Siblings, records: &Records) -> usize {
    let last = records.siblings().items(records.chosen()).next_back();
    let is_section = last.is_some_and(|it| records.siblings().at(it).role == Role::Section);
    match siblings.first_section().filter(|_| !is_section) {
        Some(sections) => siblings.items(0..sections).next_back().map_or(sections, |key| key + 1),
        None => siblings.len(),
    }
}

/// Why one of the `old` siblings cannot be among the `new` ones, if it cannot.
pub(super) fn misfit(old: Siblings, new: Siblings) -> Option<&'static str> {
    Some(match (old.body.kind, new.body.kind) {
        (one, other) if one == other || new.items(0..new.len()).next().is_none() => return None,
        (BodyKind::Map | BodyKind::Members, BodyKind::List) => {
            "has a key, and cannot go into a list"
        }
        (BodyKind::List, BodyKind::Map | BodyKind::Members) => {
            "is an item of a list, and would need a key there"
        }
        _ => "is not of the kind of the records there",
    })
}

fn attempt(lines: std::ops::Range<usize>, parent: Option<usize>) -> String {
    let place =
        parent.map_or("to the outermost level".into(), |line| format!("into line {}", line + 1));
    format!("move {} {place}", named(&lines))
}

/// Of the `bodies` of a parent, which come last first, the one that records of `kind` would join.
fn home_among(mut bodies: Vec<Body>, kind: BodyKind, has_bullets: bool) -> Body {
    let is_prose = kind == BodyKind::Headings || has_bullets;
    // Parameters are no place for a statement, nor is a section's list for a section.
    if is_prose || kind == BodyKind::Code || bodies.iter().any(|body| body.kind == kind) {
        bodies.retain(|body| body.kind == kind);
    }
    let mut bodies = bodies.into_iter();
    if is_prose { bodies.next() } else { bodies.min_by_key(|body| body.depth) }.unwrap_or_default()
}

/// Fails if one of the chosen `records` has the same key as one of `others`, which are a map.
pub(super) fn require_new_keys(
    (text, records): (&LineBuffer, &Records),
    (other_text, others): (&LineBuffer, Siblings),
) -> Result<(), Error> {
    let ours = records.siblings();
    if others.body.kind != BodyKind::Map || ours.body.key_style != KeyStyle::Name {
        return Ok(());
    }
    let entries = |siblings: Siblings<'_>, indices| {
        memory::collect(siblings.items(indices).filter(|&it| siblings.at(it).role == Role::Item))
    };
    // All the moved names share one allocation.
    let (mut names, mut spans) = (Vec::new(), Vec::new());
    for index in entries(ours, records.chosen())? {
        let mut name = Vec::new();
        key::write(text, ours, ours.at(index), &mut name)?;
        memory::push(&mut spans, names.len()..names.len() + name.len())?;
        memory::extend(&mut names, &name)?;
    }
    spans.sort_unstable_by_key(|span| &names[span.clone()]);
    for index in entries(others, 0..others.len())? {
        let mut name = Vec::new();
        key::write(other_text, others, others.at(index), &mut name)?;
        if spans.binary_search_by_key(&&name[..], |span| &names[span.clone()]).is_ok() {
            return Err(Error::refused(others.at(index).key_line(), "has the same key already"));
        }
    }
    Ok(())
}
