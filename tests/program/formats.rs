//! `-a`: the cases of `formats.txt`, and the rules by name.

use rotedit::Rule;

use crate::{records::run, sandbox::Sandbox};

pub fn unescape(text: &str) -> String {
    let part = |part: &str| part.replace(r"\n", "\n").replace(r"\t", "\t").replace(r"\r", "\r");
    text.split(r"\\").map(part).collect::<Vec<_>>().join("\\")
}

/// Runs each case of a table, and fails with all that do not hold.
pub fn check_table(table: &str) {
    let (sandbox, mut failures) = (Sandbox::with(""), Vec::new());
    for row in table.lines().filter(|row| !row.is_empty() && !row.starts_with('#')) {
        let [name, command, before, after] = row.split(" ┆ ").collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        sandbox.write(name, unescape(before));
        let output = sandbox.run(&[
            "--records",
            if name == "lines" { "line" } else { "auto" },
            "-e",
            command,
            name,
        ]);
        let message = String::from_utf8_lossy(&output.stderr);
        let holds = match after.strip_prefix("refused: ") {
            Some(cause) => output.status.code() == Some(1) && message.contains(cause),
            None => output.status.success() && output.stdout == unescape(after).as_bytes(),
        };
        if !holds {
            failures.push(format!("{row}\n  gave {} {message}", output.stdout.escape_ascii()));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn each_format_moves_the_right_lines() {
    check_table(include_str!("formats.txt"));
}

#[test]
fn the_docs_list_every_format() {
    let docs = include_str!("../../docs/formats.md");
    for rule in Rule::named().filter(|rule| matches!(rule, Rule::Format(_))) {
        assert!(docs.contains(&format!("`{rule}`")), "{rule}");
    }
}

#[test]
fn a_rule_can_name_a_format() {
    assert_eq!(run("toml", "sort", "[b]\nz = 1\n[a]\n"), Ok("[a]\n[b]\nz = 1\n".into()));
}

#[test]
fn each_file_gets_its_own_format() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.toml", "[b]\nz = 1\n[a]\n");
    sandbox.write("a.org", "* b\nz\n* a\n");
    assert!(sandbox.run(&["-ai", "-e", "sort", "a.toml", "a.org"]).status.success());
    sandbox.expect("a.toml", "[a]\n[b]\nz = 1\n");
    sandbox.expect("a.org", "* a\n* b\nz\n");
}

#[test]
fn the_editor_starts_with_the_format_of_its_file() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.toml", "[b]\nz = 1\n[a]\n");
    let mut editor = crate::sandbox::start(sandbox.rotedit(&["a.toml"]));
    assert!(editor.keys("<C-S-Down><C-s><C-q>").finish().success());
    sandbox.expect("a.toml", "[a]\n[b]\nz = 1\n");
}
