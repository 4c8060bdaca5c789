//! The terminal: keys and signals in, frames out. The only user of crossterm.

mod decode;
mod modes;
mod screen;
mod token;

use std::{
    fs::File,
    io::{self, ErrorKind, Read, Write},
    mem, thread,
    time::{Duration, Instant},
};

use crossterm::{clipboard::CopyToClipboard, queue};

pub use modes::restore;

use crate::{
    editor::{Action, Editor},
    os::{self, Signal, Signals},
    progress::Progress,
    view::{self, Row, Style},
};
use decode::Decoder;
use screen::Screen;

pub enum Event {
    Action(Action),
    /// The program is asked to end by this signal.
    Signal(i32),
}

/// Dropping it restores the terminal.
pub struct Terminal {
    input: File,
    output: File,
    mouse: bool,
    /// Caught from the first takeover on. Before that, there is nothing to save or restore.
    signals: Option<Signals>,
    was_suspended: bool,
    decoder: Decoder,
    last_input: Instant,
    screen: Screen,
    progress: Progress,
    /// Goes out with the next frame.
    unsent: Vec<u8>,
}

impl Terminal {
    /// Finds the terminal, and starts to show `progress` on it. Changes no mode.
    pub fn open(mouse: bool, progress: &Progress) -> io::Result<Self> {
        let (input, output) = (os::terminal(io::stdin())?, os::terminal(io::stdout())?);
        let (watched, display) = (progress.clone(), output.try_clone()?);
        // If no thread is to be had, the work is only done in silence.
        let _ = thread::Builder::new()
            .spawn(move || watched.watch(|text| drop(show_progress(&display, text))));
        Ok(Self {
            input,
            output,
            mouse,
            signals: None,
            was_suspended: false,
            decoder: Decoder::default(),
            last_input: Instant::now(),
            screen: Screen::new(),
            progress: progress.clone(),
            unsent: Vec::new(),
        })
    }

    /// Draws `editor` in one write, taking over the terminal first if need be.
    pub fn draw(&mut self, editor: &mut Editor) -> io::Result<()> {
        if self.signals.is_none() {
            self.signals = Some(Signals::for_editor()?);
        }
        let was_drawn_on = self.progress.take_was_shown();
        if !modes::is_taken() {
            if was_drawn_on {
                self.output.write_all(b"\r\x1B[K")?;
            }
            modes::take(&self.output, self.mouse)?;
            self.screen.forget();
        } else if was_drawn_on {
            self.screen.forget();
        }
        let (width, height) = os::window_size(&self.output);
        self.screen.update(view::render(editor, width, height), &mut self.unsent)?;
        self.output.write_all(&mem::take(&mut self.unsent))
    }

    /// Sleeps until something happens or `timeout` passes, and returns all that is waiting.
    /// A closed terminal is an error.
    pub fn wait(&mut self, timeout: Option<Duration>) -> io::Result<Vec<Event>> {
        let patience =
            self.decoder.patience().map(|limit| limit.saturating_sub(self.last_input.elapsed()));
        let is_readable =
            os::wait(&self.input, self.signals.as_ref(), patience.into_iter().chain(timeout).min());
        let mut events = Vec::new();
        for signal in self.signals.as_mut().map(Signals::take).unwrap_or_default() {
            match signal {
                Signal::End(number) => return Ok(vec![Event::Signal(number)]),
                Signal::Stop => self.suspend(false),
                // A stop that we could not catch may have let a shell change the modes.
                Signal::Continue if !mem::take(&mut self.was_suspended) => restore(),
                Signal::Continue => {}
                Signal::Resize => self.screen.forget(),
            }
        }
        if !modes::is_taken() {
            // The next draw takes it again. Until then a read could block.
        } else if is_readable {
            events.extend(self.read()?.into_iter().map(Event::Action));
        } else if self.decoder.patience().is_some_and(|limit| self.last_input.elapsed() >= limit) {
            events.extend(self.decoder.give_up().into_iter().map(Event::Action));
        }
        Ok(events)
    }

    fn read(&mut self) -> io::Result<Vec<Action>> {
        let mut bytes = [0; 4096];
        self.last_input = Instant::now();
        match self.input.read(&mut bytes) {
            Ok(0) => Err(ErrorKind::UnexpectedEof.into()),
            Ok(count) => Ok(self.decoder.feed(&bytes[..count])),
            Err(error)
                if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) =>
            {
                Ok(Vec::new())
            }
            Err(error) => Err(error),
        }
    }

    /// Drops the keys that were typed ahead.
    pub fn drop_waiting_keys(&mut self) {
        while os::wait(&self.input, None, Some(Duration::ZERO)) && self.read().is_ok() {}
    }

    pub fn is_ours(&self) -> bool {
        modes::is_taken()
    }

    /// A test of whether a key is waiting.
    pub fn key_watcher(&self) -> io::Result<Box<dyn Fn() -> bool>> {
        let input = self.input.try_clone()?;
        Ok(Box::new(move || os::wait(&input, None, Some(Duration::ZERO))))
    }

    pub fn set_clipboard(&mut self, text: &[u8]) -> io::Result<()> {
        queue!(self.unsent, CopyToClipboard::to_clipboard_from(text))
    }

    /// Gives the terminal back and stops, until the shell continues us.
    pub fn suspend(&mut self, whole_job: bool) {
        restore();
        self.was_suspended = true;
        os::stop(whole_job);
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // A cut just before quitting should still reach the clipboard.
        let _ = self.output.write_all(&self.unsent);
        restore();
    }
}

/// Shows `text` on the last row, or on the shell's line while a pipe is being read.
fn show_progress(mut output: &File, text: &str) -> io::Result<()> {
    let mut out = Vec::new();
    if modes::is_taken() {
        let (width, height) = os::window_size(output);
        Screen::new().draw(
            &Row::new(width).with(Style::Strong, format!(" {text}")),
            height - 1,
            &mut out,
        )?;
    } else {
        write!(out, "\r{text}\x1B[K")?;
    }
    output.write_all(&out)
}
