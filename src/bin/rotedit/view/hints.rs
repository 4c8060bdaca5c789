//! The row of key hints.

use super::{Row, Style};
use crate::{
    editor::modes::{Mode, Purpose},
    text::width,
};

/// As many hints as fit, the most needed first.
pub(super) fn render(mode: &Mode, columns: usize) -> Row {
    let hints: &[(&str, &str)] = match mode {
        Mode::Carry(_) => &[
            ("Enter", "Drop"),
            ("Esc", "Put back"),
            ("↑ ↓ PgUp PgDn Home End", "Carry"),
            ("Click", "Carry here"),
        ],
        Mode::Prompt(_) | Mode::Find(_) => match mode.field().map(|field| field.purpose) {
            Some(Purpose::Find { .. }) => &[
                ("Enter", "Accept"),
                ("Esc", "Go back"),
                ("^N", "Next"),
                ("^P", "Previous"),
                ("^R", "Regex"),
                ("↑↓", "Earlier"),
            ],
            Some(Purpose::Command) => &[
                ("Esc", "Cancel"),
                ("Try", "2,5m9  t.  d  rotate 2  1swap 4  gather /re/ 0  sort  write PATH"),
            ],
            _ => &[("Enter", "Accept"), ("Esc", "Cancel"), ("↑↓", "Earlier")],
        },
        Mode::Help(_) => &[("Esc", "Close"), ("↑ ↓ PgUp PgDn", "Scroll")],
        Mode::Explain(_) => &[
            ("→", "Next step"),
            ("←", "Back"),
            ("End", "Result"),
            ("F2", "Next strategy"),
            ("Esc", "Close"),
        ],
        Mode::Edit(_) | Mode::Question(_) | Mode::Replace(_) => &[
            ("F1", "Help"),
            ("^Q", "Quit"),
            ("^S", "Save"),
            ("Alt+↑↓", "Move"),
            ("^T", "Carry"),
            ("^L", "Select"),
            ("^F", "Find"),
            ("^Z", "Undo"),
            ("^E", "Command"),
            ("F2", "Strategy"),
            ("F4", "Explain"),
        ],
    };
    let mut row = Row::new(columns);
    for (key, meaning) in hints {
        if width(key) + width(meaning) + 2 > row.room() {
            break;
        }
        row = row.with(Style::Strong, format!(" {key}")).with(Style::Faint, format!(" {meaning} "));
    }
    row
}
