//! Lines outside a buffer.

use std::fmt;

use super::{Line, Lines, handle::Handle, store::Store};

/// Whole lines from [`cut`](crate::LineBuffer::cut) or [`copy`](crate::LineBuffer::copy), to
/// [`paste`](crate::LineBuffer::paste) into any buffer any number of times.
///
/// A block shares its text with the buffer that it came from, and later edits do not change it.
/// It keeps that buffer's loaded text in memory for as long as it, or a paste of it, lives.
#[derive(Clone, Default)]
pub struct Block {
    pub(super) lines: Vec<Handle>,
    pub(super) store: Store,
}

impl Block {
    pub(super) fn new(lines: &[Handle], source: &Store) -> Self {
        let mut block = Self { lines: Vec::new(), store: Store::new(source.loaded().clone()) };
        block.import(lines, source);
        block
    }

    fn import(&mut self, lines: &[Handle], source: &Store) {
        self.lines.extend(lines.iter().map(|&line| self.store.import(source, line, line.ending())));
    }

    /// The number of lines.
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// Whether there are no lines.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The lines in order.
    pub fn lines(&self) -> Lines<'_> {
        Lines::new(&self.lines, &self.store)
    }

    /// Adds the lines of `other` at the end. O(lines of `other`).
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("a\nb\nc\n");
    /// let mut block = buffer.cut(2..3)?;
    /// block.append(&buffer.cut(0..1)?);
    /// assert_eq!(block.lines().collect::<Vec<_>>(), ["c", "a"]);
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn append(&mut self, other: &Block) {
        self.import(&other.lines, &other.store);
    }
}

impl<'a> IntoIterator for &'a Block {
    type Item = Line<'a>;
    type IntoIter = Lines<'a>;

    fn into_iter(self) -> Lines<'a> {
        self.lines()
    }
}

impl PartialEq for Block {
    fn eq(&self, other: &Self) -> bool {
        self.lines().eq(other.lines())
    }
}

impl Eq for Block {}

impl fmt::Debug for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Block").field(&self.lines()).finish()
    }
}
