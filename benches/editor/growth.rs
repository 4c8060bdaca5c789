//! Every command that takes a range, on four shapes of text and on ten times as much of each. Then every other
//! count that a command depends on, ten times as high.

use crate::{Desk, ROTEDIT, commands::measure, support::table};

const SIZES: [usize; 2] = [2_000, 20_000];
/// In seconds.
const PATIENCE: f64 = 5.0;

/// A text of so many items. Each has an `x`, and the last a `z`.
type Shape = fn(usize) -> String;

fn repeated(count: usize, item: &str) -> String {
    (0..count).rev().map(|index| item.replace('@', &index.to_string())).collect()
}

/// Flat, deep, one long line, and many small lists. The deep text has 10 or 100 levels.
const JSON: [Shape; 4] = [
    |count| format!("{{\n{}\"z\": [2, 1]\n}}\n", repeated(count, "\"x@\": [@, 1],\n")),
    |count| {
        let (depth, level) = (count / 200, repeated(200, "\"x@\": [@, 1],\n") + "\"y\": {\n");
        format!("{{\n{}\"z\": [2, 1]\n{}}}\n", level.repeat(depth), "}\n".repeat(depth))
    },
    |count| format!("{{{}\"z\": [2, 1]}}\n", repeated(count, "\"x@\": [@, 1], ")),
    |count| {
        let item = "\"k@\": {\n\"x\": [@, 1],\n\"a\": [@, 2]\n},\n";
        format!("{{\n{}\"z\": [2, 1]\n}}\n", repeated(count, item))
    },
];

/// The same shapes for `columns`: one long table, tables in nested quotes, one wide row, and many tables.
const TABLES: [Shape; 4] = [
    |count| format!("| x | b |\n|---|---|\n{}", repeated(count, "| @ | 1 |\n")),
    |count| {
        let table =
            |depth| "@| x | b |\n@|---|---|\n@| 1 | 2 |\n\n".replace('@', &">".repeat(depth));
        (0..count / 10).map(|index| table(index % 100)).collect()
    },
    |count| {
        format!(
            "| x | b |{}\n|---|---|{}\n| 1 | 2 |\n",
            repeated(count, " @ |"),
            "---|".repeat(count)
        )
    },
    |count| repeated(count, "| x | b |\n|---|---|\n| @ | 1 |\n\n"),
];

/// How each command is tried. `--help` lists the commands from their table, so none can be forgotten here.
const USES: &[(&str, &[&str])] = &[
    ("m", &["/x/m/z/", "g/x/m+1"]),
    ("t", &["/x/t/z/", "g/x/t."]),
    ("into", &["/z/into 1"]),
    ("send", &["/x/send sent.json"]),
    ("d", &["g/x/d"]),
    ("rotate", &["rotate 1"]),
    ("swap", &["g/x/swap +1"]),
    ("gather", &["gather /x1/ /z/"]),
    ("reverse", &["reverse"]),
    ("sort", &["sort", "sort --deep", "g/x/sort --inline"]),
    ("unique", &["unique"]),
    ("slide", &[r#"slide /x\d*": .(\d)/ 1"#, r#"slide /"[xy]0?"/ 1"#]),
    ("columns", &["g/x/columns b"]),
    ("g", &["g/x/reverse"]),
    ("v", &["v/z/sort"]),
    ("!", &["!cat"]),
];

/// What is counted, the smaller count, the text for a count, and the script. `$1` is the file and `$2` rotedit.
const COUNTS: &[(&str, usize, Shape, &str)] = &[
    (
        "marked blocks in YAML",
        1_000,
        |count| blocks(count, "# @", "k@:\n", "  - "),
        "$2 --records yaml -e 'sort --marked' $1",
    ),
    (
        "marked blocks in Markdown",
        1_000,
        |count| blocks(count, "<!-- @ -->", "\n## @\n\n", "- "),
        "$2 --records markdown -e 'sort --marked' $1",
    ),
    (
        "marked blocks in Python",
        1_000,
        |count| blocks(count, "# @", "", "import "),
        "$2 --records python -e 'sort --marked' $1",
    ),
    (
        "imports that a sent record uses",
        8_000,
        |count| {
            format!(
                "{}def f():\n{}",
                repeated(count, "import m@\n"),
                repeated(count, "    m@.go()\n")
            )
        },
        "$2 --records python --diff -e '/^def/send o.py' $1",
    ),
    (
        "links that a sent record uses",
        8_000,
        |count| {
            format!(
                "# A\n\n{}\n# B\n\n{}",
                repeated(count, "see [l@]\n"),
                repeated(count, "[l@]: /@\n")
            )
        },
        "$2 --records markdown --diff -e '1send o.md' $1",
    ),
    (
        "files that send to one, under `--diff`",
        300,
        |count| repeated(2 * count, "@\n"),
        "[ -e partaaa ] || split -a3 -l2 $1 part; $2 --diff -e '1send o.txt' part*",
    ),
    (
        "files that send records to one, under `--diff`",
        300,
        |count| repeated(2 * count, "k@: 1\n"),
        "[ -e partaaa ] || split -a3 -l2 $1 part; $2 --records yaml --diff -e '1send o.yaml' part*",
    ),
];

/// So many marked blocks of two items, each after a `head`. The markers replace the `@` of `comment`.
fn blocks(count: usize, comment: &str, head: &str, bullet: &str) -> String {
    let [start, end] =
        ["start", "end"].map(|it| comment.replace('@', &format!("keep-sorted {it}")));
    repeated(count, &format!("{head}{start}\n{bullet}b\n{bullet}a\n{end}\n"))
}

fn names_in_help() -> Vec<String> {
    let help = std::process::Command::new(ROTEDIT).arg("--help").output().unwrap().stdout;
    let name = |rest: &str| rest.split([' ', '/']).next().unwrap().replace("SHELL", "");
    let help = String::from_utf8(help).unwrap();
    help.lines().filter_map(|line| line.strip_prefix("  RANGE ")).map(name).collect()
}

/// The ratio of the two times, in brackets if the command is refused or changes nothing there.
fn growth(desks: &[Desk; 2], rule: &str, command: &str) -> String {
    let script =
        format!("timeout {PATIENCE} '{ROTEDIT}' --records {rule} --diff -e '{command}' $1 2>&-");
    let diff = desks[0].command(&["sh", "-c", &script, "sh"]).output().unwrap().stdout;
    // Only `send` is timed as a diff, since it would write a file.
    let script = if command.contains("send") { script } else { script.replace(" --diff", "") };
    if diff.is_empty() { format!("({})", ratio(desks, &script)) } else { ratio(desks, &script) }
}

/// The best time of `script` at the second desk over that at the first.
fn ratio(desks: &[Desk; 2], script: &str) -> String {
    let mut least = [f64::MAX; 2];
    for round in 0..6 {
        let seconds = measure(&desks[round % 2], script).0;
        if seconds >= PATIENCE {
            return format!("over {PATIENCE} s");
        }
        least[round % 2] = least[round % 2].min(seconds);
    }
    format!("{:.0}", least[1] / least[0])
}

pub fn of_every_command() {
    let title = "Time at 20,000 items over time at 2,000; in brackets if nothing changed";
    table(title, &["command", "flat", "deep", "one line", "small lists"]);
    let [json, tables] =
        [JSON, TABLES].map(|shapes| shapes.map(|shape| SIZES.map(|size| Desk::with(shape(size)))));
    for name in names_in_help() {
        let uses = USES.iter().find(|it| it.0 == name);
        let (desks, rule) = if name == "columns" { (&tables, "markdown") } else { (&json, "json") };
        for command in uses.unwrap_or_else(|| panic!("`{name}` needs a row in USES")).1 {
            let ratios = desks.each_ref().map(|desks| growth(desks, rule, command));
            println!("| `{command}` | {} |", ratios.join(" | "));
        }
    }
    table("Time at ten times the count over time at the count", &["count", "from", "ratio"]);
    for &(name, count, shape, script) in COUNTS {
        let desks = [count, 10 * count].map(|count| Desk::with(shape(count)));
        let script = script.replace("$2", &format!("timeout {PATIENCE} '{ROTEDIT}'")) + " 2>&-";
        let output = desks[0].command(&["sh", "-c", &script, "sh"]).output().unwrap();
        assert!(!output.stdout.is_empty(), "{name}: the command was refused");
        println!("| {name} | {count} | {} |", ratio(&desks, &script));
    }
}
