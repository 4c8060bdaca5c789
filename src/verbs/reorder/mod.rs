//! New orders for records: sorted, reversed, rotated, gathered, and without repeats.

// The reference lists `LineBuffer`'s methods in the order of their modules, so the most used come first.
mod records;

pub(super) mod barriers;
mod inline;
pub(super) mod meaning;
pub(super) mod stale;
mod unique;
