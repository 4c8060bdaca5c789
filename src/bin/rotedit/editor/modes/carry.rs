//! Carrying lines. Only the view changes on the way: the drop is one
//! move, and putting them back leaves no mark on the text or its history.

use std::ops::Range;

use rotedit::Position;

use super::{
    Mode, ModeInput, Next,
    carry_keys::{Carrier, Pickup},
};
use crate::editor::{
    Draft, Notices, Point, Shown, Viewport, draft::Selection, notices::Attempt, scope::Scope,
    shown::Shift,
};

pub struct Carry {
    pub shift: Shift,
    pickup: Pickup,
}

impl Carry {
    pub(super) fn pick_up(
        block: Range<usize>,
        draft: &Draft,
        notices: &mut Notices,
    ) -> Attempt<Next> {
        if block.is_empty() {
            notices.say("no line here to carry");
            return Ok(Next::Stay);
        }
        draft.may_edit()?;
        let (top, selection) = (block.start, draft.selection());
        let carry =
            Self { shift: Shift { top, block }, pickup: Pickup { selection, before_search: top } };
        Ok(Next::open(Mode::Carry(carry)))
    }

    pub(super) fn shown<'a>(&'a self, draft: &'a Draft) -> Shown<'a> {
        let selection = self.pickup.selection.shifted(self.shift.distance());
        Shown { buffer: draft.buffer(), selection, carried: Some(&self.shift) }
    }
}

impl Carrier for Carry {
    fn pickup(&mut self) -> &mut Pickup {
        &mut self.pickup
    }

    fn top(&self) -> usize {
        self.shift.top
    }

    fn set_top(&mut self, top: usize, draft: &mut Draft) {
        self.shift.top = top.min(draft.buffer().len() - self.shift.block.len());
    }

    fn top_after_line(&self, line: usize) -> usize {
        self.shift.top_after(line)
    }

    fn top_at_line(&self, line: usize) -> usize {
        line
    }

    fn top_at_point(&self, point: Point, draft: &Draft, viewport: &mut Viewport) -> usize {
        viewport.position_at(&self.shown(draft), point).line
    }

    fn above(&self) -> Range<Position> {
        let line = self.shift.top.checked_sub(1).map(|above| self.shift.source(above));
        Selection::of_lines(line.map_or(0..0, |line| line..line + 1)).range()
    }

    fn scope(&self) -> Scope {
        Scope::of(None, self.shift.block.clone())
    }

    fn dropped(&self) -> Attempt<ModeInput> {
        Ok(ModeInput::Dropped(self.shift.distance()))
    }
}
