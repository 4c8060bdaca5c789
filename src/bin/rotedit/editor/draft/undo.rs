//! Undo steps as the user sees them: one per action or run of actions, with its selections.

use rotedit::{Error, LineBuffer, Revision};

use super::Selection;

/// Changes that belong together while nothing comes between them.
#[derive(Clone, Copy, PartialEq)]
pub enum Run {
    None,
    Typing,
    Erasing,
    Moving,
    Sliding,
    /// These add up in the clipboard, but are undone one by one.
    Cutting,
    /// A paste from the terminal starts a step, and only its own rest joins that.
    Pasting,
    PastingOn,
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

    /// The revision before the run that an action of this `kind` would continue.
    pub(super) fn continued(&self, kind: Run) -> Option<Revision> {
        let (previous, start) = self.previous_run?;
        (previous == kind || (previous, kind) == (Run::Pasting, Run::PastingOn)).then_some(start)
    }

    /// Notes the one step, if any, that `buffer` has taken since `start`.
    pub(super) fn record(
        &mut self,
        buffer: &mut LineBuffer,
        kind: Run,
        start: Revision,
        (before, after): (Selection, Selection),
    ) {
        let continued = self.continued(kind);
        if buffer.revision() == start {
            self.run = continued.map(|start| (kind, start));
            return;
        }
        let joined = continued.filter(|_| !matches!(kind, Run::None | Run::Cutting | Run::Pasting));
        match joined {
            Some(run_start) => buffer.group_since(run_start),
            None => {
                self.selections.truncate(self.done);
                self.selections.push((before, before));
                self.done += 1;
            }
        }
        self.selections[self.done - 1].1 = after;
        self.run = Some((kind, joined.unwrap_or(start)));
    }

    /// Returns the selection before the step, if there is one.
    pub(super) fn undo(&mut self, buffer: &mut LineBuffer) -> Result<Option<Selection>, Error> {
        Ok((self.done > 0 && buffer.try_undo()?).then(|| {
            self.done -= 1;
            self.selections[self.done].0
        }))
    }

    /// Returns the selection after the step, if there is one.
    pub(super) fn redo(&mut self, buffer: &mut LineBuffer) -> Result<Option<Selection>, Error> {
        Ok((self.done < self.selections.len() && buffer.try_redo()?).then(|| {
            self.done += 1;
            self.selections[self.done - 1].1
        }))
    }
}
