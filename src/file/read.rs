//! Reading bytes, and indexing them on the way. Files are never mapped: another program that
//! truncated one would crash us.

use std::{
    fs::File,
    io::{ErrorKind, Read},
    iter,
    sync::{Condvar, Mutex, PoisonError},
    thread,
};

use super::{Error, Progress, unix};
use crate::buffer::{
    Indexer,
    memory::{self, HUGE_PAGE},
};

pub(super) struct Content {
    pub(super) bytes: Vec<u8>,
    /// Has been fed all of `bytes`.
    pub(super) indexer: Indexer,
}

pub(super) fn stream(mut reader: impl Read) -> Result<Content, Error> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes)?;
    let mut indexer = Indexer::new(bytes.len());
    indexer.feed(&bytes)?;
    Ok(Content { bytes, indexer })
}

/// Reads a regular file that claims to have `size` bytes.
pub(super) fn file(file: &File, size: u64, progress: Progress) -> Result<Content, Error> {
    let size = usize::try_from(size).map_err(|_| Error::OutOfMemory)?;
    if size >= 4 * HUGE_PAGE {
        match in_parallel(file, size, progress) {
            // It shrank meanwhile, so take what there is.
            Err(Error::Io(error)) if error.kind() == ErrorKind::UnexpectedEof => {}
            result => return result,
        }
    }
    stream(file)
}

/// What the readers take turns at, in file order.
struct Turn {
    offset: usize,
    indexer: Result<Indexer, Error>,
}

/// Two threads read a huge page each, and index it while it is in their cache.
fn in_parallel(file: &File, size: usize, progress: Progress) -> Result<Content, Error> {
    let mut bytes: Vec<u8> = bytemuck::try_zeroed_vec(size).map_err(|()| Error::OutOfMemory)?;
    memory::prefer_huge_pages(&mut bytes);
    // Pieces end on page boundaries, so that no page is cleared by both threads.
    let lead = 2 * HUGE_PAGE - bytes.as_ptr().addr() % HUGE_PAGE;
    let (first, rest) = bytes.split_at_mut(lead);
    let later = (lead..).step_by(HUGE_PAGE).zip(rest.chunks_mut(HUGE_PAGE));
    let pieces = Mutex::new(iter::once((0, first)).chain(later));
    let turn = Mutex::new(Turn { offset: 0, indexer: Ok(Indexer::new(size)) });
    let turn_ended = Condvar::new();

    let next_piece = || pieces.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = || {
        while let Some((offset, piece)) = next_piece() {
            let read = unix::read_exact_at(file, piece, offset);

            let waiting = turn.lock().unwrap_or_else(PoisonError::into_inner);
            let mut turn = turn_ended
                .wait_while(waiting, |turn| turn.indexer.is_ok() && turn.offset < offset)
                .unwrap_or_else(PoisonError::into_inner);
            let Ok(indexer) = &mut turn.indexer else { return };
            if let Err(error) = read.map_err(Error::from).and_then(|()| Ok(indexer.feed(piece)?)) {
                turn.indexer = Err(error);
            }

            turn.offset += piece.len();
            drop(turn);
            turn_ended.notify_all();
            progress.report(offset + piece.len(), size);
        }
    };
    thread::scope(|scope| {
        // If no thread is to be had, this one does it all.
        let _helper = thread::Builder::new().spawn_scoped(scope, work);
        work();
    });
    let Turn { indexer, .. } = turn.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(Content { indexer: indexer?, bytes })
}
