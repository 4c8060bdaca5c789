//! What a tool that is built on the library needs: changes, positions, and its own records and orders.

use rotedit::{Change, Error, LineBuffer, Order, Pattern, Position, Records, Rule, Sort, Unit};

/// Lines with their endings, where each byte has a number that is its own.
struct Model {
    lines: Vec<Vec<(u8, usize)>>,
    is_closed: bool,
}

impl Model {
    fn of(text: &LineBuffer) -> Self {
        let mut numbers = 1..;
        let line = |line: rotedit::Line| {
            line.bytes()
                .iter()
                .copied()
                .chain(line.ending().as_str().bytes())
                .zip(&mut numbers)
                .collect()
        };
        Self { lines: text.lines().map(line).collect(), is_closed: text.end().line == text.len() }
    }

    fn replay(&mut self, change: &Change) {
        match change.clone() {
            Change::Replaced { range, text, .. } => {
                let offset = |at: Position| self.lines[..at.line].concat().len() + at.byte;
                let mut all = self.lines.concat();
                all.splice(
                    offset(range.start)..offset(range.end),
                    text.into_iter().map(|byte| (byte, 0)),
                );
                self.lines = all.split_inclusive(|it| it.0 == b'\n').map(Into::into).collect();
            }
            Change::Moved { lines, gap } if gap <= lines.start => {
                self.lines[gap..lines.end].rotate_right(lines.len())
            }
            Change::Moved { lines, gap } => self.lines[lines.start..gap].rotate_left(lines.len()),
            Change::Reordered { start, places } => {
                let old = self.lines[start..].to_vec();
                places.into_iter().zip(old).for_each(|(place, line)| self.lines[place] = line);
            }
            Change::FinalEnding { is_written, .. } => self.is_closed = is_written,
            _ => unreachable!(),
        }
    }

    fn text(&self) -> String {
        let text = String::from_utf8(self.lines.concat().iter().map(|it| it.0).collect()).unwrap();
        let open =
            text.strip_suffix("\r\n").or(text.strip_suffix('\n')).filter(|_| !self.is_closed);
        open.unwrap_or(&text).into()
    }

    fn find(&self, number: usize) -> Option<Position> {
        let within = |(line, bytes): (usize, &Vec<(u8, usize)>)| {
            Some(Position::new(line, bytes.iter().position(|it| it.1 == number)?))
        };
        self.lines.iter().enumerate().find_map(within)
    }
}

fn random_step(text: &mut LineBuffer, random: &mut fastrand::Rng) -> Result<(), Error> {
    let mut ends = [(); 2].map(|()| random.usize(..=text.byte_len()));
    ends.sort_unstable();
    let [start, end] = ends.map(|offset| text.position_at(offset).unwrap());
    let (lines, gap) = (start.line..end.line, random.usize(..=text.len()));
    match random.u8(..9) {
        0 | 1 => text
            .replace(start..end, random.choice(["", "x", "\n", "y\nz", "\r\n\n"]).unwrap())
            .map(drop),
        2 => text.move_lines(lines, gap),
        3 => text.cut(lines).map(drop),
        4 => text.paste(gap, &text.copy(lines)?),
        5 => text.sort_all(&Rule::Line, &"-u".parse().unwrap()),
        6 => text.reverse_records(&mut Records::at(text, &Rule::Line, lines)?),
        7 => text.replace_all(.., &"[ax]".parse().unwrap(), "<$0>").map(drop),
        _ => text.sort_all(&"json".parse().unwrap(), &Sort::default().deep()),
    }
}

#[test]
fn the_changes_lead_a_plain_copy_to_the_text_and_carry_each_character() {
    for seed in 0..2000 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let start = ["", "b\na\r\nb\nc", "{\n\"b\": 1,\n\"a\": 2\n}\n"][seed as usize % 3];
        let mut text = LineBuffer::from(start);
        for _ in 0..8 {
            let (mut model, revision) = (Model::of(&text), text.revision());
            let old = Model::of(&text);
            let way = random.u8(..4);
            for _ in 0..random.usize(1..4) {
                match way {
                    0 => _ = text.undo(),
                    1 => _ = text.redo(),
                    _ => _ = random_step(&mut text, random),
                }
            }
            let (now, bytes) = (text.revision(), text.to_string());
            let changes = text.changes_since(revision).unwrap();
            assert_eq!((text.revision(), text.to_string()), (now, bytes.clone()), "seed {seed}");
            changes.iter().for_each(|change| model.replay(change));
            assert_eq!(model.text(), bytes, "seed {seed}: {changes:?}");
            for (_, number) in old.lines.concat().into_iter().filter(|it| !it.0.is_ascii_control())
            {
                let carried = changes
                    .iter()
                    .try_fold(old.find(number).unwrap(), |at, change| change.carry(at));
                assert_eq!(carried.ok(), model.find(number), "seed {seed}: {changes:?}");
            }
        }
    }
}

#[test]
fn a_revision_that_the_history_has_dropped_is_refused() {
    let mut text = LineBuffer::from("a\nb\n");
    text.move_lines(0..1, 2).unwrap();
    let undone = text.revision();
    text.undo();
    text.cut(0..1).unwrap();
    assert_eq!(text.changes_since(undone), Err(Error::UnknownRevision));
}

#[test]
fn columns_and_offsets_are_those_of_ropey() {
    let random = &mut fastrand::Rng::with_seed(1);
    let source: String =
        (0..600).map(|_| random.choice(["a", "é", "€", "😀", "\n", "\r\n"]).unwrap()).collect();
    let (text, rope) = (LineBuffer::from(&source[..]), ropey::Rope::from(&source[..]));
    assert_eq!((text.byte_len(), text.position_at(source.len() + 1)), (source.len(), None));
    for (offset, _) in
        source.char_indices().filter(|&(offset, _)| !source[..offset].ends_with('\r'))
    {
        let position = text.position_at(offset).unwrap();
        assert_eq!(
            (position.line, text.offset_of(position)),
            (rope.byte_to_line(offset), Ok(offset))
        );
        let (ours, theirs) = (text.line(position.line).unwrap(), rope.line(position.line));
        let chars = theirs.byte_to_char(position.byte);
        for (unit, column) in [(Unit::Char, chars), (Unit::Utf16, theirs.char_to_utf16_cu(chars))] {
            assert_eq!(
                (ours.column(position.byte, unit), ours.byte_at(column, unit)),
                (Some(column), position.byte)
            );
        }
    }
}

#[test]
fn a_callers_records_get_separators_and_undo() {
    let source = "[\n  b(\n  ),\n  a\n]\n";
    let mut text = LineBuffer::from(source);
    let mut records = Records::from_ranges(&text, [1..3, 3..4]).unwrap();
    text.reorder_records(&mut records, [1, 0]).unwrap();
    assert_eq!(
        (text.to_string(), records.lines(1)),
        ("[\n  a,\n  b(\n  )\n]\n".into(), Some(2..4))
    );
    records.choose(0..1);
    text.move_records(&mut records, 2).unwrap();
    assert!(text == source && text.undo() && text.undo() && !text.undo());
    assert!(matches!(Records::from_ranges(&text, [1..3, 2..4]), Err(Error::InvalidRange { .. })));
}

#[test]
fn an_order_must_name_each_record_once_and_is_checked_like_any() {
    let mut text = LineBuffer::from("z: &x 1\nm: *x\n");
    let mut records = Records::all(&text, &"yaml".parse().unwrap()).unwrap();
    for order in [&[0, 0][..], &[1], &[0, 1, 2]] {
        assert!(matches!(
            text.reorder_records(&mut records, order.to_vec()),
            Err(Error::InvalidOrder { .. })
        ));
    }
    assert!(matches!(text.reorder_records(&mut records, [1, 0]), Err(Error::Unclear { .. })));
}

#[test]
fn records_stay_in_step_with_a_sort_that_deletes() {
    for rule in ["yaml", "indent", "line"] {
        let (mut text, rule) =
            (LineBuffer::from("p:\n  b: 1\n  a: 1\n  b: 1\nq: 1\n"), rule.parse().unwrap());
        let mut records = Records::at(&text, &rule, 1..4).unwrap();
        text.sort_records(&mut records, &Sort::default().unique()).unwrap();
        assert_eq!(records.chosen_lines(), 1..3);
        let mut outer = records.parent().unwrap_or(records);
        outer.choose_lines(0..3);
        let end = outer.len();
        text.move_records(&mut outer, end).unwrap();
        assert_eq!(text.to_string(), "q: 1\np:\n  a: 1\n  b: 1\n");
    }
}

#[test]
fn rules_sorts_and_patterns_print_as_they_parse() {
    let literal = Pattern::query("a.b/", false).unwrap();
    for rule in Rule::named().chain([
        "/a//".parse().unwrap(),
        "3".parse().unwrap(),
        Rule::Start(literal.clone()),
    ]) {
        assert_eq!(rule.to_string().parse(), Ok(rule));
    }
    let flags = [
        "",
        "-nru",
        "-bf --semver --deep --groups",
        r"-t\t -k2.1b,3n -k1",
        "-t' ' -k \"it's a:nr\" /a (b)/",
        "--date=mdy -k2D",
        "-n --date=dmy",
    ];
    let built = Sort::default().column("unit price").by(Order::Date).reversed().matching(literal);
    let sorts: Vec<Sort> =
        flags.iter().map(|flags| flags.parse().unwrap()).chain([built]).collect();
    for (index, sort) in sorts.iter().enumerate() {
        assert_eq!(sort.to_string().parse().as_ref(), Ok(sort), "{sort}");
        assert!(!sorts[..index].contains(sort));
    }
    assert_ne!("a".parse::<Pattern>(), Pattern::query("a", true));
}

#[test]
fn the_calls_that_take_records_by_mut_keep_them_current() {
    let samples = [
        ("yaml", "top:\n  b: 1\n  a:\n    # c\n    x: 1\n\n  c: 2\n  d: 3\nend: 1\n", 1),
        ("json", "[\n  [\n    2,\n    {\n      \"k\": 1\n    },\n    2,\n    3\n  ],\n  0\n]\n", 2),
        ("markdown", "# T\n\n## b\n\nx\n\n## a\n\n## b\n\nx\n\n# U\n", 2),
        ("csv", "h,i\nb,1\n\"a\nz\",2\nb,1\n", 1),
        ("line", "b\na\nb\nc\n", 0),
    ];
    for seed in 0..2000 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (rule, source, line) = samples[random.usize(..samples.len())];
        let (rule, mut text) = (&rule.parse().unwrap(), LineBuffer::from(source));
        let mut records = Records::at(&text, rule, line..line + 1).unwrap();
        while records.len() > 1 {
            let start = random.usize(..records.len());
            records.choose(start..start + random.usize(1..records.len() + 1));
            match random.usize(..5) {
                0 => text.reverse_records(&mut records),
                1 => text.rotate_records(&mut records, random.isize(-2..3)).map(drop),
                2 => text.unique_records(&mut records).map(drop),
                3 => text.sort_records(&mut records, &Sort::default()),
                _ if records.chosen().len() == records.len() => continue,
                _ => text.remove_records(&mut records).map(drop),
            }
            .unwrap();
            let key_line = records.key_line(0).unwrap();
            let fresh = Records::at(&text, rule, key_line..key_line + 1).unwrap();
            assert!(records.iter().eq(fresh.iter()), "{seed}: {text}");
            assert_eq!(
                records.parent().map(|it| Vec::from_iter(it.iter())),
                fresh.parent().map(|it| Vec::from_iter(it.iter())),
                "{seed}"
            );
        }
    }
}

#[test]
fn each_rule_gives_the_key_that_it_sorts_by() {
    for (rule, source, key) in [
        ("toml", "# why\n\"a b\".c = 1\n", "a b.c"),
        ("markdown", "## Title\n", "Title"),
        ("python", "@cache\nx = 1\n", "x"),
        ("csv", "h,i\n\"a,b\",1\n", "a,b"),
        ("indent", "  a: 1\n    b\n", "a: 1"),
        ("line", " a\0b\n", " a\0b"),
    ] {
        let text = LineBuffer::from(source);
        let records = Records::all(&text, &rule.parse().unwrap()).unwrap();
        assert_eq!(records.key(&text, 0).unwrap(), key.as_bytes(), "{rule}");
        assert!(matches!(records.key(&text, 1), Err(Error::InvalidRange { .. })));
    }
}

#[test]
fn every_verb_leaves_its_records_current() {
    for (rule, source) in
        [("csv", "n\nb\n\"a\nx\"\nc\n"), ("yaml", "- b\n- a\n- c\n"), ("line", "b\na\nc\n")]
    {
        let (rule, mut text): (Rule, _) = (rule.parse().unwrap(), LineBuffer::from(source));
        let mut records = Records::all(&text, &rule).unwrap();
        let block = text.copy_records(&records, &[0, 1]).unwrap();
        for step in 0..3 {
            match step {
                0 => drop(text.paste_records(&mut records, 3, &block).unwrap()),
                1 => drop(text.gather(&mut records, &"a".parse().unwrap(), 0).unwrap()),
                _ => {
                    records.choose(1..2);
                    text.send_records(&mut records, &mut LineBuffer::new(), &rule, None).unwrap();
                }
            }
            let fresh = Records::all(&text, &rule).unwrap();
            assert_eq!(records.revision(), text.revision());
            assert!(records.iter().eq(fresh.iter()), "step {step} under {rule}");
        }
    }
}

#[test]
fn a_caller_can_tell_the_causes_of_a_failure_apart() {
    use rotedit::UnclearKind::*;
    let sort = |rule: &str, flags: &str, text: &str| {
        LineBuffer::from(text)
            .sort_all(&rule.parse().unwrap(), &flags.parse().unwrap())
            .unwrap_err()
    };
    assert_eq!(sort("auto", "", "b\na\n"), Error::UnknownFormat);
    for (error, expected) in [
        (sort("yaml", "", "b: 'x\na: 1\n"), Unreadable),
        (sort("csv", "", "2,5\n1,6\n3,7\n"), AmbiguousSelection),
        (sort("line", "-D", "02/01/2021\n01/02/2021\n"), AmbiguousKey),
        (sort("yaml", "", "b: &x 1\na: *x\n"), Refused),
    ] {
        assert!(matches!(error, Error::Unclear { kind, .. } if kind == expected), "{error:?}");
    }
}
