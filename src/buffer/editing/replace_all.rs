//! Replacing every match. The new lines are written side by side into blocks, on all cores, so a
//! changed line costs its bytes and one handle of history.

use std::ops::{Bound, ControlFlow, Range, RangeBounds};

use crate::{
    Pattern,
    buffer::{
        Error, Line, LineBuffer, Position,
        store::{Handle, LONGEST_FLAT},
    },
    memory,
    pattern::Replacement,
    work,
};

/// What becomes of a chunk of lines.
#[derive(Default)]
struct Rewritten {
    /// The first changed line, and from there on a handle into `block` for each changed one.
    start: usize,
    handles: Vec<Handle>,
    block: Vec<u8>,
    /// The changes that a handle cannot stand for, or that would copy a long line.
    edits: Vec<(Range<Position>, Vec<u8>)>,
    matches: usize,
}

type Bounds = (Bound<Position>, Bound<Position>);

/// # Replacing by pattern
impl LineBuffer {
    /// Replaces the matches of `pattern` that start in `range` and reach past no excluded end of
    /// it, and returns how many there were. One undo step. O(bytes), on all cores.
    ///
    /// Unless the pattern is literal text, `$1` and `${name}` in `replacement` stand for groups,
    /// and `$$` for a dollar sign.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownGroup`], even if nothing matches, or [`Error::Cancelled`].
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("a=1\r\nb=2\n");
    /// assert_eq!(buffer.replace_all(.., &"(.)=(.)".parse()?, "$2=$1")?, 2);
    /// assert_eq!(buffer.to_string(), "1=a\r\n2=b\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_all(
        &mut self,
        range: impl RangeBounds<Position>,
        pattern: &Pattern,
        replacement: impl AsRef<[u8]>,
    ) -> Result<usize, Error> {
        let bounds = (range.start_bound().cloned(), range.end_bound().cloned());
        self.replace_within(bounds, pattern, replacement.as_ref())
    }

    fn replace_within(
        &mut self,
        bounds: Bounds,
        pattern: &Pattern,
        source: &[u8],
    ) -> Result<usize, Error> {
        let replacement = Replacement::new(pattern, source)?;
        let line_of = |bound| match bound {
            Bound::Included(Position { line, .. }) | Bound::Excluded(Position { line, .. }) => {
                Some(line)
            }
            Bound::Unbounded => None,
        };
        let end =
            line_of(bounds.1).map_or(self.len(), |line| self.len().min(line.saturating_add(1)));
        let lines = line_of(bounds.0).unwrap_or(0).min(end)..end;
        let has_break = source.iter().any(|byte| b"\r\n".contains(byte));
        self.make_room_to_read()?;
        let meter = self.meter(0.0..1.0, lines.len());
        let chunks = work::each(work::chunks(lines), |chunk| {
            meter.advance(chunk.len())?;
            self.rewrite(chunk, bounds, &pattern.clone(), replacement.clone(), has_break)
        })?;
        self.atomically(|buffer| buffer.adopt(chunks))
    }

    fn rewrite(
        &self,
        lines: Range<usize>,
        bounds: Bounds,
        pattern: &Pattern,
        mut replacement: Replacement,
        has_break: bool,
    ) -> Result<Rewritten, Error> {
        let (mut done, mut new) = (Rewritten::default(), Vec::new());
        let last_row = self.end().line;
        self.for_each_candidate(lines.clone(), pattern, |index, line, text| {
            let from = match bounds.0 {
                Bound::Included(start) if start.line == index => start.byte,
                Bound::Excluded(start) if start.line == index => start.byte.saturating_add(1),
                _ => 0,
            };
            let at = |byte| Position::new(index, byte);
            let is_due = |found: &Range<usize>| match bounds.1 {
                Bound::Included(end) => at(found.start) <= end,
                Bound::Excluded(end) => at(found.start) < end && at(found.end) <= end,
                Bound::Unbounded => true,
            };
            new.clear();
            let (old, count) = replacement.apply(pattern, text, from, is_due, &mut new)?;
            done.matches += count;
            match old {
                Some(old) if text[old.clone()] == new => {}
                // `replace` knows the ends of the text and of a line, where bytes can turn into a mark or an ending.
                Some(old)
                    if has_break
                        || index == 0
                        || index == last_row
                        || old.end == text.len()
                            && (new.ends_with(b"\r") || text[..old.start].ends_with(b"\r"))
                        || text.len() + new.len() > LONGEST_FLAT =>
                {
                    memory::push(
                        &mut done.edits,
                        (at(old.start)..at(old.end), std::mem::take(&mut new)),
                    )?;
                }
                Some(old) => {
                    done.add(index..lines.end, line, [&text[..old.start], &new, &text[old.end..]])?
                }
                None => {}
            }
            Ok(ControlFlow::Continue(()))
        })?;
        done.block.shrink_to_fit();
        Ok(done)
    }

    fn adopt(&mut self, chunks: Vec<Rewritten>) -> Result<usize, Error> {
        let (matches, mut edits) = (chunks.iter().map(|chunk| chunk.matches).sum(), Vec::new());
        let written: usize = chunks.iter().map(|chunk| chunk.block.len() + 1).sum();
        if !Handle::can_start_at(self.store.blocks.next_address().saturating_add(written)) {
            return Err(Error::OutOfMemory);
        }
        self.reserve_history(chunks.len())?;
        for Rewritten { start, handles, block, edits: more, .. } in chunks {
            edits.push(more);
            self.exchange_handles(start, handles, block)?;
        }
        self.end_step();
        // From the end, since a new line break moves all that follows it.
        for (range, text) in edits.into_iter().flatten().rev() {
            self.replace(range, text)?;
        }
        Ok(matches)
    }
}

impl Rewritten {
    /// Makes `parts` the text of the first of the `remaining` lines, which was `old`.
    #[inline]
    fn add(&mut self, remaining: Range<usize>, old: Line, parts: [&[u8]; 3]) -> Result<(), Error> {
        if self.handles.is_empty() {
            self.start = remaining.start;
        }
        let (start, ending) = (self.block.len(), old.ending());
        let len: usize = parts.iter().map(|part| part.len()).sum();
        let passed = remaining.start - self.start - self.handles.len();
        memory::reserve(&mut self.block, len + 2)?;
        memory::reserve(&mut self.handles, passed + 1)?;
        parts.iter().for_each(|part| self.block.extend_from_slice(part));
        self.block.extend_from_slice(ending.as_str().as_bytes());
        self.handles.resize(self.handles.len() + passed, Handle::NONE);
        self.handles.push(Handle::pack(start, len, ending));
        Ok(())
    }
}
