//! Lists that grow with the file. Where memory is short they fail, and the unsaved text survives.

use std::io::{self, Write};

use rotedit::Error;

/// What a long list must leave free, for the small allocations that cannot be refused.
const HEADROOM: usize = 4 << 20;

/// Makes room for `more` items.
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Error> {
    if items.capacity() - items.len() >= more {
        return Ok(());
    }
    let headroom = if items.len() + more < 1024 { 0 } else { HEADROOM };
    let probe = |()| {
        let mut room = Vec::<u8>::new();
        // An unused allocation may be optimised away.
        std::hint::black_box(room.try_reserve_exact(headroom).map(|()| room)).map(drop)
    };
    items.try_reserve(more).and_then(probe).map_err(|_| Error::OutOfMemory)
}

pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Error> {
    reserve(items, 1).map(|()| items.push(item))
}

pub fn collect<T>(source: impl IntoIterator<Item = T>) -> Result<Vec<T>, Error> {
    let (source, mut items) = (source.into_iter(), Vec::new());
    reserve(&mut items, source.size_hint().0)?;
    source.into_iter().try_for_each(|item| push(&mut items, item)).map(|()| items)
}

/// Keeps what is written to it.
pub struct Collector(pub Vec<u8>);

impl Write for Collector {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        reserve(&mut self.0, bytes.len()).map_err(|_| io::ErrorKind::OutOfMemory)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
