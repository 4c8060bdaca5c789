//! `indent`: records by layout alone, with a stack of those that are still open.
//!
//! ```text
//! # licence          ]    stays: a blank line follows
//!
//! # about f          ┐
//! @cached            │
//! def f(             │    the key line
//!     x,           ] │    one body
//! ):                 │    a closing line
//!     return x     ] ┘    another body
//! ```

use std::ops::Range;

use super::{
    kind::Kind,
    shape::{BLANK, Shape, Shapes, Tail},
};
use crate::{
    Error, LineBuffer, memory,
    records::tree::{NONE, Tree},
};

/// A record that later lines may still belong to. The first on the stack stands for the text.
struct Open {
    node: u32,
    /// Twice its indent, and one more for a `- ` at the indent of its parent.
    depth: u32,
    /// The body that its last child is in.
    body: u32,
    /// How its last line ends, unless that is a child's.
    tail: Option<Tail>,
    /// The kind of its last line at its own depth.
    kind: Kind,
    /// How many bodies the tree had before those inside it.
    bodies_before: usize,
}

struct Cutter<'a> {
    shapes: &'a Shapes,
    tree: Tree,
    stack: Vec<Open>,
    /// The end of the last line that was placed.
    end: u32,
    wanted: usize,
}

pub(super) fn cut(text: &LineBuffer, lines: Range<usize>, wanted: usize) -> Result<Tree, Error> {
    let is_preamble = |start: &[u8]| {
        matches!(start, [b'#', b'!', b'/' | b' ' | b'a'..=b'z', ..] | [b'<', b'?', ..])
    };
    let first = lines.start
        + usize::from(lines.start == 0 && !lines.is_empty() && is_preamble(&text.bytes(0)));
    let shapes = &Shapes::of(text, first..lines.end)?;
    let root =
        Open { node: NONE, depth: 0, body: NONE, tail: None, kind: Kind::Plain, bodies_before: 0 };
    let mut cutter = Cutter { shapes, tree: Tree::default(), stack: vec![root], end: 0, wanted };
    cutter.tree.is_fragile = shapes.has_flush_brackets;

    // Where comments belong is known only from the code after them.
    let mut comments = None;
    let (mut shape, mut run_end) = (BLANK, first);
    for line in first..lines.end {
        if line == run_end {
            let alike;
            (shape, alike) = shapes.run_at(line);
            run_end += alike;
        }
        match shape.kind {
            Kind::Blank => {}
            Kind::Plain if comments.is_none() && cutter.follow(line as u32, shape)? => {}
            Kind::Comment | Kind::Directive => _ = comments.get_or_insert(line),
            Kind::Held if comments.is_some() => {}
            Kind::Held => cutter.end = line as u32 + 1,
            _ => cutter.place(comments.take().unwrap_or(line)..line, shape)?,
        }
    }
    cutter.place_comments(comments.unwrap_or(lines.end)..lines.end, None, false)?;
    cutter.close_from(0);
    Ok(cutter.tree)
}

impl Cutter<'_> {
    /// A short cut through [`place`](Self::place) for most lines of most large files: those that
    /// start a record after a plain one of their depth. Returns whether `line` is such.
    #[inline]
    fn follow(&mut self, line: u32, shape: Shape) -> Result<bool, Error> {
        let [.., parent, last] = &mut self.stack[..] else { return Ok(false) };
        let is_ended = matches!(last.tail, Some(Tail::Other | Tail::Comma | Tail::Finished));
        if last.depth != 2 * shape.indent || last.kind != Kind::Plain || !is_ended {
            return Ok(false);
        }
        self.tree.close(last.node, self.end);
        (last.node, last.tail) = (self.tree.add(parent.body, line, line)?, Some(shape.tail));
        (last.bodies_before, self.end) = (self.tree.bodies.len(), line + 1);
        Ok(true)
    }

    /// Places the code line that `comments` lead up to.
    #[inline]
    fn place(&mut self, comments: Range<usize>, shape: Shape) -> Result<(), Error> {
        let line = comments.end as u32;
        let (depth, continues) = self.judge(shape);
        let start = match comments.is_empty() {
            true => line,
            false => self.place_comments(comments, Some(depth), continues)?,
        };
        if shape.kind == Kind::Document {
            self.close_from(0);
            self.stack[0].body = NONE;
            return Ok(());
        }
        if continues {
            self.close_from(depth + 1);
        } else {
            self.open(depth, start, if shape.kind == Kind::Inner { NONE } else { line })?;
            if matches!(shape.kind, Kind::Brace | Kind::Angle | Kind::Dash | Kind::Attribute) {
                let body = self.stack[self.stack.len() - 2].body;
                self.tree.bodies[body as usize].is_fragile = true;
            }
        }
        let top = self.stack.len() - 1;
        let record = &mut self.stack[top];
        let awaits_key = continues && record.kind == Kind::Attribute;
        if awaits_key && shape.kind != Kind::Closer {
            self.tree.nodes.at_mut(record.node as usize).key = line;
        }
        if !awaits_key || shape.kind != Kind::Closer {
            record.kind = if top == 0 { Kind::Plain } else { shape.kind };
        }
        let is_clause = record.tail == Some(Tail::Where) && shape.tail == Tail::Comma;
        let tail = if is_clause { Tail::Where } else { shape.tail };
        (record.body, record.tail, self.end) = (NONE, Some(tail), line + 1);
        Ok(())
    }

    /// The depth of a code line, and whether it continues the record that is open there.
    #[inline]
    fn judge(&self, shape: Shape) -> (u32, bool) {
        let depth = 2 * shape.indent;
        let open = &self.stack[1..];
        let within = open.iter().rposition(|record| record.depth <= depth + 1).map(|at| &open[at]);
        let level = within.filter(|record| record.depth == depth);
        match (shape.kind, level) {
            (Kind::Closer, _) => (depth, true),
            (Kind::Dash, _) if within.is_some_and(|record| record.depth == depth + 1) => {
                (depth + 1, false)
            }
            (Kind::Dash, Some(record)) if record.tail == Some(Tail::Colon) => (depth + 1, false),
            (Kind::Plain, Some(record)) if record.tail == Some(Tail::Where) => (depth, true),
            (Kind::Brace, Some(record)) => {
                let is_finished = matches!(record.tail, Some(Tail::Comma | Tail::Finished));
                (depth, !is_finished && record.kind != Kind::Inner)
            }
            (Kind::Angle, Some(record)) => (depth, record.tail.is_none()),
            (_, record) => (depth, record.is_some_and(|record| record.kind == Kind::Attribute)),
        }
    }

    /// Places the comments among `lines`, which come before code at `depth`, if any. Returns where
    /// that code's record starts: at the comments directly above it.
    fn place_comments(
        &mut self,
        lines: Range<usize>,
        depth: Option<u32>,
        continues: bool,
    ) -> Result<u32, Error> {
        let least = depth.unwrap_or(0);
        // One that is further out than the code after it counts as being at that code's depth.
        let depth_of = |shape: Shape| (2 * shape.indent).max(least);
        let is_alone = |shape: Shape| shape.kind == Kind::Directive && 2 * shape.indent >= least;
        let mut line = lines.start;
        while line < lines.end {
            let (first, start) = (self.shapes.at(line), line);
            line += 1;
            if first.kind == Kind::Blank {
                continue;
            }
            let mut key = is_alone(first).then_some(start as u32);
            while let Some(next) = (line < lines.end).then(|| self.shapes.at(line)) {
                let is_level = next.kind != Kind::Blank && depth_of(next) == depth_of(first);
                if next.kind != Kind::Held && (!is_level || key.is_some()) {
                    break;
                }
                key = key.or(is_alone(next).then_some(line as u32));
                line += 1;
            }
            if depth_of(first) == least && continues {
                break;
            }
            if depth_of(first) == least && depth.is_some() && line == lines.end && key.is_none() {
                return Ok(start as u32);
            }
            self.open_comment(depth_of(first), least, start as u32, key)?;
            self.end = line as u32;
        }
        Ok(lines.end as u32)
    }

    /// A comment that is deeper than the code after it joins a body that is open at its depth.
    /// Without one it is only more of the record above.
    fn open_comment(
        &mut self,
        depth: u32,
        least: u32,
        start: u32,
        key: Option<u32>,
    ) -> Result<(), Error> {
        let has_body = self.stack[1..]
            .iter()
            .rev()
            .take_while(|record| record.depth >= depth)
            .any(|record| record.depth == depth);
        if depth == least || has_body {
            self.open(depth, start, key.unwrap_or(NONE))?;
        } else {
            self.close_from(depth);
        }
        Ok(())
    }

    /// Ends the records at `depth` and deeper.
    #[inline]
    fn close_from(&mut self, depth: u32) {
        while let Some(record) =
            self.stack.pop_if(|record| record.depth >= depth && record.node != NONE)
        {
            self.tree.close(record.node, self.end);
            self.tree.prune(record.node, record.bodies_before, self.wanted);
            self.tree.is_fragile |= matches!(record.tail, Some(Tail::Bracket | Tail::Where));
        }
    }

    #[inline]
    fn open(&mut self, depth: u32, start: u32, key: u32) -> Result<(), Error> {
        self.close_from(depth);
        let top = self.stack.len() - 1;
        let parent = &mut self.stack[top];
        if self.tree.bodies.get(parent.body as usize).is_none_or(|body| body.depth != depth) {
            parent.body = self.tree.add_body(parent.node, depth, start)?;
        }
        parent.tail = None;
        let (node, bodies_before) =
            (self.tree.add(parent.body, start, key)?, self.tree.bodies.len());
        memory::push(
            &mut self.stack,
            Open {
                node,
                depth,
                body: NONE,
                tail: Some(Tail::Finished),
                kind: Kind::Comment,
                bodies_before,
            },
        )
    }
}
