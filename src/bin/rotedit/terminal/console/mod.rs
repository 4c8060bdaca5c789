//! From the input records of the Windows console to actions. Nothing here calls Windows, so its tests run anywhere.
//!
//! crossterm's decoder is not used. It drops emoji and what is typed as Alt and a number, types a character for
//! a dead key, and finds no Ctrl+S in a Cyrillic layout.
#![cfg_attr(not(windows), allow(dead_code))]

mod burst;
#[cfg(test)]
mod tests;

pub(super) use burst::Burst;

use super::token::{ALT, CTRL, InputToken, Modifiers, SHIFT, WHEEL_ROWS};
use crate::editor::{Action, Point};

/// What matters of an `INPUT_RECORD`. `held` is its `dwControlKeyState`.
#[derive(Clone, Copy)]
pub(super) enum ConsoleEvent {
    /// `key` is a virtual-key code, and `unit` one UTF-16 unit of what the key types, or else 0.
    Key { is_down: bool, repeats: u16, key: u16, unit: u16, held: u32 },
    /// The alternate screen has no lines above the window, so `x` and `y` count from its corner.
    Mouse { x: i16, y: i16, buttons: u32, flags: u32, held: u32 },
}

const VK_MENU: u16 = 0x12;
const LEFT_BUTTON: u32 = 0x1;
const MOUSE_MOVED: u32 = 0x1;
const DOUBLE_CLICK: u32 = 0x2;
const MOUSE_WHEELED: u32 = 0x4;

#[derive(Default)]
pub(super) struct ConsoleDecoder {
    /// The first half of a character such as an emoji, whose second half comes as a key of its own.
    high_surrogate: Option<u16>,
    is_left_button_down: bool,
}

impl ConsoleDecoder {
    /// The actions of `record`: none, one, or one several times for a key that is held.
    pub(super) fn decode(&mut self, record: ConsoleEvent) -> impl Iterator<Item = Action> + use<> {
        let (action, count) = match record {
            ConsoleEvent::Key { is_down: true, repeats, key, unit, held } => {
                (self.key(key, unit, modifiers(held)).and_then(InputToken::action), repeats.max(1))
            }
            // What is typed as Alt and a number comes when Alt is released. The built-in console pastes so too.
            ConsoleEvent::Key { key: VK_MENU, unit: unit @ 1.., .. } => {
                (self.key(0, unit, 0).and_then(InputToken::action), 1)
            }
            ConsoleEvent::Key { .. } => (None, 0),
            ConsoleEvent::Mouse { x, y, buttons, flags, held } => {
                let point = Point { x: x.max(0) as usize, y: y.max(0) as usize };
                (self.mouse(point, buttons, flags, modifiers(held)), 1)
            }
        };
        std::iter::repeat_n(action, count.into()).flatten()
    }

    fn key(&mut self, key: u16, unit: u16, held: Modifiers) -> Option<InputToken> {
        let character = match unit {
            0 => None,
            0xD800..0xDC00 => {
                self.high_surrogate = Some(unit);
                return None;
            }
            _ => char::decode_utf16(self.high_surrogate.take().into_iter().chain([unit]))
                .last()?
                .ok(),
        };
        Some(match (character.filter(|it| !it.is_control()), held & !SHIFT) {
            // AltGr is reported as Ctrl and Alt. The character has its case already.
            (Some(character), held) if held == 0 || held == CTRL | ALT => {
                InputToken::Character(character, 0)
            }
            (Some(character), _) if character.is_ascii() => InputToken::Character(character, held),
            // The LF of a paste comes as Ctrl+Enter.
            _ if matches!(character, Some('\r' | '\n')) || key == 0x0D => {
                InputToken::Key("Enter", 0)
            }
            _ if character == Some('\t') && key == 0 => InputToken::Key("Tab", 0),
            // A dead key has no character yet.
            (_, 0) => InputToken::Key(cap(key)?, held),
            _ => match cap(key) {
                Some(cap) => InputToken::Key(cap, held),
                None => InputToken::Character(in_us_layout(key, held)?, held),
            },
        })
    }

    fn mouse(&mut self, point: Point, buttons: u32, flags: u32, held: Modifiers) -> Option<Action> {
        let is_down = buttons & LEFT_BUTTON != 0;
        match flags {
            // The upper half of `buttons` is the turn of the wheel, away from the user.
            MOUSE_WHEELED => {
                Some(Action::Scroll(if (buttons as i32) < 0 { WHEEL_ROWS } else { -WHEEL_ROWS }))
            }
            MOUSE_MOVED => is_down.then_some(Action::Drag(point)),
            0 | DOUBLE_CLICK => {
                let is_press =
                    !std::mem::replace(&mut self.is_left_button_down, is_down) && is_down;
                is_press.then_some(if held & SHIFT == 0 {
                    Action::Click(point)
                } else {
                    Action::Drag(point)
                })
            }
            _ => None,
        }
    }
}

/// Alt and Ctrl each have a bit for the right key and one for the left.
fn modifiers(held: u32) -> Modifiers {
    let bits = [(0x03, ALT), (0x0C, CTRL), (0x10, SHIFT)];
    bits.into_iter().filter(|(bits, _)| held & bits != 0).map(|(_, modifier)| modifier).sum()
}

/// The name of a virtual key that types no character.
fn cap(key: u16) -> Option<&'static str> {
    Some(match usize::from(key) {
        0x08 => "Backspace",
        0x09 => "Tab",
        0x1B => "Esc",
        key @ 0x21..=0x28 => {
            ["PgUp", "PgDn", "End", "Home", "Left", "Up", "Right", "Down"][key - 0x21]
        }
        0x2D => "Insert",
        0x2E => "Delete",
        key @ 0x70..=0x73 => ["F1", "F2", "F3", "F4"][key - 0x70],
        _ => return None,
    })
}

/// What a virtual key types in the US layout. A shortcut goes by that where its own layout has no ASCII for it.
fn in_us_layout(key: u16, held: Modifiers) -> Option<char> {
    Some(match (key, held & SHIFT != 0) {
        (0x41..=0x5A, _) => char::from(key as u8),
        (0xBC, _) => ',',
        (0xBD, true) => '_',
        (0xBE, _) => '.',
        (0xBF, _) => '/',
        (0xDB, true) => '{',
        (0xDD, false) => ']',
        (0xDD, true) => '}',
        _ => return None,
    })
}
