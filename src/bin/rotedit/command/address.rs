//! ed's addresses: their syntax and their values. Lines count from 1 here, and 0 is the top.

use std::ops::Range;

use rotedit::{LineBuffer, Pattern, Vicinity};

use super::{Error, scanner::Scanner};
use crate::text::count;

/// Any number of addresses and separators. The last two addresses count.
#[derive(Default)]
pub struct Addresses {
    pub(super) at: usize,
    parts: Vec<AddressPart>,
}

enum AddressPart {
    Address { at: usize, base: Base, offset: i64 },
    Comma,
    Semicolon,
}

enum Base {
    Top,
    Current,
    Last,
    Next(TypedRegex),
    Previous(TypedRegex),
}

/// A regex, or with `None` the one last used.
#[derive(Default)]
pub(super) struct TypedRegex {
    pub(super) at: usize,
    regex: Option<Pattern>,
}

impl TypedRegex {
    /// Parses what follows an opening `delimiter`.
    pub(super) fn parse(scanner: &mut Scanner, delimiter: char) -> Result<Self, Error> {
        let at = scanner.at - 1;
        let regex = match scanner.delimited(delimiter) {
            "" => None,
            source => Some(source.parse::<Pattern>().map_err(|cause| Error::new(at, cause))?),
        };
        Ok(Self { at, regex })
    }
}

impl Addresses {
    pub(super) fn parse(scanner: &mut Scanner) -> Result<Self, Error> {
        scanner.peek();
        let mut addresses = Self { at: scanner.at, parts: Vec::new() };
        loop {
            addresses.parts.extend(Self::parse_one(scanner)?);
            match scanner.take(",%;") {
                Some(';') => addresses.parts.push(AddressPart::Semicolon),
                Some(_) => addresses.parts.push(AddressPart::Comma),
                None => return Ok(addresses),
            }
        }
    }

    fn parse_one(scanner: &mut Scanner) -> Result<Option<AddressPart>, Error> {
        let (next, at) = (scanner.peek(), scanner.at);
        scanner.take(".$/?");
        let base = match next {
            Some('0'..='9') => Base::Top,
            Some('.' | '+' | '-') => Base::Current,
            Some('$') => Base::Last,
            Some('/') => Base::Next(TypedRegex::parse(scanner, '/')?),
            Some('?') => Base::Previous(TypedRegex::parse(scanner, '?')?),
            Some('\'') => return Err(scanner.error("marks are an ed feature that rotedit lacks")),
            _ => return Ok(None),
        };
        let mut offset: i64 = 0;
        loop {
            let term = match (scanner.take("+-"), scanner.number()?) {
                (None, None) => return Ok(Some(AddressPart::Address { at, base, offset })),
                (Some('-'), number) => -number.unwrap_or(1),
                (_, number) => number.unwrap_or(1),
            };
            offset = offset.checked_add(term).ok_or(Error::new(at, "the number is too large"))?;
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// Whether it is `%`.
    pub(super) fn is_everything(&self) -> bool {
        matches!(self.parts[..], [AddressPart::Comma])
    }

    pub(super) fn is_top(&self) -> bool {
        matches!(self.parts[..], [AddressPart::Address { base: Base::Top, offset: 0, .. }])
    }

    pub(super) fn is_current(&self) -> bool {
        matches!(self.parts[..], [AddressPart::Address { base: Base::Current, offset: 0, .. }])
    }

    pub(super) fn is_last(&self) -> bool {
        matches!(self.parts[..], [AddressPart::Address { base: Base::Last, offset: 0, .. }])
    }

    fn has_regex(&self) -> bool {
        self.parts.iter().any(|it| {
            matches!(it, AddressPart::Address { base: Base::Next(_) | Base::Previous(_), .. })
        })
    }

    /// Whether it is `$`, or left out.
    pub(super) fn is_last_or_current(&self) -> bool {
        matches!(self.parts.last(), None | Some(AddressPart::Address { base: Base::Last, .. }))
    }
}

/// What addresses are relative to.
#[derive(Clone, Default)]
pub(super) struct Context {
    pub(super) current: usize,
    last_regex: Option<Pattern>,
    /// Set while `g` runs a command in a shorter copy of the text.
    pub(super) vicinity: Option<Vicinity>,
    /// Set while `g` runs: how many of its runs have found no lines to act on.
    pub(super) idle_runs: Option<usize>,
}

impl Context {
    /// Fails if `lines` leave the vicinity. No user sees this error: the command is run again.
    pub(super) fn require_near(&self, lines: Range<usize>) -> Result<(), Error> {
        let is_near = |it: &Vicinity| it.lines.start <= lines.start && lines.end <= it.lines.end;
        self.vicinity
            .as_ref()
            .is_none_or(is_near)
            .then_some(())
            .ok_or_else(|| Error::new(0, "too far"))
    }

    /// Fails in a vicinity, whose text has other ends than the whole.
    fn require_whole(&self) -> Result<(), Error> {
        self.require_near(0..usize::MAX)
    }

    /// The indices of the lines that `addresses` name, by default the current one.
    pub(super) fn lines(
        &mut self,
        addresses: &Addresses,
        text: &LineBuffer,
    ) -> Result<Range<usize>, Error> {
        let cause = match self.pair(addresses, text)? {
            _ if text.is_empty() => "the file has no lines".into(),
            (0, _) => "there is no line 0: lines count from 1".into(),
            // Two markers with nothing between them, as `g/BEGIN/+1,/END/-1sort` can meet.
            (first, last)
                if first == last + 1 && self.idle_runs.is_some() && addresses.has_regex() =>
            {
                return Ok(last..last);
            }
            (first, last) if first > last => {
                format!("the range runs backwards, from {first} to {last}")
            }
            (first, last) => return Ok(first - 1..last),
        };
        Err(Error::new(addresses.at, cause))
    }

    /// The gap after the last line that `addresses` name, by default the current one.
    pub(super) fn gap(&mut self, addresses: &Addresses, text: &LineBuffer) -> Result<usize, Error> {
        Ok(self.pair(addresses, text)?.1)
    }

    fn pair(&mut self, addresses: &Addresses, text: &LineBuffer) -> Result<(usize, usize), Error> {
        let (mut first, mut second, mut after_address) = (None, None, false);
        for part in &addresses.parts {
            if second.is_none() && !matches!(part, AddressPart::Address { .. }) {
                self.require_whole()?;
            }
            match (part, second) {
                (AddressPart::Address { at, base, offset }, _) => {
                    second = Some(self.line(*at, base, *offset, text)?)
                }
                (AddressPart::Semicolon, Some(line)) if after_address => {
                    (first, self.current) = (second, line)
                }
                (_, Some(_)) => first = second,
                (AddressPart::Comma, None) => (first, second) = (Some(1), Some(text.len())),
                (AddressPart::Semicolon, None) => {
                    (first, second) = (Some(self.current), Some(text.len()))
                }
            }
            after_address = matches!(part, AddressPart::Address { .. });
        }
        let second = second.unwrap_or(self.current);
        Ok((first.unwrap_or(second), second))
    }

    fn line(
        &mut self,
        at: usize,
        base: &Base,
        offset: i64,
        text: &LineBuffer,
    ) -> Result<usize, Error> {
        let (len, current) = (text.len(), self.current);
        let base = match base {
            Base::Top => self.require_whole().map(|()| 0)?,
            Base::Current => current,
            Base::Last => self.require_whole().map(|()| len)?,
            Base::Next(pattern) => {
                self.search(pattern, text, [current..len, 0..current], LineBuffer::find)?
            }
            Base::Previous(pattern) => {
                let here = current.saturating_sub(1);
                self.search(pattern, text, [0..here, here..len], LineBuffer::rfind)?
            }
        };
        let cause = match base as i128 + i128::from(offset) {
            line @ ..0 => format!("line {line} is before the start"),
            line if line > len as i128 => {
                format!("line {line} is past the end: the file has {}", count(len, "line"))
            }
            line => {
                let line = line as usize;
                self.require_near(line.min(base).saturating_sub(1)..line.max(base))?;
                return Ok(line);
            }
        };
        Err(Error::new(at, cause))
    }

    fn search(
        &mut self,
        pattern: &TypedRegex,
        text: &LineBuffer,
        [first, wrapped]: [Range<usize>; 2],
        find: impl Fn(&LineBuffer, Range<usize>, &Pattern) -> Result<Option<usize>, rotedit::Error>,
    ) -> Result<usize, Error> {
        let may_wrap = self.vicinity.is_none();
        let regex = self.regex(pattern)?;
        let found = find(text, first, regex)
            .transpose()
            .or_else(|| may_wrap.then(|| find(text, wrapped, regex).transpose())?)
            .transpose()?;
        found.map(|index| index + 1).ok_or_else(|| no_match(pattern, regex))
    }

    pub(super) fn regex(&mut self, pattern: &TypedRegex) -> Result<&Pattern, Error> {
        self.last_regex = pattern.regex.clone().or(self.last_regex.take());
        self.last_regex
            .as_ref()
            .ok_or(Error::new(pattern.at, "there is no earlier regex to repeat"))
    }
}

pub(super) fn no_match(pattern: &TypedRegex, regex: &Pattern) -> Error {
    Error::new(pattern.at, format!("no line matches /{regex}/"))
}
