//! Edits as the history stores them. A keystroke or a move takes 16 bytes and no allocation:
//! touching fresh memory would otherwise be most of a keystroke's cost.

use std::borrow::Cow;

use super::Operation;
use crate::{
    Strategy,
    buffer::{LineEnding, Position},
};

#[derive(Clone)]
pub enum Packed {
    Text { line: u32, byte: u32, present: u16, absent_len: u8, absent: [u8; 4] },
    Rotate { start: u32, split: u32, end: u32 },
    Split { line: u32, byte: u32, ending: LineEnding },
    Join { line: usize },
    Added { at: u32, present: u32, strategy: Strategy },
    Other(Box<Operation>),
}

const _: () = assert!(size_of::<Packed>() <= 16);

impl Packed {
    pub const NOTHING: Self = Self::Rotate { start: 0, split: 0, end: 0 };

    #[inline]
    pub fn new(edit: Operation) -> Self {
        Self::small(&edit).unwrap_or_else(|| Self::Other(Box::new(edit)))
    }

    /// An [`Operation::Text`], without first copying `absent` to the heap.
    #[inline(always)]
    pub fn text(at: Position, present: usize, absent: Cow<[u8]>) -> Self {
        match Self::small_text(at, present, &absent) {
            Some(small) => small,
            None => Self::Other(Box::new(Operation::Text { at, present, absent: absent.into() })),
        }
    }

    #[inline(always)]
    fn small_text(at: Position, present: usize, absent: &[u8]) -> Option<Self> {
        Some(Self::Text {
            line: short(at.line)?,
            byte: short(at.byte)?,
            present: u16::try_from(present).ok()?,
            absent_len: (absent.len() <= 4).then_some(absent.len() as u8)?,
            absent: std::array::from_fn(|index| absent.get(index).copied().unwrap_or(0)),
        })
    }

    #[inline]
    fn small(edit: &Operation) -> Option<Self> {
        match edit {
            Operation::Text { at, present, absent } => Self::small_text(*at, *present, absent),
            Operation::Rotate { lines, split } => Some(Self::Rotate {
                start: short(lines.start)?,
                split: short(*split)?,
                end: short(lines.end)?,
            }),
            &Operation::Split { at, ending } => {
                Some(Self::Split { line: short(at.line)?, byte: short(at.byte)?, ending })
            }
            &Operation::Join { line } => Some(Self::Join { line }),
            &Operation::Lines { at, present, ref absent, strategy } if absent.is_empty() => {
                Some(Self::Added { at: short(at)?, present: short(present)?, strategy })
            }
            _ => None,
        }
    }

    pub fn view(&self) -> Cow<'_, Operation> {
        match self {
            Self::Other(edit) => Cow::Borrowed(edit),
            small => Cow::Owned(small.clone().take()),
        }
    }

    /// Takes the edit out, and leaves one that does nothing.
    pub fn take(&mut self) -> Operation {
        match std::mem::replace(self, Self::NOTHING) {
            Self::Text { line, byte, present, absent_len, absent } => Operation::Text {
                at: Position::new(line as usize, byte as usize),
                present: present.into(),
                absent: absent[..absent_len.into()].into(),
            },
            Self::Rotate { start, split, end } => {
                Operation::Rotate { lines: start as usize..end as usize, split: split as usize }
            }
            Self::Split { line, byte, ending } => {
                Operation::Split { at: Position::new(line as usize, byte as usize), ending }
            }
            Self::Join { line } => Operation::Join { line },
            Self::Added { at, present, strategy } => {
                let (at, present) = (at as usize, present as usize);
                Operation::Lines { at, present, absent: Box::default(), strategy }
            }
            Self::Other(edit) => *edit,
        }
    }

    /// Extends this applied edit by `next`, if that only typed on from where this one ended.
    pub fn absorb(&mut self, next: &Self) -> bool {
        if let Self::Text { line, byte, present, .. } = self
            && let Self::Text {
                line: next_line,
                byte: next_byte,
                present: typed,
                absent_len: 0,
                ..
            } = next
            && (*next_line, Some(*next_byte)) == (*line, byte.checked_add((*present).into()))
            && let Some(both) = present.checked_add(*typed)
        {
            *present = both;
            return true;
        }
        false
    }
}

fn short(number: usize) -> Option<u32> {
    number.try_into().ok()
}
