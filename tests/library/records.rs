//! Records of arbitrary bytes under every rule, and of texts at the limits.
//!
//! `ROTEDIT_SEEDS=1000000 cargo test --release --test library records::` tries more texts.

use rotedit::{Error, LineBuffer, Records, Rule, Sort, Strategy};

const RULES: [&str; 7] = ["line", "paragraph", "indent", "heading", "csv", "/[ab]/", "2"];

fn random_text(random: &mut fastrand::Rng) -> Vec<u8> {
    const MARGINS: [&str; 7] = ["", "", "", "  ", "  ", "    ", "\t"];
    const WORDS: &str = "a|a|b|b|c|1|2|a,|b,|k:|- |# |# |# a|# b|## |## c|===|---|{|}|[|],|else|@d|#[t]|// |;|,|</|>| ";
    const RARE: [&[u8]; 12] = [
        b"\"", b"'''", b"/*", b"*/", b"```", b"\\", b"<!--", b"-->", b"\xFF", b"\0", b"#!/", b"#if",
    ];
    let (mut text, words) = (Vec::new(), WORDS.split('|').collect::<Vec<_>>());
    for _ in 0..random.usize(..14) * random.usize(1..=2) {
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

/// Each sibling as its key line and all its text, less the marks that belong to its place. A comment
/// that stands alone has no key line.
fn listed(text: &LineBuffer, records: &Records) -> Vec<(Option<Vec<u8>>, Vec<u8>)> {
    let list = |index| {
        let key = records.key_line(index).map(|key| unmarked(text, records.rule(), key..key + 1));
        (key, unmarked(text, records.rule(), records.lines(index).unwrap()))
    };
    (0..records.len()).map(list).collect()
}

fn unmarked(text: &LineBuffer, rule: &Rule, lines: std::ops::Range<usize>) -> Vec<u8> {
    let is_mark = |byte: &u8| matches!(rule, Rule::Indent) && b", \t".contains(byte);
    let lines = lines.flat_map(|line| [&text.line(line).unwrap().bytes()[..], b"\n"].concat());
    lines.filter(|byte| !is_mark(byte)).collect()
}

/// The bytes that are no blanks, with how often each occurs.
fn tally<'a>(parts: impl IntoIterator<Item = &'a Vec<u8>>) -> [usize; 256] {
    let mut counts = [0; 256];
    let bytes = parts.into_iter().flatten().filter(|byte| !b" \t\r\n,\";".contains(byte));
    bytes.for_each(|&byte| counts[usize::from(byte)] += 1);
    counts
}

/// Gives `check` a text and some records of it, and then undoes what it did.
fn for_many(
    check: impl Fn(&mut LineBuffer, Records, &mut fastrand::Rng, &str) -> Result<(), Error>,
) {
    let seeds = std::env::var("ROTEDIT_SEEDS").map_or(10_000, |seeds| seeds.parse().unwrap());
    for rule in RULES {
        let (mut changed, rule): (_, Rule) = (0, rule.parse().unwrap());
        for seed in 0..seeds {
            let random = &mut fastrand::Rng::with_seed(seed);
            let bytes = random_text(random);
            let mut text = LineBuffer::from(bytes.clone());
            text.set_strategy(*random.choice(Strategy::ALL).unwrap());
            let (start, case) = (random.usize(..=text.len()), bytes.escape_ascii());
            let case = format!("{rule}, seed {seed}: {case}");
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
fn each_verb_reads_back_as_a_plain_model_has_it_or_changes_nothing() {
    let patterns = ["a".parse().unwrap()];
    for_many(|text, mut records, random, case| {
        // Something to redo, which a refusal must leave.
        text.replace(text.end()..text.end(), "!")?;
        text.undo();
        let (bytes, revision, len) = (text.to_bytes(), text.revision(), text.len());
        let (old, chosen, rule) =
            (listed(text, &records), records.chosen(), records.rule().clone());
        let span = records
            .lines(0)
            .map_or(0..0, |first| first.start..records.lines(old.len() - 1).unwrap().end);
        let before = unmarked(text, &rule, 0..len);

        let mut model: Vec<usize> = (0..old.len()).collect();
        let mut places: Vec<usize> =
            chosen.clone().filter(|&index| old[index].0.is_some()).collect();
        let mut items = places.clone();
        let (gap, amount, verb) = (random.usize(..=old.len()), random.isize(-9..9), random.u8(..8));
        let case =
            &format!("{case}, verb {verb} on {chosen:?} of {span:?}, gap {gap}, amount {amount}");
        let has_comma = |index: usize| {
            records
                .lines(index)
                .unwrap()
                .any(|line| text.line(line).unwrap().bytes().contains(&b','))
        };
        // Whether a comma is part of a key or a text is for the tables of cases to show.
        let is_plain = !items.iter().any(|&index| has_comma(index)) && !matches!(rule, Rule::Csv);
        let raw = |lines: std::ops::Range<usize>| -> Vec<_> {
            lines.map(|line| text.line(line).unwrap().bytes().to_vec()).collect()
        };
        let outcome = match verb {
            0 if is_plain => {
                items.sort_by_key(|&index| {
                    let key = text.line(records.key_line(index).unwrap()).unwrap().bytes();
                    let indent = key.iter().take_while(|byte| b" \t".contains(byte)).count();
                    key[if matches!(rule, Rule::Line) { 0 } else { indent }..].to_vec()
                });
                text.sort_records(&mut records, &Sort::default())
            }
            1 if is_plain => {
                let mut seen = std::collections::HashSet::new();
                places.retain(|&index| seen.insert(raw(records.lines(index).unwrap())));
                model.retain(|index| !items.contains(index) || places.contains(index));
                places.clear();
                text.unique_records(&mut records.clone()).map(drop)
            }
            ..=2 => {
                items.reverse();
                text.reverse_records(&mut records.clone())
            }
            3 => {
                items.rotate_left(
                    amount.checked_rem_euclid(places.len() as isize).unwrap_or(0) as usize
                );
                text.rotate_records(&mut records, amount).map(drop)
            }
            // A comment above the first record may be a title, which stays in place.
            4 if records.key_line(chosen.start)
                == records.lines(chosen.start).map(|it| it.start) =>
            {
                places = model.iter().copied().filter(|&index| old[index].0.is_some()).collect();
                items = places.clone();
                let is_match =
                    |index: usize| chosen.contains(&index) && old[index].1.contains(&b'a');
                items.sort_by_key(
                    |&index| if is_match(index) { 1 } else { 2 * u8::from(index >= gap) },
                );
                text.gather(&mut records.clone(), &patterns[0], gap).map(drop)
            }
            4 | 5 => {
                let other = chosen.end.max(gap)..old.len();
                if !chosen.is_empty() && !other.is_empty() {
                    model =
                        [0..chosen.start, other.clone(), chosen.end..other.start, chosen.clone()]
                            .into_iter()
                            .flatten()
                            .collect();
                }
                places.clear();
                text.swap_records(&mut records.clone(), other).map(drop)
            }
            6 => {
                model.drain(chosen.clone());
                places.clear();
                text.remove_records(&mut records.clone()).map(drop)
            }
            _ => {
                model.splice(gap..gap, chosen.clone());
                places.clear();
                text.paste_records(&mut records.clone(), gap, &text.copy(records.chosen_lines())?)
                    .map(drop)
            }
        };
        if outcome.is_err() || text.revision() == revision {
            assert!(text.to_bytes() == bytes && !text.undo(), "{case}");
            assert!(text.redo() && text.to_bytes().ends_with(b"!") && text.undo(), "{case}");
            outcome?;
        }
        places.iter().zip(items).for_each(|(&place, item)| model[place] = item);
        let (after, result) = (unmarked(text, &rule, 0..text.len()), text.to_bytes());
        let case = &format!("{case}, result {}", result.escape_ascii());
        let all_old = old.iter().map(|record| &record.1);
        let all_new = model.iter().map(|&index| &old[index].1);
        assert_eq!(tally(all_old.chain([&after])), tally(all_new.chain([&before])), "{case}");

        let keys: Vec<_> = model.iter().filter_map(|&index| old[index].0.clone()).collect();
        // A table's header is told from its rows, so other rows may give another.
        // A comment at either end may join another body.
        let ends_in_items =
            [model.first(), model.last()].iter().flatten().all(|&&index| old[index].0.is_some());
        if keys.len() > 1 && ends_in_items && !matches!(rule, Rule::Csv) {
            let found =
                Records::at(text, &rule, span.start..span.end + text.len() - len).expect(case);
            let found = listed(text, &found).into_iter().filter_map(|record| record.0);
            assert_eq!(found.collect::<Vec<_>>(), keys, "{case}");
        }
        if text.undo() {
            assert!(text.to_bytes() == bytes && text.redo() && text.to_bytes() == result, "{case}");
        }
        Ok(())
    });
}

#[test]
fn a_text_that_threads_share_gives_what_a_plain_model_does() {
    let random = &mut fastrand::Rng::with_seed(1);
    let mut record = |_| match (random.u32(..30_000), random.u8(..4)) {
        (key, 0) => format!("{key} = /*\nx\n\n{key}\n*/\n"),
        (key, 1) => format!("# about\n{key}:\n  child\n"),
        (key, _) => format!("{key}\n"),
    };
    let records: Vec<String> = (0..150_000).map(&mut record).collect();
    let whole = records.concat();
    let lines: Vec<String> = whole.split_inclusive('\n').map(Into::into).collect();
    for (rule, mut model) in [(Rule::Indent, records), (Rule::Line, lines)] {
        let mut text = LineBuffer::from(&whole[..]);
        let all = Records::all(&text, &rule).unwrap();
        assert_eq!(all.len(), model.len());
        let mut seen = std::collections::HashSet::new();
        model.retain(|record| seen.insert(record.clone()));
        assert_eq!(text.unique_records(&mut all.clone()), Ok(all.len() - model.len()));
        assert!(text.to_string() == model.concat(), "{rule}");
    }
}

#[test]
fn sorting_twice_is_sorting_once() {
    for_many(|text, records, _, case| {
        let sort = |text: &mut LineBuffer| {
            let all = Records::all(text, records.rule())?.or_children(text)?;
            text.sort_records(&mut all.clone(), &Sort::default())
                .map(|()| text.to_bytes().escape_ascii().to_string())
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
    assert_eq!(text.reverse_records(&mut records.clone()), Err(Error::StaleRecords));
    assert_eq!(
        LineBuffer::from("b\na\n").unique_records(&mut records.clone()),
        Err(Error::StaleRecords)
    );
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

#[test]
fn a_copy_that_would_fall_into_more_records_is_refused() {
    let mut text = LineBuffer::from("  #[t]{\n  [\n  b,\na,b\n  b,}\n");
    let records = Records::at(&text, &Rule::Indent, 0..2).unwrap();
    let block = text.copy(records.chosen_lines()).unwrap();
    assert!(matches!(
        text.paste_records(&mut records.clone(), 1, &block),
        Err(Error::Unclear { .. })
    ));
}

#[test]
fn a_copy_of_a_sibling_keeps_its_indent() {
    let (copied, rest) = ("  # \n# \n    #if\n", "    x\n");
    let mut text = LineBuffer::from([copied, rest].concat());
    let records = Records::at(&text, &Rule::Indent, 2..4).unwrap();
    let outcome = text.paste_records(&mut records.clone(), 0, &text.copy(0..3).unwrap());
    assert_eq!(text.to_string(), copied.repeat(1 + usize::from(outcome.is_ok())) + rest);
}
