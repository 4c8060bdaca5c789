//! Taking over the console, and giving it back.
#![allow(
    unsafe_code,
    reason = "crossterm neither sets the code page nor restores the modes as they were"
)]

use std::{
    fs::File,
    io::{self, Write},
    os::windows::io::AsRawHandle,
    sync::{Mutex, MutexGuard, PoisonError},
};

use windows_sys::Win32::System::Console::{
    ENABLE_EXTENDED_FLAGS, ENABLE_MOUSE_INPUT, ENABLE_PROCESSED_OUTPUT, ENABLE_QUICK_EDIT_MODE,
    ENABLE_VIRTUAL_TERMINAL_PROCESSING, ENABLE_WINDOW_INPUT, GetConsoleMode, GetConsoleOutputCP,
    SetConsoleMode, SetConsoleOutputCP,
};

use super::device;

/// The alternate screen, without wrapping.
const TAKE: &str = "\x1B[?1049h\x1B[?7l";
const GIVE_BACK: &str = "\x1B[0m\x1B[?7h\x1B[?25h\x1B[?1049l";
const UTF_8: u32 = 65001;

/// The input and the output, each with its mode as found, and the code page.
struct SavedModes([(File, u32); 2], u32);

fn found() -> MutexGuard<'static, Option<SavedModes>> {
    static FOUND: Mutex<Option<SavedModes>> = Mutex::new(None);
    FOUND.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Gives `console` a mode, and returns the one that it had.
fn exchange_mode(console: &File, mode: u32) -> io::Result<u32> {
    let (handle, mut old) = (console.as_raw_handle(), 0);
    // SAFETY: the handle is open, and `old` outlives the call.
    let is_done =
        unsafe { GetConsoleMode(handle, &mut old) != 0 && SetConsoleMode(handle, mode) != 0 };
    is_done.then_some(old).ok_or_else(io::Error::last_os_error)
}

fn exchange_code_page(page: u32) -> u32 {
    // SAFETY: the calls take and give plain numbers.
    unsafe { (GetConsoleOutputCP(), SetConsoleOutputCP(page)).0 }
}

pub fn is_taken() -> bool {
    found().is_some()
}

pub fn take(mut output: &File, mouse: bool) -> io::Result<()> {
    let (input, own_output) = (device("CONIN$")?, output.try_clone()?);
    let old_output =
        exchange_mode(output, ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING)?;
    // With no further flag, keys come one by one and without an echo, and Ctrl+C is a key.
    let pointer = if mouse { ENABLE_MOUSE_INPUT } else { ENABLE_QUICK_EDIT_MODE };
    let old_input = exchange_mode(&input, ENABLE_EXTENDED_FLAGS | ENABLE_WINDOW_INPUT | pointer)?;
    *found() =
        Some(SavedModes([(input, old_input), (own_output, old_output)], exchange_code_page(UTF_8)));
    output.write_all(TAKE.as_bytes())
}

/// Puts the console back as it was found. On a closed one there is nothing to do about errors.
pub fn restore() {
    if let Some(SavedModes(mut consoles, page)) = found().take() {
        let _ = consoles[1].0.write_all(GIVE_BACK.as_bytes());
        consoles.iter().for_each(|(console, mode)| drop(exchange_mode(console, *mode)));
        exchange_code_page(page);
    }
}
