//! A line buffer that moves, cuts and pastes blocks of lines by array rotation. It alters no byte
//! that you did not edit, except the separators of records that change places, such as JSON's commas.
//! It is the core of the `rotedit` terminal editor.
//!
//! ```
//! use rotedit::{LineBuffer, Position, Strategy};
//!
//! let mut buffer = LineBuffer::from("a\nb\nc\n");
//! buffer.set_strategy("swap".parse::<Strategy>()?);
//! buffer.move_lines(0..2, 3)?; // to the gap before line 3, counted before the move
//! assert_eq!(buffer.to_string(), "c\na\nb\n");
//!
//! let block = buffer.cut(0..1)?;
//! buffer.paste(2, &block)?;
//! buffer.replace(Position::new(0, 0)..Position::new(0, 1), "x\ny")?;
//! assert_eq!(buffer.to_string(), "x\ny\nb\nc\n");
//!
//! buffer.undo();
//! assert_eq!(buffer.to_bytes(), b"a\nb\nc\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! - [`LineBuffer`] holds the lines and their history.
//! - [`Records`] are lines that belong together under a [`Rule`], such as functions, sections or
//!   rows, or that [your own parser](Records::from_ranges) finds. The buffer moves,
//!   [sorts](LineBuffer::sort_records) and gathers them.
//! - [`changes_since`](LineBuffer::changes_since) tells what has happened, with a move as a move, and
//!   [`Change::carry`] takes a cursor or a bookmark along. [`Line::column`] counts as editors do.
//! - [`rotate`] rotates any slice, by any [`Strategy`].
//! - [`file`](mod@file) opens files in their encodings and saves them safely, on Unix and Windows.
//!
//! Work on a large text is shared among threads that last only for the call. Inside a rayon pool
//! that pool's threads are used, and the caller runs none of its other tasks meanwhile.
//!
//! The default feature `cli` builds the editor. With `default-features = false`, no terminal or
//! argument crate is pulled in. `cli` also turns on `collate`, for sorting in Unicode's order, and
//! `validate`, which has each edit of JSON, YAML, TOML and XML checked by that format's own parser.
// Some helpers of the buffer serve only `file`.
#![cfg_attr(not(any(unix, windows)), allow(dead_code, unused_imports))]
#![deny(missing_docs, missing_debug_implementations)]

// The reference lists `LineBuffer`'s methods in the order of their modules, so the most used come first.
mod buffer;

mod verbs;

mod error;
#[cfg(any(unix, windows))]
pub mod file;
#[doc(hidden)]
pub mod memory;
mod pattern;
mod position;
mod records;
pub mod rotate;
mod sort;
mod work;
mod xml;

pub use buffer::{
    Block, Change, Line, LineBuffer, LineEnding, Lines, Revision, Unit, Warning, WarningKind,
};
pub use error::{Error, UnclearKind};
pub use pattern::{ParsePatternError, Pattern};
pub use position::Position;
pub use records::{Format, FrontMatter, ParseRuleError, Query, Records, Rotation, Rule, Transfer};
pub use rotate::Strategy;
pub use sort::{Order, ParseSortError, Sort};
pub use verbs::{Verb, Vicinity};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
