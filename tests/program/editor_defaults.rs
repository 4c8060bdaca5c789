//! What the editor does without a setting: indents, the final ending, comments, motions and finding.

use crate::sandbox::{FILE, Sandbox, numbered, start};

/// Stands for a file that does not exist.
pub const NEW: &str = "-";

/// Each case is a file's name, its text, keys, and the text after a save. `config` is the `.editorconfig`.
#[track_caller]
pub fn table(config: &str, cases: &[(&str, &str, &str, &str)]) {
    for &(name, text, keys, expected) in cases {
        let sandbox = Sandbox::with("");
        sandbox.write(".editorconfig", format!("root = true\n{config}"));
        if text != NEW {
            sandbox.write(name, text);
        }
        assert!(start(sandbox.rotedit(&[name])).keys(keys).keys("<C-s><C-q>").finish().success());
        assert_eq!(String::from_utf8_lossy(&sandbox.read(name)), expected, "{keys} in {name}");
    }
}

#[test]
fn the_indent_comes_from_the_text_or_else_from_the_format() {
    table(
        "",
        &[
            ("a.yaml", NEW, "<Tab>x", "  x\n"),
            ("a.yaml", "a: |\n\tb\n", "<Tab>", "  a: |\n\tb\n"),
            ("a.yaml", "a:\n    b: 1\n", "<Tab>", "    a:\n    b: 1\n"),
            ("a.json", NEW, "<Tab>x", "  x\n"),
            ("package.json", NEW, "<Tab>x", "  x\n"),
            ("a.py", NEW, "<Tab>x", "    x\n"),
            ("a.py", "if a:\n\tb\n", "<Tab>", "\tif a:\n\tb\n"),
            ("a.rs", NEW, "<Tab>x", "    x\n"),
            ("a.go", NEW, "<Tab>x", "\tx\n"),
            ("Makefile", "a = \\\n  b\n", "<C-End><Tab>x", "a = \\\n  b\n\tx\n"),
        ],
    );
}

#[test]
fn editorconfig_wins_unless_it_would_break_the_syntax() {
    table(
        "[*]\nindent_style = space\nindent_size = 3\n[*.{yml,py}]\nindent_style = tab\n",
        &[
            ("a.c", "a\n\tb\n", "<Tab>", "   a\n\tb\n"),
            ("a.py", "a\n    b\n", "<Tab>", "\ta\n    b\n"),
            ("a.yml", NEW, "<Tab>x", "  x\n"),
            ("Makefile", NEW, "<Tab>x", "\tx\n"),
            ("a.tsv", NEW, "<Tab>x", "\tx\n"),
        ],
    );
    table(
        "[*.a]\ninsert_final_newline = true\n[*.b]\ninsert_final_newline = false\n",
        &[
            ("f.a", "a", "x", "xa\n"),
            ("f.a", "a", "<C-s><C-z><C-y>x", "xa\n"),
            ("f.b", NEW, "x", "x"),
            ("f.b", "a\n", "x", "xa\n"),
        ],
    );
    let sandbox = Sandbox::with("\tx\n");
    sandbox.write(".editorconfig", "[*]\ntab_width = 8\n");
    sandbox.shell("mkdir d; printf '[*]\ntab_width = 6\n' > d/.editorconfig");
    start(sandbox.script("cd d; exec $ROTEDIT ../f.txt")).keys("<Right>").see("1:9 ");
    start(sandbox.rotedit(&["--tab-width=2", FILE])).keys("<Right>").see("1:3 ");
    sandbox.write(".editorconfig", "[*]\nnonsense\n");
    crate::pty::Pty::spawn(sandbox.rotedit(&[FILE])).see(".editorconfig is ignored");
}

#[test]
fn backspace_and_enter_go_by_levels_and_leave_no_typed_blanks() {
    table(
        "",
        &[
            ("a.py", "if a:\n    b\n", "<Down><End><Enter><BS>c", "if a:\n    b\nc\n"),
            ("a.py", "if a:\n    b\n      c\n", "<Down><Down><Home><BS>", "if a:\n    b\n    c\n"),
            ("a.py", "a    \n", "<End><BS>", "a   \n"),
            ("a.py", "    a\n", "<End><Enter><Enter><Enter>b", "    a\n\n\n    b\n"),
            (
                "a.py",
                "if a:\n    if b:\n        c\n",
                "<C-End><Left><Enter><BS><Enter>d",
                "if a:\n    if b:\n        c\n\n    d\n",
            ),
            ("a.py", "    a\n", "<End><Enter>x<BS><Enter>b", "    a\n\n    b\n"),
            ("a.py", "    \n", "<End><Enter>b", "    \n    b\n"),
            (
                "a.py",
                "  \n    a\n",
                "<Down><End><Enter><Up><Up><End><Enter>b",
                "  \n  b\n    a\n    \n",
            ),
            ("a.py", "    a\n", "<Home><Enter>", "\n    a\n"),
        ],
    );
}

#[test]
fn the_final_ending_stays_unless_that_very_one_is_erased() {
    table(
        "",
        &[
            ("f", NEW, "a", "a\n"),
            ("f", NEW, "a<Enter>", "a\n"),
            ("f", NEW, "a<Enter><BS>", "a\n"),
            ("f", NEW, "", ""),
            ("f", "a\r\n", "<C-End>b", "a\r\nb\r\n"),
            ("f", "a\n", "<C-End>b<Enter><BS>", "a\nb\n"),
            ("f", "a\n", "<C-a>b", "b\n"),
            ("f", "ab\nc\n", "<Right><C-S-End><Del>", "a\n"),
            ("f", "a\n", "<C-End>b<C-s><C-z>", "a\n"),
            ("f", "a\n", "<C-End>b<C-s>c", "a\nbc\n"),
            ("f", "a\n", "<C-End><BS>", "a"),
            ("f", "a\n", "<End><Del><C-s>b", "ab"),
            ("f", "a\n", "<C-End>b<BS><BS>", "a"),
            ("f", "a\n", "<End><Del><C-z><C-y>", "a"),
            ("f", "a\n", "<End><Del><C-z><C-End>b", "a\nb\n"),
            ("f", "a", "<End><Enter>b", "a\nb"),
        ],
    );
}

#[test]
fn comments_suit_the_file() {
    table(
        "",
        &[
            ("a.py", "é = 1\n  日\n", "<C-a><C-_>", "# é = 1\n#   日\n"),
            ("hosts", "::1 a\n", "<C-_>", "# ::1 a\n"),
            ("a.unknown", "(a)\n;; b\n", "<C-_>", "; (a)\n;; b\n"),
            ("a.swift", "a\n#if b\n// c\n", "<C-_>", "// a\n#if b\n// c\n"),
            ("flags", "--a\n--b\n", "<C-_>", "# --a\n--b\n"),
            ("a.css", "a {\n\n  b: c;\n", "<C-a><C-_>", "/* a { */\n\n/*   b: c; */\n"),
            ("a.css", "a { \n  b: c;\n", "<C-a><C-_><C-_>", "a { \n  b: c;\n"),
            ("a.css", "/* a */ b /* c */\n", "<C-_>", "/* a */ b /* c */\n"),
            ("a.md", "é\n", "<End><C-_>x", "<!-- éx -->\n"),
            ("a.html", "  <!--<b/>-->\n", "<C-_>", "  <b/>\n"),
            ("a.xml", "<a>--</a>\n", "<C-_>", "<a>--</a>\n"),
            ("a.lua", "--- a\n", "<C-_>", "-- --- a\n"),
            ("a.lua", "--- a\n", "<C-_><C-_>", "--- a\n"),
            ("a.rs", "/// a\n", "<C-_>", "// /// a\n"),
        ],
    );
}

#[test]
fn motions_and_clicks() {
    let clicks = |count: usize| "\x1B[<0;11;1M\x1B[<0;11;1m".repeat(count);
    table(
        "",
        &[
            ("f", "  a\n", "<End><Home>x", "  xa\n"),
            ("f", "  a\n", "<End><Home><Home>x", "x  a\n"),
            ("f", "a\n \n\nb\n\nc", "<C-Down><C-Down>x<A-}>y", "a\n \n\nb\nx\ncy"),
            ("f", "a\n\nb\nc\n", "<C-End><C-Up>x<A-{>y", "ya\nx\nb\nc\n"),
        ],
    );
    for (count, expected) in [(1, "one txwö.\nb\n"), (2, "one x.\nb\n"), (3, "xb\n")] {
        let sandbox = Sandbox::with("one twö.\nb\n");
        sandbox.open().send(clicks(count)).keys("x<C-s><C-q>").finish();
        sandbox.expect(FILE, expected);
    }
}

#[test]
fn prose_opens_wrapped() {
    let sandbox = Sandbox::with("");
    for (name, sign) in [
        ("a.md", "end"),
        ("a.TXT", "end"),
        ("COMMIT_EDITMSG", "end"),
        ("a.py", "›"),
        ("requirements.txt", "›"),
    ] {
        sandbox.write(name, "word ".repeat(20) + "end\n");
        start(sandbox.rotedit(&[name])).see(sign);
    }
}

#[test]
fn a_selection_seeds_the_search_and_options_narrow_it() {
    let text = "foo Foo food éfoo foo\n";
    table(
        "",
        &[
            ("f", text, "<C-r>foo<A-c><Enter>$1<Enter>a", "$1 Foo $1d é$1 $1\n"),
            ("f", text, "<C-r><A-w>foo<Enter>x<Enter>a", "x x food éfoo x\n"),
            ("f", text, "<C-S-Right><C-r><A-w><A-c><Enter>x<Enter>a", "x Foo food éfoo x\n"),
            ("f", text, "<C-S-Right><C-f>d<Enter>x", "foo Foo foox éfoo foo\n"),
            ("f", text, "<C-S-Right><C-f><End>d<Enter>x", "foo Foo x éfoo foo\n"),
            ("f", text, "<C-f>foo<Enter><C-f><Enter>x", "foo x food éfoo foo\n"),
            ("f", text, "<C-f>foo<Enter><A-c><F3>x", "foo Foo xd éfoo foo\n"),
            ("f", "a. ab a.\n", "<A-r><S-Right><S-Right><C-r><Enter>x<Enter>a", "x ab x\n"),
            ("f", "a -x b-x\n", "<C-r><A-w>-x<Enter>y<Enter>a", "a y b-x\n"),
        ],
    );
}

#[test]
fn the_prompt_counts_the_matches_and_says_when_it_wraps() {
    let sandbox = Sandbox::with(numbered(1..=300_000) + &"n".repeat(50_000));
    let mut editor = sandbox.open();
    editor
        .keys("<C-g>250000<Enter><C-f>n")
        .see("250000 of 350000")
        .keys("<C-p>")
        .see("249999 of 350000");
    editor.keys("<Esc><C-End><C-f>n<C-p>").see("350000 of 350000");
    editor
        .keys("<Esc><C-f>line 299999")
        .see("1 of 1")
        .keys("<Enter>")
        .see_no("Find:")
        .see("search wrapped");
}

#[test]
fn the_prompt_understands_the_words_of_other_editors() {
    let sandbox = Sandbox::with("a\n");
    let mut editor = sandbox.open();
    for (command, answer) in
        [("help", "F1"), ("undo", "Ctrl+Z"), ("s/a/b/", "Ctrl+R"), ("%s/a/b/g", "Ctrl+R")]
    {
        editor.keys(&format!("<C-e>{command}<Enter>")).see(&format!("'{command}'")).see(answer);
    }
    editor
        .keys("<C-e>.!echo b<Enter>")
        .see("replaced 1 line")
        .see("Ctrl+Z")
        .keys("<C-e>save<Enter>")
        .see_saved();
    assert!(editor.keys("<C-e>exit<Enter>").finish().success());
    assert!(sandbox.open().keys("x<C-e>:wq<Enter>").finish().success());
    sandbox.expect(FILE, "xb\n");
}

#[test]
fn the_indent_level_is_decided_once() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.py", "if x:\n    a\n");
    let mut pty = start(sandbox.rotedit(&["+2", "a.py"]));
    assert!(pty.keys("<Tab><C-s><S-Tab><C-s><C-q>").finish().success());
    sandbox.expect("a.py", "if x:\n    a\n");
}

#[test]
fn a_save_that_adds_the_final_ending_keeps_redo() {
    let sandbox = Sandbox::with("a\n");
    let mut pty = sandbox.open();
    pty.keys("<Down>b<Left>c<C-z><C-s>").see_saved();
    sandbox.expect("f.txt", "a\nb\n");
    assert!(pty.keys("<C-y><C-s><C-q>").finish().success());
    sandbox.expect("f.txt", "a\ncb\n");
}

#[test]
fn an_editorconfig_that_is_no_regular_file_is_passed_over() {
    for make in ["mkfifo .editorconfig", "ln -s /dev/zero .editorconfig"] {
        let sandbox = Sandbox::with("a\n");
        sandbox.shell(make);
        sandbox.write("../.editorconfig", "[*]\nindent_style = space\nindent_size = 3\n");
        assert!(sandbox.open().keys("<Tab><C-s><C-q>").finish().success());
        sandbox.expect("f.txt", "   a\n");
    }
}
