//! Whether a whole text still parses, after edits that no parser has checked.

use std::path::Path;

use super::{Promise, Validator, digest::Extension, input::ParserInput, validator_of};
use crate::{Error, FrontMatter, LineBuffer, Rule, Warning, WarningKind};

/// What a parser makes of a whole text.
struct Findings {
    /// The line that it rejects, and its reason.
    error: Option<(usize, String)>,
    /// What the text has that the name of its file does not allow, each with a line.
    extensions: Vec<(Extension, usize)>,
}

impl LineBuffer {
    /// Where the text no longer parses under `rule`, if it did at the start of its history. The name of its
    /// file at `path` tells the dialect of JSON. The old text is only parsed if the new one has a fault.
    #[doc(hidden)]
    pub fn new_syntax_error(
        &mut self,
        rule: &Rule,
        path: Option<&Path>,
    ) -> Result<Option<Warning>, Error> {
        let Some(new) = parse(self, rule, path)? else { return Ok(None) };
        if new.error.is_none() && new.extensions.is_empty() {
            return Ok(None);
        }
        let present = self.revision();
        while self.try_undo()? {}
        let old = match rule.surely_fits(path, self) {
            Ok(true) if !self.is_empty() => parse(self, rule, path),
            other => other.map(|_| None),
        };
        while self.revision() != present && self.try_redo()? {}
        let Some(old) = old?.filter(|it| it.error.is_none()) else { return Ok(None) };
        let is_new = |it: &(Extension, usize)| old.extensions.iter().all(|old| old.0 != it.0);
        let gained = new.extensions.into_iter().find(is_new).map(|it| (it.1, it.0.name().into()));
        Ok(new.error.or(gained).map(|(line, reason)| Warning {
            kind: WarningKind::NoLongerParses,
            line,
            reason: super::has_error(&reason),
            count: 1,
        }))
    }
}

impl Rule {
    /// Whether [`LineBuffer::new_syntax_error`] has anything to parse in `text`.
    #[doc(hidden)]
    pub fn parses_whole(&self, text: &LineBuffer) -> bool {
        super::has_parser(self) || FrontMatter::of(text, self).is_some()
    }
}

/// Gives `None` if `rule` has no parser.
fn parse(text: &LineBuffer, rule: &Rule, path: Option<&Path>) -> Result<Option<Findings>, Error> {
    if let Some(front_matter) = FrontMatter::of(text, rule) {
        return parse(&front_matter.copy(text)?.text, &front_matter.rule, None);
    }
    let Some(validator) = validator_of(rule).filter(|&it| it != Validator::Links) else {
        return Ok(None);
    };
    let input = ParserInput::whole(text);
    let mut digest = match validator.parse(&input, Promise::Parses, false)? {
        Ok(digest) => digest,
        Err(error) => return Ok(Some(Findings { error: Some(error), extensions: Vec::new() })),
    };
    if digest.is_empty() && matches!(validator, Validator::Json | Validator::Xml) {
        digest.note(Extension::NoValue, 0);
    }
    let suffix = path.and_then(Path::extension).unwrap_or_default().to_ascii_lowercase();
    let is_allowed = |extension: Extension| match extension {
        Extension::RepeatedKey => validator == Validator::Json,
        Extension::Comment | Extension::TrailingComma => {
            matches!(suffix.to_str(), Some("jsonc" | "json5" | "code-workspace"))
        }
        Extension::SecondRoot | Extension::NoValue => suffix == "jsonl" || suffix == "ndjson",
    };
    let extensions = digest.extensions().filter(|it| !is_allowed(it.0));
    let extensions = extensions.map(|(it, at)| (it, validator.line_at(&input, at))).collect();
    Ok(Some(Findings { error: None, extensions }))
}
