//! The text, with its line numbers.

use std::{iter, ops::Range};

use rotedit::{Line, Pattern, Position};

use super::{Frame, Row, Style};
use crate::{
    editor::{Point, Shown, Viewport},
    text::{Glyph, Look, plain},
};

/// A match is lit if it lies within this many bytes of what is in sight.
const MATCH_CONTEXT: usize = 1024;

const GOES_ON: &str = "›";

pub(super) fn render(text: &Shown, view: &Viewport, lit: Option<&Pattern>, width: usize) -> Frame {
    let starts =
        iter::successors(Some(view.top), |&row| view.next_row(text, row)).take(view.height);
    let mut frame = Frame { rows: Vec::new(), cursor: None };
    for (y, start) in starts.enumerate() {
        let is_carried = text.carried.is_some_and(|shift| shift.shown().contains(&start.line));
        let mut row = Row::new(width);
        push_gutter(&mut row, text, view, start, is_carried);
        if let Some(x) = push_text(&mut row, text, view, lit, start, is_carried) {
            frame.cursor = Some(Point { x: x.min(width - 1), y });
        }
        frame.rows.push(row);
    }
    frame
}

fn push_gutter(row: &mut Row, text: &Shown, view: &Viewport, start: Position, is_carried: bool) {
    let Some(digits) = view.gutter.checked_sub(2) else { return };
    // The empty row after a final ending is no line, and has no number.
    let has_number = start.byte == 0 && start.line < text.buffer.len();
    let number = if has_number { (start.line + 1).to_string() } else { String::new() };
    let is_current = start.line == text.selection.cursor.line && text.carried.is_none();
    let style = match is_carried {
        true => Style::Carried,
        false if is_current => Style::Strong,
        false => Style::Faint,
    };
    let hides_start = (view.left, view.landmark) != (0, 0) && !text.line(start.line).is_empty();
    let (before, after) = (if is_carried { '↕' } else { ' ' }, if hides_start { '‹' } else { ' ' });
    row.push(style, format!("{before}{number:>digits$}{after}"));
}

/// Draws the part of a line that is in sight, and returns the cursor's cell if that is there.
fn push_text(
    row: &mut Row,
    text: &Shown,
    view: &Viewport,
    lit: Option<&Pattern>,
    start: Position,
    is_carried: bool,
) -> Option<usize> {
    let line = text.line(start.line);
    let (origin, end) =
        (view.origin(text, start, view.landmark), view.layout.row_end(line, start.byte));
    let (selected, cursor) = (text.selection.range(), text.selection.cursor);
    // Most rows are plain and unmarked, and a key is on screen sooner if they go in whole.
    if view.left == 0
        && !is_carried
        && lit.is_none()
        && !(selected.start.line..=selected.end.line).contains(&start.line)
        && let Some(text) = plain(&line.slice(origin..end.min(origin + view.width + 1)))
    {
        match text.len() > view.width {
            true => row.ending_in(Style::Strong, GOES_ON, |row| row.push(Style::Plain, text)),
            false => row.push(Style::Plain, text),
        }
        return None;
    }
    let glyphs: Vec<Glyph> = (view.layout.glyphs(line, origin))
        .skip_while(|glyph| glyph.column + glyph.width <= view.left)
        .take_while(|glyph| glyph.bytes.start < end && glyph.column < view.left + view.width)
        .collect();
    let shown = glyphs.first().map_or(end, |first| first.bytes.start)
        ..glyphs.last().map_or(end, |last| last.bytes.end);
    let lit = lit.map(|pattern| matches(pattern, line, &shown)).unwrap_or_default();
    let at = |byte| Position::new(start.line, byte);

    let mut cursor_x = None;
    let mut push_glyphs = |row: &mut Row| {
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
    };
    let is_past_edge = |last: &Glyph| last.column + last.width > view.left + view.width;
    if shown.end < end || view.layout.wrap.is_none() && glyphs.last().is_some_and(is_past_edge) {
        row.ending_in(
            if is_carried { Style::Carried } else { Style::Strong },
            GOES_ON,
            push_glyphs,
        );
    } else {
        push_glyphs(row);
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

fn matches(pattern: &Pattern, line: Line, shown: &Range<usize>) -> Vec<Range<usize>> {
    let start = shown.start.saturating_sub(MATCH_CONTEXT);
    let text = line.slice(start..shown.end + MATCH_CONTEXT);
    let matches = pattern.matches(&text, 0).map(|found| start + found.start..start + found.end);
    matches
        .filter(|found| found.end > shown.start)
        .take_while(|found| found.start < shown.end)
        .collect()
}
