//! The console of Windows: waiting for its input records, and reading them.

mod input;
pub mod modes;

use std::{
    collections::VecDeque,
    fs::File,
    io,
    time::{Duration, Instant},
};

use super::console::{Burst, ConsoleDecoder};
use crate::{editor::Action, os::Signals};

/// A wait looks this often whether the window is being closed.
const TICK: Duration = Duration::from_millis(100);
/// How long text waits for more: a typed character, and what looks like a paste, which comes in pieces.
const KEY_PATIENCE: Duration = Duration::from_millis(1);
const PASTE_PATIENCE: Duration = Duration::from_millis(50);

fn device(name: &str) -> io::Result<File> {
    File::options().read(true).write(true).open(name)
}

pub fn open() -> io::Result<(TerminalInput, File)> {
    let (console, (decoder, batch)) = (device("CONIN$")?, Default::default());
    Ok((TerminalInput { console, decoder, batch, last_read: Instant::now() }, device("CONOUT$")?))
}

/// Columns and rows.
pub fn window_size(_: &File) -> (usize, usize) {
    crossterm::terminal::size()
        .map_or((80, 24), |(columns, rows)| (columns.max(1).into(), rows.max(1).into()))
}

pub struct TerminalInput {
    console: File,
    decoder: ConsoleDecoder,
    batch: Burst,
    last_read: Instant,
}

impl TerminalInput {
    pub fn wait(&self, signals: Option<&Signals>, timeout: Option<Duration>) -> bool {
        let start = Instant::now();
        loop {
            let left = timeout.map_or(TICK, |timeout| timeout.saturating_sub(start.elapsed()));
            let is_readable = input::wait(&self.console, left.min(TICK));
            if is_readable || left.is_zero() || signals.is_some_and(Signals::has_any) {
                return is_readable;
            }
        }
    }

    pub fn patience(&self) -> Option<Duration> {
        let limit = if self.batch.looks_pasted() { PASTE_PATIENCE } else { KEY_PATIENCE };
        self.batch.has_text().then(|| limit.saturating_sub(self.last_read.elapsed()))
    }

    pub fn give_up(&mut self) -> Vec<Action> {
        Vec::from_iter(std::mem::take(&mut self.batch).take_text())
    }

    /// Reads the events that wait. Returns whether the window has a new size.
    pub fn read(&mut self, actions: &mut VecDeque<Action>) -> io::Result<bool> {
        let is_resized = input::read(&self.console, |record| {
            self.decoder.decode(record).for_each(|action| self.batch.add(action, actions))
        })?;
        self.batch.end_read();
        self.last_read = Instant::now();
        Ok(is_resized)
    }
}
