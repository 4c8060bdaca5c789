//! The verbs that move, swap, delete and insert the chosen records.

use std::ops::Range;

use crate::{
    Block, Error, LineBuffer,
    buffer::Patch,
    error::check_rising,
    memory,
    records::{Plan, Records, Rotation, Separator, Transaction, named, read::csv, tree::Prefix},
};

/// # Records: moving, cutting and pasting
impl LineBuffer {
    /// Moves the chosen records to `gap`, which counts siblings before the move, and keeps them
    /// chosen. They change places with those that they pass, around the separator between them:
    /// `X s Y` becomes `Y s X`. One undo step of at most two rotations, which it returns.
    /// O(lines from the records to the gap).
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidGap`] past the last sibling, and [`Error::GapInsideRange`] among the chosen.
    /// - [`Error::StaleRecords`] if the text has changed since `records` were found.
    /// - [`Error::Unclear`] if the result would not read as planned, as when two records would join.
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Records, Rule};
    /// let mut buffer = LineBuffer::from("a\n\nb\nc\n");
    /// let mut records = Records::at(&buffer, &Rule::Indent, 0..1)?;
    /// buffer.move_records(&mut records, 3)?;
    /// assert_eq!((buffer.to_string(), records.chosen()), ("b\nc\n\na\n".into(), 2..3));
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn move_records(
        &mut self,
        records: &mut Records,
        gap: usize,
    ) -> Result<Vec<Rotation>, Error> {
        self.transact(|text| text.move_records(records, gap))
    }

    /// Exchanges the chosen records with the siblings at `other`, of any number, and keeps them
    /// chosen: `X M Y` becomes `Y M X`. One undo step of at most two rotations, which it returns.
    /// O(lines from the first to the last).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidRange`] if `other` is out of bounds, [`Error::GapInsideRange`] if it overlaps
    /// the chosen records, and those of [`move_records`](Self::move_records).
    pub fn swap_records(
        &mut self,
        records: &mut Records,
        other: Range<usize>,
    ) -> Result<Vec<Rotation>, Error> {
        self.transact(|text| text.swap_records(records, other))
    }

    /// Removes the chosen records and a separator beside them, and returns their lines. Updates `records`,
    /// of which none is then chosen. One undo step. O(lines from them on).
    ///
    /// # Errors
    ///
    /// [`Error::StaleRecords`] and [`Error::Unclear`], as for [`move_records`](Self::move_records).
    pub fn remove_records(&mut self, records: &mut Records) -> Result<Block, Error> {
        self.transact(|text| {
            records.check(text)?;
            let (places, len) = (records.chosen(), text.len());
            let block = text.copy(records.chosen_lines())?;
            if !block.is_empty() {
                text.apply(records, Plan::Delete(places.clone()))?;
            }
            records.update(text, places.clone(), &[], text.len() as isize - len as isize);
            records.chosen = places.start..places.start;
            Ok(block)
        })
    }

    /// Brings the siblings at `indices`, which rise, together at `gap`, and chooses them. What lies
    /// between the places stays. As in a move, they may cross barriers. One undo step. O(lines from the first to the last).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidOrder`] unless `indices` rise and exist, and those of
    /// [`move_records`](Self::move_records).
    pub fn gather_records(
        &mut self,
        records: &mut Records,
        indices: &[usize],
        gap: usize,
    ) -> Result<(), Error> {
        self.transact(|text| {
            records.check(text)?;
            check_rising(indices, records.len())?;
            if gap > records.len() {
                return Err(Error::InvalidGap { gap, len: records.len() });
            }
            let (Some(&first), Some(&last)) = (indices.first(), indices.last()) else {
                return Ok(());
            };
            let places = first.min(gap)..gap.max(last + 1);
            let others =
                |range: Range<usize>| range.filter(|index| indices.binary_search(index).is_err());
            let order = others(places.start..gap)
                .chain(indices.iter().copied())
                .chain(others(gap..places.end));
            let order = memory::collect(order.map(|index| (index - places.start) as u32))?;
            if !order.is_sorted() {
                let applied = text.apply(records, Plan::order(places.clone(), order))?;
                records.update(text, places, &applied.records, 0);
            }
            let arrival = gap - indices.partition_point(|&index| index < gap);
            records.chosen = arrival..arrival + indices.len();
            Ok(())
        })
    }

    /// The lines of the siblings at `indices`, which rise, with the gap above each but the first, and
    /// without a `- ` that belongs to the place. O(their lines).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidOrder`] unless `indices` rise and exist, and [`Error::StaleRecords`].
    pub fn copy_records(&self, records: &Records, indices: &[usize]) -> Result<Block, Error> {
        records.check(self)?;
        check_rising(indices, records.len())?;
        let siblings = records.siblings();
        let piece = |(nth, &index): (usize, &usize)| {
            let lines = siblings.at(index).lines();
            if nth == 0 { lines } else { siblings.gap_before(index).start..lines.end }
        };
        let mut lines = self.excerpt(&memory::collect(indices.iter().enumerate().map(piece))?)?;
        if siblings.body.prefix == Some(Prefix::Dash) && indices.first() == Some(&0) {
            let first = siblings.at(0).moved_to(0);
            let dash = Separator::before(&lines, siblings, first);
            lines.patch(Vec::from_iter(dash.map(|it| Patch {
                line: it.line,
                new: vec![b' '; it.bytes.len()],
                bytes: it.bytes,
            })))?;
        }
        lines.copy(0..lines.len())
    }

    /// Inserts `block` among the siblings at `gap`, with a separator like its neighbour's and with its
    /// indent or level, and returns the lines that it then has. Updates `records`, and chooses
    /// the new ones. One undo step. O(lines of the block and from the gap on).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidGap`], [`Error::StaleRecords`] and [`Error::Unclear`], as for
    /// [`move_records`](Self::move_records).
    pub fn paste_records(
        &mut self,
        records: &mut Records,
        gap: usize,
        block: &Block,
    ) -> Result<Range<usize>, Error> {
        self.transact(|text| {
            records.check(text)?;
            if gap > records.len() {
                return Err(Error::InvalidGap { gap, len: records.len() });
            }
            let (place, len) = (records.siblings().span(gap..gap), text.len());
            if block.is_empty() {
                return Ok(place);
            }
            let attempt =
                |error: Error| error.while_trying(|| format!("insert at {}", named(&place)));
            let plan = Plan::insert(text, records.siblings(), gap, block).map_err(attempt)?;
            let inserted = text.apply(records, plan)?.inserted;
            match records
                .siblings()
                .dialect()
                .filter(|it| !it.is_markdown && it.header.end <= inserted.start)
            {
                // A refresh would read all of a CSV file again.
                Some(dialect) => {
                    let rows = csv::rows(text, inserted.clone(), dialect.separator)?.records;
                    records.update(text, gap..gap, &rows, (text.len() - len) as isize);
                    records.choose(gap..gap + rows.len());
                }
                None => records.try_to_follow(text, inserted.clone()),
            }
            Ok(inserted)
        })
    }
}

impl Transaction<'_> {
    pub(crate) fn move_records(
        &mut self,
        records: &mut Records,
        gap: usize,
    ) -> Result<Vec<Rotation>, Error> {
        let chosen = records.chosen();
        let passed = match gap {
            _ if gap > records.len() => return Err(Error::InvalidGap { gap, len: records.len() }),
            _ if gap <= chosen.start => gap..chosen.start,
            _ if gap >= chosen.end => chosen.end..gap,
            _ => return Err(Error::GapInsideRange { gap, range: chosen }),
        };
        self.swap_records(records, passed)
    }

    pub(crate) fn swap_records(
        &mut self,
        records: &mut Records,
        other: Range<usize>,
    ) -> Result<Vec<Rotation>, Error> {
        records.check(self)?;
        let chosen = records.chosen();
        if other.start > other.end || other.end > records.len() {
            return Err(Error::InvalidRange { range: other, len: records.len() });
        }
        records.require_readable(records.chosen_lines())?;
        if chosen.is_empty() || other.is_empty() {
            return Ok(Vec::new());
        }
        let (upper, lower, arrival) = if chosen.end <= other.start {
            (chosen.clone(), other.clone(), other.end - chosen.len())
        } else if other.end <= chosen.start {
            (other.clone(), chosen.clone(), other.start)
        } else {
            return Err(Error::GapInsideRange {
                gap: other.start.max(chosen.start),
                range: chosen,
            });
        };
        let places = upper.start..lower.end;
        let applied = self.apply(records, Plan::Exchange { upper, lower })?;
        records.update(self, places, &applied.records, 0);
        records.chosen = arrival..arrival + chosen.len();
        Ok(applied.rotations)
    }
}
