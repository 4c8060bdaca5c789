//! The outline: a row for each record, with the number of its key line and its length.

use rotedit::{LineBuffer, Pattern, Records};

use super::{Row, Style};
use crate::{
    editor::{Shift, Viewport},
    text::{Glyphs, count},
};

/// No screen shows more of a line than this many bytes.
const LONGEST: usize = 2048;
/// A key such as `{` says nothing, so up to this many of the next lines go on its row.
const PREVIEWED: usize = 8;
/// The sizes give way to the keys on a narrower screen.
const NARROWEST_WITH_SIZES: usize = 30;

pub(super) fn render(
    records: &Records,
    carried: Option<&Shift>,
    text: &LineBuffer,
    view: &Viewport,
    lit: Option<&Pattern>,
    width: usize,
) -> Vec<Row> {
    if records.is_empty() {
        let notice = format!(" No records under the rule {}.", records.rule());
        let rows = [&notice, " Tab tries the next rule."];
        return rows.map(|notice| Row::new(width).with(Style::Faint, notice)).into();
    }
    let row = |place: usize| {
        let index = carried.map_or(place, |shift| shift.source(place));
        let (lines, key) = (records.lines(index).unwrap_or_default(), records.key_line(index));
        let (line, is_chosen) = (key.unwrap_or(lines.start), records.chosen().contains(&index));
        let marked =
            is_chosen.then_some(if carried.is_some() { Style::Carried } else { Style::Selected });
        let faint = marked.unwrap_or(Style::Faint);

        let mut row = Row::new(width);
        if let Some(digits) = view.gutter.checked_sub(2) {
            row.push(faint, format!("{}{:digits$} ", if is_chosen { '↕' } else { ' ' }, line + 1));
        }
        let mark = if records.has_children(index) { '▸' } else { ' ' };
        let size = match count(lines.len(), "line") {
            _ if width < NARROWEST_WITH_SIZES => format!("{mark}"),
            size if lines.len() == 1 => format!(" {size}  {mark} "),
            size => format!(" {size} {mark} "),
        };
        let (label, key_len) = label(text, line, lines.end);
        let matches: Vec<_> =
            lit.into_iter().flat_map(|lit| lit.matches(&label[..key_len], 0)).collect();
        let style = |at: usize| match at {
            _ if matches.iter().any(|found| found.contains(&at)) => Style::Match,
            _ if at < key_len && key.is_some() => marked.unwrap_or(Style::Plain),
            _ => faint,
        };
        let room = row.room().saturating_sub(crate::text::width(&size));
        let (end, is_cut) = (row.width + room, crate::text::width(&label) > room);
        let glyphs = Glyphs::label(&label[..]);
        for glyph in
            glyphs.take_while(|glyph| glyph.column + glyph.width + usize::from(is_cut) <= room)
        {
            row.push_glyph(style(glyph.bytes.start), &glyph, &label[..]);
        }
        row.push(faint, if is_cut && room > 0 { "…" } else { "" });
        row.pad(marked.unwrap_or_default(), end.saturating_sub(row.width));
        row.with(faint, size)
    };
    (view.first_item..records.len()).take(view.height).map(row).collect()
}

/// A line as one row shows it: without its indent, and with blanks for tabs.
pub(super) fn brief(text: &LineBuffer, line: usize) -> Vec<u8> {
    let start = text.line(line).unwrap_or_default().slice(0..LONGEST);
    start.trim_ascii().iter().map(|&byte| if byte == b'\t' { b' ' } else { byte }).collect()
}

/// What stands for a record that ends before line `end`, and how much of that is its `key` line.
fn label(text: &LineBuffer, key: usize, end: usize) -> (Vec<u8>, usize) {
    let mut label = brief(text, key);
    let key_len = label.len();
    if label.iter().all(u8::is_ascii_punctuation) {
        for line in (key + 1..end).take(PREVIEWED) {
            label.push(b' ');
            label.extend(brief(text, line));
        }
    }
    (label, key_len)
}
