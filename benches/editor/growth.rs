//! Every command that takes a range, on four shapes of text and on ten times as much of each.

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
    let mut least = [f64::MAX; 2];
    for round in 0..6 {
        let seconds = measure(&desks[round % 2], &script).0;
        if seconds >= PATIENCE {
            return format!("over {PATIENCE} s");
        }
        least[round % 2] = least[round % 2].min(seconds);
    }
    let ratio = least[1] / least[0];
    if diff.is_empty() { format!("({ratio:.0})") } else { format!("{ratio:.0}") }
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
}
