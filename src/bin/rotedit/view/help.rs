//! The help screen.

use super::{Row, Style};
use crate::editor::modes::{Help, HelpRow};

pub(super) fn render(help: &Help, width: usize, height: usize) -> Vec<Row> {
    let row = |row| match row {
        HelpRow::Heading(title) => Row::new(width).with(Style::Strong, format!(" {title}")),
        HelpRow::Entry(name, help) => {
            Row::new(width).with(Style::Plain, format!("   {name:28}{help}"))
        }
    };
    help.rows(height).into_iter().map(row).collect()
}
