//! The keys that have come and are not yet acted on. Slow work looks among them for an Esc.

use std::{
    collections::VecDeque,
    fs::File,
    io::{self, ErrorKind, Read},
    time::{Duration, Instant},
};

use super::decode::Decoder;
use crate::{editor::Action, os, progress::Interruption};

pub(super) struct Keyboard {
    input: File,
    decoder: Decoder,
    last_input: Instant,
    pub(super) waiting: VecDeque<Action>,
}

impl Keyboard {
    pub(super) fn new(input: File) -> Self {
        Self {
            input,
            decoder: Decoder::default(),
            last_input: Instant::now(),
            waiting: VecDeque::new(),
        }
    }

    /// How soon [`take_in`](Self::take_in) is due, even if nothing comes.
    pub(super) fn patience(&self) -> Option<Duration> {
        self.decoder.patience().map(|limit| limit.saturating_sub(self.last_input.elapsed()))
    }

    pub(super) fn is_readable(&self) -> bool {
        os::wait(&self.input, None, Some(Duration::ZERO))
    }

    /// Reads once if `is_readable`, and else ends an overdue wait. A closed terminal is an error.
    pub(super) fn take_in(&mut self, is_readable: bool) -> io::Result<()> {
        if !is_readable {
            if self.patience() == Some(Duration::ZERO) {
                self.waiting.extend(self.decoder.give_up());
            }
            return Ok(());
        }
        let mut bytes = [0; 4096];
        self.last_input = Instant::now();
        match self.input.read(&mut bytes) {
            Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
            Ok(count) => self.waiting.extend(self.decoder.feed(&bytes[..count])),
            Err(error)
                if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Drops the keys that were typed ahead.
    pub(super) fn discard(&mut self) {
        while self.is_readable() && self.take_in(true).is_ok() {}
        self.decoder.give_up();
        self.waiting.clear();
    }

    /// Whether slow work should stop. An Esc that stops it is used up.
    pub(super) fn interrupts(&mut self, by: Interruption) -> bool {
        // If the terminal is gone, the next wait will find that too.
        let _ = self.take_in(self.is_readable());
        let escape = self.waiting.iter().position(|action| *action == Action::Escape);
        match (by, escape) {
            (Interruption::AnyKey, _) => !self.waiting.is_empty() || self.patience().is_some(),
            (Interruption::NextEscape, Some(at @ 0)) | (Interruption::AnyEscape, Some(at)) => {
                self.waiting.remove(at).is_some()
            }
            _ => false,
        }
    }
}
