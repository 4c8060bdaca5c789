//! Finding the items that share a line: arguments, the elements of a list, attributes, words and cells.

use std::{hash::BuildHasher, ops::Range, vec::Drain};

use super::table::Table;
use crate::{
    Error, LineBuffer, Position, Records, Rule, memory,
    records::{
        formats::{ANY, Syntax},
        read::{
            is_blank, is_fence,
            lexer::lists::{self, Item, List},
            ranks::Ranker,
            words,
        },
        tree::{Role, SyntaxError, require_readable},
    },
};

/// In a text of no known language, a list is looked for this many lines around.
const REACH: usize = 100;

/// A copy of some lines, in which lists and items are known by their offsets.
pub(crate) struct Passage {
    pub(crate) lines: Range<usize>,
    /// The lines with their endings, and the offset of each.
    pub(crate) bytes: Vec<u8>,
    starts: Vec<usize>,
    pub(crate) syntax: &'static Syntax,
    ranker: Ranker,
    /// The tables among the lines, and the offsets of each of their rows that is whole here.
    tables: Vec<Table>,
    rows: Vec<Range<usize>>,
    /// The offsets that no list may hold: the starts of tables, and in prose the ends of paragraphs.
    breaks: Vec<usize>,
    /// What the last reading found: a sum over the lengths of all lists and items, which no new order
    /// changes, and the syntax errors.
    pub(crate) checksum: u64,
    pub(crate) errors: Vec<SyntaxError>,
}

/// A list with its items.
pub(crate) type FoundList = (List, Vec<Item>);

/// Adds `list` to `lists`. Each takes a small allocation, which could not be refused.
pub(crate) fn keep(lists: &mut Vec<FoundList>, list: FoundList) -> Result<(), Error> {
    if lists.len() % 1024 == 1023 {
        memory::ensure_headroom()?;
    }
    memory::push(lists, list)
}

/// Rising offsets, each of which goes to the first list that claims it. Lists must come as they end.
#[derive(Default)]
pub(crate) struct Claims {
    /// The indices of those that no list has claimed, up to the end of the last list.
    waiting: Vec<usize>,
    seen: usize,
}

impl Claims {
    /// The indices of the unclaimed `targets` that lie within `list`.
    pub(crate) fn claim(
        &mut self,
        targets: &[usize],
        list: &List,
    ) -> Result<Drain<'_, usize>, Error> {
        while targets.get(self.seen).is_some_and(|&it| it <= list.inside.end) {
            memory::push(&mut self.waiting, self.seen)?;
            self.seen += 1;
        }
        let first = self.waiting.partition_point(|&it| targets[it] < list.inside.start);
        Ok(self.waiting.drain(first..))
    }
}

/// A list without brackets at `inside`, whose items are at `spans` from its start.
pub(super) fn list_of(
    spans: impl IntoIterator<Item = Range<usize>>,
    inside: Range<usize>,
) -> Result<FoundList, Error> {
    let item = |it: Range<usize>| Item {
        bytes: inside.start + it.start..inside.start + it.end,
        role: Role::Item,
    };
    let items = memory::collect(spans.into_iter().map(item))?;
    Ok((List { inside, is_bare: true, ..List::default() }, items))
}

impl Passage {
    /// The lines that must be read to find the lists at `wanted`.
    pub(crate) fn around(
        text: &LineBuffer,
        rule: &Rule,
        wanted: Range<usize>,
    ) -> Result<Self, Error> {
        text.check_range(&wanted)?;
        let nearby = wanted.start.saturating_sub(REACH)..text.len().min(wanted.end + REACH);
        Self::of(text, rule, if syntax_of(rule).is_some() { 0..text.len() } else { nearby })
    }

    pub(crate) fn of(text: &LineBuffer, rule: &Rule, lines: Range<usize>) -> Result<Self, Error> {
        Records::require_room(text)?;
        let size = lines.clone().map(|line| text.len_with_ending(line)).sum();
        let (mut bytes, mut starts) =
            (memory::with_capacity(size)?, memory::with_capacity(lines.len() + 1)?);
        for line in text.lines().skip(lines.start).take(lines.len()) {
            starts.push(bytes.len());
            bytes.extend_from_slice(&line.bytes());
            bytes.extend_from_slice(line.ending().as_str().as_bytes());
        }
        starts.push(bytes.len());
        let start_of = |line: usize| starts[line - lines.start];
        let (tables, mut rows) = (Table::all(text, rule, lines.clone())?, Vec::new());
        for table in &tables {
            table.each_row(text, table.lines.clone(), |row| {
                match lines.start <= row.start && row.end <= lines.end {
                    true => memory::push(
                        &mut rows,
                        start_of(row.start)..start_of(row.end - 1) + text.bytes(row.end - 1).len(),
                    ),
                    false => Ok(()),
                }
            })?;
        }
        let mut breaks =
            memory::collect(tables.iter().map(|it| start_of(it.lines.start.max(lines.start))))?;
        if rule.format().is_some_and(|it| it.is_prose()) {
            paragraph_ends(text, lines.clone())
                .try_for_each(|line| memory::push(&mut breaks, start_of(line)))?;
            breaks.sort_unstable();
        }
        let syntax = syntax_of(rule).unwrap_or(&ANY);
        Ok(Self {
            lines,
            bytes,
            starts,
            syntax,
            ranker: Ranker::of(syntax),
            tables,
            rows,
            breaks,
            checksum: 0,
            errors: Vec::new(),
        })
    }

    /// Whether the text is in no language that has lists. Then brackets need no partners.
    pub(crate) fn is_plain_text(&self) -> bool {
        std::ptr::eq(self.syntax, &ANY)
    }

    pub(crate) fn offset(&self, position: Position) -> usize {
        self.starts[position.line - self.lines.start] + position.byte
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let index = self.starts.partition_point(|&start| start <= offset) - 1;
        Position::new(self.lines.start + index, offset - self.starts[index])
    }

    pub(crate) fn table_at(&self, offset: usize) -> Option<&Table> {
        let line = self.tables.first().map(|_| self.position(offset).line)?;
        let table = self.tables.get(self.tables.partition_point(|it| it.lines.end <= line))?;
        table.lines.contains(&line).then_some(table)
    }

    /// The row at `offset`, as a list of its cells.
    fn row_at(&self, offset: usize) -> Option<Result<FoundList, Error>> {
        let row = self.rows.get(self.rows.partition_point(|row| row.end < offset))?;
        let (table, mut cells) =
            (self.table_at(offset).filter(|_| row.start <= offset)?, Vec::new());
        let located = table.dialect.locate_fields(&self.bytes[row.clone()], usize::MAX, &mut cells);
        Some(located.and_then(|()| list_of(cells, row.clone())))
    }

    /// Whether the brackets around `inside` are no pair, as they are in two cells of a table or in two
    /// paragraphs. That is so with `sad :(` and a later `ok :)`.
    fn is_cut(&self, inside: &Range<usize>) -> Result<bool, Error> {
        let holds = |cell: &Item| cell.bytes.start <= inside.start && inside.end <= cell.bytes.end;
        Ok(match self.table_at(inside.start) {
            Some(_) => !self
                .row_at(inside.start)
                .transpose()?
                .is_some_and(|(_, cells)| cells.iter().any(holds)),
            None => self
                .breaks
                .get(self.breaks.partition_point(|&it| it < inside.start))
                .is_some_and(|&it| it <= inside.end),
        })
    }

    /// Gives `visit` each list of `text` in these lines, inner ones first.
    pub(crate) fn read<T: Default>(
        &mut self,
        text: &LineBuffer,
        mut visit: impl FnMut(&mut Self, &mut T, &List, &[Item]) -> Result<(), Error>,
    ) -> Result<T, Error> {
        let part = text.excerpt(std::slice::from_ref(&self.lines))?;
        let hasher = foldhash::fast::FixedState::default();
        let ((found, checksum), errors) =
            lists::read(&part, self.syntax, |(found, sum): &mut (T, u64), list, items| {
                if self.is_cut(&list.inside)? {
                    return Ok(());
                }
                for item in items {
                    *sum = sum.wrapping_add(hasher.hash_one((list.inside.len(), item.bytes.len())));
                }
                visit(self, found, list, items)
            })?;
        (self.checksum, self.errors) =
            (checksum, if self.is_plain_text() { Vec::new() } else { errors });
        Ok(found)
    }

    /// The list of each of the rising `targets`, inner ones first: its table row, or else the innermost
    /// brackets around it, or else the words of its line.
    pub(crate) fn lists_at(
        &mut self,
        text: &LineBuffer,
        targets: &[usize],
    ) -> Result<Vec<FoundList>, Error> {
        let (mut found, mut others) = (Vec::<FoundList>::new(), Vec::new());
        for &target in targets {
            if self.table_at(target).is_none() {
                memory::push(&mut others, target)?;
            } else if found.last().is_none_or(|(row, _)| row.inside.end < target) {
                let line = self.position(target).line;
                let row = self
                    .row_at(target)
                    .ok_or(Error::refused(line, "is in an empty row, or a very long one"))?;
                keep(&mut found, row?)?;
            }
        }
        if !others.is_empty() {
            let lists;
            (lists, others) = self.innermost(text, &others)?;
            memory::reserve(&mut found, lists.len())?;
            found.extend(lists);
        }
        // The lexer sees no brackets in a comment, a string or a directive, but the user does.
        for target in others {
            let Position { line, byte } = self.position(target);
            let (start, bytes) = (target - byte, text.bytes(line));
            let (mut lists, _) =
                Self::of(text, &Rule::Line, line..line + 1)?.innermost(text, &[byte])?;
            let (spans, inside) = match lists.pop().filter(|(list, _)| list.ambiguity.is_none()) {
                Some((List { inside, .. }, items)) => {
                    let span =
                        |item: Item| item.bytes.start - inside.start..item.bytes.end - inside.start;
                    (memory::collect(items.into_iter().map(span))?, inside)
                }
                None if self.has_tags(&bytes) => {
                    (words::between_tags(&bytes, byte)?, 0..bytes.len())
                }
                None => (words::of(&bytes, self.is_code(&bytes))?, 0..bytes.len()),
            };
            keep(&mut found, list_of(spans, start + inside.start..start + inside.end)?)?;
        }
        // The words of a line can hold lists, and lie in one.
        found.sort_unstable_by_key(|(list, _)| {
            (list.inside.end, std::cmp::Reverse(list.inside.start))
        });
        Ok(found)
    }

    /// Whether `line` is in a programming language, and no comment.
    fn is_code(&self, line: &[u8]) -> bool {
        !(self.is_plain_text()
            || self.syntax.is_keyed
            || self.syntax.starts_comment(line.trim_ascii_start()))
    }

    /// Whether `line` may have tags, which no word must pass.
    fn has_tags(&self, line: &[u8]) -> bool {
        self.syntax.is_markup() || memchr::memmem::find(line, b"</").is_some()
    }

    /// The innermost lists around `targets`, and those of `targets` that lie in none.
    fn innermost(
        &mut self,
        text: &LineBuffer,
        targets: &[usize],
    ) -> Result<(Vec<FoundList>, Vec<usize>), Error> {
        // In prose, brackets without a comma only hold words.
        let fewest = if self.is_plain_text() { 2 } else { 1 };
        let (lists, _, mut listed) = self.read(
            text,
            |_, (lists, claims, listed): &mut (Vec<FoundList>, Claims, Vec<usize>), list, items| {
                if !list.is_block && items.len() < fewest {
                    return Ok(());
                }
                let claimed = claims.claim(targets, list)?;
                if list.is_block || claimed.len() == 0 {
                    return Ok(());
                }
                memory::extend(listed, claimed.as_slice())?;
                keep(lists, (list.clone(), memory::collect(items.iter().cloned())?))
            },
        )?;
        listed.sort_unstable();
        let outside = (0..targets.len()).filter(|index| listed.binary_search(index).is_err());
        Ok((lists, memory::collect(outside.map(|index| targets[index]))?))
    }

    /// Fails unless the `items` of `list` are certain, and takes off them any blanks that they start with.
    pub(crate) fn require_clear(&self, list: &List, items: &mut [Item]) -> Result<(), Error> {
        let (first, last) =
            (self.position(list.inside.start).line, self.position(list.inside.end).line);
        require_readable(&self.errors, first..last + 1)?;
        let blanks = |item: &Item| {
            item.bytes.len() - self.bytes[item.bytes.clone()].trim_ascii_start().len()
        };
        items.iter_mut().take(1).for_each(|first| first.bytes.start += blanks(first));
        // In Go's `a, b int`, the type belongs to both names.
        let shapes = || {
            items.iter().map(|item| words::go_parameter_has_type(&self.bytes[item.bytes.clone()]))
        };
        let shares_types = self.syntax.names_precede_types
            && list.is_parenthesized
            && shapes().any(|it| it == Some(true))
            && shapes().any(|it| it == Some(false));
        let ambiguity =
            list.ambiguity.or(shares_types.then_some("has parameters that share a type"));
        ambiguity.map_or(Ok(()), |cause| Err(Error::unreadable(first, cause)))
    }

    /// The [ranks](crate::records::read::ranks) of `items`, or none if all are alike.
    pub(crate) fn ranks(&self, list: &List, items: &[Item]) -> Result<Vec<u32>, Error> {
        let (head, tail) = (&self.bytes[..list.inside.start], &self.bytes[list.inside.end..]);
        self.ranker.ranks(head, items.iter().map(|it| &self.bytes[it.bytes.clone()]), tail)
    }

    /// Whether one of `items` does not have its lines to itself, and so is no record.
    pub(crate) fn shares_line(&self, list: &List, items: &[Item]) -> bool {
        let ends = [list.inside.start].into_iter().chain(items.iter().map(|item| item.bytes.end));
        let starts = items.iter().map(|item| item.bytes.start).chain([list.inside.end]);
        ends.zip(starts)
            .any(|(end, start)| !self.bytes[end..start].iter().any(|it| b"\r\n".contains(it)))
    }

    /// Sets `pieces` to the offsets of what moves, the same number of ranges for each of `items`. That is
    /// the item alone, unless it has its lines to itself and the list has comments:
    ///
    /// ```text
    ///     # why        the comment lines directly above
    ///     "b",  # one  the item, and what follows its comma
    /// ```
    pub(crate) fn pieces(
        &self,
        list: &List,
        items: &[Item],
        pieces: &mut Vec<Range<usize>>,
    ) -> Result<(), Error> {
        pieces.clear();
        memory::reserve(pieces, items.len())?;
        if list.comment.is_none() || list.has_fixed_comment || self.shares_line(list, items) {
            pieces.extend(items.iter().map(|item| item.bytes.clone()));
            return Ok(());
        }
        let is_ending = |byte: &&u8| b"\r\n".contains(byte);
        let line_start =
            |at: usize| at - self.bytes[..at].iter().rev().take_while(|it| !is_ending(it)).count();
        let mut previous_end = list.inside.start;
        for Range { start, end } in items.iter().map(|item| item.bytes.clone()) {
            let mut above = line_start(start)..line_start(start);
            while let Some(line) = self.bytes[..above.start]
                .strip_suffix(b"\r\n")
                .map(<[u8]>::len)
                .or(above.start.checked_sub(1))
                .map(line_start)
                && line > previous_end
                && !matches!(self.bytes[line..above.start].trim_ascii(), [] | [b',', ..])
            {
                above.start = line;
            }
            let rest = &self.bytes[end..]
                [..self.bytes[end..].iter().take_while(|it| !is_ending(it)).count()];
            let after = rest.trim_ascii_start().strip_prefix(b",").unwrap_or(rest);
            previous_end = end + rest.len();
            memory::reserve(pieces, 3)?;
            pieces.extend([above, start..end, previous_end - after.len()..previous_end]);
        }
        Ok(())
    }
}

/// The blank lines among `lines`, except those inside a block of code: in a fence, or above an indented line.
fn paragraph_ends(text: &LineBuffer, lines: Range<usize>) -> impl Iterator<Item = usize> {
    let mut is_fenced = false;
    (0..lines.end).filter(move |&line| {
        is_fenced ^= is_fence(&text.bytes(line));
        let is_next_indented =
            || text.line(line + 1).is_some_and(|it| matches!(*it.slice(0..1), [b' ' | b'\t']));
        line >= lines.start && !is_fenced && is_blank(text, line) && !is_next_indented()
    })
}

/// The language of `rule`, if that has lists.
fn syntax_of(rule: &Rule) -> Option<&'static Syntax> {
    rule.format()?.syntax().filter(|syntax| {
        syntax.pairs.iter().any(|pair| pair.open == "[" || pair.open == "(") || syntax.is_markup()
    })
}
