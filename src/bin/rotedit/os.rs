//! Every Unix-only call of the program: names, signals and the terminal device.

use std::{
    ffi::OsStr,
    fs::File,
    io::{self, IsTerminal},
    os::{
        fd::{AsFd, BorrowedFd},
        unix::{ffi::OsStrExt, fs::FileTypeExt, net::UnixStream},
    },
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    process,
};
use signal_hook::{
    consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ},
    iterator::{backend::SignalDelivery, exfiltrator::SignalOnly},
    low_level,
};

const FATAL: [i32; 4] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM];

pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    OsStr::from_bytes(bytes).into()
}

/// A path as text that is safe to print.
pub fn show(path: &Path) -> String {
    crate::text::visible(path.as_os_str().as_bytes())
}

pub fn is_pipe(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.file_type().is_fifo())
}

/// Makes a write beyond `ulimit -f` fail, instead of killing the process.
pub fn survive_file_size_limit() {
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
}

/// Puts off a fatal signal until `work` is done. For the last thing that the process does.
pub fn without_interruption<R>(work: impl FnOnce() -> R) -> R {
    let signals = Signals::catch(&FATAL);
    let result = work();
    if let Some(Signal::End(signal)) = signals.ok().and_then(|mut signals| signals.take().pop()) {
        die_of(signal);
    }
    result
}

/// Ends the process as `signal` would have, so that the parent sees the cause.
pub fn die_of(signal: i32) {
    let _ = low_level::emulate_default_handler(signal);
}

/// Stops until continued: the whole job, as a shell's Ctrl+Z would, or else this process alone.
pub fn stop(whole_job: bool) {
    let _ = match whole_job {
        true => process::kill_current_process_group(process::Signal::STOP),
        false => process::kill_process(process::getpid(), process::Signal::STOP),
    };
}

pub enum Signal {
    End(i32),
    Stop,
    Continue,
    Resize,
}

pub struct Signals(SignalDelivery<UnixStream, SignalOnly>);

impl Signals {
    pub fn for_editor() -> io::Result<Self> {
        Self::catch(&[&FATAL[..], &[SIGTSTP, SIGCONT, SIGWINCH]].concat())
    }

    fn catch(signals: &[i32]) -> io::Result<Self> {
        let (read, write) = UnixStream::pair()?;
        SignalDelivery::with_pipe(read, write, SignalOnly, signals).map(Self)
    }

    /// The signals that came since the last call.
    pub fn take(&mut self) -> Vec<Signal> {
        let name = |signal| match signal {
            SIGTSTP => Signal::Stop,
            SIGCONT => Signal::Continue,
            SIGWINCH => Signal::Resize,
            fatal => Signal::End(fatal),
        };
        self.0.pending().map(name).collect()
    }
}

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
    let watch = |file| PollFd::from_borrowed_fd(file, PollFlags::IN);
    let other: BorrowedFd = signals.map_or(input.as_fd(), |signals| signals.0.get_read().as_fd());
    let mut watched = [watch(input.as_fd()), watch(other)];
    let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
    poll(&mut watched, timeout.as_ref()).is_ok() && !watched[0].revents().is_empty()
}
