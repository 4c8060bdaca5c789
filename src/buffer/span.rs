//! A shared piece of a block of bytes.

use std::{ops::Range, sync::Arc};

#[derive(Clone)]
pub(super) struct Span {
    block: Arc<Vec<u8>>,
    range: Range<usize>,
}

impl Span {
    pub(super) fn new(block: &Arc<Vec<u8>>, range: Range<usize>) -> Self {
        Self { block: Arc::clone(block), range }
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.block[self.range.clone()]
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.range.len()
    }

    pub(super) fn split_off(&mut self, at: usize) -> Self {
        let tail = Self::new(&self.block, self.range.start + at..self.range.end);
        self.range.end = tail.range.start;
        tail
    }

    /// Edits in place if the span is all of a block that nobody shares, and else edits a copy.
    #[inline]
    pub(super) fn splice(&mut self, range: Range<usize>, new: &[u8]) {
        if self.range.len() == self.block.len()
            && let Some(bytes) = Arc::get_mut(&mut self.block)
        {
            let (old_len, new_end) = (bytes.len(), range.start + new.len());
            let new_len = old_len - range.len() + new.len();
            bytes.resize(old_len.max(new_len), 0);
            bytes.copy_within(range.end..old_len, new_end);
            bytes[range.start..new_end].copy_from_slice(new);
            bytes.truncate(new_len);
            self.range = 0..new_len;
        } else {
            let old = self.bytes();
            *self = [&old[..range.start], new, &old[range.end..]].concat().into();
        }
    }
}

impl From<Vec<u8>> for Span {
    fn from(bytes: Vec<u8>) -> Self {
        Self { range: 0..bytes.len(), block: Arc::new(bytes) }
    }
}
