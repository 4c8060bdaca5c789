//! Sections: records that start at a heading and last until the next that is not lower.

use crate::{
    Error, memory,
    records::tree::{Body, BodyKind, Record, Role, Tree},
};

/// Builds a tree from headings, as a reader finds them.
pub(super) struct Sections {
    pub(super) tree: Tree,
    /// The sections that are still open, each with the body of its latest children.
    open: Vec<(Record, Body)>,
    outermost: Body,
}

impl Sections {
    pub(super) fn new(tree: Tree) -> Self {
        Self { tree, open: Vec::new(), outermost: Body::new(0, 0, true) }
    }

    /// Starts a section of `level` at line `start`, with its title in line `key`. The text above it ended at line `end_above`.
    pub(super) fn start(
        &mut self,
        start: usize,
        key: usize,
        level: u32,
        end_above: usize,
    ) -> Result<(), Error> {
        self.close_from(level, end_above)?;
        let (opening, is_outermost) = match self.open.last() {
            Some((parent, _)) => (parent.start, false),
            None => (0, true),
        };
        if self.body().depth != level {
            let body = Body { kind: BodyKind::Headings, ..Body::new(opening, level, is_outermost) };
            let finished = std::mem::replace(self.body(), body);
            self.tree.add(finished)?;
        }
        let section = Record { key: key as u32, ..Record::new(start..key + 1, Role::Section) };
        memory::push(&mut self.open, (section, Body::default()))
    }

    /// Adds a body from the text of the present section, such as a list.
    pub(super) fn add_inside(&mut self, body: Body) -> Result<(), Error> {
        let section = self.open.last_mut().map(|(section, _)| section);
        let is_outermost = section.is_none();
        section.into_iter().for_each(|section| section.has_children |= !body.records.is_empty());
        self.tree.add(Body { is_outermost, ..body })
    }

    /// Ends the sections of `level` and lower ones at line `end`. Later ones are no siblings of theirs.
    pub(super) fn end_run(&mut self, level: u32, end: usize) -> Result<(), Error> {
        self.close_from(level, end)?;
        let run = std::mem::take(self.body());
        self.add_inside(run)
    }

    /// Whether a heading of `level` would end a section that starts above `line`.
    pub(super) fn ends_any_above(&self, level: u32, line: usize) -> bool {
        let bodies = [&self.outermost].into_iter().chain(self.open.iter().map(|(_, body)| body));
        let mut open = bodies.zip(&self.open);
        open.any(|(body, (section, _))| body.depth >= level && section.lines().start < line)
    }

    pub(super) fn finish(mut self, end: usize) -> Result<Tree, Error> {
        self.end_run(0, end).map(|()| self.tree)
    }

    /// The body that the next section would join.
    fn body(&mut self) -> &mut Body {
        self.open.last_mut().map_or(&mut self.outermost, |(_, body)| body)
    }

    /// Ends the open sections of `level` and lower ones at line `end`.
    fn close_from(&mut self, level: u32, end: usize) -> Result<(), Error> {
        while let Some((section, children)) = self.open.pop() {
            if self.body().depth < level {
                self.open.push((section, children));
                break;
            }
            let has_children = section.has_children || !children.records.is_empty();
            let section = Record { end: section.end.max(end as u32), has_children, ..section };
            self.tree.add(children)?;
            memory::push(&mut self.body().records, section)?;
        }
        Ok(())
    }
}
