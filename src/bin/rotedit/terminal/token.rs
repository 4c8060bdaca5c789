//! A key or a click as any terminal reports it, and its action.

use crate::editor::{Action, keys};

pub(super) const WHEEL_ROWS: isize = 3;

#[cfg_attr(windows, allow(dead_code))]
pub(super) enum InputToken {
    /// A key with no character, by the name of its key cap, and its modifiers.
    Key(&'static str, Modifiers),
    Character(char, Modifiers),
    Mouse(Action),
    PasteStart,
    /// A whole control string, such as the answer to another program's question.
    Reply,
    Ignored,
}

/// The bits of xterm's modifier parameter, less one.
pub(super) type Modifiers = u32;
pub(super) const SHIFT: Modifiers = 1;
pub(super) const ALT: Modifiers = 2;
pub(super) const CTRL: Modifiers = 4;
const META: Modifiers = 8;

impl InputToken {
    pub(super) fn action(self) -> Option<Action> {
        let named = |cap: &str, modifiers: Modifiers| {
            let prefixes = [(CTRL, "Ctrl+"), (ALT | META, "Alt+"), (SHIFT, "Shift+")];
            let held = prefixes.into_iter().filter(|(bits, _)| modifiers & bits != 0);
            keys::action(&held.map(|(_, prefix)| prefix).chain([cap]).collect::<String>())
        };
        match self {
            // The Linux console's Shift+Tab.
            Self::Key("Tab", ALT) => named("Tab", SHIFT),
            Self::Key(cap, modifiers) => named(cap, modifiers),
            Self::Character(letter @ 'a'..='z', SHIFT) => {
                Some(Action::Type(letter.to_ascii_uppercase()))
            }
            Self::Character(character, 0 | SHIFT) => {
                (!character.is_control()).then_some(Action::Type(character))
            }
            // Some terminals report Ctrl+Shift+] by the character that Shift makes.
            Self::Character('}', modifiers) if modifiers & !SHIFT == CTRL => {
                named("]", CTRL | SHIFT)
            }
            // These need Shift to be typed at all, so here it does not ask to select.
            Self::Character(brace @ ('{' | '}'), modifiers) => {
                named(&brace.to_string(), modifiers & !SHIFT)
            }
            Self::Character(character, modifiers) => {
                named(&character.to_uppercase().to_string(), modifiers)
            }
            Self::Mouse(action) => Some(action),
            Self::PasteStart | Self::Reply | Self::Ignored => None,
        }
    }

    #[cfg(unix)]
    pub(super) fn with(self, more: Modifiers) -> Self {
        match self {
            Self::Key(cap, modifiers) => Self::Key(cap, modifiers | more),
            Self::Character(character, modifiers) => Self::Character(character, modifiers | more),
            other => other,
        }
    }
}
