//! Records: the runs of lines that people reorder, and the rules that find them.

mod commas;
mod locate;
mod moves;
mod paged;
mod permute;
mod rule;
pub(crate) mod rules;
mod tree;

use std::{fmt, ops::Range};

pub use moves::Rotation;
pub use rule::{ParseRuleError, Rule};

use crate::{Error, LineBuffer, Revision};
use paged::Paged;
use rules::csv::Dialect;
use tree::{NONE, Node};

/// Records that are siblings under a [`Rule`], some of which are *chosen*.
///
/// A [`LineBuffer`] sorts, gathers, moves and deletes the chosen ones. Records change places, and
/// what lies between them stays where it is: blank lines, text before the first, and commas if
/// every sibling but the last ends in one. The crate's `docs/records.md` has the rules in full.
///
/// ```
/// use rotedit::{LineBuffer, Records, Rule};
///
/// let mut buffer = LineBuffer::from("{\n  \"b\": [\n    1\n  ],\n  \"a\": 2\n}\n");
/// let members = Records::all(&buffer, &Rule::Indent)?.or_children(&buffer)?;
/// assert_eq!((members.len(), members.lines(0)), (2, Some(1..4)));
/// buffer.sort(&members, &Default::default())?;
/// assert_eq!(buffer.to_string(), "{\n  \"a\": 2,\n  \"b\": [\n    1\n  ]\n}\n");
/// # Ok::<(), rotedit::Error>(())
/// ```
///
/// They describe one state of the text. The calls that take them by `&mut` keep them in step, and
/// after any other change each call returns [`Error::StaleRecords`].
///
/// Finding them takes O(bytes), and fails with [`Error::Unclear`] where the reading is in doubt, as
/// with a quote that never closes.
#[derive(Clone)]
pub struct Records {
    rule: Rule,
    revision: Revision,
    list: List,
    chosen: Range<usize>,
    parents: Vec<usize>,
    /// Whether commas lie between them.
    has_commas: bool,
    /// Whether they must be looked at again after each change of order.
    is_fragile: bool,
    dialect: Dialect,
}

#[derive(Clone)]
enum List {
    /// `count` records of `size` lines each, which are all of the text.
    Even {
        size: usize,
        count: usize,
    },
    Listed(Paged<Node>),
}

impl Records {
    /// The number of siblings.
    pub fn len(&self) -> usize {
        match &self.list {
            List::Even { count, .. } => *count,
            List::Listed(nodes) => nodes.len(),
        }
    }

    /// Whether there are no siblings.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The rule that found them.
    pub fn rule(&self) -> &Rule {
        &self.rule
    }

    /// The state of the text that they describe.
    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// The lines of the sibling at `index`, or `None` past the end. O(1).
    pub fn lines(&self, index: usize) -> Option<Range<usize>> {
        (index < self.len()).then(|| self.node(index).lines())
    }

    /// The line that names the sibling at `index`: its first after any comments and attributes.
    /// `None` for a comment that stands alone, which only a move takes from its place. O(1).
    pub fn key_line(&self, index: usize) -> Option<usize> {
        (index < self.len())
            .then(|| self.node(index).key)
            .filter(|&key| key != NONE)
            .map(|key| key as usize)
    }

    /// Whether the sibling at `index` has [children](Self::children). O(1).
    pub fn has_children(&self, index: usize) -> bool {
        index < self.len() && self.node(index).has_children()
    }

    /// How many siblings end before `line`: the index of the one that holds it, or else of the
    /// next. O(log len).
    pub fn index_at(&self, line: usize) -> usize {
        match &self.list {
            List::Even { size, count } => (line / size).min(*count),
            List::Listed(nodes) => nodes.partition_point(|node| node.end as usize <= line),
        }
    }

    /// The key lines of the records that they are in, from the outermost inwards.
    pub fn parents(&self) -> &[usize] {
        &self.parents
    }

    /// The indices of the chosen siblings.
    pub fn chosen(&self) -> Range<usize> {
        self.chosen.clone()
    }

    /// Chooses the siblings at those of `indices` that exist.
    pub fn choose(&mut self, indices: Range<usize>) {
        let end = indices.end.min(self.len());
        self.chosen = indices.start.min(end)..end;
    }

    /// Chooses the siblings that have any of `lines`, which may be none. O(log len).
    pub fn choose_lines(&mut self, lines: Range<usize>) {
        let (first, last) =
            (self.index_at(lines.start), self.index_at(lines.end.saturating_sub(1)));
        let is_touched =
            !lines.is_empty() && self.lines(last).is_some_and(|last| last.start < lines.end);
        self.choose(first..last.max(first) + usize::from(is_touched));
    }

    /// The lines from the first chosen sibling to the last. O(1).
    pub fn chosen_lines(&self) -> Range<usize> {
        self.span(self.chosen())
    }

    #[inline]
    fn node(&self, index: usize) -> Node {
        match &self.list {
            List::Even { size, .. } => {
                let start = (index * size) as u32;
                Node { start, end: start + *size as u32, key: start, body: 0 }
            }
            List::Listed(nodes) => nodes.at(index),
        }
    }

    /// The lines from the first of `indices` to the last, or with none the place that they name.
    fn span(&self, indices: Range<usize>) -> Range<usize> {
        let end = indices.end.checked_sub(1).map(|last| self.node(last).end as usize);
        let start = self.lines(indices.start).map(|lines| lines.start).or(end).unwrap_or(0);
        start..end.filter(|_| !indices.is_empty()).unwrap_or(start)
    }

    pub(crate) fn dialect(&self) -> Option<&Dialect> {
        matches!(self.rule, Rule::Csv).then_some(&self.dialect)
    }

    /// Gives `line` the ending of the file's rows, if this is CSV without a final ending. Its last line
    /// has the commonest ending, which may be that of the line breaks inside cells.
    fn end_like_rows(&self, text: &mut LineBuffer, line: usize) -> Result<(), Error> {
        let header = self.dialect().map(|dialect| dialect.header.clone()).and_then(Iterator::last);
        match header.and_then(|line| text.line(line)).filter(|_| !text.is_closed()) {
            Some(header) => text.set_ending(line, header.ending()),
            None => Ok(()),
        }
    }

    /// Fails unless they describe `text`, and its lines can be read.
    pub(crate) fn check(&self, text: &LineBuffer) -> Result<(), Error> {
        if self.revision == text.revision() {
            text.make_room_to_read()
        } else {
            Err(Error::StaleRecords)
        }
    }
}

impl fmt::Debug for Records {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rule, chosen, .. } = self;
        f.debug_struct("Records")
            .field("rule", rule)
            .field("len", &self.len())
            .field("chosen", chosen)
            .finish_non_exhaustive()
    }
}

pub(crate) use permute::Movable;
