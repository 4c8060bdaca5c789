//! A program in a real pseudo-terminal, and the screen that it draws.
#![allow(dead_code, reason = "the tests, the benchmarks and the screenshot each use a part")]

mod signals;

use std::{
    io::{ErrorKind, Read, Write},
    num::NonZero,
    process::{Child, Command, ExitStatus},
    time::{Duration, Instant},
};

use pty_process::{Size, blocking};
use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    process::{Pid, Signal, kill_process},
};

/// Only a failing test waits this long.
const DEADLINE: Duration = Duration::from_secs(60);

pub struct Pty {
    master: Option<blocking::Pty>,
    pub child: Child,
    pub terminal: vt100::Parser,
    /// Every byte that the program wrote.
    pub output: Vec<u8>,
    initial_modes: String,
}

fn cells(size: u16, default: u16) -> NonZero<u16> {
    NonZero::new(size).or(NonZero::new(default)).unwrap()
}

impl Pty {
    pub fn spawn(command: Command) -> Self {
        Self::spawn_sized(command, 80, 24)
    }

    pub fn spawn_sized(mut command: Command, columns: u16, rows: u16) -> Self {
        command.env("TERM", "xterm-256color");
        signals::reset_in_child(&mut command);
        let (master, slave) = blocking::open().unwrap();
        master.resize(Size::new(rows, columns)).unwrap();
        rustix::io::ioctl_fionbio(&master, true).unwrap();
        let terminal = vt100::Parser::new(cells(rows, 24), cells(columns, 80), 0);
        let initial_modes = modes(&master, &terminal);
        let child = blocking::Command::from(command).spawn(slave).unwrap();
        Self { master: Some(master), child, terminal, output: Vec::new(), initial_modes }
    }

    fn master(&self) -> &blocking::Pty {
        self.master.as_ref().expect("the terminal is open")
    }

    /// Waits up to `limit` for output and takes it in. Returns whether there was any.
    pub fn pump(&mut self, limit: Duration) -> bool {
        let Some(mut master) = self.master.as_ref() else { return false };
        let _ = poll(
            &mut [PollFd::new(master, PollFlags::IN)],
            Some(&Timespec::try_from(limit).unwrap()),
        );
        let mut bytes = [0; 1 << 14];
        let count = master.read(&mut bytes).unwrap_or(0);
        self.terminal.process(&bytes[..count]);
        self.output.extend_from_slice(&bytes[..count]);
        count > 0
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        let mut rest = bytes.as_ref();
        while !rest.is_empty() {
            match self.master().write(rest) {
                Ok(count) => rest = &rest[count..],
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    self.pump(Duration::from_millis(1));
                }
                Err(error) => panic!("{error}\n{}", self.screen()),
            }
        }
        self
    }

    /// Types `keys`, in which `<C-s>`, `<A-Up>`, `<S-Tab>` and so on stand for what xterm sends.
    pub fn keys(&mut self, keys: &str) -> &mut Self {
        let mut pieces = keys.split('<');
        let mut bytes = pieces.next().unwrap_or_default().to_owned();
        for (name, text) in pieces.map(|piece| piece.split_once('>').unwrap()) {
            bytes += &(encode(name) + text);
        }
        self.send(bytes)
    }

    pub fn screen(&self) -> String {
        self.terminal.screen().contents()
    }

    #[track_caller]
    pub fn wait_until(
        &mut self,
        what: &str,
        mut is_so: impl FnMut(&mut Self) -> bool,
    ) -> &mut Self {
        let start = Instant::now();
        while !is_so(self) {
            assert!(start.elapsed() < DEADLINE, "never saw {what:?} on\n{}", self.screen());
            if !self.pump(Duration::from_millis(2)) {
                // A closed terminal makes no wait of its own.
                std::thread::sleep(Duration::from_micros(100));
            }
        }
        self
    }

    #[track_caller]
    pub fn see(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |pty| pty.screen().contains(text))
    }

    /// Waits for `saved N lines`, which "unsaved" and "not saved" must not pass for.
    #[track_caller]
    pub fn see_saved(&mut self) -> &mut Self {
        let has_count = |rest: &str| rest.starts_with(|first: char| first.is_ascii_digit());
        self.wait_until("a save", |pty| pty.screen().split("saved ").skip(1).any(has_count))
    }

    #[track_caller]
    pub fn see_no(&mut self, text: &str) -> &mut Self {
        self.wait_until(&format!("the end of {text}"), |pty| !pty.screen().contains(text))
    }

    #[track_caller]
    pub fn finish(&mut self) -> ExitStatus {
        self.wait_until("the exit", |pty| pty.child.try_wait().unwrap().is_some());
        while self.pump(Duration::ZERO) {}
        self.child.wait().unwrap()
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.terminal.set_size(cells(rows, 24), cells(columns, 80));
        self.master().resize(Size::new(rows, columns)).unwrap();
        self
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
        self
    }

    /// As when the window is closed.
    pub fn hang_up(&mut self) -> &mut Self {
        self.master = None;
        self
    }

    /// Whether the settings and modes are those that the program found.
    pub fn is_restored(&self) -> bool {
        let last = |sequence: &[u8]| memchr::memmem::rfind(&self.output, sequence);
        modes(self.master(), &self.terminal) == self.initial_modes
            && last(b"\x1B[?7h") >= last(b"\x1B[?7l")
    }

    pub fn is_raw(&self) -> bool {
        let settings = rustix::termios::tcgetattr(self.master()).unwrap();
        !settings.local_modes.contains(rustix::termios::LocalModes::ECHO)
    }

    /// A field of the program's `/proc/PID/status`, such as `VmHWM`.
    pub fn status(&self, field: &str) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id()))
            .unwrap_or_default();
        let value = status.lines().find_map(|line| line.strip_prefix(field)?.strip_prefix(':'));
        value.and_then(|value| value.split_whitespace().next()).unwrap_or_default().into()
    }

    pub fn peak_memory(&self) -> usize {
        self.status("VmHWM").parse().map_or(0, |kibibytes: usize| kibibytes << 10)
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn modes(master: &blocking::Pty, terminal: &vt100::Parser) -> String {
    let (screen, settings) = (terminal.screen(), rustix::termios::tcgetattr(master).unwrap());
    let shown = (screen.alternate_screen(), screen.hide_cursor(), screen.attributes_formatted());
    format!("{settings:?} {shown:?} {:?}", screen.input_mode_formatted())
}

fn encode(name: &str) -> String {
    let (held, cap) = name.rsplit_once('-').unwrap_or(("", name));
    let bits =
        [('S', 1), ('A', 2), ('C', 4)].into_iter().filter(|(letter, _)| held.contains(*letter));
    let modifiers: u8 = 1 + bits.map(|(_, bit)| bit).sum::<u8>();
    let (number, last) = match (held, cap) {
        ("C", letter) if letter.len() == 1 => {
            return char::from(letter.as_bytes()[0] & 0x1F).into();
        }
        ("A", letter) if letter.len() == 1 => return format!("\x1B{letter}"),
        ("A", "BS") => return "\x1B\x7F".into(),
        ("S", "Tab") => return "\x1B[Z".into(),
        (_, "BS") => return "\x7F".into(),
        (_, "Enter") => return "\r".into(),
        (_, "Tab") => return "\t".into(),
        // The form that no later key can run into.
        (_, "Esc") => (27, 'u'),
        (_, "Del") => (3, '~'),
        (_, "PgUp") => (5, '~'),
        (_, "PgDn") => (6, '~'),
        _ => {
            let caps = ["Up", "Down", "Right", "Left", "Home", "End", "F1", "F2", "F3", "F4"];
            (1, char::from(b"ABCDHFPQRS"[caps.iter().position(|known| *known == cap).expect(name)]))
        }
    };
    match (number, modifiers) {
        (1, 1) => format!("\x1B{}{last}", if last >= 'P' { 'O' } else { '[' }),
        (_, 1) => format!("\x1B[{number}{last}"),
        _ => format!("\x1B[{number};{modifiers}{last}"),
    }
}
