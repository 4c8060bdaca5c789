//! Carrying lines. Only the view changes on the way: the drop is one
//! move, and putting them back leaves no mark on the text or its history.

use std::ops::Range;

use rotedit::Position;

use super::{Find, Input, Mode, Next, Prompt, Purpose};
use crate::editor::{
    Action, Draft, Notices, Search, Shown, Viewport,
    draft::Selection,
    notices::Outcome,
    search::{Scope, Way},
    shown::Shift,
    viewport::Reveal,
};

pub struct Carry {
    pub shift: Shift,
    /// The selection that picked them up. Meanwhile searches use the draft's.
    selection: Selection,
    /// Where they were when the last search began.
    before_search: usize,
}

impl Carry {
    pub(super) fn pick_up(
        block: Range<usize>,
        draft: &Draft,
        notices: &mut Notices,
    ) -> Outcome<Next> {
        if block.is_empty() {
            notices.say("no line here to carry");
            return Ok(Next::Stay);
        }
        draft.may_edit()?;
        let (top, selection) = (block.start, draft.selection());
        let carry = Self { shift: Shift { top, block }, selection, before_search: top };
        Ok(Next::open(Mode::Carry(carry)))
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
        search: &mut Search,
        notices: &mut Notices,
    ) -> Outcome<Next> {
        let top = match input {
            Input::Found => self.shift.top_after(draft.selection().range().start.line),
            Input::NotFound => self.before_search,
            Input::GoTo(place) => place.index(draft.buffer().len()),
            Input::Key(action) => match action {
                _ if action.ends_carry() => return Ok(self.end(action, draft, viewport, search)),
                Action::NextStrategy | Action::ToggleRegex => {
                    return Ok(Next::Pass(Input::Key(action)));
                }
                Action::GoToLine => return Ok(Next::open(Prompt::open(Purpose::GoTo))),
                Action::Find => {
                    self.before_search = self.shift.top;
                    draft.select(self.above().end);
                    return Ok(Next::open(Mode::Find(Find::new(false, draft, viewport))));
                }
                Action::FindNext | Action::FindPrevious => {
                    let (here, scope) = (self.above(), &Scope::of(None, self.shift.block.clone()));
                    let found =
                        search.again(draft.buffer(), here, Way::of(&action), scope, notices)?;
                    found.map_or(self.shift.top, |found| self.shift.top_after(found.start.line))
                }
                Action::MoveUp | Action::MoveRecordUp => self.shift.top.saturating_sub(1),
                Action::MoveDown | Action::MoveRecordDown => self.shift.top + 1,
                Action::Scroll(rows) => self.shift.top.saturating_add_signed(rows),
                Action::Click(point) | Action::Drag(point) => {
                    viewport.position_at(&self.shown(draft), point).line
                }
                _ => action.step_from(self.shift.top, viewport.page()).unwrap_or(self.shift.top),
            },
            _ => return Ok(Next::Stay),
        };
        self.shift.top = top.min(draft.buffer().len() - self.shift.block.len());
        // The next match is then in another line.
        draft.select(self.above());
        viewport.reveal(Reveal::Block);
        Ok(Next::Stay)
    }

    /// The line that is shown just above the carried ones.
    fn above(&self) -> Range<Position> {
        let line = self.shift.top.checked_sub(1).map(|above| self.shift.source(above));
        Selection::of_lines(line.map_or(0..0, |line| line..line + 1)).range()
    }

    fn end(
        &self,
        key: Action,
        draft: &mut Draft,
        viewport: &mut Viewport,
        search: &mut Search,
    ) -> Next {
        draft.select(self.selection);
        viewport.reveal(Reveal::Block);
        search.is_lit = false;
        let dropped = Input::Dropped(self.shift.distance());
        match key {
            Action::Escape => Next::CLOSE,
            Action::Enter | Action::Carry => Next::Close(vec![dropped]),
            _ => Next::Close(vec![dropped, Input::Key(key)]),
        }
    }
}
