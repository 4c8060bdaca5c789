//! The mode at the bottom: the cursor and the text, and the keys that open every other mode.

use rotedit::{Position, Records, Revision, Unit};

use super::{
    Carry, Explain, Find, Help, Mode, ModeInput, Next, Outline, Prompt, Purpose, Question, Replace,
    commands::{self, Target},
};
use crate::{
    editor::{
        Action, Draft, Motion, Notices, Parts, Shown, Viewport,
        clicks::Clicks,
        draft::{Clipboard, CommentSyntax, Indent, Run, Selection, motion, with_line_feeds},
        files::Save,
        notices::{Attempt, Refusal},
        scope::{Bounds, Scope},
        search::Way,
        viewport::{Goal, Reveal},
    },
    text::{Place, count, word_at},
};

#[derive(Default)]
pub struct Editing {
    goal: Option<Goal>,
    /// The records that were last moved, which spare the next move a reading of the whole text.
    moved: Option<Records>,
    /// Whether the last key moved them, so that they are still the ones meant.
    is_moving: bool,
    /// The line whose indent Enter has typed, and the text's revision when that was last known to hold.
    opened_line: Option<(usize, Revision)>,
    clicks: Clicks,
}

impl Editing {
    pub(super) fn handle(&mut self, input: ModeInput, parts: &mut Parts) -> Attempt<Next> {
        let Parts { draft, viewport, search, files, notices, .. } = parts;
        match input {
            ModeInput::Idle
            | ModeInput::Found
            | ModeInput::NotFound
            | ModeInput::DroppedRecords(_) => {}
            ModeInput::Key(action) => return self.press(action, parts),
            ModeInput::GoTo(place) => go_to(place, draft, viewport, notices),
            ModeInput::Dropped(distance) => {
                move_lines(Run::None, distance, draft, viewport, notices)?
            }
            ModeInput::Entered(Purpose::Replacement, text) => {
                let _task = parts.progress.begin("Searching");
                return Replace::open(text, draft, search);
            }
            ModeInput::Entered(Purpose::SaveAs { then_quit }, path) => {
                return Ok(Question::ask(files.save(
                    Save::new(Some(&path), then_quit),
                    draft,
                    notices,
                )));
            }
            ModeInput::Entered(_, command) => {
                return commands::run(&command, Target::Text { may_split: false }, parts);
            }
            ModeInput::Confirmed(command) => {
                return commands::run(&command, Target::Text { may_split: true }, parts);
            }
        }
        Ok(Next::Stay)
    }

    fn press(&mut self, action: Action, parts: &mut Parts) -> Attempt<Next> {
        let Parts { draft, viewport, search, files, notices, clipboard, rules, progress, .. } =
            parts;
        let was_moving = std::mem::take(&mut self.is_moving);
        if !matches!(action, Action::Scroll(_) | Action::Click(_) | Action::Drag(_)) {
            viewport.reveal(Reveal::Cursor);
            (search.is_lit, search.bounds) = (false, None);
        }
        if self.steer(&action, draft, viewport) {
            return Ok(Next::Stay);
        }
        let mode = match action {
            Action::MoveRecordUp | Action::MoveRecordDown => {
                let records = match self.moved.take() {
                    Some(records) if was_moving => records,
                    known => rules.find_again(&rules.current(draft.document()), known, draft)?,
                };
                self.is_moving = true;
                let records = self.moved.insert(records);
                let distance = if action == Action::MoveRecordUp { -1 } else { 1 };
                notices
                    .say(draft.change(Run::Moving, |text| text.move_records(records, distance))?);
                None
            }
            Action::Outline => {
                let opened = Outline::open(rules.current(draft.document()), rules, draft);
                let hint = "For another rule: Ctrl+E, records RULE";
                Some(opened.map_err(|Refusal(cause)| Refusal(format!("{cause}. {hint}")))?)
            }
            Action::Carry => {
                viewport.reveal(Reveal::Block);
                return Carry::pick_up(draft.selection().lines(draft.buffer()), draft, notices);
            }
            Action::Find => {
                Some(Mode::Find(Find::new(false, draft, viewport).in_text(draft, search)))
            }
            Action::Replace => {
                draft.may_edit()?;
                search.bounds = Bounds::of(draft.buffer(), draft.selection().range());
                Some(Mode::Find(Find::new(true, draft, viewport).in_text(draft, search)))
            }
            Action::GoToLine => Some(Prompt::open(Purpose::GoTo)),
            Action::Command => Some(Prompt::open(Purpose::Command)),
            Action::Help => Some(Mode::Help(Help::default())),
            Action::Explain => Explain::open(draft, notices),
            Action::Save => files.save(Save::new(None, false), draft, notices).map(Question::open),
            Action::Quit => files.quit(draft, notices).map(Question::open),
            _ => {
                match action {
                    Action::ToggleWrap if viewport.toggle_wrap() => notices.say("soft wrap on"),
                    Action::ToggleWrap => notices.say("soft wrap off"),
                    Action::Toggle(option) => search.toggle(option, notices),
                    Action::Partner(selects) => draft.go_to_partner(selects)?,
                    Action::NextStrategy => commands::next_strategy(draft, notices),
                    Action::FindNext | Action::FindPrevious => {
                        let (here, scope) = (draft.selection().range(), &Scope::default());
                        let found =
                            search.again(draft.buffer(), here, Way::of(&action), scope, notices)?;
                        found.into_iter().for_each(|found| draft.select(found));
                    }
                    Action::Slide(distance) => {
                        let (rule, _task) =
                            (rules.language(draft.document()), progress.begin("Moving"));
                        self.moved = rules.find_if_long(&rule, self.moved.take(), draft);
                        let records = self.moved.as_mut();
                        draft.change(Run::Sliding, |it| it.slide(&rule, records, distance))?;
                    }
                    Action::ToggleComment => {
                        let comment = CommentSyntax::of(draft)?;
                        draft.change(Run::None, |change| change.toggle_comment(&comment))?;
                    }
                    _ => {
                        let _task = matches!(action, Action::Indent | Action::Outdent)
                            .then(|| progress.begin("Indenting"));
                        self.edit(action, draft, clipboard, viewport, notices)?;
                    }
                }
                None
            }
        };
        Ok(mode.map_or(Next::Stay, Next::open))
    }

    /// Changes the text, and keeps track of the line that Enter has opened.
    fn edit(
        &mut self,
        action: Action,
        draft: &mut Draft,
        clipboard: &mut Clipboard,
        viewport: &mut Viewport,
        notices: &mut Notices,
    ) -> Attempt {
        let place = |draft: &Draft| (draft.selection().cursor.line, draft.buffer().revision());
        let (is_opened, last_row) =
            (self.opened_line == Some(place(draft)), draft.buffer().end().line);
        let stays_opened = if action == Action::Enter {
            match draft.opening(&Indent::of(draft, viewport.layout)) {
                Some(opening) => draft.change(Run::None, |change| change.open_block(opening))?,
                None => draft.change(Run::None, |change| change.break_line(is_opened))?,
            }
            let cursor = draft.selection().cursor;
            cursor.byte == draft.buffer().line(cursor.line).unwrap_or_default().len()
        } else {
            let is_typing = matches!(
                action,
                Action::Type(_) | Action::Erase(_) | Action::Indent | Action::Outdent
            );
            change_text(action, draft, clipboard, viewport, notices)?;
            is_opened && is_typing && draft.buffer().end().line == last_row
        };
        self.opened_line = stays_opened.then(|| place(draft));
        Ok(())
    }

    /// Moves the cursor, the selection or the view, if that is what `action` does.
    fn steer(&mut self, action: &Action, draft: &mut Draft, viewport: &mut Viewport) -> bool {
        let (text, mut goal) = (Shown::of(draft), self.goal.take());
        let (selection, selected) = (text.selection, text.selection.range());
        let selection = match *action {
            Action::Go(Motion::Left) if !selected.is_empty() => selected.start.into(),
            Action::Go(Motion::Right) if !selected.is_empty() => selected.end.into(),
            Action::Go(motion) | Action::Select(motion) => {
                let target = match motion {
                    Motion::Up => viewport.rows_away(&text, -1, &mut goal),
                    Motion::Down => viewport.rows_away(&text, 1, &mut goal),
                    Motion::PageUp | Motion::PageDown => {
                        let rows = if motion == Motion::PageUp {
                            -viewport.page()
                        } else {
                            viewport.page()
                        };
                        viewport.scroll(&text, rows);
                        viewport.reveal(Reveal::Cursor);
                        viewport.rows_away(&text, rows, &mut goal)
                    }
                    _ => {
                        goal = None;
                        motion::target(text.buffer, selection.cursor, motion)
                    }
                };
                self.goal = goal;
                (if matches!(action, Action::Go(_)) { target } else { selection.anchor }..target)
                    .into()
            }
            Action::SelectAll => (Position::default()..text.buffer.end()).into(),
            Action::SelectLine => selection.with_next_line(text.buffer),
            Action::Escape => selection.cursor.into(),
            Action::Click(point) if point.y >= viewport.height => selection,
            Action::Click(point) | Action::Drag(point) => {
                let (target, is_drag) =
                    (viewport.position_at(&text, point), matches!(action, Action::Drag(_)));
                // The margin makes a drag along the edge scroll.
                viewport.reveal(Reveal::Pointer { margin: is_drag.into() });
                match if is_drag { 0 } else { self.clicks.count(point) } {
                    0 => (selection.anchor..target).into(),
                    1 => target.into(),
                    2 => {
                        let word = word_at(text.line(target.line), target.byte);
                        (Position::new(target.line, word.start)
                            ..Position::new(target.line, word.end))
                            .into()
                    }
                    _ => Selection::of_lines(target.line..target.line + 1),
                }
            }
            Action::Scroll(rows) => {
                viewport.scroll(&text, rows);
                selection
            }
            _ => return false,
        };
        draft.select(selection);
        true
    }
}

fn change_text(
    action: Action,
    draft: &mut Draft,
    clipboard: &mut Clipboard,
    viewport: &mut Viewport,
    notices: &mut Notices,
) -> Attempt {
    match action {
        Action::MoveUp => move_lines(Run::Moving, -1, draft, viewport, notices),
        Action::MoveDown => move_lines(Run::Moving, 1, draft, viewport, notices),
        Action::Duplicate => draft.change(Run::None, |change| change.duplicate()),
        Action::Copy => clipboard.copy(draft, notices),
        Action::Cut => clipboard.cut(draft, notices),
        Action::CutLines => clipboard.cut_lines(draft, Run::Cutting, notices),
        Action::Paste => draft.change(Run::None, |change| clipboard.paste(change, notices)),
        Action::Type(key) => match draft.indent_for_closer(key) {
            Some(indent) => draft.change(Run::Typing, |change| change.close_block(&indent, key)),
            None => draft.change(Run::Typing, |change| change.insert(key.encode_utf8(&mut [0; 4]))),
        },
        Action::Insert(text) => {
            draft.change(Run::Pasting, |change| change.insert(with_line_feeds(text)))
        }
        Action::InsertMore(text) => {
            draft.change(Run::PastingOn, |change| change.insert(with_line_feeds(text)))
        }
        Action::LostPaste => Err(Refusal("there is not enough memory for the paste".into())),
        Action::Erase(Motion::Left) => {
            let style = &Indent::of(draft, viewport.layout);
            draft.change(Run::Erasing, |change| change.backspace(style))
        }
        Action::Erase(motion) => draft.change(Run::Erasing, |change| change.erase(motion)),
        Action::Indent | Action::Outdent => {
            let style = &Indent::of(draft, viewport.layout);
            draft.change(Run::None, |change| match action {
                Action::Indent => change.indent(style),
                _ => change.outdent(style),
            })
        }
        Action::Undo | Action::Redo => undo_or_redo(&action, draft, notices),
        _ => Ok(()),
    }
}

pub(super) fn undo_or_redo(action: &Action, draft: &mut Draft, notices: &mut Notices) -> Attempt {
    match action {
        Action::Undo if !draft.undo()? => notices.say("nothing to undo"),
        Action::Redo if !draft.redo()? => notices.say("nothing to redo"),
        _ => {}
    }
    Ok(())
}

fn move_lines(
    run: Run,
    distance: isize,
    draft: &mut Draft,
    viewport: &mut Viewport,
    notices: &mut Notices,
) -> Attempt {
    notices.say(draft.change(run, |change| change.move_lines(distance))?);
    viewport.reveal(Reveal::Block);
    Ok(())
}

fn go_to(place: Place, draft: &mut Draft, viewport: &mut Viewport, notices: &mut Notices) {
    let len = draft.buffer().len();
    if place.line.is_some_and(|number| number > len.max(1)) {
        notices.say(format!("the file has {}", count(len, "line")));
    }
    let index = place.index(len);
    let line = draft.buffer().line(index).unwrap_or_default();
    draft.select(Position::new(index, line.byte_at(place.column.saturating_sub(1), Unit::Char)));
    viewport.reveal(Reveal::Cursor);
}
