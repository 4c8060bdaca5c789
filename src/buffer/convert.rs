//! Conversions and the usual traits.

use std::{convert::Infallible, fmt, io, str::FromStr};

use ropey::{Rope, RopeBuilder};

use super::{
    Block, Error, Indexer, Line, LineBuffer, LineEnding, Lines, Position,
    load::{self, OutOfMemory},
};

/// A conversion cannot return an error. `file` can, and does.
const OUT_OF_MEMORY: &str = "no memory for the lines of the text";

/// # Loading
impl LineBuffer {
    /// Reads `reader` to its end, and takes the bytes as they are. O(bytes).
    ///
    /// # Errors
    ///
    /// Those of `reader`, and [`io::ErrorKind::OutOfMemory`].
    pub fn from_reader(mut reader: impl io::Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes)?;
        Self::try_from_bytes(bytes).map_err(|_| io::ErrorKind::OutOfMemory.into())
    }
}

/// Takes over the bytes, whatever they are, without copying. O(bytes), and 8 bytes a line.
impl From<Vec<u8>> for LineBuffer {
    fn from(text: Vec<u8>) -> Self {
        Indexer::index(text).expect(OUT_OF_MEMORY)
    }
}

/// Takes over the text without copying. O(bytes), and 8 bytes a line.
impl From<String> for LineBuffer {
    fn from(text: String) -> Self {
        text.into_bytes().into()
    }
}

/// Copies the bytes, whatever they are. O(bytes), on two threads from 8 MiB on.
impl From<&[u8]> for LineBuffer {
    fn from(source: &[u8]) -> Self {
        if source.len() < load::LARGE {
            return load::copied(source).expect(OUT_OF_MEMORY);
        }
        let copy = |offset, piece: &mut [u8]| {
            piece.copy_from_slice(&source[offset..][..piece.len()]);
            Ok::<(), OutOfMemory>(())
        };
        let (text, indexer) = load::in_parallel(source.len(), copy, |_| {}).expect(OUT_OF_MEMORY);
        indexer.finish(text).expect(OUT_OF_MEMORY)
    }
}

/// Copies the text. O(bytes), on two threads from 8 MiB on.
impl From<&str> for LineBuffer {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

/// Copies the text, as `From<&str>` does.
impl FromStr for LineBuffer {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text.into())
    }
}

/// Copies the text, and finds its lines by this crate's rules, not ropey's. O(bytes).
impl From<&Rope> for LineBuffer {
    fn from(rope: &Rope) -> Self {
        String::from(rope).into()
    }
}

/// Copies the text. O(bytes). Fails with [`Error::NotUtf8`] on a stray byte.
impl TryFrom<&LineBuffer> for Rope {
    type Error = Error;

    fn try_from(buffer: &LineBuffer) -> Result<Self, Error> {
        let mut builder = RopeBuilder::new();
        buffer.for_each_piece(|line, piece| {
            let text = str::from_utf8(piece).map_err(|error| Error::NotUtf8 {
                position: Position::new(line, error.valid_up_to()),
            })?;
            builder.append(text);
            Ok(())
        })?;
        Ok(builder.finish())
    }
}

/// Makes a line of each item, by adding LF to it.
impl<T: AsRef<[u8]>> FromIterator<T> for LineBuffer {
    fn from_iter<I: IntoIterator<Item = T>>(lines: I) -> Self {
        joined(lines, "\n").into()
    }
}

/// Appends a line for each item, by adding [`line_ending`](Self::line_ending) to it. That is one
/// [`paste`](Self::paste), and so one undo step.
impl<T: AsRef<[u8]>> Extend<T> for LineBuffer {
    fn extend<I: IntoIterator<Item = T>>(&mut self, lines: I) {
        let block = block_of(&joined(lines, self.line_ending.as_str()), self.line_ending);
        self.paste(self.len(), &block).expect(OUT_OF_MEMORY);
    }
}

fn joined(lines: impl IntoIterator<Item = impl AsRef<[u8]>>, ending: &str) -> Vec<u8> {
    let mut text = Vec::new();
    for line in lines {
        text.extend_from_slice(line.as_ref());
        text.extend_from_slice(ending.as_bytes());
    }
    text
}

/// Unlike loading, this takes nothing for a byte-order mark. A last line without an ending gets `ending`.
fn block_of(text: &[u8], ending: LineEnding) -> Block {
    let mut buffer = LineBuffer { line_ending: ending, has_bom: true, ..LineBuffer::new() };
    let filled = buffer.replace_exact(Position::default()..Position::default(), text);
    filled.and_then(|_| buffer.copy(0..buffer.len())).expect(OUT_OF_MEMORY)
}

/// Copies the lines of the text, which keep their LF or CRLF. A last line without an ending gets LF.
impl From<&str> for Block {
    fn from(text: &str) -> Self {
        block_of(text.as_bytes(), LineEnding::Lf)
    }
}

/// Each line with its ending, and with U+FFFD for bytes that are not UTF-8.
impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines().try_for_each(|line| write!(f, "{line}{}", line.ending().as_str()))
    }
}

impl<'a> IntoIterator for &'a LineBuffer {
    type Item = Line<'a>;
    type IntoIter = Lines<'a>;

    fn into_iter(self) -> Lines<'a> {
        self.lines()
    }
}

/// Buffers are equal if they write the same bytes, whatever their histories and strategies.
impl PartialEq for LineBuffer {
    fn eq(&self, other: &Self) -> bool {
        self.to_bytes() == other.to_bytes()
    }
}

impl Eq for LineBuffer {}

/// Whether it writes exactly that text. Copies nothing.
impl PartialEq<&str> for LineBuffer {
    fn eq(&self, text: &&str) -> bool {
        self.chunks().try_fold(text.as_bytes(), |rest, chunk| rest.strip_prefix(&*chunk))
            == Some(&[])
    }
}

/// The whole text, with U+FFFD for bytes that are not UTF-8.
impl fmt::Display for LineBuffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.for_each_piece(|_, piece| f.write_str(&String::from_utf8_lossy(piece)))
    }
}

impl fmt::Debug for LineBuffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LineBuffer")
            .field("lines", &self.lines())
            .field("strategy", &self.strategy)
            .finish_non_exhaustive()
    }
}
