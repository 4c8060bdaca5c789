//! The siblings that a new order moves, the titles that it leaves, and the barriers that it must not cross.
//!
//! ```text
//! package p;      a barrier, which stays
//! import b;     ┐ one stretch of items
//! import a;     ┘
//! class C {}    ] another: imports must come first
//! ```
//!
//! A verb orders one stretch at a time, and never sees the others. So no verb can cross a barrier.

use std::{borrow::Cow, ops::Range, sync::Arc};

use super::{meaning, rows};
use crate::{
    Error, LineBuffer, Records, Rule, Sort, memory,
    records::{
        Plan, Siblings,
        formats::Hooks,
        named,
        read::{
            self,
            lexer::{is_marker, is_notice},
        },
        tree::{Body, BodyKind},
    },
    sort::{items::Items, parts::KeyParts},
};

/// The siblings at `places`, less those that keep their places, such as comments that stand alone.
pub(crate) struct Movable<'a> {
    pub(super) siblings: Siblings<'a>,
    pub(super) places: Range<usize>,
    /// Their offsets in `places`, unless they fill all of it.
    offsets: Option<Vec<u32>>,
    /// The numbers of the items that follow a barrier.
    barriers: Vec<u32>,
}

impl<'a> Movable<'a> {
    /// `sort` can add barriers: each blank line of `text`, or each record that its `--only` does not match.
    pub(crate) fn of(
        text: &LineBuffer,
        siblings: Siblings<'a>,
        places: Range<usize>,
        sort: Option<&Sort>,
    ) -> Result<Self, Error> {
        let (is_grouped, only) =
            (sort.is_some_and(|it| it.is_grouped), sort.and_then(|it| it.only.as_ref()));
        let mut movable =
            Self { siblings, places: places.clone(), offsets: None, barriers: Vec::new() };
        let ranks = read::ranks::of_records(text, siblings, places.clone())?;
        let has_sections = siblings.body.kind == BodyKind::Headings;
        let has_directives = siblings.body.kind == BodyKind::Code
            && siblings.syntax().is_some_and(|it| it.hooks == Hooks::Preprocessor);
        let fixed_rows = rows::fixed(text, siblings, places.clone(), sort);
        if !is_grouped
            && !has_directives
            && fixed_rows.is_empty()
            && !has_sections
            && only.is_none()
            && ranks.is_empty()
            && siblings.are_alike(places.clone())
        {
            return Ok(movable);
        }
        let is_blank =
            |index: usize| siblings.at(index).lines().all(|line| read::is_blank(text, line));
        let mut offsets = Vec::new();
        for index in
            siblings.movable(places.clone()).filter(|&index| !(is_grouped && is_blank(index)))
        {
            let is_pinned = fixed_rows.contains(&index)
                || has_sections && has_lone_marker(text, siblings.at(index).lines())
                // The title of a book in AsciiDoc has the level of its parts.
                || has_sections && index == 0 && text.bytes(siblings.at(0).key_line()).starts_with(b"= ");
            if !is_pinned
                && only.map_or(Ok(true), |it| {
                    it.is_match(&text.bytes(siblings.at(index).key_line()))
                })?
            {
                memory::push(&mut offsets, (index - places.start) as u32)?;
            }
        }
        if has_directives {
            pin_directives(&mut offsets, |offset| {
                text.bytes(siblings.at(places.start + offset as usize).key_line())
            });
        }
        movable.offsets = Some(offsets);
        let items = movable.items();
        let follows_barrier = |&number: &u32| {
            let (above, below) = (items.index(number as usize - 1), items.index(number as usize));
            siblings.has_barrier(above, below)
                || ranks.get(above - places.start) != ranks.get(below - places.start)
                || is_grouped && (above + 1 < below || !siblings.gap_before(below).is_empty())
        };
        movable.barriers = memory::collect((1..items.len() as u32).filter(follows_barrier))?;
        Ok(movable)
    }

    pub(super) fn chosen(text: &LineBuffer, records: &'a Records) -> Result<Self, Error> {
        records.check(text)?;
        records.require_readable(records.chosen_lines())?;
        Self::of(text, records.siblings(), records.chosen(), None)
    }

    pub(crate) fn lines(&self) -> Range<usize> {
        self.siblings.span(self.places.clone())
    }

    /// Fails if `plan`, which is for them, would change an order that has a meaning.
    pub(crate) fn require_meaning_kept(
        &self,
        text: &LineBuffer,
        plan: &Plan,
        sort: Option<&Sort>,
    ) -> Result<(), Error> {
        let verb = if sort.is_some() { "sort" } else { "reorder" };
        meaning::require_kept(text, self.siblings, plan, sort)
            .map_err(|it| it.while_trying(|| format!("{verb} {}", named(&self.lines()))))
    }

    /// Why no order of them could differ from the present one, if that is so. `sort` has the keys, if any.
    pub(crate) fn why_no_order(
        &self,
        text: &LineBuffer,
        sort: Option<&Sort>,
    ) -> Option<&'static str> {
        const APART: &str = "barriers keep all the records apart, and the rule line has none";
        Some(match self.items().len() {
            0 | 1 if sort.is_some_and(|it| it.only.is_some()) => {
                "--only matches the key lines of fewer than two records"
            }
            0 | 1 if self.siblings.items(self.places.clone()).nth(1).is_some() => APART,
            0 => "it has no record that may move",
            1 if sort.is_some()
                && text
                    .bytes(self.items().record(0).key_line())
                    .iter()
                    .any(|it| b",|".contains(it)) =>
            {
                "it is one record: --within /re/ sorts the items in its line"
            }
            1 if sort.is_some() && self.siblings.len() > 1 && *self.siblings.rule != Rule::Line => {
                "it is one record: sort --only /re/ sorts it with the siblings that match"
            }
            1 if *self.siblings.rule == Rule::Line => "it is one line",
            1 => "it is one record",
            len if len == self.barriers.len() + 1 => APART,
            _ if KeyParts::new(text, self.items(), sort?).and_then(|it| it.are_all_equal())
                == Ok(true) =>
            {
                "all the keys are equal: choose one with -k or /re/"
            }
            _ => return None,
        })
    }

    pub(super) fn items(&self) -> Items<'_> {
        let offsets = self.offsets.as_deref();
        let len = offsets.map_or(self.places.len(), <[u32]>::len);
        Items { siblings: self.siblings, start: self.places.start, offsets, len }
    }

    /// Whether each is one line, with nothing between them.
    pub(super) fn are_adjacent_lines(&self) -> bool {
        self.barriers.is_empty() && self.lines().len() == self.items().len()
    }

    /// The plan that gives each stretch the order that `verb` returns for it, and deletes the items that
    /// the order leaves out. `None` if nothing would change.
    pub(super) fn plan(
        &self,
        mut verb: impl FnMut(Items) -> Result<Vec<u32>, Error>,
    ) -> Result<Option<Plan>, Error> {
        let (all, places) = (self.items(), self.places.clone());
        let Some(offsets) = &self.offsets else {
            let order = verb(all)?;
            let is_same = order.len() == all.len && order.is_sorted();
            return Ok((!is_same).then(|| Plan::order(places, order)));
        };
        // A deleted item gives up its own place, and the others fill the places that are left.
        const DELETED: u32 = u32::MAX;
        let mut order = memory::collect(0..places.len() as u32)?;
        let mut start = 0;
        for end in self.barriers.iter().map(|&number| number as usize).chain([all.len]) {
            let stretch = &offsets[std::mem::replace(&mut start, end)..end];
            let numbers = verb(Items { offsets: Some(stretch), len: stretch.len(), ..all })?;
            stretch.iter().for_each(|&offset| order[offset as usize] = DELETED);
            let mut arrivals = numbers.iter().map(|&number| stretch[number as usize]);
            arrivals.clone().for_each(|offset| order[offset as usize] = offset);
            for &offset in stretch {
                if order[offset as usize] != DELETED {
                    order[offset as usize] = arrivals.next().unwrap_or(DELETED);
                }
            }
        }
        order.retain(|&offset| offset != DELETED);
        Ok((order.len() < places.len() || !order.is_sorted()).then(|| Plan::order(places, order)))
    }
}

/// In C, a directive or a `typedef` decides how the lines below it parse. So this takes those out of the `items`
/// that may move, unless the user has chosen only one kind, such as a run of `#include` lines.
fn pin_directives<'a>(items: &mut Vec<u32>, key_line: impl Fn(u32) -> Cow<'a, [u8]>) {
    let kind = |&item: &u32| {
        let line = key_line(item);
        let code = line.trim_ascii_start();
        let name = code.strip_prefix(b"#").or(code.starts_with(b"typedef ").then_some(code))?;
        Some(Vec::from_iter(
            name.trim_ascii_start().iter().copied().take_while(u8::is_ascii_alphabetic),
        ))
    };
    let first = items.first().and_then(kind);
    if items.iter().any(|item| kind(item) != first) {
        items.retain(|item| kind(item).is_none());
    }
}

/// Whether `lines` have a comment such as `<!-- BEGIN x -->` or `<!-- END x -->` without its partner. Prose has no
/// comments between its sections, so the section that holds it is the barrier.
fn has_lone_marker(text: &LineBuffer, lines: Range<usize>) -> bool {
    let markers =
        lines.map(|line| text.bytes(line)).filter(|it| it.starts_with(b"<!--") && is_marker(it));
    let mut is_end = markers.map(|it| {
        it.to_ascii_lowercase().split(|byte| !byte.is_ascii_alphabetic()).any(|word| word == b"end")
    });
    is_end
        .try_fold(0usize, |open, is_end| if is_end { open.checked_sub(1) } else { Some(open + 1) })
        != Some(0)
}

impl Records {
    /// Detaches the [titles](Siblings::titled) of the chosen records, so that a new order leaves those in place.
    pub(super) fn leave_titles(
        &mut self,
        text: &LineBuffer,
        is_grouped: bool,
    ) -> Result<(), Error> {
        self.check(text)?;
        let range_start = self.range.as_ref().map(|range| range.start);
        let titled = self.siblings().titled(text, self.chosen(), range_start, is_grouped)?;
        if !titled.is_empty() {
            Arc::make_mut(&mut self.body).leave_titles(&titled);
        }
        Ok(())
    }
}

impl Body {
    /// Its records that lie within `lines`, for `sort` to order. Their titles are detached.
    pub(crate) fn movable_within<'a>(
        &'a mut self,
        text: &LineBuffer,
        rule: &'a Rule,
        lines: &Range<usize>,
        sort: &Sort,
    ) -> Result<Movable<'a>, Error> {
        let first = self.records.partition_point(|record| record.lines().start < lines.start);
        let places = first..self.index_at(lines.end).max(first);
        let titled =
            Siblings::of(rule, self).titled(text, places.clone(), None, sort.is_grouped)?;
        self.leave_titles(&titled);
        Movable::of(text, Siblings::of(rule, self), places, Some(sort))
    }

    fn leave_titles(&mut self, indices: &[usize]) {
        for &index in indices {
            let record = &mut self.records[index];
            record.start += u32::from(std::mem::take(&mut record.title_len));
        }
    }
}

impl Siblings<'_> {
    /// The indices among `places` of the records whose comments stay in place in a new order. Such a
    /// comment is a licence, or the title of a group. A title stays if `is_grouped`, or if the user's
    /// range starts below it, at line `range_start`.
    fn titled(
        self,
        text: &LineBuffer,
        places: Range<usize>,
        range_start: Option<usize>,
        is_grouped: bool,
    ) -> Result<Vec<usize>, Error> {
        let is_titled = |&index: &usize| {
            let mut title = self.at(index).title();
            let is_below = range_start.is_some_and(|start| start >= title.end);
            (is_below || is_grouped) && self.has_title(index)
                || index == places.start && title.any(|line| is_notice(&text.bytes(line)))
        };
        let most = if is_grouped && self.even.is_none() { usize::MAX } else { 1 };
        memory::collect(places.clone().take(most).filter(is_titled))
    }

    /// Whether the comment above the sibling at `index` is the title of a run: of several
    /// siblings that start there, with no blank line and no other comment among them.
    fn has_title(self, index: usize) -> bool {
        if self.get(index).is_none_or(|first| first.title_len == 0) {
            return false;
        }
        let touches_above = |&index: &usize| index > 0 && self.gap_before(index).is_empty();
        let mut rest = (index + 1..self.len())
            .take_while(touches_above)
            .map(|index| self.at(index))
            .peekable();
        let starts_run = !touches_above(&index) || !self.at(index - 1).is_movable();
        starts_run && rest.peek().is_some() && rest.all(|record| record.title_len == 0)
    }
}
