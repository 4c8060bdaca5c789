//! The document, the selection and the undo steps: the one way to change the text.
//!
//! [`Draft::change`] lends the text out as a [`Change`], on which typing, the clipboard and line
//! moves work. Nothing here knows of a screen.

mod clipboard;
mod lines;
pub(super) mod motion;
mod records;
mod selection;
#[cfg(test)]
mod tests;
mod typing;
mod undo;

use rotedit::{
    LineBuffer, Revision, Strategy, Warning, WarningKind,
    file::{self, Abandoned, Document, Encoding, OpenOptions, Recovery, SaveOptions},
};

pub(super) use clipboard::Clipboard;
pub use selection::Selection;
pub(super) use typing::{Indent, with_line_feeds};
pub(super) use undo::Run;

use super::notices::{Outcome, Refusal};
use crate::{diff::Summary, explain::Move, progress::Progress, text::reason};
use undo::Steps;

pub struct Draft {
    document: Document,
    selection: Selection,
    steps: Steps,
    /// The state of the text that was read or last saved.
    saved: Revision,
    is_readonly: bool,
    last_move: Option<Move>,
    progress: Progress,
}

/// The text while it may be changed.
pub(super) struct Change<'a> {
    pub(super) buffer: &'a mut LineBuffer,
    pub(super) selection: Selection,
    /// The move that the change made, for F4.
    pub(super) moved: Option<Move>,
}

impl Draft {
    pub(super) fn new(
        mut document: Document,
        strategy: Strategy,
        is_readonly: bool,
        progress: Progress,
    ) -> Self {
        document.buffer_mut().set_strategy(strategy);
        document.buffer_mut().set_progress(progress.listener());
        let (selection, steps) = Default::default();
        let saved = document.buffer().revision();
        Self { document, selection, steps, saved, is_readonly, last_move: None, progress }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn buffer(&self) -> &LineBuffer {
        self.document.buffer()
    }

    pub fn is_readonly(&self) -> bool {
        self.is_readonly
    }

    pub(super) fn selection(&self) -> Selection {
        self.selection
    }

    pub(super) fn last_move(&self) -> Option<&Move> {
        self.last_move.as_ref()
    }

    pub(super) fn select(&mut self, selection: impl Into<Selection>) {
        self.selection = selection.into().clamped(self.buffer());
    }

    pub(super) fn set_strategy(&mut self, strategy: Strategy) {
        self.document.buffer_mut().set_strategy(strategy);
    }

    /// Ends any run that the coming action does not continue.
    pub(super) fn next_action(&mut self) {
        self.steps.next_action();
    }

    pub(super) fn continues(&self, run: Run) -> bool {
        self.steps.continued(run).is_some()
    }

    pub(super) fn may_edit(&self) -> Outcome {
        match self.is_readonly {
            true => Err(Refusal("read-only: rotedit was started with --readonly".into())),
            false => Ok(()),
        }
    }

    /// Makes all that `edit` does one undo step, or part of a `run`. If it fails, nothing remains.
    pub(super) fn change<T>(
        &mut self,
        run: Run,
        edit: impl FnOnce(&mut Change) -> Outcome<T>,
    ) -> Outcome<T> {
        self.may_edit()?;
        let (start, before) = (self.buffer().revision(), self.selection);
        let (mut selection, mut moved) = (before, None);
        let buffer = self.document.buffer_mut();
        let outcome = buffer.atomically(|buffer| {
            let mut change = Change { buffer, selection, moved: None };
            let outcome = edit(&mut change);
            (selection, moved) = (change.selection, change.moved);
            outcome
        });
        if outcome.is_err() && buffer.revision() == start {
            return outcome;
        }
        self.selection = selection.clamped(buffer);
        self.steps.record(buffer, run, start, (before, self.selection));
        self.last_move = moved.or(self.last_move.take());
        outcome
    }

    /// What the last action has to warn of. A text that is being edited often does not parse, so the
    /// user is not told at each key that no parser could check it.
    pub(super) fn take_warning(&mut self) -> Option<Warning> {
        let mut warnings = self.document.buffer_mut().take_warnings().into_iter();
        warnings.find(|warning| warning.kind != WarningKind::NotValidated)
    }

    /// Whether `edit` would be accepted. Nothing changes.
    pub(super) fn try_change<T>(
        &mut self,
        edit: impl FnOnce(&mut Change) -> Outcome<T>,
    ) -> Outcome<T> {
        let selection = self.selection;
        self.document
            .buffer_mut()
            .dry_run(|buffer| edit(&mut Change { buffer, selection, moved: None }))
    }

    /// Returns whether there was a step.
    pub(super) fn undo(&mut self) -> Outcome<bool> {
        let selection = self.steps.undo(self.document.buffer_mut())?;
        Ok(selection.inspect(|&selection| self.selection = selection).is_some())
    }

    /// Returns whether there was a step.
    pub(super) fn redo(&mut self) -> Outcome<bool> {
        let selection = self.steps.redo(self.document.buffer_mut())?;
        Ok(selection.inspect(|&selection| self.selection = selection).is_some())
    }

    /// Saves in `encoding`, which on success becomes the document's.
    pub(super) fn save(
        &mut self,
        options: SaveOptions,
        encoding: Encoding,
    ) -> Result<(), file::Error> {
        let before = self.document.encoding();
        self.document.set_encoding(encoding);
        options.save(&mut self.document).inspect_err(|_| self.document.set_encoding(before))?;
        self.saved = self.buffer().revision();
        Ok(())
    }

    pub(super) fn unsaved_changes(&mut self) -> Outcome<Summary> {
        let _task = self.progress.begin("Comparing");
        let summary = Summary::since(self.document.buffer_mut(), self.saved);
        if !matches!(summary, Err(rotedit::Error::UnknownRevision)) {
            return Ok(summary?);
        }
        // The text was recovered, or was changed after an undo of what had been saved.
        let options =
            OpenOptions::new().allow_missing(true).encoding(Some(self.document.encoding()));
        let saved = self.document.path().map(|path| options.open(path)).transpose();
        let saved =
            saved.map_err(|error| Refusal(format!("Cannot read the file: {}", reason(&error))))?;
        Ok(Summary::against(self.buffer(), saved.unwrap_or_default().buffer())?)
    }

    pub(super) fn set_encoding(&mut self, encoding: Encoding) {
        self.document.set_encoding(encoding);
    }

    /// Starts again on `document`, without history.
    pub(super) fn start_over(&mut self, document: Document) {
        let (cursor, strategy) = (self.selection.cursor, self.buffer().strategy());
        *self = Self::new(document, strategy, self.is_readonly, self.progress.clone());
        self.select(cursor);
    }

    pub(super) fn recover(&mut self, copy: Abandoned) -> Result<Recovery, file::Error> {
        let recovery = copy.restore(&mut self.document)?;
        self.steps = Steps::default();
        self.select(self.selection);
        Ok(recovery)
    }
}
