//! What a call that succeeded still has to tell.

use std::fmt;

use crate::LineBuffer;

/// Beyond this many, warnings are only counted, so that a caller who never asks loses no memory.
const MOST_KEPT: usize = 100;

/// Something that a user should know about a call that succeeded. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What has happened.
    pub kind: WarningKind,
    /// The index of the line that it is about. The message counts from 1.
    pub line: usize,
    /// The details, such as a parser's own message.
    pub reason: String,
    /// How many cases of its kind it stands for. `line` and `reason` are those of the first.
    pub count: usize,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// The format's parser did not accept the text before the edit, so it could not check the edit.
    NotValidated,
    /// After a copy or a deletion, the format's parser no longer accepts the text.
    NoLongerParses,
    /// A deep sort has left one body as it was, since a definition must stay above its use.
    LeftUnsorted,
    /// A verb had nothing to act on: one record alone, no inline list, or keys that are all equal.
    NothingToOrder,
    /// Some lines had more than one match, and only the item at the first has moved.
    MatchesLeft,
    /// Records have gone to another text without a footnote, a link definition or an import that they use.
    DefinitionStayed,
    /// A sort has passed over a signed or generated file, or a marked block with options that it lacks.
    LeftAlone,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, line: usize, reason: impl Into<String>) -> Self {
        Self { kind, line, reason: reason.into(), count: 1 }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self.kind {
            WarningKind::NotValidated => {
                "no parser has checked this edit, as the text did not parse before it"
            }
            WarningKind::NoLongerParses => "the text no longer parses",
            WarningKind::DefinitionStayed => {
                "the lines that were sent need something that stays behind"
            }
            WarningKind::LeftAlone => "this is left unsorted",
            WarningKind::LeftUnsorted => "one body is left unsorted",
            WarningKind::MatchesLeft => "only the first match of a line has moved",
            WarningKind::NothingToOrder => {
                let line = self.line + 1;
                return write!(f, "there is nothing to reorder at line {line}: {}", self.reason);
            }
        };
        write!(f, "{what}: line {} {}", self.line + 1, self.reason)?;
        match (self.kind, self.count - 1) {
            (WarningKind::NotValidated | WarningKind::NoLongerParses, _) | (_, 0) => Ok(()),
            (_, more) => write!(f, " (and {more} more like it)"),
        }
    }
}

/// # Warnings
impl LineBuffer {
    /// The warnings of the edits since the last call: one of each kind, but up to 100 of
    /// [`LeftUnsorted`](WarningKind::LeftUnsorted). An edit that fails leaves none.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        let mut told = Vec::<Warning>::new();
        for warning in std::mem::take(&mut self.warnings) {
            match told
                .iter_mut()
                .find(|it| it.kind == warning.kind && it.kind != WarningKind::LeftUnsorted)
            {
                Some(first) => first.count += warning.count,
                None => told.push(warning),
            }
        }
        told
    }

    pub(crate) fn warn(&mut self, warning: Warning) {
        let is_full = self.warnings.len() >= MOST_KEPT;
        match self.warnings.iter_mut().rfind(|it| is_full && it.kind == warning.kind) {
            Some(last) => last.count += warning.count,
            None => self.warnings.push(warning),
        }
    }
}
