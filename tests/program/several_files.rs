//! Files that are edited in turn, new files, and records that are sent from the editor.

use crate::sandbox::{FILE, Sandbox, start};

const PYTHON: &str = "def a():\n    pass\n\ndef b():\n    pass\n\ndef c():\n    pass\n";

#[test]
fn files_are_edited_in_turn_with_one_clipboard() {
    let sandbox = Sandbox::with("a\nb\n");
    sandbox.write("g", "1\r\n2\r\n");
    let mut editor = start(sandbox.rotedit(&[FILE, "+2", "g"]));
    editor.see("[1 of 2]").keys("<C-k><C-q>").see("Save before").keys("y").see("[2 of 2]");
    editor.keys("<C-v><C-e>open h<Enter>").see("Save before").keys("y").see("h [new] [3 of 3]");
    assert!(editor.keys("<C-v><C-s>").see_saved().see_no("[new]").keys("<C-q>").finish().success());
    assert!(editor.is_restored());
    for (name, text) in [(FILE, "b\n"), ("g", "1\r\na\r\n2\r\n"), ("h", "a\n")] {
        sandbox.expect(name, text);
    }
}

#[test]
fn abort_ends_all_and_a_cancelled_or_impossible_open_changes_nothing() {
    let sandbox = Sandbox::with("a\n");
    assert_eq!(
        start(sandbox.rotedit(&[FILE, "g"])).keys("<C-e>abort<Enter>").finish().code(),
        Some(1)
    );
    let mut editor = sandbox.open();
    editor
        .keys("<C-e>open .<Enter>")
        .see("no regular file")
        .keys("x<C-e>open g<Enter>")
        .see("Save before");
    assert!(editor.keys("<Esc><C-z><C-q>").finish().success());

    let mut editor = start(sandbox.rotedit(&[FILE, ".", "g"]));
    assert_eq!(
        editor.keys("<C-q>").see("cannot read .").see("[3 of 3]").keys("<C-q>").finish().code(),
        Some(1)
    );
}

#[test]
fn a_save_offers_to_create_its_folder() {
    let sandbox = Sandbox::with("");
    let mut editor = start(sandbox.rotedit(&["d/e/n"]));
    editor.see("new file").keys("x<C-s>").see("d/e does not exist").keys("n").see("not saved");
    assert_eq!(sandbox.list(""), [FILE]);
    assert!(
        editor
            .keys("<C-q>")
            .see("Save before")
            .keys("y")
            .see("Create it?")
            .keys("y")
            .finish()
            .success()
    );
    sandbox.expect("d/e/n", "x\n");
}

#[test]
fn commands_in_the_outline_take_the_marked_records_or_refuse() {
    for (marks, sent, left) in [("  ", ["a", "b"], "c"), (" <Down> <Up>", ["a", "c"], "b")] {
        let sandbox = Sandbox::with("");
        sandbox.write("m.py", PYTHON);
        let mut editor = start(sandbox.rotedit(&["m.py"]));
        editor
            .keys("<C-o>")
            .keys(marks)
            .see("2 marked")
            .keys("<C-e>1d<Enter>")
            .see("ignore the marks");
        assert!(
            editor
                .keys("<C-e>send n.py<Enter>")
                .see("sent 2")
                .keys("<C-s><C-q>")
                .finish()
                .success()
        );
        sandbox.expect("n.py", sent.map(|name| format!("def {name}():\n    pass\n")).join("\n"));
        sandbox.expect("m.py", format!("def {left}():\n    pass\n"));
    }
}

#[test]
fn a_send_that_would_split_a_record_asks_first() {
    let sandbox = Sandbox::with("");
    sandbox.write("m.py", PYTHON);
    let mut editor = start(sandbox.rotedit(&["m.py"]));
    for command in ["/def b/send n.py", "g/def/send n.py"] {
        editor
            .keys(&format!("<C-e>{command}<Enter>"))
            .see("split the record")
            .keys("n")
            .see("nothing was sent");
    }
    assert!(!sandbox.path("n.py").exists());
    editor.keys("<C-e>1,3send n.py<Enter>").see("sent 3 lines");
    editor
        .keys("<C-e>1send n.py<Enter>")
        .see("split the record at lines 1,2")
        .keys("y")
        .see("sent 1 line");
    sandbox.expect("n.py", "def a():\n    pass\n\ndef b():\n");
}

#[test]
fn ctrl_and_an_arrow_does_not_edit_in_the_outline() {
    let sandbox = Sandbox::with("a\nb\n  c\n");
    sandbox
        .open()
        .keys("<C-o><Down><C-Right><C-Left><C-Left>")
        .see("outermost")
        .keys("<C-q>")
        .finish();
    sandbox.expect(FILE, "a\nb\n  c\n");
}
