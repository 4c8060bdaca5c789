//! From the console's events to actions. A paste comes as keys, and only its speed gives it away.

use std::collections::VecDeque;

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton::Left, MouseEvent,
    MouseEventKind,
};

use crate::{
    editor::{Action, Point},
    terminal::token::{ALT, CTRL, SHIFT, Token, WHEEL_ROWS},
};

/// Nobody types this many characters at once.
const TOO_LONG_TO_TYPE: usize = 8;

/// Text that has come without a pause.
#[derive(Default)]
pub(super) struct Burst {
    text: String,
    /// Whether other keys came just before it, so that it may be typing that was held up.
    follows_keys: bool,
}

impl Burst {
    pub(super) fn has_text(&self) -> bool {
        !self.text.is_empty()
    }

    /// A key that is held down repeats one character.
    pub(super) fn looks_pasted(&self) -> bool {
        let is_long = self.text.len() >= TOO_LONG_TO_TYPE
            || self.text.len() > 2 && self.text.contains(char::is_control);
        is_long && self.text.chars().any(|it| !self.text.starts_with(it))
    }

    pub(super) fn add(&mut self, event: Event, actions: &mut VecDeque<Action>) {
        let action = match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => token(key).action(),
            Event::Mouse(mouse) => pointer(mouse),
            _ => None,
        };
        match action {
            Some(Action::Type(character)) if character != '\t' => self.text.push(character),
            Some(Action::Enter) => self.text.push('\r'),
            Some(Action::Indent) => self.text.push('\t'),
            Some(other) => {
                actions.extend(self.take_text().into_iter().chain([other]));
                self.follows_keys = true;
            }
            None => {}
        }
    }

    pub(super) fn end_read(&mut self) {
        self.follows_keys &= self.has_text();
    }

    pub(super) fn take_text(&mut self) -> Option<Action> {
        let (looks_pasted, text) = (self.looks_pasted(), std::mem::take(&mut self.text));
        Some(match text.chars().nth(1) {
            _ if looks_pasted && self.follows_keys => Action::TypeAhead(text.into()),
            _ if looks_pasted => Action::UnbracketedPaste(text.into()),
            Some(_) => Action::KeysAtOnce(text),
            None => Action::typing(text.chars().next()?),
        })
    }
}

fn token(KeyEvent { code, modifiers, .. }: KeyEvent) -> Token {
    let bits =
        [(KeyModifiers::SHIFT, SHIFT), (KeyModifiers::ALT, ALT), (KeyModifiers::CONTROL, CTRL)];
    let held = bits.into_iter().filter(|(it, _)| modifiers.contains(*it)).map(|(_, bit)| bit).sum();
    let cap = match code {
        // AltGr is reported as Ctrl and Alt. No layout needs it for a plain letter or digit.
        KeyCode::Char(character)
            if held & !SHIFT == CTRL | ALT && !character.is_ascii_alphanumeric() =>
        {
            return Token::Character(character, 0);
        }
        // The character has its case already, which Caps Lock may have turned.
        KeyCode::Char(character) if held == SHIFT => return Token::Character(character, 0),
        KeyCode::Char(character) => return Token::Character(character, held),
        // So comes the LF of a paste.
        KeyCode::Enter => return Token::Key("Enter", 0),
        KeyCode::BackTab => return Token::Key("Tab", SHIFT),
        KeyCode::Tab => "Tab",
        KeyCode::Esc => "Esc",
        KeyCode::Backspace => "Backspace",
        KeyCode::Delete => "Delete",
        KeyCode::Insert => "Insert",
        KeyCode::Left => "Left",
        KeyCode::Right => "Right",
        KeyCode::Up => "Up",
        KeyCode::Down => "Down",
        KeyCode::Home => "Home",
        KeyCode::End => "End",
        KeyCode::PageUp => "PgUp",
        KeyCode::PageDown => "PgDn",
        KeyCode::F(number @ 1..=4) => ["F1", "F2", "F3", "F4"][usize::from(number) - 1],
        _ => return Token::Ignored,
    };
    Token::Key(cap, 0).with(held)
}

fn pointer(MouseEvent { kind, column, row, modifiers }: MouseEvent) -> Option<Action> {
    let point = Point { x: column.into(), y: row.into() };
    Some(match kind {
        MouseEventKind::Down(Left) if !modifiers.contains(KeyModifiers::SHIFT) => {
            Action::Click(point)
        }
        MouseEventKind::Down(Left) | MouseEventKind::Drag(Left) => Action::Drag(point),
        MouseEventKind::ScrollUp => Action::Scroll(-WHEEL_ROWS),
        MouseEventKind::ScrollDown => Action::Scroll(WHEEL_ROWS),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each key is pressed and released.
    fn actions(keys: impl IntoIterator<Item = (KeyCode, KeyModifiers)>) -> Vec<Action> {
        let (mut batch, mut actions) = (Burst::default(), VecDeque::new());
        for (code, modifiers) in keys {
            for kind in [KeyEventKind::Press, KeyEventKind::Release] {
                batch.add(Event::Key(KeyEvent::new_with_kind(code, modifiers, kind)), &mut actions);
            }
        }
        actions.into_iter().chain(batch.take_text()).collect()
    }

    #[test]
    fn a_press_counts_once_and_altgr_types() {
        let altgr = KeyModifiers::CONTROL | KeyModifiers::ALT;
        for (code, modifiers, expected) in [
            (KeyCode::Char('@'), altgr, Some(Action::Type('@'))),
            (KeyCode::Char('Ł'), altgr | KeyModifiers::SHIFT, Some(Action::Type('Ł'))),
            (KeyCode::Char('q'), altgr, None),
            (KeyCode::Char('a'), KeyModifiers::SHIFT, Some(Action::Type('a'))),
            (KeyCode::Char('s'), KeyModifiers::CONTROL, Some(Action::Save)),
            (KeyCode::Char(','), KeyModifiers::ALT, Some(Action::Slide(-1))),
            (KeyCode::Down, KeyModifiers::ALT, Some(Action::MoveDown)),
            (KeyCode::Enter, KeyModifiers::NONE, Some(Action::Enter)),
        ] {
            assert_eq!(actions([(code, modifiers)]), Vec::from_iter(expected));
        }
    }

    #[test]
    fn keys_that_come_at_once_are_a_paste_unless_one_is_held() {
        let typed = |text: &str| {
            let code = |it| if it == '\r' { KeyCode::Enter } else { KeyCode::Char(it) };
            actions(text.chars().map(|it| (code(it), KeyModifiers::NONE)))
        };
        assert_eq!(typed(" a\r b"), [Action::UnbracketedPaste(b" a\r b".into())]);
        assert_eq!(typed("\r\r\r"), [Action::KeysAtOnce("\r\r\r".into())]);
    }
}
