//! The terminal: keys and signals in, frames out. The only user of crossterm. `unix` and `windows`
//! have the same interface.

mod clipboard;
#[cfg(any(windows, test))]
mod console;
mod keyboard;
mod screen;
mod token;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::{
    fs::File,
    io::{self, Write},
    mem,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

pub use system::modes::restore;

use crate::{
    editor::Action,
    os::{self, Patient, Signal, Signals},
    progress::Progress,
    view::{Frame, Row, Style},
};
use keyboard::Keyboard;
use screen::Screen;
use system::modes;
#[cfg(unix)]
use unix as system;
#[cfg(windows)]
use windows as system;

/// A SIGCONT that has not shown by now after a stop was never sent.
const CONTINUE_PATIENCE: Duration = Duration::from_millis(100);

/// Dropping it restores the terminal.
pub struct Terminal {
    output: File,
    mouse: bool,
    /// Caught from the first takeover on. Before that, there is nothing to save or restore.
    signals: Option<Signals>,
    unhandled: Vec<Signal>,
    keyboard: Arc<Mutex<Keyboard>>,
    screen: Screen,
    progress: Progress,
    /// Goes out with the next frame.
    unsent: Vec<u8>,
}

fn lock(keyboard: &Mutex<Keyboard>) -> MutexGuard<'_, Keyboard> {
    keyboard.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Terminal {
    /// Finds the terminal, and starts to show `progress` on it. Changes no mode.
    pub fn open(mouse: bool, progress: &Progress) -> io::Result<Self> {
        if std::env::var_os("TERM").is_some_and(|term| term == "dumb") {
            return Err(io::Error::other("TERM=dumb cannot place the cursor"));
        }
        let (input, output) = system::open()?;
        let (watched, display) = (progress.clone(), output.try_clone()?);
        // If no thread is to be had, the work is only done in silence.
        let _ = thread::Builder::new()
            .spawn(move || watched.watch(|text| drop(show_progress(&display, text))));
        let keyboard = Arc::new(Mutex::new(Keyboard::new(input)));
        let shared = Arc::clone(&keyboard);
        progress.heed(move |by| modes::is_taken() && lock(&shared).interrupts(by));
        Ok(Self {
            output,
            mouse,
            signals: None,
            unhandled: Vec::new(),
            keyboard,
            screen: Screen::new(),
            progress: progress.clone(),
            unsent: Vec::new(),
        })
    }

    /// Draws the frame for its columns and rows in one write, taking over the terminal first if
    /// need be.
    pub fn draw(&mut self, frame: impl FnOnce(usize, usize) -> Frame) -> io::Result<()> {
        if self.signals.is_none() {
            self.signals = Some(Signals::catch()?);
        }
        let was_drawn_on = self.progress.take_was_shown();
        if !modes::is_taken() {
            if was_drawn_on {
                Patient(&self.output).write_all(b"\r\x1B[K")?;
            }
            modes::take(&self.output, self.mouse)?;
            self.screen.forget();
        } else if was_drawn_on {
            self.screen.forget();
        }
        let (width, height) = system::window_size(&self.output);
        self.screen.update(frame(width, height), &mut self.unsent)?;
        Patient(&self.output).write_all(&mem::take(&mut self.unsent))
    }

    /// Sleeps until something happens or `timeout` passes. Returns the signal that asks the
    /// program to end, if one came. A closed terminal is an error.
    pub fn wait(&mut self, timeout: Option<Duration>) -> io::Result<Option<i32>> {
        let mut keyboard = lock(&self.keyboard);
        let is_due = !keyboard.waiting.is_empty() || !self.unhandled.is_empty();
        let limits = [keyboard.input.patience(), timeout, is_due.then_some(Duration::ZERO)];
        let is_readable =
            keyboard.input.wait(self.signals.as_ref(), limits.into_iter().flatten().min());
        self.unhandled.extend(self.signals.iter_mut().flat_map(Signals::take));
        for signal in mem::take(&mut self.unhandled) {
            match signal {
                Signal::End(number) => return Ok(Some(number)),
                Signal::Stop => {
                    restore();
                    os::stop();
                    // The SIGCONT needs no answer: the next draw takes the terminal again.
                    self.unhandled.extend(self.signals.iter_mut().flat_map(Signals::take));
                    self.unhandled.retain(|signal| *signal != Signal::Continue);
                }
                // A stop that we could not catch may have let a shell change the modes.
                Signal::Continue => restore(),
                Signal::Resize => self.screen.forget(),
            }
        }
        // Until the terminal is taken again, a read could block.
        if modes::is_taken() {
            keyboard.take_in(is_readable)?;
        }
        if mem::take(&mut keyboard.is_resized) {
            self.screen.forget();
        }
        Ok(None)
    }

    pub fn next_action(&mut self) -> Option<Action> {
        lock(&self.keyboard).waiting.pop_front()
    }

    /// Drops the keys that were typed ahead.
    pub fn drop_waiting_keys(&mut self) {
        lock(&self.keyboard).discard();
    }

    pub fn is_ours(&self) -> bool {
        modes::is_taken()
    }

    pub fn has_keys(&self) -> bool {
        let keyboard = lock(&self.keyboard);
        !keyboard.waiting.is_empty() || keyboard.is_readable()
    }

    pub fn set_clipboard(&mut self, text: &[u8]) -> io::Result<()> {
        clipboard::set(text, &mut self.unsent)
    }

    /// Gives the terminal back and stops, until the shell continues us. Returns whether there was
    /// such a shell.
    pub fn suspend(&mut self) -> bool {
        restore();
        os::stop_job();
        let start = Instant::now();
        loop {
            self.unhandled.extend(self.signals.iter_mut().flat_map(Signals::take));
            if self.unhandled.extract_if(.., |signal| *signal == Signal::Continue).count() > 0 {
                return true;
            }
            if start.elapsed() > CONTINUE_PATIENCE {
                return false;
            }
            // Another thread may have got the signal, and not yet have told of it.
            thread::sleep(CONTINUE_PATIENCE / 20);
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // A cut just before quitting should still reach the clipboard.
        let _ = Patient(&self.output).write_all(&self.unsent);
        restore();
    }
}

/// Shows `text` on the last row, or on the shell's line while a pipe is being read.
fn show_progress(output: &File, text: &str) -> io::Result<()> {
    let mut out = Vec::new();
    if modes::is_taken() {
        let (width, height) = system::window_size(output);
        Screen::new().draw(
            &Row::new(width).with(Style::Strong, format!(" {text}")),
            height - 1,
            &mut out,
        )?;
    } else {
        write!(out, "\r{text}\x1B[K")?;
    }
    Patient(output).write_all(&out)
}
