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
//! - [`replace_bytes`](LineBuffer::replace_bytes) edits by offset, and
//!   [`byte_changes_since`](LineBuffer::byte_changes_since) feeds an incremental parser.
//! - [`rotate`] rotates any slice, by any [`Strategy`].
//! - [`file`](mod@file) opens files in their encodings and saves them safely, on Unix and Windows.
//!
//! Work on a large text is shared among threads that last only for the call. With the feature `threads`, inside a
//! rayon pool that pool's threads are used, and the caller runs none of its other tasks meanwhile.
//!
//! # Features
//!
//! | Feature | Adds |
//! | --- | --- |
//! | none | [`LineBuffer`] with its edits, history, changes, offsets and chunks, and [`rotate`] |
//! | `regex` | [`Pattern`], find and replace |
//! | `records` | [`Rule`], [`Records`], [`Sort`] and the verbs; turns on `regex` |
//! | `validate`, `collate` | a check of each edit by the format's own parser; Unicode's order. Both turn on `records`. |
//! | `file` | the module [`file`](mod@file) |
//! | `threads` | the use of a rayon pool; all the features above turn it on |
//! | `cli`, the default | the editor, and all of the above |
// Some helpers of the buffer serve only `file` or `records`.
#![cfg_attr(
    not(all(feature = "file", feature = "records", any(unix, windows))),
    allow(dead_code, unused_imports)
)]
#![deny(missing_docs, missing_debug_implementations)]

// The reference lists `LineBuffer`'s methods in the order of their modules, so the most used come first.
mod buffer;

#[cfg(feature = "records")]
mod verbs;

mod error;
#[cfg(all(feature = "file", any(unix, windows)))]
pub mod file;
#[doc(hidden)]
pub mod memory;
#[cfg(feature = "regex")]
mod pattern;
mod position;
#[cfg(feature = "records")]
mod records;
pub mod rotate;
#[cfg(feature = "records")]
mod sort;
mod work;
#[cfg(any(feature = "file", feature = "records"))]
mod xml;

pub use buffer::{
    Block, ByteChange, Change, Line, LineBuffer, LineEnding, Lines, Point, Revision, Unit, Warning,
    WarningKind,
};
pub use error::{Error, UnclearKind};
#[cfg(feature = "regex")]
pub use pattern::{ParsePatternError, Pattern};
pub use position::Position;
pub use rotate::Strategy;
#[cfg(feature = "records")]
pub use {
    records::{
        Bracket, Format, FrontMatter, ParseRuleError, Query, Records, Rotation, Rule, Surroundings,
        Transfer,
    },
    sort::{Order, ParseSortError, Sort},
    verbs::{Verb, Vicinity},
};

#[cfg(all(doctest, feature = "records"))]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/library.md"))]
struct Manual;
