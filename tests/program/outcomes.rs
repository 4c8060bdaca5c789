//! Every command has an outcome: it does what was asked, or says what it left undone.

use crate::{
    sandbox::{Sandbox, start},
    table::check_table,
};

#[test]
fn the_cases_hold() {
    check_table(include_str!("outcomes.txt"));
}

#[test]
fn a_deep_sort_takes_the_format_of_the_file_without_a_flag() {
    let sandbox = Sandbox::with("");
    sandbox.write("c.yaml", "k:\n  b: 1\n  a: 2\n");
    for command in ["sort --deep", "1sort --deep", "g/k/sort --deep"] {
        assert_eq!(
            sandbox.run(&["-e", command, "c.yaml"]).stdout,
            b"k:\n  a: 2\n  b: 1\n",
            "{command}"
        );
    }
}

#[test]
fn only_a_filter_keeps_its_notes_off_a_pipe() {
    let sandbox = Sandbox::with("a\n");
    assert_eq!(sandbox.shell("$ROTEDIT -e sort < f.txt 2>&1"), "a\n");
    for script in ["$ROTEDIT -ie sort f.txt 2>&1", "$ROTEDIT --check -e sort < f.txt 2>&1"] {
        assert!(sandbox.shell(script).contains("nothing to reorder"), "{script}");
    }
}

#[test]
fn the_prompt_tells_each_outcome_in_its_own_words() {
    let sandbox = Sandbox::with("a\nb\n");
    let mut editor = start(sandbox.rotedit(&["f.txt"]));
    for (command, message) in
        [("%sort", "already sorted"), ("%unique", "no repeats"), ("1reverse", "it is one line")]
    {
        editor.keys(&format!("<C-e>{command}<Enter>")).see(message);
    }
}

#[test]
fn every_command_goes_through_one_engine() {
    check_table(include_str!("one_engine.txt"));
}
