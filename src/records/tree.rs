//! What a rule makes of a text, as plain data.
//!
//! ```text
//! # about a     ┐ a record, whose key line is `a:`     ┐
//! a:            │                                      │ the outermost body
//!   x: 1     ┐  │                                      │
//!   y: 2     ┘  ┘ the body of its children             │
//! b: 3          ] a record                             ┘
//! ```

use std::{
    num::NonZeroU32,
    ops::Range,
    sync::{Arc, Mutex, mpsc::SyncSender},
};

use super::read::csv::Dialect;
use crate::{Error, memory};

/// Lines that change places together. Line numbers take 32 bits, as a log has millions of records.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Record {
    pub(super) start: u32,
    pub(super) end: u32,
    /// The first line after any comments and attributes.
    pub(super) key: u32,
    pub(super) role: Role,
    pub(super) has_children: bool,
    /// How many of its first lines are plain comments, which may be the title of a run of records.
    pub(super) title_len: u8,
    /// How many of its last lines follow its code, as a heredoc does.
    pub(super) trailer_len: u8,
    /// The byte at which its code ends, before any separator or comment, if the reader can tell.
    pub(super) code_end: Option<NonZeroU32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Item,
    /// An item that owns all the lines up to the next like it, so that no plain item can follow it.
    Section,
    /// An item that a sort keeps apart from the plain ones, such as an import or a keyword argument.
    Apart,
    /// An item that no sort moves or crosses, such as `package a;` or `...rest`.
    Fixed,
    /// A comment that stands alone. It can be moved and passed, but keeps its place in a sort.
    Comment,
    /// Such a comment that no sort crosses either, as `#region`.
    Marker,
}

/// What the records of a body are.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Kind {
    /// Statements, or what a rule that knows no format finds.
    #[default]
    Code,
    List,
    /// A list in braces or of attributes, whose items have names, but whose order may matter.
    Members,
    /// Entries with names, whose order means nothing to the format: a map, a table or sections.
    Keyed,
}

/// What stands before each record of a body, and belongs to its place.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Prefix {
    /// A comma before all but the first.
    Comma,
    /// YAML's `- ` before the first, and blanks before the others.
    Dash,
    Number,
}

/// A run of siblings. A record can have several, as an `if` with an `else` has.
#[derive(Clone, Default)]
pub(crate) struct Body {
    pub(super) records: Vec<Record>,
    /// The first of the lines above it that decide how it is read, such as its parent's key line.
    pub(super) opening: u32,
    /// How deep its records are, in the rule's own measure.
    pub(super) depth: u32,
    pub(super) is_outermost: bool,
    /// Whether the caller has given its records, so that no rule can read them again.
    pub(super) is_given: bool,
    pub(super) kind: Kind,
    /// Whether its first record starts in the line that its parent starts in.
    pub(super) shares_first_line: bool,
    /// Whether it lacks an item that is in the line of a bracket, and so is no record.
    pub(super) is_partial: bool,
    pub(super) prefix: Option<Prefix>,
    /// The byte, such as a comma, that follows its items and is no part of their keys.
    pub(super) separator: Option<u8>,
    /// Whether each item but the last must have that separator.
    pub(super) separators_stay: bool,
    /// How to find the columns, if its records are the rows of a table.
    pub(super) dialect: Option<Box<Dialect>>,
}

/// The bodies of a text. Each comes after those inside it, and after those above it.
///
/// The list is flat, so no depth of nesting takes recursion.
#[derive(Default)]
pub(super) struct Tree {
    pub(super) bodies: Vec<Body>,
    pub(super) reach: Reach,
    pub(super) doubts: Vec<Doubt>,
    /// The lines that start inside a string. Only the tree of a block has them.
    pub(super) verbatim: Vec<Range<usize>>,
    /// If set, inner bodies are kept only if they hold this line. A log with a stack trace in every
    /// other entry is then read in little more than half the time.
    pub(super) wanted: Option<usize>,
    /// If set, bodies are sent there as they end, a few at a time, and only the last ones are kept.
    pub(super) sink: Option<Arc<Sink>>,
}

/// Where a reader sends its bodies to another thread.
pub(super) struct Sink {
    pub(super) bodies: SyncSender<Vec<Body>>,
    /// Those that have been used. The reader frees them, or the two would wait for its allocator.
    pub(super) spent: Arc<Mutex<Vec<Vec<Body>>>>,
}

/// Lines that do not fit the format. No record that has any of them is moved or passed.
#[derive(Clone)]
pub(super) struct Doubt {
    pub(super) lines: Range<usize>,
    /// What is wrong with the first, as the rest of a sentence.
    pub(super) cause: &'static str,
}

impl Doubt {
    pub(super) fn error(&self) -> Error {
        Error::unclear(self.lines.start, self.cause)
    }
}

/// How far a change to one record can affect the reading of others.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    #[default]
    Neighbours,
    /// Any distance, as when brackets have overruled the indents, or an alias names an anchor.
    Anywhere,
    /// Any distance, as a bracket or a quote is still open at the end, or lines are in doubt.
    LeftOpen,
}

impl Record {
    /// A record without children, whose first line is its key line.
    #[inline]
    pub(super) fn new(lines: Range<usize>, role: Role) -> Self {
        let (start, end) = (lines.start as u32, lines.end as u32);
        Self {
            start,
            end,
            key: start,
            role,
            has_children: false,
            title_len: 0,
            trailer_len: 0,
            code_end: None,
        }
    }

    pub(super) fn title(self) -> Range<usize> {
        self.start as usize..self.start as usize + usize::from(self.title_len)
    }

    /// The line and the byte at which its code ends.
    #[inline]
    pub(super) fn code_end(self) -> Option<(usize, usize)> {
        let line = self.end as usize - 1 - usize::from(self.trailer_len);
        Some((line, self.code_end?.get() as usize))
    }

    #[inline]
    pub(super) fn set_code_end(&mut self, end: Option<(u32, usize)>) {
        let packed = |(line, byte): (u32, usize)| {
            let trailer_len = u8::try_from(self.end.checked_sub(line + 1)?).ok()?;
            (line >= self.key).then_some((trailer_len, NonZeroU32::new(byte.try_into().ok()?)))
        };
        (self.trailer_len, self.code_end) = end.and_then(packed).unwrap_or_default();
    }

    #[inline]
    pub(crate) fn lines(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub(crate) fn key_line(self) -> usize {
        self.key as usize
    }

    #[inline]
    pub(crate) fn is_comment(self) -> bool {
        matches!(self.role, Role::Comment | Role::Marker)
    }

    /// Whether a new order of its siblings takes it along.
    #[inline]
    pub(crate) fn is_movable(self) -> bool {
        matches!(self.role, Role::Item | Role::Section | Role::Apart)
    }

    /// The same record, `distance` lines further down.
    #[inline]
    pub(super) fn shifted(self, distance: isize) -> Self {
        let shift = |line: u32| line.wrapping_add_signed(distance as i32);
        Self { start: shift(self.start), end: shift(self.end), key: shift(self.key), ..self }
    }

    /// The same record, starting at line `start`.
    #[inline]
    pub(super) fn moved_to(self, start: usize) -> Self {
        self.shifted(start as isize - self.start as isize)
    }
}

impl Body {
    pub(super) fn new(opening: u32, depth: u32, is_outermost: bool) -> Self {
        Self { opening, depth, is_outermost, ..Self::default() }
    }

    /// Adds an item without children to a body that is the only one.
    pub(super) fn add_flat(&mut self, lines: Range<usize>) -> Result<(), Error> {
        self.is_outermost = true;
        memory::push(&mut self.records, Record::new(lines, Role::Item))
    }

    /// The lines from its first record to its last.
    pub(super) fn lines(&self) -> Range<usize> {
        match (self.records.first(), self.records.last()) {
            (Some(first), Some(last)) => first.lines().start..last.lines().end,
            _ => 0..0,
        }
    }

    /// The lines above its first record that name the columns, if it is a table.
    pub(super) fn header(&self) -> Range<usize> {
        self.dialect.as_ref().map_or(0..0, |dialect| dialect.header.start..self.lines().start)
    }

    /// Whether `other` is the same body of the same text.
    pub(super) fn is(&self, other: &Self) -> bool {
        (self.lines(), self.depth, self.records.len())
            == (other.lines(), other.depth, other.records.len())
    }

    /// Follows the loss of `count` lines that ended at line `end`.
    pub(super) fn close_up(&mut self, end: usize, count: usize) {
        for record in self.records.iter_mut().filter(|record| record.lines().end >= end) {
            if record.lines().start >= end {
                *record = record.shifted(-(count as isize));
            } else {
                record.end -= count as u32;
            }
        }
    }

    /// Takes the titles off the records at `indices`, so that they lie between records.
    pub(super) fn leave_titles(&mut self, indices: &[usize]) {
        for &index in indices {
            let record = &mut self.records[index];
            record.start += u32::from(std::mem::take(&mut record.title_len));
        }
    }

    /// How many of its records end before `line`.
    pub(super) fn index_at(&self, line: usize) -> usize {
        self.records.partition_point(|record| record.lines().end <= line)
    }

    /// Whether `lines` mean the record that this body starts with. The line of `- a: 1` stands for the
    /// item of the list. The first line of a document stands for its key, unless that is all of it.
    pub(super) fn leaves_to_parent(&self, lines: &Range<usize>) -> bool {
        let is_first = self.shares_first_line && lines.start <= self.records[0].key_line();
        let is_all = || self.index_at(lines.end.saturating_sub(1)) + 1 >= self.records.len();
        is_first && (self.prefix == Some(Prefix::Dash) || is_all())
    }

    pub(super) fn record_at(&self, line: usize) -> Option<Record> {
        self.records.get(self.index_at(line)).copied().filter(|found| found.lines().contains(&line))
    }
}

impl Tree {
    pub(super) fn of(body: Body) -> Result<Self, Error> {
        let mut tree = Self::default();
        tree.add(body).map(|()| tree)
    }

    pub(super) fn add_verbatim(&mut self, line: usize) -> Result<(), Error> {
        match self.verbatim.last_mut().filter(|last| last.end == line) {
            Some(last) => last.end += 1,
            None => memory::push(&mut self.verbatim, line..line + 1)?,
        }
        Ok(())
    }

    pub(super) fn doubt(&mut self, doubt: Doubt) -> Result<(), Error> {
        self.reach = Reach::LeftOpen;
        // One line can have any number of faults.
        if self.doubts.last().is_some_and(|last| last.lines == doubt.lines) {
            return Ok(());
        }
        memory::push(&mut self.doubts, doubt)
    }

    /// Adds a body that has ended, unless it is empty or unwanted.
    #[inline]
    pub(super) fn add(&mut self, body: Body) -> Result<(), Error> {
        let is_wanted =
            || body.is_outermost || self.wanted.is_none_or(|line| body.lines().contains(&line));
        if body.records.is_empty() || !is_wanted() {
            return Ok(());
        }
        if let Some(sink) = self.sink.as_ref().filter(|_| self.bodies.len() == 1024) {
            drop(sink.spent.lock().map(|mut spent| std::mem::take(&mut *spent)));
            let full = std::mem::replace(&mut self.bodies, memory::with_capacity(1024)?);
            sink.bodies.send(full).map_err(|_| Error::Cancelled)?;
        }
        memory::push(&mut self.bodies, body)
    }

    pub(super) fn outermost(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.bodies.len()).filter(|&index| self.bodies[index].is_outermost)
    }

    /// The bodies directly inside `record`, which is in the body at `parent`. The last comes first.
    pub(super) fn inside(&self, parent: usize, record: Record) -> Vec<usize> {
        let (mut found, mut limit) = (Vec::new(), record.lines().end);
        for (index, body) in self.bodies[..parent].iter().enumerate().rev() {
            let lines = body.lines();
            if record.lines().start <= lines.start && lines.end <= limit {
                found.push(index);
                limit = lines.start;
            }
        }
        found
    }

    /// Of several bodies, the one that stands for all: the shallowest, and of those the longest.
    pub(super) fn main_of(&self, bodies: impl Iterator<Item = usize>) -> Option<usize> {
        bodies.max_by_key(|&index| {
            let body = &self.bodies[index];
            (std::cmp::Reverse(body.depth), body.lines().len(), index)
        })
    }

    /// The [main](Self::main_of) one of `bodies`, unless a new order of it would only look complete: it lacks
    /// an item, or another of them is just like it, as an `else` is like its `if`.
    pub(super) fn complete_main_of(
        &self,
        bodies: impl Iterator<Item = usize> + Clone,
    ) -> Result<Option<usize>, Error> {
        let Some(main) = self.main_of(bodies.clone()) else { return Ok(None) };
        let body = &self.bodies[main];
        if body.is_partial {
            let cause = "is in a list with an item that shares a bracket's line and cannot move: \
                         give the range of the others";
            return Err(Error::unclear(body.lines().start, cause));
        }
        let is_rival = |other: &&Body| {
            (other.depth, other.kind) == (body.depth, body.kind)
                && other.records.iter().filter(|record| record.is_movable()).nth(1).is_some()
        };
        let mut others = bodies.filter(|&index| index != main).map(|index| &self.bodies[index]);
        match others.find(is_rival) {
            Some(rival) => {
                let cause = "starts a second list or block of one record: give a range within one";
                Err(Error::unclear(rival.lines().start.max(body.lines().start), cause))
            }
            None => Ok(Some(main)),
        }
    }

    /// The innermost body that has all of `lines`, or else the outermost that has some.
    pub(super) fn body_at(&self, lines: &Range<usize>) -> Option<usize> {
        let has_all = |body: &Body| {
            let is_inside = lines.end <= body.lines().end && body.record_at(lines.start).is_some();
            is_inside && !body.leaves_to_parent(lines)
        };
        self.bodies.iter().position(has_all).or_else(|| {
            let touched =
                self.outermost().filter(|&index| overlap(&self.bodies[index].lines(), lines));
            touched.min_by_key(|&index| self.bodies[index].depth)
        })
    }

    /// The body at `index` and those that it is in, from the outermost inwards.
    pub(super) fn into_path(self, index: usize) -> Vec<Body> {
        let line = self.bodies[index].lines().start;
        let later = self.bodies.into_iter().skip(index);
        later.filter(|body| body.record_at(line).is_some()).rev().collect()
    }
}

pub(super) fn overlap(one: &Range<usize>, other: &Range<usize>) -> bool {
    one.start < other.end && other.start < one.end
}
