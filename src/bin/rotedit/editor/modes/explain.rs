//! The last move, step by step.

use super::{Mode, ModeInput, Next, help::paged};
use crate::{
    editor::{Action, Draft, Notices},
    explain::{Move, StrategyComparison},
};

pub struct Explain {
    /// The move, under the present strategy.
    pub shown: Move,
    /// Counted through all of its rotations.
    pub frame: usize,
    pub comparison: StrategyComparison,
}

impl Explain {
    pub(super) fn open(draft: &Draft, notices: &mut Notices) -> Option<Mode> {
        let shown = draft.last_move().map(|last| last.under(draft.buffer().strategy()));
        if shown.is_none() {
            notices.say("no move to explain yet: Alt+Up, Alt+Down or Ctrl+T makes one");
        }
        shown.map(|shown| {
            Mode::Explain(Self { comparison: StrategyComparison::of(&shown), shown, frame: 0 })
        })
    }

    pub(super) fn handle(&mut self, action: Action) -> Next {
        match action {
            Action::Escape | Action::Explain | Action::Quit | Action::Type('q') => Next::CLOSE,
            Action::NextStrategy => {
                Next::Close(vec![ModeInput::Key(action), ModeInput::Key(Action::Explain)])
            }
            _ => {
                self.frame = paged(self.frame, &action, 1).min(self.shown.frame_count() - 1);
                Next::Stay
            }
        }
    }
}
