//! A second opinion on an edit, from the format's own parser.
//!
//! The [check](super::edit) reads a result with the lexer that planned it, so both have the same blind
//! spots. Here a real parser reads the text before and after the edit, and each reading is boiled down to
//! a [`Digest`](digest::Digest). The two must agree as far as the edit's [`Promise`] goes.
#![cfg_attr(not(feature = "validate"), allow(dead_code))]

mod clashes;
mod digest;
mod input;
#[cfg(feature = "validate")]
mod json;
mod links;
#[cfg(feature = "validate")]
mod prolog;
mod rebase;
#[cfg(feature = "validate")]
mod toml;
mod validator;
mod whole;
#[cfg(feature = "validate")]
mod xml;
#[cfg(feature = "validate")]
mod yaml;

use std::ops::Range;

use super::{Records, Rule, edit::Intent, formats::Validator, select::far::without, tree::Reach};
use crate::{Block, Error, LineBuffer, Warning, WarningKind, work};
use digest::Extension;
pub(crate) use digest::hash;
use input::ParserInput;
use validator::Parsed;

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

/// Lines that an edit brings into a text, or takes to another text.
#[derive(Clone, Copy)]
pub(super) enum Moved<'a> {
    Pasted(&'a Block),
    Sent(&'a Block),
}

/// What an edit is about to replace, and what its result must keep of that.
pub(super) struct Original {
    validator: Validator,
    /// Where the lines were, and the lines themselves.
    part: Range<usize>,
    lines: LineBuffer,
    len: usize,
    is_closed: bool,
    promise: Promise,
    /// The digest of the values that the edit adds, which is negated for those that it sends away.
    added: u64,
    /// The lines that the first, quick comparison does not parse.
    left_out: Vec<Range<usize>>,
    /// Whether the edit pastes a copy of a sibling.
    is_copy: bool,
}

/// What the parser makes of an edit. A fault comes with its line in the parser's input, and its reason.
enum Verdict {
    Kept,
    FaultBefore(usize, String),
    FaultAfter(usize, String),
    ChangedValue,
}

/// Whether edits under `rule` are checked by a parser that reads all of the format.
pub(crate) fn has_parser(rule: &Rule) -> bool {
    validator_of(rule).is_some_and(|validator| validator != Validator::Links)
}

/// Whether the parser of `rule`, if there is one, takes `text` by itself.
pub(crate) fn parses(text: &LineBuffer, rule: &Rule) -> Result<bool, Error> {
    let Some(validator) = validator_of(rule) else { return Ok(true) };
    Ok(validator.parse(&ParserInput::whole(text), Promise::Parses, false)?.is_ok())
}

fn has_error(reason: &str) -> String {
    format!("has an error ({reason})")
}

fn validator_of(rule: &Rule) -> Option<Validator> {
    let validator = rule.format()?.validator()?;
    (cfg!(feature = "validate") || validator == Validator::Links).then_some(validator)
}

impl Original {
    /// Keeps `part` of `text`, which lies among or inside `scope`, unless their rule has no validator.
    pub(super) fn keep(
        text: &LineBuffer,
        scope: &Records,
        part: Range<usize>,
        intent: Intent,
    ) -> Result<Option<Self>, Error> {
        let Some(validator) = validator_of(&scope.rule) else { return Ok(None) };
        let (promise, is_copy) = (intent.promise(), matches!(intent, Intent::Copy(_)));
        let moved = match &intent {
            Intent::Insertion(block) | Intent::Copy(block) => Some(Moved::Pasted(block)),
            Intent::Sending(block) => Some(Moved::Sent(block)),
            _ => None,
        };
        let left_out = match text.len() > SHORT {
            true => validator.needless_lines(text, scope, &part, promise, moved)?,
            false => Vec::new(),
        };
        // Lines among commas do not parse by themselves.
        let moved = moved.filter(|_| scope.body.separator.is_none());
        let (promise, added) = validator.with_moved(promise, moved)?;
        let lines = text.excerpt_of_runs(part.clone())?;
        let (len, is_closed) = (text.len(), text.is_closed());
        Ok(Some(Self { validator, part, lines, len, is_closed, promise, added, left_out, is_copy }))
    }

    /// Fails unless `text`, in which the part has now been edited, keeps the promise. Returns a warning if
    /// it did not parse before, or no longer has to. `line_before` tells where a line was before the edit.
    pub(super) fn validate(
        &self,
        text: &LineBuffer,
        scope: &Records,
        line_before: impl Fn(usize) -> usize,
    ) -> Result<Option<Warning>, Error> {
        let (mut left_out, mut verdict) = (&self.left_out[..], None);
        if !left_out.is_empty() {
            let hides_aliases = scope.reach == Reach::Aliases;
            let inputs = self.inputs(text, left_out).map(|it| ParserInput { hides_aliases, ..it });
            // If the shortened text has an error, only the whole text shows whether the edit caused it. A copy
            // is made regardless, so it skips that second parse. In TOML, an earlier copy is itself an error.
            verdict = Some(self.judge(inputs, !self.is_copy)?).filter(|verdict| match verdict {
                Verdict::Kept => true,
                Verdict::FaultBefore(..) => self.is_copy && self.validator == Validator::Toml,
                _ => self.is_copy,
            });
        }
        let verdict = match verdict {
            Some(verdict) => verdict,
            None => {
                left_out = &[];
                self.judge(self.inputs(text, &[]), false)?
            }
        };
        // Where a line of the parser's input is, if the part has gained `growth` lines.
        let restored = |line: usize, growth: usize| {
            left_out.iter().fold(line, |line, gap| {
                let start = gap.start + if gap.start < self.part.end { 0 } else { growth };
                if start <= line { line + gap.len() } else { line }
            })
        };
        let (kind, line, reason) = match verdict {
            Verdict::Kept => return Ok(None),
            Verdict::ChangedValue => return Err(self.changed_value(self.inputs(text, &[]))?),
            Verdict::FaultBefore(line, reason) => {
                (WarningKind::NotValidated, restored(line, 0), reason)
            }
            Verdict::FaultAfter(line, reason) if self.promise > Promise::Nothing => {
                return Err(Error::refused(
                    line_before(line),
                    format!("would not parse ({reason})"),
                ));
            }
            Verdict::FaultAfter(line, reason) => (
                WarningKind::NoLongerParses,
                restored(line, text.len().saturating_sub(self.len)),
                reason,
            ),
        };
        Ok(Some(Warning::new(kind, line, has_error(&reason))))
    }

    /// Compares the two `inputs`. If it `is_strict`, one more of an extension is a fault even where there was one.
    fn judge(&self, inputs: [ParserInput; 2], is_strict: bool) -> Result<Verdict, Error> {
        let (old, new) = match self.read(inputs.clone(), false)? {
            [Ok(old), Ok(new)] => (old, new),
            [Err((line, reason)), _] => return Ok(Verdict::FaultBefore(line, reason)),
            [_, Err((line, reason))] => return Ok(Verdict::FaultAfter(line, reason)),
        };
        let may_repeat = (self.promise, self.validator) == (Promise::Nothing, Validator::Json);
        Ok(match new.gained(&old, |count| count == 0 || is_strict) {
            Some((Extension::RepeatedKey, _)) if may_repeat && !is_strict => Verdict::Kept,
            Some((extension, at)) => {
                Verdict::FaultAfter(self.validator.line_at(&inputs[1], at), extension.name().into())
            }
            None if new.equals(&old, self.added) => Verdict::Kept,
            None => Verdict::ChangedValue,
        })
    }

    /// The text before the edit and after it, without the lines that were at `left_out`.
    fn inputs<'a>(
        &'a self,
        text: &'a LineBuffer,
        left_out: &[Range<usize>],
    ) -> [ParserInput<'a>; 2] {
        let now =
            |line: usize| if line < self.part.end { line } else { line + text.len() - self.len };
        let end = self.part.end + text.len() - self.len;
        let (above, below) =
            left_out.split_at(left_out.partition_point(|it| it.end <= self.part.start));
        let of_text =
            |pieces: Vec<Range<usize>>| Vec::from_iter(pieces.into_iter().map(|it| (text, it)));
        let below = Vec::from_iter(below.iter().map(|it| now(it.start)..now(it.end)));
        let (above, below) = (
            of_text(without(0..self.part.start, above)),
            of_text(without(end..text.len(), &below)),
        );
        let has_end = left_out.last().is_none_or(|last| last.end < self.len);
        let parts = [
            ((&self.lines, 0..self.lines.len()), self.is_closed),
            ((text, self.part.start..end), text.is_closed()),
        ];
        parts.map(|(part, is_closed)| ParserInput {
            pieces: [&above[..], &[part], &below].concat(),
            is_closed: is_closed || !has_end,
            hides_aliases: false,
        })
    }

    /// Parses both `inputs`, on two cores if they are long.
    fn read(&self, inputs: [ParserInput; 2], traces: bool) -> Result<[Parsed; 2], Error> {
        let parse = |input: &ParserInput| self.validator.parse(input, self.promise, traces);
        let is_minified = self.lines.line(0).is_some_and(|line| line.len() > 1 << 20);
        if inputs[1].len() < work::CHUNK && !is_minified {
            return Ok([parse(&inputs[0])?, parse(&inputs[1])?]);
        }
        work::each(&inputs, parse)?.try_into().map_err(|_| Error::Cancelled)
    }

    /// Parses both texts again, to find a value that the edit would change.
    fn changed_value(&self, inputs: [ParserInput; 2]) -> Result<Error, Error> {
        let lost = match self.read(inputs.clone(), true)? {
            [Ok(old), Ok(new)] => old.first_lost_in(new),
            _ => None,
        };
        Ok(match lost {
            Some((at, cause)) => Error::refused(self.validator.line_at(&inputs[0], at), cause),
            None => Error::refused(self.part.start, "starts lines whose data would change"),
        })
    }
}
