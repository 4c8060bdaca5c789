//! A terminal of Unix: bytes in, which our own decoder reads.

mod decode;
pub mod modes;
mod paste;
mod sequences;
#[cfg(test)]
mod tests;

use std::{
    collections::VecDeque,
    fs::File,
    io::{self, ErrorKind, Read},
    time::{Duration, Instant},
};

pub use crate::os::window_size;
use crate::{
    editor::Action,
    os::{self, Signals},
};
use decode::Decoder;

pub fn open() -> io::Result<(TerminalInput, File)> {
    let input = TerminalInput {
        device: os::terminal(io::stdin())?,
        decoder: Decoder::default(),
        last_read: Instant::now(),
    };
    Ok((input, os::terminal(io::stdout())?))
}

pub struct TerminalInput {
    device: File,
    decoder: Decoder,
    last_read: Instant,
}

impl TerminalInput {
    /// Sleeps until input, a signal or the timeout. Returns whether a read will not block.
    pub fn wait(&self, signals: Option<&Signals>, timeout: Option<Duration>) -> bool {
        os::wait(&self.device, signals, timeout)
    }

    /// How long until a half-read key or paste is to be [given up](Self::give_up) on, if there is one.
    pub fn patience(&self) -> Option<Duration> {
        self.decoder.patience().map(|limit| limit.saturating_sub(self.last_read.elapsed()))
    }

    pub fn give_up(&mut self) -> Vec<Action> {
        self.decoder.give_up()
    }

    /// Reads once. Returns whether the screen must be drawn anew, which here a signal tells.
    pub fn read(&mut self, actions: &mut VecDeque<Action>) -> io::Result<bool> {
        let mut bytes = [0; 4096];
        match self.device.read(&mut bytes) {
            Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
            Ok(count) => actions.extend(self.decoder.feed(&bytes[..count])),
            Err(error)
                if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) => {}
            Err(error) => return Err(error),
        }
        if !self.decoder.is_still_waiting() {
            self.last_read = Instant::now();
        }
        Ok(false)
    }
}
