//! Brackets whose content is not indented. `indent` takes it to be, if the bracket ever closes.
//!
//! ```text
//! struct A {           struct A {
//! x: u8,         as     x: u8,
//! }                    }
//! ```

use std::ops::Range;

use super::{
    code,
    kind::LineKind,
    shape::{Ending, Shape},
};
use crate::{Error, LineBuffer, memory};

struct Bracket {
    content_start: usize,
    /// The count of brackets just inside it.
    level: i64,
    /// What its content lacks of being deeper than it.
    columns: u32,
}

#[derive(Default)]
pub(super) struct Flush {
    open: Vec<Bracket>,
    level: i64,
    /// The lines at which columns start to be added, or stop.
    steps: Vec<(usize, i64)>,
}

impl Flush {
    /// Whether it must be told of every line.
    #[inline]
    pub(super) fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Takes in a line with those that it holds. `next` finds the code after them.
    pub(super) fn note(
        &mut self,
        text: &LineBuffer,
        lines: Range<usize>,
        shape: Shape,
        next: impl FnOnce() -> Option<Shape>,
    ) -> Result<(), Error> {
        if self.is_open() {
            if matches!(text.bytes(lines.start).trim_ascii_start(), [b')' | b']' | b'}', ..]) {
                self.close_above(self.level - 1, lines.start)?;
            }
            let mut open = None;
            for line in lines.clone() {
                let code = code::read(&text.bytes(line), open);
                (open, self.level) = (code.open, self.level + i64::from(code.brackets));
            }
            self.close_above(self.level, lines.end)?;
        }
        let is_flush = |next: &Shape| next.indent <= shape.indent && next.kind != LineKind::Closer;
        if let Some(next) = (shape.ending == Ending::Bracket).then(next).flatten().filter(is_flush)
        {
            let (level, columns) = (self.level, shape.indent + 1 - next.indent);
            memory::push(&mut self.open, Bracket { content_start: lines.end, level, columns })?;
        }
        Ok(())
    }

    fn close_above(&mut self, level: i64, content_end: usize) -> Result<(), Error> {
        while let Some(bracket) = self.open.pop_if(|bracket| bracket.level > level) {
            let columns = i64::from(bracket.columns);
            let steps = [(bracket.content_start, columns), (content_end, -columns)];
            memory::extend(&mut self.steps, &steps)?;
        }
        Ok(())
    }

    /// Each line that is to count as deeper, and by how many columns.
    pub(super) fn deepened(&mut self) -> impl Iterator<Item = (usize, u32)> {
        self.steps.sort_unstable();
        let mut added = 0;
        self.steps.windows(2).flat_map(move |pair| {
            added += pair[0].1;
            let columns = u32::try_from(added).unwrap_or(u32::MAX);
            let end = if added > 0 { pair[1].0 } else { 0 };
            (pair[0].0..end).map(move |line| (line, columns))
        })
    }
}
