//! `Records`: a run of siblings, some of which are chosen.

use std::{fmt, ops::Range, sync::Arc};

use crate::{
    Error, LineBuffer, Revision, memory,
    records::{
        Record, Rule, Siblings,
        tree::{self, Body, Reach, SyntaxError},
    },
};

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
/// let mut members = Records::all(&buffer, &Rule::Indent)?.or_children(&buffer)?;
/// assert_eq!((members.len(), members.lines(0)), (2, Some(1..4)));
/// buffer.sort_records(&mut members, &Default::default())?;
/// assert_eq!(buffer.to_string(), "{\n  \"a\": 2,\n  \"b\": [\n    1\n  ]\n}\n");
/// # Ok::<(), rotedit::Error>(())
/// ```
///
/// # Keeping them current
///
/// They describe one state of the text. Prefer the calls that take them by `&mut`, such as
/// [`sort_records`](LineBuffer::sort_records) and [`move_records`](LineBuffer::move_records), which update them.
/// After any other change each call returns [`Error::StaleRecords`], until you [`refresh`](Self::refresh) them.
///
/// Finding them takes O(bytes), and fails with [`Error::Unclear`] at a syntax error, such
/// as a quote that never closes. Under a [`Format`](crate::Format), only the calls that touch those lines fail.
#[derive(Clone)]
pub struct Records {
    pub(crate) rule: Rule,
    pub(crate) revision: Revision,
    /// The bodies around them, from the outermost inwards.
    pub(crate) outer: Vec<Arc<Body>>,
    pub(crate) body: Arc<Body>,
    pub(crate) chosen: Range<usize>,
    pub(crate) parents: Vec<usize>,
    pub(crate) reach: Reach,
    pub(crate) errors: Arc<[SyntaxError]>,
    /// The range that selected them, if any.
    pub(crate) range: Option<Range<usize>>,
}

impl Records {
    /// The number of siblings.
    pub fn len(&self) -> usize {
        self.siblings().len()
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
        self.siblings().get(index).map(Record::lines)
    }

    /// The lines of each sibling, in order.
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Records};
    /// let text = LineBuffer::from("# why\n\"b\": 1\na: 2\n");
    /// let records = Records::all(&text, &"yaml".parse()?)?;
    /// assert_eq!(Vec::from_iter(records.iter()), [0..2, 2..3]);
    /// assert_eq!(records.key(&text, 0)?, b"b");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Range<usize>> + ExactSizeIterator {
        (0..self.len()).map(|index| self.siblings().at(index).lines())
    }

    /// The line that names the sibling at `index`: its first after any comments and attributes.
    /// `None` for a comment that stands alone, which only a move takes from its place. O(1).
    pub fn key_line(&self, index: usize) -> Option<usize> {
        self.siblings().get(index).filter(|record| !record.is_comment()).map(Record::key_line)
    }

    /// Whether the sibling at `index` has [children](Self::children). O(1).
    pub fn has_children(&self, index: usize) -> bool {
        self.siblings().get(index).is_some_and(|record| record.has_children)
    }

    /// Whether their list has a further item that shares a line with a bracket. That is no record, and only
    /// [`LineBuffer::slide_item`] moves it.
    pub fn has_inline_sibling(&self) -> bool {
        self.body.is_partial
    }

    /// How many siblings end before `line`: the index of the one that holds it, or else of the
    /// next. O(log len).
    pub fn index_at(&self, line: usize) -> usize {
        self.siblings().index_at(line)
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
        self.chosen = self.siblings().touched_by(&lines);
    }

    /// The first gap and the last that the chosen siblings can go to. They are `0` and
    /// [`len`](Self::len), except that keys stay above the tables that follow them.
    pub fn outer_gaps(&self) -> (usize, usize) {
        self.siblings().outer_gaps(self.chosen())
    }

    /// The lines from the first chosen sibling to the last. O(1).
    pub fn chosen_lines(&self) -> Range<usize> {
        self.siblings().span(self.chosen())
    }

    #[inline]
    pub(crate) fn siblings(&self) -> Siblings<'_> {
        Siblings::of(&self.rule, &self.body)
    }

    /// Fails if any of `lines` does not fit the format.
    pub(crate) fn require_readable(&self, lines: Range<usize>) -> Result<(), Error> {
        tree::require_readable(&self.errors, lines)
    }

    /// Updates these after an edit that put `arrivals` at `places`, and added `growth` lines there.
    pub(crate) fn update(
        &mut self,
        text: &LineBuffer,
        places: Range<usize>,
        arrivals: &[Record],
        growth: isize,
    ) {
        self.revision = text.revision();
        if let Some(even) = &mut Arc::make_mut(&mut self.body).even {
            return even.count = text.len() / even.size;
        }
        let end = self.siblings().span(places.clone()).end;
        self.shift(self.outer.len(), places.end, end, growth);
        Arc::make_mut(&mut self.body).records.splice(places, arrivals.iter().copied());
    }

    /// The line of the header, if these are all the rows of a CSV file and no range has left it out.
    pub(crate) fn unasked_header(&self) -> Option<usize> {
        let is_unasked =
            self.chosen.len() == self.len() && self.range.as_ref().is_none_or(|it| it.len() <= 1);
        self.body.header().next().filter(|_| self.rule == Rule::Csv && is_unasked)
    }

    pub(crate) fn is_readable(&self) -> bool {
        self.errors.is_empty()
    }

    /// Fails unless they describe `text`, and its lines can be read.
    pub(crate) fn check(&self, text: &LineBuffer) -> Result<(), Error> {
        if self.revision == text.revision() {
            // An update copies each body that other records share.
            let shared = self.path().filter(|body| Arc::strong_count(body) > 1);
            memory::ensure(shared.map(|body| size_of_val(&body.records[..])).sum())?;
            text.make_room_to_read()
        } else {
            Err(Error::StaleRecords)
        }
    }
}

/// The lines of each sibling, as [`Records::iter`] gives them.
impl<'a> IntoIterator for &'a Records {
    type Item = Range<usize>;
    type IntoIter = Box<dyn DoubleEndedIterator<Item = Range<usize>> + 'a>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new(self.iter())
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

/// "line 3" or "lines 3,5", as a user counts them. A gap is named by the line below it.
pub(crate) fn named(lines: &Range<usize>) -> String {
    match lines.len() {
        0 | 1 => format!("line {}", lines.start + 1),
        _ => format!("lines {},{}", lines.start + 1, lines.end),
    }
}
