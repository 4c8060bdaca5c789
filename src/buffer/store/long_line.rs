//! A long line under edit: ropes where it was touched, spans of the loaded block between them.
//!
//! Turning the whole line into a rope would make the first key cost the line's length, and
//! double its memory. A rope holds UTF-8 only, so each byte is stored as the character of the
//! same number. Any bytes fit that way, and a character index is a byte offset.

use std::ops::Range;

use ropey::Rope;

use super::span::Span;

/// Shorter spans join the ropes beside them, which bounds the pieces by length / 32 KiB.
const SHORTEST_SPAN: usize = 64 << 10;

#[derive(Clone, Default)]
pub struct LongLine {
    pieces: Vec<Piece>,
    len: usize,
}

#[derive(Clone)]
enum Piece {
    Untouched(Span),
    Edited(Rope),
}

impl Piece {
    fn len(&self) -> usize {
        match self {
            Self::Untouched(span) => span.len(),
            Self::Edited(rope) => rope.len_chars(),
        }
    }

    fn split_off(&mut self, at: usize) -> Self {
        match self {
            Self::Untouched(span) => Self::Untouched(span.split_off(at)),
            Self::Edited(rope) => Self::Edited(rope.split_off(at)),
        }
    }
}

impl LongLine {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn copy_range(&self, range: Range<usize>) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(range.len());
        let mut start = 0;
        for piece in &self.pieces {
            let end = start + piece.len();
            if start < range.end && range.start < end {
                let part = range.start.max(start) - start..range.end.min(end) - start;
                match piece {
                    Piece::Untouched(span) => bytes.extend_from_slice(&span.bytes()[part]),
                    Piece::Edited(rope) => bytes.extend(rope.slice(part).chars().map(|c| c as u8)),
                }
            }
            start = end;
        }
        bytes
    }

    pub fn split_off(&mut self, at: usize) -> Self {
        let mut tail = Self::default();
        for mut piece in std::mem::take(self).pieces {
            let room = at - self.len;
            if piece.len() <= room {
                self.push(piece);
            } else if room == 0 {
                tail.push(piece);
            } else {
                tail.push(piece.split_off(room));
                self.push(piece);
            }
        }
        tail
    }

    pub fn append(&mut self, other: Self) {
        other.pieces.into_iter().for_each(|piece| self.push(piece));
    }

    fn push(&mut self, piece: Piece) {
        self.len += piece.len();
        let rope = match piece {
            _ if piece.len() == 0 => return,
            Piece::Untouched(span) if span.len() < SHORTEST_SPAN => {
                Rope::from(String::from_iter(span.bytes().iter().map(|&byte| char::from(byte))))
            }
            Piece::Untouched(_) => return self.pieces.push(piece),
            Piece::Edited(rope) => rope,
        };
        match self.pieces.last_mut() {
            Some(Piece::Edited(last)) => last.append(rope),
            _ => self.pieces.push(Piece::Edited(rope)),
        }
    }
}

impl From<Span> for LongLine {
    fn from(span: Span) -> Self {
        let mut line = Self::default();
        line.push(Piece::Untouched(span));
        line
    }
}
