//! Starts a program with no signal ignored, however the tests were started.
#![allow(unsafe_code)]

use std::{os::unix::process::CommandExt, process::Command};

/// A child inherits ignored signals, and rotedit keeps them so. `nohup` ignores SIGHUP, and a
/// script's `&` ignores SIGINT and SIGQUIT.
pub fn reset_in_child(command: &mut Command) {
    let reset = || {
        for signal in 1..32 {
            // SAFETY: the default action runs no code of ours. SIGKILL and SIGSTOP only refuse.
            unsafe { libc::signal(signal, libc::SIG_DFL) };
        }
        Ok(())
    };
    // SAFETY: `reset` calls only `signal`, which is async-signal-safe.
    unsafe { command.pre_exec(reset) };
}
