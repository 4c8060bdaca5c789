//! What the screen shows, and the ways to start the editor.

use std::{ffi::OsStr, os::unix::ffi::OsStrExt};

use crate::{
    pty::Pty,
    sandbox::{FILE, Sandbox, numbered, start},
};

#[test]
fn the_status_line_follows_the_text() {
    let sandbox = Sandbox::with(numbered(1..=20).replace('\n', "\r\n"));
    let mut pty = sandbox.open();
    pty.see("  1 line 1\n").see("1:1  UTF-8  CRLF  reversal").keys("<C-l><C-l><C-l><C-t>");
    pty.keys(&"<Down>".repeat(12))
        .see("carrying 3 lines down 12")
        .see("↕ 13 line 1 ")
        .see(" 12 line 15");
    pty.keys("<Enter>").see("moved 3 lines down 12 · reversal · 14 swaps").see("f.txt [+]");
    pty.keys("<C-z>").see_no("[+]").keys("<C-e>1,60d<Enter>").see("line 60 is past the end");
    assert!(pty.keys("<C-q>").finish().success());
}

#[test]
fn quitting_asks_about_unsaved_changes() {
    let sandbox = Sandbox::with("a\n");
    let mut pty = sandbox.open();
    pty.keys("x<C-q>").see("Save before quitting? y / n / Esc").send("\x1B").see_no("quitting");
    assert!(pty.keys("<C-q>n").finish().success());
    sandbox.expect(FILE, "a\n");
    assert!(sandbox.open().keys("x<C-q>y").finish().success());
    sandbox.expect(FILE, "xa\n");
}

#[test]
fn the_panel_steps_through_the_last_move() {
    let sandbox = Sandbox::with("A\nB\nC\nD\nE\nF\n");
    let mut pty = sandbox.open();
    pty.keys("<C-e>1,2m6<Enter><F4>").see("step 0 of 3").keys("<Right>").see("B A C D E F");
    pty.keys("<Right>").see("B A F E D C").keys("<End>").see("C D E F A B");
    let colour = |pty: &Pty, column| pty.terminal.screen().cell(3, column).unwrap().bgcolor();
    assert_ne!(colour(&pty, 14), colour(&pty, 18));
    pty.keys("<F2><F2><F2><Right>").see("swap · 4 swaps").see("E F C D A B");
    pty.keys("<F2><F2><Right><Right><Right>").see("6 placements in 2 cycles").see("C B E D A F");
    pty.keys("<Esc><F1>")
        .see("Alt+Up, Alt+Down")
        .keys("<End>")
        .see("abort")
        .keys("<Esc>")
        .see("1 C");
}

#[test]
fn widths_scrolling_and_wrapping() {
    let words: String = (1..=40).map(|number| format!("word{number} ")).collect();
    let sandbox = Sandbox::with(format!("\t日本\te\u{301}\x01!\n{words}\n{}", numbered(3..=99)));
    let mut pty = start(sandbox.rotedit(&["--tab-width", "8", FILE]));
    pty.keys("<A-z><End>")
        .see("1:21")
        .wait_until("the cursor", |pty| pty.terminal.screen().cursor_position() == (0, 25));
    pty.keys("<Down><End>").see("word40").see_no("word1 ");
    pty.keys("<A-z>").see("word1 ").see("word11 \n     word12").keys("<Home><Down>").see("2:69");
    pty.keys("<C-End>").see("line 99").keys("<PgUp><PgUp>").see("line 60").see_no("line 99");
    pty.resize(40, 60).see("line 96");
}

#[test]
fn only_changed_rows_are_drawn_and_an_idle_editor_sleeps() {
    let sandbox = Sandbox::with(numbered(1..=30));
    let mut pty = sandbox.open();
    pty.output.clear();
    pty.keys("<Down>").see("2:1");
    assert!(!String::from_utf8_lossy(&pty.output).contains("line 3"));
    pty.wait_until("sleep", |pty| pty.status("State") == "S");
    let switches = pty.status("voluntary_ctxt_switches");
    // Nothing happening has no sign to wait for, so this watches for a while.
    std::thread::sleep(std::time::Duration::from_millis(300));
    assert_eq!(pty.status("voluntary_ctxt_switches"), switches);
}

#[test]
fn matches_are_lit_unless_colour_is_off() {
    for no_colour in ["", "1"] {
        let sandbox = Sandbox::with("ab\nab\n");
        let mut command = sandbox.rotedit(&[FILE]);
        command.env("NO_COLOR", no_colour);
        let mut pty = start(command);
        pty.keys("<C-f>b").see("Find: b");
        let second = pty.terminal.screen().cell(1, 6).unwrap();
        let is_coloured = second.bgcolor() != vt100::Color::Default;
        assert_eq!(
            (is_coloured, second.underline()),
            (no_colour.is_empty(), !no_colour.is_empty())
        );
    }
}

#[test]
fn the_mouse_clicks_drags_scrolls_and_carries() {
    let sandbox = Sandbox::with(numbered(1..=50));
    let mut pty = sandbox.open();
    pty.send("\x1B[<0;7;2M\x1B[<32;8;3M\x1B[<0;8;3m")
        .see("3:3")
        .keys("<C-t>")
        .send("\x1B[<0;1;5M\r");
    pty.see("moved 2 lines down 3")
        .send("\x1B[<65;1;1M".repeat(9))
        .see("line 49")
        .keys("<C-s>")
        .see_saved();
    sandbox.expect(FILE, numbered([1, 4, 5, 6, 2, 3].into_iter().chain(7..=50)));

    let pty = start(sandbox.rotedit(&["--no-mouse", FILE]));
    assert_eq!(pty.terminal.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

#[test]
fn copies_reach_the_system_clipboard() {
    let sandbox = Sandbox::with("hello\n");
    let mut pty = sandbox.open();
    pty.keys("<C-c><C-q>").finish();
    assert!(String::from_utf8_lossy(&pty.output).contains("\x1B]52;c;aGVsbG8K"));
}

#[test]
fn places_on_the_command_line() {
    let sandbox = Sandbox::with(numbered(1..=90));
    sandbox.write("f.txt:7", "really named so\n");
    let cases: &[(&[&str], &str)] = &[
        (&["+40", FILE], " 40:1 "),
        (&[FILE, "+"], " 90:1 "),
        (&["f.txt:50:3:"], " 50:3 "),
        (&["f.txt:7"], "really named so"),
        (&["f.txt:7:1"], "really named so"),
        (&["notes-12:30"], "notes-12:30 "),
    ];
    for (arguments, shown) in cases {
        start(sandbox.rotedit(arguments)).see(shown);
    }
    start(sandbox.script("ROTEDIT_STRATEGY=swap exec $ROTEDIT")).see("LF  swap");
}

#[test]
fn new_piped_and_oddly_named_files_are_saved() {
    let sandbox = Sandbox::with("");
    assert!(start(sandbox.rotedit(&["new"])).keys("hi<C-s><C-q>").finish().success());
    sandbox.expect("new", "hi\n");

    let mut pty = start(sandbox.script("printf 'a\\nb\\n' | $ROTEDIT"));
    assert!(pty.keys("<A-Down><C-q>y").see("Save as:").keys("piped<Enter>").finish().success());
    sandbox.expect("piped", "b\na\n");

    let name = OsStr::from_bytes(b"caf\xE9\x1B]0;x\x07");
    let mut command = sandbox.rotedit(&[]);
    command.arg(name);
    start(command).see("caf<E9>^[]0;x^G").keys("x<C-s>").see_saved();
    sandbox.expect(name, "x\n");
}

#[test]
fn readonly_refuses_every_edit() {
    let sandbox = Sandbox::with("a\nb\n");
    let mut pty = start(sandbox.rotedit(&["--readonly", FILE]));
    pty.keys("x<Del><A-Down><C-k><C-d><Tab><C-t><C-r><C-e>1d<Enter>").see("--readonly");
    pty.keys("<C-e>write copy<Enter>").see_saved();
    sandbox.expect("copy", "a\nb\n");
}

#[test]
fn a_large_file_shows_while_it_loads_and_keys_are_kept() {
    let sandbox = Sandbox::with(numbered(1..=1_000_000));
    let mut pty = Pty::spawn(sandbox.script("read go; exec $ROTEDIT f.txt"));
    assert!(pty.keys("<Enter><A-Down>").see("2 line 1").keys("<C-s><C-q>").finish().success());
    let output = String::from_utf8_lossy(&pty.output);
    assert!(output.split_once("f.txt [loading]").unwrap().0.contains("line 20"));
    sandbox.expect(FILE, numbered([2, 1].into_iter().chain(3..=1_000_000)));
}

#[test]
fn reloading_asks_before_it_discards() {
    let sandbox = Sandbox::with("old\n");
    let mut pty = sandbox.open();
    sandbox.write(FILE, "new\n");
    pty.keys("x<C-e>reload<Enter>").see("Discard").keys("n").see("xold");
    pty.keys("<C-e>reload<Enter>y").see("1 new").keys("<C-z>").see("nothing to undo");
}
