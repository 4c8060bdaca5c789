//! The keys of a carry, which are the same for lines and for records.

use std::ops::Range;

use rotedit::{LineBuffer, Position};

use super::{Find, Mode, ModeInput, Next, Prompt, Purpose};
use crate::editor::{
    Action, Draft, Notices, Point, Search, Viewport, draft::Selection, notices::Attempt,
    scope::Scope, search::Way, viewport::Reveal,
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
    /// Shows them at the level of `line`, or with `None` at the one where the last search began.
    fn go_to_level(&mut self, _line: Option<usize>, _text: &LineBuffer) {}
    fn start_search(&mut self) {}
    /// The `top` that shows them just after the item that holds `line`.
    fn top_after_line(&self, line: usize) -> usize;
    /// The `top` that shows them in place of that item.
    fn top_at_line(&self, line: usize) -> usize;
    fn top_at_point(&self, point: Point, draft: &Draft, viewport: &mut Viewport) -> usize;
    /// The text of the item that is shown just above them.
    fn above(&self) -> Range<Position>;
    fn scope(&self) -> Scope;
    /// The new `top`, if `action` is a key that only this kind of carry has.
    fn own_key(&mut self, _action: &Action, _draft: &Draft) -> Attempt<Option<usize>> {
        Ok(None)
    }
    /// What tells the mode beneath to make the move.
    fn dropped(&self) -> Attempt<ModeInput>;
}

pub(super) fn handle(
    carry: &mut impl Carrier,
    input: ModeInput,
    draft: &mut Draft,
    viewport: &mut Viewport,
    search: &mut Search,
    notices: &mut Notices,
) -> Attempt<Next> {
    let top = carry.top();
    let top = match input {
        ModeInput::Found => after_match(carry, draft.selection().range().start.line, draft),
        ModeInput::NotFound => {
            carry.go_to_level(None, draft.buffer());
            carry.pickup().before_search
        }
        ModeInput::GoTo(place) => {
            let line = place.index(draft.buffer().len());
            carry.go_to_level(Some(line), draft.buffer());
            carry.top_at_line(line)
        }
        ModeInput::Key(action) => match action {
            Action::Escape
            | Action::Enter
            | Action::Carry
            | Action::Save
            | Action::Quit
            | Action::Explain => {
                let inputs = match action {
                    Action::Escape => Vec::new(),
                    Action::Enter | Action::Carry => vec![carry.dropped()?],
                    _ => vec![carry.dropped()?, ModeInput::Key(action)],
                };
                draft.select(carry.pickup().selection);
                viewport.reveal(Reveal::Block);
                search.is_lit = false;
                return Ok(Next::Close(inputs));
            }
            Action::NextStrategy | Action::Toggle(_) => {
                return Ok(Next::Pass(ModeInput::Key(action)));
            }
            Action::GoToLine => return Ok(Next::open(Prompt::open(Purpose::GoTo))),
            Action::Find => {
                carry.pickup().before_search = top;
                carry.start_search();
                draft.select(carry.above().end);
                return Ok(Next::open(Mode::Find(Find::new(false, draft, viewport))));
            }
            Action::FindNext | Action::FindPrevious => {
                let (here, way) = (carry.above(), Way::of(&action));
                let found = search.again(draft.buffer(), here, way, &carry.scope(), notices)?;
                found.map_or(top, |found| after_match(carry, found.start.line, draft))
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

fn after_match(carry: &mut impl Carrier, line: usize, draft: &Draft) -> usize {
    carry.go_to_level(Some(line), draft.buffer());
    carry.top_after_line(line)
}
