//! Records, the bodies that they are siblings in, and the tree of all bodies.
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

use crate::{Error, memory};

/// Lines that change places together. Line numbers take 32 bits, as a log has millions of records.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Record {
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// The first line after any comments and attributes.
    pub(crate) key: u32,
    pub(crate) role: Role,
    pub(crate) has_children: bool,
    /// How many of its first lines are plain comments, which may be the title of a run of records.
    pub(crate) title_len: u8,
    /// How many of its last lines follow its code, as a heredoc does.
    pub(crate) trailer_len: u8,
    /// The byte at which its code ends, before any separator or comment, if the reader can tell.
    pub(crate) code_end: Option<NonZeroU32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Item,
    /// An item that owns all lines up to the next section, so no plain item can follow it.
    Section,
    /// An item that a new order never mixes with plain items: an import.
    Separate,
    /// An item that a new order neither moves nor crosses, such as `package a;` or `...rest`.
    Barrier,
    /// A comment that stands alone. A new order leaves it in place, and items may pass it.
    Comment,
    /// A comment that stands alone and is a barrier, such as `#region`.
    BarrierComment,
    /// Lines that an edit inserts, which may turn out to be several items. No reader gives this role.
    Pasted,
}

/// What the records of a body are.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum BodyKind {
    /// Statements, or the records of a rule that knows no format.
    #[default]
    Code,
    List,
    /// Named items whose order may matter: the fields of a struct, or the attributes of a tag.
    Members,
    /// Named entries whose order means nothing to the format: a JSON object or a TOML table.
    Map,
    /// Sections of prose. Their headings show their depth, and their indents do not.
    Headings,
    /// The documents of a YAML stream. A `---` line lies between them, and names the one below it.
    Documents,
}

/// Where the sort key of a record is.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum KeyStyle {
    /// The text of its key line.
    #[default]
    Text,
    /// The name before `:` or `=`, without quotes.
    Name,
    /// The strings after gettext's `msgid`.
    MessageId,
}

/// The separator that stands before each record of a body, and stays in place when records move.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Prefix {
    /// A comma before every record but the first.
    Comma,
    /// YAML's `- ` before the first record, and blanks before the others.
    Dash,
    Number,
}

/// A run of siblings. A record can have several bodies, as an `if` with an `else` has.
#[derive(Clone, Default)]
pub(crate) struct Body {
    pub(crate) records: Vec<Record>,
    /// Set in place of `records`, under a rule that only counts lines.
    pub(crate) even: Option<Box<Even>>,
    /// The first line above the body that decides how it is read, such as its parent's key line.
    pub(crate) opening: u32,
    /// How deep its records are. Each reader has its own unit.
    pub(crate) depth: u32,
    pub(crate) is_outermost: bool,
    /// Whether a verb or the library's caller supplied its records, so that no rule can read them again.
    pub(crate) is_from_caller: bool,
    pub(crate) kind: BodyKind,
    pub(crate) key_style: KeyStyle,
    /// Whether the order of its records has a meaning, though they are a map or sections.
    pub(crate) is_ordered: bool,
    /// The lines of each YAML anchor and an alias of it, where they are in two of its records.
    pub(crate) aliases: Vec<(u32, u32)>,
    /// Whether the children of its records line up with the text after a bullet, as in Markdown.
    pub(crate) has_bullets: bool,
    /// Whether its first record starts in the same line as its parent, as `a` does in `- a: 1`.
    pub(crate) shares_first_line: bool,
    /// Whether one of its items shares a line with a bracket, and so is missing from `records`.
    pub(crate) is_partial: bool,
    pub(crate) prefix: Option<Prefix>,
    /// The byte, such as a comma, that follows its items and is no part of their keys.
    pub(crate) separator: Option<u8>,
    /// Whether every item but the last must have that separator.
    pub(crate) separators_stay: bool,
    /// How to find the columns, if its records are the rows of a table.
    pub(crate) dialect: Option<Box<Dialect>>,
}

/// How the rows of a table are written.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Dialect {
    pub(crate) separator: u8,
    pub(crate) header: Range<usize>,
    /// Whether it is a table of Markdown, whose cells have bars around them and no quotes.
    pub(crate) is_markdown: bool,
}

/// `count` records of `size` lines each, which are all of the text. They need no list.
#[derive(Clone, Copy)]
pub(crate) struct Even {
    pub(crate) size: usize,
    pub(crate) count: usize,
}

/// The bodies of a text, in the order in which they end. So a body comes after the bodies inside it.
///
/// The list is flat, so that deep nesting needs no recursion.
#[derive(Default)]
pub(crate) struct Tree {
    pub(crate) bodies: Vec<Body>,
    pub(crate) reach: Reach,
    pub(crate) errors: Vec<SyntaxError>,
    /// The lines that start inside a string. Only [`read::block`](super::read::block) lists them.
    pub(crate) verbatim: Vec<Range<usize>>,
    /// The last line that starts by closing a block, as `}` or `endif` does.
    pub(crate) last_closing_line: Option<usize>,
    /// If set, inner bodies are kept only if they hold this line. A log with a stack trace in every
    /// other entry is then read in little more than half the time.
    pub(crate) wanted: Option<usize>,
    /// If set, finished bodies are sent there in batches, and only the last batch is kept.
    pub(crate) sink: Option<Arc<Sink>>,
}

/// Where a reader sends its bodies to another thread.
pub(crate) struct Sink {
    pub(crate) bodies: SyncSender<Vec<Body>>,
    /// Batches that have been used. The reader frees them, or both threads would wait for its allocator.
    pub(crate) spent: Arc<Mutex<Vec<Vec<Body>>>>,
}

/// Lines that do not fit the format. A record that has any of them is never moved or passed.
#[derive(Clone)]
pub(crate) struct SyntaxError {
    pub(crate) lines: Range<usize>,
    /// What is wrong with the first line, as the rest of a sentence: "opens a string that never closes".
    pub(crate) cause: &'static str,
}

/// Work that would be quadratic in the depth of nesting is refused beyond this.
pub(crate) const MOST_DEPTH: usize = 1000;
pub(crate) const TOO_DEEP: &str = "is nested more than 1,000 deep";
pub(crate) const EMPTY_BODY: &str = "has an empty body";

/// Fails if any of `lines` has one of `errors`.
pub(crate) fn require_readable(errors: &[SyntaxError], lines: Range<usize>) -> Result<(), Error> {
    let error = errors.iter().find(|error| overlap(&error.lines, &lines));
    error.map_or(Ok(()), |error| Err(Error::unreadable(error.lines.start, error.cause)))
}

pub(crate) const CONFLICT: &str = "starts a merge conflict";

/// How far a change to one record can affect the reading of others.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    #[default]
    Neighbours,
    /// The neighbours, unless the change takes in a YAML anchor or brings an alias.
    Aliases,
    /// Any distance, as when brackets have overruled the indents.
    Anywhere,
    /// Any distance, because the text has a syntax error, such as a bracket that never closes.
    LeftOpen,
}

impl Record {
    /// A record without children, whose first line is its key line.
    #[inline]
    pub(crate) fn new(lines: Range<usize>, role: Role) -> Self {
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

    pub(crate) fn title(self) -> Range<usize> {
        self.start as usize..self.start as usize + usize::from(self.title_len)
    }

    /// The line and the byte at which its code ends.
    #[inline]
    pub(crate) fn code_end(self) -> Option<(usize, usize)> {
        let line = self.end as usize - 1 - usize::from(self.trailer_len);
        Some((line, self.code_end?.get() as usize))
    }

    #[inline]
    pub(crate) fn set_code_end(&mut self, end: Option<(u32, usize)>) {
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
        matches!(self.role, Role::Comment | Role::BarrierComment)
    }

    /// Whether a sort, or any other new order of its siblings, may move it.
    #[inline]
    pub(crate) fn is_movable(self) -> bool {
        matches!(self.role, Role::Item | Role::Section | Role::Separate)
    }

    /// The same record, `distance` lines further down.
    #[inline]
    pub(crate) fn shifted(self, distance: isize) -> Self {
        let shift = |line: u32| line.wrapping_add_signed(distance as i32);
        Self { start: shift(self.start), end: shift(self.end), key: shift(self.key), ..self }
    }

    /// The same record, with its first line, key line and end as `map` gives them.
    pub(crate) fn mapped(self, map: impl Fn(usize) -> usize) -> Self {
        let map = |line: u32| map(line as usize) as u32;
        Self { start: map(self.start), end: map(self.end), key: map(self.key), ..self }
    }

    /// The same record, starting at line `start`.
    #[inline]
    pub(crate) fn moved_to(self, start: usize) -> Self {
        self.shifted(start as isize - self.start as isize)
    }
}

impl Body {
    pub(crate) fn new(opening: u32, depth: u32, is_outermost: bool) -> Self {
        Self { opening, depth, is_outermost, ..Self::default() }
    }

    /// Whether records would be edited in `other` by the same rules.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let traits =
            |it: &Self| (it.kind, it.prefix, it.separator, it.separators_stay, it.is_ordered);
        let columns = |it: &Self| it.dialect.as_ref().map(|it| (it.separator, it.header.len()));
        traits(self) == traits(other) && columns(self) == columns(other)
    }

    /// Adds an item without children to a body that is the only one.
    pub(crate) fn add_flat(&mut self, lines: Range<usize>) -> Result<(), Error> {
        self.is_outermost = true;
        memory::push(&mut self.records, Record::new(lines, Role::Item))
    }

    /// The lines from its first record to its last.
    pub(crate) fn lines(&self) -> Range<usize> {
        match (self.records.first(), self.records.last()) {
            (Some(first), Some(last)) => first.lines().start..last.lines().end,
            _ => 0..0,
        }
    }

    /// The lines above its first record that name the columns, if it is a table.
    pub(crate) fn header(&self) -> Range<usize> {
        self.dialect.as_ref().map_or(0..0, |dialect| dialect.header.start..self.lines().start)
    }

    /// Whether a deep sort reorders its records.
    pub(crate) fn is_unordered(&self) -> bool {
        matches!(self.kind, BodyKind::Map | BodyKind::Headings) && !self.is_ordered
    }

    /// Its records, without the comments that stand alone.
    pub(crate) fn items(&self) -> impl DoubleEndedIterator<Item = Record> + Clone {
        self.records.iter().copied().filter(|record| !record.is_comment())
    }

    /// Whether `other` is the same body of the same text.
    pub(crate) fn is(&self, other: &Self) -> bool {
        (self.lines(), self.depth, self.records.len())
            == (other.lines(), other.depth, other.records.len())
    }

    /// How many of its records end before `line`.
    pub(crate) fn index_at(&self, line: usize) -> usize {
        self.records.partition_point(|record| record.lines().end <= line)
    }

    pub(crate) fn record_at(&self, line: usize) -> Option<Record> {
        self.records.get(self.index_at(line)).copied().filter(|found| found.lines().contains(&line))
    }
}

impl Tree {
    pub(crate) fn of(body: Body) -> Result<Self, Error> {
        let mut tree = Self::default();
        tree.add(body).map(|()| tree)
    }

    pub(crate) fn add_verbatim(&mut self, line: usize) -> Result<(), Error> {
        match self.verbatim.last_mut().filter(|last| last.end == line) {
            Some(last) => last.end += 1,
            None => memory::push(&mut self.verbatim, line..line + 1)?,
        }
        Ok(())
    }

    pub(crate) fn add_error(&mut self, error: SyntaxError) -> Result<(), Error> {
        self.reach = Reach::LeftOpen;
        // One line can have any number of errors.
        if self.errors.last().is_some_and(|last| last.lines == error.lines) {
            return Ok(());
        }
        memory::push(&mut self.errors, error)
    }

    /// Adds a body that has ended, unless it is empty or unwanted.
    #[inline]
    pub(crate) fn add(&mut self, body: Body) -> Result<(), Error> {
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

    pub(crate) fn outermost(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.bodies.len()).filter(|&index| self.bodies[index].is_outermost)
    }

    /// The bodies directly inside `record`, which is in the body at `parent`. The last comes first.
    pub(crate) fn inside(&self, parent: usize, record: Record) -> Vec<usize> {
        let (mut found, mut earlier, mut end) =
            (Vec::new(), &self.bodies[..parent], record.lines().end);
        while let Some(index) =
            earlier.partition_point(|body| body.lines().end <= end).checked_sub(1)
            && earlier[index].lines().start >= record.lines().start
        {
            found.push(index);
            (end, earlier) = (earlier[index].lines().start, &earlier[..index]);
        }
        found
    }

    /// Of several bodies, the one that stands for all: the shallowest, and of those the longest.
    pub(crate) fn main_of(&self, bodies: impl Iterator<Item = usize>) -> Option<usize> {
        bodies.max_by_key(|&index| {
            let body = &self.bodies[index];
            (std::cmp::Reverse(body.depth), body.lines().len(), index)
        })
    }

    /// The body at `index` and the bodies around it, from the outermost inwards.
    pub(crate) fn into_path(self, index: usize) -> Vec<Body> {
        let line = self.bodies[index].lines().start;
        let later = self.bodies.into_iter().skip(index);
        later.filter(|body| body.record_at(line).is_some()).rev().collect()
    }
}

/// Whether a line of YAML may have an `&anchor` or an `*alias`.
pub(crate) fn may_have_anchor_or_alias(line: &[u8]) -> bool {
    memchr::memchr2(b'&', b'*', line).is_some()
}

pub(crate) fn overlap(one: &Range<usize>, other: &Range<usize>) -> bool {
    one.start < other.end && other.start < one.end
}
