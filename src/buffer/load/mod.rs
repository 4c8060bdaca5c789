//! Filling a block and indexing it in one pass: on two threads, if it is large. That takes less
//! than half the time of a read and then a scan.

mod index;
mod scan;

use std::{
    iter,
    sync::{Condvar, Mutex, PoisonError},
};

pub(crate) use index::Indexer;

use super::LineBuffer;
use crate::memory::{self, HUGE_PAGE, Pages};

/// An allocation for a text or its handles was refused.
#[derive(Debug)]
pub(crate) struct OutOfMemory;

/// From this size on, a second thread pays.
pub(crate) const LARGE: usize = 4 * HUGE_PAGE;

/// Fits a second-level cache twice over.
const CACHED_PIECE: usize = 128 << 10;

/// A large text starts this far into a small page. The allocator would start it 16 bytes in, and
/// AMD's Zen 3 copies five times slower to a place that is up to 31 bytes further into its page than
/// the source is. From here, neither a read nor the save of a small edit comes near that.
const HALF_PAGE: usize = 2 << 10;

/// Copies a smaller text, and indexes each piece while it is cached.
pub(super) fn copied(source: &[u8]) -> Result<LineBuffer, OutOfMemory> {
    let (mut text, mut indexer) = (Vec::with_capacity(source.len()), Indexer::new(source.len()));
    for piece in source.chunks(CACHED_PIECE) {
        indexer.feed(piece)?;
        text.extend_from_slice(piece);
    }
    indexer.finish(text)
}

impl LineBuffer {
    /// A buffer that keeps `bytes` as its text, unless memory is short.
    pub(crate) fn try_from_bytes(bytes: Vec<u8>) -> Result<Self, crate::Error> {
        let mut indexer = Indexer::new(bytes.len());
        indexer
            .feed(&bytes)
            .and_then(|()| indexer.finish(bytes))
            .map_err(|_| crate::Error::OutOfMemory)
    }
}

/// What the threads take turns at, in the order of the text.
struct Turn<E> {
    offset: usize,
    indexer: Result<Indexer, E>,
}

/// Makes a block that ends in `size` bytes, at least [`LARGE`], and an indexer that was fed those.
/// Each thread has `fill` write a huge page at an offset, and indexes that while it is cached.
/// `done` hears how far the work has come.
pub(crate) fn in_parallel<E: From<OutOfMemory> + Send>(
    size: usize,
    fill: impl Fn(usize, &mut [u8]) -> Result<(), E> + Sync,
    done: impl Fn(usize) + Sync,
) -> Result<(Vec<u8>, Indexer), E> {
    let mut block: Vec<u8> =
        memory::zeroed(size.saturating_add(2 * HALF_PAGE)).map_err(|_| OutOfMemory)?;
    let start = HALF_PAGE.wrapping_sub(block.as_ptr().addr()) % (2 * HALF_PAGE);
    block.truncate(start + size);
    let pages = Pages::of(&block);
    memory::try_huge_pages_again();
    pages.choose_size();
    let bytes = &mut block[start..];
    // Pieces end on page boundaries, so that no page is cleared by both threads.
    let lead = 2 * HUGE_PAGE - bytes.as_ptr().addr() % HUGE_PAGE;
    let (first, rest) = bytes.split_at_mut(lead);
    let later = (lead..).step_by(HUGE_PAGE).zip(rest.chunks_mut(HUGE_PAGE));
    let pieces = Mutex::new(iter::once((0, first)).chain(later));
    let indexer = Ok(Indexer::within(start..start + size));
    let turn = Mutex::new(Turn { offset: 0, indexer });
    let turn_ended = Condvar::new();

    let next_piece = || pieces.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = || {
        while let Some((offset, piece)) = next_piece() {
            let has_size_changed = Pages::of(piece).map();
            let filled = fill(offset, piece);
            let waiting = turn.lock().unwrap_or_else(PoisonError::into_inner);
            let mut turn = turn_ended
                .wait_while(waiting, |turn| turn.indexer.is_ok() && turn.offset < offset)
                .unwrap_or_else(PoisonError::into_inner);
            let Ok(indexer) = &mut turn.indexer else { return };
            if has_size_changed {
                pages.choose_size();
                indexer.choose_page_size();
            }
            if let Err(error) = filled.and_then(|()| Ok(indexer.feed(piece)?)) {
                turn.indexer = Err(error);
            }
            turn.offset += piece.len();
            drop(turn);
            turn_ended.notify_all();
            done(offset + piece.len());
        }
    };
    crate::work::together(crate::work::cores().min(2) - 1, &work);
    let indexer = turn.into_inner().unwrap_or_else(PoisonError::into_inner).indexer?;
    Ok((block, indexer))
}
