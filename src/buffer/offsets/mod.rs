//! Offsets in the whole text, in bytes, characters or UTF-16, and the indexes that make them quick.

mod columns;
mod convert;
mod index;
mod sums;

pub use columns::Unit;
pub(super) use convert::Indexes;
pub(super) use index::EditedPart;
