//! The outline: a row for each record, with the number of its key line and its length.

use rotedit::{LineBuffer, Pattern, Records};

use super::{Row, Style};
use crate::{
    editor::{OutlineRow, Rows, Viewport, modes::Outline},
    text::{Glyphs, count, width},
};

/// No screen shows more of a line than this many bytes.
const LONGEST: usize = 2048;
/// A key such as `{` says nothing, so up to this many of the next lines go on its row.
const PREVIEWED: usize = 8;
/// The sizes give way to the keys on a narrower screen.
const NARROWEST_WITH_SIZES: usize = 30;
const WIDEST_COLUMN: usize = 24;

/// What one row shows.
struct RowLook {
    sign: char,
    /// The style of all of it, if it is chosen or carried.
    fill: Option<Style>,
    is_dim: bool,
    depth: usize,
    is_open: bool,
}

struct Painter<'a> {
    text: &'a LineBuffer,
    lit: Option<&'a Pattern>,
    gutter: usize,
    width: usize,
    /// The cells of each column, if the innermost records are a table's.
    columns: Vec<usize>,
    first_column: usize,
}

pub(super) fn render(
    outline: &Outline,
    rows: &Rows,
    text: &LineBuffer,
    view: &Viewport,
    lit: Option<&Pattern>,
    width: usize,
) -> Vec<Row> {
    if outline.records.is_empty() {
        let notice = format!(" No records under the rule {}.", outline.records.rule());
        let rows = [&notice, " Tab tries the next rule."];
        return rows.map(|notice| Row::new(width).with(Style::Faint, notice)).into();
    }
    let (entries, innermost) = (view.entries(rows, text), rows.innermost());
    let list = &rows.levels[innermost];
    let columns = columns(&entries, rows, text);
    // The first columns give way if the chosen one would be out of sight.
    let room = width.saturating_sub(view.gutter + 2 * innermost);
    let up_to_chosen = |first: usize| {
        columns.iter().take(outline.column + 1).skip(first).map(|it| it + 2).sum::<usize>()
    };
    let first_column =
        (0..outline.column).find(|&first| up_to_chosen(first) <= room).unwrap_or(outline.column);
    let painter = Painter { text, lit, gutter: view.gutter, width, columns, first_column };
    let row = |entry: &OutlineRow| match *entry {
        OutlineRow::Gap => Row::new(width),
        OutlineRow::Header => {
            let mut row = Row::new(width);
            row.pad(Style::Plain, view.gutter + painter.indent(innermost));
            let names = list.fields(text, None).unwrap_or_default();
            let cells = |columns: &[usize]| columns.iter().map(|cells| cells + 2).sum::<usize>();
            let start = row.width;
            for (index, name) in names.into_iter().enumerate().skip(painter.first_column) {
                let style = if index == outline.column { Style::Selected } else { Style::Strong };
                let shown = &painter.columns[painter.first_column.min(painter.columns.len())
                    ..index.min(painter.columns.len())];
                row.pad(Style::Plain, (start + cells(shown)).saturating_sub(row.width));
                row.push(style, painter.lined_up_from(index, [name]));
            }
            row
        }
        OutlineRow::Carried(index) => {
            let look = RowLook {
                sign: '↕',
                fill: Some(Style::Carried),
                is_dim: false,
                depth: innermost,
                is_open: false,
            };
            painter.row(rows.carried().unwrap_or(list), index, look)
        }
        OutlineRow::Record { level, index } => {
            let (records, is_own) =
                (&rows.levels[level], level == innermost && rows.carried().is_none());
            let is_chosen = records.chosen().contains(&index);
            let sign = match is_own {
                true if outline.marks.contains(index) => '•',
                true if is_chosen => '↕',
                _ => ' ',
            };
            let fill = (is_own && is_chosen).then_some(Style::Selected);
            let is_dim = level != innermost;
            let is_open = level < innermost && is_chosen || rows.is_previewed(level, index);
            painter.row(records, index, RowLook { sign, fill, is_dim, depth: level, is_open })
        }
    };
    entries.iter().map(row).collect()
}

/// The width of each column, by the rows in sight.
fn columns(entries: &[OutlineRow], rows: &Rows, text: &LineBuffer) -> Vec<usize> {
    let (mut columns, list) = (Vec::new(), &rows.levels[rows.innermost()]);
    for entry in entries {
        let fields = match *entry {
            OutlineRow::Header => list.fields(text, None),
            OutlineRow::Record { level, index } => rows.levels[level].fields(text, Some(index)),
            OutlineRow::Carried(index) => {
                rows.carried().and_then(|records| records.fields(text, Some(index)))
            }
            OutlineRow::Gap => None,
        };
        for (column, field) in fields.unwrap_or_default().iter().take(LONGEST).enumerate() {
            columns.resize(columns.len().max(column + 1), 0);
            columns[column] = columns[column].max(width(cell(field)).min(WIDEST_COLUMN));
        }
    }
    columns
}

/// The start of a field, on one line.
fn cell(field: &[u8]) -> Vec<u8> {
    let start = field.iter().take(4 * WIDEST_COLUMN + 4);
    start.map(|&byte| if byte.is_ascii_whitespace() { b' ' } else { byte }).collect()
}

impl Painter<'_> {
    /// Deep levels share the room that is left.
    fn indent(&self, depth: usize) -> usize {
        (2 * depth).min(self.width / 3)
    }

    /// `fields`, of which the first is in `column`.
    fn lined_up_from(&self, column: usize, fields: impl IntoIterator<Item = Vec<u8>>) -> Vec<u8> {
        let mut label = Vec::new();
        for (field, &cells) in fields.into_iter().zip(self.columns.iter().skip(column)) {
            let field = cell(&field);
            let is_cut = width(&field) > cells;
            let fitting = Glyphs::label(&field[..])
                .take_while(|it| it.column + it.width + usize::from(is_cut) <= cells);
            let (len, used) =
                fitting.last().map_or((0, 0), |last| (last.bytes.end, last.column + last.width));
            label.extend(field[..len].iter().chain(if is_cut { "…".as_bytes() } else { b"" }));
            label.extend(std::iter::repeat_n(b' ', cells + 2 - used - usize::from(is_cut)));
        }
        label.trim_ascii_end().into()
    }

    fn row(&self, records: &Records, index: usize, look: RowLook) -> Row {
        let (lines, key) = (records.lines(index).unwrap_or_default(), records.key_line(index));
        let (line, faint) = (key.unwrap_or(lines.start), look.fill.unwrap_or(Style::Faint));
        let mut row = Row::new(self.width);
        if let Some(digits) = self.gutter.checked_sub(2) {
            row.push(look.fill.unwrap_or(Style::Strong), look.sign.to_string());
            row.push(faint, format!("{:digits$} ", line + 1));
        }
        row.pad(look.fill.unwrap_or_default(), self.indent(look.depth));

        let fields = records.fields(self.text, Some(index));
        let mark = if records.has_children(index) { '▸' } else { ' ' };
        let size = match count(lines.len(), "line") {
            _ if look.is_open || fields.is_some() => String::new(),
            _ if self.width < NARROWEST_WITH_SIZES => format!("{mark}"),
            _ if lines.len() == 1 => format!(" {mark} "),
            size => format!(" {size} {mark} "),
        };
        let (label, key_len) = match fields
            .map(|it| self.lined_up_from(self.first_column, it.into_iter().skip(self.first_column)))
        {
            Some(label) => (label.clone(), label.len()),
            None => label(self.text, line, lines.end),
        };
        let matches: Vec<_> =
            self.lit.into_iter().flat_map(|lit| lit.matches(&label[..key_len], 0)).collect();
        let style = |at: usize| match at {
            _ if matches.iter().any(|found| found.contains(&at)) => Style::Match,
            _ if at < key_len && key.is_some() && !look.is_dim => look.fill.unwrap_or(Style::Plain),
            _ => faint,
        };
        let room = row.room().saturating_sub(width(&size));
        let (end, is_cut) = (row.width + room, width(&label) > room);
        for glyph in Glyphs::label(&label[..])
            .take_while(|glyph| glyph.column + glyph.width + usize::from(is_cut) <= room)
        {
            row.push_glyph(style(glyph.bytes.start), &glyph, &label[..]);
        }
        row.push(faint, if is_cut && room > 0 { "…" } else { "" });
        row.pad(look.fill.unwrap_or_default(), end.saturating_sub(row.width));
        row.with(faint, size)
    }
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
