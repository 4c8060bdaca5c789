//! Typing, erasing, indenting and commenting out.

use rotedit::{Line, Pattern, Position, file::Document};

use super::{Change, Outcome, Refusal, Selection, motion};
use crate::{editor::Motion, text::Layout};

/// An indent is looked for within this many bytes of a line.
const LONGEST_INDENT: usize = 1024;

/// How a text is indented.
pub struct Indent {
    /// The spaces of one level, unless that is a tab.
    spaces: Option<usize>,
    layout: Layout,
}

impl Indent {
    pub fn of(document: &Document, layout: Layout) -> Self {
        let step = document.buffer().indent_step(document.path());
        Self { spaces: (step != "\t").then_some(step.len()), layout }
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

    /// Takes `token` off the selected lines if all have it, and else adds it at their smallest indent.
    pub fn toggle_comment(&mut self, token: &str) -> Outcome {
        let (mut indent, mut are_comments) = (None, true);
        for line in self.selection.lines(self.buffer).map(|index| self.line(index)) {
            let (start, own) = (line.slice(0..LONGEST_INDENT + 8), indent_of(line).len());
            if own < start.len() {
                indent = Some(own.min(indent.unwrap_or(own)));
                // `///`, `#!` and `#[` mean more than a comment, and would not come back.
                let is_more = |rest: &[u8]| matches!(rest, [b'/' | b'!' | b'[' | b'#', ..]);
                are_comments &=
                    start[own..].strip_prefix(token.as_bytes()).is_some_and(|it| !is_more(it));
            }
        }
        match indent {
            None => Ok(()),
            Some(_) if are_comments => {
                self.replace_line_starts(&format!("^([ \t]*){} ?", token.replace('.', "\\.")), "$1")
            }
            Some(indent) => self.replace_line_starts(
                &format!("^([ \t]{{{indent}}})([ \t]*(?-u:[^ \t]))"),
                &format!("${{1}}{token} $2"),
            ),
        }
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

/// Terminals send a pasted line break as CR, which the buffer would take for text.
pub fn with_line_feeds(mut pasted: Vec<u8>) -> Vec<u8> {
    for at in 0..pasted.len() {
        if pasted[at] == b'\r' && pasted.get(at + 1) != Some(&b'\n') {
            pasted[at] = b'\n';
        }
    }
    pasted
}

fn indent_of(line: Line) -> Vec<u8> {
    line.slice(0..LONGEST_INDENT).iter().copied().take_while(|byte| b" \t".contains(byte)).collect()
}
