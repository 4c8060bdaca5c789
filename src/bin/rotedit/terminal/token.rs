//! The byte sequences that terminals send for keys and the mouse.

use crate::editor::{Action, Point, keys};

pub(super) const ESC: u8 = 0x1B;
const WHEEL_ROWS: isize = 3;
/// No key's sequence is longer, so more is noise.
const LONGEST_SEQUENCE: usize = 64;

pub(super) enum Token {
    /// A key with no character, by the name of its key cap, and its modifiers.
    Key(&'static str, Modifiers),
    Character(char, Modifiers),
    Mouse(Action),
    PasteStart,
    Ignored,
}

/// The bits of xterm's modifier parameter, less one.
type Modifiers = u32;
const SHIFT: Modifiers = 1;
const ALT: Modifiers = 2;
const CTRL: Modifiers = 4;
const META: Modifiers = 8;

/// A token and its length, or `None` if more bytes are needed.
type Parsed = Option<(Token, usize)>;

impl Token {
    pub(super) fn action(self) -> Option<Action> {
        let named = |cap: &str, modifiers: Modifiers| {
            let prefixes = [(SHIFT, "Shift+"), (CTRL, "Ctrl+"), (ALT | META, "Alt+")];
            let held = prefixes.into_iter().filter(|(bits, _)| modifiers & bits != 0);
            keys::action(&held.map(|(_, prefix)| prefix).chain([cap]).collect::<String>())
        };
        match self {
            Self::Key(cap, modifiers) => named(cap, modifiers),
            Self::Character(character, 0 | SHIFT) => {
                (!character.is_control()).then_some(Action::Type(character))
            }
            Self::Character(character, modifiers) => {
                named(&character.to_uppercase().to_string(), modifiers)
            }
            Self::Mouse(action) => Some(action),
            Self::PasteStart | Self::Ignored => None,
        }
    }

    fn with(self, more: Modifiers) -> Self {
        match self {
            Self::Key(cap, modifiers) => Self::Key(cap, modifiers | more),
            Self::Character(character, modifiers) => Self::Character(character, modifiers | more),
            other => other,
        }
    }
}

pub(super) fn parse(bytes: &[u8]) -> Parsed {
    let after_escape = |(token, len): (Token, usize)| (token.with(ALT), len + 1);
    match bytes {
        [] | [ESC] | [ESC, ESC] | [ESC, b'O'] | [ESC, b'[', b'['] => None,
        // The Linux console's F1 to F4.
        [ESC, b'[', b'[', letter, ..] => Some((lettered(letter.wrapping_add(b'P' - b'A')), 4)),
        // A mouse report in the old form, from a terminal that lacks the one we ask for.
        [ESC, b'[', b'M', rest @ ..] => {
            let &[button, x, y] = rest.first_chunk()?;
            Some((mouse(&[button, x, y].map(|byte| u32::from(byte.saturating_sub(32)))), 6))
        }
        [ESC, b'[', rest @ ..] => sequence(rest).map(|(token, len)| (token, len + 2)),
        [ESC, b'O', letter @ b'a'..=b'd', ..] => {
            Some((lettered(letter.to_ascii_uppercase()).with(CTRL), 3))
        }
        [ESC, b'O', rest @ ..] => sequence(rest).map(|(token, len)| (token, len + 2)),
        [ESC, ESC, b'[' | b'O', ..] => match parse(&bytes[1..])? {
            key @ (Token::Key(..), _) => Some(after_escape(key)),
            _ => Some((Token::Key("Esc", 0), 1)),
        },
        [ESC, 0x08 | b' '.., ..] => parse(&bytes[1..]).map(after_escape),
        [byte @ ..0x80, ..] => Some((ascii(*byte), 1)),
        _ => {
            let start = &bytes[..bytes.len().min(4)];
            match start.utf8_chunks().next()?.valid().chars().next() {
                Some(character) => Some((Token::Character(character, 0), character.len_utf8())),
                None => str::from_utf8(start).err()?.error_len().map(|len| (Token::Ignored, len)),
            }
        }
    }
}

fn ascii(byte: u8) -> Token {
    match byte {
        b'\r' | b'\n' => Token::Key("Enter", 0),
        b'\t' => Token::Key("Tab", 0),
        0x08 | 0x7F => Token::Key("Backspace", 0),
        ESC => Token::Key("Esc", 0),
        ..0x20 => Token::Character(char::from(byte + 0x40), CTRL),
        _ => Token::Character(byte.into(), 0),
    }
}

/// What follows `ESC [` or `ESC O`: parameters, then one final byte.
fn sequence(bytes: &[u8]) -> Parsed {
    let Some(end) = bytes.iter().position(|byte| !(b'0'..=b'?').contains(byte)) else {
        return (bytes.len() > LONGEST_SEQUENCE).then_some((Token::Ignored, bytes.len()));
    };
    let parameters = str::from_utf8(&bytes[..end]).unwrap_or_default();
    let number = |parameter: &str| parameter.split(':').next()?.parse::<u32>().ok();
    let numbers: Vec<u32> =
        parameters.trim_start_matches('<').split(';').map(|p| number(p).unwrap_or(1)).collect();
    let is_release =
        parameters.split(';').nth(1).is_some_and(|modifiers| modifiers.ends_with(":3"));
    // Caps Lock and Num Lock have bits of their own, which change no key here.
    let modifiers = numbers.get(1).map_or(0, |number| number.saturating_sub(1) & 0xF);
    let token = match (bytes[end], numbers[0]) {
        // A control is a key of its own, that cut the sequence short.
        (..b' ', _) => return Some((Token::Ignored, end)),
        (b'M', _) if parameters.starts_with('<') => mouse(&numbers),
        _ if is_release || parameters.starts_with(['<', '=', '>', '?']) => Token::Ignored,
        (b'~', 200) => Token::PasteStart,
        (b'~', number) => numbered(number),
        // rxvt's ways to say Shift and Ctrl.
        (b'$', number) => numbered(number).with(SHIFT),
        (b'^', number) => numbered(number).with(CTRL),
        (b'@', number) => numbered(number).with(SHIFT | CTRL),
        (letter @ b'a'..=b'd', _) => lettered(letter.to_ascii_uppercase()).with(SHIFT),
        (b'u', code @ ..0x80) => ascii(code as u8),
        (letter, _) => lettered(letter),
    };
    Some((token.with(modifiers), end + 1))
}

fn lettered(letter: u8) -> Token {
    let cap = match letter {
        b'A' => "Up",
        b'B' => "Down",
        b'C' => "Right",
        b'D' => "Left",
        b'H' => "Home",
        b'F' => "End",
        b'M' => "Enter",
        b'P'..=b'S' => return numbered(u32::from(letter - b'P') + 11),
        b'Z' => return Token::Key("Tab", SHIFT),
        _ => return Token::Ignored,
    };
    Token::Key(cap, 0)
}

fn numbered(number: u32) -> Token {
    let cap = match number {
        1 | 7 => "Home",
        3 => "Delete",
        4 | 8 => "End",
        5 => "PgUp",
        6 => "PgDn",
        11..=14 => ["F1", "F2", "F3", "F4"][number as usize - 11],
        25 => return Token::Key("F3", SHIFT),
        _ => return Token::Ignored,
    };
    Token::Key(cap, 0)
}

fn mouse(report: &[u32]) -> Token {
    let &[button, x, y] = report else { return Token::Ignored };
    let point = Point { x: x.saturating_sub(1) as usize, y: y.saturating_sub(1) as usize };
    // Bit 2 is Shift, which makes a click extend the selection. Bits 3 and 4 are Alt and Ctrl.
    match button & !0b11000 {
        0 => Token::Mouse(Action::Click(point)),
        4 | 32 | 36 => Token::Mouse(Action::Drag(point)),
        64 => Token::Mouse(Action::Scroll(-WHEEL_ROWS)),
        65 => Token::Mouse(Action::Scroll(WHEEL_ROWS)),
        _ => Token::Ignored,
    }
}
