//! The help screen, drawn from the tables that the program runs on.

use super::{Row, Style};
use crate::{
    command::{EDITOR_COMMANDS, LINE_COMMANDS},
    editor::keys,
};

/// The rows from `scroll` on, which is first brought back to where there is something to show.
pub(super) fn render(scroll: &mut usize, width: usize, height: usize) -> Vec<Row> {
    let heading =
        |title: &str| [Row::new(width), Row::new(width).with(Style::Strong, format!(" {title}"))];
    let entry =
        |name: &str, help: &str| Row::new(width).with(Style::Plain, format!("   {name:28}{help}"));
    let title = concat!(" rotedit ", env!("CARGO_PKG_VERSION"), ": keys and commands");
    let mut rows = vec![Row::new(width).with(Style::Strong, title)];
    for (title, bindings) in keys::SECTIONS {
        rows.extend(heading(title));
        rows.extend(bindings.iter().map(|binding| entry(&binding.names(), binding.help)));
    }
    rows.push(entry("mouse", "click, drag to select, wheel"));
    rows.extend(heading("Commands (Ctrl+E), with ed's addresses: 7 . $ /re/ ?re? +n -n a,b a;b %"));
    rows.extend(
        LINE_COMMANDS.iter().chain(EDITOR_COMMANDS).map(|(syntax, help)| entry(syntax, help)),
    );

    *scroll = (*scroll).min(rows.len().saturating_sub(height));
    rows.split_off(*scroll)
}
