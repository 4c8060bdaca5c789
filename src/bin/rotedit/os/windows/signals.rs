//! Ctrl+C, Ctrl+Break and the closing of the window. Windows tells of each on a thread of its own.
#![allow(unsafe_code)]

use std::{
    io,
    sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
};

use windows_sys::Win32::{
    Foundation::STATUS_CONTROL_C_EXIT,
    System::Console::{CTRL_BREAK_EVENT, SetConsoleCtrlHandler},
};

use crate::os::Signal;

/// How many parts of the program want to finish something first.
static CATCHERS: AtomicUsize = AtomicUsize::new(0);
static IS_CAUGHT: AtomicBool = AtomicBool::new(false);

extern "system" fn on_event(event: u32) -> i32 {
    if CATCHERS.load(SeqCst) == 0 {
        return 0;
    }
    IS_CAUGHT.store(true, SeqCst);
    // If the window closes, the process ends when this returns, or after five seconds. The main thread
    // writes the recovery copy meanwhile, and ends it sooner.
    if event > CTRL_BREAK_EVENT {
        loop {
            std::thread::park();
        }
    }
    1
}

pub fn prepare() {
    // SAFETY: the handler lives as long as the process, and uses only atomics.
    unsafe { SetConsoleCtrlHandler(Some(on_event), 1) };
}

/// Puts off a request to end until `work` is done. `work` can ask whether one has come.
pub fn without_interruption<R>(work: impl FnOnce(fn() -> bool) -> R) -> R {
    CATCHERS.fetch_add(1, SeqCst);
    let result = work(|| IS_CAUGHT.load(SeqCst));
    if CATCHERS.fetch_sub(1, SeqCst) == 1 && IS_CAUGHT.load(SeqCst) {
        die_of(STATUS_CONTROL_C_EXIT);
    }
    result
}

pub fn die_of(status: i32) {
    std::process::exit(status)
}

/// Windows has no job control.
pub fn stop() {}

pub fn stop_job() {}

pub struct Signals;

impl Signals {
    pub fn catch() -> io::Result<Self> {
        CATCHERS.fetch_add(1, SeqCst);
        Ok(Self)
    }

    pub fn has_any(&self) -> bool {
        IS_CAUGHT.load(SeqCst)
    }

    pub fn take(&mut self) -> Vec<Signal> {
        Vec::from_iter(self.has_any().then_some(Signal::End(STATUS_CONTROL_C_EXIT)))
    }
}
