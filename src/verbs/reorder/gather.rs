//! Bringing together the records that match a pattern.

use std::ops::Range;

use crate::{Error, LineBuffer, Pattern, Records, memory, sort::items::Items};

/// # Records: gathering
impl LineBuffer {
    /// Brings together at `gap`, which counts siblings, the records with a line that `pattern` matches, or as
    /// near to `gap` as barriers let each come. They and the others keep their order. Returns the lines that they
    /// then span, which are none if nothing matched. Updates `records`. O(bytes), on all cores.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidGap`] past the last sibling, and those of [`reverse_records`](Self::reverse_records).
    pub fn gather(
        &mut self,
        records: &mut Records,
        pattern: &Pattern,
        gap: usize,
    ) -> Result<Range<usize>, Error> {
        self.transact(|text| {
            records.check(text)?;
            if gap > records.len() {
                return Err(Error::InvalidGap { gap, len: records.len() });
            }
            // The gap may lie beyond the chosen records, and all on the way make room.
            let (chosen, lines, mut passed) =
                (records.chosen(), records.chosen_lines(), records.clone());
            passed.choose(chosen.start.min(gap)..chosen.end.max(gap));
            passed.range.take_if(|_| gap < chosen.start);
            // The indices of the first and the last place that a matching record goes to.
            let mut ends = None;
            text.reorder_chosen(&mut passed, None, |text, movable| {
                movable.plan(|items| {
                    let matching = text.matching_items(items, lines.clone(), pattern)?;
                    let before_gap = items.count_before(gap) as u32;
                    let (above, below) =
                        matching.split_at(matching.partition_point(|&it| it < before_gap));
                    let mut order = memory::with_capacity(items.len())?;
                    extend_with_others(&mut order, 0..before_gap, above);
                    if let Some(more) = matching.len().checked_sub(1) {
                        let first = ends.map_or(items.index(order.len()), |(first, _)| first);
                        ends = Some((first, items.index(order.len() + more)));
                    }
                    order.extend_from_slice(&matching);
                    extend_with_others(&mut order, before_gap..items.len() as u32, below);
                    Ok(order)
                })
            })?;
            *records = passed;
            Ok(ends.map_or(0..0, |(first, last)| records.siblings().span(first..last + 1)))
        })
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
            let is_item = (*found as usize) < items.len() && items.index(*found as usize) == index;
            is_item && items.siblings.at(index).lines().contains(&line)
        });
        found.dedup();
        Ok(found)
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
