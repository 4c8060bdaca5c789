//! Orders for records: sorted, reversed, rotated, gathered, and without repeats.

mod amount;
mod build;
mod collate;
mod date;
mod encode;
mod few;
mod fields;
mod flags;
mod general;
mod items;
mod keys;
mod own;
mod parts;
mod radix;
mod survey;
mod unique;
mod version;

use std::ops::Range;

pub use flags::{Order, ParseSortError, Sort};

use crate::{
    Error, LineBuffer, Pattern, Records, Rotation, Rule, memory,
    records::{Applied, Plan, Siblings, apply},
};
use items::Items;

/// Each of these takes the chosen [`Records`], leaves comments that stand alone in their places, and
/// is one undo step, or none if nothing changes.
impl LineBuffer {
    /// Sorts the records, stably. O(bytes + n log n), on all cores.
    ///
    /// # Errors
    ///
    /// - [`Error::StaleRecords`] if the text has changed since `records` were found.
    /// - [`Error::Unclear`] if the result would not read as planned, or a number or a date is in doubt.
    /// - [`Error::InvalidKey`] for a key that the records lack.
    /// - [`Error::Cancelled`] if the [listener](Self::set_progress) stops it.
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Records, Rule};
    /// let mut buffer = LineBuffer::from("name,qty\n\"a\nz\",10\nb,9\n");
    /// buffer.sort(&Records::all(&buffer, &Rule::Csv)?, &"-n -k qty".parse()?)?;
    /// assert_eq!(buffer.to_string(), "name,qty\nb,9\n\"a\nz\",10\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sort(&mut self, records: &Records, sort: &Sort) -> Result<(), Error> {
        let records = &records.below_titles(self, sort.is_grouped)?;
        records.require_clear(records.chosen_lines())?;
        if sort.is_deep {
            return self.sort_deep(
                records.rule(),
                records.chosen_lines(),
                sort,
                records.is_clear(),
            );
        }
        let plan = plan_sort(self, records.siblings(), records.chosen(), sort)?;
        plan.map_or(Ok(()), |plan| apply(self, records, plan).map(drop))
    }

    /// Sorts the whole text: its outermost records under `rule`, or the [children](Records::or_children)
    /// of one that wraps it. With `--deep`, that takes half the time of finding the records first.
    ///
    /// # Errors
    ///
    /// Those of [`Records::all`] and [`sort`](Self::sort).
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("z:\n- q: 1\n  p: 2\n- a\nm: 1\n");
    /// buffer.sort_all(&"yaml".parse()?, &"--deep".parse()?)?;
    /// assert_eq!(buffer.to_string(), "m: 1\nz:\n- p: 2\n  q: 1\n- a\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sort_all(&mut self, rule: &Rule, sort: &Sort) -> Result<(), Error> {
        if sort.is_deep {
            return self.sort_deep(&rule.for_file(None, self), 0..self.len(), sort, true);
        }
        self.sort(&Records::all(self, rule)?.or_children(self)?, sort)
    }

    /// Reverses the order of the records. O(lines).
    ///
    /// # Errors
    ///
    /// [`Error::StaleRecords`], [`Error::Unclear`] and [`Error::Cancelled`], as for [`sort`](Self::sort).
    pub fn reverse(&mut self, records: &Records) -> Result<(), Error> {
        let records = &records.below_titles(self, false)?;
        let items = self.chosen_items(records)?;
        if matches!(records.rule(), Rule::Line) {
            return apply(self, records, Plan::ReverseLines(records.chosen())).map(drop);
        }
        let order = memory::collect(items.stretches().flat_map(Iterator::rev))?;
        self.put_in_order(records, &items, order).map(drop)
    }

    /// Rotates the records up by `amount` places, or down if that is negative. O(lines).
    ///
    /// If each is a line and nothing lies between them, that is one rotation, which it returns.
    ///
    /// # Errors
    ///
    /// [`Error::StaleRecords`], [`Error::Unclear`] and [`Error::Cancelled`], as for [`sort`](Self::sort).
    pub fn rotate(&mut self, records: &Records, amount: isize) -> Result<Option<Rotation>, Error> {
        let records = &records.below_titles(self, false)?;
        let items = self.chosen_items(records)?;
        let amount = amount.checked_rem_euclid(items.len() as isize).unwrap_or(0) as usize;
        if amount > 0 && items.are_adjacent_lines() {
            let Range { start, end } = records.chosen();
            let plan = Plan::Exchange { upper: start..start + amount, lower: start + amount..end };
            return Ok(apply(self, records, plan)?.rotations.pop());
        }
        let order = memory::collect((amount as u32..items.len() as u32).chain(0..amount as u32))?;
        self.put_in_order(records, &items, order).map(|_| None)
    }

    /// Brings together at `gap`, which counts siblings, the records with a line that `pattern`
    /// matches. They and the others keep their order. Returns the lines that they then span, which
    /// are none if nothing matched. O(bytes), on all cores.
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
        let items = Items::of(records.siblings(), chosen.start.min(gap)..chosen.end.max(gap))?;
        let matching = self.matching_items(&items, records.chosen_lines(), pattern)?;
        let before_gap = items.count_before(gap) as u32;
        let (above, below) =
            matching.split_at(matching.partition_point(|&number| number < before_gap));

        let mut order = memory::with_capacity(items.len())?;
        extend_with_others(&mut order, 0..before_gap, above);
        let first = order.len();
        order.extend_from_slice(&matching);
        extend_with_others(&mut order, before_gap..items.len() as u32, below);

        let placed = self.put_in_order(records, &items, order)?.records;
        let lines_at = |number: usize| {
            let offset = items.index(number) - items.places.start;
            placed.get(offset).copied().unwrap_or(items.record(number)).lines()
        };
        Ok(match matching.len() {
            0 => 0..0,
            count => lines_at(first).start..lines_at(first + count - 1).end,
        })
    }

    /// The numbers of the `items` that have a line among `lines` that `pattern` matches.
    fn matching_items(
        &self,
        items: &Items,
        lines: Range<usize>,
        pattern: &Pattern,
    ) -> Result<Vec<u32>, Error> {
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

    /// Deletes each record whose text an earlier one has, whatever their line endings, and returns
    /// how many those were. O(bytes), on all cores.
    ///
    /// # Errors
    ///
    /// [`Error::StaleRecords`], [`Error::Unclear`] and [`Error::Cancelled`], as for [`sort`](Self::sort).
    pub fn unique(&mut self, records: &Records) -> Result<usize, Error> {
        let items = self.chosen_items(records)?;
        let firsts = unique::firsts(self, &items)?;
        let repeats = items.len() - firsts.len();
        self.put_in_order(records, &items, firsts).map(|_| repeats)
    }

    fn chosen_items<'a>(&self, records: &'a Records) -> Result<Items<'a>, Error> {
        records.check(self)?;
        records.require_clear(records.chosen_lines())?;
        Items::of(records.siblings(), records.chosen())
    }

    /// Gives `items` the order of `numbers`, and deletes those left out.
    fn put_in_order(
        &mut self,
        records: &Records,
        items: &Items,
        numbers: Vec<u32>,
    ) -> Result<Applied, Error> {
        items.plan(numbers)?.map_or(Ok(Applied::default()), |plan| apply(self, records, plan))
    }
}

/// The plan that sorts the siblings at `places`, unless they are in order.
pub(crate) fn plan_sort(
    text: &LineBuffer,
    siblings: Siblings,
    places: Range<usize>,
    sort: &Sort,
) -> Result<Option<Plan<'static>>, Error> {
    let items = if sort.is_grouped {
        Items::in_groups(text, siblings, places)?
    } else {
        Items::of(siblings, places)?
    };
    if items.len() == 0 || items.len() == 1 && sort.keys.is_empty() {
        return Ok(None);
    }
    if let Some(order) = few::sorted(text, &items, sort)? {
        return items.plan(order);
    }
    let keys = keys::Keys::new(text, &items, sort)?;
    let meter = text.meter(0.3..0.9, 2 * items.len());
    let order = radix::sorted(&keys, items.len(), sort.is_unique, &meter)?;
    drop(keys);
    items.plan(order)
}

impl Sort {
    /// The flag that was probably meant, if this sorts a column of the chosen rows by its bytes, though
    /// the first 200 have only numbers (`-n`), dates (`-D`) or sizes (`-h`) there.
    pub fn likely_flag(&self, text: &LineBuffer, rows: &Records) -> Option<&'static str> {
        rows.siblings().dialect()?;
        let items = text.chosen_items(rows).ok()?;
        parts::Parts::unsettled(text, &items, self).ok()?.likely_flag()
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
