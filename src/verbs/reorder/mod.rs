//! New orders for records: sorted, reversed, rotated, gathered, and without repeats.

// The reference lists `LineBuffer`'s methods in the order of their modules, so the most used come first.
pub(super) mod sort;

mod records;

pub(super) mod barriers;
pub(super) mod deep;
mod gather;
mod inline;
mod json;
mod marked;
pub(super) mod meaning;
mod rows;
mod unique;
