//! The calls that change the text, each composed of the history's primitive edits.

mod exchange;
mod marks;
pub(super) mod patch;
mod rearrange;
mod replace;
mod replace_all;
pub(super) mod visit;
