//! From the editor's state to rows of cells.

mod explain;
mod footer;
mod help;
mod hints;
#[cfg(test)]
mod random_use;
mod row;
mod text;

pub use row::{Row, Style};

use crate::editor::{Editor, Mode, Point};

pub struct Frame {
    /// One for each row of the screen.
    pub rows: Vec<Row>,
    pub cursor: Option<Point>,
}

/// Draws the screen. The editor learns from this how much room its text has.
pub fn render(editor: &mut Editor, width: usize, height: usize) -> Frame {
    let footer = footer::render(editor, width, height);
    let room = height - footer.rows.len();
    editor.fit(width, room);
    let mut frame = if let Mode::Help(scroll) = &mut editor.mode {
        Frame { rows: help::render(scroll, width, room), cursor: None }
    } else if let Mode::Explain(panel) = &editor.mode {
        Frame { rows: explain::render(editor, panel, width, room), cursor: None }
    } else {
        text::render(editor, width)
    };
    frame.rows.resize(room, Row::new(width));
    frame.rows.extend(footer.rows);
    if !matches!(editor.mode, Mode::Edit) {
        frame.cursor = footer.cursor.map(|cursor| Point { y: cursor.y + room, ..cursor });
    }
    frame
}
