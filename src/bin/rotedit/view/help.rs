//! The help screen.

use super::{Row, Style};
use crate::editor::modes::Help;

pub(super) fn render(help: &Help, width: usize, height: usize) -> Vec<Row> {
    let row = |(text, is_heading)| {
        Row::new(width).with(if is_heading { Style::Strong } else { Style::Plain }, text)
    };
    help.rows(width, height).into_iter().map(row).collect()
}
