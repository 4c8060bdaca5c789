//! From a range of lines to [`Records`], and from those to their parents and children.

// The reference lists the methods of `Records` in the order of their modules, so the most used come first.
mod find;

mod records;

pub(crate) mod excerpt;
mod family;
pub(crate) mod far;
mod implied;
pub(crate) mod matches;
pub(crate) mod passage;
pub(crate) mod range;
mod refresh;
pub(crate) mod table;

pub use find::Query;
pub use records::Records;
pub(crate) use records::named;
