//! The motions that the text alone decides. Those by rows depend on the viewport.

use rotedit::{LineBuffer, Position};

use crate::{
    editor::Motion,
    text::{self, Source},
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
        Motion::Top => Position::default(),
        Motion::Bottom => buffer.end(),
        _ => Position::new(from.line, within(line(from.line), from.byte, motion)),
    }
}

/// Where `motion` leads from `byte` without leaving `line`.
pub fn within(line: impl Source, byte: usize, motion: Motion) -> usize {
    match motion {
        Motion::Left => text::previous_glyph(line, byte),
        Motion::Right => text::next_glyph(line, byte),
        Motion::WordLeft => text::previous_word(line, byte),
        Motion::WordRight => text::next_word(line, byte),
        Motion::Home | Motion::Top => 0,
        Motion::End | Motion::Bottom => line.size(),
        Motion::Up | Motion::Down | Motion::PageUp | Motion::PageDown => byte,
    }
}
