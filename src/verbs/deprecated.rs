//! Released verbs that leave their [`Records`] stale. Each calls its successor with a copy of them.

use crate::{Block, Error, LineBuffer, Records, Rotation, Sort};

/// # Deprecated
impl LineBuffer {
    /// Does [`sort_records`](Self::sort_records), but leaves `records` stale.
    #[deprecated = "use `sort_records`, which keeps the records current"]
    pub fn sort(&mut self, records: &Records, sort: &Sort) -> Result<(), Error> {
        self.sort_records(&mut records.clone(), sort)
    }

    /// Does [`reverse_records`](Self::reverse_records), but leaves `records` stale.
    #[deprecated = "use `reverse_records`, which keeps the records current"]
    pub fn reverse(&mut self, records: &Records) -> Result<(), Error> {
        self.reverse_records(&mut records.clone())
    }

    /// Does [`rotate_records`](Self::rotate_records), but leaves `records` stale.
    #[deprecated = "use `rotate_records`, which keeps the records current"]
    pub fn rotate(&mut self, records: &Records, amount: isize) -> Result<Option<Rotation>, Error> {
        self.rotate_records_observed(&mut records.clone(), amount)
    }

    /// Does [`unique_records`](Self::unique_records), but leaves `records` stale.
    #[deprecated = "use `unique_records`, which keeps the records current"]
    pub fn unique(&mut self, records: &Records) -> Result<usize, Error> {
        self.unique_records(&mut records.clone())
    }

    /// Does [`remove_records`](Self::remove_records), but leaves `records` stale.
    #[deprecated = "use `remove_records`, which keeps the records current"]
    pub fn cut_records(&mut self, records: &Records) -> Result<Block, Error> {
        self.remove_records(&mut records.clone())
    }
}
