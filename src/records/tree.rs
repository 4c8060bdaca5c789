//! What a rule makes of a text: records of all depths, in one flat list, in the order in which
//! they start. So no depth of nesting takes recursion.

use std::ops::Range;

use super::paged::{Paged, Series};
use crate::{Error, memory};

pub(super) const NONE: u32 = u32::MAX;
/// The bit of a node's `body` that says that it has children, which may have been pruned.
const PARENT: u32 = 1 << 31;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Node {
    pub(super) start: u32,
    pub(super) end: u32,
    /// The first line after any comments and attributes. [`NONE`] for a record that no sort moves.
    pub(super) key: u32,
    pub(super) body: u32,
}

/// A run of siblings. A record can have several, as an `if` with an `else` has.
#[derive(Clone, Copy)]
pub(super) struct Body {
    pub(super) parent: u32,
    /// The lines from its first record to its last.
    pub(super) start: u32,
    pub(super) end: u32,
    /// How deep its records are, in the rule's own measure.
    pub(super) depth: u32,
    /// Whether it has a record that could pass for part of another, in another place.
    pub(super) is_fragile: bool,
}

#[derive(Default)]
pub(super) struct Tree {
    pub(super) nodes: Paged<Node>,
    pub(super) bodies: Vec<Body>,
    /// Whether brackets, which reach across records, had a say in it or could come to.
    pub(super) is_fragile: bool,
}

impl Node {
    pub(super) fn lines(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub(super) fn body(self) -> u32 {
        self.body & !PARENT
    }

    pub(super) fn has_children(self) -> bool {
        self.body & PARENT != 0
    }

    /// `distance` wraps, to go up.
    #[inline]
    pub(super) fn shifted(self, distance: u32) -> Self {
        let key = if self.key == NONE { NONE } else { self.key.wrapping_add(distance) };
        Self {
            start: self.start.wrapping_add(distance),
            end: self.end.wrapping_add(distance),
            key,
            ..self
        }
    }
}

impl Series for Node {
    #[inline]
    fn later(self, count: usize) -> Self {
        self.shifted((self.end - self.start).wrapping_mul(count as u32))
    }
}

impl Tree {
    pub(super) fn add_body(&mut self, parent: u32, depth: u32, start: u32) -> Result<u32, Error> {
        memory::push(
            &mut self.bodies,
            Body { parent, start, end: start, depth, is_fragile: false },
        )?;
        if parent != NONE {
            self.nodes.at_mut(parent as usize).body |= PARENT;
        }
        Ok(self.bodies.len() as u32 - 1)
    }

    /// Adds a record that ends after its key line, until it is [closed](Self::close) elsewhere.
    #[inline]
    pub(super) fn add(&mut self, body: u32, start: u32, key: u32) -> Result<u32, Error> {
        self.nodes.push(Node { start, end: start + 1, key, body })?;
        Ok(self.nodes.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn close(&mut self, node: u32, end: u32) {
        let node = self.nodes.at_mut(node as usize);
        (node.end, self.bodies[node.body() as usize].end) = (end, end);
    }

    /// Forgets what is inside the record that was closed last, unless it holds the `wanted` line.
    /// There were so many `bodies` when it was added.
    #[inline]
    pub(super) fn prune(&mut self, node: u32, bodies: usize, wanted: usize) {
        if !self.nodes.at(node as usize).lines().contains(&wanted) {
            self.nodes.truncate(node as usize + 1);
            self.bodies.truncate(bodies);
        }
    }

    /// Adds a whole record to a tree that does not nest.
    pub(super) fn add_flat(&mut self, lines: Range<usize>) -> Result<(), Error> {
        if self.bodies.is_empty() {
            self.add_body(NONE, 0, lines.start as u32)?;
        }
        let node = self.add(0, lines.start as u32, lines.start as u32)?;
        self.close(node, lines.end as u32);
        Ok(())
    }

    fn body_of(&self, node: u32) -> u32 {
        self.nodes.at(node as usize).body()
    }

    /// `node`, its parent, and so on.
    pub(super) fn lineage(&self, node: u32) -> impl Iterator<Item = u32> {
        let parent = |&node: &u32| {
            Some(self.bodies[self.body_of(node) as usize].parent).filter(|&p| p != NONE)
        };
        std::iter::successors(Some(node).filter(|&node| node != NONE), parent)
    }

    /// The body that stands for the children of `parent`: the shallowest, and of those the longest.
    pub(super) fn main_body(&self, parent: u32) -> Option<u32> {
        let bodies = self.bodies.iter().zip(0..).filter(|(body, _)| body.parent == parent);
        let rank =
            |(body, _): &(&Body, u32)| (std::cmp::Reverse(body.depth), body.end - body.start);
        bodies.max_by_key(rank).map(|(_, index)| index)
    }

    /// The innermost body that has all of `lines`, or else the outermost that has some.
    pub(super) fn body_at(&self, lines: &Range<usize>) -> Option<u32> {
        let before = self.nodes.partition_point(|node| node.start as usize <= lines.start) as u32;
        let holders = self
            .lineage(before.wrapping_sub(1))
            .filter(|&node| self.nodes.at(node as usize).end as usize > lines.start);
        let mut bodies = holders.map(|node| self.body_of(node));
        bodies.find(|&body| self.bodies[body as usize].end as usize >= lines.end).or_else(|| {
            let is_touched =
                |body: &Body| (body.start as usize) < lines.end && lines.start < body.end as usize;
            let outermost = self
                .bodies
                .iter()
                .zip(0..)
                .filter(|(body, _)| body.parent == NONE && is_touched(body));
            outermost.min_by_key(|(body, _)| body.depth).map(|(_, index)| index)
        })
    }
}
