//! The primitive edits. Applying one turns it into its own inverse, so undo and redo are one
//! operation, and the history holds only what the buffer does not.

use std::{mem, ops::Range};

use super::{LineBuffer, LineEnding, Position, handle::Handle};
use crate::{Strategy, rotate::rotate_left};

#[derive(Clone)]
pub(super) enum Edit {
    /// Replaces `present` bytes of one line by `absent`.
    Text { at: Position, present: usize, absent: Box<[u8]> },
    /// Replaces `present` lines by `absent`, whose slots it owns.
    Lines { at: usize, present: usize, absent: Box<[Handle]>, strategy: Strategy },
    /// Breaks a line. The first part gets `ending`.
    Split { at: Position, ending: LineEnding },
    /// Joins a line with the next, whose ending remains.
    Join { line: usize },
    /// Rotates `lines` so that `split` comes first.
    Rotate { lines: Range<usize>, split: usize },
    /// Puts line `order[k]` at `start + k`.
    Reorder { start: usize, order: Box<[usize]> },
    /// Sets whether the last line is written without its ending.
    OpenEnd(bool),
}

impl Edit {
    pub(super) fn apply(&mut self, buffer: &mut LineBuffer) {
        let LineBuffer { lines, store, .. } = buffer;
        match self {
            Self::Text { at, present, absent } => {
                let range = at.byte..at.byte + mem::replace(present, absent.len());
                let text = store.text_mut(&mut lines[at.line]);
                let new = mem::replace(absent, text.view().slice(range.clone()).into());
                text.splice(range, &new);
            }
            Self::Lines { at, present, absent, strategy } => {
                rotate_left(&mut lines[*at..], *present, *strategy);
                let kept = lines.len() - mem::replace(present, absent.len());
                let removed = Box::from(&lines[kept..]);
                lines.truncate(kept);
                lines.extend_from_slice(&mem::replace(absent, removed));
                rotate_left(&mut lines[*at..], kept - *at, *strategy);
            }
            &mut Self::Split { at, ending } => {
                let head = &mut lines[at.line];
                let tail = store.text_mut(head).split_off(at.byte);
                let tail = store.add(tail, head.set_ending(ending));
                lines.insert(at.line + 1, tail);
                *self = Self::Join { line: at.line };
            }
            &mut Self::Join { line } => {
                let tail = lines.remove(line + 1);
                let (rest, head) = (store.take(tail), store.text_mut(&mut lines[line]));
                let at = Position::new(line, head.view().len());
                head.append(rest);
                *self = Self::Split { at, ending: lines[line].set_ending(tail.ending()) };
            }
            Self::Rotate { lines: window, split } => {
                rotate_left(&mut lines[window.clone()], *split - window.start, buffer.strategy);
                *split = window.start + (window.end - *split);
            }
            Self::Reorder { start, order } => {
                let reordered: Vec<Handle> = order.iter().map(|&line| lines[line]).collect();
                lines[*start..][..order.len()].copy_from_slice(&reordered);
                drop(reordered);
                let mut inverse = vec![0; order.len()];
                for (offset, &line) in order.iter().enumerate() {
                    inverse[line - *start] = *start + offset;
                }
                *order = inverse.into();
            }
            Self::OpenEnd(open) => mem::swap(open, &mut buffer.open_ended),
        }
    }
}
