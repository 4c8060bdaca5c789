//! The ways to find [`Records`] in a text.

use std::{ops::Range, sync::Arc};

use super::range::{Selector, require_whole_records};
use crate::{
    Error, LineBuffer,
    records::{
        Records, Rule,
        read::{self, Reading, separator::find_commas},
        tree::{Body, Dialect, Even, Reach, overlap},
    },
};

/// What some lines are wanted for, which decides the records that [`Records::select`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Query {
    /// A range that a user has named in order to move, copy or delete it. It must touch a record.
    Range(Range<usize>),
    /// A range to sort or otherwise reorder, or with `None` the whole text. One record stands for its
    /// [children](Records::or_children), and a table's header for its rows. A log whose entries
    /// have one line each is taken by [`Rule::Line`].
    Reorder(Option<Range<usize>>),
    /// The same, if the range is the whole text, whole siblings, or one line at which a record with children
    /// starts. Any other range, and a text without records, is taken by [`Rule::Line`].
    ReorderIfWhole(Option<Range<usize>>),
    /// The lines that a cursor or a search is at. They may touch no record, and never stand for the
    /// header of a CSV file.
    Cursor(Range<usize>),
}

impl Records {
    /// The outermost records of `text`, all chosen. Under [`Rule::Csv`] those are the rows below
    /// the header.
    ///
    /// # Errors
    ///
    /// [`Error::Unclear`] if the rule cannot read the text, [`Error::UnknownFormat`], [`Error::Cancelled`] or
    /// [`Error::OutOfMemory`].
    pub fn all(text: &LineBuffer, rule: &Rule) -> Result<Self, Error> {
        Self::find(text, rule, None, false)
    }

    /// The innermost siblings that have all of `lines` among them, with those chosen that it
    /// touches. So one line gives the innermost record there. None is chosen if none is touched.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidRange`] if `lines` is out of bounds, and those of [`all`](Self::all).
    pub fn at(text: &LineBuffer, rule: &Rule, lines: Range<usize>) -> Result<Self, Error> {
        Self::find(text, rule, Some(lines), true)
    }

    /// The records that a range means, as the commands of the `rotedit` program understand it.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidSelection`] if a named range has no record, or would reorder only a part of
    /// one, and those of [`at`](Self::at) and [`or_children`](Self::or_children).
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Query, Records};
    /// let text = LineBuffer::from("[b]\nz = 1\ny = 2\n");
    /// let keys = Records::select(&text, &"toml".parse()?, Query::Reorder(Some(0..1)))?;
    /// assert_eq!(keys.chosen_lines(), 1..3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn select(text: &LineBuffer, rule: &Rule, query: Query) -> Result<Self, Error> {
        // Lines are reordered in half the time, as nothing needs to be read again.
        let rule = &rule.resolved(text)?;
        let is_by_lines = matches!(query, Query::Reorder(_))
            && rule.format().is_some_and(|it| it.is_log())
            && Self::require_room(text).and_then(|()| read::count_timestamps(text))? == text.len();
        let rule = if is_by_lines { &Rule::Line } else { rule };
        let (lines, reorders) = match query {
            Query::Cursor(lines) => return Self::find(text, rule, Some(lines), false),
            Query::ReorderIfWhole(lines) => {
                let by_lines =
                    || Self::at(text, &Rule::Line, lines.clone().unwrap_or(0..text.len()));
                return Self::if_whole(text, rule, lines.clone())?.map_or_else(by_lines, Ok);
            }
            Query::Reorder(None) => return Self::all(text, rule)?.or_children(text),
            Query::Reorder(Some(lines)) => (lines, true),
            Query::Range(lines) => (lines, false),
        };
        let records = Self::at(text, rule, lines.clone())?;
        let record = records.chosen_lines();
        let records = if reorders { records.or_children(text)? } else { records };
        if records.chosen.is_empty() && !(reorders && lines.len() == text.len()) {
            let cause = format!("the rule {rule} finds no record in {}", super::named(&lines));
            return Err(Error::InvalidSelection { cause });
        }
        if reorders && records.rule.format().is_some() && lines.len() > 1 {
            require_whole_records(text, &lines, &records, record)?;
        }
        Ok(records)
    }

    /// Records that the caller has found, as with a parser of its own: one for each of `ranges` of lines,
    /// all chosen. They have no children, and the first line of each is its key. Their
    /// [rule](Self::rule) is [`Rule::Indent`], by which their commas stay in place. But nothing reads
    /// them again, so whether an order makes sense is for the caller to know. O(ranges).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidRange`] for a range that is empty, out of bounds, or not below the one before.
    pub fn from_ranges(
        text: &LineBuffer,
        ranges: impl IntoIterator<Item = Range<usize>>,
    ) -> Result<Self, Error> {
        Self::require_room(text)?;
        let mut body = Body { is_from_caller: true, ..Body::default() };
        for range in ranges {
            if range.is_empty() || range.start < body.lines().end || range.end > text.len() {
                return Err(Error::InvalidRange { range, len: text.len() });
            }
            body.add_flat(range)?;
        }
        let chosen = 0..body.records.len();
        Ok(Self { chosen, ..Self::of_path(text, &Rule::Indent, vec![body]) })
    }

    /// Finds the same siblings in `text` by their `lines`, after a change that did not update them.
    pub(crate) fn find_again(
        &mut self,
        text: &LineBuffer,
        lines: Range<usize>,
    ) -> Result<(), Error> {
        if self.revision != text.revision() && !self.body.is_from_caller {
            let mut found = self.clone();
            found.refresh(text, lines.clone())?;
            // The line of `- a: 1` stands for the outer of two records.
            if found.outer.len() < self.outer.len() {
                found = found.children(text, found.chosen.start)?;
                found.choose_lines(lines);
            }
            *self = found;
        }
        Ok(())
    }

    /// Fails unless `text` can be read. Line numbers and their differences are kept in 32 bits.
    pub(crate) fn require_room(text: &LineBuffer) -> Result<(), Error> {
        i32::try_from(text.len() + 1).map_err(|_| Error::OutOfMemory)?;
        text.make_room_to_read()
    }

    /// The records at `lines`, or with `None` the outermost. The header of a CSV file is one of them only
    /// if `may_take_header`.
    fn find(
        text: &LineBuffer,
        rule: &Rule,
        lines: Option<Range<usize>>,
        may_take_header: bool,
    ) -> Result<Self, Error> {
        lines.iter().try_for_each(|lines| text.check_range(lines))?;
        Self::require_room(text)?;
        let rule = &rule.resolved(text)?;
        let mut records = match rule {
            Rule::Line => Self::even(text, rule, 1)?,
            Rule::Count(size) => Self::even(text, rule, size.get())?,
            Rule::Csv => {
                let rows = rows(text, lines.clone().filter(|_| may_take_header))?;
                Self::of_path(text, rule, vec![rows])
            }
            _ => {
                let filled = lines.clone().map(|lines| without_blank_ends(text, lines));
                let wanted = Some(filled.as_ref().map_or(usize::MAX, |lines| lines.start));
                let mut tree = read::tree(text, rule, Reading { wanted, ..Reading::default() })?;
                let (reach, errors) = (tree.reach, std::mem::take(&mut tree.errors).into());
                let body = Selector::new(&tree)?.body(filled)?;
                let path = body.map_or(Vec::new(), |body| tree.into_path(body));
                Self { reach, errors, ..Self::of_path(text, rule, path) }
            }
        };
        records.chosen = match &lines {
            Some(lines) => records.siblings().named_by(text, lines),
            None => 0..records.len(),
        };
        Ok(Self { range: lines, ..records })
    }

    fn even(text: &LineBuffer, rule: &Rule, size: usize) -> Result<Self, Error> {
        if let left @ 1.. = text.len() % size {
            let cause = format!("starts a record of {size} lines, of which there are only {left}");
            return Err(Error::unreadable(text.len() - left, cause));
        }
        let even = Some(Box::new(Even { size, count: text.len() / size }));
        Ok(Self::of_path(text, rule, vec![Body { even, ..Body::default() }]))
    }

    /// The records of the last body of `path`, with none chosen.
    pub(crate) fn of_path(text: &LineBuffer, rule: &Rule, mut path: Vec<Body>) -> Self {
        if matches!(rule, Rule::Indent) {
            path.iter_mut().for_each(|body| find_commas(text, body));
        }
        let body = path.pop().unwrap_or_default();
        let parents = path.iter().filter_map(|outer| outer.record_at(body.lines().start));
        Self {
            rule: rule.clone(),
            revision: text.revision(),
            parents: parents.map(|parent| parent.key_line()).collect(),
            outer: path.into_iter().map(Arc::new).collect(),
            body: Arc::new(body),
            chosen: 0..0,
            reach: Reach::Neighbours,
            errors: Arc::default(),
            range: None,
        }
    }
}

/// Blank lines at the ends of a range do not make it touch a further record.
pub(super) fn without_blank_ends(text: &LineBuffer, lines: Range<usize>) -> Range<usize> {
    let mut filled = lines.clone().filter(|&line| !read::is_blank(text, line));
    match (filled.next(), filled.next_back()) {
        (Some(first), last) => first..last.unwrap_or(first) + 1,
        _ => lines,
    }
}

/// The rows of a CSV file below its header, or with the header if `lines` take that in.
fn rows(text: &LineBuffer, lines: Option<Range<usize>>) -> Result<Body, Error> {
    let dialect = Dialect::of(text).check(text)?;
    let start = match lines {
        Some(lines) if overlap(&lines, &dialect.header) => lines.start.min(dialect.header.start),
        _ => dialect.header.end,
    };
    let body = read::csv::rows(text, start..text.len(), dialect.separator)?;
    Ok(Body { dialect: Some(Box::new(dialect)), ..body })
}
