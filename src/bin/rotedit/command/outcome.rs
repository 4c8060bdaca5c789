//! What a command has done, and what the user is told of it. A command that fails gives an
//! [`Error`](super::Error) instead.

use std::ops::Range;

use rotedit::{Warning, WarningKind};

use crate::explain::Move;

#[derive(Default)]
pub struct Done {
    /// What the command would say if it has changed the text, such as "sorted 3 lines".
    pub(super) report: String,
    pub moved: Option<Move>,
    /// Where the lines that it worked on now are. After a deletion, the place to go on from.
    pub lines: Range<usize>,
    /// Advice for a person, such as a flag that was probably meant. A script does not get it.
    pub hint: Option<String>,
    pub(super) outcome: Outcome,
    /// Why the work is only done in part, or is suspect.
    pub(super) warnings: Vec<String>,
}

#[derive(Default)]
pub(super) enum Outcome {
    #[default]
    Changed,
    /// The text was already as asked. This has the words for that.
    AlreadySo(&'static str),
    /// The command could not have changed anything here, for this reason.
    NothingToActOn(String),
}

impl Done {
    pub(super) fn new(report: String, lines: Range<usize>) -> Self {
        Self { report, lines, ..Self::default() }
    }

    pub(super) fn of_move(moved: Option<Move>, lines: Range<usize>) -> Self {
        let report = moved.as_ref().map(Move::summary).unwrap_or_default();
        Self { moved, ..Self::new(report, lines) }
    }

    pub(super) fn idle(reason: String) -> Self {
        Self { outcome: Outcome::NothingToActOn(reason), ..Self::default() }
    }

    /// Settles the outcome, given the library's `warnings`. `already` is `None` if the text has changed.
    pub(super) fn settle(&mut self, warnings: Vec<Warning>, already: Option<&'static str>) {
        let (idle, others): (Vec<_>, Vec<_>) =
            warnings.into_iter().partition(|it| it.kind == WarningKind::NothingToOrder);
        self.warnings.extend(others.iter().map(Warning::to_string));
        if let (Outcome::Changed, Some(already)) = (&self.outcome, already) {
            self.outcome = idle
                .first()
                .map_or(Outcome::AlreadySo(already), |it| Outcome::NothingToActOn(it.to_string()));
        }
    }

    /// The outcome in a few words.
    pub fn summary(&self) -> &str {
        match &self.outcome {
            Outcome::Changed => &self.report,
            Outcome::AlreadySo(words) => words,
            Outcome::NothingToActOn(reason) => reason,
        }
    }

    /// What a batch run prints on standard error: nothing if all went as asked.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        let is_idle = matches!(self.outcome, Outcome::NothingToActOn(_));
        is_idle.then(|| self.summary()).into_iter().chain(self.warnings.iter().map(String::as_str))
    }

    /// The editor's message, and whether that is a warning.
    pub fn message(&self) -> (String, bool) {
        let is_idle = matches!(self.outcome, Outcome::NothingToActOn(_));
        let summary = Some(self.summary()).filter(|_| !is_idle && self.warnings.is_empty());
        let parts = summary.into_iter().chain(self.notes()).chain(self.hint.as_deref());
        (Vec::from_iter(parts).join("; "), summary.is_none())
    }
}
