//! Orders that update the caller's [`Records`], and orders that the caller supplies.

use std::ops::Range;

use super::{
    stale::{plan_sort, reversed, rotated},
    unique,
};
use crate::{
    Error, LineBuffer, Records, Rule, memory,
    records::{
        Plan, apply,
        key::{self, SEGMENT_END},
    },
    sort::{
        Sort,
        items::Items,
        parts::{Parts, Scratch},
    },
};

/// # Records: new orders
///
/// Each of these takes the chosen [`Records`] and updates them. It is one undo step, or none if nothing changes.
/// Comments that stand alone keep their places. So do *barriers*, such as `package` or `FROM`, and no record
/// crosses one: each stretch of records between barriers is reordered by itself.
impl LineBuffer {
    /// Sorts the records, stably, as `sort` says. This is the sort to use, unless you compute the
    /// [keys](Self::sort_records_by_key) or the [order](Self::reorder_records) yourself. O(bytes + n log n), on
    /// all cores.
    ///
    /// # Errors
    ///
    /// - [`Error::StaleRecords`] if the text has changed since `records` were found.
    /// - [`Error::Unclear`] if the result would not read as planned, or a number or a date is ambiguous.
    /// - [`Error::InvalidKey`] for a key that the records lack.
    /// - [`Error::Cancelled`] if the [listener](Self::set_progress) stops it.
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

    /// Sorts the chosen records, stably, by what `key` makes of the text and the lines of each.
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

    /// Reverses the order of the records. O(lines).
    ///
    /// # Errors
    ///
    /// Those of [`sort_records_by_key`](Self::sort_records_by_key).
    pub fn reverse_records(&mut self, records: &mut Records) -> Result<(), Error> {
        records.leave_titles(self, false)?;
        let plan = self.movable(records)?.plan(reversed)?;
        self.follow_plan(records, plan)
    }

    /// Rotates the records up by `amount` places, or down if that is negative. O(lines).
    ///
    /// # Errors
    ///
    /// Those of [`sort_records_by_key`](Self::sort_records_by_key).
    pub fn rotate_records(&mut self, records: &mut Records, amount: isize) -> Result<(), Error> {
        records.leave_titles(self, false)?;
        let plan = self.movable(records)?.plan(|items| rotated(items, amount))?;
        self.follow_plan(records, plan)
    }

    /// Deletes each record whose text an earlier one has, whatever their line endings, and returns how many
    /// those were. O(bytes), on all cores.
    ///
    /// # Errors
    ///
    /// Those of [`sort_records_by_key`](Self::sort_records_by_key).
    pub fn unique_records(&mut self, records: &mut Records) -> Result<usize, Error> {
        let (len, plan) =
            (records.len(), self.movable(records)?.plan(|items| unique::firsts(self, items))?);
        self.follow_plan(records, plan).map(|()| len - records.len())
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

impl Records {
    /// The text that a plain sort compares first for the sibling at `index`: the name of an entry without its
    /// quotes, the title of a section, the first field of a row, or else the [key line](Self::key_line) without
    /// its indent. Outside a map, the name of `name = value` is its key. Under [`Rule::Heading`] a sort also
    /// compares the `#`s before the title.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidRange`] past the last sibling, and [`Error::StaleRecords`].
    pub fn key(&self, text: &LineBuffer, index: usize) -> Result<Vec<u8>, Error> {
        if self.revision() != text.revision() {
            return Err(Error::StaleRecords);
        } else if index >= self.len() {
            return Err(Error::InvalidRange {
                range: index..index.saturating_add(1),
                len: self.len(),
            });
        }
        let (sort, mut first) = (&Sort::default(), None);
        let parts = Parts::unsettled(text, Items::all(self.siblings()), sort)?;
        parts.visit(index, parts.list[0], &mut Scratch::new(sort, false), |key, _| {
            first.get_or_insert_with(|| key.unwrap_or_default().to_vec());
            Ok(())
        })?;
        if *self.rule() == Rule::Heading {
            return Ok(key::heading_title(&first.unwrap_or_default()));
        }
        // A format's key has control bytes for the dots of a path, and before a value.
        let (mut key, is_format) = (first.unwrap_or_default(), self.rule().format().is_some());
        key.truncate(key.iter().position(|&byte| is_format && byte == 0).unwrap_or(key.len()));
        key.iter_mut()
            .filter(|byte| is_format && **byte == SEGMENT_END)
            .for_each(|byte| *byte = b'.');
        Ok(key)
    }
}
