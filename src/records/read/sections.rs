//! Sections: records that start at a heading and last until the next that is not lower.

use crate::{
    Error, memory,
    records::tree::{Body, Record, Role, Tree},
};

/// Builds a tree from headings, as a reader finds them.
pub(super) struct Sections {
    tree: Tree,
    /// The sections that are still open, each with the body of its latest children.
    open: Vec<(Record, Body)>,
    outermost: Body,
}

impl Sections {
    pub(super) fn new(tree: Tree) -> Self {
        Self { tree, open: Vec::new(), outermost: Body::new(0, 0, true) }
    }

    /// Starts a section of `level` at line `start`. The text above it ended at line `end_above`.
    pub(super) fn start(
        &mut self,
        start: usize,
        level: u32,
        end_above: usize,
    ) -> Result<(), Error> {
        self.close_from(level, end_above)?;
        let (opening, is_outermost) = match self.open.last() {
            Some((parent, _)) => (parent.key, false),
            None => (start as u32, true),
        };
        if self.body().depth != level {
            let finished = std::mem::replace(self.body(), Body::new(opening, level, is_outermost));
            self.tree.add(finished)?;
        }
        memory::push(&mut self.open, (Record::new(start..start + 1, Role::Item), Body::default()))
    }

    pub(super) fn finish(mut self, end: usize) -> Result<Tree, Error> {
        self.close_from(0, end)?;
        self.tree.add(self.outermost)?;
        Ok(self.tree)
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
            let section =
                Record { end: end as u32, has_children: !children.records.is_empty(), ..section };
            self.tree.add(children)?;
            memory::push(&mut self.body().records, section)?;
        }
        Ok(())
    }
}
