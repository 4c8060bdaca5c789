//! Lists that grow with the file. Where memory is short they fail, and the unsaved text survives.

use std::io::{self, Write};

use rotedit::Error;

pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Error> {
    items.try_reserve(1).map(|()| items.push(item)).map_err(|_| Error::OutOfMemory)
}

pub fn collect<T>(source: impl IntoIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    source.into_iter().try_for_each(|item| push(&mut items, item)).map(|()| items)
}

/// Keeps what is written to it.
pub struct Collector(pub Vec<u8>);

impl Write for Collector {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
