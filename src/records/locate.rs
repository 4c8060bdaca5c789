//! From a text and a place in it to a list of siblings.

use std::ops::Range;

use super::{
    Dialect, List, NONE, Node, Records, Rule, commas,
    paged::Series,
    rules::{self, is_blank},
    tree::Tree,
};
use crate::{Error, LineBuffer};

impl Records {
    /// The outermost records of `text`, all chosen. Under [`Rule::Csv`] those are the rows below
    /// the header.
    ///
    /// # Errors
    ///
    /// [`Error::Unclear`] or [`Error::Cancelled`].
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
    /// If the range is out of bounds, and those of [`all`](Self::all).
    pub fn at(text: &LineBuffer, rule: &Rule, lines: Range<usize>) -> Result<Self, Error> {
        text.check_range(&lines)?;
        let mut records = Self::find(text, rule, Some(lines.clone()))?;
        records.choose_lines(lines);
        Ok(records)
    }

    /// The children of the sibling at `index`, all chosen. If it has several bodies, as an `if`
    /// with an `else` has, they are those of the longest. O(its bytes).
    ///
    /// # Errors
    ///
    /// [`Error::StaleRecords`] or [`Error::Cancelled`].
    pub fn children(&self, text: &LineBuffer, index: usize) -> Result<Self, Error> {
        let nests = matches!(self.rule, Rule::Indent | Rule::Heading);
        let lines = self.lines(index).filter(|_| nests).unwrap_or_default();
        if self.revision != text.revision() {
            return Err(Error::StaleRecords);
        }
        let key = self.key_line(index).map_or(NONE, |key| key as u32);
        let tree = rules::cut(text, lines, &self.rule, 0, key as usize)?;
        // Its comments may be further out than it is, and so no part of the first record found.
        let body = (tree.nodes.iter().position(|node| node.key == key))
            .and_then(|node| tree.main_body(node as u32));
        let mut children = Self::of_body(text, &self.rule, tree, body, Dialect::default())?;
        children.parents = self.parents.iter().copied().chain(self.key_line(index)).collect();
        children.choose(0..children.len());
        Ok(children)
    }

    /// These, or if only one that a sort would move is chosen, its children: a file that is one
    /// section or one object is reordered within that.
    ///
    /// # Errors
    ///
    /// Those of [`children`](Self::children).
    pub fn or_children(self, text: &LineBuffer) -> Result<Self, Error> {
        let mut movable = self.chosen().filter(|&index| self.key_line(index).is_some());
        match (movable.next(), movable.next()) {
            (Some(only), None) => {
                Ok(Some(self.children(text, only)?).filter(|all| !all.is_empty()).unwrap_or(self))
            }
            _ => Ok(self),
        }
    }

    fn find(text: &LineBuffer, rule: &Rule, lines: Option<Range<usize>>) -> Result<Self, Error> {
        // Line numbers are kept in 31 bits.
        i32::try_from(text.len() + 1).map_err(|_| Error::OutOfMemory)?;
        text.make_room_to_read()?;
        let size = match rule {
            Rule::Line => 1,
            Rule::Count(size) => size.get(),
            _ => return Self::find_listed(text, rule, lines),
        };
        if let left @ 1.. = text.len() % size {
            return Err(Error::unclear(
                text.len() - left,
                format!("starts a record of {size} lines, of which there are only {left}"),
            ));
        }
        let records = Self::of_body(text, rule, Tree::default(), None, Dialect::default())?;
        Ok(Self { list: List::Even { size, count: text.len() / size }, ..records })
    }

    fn find_listed(
        text: &LineBuffer,
        rule: &Rule,
        lines: Option<Range<usize>>,
    ) -> Result<Self, Error> {
        let dialect = if matches!(rule, Rule::Csv) {
            Dialect::of(text).check(text)?
        } else {
            Dialect::default()
        };
        let header = &dialect.header;
        let start = match &lines {
            Some(lines) if lines.start < header.end && header.start < lines.end => {
                lines.start.min(header.start)
            }
            _ => header.end,
        };
        // Blank lines at the ends of a range reach for no further record.
        let filled = lines.clone().and_then(|lines| {
            let first = lines.clone().find(|&line| !is_blank(text, line))?;
            Some(first..lines.clone().rfind(|&line| !is_blank(text, line))? + 1)
        });
        let lines = filled.or(lines);
        let wanted = lines.as_ref().map_or(usize::MAX, |lines| lines.start);
        let tree = rules::cut(text, start..text.len(), rule, dialect.separator, wanted)?;
        let body = lines.as_ref().and_then(|lines| tree.body_at(lines)).or(tree.main_body(NONE));
        if let Some(body) =
            body.map(|body| tree.bodies[body as usize]).filter(|body| body.parent == NONE)
        {
            // Sorting some documents of a YAML stream, or across them, would surprise.
            let wanted = lines.unwrap_or(0..text.len());
            let level = tree
                .bodies
                .iter()
                .filter(|other| (other.parent, other.depth) == (NONE, body.depth));
            let touched = level.filter(|other| {
                (other.start as usize) < wanted.end && wanted.start < other.end as usize
            });
            let has_code = |other: &&super::tree::Body| {
                let first = tree.nodes.partition_point(|node| node.start < other.start);
                let nodes = tree.nodes.runs(first..tree.nodes.len()).map(|(node, _)| node);
                nodes.take_while(|node| node.start < other.end).any(|node| node.key != NONE)
            };
            if let Some(second) = touched.filter(has_code).nth(1) {
                return Err(Error::unclear(
                    second.start as usize,
                    "starts another document or block: give a range within one",
                ));
            }
        }
        Self::of_body(text, rule, tree, body, dialect)
    }

    fn of_body(
        text: &LineBuffer,
        rule: &Rule,
        tree: Tree,
        body: Option<u32>,
        dialect: Dialect,
    ) -> Result<Self, Error> {
        let found = body.map(|body| tree.bodies[body as usize]);
        let key_line = |node| {
            Some(tree.nodes.at(node as usize))
                .map(|node| if node.key == NONE { node.start } else { node.key })
        };
        let mut parents: Vec<_> = tree
            .lineage(found.map_or(NONE, |body| body.parent))
            .filter_map(key_line)
            .map(|key| key as usize)
            .collect();
        parents.reverse();
        let mut nodes = tree.nodes;
        if tree.bodies.len() > 1 || body.is_none() {
            nodes = nodes.filter(|node| Some(node.body()) == body)?;
        }
        let is_indented = matches!(rule, Rule::Indent);
        // A last line that ends in `\` would hold on to whatever came after it.
        let is_continued =
            |node: Node| text.bytes(node.end as usize - 1).trim_ascii_end().ends_with(b"\\");
        let mut last: Option<Node> = None;
        let has_one_before_a_gap = |(first, len): (Node, usize)| {
            last.replace(first.later(len - 1))
                .is_some_and(|last| last.end < first.start && is_continued(last))
        };
        let is_fragile = found.is_some_and(|body| body.is_fragile || tree.is_fragile)
            || is_indented
                && (nodes.runs(0..nodes.len()).any(has_one_before_a_gap)
                    || last.is_some_and(is_continued));
        Ok(Self {
            rule: rule.clone(),
            revision: text.revision(),
            has_commas: is_indented && commas::lie_between(text, &nodes),
            list: List::Listed(nodes),
            chosen: 0..0,
            parents,
            is_fragile,
            dialect,
        })
    }

    /// Fails if the chosen records, in their new order, change how the text around them is read.
    pub(crate) fn verify_reading(&self, text: &LineBuffer) -> Result<(), Error> {
        if self.is_fragile && self.revision != text.revision() {
            let outline = |records: &Self| {
                let keyed = records.chosen().filter_map(|index| records.key_line(index));
                (keyed.count(), records.chosen_lines(), records.parents.clone(), records.has_commas)
            };
            let lines = self.chosen_lines();
            if outline(&Self::at(text, &self.rule, lines.clone())?) != outline(self) {
                let cause = "starts records that would be read as others once they were sorted";
                return Err(Error::unclear(lines.start, cause));
            }
        }
        let is_below = |dialect: &&Dialect| dialect.header.end <= self.chosen_lines().start;
        match self.dialect().filter(is_below) {
            Some(dialect) if *dialect != Dialect::of(text) => Err(Error::unclear(
                dialect.header.start,
                "is no certain header: the rows below it differ too much in their fields",
            )),
            _ => Ok(()),
        }
    }

    /// Fails unless the siblings at `indices`, and the one on either side, still read as such.
    pub(super) fn verify(&self, text: &LineBuffer, indices: Range<usize>) -> Result<(), Error> {
        if !self.is_fragile {
            return Ok(());
        }
        let indices = indices.start.saturating_sub(1)..self.len().min(indices.end + 1);
        let tree = rules::cut(text, self.span(indices.clone()), &self.rule, 0, usize::MAX)?;
        let outermost =
            tree.nodes.iter().filter(|node| tree.bodies[node.body() as usize].parent == NONE);
        let mut found = outermost.map(|node| node.key as usize).peekable();
        for key in indices.filter_map(|index| self.key_line(index)) {
            while found.next_if(|&other| other < key || other == NONE as usize).is_some() {}
            if found.next() != Some(key) {
                return Err(Error::unclear(
                    key,
                    "of the result would be read as part of the record above it",
                ));
            }
        }
        Ok(())
    }
}
