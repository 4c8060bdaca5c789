//! From the terminal's bytes to actions, however the reads cut them up.
//!
//! crossterm's reader is not used. It spins for ever on a closed terminal, takes `ESC ESC [ A`
//! and a sequence split after its ESC for typed text, and replaces stray bytes in a paste.

use std::{mem, time::Duration};

use super::{
    paste::{self, Paste},
    token::{ESC, Token, parse, starts_string},
};
use crate::editor::Action;

/// How long an ESC waits to become a sequence, and a paste without brackets for its next piece.
const ESC_PATIENCE: Duration = Duration::from_millis(50);
/// How long a paste in brackets waits before it shows what it has.
const PASTE_PATIENCE: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Decoder {
    pending: Vec<u8>,
    paste: Option<Paste>,
    /// What was last taken for keys because no more came, but may yet prove to start a sequence.
    given_up: Vec<u8>,
}

impl Decoder {
    /// How long to wait for more bytes before calling [`give_up`](Self::give_up). What can only be
    /// part of a sequence waits for ever, and any control key cuts it short.
    pub fn patience(&self) -> Option<Duration> {
        match (&self.paste, &self.pending[..]) {
            (Some(paste), _) if paste.is_bracketed => {
                (!paste.has_stalled()).then_some(PASTE_PATIENCE)
            }
            (Some(_), _) | (_, [ESC] | [ESC, ESC]) => Some(ESC_PATIENCE),
            (_, &[ESC, second]) if starts_string(second) => Some(ESC_PATIENCE),
            _ => None,
        }
    }

    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Action> {
        let given_up = mem::take(&mut self.given_up);
        if is_late_rest(&given_up, bytes) {
            self.pending.extend(given_up);
        }
        self.pending.extend_from_slice(bytes);
        let (mut actions, mut used, mut typed_until) = (Vec::new(), 0, 0);
        while let rest @ [_, ..] = &self.pending[used..] {
            if self.paste.is_none() && used >= typed_until {
                let len = rest.iter().take_while(|&&byte| paste::is_text(byte)).count();
                let is_pasted = paste::looks_pasted(&rest[..len], len == self.pending.len());
                (self.paste, typed_until) = (is_pasted.then(Paste::default), used + len);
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
            self.paste = matches!(token, Token::PasteStart).then(Paste::bracketed);
            actions.extend(token.action());
        }
        self.pending.drain(..used);
        actions
    }

    /// Makes what can be made of the pending bytes, when no more came.
    pub fn give_up(&mut self) -> Vec<Action> {
        match &mut self.paste {
            Some(paste) if paste.is_bracketed => return paste.stall().into_iter().collect(),
            Some(_) => {
                return self.paste.take().and_then(|mut p| p.take_action()).into_iter().collect();
            }
            None => self.given_up = mem::take(&mut self.pending),
        }
        match self.given_up[..] {
            [ESC] | [ESC, ESC] => vec![Action::Escape; self.given_up.len()],
            _ => Vec::new(),
        }
    }
}

/// Whether `bytes` finish the sequence that `start` began, on a very slow link. Nobody types `[A`
/// within one read. But `[Desktop]` may be pasted, so before more text it takes a parameter.
fn is_late_rest(start: &[u8], bytes: &[u8]) -> bool {
    if start.is_empty() || bytes.len() < 2 || !paste::is_text(bytes[0]) {
        return false;
    }
    let whole = [start, bytes].concat();
    let has_parameters = matches!(bytes, [b'[' | b']', b'?' | b'<' | b'>', ..])
        || matches!(bytes.get(1), Some(b'0'..=b'9'))
            && bytes.iter().take(6).any(|byte| b";~".contains(byte));
    let may_be_sequence = matches!(whole[start.len().min(2) - 1..], [ESC, b'[' | b'O', ..]);
    match parse(&whole) {
        None => has_parameters,
        Some((Token::Reply, _)) if !may_be_sequence => true,
        Some((_, len)) if len < start.len() + 2 => false,
        Some((Token::Ignored, len)) if bytes[0] == b'O' || whole[len - 1] == b']' => false,
        Some((_, len)) => {
            may_be_sequence && (has_parameters || whole.get(len).is_none_or(|&next| next < b' '))
        }
    }
}
