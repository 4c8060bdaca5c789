//! A shell command as a filter.
#![allow(unsafe_code, reason = "only `pre_exec` can give a child a session of its own")]

use std::{
    io::{self, ErrorKind, Read, Write},
    os::unix::process::CommandExt,
    process::{Child, Command, Stdio},
    time::Duration,
};

use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    io::ioctl_fionbio,
    process::{Pid, Signal, kill_process_group, setsid},
};

use crate::os::{Filtered, MOST_MESSAGE, require_finite};

/// How long a quiet command keeps us from looking whether to go on.
const PATIENCE: Timespec = Timespec { tv_sec: 0, tv_nsec: 20_000_000 };
/// Ends all that the command has started, unless it has been waited for.
struct Running(Option<Child>);

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(mut child) = self.0.take() {
            let _ = kill_process_group(Pid::from_child(&child), Signal::KILL);
            let _ = child.wait();
        }
    }
}

/// Runs `script` on `input`, or gives `None` once `is_cancelled`. It has no terminal, so a program that
/// would ask for something there fails at once.
pub fn filter(
    script: &str,
    mut input: &[u8],
    is_cancelled: impl Fn() -> bool,
) -> io::Result<Option<Filtered>> {
    let input_len = input.len();
    let mut child = spawn(script)?;
    let (mut stdin, mut stdout, mut stderr) =
        (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let mut running = Running(Some(child));
    stdin.iter().try_for_each(|pipe| ioctl_fionbio(pipe, true))?;
    stdout.iter().try_for_each(|pipe| ioctl_fionbio(pipe, true))?;
    stderr.iter().try_for_each(|pipe| ioctl_fionbio(pipe, true))?;

    let (mut output, mut message) = (Vec::new(), Vec::new());
    while !is_cancelled() {
        match stdin.as_mut().map(|pipe| pipe.write(input)) {
            Some(Ok(written)) if written < input.len() => input = &input[written..],
            Some(Err(error)) if error.kind() == ErrorKind::WouldBlock => {}
            // A command need not read all.
            _ => stdin = None,
        }
        read_some(&mut stdout, &mut output)?;
        require_finite(&output, input_len)?;
        let has_ended = if stdout.is_none() {
            running.0.as_mut().map_or(Ok(None), Child::try_wait)?
        } else {
            None
        };
        read_some(&mut stderr, &mut message)?;
        message.truncate(MOST_MESSAGE);
        if let Some(status) = has_ended {
            running.0 = None;
            return Ok(Some(Filtered { status, output, message }));
        }
        let mut pipes =
            Vec::from_iter(stdin.as_ref().map(|pipe| PollFd::new(pipe, PollFlags::OUT)));
        pipes.extend(stdout.as_ref().map(|pipe| PollFd::new(pipe, PollFlags::IN)));
        pipes.extend(stderr.as_ref().map(|pipe| PollFd::new(pipe, PollFlags::IN)));
        if pipes.is_empty() {
            std::thread::sleep(Duration::from_micros(200));
        } else {
            let _ = poll(&mut pipes, Some(&PATIENCE));
        }
    }
    Ok(None)
}

fn spawn(script: &str) -> io::Result<Child> {
    let mut command = Command::new("/bin/sh");
    command
        .arg("-c")
        .arg(script)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let detach = || {
        setsid()?;
        // Ctrl+C no longer reaches it.
        #[cfg(target_os = "linux")]
        rustix::process::set_parent_process_death_signal(Some(Signal::KILL))?;
        Ok(())
    };
    // SAFETY: between `fork` and `exec`, `detach` makes two system calls, and neither allocates nor locks.
    unsafe { command.pre_exec(detach) }.spawn()
}

/// Adds what `pipe` has to `bytes`, and closes it at its end.
fn read_some(pipe: &mut Option<impl Read>, bytes: &mut Vec<u8>) -> io::Result<()> {
    let mut piece = [0; 1 << 16];
    match pipe.as_mut().map(|pipe| pipe.read(&mut piece)) {
        Some(Ok(0)) => *pipe = None,
        Some(Ok(len)) => {
            bytes.try_reserve(len)?;
            bytes.extend_from_slice(&piece[..len]);
        }
        Some(Err(error))
            if !matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) =>
        {
            return Err(error);
        }
        _ => {}
    }
    Ok(())
}
