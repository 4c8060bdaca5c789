//! From the terminal's bytes to actions, however the reads cut them up.
//!
//! crossterm's reader is not used. It spins for ever on a closed terminal, takes `ESC ESC [ A`
//! and a sequence split after its ESC for typed text, and replaces stray bytes in a paste.

use std::time::Duration;

use super::token::{ESC, Token, parse};
use crate::editor::Action;

const PASTE_END: &[u8] = b"\x1B[201~";

/// How long an ESC waits to become a sequence, and how long anything else waits for its rest.
const ESC_PATIENCE: Duration = Duration::from_millis(50);
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct Decoder {
    pending: Vec<u8>,
    /// In a paste: how many pending bytes are known not to start its end.
    pasting: Option<usize>,
    /// The ESCs that were just given up on.
    late_escapes: usize,
}

impl Decoder {
    /// How long to wait for more bytes before calling [`give_up`](Self::give_up).
    pub fn patience(&self) -> Option<Duration> {
        match self.pending[..] {
            _ if self.pasting.is_some() => Some(PATIENCE),
            [] => None,
            [ESC] | [ESC, ESC] => Some(ESC_PATIENCE),
            _ => Some(PATIENCE),
        }
    }

    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Action> {
        // Nobody types `[A` within one read, so this is the rest of a sequence on a very slow link.
        let late_escapes = std::mem::take(&mut self.late_escapes);
        if matches!(bytes, [b'[', b'A'..=b'D', ..] | [b'[', b'0'..=b'9', b';' | b'~', ..]) {
            self.pending.resize(self.pending.len() + late_escapes, ESC);
        }
        self.pending.extend_from_slice(bytes);
        let (mut actions, mut used) = (Vec::new(), 0);
        loop {
            let rest = &self.pending[used..];
            if let Some(searched) = self.pasting {
                let Some(end) = memchr::memmem::find(&rest[searched..], PASTE_END) else {
                    self.pasting = Some(rest.len().saturating_sub(PASTE_END.len()));
                    break;
                };
                actions.push(Action::Insert(rest[..searched + end].to_vec()));
                (self.pasting, used) = (None, used + searched + end + PASTE_END.len());
                continue;
            }
            let Some((token, len)) = parse(rest) else { break };
            used += len;
            self.pasting = matches!(token, Token::PasteStart).then_some(0);
            actions.extend(token.action());
        }
        self.pending.drain(..used);
        actions
    }

    /// Makes what can be made of the pending bytes, when no more came.
    pub fn give_up(&mut self) -> Vec<Action> {
        let pending = std::mem::take(&mut self.pending);
        match (self.pasting.take(), &pending[..]) {
            (Some(_), _) => vec![Action::Insert(pending)],
            (None, [ESC] | [ESC, ESC]) => {
                self.late_escapes = pending.len();
                vec![Action::Escape; pending.len()]
            }
            _ => Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::{Action::*, Motion::*, Point};

    #[test]
    fn sequences_mean_the_same_wherever_they_are_split() {
        let point = Point { x: 4, y: 1 };
        let cases: &[(&[u8], &[Action])] = &[
            (
                b"\x1B[1;3A\x1B\x1B[A\x1B\x1BOA\x1B[1;9A\x1B[1;4A",
                &[MoveUp, MoveUp, MoveUp, MoveUp, MoveUp],
            ),
            (
                b"\x1B[1;6C\x1B[a\x1BOd\x1B[8^",
                &[Select(WordRight), Select(Up), Go(WordLeft), Go(Bottom)],
            ),
            (
                b"\x1BOP\x1B[[B\x1B[1;2R\x1B[14~\x1B[Z",
                &[Help, NextStrategy, FindPrevious, Explain, Outdent],
            ),
            (b"\x1Bz\x1B\x7F\x1Bx\x1B\x13", &[ToggleWrap, Erase(WordLeft), Escape, Save]),
            (b"\x1B[1;3:3A\x1B[97;1:3u\x1B[?1;2c\x1B[I\x1B[115;5u", &[Save]),
            (b"\xC3\xA9\xFF\xE6\x97a\xC2\x9B\x1B[1\x11", &[Type('é'), Type('a'), Quit]),
            (
                b"\x1B[<0;5;2M\x1B[<32;5;2M\x1B[<0;5;2m\x1B[Ma!!",
                &[Click(point), Drag(point), Scroll(3)],
            ),
            (
                b"\x1B\x1B[200~\xE9\x1B[A\x1B[201~a",
                &[Escape, Insert(b"\xE9\x1B[A".to_vec()), Type('a')],
            ),
        ];
        for &(bytes, expected) in cases {
            for size in 1..=bytes.len() {
                let mut decoder = Decoder::default();
                let actions: Vec<_> =
                    bytes.chunks(size).flat_map(|chunk| decoder.feed(chunk)).collect();
                assert_eq!(
                    (&actions[..], decoder.patience()),
                    (expected, None),
                    "{}",
                    bytes.escape_ascii()
                );
            }
        }
    }

    #[test]
    fn a_sequence_that_comes_too_late_is_still_not_typed() {
        let mut decoder = Decoder::default();
        assert_eq!(decoder.feed(b"\x1B"), []);
        assert_eq!(decoder.give_up(), [Escape]);
        assert_eq!(decoder.feed(b"[1;3B"), [MoveDown]);
        assert_eq!(decoder.feed(b"[A"), [Type('['), Type('A')]);
    }

    #[test]
    fn noise_leaves_the_decoder_usable() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut decoder = Decoder::default();
        for _ in 0..20_000 {
            let noise: Vec<u8> =
                (0..8).map(|_| *random.choice(b"\x1B\x1B[[O0129;:<~Mu\xC3\xFF").unwrap()).collect();
            decoder.feed(&noise);
            decoder.give_up();
            assert_eq!(decoder.feed(b"\x13"), [Save]);
        }
    }
}
