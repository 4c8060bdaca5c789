//! `-a`: the cases of `formats.txt`, and the rules by name.

use rotedit::Rule;

pub use crate::table::{check_table, unescape};
use crate::{records_in_batch::run, sandbox::Sandbox};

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
