//! The parts of a key, one for each `-k`: where in a record each lies, and how it is read.

use std::{borrow::Cow, ops::Range, sync::Arc};

use super::{
    Sort,
    collate::Collator,
    encode,
    fields::{blanks, locate},
    flags::{Fields, Key, KeyFlags, Order},
    items::Items,
};
use crate::{
    Error, LineBuffer, Pattern, Rule, memory,
    records::{
        Separator,
        key::{self, name},
        read::csv,
        tree::Dialect,
    },
};

#[derive(Clone)]
pub(crate) struct KeyParts<'a> {
    pub(super) text: &'a LineBuffer,
    pub(super) items: Items<'a>,
    pub(super) sort: &'a Sort,
    pub(crate) list: Arc<[Part]>,
    collator: Option<Arc<Collator>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub(super) source: Source,
    pub(super) style: KeyFlags,
    /// Set for a column of numbers, which are read as spreadsheets write them.
    pub(super) decimal_mark: Option<char>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Whole,
    Fields(Fields),
    Column(usize),
    EveryColumn,
    Match,
    /// The name that the record declares.
    Name,
}

/// What a thread needs for itself.
pub(crate) struct Scratch<'a> {
    /// Threads that share a regex wait for its cache.
    pattern: Option<Cow<'a, Pattern>>,
    name: Vec<u8>,
    folded: Vec<u8>,
}

impl<'a> Scratch<'a> {
    pub(crate) fn new(sort: &'a Sort, is_one_of_many: bool) -> Self {
        let own = |pattern: &'a Pattern| {
            if is_one_of_many { Cow::Owned(pattern.clone()) } else { Cow::Borrowed(pattern) }
        };
        Self { pattern: sort.pattern.as_ref().map(own), name: Vec::new(), folded: Vec::new() }
    }
}

impl<'a> KeyParts<'a> {
    pub(crate) fn new(
        text: &'a LineBuffer,
        items: Items<'a>,
        sort: &'a Sort,
    ) -> Result<Self, Error> {
        let mut parts = Self::unsettled(text, items, sort)?;
        parts.list = parts.list.iter().map(|&part| parts.settle(part)).collect::<Result<_, _>>()?;
        if parts.list.iter().any(|part| part.style.order == Order::Collated) {
            let collator = Collator::new(sort.language.as_deref());
            parts.collator = Some(collator.map_err(|cause| Error::InvalidKey { cause })?.into());
        }
        Ok(parts)
    }

    /// The same parts, for some of the items.
    pub(crate) fn of_only<'b>(&'b self, items: Items<'b>) -> KeyParts<'b> {
        KeyParts { items, ..self.clone() }
    }

    /// The parts, before any key has been looked at.
    pub(crate) fn unsettled(
        text: &'a LineBuffer,
        items: Items<'a>,
        sort: &'a Sort,
    ) -> Result<Self, Error> {
        let parts = Self { text, items, sort, list: Arc::default(), collator: None };
        Ok(Self { list: parts.sources()?.into(), ..parts })
    }

    fn sources(&self) -> Result<Vec<Part>, Error> {
        let (sort, dialect) = (self.sort, self.items.siblings.dialect());
        let invalid = |cause| Err(Error::InvalidKey { cause });
        if let (Some(dialect), Some(given)) = (dialect, &sort.separator)
            && given.as_bytes() != [dialect.separator]
        {
            let own = char::from(dialect.separator);
            return invalid(format!(
                "the rows' fields end at {own:?}, not at {given:?}: leave out -t"
            ));
        }
        let mut sources = Vec::new();
        for key in &sort.keys {
            let (source, style) = match (dialect, key.fields) {
                (Some(dialect), _) => self.column(key, dialect)?,
                (None, Some(fields)) => (Source::Fields(fields), key.style),
                (None, None) => {
                    let name = &key.source;
                    return invalid(format!(
                        "'{name}' is no key: write -k N[,M][flags], or name a column under the rule csv"
                    ));
                }
            };
            sources.push(Part { source, style: style.unwrap_or(sort.style), decimal_mark: None });
        }
        if sort.is_by_name && dialect.is_none() && !name::is_key(self.items.siblings) {
            sources.push(Part { source: Source::Name, style: sort.style, decimal_mark: None });
        }
        let default = match (&sort.pattern, dialect, sort.style.order) {
            (Some(_), ..) => Source::Match,
            _ if !sources.is_empty() => return Ok(sources),
            (_, None, _) | (.., Order::Date | Order::Length) => Source::Whole,
            (.., Order::Number | Order::Size) => Source::Column(0),
            _ => Source::EveryColumn,
        };
        sources.push(Part { source: default, style: sort.style, decimal_mark: None });
        Ok(sources)
    }

    /// The column that `key` means, and its own style. A number wins over a name, unless it was in quotes.
    fn column(&self, key: &Key, dialect: &Dialect) -> Result<(Source, Option<KeyFlags>), Error> {
        let names = dialect.names(self.text)?;
        let named = |name: &str| csv::column_named(&names, name).map(Source::Column);
        let with_flags = || Some((named(key.source.rsplit_once(':')?.0)?, Some(key.style?)));
        let cause = match key.fields {
            _ if key.is_quoted && named(&key.source).is_some() => String::new(),
            Some(Fields { first: (field, 0), last })
                if field <= names.len() && last.is_none_or(|last| last == (field, 0)) =>
            {
                return Ok((Source::Column(field - 1), key.style));
            }
            Some(Fields { first: (field, _), .. }) if field <= names.len() => {
                "a key is one whole column: repeat -k for more".into()
            }
            _ => {
                format!(
                    "there is no column '{}': the header has {}",
                    key.source,
                    csv::listed(&names)
                )
            }
        };
        named(&key.source)
            .map(|column| (column, None))
            .or_else(with_flags)
            .ok_or(Error::InvalidKey { cause })
    }

    /// Gives `visit` the text of `part` in a record, or `None` if a regex finds none, and room to fold it.
    #[inline]
    pub(crate) fn visit(
        &self,
        number: usize,
        part: Part,
        scratch: &mut Scratch,
        mut visit: impl FnMut(Option<&[u8]>, &mut Vec<u8>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (siblings, record) = (self.items.siblings, self.items.record(number));
        let Scratch { pattern, name, folded } = scratch;
        match (part.source, siblings.dialect()) {
            (Source::Match, _) => match self.first_match(number, pattern.as_deref())? {
                Some((line, found)) => visit(Some(&line[found]), folded),
                None => visit(None, folded),
            },
            (source, Some(dialect)) => {
                let row = csv::row(self.text, record.lines())?;
                match source {
                    Source::Column(column) => {
                        visit(Some(&dialect.fields(&row).nth(column).unwrap_or_default()), folded)
                    }
                    Source::EveryColumn => {
                        dialect.fields(&row).try_for_each(|field| visit(Some(&field), folded))
                    }
                    _ => visit(Some(&row), folded),
                }
            }
            (Source::Name, _) => {
                name.clear();
                name::write(self.text, siblings, record, name)?;
                visit(Some(name), folded)
            }
            (Source::Fields(fields), _) => {
                let line = self.key_line(number);
                visit(
                    Some(&line[locate(&line, fields, part.style, self.sort.separator.as_deref())]),
                    folded,
                )
            }
            _ if matches!(siblings.rule, Rule::Format(_))
                && part.style.order != Order::Date
                && (part.style.order != Order::Length || name::is_key(siblings)) =>
            {
                name.clear();
                key::write(self.text, siblings, record, name)?;
                // Numbers, versions and languages have their own idea of a dot.
                if part.style.order != Order::Bytes && siblings.has_dotted_keys() {
                    name.iter_mut()
                        .filter(|byte| **byte == key::SEGMENT_END)
                        .for_each(|it| *it = b'.');
                }
                visit(Some(name), folded)
            }
            _ => visit(Some(&self.key_line(number)), folded),
        }
    }

    /// Adds the whole key of a record to `out`.
    #[inline]
    pub(super) fn encode(
        &self,
        number: usize,
        scratch: &mut Scratch,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        for &part in self.list.iter() {
            self.visit(number, part, scratch, |key, folded| {
                // With its number, so that `-u` takes none of these for a repeat.
                let Some(mut key) = key else {
                    return memory::extend(out, &(number as u64).to_be_bytes());
                };
                if part.source == Source::Match {
                    memory::push(out, 1)?;
                }
                if part.style.skips_blanks[0] && !matches!(part.source, Source::Fields(_)) {
                    key = &key[blanks(key)..];
                }
                match part.decimal_mark {
                    Some(mark) => encode::amount(key, mark, part.style, out),
                    None => encode::key(key, part.style, self.collator.as_deref(), folded, out),
                }
            })?;
        }
        Ok(())
    }

    /// The key line, without its indent and separators.
    #[inline]
    pub(super) fn key_line(&self, number: usize) -> Cow<'a, [u8]> {
        let (siblings, record) = (self.items.siblings, self.items.record(number));
        let bytes = self.text.bytes(record.key_line());
        if matches!(siblings.rule, Rule::Line) {
            return bytes;
        }
        let separator =
            Separator::after(self.text, siblings, record).filter(|it| it.line == record.key_line());
        let end = separator.map_or(bytes.len(), |it| it.bytes.start);
        let start =
            Separator::before(self.text, siblings, record).map_or(0, |it| it.bytes.end.min(end));
        let start = start + blanks(&bytes[start..end]);
        match bytes {
            Cow::Borrowed(bytes) => bytes[start..end].into(),
            Cow::Owned(bytes) => bytes[start..end].to_vec().into(),
        }
    }

    fn first_match(
        &self,
        number: usize,
        pattern: Option<&Pattern>,
    ) -> Result<Option<Found<'_>>, Error> {
        let (siblings, record) = (self.items.siblings, self.items.record(number));
        let separator = Separator::after(self.text, siblings, record);
        // Under a format, comments come last.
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
            let at_end =
                separator.as_ref().filter(|it| it.line == line && it.bytes.end == bytes.len());
            if let Some(found) =
                pattern.extract(&bytes[..at_end.map_or(bytes.len(), |it| it.bytes.start)])?
            {
                return Ok(Some((bytes, found)));
            }
        }
        Ok(None)
    }
}

/// A line, and a part of it.
type Found<'a> = (Cow<'a, [u8]>, Range<usize>);

impl Sort {
    /// What each `-k` that is no number may call its column: `qty:nr` is either that name, or `qty` with flags.
    pub(crate) fn column_names(&self) -> impl Iterator<Item = &str> {
        let named = self.keys.iter().filter(|key| key.is_quoted || key.fields.is_none());
        named.flat_map(|key| {
            [&*key.source, key.source.rsplit_once(':').map_or(&*key.source, |it| it.0)]
        })
    }
}
