//! An edited line of the usual length. It takes one allocation, where a span of its own takes two.

use std::ops::Range;

use triomphe::Arc;

#[derive(Clone)]
pub struct ShortLine {
    room: Arc<[u8; Self::CAPACITY]>,
    len: usize,
}

impl ShortLine {
    pub const CAPACITY: usize = 112;

    /// `bytes` must fit.
    #[inline]
    pub fn new(bytes: &[u8]) -> Self {
        let mut line = Self { room: Arc::new([0; Self::CAPACITY]), len: bytes.len() };
        Arc::make_mut(&mut line.room)[..bytes.len()].copy_from_slice(bytes);
        line
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.room[..self.len]
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Inserts `key`, if that can be done in place and `at` is plainly no inside of a character.
    #[inline(always)]
    pub fn try_insert(&mut self, at: usize, key: u8) -> bool {
        let room = Arc::get_mut(&mut self.room).and_then(|room| room.get_mut(at..=self.len));
        match room {
            Some([last]) => *last = key,
            Some(rest @ [_, ..]) if rest[0].is_ascii() => {
                rest.copy_within(..rest.len() - 1, 1);
                rest[0] = key;
            }
            _ => return false,
        }
        self.len += 1;
        true
    }

    /// The result must fit.
    #[inline]
    pub fn splice(&mut self, range: Range<usize>, new: &[u8]) {
        let (room, new_end) = (Arc::make_mut(&mut self.room), range.start + new.len());
        if range.end < self.len {
            room.copy_within(range.end..self.len, new_end);
        }
        if !new.is_empty() {
            room[range.start..new_end].copy_from_slice(new);
        }
        self.len = self.len + new_end - range.end;
    }

    pub fn split_off(&mut self, at: usize) -> Self {
        let tail = Self::new(&self.bytes()[at..]);
        self.len = at;
        tail
    }
}
