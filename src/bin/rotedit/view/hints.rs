//! The row of key hints.

use super::{Row, Style, row::paragraph};
use crate::{
    editor::modes::{Mode, Prompt, Purpose},
    text::{visible, width},
};

/// A lower window has one row for what a command prompt suggests, and any other has two.
const LOWEST_WITH_TWO: usize = 12;

pub(super) fn render(mode: &Mode, columns: usize, height: usize) -> Vec<Row> {
    let Mode::Prompt(prompt) = mode else { return vec![keys(mode, columns)] };
    // The number is fixed, so that the prompt holds still while it is typed in.
    let len =
        1 + usize::from(prompt.field.purpose == Purpose::Command && height >= LOWEST_WITH_TWO);
    let mut rows = suggestions(prompt, columns, len);
    rows.push(keys(mode, columns));
    rows.resize(len, Row::new(columns));
    rows
}

/// What the line can go on with, in at most `len` rows.
fn suggestions(prompt: &Prompt, columns: usize, len: usize) -> Vec<Row> {
    let wanted = prompt.wanted();
    let choices: Vec<String> = match wanted.commands[..] {
        _ if !prompt.paths.is_empty() => prompt.paths.iter().map(visible).collect(),
        _ if wanted.is_argument && !wanted.words.is_empty() => wanted.words,
        [only] => {
            let (syntax, help) = (only.syntax(), only.help);
            if width(&syntax) + width(help) + 4 <= columns {
                let row = Row::new(columns).with(Style::Strong, format!(" {syntax}"));
                return vec![row.with(Style::Faint, format!("  {help}"))];
            }
            let mut rows = paragraph(Style::Strong, &format!(" {syntax}"), columns);
            rows.push(Row::new(columns).with(Style::Faint, format!(" {help}")));
            return rows;
        }
        ref all => all.iter().map(|entry| [entry.name, entry.arguments].concat()).collect(),
    };
    let mut rows: Vec<Row> = Vec::new();
    for choice in &choices {
        if rows.last().is_none_or(|row| width(choice) + 3 > row.room()) {
            if rows.len() == len {
                rows[len - 1].push(Style::Faint, "…");
                break;
            }
            rows.push(Row::new(columns));
        }
        let (name, rest) = choice.split_at(choice.find(' ').unwrap_or(choice.len()));
        let row = rows.pop().unwrap_or(Row::new(columns)).with(Style::Strong, format!(" {name}"));
        rows.push(row.with(Style::Faint, format!("{rest} ")));
    }
    rows
}

/// As many hints as fit, the most needed first.
fn keys(mode: &Mode, columns: usize) -> Row {
    let hints: &[(&str, &str)] = match mode {
        Mode::Carry(_) => &[
            ("Enter", "Drop"),
            ("Esc", "Put back"),
            ("↑ ↓ PgUp PgDn", "Carry"),
            ("^F", "To text"),
            ("^G", "To line"),
            ("Click", "Carry here"),
        ],
        Mode::CarryRecords(_) => &[
            ("Enter", "Drop"),
            ("↑↓", "Carry"),
            ("→←", "In, out"),
            ("Esc", "Put back"),
            ("^F", "To text"),
            ("^G", "To line"),
        ],
        Mode::Outline(_) => &[
            ("Esc", "Text"),
            ("Alt+↑↓→←", "Move"),
            ("→←", "In, out"),
            ("Space", "Mark"),
            ("^T", "Carry"),
            ("Tab", "Rule"),
            ("F1", "Help"),
            ("^E", "Command"),
            ("^Z", "Undo"),
            ("^S", "Save"),
        ],
        Mode::Prompt(_) | Mode::Find(_) => match mode.field().map(|field| field.purpose) {
            Some(Purpose::Find { .. }) => &[
                ("Enter", "Accept"),
                ("Esc", "Go back"),
                ("^N ^P", "Next"),
                ("^R", "Regex"),
                ("Alt+C", "Case"),
                ("Alt+W", "Word"),
                ("↑↓", "Earlier"),
            ],
            Some(Purpose::Command | Purpose::SaveAs { .. }) => {
                &[("Enter", "Accept"), ("Esc", "Cancel"), ("Tab", "Complete"), ("↑↓", "Earlier")]
            }
            _ => &[("Enter", "Accept"), ("Esc", "Cancel"), ("↑↓", "Earlier")],
        },
        Mode::Help(_) => &[("Esc", "Close"), ("↑ ↓ PgUp PgDn", "Scroll")],
        Mode::Review(review) if review.is_asked => &[
            ("y", "Save"),
            ("n", "Discard"),
            ("Enter", "Go to"),
            ("Esc", "Back"),
            ("↑↓", "Choose"),
        ],
        Mode::Review(_) => {
            &[("Enter", "Go to"), ("Esc", "Close"), ("↑↓", "Choose"), ("^S", "Save")]
        }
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
            ("^O", "Outline"),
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
