//! The editor for Windows, under Wine. `.ci/other-systems` builds it and runs these.
//!
//! Wine's console shows escape sequences as text, so the tests wait for single words and judge by the saved file.

use crate::{
    pty::Pty,
    sandbox::{FILE, Sandbox},
};

fn run(sandbox: &Sandbox, arguments: &str) -> Pty {
    let variable = |name| std::env::var_os(name).expect(name);
    // Wine leaves Ctrl+Z to the terminal, which would stop it.
    let mut command = sandbox.script(r#"stty susp undef; exec "$0" "$@""#);
    command
        .args([variable("WINE"), variable("ROTEDIT_FOR_WINDOWS")])
        .args(arguments.split_whitespace())
        .env("WINEPREFIX", variable("WINEPREFIX"));
    command.env("WINEDEBUG", "-all").env("LANG", "C.UTF-8");
    Pty::spawn_sized(command, 200, 50)
}

fn start(sandbox: &Sandbox, operand: &str) -> Pty {
    let mut pty = run(sandbox, operand);
    pty.wait_until("the editor", |pty| has_printed(pty, "Explain") && pty.is_raw());
    pty
}

fn has_printed(pty: &Pty, word: &str) -> bool {
    String::from_utf8_lossy(&pty.output).contains(word)
}

#[test]
#[ignore = "needs Wine"]
fn the_editor_moves_types_pastes_and_saves() {
    let sandbox = Sandbox::with("a\r\n  b\r\nc\r\n");
    let path = format!("Z:{}:2", sandbox.path(FILE).display()).replace('/', "\\");
    let mut editor = start(&sandbox, &path);
    for (keys, expected) in [
        ("<A-Down>", "a\r\nc\r\n  b\r\n"),
        ("<End>é", "a\r\nc\r\n  bé\r\n"),
        ("one\r two\rthree", "a\r\nc\r\n  béone\r\n two\r\nthree\r\n"),
        ("<C-z>", "a\r\nc\r\n  bé\r\n"),
    ] {
        editor.keys(keys).keys("<C-s>").wait_until(expected, |_| {
            std::fs::read(sandbox.path(FILE)).is_ok_and(|it| it == expected.as_bytes())
        });
    }
    assert!(editor.keys("<C-q>").finish().success());
}

#[test]
#[ignore = "needs Wine"]
fn a_request_to_end_leaves_a_recovery_copy() {
    // A file in the sandbox would count as a secret, since that lies in a temporary folder.
    let (sandbox, prefix) = (Sandbox::with(""), std::env::var("WINEPREFIX").unwrap());
    std::fs::write(format!("{prefix}/drive_c/{FILE}"), "a\nb\n").unwrap();
    let mut editor = start(&sandbox, &format!(r"C:\{FILE}"));
    editor
        .keys("<C-e>1send other<Enter>")
        .wait_until("the edit", |_| sandbox.path("other").exists());
    // Wine makes such a request of Ctrl+C, which is a key on Windows.
    editor.keys("<C-c>").wait_until("the notice", |pty| has_printed(pty, "kept"));
    editor.finish();
    let folder = format!("'{prefix}'/drive_c/users/*/AppData/Local/rotedit");
    assert_eq!(
        sandbox.shell(&format!("cd {folder} && cat $(ls -t f_txt-*.txt | head -1) && rm f_txt-*")),
        "b\n"
    );
}

#[test]
#[ignore = "needs Wine"]
fn a_cut_line_that_the_terminal_pastes_stays_a_line() {
    let sandbox = Sandbox::with("one — two\nb\nlast\n");
    let mut editor = start(&sandbox, FILE);
    for (keys, expected) in
        [("<C-x><Down><End>", "b\nlast\n"), ("one — two", "b\none — two\nlast\n")]
    {
        editor.keys(keys).keys("<C-s>").wait_until(expected, |_| {
            std::fs::read(sandbox.path(FILE)).is_ok_and(|it| it == expected.as_bytes())
        });
    }
    assert!(editor.keys("<C-q>").finish().success());
}

#[test]
#[ignore = "needs Wine"]
fn a_file_in_any_encoding_is_printed_to_a_console() {
    let utf_16 = Vec::from_iter("\u{FEFF}zebra\ncafé\n".encode_utf16().flat_map(u16::to_le_bytes));
    for (bytes, flags, word) in [
        (&utf_16[..], "", "café"),
        (b"zebra\ncaf\xE9\n", "--encoding=latin1", "café"),
        (b"zebra\xFF\ncaf\xC3\xA9\n", "--encoding=utf-8", "café"),
        (b"zebra\ncaf\xE9\n", "--diff", "zebra"),
    ] {
        let sandbox = Sandbox::with(bytes);
        let mut pty = run(&sandbox, &format!("{flags} -e sort {FILE}"));
        assert_eq!(pty.finish().code(), Some((flags == "--diff").into()));
        assert!(
            has_printed(&pty, word) && !has_printed(&pty, "cannot"),
            "{flags}: {}",
            pty.screen()
        );
    }
}
