//! The calls that change the text, each composed of the history's primitive edits.

// The reference lists `LineBuffer`'s methods in the order of their modules, so the most used come first.
mod rearrange;

mod exchange;
pub(super) mod patch;
mod replace;
mod replace_all;
