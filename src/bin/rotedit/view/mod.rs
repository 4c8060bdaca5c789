//! From the editor's state to rows of cells. It only reads.

mod explain;
mod footer;
mod help;
mod hints;
mod outline;
mod review;
mod row;
mod status;
mod text;

pub use row::{Row, Style};

use crate::editor::{Editor, Point, modes::Mode};

pub struct Frame {
    /// One for each row of the screen.
    pub rows: Vec<Row>,
    pub cursor: Option<Point>,
}

/// The rows that are not the text's.
pub fn footer_height(editor: &Editor, width: usize, height: usize) -> usize {
    footer::render(editor, width, height).rows.len()
}

/// Draws an editor that has settled into this size.
pub fn render(editor: &Editor, width: usize, height: usize) -> Frame {
    let (parts, footer) = (editor.parts(), footer::render(editor, width, height));
    let room = height - footer.rows.len();
    let without_cursor = |rows| Frame { rows, cursor: None };
    let mut frame = match editor.mode() {
        Mode::Help(help) => without_cursor(help::render(help, width, room)),
        Mode::Review(review) => without_cursor(review::render(
            review,
            parts.draft.buffer(),
            parts.viewport.layout,
            width,
            room,
        )),
        Mode::Explain(panel) => without_cursor(explain::render(
            panel,
            parts.draft.buffer(),
            parts.viewport.layout,
            width,
            room,
        )),
        _ => match editor.outline().zip(editor.outline_rows()) {
            Some((outline, rows)) => without_cursor(outline::render(
                outline,
                &rows,
                parts.draft.buffer(),
                &parts.viewport,
                parts.search.lit(),
                width,
            )),
            None => text::render(
                &editor.shown(),
                &parts.draft,
                &parts.viewport,
                parts.search.lit(),
                width,
            ),
        },
    };
    frame.rows.resize(room, Row::new(width));
    frame.rows.extend(footer.rows);
    if !matches!(editor.mode(), Mode::Edit(_)) {
        frame.cursor = footer.cursor.map(|cursor| Point { y: cursor.y + room, ..cursor });
    }
    frame
}
