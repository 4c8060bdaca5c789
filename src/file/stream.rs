//! Writers: one whose final sync has little left to wait for, and one that only compares.

use std::{
    fs::File,
    io::{self, BufRead, ErrorKind, Seek, SeekFrom, Write},
};

use super::system;

/// The disk is set to work after each this many bytes.
const WRITE_BACK: usize = 4 << 20;
/// A larger file gives its page cache back as it reaches the disk. The same few pages then serve
/// the whole write, which saves memory, and much time where fresh memory is dear.
const STAYS_CACHED: usize = 32 << 20;

/// Writes to a file from its start.
pub(super) struct Stream<'a> {
    file: &'a File,
    pub(super) written: usize,
    handed_to_disk: usize,
    /// Hears of the bytes so far, and can stop the write.
    watch: &'a dyn Fn(usize) -> io::Result<()>,
}

impl<'a> Stream<'a> {
    pub(super) fn new(file: &'a File, watch: &'a dyn Fn(usize) -> io::Result<()>) -> Self {
        Self { file, written: 0, handed_to_disk: 0, watch }
    }
}

impl Seek for Stream<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to).inspect(|&offset| self.written = offset as usize)
    }
}

/// A writer that accepts only the bytes that its reader has.
pub(super) struct Expecting<R> {
    reader: R,
    pub(super) matched: usize,
}

impl<R> Expecting<R> {
    pub(super) fn new(reader: R) -> Self {
        Self { reader, matched: 0 }
    }
}

impl<R: BufRead> Write for Expecting<R> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let expected = self.reader.fill_buf()?;
        let same = match expected.len().min(bytes.len()) {
            len if expected[..len] == bytes[..len] => len,
            _ => expected.iter().zip(bytes).take_while(|(a, b)| a == b).count(),
        };
        self.reader.consume(same);
        self.matched += same;
        if same == 0 && !bytes.is_empty() { Err(ErrorKind::InvalidData.into()) } else { Ok(same) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Write for Stream<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (self.watch)(self.written)?;
        let count =
            self.file.write(&bytes[..bytes.len().min(WRITE_BACK - self.written % WRITE_BACK)])?;
        self.written += count;
        let whole = self.written / WRITE_BACK * WRITE_BACK;
        if whole > self.handed_to_disk {
            let from = if whole > STAYS_CACHED { 0 } else { self.handed_to_disk };
            system::write_back_and_uncache(self.file, from..whole);
            self.handed_to_disk = whole;
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
