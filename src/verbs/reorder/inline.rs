//! `sort --inline`: the items of a list become the records of a small text, and the usual sort orders those.

use std::ops::Range;

use super::{meaning::Requests, stale::plan_by_keys};
use crate::{
    Error, LineBuffer, Rule, memory,
    records::{
        Plan, Record, Siblings,
        edit::passage::{DELETED, Found, Passage, buffer_of, keep},
        read::lexer::lists::{Item, List},
        tree::{Body, BodyKind, KeyStyle, MOST_DEPTH, TOO_DEEP},
        validate::Promise,
    },
    sort::{Sort, few},
};

/// # Items within a line: sorting
impl LineBuffer {
    /// Sorts the items of each outermost [inline list](Self::slide_item) that starts in `lines`. Brackets
    /// around a single item are passed over. With [`Sort::deep`], it sorts the maps that start there and whose
    /// keys share a line, at every depth. One undo step. O(bytes + n log n).
    ///
    /// # Errors
    ///
    /// [`Error::Unclear`] if the items of a list are not certain, and those of [`sort`](Self::sort).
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
        self.sort_lists(&rule.for_file(None, self), &[lines], sort)
    }

    /// The same for several `ranges`, which rise.
    pub(crate) fn sort_lists(
        &mut self,
        rule: &Rule,
        ranges: &[Range<usize>],
        sort: &Sort,
    ) -> Result<(), Error> {
        let (Some(first), Some(last)) = (ranges.first(), ranges.last()) else { return Ok(()) };
        let mut passage = Passage::around(self, rule, first.start..last.end)?;
        if sort.is_unique && passage.bytes.contains(&DELETED) {
            return Err(Error::unreadable(
                first.start,
                "is in a text that is not UTF-8, which -u needs here",
            ));
        }
        let requests = if sort.is_deep { Some(Requests::of(self)?) } else { None };
        let mut sorter = Sorter { rule, sort, order: Vec::new(), copy: Vec::new() };
        // A deep sort orders each map as it ends. Any other must wait to see which lists are outermost.
        let mut depths = Vec::<(usize, usize)>::new();
        let outermost =
            passage.read(self, |passage, outermost: &mut Vec<Found>, list, items| {
                if items.len() < 2 || sort.is_deep && !list.is_map {
                    return Ok(());
                }
                let line = passage.position(list.inside.start).line;
                let range = ranges.get(ranges.partition_point(|it| it.end <= line));
                match &requests {
                    _ if !range.is_some_and(|it| it.contains(&line)) => Ok(()),
                    Some(requests)
                        if requests.is_near(line) || !shares_line(passage, list, items) =>
                    {
                        Ok(())
                    }
                    Some(_) => {
                        let inner =
                            std::iter::from_fn(|| depths.pop_if(|it| it.0 >= list.inside.start));
                        let depth = inner.map(|it| it.1).max().unwrap_or(0) + 1;
                        if depth > MOST_DEPTH {
                            return Err(Error::unreadable(line, TOO_DEEP));
                        }
                        memory::push(&mut depths, (list.inside.start, depth))?;
                        list.ambiguity
                            .map_or(Ok(()), |cause| Err(Error::unreadable(line, cause)))?;
                        sorter.sort(passage, list, items)
                    }
                    None => {
                        while outermost
                            .pop_if(|(inner, _)| inner.inside.start >= list.inside.start)
                            .is_some()
                        {}
                        keep(outermost, (list.clone(), memory::collect(items.iter().cloned())?))
                    }
                }
            })?;
        if sort.is_deep {
            passage.require_no_errors()?;
        }
        for (list, mut items) in outermost {
            passage.require_clear(&list, &mut items)?;
            sorter.sort(&mut passage, &list, &items)?;
        }
        let promise = if sort.is_deep { Promise::SameData } else { Promise::SameItems };
        passage.commit(self, rule, if sort.is_unique { Promise::Parses } else { promise })
    }
}

/// Whether one of `items` does not have its lines to itself, and so is no record.
fn shares_line(passage: &Passage, list: &List, items: &[Item]) -> bool {
    let ends = [list.inside.start].into_iter().chain(items.iter().map(|item| item.bytes.end));
    let starts = items.iter().map(|item| item.bytes.start).chain([list.inside.end]);
    ends.zip(starts)
        .any(|(end, start)| !passage.bytes[end..start].iter().any(|it| b"\r\n".contains(it)))
}

/// It keeps its vectors, as minified JSON has millions of maps.
struct Sorter<'a> {
    rule: &'a Rule,
    sort: &'a Sort,
    order: Vec<u32>,
    copy: Vec<u8>,
}

impl Sorter<'_> {
    fn sort(&mut self, passage: &mut Passage, list: &List, items: &[Item]) -> Result<(), Error> {
        let line = || passage.position(list.inside.start).line;
        self.find_order(&passage.bytes, list, items).map_err(|error| match error {
            Error::Unclear { cause, .. } => Error::unreadable(line(), cause),
            error => error,
        })?;
        if self.order.len() == items.len() && self.order.is_sorted() {
            return Ok(());
        }
        let all = items[0].bytes.start..items[items.len() - 1].bytes.end;
        self.copy.clear();
        memory::reserve(&mut self.copy, all.len())?;
        let mut copied = all.start;
        for (place, &index) in items.iter().zip(&self.order) {
            self.copy.extend_from_slice(
                &passage.bytes[std::mem::replace(&mut copied, place.bytes.end)..place.bytes.start],
            );
            self.copy.extend_from_slice(&passage.bytes[items[index as usize].bytes.clone()]);
        }
        self.copy.resize(all.len(), DELETED);
        passage.bytes[all.clone()].copy_from_slice(&self.copy);
        passage.touch(list, all);
        Ok(())
    }

    fn find_order(&mut self, bytes: &[u8], list: &List, items: &[Item]) -> Result<(), Error> {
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
            && items.iter().all(|item| plain_key(item).is_some())
        {
            self.order.sort_unstable_by_key(|&index| (plain_key(&items[index as usize]), index));
            return Ok(());
        }
        let kind = if list.is_map { BodyKind::Map } else { BodyKind::List };
        let (mut text, mut body) =
            (Vec::new(), Body { kind, key_style: KeyStyle::Name, ..Body::default() });
        for item in items {
            let (start, own) = (body.lines().end, &bytes[item.bytes.clone()]);
            let after_comment =
                own.starts_with(b"/*").then(|| memchr::memmem::find(own, b"*/")).flatten();
            let own = &own[after_comment.map_or(0, |end| end + 2)..];
            memory::reserve(&mut text, own.len() + 1)?;
            text.extend(own.iter().filter(|&&byte| byte != DELETED && byte != b'\r').chain(b"\n"));
            let lines = start..start + 1 + memchr::memchr_iter(b'\n', own).count();
            memory::push(&mut body.records, Record::new(lines, item.role))?;
        }
        // Under any format, a key is read without its quotes.
        let json = "json".parse().unwrap_or_default();
        let rule = if self.rule.format().is_some() { self.rule } else { &json };
        let plan =
            plan_by_keys(&buffer_of(text)?, Siblings::of(rule, &body), 0..items.len(), self.sort)?;
        if let Some(Plan::Order { order, .. }) = plan {
            self.order = order;
        }
        Ok(())
    }
}
