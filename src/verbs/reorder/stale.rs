//! Orders for records: sorted, reversed, rotated, gathered, and without repeats.

use std::ops::Range;

use super::{barriers::Movable, meaning, unique};
use crate::{
    Error, LineBuffer, Pattern, Query, Records, Rotation, Rule, WarningKind, memory,
    records::{Plan, Siblings, apply, edit::Committed, key, named},
    sort::{Sort, few, items::Items, keys, parts, radix, survey},
};

/// # Records: new orders that leave them stale
///
/// These take [`Records`] by `&`, and so do not update them.
impl LineBuffer {
    /// Does [`sort_records`](Self::sort_records), but leaves `records` stale. Prefer that, unless this is your
    /// last use of them.
    ///
    /// # Errors
    ///
    /// The same.
    pub fn sort(&mut self, records: &Records, sort: &Sort) -> Result<(), Error> {
        let records = &records.below_titles(self, sort.is_grouped)?;
        records.require_readable(records.chosen_lines())?;
        if sort.is_deep {
            return self.sort_deep(
                records.rule(),
                &[records.chosen_lines()],
                sort,
                records.is_readable(),
            );
        }
        if sort.is_inline {
            return self.sort_inline(records.rule(), records.chosen_lines(), sort);
        }
        let plan = plan_sort(self, records.siblings(), records.chosen(), sort)?;
        self.atomically(|text| {
            text.warn_of_header(records);
            text.apply_any(records, plan).map(drop)
        })
    }

    /// Warns if a sort of all `rows` leaves a first row in place that may be no header.
    pub(crate) fn warn_of_header(&mut self, rows: &Records) {
        if let Some(line) =
            rows.unasked_header().filter(|_| survey::header_looks_like_data(self, rows))
        {
            self.warn(
                WarningKind::HeaderLooksLikeData,
                line,
                "looks like data: %sort sorts it too".into(),
            );
        }
    }

    /// Sorts the whole text: its outermost records under `rule`, or the [children](Records::or_children)
    /// of one that wraps it. With `--deep`, that takes half the time of finding the records first. To go
    /// on working with the records, use [`sort_records`](Self::sort_records).
    ///
    /// # Errors
    ///
    /// Those of [`Records::all`] and [`sort_records`](Self::sort_records).
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("z:\n- q: 1\n  p: 2\n- a\nm: 1\n");
    /// buffer.sort_all(&"yaml".parse()?, &"--deep".parse()?)?;
    /// assert_eq!(buffer.to_string(), "m: 1\nz:\n- p: 2\n  q: 1\n- a\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sort_all(&mut self, rule: &Rule, sort: &Sort) -> Result<(), Error> {
        if sort.is_deep {
            return self.sort_deep(
                &rule.for_file(None, self),
                std::slice::from_ref(&(0..self.len())),
                sort,
                true,
            );
        }
        if sort.is_inline {
            return self.sort_inline(rule, 0..self.len(), sort);
        }
        self.sort(&Records::select(self, rule, Query::Reorder(None))?, sort)
    }

    /// Does [`reverse_records`](Self::reverse_records), but leaves `records` stale. Prefer that.
    ///
    /// # Errors
    ///
    /// [`Error::StaleRecords`], [`Error::Unclear`] and [`Error::Cancelled`], as for [`sort_records`](Self::sort_records).
    pub fn reverse(&mut self, records: &Records) -> Result<(), Error> {
        let records = &records.below_titles(self, false)?;
        let movable = self.movable(records)?;
        if matches!(records.rule(), Rule::Line) {
            return apply(self, records, Plan::ReverseLines(records.chosen())).map(drop);
        }
        self.apply_any(records, movable.plan(reversed)?).map(drop)
    }

    /// Does [`rotate_records`](Self::rotate_records), but leaves `records` stale.
    ///
    /// If each is a line and nothing lies between them, that is one rotation, which it returns.
    ///
    /// # Errors
    ///
    /// [`Error::StaleRecords`], [`Error::Unclear`] and [`Error::Cancelled`], as for [`sort_records`](Self::sort_records).
    pub fn rotate(&mut self, records: &Records, amount: isize) -> Result<Option<Rotation>, Error> {
        let records = &records.below_titles(self, false)?;
        let movable = self.movable(records)?;
        let Range { start, end } = records.chosen();
        if let (split @ 1.., true) = (wrapped(amount, end - start), movable.are_adjacent_lines()) {
            let plan = Plan::Exchange { upper: start..start + split, lower: start + split..end };
            return Ok(apply(self, records, plan)?.rotations.pop());
        }
        self.apply_any(records, movable.plan(|items| rotated(items, amount))?).map(|_| None)
    }

    /// Brings together at `gap`, which counts siblings, the records with a line that `pattern`
    /// matches, or as near to `gap` as barriers let each come. They and the others keep their order.
    /// Returns the lines that they then span, which
    /// are none if nothing matched. O(bytes), on all cores. [`gather_records`](Self::gather_records) takes
    /// indices, and keeps `records` current.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidGap`] past the last sibling, and those of [`reverse`](Self::reverse).
    pub fn gather(
        &mut self,
        records: &Records,
        pattern: &Pattern,
        gap: usize,
    ) -> Result<Range<usize>, Error> {
        records.check(self)?;
        if gap > records.len() {
            return Err(Error::InvalidGap { gap, len: records.len() });
        }
        // The gap may lie beyond the chosen records, and all on the way make room.
        let chosen = records.chosen();
        let places = chosen.start.min(gap)..chosen.end.max(gap);
        let movable = Movable::of(self, records.siblings(), places.clone(), false)?;
        // The indices of the first and the last place that a matching record goes to.
        let mut ends = None;
        let plan = movable.plan(|items| {
            let matching = self.matching_items(items, records.chosen_lines(), pattern)?;
            let before_gap = items.count_before(gap) as u32;
            let (above, below) = matching.split_at(matching.partition_point(|&it| it < before_gap));
            let mut order = memory::with_capacity(items.len())?;
            extend_with_others(&mut order, 0..before_gap, above);
            if let Some(more) = matching.len().checked_sub(1) {
                let first = ends.map_or(items.index(order.len()), |(first, _)| first);
                ends = Some((first, items.index(order.len() + more)));
            }
            order.extend_from_slice(&matching);
            extend_with_others(&mut order, before_gap..items.len() as u32, below);
            Ok(order)
        })?;
        let placed = self.apply_any(records, plan)?.records;
        let lines_at = |index: usize| {
            placed
                .get(index - places.start)
                .copied()
                .unwrap_or(records.siblings().at(index))
                .lines()
        };
        Ok(ends.map_or(0..0, |(first, last)| lines_at(first).start..lines_at(last).end))
    }

    /// The numbers of the `items` that have a line among `lines` that `pattern` matches.
    fn matching_items(
        &self,
        items: Items,
        lines: Range<usize>,
        pattern: &Pattern,
    ) -> Result<Vec<u32>, Error> {
        let Some(last) = items.len().checked_sub(1) else { return Ok(Vec::new()) };
        let start = lines.start.max(items.record(0).lines().start);
        let lines = start..lines.end.min(items.record(last).lines().end).max(start);
        let mut found = self.find_all(lines.clone(), pattern, 0.0..0.9)?;
        found.retain_mut(|found| {
            let line = lines.start + *found as usize;
            let index = items.siblings.index_at(line);
            *found = items.count_before(index) as u32;
            let holder = items.siblings.get(index).filter(|record| record.lines().contains(&line));
            holder.is_some_and(|record| record.is_movable())
        });
        found.dedup();
        Ok(found)
    }

    /// Does [`unique_records`](Self::unique_records), but leaves `records` stale. Prefer that.
    ///
    /// # Errors
    ///
    /// [`Error::StaleRecords`], [`Error::Unclear`] and [`Error::Cancelled`], as for [`sort_records`](Self::sort_records).
    pub fn unique(&mut self, records: &Records) -> Result<usize, Error> {
        let mut repeats = 0;
        let plan = self.movable(records)?.plan(|items| {
            unique::firsts(self, items).inspect(|firsts| repeats += items.len() - firsts.len())
        })?;
        self.apply_any(records, plan).map(|_| repeats)
    }

    pub(crate) fn movable<'a>(&self, records: &'a Records) -> Result<Movable<'a>, Error> {
        records.check(self)?;
        records.require_readable(records.chosen_lines())?;
        Movable::of(self, records.siblings(), records.chosen(), false)
    }

    fn apply_any(&mut self, records: &Records, plan: Option<Plan>) -> Result<Committed, Error> {
        plan.map_or(Ok(Committed::default()), |plan| apply(self, records, plan))
    }
}

pub(crate) fn reversed(items: Items) -> Result<Vec<u32>, Error> {
    memory::collect((0..items.len() as u32).rev())
}

pub(crate) fn rotated(items: Items, amount: isize) -> Result<Vec<u32>, Error> {
    let split = wrapped(amount, items.len()) as u32;
    memory::collect((split..items.len() as u32).chain(0..split))
}

fn wrapped(amount: isize, len: usize) -> usize {
    amount.checked_rem_euclid(len as isize).unwrap_or(0) as usize
}

/// The plan that sorts the siblings at `places`, unless they are in order.
pub(crate) fn plan_sort(
    text: &LineBuffer,
    siblings: Siblings,
    places: Range<usize>,
    sort: &Sort,
) -> Result<Option<Plan>, Error> {
    let plan = plan_by_keys(text, siblings, places.clone(), sort)?;
    let kept = plan.iter().try_for_each(|plan| meaning::require_kept(text, siblings, plan));
    kept.map_err(|it| it.while_trying(|| format!("sort {}", named(&siblings.span(places)))))
        .map(|()| plan)
}

/// The same by the keys alone, whatever the order means.
pub(crate) fn plan_by_keys(
    text: &LineBuffer,
    siblings: Siblings,
    places: Range<usize>,
    sort: &Sort,
) -> Result<Option<Plan>, Error> {
    let movable = Movable::of(text, siblings, places, sort.is_grouped)?;
    let all = movable.items();
    if all.len() == 0 || all.len() == 1 && sort.keys.is_empty() {
        return Ok(None);
    }
    if few::suits(all, sort) {
        return movable.plan(|items| few::sorted(text, items));
    }
    let (parts, meter) = (parts::Parts::new(text, all, sort)?, text.meter(0.3..0.9, 2 * all.len()));
    movable.plan(|items| {
        let keys = &keys::Keys::new(parts.of_only(items))?;
        let order = radix::sorted(keys, items.len(), sort.is_unique, &meter)?;
        let is_element =
            |number: u32| key::is_element(text, siblings, items.record(number as usize));
        if order.len() == items.len() || !(0..items.len() as u32).any(is_element) {
            return Ok(order);
        }
        // Elements all have one name, so one is a repeat only if all its lines are.
        let (mut by_key, by_text) = (order, unique::firsts(text, items)?);
        by_key.sort_unstable();
        let mut order = radix::sorted(keys, items.len(), false, &meter)?;
        order.retain(|&it| {
            if is_element(it) { &by_text } else { &by_key }.binary_search(&it).is_ok()
        });
        Ok(order)
    })
}

impl Sort {
    /// Whether this finds the same key in all the chosen `records`, of which there are several. Then it
    /// changes nothing, and was probably meant to have another key.
    pub fn finds_equal_keys(&self, text: &LineBuffer, records: &Records) -> bool {
        let are_equal =
            |movable: Movable| parts::Parts::new(text, movable.items(), self)?.are_all_equal();
        text.movable(records).and_then(are_equal) == Ok(true)
    }

    /// The flag that was probably meant, if this sorts a column of the chosen rows by its bytes, though
    /// the first 200 have only numbers (`-n`), dates (`-D`) or sizes (`-h`) there.
    pub fn likely_flag(&self, text: &LineBuffer, rows: &Records) -> Option<&'static str> {
        rows.siblings().dialect()?;
        let movable = text.movable(rows).ok()?;
        parts::Parts::unsettled(text, movable.items(), self).ok()?.likely_flag()
    }
}

/// Adds the numbers of `range` that are not among the rising `excluded`.
fn extend_with_others(order: &mut Vec<u32>, range: Range<u32>, excluded: &[u32]) {
    let mut start = range.start;
    for &end in excluded.iter().chain([&range.end]) {
        order.extend(start..end);
        start = end + 1;
    }
}
