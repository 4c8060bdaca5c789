//! Moving an item to the left or to the right.

use std::ops::Range;

use super::columns::Table;
use crate::{
    Error, LineBuffer, Pattern, Position, Rule, Strategy, memory,
    records::{
        edit::passage::{Found, Passage, keep},
        formats::ANY,
        read::{
            lexer::lists::{Item, List},
            words,
        },
        tree::Role,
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
        let table = Table::at(self, rule, line)?;
        let mut passage = Passage::around(self, rule, line..line + 1)?;
        let mut targets = [passage.offset(position)];
        let (lists, promise) = passage.lists_at(self, rule, &targets)?;
        let column = lists.first().map_or(0, |(_, items)| index_at(items, targets[0]));
        passage.slide(lists, &mut targets, distance, self.strategy(), &mut observer)?;
        let position = passage.position(targets[0]);
        match table {
            Some(table) => table.move_column(self, column, distance)?,
            None => passage.commit(self, rule, promise)?,
        }
        Ok(position)
    }

    /// In each of `lines` that `pattern` matches, moves the item in which the match starts, or its first
    /// group if it has one. Returns how many those were. One undo step. O(bytes).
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
        for &line in lines {
            if let Some(found) = pattern.extract(&self.bytes(line))? {
                memory::push(&mut targets, passage.offset(Position::new(line, found.start)))?;
            }
        }
        let (lists, promise) = passage.lists_at(self, rule, &targets)?;
        passage.slide(lists, &mut targets, distance, self.strategy(), &mut |_, _, _| {})?;
        passage.commit(self, rule, promise).map(|()| targets.len())
    }
}

/// The index of the item at `offset`. A cursor just after an item is at it too.
fn index_at(items: &[Item], offset: usize) -> usize {
    items.partition_point(|item| item.bytes.end < offset).min(items.len().saturating_sub(1))
}

fn list_of(spans: impl IntoIterator<Item = Range<usize>>, inside: Range<usize>) -> Found {
    let item = |it: Range<usize>| Item {
        bytes: inside.start + it.start..inside.start + it.end,
        role: Role::Item,
    };
    let items = spans.into_iter().map(item).collect();
    (List { inside, ..List::default() }, items)
}

/// The indices of the rising `targets` that lie within `list`.
fn within(targets: &[usize], list: &List) -> Range<usize> {
    targets.partition_point(|&it| it < list.inside.start)
        ..targets.partition_point(|&it| it <= list.inside.end)
}

impl Passage {
    /// The innermost list around each of `targets`, inner ones first, and what moving their items can promise.
    fn lists_at(
        &mut self,
        text: &LineBuffer,
        rule: &Rule,
        targets: &[usize],
    ) -> Result<(Vec<Found>, Promise), Error> {
        let mut found = Vec::new();
        let mut others = Table::take_rows(text, rule, self, targets, |fields, row| {
            keep(&mut found, list_of(fields, row))
        })?;
        let mut promise = if found.is_empty() { Promise::SameItems } else { Promise::Parses };
        if !others.is_empty() {
            let lists;
            (lists, others) = self.innermost(text, &others)?;
            memory::reserve(&mut found, lists.len())?;
            found.extend(lists);
        }
        // Brackets in a comment, a string or a directive are none to the lexer, but are to the eye.
        for target in others {
            let Position { line, byte } = self.position(target);
            let (start, bytes) = (target - byte, text.bytes(line));
            let (mut lists, _) = Self::of(text, line..line + 1, &ANY)?.innermost(text, &[byte])?;
            let spans = match lists.pop().filter(|(list, _)| list.ambiguity.is_none()) {
                Some((_, items)) => items.into_iter().map(|item| item.bytes).collect(),
                None if self.has_tags(&bytes) => words::between_tags(&bytes, byte),
                None => words::of(&bytes),
            };
            // The words of a line can hold lists, and lie in one.
            let place =
                found.partition_point(|(list, _): &Found| list.inside.end <= start + bytes.len());
            keep(&mut found, list_of(spans, start..start + bytes.len()))?;
            found[place..].rotate_right(1);
            promise = Promise::Parses;
        }
        Ok((found, promise))
    }

    /// The innermost lists around `targets`, and those of `targets` that lie in none.
    fn innermost(
        &mut self,
        text: &LineBuffer,
        targets: &[usize],
    ) -> Result<(Vec<Found>, Vec<usize>), Error> {
        // In prose, brackets without a comma only hold words.
        let fewest = if std::ptr::eq(self.syntax, &ANY) { 2 } else { 1 };
        let (lists, claims) = self.read(
            text,
            |_, (lists, claims): &mut (Vec<Found>, Vec<Option<bool>>), list, items| {
                claims.resize(targets.len(), None);
                let claims = &mut claims[within(targets, list)];
                if claims.contains(&None) && (list.is_block || items.len() >= fewest) {
                    claims
                        .iter_mut()
                        .for_each(|is_in_list| *is_in_list = is_in_list.or(Some(!list.is_block)));
                    if !list.is_block {
                        keep(lists, (list.clone(), memory::collect(items.iter().cloned())?))?;
                    }
                }
                Ok(())
            },
        )?;
        let is_outside = |index: &usize| claims.get(*index) != Some(&Some(true));
        Ok((
            lists,
            memory::collect((0..targets.len()).filter(is_outside).map(|index| targets[index]))?,
        ))
    }

    /// Moves the item at each of `targets`, in the first of `lists` that holds it. The targets go along.
    fn slide(
        &mut self,
        lists: Vec<Found>,
        targets: &mut [usize],
        distance: isize,
        strategy: Strategy,
        observer: &mut impl FnMut(Position, usize, usize),
    ) -> Result<(), Error> {
        let (origins, mut is_done) =
            (memory::collect(targets.iter().copied())?, memory::zeroed::<bool>(targets.len())?);
        for (list, mut items) in lists {
            self.require_clear(&list, &mut items)?;
            let mut own = memory::collect(
                within(&origins, &list)
                    .filter(|&it| !std::mem::replace(&mut is_done[it], true))
                    .map(|it| (it, index_at(&items, origins[it]))),
            )?;
            own.dedup_by_key(|(_, index)| *index);
            // The foremost goes first, or two neighbours would undo each other's moves.
            if distance > 0 {
                own.reverse();
            }
            for (target, from) in own {
                let line = self.position(origins[target]).line;
                let Some(to) = from.checked_add_signed(distance).filter(|&to| to < items.len())
                else {
                    let side = if distance < 0 { "left" } else { "right" };
                    return Err(Error::refused(
                        line,
                        format!("has no place that far {side} for the item"),
                    ));
                };
                let passed = &items[from.min(to)..=from.max(to)];
                let has = |role| passed.iter().any(|item| item.role == role);
                let is_spread = |item: &Item| self.bytes[item.bytes.clone()].starts_with(b"**");
                if has(Role::Item)
                    && (has(Role::Separate)
                        || self.syntax.has_keyword_arguments
                            && list.is_parenthesized
                            && passed.iter().any(is_spread))
                {
                    return Err(Error::refused(
                        line,
                        "has keyword arguments, which must stay after positional ones",
                    ));
                }
                self.touch(&list, passed[0].bytes.start..passed[passed.len() - 1].bytes.end);
                let item = &items[from].bytes;
                let offset = origins[target].clamp(item.start, item.end) - item.start;
                for step in 0..distance.unsigned_abs() {
                    self.exchange(
                        &mut items,
                        if to > from { from + step } else { from - step - 1 },
                        strategy,
                        observer,
                    );
                }
                targets[target] = items[to].bytes.start + offset;
            }
        }
        Ok(())
    }

    /// Exchanges the item at `index` and the next: `X s Y` becomes `Y s X`, by the two rotations of records.
    fn exchange(
        &mut self,
        items: &mut [Item],
        index: usize,
        strategy: Strategy,
        observer: &mut impl FnMut(Position, usize, usize),
    ) {
        let (x, y) = (items[index].bytes.clone(), items[index + 1].bytes.clone());
        for (end, amount) in <[_; 2]>::from(blocks::exchange(x.start, x.end, y.start, y.end)) {
            rotate_left(&mut self.bytes[x.start..end], amount, strategy);
            observer(self.position(x.start), end - x.start, amount);
        }
        items.swap(index, index + 1);
        items[index].bytes = x.start..x.start + y.len();
        items[index + 1].bytes = y.end - x.len()..y.end;
    }
}
