//! The byte sequences that terminals send for keys, for the mouse and in reply.

use crate::{
    editor::{Action, Point},
    terminal::token::{ALT, CTRL, InputToken, SHIFT, WHEEL_ROWS},
};

pub(super) const ESC: u8 = 0x1B;
const BELL: u8 = 0x07;
/// More than this of one sequence is noise. A reply can hold a whole clipboard.
const LONGEST_SEQUENCE: usize = 1 << 20;

/// A token and its length, or `None` if more bytes are needed.
type Parsed = Option<(InputToken, usize)>;

/// Whether an ESC and `byte` can start a control string: OSC, DCS, APC, PM or SOS.
fn starts_string(byte: u8) -> bool {
    b"]P_^X".contains(&byte)
}

pub(super) fn parse(bytes: &[u8]) -> Parsed {
    let after_escape = |(token, len): (InputToken, usize)| (token.with(ALT), len + 1);
    match bytes {
        [] | [ESC] | [ESC, ESC] | [ESC, b'O'] | [ESC, b'[', b'['] => None,
        // The Linux console's F1 to F4.
        [ESC, b'[', b'[', letter @ b' '..=b'~', ..] => {
            Some((lettered(letter.wrapping_add(b'P' - b'A')), 4))
        }
        // A mouse report in the old form, from a terminal that lacks the one we ask for.
        [ESC, b'[', b'M', rest @ ..] => {
            if let Some(cut) = rest.iter().take(3).position(|byte| (1..b' ').contains(byte)) {
                return Some((InputToken::Ignored, 3 + cut));
            }
            let &[button, x, y] = rest.first_chunk()?;
            Some((mouse(&[button, x, y].map(|byte| u32::from(byte.saturating_sub(32)))), 6))
        }
        [ESC, b'[', rest @ ..] => sequence(rest).map(|(token, len)| (token, len + 2)),
        [ESC, b'O', letter @ b'a'..=b'd', ..] => {
            Some((lettered(letter.to_ascii_uppercase()).with(CTRL), 3))
        }
        [ESC, b'O', rest @ ..] => {
            // Here a lone parameter is the modifiers, as in Konsole.
            let (modifiers, len) = match rest {
                [digit @ b'2'..=b'9'] | [digit @ b'2'..=b'9', b'A'..=b'~', ..] => {
                    (u32::from(digit - b'1'), 1)
                }
                _ => (0, 0),
            };
            let (token, more) = match rest[len..] {
                [key @ b'j'..=b'y', ..] => (InputToken::Character(char::from(key - 0x40), 0), 1),
                [b'X', ..] => (InputToken::Character('=', 0), 1),
                [b'M', ..] => (InputToken::Key("Enter", 0), 1),
                [b'I', ..] => (InputToken::Key("Tab", 0), 1),
                [b' ', ..] => (InputToken::Character(' ', 0), 1),
                _ => sequence(&rest[len..])?,
            };
            Some((token.with(modifiers), 2 + len + more))
        }
        [ESC, kind, rest @ ..] if starts_string(*kind) => {
            string(rest).map(|(token, len)| (token, len + 2))
        }
        [ESC, ESC, b'[' | b'O', ..] => match parse(&bytes[1..])? {
            key @ (InputToken::Key(..), _) => Some(after_escape(key)),
            _ => Some((InputToken::Key("Esc", 0), 1)),
        },
        [ESC, 0x08 | b'\t' | b' '.., ..] => parse(&bytes[1..]).map(after_escape),
        [byte @ ..0x80, ..] => Some((ascii(*byte), 1)),
        _ => {
            let start = &bytes[..bytes.len().min(4)];
            match start.utf8_chunks().next()?.valid().chars().next() {
                Some(character) => {
                    Some((InputToken::Character(character, 0), character.len_utf8()))
                }
                None => {
                    str::from_utf8(start).err()?.error_len().map(|len| (InputToken::Ignored, len))
                }
            }
        }
    }
}

fn ascii(byte: u8) -> InputToken {
    match byte {
        b'\r' | b'\n' => InputToken::Key("Enter", 0),
        b'\t' => InputToken::Key("Tab", 0),
        0x08 | 0x7F => InputToken::Key("Backspace", 0),
        ESC => InputToken::Key("Esc", 0),
        ..0x20 => InputToken::Character(char::from(byte + 0x40), CTRL),
        _ => InputToken::Character(byte.into(), 0),
    }
}

/// The rest of a control string, up to a bell or ST. Any other control is a key that cut it short.
fn string(bytes: &[u8]) -> Parsed {
    let Some(end) = bytes.iter().position(|&byte| byte < b' ') else {
        return (bytes.len() > LONGEST_SEQUENCE).then_some((InputToken::Ignored, bytes.len()));
    };
    match bytes[end..] {
        [ESC] => None,
        [ESC, b'\\', ..] => Some((InputToken::Reply, end + 2)),
        [BELL, ..] => Some((InputToken::Reply, end + 1)),
        _ => Some((InputToken::Ignored, end)),
    }
}

/// What follows `ESC [` or `ESC O`: parameters, any intermediate bytes, then one final byte.
fn sequence(bytes: &[u8]) -> Parsed {
    let end = match bytes {
        // For rxvt's keys a dollar sign is final. In a reply it is not.
        [b'1'..=b'8', b'$', ..] => Some(1),
        [b'2', b'3' | b'4', b'$', ..] => Some(2),
        _ => bytes.iter().position(|byte| !(b' '..=b'?').contains(byte)),
    };
    let Some(end) = end else {
        return (bytes.len() > LONGEST_SEQUENCE).then_some((InputToken::Ignored, bytes.len()));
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
        (..b' ', _) => return Some((InputToken::Ignored, end)),
        (b'M', _) if parameters.starts_with('<') => mouse(&numbers),
        _ if is_release || parameters.starts_with(['<', '=', '>', '?']) => InputToken::Ignored,
        _ if parameters.contains(|c| c < '0') => InputToken::Ignored,
        (b'~', 200) => InputToken::PasteStart,
        (b'~', 27) => numbers.get(2).map_or(InputToken::Ignored, |&code| coded(code)),
        (b'~', number) => numbered(number),
        // rxvt's ways to say Shift and Ctrl.
        (b'$', number) => numbered(number).with(SHIFT),
        (b'^', number) => numbered(number).with(CTRL),
        (b'@', number) => numbered(number).with(SHIFT | CTRL),
        (letter @ b'a'..=b'd', _) if end == 0 => lettered(letter.to_ascii_uppercase()).with(SHIFT),
        (b'u', code) if end > 0 => coded(code),
        // A report of the cursor's place ends in a letter too. Only in row 1 is it like a key.
        (letter, 1) if numbers.len() < 3 && (letter != b'R' || modifiers == SHIFT || end == 0) => {
            lettered(letter)
        }
        _ => InputToken::Ignored,
    };
    Some((token.with(modifiers), end + 1))
}

/// A key by its code point, or by kitty's number for a key of the keypad.
fn coded(code: u32) -> InputToken {
    const KEYPAD: u32 = 57399;
    const SIGNS: &[u8] = b"0123456789./*-+\r=,";
    const CAPS: [&str; 10] =
        ["Left", "Right", "Up", "Down", "PgUp", "PgDn", "Home", "End", "Insert", "Delete"];
    let index = code.wrapping_sub(KEYPAD) as usize;
    match char::from_u32(code) {
        Some('\0'..='\x7F') => ascii(code as u8),
        _ if index < SIGNS.len() => ascii(SIGNS[index]),
        _ if index < SIGNS.len() + CAPS.len() => InputToken::Key(CAPS[index - SIGNS.len()], 0),
        // The other private numbers are keys such as Shift itself.
        Some('\u{E000}'..='\u{F8FF}') | None => InputToken::Ignored,
        Some(character) => InputToken::Character(character, 0),
    }
}

fn lettered(letter: u8) -> InputToken {
    let cap = match letter {
        b'A' => "Up",
        b'B' => "Down",
        b'C' => "Right",
        b'D' => "Left",
        b'H' => "Home",
        b'F' => "End",

        b'P'..=b'S' => return numbered(u32::from(letter - b'P') + 11),
        b'Z' => return InputToken::Key("Tab", SHIFT),
        _ => return InputToken::Ignored,
    };
    InputToken::Key(cap, 0)
}

fn numbered(number: u32) -> InputToken {
    let cap = match number {
        1 | 7 => "Home",
        2 => "Insert",
        3 => "Delete",
        4 | 8 => "End",
        5 => "PgUp",
        6 => "PgDn",
        11..=14 => ["F1", "F2", "F3", "F4"][number as usize - 11],
        // Terminals that number the shifted keys on from F10, and those that do so from F12.
        25 | 28 => return InputToken::Key("F3", SHIFT),
        _ => return InputToken::Ignored,
    };
    InputToken::Key(cap, 0)
}

fn mouse(report: &[u32]) -> InputToken {
    let &[button, x, y] = report else { return InputToken::Ignored };
    let point = Point { x: x.saturating_sub(1) as usize, y: y.saturating_sub(1) as usize };
    // Bit 2 is Shift, which makes a click extend the selection. Bits 3 and 4 are Alt and Ctrl.
    match button & !0b11000 {
        0 => InputToken::Mouse(Action::Click(point)),
        4 | 32 | 36 => InputToken::Mouse(Action::Drag(point)),
        64 => InputToken::Mouse(Action::Scroll(-WHEEL_ROWS)),
        65 => InputToken::Mouse(Action::Scroll(WHEEL_ROWS)),
        _ => InputToken::Ignored,
    }
}
