//! The blocks of bytes that handles point into: the loaded text, and what bulk edits wrote.
//!
//! They share one space of addresses, with a byte between neighbours, so that no run of lines
//! reaches from one into the next. None ever changes.

use std::ops::Range;

use triomphe::Arc;

#[derive(Clone, Default)]
pub struct Blocks {
    loaded: Arc<Vec<u8>>,
    /// Each with its first address, in rising order.
    added: Arc<Vec<(usize, Arc<Vec<u8>>)>>,
}

impl Blocks {
    pub fn new(loaded: Arc<Vec<u8>>) -> Self {
        Self { loaded, added: Arc::default() }
    }

    pub fn loaded_size(&self) -> usize {
        self.loaded.len()
    }

    /// The block that holds `addresses`, and their offsets in it.
    #[inline]
    pub fn locate(&self, addresses: Range<usize>) -> (&Arc<Vec<u8>>, Range<usize>) {
        if addresses.start <= self.loaded.len() {
            return (&self.loaded, addresses);
        }
        match self.added.partition_point(|(first, _)| *first <= addresses.start).checked_sub(1) {
            Some(index) => {
                let (first, block) = &self.added[index];
                (block, addresses.start - first..addresses.end - first)
            }
            None => (&self.loaded, addresses),
        }
    }

    #[inline]
    pub fn bytes(&self, addresses: Range<usize>) -> &[u8] {
        let (block, range) = self.locate(addresses);
        &block[range]
    }

    /// Whether `addresses` of `other` mean the same bytes here.
    #[inline]
    pub fn shares(&self, other: &Self, addresses: Range<usize>) -> bool {
        let (ours, theirs) = (self.locate(addresses.clone()), other.locate(addresses));
        Arc::ptr_eq(ours.0, theirs.0) && ours.1 == theirs.1
    }

    /// The address that the next block will have.
    pub fn next_address(&self) -> usize {
        1 + self.added.last().map_or(self.loaded.len(), |(first, block)| first + block.len())
    }

    pub fn add(&mut self, block: Vec<u8>) {
        let first = self.next_address();
        Arc::make_mut(&mut self.added).push((first, Arc::new(block)));
    }

    /// Drops the blocks from `address` on.
    pub fn truncate(&mut self, address: usize) {
        if address < self.next_address() {
            Arc::make_mut(&mut self.added).retain(|(first, _)| *first < address);
        }
    }
}
