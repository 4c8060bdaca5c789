//! The calls that change the text, each composed of the history's primitive edits.

mod rearrange;
mod replace;
mod replace_all;
