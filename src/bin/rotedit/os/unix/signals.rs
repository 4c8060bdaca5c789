//! Signals. No safe call reads or restores a signal's disposition.
#![allow(unsafe_code)]

use std::{
    io, mem,
    os::{
        fd::{AsFd, BorrowedFd},
        unix::net::UnixStream,
    },
    ptr,
    sync::{Arc, OnceLock},
};

use libc::{
    SIGABRT, SIGALRM, SIGBUS, SIGCONT, SIGFPE, SIGHUP, SIGILL, SIGINT, SIGQUIT, SIGSEGV, SIGSYS,
    SIGTERM, SIGTRAP, SIGTSTP, SIGUSR1, SIGUSR2, SIGWINCH, SIGXCPU, SIGXFSZ,
};
use rustix::process;
use signal_hook::{
    iterator::{backend::SignalDelivery, exfiltrator::SignalOnly},
    low_level,
};

use crate::os::Signal;

/// Requests to end, which can wait until the text is safe.
const FATAL: [i32; 8] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];
/// Ends that cannot wait.
const CRASHES: [i32; 7] = [SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP];

fn action(handler: libc::sighandler_t, flags: libc::c_int) -> libc::sigaction {
    // SAFETY: the struct is plain numbers, and zeros are an empty mask.
    let mut action: libc::sigaction = unsafe { mem::zeroed() };
    (action.sa_sigaction, action.sa_flags) = (handler, flags);
    action
}

/// Returns what `signal` does, and makes that `new` if there is one.
fn exchange(signal: i32, new: Option<&libc::sigaction>) -> libc::sigaction {
    let mut old = action(libc::SIG_DFL, 0);
    // SAFETY: both pointers are valid or null. A handler that this file installs is the default,
    // one that was installed before, or one that makes only calls that are safe in a handler.
    unsafe { libc::sigaction(signal, new.map_or(ptr::null(), ptr::from_ref), &mut old) };
    old
}

/// Whoever started us, as `nohup` does, meant such a signal to have no effect.
fn is_ignored(signal: i32) -> bool {
    exchange(signal, None).sa_sigaction == libc::SIG_IGN
}

/// Has `last_act`, which must be safe in a signal handler, called before an abort or a fault.
pub fn before_dying(last_act: fn()) {
    static LAST_ACT: OnceLock<fn()> = OnceLock::new();
    extern "C" fn on_crash(signal: i32) {
        LAST_ACT.get().inspect(|act| act());
        // The default is back by now.
        let _ = low_level::raise(signal);
    }
    if LAST_ACT.set(last_act).is_ok() {
        let handler = on_crash as extern "C" fn(i32) as libc::sighandler_t;
        for signal in CRASHES.into_iter().filter(|&signal| !is_ignored(signal)) {
            exchange(signal, Some(&action(handler, libc::SA_RESETHAND | libc::SA_ONSTACK)));
        }
    }
}

/// Makes a write beyond `ulimit -f` fail, instead of killing the process.
pub fn prepare() {
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
}

/// Puts off a fatal signal until `work` is done. `work` can ask whether one has come.
pub fn without_interruption<R>(work: impl FnOnce(fn() -> bool) -> R) -> R {
    use std::sync::atomic::{AtomicI32, Ordering};
    static CAUGHT: AtomicI32 = AtomicI32::new(0);
    extern "C" fn note(signal: i32) {
        CAUGHT.store(signal, Ordering::Relaxed);
    }
    let noting = action(note as extern "C" fn(i32) as libc::sighandler_t, libc::SA_RESTART);
    let before = FATAL.map(|signal| exchange(signal, (!is_ignored(signal)).then_some(&noting)));
    let result = work(|| CAUGHT.load(Ordering::Relaxed) != 0);
    for (signal, action) in FATAL.into_iter().zip(&before) {
        exchange(signal, Some(action));
    }
    if let signal @ 1.. = CAUGHT.swap(0, Ordering::Relaxed) {
        let _ = low_level::raise(signal);
    }
    result
}

/// Ends the process as `signal` would have, so that the parent sees the cause.
pub fn die_of(signal: i32) {
    let _ = low_level::emulate_default_handler(signal);
}

/// Stops this process until it is continued.
pub fn stop() {
    let _ = process::kill_process(process::getpid(), process::Signal::STOP);
}

/// Stops the whole job, as a shell's Ctrl+Z would. The system drops this signal, unlike SIGSTOP,
/// if there is no shell to continue the job.
pub fn stop_job() {
    if !is_ignored(SIGTSTP) {
        let before = exchange(SIGTSTP, Some(&action(libc::SIG_DFL, 0)));
        let _ = process::kill_current_process_group(process::Signal::TSTP);
        exchange(SIGTSTP, Some(&before));
    }
}

pub struct Signals(SignalDelivery<UnixStream, SignalOnly>);

impl Signals {
    pub fn catch() -> io::Result<Self> {
        let heeded = FATAL.into_iter().chain([SIGTSTP]).filter(|&signal| !is_ignored(signal));
        let (read, write) = UnixStream::pair()?;
        SignalDelivery::with_pipe(read, write, SignalOnly, heeded.chain([SIGCONT, SIGWINCH]))
            .map(Self)
    }

    /// What becomes readable when a signal comes.
    pub(super) fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.get_read().as_fd()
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
