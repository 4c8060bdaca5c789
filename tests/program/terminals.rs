//! Terminals that are odd, slow or tiny, and input that the editor must refuse.

use std::{fs::File, thread, time::Duration};

use rustix::process::Signal;

use crate::{
    pty::Pty,
    sandbox::{FILE, Sandbox, check, has_tool, start},
};

#[test]
fn the_terminal_is_restored_on_exit_and_while_suspended() {
    let sandbox = Sandbox::with("a\n");
    for (keys, code) in [("<C-q>", 0), ("x<C-e>abort<Enter>", 1)] {
        let mut pty = sandbox.open();
        assert!(!pty.is_restored());
        assert_eq!(pty.keys(keys).finish().code(), Some(code));
        assert!(pty.is_restored());
    }
    let mut pty = sandbox.open();
    pty.signal(Signal::TSTP)
        .wait_until("a stop", |pty| pty.status("State") == "T" && pty.is_restored());
    pty.signal(Signal::CONT).see("F1 Help").keys("x");
    assert!(pty.keys("<C-s><C-q>").finish().success() && pty.is_restored());

    let mut pty = start(sandbox.script("set -m; $ROTEDIT f.txt; echo in the shell; read go; fg"));
    pty.keys("<C-e>suspend<Enter>").see("in the shell");
    assert!(pty.is_restored());
    pty.keys("<Enter>").see("F1 Help").keys("x");
    assert!(pty.keys("<C-s><C-q>").finish().success() && pty.is_restored());
    sandbox.expect(FILE, "xxa\n");
}

#[test]
fn without_job_control_suspend_carries_on() {
    let sandbox = Sandbox::with("");
    let mut pty = sandbox.open();
    assert!(
        pty.keys("<C-e>suspend<Enter>")
            .see("no shell with job control")
            .keys("<C-q>")
            .finish()
            .success()
    );
}

#[test]
fn commands_leave_as_the_keys_do() {
    for (keys, expected) in [
        ("wq<Enter>", "xa"),
        ("w<Enter><C-e>q<Enter>", "xa"),
        ("quit<Enter>n", "a"),
        ("q!<Enter>", "a"),
    ] {
        let sandbox = Sandbox::with("a");
        assert!(sandbox.open().keys("x<C-e>").keys(keys).finish().success(), "{keys}");
        sandbox.expect(FILE, expected);
    }
}

#[test]
fn a_dumb_terminal_gets_a_message_and_no_codes() {
    let sandbox = Sandbox::with("a\n");
    let mut pty = Pty::spawn(sandbox.script("TERM=dumb $ROTEDIT f.txt"));
    assert_eq!(pty.see("-e").finish().code(), Some(1));
    assert!(!pty.output.contains(&0x1B));
}

#[test]
fn a_paste_without_brackets_or_with_a_stall_is_verbatim_and_one_step() {
    for pieces in [&["  a\r  b\r\tc"][..], &["\x1B[200~  a\r  b", "\r\tc\x1B[201~"]] {
        let sandbox = Sandbox::with("\n    z\n");
        let mut pty = sandbox.open();
        for piece in pieces {
            pty.send(piece).see("2   b");
        }
        pty.keys("<C-s>").see_saved();
        sandbox.expect(FILE, "  a\n  b\n\tc\n    z\n");
        pty.keys("<C-z><C-s><C-q>").finish();
        sandbox.expect(FILE, "\n    z\n");
    }
}

#[test]
fn tab_types_a_tab_where_the_format_needs_one() {
    for (name, keys) in [
        ("Makefile", "<Tab>"),
        ("x.mk", "<Tab>"),
        ("x.go", "<Tab>"),
        ("x.tsv", "<Tab>"),
        ("x.py", "<A-i>"),
    ] {
        let sandbox = Sandbox::with("");
        sandbox.write(name, "a \\\n    b\n");
        start(sandbox.rotedit(&[name])).keys(keys).keys("<C-s>").see_saved();
        sandbox.expect(name, "\ta \\\n    b\n");
    }
}

#[test]
fn gnu_screen_gets_no_control_string_beyond_its_buffer() {
    let sandbox = Sandbox::with("a line to copy\n".repeat(500));
    let mut pty = start(sandbox.script("STY=1.pts TERM=screen $ROTEDIT f.txt"));
    pty.keys("<C-a><C-c><C-q>").finish();
    let output = String::from_utf8_lossy(&pty.output);
    let pieces: Vec<_> =
        output.split("\x1BP").skip(1).map(|rest| rest.split_once("\x1B\\").unwrap().0).collect();
    assert!(pieces.iter().all(|piece| piece.len() < 256));
    assert_eq!(pieces.concat(), format!("\x1B]52;c;{}\x07", "YSBsaW5lIHRvIGNvcHkK".repeat(500)));
}

#[test]
fn in_tmux_every_letter_shows_and_a_copy_reaches_its_buffer() {
    if !has_tool("tmux") {
        return;
    }
    let sandbox = Sandbox::with("ভাষা আমার\nதமிழ் மொழி ಕೈಗಳು ｶﾞ\n");
    let tmux = |command: &str| sandbox.shell(&format!("tmux -S ../socket {command} 2>&1; true"));
    // Given two words, tmux runs them without the user's login shell, which may be `nologin`.
    let mut pty = start(
        sandbox.script("LC_ALL=C.UTF-8 tmux -S ../socket -f /dev/null new \"$ROTEDIT\" f.txt"),
    );
    pty.keys("<C-c><End>").wait_until("the cursor", |_| tmux("display -p '#{cursor_x}'") == "14\n");
    let (screen, buffer) = (tmux("capture-pane -p"), tmux("show-buffer"));
    pty.keys("<C-q>").finish();
    assert!(screen.starts_with("   1 ভাষা আমার\n   2 தமிழ் மொழி ಕೈಗಳು ｶﾞ\n"), "{screen}");
    assert_eq!(buffer, "ভাষা আমার\n");
}

#[test]
fn alt_arrives_in_several_forms() {
    check("a\nb\n", "<Down>\x1B\x1B[A", "b\na\n");
    for (first, rest) in
        [("\x1B", "[1;3A"), ("\x1B", "\x1B[A"), ("\x1B\x1B", "[A"), ("\x1B[1;", "3A")]
    {
        let sandbox = Sandbox::with("a\nb\n");
        let mut pty = sandbox.open();
        pty.keys("<Down>").see("2:1").send(first);
        // The delay is the input under test.
        thread::sleep(Duration::from_millis(10));
        pty.send(rest).keys("<C-s>").see_saved();
        sandbox.expect(FILE, "b\na\n");
    }
}

#[test]
fn the_smallest_windows_work_with_a_prompt_open() {
    for (columns, rows) in (0..=3).flat_map(|columns| (0..=3).map(move |rows| (columns, rows))) {
        let sandbox = Sandbox::with("日本\tx\nb\n");
        let mut pty = Pty::spawn_sized(sandbox.rotedit(&[FILE]), columns, rows);
        pty.wait_until("raw mode", |pty| pty.terminal.screen().alternate_screen());
        for keys in
            ["<C-e>1m", "2<Enter>", "<F4>", "<Esc><F1>", "<Esc><A-z><C-f>日", "<Enter><C-q>"]
        {
            pty.output.clear();
            pty.keys(keys).wait_until("a frame", |pty| !pty.output.is_empty());
        }
        assert!(pty.keys("y").finish().success(), "{columns}x{rows}");
        sandbox.expect(FILE, "b\n日本\tx\n");
    }
}

#[test]
fn nothing_from_a_file_or_a_name_reaches_the_terminal_as_a_command() {
    let sandbox = Sandbox::with("\x1B]0;title\x07\u{9B}2J\nb\n");
    let mut pty = sandbox.open();
    pty.see("^[]0;title^G<9B>2J").keys("<A-Down><F4>").see("step 0").see("^[]0;title");
    pty.keys("<Esc><C-e>\x1B[200~\x1B]0;title\x07\x1B[201~<Enter>").see("is no command");
    let name = "\x1B]0;title\x07/x";
    let errors =
        [&["-e", "1d", name][..], &["--explain", "-e", "1m2", FILE], &["-e", name], &["-s", name]];
    for output in
        errors.iter().map(|arguments| sandbox.run(arguments).stderr).chain([pty.output.clone()])
    {
        let output = String::from_utf8(output).unwrap();
        assert!(
            !output.is_empty() && !output.contains("\x1B]") && !output.contains(['\x07', '\u{9B}'])
        );
    }
}

#[test]
fn what_cannot_be_edited_gets_a_message() {
    let sandbox = Sandbox::with("");
    sandbox.shell("mkdir folder; mkfifo fifo; ln -s loop loop; head -c 60000000 /dev/zero | tr '\\0' '\\n' > lines");
    File::create(sandbox.path("huge")).unwrap().set_len(8 << 30).unwrap();
    let sandbox = sandbox.unprivileged();
    sandbox.chmod(FILE, 0);
    let cases = [
        ("folder", "it is a directory"),
        ("fifo", "it is a FIFO"),
        ("/dev/zero", "it is a device"),
        ("loop", "Too many levels of symbolic links"),
        (FILE, "Permission denied"),
        ("huge", "it is too large for the available memory"),
        ("lines", "it is too large for the available memory"),
    ];
    for (name, cause) in cases {
        let mut pty =
            Pty::spawn(sandbox.script(&format!("ulimit -v 400000; exec $ROTEDIT {name}")));
        assert_eq!(pty.see(&format!("cannot read {name}: {cause}")).finish().code(), Some(1));
        assert!(pty.is_restored());
    }
}

#[test]
fn slow_input_shows_progress() {
    let sandbox = Sandbox::with("text\n");
    sandbox.shell("mkfifo gate");
    let mut pty = Pty::spawn(sandbox.script("cat gate f.txt | $ROTEDIT"));
    pty.see("Reading standard input…");
    sandbox.write("gate", "");
    pty.see("1 text");
}

#[test]
fn random_keys_and_resizes_undo_to_the_original() {
    const TEXT: &[u8] = b"\xEF\xBB\xBF\ta \xE6\x97\xA5\r\n\n\xE9e\xCC\x81\x1B\rb\n  last";
    const KEYS: &str = "a é <Enter> <BS> <Del> <Tab> <S-Tab> <Up> <Down> <Left> <S-Right> <S-Down> <End> <PgDn> \
        <A-Up> <A-Down> <C-t> <C-l> <C-k> <C-x> <C-v> <C-d> <C-z> <C-y> <C-f> <C-r> <Esc> <F2> <F4> <A-z>";
    let mut random = fastrand::Rng::with_seed(1);
    let sandbox = Sandbox::with(TEXT);
    let mut pty = start(sandbox.rotedit(&[FILE]));
    for _ in 0..40 {
        pty.resize(random.u16(2..50), random.u16(2..12));
        for _ in 0..15 {
            pty.keys(random.choice(KEYS.split(' ').collect::<Vec<_>>()).unwrap());
            pty.pump(Duration::ZERO);
        }
    }
    // Which mode is open depends on which keys came in one read.
    pty.resize(80, 24).wait_until("the text", |pty| {
        pty.send("\x1B[27u\x1B[200~END\x1B[201~");
        // Many keys in one read can count as a paste, which only a pause ends.
        while pty.pump(Duration::from_millis(100)) {}
        pty.screen().contains("END") && pty.screen().contains("^Q Quit")
    });
    pty.keys("<C-s>").see_saved();
    assert!(sandbox.read(FILE) != TEXT);
    assert!(pty.keys(&"<C-z>".repeat(2000)).keys("<C-s><C-q>").finish().success());
    sandbox.expect(FILE, TEXT);
}

#[test]
fn a_paste_without_brackets_answers_no_question() {
    for paste in ["one\rtwo\r", "any way"] {
        let sandbox = Sandbox::with("a\n");
        sandbox.open().keys("precious").see("precious").hang_up().finish();
        let mut pty = Pty::spawn(sandbox.rotedit(&[FILE]));
        pty.see("Recover").send(paste).keys("<Up>y").see("preciousa");
        pty.keys("<C-r>a<Enter>b<Enter>").see("Replace this").send(paste);
        pty.keys("<Esc>").see("replaced 0");
    }
}
