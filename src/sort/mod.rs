//! How to sort: the flags, keys as bytes that compare plainly, and the radix sort. Nothing here changes text.

pub(crate) mod amount;
mod build;
mod collate;
mod date;
mod encode;
pub(crate) mod few;
mod fields;
mod flags;
mod general;
pub(crate) mod items;
pub(crate) mod keys;
pub(crate) mod parts;
pub(crate) mod radix;
pub(crate) mod survey;
mod version;
pub(crate) mod whole_text;

pub use flags::{Order, ParseSortError, Sort};
