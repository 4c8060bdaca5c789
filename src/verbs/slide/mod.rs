//! Moving an item to the left or to the right.

mod lists;
mod nearby;

use std::ops::Range;

use crate::{
    Error, LineBuffer, Pattern, Position, Rule, Warning, WarningKind, memory,
    records::{
        Transaction,
        edit::{cells, items::BareLists},
        select::passage::Passage,
        validate::Promise,
    },
};
use lists::index_at;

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
        self.slide_selection(rule, position..position, distance, |_, _, _| {}).map(|it| it.start)
    }

    /// Does [`slide_item`](Self::slide_item) for all the items that `selection` touches, and returns where that
    /// then is. Tells `observer` of each rotation of bytes: where they start, how many they are, and by how many
    /// they go left.
    #[doc(hidden)]
    pub fn slide_selection(
        &mut self,
        rule: &Rule,
        selection: Range<Position>,
        distance: isize,
        observer: impl FnMut(Position, usize, usize),
    ) -> Result<Range<Position>, Error> {
        self.transact(|text| text.slide_selection(rule, selection, distance, observer))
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
        self.transact(|text| {
            crate::error::check_rising(lines, text.len())?;
            let (Some(&first), Some(&last)) = (lines.first(), lines.last()) else { return Ok(0) };
            let rule = &rule.resolved(text)?;
            let (mut passage, mut targets) =
                (Passage::around(text, rule, first..last + 1)?, Vec::new());
            // The lines that have further matches: the first, and their number.
            let mut crowded = None;
            for &line in lines {
                let bytes = text.bytes(line);
                let Some(found) = pattern.extract(&bytes)? else { continue };
                memory::push(&mut targets, passage.offset(Position::new(line, found.start)))?;
                if pattern
                    .matches(&bytes, found.end)
                    .any(|it| !it.is_empty() && it.start > found.end)
                {
                    crowded.get_or_insert((line, 0)).1 += 1;
                }
            }
            let lists = passage.lists_at(text, &targets)?;
            let edit =
                passage.slide(lists, &mut targets, distance, text.strategy(), &mut |_, _, _| {})?;
            let count = targets.len();
            text.commit_any(edit.into_edit(
                text,
                rule,
                passage,
                BareLists::At(targets),
                Promise::SameItems,
            )?)?;
            if let Some((line, count)) = crowded {
                text.add_warning(Warning {
                    count,
                    ..Warning::new(WarningKind::MatchesLeft, line, "has a later match")
                });
            }
            Ok(count)
        })
    }
}

impl Transaction<'_> {
    fn slide_selection(
        &mut self,
        rule: &Rule,
        selection: Range<Position>,
        distance: isize,
        mut observer: impl FnMut(Position, usize, usize),
    ) -> Result<Range<Position>, Error> {
        let (rule, lines) =
            (&rule.resolved(self)?, selection.start.line..selection.end.line.saturating_add(1));
        let mut passage = Passage::around(self, rule, lines)?;
        let [start, end] = [selection.start, selection.end].map(|it| {
            passage.offset(Position::new(it.line, it.byte.min(self.bytes(it.line).len())))
        });
        let (table, first_line) = (passage.table_at(start).cloned(), passage.lines.start);
        let lists = passage.lists_at(self, &[start])?;
        let (mut targets, mut chosen) = (vec![start], 0..1);
        if let Some((list, items)) = lists.first() {
            if end > list.inside.end {
                let cause =
                    "starts a selection that leaves its list: select whole items of one list";
                return Err(Error::ambiguous_selection(selection.start.line, cause));
            }
            let first = index_at(items, start + usize::from(start < end));
            chosen = first..items.partition_point(|it| it.bytes.start < end).max(first + 1);
            // The targets are the two ends of the selection, and one place in each item between them.
            let own = items.get(chosen.clone()).filter(|_| start < end).unwrap_or_default();
            if let Some((first, last)) = own.first().zip(own.last()) {
                let between = own.iter().skip(1).map(|it| it.bytes.start);
                let ends =
                    [start.max(first.bytes.start), end.min(last.bytes.end).max(last.bytes.start)];
                targets = memory::collect(ends.into_iter().chain(between))?;
                targets.sort_unstable();
            }
        }
        let edit = passage.slide(lists, &mut targets, distance, self.strategy(), &mut observer)?;
        let ends = [targets[0], targets[targets.len() - 1]];
        let edit = match table {
            Some(table) => {
                let to = chosen.start.saturating_add_signed(distance);
                let mut order = memory::collect(0..chosen.start.max(to) + chosen.len())?;
                order.drain(chosen.clone());
                order.splice(to..to, chosen);
                cells::reorder(self, rule, vec![(table, order)])?
            }
            None => {
                edit.into_edit(self, rule, passage, BareLists::At(targets), Promise::SameItems)?
            }
        };
        self.commit_any(edit)?;
        // Items of different lengths may have changed lines, so the passage's own line starts are outdated.
        let [start, end] = ends.map(|offset| {
            let mut position = Position::new(first_line, offset);
            while let Some(byte) = position.byte.checked_sub(self.len_with_ending(position.line)) {
                position = Position::new(position.line + 1, byte);
            }
            position
        });
        Ok(start..end)
    }
}
