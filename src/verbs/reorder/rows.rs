//! The rows of a table that are no data, and so keep their places: its header, and totals at its end.

use std::ops::Range;

use crate::{
    Error, LineBuffer, Records, Sort,
    records::{Siblings, read::csv},
    sort::{amount::is_missing, survey::Content},
};

/// A guess looks at this many rows and columns.
const SAMPLE: usize = 200;
const TOTALS: [&str; 14] = [
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sum",
    "average",
    "mean",
    "overall",
    "gesamt",
    "summe",
    "totale",
    "totaal",
    "итого",
    "合计",
];

/// The indices among `places` of the rows that no new order moves. `sort` has the flags, if the verb is a sort.
pub(super) fn fixed(
    text: &LineBuffer,
    siblings: Siblings,
    places: Range<usize>,
    sort: Option<&Sort>,
) -> Vec<usize> {
    let Some(dialect) = siblings.dialect() else { return Vec::new() };
    // A range such as `%` makes rows of the header, and of any titles above it.
    let top = places.start..siblings.index_at(dialect.header.end).min(places.end);
    let keeps_top = !top.is_empty() && has_header(text, siblings, sort) == Some(true);
    let fields = |index| siblings.fields(text, siblings.at(index).lines(), SAMPLE);
    // Spreadsheets write empty rows, such as `,,`, below the totals.
    let is_empty = |&index: &usize| fields(index).into_iter().flatten().all(|it| it.is_empty());
    let upwards = (0..siblings.len()).rev().skip_while(is_empty).take(3);
    let first_total = upwards.take_while(|&it| is_total(&fields(it).unwrap_or_default())).last();
    let bottom = first_total.unwrap_or(siblings.len())..siblings.len();
    top.filter(|_| keeps_top).chain(bottom.filter(|it| places.contains(it))).collect()
}

/// Fails if `rows` leave out the first row of a CSV file though no range has said so, and that row looks like data.
/// Also if the second row looks like the header, so that the first may be a title.
pub(super) fn require_clear_header(
    text: &LineBuffer,
    rows: &Records,
    sort: Option<&Sort>,
) -> Result<(), Error> {
    let Some(line) = rows.unasked_header() else { return Ok(()) };
    let (line, advice) = match has_header(text, rows.siblings(), sort) {
        Some(false) => {
            let next = rows.body.header().end + 1;
            (line, format!("%sort takes that row in and {next},$sort leaves it on top"))
        }
        None if starts_with_header(text, rows.siblings()) => {
            let row = rows.siblings().at(0).lines();
            (row.start, format!("{},$sort leaves it on top", row.end + 1))
        }
        _ => return Ok(()),
    };
    let cause = format!("may be a header or data: give a range, as {advice}");
    Err(Error::ambiguous_selection(line, cause))
}

/// Whether the first of `rows` has only text, and one of its fields stands above two or more numbers or dates.
fn starts_with_header(text: &LineBuffer, rows: Siblings) -> bool {
    let fields = |index| rows.fields(text, rows.at(index).lines(), SAMPLE);
    let sample = Vec::from_iter((0..rows.len().min(SAMPLE)).filter_map(fields));
    let [first, below @ ..] = &sample[..] else { return false };
    let is_text = |field: &Vec<u8>| !is_missing(field) && Content::of(field) == Content::Text;
    let has_values = |column: usize| {
        below.iter().all(|row| row.get(column).is_some_and(|it| Content::of(it) != Content::Text))
    };
    below.len() > 1 && first.iter().all(is_text) && (0..first.len()).any(has_values)
}

/// Whether the first row is a header, if anything shows that. It is if `sort` names one of its fields, or if
/// it has text above numbers, dates or addresses. It is not if it has more of those, or repeats a field below it.
fn has_header(text: &LineBuffer, rows: Siblings, sort: Option<&Sort>) -> Option<bool> {
    let dialect = rows.dialect()?;
    let names = dialect.names(text).ok()?;
    let is_named = |name: &str| csv::column_named(&names, name).is_some();
    if sort.is_some_and(|it| it.column_names().any(is_named)) {
        return Some(true);
    }
    let below = (rows.index_at(dialect.header.end)..rows.len()).take(SAMPLE);
    let sample =
        Vec::from_iter(below.filter_map(|it| rows.fields(text, rows.at(it).lines(), SAMPLE)));
    let first = rows.fields(text, dialect.header.clone(), SAMPLE)?;
    let columns = first.iter().enumerate().filter(|(_, name)| !is_missing(name));
    let verdicts = columns.filter_map(|(column, name)| {
        let mut fields =
            sample.iter().filter_map(|row| row.get(column)).filter(|it| !is_missing(it));
        let usual = Content::of(fields.clone().next()?);
        if usual != Content::Text && fields.clone().all(|it| Content::of(it) == usual) {
            Some(Content::of(name) != usual)
        } else {
            fields.any(|it| it == name).then_some(false)
        }
    });
    verdicts.reduce(|one, other| one || other)
}

/// Whether a row has a number, and starts with a label such as `Total:` or `**Sum**`.
fn is_total(fields: &[Vec<u8>]) -> bool {
    let Some(label) = fields.iter().find(|it| !is_missing(it)) else { return false };
    let label = String::from_utf8_lossy(label).to_lowercase();
    let label = label.split('(').next().unwrap_or_default();
    let has_digit = |field: &Vec<u8>| field.iter().any(u8::is_ascii_digit);
    TOTALS.contains(&label.trim_matches(|it: char| !it.is_alphanumeric()))
        && fields.iter().any(has_digit)
}
