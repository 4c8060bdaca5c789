//! A second opinion on an edit, from the format's own parser.
//!
//! The [check](super::edit) reads a result with the lexer that planned it, so both have the same blind
//! spots. Here a real parser reads the text before and after the edit, and each reading is boiled down to
//! a [`Digest`]. The two must agree as far as the edit's [`Promise`] goes.
#![cfg_attr(not(feature = "validate"), allow(dead_code))]

mod digest;
mod input;
#[cfg(feature = "validate")]
mod json;
mod links;
#[cfg(feature = "validate")]
mod toml;
#[cfg(feature = "validate")]
mod xml;
#[cfg(feature = "validate")]
mod yaml;

use std::ops::Range;

use super::{Records, Rule, formats::Validator, tree::Reach};
use crate::{Block, Error, LineBuffer, WarningKind, work};
use digest::{Digest, Extension};
use input::Input;

/// A text of up to this many lines is always parsed whole, which takes a few milliseconds.
const SHORT: usize = 4000;

/// What an edit promises of a text that parsed before it, from the least to the most.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Promise {
    /// A copy or a deletion is done as asked, since the user may be half-way.
    Nothing,
    Parses,
    /// Every value is what it was, though it may have another parent.
    SameValues,
    /// The data is equal, except for the order of lists.
    SameItems,
    #[default]
    SameData,
}

/// What an edit is about to replace.
pub(super) struct Original {
    validator: Validator,
    /// Where the lines were, and the lines themselves.
    part: Range<usize>,
    lines: LineBuffer,
    len: usize,
    is_closed: bool,
}

/// Whether edits under `rule` are checked by a parser that reads all of the format.
pub(crate) fn has_parser(rule: &Rule) -> bool {
    validator_of(rule).is_some_and(|validator| validator != Validator::Links)
}

/// Whether the parser of `rule`, if there is one, takes `text` by itself.
pub(crate) fn parses(text: &LineBuffer, rule: &Rule) -> Result<bool, Error> {
    let Some(original) = Original::keep(text, rule, 0..0)? else { return Ok(true) };
    let input =
        Input { pieces: vec![(text, 0..text.len())], is_closed: true, hides_aliases: false };
    Ok(original.parse(&input, Promise::Parses, false)?.is_ok())
}

fn validator_of(rule: &Rule) -> Option<Validator> {
    let validator = rule.format()?.validator()?;
    (cfg!(feature = "validate") || validator == Validator::Links).then_some(validator)
}

impl Original {
    /// Keeps `part` of `text`, unless `rule` has no validator.
    pub(super) fn keep(
        text: &LineBuffer,
        rule: &Rule,
        part: Range<usize>,
    ) -> Result<Option<Self>, Error> {
        let Some(validator) = validator_of(rule) else { return Ok(None) };
        let lines = text.excerpt(std::slice::from_ref(&part))?;
        Ok(Some(Self { validator, part, lines, len: text.len(), is_closed: text.is_closed() }))
    }

    /// Fails unless `text`, in which the part has now been edited, keeps `promise`. Returns false if
    /// there was nothing to compare with. `line_before` tells where a line was before the edit.
    pub(super) fn validate(
        &self,
        text: &mut LineBuffer,
        scope: &Records,
        (promise, pasted): (Promise, Option<&Block>),
        line_before: impl Fn(&LineBuffer, usize) -> usize,
    ) -> Result<bool, Error> {
        let (promise, added) = self.with_pasted(promise, pasted)?;
        // A key of TOML can clash with a table anywhere in the file.
        let is_local = self.validator != Validator::Toml
            || promise >= Promise::SameItems
            || text.len() < self.len;
        let left_out =
            if is_local && self.len > SHORT { self.far_siblings(scope) } else { Vec::new() };
        let hides_aliases = scope.reach == Reach::Aliases;
        if !left_out.is_empty()
            && let [Ok(old), Ok(new)] = self.read(
                self.inputs(text, &left_out).map(|it| Input { hides_aliases, ..it }),
                promise,
                false,
            )?
            && new.gained(&old, |_| true).is_none()
            && new.equals(&old, added)
        {
            return Ok(true);
        }
        let inputs = self.inputs(text, &[]);
        let (old, new) = match self.read(inputs.clone(), promise, false)? {
            [Ok(old), new] => (old, new),
            [Err((line, reason)), _] => {
                text.warn(WarningKind::NotValidated, line, format!("has an error ({reason})"));
                return Ok(false);
            }
        };
        let (line, reason) = match new {
            Ok(new) => match new.gained(&old, |count| count == 0) {
                Some((Extension::RepeatedKey, _))
                    if (promise, self.validator) == (Promise::Nothing, Validator::Json) =>
                {
                    return Ok(true);
                }
                Some((extension, at)) => (self.line_at(&inputs[1], at), extension.name().into()),
                None if new.equals(&old, added) => return Ok(true),
                None => return Err(self.changed_value(inputs, promise)?),
            },
            Err(error) => error,
        };
        if promise > Promise::Nothing {
            return Err(Error::refused(
                line_before(text, line),
                format!("would not parse ({reason})"),
            ));
        }
        text.warn(WarningKind::NoLongerParses, line, format!("has an error ({reason})"));
        Ok(true)
    }

    /// In YAML alone, pasted lines can change the values around them, or lose a line break of their own.
    /// So there the promise is raised, and this gives the digest of the values that are to be added.
    fn with_pasted(
        &self,
        promise: Promise,
        pasted: Option<&Block>,
    ) -> Result<(Promise, u64), Error> {
        let is_yaml = (self.validator, promise) == (Validator::Yaml, Promise::Parses);
        let Some(block) = pasted.filter(|_| is_yaml) else { return Ok((promise, 0)) };
        let lines = LineBuffer::of_block(block)?;
        let input =
            Input { pieces: vec![(&lines, 0..lines.len())], is_closed: true, hides_aliases: false };
        Ok(match self.parse(&input, Promise::SameValues, false)? {
            Ok(digest) => (Promise::SameValues, digest.values()),
            Err(_) => (promise, 0),
        })
    }

    /// The lines of the siblings before and after the part, at every level around it. Without them, the
    /// text is still well-formed, and a key press costs only what it has changed.
    fn far_siblings(&self, scope: &Records) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        for body in scope.path() {
            // The first record may have the `- ` of its parent, or lack the comma of the others.
            let kept = usize::from(body.shares_first_line || body.prefix.is_some());
            if let (Some(first), Some(touched)) =
                (body.records.get(kept), body.records.get(body.index_at(self.part.start)))
            {
                ranges.push(first.lines().start..touched.lines().start.min(self.part.start));
            }
            // The comments above the next record stay, since a block scalar could swallow them.
            let later = &body.records
                [body.records.partition_point(|it| it.lines().start < self.part.end)..];
            ranges.extend(later.first().map(|next| next.key_line()..body.lines().end));
        }
        ranges.retain(|range| !range.is_empty());
        ranges.sort_by_key(|range| range.start);
        ranges
    }

    /// The text before the edit and after it, without the lines that were at `left_out`.
    fn inputs<'a>(&'a self, text: &'a LineBuffer, left_out: &[Range<usize>]) -> [Input<'a>; 2] {
        let now =
            |line: usize| if line < self.part.end { line } else { line + text.len() - self.len };
        let end = self.part.end + text.len() - self.len;
        let (above, below) =
            left_out.split_at(left_out.partition_point(|it| it.end <= self.part.start));
        let between = |start: usize, gaps: Vec<Range<usize>>, end: usize| {
            let starts = [start].into_iter().chain(gaps.iter().map(|gap| gap.end));
            let ends = gaps.iter().map(|gap| gap.start).chain([end]);
            starts.zip(ends).map(|(start, end)| (text, start..end)).collect::<Vec<_>>()
        };
        let above = between(0, above.into(), self.part.start);
        let below =
            between(end, below.iter().map(|it| now(it.start)..now(it.end)).collect(), text.len());
        let has_end = left_out.last().is_none_or(|last| last.end < self.len);
        let parts = [
            ((&self.lines, 0..self.lines.len()), self.is_closed),
            ((text, self.part.start..end), text.is_closed()),
        ];
        parts.map(|(part, is_closed)| Input {
            pieces: [&above[..], &[part], &below].concat(),
            is_closed: is_closed || !has_end,
            hides_aliases: false,
        })
    }

    /// Parses both `inputs`, on two cores if they are long.
    fn read(
        &self,
        inputs: [Input; 2],
        promise: Promise,
        traces: bool,
    ) -> Result<[Parsed; 2], Error> {
        let parse = |input: &Input| self.parse(input, promise, traces);
        let is_minified = self.lines.line(0).is_some_and(|line| line.len() > 1 << 20);
        if inputs[0].len() < work::CHUNK && !is_minified {
            return Ok([parse(&inputs[0])?, parse(&inputs[1])?]);
        }
        work::each(&inputs, parse)?.try_into().map_err(|_| Error::Cancelled)
    }

    fn parse(&self, input: &Input, promise: Promise, traces: bool) -> Result<Parsed, Error> {
        let mut digest = Digest::new(promise, traces);
        let outcome = match self.validator {
            #[cfg(feature = "validate")]
            Validator::Json => json::parse(input, &mut digest),
            #[cfg(feature = "validate")]
            Validator::Yaml => yaml::parse(input, &mut digest),
            #[cfg(feature = "validate")]
            Validator::Toml => toml::parse(input, &mut digest),
            #[cfg(feature = "validate")]
            Validator::Xml => xml::parse(input, &mut digest),
            _ => links::parse(input, &mut digest),
        };
        match outcome {
            Err(Error::Unclear { line: at, cause, .. }) => {
                Ok(Err((self.line_at(input, at), cause)))
            }
            outcome => outcome.map(|()| Ok(digest)),
        }
    }

    /// The parser of YAML counts lines, and the others count bytes.
    fn line_at(&self, input: &Input, at: usize) -> usize {
        if self.validator == Validator::Yaml {
            at.min(input.len().saturating_sub(1))
        } else {
            input.line_at(at)
        }
    }

    /// Parses both texts again, to find a value that the edit would change.
    fn changed_value(&self, inputs: [Input; 2], promise: Promise) -> Result<Error, Error> {
        let lost = match self.read(inputs.clone(), promise, true)? {
            [Ok(old), Ok(new)] => old.first_lost_in(new),
            _ => None,
        };
        Ok(match lost {
            Some((at, cause)) => Error::refused(self.line_at(&inputs[0], at), cause),
            None => Error::refused(self.part.start, "starts lines whose data would change"),
        })
    }
}

/// A digest, or the line that a parser has rejected and its reason.
type Parsed = Result<Digest, (usize, String)>;
