//! Typing, erasing and indenting.

use rotedit::{Line, LineBuffer, Position};

use super::{Editor, Motion, Outcome};

/// An indent is looked for within this many bytes of a line, and a style within this many lines.
const LONGEST_INDENT: usize = 1024;
const STYLE_SAMPLE: usize = 1000;

impl Editor {
    /// Replaces the selection by `text`.
    pub(super) fn insert(&mut self, text: &[u8]) -> Outcome {
        let range = self.selection.range();
        let end = self.buffer_mut().replace(range, text)?;
        self.place_cursor(end);
        self.clamp_selection();
        Ok(())
    }

    pub(super) fn type_in(&mut self, character: char) -> Outcome {
        self.insert(character.encode_utf8(&mut [0; 4]).as_bytes())
    }

    /// Terminals send a pasted line break as CR, which the buffer would take for text.
    pub(super) fn insert_pasted(&mut self, pasted: &[u8]) -> Outcome {
        let mut text = pasted.to_vec();
        for at in
            memchr::memchr_iter(b'\r', pasted).filter(|&at| pasted.get(at + 1) != Some(&b'\n'))
        {
            text[at] = b'\n';
        }
        self.insert(&text)
    }

    pub(super) fn break_line(&mut self) -> Outcome {
        let start = self.selection.range().start;
        let indent = indent_of(self.line(start.line));
        self.insert(&[b"\n", &indent[..indent.len().min(start.byte)]].concat())
    }

    pub(super) fn erase(&mut self, motion: Motion) -> Outcome {
        if self.selection.is_empty() {
            self.selection.anchor = self.target(motion, None);
        }
        self.insert(b"")
    }

    pub(super) fn indent(&mut self) -> Outcome {
        let spaces = indent_spaces(self.buffer());
        let unit =
            |column: usize| spaces.map_or(vec![b'\t'], |width| vec![b' '; width - column % width]);
        if self.selection.is_empty() {
            let cursor = self.selection.cursor;
            let column = self.layout.exact_column(self.line(cursor.line), cursor.byte);
            return self.insert(&unit(column.unwrap_or(0)));
        }
        self.edit_line_starts(|line| (0, if line.is_empty() { Vec::new() } else { unit(0) }))
    }

    pub(super) fn outdent(&mut self) -> Outcome {
        let width = indent_spaces(self.buffer()).unwrap_or(self.layout.tab_width);
        self.edit_line_starts(|line| {
            let start = line.slice(0..width);
            let spaces = start.iter().take_while(|&&byte| byte == b' ').count();
            (spaces + usize::from(start.get(spaces) == Some(&b'\t')), Vec::new())
        })
    }

    /// Replaces as many bytes at the start of each selected line as `edit` says, by what it says.
    fn edit_line_starts(&mut self, edit: impl Fn(Line) -> (usize, Vec<u8>)) -> Outcome {
        let _task = self.progress.begin("Indenting");
        for line in self.selected_lines() {
            let (removed, added) = edit(self.line(line));
            self.buffer_mut()
                .replace(Position::new(line, 0)..Position::new(line, removed), &added)?;
            for end in [&mut self.selection.anchor, &mut self.selection.cursor] {
                if end.line == line && end.byte > 0 {
                    end.byte = end.byte.saturating_sub(removed) + added.len();
                }
            }
        }
        Ok(())
    }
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
