//! The YAML or TOML at the top of a Markdown file, which is edited as a text of its own.

use std::ops::Range;

use super::select::excerpt::Excerpt;
use crate::{Error, LineBuffer, Rule};

/// YAML between two `---` lines, or TOML between two `+++` lines.
#[derive(Debug)]
#[doc(hidden)]
pub struct FrontMatter {
    /// The index of the closing fence.
    end: usize,
    pub(crate) rule: Rule,
}

impl FrontMatter {
    /// That of `text`, if `rule` is Markdown.
    pub fn of(text: &LineBuffer, rule: &Rule) -> Option<Self> {
        rule.format().filter(|it| it.has_tables()).and_then(|_| Self::in_markdown(text))
    }

    pub(super) fn in_markdown(text: &LineBuffer) -> Option<Self> {
        let is = |line: usize, fence: &str| {
            line < text.len() && text.bytes(line).trim_ascii_end() == fence.as_bytes()
        };
        let (format, closers): (_, &[_]) = match () {
            () if is(0, "---") && !is(1, "") => ("yaml", &["---", "..."]),
            () if is(0, "+++") => ("toml", &["+++"]),
            () => return None,
        };
        let end = (1..text.len()).find(|&line| closers.iter().any(|fence| is(line, fence)))?;
        Some(Self { end, rule: format.parse().ok()? })
    }

    /// Its lines, with both fences.
    pub fn lines(&self) -> Range<usize> {
        0..self.end + 1
    }

    /// A copy in which each line has the number that it has in `text`, as a blank line replaces the first fence.
    pub(crate) fn copy(&self, text: &LineBuffer) -> Result<Excerpt, Error> {
        let mut copy = Excerpt::new(text, std::slice::from_ref(&(0..self.end)), 1..self.end)?;
        copy.text.set_lines(0..1, "\n")?;
        copy.before = (copy.text.revision(), copy.text.len());
        Ok(copy)
    }

    /// Lets `change` edit a copy of it under its own rule, and puts the result into `text`.
    pub fn edit<T, E: From<Error>>(
        &self,
        text: &mut LineBuffer,
        change: impl FnOnce(&mut LineBuffer, &Rule) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut copy = self.copy(text)?;
        let outcome = change(&mut copy.text, &self.rule)?;
        text.transact(|text| copy.copy_back(text))?;
        Ok(outcome)
    }
}
