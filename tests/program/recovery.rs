//! Unsaved text outlives the editor.

use std::{
    fs,
    os::unix::{fs::MetadataExt, process::ExitStatusExt},
};

use rustix::process::Signal;

use crate::{
    pty::Pty,
    sandbox::{FILE, Sandbox, start},
};

const QUESTION: &str = "Recover unsaved changes? y / n";

fn wait_for_copy(sandbox: &Sandbox, pty: &mut Pty, text: &str) {
    let holds_text = |copy| fs::read(copy).is_ok_and(|bytes| bytes == text.as_bytes());
    pty.wait_until("a recovery copy", |_| sandbox.state(".txt").into_iter().any(holds_text));
}

fn crashed(sandbox: &Sandbox, keys: &str) {
    sandbox.open().keys(keys).see("[+]").signal(Signal::TERM).finish();
}

#[test]
fn every_kind_of_end_is_recovered_from_named_or_not() {
    let ends = ["hang-up", "hang-up, ignored", "SIGTERM", "SIGINT", "SIGKILL", "panic"];
    for end in ends.into_iter().filter(|&end| end != "panic" || cfg!(debug_assertions)) {
        for name in [FILE, ""] {
            let sandbox = Sandbox::with("");
            let trap = if end == "hang-up, ignored" { "trap '' HUP;" } else { "" };
            let script = format!("{trap} ROTEDIT_PANIC_ON_F1=1 exec $ROTEDIT {name}");
            let mut pty = start(sandbox.script(&script));
            pty.keys("precious").see("precious");
            match end {
                "SIGTERM" => assert_eq!(pty.signal(Signal::TERM).finish().signal(), Some(15)),
                "SIGINT" => assert_eq!(pty.signal(Signal::INT).finish().signal(), Some(2)),
                "panic" => {
                    assert_eq!(pty.keys("<F1>").see("asked to panic").finish().code(), Some(1))
                }
                "SIGKILL" => {
                    wait_for_copy(&sandbox, &mut pty, "precious");
                    pty.signal(Signal::KILL).finish();
                }
                _ => assert!(!pty.hang_up().finish().success()),
            }
            assert!(end == "SIGKILL" || end.starts_with("hang-up") || pty.is_restored(), "{end}");
            assert!(
                sandbox
                    .state("")
                    .iter()
                    .all(|file| file.metadata().unwrap().mode() & 0o777 == 0o600)
            );

            let mut pty = Pty::spawn(sandbox.script(&script));
            assert!(!pty.see(QUESTION).screen().contains("changed since"));
            pty.keys("y").see("precious").keys("<C-e>write out<Enter>").see_saved();
            sandbox.expect("out", "precious");
            assert!(sandbox.state("").is_empty(), "{end}");
        }
    }
}

#[test]
fn esc_keeps_the_copy_and_n_removes_it() {
    let sandbox = Sandbox::with("a\n");
    crashed(&sandbox, "x");
    sandbox.shell("echo changed > f.txt; ln -s f.txt link");
    let mut pty = Pty::spawn(sandbox.rotedit(&["link"]));
    pty.see("The file has changed since.").keys("<Esc>z<C-s><C-q>").finish();
    Pty::spawn(sandbox.rotedit(&[FILE])).see(QUESTION).keys("n").see("F1 Help").see("zchanged");
    assert!(sandbox.state("").is_empty());
}

#[test]
fn keys_typed_during_a_load_do_not_answer_the_question() {
    let sandbox = Sandbox::with("a line\n".repeat(1_000_000));
    crashed(&sandbox, "precious");
    let mut pty = Pty::spawn(sandbox.script("read go; exec $ROTEDIT f.txt"));
    pty.keys("<Enter>n").see(QUESTION).keys("y").see("1 preciousa line");
}

#[test]
fn discarding_or_undoing_removes_the_copy() {
    for keys in ["<C-q>n", "<C-e>abort<Enter>", "<C-z>"] {
        let sandbox = Sandbox::with("a\n");
        let mut pty = sandbox.open();
        wait_for_copy(&sandbox, pty.keys("x"), "xa\n");
        pty.keys(keys).wait_until("the copy's removal", |_| sandbox.state("").is_empty());
    }
}

#[test]
fn two_editors_keep_their_own_copies() {
    let sandbox = Sandbox::with("\n");
    let mut first = sandbox.open();
    wait_for_copy(&sandbox, first.keys("first"), "first\n");
    sandbox.open().keys("saved<C-s><C-q>").finish();
    crashed(&sandbox, "2");
    first.signal(Signal::KILL).finish();

    let editors = ["2saved", "first"].map(|text| {
        let mut pty = Pty::spawn(sandbox.rotedit(&[FILE]));
        pty.see(QUESTION).keys("y").see(text);
        pty
    });
    assert_eq!(sandbox.state(".txt").len(), editors.len());
}

#[test]
fn a_copy_that_cannot_be_written_is_reported() {
    let sandbox = Sandbox::with("a\n".repeat(1000));
    start(sandbox.script("ulimit -f 1; exec $ROTEDIT f.txt"))
        .keys("x")
        .see("Unsaved text is at risk");
}

/// Names and contents as format 1 has them. Every later release must pass this unchanged.
#[test]
fn format_1_is_recovered() {
    let sandbox = Sandbox::with("");
    fs::create_dir_all(sandbox.path("../state/rotedit")).unwrap();
    let store = |name: &str, text: &str| sandbox.write(format!("../state/rotedit/{name}"), text);
    store("unnamed-cbf29ce484222325.aB3dE9.txt", "\u{FEFF}é\r\n");
    let info = "rotedit-recovery 1\npath \nencoding UTF-16BE\nodd-byte 126\nstamp none\n";
    store("unnamed-cbf29ce484222325.aB3dE9.info", info);
    Pty::spawn(sandbox.rotedit(&[])).see(QUESTION).keys("y<C-s>out<Enter>").see_saved();
    sandbox.expect("out", b"\xFE\xFF\0\xE9\0\r\0\n~");

    store("a_b_txt-cab3a6854d603c81.Zz0000.txt", "named\n");
    store("a_b_txt-cab3a6854d603c81.Zz0001.backup", "old\n");
    let mut pty = Pty::spawn_sized(sandbox.rotedit(&["/no/such/a b.txt"]), 200, 24);
    pty.see("Zz0001.backup").see(QUESTION).keys("y").see("1 named");
}

/// The files in tests/released are as commit 06b37ba left them at a hang-up.
#[test]
fn a_copy_that_the_first_release_wrote_opens_whole() {
    let sandbox = Sandbox::with("");
    sandbox.shell(concat!(
        "mkdir -p ../state; cp -r '",
        env!("CARGO_MANIFEST_DIR"),
        "/tests/released' ../state/rotedit"
    ));
    let mut pty = Pty::spawn(sandbox.rotedit(&["/srv/old notes.txt"]));
    pty.see(QUESTION).keys("y").see("2 né café").keys("<C-e>write out<Enter>").see_saved();
    sandbox.expect("out", b"\xFF\xFE\0\xD8x\0\n\0n\0\xE9\0 \0c\0a\0f\0\xE9\0\r\0\n\0e\0n\0d\0~");
}

#[test]
fn with_no_recovery_nothing_reaches_the_state_directory() {
    for script in ["exec $ROTEDIT --no-recovery f.txt", "ROTEDIT_NO_RECOVERY=1 exec $ROTEDIT f.txt"]
    {
        let sandbox = Sandbox::with("secret\n");
        // The link makes the save one in place, which takes a backup.
        sandbox.shell("ln f.txt link");
        start(sandbox.script(script))
            .keys("top <C-s>")
            .see_saved()
            .keys("x")
            .see("[+]")
            .hang_up()
            .finish();
        sandbox.expect("link", "top secret\n");
        assert!(!sandbox.path("../state").exists());
    }
}

#[test]
fn an_abort_or_a_fault_restores_the_terminal() {
    for signal in [Signal::ABORT, Signal::SEGV, Signal::USR1] {
        let sandbox = Sandbox::with("");
        let mut pty = start(sandbox.script("ulimit -c 0; exec $ROTEDIT"));
        assert_eq!(pty.signal(signal).finish().signal(), Some(signal.as_raw()));
        assert!(pty.is_restored());
    }
}

#[test]
fn recovery_keeps_the_encoding() {
    let sandbox = Sandbox::with(b"\xFF\xFEa\0\n\0!");
    crashed(&sandbox, "é");
    Pty::spawn(sandbox.rotedit(&[FILE])).see(QUESTION).keys("y<C-s>").see("saved 1 line");
    sandbox.expect(FILE, b"\xFF\xFE\xE9\0a\0\n\0!");
}
