//! Writing a file so that the final sync has little left to wait for.

use std::{
    fs::File,
    io::{self, Write},
};

use super::unix;

/// The disk is set to work after each this many bytes.
const WRITE_BACK: usize = 4 << 20;
/// A larger file gives its page cache back as it reaches the disk. The same few pages then serve
/// the whole write, which saves memory, and much time where fresh memory is dear.
const STAYS_CACHED: usize = 32 << 20;

/// Lets `content` write to `file`, which must be at its start, then cuts off any older tail and
/// syncs. `watch` hears of the bytes so far, and can stop the write.
pub(super) fn write_and_sync(
    file: &File,
    watch: impl FnMut(usize) -> io::Result<()>,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut stream = Stream { file, written: 0, handed_to_disk: 0, watch };
    content(&mut stream)?;
    if file.metadata()?.len() > stream.written as u64 {
        file.set_len(stream.written as u64)?;
    }
    file.sync_all()
}

struct Stream<'a, Watch> {
    file: &'a File,
    written: usize,
    handed_to_disk: usize,
    watch: Watch,
}

impl<Watch: FnMut(usize) -> io::Result<()>> Write for Stream<'_, Watch> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (self.watch)(self.written)?;
        let count = self.file.write(bytes)?;
        self.written += count;
        let whole = self.written / WRITE_BACK * WRITE_BACK;
        if whole > self.handed_to_disk {
            let from = if whole > STAYS_CACHED { 0 } else { self.handed_to_disk };
            unix::write_back_and_uncache(self.file, from..whole);
            self.handed_to_disk = whole;
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
