//! What differs between the formats' parsers.

use super::{Moved, Promise, digest::Digest, input::ParserInput};
use crate::{
    Error, LineBuffer,
    records::{Records, formats::Validator, key},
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

    /// Whether lines that are pasted among `scope` may clash with a line far away: by repeating a key, or as
    /// a second root. Then only the whole text gives the right verdict.
    pub(super) fn may_clash(
        self,
        text: &LineBuffer,
        scope: &Records,
        promise: Promise,
        moved: Option<Moved>,
    ) -> Result<bool, Error> {
        let siblings = scope.siblings();
        let has_one_root =
            || self == Self::Xml || siblings.items(0..siblings.len()).nth(1).is_none();
        Ok(match (self, moved) {
            (Self::Links, _) => false,
            // A key of TOML can clash with a table anywhere in the file.
            (Self::Toml, Some(Moved::Pasted(_))) => true,
            (Self::Toml, None) => promise == Promise::SameValues,
            (_, None | Some(Moved::Sent(_))) => false,
            _ if scope.outer.is_empty() && has_one_root() => true,
            // JSON allows a copy to repeat its key.
            (Self::Json, _) if promise == Promise::Nothing => false,
            (_, Some(Moved::Pasted(block))) => {
                promise <= Promise::Parses && key::may_repeat(text, siblings, block)?
            }
        })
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
