//! Typing, erasing and indenting.

use std::path::Path;

use rotedit::{Line, LineBuffer, Pattern, Position, file::Document};

use super::{Change, Outcome, Refusal, Selection, motion};
use crate::{editor::Motion, text::Layout};

/// An indent is looked for within this many bytes of a line, and a style within this many lines.
const LONGEST_INDENT: usize = 1024;
const STYLE_SAMPLE: usize = 1000;

/// How a text is indented.
pub struct Indent {
    /// The spaces of one level, unless that is a tab.
    spaces: Option<usize>,
    layout: Layout,
}

impl Indent {
    pub fn of(document: &Document, layout: Layout) -> Self {
        let first_line = document.buffer().line(0).unwrap_or_default().slice(0..32);
        let needs_tabs =
            document.path().is_some_and(needs_tabs) || first_line.starts_with(b"#!/usr/bin/make");
        Self { spaces: indent_spaces(document.buffer()).filter(|_| !needs_tabs), layout }
    }

    /// What leads from `column` to the next level.
    fn step(&self, column: usize) -> String {
        self.spaces.map_or("\t".into(), |width| " ".repeat(width - column % width))
    }
}

impl Change<'_> {
    /// Replaces the selection by `text`.
    pub fn insert(&mut self, text: impl AsRef<[u8]>) -> Outcome {
        let end = self.buffer.replace(self.selection.range(), text)?;
        self.selection = Selection::from(end).clamped(self.buffer);
        Ok(())
    }

    /// Terminals send a pasted line break as CR, which the buffer would take for text.
    pub fn insert_pasted(&mut self, mut text: Vec<u8>) -> Outcome {
        for at in 0..text.len() {
            if text[at] == b'\r' && text.get(at + 1) != Some(&b'\n') {
                text[at] = b'\n';
            }
        }
        self.insert(text)
    }

    pub fn break_line(&mut self) -> Outcome {
        let start = self.selection.range().start;
        let indent = indent_of(self.line(start.line));
        self.insert([b"\n", &indent[..indent.len().min(start.byte)]].concat())
    }

    pub fn erase(&mut self, motion: Motion) -> Outcome {
        if self.selection.is_empty() {
            self.selection.anchor = motion::target(self.buffer, self.selection.cursor, motion);
        }
        self.insert(b"")
    }

    pub fn indent(&mut self, style: &Indent) -> Outcome {
        if self.selection.is_empty() {
            let cursor = self.selection.cursor;
            let column = style.layout.exact_column(self.line(cursor.line), cursor.byte);
            return self.insert(style.step(column.unwrap_or(0)));
        }
        self.replace_line_starts("^.", &(style.step(0) + "$0"))
    }

    pub fn outdent(&mut self, style: &Indent) -> Outcome {
        let width = style.spaces.unwrap_or(style.layout.tab_width);
        self.replace_line_starts(&format!("^( {{0,{}}}\t| {{1,{width}}})", width - 1), "")
    }

    /// Replaces what `regex` matches in the selected lines, and keeps the selection on its text.
    fn replace_line_starts(&mut self, regex: &str, replacement: &str) -> Outcome {
        let pattern: Pattern = regex.parse().map_err(|error| Refusal(format!("{error}")))?;
        let lines = self.selection.lines(self.buffer);
        let Selection { anchor, cursor, .. } = self.selection;
        let lengths = [anchor, cursor].map(|end| self.line(end.line).len());
        self.buffer.replace_all(
            Position::new(lines.start, 0)..Position::new(lines.end, 0),
            &pattern,
            replacement,
        )?;
        let ends = [&mut self.selection.anchor, &mut self.selection.cursor];
        for (end, before) in ends.into_iter().zip(lengths).filter(|(end, _)| end.byte > 0) {
            let now = self.buffer.line(end.line).unwrap_or_default().len();
            end.byte = (end.byte + now).saturating_sub(before);
        }
        Ok(())
    }

    fn line(&self, index: usize) -> Line<'_> {
        self.buffer.line(index).unwrap_or_default()
    }
}

/// Whether the format of the file at `path` wants tabs, however its other lines start.
fn needs_tabs(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let (stem, extension) = (name.split('.').next(), name.rsplit_once('.').map(|(_, end)| end));
    matches!(stem, Some("makefile" | "gnumakefile" | "kbuild"))
        || matches!(extension, Some("mk" | "mak" | "make" | "makefile" | "go" | "tsv" | "tab"))
        || name == "go.mod"
}

fn indent_of(line: Line) -> Vec<u8> {
    line.slice(0..LONGEST_INDENT).iter().copied().take_while(|byte| b" \t".contains(byte)).collect()
}

/// The spaces of one level, if the text is indented with spaces: the commonest step inwards.
fn indent_spaces(buffer: &LineBuffer) -> Option<usize> {
    let (mut tabbed, mut spaced, mut previous) = (0, 0, 0);
    let mut steps = [0; 9];
    for line in buffer.lines().take(STYLE_SAMPLE).filter(|line| !line.is_empty()) {
        let indent = indent_of(line);
        let spaces = indent.iter().take_while(|&&byte| byte == b' ').count();
        tabbed += usize::from(indent.first() == Some(&b'\t'));
        // One space lines up a comment's stars, in any style.
        spaced += usize::from(spaces > 1);
        if let Some(seen) = steps.get_mut(spaces.saturating_sub(previous)) {
            *seen += 1;
        }
        previous = spaces;
    }
    [8, 3, 2, 4].into_iter().max_by_key(|&width| steps[width]).filter(|_| spaced > tabbed)
}
