//! Moving an item to the left or to the right.

use std::ops::Range;

use crate::{
    Error, LineBuffer, Pattern, Position, Rule, Strategy, WarningKind, memory,
    records::{
        edit::items::{BareLists, ItemEdit},
        read::{lexer::lists::Item, ranks::FIXED_PLACE},
        select::passage::{FoundList, Passage, within},
        validate::Promise,
    },
    rotate::{blocks, rotate_left},
};

/// # Items within a line: moving
///
/// An *inline list* is what one pair of brackets holds, cut at its own commas, or the attributes of a tag, or
/// the fields of a table's row. Outside any, the items are the words of the line. `rule` gives the language.
impl LineBuffer {
    /// Moves the item at `position` by `distance` places, to the left if that is negative, and returns where
    /// `position` then is. In a table, the whole column moves. One undo step. O(bytes).
    ///
    /// # Errors
    ///
    /// [`Error::Unclear`] past the end of the list, or if its items are not certain, and
    /// [`Error::InvalidRange`] for a line that does not exist.
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Position};
    /// let mut text = LineBuffer::from("f(a, g(1, 2))\n");
    /// assert_eq!(text.slide_item(&"python".parse()?, Position::new(0, 2), 1)?, Position::new(0, 11));
    /// assert_eq!(text.to_string(), "f(g(1, 2), a)\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn slide_item(
        &mut self,
        rule: &Rule,
        position: Position,
        distance: isize,
    ) -> Result<Position, Error> {
        self.slide_item_observed(rule, position, distance, |_, _, _| {})
    }

    /// Does [`slide_item`](Self::slide_item), and tells `observer` of each rotation of bytes: where
    /// they start, how many they are, and by how many they go left.
    #[doc(hidden)]
    pub fn slide_item_observed(
        &mut self,
        rule: &Rule,
        position: Position,
        distance: isize,
        mut observer: impl FnMut(Position, usize, usize),
    ) -> Result<Position, Error> {
        self.check_range(&(position.line..position.line.saturating_add(1)))?;
        let position =
            Position::new(position.line, position.byte.min(self.bytes(position.line).len()));
        let (rule, line) = (&rule.for_file(None, self), position.line);
        let mut passage = Passage::around(self, rule, line..line + 1)?;
        let mut targets = [passage.offset(position)];
        let (table, first_line) = (passage.table_at(targets[0]).cloned(), passage.lines.start);
        let lists = passage.lists_at(self, &targets)?;
        let column = lists.first().map_or(0, |(_, items)| index_at(items, targets[0]));
        let edit = passage.slide(lists, &mut targets, distance, self.strategy(), &mut observer)?;
        match table {
            Some(table) => {
                let to = column.saturating_add_signed(distance);
                let mut order = memory::collect(0..column.max(to) + 1)?;
                order.remove(column);
                order.insert(to, column);
                table.reorder(self, rule, &order)?
            }
            None => {
                edit.commit(self, rule, passage, BareLists::At(targets.into()), Promise::SameItems)?
            }
        }
        // Items of different lengths may have changed lines, so the passage's own line starts are outdated.
        let mut position = Position::new(first_line, targets[0]);
        while let Some(byte) = position.byte.checked_sub(self.len_with_ending(position.line)) {
            position = Position::new(position.line + 1, byte);
        }
        Ok(position)
    }

    /// In each of `lines` that `pattern` matches, moves the item in which the match starts, or its first
    /// group if it has one. Returns how many those were. Only the first match of a line counts, and a
    /// [warning](Self::take_warnings) tells of any others. One undo step. O(bytes).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidOrder`] unless `lines` rise and exist, and those of [`slide_item`](Self::slide_item).
    pub fn slide_matches(
        &mut self,
        rule: &Rule,
        lines: &[usize],
        pattern: &Pattern,
        distance: isize,
    ) -> Result<usize, Error> {
        crate::error::check_rising(lines, self.len())?;
        let (Some(&first), Some(&last)) = (lines.first(), lines.last()) else { return Ok(0) };
        let rule = &rule.for_file(None, self);
        let (mut passage, mut targets) =
            (Passage::around(self, rule, first..last + 1)?, Vec::new());
        // The lines that have further matches: the first, and their number.
        let mut crowded = None;
        for &line in lines {
            let bytes = self.bytes(line);
            let Some(found) = pattern.extract(&bytes)? else { continue };
            memory::push(&mut targets, passage.offset(Position::new(line, found.start)))?;
            if pattern.matches(&bytes, found.end).any(|it| !it.is_empty() && it.start > found.end) {
                crowded.get_or_insert((line, 0)).1 += 1;
            }
        }
        let lists = passage.lists_at(self, &targets)?;
        let edit =
            passage.slide(lists, &mut targets, distance, self.strategy(), &mut |_, _, _| {})?;
        let count = targets.len();
        edit.commit(self, rule, passage, BareLists::At(targets), Promise::SameItems)?;
        if let Some((line, count)) = crowded {
            self.warn_times(WarningKind::MatchesLeft, line, "has a later match".into(), count);
        }
        Ok(count)
    }
}

/// The index of the item at `offset`. A cursor just after an item is at it too.
fn index_at(items: &[Item], offset: usize) -> usize {
    items.partition_point(|item| item.bytes.end < offset).min(items.len().saturating_sub(1))
}

impl Passage {
    /// Moves the item at each of `targets`, in the first of `lists` that holds it. The targets go along.
    fn slide(
        &mut self,
        lists: Vec<FoundList>,
        targets: &mut [usize],
        distance: isize,
        strategy: Strategy,
        observer: &mut impl FnMut(Position, usize, usize),
    ) -> Result<ItemEdit, Error> {
        let (origins, mut is_done) =
            (memory::collect(targets.iter().copied())?, memory::zeroed::<bool>(targets.len())?);
        let (mut edit, mut pieces) = (ItemEdit::default(), Vec::new());
        for (list, mut items) in lists {
            self.require_clear(&list, &mut items)?;
            self.pieces(&list, &items, &mut pieces)?;
            let (each, ranks) = (pieces.len() / items.len().max(1), self.ranks(&list, &items)?);
            let mut own = memory::collect(
                within(&origins, &list)
                    .filter(|&it| !std::mem::replace(&mut is_done[it], true))
                    .map(|it| (it, index_at(&items, origins[it]))),
            )?;
            let mut passed = items.len()..0;
            own.dedup_by_key(|(_, index)| *index);
            // The foremost goes first, or two neighbours would undo each other's moves.
            if distance > 0 {
                own.reverse();
            }
            for &(target, from) in &own {
                let refusal =
                    |cause: &str| Error::refused(self.position(origins[target]).line, cause);
                let to = from.checked_add_signed(distance).filter(|&to| to < items.len());
                let side = if distance < 0 { "left" } else { "right" };
                let to = to.ok_or_else(|| {
                    refusal(&format!("has no place that far {side} for the item"))
                })?;
                if ranks.get(from) != ranks.get(to) {
                    return Err(refusal(FIXED_PLACE));
                }
                let item = &items[from].bytes;
                let offset = origins[target].clamp(item.start, item.end) - item.start;
                for step in 0..distance.unsigned_abs() {
                    let left = if to > from { from + step } else { from - step - 1 };
                    for piece in left * each..(left + 1) * each {
                        self.exchange(&mut pieces[piece..=piece + each], strategy, observer);
                    }
                    items.swap(left, left + 1);
                    (left..left + 2)
                        .for_each(|it| items[it].bytes = pieces[it * each + each / 2].clone());
                }
                targets[target] = items[to].bytes.start + offset;
                passed = passed.start.min(from.min(to))..passed.end.max(from.max(to) + 1);
            }
            if !passed.is_empty() {
                let changed = pieces[passed.start * each].start..pieces[passed.end * each - 1].end;
                edit.touch(self, &list, changed, &items, each > 1)?;
            }
        }
        Ok(edit)
    }

    /// Exchanges the first of `pieces` and the last: `X s Y` becomes `Y s X`, by the two rotations of records.
    fn exchange(
        &mut self,
        pieces: &mut [Range<usize>],
        strategy: Strategy,
        observer: &mut impl FnMut(Position, usize, usize),
    ) {
        let [first, between @ .., last] = pieces else { return };
        let (x, y) = (first.clone(), last.clone());
        if x.is_empty() && y.is_empty() {
            return;
        }
        for (end, amount) in <[_; 2]>::from(blocks::exchange(x.start, x.end, y.start, y.end)) {
            rotate_left(&mut self.bytes[x.start..end], amount, strategy);
            observer(self.position(x.start), end - x.start, amount);
        }
        (*first, *last) = (x.start..x.start + y.len(), y.end - x.len()..y.end);
        between
            .iter_mut()
            .for_each(|it| *it = it.start + y.len() - x.len()..it.end + y.len() - x.len());
    }
}
