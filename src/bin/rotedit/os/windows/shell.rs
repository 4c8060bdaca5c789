//! A command of `cmd.exe` as a filter.
#![allow(unsafe_code, reason = "only a job object can end all that a command has started")]

use std::{
    io::{self, Read, Write},
    os::windows::{
        io::{AsRawHandle, HandleOrNull, OwnedHandle},
        process::CommandExt,
    },
    process::{Child, Command, Stdio},
    ptr, thread,
    time::Duration,
};

use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, TerminateJobObject,
};

use crate::os::{Filtered, MOST_MESSAGE, require_finite};

/// With this, the command cannot take our keys or write on our screen.
const CREATE_NO_WINDOW: u32 = 0x0800_0000;

/// Ends the command, and all that it has started, when dropped.
struct Running {
    child: Child,
    job: Option<OwnedHandle>,
}

impl Running {
    fn start(script: &str) -> io::Result<Self> {
        let mut command = Command::new(std::env::var_os("ComSpec").unwrap_or("cmd.exe".into()));
        // With `/s`, the shell takes off the outer quotes and leaves the rest as it is.
        command.raw_arg(format!("/d /s /c \"{script}\"")).creation_flags(CREATE_NO_WINDOW);
        let child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        // SAFETY: null asks for the defaults. The result is null, or a new handle that nothing else owns.
        let job =
            unsafe { HandleOrNull::from_raw_handle(CreateJobObjectW(ptr::null(), ptr::null())) };
        let job = OwnedHandle::try_from(job).ok();
        if let Some(job) = &job {
            // SAFETY: both handles are open.
            unsafe { AssignProcessToJobObject(job.as_raw_handle(), child.as_raw_handle()) };
        }
        Ok(Self { child, job })
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(job) = &self.job {
            // SAFETY: the handle is open.
            unsafe { TerminateJobObject(job.as_raw_handle(), 1) };
        }
        let _ = self.child.kill();
    }
}

/// Runs `script` on `input`, or gives `None` once `is_cancelled`. Pipes cannot be polled here, so each has
/// a thread.
pub fn filter(
    script: &str,
    input: &[u8],
    is_cancelled: impl Fn() -> bool,
) -> io::Result<Option<Filtered>> {
    thread::scope(|scope| {
        let mut running = Running::start(script)?;
        let Child { stdin, stdout, stderr, .. } = &mut running.child;
        let (stdin, stdout, stderr) = (stdin.take(), stdout.take(), stderr.take());
        // A command need not read all.
        thread::Builder::new()
            .spawn_scoped(scope, || stdin.map(|mut pipe| pipe.write_all(input)))?;
        let output = thread::Builder::new()
            .spawn_scoped(scope, || drain(stdout, |it| require_finite(it, input.len())))?;
        let shorten = |message: &mut Vec<u8>| {
            message.truncate(MOST_MESSAGE);
            Ok(())
        };
        let message = thread::Builder::new().spawn_scoped(scope, move || drain(stderr, shorten))?;
        let status = loop {
            match running.child.try_wait()? {
                _ if is_cancelled() => return Ok(None),
                Some(status) if output.is_finished() => break status,
                _ => thread::sleep(Duration::from_millis(2)),
            }
        };
        drop(running);
        let [output, message] =
            [output, message].map(|it| it.join().unwrap_or(Err(io::ErrorKind::Other.into())));
        Ok(Some(Filtered { status, output: output?, message: message? }))
    })
}

/// Reads `pipe` to its end, and lets `limit` look at the bytes after each piece.
fn drain(
    mut pipe: Option<impl Read>,
    limit: impl Fn(&mut Vec<u8>) -> io::Result<()>,
) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while pipe.as_mut().map_or(Ok(0), |pipe| pipe.take(1 << 20).read_to_end(&mut bytes))? > 0 {
        limit(&mut bytes)?;
    }
    Ok(bytes)
}
