//! Reading bytes, and indexing them on the way. Files are never mapped: another program that
//! truncated one would crash us.

use std::{
    fs::File,
    io::{ErrorKind, Read, Seek},
};

use super::{Error, ProgressListener, system};
use crate::buffer::{Indexer, load};

/// A block, and an indexer that has been fed the text in it.
pub(super) type Content = (Vec<u8>, Indexer);

pub(super) fn stream(mut reader: impl Read) -> Result<Content, Error> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes)?;
    let mut indexer = Indexer::new(bytes.len());
    indexer.feed(&bytes)?;
    Ok((bytes, indexer))
}

/// Reads a regular file that claims to have `size` bytes.
pub(super) fn file(file: &File, size: u64, progress: ProgressListener) -> Result<Content, Error> {
    let size = usize::try_from(size).map_err(|_| Error::OutOfMemory)?;
    if size >= load::LARGE {
        let fill = |offset, piece: &mut [u8]| Ok(system::read_exact_at(file, piece, offset)?);
        match load::in_parallel(size, fill, |done| progress.report(done, size)) {
            // It shrank meanwhile, so take what there is.
            Err(Error::Io(error)) if error.kind() == ErrorKind::UnexpectedEof => {
                { file }.rewind()?
            }
            result => return result,
        }
    }
    stream(file)
}
