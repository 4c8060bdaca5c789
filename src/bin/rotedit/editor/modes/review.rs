//! The list of unsaved changes.

use super::{Mode, ModeInput, Next, help::paged};
use crate::{
    diff::{Summary, SummaryEntry},
    editor::{Action, Draft, Notices, Viewport, notices::Attempt},
    text::Place,
};

pub struct Review {
    pub summary: Summary,
    /// The index of the chosen entry, and that of the first in sight.
    pub cursor: usize,
    pub top: usize,
    /// Whether the question on quitting is open beneath.
    pub is_asked: bool,
}

impl Review {
    pub(super) fn open(is_asked: bool, draft: &mut Draft, notices: &mut Notices) -> Attempt<Next> {
        let summary = draft.unsaved_changes()?;
        if summary.entries.is_empty() {
            notices.say("no line differs from the saved text");
            return Ok(Next::Stay);
        }
        Ok(Next::open(Mode::Review(Self { summary, cursor: 0, top: 0, is_asked })))
    }

    pub(super) fn handle(&mut self, action: Action, viewport: &Viewport) -> Next {
        let leave = |input| {
            let answer = self.is_asked.then_some(ModeInput::Key(Action::Escape));
            Next::Close(answer.into_iter().chain([input]).collect())
        };
        let cursor = match action {
            Action::Escape | Action::Quit | Action::Type('q') => return Next::CLOSE,
            Action::Type('y' | 'n') if self.is_asked => {
                return Next::Close(vec![ModeInput::Key(action)]);
            }
            Action::Save => return leave(ModeInput::Key(action)),
            Action::Enter => {
                let line = Some(self.summary.entries[self.cursor].1 + 1);
                return leave(ModeInput::GoTo(Place { line, column: 1 }));
            }
            Action::Click(point) => self.top + self.fitting(self.top.., point.y),
            _ => paged(self.cursor, &action, viewport.page()),
        };
        self.cursor = cursor.min(self.summary.entries.len() - 1);
        self.top = self.first_in_sight(viewport.height);
        Next::Stay
    }

    pub fn first_in_sight(&self, height: usize) -> usize {
        let in_sight = self.fitting((0..=self.cursor).rev(), height).max(1);
        self.top.clamp(self.cursor + 1 - in_sight, self.cursor)
    }

    /// How many of the entries at `indices` fit in `rows`. A changed line takes two.
    fn fitting(&self, indices: impl Iterator<Item = usize>, mut rows: usize) -> usize {
        let entries = indices.map_while(|index| self.summary.entries.get(index));
        let heights =
            entries.map(|(entry, _)| if matches!(entry, SummaryEntry::Changed(_)) { 2 } else { 1 });
        heights.map_while(|height| rows.checked_sub(height).map(|left| rows = left)).count()
    }
}
