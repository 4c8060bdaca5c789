//! Edits by offset against a vector of bytes, the buffer against a reload of its bytes, and the changes against both.

use rotedit::{ByteChange, Error, LineBuffer, Point, Position};

const PIECES: [&[u8]; 12] = [
    b"a",
    b"bc",
    b"\n",
    b"\n",
    b"\r",
    b"\r\n",
    "é".as_bytes(),
    b"\xEF\xBB\xBF",
    b"\xEF",
    b"\xBB\xBF",
    b"\xA9",
    b"xyz\n",
];
/// Without a lone CR or a part of a byte-order mark.
const PLAIN: [&[u8]; 5] = [b"a", b"bc", b"\n", b"\r\n", b"xyz\n"];

fn bytes(random: &mut fastrand::Rng, pieces: &[&[u8]], most: usize) -> Vec<u8> {
    (0..random.usize(..=most)).flat_map(|_| random.choice(pieces).unwrap().to_vec()).collect()
}

fn range(random: &mut fastrand::Rng, len: usize) -> std::ops::Range<usize> {
    let start = random.usize(..=len);
    start..len.min(start + random.choice([0, 0, 1, 2, 9]).unwrap())
}

/// The lines, the endings that are written, and where the first line starts.
fn shape(text: &LineBuffer) -> impl PartialEq + std::fmt::Debug + use<> {
    let lines = Vec::from_iter(text.lines().map(|it| it.bytes().escape_ascii().to_string()));
    let endings = Vec::from_iter(text.lines().take(text.end().line).map(|it| it.ending()));
    (lines, endings, text.end(), text.offset_of(Position::default()))
}

fn assert_like_a_reload(text: &LineBuffer, seed: u64) {
    assert_eq!(shape(text), shape(&LineBuffer::from(text.to_bytes())), "seed {seed}");
}

#[test]
fn replace_bytes_is_a_splice_and_leaves_the_lines_of_a_reload() {
    for seed in 0..4000 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut states = vec![bytes(random, &PIECES, 8)];
        let mut text = LineBuffer::from_reader(&states[0][..]).unwrap();
        for _ in 0..20 {
            let mut model = states.last().unwrap().clone();
            let (old, new) = (range(random, model.len()), bytes(random, &PIECES, 2));
            text.replace_bytes(old.clone(), &new).unwrap();
            model.splice(old.clone(), new.iter().copied());
            assert_eq!(
                text.to_bytes().escape_ascii().to_string(),
                model.escape_ascii().to_string(),
                "seed {seed}"
            );
            assert_like_a_reload(&text, seed);
            let part = range(random, model.len());
            assert_eq!(
                Vec::from_iter(text.chunks_in(part.clone())).concat(),
                model[part],
                "seed {seed}"
            );
            assert_eq!(text.byte_len(), model.len());
            states.extend((!old.is_empty() || !new.is_empty()).then_some(model));
        }
        for state in states.iter().rev() {
            assert_eq!(text.to_bytes(), *state, "seed {seed}");
            assert_like_a_reload(&text, seed);
            text.undo();
        }
    }
    let mut text = LineBuffer::from("ab\nc\n");
    for range in [0..6, 9..9, std::ops::Range { start: 2, end: 1 }, 1..usize::MAX] {
        assert_eq!(
            text.replace_bytes(range.clone(), "x"),
            Err(Error::InvalidOffsets { range, len: 5 })
        );
    }
}

/// One random call that changes the text, or the way through its history.
fn act(text: &mut LineBuffer, random: &mut fastrand::Rng, pieces: &[&[u8]]) {
    let (lines, gap, new) =
        (range(random, text.len()), random.usize(..=text.len()), bytes(random, pieces, 2));
    let offsets = range(random, text.byte_len());
    let positions =
        text.position_at(offsets.start).unwrap()..text.position_at(offsets.end).unwrap();
    let _ = match random.u8(..10) {
        0 | 1 => text.move_lines(lines, gap),
        2 => text.cut(lines).map(drop),
        3 => text.paste(gap, &text.copy(lines).unwrap()),
        4 => text.reorder(lines.start, lines.rev()),
        5 => text.replace(positions, new).map(drop),
        6 => text.replace_bytes(
            text.offset_of(positions.start).unwrap()..text.offset_of(positions.end).unwrap(),
            new,
        ),
        7 | 8 => text.try_undo().map(drop),
        _ => text.try_redo().map(drop),
    };
}

/// docs/library.md lists where the two may differ. This leaves out those states, and no others.
#[test]
fn any_edit_leaves_the_lines_of_a_reload() {
    let mut checks = 0;
    for seed in 0..4000 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut text = LineBuffer::from(
            [&bytes(random, &PIECES, 8)[..], b"\n", &bytes(random, &PIECES, 3)].concat(),
        );
        for _ in 0..12 {
            act(&mut text, random, &PIECES);
            let has_moved_mark = text.offset_of(Position::default()) == Ok(0)
                && text.to_bytes().starts_with(PIECES[7]);
            if has_moved_mark
                || !text.to_bytes().contains(&b'\n')
                || text.line_ending().as_str() == "\r"
            {
                break;
            }
            assert_like_a_reload(&text, seed);
            checks += 1;
        }
    }
    assert!(checks > 20_000, "{checks}");
    let mut text = LineBuffer::from("a\n");
    text.replace(Position::default()..Position::default(), "\u{FEFF}").unwrap();
    assert_like_a_reload(&text, 0);
}

fn point(text: &[u8], offset: usize) -> Point {
    let rows = Vec::from_iter(text[..offset].split(|&it| it == b'\n'));
    Point { offset, row: rows.len() - 1, column: rows[rows.len() - 1].len() }
}

/// Applies `changes` to `old` as a parser would, with the new bytes unknown. What stays must be in `new`, at the
/// point that the changes give it.
fn assert_changes_lead(old: &[u8], changes: &[ByteChange], new: &[u8], seed: u64) {
    let mut kept = Vec::from_iter((0..=old.len()).map(|at| (old.get(at).copied(), point(old, at))));
    for &ByteChange { start, old_end, new_end } in changes {
        assert!(start <= old_end && start <= new_end, "seed {seed}: {changes:?}");
        kept.retain(|it| !(start.offset..old_end.offset).contains(&it.1.offset));
        for (_, at) in kept.iter_mut().filter(|it| it.1.offset >= old_end.offset) {
            let column = if at.row == old_end.row {
                at.column - old_end.column + new_end.column
            } else {
                at.column
            };
            *at = Point {
                offset: at.offset - old_end.offset + new_end.offset,
                row: at.row - old_end.row + new_end.row,
                column,
            };
        }
    }
    for (byte, at) in kept {
        assert_eq!(
            (byte, at),
            (new.get(at.offset).copied(), point(new, at.offset)),
            "seed {seed}: {changes:?}"
        );
    }
}

#[test]
fn byte_changes_lead_from_any_earlier_state() {
    for seed in 0..3000 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let pieces: &[&[u8]] = if seed % 2 == 0 { &PIECES } else { &PLAIN };
        let mut text = LineBuffer::from(bytes(random, pieces, 12));
        let mut seen = vec![(text.revision(), text.to_bytes())];
        for _ in 0..14 {
            act(&mut text, random, pieces);
            let (now, (revision, old)) = (text.to_bytes(), random.choice(&seen).unwrap());
            assert_changes_lead(old, &text.byte_changes_since(*revision).unwrap(), &now, seed);
            assert_eq!(text.to_bytes(), now);
            seen.push((text.revision(), now));
        }
    }
}

#[test]
fn byte_changes_are_small() {
    let offsets = |text: &mut LineBuffer, revision| {
        let changes = text.byte_changes_since(revision).unwrap().into_iter();
        Vec::from_iter(changes.map(|it| [it.start.offset, it.old_end.offset, it.new_end.offset]))
    };
    for seed in 0..2000 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut text = LineBuffer::from(bytes(random, &PIECES, 12));
        let before = text.revision();
        text.replace_bytes(
            range(random, text.byte_len()),
            [b"x", &bytes(random, &PIECES, 3)[..]].concat(),
        )
        .unwrap();
        assert_eq!(offsets(&mut text, before).len(), 1, "seed {seed}");
    }
    let mut text = LineBuffer::from("a\nbb\ncc\ndd\n");
    let loaded = text.revision();
    text.move_lines(0..1, 3).unwrap();
    assert_eq!(offsets(&mut text, loaded), [[0, 2, 0], [6, 6, 8]]);
    text.replace_bytes(4..4, "x").unwrap();
    let typed = text.revision();
    text.undo();
    text.replace_bytes(10..10, "y").unwrap();
    assert_eq!(offsets(&mut text, typed), [[3, 7, 6], [10, 10, 11]]);
}

#[test]
fn a_carried_position_exists() {
    for seed in 0..3000 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut text = LineBuffer::from(bytes(random, &PLAIN, 4));
        let (before, marks) = (
            text.revision(),
            Vec::from_iter((0..=text.byte_len()).flat_map(|it| text.position_at(it))),
        );
        (0..3).for_each(|_| act(&mut text, random, &PLAIN));
        let changes = text.changes_since(before).unwrap();
        for mark in marks {
            let carried =
                changes.iter().fold(mark, |at, change| change.carry(at).unwrap_or_else(|it| it));
            assert!(
                text.offset_of(carried).is_ok(),
                "seed {seed}: {mark} by {changes:?} in {text:?}"
            );
        }
    }
}
