//! The motions that the text alone decides. Those by rows depend on the viewport.

use rotedit::{LineBuffer, Position};

use super::typing::{LONGEST_INDENT, indent_of};
use crate::{
    editor::Motion,
    text::{self, ByteSource},
};

/// Where `motion` leads from `from`. One by rows leads nowhere.
pub fn target(buffer: &LineBuffer, from: Position, motion: Motion) -> Position {
    let line = |index| buffer.line(index).unwrap_or_default();
    match motion {
        Motion::Left | Motion::WordLeft if from.byte == 0 && from.line > 0 => {
            Position::new(from.line - 1, line(from.line - 1).len())
        }
        Motion::Right | Motion::WordRight
            if from.byte == line(from.line).len() && from.line < buffer.end().line =>
        {
            Position::new(from.line + 1, 0)
        }
        Motion::Home => {
            let indent = indent_of(line(from.line)).len();
            Position::new(from.line, if from.byte == indent { 0 } else { indent })
        }
        Motion::ParagraphUp => blank_among(buffer, (0..=from.line).rev()).unwrap_or_default(),
        Motion::ParagraphDown => {
            blank_among(buffer, from.line..buffer.len()).unwrap_or(buffer.end())
        }
        Motion::Top => Position::default(),
        Motion::Bottom => buffer.end(),
        _ => Position::new(from.line, within(line(from.line), from.byte, motion)),
    }
}

/// The first blank one of `lines` that comes after a line with text.
fn blank_among(buffer: &LineBuffer, lines: impl Iterator<Item = usize>) -> Option<Position> {
    let is_blank = |&index: &usize| {
        let line = buffer.line(index).unwrap_or_default();
        line.slice(0..LONGEST_INDENT).trim_ascii_start().is_empty()
    };
    lines.skip_while(is_blank).find(is_blank).map(|line| Position::new(line, 0))
}

/// Where `motion` leads from `byte` without leaving `line`.
pub fn within(line: impl ByteSource, byte: usize, motion: Motion) -> usize {
    match motion {
        Motion::Left => text::previous_glyph(line, byte),
        Motion::Right => text::next_glyph(line, byte),
        Motion::WordLeft => text::previous_word(line, byte),
        Motion::WordRight => text::next_word(line, byte),
        Motion::Home | Motion::Top => 0,
        Motion::End | Motion::Bottom => line.size(),
        _ => byte,
    }
}
