//! Items that share a line: arguments, the elements of a list, attributes, words and columns.
//!
//! A verb copies some lines into a [`Passage`], and reorders bytes there. That keeps every length, so the
//! offsets of the outer lists stay true. The result is committed as any edit is.

use std::{hash::BuildHasher, ops::Range};

use super::{NewLines, commit_inline};
use crate::{
    Error, LineBuffer, Position, Rule, WarningKind,
    buffer::{Indexer, Rewrite},
    memory,
    records::{
        formats::{ANY, Hooks, Syntax},
        read::{
            lexer::lists::{self, Item, List},
            words,
        },
        tree::{SyntaxError, require_readable},
        validate::{Promise, has_parser},
    },
};

/// In a text of no known language, a list is looked for this many lines around.
const REACH: usize = 100;
/// Stands for a byte that is to be deleted. No UTF-8 has it.
pub(crate) const DELETED: u8 = 0xFF;

pub(crate) struct Passage {
    pub(crate) lines: Range<usize>,
    /// The lines with their endings, and the offset of each.
    pub(crate) bytes: Vec<u8>,
    starts: Vec<usize>,
    pub(crate) syntax: &'static Syntax,
    /// The offsets between which bytes have moved.
    changed: Option<Range<usize>>,
    /// A comment that has stayed between items that have moved.
    comment: Option<usize>,
    /// A sum over the lengths of all lists and items, which no new order changes, and the syntax errors.
    checksum: u64,
    errors: Vec<SyntaxError>,
}

/// A list that is kept for later.
pub(crate) type Found = (List, Vec<Item>);

/// Adds `list` to `lists`. Each takes a small allocation, which could not be refused.
pub(crate) fn keep(lists: &mut Vec<Found>, list: Found) -> Result<(), Error> {
    if lists.len() % 1024 == 1023 {
        memory::ensure_headroom()?;
    }
    memory::push(lists, list)
}

/// A buffer of `bytes`, unless memory is short.
pub(crate) fn buffer_of(bytes: Vec<u8>) -> Result<LineBuffer, Error> {
    let mut indexer = Indexer::new(bytes.len());
    indexer.feed(&bytes).and_then(|()| indexer.finish(bytes)).map_err(|_| Error::OutOfMemory)
}

impl Passage {
    /// Whether `line` may have tags, which no word must pass.
    pub(crate) fn has_tags(&self, line: &[u8]) -> bool {
        matches!(self.syntax.hooks, Hooks::Xml | Hooks::Html)
            || memchr::memmem::find(line, b"</").is_some()
    }

    /// The lines that must be read to find the lists at `wanted`.
    pub(crate) fn around(
        text: &LineBuffer,
        rule: &Rule,
        wanted: Range<usize>,
    ) -> Result<Self, Error> {
        text.check_range(&wanted)?;
        let has_lists = |syntax: &&Syntax| {
            syntax.pairs.iter().any(|pair| pair.open == "[" || pair.open == "(")
                || matches!(syntax.hooks, Hooks::Xml | Hooks::Html)
        };
        let syntax = rule.format().and_then(|format| format.syntax()).filter(has_lists);
        let nearby = wanted.start.saturating_sub(REACH)..text.len().min(wanted.end + REACH);
        Self::of(
            text,
            if syntax.is_some() { 0..text.len() } else { nearby },
            syntax.unwrap_or(&ANY),
        )
    }

    pub(crate) fn of(
        text: &LineBuffer,
        lines: Range<usize>,
        syntax: &'static Syntax,
    ) -> Result<Self, Error> {
        crate::Records::require_room(text)?;
        let size = lines.clone().map(|line| text.len_with_ending(line)).sum();
        let (mut bytes, mut starts) =
            (memory::with_capacity(size)?, memory::with_capacity(lines.len() + 1)?);
        for line in text.lines().skip(lines.start).take(lines.len()) {
            starts.push(bytes.len());
            bytes.extend_from_slice(&line.bytes());
            bytes.extend_from_slice(line.ending().as_str().as_bytes());
        }
        starts.push(bytes.len());
        Ok(Self {
            lines,
            bytes,
            starts,
            syntax,
            changed: None,
            comment: None,
            checksum: 0,
            errors: Vec::new(),
        })
    }

    pub(crate) fn offset(&self, position: Position) -> usize {
        self.starts[position.line - self.lines.start] + position.byte
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let index = self.starts.partition_point(|&start| start <= offset) - 1;
        Position::new(self.lines.start + index, offset - self.starts[index])
    }

    /// Gives `visit` each list of `text` in these lines, inner ones first.
    pub(crate) fn read<T: Default>(
        &mut self,
        text: &LineBuffer,
        mut visit: impl FnMut(&mut Self, &mut T, &List, &[Item]) -> Result<(), Error>,
    ) -> Result<T, Error> {
        let (part, hasher) = (
            text.excerpt(std::slice::from_ref(&self.lines))?,
            foldhash::fast::FixedState::default(),
        );
        let ((found, checksum), errors) =
            lists::read(&part, self.syntax, |(found, sum): &mut (T, u64), list, items| {
                for item in items {
                    *sum = sum.wrapping_add(hasher.hash_one((list.inside.len(), item.bytes.len())));
                }
                visit(self, found, list, items)
            })?;
        // Prose is full of brackets without a partner.
        (self.checksum, self.errors) =
            (checksum, if std::ptr::eq(self.syntax, &ANY) { Vec::new() } else { errors });
        Ok(found)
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

    pub(crate) fn require_no_errors(&self) -> Result<(), Error> {
        require_readable(&self.errors, 0..usize::MAX)
    }

    /// Notes that `bytes` of `list` have changed.
    pub(crate) fn touch(&mut self, list: &List, bytes: Range<usize>) {
        self.comment = self.comment.or(list.comment);
        let old = self.changed.take().unwrap_or(bytes.clone());
        self.changed = Some(old.start.min(bytes.start)..old.end.max(bytes.end));
    }

    /// Puts the changes into `text`. Unless `promise` is the least, the same lists must be found again.
    pub(crate) fn commit(
        mut self,
        text: &mut LineBuffer,
        rule: &Rule,
        promise: Promise,
    ) -> Result<(), Error> {
        let Some(changed) = self.changed.clone() else { return Ok(()) };
        let lines =
            self.position(changed.start).line..self.position(changed.end.max(1) - 1).line + 1;
        let [start, end] = [lines.start, lines.end].map(|line| self.offset(Position::new(line, 0)));
        let comment = self.comment.map(|offset| self.position(offset).line);
        let mut bytes = std::mem::take(&mut self.bytes);
        bytes.truncate(end);
        bytes.drain(..start);
        let had_deleted = lines.clone().any(|line| text.bytes(line).contains(&DELETED));
        let new = if promise == Promise::Parses && !had_deleted && bytes.contains(&DELETED) {
            bytes.retain(|&byte| byte != DELETED);
            let rest = buffer_of(bytes)?;
            NewLines::Fewer(rest.copy(0..rest.len())?)
        } else {
            let mut rewrite = Rewrite::of(lines.clone(), 0)?;
            rewrite.put(text, lines.start, &{ bytes })?;
            NewLines::AsMany(rewrite)
        };
        let (len, checksum, errors) = (text.len(), self.checksum, self.errors.len());
        text.atomically(|text| {
            commit_inline(text, rule, lines.clone(), new, promise)?;
            // A parser that has found the same data has said all.
            if promise != Promise::SameData || !has_parser(rule) {
                self.lines.end -= len - text.len();
                self.read(text, |_, (), _, _| Ok(()))?;
            }
            if self.errors.len() > errors || promise != Promise::Parses && self.checksum != checksum
            {
                return Err(Error::refused(lines.start, "would not be read as the same items"));
            }
            if let Some(line) = comment {
                text.warn(WarningKind::CommentStayed, line, "has one between the items".into());
            }
            Ok(())
        })
    }
}
