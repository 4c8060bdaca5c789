//! Taking over the terminal, and the one routine that gives it back.

use std::{
    fs::File,
    io::{self, Write},
    sync::{Mutex, MutexGuard, PoisonError},
};

use crossterm::{
    cursor::Show,
    queue,
    style::{Attribute, Print, SetAttribute},
    terminal::{self, DisableLineWrap, EnableLineWrap, EnterAlternateScreen, LeaveAlternateScreen},
};

// crossterm has these only together with its reader. Its mouse mode would also report every
// motion, and wake an idle editor.
const PASTE_ON: &str = "\x1B[?2004h";
const MOUSE_ON: &str = "\x1B[?1002h\x1B[?1006h";
const PASTE_AND_MOUSE_OFF: &str = "\x1B[?1006l\x1B[?1002l\x1B[?2004l";

/// The terminal, while it is ours. Static, so that the panic hook can give it back.
static TAKEN: Mutex<Option<File>> = Mutex::new(None);

fn taken() -> MutexGuard<'static, Option<File>> {
    TAKEN.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn is_taken() -> bool {
    taken().is_some()
}

pub(super) fn take(mut output: &File, mouse: bool) -> io::Result<()> {
    if taken().replace(output.try_clone()?).is_some() {
        return Ok(());
    }
    terminal::enable_raw_mode()?;
    let mut commands = Vec::new();
    // Without wrapping, a glyph that the terminal draws wider than we reckon cannot spill over.
    queue!(commands, EnterAlternateScreen, DisableLineWrap, Print(PASTE_ON))?;
    queue!(commands, Print(if mouse { MOUSE_ON } else { "" }))?;
    output.write_all(&commands)
}

/// Puts the terminal back as it was found. On a closed one there is nothing to do about errors.
pub fn restore() {
    let Some(mut output) = taken().take() else { return };
    let mut commands = Vec::new();
    let _ = queue!(commands, Print(PASTE_AND_MOUSE_OFF), SetAttribute(Attribute::Reset));
    let _ = queue!(commands, EnableLineWrap, Show, LeaveAlternateScreen);
    let _ = output.write_all(&commands);
    let _ = terminal::disable_raw_mode();
}
