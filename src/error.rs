//! Why the buffer refused a call.

use std::{fmt, ops::Range};

use crate::Position;

/// Why a [`LineBuffer`](crate::LineBuffer) refused a call. The buffer is as it was.
///
/// Numbers count from 0, in the messages too, unless a variant says otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A range of lines runs backwards or past the end.
    InvalidRange {
        /// The range given.
        range: Range<usize>,
        /// The number of lines in the buffer.
        len: usize,
    },
    /// A gap lies past the end.
    InvalidGap {
        /// The gap given.
        gap: usize,
        /// The number of lines in the buffer.
        len: usize,
    },
    /// Lines cannot move to a gap among themselves.
    GapInsideRange {
        /// The gap given.
        gap: usize,
        /// The lines to move.
        range: Range<usize>,
    },
    /// A position lies past the end of its line or of the text.
    InvalidPosition {
        /// The position given.
        position: Position,
        /// The end that it passes.
        end: Position,
    },
    /// A position lies inside a UTF-8 character.
    InsideCharacter {
        /// The position given.
        position: Position,
    },
    /// A range of offsets runs backwards or past the end.
    InvalidOffsets {
        /// The range given.
        range: Range<usize>,
        /// The number of bytes in the buffer.
        len: usize,
    },
    /// A range of positions runs backwards.
    BackwardRange {
        /// The range given.
        range: Range<Position>,
    },
    /// An order does not name each of its lines exactly once.
    InvalidOrder {
        /// The first offending entry.
        line: usize,
        /// The lines being reordered.
        range: Range<usize>,
    },
    /// The text has a byte that is not UTF-8, where only UTF-8 will do.
    NotUtf8 {
        /// Where the first such byte is.
        position: Position,
    },
    /// The call needs more memory than there is. Any call that edits or copies can return this.
    OutOfMemory,
    /// The [listener](crate::LineBuffer::set_progress) stopped the call.
    Cancelled,
    /// A replacement names a group that its pattern lacks.
    #[non_exhaustive]
    UnknownGroup {
        /// The name or number, as it was read.
        name: String,
    },
    /// The text cannot be read, or an edit was refused as its result would be wrong. `kind` says which, and
    /// the error displays as a whole sentence.
    ///
    /// To ask whether an edit would be accepted, make it inside [`dry_run`](crate::LineBuffer::dry_run).
    ///
    /// ```
    /// use rotedit::{Error, LineBuffer, Records, UnclearKind};
    ///
    /// let delete_first_key = |yaml: &str| {
    ///     let mut text = LineBuffer::from(yaml);
    ///     let keys = Records::at(&text, &"yaml".parse().unwrap(), 0..1)?;
    ///     text.dry_run(|text| text.remove_records(&mut keys.clone()).map(drop))
    /// };
    /// assert_eq!(delete_first_key("a: 1\nb: 2\n"), Ok(()));
    /// let open_quote = delete_first_key("a: 'x\nb: 2\n");
    /// assert!(matches!(open_quote, Err(Error::Unclear { kind: UnclearKind::Unreadable, .. })));
    /// let lost_anchor = delete_first_key("a: &x 1\nb: *x\n");
    /// assert!(matches!(lost_anchor, Err(Error::Unclear { kind: UnclearKind::Refused, .. })));
    /// ```
    #[non_exhaustive]
    Unclear {
        /// Whether the fault lies with the text, the range, the keys or the edit.
        kind: UnclearKind,
        /// The index of the line in the unchanged text. The message counts from 1.
        line: usize,
        /// What is wrong with it, as the rest of a sentence.
        cause: String,
        /// The edit that was refused, such as "move lines 3,5", if one was tried.
        attempt: Option<String>,
    },
    /// A range names no records that the [`Query`](crate::Query) could be about.
    #[non_exhaustive]
    InvalidSelection {
        /// What is wrong with the range. Its lines count from 1.
        cause: String,
    },
    /// A key of a sort does not suit the records, as when it names a column that they lack.
    #[non_exhaustive]
    InvalidKey {
        /// What is wrong with it.
        cause: String,
    },
    /// [`Rule::Auto`](crate::Rule::Auto) was given for a text that does not show its format.
    UnknownFormat,
    /// The [`Records`](crate::Records) were found in another state of the text, or another text.
    StaleRecords,
    /// The [`Revision`](crate::Revision) is another text's, or undo and redo no longer reach it.
    UnknownRevision,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidRange { range, len } => {
                write!(f, "lines {range:?} are not a range within 0..{len}")
            }
            Self::InvalidOffsets { range, len } => {
                write!(f, "bytes {range:?} are not a range within 0..{len}")
            }
            Self::InvalidGap { gap, len } => write!(f, "gap {gap} is past the last one, {len}"),
            Self::GapInsideRange { gap, range } => {
                write!(f, "gap {gap} is inside the moved lines {range:?}")
            }
            Self::InvalidPosition { position, end } => write!(f, "{position} is past {end}"),
            Self::InsideCharacter { position } => write!(f, "{position} is inside a character"),
            Self::BackwardRange { range } => {
                write!(f, "the range runs backwards, from {} to {}", range.start, range.end)
            }
            Self::InvalidOrder { line, range } => {
                write!(f, "line {line} is repeated, or is outside the reordered lines {range:?}")
            }
            Self::NotUtf8 { position } => write!(f, "{position} is not valid UTF-8"),
            Self::OutOfMemory => f.write_str("there is not enough memory"),
            Self::Cancelled => f.write_str("cancelled"),
            Self::UnknownGroup { name } => write!(
                f,
                "the regex has no group '{name}': write {}$$ for a dollar sign",
                braces_hint(name)
            ),
            Self::Unclear { line, cause, attempt, .. } => {
                attempt.iter().try_for_each(|attempt| write!(f, "cannot {attempt}: "))?;
                write!(f, "line {} {cause}", line + 1)
            }
            Self::InvalidSelection { cause } | Self::InvalidKey { cause } => f.write_str(cause),
            Self::UnknownFormat => f.write_str(
                "the text does not show its format: name a rule, or choose one with Rule::for_file",
            ),
            Self::StaleRecords => f.write_str("the text has changed since its records were found"),
            Self::UnknownRevision => f.write_str("the history does not have that revision"),
        }
    }
}

impl std::error::Error for Error {}

/// What an [`Error::Unclear`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UnclearKind {
    /// The text as it is has a syntax error. The text or the rule must change.
    Unreadable,
    /// It is not clear which records are meant, as when a text has two documents. Give a narrower range.
    AmbiguousSelection,
    /// A key of a sort could be read in two ways, such as the date `01/02/2021`. The flags must change.
    AmbiguousKey,
    /// The text was read, but this edit would break it or change its meaning. Another edit may succeed.
    Refused,
}

impl Error {
    pub(crate) fn unclear(kind: UnclearKind, line: usize, cause: impl Into<String>) -> Self {
        Self::Unclear { kind, line, cause: cause.into(), attempt: None }
    }

    pub(crate) fn unreadable(line: usize, cause: impl Into<String>) -> Self {
        Self::unclear(UnclearKind::Unreadable, line, cause)
    }

    pub(crate) fn ambiguous_key(line: usize, cause: impl Into<String>) -> Self {
        Self::unclear(UnclearKind::AmbiguousKey, line, cause)
    }

    pub(crate) fn ambiguous_selection(line: usize, cause: impl Into<String>) -> Self {
        Self::unclear(UnclearKind::AmbiguousSelection, line, cause)
    }

    pub(crate) fn refused(line: usize, cause: impl Into<String>) -> Self {
        Self::unclear(UnclearKind::Refused, line, cause)
    }

    /// Adds to a refusal which edit was refused, unless it says so already.
    pub(crate) fn while_trying(mut self, edit: impl FnOnce() -> String) -> Self {
        if let Self::Unclear { attempt, .. } = &mut self {
            attempt.get_or_insert_with(edit);
        }
        self
    }
}

/// `$1_old` names a group `1_old`, where group 1 and then text was meant.
fn braces_hint(name: &str) -> String {
    let is_text = |c: char| !c.is_ascii_digit();
    match name.find(is_text).filter(|&digits| digits > 0).or(name.find('_').filter(|&at| at > 0)) {
        Some(at) => format!("${{{}}}{} for a group and then text, or ", &name[..at], &name[at..]),
        None => "${1} for the first group, or ".into(),
    }
}

/// Fails unless `indices` rise, and are below `len`.
pub(crate) fn check_rising(indices: &[usize], len: usize) -> Result<(), Error> {
    let falling = indices.windows(2).find(|pair| pair[0] >= pair[1]).map(|pair| pair[1]);
    let wrong = falling.or(indices.last().copied().filter(|&last| last >= len));
    wrong.map_or(Ok(()), |line| Err(Error::InvalidOrder { line, range: 0..len }))
}
