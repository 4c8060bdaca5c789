//! Carrying lines. Only the view changes on the way: the drop is one rotation, and putting the
//! lines back leaves no mark on the text or its history.

use std::ops::Range;

use super::{Action, Editor, Mode, Motion, Outcome, Reveal, Run, Selection};

pub struct Carry {
    /// Where the lines really are.
    block: Range<usize>,
    /// Where the first of them is shown.
    top: usize,
    selection: Selection,
}

impl Carry {
    pub fn shown(&self) -> Range<usize> {
        self.top..self.top + self.block.len()
    }

    /// How many lines down they have come.
    pub fn distance(&self) -> isize {
        self.top as isize - self.block.start as isize
    }

    /// The line that is shown at `index`.
    pub(super) fn source(&self, index: usize) -> usize {
        if self.shown().contains(&index) {
            return self.block.start + (index - self.top);
        }
        let among_others = if index < self.top { index } else { index - self.block.len() };
        if among_others < self.block.start { among_others } else { among_others + self.block.len() }
    }
}

impl Editor {
    pub(super) fn pick_up(&mut self) {
        let block = self.selected_lines();
        if block.is_empty() {
            self.say("no line here to carry");
        } else if self.may_edit() {
            self.mode = Mode::Carry(Carry { top: block.start, block, selection: self.selection });
            self.viewport.reveal = Some(Reveal::Block);
        }
    }

    pub(super) fn in_carry(&mut self, mut carry: Carry, action: Action) -> Outcome {
        let by = |rows| carry.top.saturating_add_signed(rows);
        let top = match action {
            Action::Escape => {
                (self.selection, self.viewport.reveal) = (carry.selection, Some(Reveal::Block));
                return Ok(());
            }
            Action::Enter | Action::Carry => return self.put_down(&carry),
            Action::Save | Action::Quit | Action::Explain => {
                self.put_down(&carry)?;
                return self.edit(action, None);
            }
            Action::NextStrategy => self.edit(action, None).map(|()| carry.top)?,
            Action::MoveUp => by(-1),
            Action::MoveDown => by(1),
            Action::Go(motion) | Action::Select(motion) => match motion {
                Motion::Up => by(-1),
                Motion::Down => by(1),
                Motion::PageUp | Motion::PageDown => by(self.page(motion)),
                Motion::Home | Motion::Top => 0,
                Motion::End | Motion::Bottom => usize::MAX,
                _ => carry.top,
            },
            Action::Scroll(rows) => by(rows),
            Action::Click(point) | Action::Drag(point) => self.position_at(point).line,
            _ => carry.top,
        };
        carry.top = top.min(self.buffer().len() - carry.block.len());
        self.selection = carry.selection.shifted(carry.distance());
        self.viewport.reveal = Some(Reveal::Block);
        self.mode = Mode::Carry(carry);
        Ok(())
    }

    fn put_down(&mut self, carry: &Carry) -> Outcome {
        self.selection = carry.selection;
        self.change(Run::None, |editor| editor.move_lines(carry.distance()))
    }
}
