//! A shared piece of a block of bytes.
//!
//! The `Arc` is triomphe's because it has no weak count, so asking whether it is shared is a plain
//! load. With std's, each keystroke pays for an atomic exchange.

use std::ops::Range;

use triomphe::Arc;

/// Spare bytes in a fresh copy, so that the next few keys need no reallocation.
const ROOM_TO_TYPE: usize = 32;

#[derive(Clone)]
pub struct Span {
    block: Arc<Vec<u8>>,
    range: Range<usize>,
}

impl Span {
    pub fn new(block: &Arc<Vec<u8>>, range: Range<usize>) -> Self {
        Self { block: Arc::clone(block), range }
    }

    /// A block of its own that holds `parts` in a row.
    pub fn copy_of(parts: &[&[u8]]) -> Self {
        let len: usize = parts.iter().map(|part| part.len()).sum();
        let mut bytes = Vec::with_capacity(len + ROOM_TO_TYPE);
        parts.iter().for_each(|part| bytes.extend_from_slice(part));
        Self { block: Arc::new(bytes), range: 0..len }
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.block[self.range.clone()]
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.range.len()
    }

    pub fn split_off(&mut self, at: usize) -> Self {
        let tail = Self::new(&self.block, self.range.start + at..self.range.end);
        self.range.end = tail.range.start;
        tail
    }

    /// Lets `edit` change the bytes, if the span is all of a block that nobody shares.
    #[inline]
    pub fn edit_in_place<R>(&mut self, edit: impl FnOnce(&mut Vec<u8>) -> R) -> Option<R> {
        let bytes = Arc::get_mut(&mut self.block).filter(|bytes| self.range == (0..bytes.len()))?;
        let result = edit(bytes);
        self.range.end = bytes.len();
        Some(result)
    }

    /// Edits in place if it can, and else trims the span or edits a copy.
    #[inline]
    pub fn splice(&mut self, range: Range<usize>, new: &[u8]) {
        let (old_len, new_end) = (self.len(), range.start + new.len());
        let in_place = self.edit_in_place(|bytes| {
            bytes.resize(old_len.max(old_len + new_end - range.end), 0);
            bytes.copy_within(range.end..old_len, new_end);
            bytes[range.start..new_end].copy_from_slice(new);
            bytes.truncate(old_len + new_end - range.end);
        });
        match (in_place, new) {
            (Some(()), _) => {}
            (None, []) if range.end == old_len => self.range.end -= range.len(),
            (None, []) if range.start == 0 => self.range.start += range.len(),
            (None, _) => {
                *self =
                    Self::copy_of(&[&self.bytes()[..range.start], new, &self.bytes()[range.end..]])
            }
        }
    }
}
