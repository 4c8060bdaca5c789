//! The two screens that cover the text: help, and the last move step by step.

use rotedit::Revision;

use super::{Action, Editor, Mode, Motion, Outcome, next_strategy};
use crate::explain::Trace;

pub struct Panel {
    pub trace: Trace,
    /// The revision in which the moved lines can still be read.
    pub revision: Revision,
    pub frame: usize,
}

impl Editor {
    pub(super) fn open_panel(&mut self) {
        let Some((trace, revision)) = &self.last_move else {
            return self.say("no move to explain yet: Alt+Up, Alt+Down or Ctrl+T makes one");
        };
        self.mode = Mode::Explain(Panel {
            trace: trace.under(self.settings.strategy),
            revision: *revision,
            frame: 0,
        });
    }

    pub(super) fn in_panel(&mut self, mut panel: Panel, action: &Action) -> Outcome {
        match action {
            Action::Escape | Action::Explain | Action::Quit | Action::Type('q') => {}
            Action::NextStrategy => {
                self.set_strategy(next_strategy(self.settings.strategy));
                self.open_panel();
            }
            _ => {
                panel.frame = stepped(panel.frame, action, 1).min(panel.trace.frame_count() - 1);
                self.mode = Mode::Explain(panel);
            }
        }
        Ok(())
    }

    /// Only the view knows how long the help is, so it is the one to limit the scrolling.
    pub(super) fn in_help(&mut self, scroll: usize, action: &Action) -> Outcome {
        if !matches!(action, Action::Escape | Action::Help | Action::Quit | Action::Type('q')) {
            self.mode = Mode::Help(stepped(scroll, action, self.page(Motion::PageDown)));
        }
        Ok(())
    }
}

/// Where `action` leads from `at` in a list.
fn stepped(at: usize, action: &Action, page: isize) -> usize {
    at.saturating_add_signed(match action {
        Action::Go(Motion::Up | Motion::Left) | Action::Erase(Motion::Left) => -1,
        Action::Go(Motion::Down | Motion::Right) | Action::Enter => 1,
        Action::Go(Motion::PageUp) => -page,
        Action::Go(Motion::PageDown) | Action::Type(' ') => page,
        Action::Go(Motion::Home | Motion::Top) => return 0,
        Action::Go(Motion::End | Motion::Bottom) => return usize::MAX,
        Action::Scroll(rows) => *rows,
        _ => 0,
    })
}
