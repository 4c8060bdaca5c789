//! The key of each record: its text as it lies, or else what [`encode`](super::encode) makes of it.

use std::{borrow::Cow, ops::Range};

use super::{
    Sort,
    amount::Amount,
    encode,
    fields::{blanks, locate},
    flags::{Fields, Kind, Style},
    items::Items,
};
use crate::{
    Error, LineBuffer, Pattern, Rule, memory,
    records::{
        Mark, key,
        read::csv::{self, Dialect},
    },
    work::{self, CHUNK},
};

pub(super) struct Keys<'a> {
    pub(super) text: &'a LineBuffer,
    pub(super) items: &'a Items<'a>,
    /// For each chunk of records: their keys in a row, and where each ends. None for plain keys.
    encoded: Vec<(Vec<u8>, Vec<usize>)>,
    /// Whether plain keys go in reverse. Encoded ones have that in their bytes.
    pub(super) is_reversed: bool,
}

/// One key of several.
pub(super) enum Part {
    Whole(Style),
    Fields(Fields, Style),
    Column(usize, Style),
    /// A column of numbers, with its decimal mark.
    Amounts(usize, Style, char),
    EveryColumn(Style),
    Match(Style),
}

impl<'a> Keys<'a> {
    pub(super) fn new(
        text: &'a LineBuffer,
        items: &'a Items<'a>,
        sort: &Sort,
    ) -> Result<Self, Error> {
        let mut keys = Self { text, items, encoded: Vec::new(), is_reversed: false };
        let parts = keys.parts(sort, items.siblings.dialect())?;
        // Keys that need no encoding are read where they lie, which saves a third of the time. But a line
        // in pieces would be copied each time that it is read.
        if let [
            Part::Whole(
                style @ Style { kind: Kind::Bytes, folds: false, skips_blanks: [false, _], .. },
            ),
        ] = parts[..]
            && !matches!(items.siblings.rule, Rule::Format(_))
            && !text.has_lines_in_pieces()
        {
            return Ok(Self { is_reversed: style.is_reversed, ..keys });
        }
        let meter = text.meter(0.0..0.3, items.len());
        keys.encoded = work::each(work::chunks(0..items.len()), |numbers| {
            meter.advance(numbers.len())?;
            let (mut out, mut ends, mut scratch) =
                (Vec::new(), memory::with_capacity(numbers.len())?, Vec::new());
            let pattern = sort.pattern.clone();
            for number in numbers.clone() {
                keys.encode(number, &parts, sort, pattern.as_ref(), &mut scratch, &mut out)?;
                ends.push(out.len());
            }
            out.shrink_to_fit();
            Ok((out, ends))
        })?;
        Ok(keys)
    }

    /// Starts to fetch the keys of `numbers` from `depth` on, which saves a third of a large sort. Each
    /// stage needs what the one before has fetched, and within a stage the cache misses overlap.
    #[inline]
    pub(super) fn prefetch(&self, numbers: impl Iterator<Item = usize> + Clone, depth: usize) {
        let ahead = |bytes: &[u8]| {
            memory::prefetch(&bytes[depth.min(bytes.len())..bytes.len().min(depth + 16)])
        };
        if !self.encoded.is_empty() {
            let end_of = |number: usize| &self.encoded[number / CHUNK].1[number % CHUNK..][..1];
            numbers.clone().for_each(|number| memory::prefetch(end_of(number)));
            return numbers.for_each(|number| ahead(&self.of(number)));
        }
        let lines = numbers.map(|number| self.items.record(number).key_line());
        lines.clone().for_each(|line| self.text.prefetch_handle(line));
        lines.for_each(|line| ahead(&self.text.bytes(line)));
    }

    #[inline(always)]
    pub(super) fn of(&self, number: usize) -> Cow<'_, [u8]> {
        let Some((bytes, ends)) = self.encoded.get(number / CHUNK) else {
            return self.plain(number);
        };
        let at = number % CHUNK;
        bytes[if at == 0 { 0 } else { ends[at - 1] }..ends[at]].into()
    }

    /// The key line, less its indent and any comma that is no part of the record.
    #[inline]
    fn plain(&self, number: usize) -> Cow<'a, [u8]> {
        let line = self.items.record(number).key_line();
        let bytes = self.text.bytes(line);
        if matches!(self.items.siblings.rule, Rule::Line) {
            return bytes;
        }
        let mark = self.separator(number).filter(|mark| mark.line == line);
        let end = mark.map_or(bytes.len(), |mark| mark.bytes.start);
        let prefix = Mark::before(self.text, self.items.siblings, self.items.record(number));
        let start = prefix.map_or(0, |mark| mark.bytes.end.min(end));
        let start = start + blanks(&bytes[start..end]);
        match bytes {
            Cow::Borrowed(bytes) => bytes[start..end].into(),
            Cow::Owned(mut bytes) => {
                bytes.truncate(end);
                bytes.drain(..start);
                bytes.into()
            }
        }
    }

    fn separator(&self, number: usize) -> Option<Mark> {
        Mark::separator(self.text, self.items.siblings, self.items.record(number))
    }

    fn parts(&self, sort: &Sort, dialect: Option<&Dialect>) -> Result<Vec<Part>, Error> {
        let invalid = |cause| Err(Error::InvalidKey { cause });
        let mut parts = Vec::new();
        if let (Some(own), Some(given)) =
            (dialect.map(|dialect| dialect.separator), &sort.separator)
            && given.as_bytes() != [own]
        {
            return invalid(format!(
                "the rows' fields end at {:?}, not at {given:?}: leave out -t",
                char::from(own)
            ));
        }
        for key in &sort.keys {
            parts.push(match (dialect, key.fields) {
                (Some(dialect), _) => {
                    let (column, style) = self.column(key, dialect)?;
                    self.column_part(column, style.unwrap_or(sort.style), dialect)?
                }
                (None, Some(fields)) => Part::Fields(fields, key.style.unwrap_or(sort.style)),
                (None, None) => {
                    return invalid(format!("'{}' is no key: write -k N[,M][flags], or name a column under the rule csv", key.source));
                }
            });
        }
        match (&sort.pattern, dialect) {
            (Some(_), _) => parts.push(Part::Match(sort.style)),
            _ if !parts.is_empty() => {}
            (None, None) => parts.push(Part::Whole(sort.style)),
            (None, Some(dialect)) if sort.style.kind == Kind::Number => {
                parts.push(self.column_part(0, sort.style, dialect)?)
            }
            (None, Some(_)) => parts.push(Part::EveryColumn(sort.style)),
        }
        Ok(parts)
    }

    #[inline]
    fn encode(
        &self,
        number: usize,
        parts: &[Part],
        sort: &Sort,
        pattern: Option<&Pattern>,
        scratch: &mut Vec<u8>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let (siblings, record) = (self.items.siblings, self.items.record(number));
        let text = match (siblings.dialect(), siblings.rule, parts) {
            (Some(_), ..) => csv::row(self.text, record.lines())?,
            (_, Rule::Format(_), [Part::Whole(_)]) => {
                let mut name = Vec::new();
                key::write(self.text, siblings, record, &mut name).map(|()| name.into())?
            }
            _ => self.plain(number),
        };
        let columns = || siblings.dialect().into_iter().flat_map(|dialect| dialect.fields(&text));
        if let Some(stretch) = self.items.stretch(number) {
            memory::extend(out, &(stretch as u32).to_be_bytes())?;
        }
        let mut add = |key: &[u8], style: Style, out: &mut Vec<u8>| {
            encode::key(
                if style.skips_blanks[0] { &key[blanks(key)..] } else { key },
                style,
                scratch,
                out,
            )
        };
        for part in parts {
            match *part {
                Part::Whole(style) => add(&text, style, out)?,
                Part::Fields(fields, style) => {
                    let key = &text[locate(&text, fields, style, sort.separator.as_deref())];
                    add(key, Style { skips_blanks: [false; 2], ..style }, out)?;
                }
                Part::Column(column, style) => {
                    add(&columns().nth(column).unwrap_or_default(), style, out)?
                }
                Part::EveryColumn(style) => {
                    columns().try_for_each(|field| add(&field, style, out))?
                }
                Part::Amounts(column, style, mark) => {
                    let (start, field) = (out.len(), columns().nth(column).unwrap_or_default());
                    memory::reserve(out, field.len() + 1024)?;
                    match Amount::read(&field, mark) {
                        Some(amount) => amount.decimal().encode(out),
                        None => out.push(0),
                    }
                    if style.is_reversed {
                        encode::invert(&mut out[start..]);
                    }
                }
                Part::Match(style) => match self.first_match(number, pattern)? {
                    Some((line, found)) => {
                        memory::push(out, 1).and_then(|()| add(&line[found], style, out))?
                    }
                    // With its number, so that `-u` takes none of these for a repeat.
                    None => memory::extend(out, &(number as u64).to_be_bytes())?,
                },
            }
        }
        Ok(())
    }

    fn first_match(
        &self,
        number: usize,
        pattern: Option<&Pattern>,
    ) -> Result<Option<Found<'_>>, Error> {
        let mark = self.separator(number);
        let (siblings, record) = (self.items.siblings, self.items.record(number));
        // Under a format, comments have the last word.
        let is_comment = |&line: &usize| {
            matches!(siblings.rule, Rule::Format(_))
                && (line < record.key_line() || siblings.is_comment_line(&self.text.bytes(line)))
        };
        let lines = record
            .lines()
            .filter(|line| !is_comment(line))
            .chain(record.lines().filter(is_comment));
        for (line, pattern) in lines.zip(pattern.into_iter().cycle()) {
            let bytes = self.text.bytes(line);
            let end = mark
                .as_ref()
                .filter(|mark| mark.line == line && mark.bytes.end == bytes.len())
                .map_or(bytes.len(), |mark| mark.bytes.start);
            if let Some(found) = pattern.extract(&bytes[..end])? {
                return Ok(Some((bytes, found)));
            }
        }
        Ok(None)
    }
}

/// A line, and a part of it.
type Found<'a> = (Cow<'a, [u8]>, Range<usize>);
