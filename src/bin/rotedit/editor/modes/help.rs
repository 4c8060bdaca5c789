//! The help screen, made from the tables that the program runs on.

use super::Next;
use crate::{
    command::{EDITOR_COMMANDS, LINE_COMMANDS},
    editor::{Action, Motion, Viewport, keys},
    text::wrap_words,
};

/// On a narrower screen, what a key does stands below its name.
const NARROWEST_WITH_COLUMNS: usize = 60;

#[derive(Default)]
pub struct Help {
    scroll: usize,
}

enum HelpRow {
    Heading(&'static str),
    Entry(String, &'static str),
}

fn all_rows() -> Vec<HelpRow> {
    let heading = |title| [HelpRow::Heading(""), HelpRow::Heading(title)];
    let mut rows = vec![HelpRow::Heading(concat!(
        "rotedit ",
        env!("CARGO_PKG_VERSION"),
        ": keys and commands"
    ))];
    rows.push(HelpRow::Entry(
        "a record".into(),
        "lines that belong together, such as a function, a list item or a section",
    ));
    for (title, bindings) in keys::SECTIONS {
        rows.extend(heading(title));
        rows.extend(bindings.iter().map(|binding| HelpRow::Entry(binding.names(), binding.help)));
    }
    rows.push(HelpRow::Entry("mouse".into(), "click, drag, double or triple click, wheel"));
    rows.extend(heading("In the outline (Ctrl+O)"));
    rows.extend(keys::IN_OUTLINE.iter().map(|&(names, help)| HelpRow::Entry(names.into(), help)));
    rows.extend(heading("Commands (Ctrl+E), with ed's addresses: 7 . $ /re/ ?re? +n -n a,b a;b %"));
    let commands = LINE_COMMANDS.iter().chain(EDITOR_COMMANDS);
    rows.extend(commands.map(|entry| HelpRow::Entry(entry.syntax(), entry.help)));
    rows
}

/// The rows on a screen of `width`, each with whether it is a heading's.
fn wrapped_rows(width: usize) -> Vec<(String, bool)> {
    let mut rows = Vec::new();
    let mut wrap = |start: String, text: &str, indent: usize, is_heading: bool| {
        rows.extend(wrap_words(start, text, indent, width).into_iter().map(|it| (it, is_heading)))
    };
    for row in all_rows() {
        match row {
            HelpRow::Heading(title) => wrap(" ".into(), title, 1, true),
            HelpRow::Entry(name, help) if width >= NARROWEST_WITH_COLUMNS => {
                wrap(format!("   {name:28}"), help, 31, false)
            }
            HelpRow::Entry(name, help) => {
                wrap("  ".into(), &name, 2, false);
                wrap("      ".into(), help, 6, false);
            }
        }
    }
    rows
}

/// Where `action` leads from `at` in something that is read from start to end.
pub(super) fn paged(at: usize, action: &Action, page: isize) -> usize {
    action.step_from(at, page).unwrap_or(at.saturating_add_signed(match action {
        Action::Go(Motion::Left) | Action::Erase(Motion::Left) => -1,
        Action::Go(Motion::Right) | Action::Enter => 1,
        Action::Type(' ') => page,
        Action::Scroll(rows) => *rows,
        _ => 0,
    }))
}

impl Help {
    /// The rows from the first in sight on, of a screen that has room for `height`.
    pub fn rows(&self, width: usize, height: usize) -> Vec<(String, bool)> {
        let mut rows = wrapped_rows(width);
        rows.split_off(self.scroll.min(rows.len().saturating_sub(height)))
    }

    pub(super) fn handle(&mut self, action: &Action, viewport: &Viewport) -> Next {
        if matches!(action, Action::Escape | Action::Help | Action::Quit | Action::Type('q')) {
            return Next::CLOSE;
        }
        let last =
            wrapped_rows(viewport.gutter + viewport.width).len().saturating_sub(viewport.height);
        self.scroll = paged(self.scroll.min(last), action, viewport.page()).min(last);
        Next::Stay
    }
}
