//! `sort --inline`: the items of a list become the records of a small text, and the usual sort orders those.

use std::ops::Range;

use super::{barriers::Movable, meaning::Requests, sort::plan_by_keys};
use crate::{
    Error, LineBuffer, Rule, WarningKind, memory,
    records::{
        Plan, Record, Siblings, Transaction,
        edit::items::{BareLists, DELETED, ItemEdit},
        read::lexer::lists::{Item, List},
        select::{
            matches::Matches,
            passage::{FoundList, Passage, keep},
            table::Table,
        },
        tree::{Body, BodyKind, KeyStyle, MOST_DEPTH, Role, TOO_DEEP, require_readable},
        validate::Promise,
    },
    sort::{Sort, few},
};

/// # Items within a line: sorting
impl LineBuffer {
    /// Sorts the items of each outermost [inline list](Self::slide_item) that starts in `lines`. Brackets
    /// around a single item are passed over. With [`Sort::deep`], it sorts the maps that start there and whose
    /// keys share a line, at every depth. An item that has its lines to itself takes its comments along.
    /// With [`Sort::within`] or [`Sort::marked`], it sorts the lists or the blocks that those find in `lines`. One undo step. O(bytes + n log n).
    ///
    /// # Errors
    ///
    /// [`Error::Unclear`] if the items of a list are not certain, and those of [`sort_records`](Self::sort_records).
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Sort};
    /// let mut text = LineBuffer::from("features = [\"std\", \"alloc\"]\n");
    /// text.sort_inline(&"toml".parse()?, 0..1, &Sort::default())?;
    /// assert_eq!(text.to_string(), "features = [\"alloc\", \"std\"]\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sort_inline(
        &mut self,
        rule: &Rule,
        lines: Range<usize>,
        sort: &Sort,
    ) -> Result<(), Error> {
        self.transact(|text| text.sort_inline(rule, lines, sort))
    }
}

impl Transaction<'_> {
    pub(crate) fn sort_inline(
        &mut self,
        rule: &Rule,
        lines: Range<usize>,
        sort: &Sort,
    ) -> Result<(), Error> {
        if sort.is_marked {
            self.check_range(&lines)?;
            return self.sort_between_markers(
                &rule.resolved(self)?,
                |line| lines.contains(&line),
                sort,
            );
        }
        let is_whole = lines.len() == self.len();
        self.sort_lists(&rule.resolved(self)?, &[lines], sort, is_whole || sort.is_deep)
    }

    /// The same for several `ranges`, which rise. If it `honours_requests`, a list stays as it is near a
    /// comment that says `do not sort`. A user who names the line of a list means that list.
    pub(crate) fn sort_lists(
        &mut self,
        rule: &Rule,
        ranges: &[Range<usize>],
        sort: &Sort,
        honours_requests: bool,
    ) -> Result<(), Error> {
        let (Some(first), Some(last)) = (ranges.first(), ranges.last()) else { return Ok(()) };
        let mut passage = Passage::around(self, rule, first.start..last.end)?;
        if sort.is_unique && passage.bytes.contains(&DELETED) {
            return Err(Error::unreadable(
                first.start,
                "is in a text that is not UTF-8, which -u needs here",
            ));
        }
        let requests =
            if honours_requests { Requests::of(self, rule)? } else { Requests::default() };
        let mut sorter = ListSorter {
            rule,
            sort,
            edit: ItemEdit::default(),
            order: Vec::new(),
            pieces: Vec::new(),
            copy: Vec::new(),
        };
        // A plain sort of JSON on one line is for its outermost members, even if there is only one.
        let fewest = if sort.is_inline || sort.is_deep { 2 } else { 1 };
        // A deep sort orders each map as it ends. Any other must wait to see which lists are outermost.
        let mut depths = Vec::new();
        let mut outermost =
            passage.read(self, |passage, outermost: &mut Vec<FoundList>, list, items| {
                if items.len() < fewest || sort.within.is_some() || sort.is_deep && !list.is_map {
                    return Ok(());
                }
                let line = passage.position(list.inside.start).line;
                if !ranges
                    .get(ranges.partition_point(|it| it.end <= line))
                    .is_some_and(|it| it.contains(&line))
                {
                    Ok(())
                } else if !sort.is_deep {
                    while outermost
                        .pop_if(|(inner, _)| inner.inside.start >= list.inside.start)
                        .is_some()
                    {}
                    keep(outermost, (list.clone(), memory::collect(items.iter().cloned())?))
                } else if !requests.is_near(line) && passage.shares_line(list, items) {
                    limit_depth(&mut depths, list, line)?;
                    list.ambiguity.map_or(Ok(()), |cause| Err(Error::unreadable(line, cause)))?;
                    sorter.sort(passage, list, items)
                } else {
                    Ok(())
                }
            })?;
        let matches = sort
            .within
            .clone()
            .map(|pattern| Matches { pattern, separator: sort.separator.clone() });
        if let Some(matches) = &matches {
            outermost = passage.lists_in(self, rule, ranges, matches)?;
            outermost.retain(|(_, items)| items.len() > 1);
            if outermost.is_empty() {
                self.warn(
                    WarningKind::NothingToOrder,
                    first.start,
                    "no match of --within has several items",
                );
            }
        } else if sort.is_deep {
            require_readable(&passage.errors, 0..usize::MAX)?;
        } else if outermost.is_empty() {
            ranges.iter().try_for_each(|range| require_readable(&passage.errors, range.clone()))?;
            self.warn(
                WarningKind::NothingToOrder,
                first.start,
                "no brackets there hold several items: --within /re/ sorts a list without any",
            );
        }
        for (list, mut items) in outermost {
            if !requests.is_near(passage.position(list.inside.start).line) {
                passage.require_clear(&list, &mut items)?;
                sorter.sort(&mut passage, &list, &items)?;
            }
        }
        let promise = if sort.is_deep { Promise::SameData } else { Promise::SameItems };
        let bare_lists = matches.map_or(BareLists::At(Vec::new()), BareLists::In);
        let Some(edit) = sorter.edit.into_edit(self, rule, passage, bare_lists, promise)? else {
            return Ok(());
        };
        let names = |text: &LineBuffer| {
            let tables = Table::all(text, rule, first.start..last.end)?;
            memory::collect(tables.iter().map(|it| it.dialect.names(text).ok()))
        };
        let old_names = sort.within.as_ref().map(|_| names(self)).transpose()?;
        self.commit(edit)?;
        match old_names {
            Some(old) if has_moved_name(&old, &names(self)?) => Err(Error::refused(
                first.start,
                "would reorder a header without its rows: use columns",
            )),
            _ => Ok(()),
        }
    }
}

/// Whether the header of some table has a name that another of its columns had.
fn has_moved_name(old: &[Option<Vec<String>>], new: &[Option<Vec<String>>]) -> bool {
    old.iter().flatten().zip(new.iter().flatten()).any(|(old, new)| {
        let old_names = foldhash::HashSet::from_iter(old);
        old.iter().zip(new).any(|(was, is)| was != is && old_names.contains(is))
    })
}

/// Takes the next `list`, which starts in `line`, and fails if too many levels lie inside it. `depths` has the
/// start and the levels of each earlier list whose parent is still to come.
fn limit_depth(depths: &mut Vec<(usize, usize)>, list: &List, line: usize) -> Result<(), Error> {
    let inner = std::iter::from_fn(|| depths.pop_if(|it| it.0 >= list.inside.start));
    match inner.map(|it| it.1).max().unwrap_or(0) + 1 {
        depth if depth > MOST_DEPTH => Err(Error::unreadable(line, TOO_DEEP)),
        depth => memory::push(depths, (list.inside.start, depth)),
    }
}

/// It keeps its vectors from one list to the next, as minified JSON has millions of maps.
struct ListSorter<'a> {
    rule: &'a Rule,
    sort: &'a Sort,
    edit: ItemEdit,
    order: Vec<u32>,
    pieces: Vec<Range<usize>>,
    copy: Vec<u8>,
}

impl ListSorter<'_> {
    fn sort(&mut self, passage: &mut Passage, list: &List, items: &[Item]) -> Result<(), Error> {
        let line = || passage.position(list.inside.start).line;
        self.find_order(&passage.bytes, list, items, &passage.ranks(list, items)?).map_err(
            |error| match error {
                Error::Unclear { kind, cause, .. } => Error::unclear(kind, line(), cause),
                error => error,
            },
        )?;
        if self.order.len() < items.len() {
            let has_comment = |item: &Item| {
                let own = &passage.bytes[item.bytes.clone()];
                own.starts_with(b"/*") || own.ends_with(b"*/")
            };
            if list.comment.is_some() || items.iter().any(has_comment) {
                return Err(Error::refused(
                    line(),
                    "starts a list with comments, which -u could lose",
                ));
            }
            let (head, tail) =
                (&passage.bytes[..list.inside.start], &passage.bytes[list.inside.clone()]);
            let is_call = matches!(head, [.., last, b'('] if last.is_ascii_alphanumeric() || b"_)]>!".contains(last));
            let is_tuple = passage.syntax.has_tuples && list.is_parenthesized && !is_call;
            if is_tuple && self.order.len() == 1 && !tail.trim_ascii_end().ends_with(b",") {
                return Err(Error::refused(
                    line(),
                    "starts a tuple, which one item alone would not be",
                ));
            }
            self.edit.has_deleted = true;
        } else if self.order.is_sorted() {
            return Ok(());
        }
        passage.pieces(list, items, &mut self.pieces)?;
        let (pieces, each) = (&self.pieces, self.pieces.len() / items.len());
        let all = pieces[0].start..pieces[pieces.len() - 1].end;
        let kept = self.order.iter().map(|&index| &items[index as usize]);
        self.edit.touch(passage, list, all.clone(), kept, each > 1)?;

        self.copy.clear();
        memory::reserve(&mut self.copy, all.len())?;
        let mut copied = all.start;
        let arrivals =
            self.order.iter().flat_map(|&index| &pieces[index as usize * each..][..each]);
        for (place, arrival) in pieces.iter().zip(arrivals) {
            self.copy.extend_from_slice(
                &passage.bytes[std::mem::replace(&mut copied, place.end)..place.start],
            );
            self.copy.extend_from_slice(&passage.bytes[arrival.clone()]);
        }
        self.copy.resize(all.len(), DELETED);
        passage.bytes[all].copy_from_slice(&self.copy);
        Ok(())
    }

    fn find_order(
        &mut self,
        bytes: &[u8],
        list: &List,
        items: &[Item],
        ranks: &[u32],
    ) -> Result<(), Error> {
        self.order.clear();
        memory::reserve(&mut self.order, items.len())?;
        self.order.extend(0..items.len() as u32);
        // JSON's usual keys are compared where they lie, which takes a tenth of the time.
        let plain_key = |item: &Item| {
            let rest = bytes[item.bytes.clone()].strip_prefix(b"\"")?;
            let len = rest.iter().position(|byte| matches!(byte, b'"' | b'\\'))?;
            rest[len..].starts_with(b"\":").then_some(&rest[..len])
        };
        if list.is_map
            && few::is_plain(self.sort)
            && self.sort.only.is_none()
            && items.iter().all(|item| plain_key(item).is_some())
        {
            self.order.sort_unstable_by_key(|&index| (plain_key(&items[index as usize]), index));
            return Ok(());
        }
        // As statements, the records of the small text get no ranks of their own.
        let kind = if list.is_map { BodyKind::Map } else { BodyKind::Code };
        let (mut text, mut body) =
            (Vec::new(), Body { kind, key_style: KeyStyle::Name, ..Body::default() });
        for (index, item) in items.iter().enumerate() {
            let (start, own) = (body.lines().end, &bytes[item.bytes.clone()]);
            let after_comment =
                own.starts_with(b"/*").then(|| memchr::memmem::find(own, b"*/")).flatten();
            let own = &own[after_comment.map_or(0, |end| end + 2)..];
            memory::reserve(&mut text, own.len() + 1)?;
            text.extend(own.iter().filter(|&&byte| byte != DELETED && byte != b'\r').chain(b"\n"));
            let lines = start..start + 1 + memchr::memchr_iter(b'\n', own).count();
            // No order mixes neighbours whose roles differ, so the ranks take the two roles in turn.
            let is_odd =
                item.role == Role::Item && ranks.get(index).is_some_and(|rank| rank % 2 == 1);
            memory::push(
                &mut body.records,
                Record::new(lines, if is_odd { Role::Separate } else { item.role }),
            )?;
        }
        // Under any format, a key is read without its quotes.
        let json = "json".parse().unwrap_or_default();
        let rule = if self.rule.format().is_some() { self.rule } else { &json };
        let text = &LineBuffer::try_from_bytes(text)?;
        let movable =
            Movable::of(text, Siblings::of(rule, &body), 0..items.len(), Some(self.sort))?;
        if let Some(Plan::Order { order, .. }) = plan_by_keys(text, &movable, self.sort)? {
            self.order = order;
        }
        Ok(())
    }
}
