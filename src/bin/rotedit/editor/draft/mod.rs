//! The document, the selection and the undo steps: the one way to change the text.
//!
//! [`Draft::change`] lends the text out as a [`Transaction`], on which typing, the clipboard and line
//! moves work. Nothing here knows of a screen.

mod brackets;
mod clipboard;
mod comment;
mod ending;
mod lines;
pub(super) mod motion;
mod records;
mod selection;
#[cfg(test)]
mod tests;
mod tidy;
mod typing;
mod undo;

use std::path::Path;

use rotedit::{
    LineBuffer, Revision, Rule, Strategy, Warning, WarningKind,
    file::{self, Abandoned, Document, Encoding, OpenOptions, Recovery, SaveOptions},
};

pub(super) use clipboard::Clipboard;
pub(super) use comment::CommentSyntax;
pub use selection::Selection;
pub(super) use typing::{Indent, with_line_feeds};
pub(super) use undo::Run;

use super::{
    config::EditorConfig,
    git::GitFile,
    notices::{Attempt, Refusal},
    rules,
};
use crate::{
    diff::{Origins, Summary, SummaryEntry},
    explain::Move,
    progress::Progress,
    text::reason,
};
use ending::{End, FinalEnding, lacks_ending};
use undo::Steps;

pub struct Draft {
    document: Document,
    config: EditorConfig,
    git: Option<GitFile>,
    /// The file's own rule, which an edit that breaks the start of the text does not change.
    format: Rule,
    /// One level of indent. It is decided once, as an edit could otherwise change what Shift+Tab removes.
    indent_step: String,
    selection: Selection,
    final_ending: FinalEnding,
    /// Whether the file was empty or ended in a line ending, when it was read or at any save.
    had_final_ending: bool,
    steps: Steps,
    /// The state of the text that was read or last saved.
    saved: Revision,
    is_readonly: bool,
    last_move: Option<Move>,
    progress: Progress,
}

/// The text while it may be changed.
pub(super) struct Transaction<'a> {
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
        let config = EditorConfig::of(&document);
        config.apply_to_new(&mut document);
        document.buffer_mut().set_strategy(strategy);
        document.buffer_mut().set_progress(progress.listener());
        Self {
            indent_step: config.indent_step(&document),
            config,
            git: GitFile::of(&document),
            format: rules::own(&document),
            selection: Selection::default(),
            final_ending: FinalEnding::AS_SAVED,
            had_final_ending: !lacks_ending(document.buffer()),
            steps: Steps::default(),
            saved: document.buffer().revision(),
            document,
            is_readonly,
            last_move: None,
            progress,
        }
    }

    pub(super) fn config(&self) -> &EditorConfig {
        &self.config
    }

    pub fn git(&self) -> Option<&GitFile> {
        self.git.as_ref()
    }

    pub(super) fn format(&self) -> &Rule {
        &self.format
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

    pub(super) fn may_edit(&self) -> Attempt {
        match self.is_readonly {
            true => Err(Refusal("read-only: rotedit was started with --readonly".into())),
            false => Ok(()),
        }
    }

    /// Makes all that `edit` does one undo step, or part of a `run`. If it fails, nothing remains.
    pub(super) fn change<T>(
        &mut self,
        run: Run,
        edit: impl FnOnce(&mut Transaction) -> Attempt<T>,
    ) -> Attempt<T> {
        self.may_edit()?;
        let (start, before) = (self.buffer().revision(), self.selection);
        let (mut selection, mut moved) = (before, None);
        let (old_end, old_ending) = (End::of(self.buffer()), self.final_ending);
        let continues_move = matches!(run, Run::Moving | Run::Sliding) && self.continues(run);
        let buffer = self.document.buffer_mut();
        let outcome = buffer.atomically(|buffer| {
            let mut change = Transaction { buffer, selection, moved: None };
            let outcome = edit(&mut change);
            (selection, moved) = (change.selection, change.moved);
            outcome
        });
        if outcome.is_err() && buffer.revision() == start {
            return outcome;
        }
        self.selection = selection.clamped(buffer);
        let erased_to = (run == Run::Erasing).then_some(self.selection.cursor);
        self.final_ending =
            old_ending.after_edit(before.range().start.line, erased_to, (old_end, End::of(buffer)));
        self.steps.record(
            buffer,
            run,
            start,
            ((before, old_ending), (self.selection, self.final_ending)),
        );
        self.last_move = match (self.last_move.take(), moved) {
            (Some(earlier), Some(moved)) if continues_move && earlier.revision == start => {
                earlier.then(moved)
            }
            (earlier, moved) => moved.or(earlier),
        };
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
        edit: impl FnOnce(&mut Transaction) -> Attempt<T>,
    ) -> Attempt<T> {
        let selection = self.selection;
        self.document
            .buffer_mut()
            .dry_run(|buffer| edit(&mut Transaction { buffer, selection, moved: None }))
    }

    /// Returns whether there was a step.
    pub(super) fn undo(&mut self) -> Attempt<bool> {
        let snapshot = self.steps.undo(self.document.buffer_mut())?;
        Ok(snapshot.map(|it| (self.selection, self.final_ending) = it).is_some())
    }

    /// Returns whether there was a step.
    pub(super) fn redo(&mut self) -> Attempt<bool> {
        let snapshot = self.steps.redo(self.document.buffer_mut())?;
        Ok(snapshot.map(|it| (self.selection, self.final_ending) = it).is_some())
    }

    /// Saves in `encoding`, which on success becomes the document's, and [tidied](Self::tidy).
    pub(super) fn save(
        &mut self,
        options: SaveOptions,
        encoding: Encoding,
    ) -> Result<(), file::Error> {
        let (before, path) = (self.document.encoding(), self.document.path().map(Path::to_owned));
        let kept = self.tidy().map_err(|_| file::Error::OutOfMemory)?;
        self.document.set_encoding(encoding);
        let outcome = options.save(&mut self.document);
        kept.into_iter().for_each(|kept| *self.document.buffer_mut() = kept);
        outcome.inspect_err(|_| self.document.set_encoding(before))?;
        self.document.mark_saved();
        self.saved = self.buffer().revision();
        if self.document.path() != path.as_deref() {
            self.config = EditorConfig::of(&self.document);
            self.indent_step = self.config.indent_step(&self.document);
            (self.format, self.git) = (rules::own(&self.document), GitFile::of(&self.document));
        }
        if !lacks_ending(self.buffer()) {
            (self.had_final_ending, self.final_ending) = (true, FinalEnding::AS_SAVED);
        }
        Ok(())
    }

    pub(super) fn unsaved_changes(&mut self) -> Attempt<Summary> {
        let _task = self.progress.begin("Comparing");
        let mut summary = Summary::of(self.origins()?, self.buffer())?;
        if self.will_add_final_ending() {
            summary.entries.pop_if(|(entry, _)| matches!(entry, SummaryEntry::FinalEnding(false)));
        }
        Ok(summary)
    }

    /// Where each line was in the saved text.
    fn origins(&mut self) -> Attempt<Origins> {
        let origins = Origins::since(self.document.buffer_mut(), self.saved);
        if !matches!(origins, Err(rotedit::Error::UnknownRevision)) {
            return Ok(origins?);
        }
        // The text was recovered, or was changed after an undo of what had been saved.
        let options =
            OpenOptions::new().allow_missing(true).encoding(Some(self.document.encoding()));
        let saved = self.document.path().map(|path| options.open(path)).transpose();
        let saved =
            saved.map_err(|error| Refusal(format!("Cannot read the file: {}", reason(&error))))?;
        Ok(Origins::in_other(self.buffer(), saved.unwrap_or_default().buffer())?)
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
        (self.steps, self.indent_step) =
            (Steps::default(), self.config.indent_step(&self.document));
        // A copy does not tell whether the user erased the final ending, so it is saved as it is.
        self.had_final_ending = !lacks_ending(self.buffer());
        self.select(self.selection);
        Ok(recovery)
    }
}
