//! A shared piece of a block of bytes.

use std::{ops::Range, sync::Arc};

/// Spare bytes in a fresh copy, so that the next few keys need no reallocation.
const ROOM_TO_TYPE: usize = 16;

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
        let len = self.len() - range.len() + new.len();
        if self.len() == self.block.len()
            && let Some(bytes) = Arc::get_mut(&mut self.block)
        {
            match *new {
                [] => drop(bytes.drain(range)),
                [key] if range.is_empty() => bytes.insert(range.start, key),
                _ => {
                    let (old_len, new_end) = (bytes.len(), range.start + new.len());
                    bytes.resize(old_len.max(len), 0);
                    bytes.copy_within(range.end..old_len, new_end);
                    bytes[range.start..new_end].copy_from_slice(new);
                    bytes.truncate(len);
                }
            }
            self.range = 0..len;
        } else {
            let (old, mut copy) = (self.bytes(), Vec::with_capacity(len + ROOM_TO_TYPE));
            [&old[..range.start], new, &old[range.end..]]
                .iter()
                .for_each(|part| copy.extend_from_slice(part));
            *self = copy.into();
        }
    }
}

impl From<Vec<u8>> for Span {
    fn from(bytes: Vec<u8>) -> Self {
        Self { range: 0..bytes.len(), block: Arc::new(bytes) }
    }
}
