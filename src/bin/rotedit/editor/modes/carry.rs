//! Carrying lines. Only the view changes on the way: the drop is one rotation, and putting the
//! lines back leaves no mark on the text or its history.

use rotedit::Position;

use super::{Input, Mode, Next};
use crate::editor::{
    Action, Draft, Notices, Search, Shown, Viewport, draft::Selection, notices::Outcome,
    shown::Shift, viewport::Reveal,
};

pub struct Carry {
    pub shift: Shift,
    /// The selection that picked them up.
    selection: Selection,
}

impl Carry {
    pub(super) fn pick_up_lines(
        draft: &Draft,
        viewport: &mut Viewport,
        _search: &mut Search,
        notices: &mut Notices,
    ) -> Outcome<Option<Mode>> {
        let block = draft.selection().lines(draft.buffer());
        if block.is_empty() {
            notices.say("no line here to carry");
            return Ok(None);
        }
        draft.may_edit()?;
        viewport.reveal(Reveal::Block);
        let shift = Shift { top: block.start, block };
        Ok(Some(Mode::Carry(Self { shift, selection: draft.selection() })))
    }

    pub(super) fn shown<'a>(&'a self, draft: &'a Draft) -> Shown<'a> {
        let selection = self.selection.shifted(self.shift.distance());
        Shown { buffer: draft.buffer(), selection, carried: Some(&self.shift) }
    }

    pub(super) fn handle(
        &mut self,
        input: Input,
        draft: &mut Draft,
        viewport: &mut Viewport,
        _search: &mut Search,
        _notices: &mut Notices,
    ) -> Outcome<Next> {
        let Input::Key(action) = input else { return Ok(Next::Stay) };
        let (top, dropped) = (self.shift.top, Input::Dropped(self.shift.distance()));
        let top = match action {
            Action::Escape => {
                viewport.reveal(Reveal::Block);
                return Ok(Next::CLOSE);
            }
            Action::Enter | Action::Carry => return Ok(Next::Close(vec![dropped])),
            Action::Save | Action::Quit | Action::Explain => {
                return Ok(Next::Close(vec![dropped, Input::Key(action)]));
            }
            Action::NextStrategy => return Ok(Next::Pass(Input::Key(action))),
            Action::MoveUp => top.saturating_sub(1),
            Action::MoveDown => top + 1,
            Action::Scroll(rows) => top.saturating_add_signed(rows),
            Action::Click(point) | Action::Drag(point) => {
                let Position { line, .. } = viewport.position_at(&self.shown(draft), point);
                line
            }
            _ => action.step_from(top, viewport.page()).unwrap_or(top),
        };
        self.shift.top = top.min(draft.buffer().len() - self.shift.block.len());
        viewport.reveal(Reveal::Block);
        Ok(Next::Stay)
    }
}
