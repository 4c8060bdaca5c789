//! Orders that update the caller's [`Records`], and orders that the caller supplies.

use std::ops::Range;

use super::{Sort, plan_sort};
use crate::{
    Error, LineBuffer, Records, memory,
    records::{Plan, apply},
};

impl LineBuffer {
    /// Does [`sort`](Self::sort), and updates `records`, so that they can be used again.
    ///
    /// # Errors
    ///
    /// Those of [`sort`](Self::sort).
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Records, Sort};
    /// let mut text = LineBuffer::from("c: 1\nb:\n  z: 1\n  y: 2\na: 3\n");
    /// let mut keys = Records::all(&text, &"yaml".parse()?)?;
    /// text.sort_records(&mut keys, &Sort::default())?;
    /// keys.choose(1..2);
    /// text.move_records(&mut keys, 0)?;
    /// text.sort_records(&mut keys.children(&text, 0)?, &Sort::default())?;
    /// assert_eq!(text.to_string(), "b:\n  y: 2\n  z: 1\na: 3\nc: 1\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sort_records(&mut self, records: &mut Records, sort: &Sort) -> Result<(), Error> {
        if sort.is_deep || sort.is_inline {
            let (lines, len) = (records.chosen_lines(), self.len());
            self.sort(records, sort)?;
            return records.find_again(self, lines.start..lines.end + self.len() - len);
        }
        records.leave_titles(self, sort.is_grouped)?;
        records.require_readable(records.chosen_lines())?;
        let plan = plan_sort(self, records.siblings(), records.chosen(), sort)?;
        self.atomically(|text| {
            text.warn_of_header(records);
            text.follow_plan(records, plan)
        })
    }

    /// Sorts the chosen records, stably, by what `key` makes of the text and the lines of each. Barriers hold
    /// as in [`sort`](Self::sort). Updates `records`. One undo step.
    /// O(lines + n log n).
    ///
    /// # Errors
    ///
    /// [`Error::StaleRecords`] after a change to the text, and [`Error::Unclear`] if the result would not
    /// read as planned.
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Records, Rule};
    /// let mut text = LineBuffer::from("a\nb\n\nc\n");
    /// text.sort_records_by_key(&mut Records::all(&text, &Rule::Paragraph)?, |_, lines| lines.len())?;
    /// assert_eq!(text.to_string(), "c\n\na\nb\n");
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn sort_records_by_key<K: Ord>(
        &mut self,
        records: &mut Records,
        mut key: impl FnMut(&Self, Range<usize>) -> K,
    ) -> Result<(), Error> {
        records.leave_titles(self, false)?;
        let plan = self.movable(records)?.plan(|items| {
            let key_of = |number| (key(self, items.record(number).lines()), number as u32);
            let mut keys = memory::collect((0..items.len()).map(key_of))?;
            keys.sort_unstable();
            memory::collect(keys.into_iter().map(|(_, number)| number))
        })?;
        self.follow_plan(records, plan)
    }

    /// Puts the chosen records in `order`, which names each of them once by its index among the siblings.
    /// Updates `records`. One undo step. O(their lines).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidOrder`] for an index that is repeated, left out or not chosen, and those of
    /// [`sort_records_by_key`](Self::sort_records_by_key).
    pub fn reorder_records(
        &mut self,
        records: &mut Records,
        order: impl IntoIterator<Item = usize>,
    ) -> Result<(), Error> {
        records.check(self)?;
        let places = records.chosen();
        let invalid = |line| Error::InvalidOrder { line, range: places.clone() };
        let (mut is_named, mut offsets) =
            (memory::zeroed::<bool>(places.len())?, memory::with_capacity(places.len())?);
        for index in order {
            if !places.contains(&index)
                || std::mem::replace(&mut is_named[index - places.start], true)
            {
                return Err(invalid(index));
            }
            offsets.push((index - places.start) as u32);
        }
        if let Some(missing) = is_named.iter().position(|is_named| !is_named) {
            return Err(invalid(places.start + missing));
        }
        self.follow_plan(records, (!offsets.is_sorted()).then_some(Plan::order(places, offsets)))
    }

    /// Applies a `plan` for all the chosen `records`.
    fn follow_plan(&mut self, records: &mut Records, plan: Option<Plan>) -> Result<(), Error> {
        let (Some(plan), places, len) = (plan, records.chosen(), self.len()) else { return Ok(()) };
        let (arrivals, count) = (apply(self, records, plan)?.records, records.len());
        records.update(self, places.clone(), &arrivals, len - self.len());
        records.choose(places.start..places.end + records.len() - count);
        Ok(())
    }
}
