//! The text, with its line numbers.

use std::{iter, ops::Range};

use rotedit::{Line, Pattern, Position};

use super::{Frame, Row, Style};
use crate::{
    editor::{Draft, MESSAGE_WIDTH, Point, Shown, Viewport},
    text::{Glyph, Look, plain},
};

/// A match is lit if it lies within this many bytes of what is in sight.
const MATCH_CONTEXT: usize = 1024;

const GOES_ON: &str = "›";

/// What stands out in one line.
struct Emphasis<'a> {
    /// The matches of this are lit.
    lit: Option<&'a Pattern>,
    /// The partner of the bracket at the cursor, if it is in this line.
    partner: Option<usize>,
    /// The style of the rest: faint in a comment of git's.
    base: Style,
    /// The byte at which a line of a message for git becomes too long.
    too_long: Option<usize>,
    is_carried: bool,
}

pub(super) fn render(
    text: &Shown,
    draft: &Draft,
    view: &Viewport,
    lit: Option<&Pattern>,
    width: usize,
) -> Frame {
    let partner = (text.carried.is_none() && lit.is_none()).then(|| draft.partner()).flatten();
    let message_len = draft.git().map_or(0, |git| git.message_len(text.buffer));
    let starts =
        iter::successors(Some(view.top), |&row| view.next_row(text, row)).take(view.height);
    let mut frame = Frame { rows: Vec::new(), cursor: None };
    for (y, start) in starts.enumerate() {
        let is_carried = text.carried.is_some_and(|shift| shift.shown().contains(&start.line));
        let (line, mut row) = (text.line(start.line), Row::new(width));
        let is_comment = draft.git().is_some_and(|git| git.is_comment(line));
        let emphasis = Emphasis {
            lit,
            partner: partner.filter(|it| it.line == start.line).map(|it| it.byte),
            base: if is_comment { Style::Faint } else { Style::Plain },
            too_long: (start.line < message_len && !is_comment)
                .then(|| view.layout.byte_at_exact_column(line, MESSAGE_WIDTH)),
            is_carried,
        };
        push_gutter(&mut row, text, view, start, is_carried);
        if let Some(x) = push_text(&mut row, text, view, start, emphasis) {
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
    start: Position,
    Emphasis { lit, partner, base, too_long, is_carried }: Emphasis,
) -> Option<usize> {
    let line = text.line(start.line);
    let (origin, end) =
        (view.origin(text, start, view.landmark), view.layout.row_end(line, start.byte));
    let (selected, cursor) = (text.selection.range(), text.selection.cursor);
    // Most rows are plain and unmarked, and a key is on screen sooner if they go in whole.
    if view.left == 0
        && !is_carried
        && lit.is_none()
        && partner.or(too_long).is_none()
        && !(selected.start.line..=selected.end.line).contains(&start.line)
        && let Some(text) = plain(&line.slice(origin..end.min(origin + view.width + 1)))
    {
        match text.len() > view.width {
            true => row.ending_in(Style::Strong, GOES_ON, |row| row.push(base, text)),
            false => row.push(base, text),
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
                _ if partner == Some(glyph.bytes.start) => Style::Match,
                _ if too_long.is_some_and(|it| it <= glyph.bytes.start) => Style::Escape,
                Look::Escape(_) => Style::Escape,
                _ => base,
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
