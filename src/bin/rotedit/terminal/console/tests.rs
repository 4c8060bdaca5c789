//! The records are those that the console makes, by its source: microsoft/terminal at commit 2058813.

use std::collections::VecDeque;

use super::*;
use crate::editor::Motion;

const RIGHT_ALT: u32 = 0x1;
const LEFT_ALT: u32 = 0x2;
const LEFT_CTRL: u32 = 0x8;
const SHIFTED: u32 = 0x10;
const CAPS_LOCK: u32 = 0x80;
const ENHANCED: u32 = 0x100;
const ALT_GR: u32 = RIGHT_ALT | LEFT_CTRL;

fn record(is_down: bool, key: u16, unit: u16, held: u32) -> ConsoleEvent {
    ConsoleEvent::Key { is_down, repeats: 1, key, unit, held }
}

/// As `SynthesizeKeyboardEvents` in EventSynthesis.cpp, and as a real key: its modifier goes down first.
fn stroke(key: u8, unit: u16, held: u32) -> Vec<ConsoleEvent> {
    let modifier =
        [(0x3, VK_MENU), (0xC, 0x11), (SHIFTED, 0x10)].into_iter().find(|it| held & it.0 != 0);
    let around =
        |is_down| modifier.map(|it| record(is_down, it.1, 0, if is_down { held } else { 0 }));
    let own = [true, false].map(|is_down| record(is_down, key.into(), unit, held));
    around(true).into_iter().chain(own).chain(around(false)).collect()
}

/// As `SynthesizeNumpadEvents` there. 63 is the `?` that a code page has for what it lacks.
fn on_numpad(unit: u16) -> Vec<ConsoleEvent> {
    let digits = [0x66, 0x63]
        .into_iter()
        .flat_map(|key| [true, false].map(|it| record(it, key, 0, LEFT_ALT)));
    let [down, up] = [record(true, VK_MENU, 0, LEFT_ALT), record(false, VK_MENU, unit, 0)];
    [down].into_iter().chain(digits).chain([up]).collect()
}

fn decoded(records: impl IntoIterator<Item = ConsoleEvent>) -> Vec<Action> {
    let mut decoder = ConsoleDecoder::default();
    records.into_iter().flat_map(|record| decoder.decode(record)).collect()
}

#[test]
fn every_character_arrives_once_however_it_is_sent() {
    let text = "a😀😀—“é👍🏽 \u{A0}中𝒳";
    let ways: [fn(u16) -> Vec<ConsoleEvent>; 4] = [
        |it| stroke(0, it, 0),
        |it| stroke(b'Q', it, ALT_GR),
        |it| stroke(b'Q', it, SHIFTED),
        on_numpad,
    ];
    for way in ways {
        assert_eq!(
            decoded(text.encode_utf16().flat_map(way)),
            Vec::from_iter(text.chars().map(Action::Type))
        );
    }
    let halves = [0xDE00, 0xD83D, b'a'.into()];
    assert_eq!(decoded(halves.into_iter().flat_map(|it| stroke(0, it, 0))), [Action::Type('a')]);
}

#[test]
fn keys_mean_the_same_in_every_layout() {
    for (key, character, held, expected) in [
        (b'S', '\x13', LEFT_CTRL, Some(Action::Save)),
        (b'S', '\0', LEFT_CTRL | CAPS_LOCK, Some(Action::Save)),
        (b'Z', '\x1A', LEFT_CTRL | SHIFTED, Some(Action::Redo)),
        (b'Z', 'я', LEFT_ALT, Some(Action::ToggleWrap)),
        (b'J', 'ξ', LEFT_ALT, Some(Action::MoveRecordDown)),
        (b'K', 'k', RIGHT_ALT, Some(Action::MoveRecordUp)),
        (0xBC, 'б', LEFT_ALT, Some(Action::Slide(-1))),
        // French has its full stop above the semicolon.
        (0xBE, '.', LEFT_ALT | SHIFTED, Some(Action::Slide(1))),
        (0xBF, '\0', LEFT_CTRL, Some(Action::ToggleComment)),
        (b'S', 'ы', 0, Some(Action::Type('ы'))),
        (b'A', 'a', SHIFTED | CAPS_LOCK, Some(Action::Type('a'))),
        (b'Q', '@', ALT_GR, Some(Action::Type('@'))),
        // Dead keys, and AltGr with a key that has nothing there.
        (0xDD, '\0', 0, None),
        (0xDD, '\0', SHIFTED, None),
        (b'S', '\0', ALT_GR, None),
        (0x28, '\0', LEFT_ALT | ENHANCED, Some(Action::MoveDown)),
        (0x23, '\0', SHIFTED | ENHANCED, Some(Action::Select(Motion::End))),
        (0x08, '\x7F', LEFT_CTRL, Some(Action::Erase(Motion::WordLeft))),
        (0x09, '\t', SHIFTED, Some(Action::Outdent)),
        (0x0D, '\n', LEFT_CTRL, Some(Action::Enter)),
        (0x1B, '\x1B', 0, Some(Action::Escape)),
        (0x70, '\0', 0, Some(Action::Help)),
    ] {
        assert_eq!(
            decoded(stroke(key, character as u16, held)),
            Vec::from_iter(expected),
            "{key:#X} {character:?}"
        );
    }
}

/// `InputBuffer::_CoalesceEvent` joins the records of a key that is held.
#[test]
fn a_held_key_counts_each_time() {
    let held = ConsoleEvent::Key { is_down: true, repeats: 3, key: 0x28, unit: 0, held: LEFT_ALT };
    assert_eq!(decoded([held]), vec![Action::MoveDown; 3]);
}

#[test]
fn the_mouse_clicks_drags_and_scrolls() {
    let mouse = |(x, buttons, flags, held)| ConsoleEvent::Mouse { x, y: 2, buttons, flags, held };
    let records = [
        (1, 0, MOUSE_MOVED, 0),
        (1, 1, 0, 0),
        (-4, 1, MOUSE_MOVED, 0),
        (5, 3, 0, 0),
        (5, 0, 0, 0),
        (5, 1, DOUBLE_CLICK, 0),
        (5, 0, 0, 0),
        (7, 1, 0, SHIFTED),
        (7, 0xFF80_0000, MOUSE_WHEELED, 0),
        (7, 0x0080_0000, MOUSE_WHEELED, 0),
    ];
    let at = |x| Point { x, y: 2 };
    let expected = [
        Action::Click(at(1)),
        Action::Drag(at(0)),
        Action::Click(at(5)),
        Action::Drag(at(7)),
        Action::Scroll(WHEEL_ROWS),
        Action::Scroll(-WHEEL_ROWS),
    ];
    assert_eq!(decoded(records.map(mouse)), expected);
}

#[test]
fn keys_that_come_at_once_are_a_paste_unless_one_is_held() {
    let at_once = |text: &str| {
        let (mut burst, mut actions) = (Burst::default(), VecDeque::new());
        let keys =
            |unit| if unit == 0x0C { stroke(b'L', unit, LEFT_CTRL) } else { stroke(0, unit, 0) };
        let records = text.encode_utf16().flat_map(keys);
        decoded(records).into_iter().for_each(|action| burst.add(action, &mut actions));
        Vec::from_iter(actions.into_iter().chain(burst.take_text()))
    };
    assert_eq!(at_once("\t😀\r b"), [Action::UnbracketedPaste("\t😀\r b".into())]);
    assert_eq!(at_once("a\r\x0C\rb"), [Action::UnbracketedPaste("a\r\x0C\rb".into())]);
    assert_eq!(at_once("\x0C"), [Action::SelectLine]);
    assert_eq!(at_once("\r\r\r"), [Action::KeysAtOnce("\r\r\r".into())]);
}
