//! Keys for `-V` and `--semver`.

use super::encode::{count, digits, without_leading_zeros};

/// The order of GNU's "version sort": dot files first, then by the name without its extensions, and
/// then with them.
pub(super) fn gnu(text: &[u8], out: &mut Vec<u8>) {
    out.push(match text {
        b"" => 0,
        b"." => 1,
        b".." => 2,
        [b'.', ..] => 3,
        _ => 4,
    });
    let last_part = version_parts(&text[..stem_len(text)], out);
    version_parts(&text[last_part..], out);
}

/// The length of `name` less its extensions, such as `.tar.gz`.
fn stem_len(name: &[u8]) -> usize {
    let mut len = name.len();
    loop {
        let start =
            name[..len].iter().rposition(|&byte| !byte.is_ascii_alphanumeric() && byte != b'~');
        match start.map(|dot| (dot, &name[dot..len])) {
            Some((dot, [b'.', first, ..])) if !first.is_ascii_digit() => len = dot,
            _ => return len,
        }
    }
}

/// Each byte's rank in a version: `~`, then 2 for the end of a run, then letters, then the rest.
const RANKS: [u8; 256] = {
    let (mut ranks, mut next, mut turn) = ([1; 256], 3, 0);
    while turn < 512 {
        let byte = (turn % 256) as u8;
        if byte.is_ascii_alphabetic() == (turn < 256) && !byte.is_ascii_digit() && byte != b'~' {
            ranks[byte as usize] = next;
            next += 1;
        }
        turn += 1;
    }
    ranks
};

/// Adds the parts of `text`, each some other bytes and then a number. Returns where the last starts.
fn version_parts(text: &[u8], out: &mut Vec<u8>) -> usize {
    let mut rest = text;
    loop {
        let start = text.len() - rest.len();
        let (others, after) =
            rest.split_at(rest.iter().take_while(|byte| !byte.is_ascii_digit()).count());
        out.extend(others.iter().map(|&byte| RANKS[usize::from(byte)]));
        out.push(2);
        let (number, after) = digits(after);
        let number = without_leading_zeros(number);
        count(number.len(), out);
        out.extend_from_slice(number);
        if after.is_empty() {
            out.push(2);
            return start;
        }
        rest = after;
    }
}

/// The order of semver.org, for the first dotted number in `text`: `1.0-2`, `1.0-rc`, `1.0-rc.1`, `1.0`. Build
/// metadata after a `+` does not count. Any other text around it compares as under `-V`.
pub(super) fn semantic(text: &[u8], out: &mut Vec<u8>) {
    let is_dotted = |window: &[u8]| matches!(window, [b'0'..=b'9', b'.', b'0'..=b'9']);
    let mut end = text.windows(3).position(is_dotted).map_or(text.len(), |at| at + 1);
    while let [b'.', b'0'..=b'9', ..] = text[end..] {
        end += 1 + digits(&text[end + 1..]).0.len();
    }
    gnu(&text[..end], out);
    let mut rest = &text[end..];
    let label_len = |text: &[u8]| {
        text.iter().take_while(|it| it.is_ascii_alphanumeric() || b".-".contains(it)).count()
    };
    if let [b'-' | b'~', after @ ..] = rest {
        let label;
        (label, rest) = after.split_at(label_len(after));
        for identifier in label.split(|&byte| byte == b'.') {
            let is_number = digits(identifier).1.is_empty();
            out.push(if is_number { 2 } else { 3 });
            if is_number {
                version_parts(identifier, out);
            } else {
                out.extend(identifier.iter().chain(&[0]));
            }
        }
        out.push(1);
    } else {
        out.push(4);
    }
    if let [b'+', build @ ..] = rest {
        rest = &build[label_len(build)..];
    }
    gnu(rest, out);
}
