//! The text, with its line numbers.

use std::{iter, ops::Range};

use rotedit::{Line, Position};

use super::{Frame, Row, Style};
use crate::{
    editor::{Editor, Mode, Point},
    text::{Glyph, Look, plain},
};

/// A match is lit if it lies within this many bytes of what is in sight.
const MATCH_CONTEXT: usize = 1024;

pub(super) fn render(editor: &Editor, width: usize) -> Frame {
    let view = &editor.viewport;
    let starts = iter::successors(Some(view.top), |&row| editor.next_row(row)).take(view.height);
    let mut frame = Frame { rows: Vec::new(), cursor: None };
    for (y, start) in starts.enumerate() {
        let is_carried =
            matches!(&editor.mode, Mode::Carry(carry) if carry.shown().contains(&start.line));
        let mut row = Row::new(width);
        push_gutter(&mut row, editor, start, is_carried);
        if let Some(x) = push_text(&mut row, editor, start, is_carried) {
            frame.cursor = Some(Point { x: x.min(width - 1), y });
        }
        frame.rows.push(row);
    }
    frame
}

fn push_gutter(row: &mut Row, editor: &Editor, start: Position, is_carried: bool) {
    let Some(digits) = editor.viewport.gutter.checked_sub(2) else { return };
    // The empty row after a final ending is no line, and has no number.
    let has_number = start.byte == 0 && start.line < editor.buffer().len();
    let number = if has_number { (start.line + 1).to_string() } else { String::new() };
    let is_current =
        start.line == editor.selection.cursor.line && !matches!(editor.mode, Mode::Carry(_));
    match is_carried {
        true => row.push(Style::Carried, format!("↕{number:>digits$} ")),
        false if is_current => row.push(Style::Strong, format!(" {number:>digits$} ")),
        false => row.push(Style::Faint, format!(" {number:>digits$} ")),
    }
}

/// Draws the part of a line that is in sight, and returns the cursor's cell if that is there.
fn push_text(row: &mut Row, editor: &Editor, start: Position, is_carried: bool) -> Option<usize> {
    let (view, line) = (&editor.viewport, editor.line(start.line));
    let (origin, end) =
        (editor.origin(start, view.landmark), editor.layout.row_end(line, start.byte));
    let (selected, cursor) = (editor.selection.range(), editor.selection.cursor);
    // Most rows are plain and unmarked, and a key is on screen sooner if they go in whole.
    if view.left == 0
        && !is_carried
        && editor.search.lit().is_none()
        && !(selected.start.line..=selected.end.line).contains(&start.line)
        && let Some(text) = plain(&line.slice(origin..end.min(origin + view.width + 1)))
    {
        row.push(Style::Plain, text);
        return None;
    }
    let glyphs: Vec<Glyph> = (editor.layout.glyphs(line, origin))
        .skip_while(|glyph| glyph.column + glyph.width <= view.left)
        .take_while(|glyph| glyph.bytes.start < end && glyph.column < view.left + view.width)
        .collect();
    let shown = glyphs.first().map_or(end, |first| first.bytes.start)
        ..glyphs.last().map_or(end, |last| last.bytes.end);
    let lit = lit_matches(editor, line, &shown);
    let at = |byte| Position::new(start.line, byte);

    let mut cursor_x = None;
    for glyph in &glyphs {
        let style = match glyph.look {
            _ if is_carried => Style::Carried,
            _ if selected.contains(&at(glyph.bytes.start)) => Style::Selected,
            _ if lit.iter().any(|found| found.contains(&glyph.bytes.start)) => Style::Match,
            Look::Escape(_) => Style::Escape,
            _ => Style::Plain,
        };
        if (at(glyph.bytes.start)..at(glyph.bytes.end)).contains(&cursor) {
            cursor_x = Some(row.width);
        }
        match view.left.saturating_sub(glyph.column) {
            0 => row.push_glyph(style, glyph, line),
            hidden => row.pad(style, glyph.width - hidden),
        }
    }
    if shown.end == line.len() && cursor == at(line.len()) {
        cursor_x = Some(row.width);
    }
    if is_carried {
        row.pad(Style::Carried, usize::MAX);
    } else if shown.end == line.len() && selected.contains(&at(line.len())) {
        row.pad(Style::Selected, 1);
    }
    cursor_x
}

fn lit_matches(editor: &Editor, line: Line, shown: &Range<usize>) -> Vec<Range<usize>> {
    let Some(finder) = editor.search.lit() else { return Vec::new() };
    let start = shown.start.saturating_sub(MATCH_CONTEXT);
    let text = line.slice(start..shown.end + MATCH_CONTEXT);
    let matches = finder.matches(&text, 0).map(|found| start + found.start..start + found.end);
    matches
        .filter(|found| found.end > shown.start)
        .take_while(|found| found.start < shown.end)
        .collect()
}
