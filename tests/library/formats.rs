//! Arbitrary tokens under every format, and texts at the limits.
//!
//! `ROTEDIT_SEEDS=200000 cargo test --release --test library formats::` tries more texts.

use std::ops::Range;

use rotedit::{Change, Error, LineBuffer, Position, Records, Rule, Sort, Verb};

const CASES: &str = include_str!("../program/formats.txt");
const MEANING: &str = include_str!("../program/orders_with_meaning.txt");

fn formats() -> impl Iterator<Item = Rule> {
    Rule::named().filter(|rule| matches!(rule, Rule::Format(_)))
}

/// The texts of the table of cases, with the rule for each.
fn samples(with_meaning: bool) -> Vec<(String, String)> {
    let sample = |row: &str| {
        let cells: Vec<_> = row.split(" ┆ ").collect();
        let text = cells.get(2)?.replace(r"\\", "\u{1}").replace(r"\n", "\n").replace(r"\t", "\t");
        let rule = Rule::Auto.for_file(Some(cells[0].as_ref()), &LineBuffer::new());
        Some((rule.to_string(), text.replace('\u{1}', "\\")))
    };
    let rows = CASES.lines().skip(1).chain(MEANING.lines().filter(|_| with_meaning));
    rows.filter_map(sample).collect()
}

/// Samples of `rule` and a few of others, with some of their bytes and lines changed.
fn random_text(random: &mut fastrand::Rng, samples: &[(String, String)], rule: &str) -> Vec<u8> {
    let own: Vec<_> = samples.iter().filter(|sample| sample.0 == rule).collect();
    let mut text = Vec::new();
    for _ in 0..random.usize(1..4) {
        let sample = random.choice(&own).copied().filter(|_| random.u8(..6) > 0);
        text.extend(sample.or(random.choice(samples)).unwrap().1.bytes());
    }
    for _ in 0..random.usize(..4) {
        let (at, from) = (random.usize(..=text.len()), random.usize(..=text.len()));
        let piece = text[from..text.len().min(from + random.usize(..12))].to_vec();
        match random.u8(..3) {
            0 => drop(text.splice(at..at, piece)),
            1 => drop(text.drain(from..from + piece.len())),
            _ => text.insert(at, *random.choice(b"\n\n\n \t\\\"'`(){}[]<>,;:#/*-$%\xFF").unwrap()),
        }
    }
    text
}

/// The letters of `lines`, which no separator has.
fn letters(text: &LineBuffer, lines: Range<usize>) -> Vec<u8> {
    let bytes = lines.flat_map(|line| text.line(line).unwrap().bytes().to_vec());
    bytes.filter(u8::is_ascii_alphabetic).collect()
}

/// Moves some records, and checks that they are then found where they went.
fn check_move(
    text: &mut LineBuffer,
    mut records: Records,
    gap: usize,
    case: &str,
) -> Result<(), Error> {
    let keys = |text: &LineBuffer, records: &Records| -> Vec<_> {
        let lines = (0..records.len()).map(|index| records.key_line(index));
        lines.map(|line| line.map(|line| letters(text, line..line + 1))).collect()
    };
    let (mut model, chosen) = (keys(text, &records), records.chosen());
    if gap <= chosen.start {
        model[gap..chosen.end].rotate_right(chosen.len());
    } else if gap >= chosen.end {
        model[chosen.start..gap].rotate_left(chosen.len());
    } else {
        return Ok(());
    }
    text.move_records(&mut records, gap)?;
    assert_eq!(keys(text, &records), model, "{case}");
    let moved = records.chosen().filter_map(|index| records.key_line(index));
    for line in moved.filter(|_| text.to_bytes().len() < 2000) {
        let found = Records::at(text, records.rule(), line..line + 1).expect(case);
        // The line of an only key stands for its document.
        if found.parents().len() >= records.parents().len() {
            assert_eq!(found.key_line(found.chosen().start), Some(line), "{case}");
        }
    }
    Ok(())
}

/// Reorders all the siblings of `records`, and checks that each is then found whole.
fn check_order(
    text: &mut LineBuffer,
    mut records: Records,
    case: &str,
    reorder: impl FnOnce(&mut LineBuffer, &Records) -> Result<(), Error>,
) -> Result<(), Error> {
    records.choose(0..records.len());
    let keys = (0..records.len()).filter_map(|index| records.key_line(index));
    let (keys, start) = (keys.collect::<Vec<_>>(), text.revision());
    reorder(text, &records)?;
    let changes = text.changes_since(start)?;
    for key in keys {
        let carry = |at: Position, change: &Change| change.carry(at).unwrap_or_else(|at| at);
        let line = changes.iter().fold(Position::new(key, 0), carry).line;
        let found = Records::at(text, records.rule(), line..line + 1).expect(case);
        if found.parents().len() == records.parents().len() {
            assert_eq!(found.key_line(found.chosen().start), Some(line), "{case}");
        }
    }
    Ok(())
}

/// Moves some records into another, and checks that they are kept in step with the text.
fn check_transfer(
    text: &mut LineBuffer,
    mut records: Records,
    random: &mut fastrand::Rng,
    case: &str,
) -> Result<(), Error> {
    let line = random.usize(..=text.len()).checked_sub(1);
    let parent = line.map(|line| Records::at(text, records.rule(), line..line + 1)).transpose()?;
    let keys = |records: &Records| {
        records.chosen().filter_map(|it| records.key_line(it)).collect::<Vec<_>>()
    };
    let count = keys(&records).len();
    // A comment that stood alone may join a neighbour.
    if count < records.chosen().len() {
        return Ok(());
    }
    assert!(text.move_into(&mut records, parent)?.rotations.len() <= 2, "{case}");
    assert_eq!(keys(&records).len(), count, "{case}, into {line:?}");
    for key in keys(&records) {
        let found = Records::at(text, records.rule(), key..key + 1).expect(case);
        assert_eq!(keys(&found), [key], "{case}, into {line:?}");
    }
    Ok(())
}

#[test]
fn a_move_in_and_out_again_restores_the_bytes() {
    let mut moved = 0;
    for (rule, sample) in samples(false) {
        let (rule, mut text): (Rule, _) = (rule.parse().unwrap(), LineBuffer::from(&sample[..]));
        for line in 0..text.len() {
            let Ok(mut records) = Records::at(&text, &rule, line..line + 1) else { continue };
            let Some(above) = records.chosen().next().and_then(|first| first.checked_sub(1)) else {
                continue;
            };
            let mut parent = records.clone();
            parent.choose(above..above + 1);
            if text.move_into(&mut records, Some(parent)).is_ok() {
                let outer = records.parent().expect(&sample);
                let gap = outer.chosen().end;
                text.move_among(&mut records, outer, gap).expect(&sample);
                assert_eq!(text.to_string(), sample, "{rule}, line {line}");
                moved += 1;
            }
        }
    }
    assert!(moved > 30, "{moved}");
}

#[test]
fn any_text_is_reordered_as_planned_or_left_alone() {
    std::thread::scope(|scope| formats().for_each(|rule| _ = scope.spawn(|| try_many(rule))));
}

fn try_many(rule: Rule) {
    let seeds = std::env::var("ROTEDIT_SEEDS").map_or(1500, |seeds| seeds.parse().unwrap());
    let samples = samples(true);
    let mut changed = 0;
    for seed in 0..seeds {
        let random = &mut fastrand::Rng::with_seed(seed);
        let bytes = random_text(random, &samples, &rule.to_string());
        let mut text = LineBuffer::from(bytes.clone());
        let (start, verb) = (random.usize(..=text.len()), random.u8(..13));
        let lines = start..text.len().min(start + random.usize(1..4));
        let case =
            &format!("{rule}, seed {seed}, {lines:?}, verb {verb}: {}", bytes.escape_ascii());
        let mut before = letters(&text, 0..text.len());
        let outcome = Records::at(&text, &rule, lines).and_then(|records| {
            let gap = random.usize(..=records.len());
            match verb {
                0 => text.sort_records(&mut records.or_children(&text)?, &Sort::default()),
                1 => text.reverse_records(&mut Records::all(&text, &rule)?.or_children(&text)?),
                2 => {
                    let block = text.copy(records.chosen_lines())?;
                    before.extend(letters(&text, records.chosen_lines()));
                    text.paste_records(&mut records.clone(), gap, &block).map(drop)
                }
                3 => {
                    let cut = letters(&text, records.chosen_lines());
                    text.remove_records(&mut records.clone())?;
                    cut.iter().for_each(|it| {
                        _ = before.remove(before.iter().position(|b| b == it).unwrap())
                    });
                    Ok(())
                }
                4 | 5 => check_transfer(&mut text, records, random, case),
                6 => {
                    let lines: Vec<_> = (0..text.len()).filter(|_| random.u8(..3) == 0).collect();
                    let sort = random
                        .choice([
                            "--deep",
                            "--groups",
                            "--only /[a-m]/",
                            "--within /.+/",
                            "--marked",
                        ])
                        .unwrap()
                        .parse()
                        .unwrap();
                    let verbs = [Verb::MoveToStart, Verb::MoveToEnd, Verb::Sort(&sort)];
                    text.apply_at_each(&rule, &lines, random.choice(verbs).unwrap())
                }
                7 => check_order(&mut text, records, case, |text, it| {
                    text.rotate_records(&mut it.clone(), 1).map(drop)
                }),
                8 => check_order(&mut text, records, case, |text, it| {
                    text.gather(&mut it.clone(), &"[aeb]".parse().unwrap(), gap.min(it.len()))
                        .map(drop)
                }),
                9 => {
                    // Only the letters of repeats may go.
                    text.unique_records(&mut Records::all(&text, &rule)?.or_children(&text)?)?;
                    let after = letters(&text, 0..text.len());
                    assert!(before.iter().all(|letter| after.contains(letter)), "{case}");
                    before = after;
                    Ok(())
                }
                10 if gap > records.chosen().end => {
                    text.swap_records(&mut records.clone(), gap - 1..gap).map(drop)
                }
                _ => check_move(&mut text, records, gap, case),
            }
        });
        assert!(matches!(outcome, Ok(()) | Err(Error::Unclear { .. })), "{case}: {outcome:?}");
        if outcome.is_ok() {
            // The names of LaTeX's headings change with their levels.
            let keeps_letters = !matches!(verb, 4 | 5) || rule.to_string() != "latex";
            let mut after = letters(&text, 0..text.len());
            before.sort_unstable();
            after.sort_unstable();
            assert!(
                before == after || !keeps_letters,
                "{case} gave {}",
                text.to_bytes().escape_ascii()
            );
            changed += usize::from(text.undo());
        }
        assert!(text.to_bytes() == bytes && !text.undo(), "{case}");
    }
    assert!(changed > 20, "{rule}: only {changed} texts changed");
}

#[test]
fn depth_takes_no_stack() {
    let text = LineBuffer::from("[\n".repeat(100_000) + "2,\n1\n" + &"]\n".repeat(100_000));
    let small_stack = std::thread::Builder::new().stack_size(128 << 10);
    let find = move || Records::at(&text, &"json".parse().unwrap(), 100_000..100_001);
    let innermost = small_stack.spawn(find).unwrap().join().unwrap().unwrap();
    assert_eq!((innermost.len(), innermost.parents().len()), (2, 100_000));
}

#[test]
fn markdown_is_read_alike_across_the_windows_of_its_parser() {
    let section = "# a\n\n- b\n\n  # no\n```\n\n# no\n```\nTitle\n=====\n";
    let text =
        LineBuffer::from(section.repeat(60_000) + "```\n" + &"# no\n".repeat(300_000) + "```\n");
    assert_eq!(Records::all(&text, &Rule::Heading).unwrap().len(), 120_000);
}
