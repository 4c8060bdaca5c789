//! Each quick way for large texts must give what the general way gives.
#![cfg(feature = "validate")]

use rotedit::{LineBuffer, Position, Query, Records, Rule, Verb};

/// A JSON value, mostly as a formatter would lay it out with `newline`.
fn json(random: &mut fastrand::Rng, depth: usize, newline: &str) -> String {
    let scalars = ["1", "-2.5e3", "true", "null", r#""a, \"b\": {""#, r#""é\\""#, "[]", "{}"];
    let keys = ["a", "b", "", "é", "a b", "long key 1", "long key 2", "long key"];
    if depth > 3 || depth > 0 && random.u8(..3) == 0 {
        return random.choice(scalars).unwrap().into();
    }
    let (is_object, newline) = (random.u8(..4) > 0, if random.u8(..9) == 0 { "" } else { newline });
    let mut text = String::from(if is_object { "{" } else { "[" });
    for index in 0..random.usize(1..5) {
        let oddity = [" ,", ", ", ",\n", ","][random.usize(..99).min(3)];
        text += &format!("{}{newline}", if index == 0 { "" } else { oddity });
        text += &" ".repeat(if random.u8(..20) == 0 { 1 } else { 0 });
        if is_object {
            let rare = [r"\u0061", "moduleNameMapper"].get(random.usize(..300)).copied();
            text += &format!("\"{}\": ", rare.or(random.choice(keys)).unwrap());
        }
        text += &json(random, depth + 1, newline);
    }
    text + newline + if is_object { "}" } else { "]" }
}

#[test]
fn strict_json_is_sorted_as_json_with_a_comment_is() {
    let (rule, sort, mut changes) = ("json".parse().unwrap(), "--deep".parse().unwrap(), 0);
    for seed in 0..1500 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let text = json(random, 0, ["\n", "\r\n", ""][seed as usize % 3]);
        let ending = random.choice(["", "\n"]).unwrap();
        let [strict, commented] = ["", "/*c*/"].map(|comment| {
            let old = format!("{text}{comment}{ending}");
            let mut buffer = LineBuffer::from(&*old);
            let outcome =
                buffer.sort_all(&rule, &sort).map(|()| buffer.to_string().replace("/*c*/", ""));
            buffer.undo();
            assert_eq!(buffer.to_string(), old);
            outcome
        });
        assert_eq!(strict, commented, "seed {seed}: {text}");
        changes += usize::from(strict.is_ok_and(|it| !it.starts_with(&text)));
    }
    assert!(changes > 700, "only {changes} changed");
}

#[test]
fn a_slide_among_records_is_a_slide_in_the_whole_text() {
    for (format, above, record, below) in [
        ("json", "{\n", "\"k@\": {\n\"a\": [1, @],\n\"b\": [\n2,\n3\n]\n},\n", "\"z\": 0\n}\n"),
        (
            "yaml",
            "",
            "k@:\n  - [a, 1, @]\n  - b c\n  - d: &x@ e\n    f: [&y@ 2, *y@]\n",
            "z: [*x3, *x9, *x20]\n",
        ),
        ("toml", "", "[k@]\na = [1, 2]\nb = { c = 1, d = @ }\n\n", ""),
        ("xml", "<r>\n", "<k a=\"1\" b=\"@\">\none two\n</k>\n", "</r>\n"),
        ("python", "", "def f@(a, b=1):\n    g(\n        a,  # c d\n        b,\n    )\n\n", ""),
        ("markdown", "", "# k @\n\nsee (a, b) now\n\n| a | b |\n|---|---|\n| 1 | @ |\n\n", ""),
    ] {
        let records = (0..40).map(|index| record.replace('@', &index.to_string()));
        let mut text = LineBuffer::from([above, &String::from_iter(records), below].concat());
        let (rule, random): (Rule, _) = (format.parse().unwrap(), &mut fastrand::Rng::with_seed(1));
        let (mut records, mut changes) = (Records::all(&text, &rule).unwrap(), 0);
        for _ in 0..200 {
            let line = random.usize(..text.len());
            let position = Position::new(line, random.usize(..=text.line(line).unwrap().len()));
            let (distance, mut whole) = (random.choice([-1, 1]).unwrap(), text.clone());
            records.refresh(&text, line..line + 1).unwrap();
            let slid = text
                .slide_item_among(&mut records, position..position, distance, |_, _, _| {})
                .map(|it| it.start);
            assert_eq!(
                slid,
                whole.slide_item(&rule, position, distance),
                "{format} at {position:?}"
            );
            assert_eq!(text.to_string(), whole.to_string(), "{format} at {position:?}");
            changes += usize::from(slid.is_ok());
        }
        assert!(changes > 20, "only {changes} slides in {format}");
    }
}

#[test]
fn a_paste_in_long_toml_is_quiet_only_if_the_result_parses() {
    let tables = "[a]\nb = 1\nc.d = 2\n[a.e]\nf = 3\n[[g]]\nb = 4\n[g.h]\ne = 5\n[[g]]\nh = 6\n[i.c]\nc = 7\n[i]\nd.x = 8\n";
    let filler =
        |name: usize| String::from_iter((0..400).map(|it| format!("[t{name}-{it}]\nv = 1\n")));
    let parts = tables.split("\n[").enumerate().map(|(index, part)| match part.starts_with("g.") {
        _ if index == 0 => format!("{part}\n"),
        true => format!("[{part}\n"),
        false => format!("{}[{part}\n", filler(index)),
    });
    let (text, rule) = (LineBuffer::from(String::from_iter(parts)), "toml".parse().unwrap());
    let lines = text.matching_lines(0..text.len(), &r"^(\[+[agi]|[b-h])".parse().unwrap()).unwrap();
    let all = Vec::from_iter(
        lines.iter().map(|&it| Records::select(&text, &rule, Query::Range(it..it + 1)).unwrap()),
    );
    let mut verdicts = [0, 0];
    for (source, target) in all.iter().flat_map(|source| all.iter().map(move |it| (source, it))) {
        let (mut result, block) = (text.clone(), text.copy(source.chosen_lines()).unwrap());
        if result.paste_records(&mut target.clone(), target.chosen().end, &block).is_ok() {
            let parses = basic_toml::from_str::<serde_json::Value>(&result.to_string()).is_ok();
            let warnings = result.take_warnings();
            assert!(
                parses || !warnings.is_empty(),
                "{:?} after {:?}",
                source.chosen_lines(),
                target.chosen_lines()
            );
            for warning in &warnings {
                assert!(
                    !result.line(warning.line).unwrap().bytes().starts_with(b"v"),
                    "{warning:?}"
                );
            }
            verdicts[usize::from(warnings.is_empty())] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 10), "{verdicts:?}");
}

#[test]
fn columns_at_many_lines_are_columns_at_each() {
    let (old, rule) =
        ("| a | b | c |\n|---|---|--:|\n| 1 | 2 | 3 |\n\n".repeat(3), "markdown".parse().unwrap());
    for (lines, columns) in
        [(&[0, 2, 8][..], &["3"][..]), (&[0, 1, 2, 6], &["c", "2"]), (&[0, 3], &["b"])]
    {
        let [mut at_once, mut in_turn] = [(); 2].map(|()| LineBuffer::from(&*old));
        let expected =
            lines.iter().try_for_each(|&it| in_turn.put_columns_first(&rule, Some(it), columns));
        assert_eq!(at_once.apply_at_each(&rule, lines, Verb::Columns(columns)), expected);
        assert_eq!(
            at_once.to_string(),
            if expected.is_ok() { in_turn.to_string() } else { old.clone() }
        );
    }
}

/// One edit sorts all the marked blocks, whether they are records or groups of lines.
#[test]
fn marked_blocks_are_each_in_the_order_of_their_text() {
    for seed in 0..300 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (mut before, mut after) = (String::new(), String::new());
        for _ in 0..random.usize(1..5) {
            let item = |_| format!("- k{}:\n    v: {}\n", random.u8(..12), random.u8(..2));
            let mut items = Vec::from_iter((0..seed % 6).map(item));
            let options = ["", "remove_duplicates=yes", "order=desc", "sticky_comments=no -u"];
            let option = random.choice(options).unwrap();
            let block = |items: &[String]| {
                format!("# keep-sorted start {option}\n{}# keep-sorted end\n- z\n", items.concat())
            };
            before += &block(&items);
            items.sort();
            match option {
                "" => {}
                "order=desc" => items.reverse(),
                _ => items.dedup(),
            }
            after += &block(&items);
        }
        for rule in ["yaml", "markdown", "indent"] {
            let before = before
                .replace("# keep", if rule == "markdown" { "<!-- --> keep" } else { "# keep" });
            let mut text = LineBuffer::from(&*before);
            text.sort_all(&rule.parse().unwrap(), &"--marked".parse().unwrap()).unwrap();
            assert_eq!(text.to_string().replace("<!-- -->", "#"), after, "{rule}, seed {seed}");
            text.undo();
            assert_eq!(text.to_string(), before);
        }
    }
}
