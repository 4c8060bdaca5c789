//! The edit that gives inline items a new order. It expects the same items in each list.
//!
//! A verb reorders bytes in a [`Passage`]. That keeps every length, so the offsets of the outer lists stay
//! true. It tells [`ItemEdit`] of each list that it changes.

use std::{hash::BuildHasher, ops::Range};

use super::{Edit, EditStep, Intent, expected::Check};
use crate::{
    Error, LineBuffer, Position, Rule,
    buffer::Rewrite,
    memory,
    records::{
        read::lexer::lists::{Item, List},
        select::{matches::Matches, passage::Passage},
        validate::Promise,
    },
};

/// Stands for a byte that is to be deleted. No UTF-8 has it.
pub(crate) const DELETED: u8 = 0xFF;

/// The changes that a verb has made to a passage.
#[derive(Default)]
pub(crate) struct ItemEdit {
    /// The offsets between which bytes have moved.
    changed: Option<Range<usize>>,
    /// The start and the [`signature`] of each changed list that lies in no other changed list.
    lists: Vec<(usize, u64)>,
    /// Whether words or cells have moved, and whether the passage has [`DELETED`] bytes.
    has_bare_list: bool,
    pub(crate) has_deleted: bool,
}

/// How to find the lists again that have no brackets.
pub(crate) enum BareLists {
    /// The words or the cells at these offsets.
    At(Vec<usize>),
    In(Matches),
}

pub(crate) struct ExpectedItems {
    /// The lines to read again.
    lines: Range<usize>,
    bare_lists: Option<BareLists>,
    /// The signatures of the changed lists, in rising order.
    signatures: Vec<u64>,
    /// The passage's checksum, unless the edit may change that.
    checksum: Option<u64>,
    error_count: usize,
}

/// A hash of the lengths of `items`, whatever their order. It leaves out blanks and deleted bytes.
fn signature<'a>(
    bytes: &[u8],
    items: impl IntoIterator<Item = &'a Item>,
    has_deleted: bool,
) -> u64 {
    items.into_iter().fold(0, |sum, item| {
        let own = bytes[item.bytes.clone()].trim_ascii();
        let deleted = if has_deleted { memchr::memchr_iter(DELETED, own).count() } else { 0 };
        sum.wrapping_add(foldhash::quality::FixedState::default().hash_one(own.len() - deleted))
    })
}

impl ItemEdit {
    /// Notes that `bytes` of `list` change. `kept` are the items that it will have, wherever they are now.
    pub(crate) fn touch<'a>(
        &mut self,
        passage: &Passage,
        list: &List,
        bytes: Range<usize>,
        kept: impl IntoIterator<Item = &'a Item>,
        carries_comments: bool,
    ) -> Result<(), Error> {
        // Within one line, items stay beside the comment that follows them.
        let crosses = |comment: &usize| {
            bytes.contains(comment) || passage.bytes[bytes.clone()].contains(&b'\n')
        };
        if let Some(comment) = list.comment.filter(|it| !carries_comments && crosses(it)) {
            let cause = "has a comment that would be left beside other items: give each item its own line, \
                         or move the comment above the list";
            return Err(Error::refused(passage.position(comment).line, cause));
        }
        self.has_bare_list |= list.is_bare;
        let old = self.changed.take().unwrap_or(bytes.clone());
        self.changed = Some(old.start.min(bytes.start)..old.end.max(bytes.end));
        while self.lists.pop_if(|inner| list.inside.contains(&inner.0)).is_some() {}
        memory::push(
            &mut self.lists,
            (list.inside.start, signature(&passage.bytes, kept, self.has_deleted)),
        )
    }

    /// The edit that puts the changes to `passage` into `text`, if there are any.
    pub(crate) fn into_edit(
        self,
        text: &LineBuffer,
        rule: &Rule,
        passage: Passage,
        mut bare_lists: BareLists,
        promise: Promise,
    ) -> Result<Option<Edit>, Error> {
        let Some(changed) = self.changed else { return Ok(None) };
        let lines =
            passage.position(changed.start).line..passage.position(changed.end.max(1) - 1).line + 1;
        let [start, end] =
            [lines.start, lines.end].map(|line| passage.offset(Position::new(line, 0)));
        // Words of prose can hold brackets that have no partner, and a match can hold any part of a list.
        let is_loose = passage.is_plain_text() || matches!(bare_lists, BareLists::In(_));
        let keeps_checksum = !(self.has_deleted || self.has_bare_list && is_loose);
        if let BareLists::At(targets) = &mut bare_lists {
            targets.sort_unstable();
        }
        let mut expected = ExpectedItems {
            lines: passage.lines.clone(),
            bare_lists: self.has_bare_list.then_some(bare_lists),
            signatures: memory::collect(self.lists.into_iter().map(|it| it.1))?,
            checksum: keeps_checksum.then_some(passage.checksum),
            error_count: passage.errors.len(),
        };
        expected.signatures.sort_unstable();

        let mut bytes = { passage }.bytes;
        bytes.truncate(end);
        bytes.drain(..start);
        let steps = if self.has_deleted {
            bytes.retain(|&byte| byte != DELETED);
            let rest = LineBuffer::try_from_bytes(bytes)?;
            expected.lines.end -= lines.len() - rest.len();
            EditStep::replacing(lines.clone(), &rest)?
        } else {
            let mut rewrite = Rewrite::of(lines.clone(), 0)?;
            rewrite.put(text, lines.start, &{ bytes })?;
            vec![EditStep::Rewrite(rewrite)]
        };
        let promise =
            if self.has_deleted || self.has_bare_list { Promise::Parses } else { promise };
        Ok(Some(Edit::within(
            text,
            rule,
            lines,
            steps,
            Check::Items(expected),
            Intent::Order(promise),
        )))
    }
}

impl ExpectedItems {
    /// Fails unless `text`, which has changed from `line` on, has the expected lists and no new syntax error.
    pub(super) fn require(&self, text: &LineBuffer, rule: &Rule, line: usize) -> Result<(), Error> {
        let mut passage = Passage::of(text, rule, self.lines.clone())?;
        let mut found = match &self.bare_lists {
            None => passage.read(text, |passage, found, _, items| {
                memory::push(found, signature(&passage.bytes, items, false))
            })?,
            Some(bare_lists) => {
                let lists = match bare_lists {
                    BareLists::At(targets) => passage.lists_at(text, targets)?,
                    BareLists::In(matches) => {
                        passage.read(text, |_, (), _, _| Ok(()))?;
                        passage.lists_in(text, rule, std::slice::from_ref(&self.lines), matches)?
                    }
                };
                memory::collect(
                    lists.iter().map(|(_, items)| signature(&passage.bytes, items, false)),
                )?
            }
        };
        found.sort_unstable();
        let mut found = found.iter();
        let is_same = self.signatures.iter().all(|expected| found.any(|it| it == expected))
            && self.checksum.is_none_or(|it| it == passage.checksum)
            && passage.errors.len() <= self.error_count;
        is_same.then_some(()).ok_or(Error::refused(line, "would not be read as the same items"))
    }
}
