//! Finding and replacing, against a plain model that goes line by line.

use rotedit::{LineBuffer, Pattern, Position};

#[test]
fn a_stray_byte_is_one_character_that_only_wide_classes_match() {
    let cases: &[(&str, &[u8], bool)] = &[
        ("^a.b$", b"a\xE9b", true),
        ("^a[^x]\\S\\Wb$", b"a\xE9\x80\xFFb", true),
        ("^a..b$", b"a\xE6\x97b", true),
        ("^a..b$", b"a\xC3\xA9b\xFF", false),
        ("^[^é]", b"\xC3\xA9\xFF", false),
        ("a\\wb|é", b"a\xE9b", false),
        ("(?-u:\\xE9)", b"a\xE9b", true),
        ("(?-u:\\xE8)", b"a\xE9b", false),
    ];
    for &(regex, text, matches) in cases {
        let buffer: LineBuffer = [b"", text, b""].into_iter().collect();
        assert_eq!(buffer.find(0..3, &regex.parse().unwrap()), Ok(matches.then_some(1)), "{regex}");
    }
}

#[test]
fn many_lines_at_once_match_as_each_does_alone() {
    let pieces: &[&[u8]] =
        &[b"a", b"a", b"b", b" ", b"\n", b"\n", b"\r\n", b"\r", b"\xC3\xA9", b"\xE9"];
    let regexes = [
        "a", "^a", "b$", "^$", "a\\s+b", "a[^a]b", "\\bb", "\\Bb", "a\\nb|é", "x*", "\\r",
        "(?s)b.a", "\\Ab\\z", "(?m)^b", "b.$",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..3000 {
        let len = if round % 500 == 0 { 200_000 } else { random.usize(..40) };
        let text: Vec<u8> =
            (0..len).flat_map(|_| random.choice(pieces).unwrap().to_vec()).collect();
        let mut buffer = LineBuffer::from(text.clone());
        let mut steps = 0;
        for _ in 0..3 {
            let pattern: Pattern = random.choice(regexes).unwrap().parse().unwrap();
            let replacement = random
                .choice(["", "b", "<$0>", "a\nb"])
                .filter(|new| len < 100 || !new.contains('\n'))
                .unwrap_or("b");
            let mut model = buffer.clone();
            let mut found = Vec::new();
            for (index, line) in buffer.lines().enumerate() {
                found.extend(pattern.matches(&line.bytes(), 0).map(|range| (index, range)));
            }
            for (line, range) in found.iter().rev() {
                let old = buffer.line(*line).unwrap().slice(range.clone());
                let new = if replacement == "<$0>" {
                    [b"<", &old[..], b">"].concat()
                } else {
                    replacement.into()
                };
                model
                    .replace(
                        Position::new(*line, range.start)..Position::new(*line, range.end),
                        new,
                    )
                    .unwrap();
            }
            let all = 0..buffer.len();
            assert_eq!(
                buffer.find(all.clone(), &pattern),
                Ok(found.first().map(|f| f.0)),
                "{pattern} {buffer:?}"
            );
            assert_eq!(buffer.rfind(all, &pattern), Ok(found.last().map(|f| f.0)), "{pattern}");

            let (revision, bytes) = (buffer.revision(), buffer.to_bytes());
            assert_eq!(
                buffer.replace_all(.., &pattern, replacement),
                Ok(found.len()),
                "{pattern} {model:?}"
            );
            assert!(buffer == model, "{pattern} on {}", bytes.escape_ascii());
            if buffer.revision() != revision {
                steps += 1;
                // A copy outlives the step that wrote its text.
                if random.bool() {
                    let (copy, len) = (buffer.copy(0..buffer.len()).unwrap(), buffer.len());
                    assert!(buffer.undo() && buffer.to_bytes() == bytes);
                    buffer.paste(0, &copy).unwrap();
                    assert!(buffer.lines().take(len).eq(model.lines()));
                    steps -= usize::from(len == 0);
                }
            }
        }
        assert!((0..steps).all(|_| buffer.undo()) && !buffer.undo() && buffer.to_bytes() == text);
    }
}
