//! Carrying the outline's records through the tree. Only the view changes on the way.

use rotedit::{LineBuffer, Position, Records};

use super::{
    super::{
        Mode, ModeInput, Next,
        carry_keys::{Carrier, Pickup},
    },
    DropTarget,
};
use crate::editor::{
    Action, Draft, Marks, Motion, Notices, OutlineRow, Point, Rows, Viewport,
    draft::Selection,
    notices::{Attempt, Refusal},
    rows::Carried,
    scope::{Scope, children_at, span},
};

/// In a text of up to this many lines, each place is tried before the drop. That takes a few milliseconds.
const LONGEST_TRIED: usize = 50_000;

pub struct CarryRecords {
    records: Records,
    /// The siblings that they are shown among. There are none in a parent without children.
    pub list: Records,
    pub place: DropTarget,
    /// Why they could not be dropped here.
    pub refusal: Option<String>,
    pickup: Pickup,
    before_search: Option<(Records, DropTarget)>,
}

impl CarryRecords {
    pub(super) fn pick_up(
        records: &Records,
        picked: Marks,
        draft: &Draft,
        notices: &mut Notices,
    ) -> Attempt<Next> {
        let Some(top) = picked.iter().next() else {
            notices.say("no record here to carry");
            return Ok(Next::Stay);
        };
        draft.may_edit()?;
        let place = DropTarget { picked, top, ..DropTarget::default() };
        let (records, list, selection) = (records.clone(), records.clone(), draft.selection());
        let carry = Self {
            records,
            list,
            place,
            refusal: None,
            before_search: None,
            pickup: Pickup { selection, before_search: top },
        };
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

    /// Takes them into the sibling at `index`, and returns the `top` below its children.
    fn go_in(&mut self, text: &LineBuffer, index: usize) -> Attempt<usize> {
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
    fn go_out(&mut self) -> Attempt<usize> {
        self.list =
            self.list.parent().ok_or_else(|| Refusal("these are the outermost records".into()))?;
        self.place.ups += usize::from(self.place.downs.pop().is_none());
        Ok(self.top_after(self.list.chosen().start))
    }
}

impl Carrier for CarryRecords {
    fn pickup(&mut self) -> &mut Pickup {
        &mut self.pickup
    }

    fn top(&self) -> usize {
        self.place.top
    }

    fn set_top(&mut self, top: usize, draft: &mut Draft) {
        self.place.top = top.min(self.others());
        if draft.buffer().len() <= LONGEST_TRIED {
            let outcome =
                draft.try_change(|it| self.place.drop_records(it, &mut self.records.clone()));
            self.refusal = outcome.err().map(|refusal| refusal.0);
        }
    }

    fn go_to_level(&mut self, line: Option<usize>, text: &LineBuffer) {
        let Some(line) = line else {
            return self
                .before_search
                .clone()
                .into_iter()
                .for_each(|it| (self.list, self.place) = it);
        };
        while !span(&self.list).contains(&line) && self.go_out().is_ok() {}
        while children_at(&self.list, text, line).is_some() {
            let index = self.list.index_at(line);
            let is_carried = self.place.is_among_own() && self.place.picked.contains(index);
            if is_carried || self.go_in(text, index).is_err() {
                break;
            }
        }
    }

    fn start_search(&mut self) {
        self.before_search = Some((self.list.clone(), self.place.clone()));
    }

    fn top_after_line(&self, line: usize) -> usize {
        self.top_after(self.list.index_at(line))
    }

    fn top_at_line(&self, line: usize) -> usize {
        self.list.index_at(line)
    }

    fn top_at_point(&self, point: Point, draft: &Draft, viewport: &mut Viewport) -> usize {
        let rows = self.rows();
        match viewport.entry_at(&rows, draft.buffer(), point) {
            Some(OutlineRow::Record { level, index }) if level == rows.innermost() => {
                let after = self.top_after(index);
                if after <= self.place.top { after.saturating_sub(1) } else { after }
            }
            Some(_) => self.place.top,
            None => usize::MAX,
        }
    }

    fn above(&self) -> std::ops::Range<Position> {
        let lines = self.place.gap().checked_sub(1).and_then(|above| self.list.lines(above));
        Selection::of_lines(lines.unwrap_or_default()).range()
    }

    fn scope(&self) -> Scope {
        let mut own = self.records.clone();
        own.choose(self.place.picked.as_run().unwrap_or_default());
        Scope::of(Some(&self.list), own.chosen_lines())
    }

    fn own_key(&mut self, action: &Action, draft: &Draft) -> Attempt<Option<usize>> {
        match action {
            Action::Go(Motion::Right | Motion::WordRight) | Action::Type('>') => {
                let none = || Refusal("there is no record above to go into".into());
                self.go_in(draft.buffer(), self.place.gap().checked_sub(1).ok_or_else(none)?)
                    .map(Some)
            }
            Action::Go(Motion::Left | Motion::WordLeft) | Action::Type('<') => {
                self.go_out().map(Some)
            }
            _ => Ok(None),
        }
    }

    fn dropped(&self) -> Attempt<ModeInput> {
        match &self.refusal {
            Some(cause) => Err(Refusal(cause.clone())),
            None => Ok(ModeInput::DroppedRecords(self.place.clone())),
        }
    }
}
