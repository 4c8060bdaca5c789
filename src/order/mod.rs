//! Orders for records: sorted, reversed, rotated, gathered, and without repeats.

mod amount;
mod columns;
mod encode;
mod fields;
mod flags;
mod keys;
mod radix;
mod unique;

use std::ops::Range;

pub use flags::{ParseSortError, Sort};

use crate::{Error, LineBuffer, Pattern, Records, Rotation, memory, records::Movable};

/// Each of these takes the chosen [`Records`], leaves comments that stand alone in their places, and
/// is one undo step, or none if nothing changes. Each can fail with [`Error::StaleRecords`] or
/// [`Error::Cancelled`], or with [`Error::Unclear`] if two records would then read as one.
impl LineBuffer {
    /// Sorts the records, stably. O(bytes + n log n), on all cores.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidKey`], or [`Error::Unclear`] for a CSV field that is no certain number.
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Records, Rule};
    /// let mut buffer = LineBuffer::from("name,qty\n\"a\nz\",10\nb,9\n");
    /// buffer.sort(&Records::all(&buffer, &Rule::Csv)?, &"-n -k qty".parse()?)?;
    /// assert_eq!(buffer.to_string(), "name,qty\nb,9\n\"a\nz\",10\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sort(&mut self, records: &Records, sort: &Sort) -> Result<(), Error> {
        let movable = Movable::of(records, self)?;
        if movable.len() == 0 || movable.len() == 1 && sort.keys.is_empty() {
            return Ok(());
        }
        let keys = keys::Keys::new(self, &movable, sort)?;
        let order = radix::sorted(
            &keys,
            movable.len(),
            sort.is_unique,
            &self.meter(0.3..0.9, 2 * movable.len()),
        )?;
        drop(keys);
        let keeps_all = order.len() == movable.len();
        self.atomically(|text| {
            movable.rearrange(text, order)?;
            if keeps_all { records.verify_reading(text) } else { Ok(()) }
        })
    }

    /// Reverses the order of the records. O(lines).
    ///
    /// # Errors
    ///
    /// Only those of the whole group.
    pub fn reverse(&mut self, records: &Records) -> Result<(), Error> {
        let movable = Movable::of(records, self)?;
        match movable.are_plain_lines() {
            true => self.reverse_lines(records.chosen_lines()),
            false => movable.rearrange(self, memory::collect((0..movable.len() as u32).rev())?),
        }
    }

    /// Rotates the records up by `amount` places, or down if that is negative. O(lines).
    ///
    /// If each is a line and nothing lies between them, that is one rotation, which it returns.
    ///
    /// # Errors
    ///
    /// Only those of the whole group.
    pub fn rotate(&mut self, records: &Records, amount: isize) -> Result<Option<Rotation>, Error> {
        let movable = Movable::of(records, self)?;
        let (len, lines) = (movable.len(), records.chosen_lines());
        let Some(amount @ 1..) =
            amount.checked_rem_euclid(len as isize).map(|amount| amount as usize)
        else {
            return Ok(None);
        };
        if movable.are_plain_lines() {
            self.move_lines(lines.start..lines.start + amount, lines.end)?;
            return Ok(Some(Rotation { lines, amount }));
        }
        let order = memory::collect((amount as u32..len as u32).chain(0..amount as u32))?;
        movable.rearrange(self, order).map(|()| None)
    }

    /// Brings together at `gap`, which counts siblings, the records with a line that `pattern`
    /// matches. They and the others keep their order. Returns the lines that they then span, which
    /// are none if nothing matched. O(bytes), on all cores.
    ///
    /// # Errors
    ///
    /// If the gap is out of bounds.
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
        let (chosen, lines) = (records.chosen(), records.chosen_lines());
        let mut found = self.find_all(lines.clone(), pattern, 0.0..0.9)?;
        // The gap may lie beyond the chosen records, and all on the way make room.
        let movable = Movable::among(records, chosen.start.min(gap)..chosen.end.max(gap), self)?;
        let mut index = chosen.start;
        found.retain_mut(|found| {
            let line = lines.start + *found as usize;
            if records.lines(index).is_none_or(|lines| lines.end <= line) {
                index = records.index_at(line);
            }
            *found = movable.before(index) as u32;
            records.key_line(index).is_some()
                && records.lines(index).is_some_and(|lines| lines.contains(&line))
        });
        found.dedup();
        let at = movable.before(gap) as u32;
        let (above, below) = found.split_at(found.partition_point(|&number| number < at));
        let mut order = memory::with_capacity(movable.len())?;
        extend_with_others(&mut order, 0..at, above);
        let first = order.len();
        order.extend_from_slice(&found);
        extend_with_others(&mut order, at..movable.len() as u32, below);
        let gathered = movable.lines_after(&order, first..first + found.len());
        movable.rearrange(self, order).map(|()| gathered)
    }

    /// Deletes each record whose text an earlier one has, whatever their line endings, and returns
    /// how many those were. O(bytes), on all cores.
    ///
    /// # Errors
    ///
    /// Only those of the whole group.
    pub fn unique(&mut self, records: &Records) -> Result<usize, Error> {
        let movable = Movable::of(records, self)?;
        let firsts = unique::firsts(self, &movable)?;
        let repeats = movable.len() - firsts.len();
        movable.rearrange(self, firsts).map(|()| repeats)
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
