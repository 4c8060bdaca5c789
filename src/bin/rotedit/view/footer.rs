//! The rows under the text: status, message, prompt or question, and key hints.

use super::{Frame, Row, Style, hints};
use crate::{
    editor::{
        Editor, Parts, Point,
        modes::{Field, Mode, Purpose, Replace},
    },
    os,
    text::{self, Glyphs, count, width},
};

pub(super) fn render(editor: &Editor, columns: usize, height: usize) -> Frame {
    let (status, overflow) = status(editor, columns);
    let mut frame = Frame { rows: vec![status], cursor: None };
    frame.rows.extend(overflow);
    let has_overflow = frame.rows.len() > 1;
    let question = |text: &str| {
        let rows = paragraph(Style::Strong, text, columns);
        let x = rows.last().map_or(0, |last| last.width + 1);
        Some((rows, x))
    };
    let input = match editor.mode() {
        Mode::Question(asked) => question(&asked.text()),
        Mode::Replace(_) => question(Replace::QUESTION),
        mode => {
            mode.field().map(|field| prompt_row(field, editor.parts().search.is_regex, columns))
        }
    };
    if let Some((rows, x)) = input {
        frame.rows.extend(rows);
        // In a low window, what asks for a key comes before all else.
        frame.rows.drain(..frame.rows.len().saturating_sub(height));
        frame.cursor = Some(Point { x: x.min(columns - 1), y: frame.rows.len() - 1 });
    } else {
        frame.rows.truncate(height - 1);
    }
    // A message or a question takes the row of the hints, so that the text stays where it is.
    let has_hints = match editor.mode() {
        Mode::Edit(_) => !has_overflow,
        Mode::Question(_) | Mode::Replace(_) => false,
        _ => true,
    };
    if has_hints && frame.rows.len() + 1 < height {
        frame.rows.push(hints::render(editor.mode(), columns));
    }
    frame
}

/// The status line, and the rows of a message that does not fit in it.
fn status(editor: &Editor, columns: usize) -> (Row, Vec<Row>) {
    let Parts { draft, files, viewport, notices, .. } = editor.parts();
    let (document, buffer, text) = (draft.document(), draft.buffer(), editor.shown());
    let marks = [
        (files.loading.is_some(), " [loading]"),
        (draft.is_readonly() || files.is_read_only, " [read-only]"),
        (files.has_changed_on_disk, " [changed on disk]"),
        (document.is_modified(), " [+]"),
    ];
    let mark: String =
        marks.into_iter().filter_map(|(holds, mark)| holds.then_some(mark)).collect();
    let cursor = text.selection.cursor;
    let column = match viewport.layout.exact_column(text.line(cursor.line), cursor.byte) {
        Some(column) => (column + 1).to_string(),
        None => format!("{} (bytes)", cursor.byte + 1),
    };
    let place = format!("{}:{column}", cursor.line + 1);
    let mut facts = format!(
        "{place}  {}  {}{}  {} ",
        document.encoding(),
        buffer.line_ending(),
        if buffer.has_mixed_endings() { " mixed" } else { "" },
        buffer.strategy()
    );
    let unnamed = if files.will_print(document) { "[to standard output]" } else { "[no name]" };
    let name = files.loading.as_deref().or(document.path()).map_or(unnamed.into(), os::show);
    let least_name = width(&name).min(16) + mark.len() + 3;
    if width(&facts) + least_name > columns {
        facts = format!("{place} ");
    }

    let (style, note) = match (&notices.message, text.carried) {
        (_, Some(carry)) => {
            let way = match carry.distance() {
                0 => String::new(),
                up @ ..0 => format!(" up {}", -up),
                down => format!(" down {down}"),
            };
            (Style::Carried, format!("carrying {}{way}", count(carry.shown().len(), "line")))
        }
        (Some(message), _) if message.is_error => (Style::Error, message.text.clone()),
        (Some(message), _) => (Style::Status, message.text.clone()),
        (None, _) => (Style::Status, String::new()),
    };
    let bar = if style == Style::Carried { style } else { Style::Status };
    // A long path gives way to the note.
    let room = columns.saturating_sub(width(&facts));
    let beside_note = room.checked_sub(width(&note) + 2).filter(|&rest| rest >= least_name);
    let name = tail(&name, beside_note.unwrap_or(room).saturating_sub(mark.len() + 3));
    let mut row = Row::new(columns).with(bar, format!(" {name}{mark}  "));
    let mut overflow = Vec::new();
    if beside_note.is_some() {
        row.push(style, note);
    } else {
        overflow =
            paragraph(if style == Style::Status { Style::Plain } else { style }, &note, columns);
    }
    row.pad(bar, row.room().saturating_sub(width(&facts)));
    (row.with(bar, facts), overflow)
}

/// The end of `text` that fits in `cells`: of a path, that says most.
fn tail(text: &str, cells: usize) -> String {
    let excess = width(text).saturating_sub(cells);
    match Glyphs::label(text.as_bytes()).find(|glyph| glyph.column > excess) {
        _ if excess == 0 => text.into(),
        Some(first) => format!("…{}", &text[first.bytes.start..]),
        None => String::new(),
    }
}

/// `text` on as many rows as it takes, broken between words where it can be.
fn paragraph(style: Style, text: &str, columns: usize) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for word in text.split_inclusive(' ').map(str::as_bytes) {
        for glyph in Glyphs::label(word) {
            let needed = if glyph.column == 0 { width(word.trim_ascii_end()) } else { glyph.width };
            match rows.last_mut() {
                Some(row) if needed <= row.room() || glyph.is_blank() => {
                    row.push_glyph(style, &glyph, word)
                }
                _ => rows.push(Row::new(columns).with(style, &word[glyph.bytes])),
            }
        }
    }
    rows
}

/// The prompt, scrolled to show its cursor, and the cursor's cell.
fn prompt_row(prompt: &Field, is_regex: bool, columns: usize) -> (Vec<Row>, usize) {
    let label = match (prompt.purpose, is_regex) {
        (Purpose::Find { then_replace: false }, false) => "Find: ",
        (Purpose::Find { then_replace: false }, true) => "Find regex: ",
        (Purpose::Find { .. }, false) => "Replace: ",
        (Purpose::Find { .. }, true) => "Replace regex: ",
        (Purpose::Replacement, _) => "Replace with: ",
        (Purpose::GoTo, _) => "Go to line: ",
        (Purpose::Command, _) => "Command: ",
        (Purpose::SaveAs { .. }, _) => "Save as: ",
    };
    let mut row = Row::new(columns).with(Style::Strong, label);
    let (before, after) = prompt.text.split_at(prompt.cursor);
    row.push(Style::Plain, tail(&text::visible(before), row.room().saturating_sub(1)));
    let x = row.width;
    (vec![row.with(Style::Plain, after)], x)
}
