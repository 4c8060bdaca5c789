//! Visiting marked lines while each visit moves others, as ed's `g` does.

use std::{
    ops::{ControlFlow, Range},
    panic::AssertUnwindSafe,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use crate::{Error, LineBuffer, buffer::history::Edit, memory, work::Listener};

const NO_MARK: u32 = u32::MAX;
/// The listener hears of the progress this often.
const PERIOD: Duration = Duration::from_millis(5);

/// Each edit costs the marks what it has cost the buffer.
struct Marks {
    /// For each line, the number of its mark.
    of_line: Vec<u32>,
    /// For each mark, the line that it was last seen in.
    lines: Vec<usize>,
}

impl Marks {
    fn line_of(&self, mark: usize) -> Option<usize> {
        Some(self.lines[mark]).filter(|&line| self.of_line.get(line) == Some(&(mark as u32)))
    }

    /// Follows the change that `inverse` would take back.
    fn follow(&mut self, inverse: &Edit) -> Result<(), Error> {
        let marks = &mut self.of_line;
        let moved = match *inverse {
            Edit::Lines { at, present, ref absent, .. } => {
                return self.splice(at..at + absent.len(), present);
            }
            Edit::Join { line } => return self.splice(line + 1..line + 1, 1),
            Edit::Split { at, .. } => return self.splice(at.line + 1..at.line + 2, 0),
            Edit::Rotate { ref lines, split } => {
                marks[lines.clone()].rotate_right(split - lines.start);
                lines.clone()
            }
            Edit::Reverse(ref lines) => {
                marks[lines.clone()].reverse();
                lines.clone()
            }
            Edit::Reorder { start, ref order, .. } => {
                let arrivals =
                    memory::collect(order.iter().map(|&from| marks[start + from as usize]))?;
                marks[start..][..order.len()].copy_from_slice(&arrivals);
                start..start + order.len()
            }
            Edit::Text { .. } | Edit::Rewrite { .. } | Edit::Ending { .. } | Edit::OpenEnd(_) => {
                0..0
            }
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

impl LineBuffer {
    /// Calls `visit` for each of `lines`, which are in rising order, with the index that it has by then.
    /// A line that an earlier visit has deleted is passed over, and so is one in the range that an
    /// earlier visit has returned. One undo step, which is taken back if a visit fails. A visit must not
    /// undo what was done before it. O(len), and what the visits cost.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidOrder`] unless `lines` rise and exist, [`Error::Cancelled`], and those of `visit`.
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("a\n# b\nc\n# d\n");
    /// buffer.visit_lines(&[1, 3], |buffer, line| {
    ///     buffer.move_lines(line..line + 1, line - 1).map(|()| 0..0)
    /// })?;
    /// assert_eq!(buffer.to_string(), "# b\na\n# d\nc\n");
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn visit_lines<E: From<Error>>(
        &mut self,
        lines: &[usize],
        mut visit: impl FnMut(&mut Self, usize) -> Result<Range<usize>, E>,
    ) -> Result<(), E> {
        crate::error::check_rising(lines, self.len())?;
        u32::try_from(lines.len()).map_err(|_| Error::OutOfMemory)?;
        let of_line = memory::collect(std::iter::repeat_n(NO_MARK, self.len()))?;
        let mut marks = Marks { of_line, lines: memory::collect(lines.iter().copied())? };
        lines.iter().zip(0..).for_each(|(&line, mark)| marks.of_line[line] = mark);

        // What a visit reports of its own progress is replaced by that of the whole.
        let (done, total) = (Arc::new(AtomicUsize::new(0)), lines.len() as f64);
        let (outer, count) = (self.listener.clone(), done.clone());
        let report = move |_: f64| outer.tell(count.load(Relaxed) as f64 / total);
        let inner = Listener(AssertUnwindSafe(Some(Arc::new(report))));
        let outer = std::mem::replace(&mut self.listener, inner);

        let mut told = Instant::now();
        let outcome = self.atomically(|buffer| {
            for mark in 0..lines.len() {
                let Some(line) = marks.line_of(mark) else { continue };
                done.store(mark, Relaxed);
                if told.elapsed() > PERIOD {
                    told = Instant::now();
                    if buffer.listener.tell(0.0) == ControlFlow::Break(()) {
                        return Err(Error::Cancelled.into());
                    }
                }
                let before = buffer.edit_count();
                let passed_over = visit(buffer, line)?;
                buffer.inverses_since(before).try_for_each(|inverse| marks.follow(&inverse))?;
                buffer.check_range(&passed_over)?;
                marks.of_line[passed_over].fill(NO_MARK);
                if marks.of_line.len() != buffer.len() {
                    return Err(Error::StaleRecords.into());
                }
            }
            Ok(())
        });
        self.listener = outer;
        outcome
    }
}
