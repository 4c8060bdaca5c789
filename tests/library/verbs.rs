//! What holds for every verb in every format, against a plain model: each record goes where it was
//! asked to, and no new order crosses a barrier.

use rotedit::{Error, LineBuffer, Query, Records, Rule, Sort, Verb};

/// For each format: the text above the records, a record named `N`, a barrier if it has any, and the
/// text below.
const SHAPES: &[(&str, &str, &str, &str, &str)] = &[
    ("c c++", "", "int N() {\n  f();\n}\n", "#pragma pack\n", ""),
    ("c#", "", "class N {\n}\n", "#region r\n", ""),
    ("java kotlin", "", "class N {\n}\n", "import z;\n", ""),
    ("go", "", "func N() {\n}\n", "package p\n", ""),
    ("rust", "", "fn N() {\n}\n", "#![deny(z)]\n", ""),
    ("javascript typescript tsx", "", "function N() {\n}\n", "'use strict';\n", ""),
    ("python", "", "def N():\n  pass\n", "# fmt: off\n", ""),
    ("ruby", "", "def N\nend\n", "private\n", ""),
    ("php", "<?php\n", "function N() {\n}\n", "namespace z;\n", ""),
    ("lua", "", "function N()\nend\n", "-- keep-sorted\n", ""),
    ("shell", "", "N() {\n  ls\n}\n", "# keep-sorted\n", ""),
    ("sql", "", "DROP TABLE\n  N;\n", "COMMIT;\n", ""),
    ("css scss", "", "N {\n  top: 0;\n}\n", "@import 'z';\n", ""),
    ("html xml", "<r>\n", "<N>\n</N>\n", "<!-- #region -->\n", "</r>\n"),
    ("yaml", "", "- N: 1\n  z: 2\n", "# keep-sorted\n", ""),
    (
        "toml ini conf gitconfig systemd editorconfig env hcl makefile",
        "",
        "N = 1\n",
        "# keep-sorted\n",
        "",
    ),
    ("codeowners gitattributes", "", "/N z\n", "* z\n", ""),
    ("ignore", "", "N\n", "!z\n", ""),
    ("dockerfile", "", "RUN N \\\n  z\n", "FROM z\n", ""),
    ("ssh_config", "", "Host N\n  Port 1\n", "Host *\n  Port 2\n", ""),
    ("requirements", "", "N==1\n", "-r z\n", ""),
    ("rebase", "", "pick N\nfixup z\n", "reset z\n", ""),
    ("json npm", "", "{\"N\":\n1}\n", "", ""),
    ("markdown", "# T\n", "## N\ntext\n", "", ""),
    ("org", "* T\n", "** N\ntext\n", "", ""),
    ("rst", "T\n=\n\n", "N\n--\n\ntext\n\n", "", ""),
    ("asciidoc", "= T\n", "== N\ntext\n", "", ""),
    ("latex", "\\part{T}\n", "\\section{N}\ntext\n", "", ""),
    ("diff", "", "--- N\n+++ z\n@@ -1 +1 @@\n-y\n+z\n", "", ""),
    ("po", "", "msgid \"N\"\nmsgstr \"\"\n", "", ""),
    ("srt", "", "1\n00:01 --> 00:02\nN\n\n", "", ""),
    ("log", "", "10:00:00 N\n  more\n", "", ""),
];

/// A record by its number, or with `None` a barrier.
type Model = Vec<Option<u8>>;

fn within_barriers(model: &Model, mut reorder: impl FnMut(&mut Model)) -> Model {
    let stretches = model.split(Option::is_none).map(|stretch| {
        let mut stretch = stretch.to_vec();
        reorder(&mut stretch);
        stretch
    });
    stretches.collect::<Vec<_>>().join(&None)
}

fn has_repeat(model: &Model) -> bool {
    (0..model.len()).any(|index| model[index].is_some() && model[..index].contains(&model[index]))
}

/// Applies a random verb to `text`, and returns what that should make of `model`.
fn apply(
    text: &mut LineBuffer,
    mut records: Records,
    model: &Model,
    random: &mut fastrand::Rng,
) -> Result<Model, Error> {
    let (one, other) = (random.usize(..model.len()), random.usize(..model.len()));
    let (mut moved, rule) = (model.clone(), records.rule().clone());
    let line = records.lines(one).unwrap().start;
    let verb = random.u8(..10);
    if verb > 4 {
        records.choose(one..one + 1);
    }
    match verb {
        0 => {
            text.sort_records(&mut records, &Sort::default().matching(r"k\d".parse().unwrap()))?;
            moved = within_barriers(model, |stretch| stretch.sort());
        }
        1 => {
            text.reverse_records(&mut records.clone())?;
            moved = within_barriers(model, |stretch| stretch.reverse());
        }
        2 => {
            text.rotate_records(&mut records, other as isize)?;
            moved = within_barriers(model, |stretch| {
                let amount = other.checked_rem(stretch.len()).unwrap_or(0);
                stretch.rotate_left(amount)
            });
        }
        3 => {
            text.gather(&mut records.clone(), &"k[01]".parse().unwrap(), 0)?;
            moved = within_barriers(model, |stretch| stretch.sort_by_key(|&it| it > Some(1)));
        }
        4 => {
            text.unique_records(&mut records.clone())?;
            moved = within_barriers(model, |stretch| {
                let mut seen = std::collections::HashSet::new();
                stretch.retain(|&it| seen.insert(it))
            });
        }
        5 if one != other => {
            text.swap_records(&mut records, other..other + 1)?;
            moved.swap(one, other);
        }
        6 => {
            text.move_records(&mut records, other + usize::from(other > one))?;
            let record = moved.remove(one);
            moved.insert(other, record);
        }
        7 => {
            text.paste_records(&mut records.clone(), other, &text.copy(records.chosen_lines())?)?;
            moved.insert(other, model[one]);
        }
        8 => {
            text.apply_at_each(&rule, &[line], Verb::MoveToEnd)?;
            moved[one..].rotate_left(1);
        }
        _ => {
            text.remove_records(&mut records.clone())?;
            moved.remove(one);
        }
    }
    Ok(moved)
}

#[test]
fn every_verb_does_what_a_plain_model_does() {
    for rule in Rule::named().filter(|rule| matches!(rule, Rule::Format(_))) {
        let name = rule.to_string();
        let &(_, above, record, barrier, below) =
            SHAPES.iter().find(|shape| shape.0.split(' ').any(|it| it == name)).expect(&name);
        // Two imports would be reordered among themselves.
        let is_single = barrier.starts_with("import");
        let written = |model: &Model| -> String {
            let part = |it: &Option<u8>| {
                it.map_or(barrier.into(), |n| record.replacen('N', &format!("k{n}"), 2))
            };
            [above.into(), model.iter().map(part).collect::<String>(), below.into()].concat()
        };
        for seed in 0..300 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let mut model: Model = (0..random.usize(2..8)).map(|_| Some(random.u8(..5))).collect();
            for _ in 0..random.usize(..3).min(barrier.len()) {
                model.insert(random.usize(1..model.len()), None);
            }
            model.dedup_by(|one, other| is_single && one.is_none() && other.is_none());
            let mut text = LineBuffer::from(written(&model));
            let case = format!("{rule}, seed {seed}: {model:?}");
            let mut records = Records::select(&text, &rule, Query::Reorder(None)).expect(&case);
            records.choose(0..usize::MAX);
            assert_eq!(records.len(), model.len(), "{case}");
            let expected = match apply(&mut text, records, &model, random) {
                // Of two settings with one name the last counts, so they keep their order.
                Err(Error::Unclear { cause, .. })
                    if cause.starts_with("shares") && has_repeat(&model) =>
                {
                    model
                }
                outcome => outcome.expect(&case),
            };
            assert_eq!(text.to_string(), written(&expected), "{case}");
        }
    }
}

/// Blank lines go where the single calls would take them.
#[test]
fn a_verb_at_many_lines_is_that_verb_at_each() {
    let rule: Rule = "yaml".parse().unwrap();
    for seed in 0..2000 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut source = String::new();
        for key in 0..random.usize(1..6) {
            source += &format!("a{key}{}:\n", ["", "x"][random.usize(..2)]);
            for child in 0..random.usize(..4) {
                let (mark, gap) = (["", "x"][random.usize(..2)], "\n".repeat(random.usize(..3)));
                source += &format!("  b{key}{child}{mark}: 1\n{gap}");
            }
        }
        let (mut at_once, mut one_by_one) =
            (LineBuffer::from(&source[..]), LineBuffer::from(&source[..]));
        let lines = at_once.matching_lines(0..at_once.len(), &"x".parse().unwrap()).unwrap();
        let verb = random
            .choice([Verb::MoveToStart, Verb::MoveToEnd, Verb::CopyToEnd, Verb::Delete])
            .unwrap();
        at_once.apply_at_each(&rule, &lines, verb).expect(&source);
        let single = |text: &mut LineBuffer, line: usize| {
            let mut records = Records::at(text, &rule, line..line + 1)?;
            let gap = match verb {
                Verb::Delete => return text.remove_records(&mut records).map(|_| 0..0),
                Verb::CopyToEnd => {
                    let copy = text.copy(records.chosen_lines())?;
                    return text
                        .paste_records(&mut records.clone(), records.len(), &copy)
                        .map(|_| records.chosen_lines());
                }
                Verb::MoveToStart => 0,
                _ => records.len(),
            };
            text.move_records(&mut records, gap).map(|_| records.chosen_lines())
        };
        one_by_one.visit_lines(&lines, single).unwrap();
        // Which of two gaps is the wider can depend on an earlier deletion inside a record.
        let shown = |text: &LineBuffer| match verb {
            Verb::Delete => text.to_string().split_whitespace().collect(),
            _ => text.to_string(),
        };
        assert_eq!(shown(&at_once), shown(&one_by_one), "{verb:?} in {source:?}");
    }
}

#[test]
fn items_within_lines_only_change_places_in_any_text() {
    const PIECES: &[&str] = &[
        "a",
        "b1",
        "é",
        " ",
        " ",
        ",",
        ",",
        ", ",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        "<",
        ">",
        "|",
        "\"",
        "'",
        "`",
        "${",
        "\n",
        "\n",
        "\r\n",
        "\n  ",
        "/*",
        "*/",
        "//",
        "#",
        ";",
        ":",
        "=",
        "\\",
        "<a ",
        "/>",
        "</a>",
        "lambda ",
        "- ",
        "\"\"\"",
        "<<A",
        "#if a\n",
        "#endif\n",
        "do ",
        "end ",
        "|a|b|\n|-|-|\n|1|2|\n",
    ];
    let rules = Vec::from_iter(Rule::named());
    let sorted = |text: &LineBuffer| {
        let mut bytes = text.to_bytes();
        bytes.sort_unstable();
        bytes
    };
    let mut changed = 0;
    for seed in 0..60_000 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut some = |most| {
            String::from_iter(
                (0..random.usize(..most)).map(|_| PIECES[random.usize(..PIECES.len())]),
            )
        };
        let source = format!("{}[{}b, {}a]{}\n", some(5), some(4), some(4), some(5));
        let (before, rule) =
            (LineBuffer::from(source.as_str()), &rules[random.usize(..rules.len())]);
        let (mut text, line) = (before.clone(), random.usize(..before.len()));
        let (lines, distance) = (0..text.len(), random.isize(-2..3));
        let outcome = match seed % 5 {
            0 => text
                .slide_item(rule, rotedit::Position::new(line, random.usize(..9)), distance)
                .map(drop),
            1 => text
                .slide_matches(rule, &Vec::from_iter(lines), &"[ab]".parse().unwrap(), distance)
                .map(drop),
            2 => text.sort_inline(rule, lines, &Sort::default()),
            3 => text.sort_inline(rule, lines, &Sort::default().deep()),
            _ => text.put_columns_first(rule, Some(line), &["2"]),
        };
        assert_eq!(sorted(&text), sorted(&before), "{seed}");
        assert!(outcome.is_ok() || text.to_bytes() == source.as_bytes(), "{seed}");
        changed += usize::from(text.undo());
        assert_eq!(text.to_string(), source, "{seed}");
    }
    assert!(changed > 5000, "{changed}");
}
