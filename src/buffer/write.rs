//! The text as bytes again.

use std::{
    io::{self, BufWriter, Seek, Write},
    iter, mem,
    ops::Range,
};

use super::{
    BOM, Line, LineBuffer,
    store::{Handle, Storage},
};
use crate::{Error, memory};

/// Scattered lines are gathered into writes of this size. Longer runs go out as they lie.
const GATHER: usize = 256 << 10;
/// A shorter run is cheaper to write again than to pass over.
const SHORTEST_KEPT: usize = 4 << 10;

/// Bytes of a block, and where in the text they stand.
struct Extent {
    offsets: Range<usize>,
    /// Their address in memory less their offset. Blocks never change, so where two texts agree in
    /// this they have the same bytes.
    shift: usize,
}

/// # Writing
impl LineBuffer {
    /// The whole text. O(bytes).
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.loaded_size());
        self.for_each_run(|run, _| bytes.write_all(run)).expect("writing to a Vec cannot fail");
        bytes
    }

    /// Writes the whole text in large pieces, so `writer` needs no buffer, and flushes it.
    /// O(bytes).
    ///
    /// # Errors
    ///
    /// Those of `writer`.
    ///
    /// ```
    /// rotedit::LineBuffer::from("a\nb\n").write_to(std::io::stdout())?;
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn write_to(&self, writer: impl Write) -> io::Result<()> {
        // Where memory is short, a save must still succeed.
        let size = crate::memory::ensure(GATHER).map_or(4096, |()| GATHER);
        let mut writer = BufWriter::with_capacity(size, writer);
        self.for_each_run(|run, _| writer.write_all(run))?;
        writer.flush()
    }

    /// The offsets at which this text and `old` provably have the same bytes. O(runs).
    pub(crate) fn unmoved_since(&self, old: &Self) -> io::Result<Vec<Range<usize>>> {
        let (new, old, mut unmoved) = (self.extents()?, old.extents()?, Vec::new());
        for Extent { offsets, shift } in new {
            let later = &old[old.partition_point(|old| old.offsets.end <= offsets.start)..];
            let overlapping = later.iter().take_while(|old| old.offsets.start < offsets.end);
            unmoved.extend(
                overlapping.filter(|old| old.shift == shift).map(|old| {
                    old.offsets.start.max(offsets.start)..old.offsets.end.min(offsets.end)
                }),
            );
        }
        Ok(unmoved)
    }

    fn extents(&self) -> io::Result<Vec<Extent>> {
        let (mut extents, mut offset) = (Vec::new(), 0);
        self.for_each_run(|run, is_in_block| {
            if is_in_block && run.len() >= SHORTEST_KEPT {
                let shift = run.as_ptr().addr().wrapping_sub(offset);
                extents.push(Extent { offsets: offset..offset + run.len(), shift });
            }
            offset += run.len();
            Ok(())
        })?;
        Ok(extents)
    }

    /// Does [`write_to`](Self::write_to), but seeks over the offsets that are
    /// [`unmoved`](Self::unmoved_since).
    pub(crate) fn write_around(
        &self,
        unmoved: &[Range<usize>],
        writer: impl Write + Seek,
    ) -> io::Result<()> {
        let mut writer = BufWriter::with_capacity(GATHER, writer);
        let (mut unmoved, mut offset) = (unmoved.iter().peekable(), 0);
        self.for_each_run(|run, _| {
            let (start, end) = (offset, offset + run.len());
            while let Some(kept) = unmoved.next_if(|kept| kept.start < end) {
                writer.write_all(&run[offset - start..kept.start - start])?;
                offset = writer.seek(io::SeekFrom::Start(kept.end as u64))? as usize;
            }
            writer.write_all(&run[mem::replace(&mut offset, end) - start..])
        })?;
        writer.flush()
    }

    /// Gives `visit` the text in pieces, and tells it whether each lies in a block.
    #[inline]
    fn for_each_run(&self, mut visit: impl FnMut(&[u8], bool) -> io::Result<()>) -> io::Result<()> {
        if self.has_bom {
            visit(BOM, false)?;
        }
        let (ended, unended) = self.lines.split_at(self.end().line);
        // One handle reaches only so far, so longer runs are joined here.
        let mut joined = 0..0;
        for run in self.runs(ended) {
            let addresses = self.with_ending(run);
            if let Some(next) = addresses.as_ref().filter(|next| next.start == joined.end) {
                joined.end = next.end;
                continue;
            }
            let whole = mem::replace(&mut joined, addresses.clone().unwrap_or_default());
            if !whole.is_empty() {
                visit(self.store.blocks.bytes(whole), true)?;
            }
            if addresses.is_none() {
                self.for_each_part(run, &mut visit)?;
                visit(run.ending().as_str().as_bytes(), false)?;
            }
        }
        if !joined.is_empty() {
            visit(self.store.blocks.bytes(joined), true)?;
        }
        unended.iter().try_for_each(|&last| self.for_each_part(last, &mut visit))
    }

    /// Piecewise, so that a long edited line is never copied whole.
    fn for_each_part(
        &self,
        line: Handle,
        visit: &mut impl FnMut(&[u8], bool) -> io::Result<()>,
    ) -> io::Result<()> {
        let (is_in_block, line) = (!line.owns_slot(), Line::of(&self.store, line));
        let mut starts = (0..line.len()).step_by(GATHER);
        starts.try_for_each(|start| visit(&line.slice(start..start + GATHER), is_in_block))
    }

    /// The addresses of a loaded line together with its ending.
    #[inline]
    fn with_ending(&self, line: Handle) -> Option<Range<usize>> {
        let Storage::Loaded(text) = line.storage() else { return None };
        Some(text.start..text.end + line.ending().as_str().len())
    }

    /// Gives `visit` the text as the mark, then each line and its ending, with the line's index.
    /// Slower than [`write_to`](Self::write_to), but no piece ends inside a character.
    pub(crate) fn for_each_piece<E>(
        &self,
        mut visit: impl FnMut(usize, &[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.has_bom {
            visit(0, BOM)?;
        }
        let last_row = self.end().line;
        for (index, line) in self.lines().enumerate() {
            visit(index, &line.bytes())?;
            if index < last_row {
                visit(index, line.ending().as_str().as_bytes())?;
            }
        }
        Ok(())
    }

    /// `lines`, with those that lie side by side in a block joined.
    #[inline]
    fn runs<'a>(&'a self, mut lines: &'a [Handle]) -> impl Iterator<Item = Handle> {
        iter::from_fn(move || {
            let (run, count) = Handle::leading_run(lines)?;
            lines = &lines[count..];
            self.look_ahead(lines);
            Some(run)
        })
    }

    /// A buffer that writes the same bytes, whatever becomes of this one. It shares the text and
    /// has a "line" for each run, so it is small, and good for nothing else.
    pub(crate) fn snapshot(&self) -> Result<Self, Error> {
        self.with_runs(self.runs(&self.lines))
    }

    /// The same for a buffer that has just been loaded, which need not look at every line.
    pub(crate) fn snapshot_as_loaded(&self) -> Result<Self, Error> {
        let (mut ended, unended) = self.lines.split_at(self.end().line);
        if self.store.slot_count() > unended.len() {
            return self.snapshot();
        }
        let runs = iter::from_fn(|| {
            let (run, count) = Handle::reach_of_run(ended)?;
            ended = &ended[count..];
            Some(run)
        });
        self.with_runs(runs.chain(unended.iter().copied()))
    }

    fn with_runs(&self, runs: impl Iterator<Item = Handle>) -> Result<Self, Error> {
        Ok(Self {
            lines: memory::collect(runs)?,
            store: self.store.try_clone()?,
            has_bom: self.has_bom,
            open_ended: !self.is_closed(),
            ..Self::default()
        })
    }
}
