//! The calls that change the text, each composed of the history's primitive edits.

// The reference lists `LineBuffer`'s methods in the order of their modules, so the most used come first.
mod rearrange;

mod bytes;
#[cfg(feature = "records")]
mod exchange;
pub(super) mod patch;
mod replace;
#[cfg(feature = "regex")]
mod replace_all;
