//! Offsets, chunks and exact edits, against plain sums and against ropey.

use fastrand::Rng;
use rotedit::{
    Block, Error, LineBuffer, LineEnding, Position, Records, Rule, Sort, Strategy, Unit,
};

const PIECES: &[&[u8]] = &[
    b"a",
    b"bc",
    b"\n",
    b"\n",
    b"\r\n",
    b"\r",
    b"\xC3",
    b"\xA9",
    "😀".as_bytes(),
    "\u{FEFF}".as_bytes(),
];

fn random_text(random: &mut Rng, most: usize) -> Vec<u8> {
    (0..random.usize(..=most)).flat_map(|_| random.choice(PIECES).unwrap().to_vec()).collect()
}

fn random_position(random: &mut Rng, text: &LineBuffer, line: usize) -> Position {
    let line = line.min(text.end().line);
    Position::new(line, text.line(line).unwrap_or_default().byte_at(random.usize(..4), Unit::Char))
}

fn edit_at_random(random: &mut Rng, text: &mut LineBuffer) {
    let (start, reach) = (random.usize(..=text.len()), random.choice([0, 0, 2, 300, 900]).unwrap());
    let lines = start..text.len().min(start + random.usize(..=reach));
    let gap = random.usize(..=text.len());
    let [from, to] = [lines.start, lines.end].map(|line| random_position(random, text, line));
    let range = from.min(to)..from.max(to);
    text.set_strategy(*random.choice(Strategy::ALL).unwrap());
    match random.usize(..14) {
        0 => (0..3).for_each(|_| drop(text.replace(from..from, random.choice(PIECES).unwrap()))),
        1 | 2 => drop(text.replace(range, random_text(random, 2 + 3 * reach)).unwrap()),
        3 => drop(text.replace_exact(range, random_text(random, 2 + 3 * reach)).unwrap()),
        4 => drop(text.move_lines(lines, gap)),
        5 => drop(text.cut(lines).unwrap()),
        6 => text.paste(gap, &text.copy(lines).unwrap()).unwrap(),
        7 => text.reorder(lines.start, lines.rev()).unwrap(),
        8 => drop(text.replace_all(range, &"a|c".parse().unwrap(), "éx").unwrap()),
        9 => text.reverse_records(&mut Records::at(text, &Rule::Line, lines).unwrap()).unwrap(),
        10 => drop(text.dry_run(|text| text.cut(lines))),
        11 => drop(text.redo()),
        _ => drop(text.undo()),
    }
}

/// The length of `bytes` in bytes, characters and UTF-16.
fn lengths(bytes: &[u8]) -> [usize; 3] {
    let sum = |length: fn(&str) -> usize| {
        bytes.utf8_chunks().map(|it| length(it.valid()) + it.invalid().len()).sum()
    };
    [bytes.len(), sum(|it| it.chars().count()), sum(|it| it.encode_utf16().count())]
}

#[test]
fn offsets_equal_the_plain_sums_after_edits_of_every_kind() {
    for seed in 0..150 {
        let random = &mut Rng::with_seed(seed);
        let mut text = LineBuffer::from(random_text(random, [6, 600, 4000][seed as usize % 3]));
        // Typing takes a shorter way while only bytes are indexed.
        let units = &[(1, Unit::Char), (2, Unit::Utf16)][..seed as usize % 2 * 2];
        for _ in 0..100 {
            edit_at_random(random, &mut text);
            let bytes = text.to_bytes();
            assert_eq!(Vec::from_iter(text.chunks()).concat(), bytes, "{seed}");
            assert_eq!(
                (text.byte_len(), text.position_at(bytes.len() + 1)),
                (bytes.len(), None),
                "{seed}"
            );
            for line in [0, random.usize(..=text.len()), random.usize(..=text.len()), usize::MAX] {
                let position = random_position(random, &text, line);
                let offset = bytes.len() - text.text(position..text.end()).unwrap().len();
                assert_eq!(
                    (text.offset_of(position), text.position_at(offset)),
                    (Ok(offset), Some(position)),
                    "{seed}"
                );
                for &(index, unit) in units {
                    let offset = lengths(&bytes[..offset])[index];
                    assert_eq!(text.offset_in(position, unit), Ok(offset), "{seed}");
                    assert_eq!(text.position_in(offset, unit), Some(position), "{seed}");
                    assert_eq!(text.len_in(unit), lengths(&bytes)[index], "{seed}");
                }
                let offset = random.usize(..=bytes.len());
                let chunk = text.chunk_at(offset);
                assert!(
                    bytes[offset..].starts_with(&chunk)
                        && chunk.is_empty() == (offset == bytes.len()),
                    "{seed}"
                );
            }
        }
    }
}

#[test]
fn the_chunks_of_a_long_edited_line_are_whole_characters() {
    let mut text = LineBuffer::from("日".repeat(50_000));
    text.replace(Position::new(0, 3)..Position::new(0, 3), "x").unwrap();
    let chunks = text.chunks().map(|chunk| String::from_utf8(chunk.into()).unwrap());
    assert_eq!(chunks.collect::<String>(), text.to_string());
}

#[test]
fn an_exact_edit_gives_the_lines_that_loading_its_result_would() {
    for seed in 0..3000 {
        let random = &mut Rng::with_seed(seed);
        let mut text = LineBuffer::from([&b"\n"[..], &random_text(random, 8)].concat());
        let mut bytes = text.to_bytes();
        for _ in 0..4 {
            let mut ends = [0; 2]
                .map(|_| (1 + random.usize(..text.len()), random.fork()))
                .map(|(line, mut it)| random_position(&mut it, &text, line));
            ends.sort();
            let new = random_text(random, 3);
            bytes.splice(
                text.offset_of(ends[0]).unwrap()..text.offset_of(ends[1]).unwrap(),
                new.clone(),
            );
            text.replace_exact(ends[0]..ends[1], new).unwrap();
            let texts =
                |it: &LineBuffer| Vec::from_iter(it.lines().map(|line| line.bytes().into_owned()));
            assert_eq!(
                (text.to_bytes(), texts(&text)),
                (bytes.clone(), texts(&bytes.clone().into())),
                "{seed}"
            );
        }
    }
}

#[test]
fn history_can_be_dropped_and_is_out_of_reach_of_a_dry_run() {
    let mut text: LineBuffer = "a\nb".parse().unwrap();
    text.set_line_ending(LineEnding::CrLf);
    let loaded = text.revision();
    text.replace(Position::new(0, 1)..Position::new(0, 1), "\nx").unwrap();
    assert!(text == "a\r\nx\nb" && text.has_mixed_endings());

    let (has_undone, mut clone) = text.dry_run(|text| {
        text.cut(0..1).unwrap();
        text.group_since(loaded);
        text.clear_history();
        ([text.undo(), text.undo()], text.clone())
    });
    assert!(has_undone == [true, false] && text == "a\r\nx\nb");
    assert!(clone.undo() && clone == "a\nb");

    let mut copy = text.clone_without_history();
    assert!(copy == text && copy.revision() == text.revision() && !copy.undo());
    text.extend(["c", "d"]);
    assert!(text == "a\r\nx\nb\nc\r\nd" && text.undo());
    text.clear_history();
    assert!(!text.undo() && !text.redo() && text == copy && text.revision() == copy.revision());
    assert!(text != "a\r\nx\nb\n" && text != "a");
}

#[test]
fn records_keep_their_promises() {
    assert_eq!(Block::from("\u{FEFF}a\r\nb\rc").to_string(), "\u{FEFF}a\r\nb\rc\n");

    let mut text = LineBuffer::from("c\nb\na\n");
    let mut own = Records::from_ranges(&text, [0..2, 2..3]).unwrap();
    own.refresh(&text, 0..3).unwrap();
    text.sort_records(&mut own, &Sort::default()).unwrap();
    assert_eq!(Vec::from_iter(&own), [0..1, 1..3]);
    text.undo();
    assert_eq!(own.refresh(&text, 0..1), Err(Error::StaleRecords));

    let mut text = LineBuffer::from("## A\n");
    let sections = Records::all(&text, &Rule::Heading).unwrap();
    assert_eq!(sections.key(&text, 0).unwrap(), b"A");
    let sent = text.send_records(
        &mut sections.clone(),
        &mut "# B\n".into(),
        &Rule::Heading,
        Some(usize::MAX),
    );
    assert!(matches!(sent, Err(Error::InvalidRange { .. })));
}
