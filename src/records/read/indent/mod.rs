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

pub(crate) mod code;
mod flush;
mod kind;
mod shape;
mod shapes;

use std::{mem, ops::Range};

use super::{Reading, lexer::is_marker};
use crate::{
    Error, LineBuffer, memory,
    records::tree::{Body, Record, Role, Tree},
};
use kind::LineKind;
use shape::{Ending, Shape};

/// A record that later lines may still belong to.
struct Open {
    record: Record,
    /// Twice its indent, and one more for a `- ` at the indent of its parent.
    depth: u32,
    /// The body that its latest children are in.
    children: Body,
    /// How its last line ends, unless that line is a child's.
    ending: Option<Ending>,
    /// The kind of its last line at its own depth.
    kind: LineKind,
}

struct IndentReader<'a> {
    text: &'a LineBuffer,
    shapes: Vec<Shape>,
    tree: Tree,
    outermost: Body,
    stack: Vec<Open>,
    /// The end of the last line that was placed.
    end: u32,
}

pub(super) fn read(text: &LineBuffer, reading: Reading) -> Result<Tree, Error> {
    let first_line = text.line(0).unwrap_or_default().slice(0..3);
    let is_preamble =
        matches!(*first_line, [b'#', b'!', b'/' | b' ' | b'a'..=b'z'] | [b'<', b'?', ..]);
    let first = usize::from(is_preamble && !reading.starts_midway);
    let (shapes, reach) = shapes::of(text, first)?;
    let mut reader = IndentReader {
        text,
        shapes,
        tree: reading.empty_tree(),
        outermost: Body::default(),
        stack: Vec::new(),
        end: 0,
    };

    // Where comments belong is known only from the code after them.
    let mut first_comment = None;
    for line in first..text.len() {
        if reading.wants_verbatim
            && reader.shapes[line].kind == LineKind::Held
            && first_comment.is_none()
        {
            reader.tree.add_verbatim(line)?;
        }
        match reader.shapes[line].kind {
            LineKind::Blank => {}
            LineKind::Comment | LineKind::Directive => _ = first_comment.get_or_insert(line),
            LineKind::Held if first_comment.is_some() => {}
            LineKind::Held => reader.end = line as u32 + 1,
            _ => reader.place(first_comment.take().unwrap_or(line), line)?,
        }
    }
    reader.place_comments(first_comment.unwrap_or(text.len())..text.len(), None, false)?;
    reader.close_from(0)?;
    reader.end_body()?;
    Ok(Tree { reach, ..reader.tree })
}

/// The last of `lines` that has code, and where in it the code ends.
pub(crate) fn code_end(text: &LineBuffer, lines: Range<usize>) -> Option<(usize, usize)> {
    // A line that seems to open a string here is in fact the last of one.
    let mut ends = lines.map(|line| (line, code::read(&text.bytes(line), None).end));
    ends.rfind(|&(_, end)| end > 0)
}

impl IndentReader<'_> {
    /// Places a line of code, and the comments above it from line `first_comment` on.
    fn place(&mut self, first_comment: usize, line: usize) -> Result<(), Error> {
        let shape = self.shapes[line];
        let (depth, continues) = self.judge(shape);
        let start = self.place_comments(first_comment..line, Some(depth), continues)?;
        if shape.kind == LineKind::Document {
            self.close_from(0)?;
            return self.end_body();
        }
        if continues {
            if shape.kind == LineKind::Closer {
                self.tree.last_closing_line = Some(line);
            }
            self.close_from(depth + 1)?;
            self.end_body()?;
        } else {
            let (key, role) = if shape.kind == LineKind::Inner {
                (start, Role::Comment)
            } else {
                (line, Role::Item)
            };
            self.open(depth, start, key, role)?;
        }
        self.end = line as u32 + 1;
        // A closing line with nothing open belongs to no record.
        let Some(open) = self.stack.last_mut() else { return Ok(()) };
        let awaits_key = continues && open.kind == LineKind::Attribute;
        if awaits_key && shape.kind != LineKind::Closer {
            open.record.key = line as u32;
        }
        if !awaits_key || shape.kind != LineKind::Closer {
            open.kind = shape.kind;
        }
        let is_clause = open.ending == Some(Ending::Where) && shape.ending == Ending::Comma;
        open.ending = Some(if is_clause { Ending::Where } else { shape.ending });
        Ok(())
    }

    /// The depth of a line of code, and whether it continues the record that is open there.
    fn judge(&self, shape: Shape) -> (u32, bool) {
        let depth = 2 * shape.indent;
        let within = self.stack.iter().rfind(|open| open.depth <= depth + 1);
        let level = within.filter(|open| open.depth == depth);
        match (shape.kind, level) {
            (LineKind::Closer, _) => (depth, true),
            (LineKind::Dash, _) if within.is_some_and(|open| open.depth == depth + 1) => {
                (depth + 1, false)
            }
            (LineKind::Dash, Some(open)) if open.ending == Some(Ending::Colon) => {
                (depth + 1, false)
            }
            (LineKind::Plain, Some(open)) if open.ending == Some(Ending::Where) => (depth, true),
            (LineKind::Brace, Some(open)) => {
                let is_finished = matches!(open.ending, Some(Ending::Comma | Ending::Finished));
                (depth, !is_finished && open.kind != LineKind::Inner)
            }
            (LineKind::Angle, Some(open)) => (depth, open.ending.is_none()),
            (_, open) => (depth, open.is_some_and(|open| open.kind == LineKind::Attribute)),
        }
    }

    /// Places the comments among `lines`, which come before code at `code_depth`, if any. Returns
    /// where that code's record starts: at the comments directly above it.
    fn place_comments(
        &mut self,
        lines: Range<usize>,
        code_depth: Option<u32>,
        continues: bool,
    ) -> Result<usize, Error> {
        let least = code_depth.unwrap_or(0);
        let mut line = lines.start;
        while line < lines.end {
            if self.shapes[line].kind == LineKind::Blank {
                line += 1;
                continue;
            }
            let CommentLines { end, depth, role, key } = self.comment_at(line..lines.end, least);
            if depth == least && continues {
                break;
            }
            if depth == least && code_depth.is_some() && end == lines.end && role == Role::Comment {
                return Ok(line);
            }
            // A comment that is deeper than the code after it joins a body that is open at its
            // depth. Without one it is only more of the record above.
            let mut deeper = self.stack.iter().rev().take_while(|open| open.depth >= depth);
            if depth == least || deeper.any(|open| open.depth == depth) {
                self.open(depth, line, key, role)?;
            } else {
                self.close_from(depth)?;
            }
            self.end = end as u32;
            line = end;
        }
        Ok(lines.end)
    }

    /// The comment that `lines` start with. It counts as no shallower than `least`.
    fn comment_at(&self, lines: Range<usize>, least: u32) -> CommentLines {
        let depth_of = |shape: Shape| (2 * shape.indent).max(least);
        let depth = depth_of(self.shapes[lines.start]);
        let mut comment =
            CommentLines { end: lines.start, depth, role: Role::Comment, key: lines.start };
        for line in lines {
            let shape = self.shapes[line];
            let is_level = shape.kind != LineKind::Blank && depth_of(shape) == depth;
            if shape.kind != LineKind::Held && (!is_level || comment.role != Role::Comment) {
                break;
            }
            if shape.kind == LineKind::Directive && 2 * shape.indent >= least {
                (comment.role, comment.key) = (Role::Item, line);
            } else if shape.kind == LineKind::Comment && is_marker(&self.text.bytes(line)) {
                comment.role = Role::BarrierComment;
            }
            comment.end = line + 1;
        }
        comment
    }

    /// Starts a record at line `start`, with its key line at `key`.
    fn open(&mut self, depth: u32, start: usize, key: usize, role: Role) -> Result<(), Error> {
        let title_len = u8::try_from(key - start).unwrap_or(0);
        let record = Record { key: key as u32, title_len, ..Record::new(start..start, role) };
        let (ending, kind) = (Some(Ending::Finished), LineKind::Comment);
        // Taking the place of a childless sibling reads a log in three quarters of the time.
        if let Some(open) = self.stack.last_mut()
            && open.depth == depth
            && !open.record.has_children
        {
            let sibling = Record { end: self.end, ..open.record };
            (open.record, open.ending, open.kind) = (record, ending, kind);
            let parent = self.stack.iter_mut().nth_back(1);
            let body = parent.map_or(&mut self.outermost, |parent| &mut parent.children);
            return memory::push(&mut body.records, sibling);
        }
        self.close_from(depth)?;
        if self.body().records.is_empty() || self.body().depth != depth {
            self.end_body()?;
            let opening = self.stack.last().map_or(start as u32, |parent| parent.record.key);
            *self.body() = Body::new(opening, depth, self.stack.is_empty());
        }
        if let Some(parent) = self.stack.last_mut() {
            parent.ending = None;
            parent.record.has_children = true;
        }
        memory::push(
            &mut self.stack,
            Open { record, depth, children: Body::default(), ending, kind },
        )
    }

    /// Ends the records at `depth` and deeper.
    fn close_from(&mut self, depth: u32) -> Result<(), Error> {
        while let Some(open) = self.stack.pop_if(|open| open.depth >= depth) {
            self.tree.add(open.children)?;
            let record = Record { end: self.end, ..open.record };
            memory::push(&mut self.body().records, record)?;
        }
        Ok(())
    }

    /// The body that a child of the innermost open record would join.
    fn body(&mut self) -> &mut Body {
        self.stack.last_mut().map_or(&mut self.outermost, |open| &mut open.children)
    }

    fn end_body(&mut self) -> Result<(), Error> {
        let body = mem::take(self.body());
        self.tree.add(body)
    }
}

/// Comment lines of one depth, up to and including any directive or marker.
struct CommentLines {
    end: usize,
    depth: u32,
    /// An `#include` or its like makes an item of them, and is its key line. A marker makes a barrier.
    role: Role,
    key: usize,
}
