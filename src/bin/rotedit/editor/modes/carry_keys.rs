//! The keys of a carry, which are the same for lines and for records.

use std::ops::Range;

use rotedit::Position;

use super::{Find, Input, Mode, Next, Prompt, Purpose};
use crate::editor::{
    Action, Draft, Notices, Point, Search, Viewport,
    draft::Selection,
    notices::Outcome,
    search::{Scope, Way},
    viewport::Reveal,
};

/// What a carry keeps for the searches that it starts.
pub(super) struct Pickup {
    /// The selection that picked the items up. Meanwhile searches use the draft's.
    pub(super) selection: Selection,
    /// The `top` when the last search began.
    pub(super) before_search: usize,
}

/// Items that are shown at another place than they have. Their `top` is how many others are above them.
pub(super) trait Carrier {
    fn pickup(&mut self) -> &mut Pickup;
    fn top(&self) -> usize;
    /// Shows the items at `top`, or as far down as they can go.
    fn set_top(&mut self, top: usize, draft: &mut Draft);
    /// The `top` that shows them just after the item that holds `line`.
    fn top_after_line(&self, line: usize) -> usize;
    /// The `top` that shows them in place of that item.
    fn top_at_line(&self, line: usize) -> usize;
    fn top_at_point(&self, point: Point, draft: &Draft, viewport: &mut Viewport) -> usize;
    /// The text of the item that is shown just above them.
    fn above(&self) -> Range<Position>;
    fn scope(&self) -> Scope<'_>;
    /// The new `top`, if `action` is a key that only this kind of carry has.
    fn own_key(&mut self, _action: &Action, _draft: &Draft) -> Outcome<Option<usize>> {
        Ok(None)
    }
    /// What tells the mode beneath to make the move.
    fn dropped(&self) -> Outcome<Input>;
}

pub(super) fn handle(
    carry: &mut impl Carrier,
    input: Input,
    draft: &mut Draft,
    viewport: &mut Viewport,
    search: &mut Search,
    notices: &mut Notices,
) -> Outcome<Next> {
    let top = carry.top();
    let top = match input {
        Input::Found => carry.top_after_line(draft.selection().range().start.line),
        Input::NotFound => carry.pickup().before_search,
        Input::GoTo(place) => carry.top_at_line(place.index(draft.buffer().len())),
        Input::Key(action) => match action {
            Action::Escape
            | Action::Enter
            | Action::Carry
            | Action::Save
            | Action::Quit
            | Action::Explain => {
                let inputs = match action {
                    Action::Escape => Vec::new(),
                    Action::Enter | Action::Carry => vec![carry.dropped()?],
                    _ => vec![carry.dropped()?, Input::Key(action)],
                };
                draft.select(carry.pickup().selection);
                viewport.reveal(Reveal::Block);
                search.is_lit = false;
                return Ok(Next::Close(inputs));
            }
            Action::NextStrategy | Action::ToggleRegex => {
                return Ok(Next::Pass(Input::Key(action)));
            }
            Action::GoToLine => return Ok(Next::open(Prompt::open(Purpose::GoTo))),
            Action::Find => {
                carry.pickup().before_search = top;
                draft.select(carry.above().end);
                return Ok(Next::open(Mode::Find(Find::new(false, draft, viewport))));
            }
            Action::FindNext | Action::FindPrevious => {
                let (here, way) = (carry.above(), Way::of(&action));
                let found = search.again(draft.buffer(), here, way, &carry.scope(), notices)?;
                found.map_or(top, |found| carry.top_after_line(found.start.line))
            }
            Action::MoveUp | Action::MoveRecordUp => top.saturating_sub(1),
            Action::MoveDown | Action::MoveRecordDown => top + 1,
            Action::Scroll(rows) => top.saturating_add_signed(rows),
            Action::Click(point) | Action::Drag(point) => {
                carry.top_at_point(point, draft, viewport)
            }
            _ => carry
                .own_key(&action, draft)?
                .or(action.step_from(top, viewport.page()))
                .unwrap_or(top),
        },
        _ => return Ok(Next::Stay),
    };
    carry.set_top(top, draft);
    // The next match is then in another item.
    draft.select(carry.above());
    viewport.reveal(Reveal::Block);
    Ok(Next::Stay)
}
