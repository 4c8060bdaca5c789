//! Records that are found again after a change must be those that a new reading finds.

use rotedit::{LineBuffer, Position, Query, Records, Rule};

/// A rule, and the text above its records, of one record, between two and below them.
const TEXTS: [[&str; 5]; 8] = [
    [
        "json",
        "{\n  \"b\": [\n",
        "    {\n      \"k@\": 1,\n      \"v\": 2\n    }",
        ",\n",
        "\n  ],\n  \"c\": 1\n}\n",
    ],
    ["yaml", "a:\n", "- k@: 1\n  v: |\n    w", "\n", "\nb: 1"],
    ["yaml", "a: &a\n  b: 1\n", "k@:\n  <<: *a\n  v: 1", "\n", "\n"],
    ["toml", "a = 1\n\n", "[k@]\nv = 1\nw = 2", "\n\n", "\n"],
    ["c", "#include <a.h>\n\n", "/* c */\nint k@()\n{\n    v();\n    w(\"x\");\n}", "\n\n", "\n"],
    ["python", "class A:\n", "    # c\n    def k@():\n        v\n        w", "\n\n", "\n\nb = 1\n"],
    ["markdown", "# a\n\n", "## k@\n\n- v\n- w", "\n\n", "\n\n# b\n"],
    ["log", "", "2026-01-01 k@\n  at v", "\n", "\n"],
];
const TYPED: [&str; 12] = ["x", "x", "x", " ", "\n", "#", "\"", "{", "}", ",", "-", "/*"];

fn described(records: &Records, text: &LineBuffer) -> String {
    let levels = std::iter::successors(Some(records.clone()), Records::parent).map(|level| {
        let siblings = (0..level.len())
            .map(|it| (level.lines(it), level.key_line(it), level.has_children(it)));
        (level.chosen(), Vec::from_iter(siblings))
    });
    let mut moved = text.clone();
    let is_moved =
        moved.move_records(&mut records.clone(), records.chosen().start.saturating_sub(1)).is_ok();
    format!("{:?} {is_moved} {:?}", Vec::from_iter(levels), moved.to_string())
}

#[test]
fn refreshed_records_are_those_of_a_new_reading() {
    let seeds = std::env::var("ROTEDIT_SEEDS").map_or(800, |it| it.parse().unwrap());
    for seed in 0..seeds {
        let random = &mut fastrand::Rng::with_seed(seed);
        let [rule, above, record, between, below] = TEXTS[seed as usize % TEXTS.len()];
        let all = Vec::from_iter((0..16).map(|it| record.replace('@', &it.to_string())));
        let mut text = LineBuffer::from([above, &all.join(between), below].concat());
        let (rule, mut line): (Rule, _) = (rule.parse().unwrap(), random.usize(..text.len()));
        let mut records = Records::select(&text, &rule, Query::Cursor(line..line + 1)).unwrap();
        for step in 0..5 {
            match random.usize(..6) {
                0 => drop(text.undo()),
                1 => drop(text.remove_records(&mut records.clone())),
                2 => {
                    let block = text.copy(records.chosen_lines()).unwrap();
                    drop(text.paste_records(&mut records.clone(), records.chosen().end, &block));
                }
                3 => drop(text.move_records(&mut records.clone(), records.chosen().end + 1)),
                _ => {
                    let at = Position::new(line, random.usize(..=text.line(line).unwrap().len()));
                    text.replace(at..at, random.choice(TYPED).unwrap()).unwrap();
                }
            }
            let Some(last) = text.len().checked_sub(1) else { break };
            line = (line + random.usize(..5)).saturating_sub(2).min(last);
            let Ok(fresh) = Records::select(&text, &rule, Query::Cursor(line..line + 1)) else {
                break;
            };
            records.refresh(&text, line..line + 1).unwrap();
            let (ours, theirs) = (described(&records, &text), described(&fresh, &text));
            assert_eq!(
                ours,
                theirs,
                "seed {seed}, step {step}, line {line} of {:?}",
                text.to_string()
            );
        }
    }
}
