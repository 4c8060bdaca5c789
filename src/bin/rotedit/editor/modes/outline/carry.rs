//! Carrying the outline's records through the tree. Only the view changes on the way.

use rotedit::{Error, LineBuffer, Position, Records};

use super::{
    super::{Find, Input, Mode, Next, Prompt, Purpose},
    Carried, Entry, Marks, Rows,
};
use crate::editor::{
    Action, Draft, Motion, Notices, Search, Viewport,
    draft::{Run, Selection},
    notices::{Outcome, Refusal},
    search::{Scope, Way},
};

/// In a text of up to this many lines, each place is tried before the drop. That takes a few milliseconds.
const LONGEST_TRIED: usize = 50_000;

pub struct CarryRecords {
    records: Records,
    /// The siblings that they are shown among. There are none in a parent without children.
    pub list: Records,
    pub place: Place,
    /// Why they could not be dropped here.
    pub refusal: Option<String>,
    selection: Selection,
    before_search: usize,
}

/// Which records go where, by a way from their own siblings.
#[derive(Clone, Default)]
pub struct Place {
    pub picked: Marks,
    /// First out of so many parents, and then into the records at these indices.
    ups: usize,
    downs: Vec<usize>,
    /// How many of the siblings there stay above them.
    pub top: usize,
}

impl Place {
    pub fn is_among_own(&self) -> bool {
        self.ups == 0 && self.downs.is_empty()
    }

    /// The gap among the siblings there.
    pub fn gap(&self) -> usize {
        match self.top.checked_sub(1) {
            Some(above) if self.is_among_own() => self.picked.nth_other(above) + 1,
            _ => self.top,
        }
    }

    /// The siblings there, once the picked ones of `records` have been gathered at the first of them.
    pub fn siblings(&self, text: &LineBuffer, records: &Records) -> Result<Records, Error> {
        let mut list = (0..self.ups).fold(records.clone(), |list, _| list.parent().unwrap_or(list));
        for (step, &index) in self.downs.iter().enumerate() {
            let others = self.picked.others_before(index);
            let is_passed = self.ups == 0 && step == 0 && others < index;
            list =
                list.children(text, if is_passed { others + self.picked.len() } else { index })?;
        }
        Ok(list)
    }
}

impl CarryRecords {
    pub(super) fn pick_up(
        records: &Records,
        picked: Marks,
        draft: &Draft,
        notices: &mut Notices,
    ) -> Outcome<Next> {
        let Some(top) = picked.iter().next() else {
            notices.say("no record here to carry");
            return Ok(Next::Stay);
        };
        draft.may_edit()?;
        let place = Place { picked, top, ..Place::default() };
        let (records, list, selection) = (records.clone(), records.clone(), draft.selection());
        let carry = Self { records, list, place, refusal: None, selection, before_search: top };
        Ok(Next::open(Mode::CarryRecords(Box::new(carry))))
    }

    pub fn rows(&self) -> Rows<'_> {
        let source_level = (self.place.ups == 0).then_some(self.records.parents().len());
        let carried = Carried {
            records: &self.records,
            picked: &self.place.picked,
            source_level,
            top: self.place.top,
        };
        Rows::new(&self.list, Some(carried))
    }

    /// How many of the siblings in the list they are not.
    pub fn others(&self) -> usize {
        self.list.len() - if self.place.is_among_own() { self.place.picked.len() } else { 0 }
    }

    /// The `top` that shows them just after the sibling at `index`.
    fn top_after(&self, index: usize) -> usize {
        if self.place.is_among_own() {
            self.place.picked.others_before(index + 1)
        } else {
            index + 1
        }
    }

    pub(in crate::editor::modes) fn handle(
        &mut self,
        input: Input,
        draft: &mut Draft,
        viewport: &mut Viewport,
        search: &mut Search,
        notices: &mut Notices,
    ) -> Outcome<Next> {
        let top = self.place.top;
        self.place.top = match input {
            Input::Found => {
                self.top_after(self.list.index_at(draft.selection().range().start.line))
            }
            Input::NotFound => self.before_search,
            Input::GoTo(place) => self.list.index_at(place.index(draft.buffer().len())),
            Input::Key(action) => match action {
                _ if action.ends_carry() => return self.end(action, draft, search),
                Action::NextStrategy | Action::ToggleRegex => {
                    return Ok(Next::Pass(Input::Key(action)));
                }
                Action::GoToLine => return Ok(Next::open(Prompt::open(Purpose::GoTo))),
                Action::Find => {
                    self.before_search = top;
                    draft.select(self.above().end);
                    return Ok(Next::open(Mode::Find(Find::new(false, draft, viewport))));
                }
                Action::FindNext | Action::FindPrevious => {
                    let scope = &Scope::of(Some(&self.list), self.own_lines());
                    let found = search.again(
                        draft.buffer(),
                        self.above(),
                        Way::of(&action),
                        scope,
                        notices,
                    )?;
                    found.map_or(top, |found| self.top_after(self.list.index_at(found.start.line)))
                }
                Action::Go(Motion::Right | Motion::WordRight) | Action::Type('>') => {
                    self.go_in(draft.buffer())?
                }
                Action::Go(Motion::Left | Motion::WordLeft) | Action::Type('<') => self.go_out()?,
                Action::MoveUp | Action::MoveRecordUp => top.saturating_sub(1),
                Action::MoveDown | Action::MoveRecordDown => top + 1,
                Action::Scroll(rows) => top.saturating_add_signed(rows),
                Action::Click(point) | Action::Drag(point) => {
                    let rows = self.rows();
                    match viewport.entry_at(&rows, draft.buffer(), point) {
                        Some(Entry::Record { level, index }) if level == rows.innermost() => {
                            let after = self.top_after(index);
                            if after <= top { after.saturating_sub(1) } else { after }
                        }
                        Some(_) => top,
                        None => usize::MAX,
                    }
                }
                _ => action.step_from(top, viewport.page()).unwrap_or(top),
            },
            _ => return Ok(Next::Stay),
        }
        .min(self.others());
        // The next match is then in another record.
        draft.select(self.above());
        self.refusal = self.try_drop(draft);
        Ok(Next::Stay)
    }

    /// The lines that a search passes over.
    pub(in crate::editor::modes) fn own_lines(&self) -> std::ops::Range<usize> {
        let mut own = self.records.clone();
        own.choose(self.place.picked.as_run().unwrap_or_default());
        own.chosen_lines()
    }

    /// The text of the record that is shown just above them.
    fn above(&self) -> std::ops::Range<Position> {
        let lines = self.place.gap().checked_sub(1).and_then(|above| self.list.lines(above));
        Selection::of_lines(lines.unwrap_or_default()).range()
    }

    /// Takes them into the record above, and returns the `top` below its children.
    fn go_in(&mut self, text: &LineBuffer) -> Outcome<usize> {
        let none = || Refusal("there is no record above to go into".into());
        let index = self.place.gap().checked_sub(1).ok_or_else(none)?;
        let mut own = std::iter::successors(Some(self.records.clone()), Records::parent)
            .skip(self.place.ups.max(1) - 1);
        let way_back = own.next().filter(|_| self.place.ups > 0 && self.place.downs.is_empty());
        match way_back
            .filter(|list| list.parent().is_some_and(|parent| parent.chosen().start == index))
        {
            Some(list) => (self.list, self.place.ups) = (list, self.place.ups - 1),
            None => {
                self.list = self.list.children(text, index)?;
                self.place.downs.push(index);
            }
        }
        Ok(usize::MAX)
    }

    /// Takes them out of the parent, and returns the `top` below that.
    fn go_out(&mut self) -> Outcome<usize> {
        self.list =
            self.list.parent().ok_or_else(|| Refusal("these are the outermost records".into()))?;
        self.place.ups += usize::from(self.place.downs.pop().is_none());
        Ok(self.top_after(self.list.chosen().start))
    }

    fn try_drop(&self, draft: &mut Draft) -> Option<String> {
        if draft.buffer().len() > LONGEST_TRIED {
            return None;
        }
        let mut refusal = None;
        let _ = draft.change(Run::None, |change| {
            refusal = change.drop_records(&mut self.records.clone(), &self.place).err();
            Err::<(), _>(Refusal(String::new()))
        });
        refusal.map(|refusal| refusal.0)
    }

    fn end(&self, key: Action, draft: &mut Draft, search: &mut Search) -> Outcome<Next> {
        if let Some(refusal) = self.refusal.clone().filter(|_| key != Action::Escape) {
            return Err(Refusal(format!("not here: {refusal}")));
        }
        draft.select(self.selection);
        search.is_lit = false;
        let dropped = Input::DroppedRecords(self.place.clone());
        Ok(match key {
            Action::Escape => Next::CLOSE,
            Action::Enter | Action::Carry => Next::Close(vec![dropped]),
            _ => Next::Close(vec![dropped, Input::Key(key)]),
        })
    }
}
