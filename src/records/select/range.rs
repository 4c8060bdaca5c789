//! What a range of lines means: which body it is in, and which of that body's records it names.
//!
//! Batch commands, `g`, the editor and the library's callers all get their records from here.

use std::ops::Range;

use crate::{
    Error, LineBuffer, memory,
    records::{
        Records, Siblings, named,
        tree::{Body, BodyKind, Prefix, Record, Tree, overlap},
    },
};

/// Finds the body at any lines of a tree, in O(log bodies + depth).
pub(crate) struct Selector<'a> {
    tree: &'a Tree,
    /// For each body, the index of the body around it, or else `u32::MAX`.
    parents: Vec<u32>,
    outermost: Vec<usize>,
    main: Option<usize>,
}

impl<'a> Selector<'a> {
    pub(crate) fn new(tree: &'a Tree) -> Result<Self, Error> {
        let mut parents = memory::collect(tree.bodies.iter().map(|_| u32::MAX))?;
        let mut orphans: Vec<usize> = Vec::new();
        for (index, body) in tree.bodies.iter().enumerate() {
            let is_inside =
                |inner: &mut usize| tree.bodies[*inner].lines().start >= body.lines().start;
            while let Some(inner) = orphans.pop_if(is_inside) {
                parents[inner] = index as u32;
            }
            memory::push(&mut orphans, index)?;
        }
        let outermost = memory::collect(tree.outermost())?;
        Ok(Self { tree, parents, main: tree.main_of(outermost.iter().copied()), outermost })
    }

    /// The index of the body that `lines` mean. With `None`, that is the main outermost body.
    pub(crate) fn body(&self, lines: Option<Range<usize>>) -> Result<Option<usize>, Error> {
        let Some(lines) = lines else {
            return self.main.map(|main| self.without_rival(main, &(0..usize::MAX))).transpose();
        };
        let bodies = &self.tree.bodies;
        let first =
            bodies.partition_point(|body| body.lines().end < lines.end.max(lines.start + 1));
        let mut outwards =
            std::iter::successors(Some(first), |&it| Some(*self.parents.get(it)? as usize))
                .take_while(|&index| index < bodies.len());
        let innermost = outwards.find(|&index| {
            let body = &bodies[index];
            body.record_at(lines.start).is_some() && !body.means_parent(&lines)
        });
        let shallowest = || self.outermost_at(&lines).min_by_key(|&index| bodies[index].depth);
        let found = innermost.or_else(shallowest).or(self.main);
        found.map(|body| self.without_rival(body, &lines)).transpose()
    }

    fn outermost_at(&self, lines: &Range<usize>) -> impl Iterator<Item = usize> {
        let bodies = &self.tree.bodies;
        let first = self.outermost.partition_point(|&it| bodies[it].lines().end <= lines.start);
        self.outermost[first..].iter().copied().take_while(|&it| bodies[it].is_touched_by(lines))
    }

    /// Gives `index` back, unless `lines` reach into a second outermost body like that one. To sort only
    /// one of them would surprise.
    fn without_rival(&self, index: usize, lines: &Range<usize>) -> Result<usize, Error> {
        let body = &self.tree.bodies[index];
        let others = self.outermost_at(lines).map(|other| &self.tree.bodies[other]);
        let mut alike = others.filter(|it| it.depth == body.depth && it.items().next().is_some());
        match alike.nth(1).filter(|_| body.is_outermost) {
            Some(second) => {
                let cause = "starts another document or block: give a range within one";
                Err(Error::ambiguous_selection(second.lines().start, cause))
            }
            None => Ok(index),
        }
    }
}

impl Body {
    /// Whether `lines` mean the parent that starts in the same line as this body. The line `- a: 1` means
    /// the list item. The first line of a YAML document means its key, unless that key is all of it.
    fn means_parent(&self, lines: &Range<usize>) -> bool {
        let is_first = self.shares_first_line && lines.start <= self.records[0].key_line();
        let is_all = || self.index_at(lines.end.saturating_sub(1)) + 1 >= self.records.len();
        is_first && (self.prefix == Some(Prefix::Dash) || is_all())
    }

    fn is_touched_by(&self, lines: &Range<usize>) -> bool {
        overlap(lines, &self.lines()) || overlap(lines, &self.header())
    }
}

impl Siblings<'_> {
    /// The indices of the siblings that have any of `lines`.
    pub(crate) fn touched_by(self, lines: &Range<usize>) -> Range<usize> {
        let (first, last) =
            (self.index_at(lines.start), self.index_at(lines.end.saturating_sub(1)));
        let has_last =
            !lines.is_empty() && self.get(last).is_some_and(|it| it.lines().start < lines.end);
        first..last.max(first) + usize::from(has_last)
    }

    /// The same, except that a lone `---` names the YAML document below it.
    pub(crate) fn named_by(self, text: &LineBuffer, lines: &Range<usize>) -> Range<usize> {
        let touched = self.touched_by(lines);
        let is_marker = self.body.kind == BodyKind::Documents
            && touched.is_empty()
            && lines.len() == 1
            && text.bytes(lines.start).starts_with(b"---");
        if is_marker { touched.start..self.len().min(touched.start + 1) } else { touched }
    }

    /// What a new order is for, if `range` has named the siblings at `chosen`.
    pub(crate) fn to_reorder(
        self,
        chosen: Range<usize>,
        range: Option<&Range<usize>>,
    ) -> ToReorder {
        if chosen.is_empty() && range.is_some_and(|range| self.is_markdown_header(range)) {
            return ToReorder::Siblings(0..self.len());
        }
        let only = |indices: &mut dyn Iterator<Item = usize>| {
            indices.next().filter(|_| indices.next().is_none())
        };
        let parent = only(&mut self.movable(chosen.clone()))
            .or_else(|| only(&mut self.items(chosen.clone())));
        parent.map_or(ToReorder::Siblings(chosen), ToReorder::ChildrenOf)
    }

    fn is_markdown_header(self, lines: &Range<usize>) -> bool {
        self.dialect().is_some_and(|it| it.is_markdown) && overlap(lines, &self.body.header())
    }
}

pub(crate) enum ToReorder {
    Siblings(Range<usize>),
    ChildrenOf(usize),
}

impl Tree {
    /// Which of `bodies`, all directly inside one record, a new order is for. Under a format, that is
    /// one that `range` touches, if there is any.
    pub(crate) fn body_to_reorder(
        &self,
        bodies: &[usize],
        range: Option<&Range<usize>>,
        is_format: bool,
    ) -> Result<Option<usize>, Error> {
        let all = bodies.iter().copied();
        if !is_format {
            return Ok(self.main_of(all));
        }
        let is_touched =
            |&it: &usize| range.is_some_and(|range| self.bodies[it].is_touched_by(range));
        match self.complete_main_of(all.clone().filter(is_touched))? {
            None => self.complete_main_of(all),
            touched => Ok(touched),
        }
    }

    /// The [main](Self::main_of) one of `bodies`. Fails if reordering it would only look complete: it
    /// lacks an item, or another of the bodies is just like it, as an `else` is like its `if`.
    fn complete_main_of(
        &self,
        bodies: impl Iterator<Item = usize> + Clone,
    ) -> Result<Option<usize>, Error> {
        let Some(main) = self.main_of(bodies.clone()) else { return Ok(None) };
        let body = &self.bodies[main];
        if body.is_partial {
            let cause = "is in a list with an item that shares a bracket's line and cannot move: \
                         give the range of the others, or use sort --inline, or Alt+, and Alt+.";
            return Err(Error::ambiguous_selection(body.lines().start, cause));
        }
        let is_rival = |other: &&Body| {
            (other.depth, other.kind) == (body.depth, body.kind)
                && other.records.iter().filter(|record| record.is_movable()).nth(1).is_some()
        };
        let mut others = bodies.filter(|&index| index != main).map(|index| &self.bodies[index]);
        match others.find(is_rival) {
            Some(rival) => {
                let cause = "starts a second list or block of one record: give a range within one";
                Err(Error::ambiguous_selection(rival.lines().start.max(body.lines().start), cause))
            }
            None => Ok(Some(main)),
        }
    }
}

/// Fails unless `lines` touch each chosen item, or hold all the code of a lone one. Otherwise they are
/// only a part of `record`, and a user who named them would not expect all of it to be reordered.
pub(super) fn require_whole_records(
    text: &LineBuffer,
    lines: &Range<usize>,
    records: &Records,
    record: Range<usize>,
) -> Result<(), Error> {
    let siblings = records.siblings();
    let mut items = siblings.items(records.chosen()).map(|index| siblings.at(index));
    let is_whole = match (items.next(), items.next_back().map(Record::lines)) {
        (Some(first), Some(last)) => lines.start < first.lines().end && last.start < lines.end,
        (Some(only), None) => lines.start <= only.key_line() && only.lines().end <= lines.end,
        (None, _) => true,
    };
    if is_whole {
        return Ok(());
    }
    // As lines they would take along a separator that only some of them have, such as the last one's `;`.
    let separators = |line: usize| {
        let bytes = text.bytes(line);
        let code = bytes.trim_ascii();
        [
            code.first().filter(|it| it.is_ascii_punctuation() && !b"\"'`_$".contains(it)),
            code.last().filter(|it| b",;\\([{".contains(it)),
        ]
        .map(|it| it.copied())
    };
    let depth = |line: usize| {
        text.bytes(line)
            .iter()
            .map(|it| i32::from(b"([{".contains(it)) - i32::from(b")]}".contains(it)))
            .sum::<i32>()
    };
    let are_alike =
        lines.clone().all(|line| separators(line) == separators(lines.start) && depth(line) == 0);
    let advice = if are_alike { ": to reorder them as lines, use the rule line" } else { "" };
    let cause =
        format!("{} are only a part of the record at {}{advice}", named(lines), named(&record));
    Err(Error::InvalidSelection { cause })
}
