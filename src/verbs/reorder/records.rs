//! The one way to a new order of records, and the verbs that need no keys.

use std::ops::Range;

use super::{barriers::Movable, rows, unique};
use crate::{
    Error, LineBuffer, Records, Rotation, Rule, WarningKind, memory,
    records::{
        Plan, Transaction,
        key::{self, SEGMENT_END},
    },
    sort::{
        Sort,
        items::Items,
        parts::{KeyParts, Scratch},
    },
};

/// # Records: other new orders
///
/// Each of these takes the chosen [`Records`] and updates them. It is one undo step, or none if nothing changes.
/// All but [`reorder_records`](Self::reorder_records) respect barriers, as a [sort](Self::sort_records) does.
impl LineBuffer {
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
        self.transact(|text| {
            let mut sorted = |text: &Self, items: Items| {
                let key_of = |number| (key(text, items.record(number).lines()), number as u32);
                let mut keys = memory::collect((0..items.len()).map(key_of))?;
                keys.sort_unstable();
                memory::collect(keys.into_iter().map(|(_, number)| number))
            };
            text.reorder_chosen(records, None, |text, it| it.plan(|items| sorted(text, items)))
                .map(drop)
        })
    }

    /// Puts the chosen records in `order`, which names each of them once by its index among the siblings.
    /// The order is the caller's alone, so barriers and comments move as it says. O(their lines).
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
        self.transact(|text| {
            records.check(text)?;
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
            text.follow_plan(
                records,
                (!offsets.is_sorted()).then_some(Plan::order(places, offsets)),
            )
            .map(drop)
        })
    }

    /// Reverses the order of the records. O(lines).
    ///
    /// # Errors
    ///
    /// Those of [`sort_records_by_key`](Self::sort_records_by_key).
    pub fn reverse_records(&mut self, records: &mut Records) -> Result<(), Error> {
        self.transact(|text| {
            text.reorder_chosen(records, None, |_, movable| match movable.siblings.rule {
                Rule::Line if movable.places.len() > 1 => {
                    Ok(Some(Plan::ReverseLines(movable.places.clone())))
                }
                _ => movable.plan(|items| memory::collect((0..items.len() as u32).rev())),
            })
            .map(drop)
        })
    }

    /// Rotates the records up by `amount` places, or down if that is negative. If each record is a line and
    /// nothing lies between them, that is one rotation, which this returns. O(lines).
    ///
    /// # Errors
    ///
    /// Those of [`sort_records_by_key`](Self::sort_records_by_key).
    pub fn rotate_records(
        &mut self,
        records: &mut Records,
        amount: isize,
    ) -> Result<Option<Rotation>, Error> {
        self.transact(|text| {
            let split_of =
                |len: usize| amount.checked_rem_euclid(len as isize).unwrap_or(0) as usize;
            let mut rotations = text.reorder_chosen(records, None, |_, movable| {
                let Range { start, end } = movable.places;
                match start + split_of(end - start) {
                    split if split > start && movable.are_adjacent_lines() => {
                        Ok(Some(Plan::Exchange { upper: start..split, lower: split..end }))
                    }
                    _ => movable.plan(|items| {
                        let split = split_of(items.len()) as u32;
                        memory::collect((split..items.len() as u32).chain(0..split))
                    }),
                }
            })?;
            Ok(rotations.pop())
        })
    }

    /// Deletes each record whose text an earlier one has, whatever their line endings, and returns how many
    /// those were. O(bytes), on all cores.
    ///
    /// # Errors
    ///
    /// Those of [`sort_records_by_key`](Self::sort_records_by_key).
    pub fn unique_records(&mut self, records: &mut Records) -> Result<usize, Error> {
        self.transact(|text| {
            let len = records.len();
            text.reorder_chosen(records, None, |text, it| {
                it.plan(|items| unique::firsts(text, items))
            })?;
            Ok(len - records.len())
        })
    }
}

impl Transaction<'_> {
    /// Gives the chosen `records` the order that `plan` makes for those that may move. Titles and barriers
    /// stay in place. `sort` has the flags, if the verb is a sort.
    pub(super) fn reorder_chosen(
        &mut self,
        records: &mut Records,
        sort: Option<&Sort>,
        plan: impl FnOnce(&LineBuffer, &Movable) -> Result<Option<Plan>, Error>,
    ) -> Result<Vec<Rotation>, Error> {
        let is_grouped = sort.is_some_and(|it| it.is_grouped);
        records.leave_titles(self, is_grouped)?;
        records.require_readable(records.chosen_lines())?;
        rows::require_clear_header(self, records, sort)?;
        let movable = Movable::of(self, records.siblings(), records.chosen(), sort)?;
        let plan = plan(self, &movable)?;
        plan.iter().try_for_each(|plan| movable.require_meaning_kept(self, plan, sort))?;
        if let Some(reason) = plan.is_none().then(|| movable.why_no_order(self, sort)).flatten() {
            self.warn(WarningKind::NothingToOrder, movable.lines().start, reason);
        }
        drop(movable);
        self.follow_plan(records, plan)
    }

    /// Applies a `plan` for all the chosen `records`, and updates them.
    fn follow_plan(
        &mut self,
        records: &mut Records,
        plan: Option<Plan>,
    ) -> Result<Vec<Rotation>, Error> {
        let Some(plan) = plan else { return Ok(Vec::new()) };
        let (places, count, len) = (records.chosen(), records.len(), self.len());
        let done = self.apply(records, plan)?;
        records.update(self, places.clone(), &done.records, self.len() as isize - len as isize);
        records.choose(places.start..places.end + records.len() - count);
        Ok(done.rotations)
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
        let parts = KeyParts::unsettled(text, Items::all(self.siblings()), sort)?;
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
