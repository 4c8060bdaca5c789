//! Lines that have been through another program.

use std::ops::Range;

use crate::{Error, LineBuffer, LineEnding, memory};

/// # Lines: replacing
impl LineBuffer {
    /// Puts the lines of `text`, which end in LF, CRLF or this buffer's own ending, in place of `lines`. A line
    /// that was there before is only moved, and so keeps its ending. New ones take [`line_ending`](Self::line_ending).
    /// One undo step, or none if nothing changes. O(bytes of both, and lines after them).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidRange`] if `lines` is out of bounds.
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("a\r\nb\r\nc\n");
    /// buffer.set_lines(1..3, "c\nnew\n")?;
    /// assert_eq!(buffer.to_string(), "a\r\nc\nnew\r\n");
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn set_lines(&mut self, lines: Range<usize>, text: impl AsRef<[u8]>) -> Result<(), Error> {
        self.check_range(&lines)?;
        self.make_room_to_read()?;
        let (mut order, added) = self.match_lines(lines.clone(), text.as_ref())?;
        let added = LineBuffer::from(added);
        let added = added.copy(1..added.len())?;
        let (kept, all) = (order.len(), lines.len() + added.len());
        let mut is_kept = memory::zeroed::<bool>(all)?;
        order.iter().for_each(|&line| is_kept[line as usize] = true);
        memory::reserve(&mut order, all - kept)?;
        order.extend((0..all as u32).filter(|&line| !is_kept[line as usize]));
        self.atomically(|buffer| {
            buffer.paste(lines.end, &added)?;
            buffer.permute(lines.start, order)?;
            buffer.remove(lines.start + kept..lines.start + all)
        })
    }

    /// For each line of `text`, the offset of an equal one of `lines`, or else of one past them. Also
    /// gives the text of those, after an empty line, so that none is taken for a byte-order mark.
    fn match_lines(&self, lines: Range<usize>, text: &[u8]) -> Result<(Vec<u32>, Vec<u8>), Error> {
        u32::try_from(lines.len() + text.len()).map_err(|_| Error::OutOfMemory)?;
        // For each text its first unused line, and for each line the next with that text.
        let mut firsts = foldhash::HashMap::default();
        firsts.try_reserve(lines.len()).map_err(|_| Error::OutOfMemory)?;
        let mut nexts = memory::collect(lines.clone().map(|_| None))?;
        for (offset, line) in lines.clone().enumerate().rev() {
            nexts[offset] = firsts.insert(self.bytes(line), Some(offset as u32)).flatten();
        }
        let (mut order, mut count) = (Vec::new(), lines.len() as u32);
        let mut added = Vec::from(self.line_ending.as_str());
        let lines = text
            .split_inclusive(|&byte| byte == b'\n')
            .map(|it| it.strip_suffix(b"\n").unwrap_or(it));
        let ends_line = |byte: &u8| *byte == b'\r' && self.line_ending == LineEnding::Cr;
        let lines =
            lines.flat_map(|it| it.split_inclusive(ends_line).chain(it.is_empty().then_some(it)));
        for line in lines {
            let line =
                line.strip_suffix(b"\r").filter(|_| !firsts.contains_key(line)).unwrap_or(line);
            let old = firsts.get_mut(line).and_then(|first| {
                let offset = (*first)?;
                std::mem::replace(first, nexts[offset as usize])
            });
            memory::push(&mut order, old.unwrap_or(count))?;
            if old.is_none() {
                memory::extend(&mut added, line)?;
                memory::extend(&mut added, self.line_ending.as_str().as_bytes())?;
                count += 1;
            }
        }
        Ok((order, added))
    }
}
