//! Lines outside a buffer.

use std::fmt;

use super::{
    Error, Line, LineBuffer, Lines,
    store::{Handle, Store},
};
use crate::memory;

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
    pub(super) fn new(lines: &[Handle], source: &Store) -> Result<Self, Error> {
        let mut store = Store::new(source.blocks.clone());
        Ok(Self { lines: store.import(source, lines, |ending| ending)?, store })
    }

    pub(crate) fn try_clone(&self) -> Result<Self, Error> {
        Self::new(&self.lines, &self.store)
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
    /// # Panics
    ///
    /// If memory runs out, where [`try_append`](Self::try_append) returns an error.
    ///
    /// ```
    /// let mut buffer = rotedit::LineBuffer::from("a\nb\nc\n");
    /// let mut block = buffer.cut(2..3)?;
    /// block.append(&buffer.cut(0..1)?);
    /// assert_eq!(block.lines().collect::<Vec<_>>(), ["c", "a"]);
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn append(&mut self, other: &Block) {
        self.try_append(other).expect("no memory for the lines of the block");
    }

    /// Does [`append`](Self::append).
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`].
    pub fn try_append(&mut self, other: &Block) -> Result<(), Error> {
        memory::reserve(&mut self.lines, other.len())?;
        self.lines.extend(self.store.import(&other.store, &other.lines, |ending| ending)?);
        Ok(())
    }
}

impl LineBuffer {
    /// A buffer of the lines of `block`, which shares their text.
    pub(crate) fn of_block(block: &Block) -> Result<Self, Error> {
        let Block { lines, store } = block.try_clone()?;
        Ok(Self { lines, store, ..Self::default() })
    }

    /// A buffer of the lines in `pieces`, which shares their text.
    pub(crate) fn excerpt(&self, pieces: &[std::ops::Range<usize>]) -> Result<Self, Error> {
        let mut handles = Vec::new();
        let handles = if let [only] = pieces {
            &self.lines[only.clone()]
        } else {
            pieces
                .iter()
                .try_for_each(|it| memory::extend(&mut handles, &self.lines[it.clone()]))?;
            &handles
        };
        let Block { lines, store } = Block::new(handles, &self.store)?;
        let open_ended =
            self.open_ended && pieces.last().is_some_and(|last| last.end == self.len());
        let (listener, line_ending, strategy) =
            (self.listener.clone(), self.line_ending, self.strategy);
        Ok(Self { lines, store, open_ended, listener, line_ending, strategy, ..Self::default() })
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
