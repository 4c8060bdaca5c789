use super::*;
use crate::command::{Command, parse};

/// A rule, and the text above its records, of one record, between two and below them.
const TEXTS: [[&str; 5]; 11] = [
    ["line", "", "k@ x", "\r\n", ""],
    ["2", "", "k@\nv@", "\n", "\n"],
    ["paragraph", "", "k@\nv@\nv@", "\n\n", "\n"],
    ["csv", "name,value\n", "k@,\"v@\nw\"", "\n", "\n"],
    ["indent", "top\n", "  k@\n    v@\n    v@", ",\n", "\nend\n"],
    ["json", "{\n\"a\": 1,\n\"b\": [\n", "{\n\"k@\": 1,\n\"v@\": 2\n}", ",\n", "\n]\n}\n"],
    ["yaml", "a:\n", "- k@: 1\n  v@: |\n    w@", "\n", "\nb: 1"],
    ["toml", "a = 1\n\n", "[[k@]]\nv@ = 1\nw@ = 2", "\n\n", "\n"],
    ["python", "class A:\n", "    # c\n    def k@():\n        v@\n        v@", "\n\n", "\n"],
    ["markdown", "# a\n\n", "## k@\n\n- v@\n- v@", "\n\n", "\n"],
    ["markdown", "", "1. k@", "\n", "\n"],
];
const COMMANDS: &str = "reverse|rotate 1|unique|m+1|m-2|m+5|t.|t-1|swap +1|swap -4|+1d|-1d|+30d|.,+1d|\
        .,+2reverse|m/k/|m?k?|swap /k/|/v1/d|m3|$d|.;/k/sort|gather /v1/ .|+1t.|//m-9|,reverse|t+40";

/// The name of a rule, and a text with a number of records in `lens`.
fn random_text(
    random: &mut fastrand::Rng,
    seed: u64,
    lens: Range<usize>,
) -> (&'static str, String) {
    let [rule, above, record, between, below] = TEXTS[seed as usize % TEXTS.len()];
    let records = (0..random.usize(lens)).map(|_| {
        String::from_iter(record.chars().map(|it| if it == '@' { random.digit(3) } else { it }))
    });
    (rule, [above, &Vec::from_iter(records).join(between), below].concat())
}

#[test]
fn runs_at_once_give_the_text_and_the_current_line_of_runs_in_turn() {
    let mut changed = 0;
    for seed in 0..3000 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (rule, text) = random_text(random, seed, 2..7);
        // `indent` guesses from the text of the moment whose separator a comma is.
        let text = if rule == "indent" { text.replace(',', "") } else { text };
        let pattern = random.choice(["k", "k1", "v", "v2", "k2|v1", "[kv]0"]).unwrap();
        let verb =
            random.choice(["d", "m0", "m$", "t$", "sort", "sort -r", "sort --deep -r"]).unwrap();
        let source = format!("g/{pattern}/{verb}");
        let Ok(Command::Lines(command)) = parse(&source) else { panic!("{source}") };
        let [in_turn, at_once] = [false, true].map(|is_at_once| {
            let (mut buffer, inner) = (LineBuffer::from(&*text), command.innermost());
            let mut session = Session { rule: rule.parse().ok(), ..Session::default() };
            let rule = session.rule_for(inner).ok()?;
            let marked = buffer.matching_lines(0..buffer.len(), &pattern.parse().unwrap()).unwrap();
            marked.first()?;
            match is_at_once {
                true => drop(
                    session
                        .run_at_once(&marked, inner, &rule, &mut buffer)
                        .ok()?
                        .expect("no fast path"),
                ),
                false => drop(
                    session
                        .run_in_turn(&marked, inner, &rule, &mut buffer, Done::default())
                        .ok()?,
                ),
            }
            Some((buffer.to_string(), session.current()))
        });
        // A run in turn can be refused for a state that the one edit never has.
        if let Some((result, _)) = &in_turn {
            assert_eq!(at_once, in_turn, "{source} under {rule} in {text:?}");
            changed += usize::from(*result != text);
        }
    }
    assert!(changed > 1000, "only {changed} changed the text");
}

/// Eight levels of records. At each, one record holds all the deeper ones, and so most of the text.
fn nested_text(random: &mut fastrand::Rng) -> (&'static str, String) {
    let [rule, record, opener, closer] = random
        .choice([
            ["json", "{\"k@\": \"v@\"},\n", "[\n", "0],\n"],
            ["yaml", "- k@: v@\n", "- y:\n", ""],
        ])
        .unwrap();
    let mut text = String::new();
    for len in [60, 20, 12, 1, 1, 1, 1, 1] {
        let [above, below] = [random.usize(..len), random.usize(..len)].map(|count| {
            String::from_iter(
                (0..count + 4).map(|_| record.replace('@', &random.digit(3).to_string())),
            )
        });
        let inner = String::from_iter(text.lines().map(|it| format!("    {it}\n")));
        text = [&above, opener, &inner, closer, &below].concat();
    }
    (rule, if rule == "json" { format!("[\n{text}0\n]\n") } else { text })
}

#[test]
fn windows_give_what_the_whole_text_gives() {
    let (commands, mut accepted) = (Vec::from_iter(COMMANDS.split('|')), 0);
    let seeds = std::env::var("ROTEDIT_SEEDS").map_or(330, |it| it.parse().unwrap());
    for seed in 0..seeds {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (rule, text) =
            if seed % 5 == 4 { nested_text(random) } else { random_text(random, seed, 60..160) };
        let pattern = random.choice(["k", "k1", "v", "v2", "^$", "[kv]0"]).unwrap();
        let range = random.choice(["", "9,$-9"]).unwrap();
        let source = format!("{range}g/{pattern}/{}", random.choice(&commands).unwrap());
        let Ok(Command::Lines(command)) = parse(&source) else { panic!("{source}") };

        let [whole, windowed] = [false, true].map(|has_windows| {
            let (mut buffer, mut session) = (LineBuffer::from(&*text), Session::default());
            let rule: Rule = rule.parse().unwrap();
            // One case in four goes by the format without naming it.
            match seed % 4 == 0 && command.innermost().reorders() {
                true => session.implied = Some(rule.clone()),
                false => session.rule = Some(rule.clone()),
            }
            let regex = session.context.regex(&command.operands.regex).unwrap();
            let margin = if range.is_empty() { 0 } else { 9 };
            let marked = buffer.matching_lines(margin..buffer.len() - margin, regex).unwrap();
            let outcome = if has_windows {
                session.run_in_windows(&marked, command.innermost(), &rule, &mut buffer)
            } else {
                buffer
                    .visit_lines(&marked, |it, line| session.run_at(line, command.innermost(), it))
            };
            let result = buffer.to_string();
            buffer.undo();
            assert_eq!(buffer.to_string(), text);
            (outcome.map(|()| session.current()).map_err(|it| it.cause), result)
        });
        assert_eq!(windowed, whole, "{source} under {rule}, seed {seed}");
        accepted += u64::from(whole.1 != text);
    }
    assert!(accepted > seeds / 4, "only {accepted} changed the text");
}
