//! Whole lines changing places. Nothing here copies text.

use std::{mem, ops::Range};

use crate::{
    buffer::{
        Block, Error, LineBuffer, LineEnding,
        history::{Operation, Packed, scratch_size},
        offsets::EditedPart,
        store::Handle,
    },
    memory,
    rotate::{Step, blocks},
};

/// # Lines: moving, cutting and pasting
impl LineBuffer {
    /// Moves the lines of `range` to `gap`, which is counted before the move.
    ///
    /// This is one rotation of the lines from the range to the gap, and costs O(those lines).
    /// A gap at either edge of the range does nothing, and is no undo step.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidRange`] or [`Error::InvalidGap`] if that is out of bounds, and
    /// [`Error::GapInsideRange`] if the gap is inside the range.
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("a\nb\nc\n");
    /// buffer.move_lines(0..2, 3)?;
    /// assert_eq!(buffer.to_string(), "c\na\nb\n");
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn move_lines(&mut self, range: Range<usize>, gap: usize) -> Result<(), Error> {
        self.move_lines_observed(range, gap, |_| {})
    }

    /// Does [`move_lines`](Self::move_lines), and tells `observer` of each step of the rotation.
    ///
    /// The steps' indices count from `min(range.start, gap)`. If `observer` panics, the rotated
    /// lines are left in an unspecified order, and undo may then panic too.
    ///
    /// # Errors
    ///
    /// Those of [`move_lines`](Self::move_lines).
    pub fn move_lines_observed(
        &mut self,
        range: Range<usize>,
        gap: usize,
        observer: impl FnMut(Step),
    ) -> Result<(), Error> {
        self.check_range(&range)?;
        self.check_gap(gap)?;
        if range.start < gap && gap < range.end {
            return Err(Error::GapInsideRange { gap, range });
        }
        let (start, split, end) = blocks::window(range.start, range.end, gap);
        if start < split && split < end {
            memory::ensure(scratch_size(self.strategy, end - start, split - start))?;
            self.reserve_history(1)?;
            let (start, split, end) = self.reindexing(
                (EditedPart::Lines(start..end), EditedPart::Lines(start..end)),
                |it| {
                    blocks::move_block(
                        &mut it.lines,
                        range.start,
                        range.end,
                        gap,
                        it.strategy,
                        observer,
                    )
                },
            );
            self.record(Packed::new(Operation::Rotate { lines: start..end, split }));
            self.end_step();
        }
        Ok(())
    }

    /// The lines of `range` as a block. O(those lines).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidRange`] if the range is out of bounds.
    pub fn copy(&self, range: Range<usize>) -> Result<Block, Error> {
        self.check_range(&range)?;
        Block::new(&self.lines[range], &self.store)
    }

    /// Removes the lines of `range`, by rotating them to the end. O(lines from the range on).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidRange`] if the range is out of bounds.
    pub fn cut(&mut self, range: Range<usize>) -> Result<Block, Error> {
        let block = self.copy(range.clone())?;
        self.remove(range).map(|()| block)
    }

    /// A [`cut`](Self::cut) of a checked range, that keeps no block.
    pub(crate) fn remove(&mut self, range: Range<usize>) -> Result<(), Error> {
        if range.is_empty() {
            return Ok(());
        }
        self.reserve_history(1)?;
        memory::ensure(range.len() * size_of::<Handle>())?;
        self.replace_lines(range, Box::default(), self.strategy);
        self.end_step();
        Ok(())
    }

    /// Inserts `block` at `gap`, by appending it and rotating it into place. O(lines of the block
    /// and from the gap on).
    ///
    /// Lines keep their endings. But CR cannot end lines beside LF or CRLF, so between those two
    /// kinds of text they take this buffer's.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidGap`] if the gap is out of bounds.
    ///
    /// ```
    /// # use rotedit::LineBuffer;
    /// let (mut todo, mut done) = (LineBuffer::from("wash\ncook\n"), LineBuffer::from("shop\n"));
    /// done.paste(1, &todo.cut(0..1)?)?;
    /// assert_eq!((todo.to_string(), done.to_string()), ("cook\n".into(), "shop\nwash\n".into()));
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn paste(&mut self, gap: usize, block: &Block) -> Result<(), Error> {
        self.check_gap(gap)?;
        if block.is_empty() {
            return Ok(());
        }
        self.reserve_history(1)?;
        memory::reserve(&mut self.lines, block.len())?;
        memory::ensure(size_of_val(&block.lines[..]))?;
        self.forget_redo();
        let (own, is_cr) = (self.line_ending, |ending| ending == LineEnding::Cr);
        let fitting = |ending| if is_cr(ending) == is_cr(own) { ending } else { own };
        let lines = self.store.import(&block.store, &block.lines, fitting)?;
        self.had_other_endings |= lines.iter().any(|line| line.ending() != own);
        self.replace_lines(gap..gap, lines.into(), self.strategy);
        self.end_step();
        Ok(())
    }

    /// Reorders the lines from `start` on, so that line `order[k]` comes to stand at `start + k`.
    /// O(lines reordered). The order that they already have is no undo step.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidRange`] if `start..start + order.len()` is out of bounds, and
    /// [`Error::InvalidOrder`] unless `order` names each of those lines once.
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("pear\nfig\napple\n");
    /// let mut order: Vec<usize> = (0..buffer.len()).collect();
    /// order.sort_by_key(|&index| buffer.line(index).map(|line| line.bytes()));
    /// buffer.reorder(0, order)?;
    /// assert_eq!(buffer.to_string(), "apple\nfig\npear\n");
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn reorder(
        &mut self,
        start: usize,
        order: impl IntoIterator<Item = usize>,
    ) -> Result<(), Error> {
        // One entry too many is enough to refuse an endless order.
        let order = memory::collect(order.into_iter().take(self.len() + 1))?;
        let range = start..start.saturating_add(order.len());
        self.check_range(&range)?;
        let mut seen = memory::zeroed::<bool>(order.len())?;
        for &line in &order {
            if !range.contains(&line) || mem::replace(&mut seen[line - start], true) {
                return Err(Error::InvalidOrder { line, range });
            }
        }
        u32::try_from(order.len()).map_err(|_| Error::OutOfMemory)?;
        self.permute(start, memory::collect(order.into_iter().map(|line| (line - start) as u32))?)
    }

    /// A [`reorder`](Self::reorder) by offsets from `start`, which are known to be a permutation.
    pub(crate) fn permute(&mut self, start: usize, order: Vec<u32>) -> Result<(), Error> {
        if order.is_sorted() {
            return Ok(());
        }
        self.take_step(Operation::Reorder { start, order, backward: false })
    }

    /// Reverses a checked range.
    pub(crate) fn reverse_lines(&mut self, range: Range<usize>) -> Result<(), Error> {
        if range.len() < 2 { Ok(()) } else { self.take_step(Operation::Reverse(range)) }
    }

    /// Gives a line that exists another ending, unless that is an LF that would join a CR of its text.
    pub(crate) fn set_ending(&mut self, line: usize, ending: LineEnding) -> Result<(), Error> {
        let old = self.line(line).unwrap_or_default();
        if old.ending() == ending || ending == LineEnding::Lf && old.ends_in_cr() {
            return Ok(());
        }
        self.had_other_endings = true;
        self.take_step(Operation::Ending { line, ending })
    }

    /// Starts the text with a byte-order mark.
    pub(crate) fn add_bom(&mut self) -> Result<(), Error> {
        self.take_step(Operation::Bom(true))
    }

    fn take_step(&mut self, edit: Operation) -> Result<(), Error> {
        self.reserve_history(1)?;
        memory::ensure(edit.cost())?;
        self.perform(edit);
        self.end_step();
        Ok(())
    }

    pub(crate) fn check_range(&self, range: &Range<usize>) -> Result<(), Error> {
        match self.lines.get(range.clone()) {
            Some(_) => Ok(()),
            None => Err(Error::InvalidRange { range: range.clone(), len: self.len() }),
        }
    }

    fn check_gap(&self, gap: usize) -> Result<(), Error> {
        if gap <= self.len() { Ok(()) } else { Err(Error::InvalidGap { gap, len: self.len() }) }
    }
}
