//! The text as a tree of records, in which one run of siblings has the keys.
//!
//! The draft's selection follows the choice. So after any change that does not update the
//! records, such as an undo, they are found again from the selection.

mod carry;
mod clipboard;
mod steer;
mod target;

use std::ops::Range;

use rotedit::{LineBuffer, Position, Records, Rule};

pub use carry::CarryRecords;
pub use target::DropTarget;

use super::{
    Find, Mode, ModeInput, Next, Prompt, Purpose,
    commands::{self, Target},
    edit::undo_or_redo,
};
use crate::editor::{
    Action, Draft, Marks, Motion, Notices, Parts, Rows, Rules,
    clicks::Clicks,
    draft::{Run, Selection},
    notices::{Attempt, Refusal},
    scope::{Scope, span},
    search::Way,
    viewport::Reveal,
};

pub struct Outline {
    pub records: Records,
    /// The chosen record that keys move on from. The other end of the choice is its anchor.
    pub cursor: usize,
    /// The selection that it opened on, while the same record is chosen.
    untouched: Option<Selection>,
    pub marks: Marks,
    /// In a table, the index of the chosen column.
    pub column: usize,
    /// The line that stays chosen when the rule changes.
    line: usize,
    clicks: Clicks,
    /// The children of a file's single root, which are in sight while that has the keys.
    preview: Option<Records>,
    /// What a search that finds nothing goes back to.
    before_search: Option<(Records, Marks)>,
}

impl Outline {
    pub(in crate::editor) fn open(rule: Rule, rules: &Rules, draft: &mut Draft) -> Attempt<Mode> {
        let (before, records) = (draft.selection(), rules.find(&rule, draft)?);
        let untouched = Some(before).filter(|_| !records.chosen().is_empty() || records.is_empty());
        Ok(Mode::Outline(Box::new(Self {
            untouched,
            line: before.cursor.line,
            ..Self::of(records, draft)
        })))
    }

    /// With the nearest record chosen, if none is.
    fn of(records: Records, draft: &mut Draft) -> Self {
        let chosen = records.chosen();
        let mut outline = Self {
            preview: children_of_root(&records, draft.buffer()),
            before_search: None,
            records,
            cursor: 0,
            column: 0,
            untouched: None,
            marks: Marks::NONE,
            line: 0,
            clicks: Clicks::default(),
        };
        outline.choose(chosen.start, chosen.end.saturating_sub(1).max(chosen.start), draft);
        outline
    }

    pub fn rows(&self) -> Rows<'static> {
        Rows::new(&self.records, None).with_preview(self.current_preview())
    }

    fn current_preview(&self) -> Option<&Records> {
        self.preview.as_ref().filter(|it| it.revision() == self.records.revision())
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
    fn list(&mut self, rule: &Rule, rules: &Rules, draft: &mut Draft) -> Attempt {
        *self = Self::of(rules.find(rule, draft)?, draft);
        Ok(())
    }

    fn list_again(&mut self, rules: &Rules, draft: &mut Draft) -> Attempt {
        rules.refresh(&mut self.records, draft)?;
        *self = Self { column: self.column, ..Self::of(self.records.clone(), draft) };
        Ok(())
    }

    fn list_at(&mut self, line: usize, rule: &Rule, rules: &Rules, draft: &mut Draft) -> Attempt {
        let before = draft.selection();
        draft.select(Position::new(line, 0));
        self.list(rule, rules, draft).inspect_err(|_| draft.select(before))
    }

    pub(super) fn handle(&mut self, input: ModeInput, parts: &mut Parts) -> Attempt<Next> {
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

    fn take(&mut self, input: ModeInput, parts: &mut Parts) -> Attempt<Next> {
        let Parts { draft, rules, notices, .. } = parts;
        match input {
            ModeInput::Idle => {}
            ModeInput::Key(action) => return self.press(action, parts),
            ModeInput::Found => self.go_to(draft.selection().range().start.line, rules, draft)?,
            ModeInput::NotFound => {
                if let Some((records, marks)) = self.before_search.clone() {
                    (self.records, self.marks) = (records, marks);
                }
                self.records.choose_lines(draft.selection().lines(draft.buffer()));
                let Range { start, end } = self.records.chosen();
                self.choose(start, end.saturating_sub(1), draft);
            }
            ModeInput::GoTo(place) => {
                self.go_to(place.index(draft.buffer().len()), rules, draft)?
            }
            ModeInput::Dropped(_) => {}
            ModeInput::DroppedRecords(place) => {
                notices
                    .say(draft.change(Run::None, |it| place.drop_records(it, &mut self.records))?);
                self.follow(draft);
            }
            ModeInput::Entered(Purpose::Command, command) => {
                let before = draft.buffer().revision();
                let target = Target::Outline {
                    records: &mut self.records,
                    marks: &self.marks,
                    line: self.line,
                };
                let next = commands::run(&command, target, parts);
                self.untouched = None;
                if parts.draft.buffer().revision() != before {
                    self.marks = Marks::NONE;
                }
                let is_current = self.records.revision() == parts.draft.buffer().revision();
                if is_current && !matches!(next, Ok(Next::Become(_))) {
                    self.take(ModeInput::NotFound, parts)?;
                }
                return next;
            }
            ModeInput::Entered(..) | ModeInput::Confirmed(_) => return Ok(Next::Pass(input)),
        }
        Ok(Next::Stay)
    }

    /// Takes over the choice of the records, which a change has updated.
    fn follow(&mut self, draft: &mut Draft) {
        let Range { start, end } = self.records.chosen();
        (self.untouched, self.marks) = (None, Marks::NONE);
        self.choose(start, end.saturating_sub(1), draft);
    }

    /// Chooses the innermost record at `line`, or else the nearest.
    fn go_to(&mut self, line: usize, rules: &Rules, draft: &mut Draft) -> Attempt {
        let index = self.records.index_at(line);
        let is_near = span(&self.records).contains(&line) || self.records.parents().is_empty();
        if is_near
            && (!self.records.has_children(index) || self.records.key_line(index) >= Some(line))
        {
            self.choose(index, index, draft);
        } else {
            let (mut records, before_search) = (self.records.clone(), self.before_search.take());
            draft.select(Position::new(line, 0));
            rules.refresh(&mut records, draft)?;
            *self = Self { before_search, ..Self::of(records, draft) };
        }
        self.line = line;
        Ok(())
    }

    fn press(&mut self, action: Action, parts: &mut Parts) -> Attempt<Next> {
        let Parts { draft, viewport, search, notices, clipboard, rules, .. } = parts;
        (search.is_lit, search.bounds, self.before_search) = (false, None, None);
        viewport.reveal(Reveal::Block);
        if self.steer(&action, draft, viewport) {
            return Ok(Next::Stay);
        }
        let columns = self.records.fields(draft.buffer(), None).map_or(0, |header| header.len());
        match action {
            Action::Go(Motion::Right) if columns > 0 => {
                self.column = (self.column + 1).min(columns - 1)
            }
            Action::Go(Motion::Left) if columns > 0 && self.column > 0 => self.column -= 1,
            Action::Slide(distance) if columns > 0 => self.move_column(distance, columns, draft)?,
            Action::Click(point) => return self.click(point, parts),
            Action::Type(' ') if !self.records.is_empty() => {
                self.marks.toggle(self.cursor);
                self.choose(self.cursor + 1, self.cursor + 1, draft);
            }
            Action::Reparent(Motion::WordRight) | Action::Type('>') => {
                self.move_in(draft, notices)?
            }
            Action::Reparent(_) | Action::Type('<') => self.move_out(draft, notices)?,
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
            Action::Go(Motion::Right | Motion::WordRight)
                if self.records.has_children(self.cursor) =>
            {
                let known = self.current_preview().cloned();
                self.preview = None;
                let mut children =
                    known.map_or_else(|| self.records.children(draft.buffer(), self.cursor), Ok)?;
                children.choose(0..1);
                *self = Self::of(children, draft);
            }
            Action::Go(Motion::Right | Motion::WordRight) => notices.say("it has no children"),
            Action::Go(Motion::Left | Motion::WordLeft) => match self.records.parent() {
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
            Action::Find => {
                self.before_search = Some((self.records.clone(), self.marks.clone()));
                return Ok(Next::open(Mode::Find(Find::new(false, draft, viewport))));
            }
            Action::FindNext | Action::FindPrevious => {
                // The next match may be inside the chosen record.
                let line = self.line;
                let (here, scope) = (
                    Selection::of_lines(line..line + 1).range(),
                    &Scope::of(Some(&self.records), 0..0),
                );
                let found = search.again(draft.buffer(), here, Way::of(&action), scope, notices)?;
                found
                    .into_iter()
                    .try_for_each(|found| self.go_to(found.start.line, rules, draft))?;
            }
            Action::Undo | Action::Redo => undo_or_redo(&action, draft, notices)?,
            Action::GoToLine => return Ok(Next::open(Prompt::open(Purpose::GoTo))),
            Action::Command
            | Action::Save
            | Action::Quit
            | Action::Help
            | Action::NextStrategy
            | Action::Explain
            | Action::Toggle(_) => return Ok(Next::Pass(ModeInput::Key(action))),
            _ => self.use_clipboard(action, rules, draft, clipboard, notices)?,
        }
        Ok(Next::Stay)
    }

    /// Makes the chosen records the last children of the sibling above.
    fn move_in(&mut self, draft: &mut Draft, notices: &mut Notices) -> Attempt {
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
    fn move_out(&mut self, draft: &mut Draft, notices: &mut Notices) -> Attempt {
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

    /// Exchanges the chosen column, of `count`, and a neighbour.
    fn move_column(&mut self, distance: isize, count: usize, draft: &mut Draft) -> Attempt {
        let to = self.column.checked_add_signed(distance).filter(|&to| to < count);
        let to = to.ok_or_else(|| Refusal("the column is at the edge of the table".into()))?;
        let left = to.min(self.column);
        let numbers = Vec::from_iter((1..=left).chain([left + 2]).map(|number| number.to_string()));
        let (names, rule) =
            (Vec::from_iter(numbers.iter().map(String::as_str)), self.records.rule());
        draft.change(Run::Sliding, |it| {
            Ok(it.buffer.put_columns_first(rule, Some(self.line), &names)?)
        })?;
        self.column = to;
        Ok(())
    }

    fn shift(
        &mut self,
        run: Run,
        distance: isize,
        draft: &mut Draft,
        notices: &mut Notices,
    ) -> Attempt {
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

/// The children of the last of `records`, if these are outermost and only comments or XML's prolog precede it.
fn children_of_root(records: &Records, text: &LineBuffer) -> Option<Records> {
    let root = records.len().checked_sub(1).filter(|&it| records.has_children(it))?;
    let is_prolog =
        |line| matches!(*text.line(line).unwrap_or_default().slice(0..2), [b'<', b'?' | b'!']);
    let is_alone = (0..root).all(|index| records.key_line(index).is_none_or(is_prolog));
    (records.parents().is_empty() && is_alone).then(|| records.children(text, root).ok())?
}
