//! The terminal device, and waiting for it.

use std::{
    fs::File,
    io::{self, ErrorKind, IsTerminal, Read, Write},
    os::fd::{AsFd, BorrowedFd},
    time::Duration,
};

use rustix::event::PollFlags;

use super::Signals;
#[cfg(target_vendor = "apple")]
use super::select::is_ready;

/// The terminal behind `stream`, or the controlling one if that is redirected.
pub fn terminal(stream: impl AsFd + IsTerminal) -> io::Result<File> {
    match stream.is_terminal() {
        true => Ok(stream.as_fd().try_clone_to_owned()?.into()),
        false => File::options().read(true).write(true).open("/dev/tty"),
    }
}

/// Columns and rows. A terminal that reports none, as a serial line does, counts as 80 by 24.
pub fn window_size(terminal: &File) -> (usize, usize) {
    let (columns, rows) =
        rustix::termios::tcgetwinsize(terminal).map_or((0, 0), |s| (s.ws_col, s.ws_row));
    let or = |size: u16, default| if size == 0 { default } else { size.into() };
    (or(columns, 80), or(rows, 24))
}

/// Sleeps until input, a signal or the timeout. Returns whether reading `input` will not block,
/// which is also so when the terminal is gone.
pub fn wait(input: &File, signals: Option<&Signals>, timeout: Option<Duration>) -> bool {
    let other = signals.map_or(input.as_fd(), Signals::as_fd);
    is_ready([input.as_fd(), other], PollFlags::IN, timeout)
}

/// Sleeps until either of `files` is ready for `what`, and returns whether the first is.
#[cfg(not(target_vendor = "apple"))]
fn is_ready(files: [BorrowedFd; 2], what: PollFlags, timeout: Option<Duration>) -> bool {
    use rustix::event::{PollFd, Timespec, poll};
    let mut watched = files.map(|file| PollFd::from_borrowed_fd(file, what));
    let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
    poll(&mut watched, timeout.as_ref()).is_ok() && !watched[0].revents().is_empty()
}

/// A stream that waits, even if another program has left it non-blocking. That mode is shared, and
/// so not ours to change.
pub struct Patient<F>(pub F);

impl<F: AsFd> Patient<F> {
    fn retry<R>(
        &mut self,
        what: PollFlags,
        mut call: impl FnMut(&mut F) -> io::Result<R>,
    ) -> io::Result<R> {
        loop {
            match call(&mut self.0) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    let file: BorrowedFd = self.0.as_fd();
                    is_ready([file, file], what, None);
                }
                result => return result,
            }
        }
    }
}

impl<F: AsFd + Read> Read for Patient<F> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.retry(PollFlags::IN, |file| file.read(bytes))
    }
}

impl<F: AsFd + Write> Write for Patient<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(PollFlags::OUT, |file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.retry(PollFlags::OUT, Write::flush)
    }
}
