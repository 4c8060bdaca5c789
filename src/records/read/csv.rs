//! `csv`: rows, as RFC 4180 and spreadsheets have them.
//!
//! The `csv` crates accept a quote that never closes and forget where the lines were, and all
//! that is needed here is where a field ends.
//!
//! ```text
//! Stock,           a title, which stays
//! name,qty         the header, which stays
//! "a            ┐
//! z",10         ┘
//! ,                an empty row, which stays
//! b,9           ]
//! ```

use std::{borrow::Cow, ops::Range};

use super::{Body, each_line};
use crate::{Error, LineBuffer, memory, records::tree::Dialect};

/// In the order in which they win a tie. A comma is the likeliest to be part of a value.
const SEPARATORS: [u8; 4] = *b"\t;,|";

/// The offset after the quote that closes a field, of which `text` is the rest.
fn after_quoted(text: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr(b'"', &text[at..])? + 1;
        if text.get(at) != Some(&b'"') {
            return Some(at);
        }
        at += 1;
    }
}

/// What a line of a row does to its quotes.
struct Quotes {
    are_open: bool,
    /// Whether one closes in the middle of a field, after it has hidden a separator or a line break.
    are_stray: bool,
}

/// Only a quote at the start of a field opens any.
#[inline]
fn quotes_of(line: &[u8], was_open: bool, separator: u8) -> Quotes {
    let (mut at, mut is_open, mut are_stray) = (0, was_open, false);
    loop {
        if is_open {
            let Some(len) = after_quoted(&line[at..]) else {
                return Quotes { are_open: true, are_stray };
            };
            let ends_field = line[at + len..]
                .iter()
                .find(|&&byte| byte != b' ')
                .is_none_or(|&next| next == separator);
            are_stray |= !ends_field && (at == 0 || line[at..at + len].contains(&separator));
            at += len;
        }
        let Some(quote) = memchr::memchr(b'"', &line[at..]) else {
            return Quotes { are_open: false, are_stray };
        };
        let before = line[..at + quote].iter().rfind(|&&byte| byte != b' ');
        (at, is_open) = (at + quote + 1, before.is_none_or(|&byte| byte == separator));
    }
}

/// The first field of `text`: what it has in quotes if it starts with one, its bytes after those quotes,
/// and its length.
#[inline(always)]
fn first_field(text: &[u8], separator: u8) -> (Option<&[u8]>, &[u8], usize) {
    let blanks = text.iter().take_while(|&&byte| byte == b' ').count();
    let quoted = text[blanks..]
        .strip_prefix(b"\"")
        .and_then(|inside| Some(&inside[..after_quoted(inside)? - 1]));
    let from = quoted.map_or(0, |inside| blanks + inside.len() + 2);
    let len =
        text[from..].iter().position(|&byte| byte == separator).map_or(text.len(), |at| from + at);
    (quoted, &text[from..len], len)
}

/// The fields of a row, without their quotes.
fn fields(row: &[u8], separator: u8) -> impl Iterator<Item = Cow<'_, [u8]>> {
    let mut rest = Some(row);
    std::iter::from_fn(move || {
        let (quoted, after, len) = first_field(rest?, separator);
        rest = rest?.get(len + 1..);
        Some(match quoted {
            None => after.into(),
            Some(inside) if after.trim_ascii().is_empty() && !inside.contains(&b'"') => {
                inside.into()
            }
            Some(inside) => {
                // The quotes inside come in pairs, with nothing between the two.
                let parts: Vec<_> = inside.split(|&byte| byte == b'"').step_by(2).collect();
                [&parts.join(&b'"')[..], after].concat().into()
            }
        })
    })
}

/// Where the cells of a row of Markdown are. `\|` ends none. A cell has its padding only if bars stand
/// around the row.
fn cells(row: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let (margin, end) =
        (row.iter().take_while(|byte| b"> \t".contains(byte)).count(), row.trim_ascii_end().len());
    let is_bar = move |at: usize| row.get(at) == Some(&b'|') && !row[..at].ends_with(b"\\");
    let edges = [is_bar(margin), end > margin + 1 && is_bar(end - 1)];
    let (mut start, end) = (margin + usize::from(edges[0]), end - usize::from(edges[1]));
    (start..end).filter(move |&at| is_bar(at)).chain([end.max(start)]).map(move |end| {
        let cell = std::mem::replace(&mut start, end + 1)..end;
        let filled = end - row[cell.clone()].trim_ascii_start().len();
        if edges == [true; 2] { cell } else { filled..filled + row[cell].trim_ascii().len() }
    })
}

/// The lines of a row, joined.
#[inline]
pub(crate) fn row(text: &LineBuffer, lines: Range<usize>) -> Result<Cow<'_, [u8]>, Error> {
    if lines.len() == 1 {
        return Ok(text.bytes(lines.start));
    }
    let mut row = Vec::new();
    for line in lines {
        memory::extend(&mut row, &text.bytes(line))?;
        memory::push(&mut row, b'\n')?;
    }
    row.pop();
    Ok(row.into())
}

#[inline]
pub(crate) fn is_empty_row(line: &[u8], separator: u8) -> bool {
    line.iter().all(|&byte| byte == separator || byte == b'"' || byte.is_ascii_whitespace())
        && fields(line, separator).all(|field| field.trim_ascii().is_empty())
        && !quotes_of(line, false, separator).are_open
}

/// Gives `visit` the lines of each row that is not empty.
fn each_row(
    text: &LineBuffer,
    lines: Range<usize>,
    separator: u8,
    is_strict: bool,
    mut visit: impl FnMut(Range<usize>) -> Result<(), Error>,
) -> Result<(), Error> {
    // The first line of the row, and the last that opened a quote, while that is open.
    let mut open = None;
    each_line(text, lines, |line, bytes| {
        let quotes = quotes_of(bytes, open.is_some(), separator);
        if is_strict && quotes.are_stray {
            let cause = "opens a quote that closes in the middle of a field";
            return Err(Error::unreadable(open.map_or(line, |(_, opened)| opened), cause));
        }
        match (quotes.are_open, open) {
            (true, Some((start, _))) if after_quoted(bytes).is_some() => open = Some((start, line)),
            (true, _) => open = open.or(Some((line, line))),
            (false, None) if is_empty_row(bytes, separator) => {}
            (false, _) => visit(open.take().map_or(line, |(start, _)| start)..line + 1)?,
        }
        Ok(())
    })?;
    open.map_or(Ok(()), |(_, line)| Err(Error::unreadable(line, "opens a quote that never closes")))
}

pub(crate) fn rows(text: &LineBuffer, lines: Range<usize>, separator: u8) -> Result<Body, Error> {
    let mut body = Body::default();
    each_whole_row(text, lines, separator, |row| body.add_flat(row)).map(|()| body)
}

/// Does [`each_row`], and fails where the end of a row is not certain.
pub(crate) fn each_whole_row(
    text: &LineBuffer,
    lines: Range<usize>,
    separator: u8,
    mut visit: impl FnMut(Range<usize>) -> Result<(), Error>,
) -> Result<(), Error> {
    let tabs = |line: usize| memchr::memchr_iter(b'\t', &text.bytes(line)).count();
    each_row(text, lines, separator, true, |row| {
        // Most programs that write tabs know no quotes.
        let first_tabs = if separator == b'\t' && row.len() > 1 { tabs(row.start) } else { 0 };
        if first_tabs > 0
            && row.clone().all(|line| tabs(line) == first_tabs)
            && tabs(0) == first_tabs
        {
            return Err(Error::unreadable(
                row.start,
                "opens a quote over lines that each look like a whole row",
            ));
        }
        visit(row)
    })
}

/// The index of `name` among the `names` of a header, or else of one that differs only in case.
pub(crate) fn column_named(names: &[String], name: &str) -> Option<usize> {
    let plain = |name: &str| name.trim().to_lowercase();
    let exact = names.iter().position(|other| other.trim() == name.trim());
    exact.or_else(|| names.iter().position(|other| plain(other) == plain(name)))
}

/// The first `names` of a header, for a message.
pub(crate) fn listed(names: &[String]) -> String {
    const MOST: usize = 100;
    names[..names.len().min(MOST)].join(", ") + if names.len() > MOST { " and more" } else { "" }
}

/// A row of the sample.
struct Sampled {
    lines: Range<usize>,
    /// Its number of fields.
    width: usize,
    /// That, less the empty ones at its end.
    filled: usize,
    /// That, less all empty ones.
    used: usize,
    has_number: bool,
}

/// Whether `field` has digits, and nothing else that no amount has.
fn is_number(field: &[u8]) -> bool {
    field.iter().any(u8::is_ascii_digit) && !field.iter().any(u8::is_ascii_alphabetic)
}

/// Whether the text is a header and a column of numbers with decimal commas: `price`, `1,5`, `1,25`.
fn is_column_of_decimals(text: &LineBuffer) -> bool {
    let is_decimal = |line: usize| {
        let bytes = text.bytes(line);
        let is_one_number = is_number(&bytes) && bytes.split(|&byte| byte == b',').count() <= 2;
        bytes.trim_ascii().is_empty()
            || is_one_number && !bytes.iter().any(|byte| b"\t;|\"".contains(byte))
    };
    text.len() > 1
        && !text.bytes(0).iter().any(|byte| SEPARATORS.contains(byte))
        && (1..text.len().min(Dialect::SAMPLE)).all(is_decimal)
}

/// How many of `rows` are titles above the header.
///
/// A title fills few of the columns, or not all with an empty row below. But so does a header, if a
/// later row has a note beside the table. That row has numbers, or most rows are narrower than it.
fn count_titles(rows: &[Sampled]) -> usize {
    let (width, _) = commonest(rows.iter().map(|row| row.width));
    let filled = rows.iter().map(|row| row.filled.min(width)).max().unwrap_or(0);
    let is_apart = |pair: &[Sampled]| pair[0].lines.end < pair[1].lines.start;
    let is_title = |pair: &&[Sampled]| {
        pair[0].filled < filled && (pair[0].used * 2 <= filled || is_apart(pair))
    };
    let titles = rows.windows(2).take_while(is_title).count();
    let Some(widest) = rows[..titles].iter().map(|title| title.filled).max() else { return 0 };
    let (usual, _) = commonest(rows[titles..].iter().map(|row| row.filled));
    let is_like_titles = rows[titles + 1..].iter().any(|row| row.filled <= widest);
    let looks_like_data = rows[titles].has_number && (is_like_titles || widest > 1);
    let stands_apart = rows[..=titles].windows(2).rposition(is_apart);
    let is_header_like = usual <= widest && rows[..titles].iter().all(|row| row.used == row.filled);
    if is_header_like || looks_like_data { stands_apart.map_or(0, |last| last + 1) } else { titles }
}

fn sample(text: &LineBuffer, start: usize, separator: u8) -> Vec<Sampled> {
    let mut rows = Vec::new();
    // A quote may well close beyond the sample.
    let _ =
        each_row(text, start..text.len().min(start + Dialect::SAMPLE), separator, false, |lines| {
            let (mut width, mut filled, mut used, mut has_number) = (0, 0, 0, false);
            for field in fields(&row(text, lines.clone())?, separator) {
                width += 1;
                has_number |= is_number(&field);
                if !field.trim_ascii().is_empty() {
                    (filled, used) = (width, used + 1);
                }
            }
            rows.push(Sampled { lines, width, filled, used, has_number });
            Ok(())
        });
    rows
}

/// The commonest of `values`, the larger in a tie, and how often it occurs.
fn commonest(values: impl Iterator<Item = usize> + Clone) -> (usize, usize) {
    let counted =
        values.clone().map(|value| (values.clone().filter(|&other| other == value).count(), value));
    counted.max().map_or((0, 0), |(count, value)| (value, count))
}

impl Dialect {
    /// The separator and the header are told from this many of the first lines.
    pub(in crate::records) const SAMPLE: usize = 200;

    pub(crate) fn fields<'a>(&self, row: &'a [u8]) -> impl Iterator<Item = Cow<'a, [u8]>> {
        let of_markdown =
            self.is_markdown.then(|| cells(row).map(|cell| row[cell].trim_ascii().into()));
        let of_csv = (!self.is_markdown).then(|| fields(row, self.separator));
        of_markdown.into_iter().flatten().chain(of_csv.into_iter().flatten())
    }

    pub(crate) fn names(&self, text: &LineBuffer) -> Result<Vec<String>, Error> {
        let header = row(text, self.header.clone())?;
        // Each name takes a small allocation, which could not be refused.
        memory::ensure(header.len() + 64 * self.fields(&header).count())?;
        memory::collect(
            self.fields(&header).map(|name| String::from_utf8_lossy(&name).into_owned()),
        )
    }

    /// Sets `spans` to where the first `most` fields of `row` are, with their quotes or their padding.
    pub(crate) fn locate_fields(
        &self,
        row: &[u8],
        most: usize,
        spans: &mut Vec<Range<usize>>,
    ) -> Result<(), Error> {
        spans.clear();
        if self.is_markdown {
            return cells(row).take(most).try_for_each(|cell| memory::push(spans, cell));
        }
        let mut at = 0;
        while at <= row.len() && spans.len() < most {
            let (_, _, len) = first_field(&row[at..], self.separator);
            memory::push(spans, at..at + len)?;
            at += len + 1;
        }
        Ok(())
    }

    /// Old Mac files end rows in CR, and an LF in one of their cells makes all those CRs mere text.
    pub(crate) fn check(self, text: &LineBuffer) -> Result<Self, Error> {
        match (0..self.header.end).find(|&line| text.bytes(line).trim_ascii_end().contains(&b'\r'))
        {
            Some(line) => Err(Error::unreadable(
                line,
                "has rows that end in CR, in a file with LFs too: convert them to LF",
            )),
            None => Ok(self),
        }
    }

    pub(crate) fn of(text: &LineBuffer) -> Self {
        // Excel's own way to say it.
        let stated = match *text.line(0).unwrap_or_default().slice(0..6) {
            [b's', b'e', b'p', b'=', separator] => Some(separator),
            _ => None,
        };
        let start = usize::from(stated.is_some());
        // The best splits the most rows alike. Without any, the text has one column.
        let fit = |separator: &u8| {
            let rows = sample(text, start, *separator);
            let (_, alike) = commonest(rows.iter().map(|row| row.width).filter(|&width| width > 1));
            let split = rows.iter().filter(|row| row.width > 1).count();
            if split * 2 >= rows.len() { alike } else { 0 }
        };
        let best = SEPARATORS.into_iter().rev().max_by_key(fit).filter(|best| fit(best) > 0);
        let separator = stated
            .or(best.map(|it| if is_column_of_decimals(text) { b';' } else { it }))
            .unwrap_or(b',');

        let rows = sample(text, start, separator);
        let titles = count_titles(&rows);
        Self {
            separator,
            header: rows.get(titles).map_or(start..start, |row| row.lines.clone()),
            is_markdown: false,
        }
    }
}
