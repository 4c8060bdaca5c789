//! The real binary, on real files, in a real pseudo-terminal.
#![cfg(unix)]

mod batch;
mod cloning;
mod concurrent_writers;
mod defaults;
mod diff_and_explain_screens;
mod editor_defaults;
mod editor_keys;
mod encodings;
mod formats;
mod git;
mod guide;
mod help;
mod inline;
mod memory_limits;
mod mounted_file_systems;
mod outcomes;
mod outline;
mod pipes;
mod prompts;
#[path = "../support/pty.rs"]
mod pty;
mod records_in_batch;
mod recovery;
mod sandbox;
mod saving;
mod screen;
mod secrets;
mod send;
mod several_files;
mod sort_keys;
mod sorting;
#[path = "../support/table.rs"]
mod table;
mod terminals;
mod whole_file_commands;
mod wine;
mod writing_code;
