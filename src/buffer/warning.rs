//! What a call that succeeded still has to tell.

use std::fmt;

use crate::LineBuffer;

/// A buffer keeps this many warnings, so that a caller who never asks loses no memory.
const MOST_KEPT: usize = 100;

/// Something that a user should know about an edit that was carried out. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What has happened.
    pub kind: WarningKind,
    /// The index of the line that it is about. The message counts from 1.
    pub line: usize,
    /// The details, such as a parser's own message.
    pub reason: String,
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
    /// A sort has kept the first row of a CSV file in place, though that may be no header.
    HeaderLooksLikeData,
    /// Items within a line have changed places, and a comment between them has not.
    CommentStayed,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self.kind {
            WarningKind::NotValidated => {
                "no parser has checked this edit, as the text did not parse before it"
            }
            WarningKind::NoLongerParses => "the text no longer parses",
            WarningKind::HeaderLooksLikeData => "the first row is kept as a header",
            WarningKind::CommentStayed => "comments have stayed in place",
            WarningKind::LeftUnsorted => "one body is left unsorted",
        };
        write!(f, "{what}: line {} {}", self.line + 1, self.reason)
    }
}

/// # Warnings
impl LineBuffer {
    /// The warnings of the edits since the last call, up to 100. An edit that fails leaves none.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    pub(crate) fn warn(&mut self, kind: WarningKind, line: usize, reason: String) {
        let is_told =
            kind != WarningKind::LeftUnsorted && self.warnings.iter().any(|it| it.kind == kind);
        if !is_told && self.warnings.len() < MOST_KEPT {
            self.warnings.push(Warning { kind, line, reason });
        }
    }
}
