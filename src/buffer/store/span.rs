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

    /// The bytes, if the span is the start of a block that nobody shares.
    #[inline(always)]
    fn own_bytes(&mut self) -> Option<(&mut Vec<u8>, &mut usize)> {
        let bytes = Arc::get_mut(&mut self.block).filter(|_| self.range.start == 0)?;
        bytes.truncate(self.range.end);
        Some((bytes, &mut self.range.end))
    }

    /// Inserts `key`, if that can be done in place and `at` is plainly no inside of a character.
    #[inline(always)]
    pub fn try_insert(&mut self, at: usize, key: u8) -> bool {
        let Some((bytes, end)) = self.own_bytes() else { return false };
        match bytes.get(at) {
            None if at == bytes.len() => bytes.push(key),
            Some(next) if next.is_ascii() => bytes.insert(at, key),
            _ => return false,
        }
        *end += 1;
        true
    }

    /// Edits in place if it can, and else trims the span or edits a copy.
    #[inline]
    pub fn splice(&mut self, range: Range<usize>, new: &[u8]) {
        let (old_len, new_end) = (self.len(), range.start + new.len());
        let in_place = self.own_bytes().map(|(bytes, end)| {
            bytes.resize(old_len.max(old_len + new_end - range.end), 0);
            bytes.copy_within(range.end..old_len, new_end);
            bytes[range.start..new_end].copy_from_slice(new);
            *end = old_len + new_end - range.end;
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
