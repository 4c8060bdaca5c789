//! Undo steps as the user sees them: one per action or run of actions, with its selections.

use std::time::{Duration, Instant};

use rotedit::{Error, LineBuffer, Revision};

use super::{Selection, ending::FinalEnding};

/// A pause this long ends an undo step of typing or erasing.
const PAUSE: Duration = Duration::from_secs(1);

/// What undo and redo restore besides the text.
pub(super) type Snapshot = (Selection, FinalEnding);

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
    /// The snapshots before and after each of the buffer's undo steps.
    snapshots: Vec<(Snapshot, Snapshot)>,
    done: usize,
    /// The run that this action is part of, and the revision before it began.
    run: Option<(Run, Revision)>,
    previous_run: Option<(Run, Revision)>,
    last_change: Option<Instant>,
    /// The revision before the last step, unless an undo came after that step.
    step_start: Option<Revision>,
}

impl Steps {
    pub(super) fn next_action(&mut self) {
        let has_paused = self.last_change.is_some_and(|time| time.elapsed() >= PAUSE);
        let is_over = |run| has_paused && matches!(run, Run::Typing | Run::Erasing);
        self.previous_run = self.run.take().filter(|&(run, _)| !is_over(run));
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
        (before, after): (Snapshot, Snapshot),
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
                self.snapshots.truncate(self.done);
                self.snapshots.push((before, before));
                self.done += 1;
            }
        }
        self.snapshots[self.done - 1].1 = after;
        self.run = Some((kind, joined.unwrap_or(start)));
        (self.last_change, self.step_start) =
            (Some(Instant::now()), self.run.map(|(_, start)| start));
    }

    /// Makes the change that `buffer` has taken since `start` a part of the last step, if there is one.
    pub(super) fn amend(&mut self, buffer: &mut LineBuffer, start: Revision, now: Snapshot) {
        match self.step_start {
            Some(step_start) => buffer.group_since(step_start),
            None => self.record(buffer, Run::None, start, (now, now)),
        }
    }

    /// Returns the snapshot before the step, if there is one.
    pub(super) fn undo(&mut self, buffer: &mut LineBuffer) -> Result<Option<Snapshot>, Error> {
        Ok((self.done > 0 && buffer.try_undo()?).then(|| {
            self.step_start = None;
            self.done -= 1;
            self.snapshots[self.done].0
        }))
    }

    pub(super) fn can_undo(&self) -> bool {
        self.done > 0
    }

    pub(super) fn can_redo(&self) -> bool {
        self.done < self.snapshots.len()
    }

    /// Returns the snapshot after the step, if there is one.
    pub(super) fn redo(&mut self, buffer: &mut LineBuffer) -> Result<Option<Snapshot>, Error> {
        Ok((self.can_redo() && buffer.try_redo()?).then(|| {
            self.done += 1;
            self.snapshots[self.done - 1].1
        }))
    }
}
