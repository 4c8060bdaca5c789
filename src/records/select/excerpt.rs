//! Reading a part of a text again, at the cost of that part.
//!
//! A reader cannot start in the middle of a text. So it reads an *excerpt*: the lines that open each body around the
//! part, and then the part.
//!
//! ```text
//! {              ] opens the outermost body
//!   "a": 1,
//!   "b": [       ] opens the next
//!     2,
//!     3,         ┐ the part
//!     4,         ┘
//! ```

use std::ops::Range;

use crate::{
    Error, LineBuffer, Revision, Warning,
    records::{
        Records, Transaction,
        edit::{Edit, EditStep},
        read::{self, Reading, is_blank},
        tree::{Reach, Tree},
    },
};

/// A short text that stands in for a long one, and the one range in which the two are alike.
pub(crate) struct Excerpt {
    pub(crate) text: LineBuffer,
    /// That range in the short text. Only these lines may be edited.
    pub(crate) open: Range<usize>,
    /// That range in the long text.
    pub(crate) source: Range<usize>,
    /// The revision and the length of the short text before any edit.
    pub(crate) before: (Revision, usize),
}

impl Excerpt {
    /// The `pieces` of `text`, which rise. One of them holds `source`.
    pub(crate) fn new(
        text: &LineBuffer,
        pieces: &[Range<usize>],
        source: Range<usize>,
    ) -> Result<Self, Error> {
        let start = pieces.iter().map(|it| it.end.min(source.start).saturating_sub(it.start)).sum();
        let text = text.excerpt(pieces)?;
        Ok(Self {
            before: (text.revision(), text.len()),
            text,
            open: start..start + source.len(),
            source,
        })
    }

    /// How much higher the index of an open line is in the long text.
    pub(crate) fn shift(&self) -> usize {
        self.source.start - self.open.start
    }

    /// Copies the open lines into the long `text`, and passes on the warnings. The short text has had the checks.
    pub(crate) fn copy_back(&mut self, text: &mut Transaction) -> Result<(), Error> {
        if self.text.revision() != self.before.0 {
            self.open.end = self.open.end + self.text.len() - self.before.1;
            let new = self.text.excerpt(std::slice::from_ref(&self.open))?;
            let steps = EditStep::replacing(self.source.clone(), &new)?;
            text.commit(Edit::of_lines(text, steps))?;
        }
        for warning in self.text.take_warnings() {
            text.add_warning(Warning { line: warning.line + self.shift(), ..warning });
        }
        Ok(())
    }
}

/// What `judge` makes of the records in `part`, which lies among `records` or within their body.
///
/// An excerpt can mislead, as when it ends inside a string. So if `judge` gives `None` for its tree,
/// it is asked again with the tree of the whole text.
pub(crate) fn read_around<T>(
    text: &LineBuffer,
    records: &Records,
    part: Range<usize>,
    mut judge: impl FnMut(Tree) -> Option<T>,
) -> Result<Option<T>, Error> {
    let whole = Reading { dialect: records.siblings().dialect(), ..Reading::default() };
    match read_excerpt(text, records, part, whole)?.and_then(&mut judge) {
        None => read::tree(text, &records.rule, whole).map(judge),
        verdict => Ok(verdict),
    }
}

/// The records that start in `part` or just after it, with the line numbers of `text`. `None` if an
/// excerpt would save little time, or if lines outside it could change how it reads.
pub(crate) fn read_excerpt(
    text: &LineBuffer,
    records: &Records,
    part: Range<usize>,
    whole: Reading,
) -> Result<Option<Tree>, Error> {
    if part.len() >= text.len() / 2 || records.reach > Reach::Aliases {
        return Ok(None);
    }
    let mut pieces: Vec<Range<usize>> = Vec::new();
    let mut parent_start = 0;
    for body in records.path() {
        let start = (body.opening as usize).max(parent_start);
        let start = start.max(pieces.last().map_or(0, |piece| piece.end));
        let end = body.lines().start.min(part.start);
        parent_start = body.record_at(part.start).map_or(0, |parent| parent.lines().start);
        if start < end {
            pieces.push(start..end);
        }
    }
    // The next line shows whether the last record has swallowed it.
    let next = (part.end..text.len()).find(|&line| !is_blank(text, line));
    pieces.push(part.start..next.map_or(part.end, |next| next + 1));

    let excerpt = Excerpt::new(text, &pieces, part)?;
    let distance = excerpt.shift();
    let wanted = whole.wanted.map(|line| line - distance);
    let reading = Reading {
        starts_midway: pieces[0].start > 0,
        is_excerpt: true,
        ends_with_text: next.is_none(),
        wanted,
        ..whole
    };
    let mut tree = match read::tree(&excerpt.text, &records.rule, reading) {
        Err(Error::Unclear { .. }) => return Ok(None),
        tree => tree?,
    };
    for body in &mut tree.bodies {
        body.records.retain(|record| record.key_line() >= excerpt.open.start);
        body.records.iter_mut().for_each(|record| *record = record.shifted(distance as isize));
        body.opening += distance as u32;
        let below = |line: u32| line + distance as u32;
        body.aliases.iter_mut().for_each(|pair| *pair = (below(pair.0), below(pair.1)));
    }
    tree.bodies.retain(|body| !body.records.is_empty());
    Ok(Some(tree).filter(|tree| tree.reach <= records.reach))
}
