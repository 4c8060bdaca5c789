//! The real binary, on real files, in a real pseudo-terminal.
#![cfg(unix)]

mod batch;
mod cloning;
mod crashes;
mod defaults;
mod disks;
mod editing;
mod encodings;
mod everywhere;
mod formats;
mod git;
mod guide;
mod inline;
mod keys;
mod memory;
mod outcomes;
mod outline;
mod pipes;
mod prompts;
#[path = "../support/pty.rs"]
mod pty;
mod records;
mod review;
mod sandbox;
mod saving;
mod screen;
mod send;
mod several_files;
mod sharing;
mod sorting;
#[path = "../support/table.rs"]
mod table;
mod terminals;
mod wine;
