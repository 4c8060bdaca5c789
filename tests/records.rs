//! Records of arbitrary bytes under every rule, and of texts at the limits.

use rotedit::{Error, LineBuffer, Records, Rule, Sort, Strategy};

const RULES: [&str; 7] = ["line", "paragraph", "indent", "heading", "csv", "/[ab]/", "2"];

fn random_text(random: &mut fastrand::Rng) -> Vec<u8> {
    const MARGINS: [&str; 7] = ["", "", "", "  ", "  ", "    ", "\t"];
    const WORDS: &str = "a|a|b|b|c|1|2|a,|b,|k:|- |# |# |# a|# b|## |## c|===|---|{|}|[|],|else|@d|#[t]|// |;|,|</|>| ";
    const RARE: [&[u8]; 12] = [
        b"\"", b"'''", b"/*", b"*/", b"```", b"\\", b"<!--", b"-->", b"\xFF", b"\0", b"#!/", b"#if",
    ];
    let (mut text, words) = (Vec::new(), WORDS.split('|').collect::<Vec<_>>());
    for _ in 0..random.usize(..14) {
        text.extend(random.choice(MARGINS).unwrap().bytes());
        text.extend(random.choice(["", "", "", "", "", "# "]).unwrap().bytes());
        for _ in 0..random.choice([0, 0, 1, 1, 1, 2, 3]).unwrap() {
            match random.u8(..16) {
                0 => text.extend(random.choice(RARE).unwrap()),
                _ => text.extend(random.choice(&words).unwrap().bytes()),
            }
        }
        text.extend(random.choice(["\n", "\n", "\n", "\r\n"]).unwrap().bytes());
    }
    text
}

/// The lines in order of their bytes, and without commas if those may move.
fn bag(text: &LineBuffer, rule: &Rule) -> Vec<Vec<u8>> {
    let may_move = |byte: &u8| matches!(rule, Rule::Indent) && b", \t".contains(byte);
    let lines =
        text.lines().map(|line| [&line.bytes(), line.ending().as_str().as_bytes()].concat());
    let mut bag: Vec<Vec<u8>> =
        lines.map(|line| line.into_iter().filter(|byte| !may_move(byte)).collect()).collect();
    bag.sort();
    bag
}

/// Gives `check` a text and some records of it, and then undoes what it did.
fn for_many(
    check: impl Fn(&mut LineBuffer, Records, &mut fastrand::Rng, &str) -> Result<(), Error>,
) {
    for rule in RULES {
        let mut changed = 0;
        for seed in 0..10_000 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let bytes = random_text(random);
            let mut text = LineBuffer::from(bytes.clone());
            text.set_strategy(*random.choice(Strategy::ALL).unwrap());
            let (start, case) = (random.usize(..=text.len()), bytes.escape_ascii());
            let (case, rule) = (format!("{rule}, seed {seed}: {case}"), rule.parse().unwrap());
            let records = match random.bool() {
                true => Records::all(&text, &rule).and_then(|all| all.or_children(&text)),
                false => Records::at(&text, &rule, start..random.usize(start..=text.len())),
            };
            let outcome = records.and_then(|records| check(&mut text, records, random, &case));
            assert!(matches!(outcome, Ok(()) | Err(Error::Unclear { .. })), "{case}: {outcome:?}");
            changed += usize::from(text.undo());
            while text.undo() {}
            assert!(text.to_bytes() == bytes, "{case}");
        }
        assert!(changed > 50, "{rule}: only {changed} texts changed");
    }
}

#[test]
fn each_call_keeps_the_lines_and_is_one_undo_step() {
    for_many(|text, mut records, random, case| {
        let (before, bytes) = (bag(text, records.rule()), text.to_bytes());
        let (gap, call) = (random.usize(..=records.len()), random.u8(..9));
        let beyond = records.chosen().end.max(gap)..records.len();
        let outcome = match call {
            0 => {
                text.sort(&records, &random.choice(["", "-rf", "-V /b/"]).unwrap().parse().unwrap())
            }
            1 => text.reverse(&records),
            2 => text.rotate(&records, random.isize(-9..9)).map(drop),
            3 => text.gather(&records, &"a".parse().unwrap(), gap).map(drop),
            4 => text.swap_records(&mut records, beyond).map(drop),
            5 => text.unique(&records).map(drop),
            6 => text.sort(&records, &"-u".parse().unwrap()),
            7 => text.cut_records(&records).map(drop),
            _ => text.paste_records(&records, gap, &text.copy(records.chosen_lines())?).map(drop),
        };
        let after = bag(text, records.rule());
        match call {
            _ if outcome.is_err() => assert!(text.to_bytes() == bytes, "{case}"),
            0..5 => assert_eq!(after, before, "{case}"),
            5..8 => assert!(after.iter().all(|line| before.contains(line)), "{case}"),
            _ => assert!(before.iter().all(|line| after.contains(line)), "{case}"),
        }
        if text.undo() {
            assert!(text.to_bytes() == bytes && text.redo(), "{case}");
        }
        outcome
    });
}

#[test]
fn sorting_twice_is_sorting_once() {
    for_many(|text, records, _, case| {
        let sort = |text: &mut LineBuffer| {
            let all = Records::all(text, records.rule())?.or_children(text)?;
            text.sort(&all, &Sort::default()).map(|()| text.to_bytes().escape_ascii().to_string())
        };
        let once = sort(text)?;
        assert_eq!(sort(text), Ok(once), "{case}");
        Ok(())
    });
}

#[test]
fn a_move_and_its_inverse_restore_the_bytes() {
    for_many(|text, mut records, random, case| {
        let (bytes, chosen) = (text.to_bytes(), records.chosen());
        let (there, back) = match random.bool() {
            true => (random.usize(..=chosen.start), chosen.end),
            false => (random.usize(chosen.end..=records.len()), chosen.start),
        };
        assert!(text.move_records(&mut records, there)?.len() <= 2, "{case}");
        if records.chosen() != chosen {
            text.move_records(&mut records, back).expect(case);
        }
        assert_eq!(
            text.to_bytes().escape_ascii().to_string(),
            bytes.escape_ascii().to_string(),
            "{case}"
        );
        Ok(())
    });
}

#[test]
fn records_of_another_state_are_refused() {
    let mut text = LineBuffer::from("b\na\n");
    let records = Records::all(&text, &Rule::Indent).unwrap();
    text.cut(0..1).unwrap();
    assert_eq!(text.reverse(&records), Err(Error::StaleRecords));
    assert_eq!(LineBuffer::from("b\na\n").unique(&records), Err(Error::StaleRecords));
}

#[test]
fn depth_takes_no_stack() {
    // A tab is eight columns, which keeps the text small.
    let line = |depth: usize| "\t".repeat(depth / 8) + &" ".repeat(depth % 8) + "x\n";
    let text = LineBuffer::from((0..8000).map(line).collect::<String>());
    let small_stack = std::thread::Builder::new().stack_size(64 << 10);
    let innermost = small_stack.spawn(move || Records::at(&text, &Rule::Indent, 7999..8000));
    assert_eq!(innermost.unwrap().join().unwrap().unwrap().parents().len(), 7999);
}

#[test]
fn a_long_list_keeps_in_step_with_its_moves() {
    let spans = |records: &Records| -> Vec<_> {
        (0..records.len()).map(|index| (records.lines(index), records.key_line(index))).collect()
    };
    for seed in 0..50 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let kinds = ["a\n", "b\n  c\n", "# d\ne\n", "f\n\n", "g\n  h\n    i\n"];
        let run = |_| random.choice(kinds).unwrap().repeat(random.choice([1, 3, 150]).unwrap());
        let mut text = LineBuffer::from((0..12).map(run).collect::<String>());
        let mut records = Records::all(&text, &Rule::Indent).unwrap();
        for _ in 0..10 {
            let mut ends = [(); 4].map(|()| random.usize(..=records.len()));
            ends.sort_unstable();
            records.choose(ends[0]..ends[1]);
            text.swap_records(&mut records, ends[2]..ends[3]).unwrap();
            let found = Records::all(&text, &Rule::Indent).unwrap();
            assert_eq!(spans(&records), spans(&found), "seed {seed}");
        }
    }
}
