//! What happens to someone who gives no flags: the file's format counts, and a file that parsed still does.

use crate::{
    sandbox::{Sandbox, start},
    table::{check_table, check_table_with},
};

const JSON: &str = "{\n  \"z\": 1,\n  \"m\": 2\n}\n";

#[test]
fn commands_without_flags() {
    check_table_with(&[], include_str!("defaults.txt"));
}

#[test]
fn under_a_rule_v_marks_records_and_the_result_must_parse() {
    check_table(concat!(
        r"a.log ┆ v/ERROR|at g/d ┆ 2026-01-01 ERROR\n  at f\n2026-01-02 x\n  at g\n2026-01-03 y\n  at h\n ┆ 2026-01-01 ERROR\n  at f\n2026-01-02 x\n  at g\n",
        "\n",
        r#"a.json ┆ v/1/d ┆ [\n{\n"a": 1\n},\n{\n"a": 2\n}\n]\n ┆ [\n{\n"a": 1\n}\n]\n"#,
        "\n",
        r"a.yaml ┆ 2,3v/m/d ┆ a:\n  z: 1\n  m: 2\nb: 3\n ┆ a:\n  m: 2\nb: 3\n",
        "\n",
        r"a.toml ┆ 1t1 ┆ a = 1\n ┆ refused: --force",
        "\n",
        r"a.toml ┆ 1t1 ┊ 1d ┆ a = 1\n ┆ a = 1\n",
    ));
}

#[test]
fn force_lets_a_broken_result_through() {
    check_table_with(&["--force"], r"a.toml ┆ 1t1 ┆ a = 1\n ┆ a = 1\na = 1\n ┆ quiet");
}

#[test]
fn lines_that_would_break_the_other_file_are_not_sent() {
    let sandbox = Sandbox::with("text\n");
    sandbox.write("a.json", JSON);
    let output = sandbox.run(&["-i", "-e", "1send a.json", "f.txt"]);
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(message.contains("a.json: the text no longer parses: line 5"), "{message}");
    assert_eq!(output.status.code(), Some(1));
    sandbox.expect("a.json", JSON);
    sandbox.expect("f.txt", "text\n");
}

#[test]
fn the_prompt_says_whether_it_took_records_or_lines() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.json", JSON);
    let mut pty = start(sandbox.rotedit(&["a.json"]));
    pty.keys("<C-a><C-e>sort<Enter>").see("sorted 2 records");
    assert!(pty.keys("<C-s><C-q>").finish().success());
    sandbox.expect("a.json", "{\n  \"m\": 2,\n  \"z\": 1\n}\n");

    sandbox.write("a.js", "s = `\nz\nm\n`\n");
    start(sandbox.rotedit(&["a.js"])).keys("<C-e>2,3sort<Enter>").see("sorted 2 lines");

    sandbox.write("a.csv", "who,why\nz,a\nm,b\n");
    let mut pty = start(sandbox.rotedit(&["a.csv"]));
    assert!(pty.keys("<C-a><C-e>sort<Enter><C-s><C-q>").finish().success());
    sandbox.expect("a.csv", "who,why\nm,b\nz,a\n");
}

#[test]
fn the_editor_saves_a_broken_file_and_asks_once_before_it_quits() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.json", JSON);
    let mut pty = start(sandbox.rotedit(&["a.json"]));
    pty.keys("<C-e>1d<Enter><C-s>").see("saved, but the text no longer parses: line 1");
    sandbox.expect("a.json", &JSON[2..]);
    pty.keys("<C-q>").see("anyway? y / n");
    assert!(pty.keys("n<C-q>").finish().success());

    // It did not parse this time, so there is nothing to ask.
    assert!(
        start(sandbox.rotedit(&["a.json"])).keys("<C-e>1d<Enter><C-e>wq<Enter>").finish().success()
    );
}

#[test]
fn a_large_file_is_parsed_after_its_save() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.json", format!("[\n{}1\n]\n", "1234567,\n".repeat(200_000)));
    let mut pty = start(sandbox.rotedit(&["a.json"]));
    pty.keys("<C-e>$-1d<Enter><C-s>").see("no longer parses: line 200002");
    pty.keys("<C-q>").see("anyway? y / n");
    assert!(pty.keys("y").finish().success());

    // The question also comes if the user quits before the parse has ended.
    sandbox.write("a.json", format!("[\n{}1\n]\n", "1234567,\n".repeat(1_000_000)));
    let mut pty = start(sandbox.rotedit(&["a.json"]));
    pty.keys("<C-e>$-1d<Enter><C-e>wq<Enter>").see("anyway? y / n");
    assert!(pty.keys("y").finish().success());
}
