//! Reaching the system clipboard: by OSC 52, and past the multiplexers that stop that.

use std::{
    env,
    io::{self, Write},
    process::{Command, Stdio},
};

use crossterm::{clipboard::CopyToClipboard, queue};

/// GNU screen prints what a control string has beyond its buffer, of 256 bytes in old releases.
const SCREEN_STRING: usize = 250;

/// Hands `text` to tmux, or else adds to `out` what sets the clipboard.
pub(super) fn set(text: &[u8], out: &mut Vec<u8>) -> io::Result<()> {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    // By default tmux drops a program's OSC 52, but sends its own for a buffer loaded with `-w`.
    if is_set("TMUX") && !is_set("STY") && load_into_tmux(text).unwrap_or(false) {
        return Ok(());
    }
    let mut sequence = Vec::new();
    queue!(sequence, CopyToClipboard::to_clipboard_from(text))?;
    let term = env::var("TERM").unwrap_or_default();
    let may_be_screen = is_set("STY") || term.starts_with("screen") && !is_set("TMUX");
    if term != "linux" && (!may_be_screen || sequence.len() <= SCREEN_STRING) {
        out.extend_from_slice(&sequence);
    }
    if may_be_screen {
        // It passes on the content of each DCS. A bell ends the OSC, as ST would end the DCS.
        let sequence = [sequence.strip_suffix(b"\x1B\\").unwrap_or(&sequence), b"\x07"].concat();
        for piece in sequence.chunks(SCREEN_STRING) {
            out.extend([b"\x1BP", piece, b"\x1B\\"].concat());
        }
    }
    Ok(())
}

fn load_into_tmux(text: &[u8]) -> io::Result<bool> {
    let mut tmux = Command::new("tmux");
    tmux.args(["load-buffer", "-w", "-"]).stdout(Stdio::null()).stderr(Stdio::null());
    let mut tmux = tmux.stdin(Stdio::piped()).spawn()?;
    let written = tmux.stdin.take().is_some_and(|mut input| input.write_all(text).is_ok());
    Ok(tmux.wait()?.success() && written)
}
