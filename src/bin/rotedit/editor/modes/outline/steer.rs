//! Choosing records with the arrow keys and the mouse.

use super::{Next, Outline};
use crate::editor::{Action, Draft, Motion, OutlineRow, Parts, Point, Viewport, notices::Attempt};

/// The cells at the end of a row that count as its `▸`.
const ARROW_CELLS: usize = 3;

impl Outline {
    /// Changes the choice, if that is what `action` does.
    pub(super) fn steer(
        &mut self,
        action: &Action,
        draft: &mut Draft,
        viewport: &mut Viewport,
    ) -> bool {
        let (anchor, cursor) = match *action {
            Action::SelectAll => (0, usize::MAX),
            Action::SelectLine => (self.records.chosen().start, self.records.chosen().end),
            Action::Drag(point) => {
                let rows = self.rows();
                match viewport.entry_at(&rows, draft.buffer(), point) {
                    Some(OutlineRow::Record { level, index }) if level == rows.innermost() => {
                        (self.anchor(), index)
                    }
                    Some(_) => return true,
                    None => (self.anchor(), self.cursor + 1),
                }
            }
            Action::Scroll(rows) => [self.cursor.saturating_add_signed(rows); 2].into(),
            _ => match action.step_from(self.cursor, viewport.page()) {
                Some(target) if matches!(action, Action::Select(_)) => (self.anchor(), target),
                Some(target) => (target, target),
                None => return matches!(action, Action::Select(_)),
            },
        };
        self.choose(anchor, cursor, draft);
        true
    }

    /// Chooses the row at `point`. A second click goes to it in the text, and one on `▸` goes in.
    pub(super) fn click(&mut self, point: Point, parts: &mut Parts) -> Attempt<Next> {
        let Parts { draft, viewport, .. } = parts;
        let mut clicks = std::mem::take(&mut self.clicks);
        if clicks.count(point) > 1 {
            self.untouched = None;
            return self.press(Action::Escape, parts);
        }
        let mut rows = self.rows();
        let entry =
            viewport.entry_at(&rows, draft.buffer(), point).filter(|_| point.y < viewport.height);
        let Some(OutlineRow::Record { level, index }) = entry else { return Ok(Next::Stay) };
        if level != rows.innermost() {
            *self = Self::of(rows.levels.swap_remove(level), draft);
        }
        drop(rows);
        self.choose(index, index, draft);
        if point.x + ARROW_CELLS >= viewport.gutter + viewport.width
            && self.records.has_children(index)
        {
            return self.press(Action::Go(Motion::Right), parts);
        }
        self.clicks = clicks;
        Ok(Next::Stay)
    }
}
