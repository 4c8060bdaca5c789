//! The status line: the name, a note, and where the cursor is.

use super::{
    Row, Style, outline,
    row::{paragraph, tail},
};
use crate::{
    editor::{
        Editor, Parts,
        modes::{CarryRecords, Mode, Outline},
    },
    os,
    text::{count, record_noun, visible, width},
};

/// The status line, and the rows of a note that does not fit in it.
pub(super) fn render(editor: &Editor, columns: usize) -> (Row, Vec<Row>) {
    let Parts { draft, files, .. } = editor.parts();
    let (document, (number, total)) = (draft.document(), files.turn);
    let marks = [
        (files.loading.is_some(), " [loading]"),
        (draft.is_readonly() || files.is_read_only, " [read-only]"),
        (files.has_changed_on_disk, " [changed on disk]"),
        (files.is_new, " [new]"),
        (document.is_modified(), " [+]"),
        (total > 1, &format!(" [{number} of {total}]")),
    ];
    let mark: String =
        marks.into_iter().filter_map(|(holds, mark)| holds.then_some(mark)).collect();
    let unnamed = if files.will_print() { "[to standard output]" } else { "[no name]" };
    let name = files.loading.as_deref().or(document.path()).map_or(unnamed.into(), os::show);
    // A note or the facts may take the place of the folders, but not of the file's own name.
    let file_name = name.rsplit(std::path::is_separator).next().unwrap_or_default();
    let least_name = width(&name).min(16.max(width(file_name) + 1)) + mark.len() + 3;

    let (style, note) = note(editor);
    let ladder = match (editor.mode(), editor.outline()) {
        (Mode::Review(review), _) => {
            vec![format!("change {} of {} ", review.cursor + 1, review.summary.entries.len()); 2]
        }
        (_, Some(outline)) => facts_of_outline(editor, outline),
        (_, None) => facts_of_text(editor, note.is_empty()),
    };
    // The fullest facts that leave room for the note, or else for the name.
    let fit = |extra: usize| move |facts: &&String| width(facts) + least_name + extra <= columns;
    let (with_note, alone) = (fit(if note.is_empty() { 0 } else { width(&note) + 2 }), fit(0));
    let facts = ladder[..2].iter().find(with_note).or(ladder[1..].iter().find(alone));
    let facts = facts.unwrap_or(&ladder[ladder.len() - 1]);

    let bar = if style == Style::Carried { style } else { Style::Status };
    // A long path gives way to the note.
    let room = columns.saturating_sub(width(facts));
    let beside_note = room.checked_sub(width(&note) + 2).filter(|&rest| rest >= least_name);
    let room = beside_note.unwrap_or(room).saturating_sub(3);
    let title = tail(&name, room.saturating_sub(mark.len())) + &mark;
    let path = path(editor, room.saturating_sub(width(&title)));
    let mut row = Row::new(columns).with(bar, format!(" {title}{path}  "));
    let mut overflow = Vec::new();
    if beside_note.is_some() {
        row.push(style, note);
    } else {
        overflow =
            paragraph(if style == Style::Status { Style::Plain } else { style }, &note, columns);
    }
    row.pad(bar, row.room().saturating_sub(width(facts)));
    (row.with(bar, facts), overflow)
}

fn note(editor: &Editor) -> (Style, String) {
    let way = |distance: isize| match distance {
        0 => String::new(),
        up @ ..0 => format!(" up {}", -up),
        down => format!(" down {down}"),
    };
    match (&editor.parts().notices.message, editor.carried(), editor.carried_records()) {
        (Some(message), ..) if message.is_error => (Style::Error, message.text.clone()),
        (_, Some(lines), _) => (
            Style::Carried,
            format!("carrying {}{}", count(lines.shown().len(), "line"), way(lines.distance())),
        ),
        (.., Some(CarryRecords { refusal: Some(cause), .. })) => (Style::Error, cause.clone()),
        (.., Some(CarryRecords { list, place, .. })) => {
            let run = place.picked.as_run().filter(|_| place.is_among_own());
            let way = way(run.map_or(0, |run| place.top as isize - run.start as isize));
            (
                Style::Carried,
                format!("carrying {}{way}", count(place.picked.len(), record_noun(list.rule()))),
            )
        }
        (Some(message), ..) => (Style::Status, message.text.clone()),
        (None, ..) => match editor.outline().map_or(0, |outline| outline.marks.len()) {
            0 => (Style::Status, String::new()),
            marked => (Style::Status, format!("{marked} marked")),
        },
    }
}

/// From the fullest to the briefest.
fn facts_of_text(editor: &Editor, is_quiet: bool) -> Vec<String> {
    let (Parts { draft, viewport, files, rules, .. }, text) = (editor.parts(), editor.shown());
    let (buffer, cursor) = (text.buffer, text.selection.cursor);
    let place = match viewport.layout.exact_column(text.line(cursor.line), cursor.byte) {
        Some(column) => format!("{}:{} ", cursor.line + 1, column + 1),
        None => format!("{}:{} (bytes) ", cursor.line + 1, cursor.byte + 1),
    };
    let rule = rules.foreign(draft.document()).map(|rule| tail(&visible(rule.to_string()), 12));
    let place = rule.map_or(place.clone(), |rule| format!("by {rule}  {place}"));
    let share = (100 * (cursor.line + 1) / buffer.len().max(1)).min(100);
    let extent = |size: String| match files.loading {
        Some(_) => String::new(),
        None => format!("{share}% of {size}  "),
    };
    let (long, short) = (extent(count(buffer.len(), "line")), extent(buffer.len().to_string()));
    let mixed = if buffer.has_mixed_endings() { " mixed" } else { "" };
    let (encoding, ending) = (draft.document().encoding(), buffer.line_ending());
    let all = format!("{place} {encoding}  {ending}{mixed}  {} ", buffer.strategy());
    let second = if is_quiet { format!("{short}{all}") } else { all.clone() };
    vec![format!("{long}{all}"), second, long + &place, short + &place, place]
}

fn facts_of_outline(editor: &Editor, Outline { records, .. }: &Outline) -> Vec<String> {
    let (chosen, len) =
        editor.carried_records().map_or((records.chosen(), records.len()), |carry| {
            let (top, count) = (carry.place.top, carry.place.picked.len());
            (top..top + count, carry.others() + count)
        });
    let first = if chosen.len() > 1 { format!("{}-", chosen.start + 1) } else { String::new() };
    let place = format!("{first}{} of {len} ", chosen.end);
    let rule = visible(records.rule().to_string());
    vec![format!("{place} {rule} "), format!("{place} {} ", tail(&rule, 12)), place]
}

/// ` › parent › parent`, with as many of the innermost as fit in `cells`.
fn path(editor: &Editor, cells: usize) -> String {
    let list = editor
        .carried_records()
        .map(|carry| &carry.list)
        .or(editor.outline().map(|it| &it.records));
    let parents = list.map_or(&[][..], |list| list.parents());
    let mut path = String::new();
    for &line in parents.iter().rev() {
        let name = visible(outline::brief(editor.parts().draft.buffer(), line));
        let title = name.trim_start_matches('#').strip_prefix(' ');
        let step = format!(" › {}", title.unwrap_or(&name));
        if width(&step) + width(&path) <= cells {
            path.insert_str(0, &step);
        } else {
            let mut rest = Row::new(cells.saturating_sub(width(&path) + 1));
            rest.push(Style::Plain, if path.is_empty() { &step } else { " › " });
            let start: String = rest.spans.into_iter().map(|span| span.text).collect();
            return if rest.width < 3 { path } else { format!("{start}…{path}") };
        }
    }
    path
}
