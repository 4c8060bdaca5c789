//! The line buffer's rules, case by case.

use ropey::Rope;
use rotedit::{Block, Error, LineBuffer, LineEnding, Position, Strategy};

fn at(line: usize, byte: usize) -> Position {
    Position::new(line, byte)
}

#[test]
fn what_ends_a_line() {
    let cases: &[(&str, &[&str], LineEnding)] = &[
        ("", &[], LineEnding::Lf),
        ("\u{FEFF}", &[], LineEnding::Lf),
        ("a", &["a"], LineEnding::Lf),
        ("a\n", &["a"], LineEnding::Lf),
        ("\n\n", &["", ""], LineEnding::Lf),
        ("\u{FEFF}a\r\nb\nc\r\n", &["a", "b", "c"], LineEnding::CrLf),
        ("a\r\nb\n", &["a", "b"], LineEnding::Lf),
        ("a\rb\nc\r", &["a\rb", "c\r"], LineEnding::Lf),
        ("a\r\rb", &["a", "", "b"], LineEnding::Cr),
        ("a\x0C\0\u{2028}b\n", &["a\x0C\0\u{2028}b"], LineEnding::Lf),
    ];
    for &(text, lines, ending) in cases {
        let buffer = LineBuffer::from(text);
        assert_eq!(buffer.lines().collect::<Vec<_>>(), lines, "{text:?}");
        assert_eq!((buffer.line_ending(), buffer.to_string()), (ending, text.into()));
    }
}

#[test]
fn crlf_is_found_across_every_internal_boundary() {
    for len in [62, 63, 64, 65_535, 131_071, (2 << 20) - 1, 2 << 20] {
        let long = "x".repeat(len);
        let mut buffer = LineBuffer::from(format!("{long}\r\nb\n").as_str());
        buffer.move_lines(0..1, 2).unwrap();
        assert_eq!(buffer.line(1).unwrap().len(), len);
        assert!(buffer.to_string() == format!("b\n{long}\r\n"), "{len}");
    }
}

#[test]
fn bad_arguments_carry_their_numbers_and_change_nothing() {
    let mut buffer = LineBuffer::from("é\nb\nc");
    let start = buffer.revision();
    let (two, huge) = (2, usize::MAX);
    let cases = [
        (buffer.move_lines(2..4, 0).err(), "lines 2..4 are not a range within 0..3"),
        (buffer.cut(two..1).err(), "lines 2..1 are not a range within 0..3"),
        (buffer.move_lines(0..2, 1).err(), "gap 1 is inside the moved lines 0..2"),
        (buffer.paste(4, &Block::default()).err(), "gap 4 is past the last one, 3"),
        (buffer.replace(at(0, 1)..at(0, 2), "").err(), "line 0, byte 1 is inside a character"),
        (buffer.replace(at(0, 0)..at(1, 2), "").err(), "line 1, byte 2 is past line 1, byte 1"),
        (buffer.replace(at(3, 0)..at(3, 0), "x").err(), "line 3, byte 0 is past line 2, byte 1"),
        (
            buffer.replace(at(1, 0)..at(0, 0), "").err(),
            "the range runs backwards, from line 1, byte 0 to line 0, byte 0",
        ),
        (
            buffer.reorder(1, [2, 2]).err(),
            "line 2 is repeated, or is outside the reordered lines 1..3",
        ),
        (buffer.reorder(0, 0..).err(), "lines 0..4 are not a range within 0..3"),
    ];
    for (error, message) in cases {
        assert_eq!(error.unwrap().to_string(), message);
    }
    assert!(buffer.replace(at(0, huge)..at(huge, huge), "").is_err());
    assert!(buffer.reorder(huge, [0]).is_err());
    assert_eq!((buffer.revision(), buffer.to_string()), (start, "é\nb\nc".into()));
}

#[test]
fn calls_that_change_nothing_are_no_undo_steps() {
    let mut buffer = LineBuffer::from("a\nb\n");
    buffer.move_lines(0..1, 2).unwrap();
    buffer.undo();
    buffer.move_lines(0..1, 1).unwrap();
    buffer.cut(1..1).unwrap();
    buffer.paste(0, &Block::default()).unwrap();
    buffer.reorder(0, 0..2).unwrap();
    buffer.replace(at(2, 0)..at(2, 0), "").unwrap();
    assert!(!buffer.undo());
    assert!(buffer.redo());
}

#[test]
fn a_clone_makes_revisions_of_its_own() {
    let mut original = LineBuffer::from("a\nb\n");
    let mut clone = original.clone();
    assert_eq!(original.revision(), clone.revision());
    original.cut(0..1).unwrap();
    clone.cut(1..2).unwrap();
    assert_ne!(original.revision(), clone.revision());
}

#[test]
fn pasted_copies_are_independent() {
    let mut source = LineBuffer::from("a\r\nb\n");
    source.replace(at(0, 1)..at(0, 1), "1").unwrap();
    let block = source.copy(0..2).unwrap();
    source.paste(2, &block).unwrap();
    source.replace(at(2, 0)..at(2, 1), "X").unwrap();
    assert_eq!(source.to_string(), "a1\r\nb\nX1\r\nb\n");
    drop(source);

    let mut other = LineBuffer::from("z\n");
    other.paste(0, &block).unwrap();
    other.paste(0, &block).unwrap();
    other.replace(at(1, 0)..at(2, 1), "Y").unwrap();
    assert_eq!(other.to_string(), "a1\r\nY1\r\nb\nz\n");

    let mut classic = LineBuffer::from("z\r");
    classic.paste(1, &block).unwrap();
    assert_eq!(classic.to_string(), "z\ra1\rb\r");
}

#[test]
fn moves_use_the_chosen_strategy() {
    for (strategy, swaps) in [(Strategy::Reversal, 14), (Strategy::Swap, 12), (Strategy::Copy, 0)] {
        let mut buffer: LineBuffer = (0..20).map(|k| k.to_string()).collect();
        buffer.set_strategy(strategy);
        let mut counted = 0;
        buffer.move_lines_observed(1..4, 16, |step| counted += step.swaps()).unwrap();
        assert_eq!(counted, swaps);
    }
}

#[test]
fn ropes_convert_both_ways() {
    let text = "\u{FEFF}a\u{2028}b\r\nc";
    let buffer = LineBuffer::from(&Rope::from(text));
    assert_eq!(buffer.len(), 2);
    assert_eq!(Rope::try_from(&buffer).unwrap(), text);
    let stray = LineBuffer::from(b"a\nb\xE9".to_vec());
    assert_eq!(Rope::try_from(&stray), Err(Error::NotUtf8 { position: at(1, 1) }));
}

#[test]
fn long_lines_with_stray_bytes_edit_like_a_vector() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut noise = |len| (0..len).map(|_| b"ab\xE9\xFF"[random.usize(..4)]).collect::<Vec<_>>();
    let (original, supply) = (noise(3_000_000), noise(200_000));
    let (mut buffer, mut model) = (LineBuffer::from(original.clone()), original.clone());
    for _ in 0..200 {
        let mut size =
            || if random.u8(..3) == 0 { random.usize(..150_000) } else { random.usize(..4) };
        let (removed, inserted) = (size(), &supply[..size()]);
        let start = random.usize(1..model.len() - removed);
        buffer.replace(at(0, start)..at(0, start + removed), inserted).unwrap();
        model.splice(start..start + removed, inserted.iter().copied());
        let split = random.usize(1..model.len());
        buffer.replace(at(0, split)..at(0, split), "\n").unwrap();
        assert!(
            *buffer.line(1).unwrap().slice(0..99_000)
                == model[split..model.len().min(split + 99_000)]
        );
        buffer.replace(at(0, split)..at(1, 0), "").unwrap();
    }
    assert!(buffer.to_bytes() == model);
    while buffer.undo() {}
    assert!(buffer.to_bytes() == original);
}
