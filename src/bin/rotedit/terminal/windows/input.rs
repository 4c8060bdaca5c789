//! The console's queue of input records.
#![allow(unsafe_code, reason = "crossterm hands out no record as it is")]

use std::{fs::File, io, os::windows::io::AsRawHandle, time::Duration};

use windows_sys::Win32::{
    Foundation::WAIT_TIMEOUT,
    System::{
        Console::{
            GetNumberOfConsoleInputEvents, INPUT_RECORD, KEY_EVENT, MOUSE_EVENT, ReadConsoleInputW,
            WINDOW_BUFFER_SIZE_EVENT,
        },
        Threading::WaitForSingleObject,
    },
};

use crate::terminal::console::ConsoleEvent;

/// Waits until `console` has a record of any kind. After an error it returns true, so that a read finds that too.
pub(super) fn wait(console: &File, timeout: Duration) -> bool {
    let milliseconds = timeout.as_micros().div_ceil(1000) as u32;
    // SAFETY: the handle is open.
    unsafe { WaitForSingleObject(console.as_raw_handle(), milliseconds) != WAIT_TIMEOUT }
}

/// Gives `visit` each key and mouse record that waits. Returns whether the window has a new size.
pub(super) fn read(console: &File, mut visit: impl FnMut(ConsoleEvent)) -> io::Result<bool> {
    let (handle, mut records) = (console.as_raw_handle(), [INPUT_RECORD::default(); 256]);
    let (mut count, mut is_resized) = (0, false);
    loop {
        // SAFETY: the handle is open, and `records` has room for as many as are asked for.
        let is_done = unsafe {
            GetNumberOfConsoleInputEvents(handle, &mut count) != 0
                && (count == 0
                    || ReadConsoleInputW(
                        handle,
                        records.as_mut_ptr(),
                        count.min(records.len() as u32),
                        &mut count,
                    ) != 0)
        };
        match (is_done, count) {
            (false, _) => return Err(io::Error::last_os_error()),
            (true, 0) => return Ok(is_resized),
            _ => {}
        }
        for record in &records[..count as usize] {
            is_resized |= u32::from(record.EventType) == WINDOW_BUFFER_SIZE_EVENT;
            plain(record).into_iter().for_each(&mut visit);
        }
    }
}

fn plain(record: &INPUT_RECORD) -> Option<ConsoleEvent> {
    // SAFETY: every member of these unions is plain numbers, and all their bytes are set.
    let (key, unit, mouse) = unsafe {
        (record.Event.KeyEvent, record.Event.KeyEvent.uChar.UnicodeChar, record.Event.MouseEvent)
    };
    match record.EventType.into() {
        KEY_EVENT => Some(ConsoleEvent::Key {
            is_down: key.bKeyDown != 0,
            repeats: key.wRepeatCount,
            key: key.wVirtualKeyCode,
            unit,
            held: key.dwControlKeyState,
        }),
        MOUSE_EVENT => Some(ConsoleEvent::Mouse {
            x: mouse.dwMousePosition.X,
            y: mouse.dwMousePosition.Y,
            buttons: mouse.dwButtonState,
            flags: mouse.dwEventFlags,
            held: mouse.dwControlKeyState,
        }),
        _ => None,
    }
}
