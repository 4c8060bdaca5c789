//! The text as a list of sibling records.
//!
//! The draft's selection follows the choice. So after any change that the records do not keep in
//! step with, such as an undo, they are found again from the selection.

use std::ops::Range;

use rotedit::{Position, Records, Rule};

use super::{Carry, Find, Input, Mode, Next, Prompt, Purpose, commands, edit::undo_or_redo};
use crate::{
    editor::{
        Action, Draft, Motion, Notices, Parts, Rules, Viewport,
        draft::{Clipboard, Run, Selection},
        notices::{Outcome, Refusal},
        search::{Scope, Way},
        viewport::Reveal,
    },
    text::{count, record_noun},
};

pub struct Outline {
    pub records: Records,
    /// The chosen record that keys move on from. The other end of the choice is its anchor.
    pub cursor: usize,
    /// The selection that it opened on, while the same record is chosen.
    untouched: Option<Selection>,
}

impl Outline {
    pub(in crate::editor) fn open(rule: Rule, rules: &Rules, draft: &mut Draft) -> Outcome<Mode> {
        let (before, records) = (draft.selection(), rules.find(&rule, draft)?);
        let untouched = Some(before).filter(|_| !records.chosen().is_empty() || records.is_empty());
        Ok(Mode::Outline(Self { untouched, ..Self::of(records, draft) }))
    }

    /// With the nearest record chosen, if none is.
    fn of(records: Records, draft: &mut Draft) -> Self {
        let chosen = records.chosen();
        let mut outline = Self { records, cursor: 0, untouched: None };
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
        draft.select(Selection::of_lines(self.records.chosen_lines()));
    }

    fn anchor(&self) -> usize {
        let Range { start, end } = self.records.chosen();
        if self.cursor == start { end.saturating_sub(1) } else { start }
    }

    fn key_line(&self) -> Option<usize> {
        self.records.key_line(self.cursor).or(Some(self.records.lines(self.cursor)?.start))
    }

    /// Lists the siblings at the selection under `rule`.
    fn list(&mut self, rule: &Rule, rules: &Rules, draft: &mut Draft) -> Outcome {
        *self = Self::of(rules.find(rule, draft)?, draft);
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
            let listed =
                is_stale.then(|| outline.list(&outline.records.rule().clone(), rules, draft));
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
            Input::Dropped(distance) => self.shift(Run::None, distance, draft, notices)?,
            Input::Entered(Purpose::Command, command) => {
                self.untouched = None;
                let next = commands::run(&command, Some(&mut self.records), parts);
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
        let rule = self.records.rule().clone();
        match action {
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
            Action::Go(Motion::Left) => match self.records.parents().last() {
                Some(&parent) => self.list_at(parent, &rule, rules, draft)?,
                None => notices.say("these are the outermost records"),
            },
            Action::Indent | Action::Outdent => self.next_rule(&action, rules, draft, notices),
            Action::MoveUp | Action::MoveRecordUp => self.shift(Run::Moving, -1, draft, notices)?,
            Action::MoveDown | Action::MoveRecordDown => {
                self.shift(Run::Moving, 1, draft, notices)?
            }
            Action::Carry => {
                return Carry::pick_up(self.records.chosen(), "record", draft, notices);
            }
            Action::Find => return Ok(Next::open(Mode::Find(Find::new(false, draft, viewport)))),
            Action::FindNext | Action::FindPrevious => {
                let (here, scope) =
                    (draft.selection().range(), &Scope::of(Some(&self.records), None));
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
            Action::Click(point) if point.y >= viewport.height => return true,
            Action::Click(point) => <(_, _)>::from([viewport.item_at(point); 2]),
            Action::Drag(point) => (self.anchor(), viewport.item_at(point)),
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
        let line = self.key_line().unwrap_or(draft.selection().cursor.line);
        let mut others = rules.others(self.records.rule(), draft.document());
        if *action == Action::Outdent {
            others.reverse();
        }
        for rule in others {
            match self.list_at(line, &rule, rules, draft) {
                Ok(()) => return rules.choose(rule),
                Err(Refusal(cause)) => notices.warn(format!("not {rule}: {cause}")),
            }
        }
    }

    fn use_clipboard(
        &self,
        action: &Action,
        draft: &mut Draft,
        clipboard: &mut Clipboard,
        notices: &mut Notices,
    ) -> Outcome {
        let (records, chosen) = (&self.records, self.records.chosen());
        let size = count(chosen.len(), record_noun(records.rule()));
        let copy = |draft: &Draft| draft.buffer().copy(records.chosen_lines());
        match action {
            Action::Paste => {
                let none = || Refusal("the clipboard has no whole lines to paste".into());
                let lines = clipboard.whole_lines().ok_or_else(none)?;
                draft.change(Run::None, |change| {
                    change.paste_records(records, chosen.start, lines)
                })?;
                notices.say(format!("pasted {}", count(lines.len(), "line")));
            }
            _ if chosen.is_empty() => notices.say("no record here"),
            Action::Copy => {
                notices.say(format!("copied {size}"));
                clipboard.keep_lines(copy(draft)?, notices);
            }
            Action::Cut | Action::CutLines => {
                let lines = draft.change(Run::None, |change| change.cut_records(records))?;
                notices.say(format!("cut {size}"));
                clipboard.keep_lines(lines, notices);
            }
            Action::Duplicate => {
                let lines = &copy(draft)?;
                draft
                    .change(Run::None, |change| change.paste_records(records, chosen.end, lines))?;
            }
            _ => notices.say("that key is for the text: Esc goes back to it"),
        }
        Ok(())
    }
}
