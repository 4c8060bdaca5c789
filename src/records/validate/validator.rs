//! What differs between the formats' parsers.

use std::ops::Range;

use super::{Moved, Promise, clashes, digest::Digest, input::ParserInput};
use crate::{
    Error, LineBuffer,
    records::{Records, formats::Validator, select::far::without},
};

/// A digest, or the line that a parser has rejected and its reason.
pub(super) type Parsed = Result<Digest, (usize, String)>;

impl Validator {
    pub(super) fn parse(
        self,
        input: &ParserInput,
        promise: Promise,
        traces: bool,
    ) -> Result<Parsed, Error> {
        let mut digest = Digest::new(promise, traces);
        let outcome = match self {
            #[cfg(feature = "validate")]
            Self::Json => super::json::parse(input, &mut digest),
            #[cfg(feature = "validate")]
            Self::Yaml => super::yaml::parse(input, &mut digest),
            #[cfg(feature = "validate")]
            Self::Toml => super::toml::parse(input, &mut digest),
            #[cfg(feature = "validate")]
            Self::Xml => super::xml::parse(input, &mut digest),
            Self::Rebase => super::rebase::parse(input),
            _ => super::links::parse(input, &mut digest),
        };
        match outcome {
            Err(Error::Unclear { line: at, cause, .. }) => {
                Ok(Err((self.line_at(input, at), cause)))
            }
            outcome => outcome.map(|()| Ok(digest)),
        }
    }

    /// The parser of YAML counts lines, and the others count bytes.
    pub(super) fn line_at(self, input: &ParserInput, at: usize) -> usize {
        if self == Self::Yaml { at.min(input.line_at(usize::MAX)) } else { input.line_at(at) }
    }

    /// The lines that a parser need not see to judge an edit of `part`, which lies among or inside `scope`.
    pub(super) fn needless_lines(
        self,
        text: &LineBuffer,
        scope: &Records,
        part: &Range<usize>,
        promise: Promise,
        moved: Option<Moved>,
    ) -> Result<Vec<Range<usize>>, Error> {
        let siblings = scope.siblings();
        let has_one_root =
            || self == Self::Xml || siblings.items(0..siblings.len()).nth(1).is_none();
        let clashing = match (self, moved) {
            (Self::Rebase, _) => return Ok(Vec::new()),
            (Self::Links, _) => Vec::new(),
            // A key that gets another parent can clash with a far table, if that is related to a table or a key of the part.
            (Self::Toml, None) if promise == Promise::SameValues => {
                clashes::with(text, scope, part, &text.copy(part.clone())?)?
            }
            (_, None | Some(Moved::Sent(_))) => Vec::new(),
            // The pasted lines may be a second root.
            _ if scope.outer.is_empty() && has_one_root() => return Ok(Vec::new()),
            // JSON allows a copy to repeat its key.
            (Self::Json, _) if promise == Promise::Nothing => Vec::new(),
            _ if promise > Promise::Parses => Vec::new(),
            (_, Some(Moved::Pasted(block))) => clashes::with(text, scope, part, block)?,
        };
        let mut needless = Vec::new();
        for far in scope.far_siblings(part, false) {
            let [first, end] =
                [far.start, far.end].map(|it| clashing.partition_point(|kept| kept.end <= it));
            needless.extend(
                without(far, &clashing[first..end]).into_iter().filter(|it| !it.is_empty()),
            );
        }
        Ok(needless)
    }

    /// In YAML alone, lines that come or go can change the values around them, or lose a line break of
    /// their own. So there the promise is raised, and this gives the digest of the values that the text gains.
    pub(super) fn with_moved(
        self,
        promise: Promise,
        moved: Option<Moved>,
    ) -> Result<(Promise, u64), Error> {
        let (Self::Yaml, Promise::Parses, Some(Moved::Pasted(block) | Moved::Sent(block))) =
            (self, promise, moved)
        else {
            return Ok((promise, 0));
        };
        let lines = LineBuffer::of_block(block)?;
        Ok(match (self.parse(&ParserInput::whole(&lines), Promise::SameValues, false)?, moved) {
            (Ok(digest), Some(Moved::Sent(_))) => {
                (Promise::SameValues, digest.values().wrapping_neg())
            }
            (Ok(digest), _) => (Promise::SameValues, digest.values()),
            (Err(_), _) => (promise, 0),
        })
    }
}
