//! From a text and a place in it to a run of siblings.

use std::{ops::Range, sync::Arc};

use super::{
    Records, Rule,
    apply::Mark,
    read::{self, Reading, csv::Dialect, is_blank},
    siblings::Even,
    tree::{Body, Reach, Record, Tree, overlap},
};
use crate::{Error, LineBuffer};

impl Records {
    /// The outermost records of `text`, all chosen. Under [`Rule::Csv`] those are the rows below
    /// the header.
    ///
    /// # Errors
    ///
    /// [`Error::Unclear`] where the reading is in doubt, [`Error::Cancelled`] or
    /// [`Error::OutOfMemory`].
    pub fn all(text: &LineBuffer, rule: &Rule) -> Result<Self, Error> {
        let mut records = Self::find(text, rule, None)?;
        records.choose(0..records.len());
        Ok(records)
    }

    /// The innermost siblings that have all of `lines` among them, with those chosen that it
    /// touches. So one line gives the innermost record there. None is chosen if none is touched.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidRange`] if `lines` is out of bounds, and those of [`all`](Self::all).
    pub fn at(text: &LineBuffer, rule: &Rule, lines: Range<usize>) -> Result<Self, Error> {
        text.check_range(&lines)?;
        let mut records = Self::find(text, rule, Some(lines.clone()))?;
        records.choose_lines(lines.clone());
        // A `---` stands for the document below it.
        let is_marker = records.rule.format().is_some()
            && lines.len() == 1
            && text.bytes(lines.start).starts_with(b"---");
        if is_marker && records.chosen.is_empty() && records.body.depth == 0 {
            records.choose(records.chosen.start..records.chosen.start + 1);
        }
        records.range = Some(lines);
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
        let mut body = Body { is_given: true, ..Body::default() };
        for range in ranges {
            if range.is_empty() || range.start < body.lines().end || range.end > text.len() {
                return Err(Error::InvalidRange { range, len: text.len() });
            }
            body.add_flat(range)?;
        }
        let chosen = 0..body.records.len();
        Ok(Self { chosen, ..Self::of_path(text, &Rule::Indent, vec![body]) })
    }

    /// Finds the same siblings in `text` after a change that they could not follow, by their `lines`.
    pub(crate) fn find_again(
        &mut self,
        text: &LineBuffer,
        lines: Range<usize>,
    ) -> Result<(), Error> {
        if self.revision != text.revision() {
            let mut found = Self::at(text, &self.rule, lines.clone())?;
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
    pub(super) fn require_room(text: &LineBuffer) -> Result<(), Error> {
        i32::try_from(text.len() + 1).map_err(|_| Error::OutOfMemory)?;
        text.make_room_to_read()
    }

    fn find(text: &LineBuffer, rule: &Rule, lines: Option<Range<usize>>) -> Result<Self, Error> {
        Self::require_room(text)?;
        let rule = &rule.for_file(None, text);
        match rule {
            Rule::Line => Self::even(text, rule, 1),
            Rule::Count(size) => Self::even(text, rule, size.get()),
            Rule::Csv => Ok(Self::of_path(text, rule, vec![rows(text, lines)?])),
            _ => {
                let lines = lines.map(|lines| without_blank_ends(text, lines));
                let wanted = Some(lines.as_ref().map_or(usize::MAX, |lines| lines.start));
                let mut tree = read::tree(text, rule, Reading { wanted, ..Reading::default() })?;
                let (reach, doubts) = (tree.reach, std::mem::take(&mut tree.doubts).into());
                let path = path_to(text, tree, lines)?;
                Ok(Self { reach, doubts, ..Self::of_path(text, rule, path) })
            }
        }
    }

    fn even(text: &LineBuffer, rule: &Rule, size: usize) -> Result<Self, Error> {
        if let left @ 1.. = text.len() % size {
            let cause = format!("starts a record of {size} lines, of which there are only {left}");
            return Err(Error::unclear(text.len() - left, cause));
        }
        let even = Some(Even { size, count: text.len() / size });
        Ok(Self { even, ..Self::of_path(text, rule, Vec::new()) })
    }

    /// The records of the last body of `path`, with none chosen.
    fn of_path(text: &LineBuffer, rule: &Rule, mut path: Vec<Body>) -> Self {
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
            even: None,
            chosen: 0..0,
            reach: Reach::Neighbours,
            doubts: Arc::default(),
            range: None,
        }
    }
}

/// The body that `lines` are in, or else the main one, after those that it is inside.
fn path_to(text: &LineBuffer, tree: Tree, lines: Option<Range<usize>>) -> Result<Vec<Body>, Error> {
    let found = lines.as_ref().and_then(|lines| tree.body_at(lines));
    let Some(body) = found.or_else(|| tree.main_of(tree.outermost())) else {
        return Ok(Vec::new());
    };
    require_one_document(&tree, &tree.bodies[body], lines.unwrap_or(0..text.len()))?;
    Ok(tree.into_path(body))
}

/// Blank lines at the ends of a range reach for no further record.
fn without_blank_ends(text: &LineBuffer, lines: Range<usize>) -> Range<usize> {
    let mut filled = lines.clone().filter(|&line| !is_blank(text, line));
    match (filled.next(), filled.next_back()) {
        (Some(first), last) => first..last.unwrap_or(first) + 1,
        _ => lines,
    }
}

/// Fails if `lines` reach into a second run of outermost records like `body`. Sorting just one of
/// the documents of a YAML stream, or across them, would surprise.
fn require_one_document(tree: &Tree, body: &Body, lines: Range<usize>) -> Result<(), Error> {
    let is_rival = |other: &&Body| {
        other.is_outermost
            && other.depth == body.depth
            && overlap(&other.lines(), &lines)
            && other.records.iter().any(|record| !record.is_comment())
    };
    match tree.bodies.iter().filter(is_rival).nth(1).filter(|_| body.is_outermost) {
        Some(second) => {
            let cause = "starts another document or block: give a range within one";
            Err(Error::unclear(second.lines().start, cause))
        }
        None => Ok(()),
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

/// Under `indent`, commas are separators if just one item lacks one. They stay in their places if that
/// is the last.
pub(super) fn find_commas(text: &LineBuffer, body: &mut Body) {
    let has_comma = |item: Record| Mark::comma(text, item).map(|mark| !mark.bytes.is_empty());
    let mut items = body.records.iter().copied().filter(|record| !record.is_comment());
    let lacking: Vec<_> =
        items.clone().filter(|&item| has_comma(item) != Some(true)).take(2).collect();
    let [bare] = lacking[..] else { return };
    let is_last = items.next_back() == Some(bare);
    // One item alone shows nothing. But in JSON, a second will need a comma.
    let is_json = matches!(*text.line(0).unwrap_or_default().slice(0..2), [b'{' | b'[']);
    if has_comma(bare).is_some() && (items.next().is_some() || is_json && bare.start > 0) {
        body.separator = Some(b',');
        body.separators_stay = is_last;
    }
}
