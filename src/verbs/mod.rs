//! What a user can ask for. Each verb plans an edit, and [`crate::records::edit`] carries it out.

// The reference lists `LineBuffer`'s methods in the order of their modules, so the most used come first.
mod moves;

mod reorder;

mod columns;
mod global;
mod indent;
mod needs;
mod reparent;
mod send;
mod slide;

pub use global::{Verb, Vicinity};
