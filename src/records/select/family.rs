//! From some records to their children, their parent and their columns.

use std::{ops::Range, sync::Arc};

use super::{excerpt::read_around, range::ToReorder};
use crate::{
    Error, LineBuffer, Rule,
    records::{
        Records, Siblings,
        read::{csv, separator::find_commas},
        tree::{Body, BodyKind, Record, Tree},
    },
};

impl Records {
    /// The children of the sibling at `index`, all chosen. If it has several bodies, as an `if`
    /// with an `else` has, they are those of the longest. O(its bytes).
    ///
    /// # Errors
    ///
    /// [`Error::StaleRecords`] after a change to the text, and those of [`all`](Self::all).
    pub fn children(&self, text: &LineBuffer, index: usize) -> Result<Self, Error> {
        self.children_in(text, index, |tree| Ok(tree.main_of(0..tree.bodies.len())))
    }

    /// The records of the body that `pick` names among those directly inside the sibling at `index`.
    fn children_in(
        &self,
        text: &LineBuffer,
        index: usize,
        pick: impl FnOnce(&Tree) -> Result<Option<usize>, Error>,
    ) -> Result<Self, Error> {
        self.check(text)?;
        let mut tree = Tree { bodies: self.bodies_inside(text, index)?, ..Tree::default() };
        tree.bodies.reverse();
        let body = pick(&tree)?.map(|picked| tree.bodies.swap_remove(picked));
        let body = Arc::new(body.unwrap_or_default());
        let parent = self.siblings().get(index).map(Record::key_line);
        Ok(Self {
            rule: self.rule.clone(),
            outer: self.path().cloned().collect(),
            parents: self.parents.iter().copied().chain(parent).collect(),
            chosen: 0..body.records.len(),
            body,
            errors: self.errors.clone(),
            range: None,
            ..*self
        })
    }

    /// These, or if only one that a sort would move is chosen, its children: a file that is one
    /// section or one object is reordered within that. Under a [`Format`](crate::Format), the only
    /// record of [`all`](Self::all) must wrap the file for that, as a lone class does not. Of
    /// several bodies, such as two tables of one section, it takes the one that their range touches.
    ///
    /// # Errors
    ///
    /// Those of [`children`](Self::children), and under a format [`Error::Unclear`] if a new order would
    /// leave some out: an item in the line of a bracket, or those of a second body like theirs.
    pub fn or_children(mut self, text: &LineBuffer) -> Result<Self, Error> {
        let (format, range) = (self.rule.format(), self.range.as_ref());
        let is_whole_file = range.is_none() && self.outer.is_empty();
        let wraps = format.is_none_or(|it| it.is_wrapped() && self.body.kind != BodyKind::List);
        match self.siblings().to_reorder(self.chosen(), range) {
            ToReorder::ChildrenOf(parent) if wraps || !is_whole_file => {
                let children = self.children_in(text, parent, |tree| {
                    let bodies = Vec::from_iter(0..tree.bodies.len());
                    tree.body_to_reorder(&bodies, range, format.is_some())
                })?;
                return Ok(if children.is_empty() { self } else { children });
            }
            ToReorder::ChildrenOf(_) => {}
            ToReorder::Siblings(chosen) => self.chosen = chosen,
        }
        Ok(self)
    }

    /// The siblings of their parent, with that chosen, unless these are the outermost. O(depth).
    pub fn parent(&self) -> Option<Self> {
        Some(self.ancestor(self.outer.len().checked_sub(1)?))
    }

    /// The fields of the row at `index` without their quotes, or with `None` those of the header. Gives
    /// `None` unless these are the rows of a table. O(its bytes).
    pub fn fields(&self, text: &LineBuffer, index: Option<usize>) -> Option<Vec<Vec<u8>>> {
        let dialect = self.siblings().dialect().filter(|_| self.revision == text.revision())?;
        let row = index.map_or(Some(dialect.header.clone()), |index| self.lines(index))?;
        self.siblings().fields(text, row, usize::MAX)
    }

    /// All the bodies directly inside the sibling at `index`. The last comes first.
    pub(crate) fn bodies_inside(
        &self,
        text: &LineBuffer,
        index: usize,
    ) -> Result<Vec<Body>, Error> {
        let Some(parent) = self.siblings().get(index).filter(|parent| parent.has_children) else {
            return Ok(Vec::new());
        };
        let is_parent = |body: &Body| {
            let found = body.record_at(parent.key_line());
            (!self.body.shares_first_line || body.depth == self.body.depth)
                && found.is_some_and(|found| found.end == parent.end && found.key == parent.key)
        };
        let bodies = read_around(text, self, parent.lines(), |mut tree| {
            let inside = tree.inside(tree.bodies.iter().rposition(is_parent)?, parent);
            let bodies = inside.into_iter().map(|index| std::mem::take(&mut tree.bodies[index]));
            Some(bodies.collect::<Vec<_>>()).filter(|bodies| !bodies.is_empty())
        })?;
        let mut bodies = bodies.unwrap_or_default();
        if matches!(self.rule, Rule::Indent) {
            bodies.iter_mut().for_each(|body| find_commas(text, body));
        }
        Ok(bodies)
    }

    /// The bodies around them from the outermost inwards, and then their own.
    pub(crate) fn path(&self) -> impl Iterator<Item = &Arc<Body>> {
        self.outer.iter().chain([&self.body])
    }

    pub(crate) fn parent_record(&self) -> Option<Record> {
        let (outer, line) = (Siblings::of(&self.rule, self.outer.last()?), *self.parents.last()?);
        outer.get(outer.touched_by(&(line..line + 1)).next()?)
    }

    /// The siblings at `level` of their [path](Self::path), with the one chosen that they are in.
    pub(crate) fn ancestor(&self, level: usize) -> Self {
        let Some(body) = self.outer.get(level).cloned() else { return self.clone() };
        let index =
            Siblings::of(&self.rule, &body).index_at(self.parents.get(level).copied().unwrap_or(0));
        let (outer, parents) =
            (self.outer[..level].into(), self.parents.iter().take(level).copied().collect());
        Self {
            rule: self.rule.clone(),
            errors: self.errors.clone(),
            outer,
            parents,
            body,
            chosen: index..index + 1,
            range: self.range.clone(),
            ..*self
        }
    }

    /// Turns these into the records of `body` in `tree`, which is a new reading of `part` of the changed
    /// text. That part replaces the siblings at `places` at `level` of their [path](Self::path).
    pub(crate) fn follow(
        &mut self,
        text: &LineBuffer,
        tree: Tree,
        body: usize,
        level: usize,
        places: Range<usize>,
        part: Range<usize>,
    ) {
        let mut path = std::mem::take(&mut self.outer);
        path.push(std::mem::take(&mut self.body));
        path.truncate(level + 1);
        let mut fresh = tree.into_path(body);
        if matches!(self.rule, Rule::Indent) {
            fresh.iter_mut().for_each(|body| find_commas(text, body));
        }
        let is_level = |body: &Body| {
            let first = body.records.get(body.index_at(part.start));
            first.is_some_and(|first| first.lines().start >= part.start)
                && (!path[level].shares_first_line || body.depth == path[level].depth)
        };
        match fresh.iter().position(is_level).filter(|_| part.len() < text.len()) {
            Some(found) => {
                let mut read = fresh.drain(..=found).next_back().unwrap_or_default();
                read.records.retain(|record| part.contains(&record.key_line()));
                Arc::make_mut(&mut path[level]).records.splice(places, read.records);
            }
            None => path.clear(),
        }
        path.extend(fresh.into_iter().map(Arc::new));
        self.body = path.pop().unwrap_or_default();
        let line = self.body.lines().start;
        self.parents =
            path.iter().filter_map(|outer| outer.record_at(line)).map(Record::key_line).collect();
        (self.outer, self.revision) = (path, text.revision());
    }
}

impl Siblings<'_> {
    /// Up to `most` fields of the row in `lines`, if these are rows of a table and memory suffices.
    pub(crate) fn fields(
        self,
        text: &LineBuffer,
        lines: Range<usize>,
        most: usize,
    ) -> Option<Vec<Vec<u8>>> {
        let (dialect, row) = (self.dialect()?, csv::row(text, lines).ok()?);
        // Each field takes a small allocation, which could not be refused.
        crate::memory::ensure(row.len() + 80 * dialect.fields(&row).take(most).count()).ok()?;
        Some(dialect.fields(&row).take(most).map(Into::into).collect())
    }
}
