//! The text as bytes again.

use std::{
    io::{self, BufWriter, Write},
    iter,
};

use super::{BOM, LineBuffer, handle::Handle};

/// Scattered lines are gathered into writes of this size. Longer runs go out as they lie.
const GATHER: usize = 256 << 10;

impl LineBuffer {
    /// The whole text. O(bytes).
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.loaded_size());
        self.write_runs(&mut bytes).expect("writing to a Vec cannot fail");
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
        let mut writer = BufWriter::with_capacity(GATHER, writer);
        self.write_runs(&mut writer)?;
        writer.flush()
    }

    fn write_runs(&self, writer: &mut impl Write) -> io::Result<()> {
        if self.has_bom {
            writer.write_all(BOM)?;
        }
        let mut ending = "";
        for run in self.runs() {
            writer.write_all(ending.as_bytes())?;
            let line = self.store.line(run);
            // Piecewise, so that a long edited line is never copied whole.
            for start in (0..line.len()).step_by(8 * GATHER) {
                writer.write_all(&line.slice(start..start + 8 * GATHER))?;
            }
            ending = line.ending().as_str();
        }
        if self.is_closed() { writer.write_all(ending.as_bytes()) } else { Ok(()) }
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

    /// The handles, with lines that still lie side by side in the loaded block joined.
    fn runs(&self) -> impl Iterator<Item = Handle> {
        let mut rest = &self.lines[..];
        iter::from_fn(move || {
            let (run, count) = Handle::leading_run(rest)?;
            rest = &rest[count..];
            Some(run)
        })
    }

    /// A buffer that writes the same bytes, for another thread to write. It shares the text and
    /// has a "line" for each run, so it is small, and good for nothing else.
    pub(crate) fn snapshot(&self) -> Self {
        Self {
            lines: self.runs().collect(),
            store: self.store.clone(),
            has_bom: self.has_bom,
            open_ended: !self.is_closed(),
            ..Self::default()
        }
    }
}
