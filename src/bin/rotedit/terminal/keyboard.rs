//! The keys that have come and are not yet acted on. Slow work looks among them for an Esc.

use std::{collections::VecDeque, io, time::Duration};

use super::system::TerminalInput;
use crate::{editor::Action, progress::Interruption};

pub(super) struct Keyboard {
    pub(super) input: TerminalInput,
    pub(super) waiting: VecDeque<Action>,
    /// Whether the input has told of a new size of the window.
    pub(super) is_resized: bool,
}

impl Keyboard {
    pub(super) fn new(input: TerminalInput) -> Self {
        Self { input, waiting: VecDeque::new(), is_resized: false }
    }

    pub(super) fn is_readable(&self) -> bool {
        self.input.wait(None, Some(Duration::ZERO))
    }

    /// Reads once if `is_readable`, and else ends an overdue wait. A closed terminal is an error.
    pub(super) fn take_in(&mut self, is_readable: bool) -> io::Result<()> {
        if is_readable {
            self.is_resized |= self.input.read(&mut self.waiting)?;
        } else if self.input.patience() == Some(Duration::ZERO) {
            self.waiting.extend(self.input.give_up());
        }
        Ok(())
    }

    /// Drops the keys that were typed ahead.
    pub(super) fn discard(&mut self) {
        while self.is_readable() && self.take_in(true).is_ok() {}
        self.input.give_up();
        self.waiting.clear();
    }

    /// Whether slow work should stop. An Esc that stops it is used up.
    pub(super) fn interrupts(&mut self, by: Interruption) -> bool {
        // If the terminal is gone, the next wait will find that too.
        let _ = self.take_in(self.is_readable());
        let escape = self.waiting.iter().position(|action| *action == Action::Escape);
        match (by, escape) {
            (Interruption::AnyKey, _) => {
                !self.waiting.is_empty() || self.input.patience().is_some()
            }
            (Interruption::NextEscape, Some(at @ 0)) | (Interruption::AnyEscape, Some(at)) => {
                self.waiting.remove(at).is_some()
            }
            _ => false,
        }
    }
}
