//! How many cells a terminal gives a grapheme. It adds up what the C library's `wcwidth` gives each
//! character, where `unicode-width` tells what a typesetter would need.

use unicode_width::UnicodeWidthChar;

const JOINER: char = '\u{200D}';
const AS_EMOJI: char = '\u{FE0F}';

/// Spacing marks, and letters that go before a syllable, to which `unicode-width` gives no cell.
#[rustfmt::skip]
const ONE_CELL: &[(u32, u32)] = &[
    (0x605, 0x605), (0x70F, 0x70F), (0x890, 0x891), (0x8E2, 0x8E2), (0x9BE, 0x9BE), (0x9D7, 0x9D7),
    (0xB3E, 0xB3E), (0xB57, 0xB57), (0xBBE, 0xBBE), (0xBD7, 0xBD7), (0xCC0, 0xCC0), (0xCC2, 0xCC2),
    (0xCC7, 0xCC8), (0xCCA, 0xCCB), (0xCD5, 0xCD6), (0xD3E, 0xD3E), (0xD4E, 0xD4E), (0xD57, 0xD57),
    (0xDCF, 0xDCF), (0xDDF, 0xDDF), (0x1715, 0x1715), (0x1734, 0x1734), (0x17A4, 0x17A4),
    (0x17D8, 0x17D8), (0x1B35, 0x1B35), (0x1B3B, 0x1B3B), (0x1B3D, 0x1B3D), (0x1B43, 0x1B44),
    (0x1BAA, 0x1BAA), (0x1BF2, 0x1BF3), (0xA8FA, 0xA8FA), (0xA953, 0xA953), (0xA9C0, 0xA9C0),
    (0xFF9E, 0xFF9F), (0x111C0, 0x111C0), (0x111C2, 0x111C3), (0x11235, 0x11235),
    (0x1133E, 0x1133E), (0x1134D, 0x1134D), (0x11357, 0x11357), (0x114B0, 0x114B0),
    (0x114BD, 0x114BD), (0x115AF, 0x115AF), (0x116B6, 0x116B6), (0x11930, 0x11930),
    (0x1193D, 0x1193D), (0x1193F, 0x1193F), (0x11941, 0x11941), (0x11A84, 0x11A89),
    (0x11D46, 0x11D46), (0x1D165, 0x1D166), (0x1D16D, 0x1D172),
];

fn of_character(character: char) -> usize {
    let code = u32::from(character);
    let listed = ONE_CELL.get(ONE_CELL.partition_point(|&(_, last)| last < code));
    match code {
        _ if listed.is_some_and(|&(first, _)| first <= code) => 1,
        0x302E..=0x302F | 0x3248..=0x324F | 0x16FF0..=0x16FF1 => 2,
        0x2D7F | 0xFFF9..=0xFFFB | 0x13430..=0x1343F => 0,
        _ => character.width().unwrap_or(0),
    }
}

/// Whether terminals differ on the width of `character`, by the age of their tables.
pub fn is_disputed(character: char) -> bool {
    matches!(character, '\u{2600}'..='\u{27BF}' | '\u{3248}'..='\u{324F}' | '\u{4DC0}'..='\u{4DFF}' | '\u{10000}'..)
}

fn is_pictograph(character: char) -> bool {
    matches!(character, '©' | '®' | '\u{203C}'..='\u{2BFF}' | '\u{3030}' | '\u{303D}' | '\u{3297}' | '\u{3299}' | '\u{1F000}'..='\u{1FAFF}')
}

/// Whether joiners and variation selectors shape the script of `character`.
fn is_shaped(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{109F}' | '\u{1700}'..='\u{1CFF}' | '\u{A800}'..='\u{ABFF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}' | '\u{10A00}'..='\u{11FFF}' | '\u{1E900}'..='\u{1E95F}')
}

/// Whether `character` is invisible and does nothing where it stands in `grapheme`.
fn is_idle(grapheme: &str, at: usize, character: char) -> bool {
    let (Some(first), Some(previous)) =
        (grapheme.chars().next(), grapheme[..at].chars().next_back())
    else {
        return false;
    };
    let next = grapheme[at..].chars().nth(1);
    match character {
        JOINER if is_pictograph(first) => !next.is_some_and(is_pictograph),
        JOINER | '\u{200C}' | '\u{34F}' | '\u{17B4}'..='\u{17B5}' | '\u{180B}'..='\u{180F}' => {
            !is_shaped(first) || previous == character
        }
        // Tags spell the flag of a region, in at most six letters and an end.
        '\u{E0000}'..='\u{E007F}' => {
            !(first == '🏴' && grapheme.ends_with('\u{E007F}') && grapheme.chars().count() <= 8)
        }
        '\u{FE0E}' | AS_EMOJI => !(is_pictograph(previous) || next == Some('\u{20E3}')),
        '\u{FE00}'..='\u{FE0D}' | '\u{E0080}'..='\u{E0FFF}' => {
            previous != first || first < '\u{1000}'
        }
        _ => false,
    }
}

/// The bytes and the cells of the part of `grapheme` that is drawn as one. No cells mean that its
/// first character must be spelt out.
pub(super) fn measure(grapheme: &str) -> (usize, usize) {
    let (mut cells, mut previous) = (0, None);
    for (at, character) in grapheme.char_indices() {
        if is_idle(grapheme, at, character) {
            return (at, cells);
        }
        cells += match (previous, of_character(character)) {
            (None, 0) => return (0, 0),
            (Some(JOINER), _) if is_pictograph(character) => 0,
            _ if character == AS_EMOJI => usize::from(cells == 1),
            (_, own) => own,
        };
        previous = Some(character);
    }
    (grapheme.len(), cells)
}

#[cfg(all(test, target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
mod tests {
    unsafe extern "C" {
        safe fn wcwidth(character: u32) -> i32;
    }

    #[test]
    fn no_character_gets_fewer_cells_than_the_c_library_gives_it() {
        // SAFETY: the name is a C string, and the locale is only ever used by this thread.
        unsafe {
            let locale =
                libc::newlocale(libc::LC_CTYPE_MASK, c"C.UTF-8".as_ptr(), std::ptr::null_mut());
            assert!(!locale.is_null() && !libc::uselocale(locale).is_null());
        }
        let mut compared = 0;
        for character in ' '..=char::MAX {
            let Ok(theirs) = usize::try_from(wcwidth(character.into())) else { continue };
            // After a letter, so that a mark has something to sit on.
            let text = format!("a{character}");
            if crate::text::visible(&text) == text {
                let ours = crate::text::width(&text) - 1;
                assert!(
                    ours == theirs || ours > theirs && super::is_disputed(character),
                    "{character:?}"
                );
                compared += 1;
            }
        }
        assert!(compared > 250_000, "{compared}");
    }
}
