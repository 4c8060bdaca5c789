//! Undo steps as the user sees them: one per action or run of actions, with its selections.

use rotedit::Revision;

use super::{Editor, Outcome, Selection};

/// Changes that belong together while nothing comes between them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Run {
    None,
    Typing,
    Erasing,
    Moving,
    /// These add up in the clipboard, but are undone one by one.
    Cutting,
}

#[derive(Default)]
pub(super) struct Steps {
    /// The selections before and after each of the buffer's undo steps.
    selections: Vec<(Selection, Selection)>,
    done: usize,
    /// The run that this action is part of, and the revision before it began.
    run: Option<(Run, Revision)>,
    previous_run: Option<(Run, Revision)>,
}

impl Steps {
    pub(super) fn next_action(&mut self) {
        self.previous_run = self.run.take();
    }

    pub(super) fn continues(&self, kind: Run) -> bool {
        self.previous_run.is_some_and(|(previous, _)| previous == kind)
    }
}

impl Editor {
    /// Whether the text may be edited. If not, the user is told.
    pub(super) fn may_edit(&mut self) -> bool {
        if self.settings.readonly {
            self.warn("read-only: rotedit was started with --readonly");
        }
        !self.settings.readonly
    }

    /// Makes all that `edit` does one undo step. Every change of the text goes through here.
    pub(super) fn change(&mut self, kind: Run, edit: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        if !self.may_edit() {
            return Ok(());
        }
        let (start, before) = (self.buffer().revision(), self.selection);
        let outcome = edit(self);
        self.clamp_selection();
        let continued = self.steps.previous_run.filter(|_| self.steps.continues(kind));
        if self.buffer().revision() == start {
            self.steps.run = continued;
            return outcome;
        }
        let joined = continued.filter(|_| matches!(kind, Run::Typing | Run::Erasing | Run::Moving));
        let run_start = joined.map_or(start, |(_, revision)| revision);
        self.buffer_mut().group_since(run_start);
        let Steps { selections, done, run, .. } = &mut self.steps;
        if joined.is_none() {
            selections.truncate(*done);
            selections.push((before, before));
            *done += 1;
        }
        selections[*done - 1].1 = self.selection;
        *run = Some((kind, run_start));
        outcome
    }

    pub(super) fn undo(&mut self) {
        if !self.buffer_mut().undo() {
            return self.say("nothing to undo");
        }
        self.steps.done -= 1;
        self.selection = self.steps.selections[self.steps.done].0;
    }

    pub(super) fn redo(&mut self) {
        if !self.buffer_mut().redo() {
            return self.say("nothing to redo");
        }
        self.selection = self.steps.selections[self.steps.done].1;
        self.steps.done += 1;
    }
}
