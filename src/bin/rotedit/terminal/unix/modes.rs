//! Taking over the terminal, and the one routine that gives it back.

use std::{
    fs::File,
    io::{self, Write},
    sync::{
        OnceLock,
        atomic::{AtomicBool, Ordering},
    },
};

use rustix::termios::{self, OptionalActions, Termios};

use crate::os::{self, Patient};

const TAKE: &str = concat!(
    "\x1B[?1049h",            // the alternate screen
    "\x1B[?7l", // no wrapping, so that a glyph drawn wider than we reckon cannot spill over
    "\x1B[?2004h", // brackets around pastes
    "\x1B[?1h\x1B=", // keypad mode, in which alone keys send what terminfo says
    "\x1B[?1036s\x1B[?1036h", // xterm's Alt as an ESC, with the user's choice saved
);
/// Clicks and drags. Reports of every motion would wake an idle editor.
const MOUSE_ON: &str = "\x1B[?1002h\x1B[?1006h";
const GIVE_BACK: &str = concat!(
    "\x1B[?1006l\x1B[?1002l",
    "\x1B[?1036l\x1B[?1036r",
    "\x1B[?1l\x1B>",
    "\x1B[?2004l",
    "\x1B[0m\x1B[?7h\x1B[?25h",
    "\x1B[H\x1B[J", // for terminals without an alternate screen, as GNU screen is by default
    "\x1B[?1049l",
);

/// The terminal and its settings as found. Static and without a lock, for a signal handler.
static FOUND: OnceLock<(File, Termios)> = OnceLock::new();
static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub fn is_taken() -> bool {
    IS_TAKEN.load(Ordering::SeqCst)
}

pub fn take(output: &File, mouse: bool) -> io::Result<()> {
    let found = (output.try_clone()?, termios::tcgetattr(output)?);
    let mut raw = FOUND.get_or_init(|| found).1.clone();
    raw.make_raw();
    os::before_dying(restore);
    IS_TAKEN.store(true, Ordering::SeqCst);
    rustix::io::retry_on_intr(|| termios::tcsetattr(output, OptionalActions::Now, &raw))?;
    Patient(output).write_all([TAKE, if mouse { MOUSE_ON } else { "" }].concat().as_bytes())
}

/// Puts the terminal back as it was found. On a closed one there is nothing to do about errors.
pub fn restore() {
    if let Some((output, settings)) = FOUND.get().filter(|_| IS_TAKEN.swap(false, Ordering::SeqCst))
    {
        let _ = Patient(output).write_all(GIVE_BACK.as_bytes());
        let _ = termios::tcsetattr(output, OptionalActions::Now, settings);
    }
}
