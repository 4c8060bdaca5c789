//! The help screen, made from the tables that the program runs on.

use super::Next;
use crate::{
    command::{EDITOR_COMMANDS, LINE_COMMANDS},
    editor::{Action, Motion, Viewport, keys},
};

#[derive(Default)]
pub struct Help {
    scroll: usize,
}

pub enum HelpRow {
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
    for (title, bindings) in keys::SECTIONS {
        rows.extend(heading(title));
        rows.extend(bindings.iter().map(|binding| HelpRow::Entry(binding.names(), binding.help)));
    }
    rows.push(HelpRow::Entry("mouse".into(), "click, drag to select, wheel"));
    rows.extend(heading("In the outline (Ctrl+O)"));
    rows.extend(keys::IN_OUTLINE.iter().map(|&(names, help)| HelpRow::Entry(names.into(), help)));
    rows.extend(heading("Commands (Ctrl+E), with ed's addresses: 7 . $ /re/ ?re? +n -n a,b a;b %"));
    let commands = LINE_COMMANDS.iter().chain(EDITOR_COMMANDS);
    rows.extend(commands.map(|&(syntax, help)| HelpRow::Entry(syntax.into(), help)));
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
    pub fn rows(&self, height: usize) -> Vec<HelpRow> {
        let mut rows = all_rows();
        rows.split_off(self.scroll.min(rows.len().saturating_sub(height)))
    }

    pub(super) fn handle(&mut self, action: &Action, viewport: &Viewport) -> Next {
        if matches!(action, Action::Escape | Action::Help | Action::Quit | Action::Type('q')) {
            return Next::CLOSE;
        }
        let last = all_rows().len().saturating_sub(viewport.height);
        self.scroll = paged(self.scroll.min(last), action, viewport.page()).min(last);
        Next::Stay
    }
}
