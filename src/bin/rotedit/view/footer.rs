//! The rows under the text: status, message, prompt or question, and key hints.

use super::{
    Frame, Row, Style, hints,
    row::{paragraph, tail},
    status,
};
use crate::{
    editor::{
        Editor, Point,
        modes::{Field, Mode, Purpose, Replace},
    },
    text,
};

pub(super) fn render(editor: &Editor, columns: usize, height: usize) -> Frame {
    let (status, overflow) = status::render(editor, columns);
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
        mode => mode.field().map(|field| prompt_row(field, editor, columns)),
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
        Mode::Edit(_) | Mode::Outline(_) => !has_overflow,
        Mode::Question(_) | Mode::Replace(_) => false,
        _ => true,
    };
    if has_hints && frame.rows.len() + 1 < height {
        frame.rows.extend(hints::render(editor.mode(), columns, height));
    }
    frame
}

/// The prompt, scrolled to show its cursor, and the cursor's cell.
fn prompt_row(prompt: &Field, editor: &Editor, columns: usize) -> (Vec<Row>, usize) {
    let search = &editor.parts().search;
    let label = match (prompt.purpose, search.options.is_regex) {
        (Purpose::Find { then_replace: false }, false) => "Find: ",
        (Purpose::Find { then_replace: false }, true) => "Find regex: ",
        (Purpose::Find { .. }, false) if search.bounds.is_some() => "Replace in selection: ",
        (Purpose::Find { .. }, true) if search.bounds.is_some() => "Replace regex in selection: ",
        (Purpose::Find { .. }, false) => "Replace: ",
        (Purpose::Find { .. }, true) => "Replace regex: ",
        (Purpose::Replacement, _) => "Replace with: ",
        (Purpose::GoTo, _) => "Go to line: ",
        (Purpose::Command, _) => "Command: ",
        (Purpose::SaveAs { .. }, _) => "Save as: ",
    };
    let mut row = Row::new(columns).with(Style::Strong, label);
    let (before, after) = prompt.text.split_at(prompt.cursor);
    let style = if prompt.is_seed { Style::Selected } else { Style::Plain };
    row.push(style, tail(&text::visible(before), row.room().saturating_sub(1)));
    let x = row.width;
    row.push(Style::Plain, after);
    let facts = search_facts(editor);
    if let Some(gap @ 2..) =
        row.room().checked_sub(text::width(&facts) + 1).filter(|_| !facts.is_empty())
    {
        row.pad(Style::Plain, gap);
        row.push(Style::Faint, facts);
    }
    (vec![row], x)
}

/// `match case · whole words · 3 of 17`
fn search_facts(editor: &Editor) -> String {
    let Mode::Find(find) = editor.mode() else { return String::new() };
    let options = editor.parts().search.options;
    let facts = [
        options.matches_case.then(|| "match case".into()),
        options.is_whole_words.then(|| "whole words".into()),
        find.is_counting().then(|| "counting…".into()),
        find.ordinal().map(|(number, total)| format!("{number} of {total}")),
    ];
    facts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}
