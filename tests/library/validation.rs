//! Random edits of JSON, YAML, TOML and XML, judged by parsers that the library does not use.
#![cfg(feature = "validate")]

use rotedit::{Error, LineBuffer, Position, Query, Records, Rule, Sort, WarningKind};
use serde_json::{Value, json};

const SAMPLES: [(&str, &str); 4] = [
    (
        "json",
        "{\n  \"z\": [\n    1,\n    {\n      \"y\": 2,\n      \"x\": []\n    }\n  ],\n  \"b\": {\n  },\n  \"a\": 3, \"c\": {\n    \"w\": 4\n  }\n}\n",
    ),
    (
        "yaml",
        "z: |\n  text\nn: 2\n# note\nl:\n- run: |+\n    more\n\n  id: 3\n    # deep\n- k:\n  - 4\nq: >\n  folded\ne:\na: 5",
    ),
    (
        "toml",
        "z = \"\"\"\ns\"\"\"\nl = [\n  1,\n  2,\n]\n\n[[e]]\nt = 3\n[e.s]\nu = 4\n\n[[e]] # two\nv = 5\n\n[b]\nc.d = 6\n[a]\nc = 7\n",
    ),
    (
        "xml",
        "<?xml version=\"1.0\"?>\n<r>\n  <z\n    y=\"1\"\n    x=\"2\"\n  />\n  <t>\n    text\n  </t>\n  <b xmlns:p=\"u\">\n    <p:c y=\"3\"/>\n    <d>\n    </d>\n  </b>\n</r>\n",
    ),
];

fn parse(format: &str, text: &str) -> Option<Value> {
    fn element(node: roxmltree::Node) -> Value {
        let attributes: Value = node.attributes().map(|it| (it.name(), it.value())).collect();
        let children: Vec<_> = node.children().filter(|it| it.is_element()).map(element).collect();
        let texts = node.children().filter_map(|it| it.is_text().then(|| it.text())?);
        let texts = texts.filter(|text| !text.trim().is_empty());
        let texts: Vec<_> =
            texts.map(|text| if children.is_empty() { text } else { text.trim() }).collect();
        json!([format!("{:?}", node.tag_name()), attributes, texts, children])
    }
    match format {
        "json" => serde_json::from_str(text).ok(),
        "yaml" => serde_norway::from_str(text).ok(),
        "toml" => basic_toml::from_str(text).ok(),
        _ => roxmltree::Document::parse(text).ok().map(|it| element(it.root_element())),
    }
}

/// Each scalar with its key, in order.
fn values(key: &str, data: &Value) -> Vec<String> {
    let mut all: Vec<_> = match data {
        Value::Object(map) => map.iter().flat_map(|(key, it)| values(key, it)).collect(),
        Value::Array(items) => items.iter().flat_map(|it| values("", it)).collect(),
        Value::Null => Vec::new(),
        scalar => vec![format!("{key}={scalar}")],
    };
    all.sort();
    all
}

fn random_edit(
    text: &mut LineBuffer,
    rule: &Rule,
    random: &mut fastrand::Rng,
) -> Result<(), Error> {
    let mut somewhere = || {
        let line = random.usize(..text.len());
        Records::select(text, rule, Query::Range(line..line + 1))
    };
    let (mut records, other) = (somewhere()?, somewhere()?);
    let (gap, other_gap) = (random.usize(..=records.len()), random.usize(..=other.len()));
    match random.u8(..6) {
        0 => text.move_records(&mut records, gap).map(drop),
        1 => text.move_into(&mut records, Some(other)).map(drop),
        2 => text.move_among(&mut records, other, other_gap).map(drop),
        3 => text.reverse_records(&mut records.or_children(text)?),
        4 => text.rotate_records(&mut records.or_children(text)?, 1).map(drop),
        _ => text.sort_records(&mut records.or_children(text)?, &Sort::default()),
    }
}

#[test]
fn an_accepted_edit_parses_and_keeps_every_value() {
    for (format, sample) in SAMPLES {
        let (rule, mut changes) = (format.parse().unwrap(), 0);
        let expected = values("", &parse(format, sample).unwrap());
        for seed in 0..150 {
            let (mut text, random) =
                (LineBuffer::from(sample), &mut fastrand::Rng::with_seed(seed));
            for _ in 0..15 {
                let before = text.to_string();
                let _ = random_edit(&mut text, &rule, random);
                let (data, case) =
                    (parse(format, &text.to_string()), format!("{before}\ngave\n{text}"));
                assert_eq!(values("", data.as_ref().expect(&case)), expected, "{case}");
                changes += usize::from(text != LineBuffer::from(before));
                let sort = |text: &mut LineBuffer| {
                    text.sort_all(&rule, &Sort::default().deep()).map(|()| text.to_string())
                };
                if let Ok(sorted) = text.dry_run(sort) {
                    assert_eq!(parse(format, &sorted), data, "{text}\nsorted is\n{sorted}");
                }
            }
        }
        assert!(changes > 200, "{format}: {changes}");
    }
}

#[test]
fn a_paste_must_parse_but_a_copy_need_not() {
    let (toml, mut text) =
        ("toml".parse().unwrap(), LineBuffer::from("a = [\n  1,\n]\n[t]\nb = 2\n"));
    let (element, key) = (text.copy(1..2).unwrap(), text.copy(4..5).unwrap());
    let refusal = text.paste_records(&mut Records::all(&text, &toml).unwrap(), 0, &element);
    assert!(matches!(refusal, Err(Error::Unclear { line: 0, .. })), "{refusal:?}");
    assert!(text.take_warnings().is_empty());

    text.paste_records(&mut Records::at(&text, &toml, 4..5).unwrap(), 1, &key).unwrap();
    let told = |text: &mut LineBuffer| {
        Vec::from_iter(text.take_warnings().iter().map(|it| (it.kind, it.line)))
    };
    assert_eq!(told(&mut text), [(WarningKind::NoLongerParses, 5)]);
    text.move_records(&mut Records::at(&text, &toml, 4..5).unwrap(), 2).unwrap();
    assert_eq!(told(&mut text), [(WarningKind::NotValidated, 5)]);
}

/// In a long text, only the part around an edit is parsed at first.
#[test]
fn a_long_text_is_judged_as_a_short_one() {
    let filler =
        |line: &str| (0..5000).map(|n| line.replace('N', &n.to_string())).collect::<String>();
    let cases = [
        ("json", format!("{{\n{}\"z\": 1,\n\"a\": 1, \"z\": 2\n}}\n", filler("\"kN\": 0,\n"))),
        (
            "yaml",
            format!(
                "k:\n{}  z: |\n    x\n  a: 1\n      # c\n",
                filler("  kN: 0\n").replacen("  k0", "\n  k0", 1)
            ),
        ),
    ];
    for (format, source) in cases {
        let (mut text, rule) = (LineBuffer::from(source), format.parse().unwrap());
        let z = text.find(0..text.len(), &"z".parse().unwrap()).unwrap().unwrap();
        let mut records = Records::at(&text, &rule, z..z + 1).unwrap();
        let index = records.chosen().start;
        text.move_records(&mut records, index - 1).unwrap();
        assert!(text.take_warnings().is_empty(), "{format}");
        let end = records.len();
        assert_eq!(text.move_records(&mut records, end).is_err(), format == "json", "{format}");
    }
}

#[test]
fn depth_beyond_a_parser_gets_a_warning_and_takes_no_stack() {
    let nested = |open: &str, close: &str| open.repeat(70_000) + &close.repeat(70_000);
    let cases = [
        ("json", format!("[\n2,\n{}\n]\n", nested("[", "]")), false),
        ("yaml", format!("\nb: 2\na: {}\n", nested("[", "]")), true),
        ("toml", format!("\nb = 2\na = {}\n", nested("[", "]")), true),
        ("xml", format!("<r>\n<b/>\n{}\n</r>\n", nested("<a>", "</a>")), true),
    ];
    let run = move || {
        for (format, source, is_too_deep) in cases {
            let mut text = LineBuffer::from(source);
            let mut records = Records::at(&text, &format.parse().unwrap(), 1..2).unwrap();
            text.move_records(&mut records, 2).unwrap();
            assert_eq!(text.take_warnings().len(), usize::from(is_too_deep), "{format}");
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}

/// Lists within lines, beside text that only looks like one.
const INLINE_SAMPLES: [(&str, &str); 4] = [
    (
        "json",
        "{\"z\": [3, \"a, b\", 3, {\"y\": [2, 1], \"x\": \"]\"}],\n \"b\": [\n  5,\n  4\n ]}\n",
    ),
    (
        "yaml",
        "z: [3, 'a, b', 3, {y: [2, 1], x: w}]\nt: see (b, a) or c\nl: [\n  5, # five\n  # four\n  4\n  ]\nq: |\n  [b, a]\n",
    ),
    (
        "toml",
        "z = [3, \"a, b\", 3, {y = [2, 1], x = \"]\"}]\nl = [\n  5, # five\n  # four\n  4\n]\n[t.u]\nq = '''\n[b, a]'''\n",
    ),
    (
        "xml",
        "<r z=\"1 2\" y='&gt;'\n   x=\"(b, a)\">\n  <t b=\"1\" a=\"2\"/><u d=\"\" c=\"3\"/>\n</r>\n",
    ),
];

#[test]
fn an_accepted_inline_edit_parses_and_keeps_every_value_and_comment() {
    for (format, sample) in INLINE_SAMPLES {
        let (rule, mut changes) = (format.parse().unwrap(), 0);
        for seed in 0..400 {
            let (mut text, random) =
                (LineBuffer::from(sample), &mut fastrand::Rng::with_seed(seed));
            for _ in 0..6 {
                let (before, line) = (text.to_string(), random.usize(..text.len()));
                let flags = random
                    .choice([
                        "",
                        "-r",
                        "-u",
                        "--deep",
                        "--deep -r -u",
                        "--inline --only /[a-z]/",
                        "slide",
                        "slide",
                        "slide",
                    ])
                    .unwrap();
                let _ = match flags {
                    "slide" => {
                        let position =
                            Position::new(line, random.usize(..=text.line(line).unwrap().len()));
                        text.slide_item(&rule, position, random.choice([-2, -1, 1, 2]).unwrap())
                            .map(drop)
                    }
                    _ => text.sort_inline(&rule, line..line + 1, &flags.parse().unwrap()),
                };
                let (after, case) =
                    (text.to_string(), format!("{flags} at {line} of\n{before}\ngave\n{text}"));
                let Some(data) = parse(format, &after) else {
                    // The words of `z: [1]` can become `[1]: z`, which is YAML that JSON cannot hold.
                    assert!(
                        format == "yaml"
                            && serde_norway::from_str::<serde_norway::Value>(&after).is_ok(),
                        "{case}"
                    );
                    break;
                };
                let (mut old, mut new) =
                    (values("", &parse(format, &before).unwrap()), values("", &data));
                if flags.contains("-u") {
                    old.dedup();
                    new.dedup();
                }
                assert_eq!(before.matches('#').count(), after.matches('#').count(), "{case}");
                // Outside brackets a slide moves the words of one line, and so is meant to change its value.
                let changed =
                    before.lines().zip(after.lines()).filter(|(old, new)| old != new).count();
                if old != new {
                    assert!(flags == "slide" && format != "json" && changed == 1, "{case}");
                    break;
                }
                changes += usize::from(before != after);
            }
        }
        assert!(changes > 200, "{format}: {changes}");
    }
}

#[test]
fn an_accepted_send_leaves_two_texts_that_parse_and_share_the_values() {
    for (format, sample) in SAMPLES {
        let (rule, mut sends) = (format.parse().unwrap(), 0);
        // An element's name counts as a value, so the other text needs its root from the start.
        let empty = if format == "xml" { "<o xmlns:p=\"u\">\n</o>\n" } else { "" };
        for seed in 0..300 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let (mut text, mut other) = (LineBuffer::from(sample), LineBuffer::from(empty));
            let all_values = |texts: [&LineBuffer; 2]| {
                let filled = texts.into_iter().filter(|it| !it.to_string().trim().is_empty());
                let data = filled.map(|it| {
                    parse(format, &it.to_string()).unwrap_or_else(|| panic!("{seed}:\n{it}"))
                });
                let mut all = Vec::from_iter(data.flat_map(|it| values("", &it)));
                if format == "xml" {
                    // An element's text loses its outer blanks once the element has children.
                    all.iter_mut().for_each(|it| *it = it.replace("\\n", "").replace(' ', ""));
                }
                all.sort();
                all
            };
            let expected = all_values([&text, &other]);
            for _ in 0..4 {
                let _ = random_edit(&mut text, &rule, random);
                let line = random.usize(..text.len());
                let parent =
                    (!other.is_empty() && random.bool()).then(|| random.usize(..other.len()));
                let records = Records::select(&text, &rule, Query::Range(line..line + 1));
                // Lines of an element's text would rightly take the indent of their new place.
                if text.line(line).unwrap().bytes().ends_with(b" text") && format == "xml" {
                    continue;
                }
                // The source must keep something to parse.
                let Some(records) =
                    records.ok().filter(|it| !it.parents().is_empty() || it.len() > 2)
                else {
                    continue;
                };
                sends += usize::from(
                    text.send_records(&mut records.clone(), &mut other, &rule, parent).is_ok(),
                );
                assert_eq!(all_values([&text, &other]), expected, "{seed}:\n{text}\nand\n{other}");
            }
        }
        assert!(sends > 100, "{format}: {sends}");
    }
}

#[test]
fn a_paste_that_clashes_far_away_gets_the_same_verdict_at_any_size() {
    let cases = [
        ("yaml", "a: 1\n", "kN: 0\n", "a: 1\n"),
        ("yaml", "a: 1\n", "kN: 0\n", "b: 1\na: 2\n"),
        ("toml", "a = 1\n", "kN = 0\n", "a = 2\n"),
        ("xml", "<r/>\n", "<?p N?>\n\n", "<s/>\n"),
    ];
    for (format, first, filler, pasted) in cases {
        let [short, long] = [9, 5000].map(|len| {
            let rest = String::from_iter((0..len).map(|n| filler.replace('N', &n.to_string())));
            let (mut text, block) =
                (LineBuffer::from(first.to_owned() + &rest), LineBuffer::from(pasted));
            let records = Records::all(&text, &format.parse().unwrap()).unwrap();
            let outcome = text.paste_records(
                &mut records.clone(),
                records.len(),
                &block.copy(0..block.len()).unwrap(),
            );
            (outcome.is_ok(), Vec::from_iter(text.take_warnings().iter().map(|it| it.kind)))
        });
        assert_eq!(long, short, "{format}: {pasted}");
        assert_ne!(short, (true, vec![]), "{format}: {pasted}");
    }
}

/// In a long text the parser sees only the tables that a moved key could clash with.
#[test]
fn a_key_that_moves_cannot_clash_with_a_far_table() {
    let filler = String::from_iter((0..3000).map(|it| format!("[t{it}]\nv = 1\n")));
    let toml = "toml".parse().unwrap();
    for (far, is_refused) in
        [("[b.k]", true), ("[b.k.deep]", true), ("[[b.k]]", true), ("[b.other]", false)]
    {
        let mut text =
            LineBuffer::from(format!("[a]\nj = 1\nk = 1\n[b]\nx = 1\n{filler}{far}\ny = 1\n"));
        let [mut key, parent] =
            [2, 3].map(|line| Records::at(&text, &toml, line..line + 1).unwrap());
        assert_eq!(text.move_into(&mut key, Some(parent)).is_err(), is_refused, "{far}");
    }
}
