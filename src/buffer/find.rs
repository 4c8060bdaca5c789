//! Finding the lines that match. Neighbours in a block are sifted as one slice, on all cores.

use std::ops::{ControlFlow, Range};

use super::{
    Error, Line, LineBuffer, LineEnding,
    store::{Handle, Storage},
};
use crate::{Pattern, memory, work};

/// This many lines are searched first, so that a match nearby costs no whole chunk.
const NEAR: usize = 64;
/// After this many lines in a row have passed the sieve, the next [`UNSIFTED`] are spared it.
const DENSE: usize = 4;
const UNSIFTED: usize = 64;

/// # Searching
impl LineBuffer {
    /// The first of `lines` in which `pattern` matches. O(bytes up to it), on all cores.
    ///
    /// # Errors
    ///
    /// If the range is out of bounds, or [`Error::Cancelled`].
    ///
    /// ```
    /// let buffer = rotedit::LineBuffer::from("ok\nerror 1\nerror 2\n");
    /// assert_eq!(buffer.find(0..3, &"^err".parse()?)?, Some(1));
    /// assert_eq!(buffer.rfind(0..3, &"^err".parse()?)?, Some(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn find(&self, lines: Range<usize>, pattern: &Pattern) -> Result<Option<usize>, Error> {
        self.check_range(&lines)?;
        let near = lines.end.min(lines.start + NEAR);
        let chunks = std::iter::once(lines.start..near).chain(work::chunks(near..lines.end));
        self.find_among(chunks, lines.len(), pattern, ControlFlow::Break(()))
    }

    /// The last of `lines` in which `pattern` matches: [`find`](Self::find), from the end.
    ///
    /// # Errors
    ///
    /// Those of [`find`](Self::find).
    pub fn rfind(&self, lines: Range<usize>, pattern: &Pattern) -> Result<Option<usize>, Error> {
        self.check_range(&lines)?;
        let near = lines.start.max(lines.end.saturating_sub(NEAR));
        let chunks = std::iter::once(near..lines.end).chain(work::chunks(lines.start..near).rev());
        self.find_among(chunks, lines.len(), pattern, ControlFlow::Continue(()))
    }

    /// Searches `chunks` in ever larger waves, so that a near match costs little.
    fn find_among(
        &self,
        mut chunks: impl Iterator<Item = Range<usize>>,
        total: usize,
        pattern: &Pattern,
        after_match: ControlFlow<()>,
    ) -> Result<Option<usize>, Error> {
        self.make_room_to_read()?;
        let (meter, mut wave) = (self.meter(0.0..1.0, total), 1);
        loop {
            let results = work::each(chunks.by_ref().take(wave), |chunk| {
                let (own, mut found) = ((wave > 1).then(|| pattern.clone()), None);
                let pattern = own.as_ref().unwrap_or(pattern);
                self.for_each_candidate(chunk.clone(), pattern, |index, _, text| {
                    if !pattern.is_match(text)? {
                        return Ok(ControlFlow::Continue(()));
                    }
                    found = Some(index);
                    Ok(after_match)
                })?;
                meter.advance(chunk.len())?;
                Ok::<_, Error>(found)
            })?;
            if results.is_empty() || results.iter().any(Option::is_some) {
                return Ok(results.into_iter().flatten().next());
            }
            wave = (wave * 4).min(64);
        }
    }

    /// All of `lines` in which `pattern` matches, counted from the first of them.
    pub(crate) fn find_all(
        &self,
        lines: Range<usize>,
        pattern: &Pattern,
        stage: Range<f64>,
    ) -> Result<Vec<u32>, Error> {
        let meter = self.meter(stage, lines.len());
        let chunks = work::each(work::chunks(lines.clone()), |chunk| {
            let (pattern, mut found) = (pattern.clone(), Vec::new());
            meter.advance(chunk.len())?;
            self.for_each_candidate(chunk, &pattern, |index, _, text| {
                if pattern.is_match(text)? {
                    memory::push(&mut found, (index - lines.start) as u32)?;
                }
                Ok(ControlFlow::Continue(()))
            })?;
            Ok(found)
        })?;
        let mut found = memory::with_capacity(chunks.iter().map(Vec::len).sum())?;
        chunks.into_iter().for_each(|chunk| found.extend(chunk));
        Ok(found)
    }

    /// The indices of all those among `lines` that `pattern` matches. O(bytes), on all cores.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidRange`] if `lines` is out of bounds, and [`Error::Cancelled`].
    pub fn matching_lines(
        &self,
        lines: Range<usize>,
        pattern: &Pattern,
    ) -> Result<Vec<usize>, Error> {
        self.check_range(&lines)?;
        self.make_room_to_read()?;
        u32::try_from(lines.len()).map_err(|_| Error::OutOfMemory)?;
        let found = self.find_all(lines.clone(), pattern, 0.0..1.0)?;
        memory::collect(found.into_iter().map(|offset| lines.start + offset as usize))
    }

    pub(crate) fn has_lines_in_pieces(&self) -> bool {
        self.store.size_in_pieces() > 0
    }

    /// Gives `visit` the index, the line and the text of each of `lines` that may match.
    pub(super) fn for_each_candidate(
        &self,
        mut lines: Range<usize>,
        pattern: &Pattern,
        mut visit: impl FnMut(usize, Line, &[u8]) -> Result<ControlFlow<()>, Error>,
    ) -> Result<(), Error> {
        while let Some((run, count)) = Handle::leading_run(&self.lines[lines.clone()]) {
            let (end, mut streak) = (lines.start + count, 0);
            self.look_ahead(&self.lines[end..]);
            let sifted = match run.storage() {
                Storage::Loaded(addresses) if count > 1 && run.ending() != LineEnding::Cr => {
                    Some((self.store.blocks.bytes(addresses.clone()), addresses.start))
                }
                _ => None,
            };
            while lines.start < end {
                if let Some((bytes, first)) = sifted.filter(|_| streak % (DENSE + UNSIFTED) < DENSE)
                {
                    let rest = &self.lines[lines.start..end];
                    let from = rest[0].start() as usize;
                    let Some(offset) = pattern.sift(&bytes[from - first..]) else { break };
                    let passed = lines_before(rest, (from + offset) as u64);
                    lines.start += passed;
                    streak = if passed == 0 { streak } else { 0 };
                }
                let line = Line::of(&self.store, self.lines[lines.start]);
                if visit(lines.start, line, &line.bytes())?.is_break() {
                    return Ok(());
                }
                (lines.start, streak) = (lines.start + 1, streak + 1);
            }
            lines.start = end;
        }
        Ok(())
    }
}

/// How many lines of `run` come before the one that holds `address`, which is mostly near.
#[inline]
fn lines_before(run: &[Handle], address: u64) -> usize {
    let mut reach = 8;
    while reach < run.len() && run[reach].start() <= address {
        reach *= 4;
    }
    run[..reach.min(run.len())].partition_point(|line| line.start() <= address) - 1
}
