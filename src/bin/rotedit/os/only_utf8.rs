//! Output for a Windows console, to which the standard library refuses to write anything but UTF-8.

use std::io::{self, Write};

/// Writes U+FFFD for bytes that are not UTF-8.
pub struct OnlyUtf8<W> {
    out: W,
    /// The start of a character, whose rest may come with the next write.
    unfinished: Vec<u8>,
}

impl<W: Write> OnlyUtf8<W> {
    pub fn new(out: W) -> Self {
        Self { out, unfinished: Vec::new() }
    }
}

impl<W: Write> Write for OnlyUtf8<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = &bytes[..bytes.len().min(64 << 10)];
        let mut all = [&self.unfinished, taken].concat();
        let invalid_end = all.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
        self.unfinished = all.split_off(all.len() - invalid_end);
        self.out.write_all(String::from_utf8_lossy(&all).as_bytes()).map(|()| taken.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let rest = std::mem::take(&mut self.unfinished);
        self.out.write_all(String::from_utf8_lossy(&rest).as_bytes())?;
        self.out.flush()
    }
}

#[test]
fn the_text_is_the_same_wherever_the_writes_cut_it() {
    let bytes = [b"a\xE9b\xFF", "é😀".as_bytes(), b"\xF0\x9F"].concat();
    for size in 1..bytes.len() {
        let mut console = OnlyUtf8::new(Vec::new());
        bytes.chunks(size).for_each(|piece| console.write_all(piece).unwrap());
        console.flush().unwrap();
        assert_eq!(console.out, String::from_utf8_lossy(&bytes).as_bytes());
    }
}
