//! The text as a tree of records, in which one run of siblings has the keys.
//!
//! The draft's selection follows the choice. So after any change that does not update the
//! records, such as an undo, they are found again from the selection.

mod carry;
mod clipboard;
mod target;

use std::{
    ops::Range,
    time::{Duration, Instant},
};

use rotedit::{Position, Records, Rule};

pub use carry::CarryRecords;
pub use target::DropTarget;

use super::{Find, Input, Mode, Next, Prompt, Purpose, commands, edit::undo_or_redo};
use crate::editor::{
    Action, Draft, Entry, Marks, Motion, Notices, Parts, Point, Rows, Rules, Viewport,
    draft::{Run, Selection},
    notices::{Outcome, Refusal},
    search::{Scope, Way},
    viewport::Reveal,
};

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
/// The cells at the end of a row that count as its `▸`.
const ARROW_CELLS: usize = 3;

pub struct Outline {
    pub records: Records,
    /// The chosen record that keys move on from. The other end of the choice is its anchor.
    pub cursor: usize,
    /// The selection that it opened on, while the same record is chosen.
    untouched: Option<Selection>,
    pub marks: Marks,
    /// The line that stays chosen when the rule changes.
    line: usize,
    last_click: Option<(Point, Instant)>,
}

impl Outline {
    pub(in crate::editor) fn open(rule: Rule, rules: &Rules, draft: &mut Draft) -> Outcome<Mode> {
        let (before, records) = (draft.selection(), rules.find(&rule, draft)?);
        let untouched = Some(before).filter(|_| !records.chosen().is_empty() || records.is_empty());
        Ok(Mode::Outline(Self { untouched, line: before.cursor.line, ..Self::of(records, draft) }))
    }

    /// With the nearest record chosen, if none is.
    fn of(records: Records, draft: &mut Draft) -> Self {
        let chosen = records.chosen();
        let mut outline = Self {
            records,
            cursor: 0,
            untouched: None,
            marks: Marks::NONE,
            line: 0,
            last_click: None,
        };
        outline.choose(chosen.start, chosen.end.saturating_sub(1).max(chosen.start), draft);
        outline
    }

    fn choose(&mut self, anchor: usize, cursor: usize, draft: &mut Draft) {
        let Some(last) = self.records.len().checked_sub(1) else { return };
        let (anchor, cursor) = (anchor.min(last), cursor.min(last));
        let chosen = anchor.min(cursor)..anchor.max(cursor) + 1;
        self.untouched = self.untouched.filter(|_| chosen == self.records.chosen());
        self.records.choose(chosen);
        self.cursor = cursor;
        if self.untouched.is_none() {
            self.line = self.key_line().unwrap_or(0);
        }
        draft.select(Selection::of_lines(self.records.chosen_lines()));
    }

    fn anchor(&self) -> usize {
        let Range { start, end } = self.records.chosen();
        if self.cursor == start { end.saturating_sub(1) } else { start }
    }

    /// The marked records, or else the chosen ones.
    fn picked(&self) -> Marks {
        if self.marks.is_empty() { Marks::of(self.records.chosen()) } else { self.marks.clone() }
    }

    fn key_line(&self) -> Option<usize> {
        self.records.key_line(self.cursor).or(Some(self.records.lines(self.cursor)?.start))
    }

    /// Lists the siblings at the selection under `rule`.
    fn list(&mut self, rule: &Rule, rules: &Rules, draft: &mut Draft) -> Outcome {
        *self = Self::of(rules.find(rule, draft)?, draft);
        Ok(())
    }

    fn list_again(&mut self, rules: &Rules, draft: &mut Draft) -> Outcome {
        rules.refresh(&mut self.records, draft)?;
        *self = Self::of(self.records.clone(), draft);
        Ok(())
    }

    fn list_at(&mut self, line: usize, rule: &Rule, rules: &Rules, draft: &mut Draft) -> Outcome {
        let before = draft.selection();
        draft.select(Position::new(line, 0));
        self.list(rule, rules, draft).inspect_err(|_| draft.select(before))
    }

    pub(super) fn handle(&mut self, input: Input, parts: &mut Parts) -> Outcome<Next> {
        // If the text can no longer be listed, the outline ends and says why.
        let catch_up = |outline: &mut Self, Parts { draft, rules, notices, .. }: &mut Parts| {
            let is_stale = outline.records.revision() != draft.buffer().revision();
            let listed = is_stale.then(|| outline.list_again(rules, draft));
            listed.transpose().map_err(|refusal| notices.warn(refusal.0)).is_ok()
        };
        if !catch_up(self, parts) {
            return Ok(Next::CLOSE);
        }
        let next = self.take(input, parts);
        if catch_up(self, parts) { next } else { Ok(Next::CLOSE) }
    }

    fn take(&mut self, input: Input, parts: &mut Parts) -> Outcome<Next> {
        let Parts { draft, rules, notices, .. } = parts;
        match input {
            Input::Idle => {}
            Input::Key(action) => return self.press(action, parts),
            Input::Found => self.choose_holder(draft.selection().range().start.line, draft),
            Input::NotFound => {
                self.records.choose_lines(draft.selection().lines(draft.buffer()));
                let Range { start, end } = self.records.chosen();
                self.choose(start, end.saturating_sub(1), draft);
            }
            Input::GoTo(place) => {
                let line = place.index(draft.buffer().len());
                if Scope::span(&self.records).contains(&line) || self.records.parents().is_empty() {
                    self.choose_holder(line, draft);
                } else {
                    self.list_at(line, &self.records.rule().clone(), rules, draft)?;
                }
            }
            Input::Dropped(_) => {}
            Input::DroppedRecords(place) => {
                notices
                    .say(draft.change(Run::None, |it| place.drop_records(it, &mut self.records))?);
                self.follow(draft);
            }
            Input::Entered(Purpose::Command, command) => {
                (self.untouched, self.marks) = (None, Marks::NONE);
                let next = commands::run(&command, Some((&mut self.records, self.line)), parts);
                let is_current = self.records.revision() == parts.draft.buffer().revision();
                if is_current && !matches!(next, Ok(Next::Become(_))) {
                    self.take(Input::NotFound, parts)?;
                }
                return next;
            }
            Input::Entered(..) => return Ok(Next::Pass(input)),
        }
        Ok(Next::Stay)
    }

    /// Takes over the choice of the records, which a change has updated.
    fn follow(&mut self, draft: &mut Draft) {
        let Range { start, end } = self.records.chosen();
        (self.untouched, self.marks) = (None, Marks::NONE);
        self.choose(start, end.saturating_sub(1), draft);
    }

    fn choose_holder(&mut self, line: usize, draft: &mut Draft) {
        let index = self.records.index_at(line);
        self.choose(index, index, draft);
    }

    fn press(&mut self, action: Action, parts: &mut Parts) -> Outcome<Next> {
        let Parts { draft, viewport, search, notices, clipboard, rules, .. } = parts;
        search.is_lit = false;
        viewport.reveal(Reveal::Block);
        if self.steer(&action, draft, viewport) {
            return Ok(Next::Stay);
        }
        match action {
            Action::Click(point) => return self.click(point, parts),
            Action::Type(' ') if !self.records.is_empty() => {
                self.marks.toggle(self.cursor);
                self.choose(self.cursor + 1, self.cursor + 1, draft);
            }
            Action::Go(Motion::WordRight) | Action::Type('>') => self.move_in(draft, notices)?,
            Action::Go(Motion::WordLeft) | Action::Type('<') => self.move_out(draft, notices)?,
            Action::Enter => {
                // The cursor goes to their start, so that a long record is seen from there.
                let Range { start, end } = draft.selection().range();
                draft.select(Selection { anchor: end, cursor: start, ..draft.selection() });
                return Ok(Next::CLOSE);
            }
            Action::Escape | Action::Outline => {
                let key = self.key_line().map(|line| Position::new(line, 0).into());
                self.untouched.or(key).into_iter().for_each(|selection| draft.select(selection));
                return Ok(Next::CLOSE);
            }
            Action::Go(Motion::Right) if self.records.has_children(self.cursor) => {
                let mut children = self.records.children(draft.buffer(), self.cursor)?;
                children.choose(0..1);
                *self = Self::of(children, draft);
            }
            Action::Go(Motion::Right) => notices.say("it has no children"),
            Action::Go(Motion::Left) => match self.records.parent() {
                Some(parent) => *self = Self::of(parent, draft),
                None => notices.say("these are the outermost records"),
            },
            Action::Indent | Action::Outdent => self.next_rule(&action, rules, draft, notices),
            Action::MoveUp | Action::MoveRecordUp => self.shift(Run::Moving, -1, draft, notices)?,
            Action::MoveDown | Action::MoveRecordDown => {
                self.shift(Run::Moving, 1, draft, notices)?
            }
            Action::Carry => {
                return CarryRecords::pick_up(&self.records, self.picked(), draft, notices);
            }
            Action::Find => return Ok(Next::open(Mode::Find(Find::new(false, draft, viewport)))),
            Action::FindNext | Action::FindPrevious => {
                let (here, scope) =
                    (draft.selection().range(), &Scope::of(Some(&self.records), 0..0));
                let found = search.again(draft.buffer(), here, Way::of(&action), scope, notices)?;
                found.into_iter().for_each(|found| self.choose_holder(found.start.line, draft));
            }
            Action::Undo | Action::Redo => undo_or_redo(&action, draft, notices)?,
            Action::GoToLine => return Ok(Next::open(Prompt::open(Purpose::GoTo))),
            Action::Command
            | Action::Save
            | Action::Quit
            | Action::Help
            | Action::NextStrategy
            | Action::Explain
            | Action::ToggleRegex => return Ok(Next::Pass(Input::Key(action))),
            _ => self.use_clipboard(&action, draft, clipboard, notices)?,
        }
        Ok(Next::Stay)
    }

    /// Changes the choice, if that is what `action` does.
    fn steer(&mut self, action: &Action, draft: &mut Draft, viewport: &mut Viewport) -> bool {
        let (anchor, cursor) = match *action {
            Action::SelectAll => (0, usize::MAX),
            Action::SelectLine => (self.records.chosen().start, self.records.chosen().end),
            Action::Drag(point) => {
                let rows = Rows::new(&self.records, None);
                match viewport.entry_at(&rows, draft.buffer(), point) {
                    Some(Entry::Record { level, index }) if level == rows.innermost() => {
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
    fn click(&mut self, point: Point, parts: &mut Parts) -> Outcome<Next> {
        let Parts { draft, viewport, .. } = parts;
        if self
            .last_click
            .take()
            .is_some_and(|(at, time)| at == point && time.elapsed() < DOUBLE_CLICK)
        {
            self.untouched = None;
            return self.press(Action::Escape, parts);
        }
        let mut rows = Rows::new(&self.records, None);
        let entry =
            viewport.entry_at(&rows, draft.buffer(), point).filter(|_| point.y < viewport.height);
        let Some(Entry::Record { level, index }) = entry else { return Ok(Next::Stay) };
        if level < rows.innermost() {
            *self = Self::of(rows.levels.swap_remove(level), draft);
        }
        drop(rows);
        self.choose(index, index, draft);
        if point.x + ARROW_CELLS >= viewport.gutter + viewport.width
            && self.records.has_children(index)
        {
            return self.press(Action::Go(Motion::Right), parts);
        }
        self.last_click = Some((point, Instant::now()));
        Ok(Next::Stay)
    }

    /// Makes the chosen records the last children of the sibling above.
    fn move_in(&mut self, draft: &mut Draft, notices: &mut Notices) -> Outcome {
        let mut above = (0..self.records.chosen().start).rev();
        let above = above.find(|&index| self.records.key_line(index).is_some());
        let above = above.ok_or_else(|| Refusal("there is no record above to go into".into()))?;
        let mut parent = self.records.clone();
        parent.choose(above..above + 1);
        notices.say(
            draft.change(Run::None, |it| it.transfer_records(&mut self.records, parent, None))?,
        );
        self.follow(draft);
        Ok(())
    }

    /// Puts the chosen records just after their parent.
    fn move_out(&mut self, draft: &mut Draft, notices: &mut Notices) -> Outcome {
        let parent = self
            .records
            .parent()
            .ok_or_else(|| Refusal("these are the outermost records".into()))?;
        let gap = Some(parent.chosen().end);
        notices.say(
            draft.change(Run::None, |it| it.transfer_records(&mut self.records, parent, gap))?,
        );
        self.follow(draft);
        Ok(())
    }

    fn shift(
        &mut self,
        run: Run,
        distance: isize,
        draft: &mut Draft,
        notices: &mut Notices,
    ) -> Outcome {
        let (anchor, first) = (self.anchor(), self.records.chosen().start);
        notices.say(draft.change(run, |change| change.move_records(&mut self.records, distance))?);
        let moved = |index| index + self.records.chosen().start - first;
        self.untouched = self.untouched.filter(|_| moved(first) == first);
        if moved(first) != first {
            self.marks = Marks::NONE;
        }
        self.choose(moved(anchor), moved(self.cursor), draft);
        Ok(())
    }

    /// A rule that cannot read the text is passed over, with its reason.
    fn next_rule(
        &mut self,
        action: &Action,
        rules: &mut Rules,
        draft: &mut Draft,
        notices: &mut Notices,
    ) {
        let line = self.line;
        let mut others = rules.others(self.records.rule(), draft.document());
        if *action == Action::Outdent {
            others.reverse();
        }
        for rule in others {
            match self.list_at(line, &rule, rules, draft) {
                Ok(()) => {
                    self.line = line;
                    return rules.choose(rule);
                }
                Err(Refusal(cause)) => notices.warn(format!("not {rule}: {cause}")),
            }
        }
    }
}
