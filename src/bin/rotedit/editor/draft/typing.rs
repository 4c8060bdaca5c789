//! Typing, erasing and indenting.

use std::ops::Range;

use rotedit::{Line, Pattern};

use super::{Attempt, Draft, Refusal, Selection, Transaction, motion};
use crate::{editor::Motion, text::Layout};

/// An indent is looked for within this many bytes of a line.
pub(super) const LONGEST_INDENT: usize = 1024;

/// How a text is indented.
pub struct Indent {
    /// The spaces of one level, unless that is a tab.
    spaces: Option<usize>,
    layout: Layout,
}

impl Indent {
    pub fn of(draft: &Draft, layout: Layout) -> Self {
        let step = &draft.indent_step;
        Self { spaces: (step != "\t").then_some(step.len()), layout }
    }

    /// What leads from `column` to the next level.
    pub(super) fn step(&self, column: usize) -> String {
        self.spaces.map_or("\t".into(), |width| " ".repeat(width - column % width))
    }
}

impl Transaction<'_> {
    /// Replaces the selection by `text`.
    pub fn insert(&mut self, text: impl AsRef<[u8]>) -> Attempt {
        let end = self.buffer.replace(self.selection.range(), text)?;
        self.selection = Selection::from(end).clamped(self.buffer);
        Ok(())
    }

    /// Starts a line with the indent of this one. If `has_typed_indent`, an earlier Enter gave this line its
    /// indent, which then does not stay on an otherwise empty line.
    pub fn break_line(&mut self, has_typed_indent: bool) -> Attempt {
        let Range { mut start, end } = self.selection.range();
        let (indent, len) = (indent_of(self.line(start.line)), self.line(start.line).len());
        let carried = &indent[..indent.len().min(start.byte)];
        // Just before the line's text, the indent goes down with that text.
        if start == end && start.byte == indent.len() && (has_typed_indent || start.byte < len) {
            start.byte = 0;
        }
        self.selection = (start..end).into();
        self.insert([b"\n", carried].concat())
    }

    pub fn erase(&mut self, motion: Motion) -> Attempt {
        if self.selection.is_empty() {
            self.selection.anchor = motion::target(self.buffer, self.selection.cursor, motion);
        }
        self.insert(b"")
    }

    /// Erases to the left, which within leading spaces is back to the previous level.
    pub fn backspace(&mut self, style: &Indent) -> Attempt {
        let cursor = self.selection.cursor;
        let indent = indent_of(self.line(cursor.line));
        let before = indent.get(..cursor.byte).filter(|_| self.selection.is_empty());
        let spaces = before.into_iter().flatten().rev().take_while(|&&byte| byte == b' ').count();
        if let (Some(width), 1..) = (style.spaces, spaces) {
            self.selection.anchor.byte -= (spaces - 1) % width + 1;
        }
        self.erase(Motion::Left)
    }

    pub fn indent(&mut self, style: &Indent) -> Attempt {
        if self.selection.is_empty() {
            let cursor = self.selection.cursor;
            let column = style.layout.exact_column(self.line(cursor.line), cursor.byte);
            return self.insert(style.step(column.unwrap_or(0)));
        }
        self.replace_line_starts("^.", &(style.step(0) + "$0"))
    }

    pub fn outdent(&mut self, style: &Indent) -> Attempt {
        let width = style.spaces.unwrap_or(style.layout.tab_width);
        self.replace_line_starts(&format!("^( {{0,{}}}\t| {{1,{width}}})", width - 1), "")
    }

    /// Replaces what `regex` matches at the starts of the selected lines, and keeps the selection on its text.
    pub(super) fn replace_line_starts(&mut self, regex: &str, replacement: &str) -> Attempt {
        let Selection { anchor, cursor, .. } = self.selection;
        let lengths = [anchor, cursor].map(|end| self.line(end.line).len());
        self.replace_in_lines(regex, replacement)?;
        let ends = [&mut self.selection.anchor, &mut self.selection.cursor];
        for (end, before) in ends.into_iter().zip(lengths).filter(|(end, _)| end.byte > 0) {
            let now = self.buffer.line(end.line).unwrap_or_default().len();
            end.byte = (end.byte + now).saturating_sub(before);
        }
        Ok(())
    }

    pub(super) fn replace_in_lines(&mut self, regex: &str, replacement: &str) -> Attempt {
        let pattern: Pattern = regex.parse().map_err(|error| Refusal(format!("{error}")))?;
        let lines = Selection::of_lines(self.selection.lines(self.buffer)).range();
        self.buffer.replace_all(lines, &pattern, replacement)?;
        Ok(())
    }

    pub(super) fn line(&self, index: usize) -> Line<'_> {
        self.buffer.line(index).unwrap_or_default()
    }
}

/// Terminals send a pasted line break as CR, which the buffer would take for text.
pub fn with_line_feeds(mut pasted: Vec<u8>) -> Vec<u8> {
    for at in 0..pasted.len() {
        if pasted[at] == b'\r' && pasted.get(at + 1) != Some(&b'\n') {
            pasted[at] = b'\n';
        }
    }
    pasted
}

pub(super) fn indent_of(line: Line) -> Vec<u8> {
    line.slice(0..LONGEST_INDENT).iter().copied().take_while(|byte| b" \t".contains(byte)).collect()
}
