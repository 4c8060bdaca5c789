//! Marks that stay on their lines while a text is edited.

use std::ops::Range;

use crate::{Error, buffer::history::Operation, memory, records::select::excerpt::Excerpt};

const NO_MARK: u32 = u32::MAX;

/// Each edit costs the marks what it has cost the buffer.
pub(super) struct LineMarks {
    /// For each line, the number of its mark.
    of_line: Vec<u32>,
    /// For each mark, the line that it was last seen in.
    lines: Vec<usize>,
}

impl LineMarks {
    /// Marks `lines` of a text that has `len`.
    pub(super) fn new(lines: &[usize], len: usize) -> Result<Self, Error> {
        u32::try_from(lines.len()).map_err(|_| Error::OutOfMemory)?;
        let mut of_line = memory::collect(std::iter::repeat_n(NO_MARK, len))?;
        lines.iter().zip(0..).for_each(|(&line, mark)| of_line[line] = mark);
        Ok(Self { of_line, lines: memory::collect(lines.iter().copied())? })
    }

    /// How many lines the text has.
    pub(super) fn len(&self) -> usize {
        self.of_line.len()
    }

    pub(super) fn clear(&mut self, lines: Range<usize>) {
        self.of_line[lines].fill(NO_MARK);
    }

    /// Makes these the marks of `window`. Returns those of the long text, for [`leave`](Self::leave).
    pub(super) fn enter(&mut self, window: &Excerpt) -> Result<Vec<u32>, Error> {
        let mut inner = memory::collect(std::iter::repeat_n(NO_MARK, window.text.len()))?;
        inner[window.open.clone()].copy_from_slice(&self.of_line[window.source.clone()]);
        let outer = std::mem::replace(&mut self.of_line, inner);
        self.locate(window.open.clone());
        Ok(outer)
    }

    /// Goes back to the long text, into which the open lines of `window` have been copied.
    pub(super) fn leave(&mut self, window: &Excerpt, outer: Vec<u32>) -> Result<(), Error> {
        let inner = std::mem::replace(&mut self.of_line, outer);
        memory::reserve(&mut self.of_line, window.open.len().saturating_sub(window.source.len()))?;
        self.of_line.splice(window.source.clone(), inner[window.open.clone()].iter().copied());
        self.locate(window.source.start..self.len());
        Ok(())
    }

    pub(super) fn line_of(&self, mark: usize) -> Option<usize> {
        Some(self.lines[mark]).filter(|&line| self.of_line.get(line) == Some(&(mark as u32)))
    }

    /// Follows the change that `inverse` would take back.
    pub(super) fn follow(&mut self, inverse: &Operation) -> Result<(), Error> {
        let marks = &mut self.of_line;
        let moved = match *inverse {
            Operation::Lines { at, present, ref absent, .. } => {
                return self.splice(at..at + absent.len(), present);
            }
            Operation::Join { line } => return self.splice(line + 1..line + 1, 1),
            Operation::Split { at, .. } => return self.splice(at.line + 1..at.line + 2, 0),
            Operation::Rotate { ref lines, split } => {
                marks[lines.clone()].rotate_right(split - lines.start);
                lines.clone()
            }
            Operation::Reverse(ref lines) => {
                marks[lines.clone()].reverse();
                lines.clone()
            }
            Operation::Reorder { start, ref order, .. } => {
                let arrivals =
                    memory::collect(order.iter().map(|&from| marks[start + from as usize]))?;
                marks[start..][..order.len()].copy_from_slice(&arrivals);
                start..start + order.len()
            }
            _ => 0..0,
        };
        self.locate(moved);
        Ok(())
    }

    fn splice(&mut self, removed: Range<usize>, added: usize) -> Result<(), Error> {
        memory::reserve(&mut self.of_line, added)?;
        self.of_line.splice(removed.clone(), std::iter::repeat_n(NO_MARK, added));
        self.locate(removed.start..self.of_line.len());
        Ok(())
    }

    fn locate(&mut self, lines: Range<usize>) {
        for line in lines.filter(|&line| self.of_line[line] != NO_MARK) {
            self.lines[self.of_line[line] as usize] = line;
        }
    }
}
