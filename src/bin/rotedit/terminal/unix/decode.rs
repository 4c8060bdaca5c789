//! From the terminal's bytes to actions, however the reads cut them up.
//!
//! crossterm's reader is not used. It spins for ever on a closed terminal, takes `ESC ESC [ A`
//! and a sequence split after its ESC for typed text, and replaces stray bytes in a paste.

use std::{mem, time::Duration};

use super::{
    paste::{self, Paste},
    sequences::{ESC, parse},
};
use crate::{editor::Action, terminal::token::InputToken};

/// How long an ESC waits to become a sequence, and a paste without brackets for its next piece.
const ESC_PATIENCE: Duration = Duration::from_millis(50);
/// How long a paste in brackets waits before it shows what it has, and a longer sequence for its end.
const PASTE_PATIENCE: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Decoder {
    pending: Vec<u8>,
    paste: Option<Paste>,
    /// What was last taken for keys because no more came, but may yet prove to start a sequence.
    given_up: Vec<u8>,
    last_byte: u8,
    /// Whether the last reads of a paste in brackets looked like keys. They are pending until more text
    /// shows that they were pasted, or the wait for the closing bracket is over.
    holds_keys: bool,
}

impl Decoder {
    /// How long to wait for more bytes before calling [`give_up`](Self::give_up).
    pub fn patience(&self) -> Option<Duration> {
        match (&self.paste, &self.pending[..]) {
            (Some(paste), _) if paste.is_bracketed && !paste.has_stalled() => Some(PASTE_PATIENCE),
            (Some(paste), _) if paste.is_bracketed => self.holds_keys.then_some(ESC_PATIENCE),
            (Some(_), _) | (_, [ESC] | [ESC, _] | [ESC, ESC, _]) => Some(ESC_PATIENCE),
            (_, [ESC, ..]) => Some(PASTE_PATIENCE),
            _ => None,
        }
    }

    /// Whether the last read leaves the wait running. Otherwise Esc after Esc would prolong it for ever.
    pub fn is_still_waiting(&self) -> bool {
        self.holds_keys && self.paste.as_ref().is_some_and(|paste| !paste.has_stalled())
    }

    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Action> {
        self.join_with_last_read(bytes);
        let mut actions = Vec::new();
        self.holds_keys =
            self.paste.as_ref().is_some_and(|it| it.may_have_lost_end(bytes, &self.pending));
        if self.holds_keys {
            return actions;
        }
        if self.paste.is_none() && paste::looks_pasted_with_controls(&self.pending) {
            self.paste = Some(Paste::with_controls());
        }
        let (mut used, mut typed_until) = (0, 0);
        while let rest @ [_, ..] = &self.pending[used..] {
            if self.paste.is_none() && used >= typed_until {
                let text = &rest[..paste::text_len(rest)];
                typed_until = used + text.len();
                if paste::looks_pasted(text, text.len() == self.pending.len()) {
                    self.paste = Some(Paste::unbracketed(used > 0));
                } else if used == 0
                    && let Some(chunk) = text.utf8_chunks().next()
                    && chunk.valid().chars().nth(1).is_some()
                {
                    actions.push(Action::KeysAtOnce(chunk.valid().into()));
                    used += chunk.valid().len();
                    continue;
                }
            }
            if let Some(paste) = &mut self.paste {
                let (len, has_ended) = paste.take_from(rest);
                used += len;
                if !has_ended {
                    break;
                }
                actions.extend(self.paste.take().and_then(|mut paste| paste.take_action()));
                continue;
            }
            let Some((token, len)) = parse(rest) else { break };
            used += len;
            self.paste = matches!(token, InputToken::PasteStart).then(Paste::bracketed);
            actions.extend(token.action());
        }
        self.pending.drain(..used);
        actions
    }

    /// Adds `bytes` to those pending, and mends what a pause before them has cut in two.
    fn join_with_last_read(&mut self, mut bytes: &[u8]) {
        let given_up = mem::take(&mut self.given_up);
        if is_late_rest(&given_up, bytes) {
            self.pending.extend(given_up);
        }
        let last_byte = mem::replace(&mut self.last_byte, bytes.last().copied().unwrap_or(0));
        if last_byte == b'\r' && self.paste.is_none() {
            bytes = bytes.strip_prefix(b"\n").unwrap_or(bytes);
        }
        // The start of a typed character would still be pending, so this one was pasted.
        let is_inside_character = last_byte >= 0x80 && matches!(bytes, [0x80..0xC0, ..]);
        if is_inside_character && self.paste.is_none() && self.pending.is_empty() {
            self.paste = Some(Paste::resumed());
        }
        self.pending.extend_from_slice(bytes);
    }

    /// Makes what can be made of the pending bytes, when no more came.
    pub fn give_up(&mut self) -> Vec<Action> {
        let holds_keys = mem::take(&mut self.holds_keys);
        if let Some(paste) = self.paste.as_mut().filter(|paste| paste.is_bracketed && !holds_keys) {
            return paste.stall().into_iter().collect();
        }
        if let Some(mut paste) = self.paste.take() {
            // Controls that no text has followed are keys after all.
            let keys = mem::take(&mut self.pending);
            let keys = if keys.is_empty() { Vec::new() } else { self.feed(&keys) };
            return paste.take_action().into_iter().chain(keys).collect();
        }
        self.given_up = mem::take(&mut self.pending);
        match self.given_up[..] {
            [ESC] | [ESC, ESC] => vec![Action::Escape; self.given_up.len()],
            _ => Vec::new(),
        }
    }
}

/// Whether `bytes` go on with the sequence that `start` began, on a very slow link.
fn is_late_rest(start: &[u8], bytes: &[u8]) -> bool {
    match start {
        [] => false,
        // These are keys too: Alt+[ and Alt+Shift+O.
        [escapes @ .., kind @ (b'[' | b'O')] if escapes.iter().all(|&byte| byte == ESC) => {
            bytes.len() > 1 && is_late_sequence(escapes, &[&[*kind], bytes].concat())
        }
        [_] | [_, _] => is_late_sequence(start, bytes),
        _ => parse(&[start, bytes].concat()).map_or(bytes.len() > 1, |(_, len)| len > start.len()),
    }
}

/// The same for a `start` that was taken for Esc or for Alt and a key. Nobody types `[A` within one
/// read. But `[Desktop]` may be pasted, so before more text it takes a parameter.
fn is_late_sequence(start: &[u8], bytes: &[u8]) -> bool {
    if bytes.len() < 2 || !paste::is_text(bytes[0]) {
        return false;
    }
    let whole = [start, bytes].concat();
    let has_parameters = matches!(bytes, [b'[' | b']', b'?' | b'<' | b'>', ..])
        || matches!(bytes.get(1), Some(b'0'..=b'9'))
            && bytes.iter().take(6).any(|byte| b";~".contains(byte));
    let may_be_sequence = matches!(whole[start.len().min(2) - 1..], [ESC, b'[' | b'O', ..]);
    match parse(&whole) {
        None => has_parameters,
        Some((InputToken::Reply, _)) if !may_be_sequence => true,
        Some((_, len)) if len < start.len() + 2 => false,
        Some((InputToken::Ignored, len)) if bytes[0] == b'O' || whole[len - 1] == b']' => false,
        Some((_, len)) => {
            may_be_sequence && (has_parameters || whole.get(len).is_none_or(|&next| next < b' '))
        }
    }
}
