//! Indents, brackets, comments and places, as someone who writes code meets them.

use crate::{
    editor_defaults::{NEW, table},
    formats::check_table,
    pty::Pty,
    sandbox::{Sandbox, start},
};

/// End comes before each Enter, as several lines of mere text in one read are a paste.
#[test]
fn enter_and_closers_follow_the_code() {
    table(
        "",
        &[
            (
                "a.rs",
                NEW,
                "fn a() {<End><Enter>b(<End><Enter>1,<End><Enter>);<End><Enter>}",
                "fn a() {\n    b(\n        1,\n    );\n}\n",
            ),
            ("a.rs", "f({});\n", "<Right><Right><Right><Enter>x", "f({\n    x\n});\n"),
            (
                "a.rs",
                "if (a &&\n\t\tb) {\n",
                "<Down><End><Enter>x<Enter>}",
                "if (a &&\n\t\tb) {\n\tx\n}\n",
            ),
            ("a.rs", "a(\"(\"); // {\n", "<End><Enter>x", "a(\"(\"); // {\nx\n"),
            (
                "a.rs",
                "fn a() {\n    \"\n    \n\"\n",
                "<Down><Down><End>}",
                "fn a() {\n    \"\n    }\n\"\n",
            ),
            (
                "a.py",
                NEW,
                "def f(a):  # why<End><Enter>b = {1: 2}<End><Enter># c:<End><Enter>d",
                "def f(a):  # why\n    b = {1: 2}\n    # c:\n    d\n",
            ),
            (
                "a.py",
                "\"\"\"Args:\nb:\n\"\"\"\n",
                "<End><Enter>x<Down><End><Enter>y",
                "\"\"\"Args:\nx\nb:\ny\n\"\"\"\n",
            ),
            (
                "a.yaml",
                NEW,
                "a:<End><Enter>- b:<End><Enter>c: 1<End><Enter>d: e",
                "a:\n  - b:\n      c: 1\n      d: e\n",
            ),
            ("a.yaml", "a: |\n  b:\n", "<Down><End><Enter>x", "a: |\n  b:\n  x\n"),
            ("a.yaml", "- a: >- # c\n", "<End><Enter>x", "- a: >- # c\n    x\n"),
            ("a.yaml", "a: b |\n", "<End><Enter>x: 1", "a: b |\nx: 1\n"),
            ("a.py", "s = f'a:\n", "<End><Enter>x", "s = f'a:\nx\n"),
            ("a.py", "if s == 'a':\n", "<End><Enter>x", "if s == 'a':\n    x\n"),
            ("a.c", "a:\n", "<End><Enter>x", "a:\nx\n"),
            ("a.swift", NEW, "if a { // }<End><Enter>b<End><Enter>}", "if a { // }\n\tb\n}\n"),
            (
                "a.html",
                "<script>\nf(\n</script>\n",
                "<Down><End><Enter>x",
                "<script>\nf(\n  x\n</script>\n",
            ),
            ("a.md", NEW, "so (<End><Enter>a:<End><Enter>b", "so (\na:\nb\n"),
            ("a.txt", NEW, "so {<End><Enter>a", "so {\na\n"),
            ("a.rs", NEW, "\x1B[200~a {\rb\r  }\r\x1B[201~", "a {\nb\n  }\n"),
        ],
    );
}

#[test]
fn a_bracket_leads_to_its_partner() {
    table(
        "",
        &[
            ("a.c", "(a, ')', /* ) */\n b)\n", "\x1Dx", "(a, ')', /* ) */\n bx)\n"),
            ("a.c", "f(a[1])\n", "<End>\x1Dx", "fx(a[1])\n"),
            ("a.c", "f(ab)\n", "<Right><Right><Right>\x1Dx", "fx(ab)\n"),
            ("a.txt", "(a (b)) c\n", "\x1B[93;6ux", "x c\n"),
            ("a.js", "(`${a})`, /\\)/)\n", "\x1Dx", "(`${a})`, /\\)/x)\n"),
        ],
    );
}

#[test]
fn comments_go_by_the_place() {
    let toggle = "<Down>\x1F";
    table(
        "",
        &[
            ("a.ml", "\nx\n", toggle, "\n(* x *)\n"),
            ("a.hs", "\nx\n", toggle, "\n-- x\n"),
            ("a.zig", "\nx\n", toggle, "\n// x\n"),
            ("a.lisp", "\nx\n", toggle, "\n;; x\n"),
            (
                "a.vue",
                "<script setup>\nx\n</script>\n",
                toggle,
                "<script setup>\n// x\n</script>\n",
            ),
            ("a.html", "<style>\nx\n</style>\n", toggle, "<style>\n/* x */\n</style>\n"),
            ("a.html", "<style>\n</style>\n", toggle, "<style>\n<!-- </style> -->\n"),
            ("a.jsx", "a = <p>\n<b/>\n</p>\n", toggle, "a = <p>\n{/* <b/> */}\n</p>\n"),
            ("a.jsx", "a = <p>\n{/* <b/> */}\n</p>\n", toggle, "a = <p>\n<b/>\n</p>\n"),
            ("a.jsx", "a = <p\nb={1}\n/>\n", toggle, "a = <p\n// b={1}\n/>\n"),
        ],
    );
}

#[test]
fn replacements_shell_commands_and_selections() {
    table(
        "",
        &[
            ("a.txt", "a,b\n", "<C-r><A-r>,<Enter>\\n\\t\\\\n\\d<Enter>a", "a\n\t\\n\\db\n"),
            ("a.txt", "a,b\n", "<C-r>,<Enter>\\n<Enter>a", "a\\nb\n"),
            ("a.txt", "a\nb\n", "<C-e>!echo x; cat<Enter>", "a\nx\nb\n"),
            ("a.txt", "a\nb\n", "<C-End><C-e>!echo x<Enter>", "a\nb\nx\n"),
            ("a.txt", NEW, "<C-e>!echo x<Enter>", "x\n"),
            ("a.txt", "a\nb\n", "<C-e>.!tr a x<Enter>", "x\nb\n"),
            ("a.txt", "a\nb\n", "<C-l><C-e>!tr a x<Enter>", "x\nb\n"),
            ("a.txt", "a b cc d\n", "<S-Right><S-Right><S-Right><A-.><A-.><A-,>x", "cc x d\n"),
            (
                "a.py",
                "[a, f(1, 2), c]\n",
                "<Right><S-End><S-Left><S-Left><S-Left><S-Left><A-.>",
                "[c, a, f(1, 2)]\n",
            ),
            (
                "a.py",
                "[f(1, 2), c, d]\n",
                "<Right><Right><Right><S-End><S-Left><S-Left><A-.>",
                "[f(1, 2), c, d]\n",
            ),
            ("a.csv", "a,b,c\n1,2,3\n", "<S-Right><S-Right><S-Right><A-.>", "c,a,b\n3,1,2\n"),
        ],
    );
}

#[test]
fn places_come_from_other_tools() {
    let cases: [&[&str]; 6] = [
        &["a.c:2:3"],
        &["a.c:2:3: error: b:1"],
        &["+2,3", "a.c"],
        &["+/b$", "a.c"],
        &["a.c", "+/b/"],
        &["other"],
    ];
    for arguments in cases {
        let sandbox = Sandbox::with("");
        sandbox.write("a.c", "a\n\téb\n");
        let mut pty = start(sandbox.rotedit(arguments));
        if arguments == ["other"] {
            pty.keys("<C-e>open a.c:2:3<Enter>").see("éb");
        }
        assert!(pty.keys("x<C-s><C-q>").finish().success());
        sandbox.expect("a.c", "a\n\téxb\n");
    }
    let sandbox = Sandbox::with("a\nb\n");
    assert!(start(sandbox.rotedit(&["f.txt:2:b: 1"])).keys("x<C-s><C-q>").finish().success());
    sandbox.expect("f.txt", "a\nxb\n");
    start(sandbox.rotedit(&["+/z", "f.txt"])).see("no line matches /z/");
}

#[test]
fn editorconfig_is_read_as_its_specification_says() {
    table(
        "[*]\nmax_line_length =\nindent_style = space\ntab_width = 8\n[*.b]\nindent_size = tab\n",
        &[
            ("f.a", "a\n  b\n", "<Tab>", "  a\n  b\n"),
            ("f.b", "a\n  b\n", "<Tab>", "        a\n  b\n"),
        ],
    );
    table(
        "[*]\nend_of_line = crlf\ncharset = utf-8-bom\ntrim_trailing_whitespace = true\ninsert_final_newline = true\n",
        &[
            ("f", NEW, "a <Enter>b", "\u{FEFF}a\r\nb\r\n"),
            ("f", "a \nb \nc \nd \n", "x<Down><A-Down><Down><End>y<BS>", "xa\nc \nb \nd \n"),
            ("f", "a \nb\n", "<C-k><Down><C-v>", "b\na \n"),
            ("f", "a\n", "<End>b <C-s>c<C-z>", "ab\n"),
            ("f", "\x7FELF\x02\0 ", "<End>x ", "\x7FELF\x02\0 x "),
        ],
    );
    let sandbox = Sandbox::with("");
    sandbox.write(
        ".editorconfig",
        b"\xEF\xBB\xBF[*]\n# caf\xE9\ncharset = latin1\nindent_style = space\nindent_size = 3\n",
    );
    assert!(start(sandbox.rotedit(&["new"])).keys("<Tab>é<C-s><C-q>").finish().success());
    sandbox.expect("new", b"   \xE9\n");
}

#[test]
fn the_question_on_quitting_takes_the_keys_that_save_and_quit() {
    let sandbox = Sandbox::with("a\n");
    assert!(sandbox.open().keys("x<C-q>").see("Save before").keys("<C-s>").finish().success());
    assert!(sandbox.open().keys("y<C-q>").see("Save before").keys("<C-q>").finish().success());
    sandbox.expect("f.txt", "xa\n");
    Pty::spawn(sandbox.rotedit(&["f.txt"])).see("Recover unsaved").keys("y").see("yxa");
}

#[test]
fn a_long_name_stays_beside_the_count_of_a_move() {
    let (sandbox, name) = (Sandbox::with(""), "a_file_with_a_rather_long_name.txt");
    sandbox.write(name, "a\nb\n");
    start(sandbox.rotedit(&[name]))
        .keys("<A-Down>")
        .see("reversal ·")
        .see(name)
        .keys("<F1>")
        .see("lines that belong together");
}

#[test]
fn a_merge_conflict_costs_only_its_own_record() {
    let conflict = r"    def b(s):\n<<<<<<< ours\n        return (1\n          )\n||||||| base\n        0)\n=======\n        return '\n>>>>>>> theirs\n";
    let (a, c) = (r"    def a(s):\n        pass\n", r"    def c(s):\n        pass\n");
    let text = format!(r"class A:\n{a}{conflict}{c}");
    check_table(&format!(
        "a.py ┆ 2m13 ┆ {text} ┆ class A:\\n{conflict}{c}{a}
a.py ┆ 13m2 ┆ {text} ┆ class A:\\n{a}{c}{conflict}
a.py ┆ 4m13 ┆ {text} ┆ refused: line 5 starts a merge conflict
a.py ┆ 1sort -r ┆ {text} ┆ refused: line 5 starts a merge conflict
a.py ┆ 1m$ ┆ x = 1\\n<<<<<<< a\\ny = 1\\nz = 1\\n=======\\n>>>>>>> b\\nw = 1\\n ┆ refused: line 2 starts a merge conflict
a.c ┆ 1m$ ┆ int a;\\nvoid f() {{\\n<<<<<<< a\\nif (x) {{\\n=======\\nif (y) {{\\n>>>>>>> b\\n}}\\n}}\\n ┆ void f() {{\\n<<<<<<< a\\nif (x) {{\\n=======\\nif (y) {{\\n>>>>>>> b\\n}}\\n}}\\nint a;\\n"
    ));
}

#[test]
fn a_partner_a_long_line_and_gits_comments_stand_out() {
    let sandbox = Sandbox::with("");
    let is_marked = |pty: &Pty, row, column: u16| {
        pty.terminal.screen().cell(row, column + 5).unwrap().underline()
    };
    let open = |name: &str| {
        let mut command = sandbox.rotedit(&[name]);
        command.env("NO_COLOR", "1");
        start(command)
    };
    sandbox.write("a.c", "(\")\"\n)\n");
    let mut pty = open("a.c");
    pty.wait_until("the partner", |it| is_marked(it, 1, 0));
    assert!(!is_marked(&pty, 0, 2));
    pty.keys("<Right><Right>").wait_until("no mark", |it| !is_marked(it, 1, 0));

    let long = "x".repeat(74);
    sandbox.write(
        "COMMIT_EDITMSG",
        format!(
            "{long}\n; {long}\n; ------------------------ >8 ------------------------\n{long}\n"
        ),
    );
    let mut pty = open("COMMIT_EDITMSG");
    pty.wait_until("column 73", |it| is_marked(it, 0, 72)).see("1:1");
    assert!(![(0, 71), (1, 72), (3, 72)].iter().any(|&(row, column)| is_marked(&pty, row, column)));
    assert_eq!([0, 1].map(|row| pty.terminal.screen().cell(row, 5).unwrap().dim()), [false, true]);
}

#[test]
fn undoing_everything_restores_a_missing_final_ending() {
    table("", &[("a.txt", "a", "<End><Enter><C-s><C-z>", "a")]);
}
