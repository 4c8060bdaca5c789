//! Sections: records that start at a heading and last until the next that is not lower.

use crate::{
    Error, memory,
    records::tree::{Body, BodyKind, Record, Role, SyntaxError, Tree},
};

/// Builds a tree from headings, as a reader finds them.
pub(super) struct Sections {
    pub(super) tree: Tree,
    /// The sections that are still open, each with the body of its latest children.
    open: Vec<(Record, Body)>,
    outermost: Body,
    blocks: Vec<TextBlock>,
}

#[derive(Clone, Copy)]
struct TextBlock {
    opener: usize,
    end_above: usize,
    /// The level of the first heading in it.
    level: Option<u32>,
}

impl Sections {
    pub(super) fn new(tree: Tree) -> Self {
        Self { tree, open: Vec::new(), outermost: Body::new(0, 0, true), blocks: Vec::new() }
    }

    /// Starts a section of `level` at line `start`, with its title in line `key`. The text above it ended at line `end_above`.
    pub(super) fn start(
        &mut self,
        start: usize,
        key: usize,
        level: u32,
        end_above: usize,
    ) -> Result<(), Error> {
        self.enter_blocks(level, key)?;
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

    /// Starts a block that its sections cannot leave, such as an environment of LaTeX, at line `opener`.
    pub(super) fn open_block(&mut self, opener: usize, end_above: usize) -> Result<(), Error> {
        memory::push(&mut self.blocks, TextBlock { opener, end_above, level: None })
    }

    pub(super) fn close_block(&mut self, end_above: usize) -> Result<(), Error> {
        let level = self.blocks.pop().and_then(|block| block.level);
        level.map_or(Ok(()), |level| self.end_run(level, end_above))
    }

    /// Prepares for a heading of `level` in line `key`. The sections that it ends must not hold the opener
    /// of a block that it is in.
    fn enter_blocks(&mut self, level: u32, key: usize) -> Result<(), Error> {
        let entered =
            self.blocks.iter().rev().take_while(|block| block.level.is_none_or(|it| it > level));
        let outermost = self.blocks.len() - entered.count();
        let Some(&block) = self.blocks.get(outermost) else { return Ok(()) };
        let bodies = [&self.outermost].into_iter().chain(self.open.iter().map(|(_, body)| body));
        let ends_outer_section = bodies.zip(&self.open).any(|(body, (section, _))| {
            body.depth >= level && section.lines().start < block.opener
        });
        if block.level.is_none() {
            self.end_run(level, block.end_above)?;
        } else if ends_outer_section {
            let (lines, cause) = (block.opener..key + 1, "opens a block that outlasts its section");
            self.tree.add_error(SyntaxError { lines, cause })?;
        }
        self.blocks[outermost..].iter_mut().for_each(|block| block.level = Some(level));
        Ok(())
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
