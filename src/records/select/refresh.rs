//! Finding records again after a small change, at the cost of that change.

use std::{ops::Range, sync::Arc};

use super::{excerpt::read_excerpt, find::without_blank_ends, range::Selector};
use crate::{
    Error, LineBuffer, memory,
    records::{
        Query, Records, Rule, Siblings,
        read::Reading,
        tree::{Body, Reach, SyntaxError, Tree, may_have_anchor_or_alias, overlap},
    },
};

impl Records {
    /// Makes these what [`select`](Self::select) gives for a [cursor](Query::Cursor) at `lines`, in a
    /// later or earlier state of their text. Where it can, it reads only the siblings from those lines to
    /// the changed ones.
    ///
    /// # Errors
    ///
    /// Those of [`at`](Self::at), which leave these as they were. Records [from ranges](Self::from_ranges)
    /// cannot be found again, so once the text has changed they give [`Error::StaleRecords`].
    pub fn refresh(&mut self, text: &LineBuffer, lines: Range<usize>) -> Result<(), Error> {
        text.check_range(&lines)?;
        Self::require_room(text)?;
        if self.body.is_from_caller {
            self.check(text)?;
            self.choose_lines(lines);
        } else if !self.try_refresh(text, &lines)? {
            *self = Self::select(text, &self.rule, Query::Cursor(lines))?;
        }
        Ok(())
    }

    /// Refreshes these after an edit that has succeeded. If that fails they stay stale, and their next use says so.
    pub(crate) fn try_to_follow(&mut self, text: &LineBuffer, lines: Range<usize>) {
        let _ = self.refresh(text, lines);
    }

    fn try_refresh(&mut self, text: &LineBuffer, lines: &Range<usize>) -> Result<bool, Error> {
        // A table's first rows, and every comma under `indent`, decide how the others are read.
        if self.rule.format().is_none() && self.rule != Rule::Heading {
            return Ok(false);
        }
        let is_current = self.revision == text.revision();
        let changed = if is_current {
            Some([lines.clone(), lines.clone()])
        } else {
            text.changed_lines(self.revision)
        };
        let Some([old, new]) = changed else { return Ok(false) };
        if !is_current && self.may_unlink_alias(text, &old, new.clone()) {
            return Ok(false);
        }
        let growth = new.len() as isize - old.len() as isize;
        let wanted = old.start.min(lines.start)..old.end + lines.end.saturating_sub(new.end);
        let holds = |body: &Arc<Body>| {
            let first = body.lines().start + usize::from(body.shares_first_line);
            first <= wanted.start && wanted.end <= body.lines().end
        };
        let innermost = self.path().enumerate().filter(|(_, body)| holds(body)).last();
        let Some((level, _)) = innermost else { return Ok(false) };

        let scope = self.ancestor(level);
        let siblings = scope.siblings();
        let places = siblings.with_neighbours(siblings.touched_by(&wanted));
        let before = siblings.span(places.clone());
        let part = before.start..before.end.wrapping_add_signed(growth);
        if part.is_empty() || self.errors.iter().any(|error| overlap(&error.lines, &before)) {
            return Ok(false);
        }
        let reading = Reading {
            wanted: Some(lines.start),
            dialect: siblings.dialect(),
            ..Reading::default()
        };
        let tree = read_excerpt(text, &scope, part.clone(), reading)?;
        let Some(tree) = tree.filter(|tree| tree.errors.is_empty()) else { return Ok(false) };
        let fits = |body: &Body| {
            body.depth == scope.body.depth
                && body.is_like(&scope.body)
                && has_same_edges(siblings, &places, body, &old, growth)
        };
        let Some(found) = tree.bodies.iter().position(fits) else { return Ok(false) };
        // A body comes after those inside it.
        let inner = body_at(text, &tree, lines, &part)?.filter(|&body| body <= found);
        let Some(body) = inner else { return Ok(false) };

        drop(scope);
        // Following can copy these bodies, or double their lists.
        memory::ensure(self.path().map(|body| 2 * size_of_val(&body.records[..])).sum())?;
        self.shift(level, places.end, before.end, growth);
        self.follow(text, tree, body, level, places, part);
        (self.chosen, self.range) = (self.siblings().named_by(text, lines), Some(lines.clone()));
        Ok(true)
    }

    /// Whether a YAML alias may have lost its anchor, now that the lines `old` have become `new`.
    fn may_unlink_alias(
        &self,
        text: &LineBuffer,
        old: &Range<usize>,
        mut new: Range<usize>,
    ) -> bool {
        let mut anchors = self.path().flat_map(|body| &body.aliases).map(|pair| pair.0 as usize);
        self.reach == Reach::Aliases
            && (anchors.any(|line| old.contains(&line))
                || new.any(|line| may_have_anchor_or_alias(&text.bytes(line))))
    }

    /// Moves all that lies below line `end` by `growth`. At `level` of their [path](Self::path), that is
    /// the siblings from index `first` on.
    pub(super) fn shift(&mut self, level: usize, first: usize, end: usize, growth: isize) {
        if growth == 0 {
            return;
        }
        let shifted =
            |line: usize| if line >= end { line.wrapping_add_signed(growth) } else { line };
        for (depth, body) in
            self.outer.iter_mut().chain([&mut self.body]).enumerate().take(level + 1)
        {
            let Body { records, aliases, .. } = Arc::make_mut(body);
            if depth < level {
                records.iter_mut().for_each(|record| *record = record.mapped(shifted));
            } else {
                records[first..].iter_mut().for_each(|record| *record = record.shifted(growth));
            }
            aliases
                .iter_mut()
                .flat_map(|pair| [&mut pair.0, &mut pair.1])
                .for_each(|line| *line = shifted(*line as usize) as u32);
        }
        let errors = self.errors.iter().cloned();
        self.errors = errors
            .map(|it| SyntaxError { lines: shifted(it.lines.start)..shifted(it.lines.end), ..it })
            .collect();
    }
}

/// Whether `body`, a new reading of the siblings at `places`, starts and ends as they did. Then the change
/// to the lines `changed` has not reached beyond them.
fn has_same_edges(
    siblings: Siblings,
    places: &Range<usize>,
    body: &Body,
    changed: &Range<usize>,
    growth: isize,
) -> bool {
    let (first, last) = (siblings.at(places.start), siblings.at(places.end - 1));
    let end = last.lines().end.wrapping_add_signed(growth);
    let (read, beyond) = body.records.split_at(body.index_at(end));
    let (Some(new_first), Some(new_last)) = (read.first(), read.last()) else { return false };
    let (is_at_start, is_at_end) = (places.start == 0, places.end == siblings.len());
    // Only at an end of the body can the record at the edge be a changed one.
    let is_first_changed = is_at_start && changed.start <= first.lines().end;
    let is_last_changed = is_at_end && last.lines().start <= changed.end;
    (new_first.start, new_last.lines().end) == (first.start, end)
        && (is_first_changed || *new_first == first)
        && (is_last_changed || *new_last == last.shifted(growth))
        && body.items().next().is_some()
        && beyond.is_empty() == is_at_end
}

/// The body that `lines` mean in `tree`, which is a reading of `part`, if that can be told from the part.
fn body_at(
    text: &LineBuffer,
    tree: &Tree,
    lines: &Range<usize>,
    part: &Range<usize>,
) -> Result<Option<usize>, Error> {
    let filled = without_blank_ends(text, lines.clone());
    let is_inside = |index: &usize| {
        let body = &tree.bodies[*index];
        body.lines().start >= part.start
            && body.record_at(filled.start).is_some()
            && filled.end <= body.lines().end
    };
    Ok(Selector::new(tree)?.body(Some(filled.clone())).ok().flatten().filter(is_inside))
}
