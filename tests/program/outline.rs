//! Records by key: in the text, and in the outline.

use crate::{
    pty::Pty,
    sandbox::{Sandbox, check, start},
};

const CODE: &str = "# why\nb:\n  y\n  x\n\na\nc\n";
const MARKDOWN: &str = "# Doc\n\n## Use\nu\n### Keys\n\n## Get\nuse it\n\n## End\n";

#[test]
fn keys_move_whole_records() {
    let cases = [
        ("<CS-Down>", "a\n\n# why\nb:\n  y\n  x\nc\n"),
        ("<CS-Down><CS-Down><CS-Down>!", "a\n\nc\n!# why\nb:\n  y\n  x\n"),
        ("<CS-Down><CS-Down><C-z>", CODE),
        ("<C-g>4<Enter><CS-Up><CS-Up>", "# why\nb:\n  x\n  y\n\na\nc\n"),
        ("<C-o><A-Down><A-Down><C-z><C-y><Esc>!", "a\n\nc\n# why\n!b:\n  y\n  x\n"),
        ("<C-o><Down><S-Down><A-Up>", "a\nc\n\n# why\nb:\n  y\n  x\n"),
        ("<C-o><Right><A-Down><Left><C-t><End><Enter>", "a\nc\n\n# why\nb:\n  x\n  y\n"),
        ("<C-o><C-t><End><Esc>", CODE),
        ("<C-o><End><C-t><C-f>y<Enter><Enter>", "# why\nb:\n  y\n  x\n\nc\na\n"),
        ("<C-o><C-t><C-g>6<Enter><Enter>", "a\n\n# why\nb:\n  y\n  x\nc\n"),
        ("<C-o><C-x>", "a\nc\n"),
        ("<C-o><End><C-x><Home><C-v>", "c\n\n# why\nb:\n  y\n  x\n\na\n"),
        ("<C-o><End><C-c><C-v><C-d>", "# why\nb:\n  y\n  x\n\na\nc\nc\nc\n"),
        ("<C-o><C-e>sort<Enter>", "a\n\n# why\nb:\n  y\n  x\nc\n"),
        ("<C-o><Down><S-Down><C-e>reverse<Enter>", "# why\nb:\n  y\n  x\n\nc\na\n"),
        ("<C-o><End><C-e>m0<Enter><C-e>d<Enter>", "# why\nb:\n  y\n  x\n\na\n"),
        ("<C-o><Right><C-e>sort<Enter><C-z><A-Down>", "# why\nb:\n  x\n  y\n\na\nc\n"),
        ("<C-o><Enter><Del>", "\na\nc\n"),
        ("<Right><C-o><C-o>!", "#! why\nb:\n  y\n  x\n\na\nc\n"),
        ("<C-o>typed<Del>", CODE),
        ("<C-o><C-f>c<Enter><A-Up>", "# why\nb:\n  y\n  x\n\nc\na\n"),
        ("<C-o><Down><C-f>c<Esc><A-Up>", "a\n\n# why\nb:\n  y\n  x\nc\n"),
        ("<C-o><Right><C-g>7<Enter><A-Up>", "# why\nb:\n  y\n  x\n\nc\na\n"),
        ("<C-e>records paragraph<Enter><A-Down>", "a\nc\n\n# why\nb:\n  y\n  x\n"),
        ("<C-o><S-Tab><A-Down><Esc><CS-Up>", CODE),
        (
            "<C-e>records line<Enter><Down><C-t><Right><Enter><Left><Up><Enter>",
            "b:\n# why\n  y\n  x\n\na\nc\n",
        ),
        ("<C-o><Esc><C-e>1,2reverse<Enter>", "b:\n# why\n  y\n  x\n\na\nc\n"),
    ];
    for (keys, expected) in cases {
        check(CODE, keys, expected);
    }
    check("{\n  \"a\": 1,\n  \"b\": 2\n}", "<Down><CS-Down>", "{\n  \"b\": 2,\n  \"a\": 1\n}");
    check("", "<C-o><A-Up><C-x><C-t><Right><Left><C-e>sort<Enter><Tab><Enter>a", "a\n");
}

#[test]
fn the_screen_shows_the_tree() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.md", MARKDOWN);
    let mut pty = Pty::spawn_sized(sandbox.rotedit(&["+7", "a.md"]), 40, 7);
    pty.see("F1 Help").keys("<C-o>").see("In, out");
    let rows = [
        "   1 # Doc",
        "   3   ## Use                 3 lines ▸",
        "↕  7   ## Get                 2 lines",
        "  10   ## End",
        "",
        " a.md › Doc            2 of 3  markdown",
    ];
    assert_eq!(pty.screen().lines().take(6).map(str::trim_end).collect::<Vec<_>>(), rows);
    // A match in a row wins over one out of sight.
    pty.keys("<C-f>use").see("1 of 3").keys(" it").see("2 of 3").keys("<Enter>");
    pty.send("\x1B[<0;9;4M").see("3 of 3").keys("<S-Up>").see("2-3 of 3");
    pty.keys("<A-Up>").see("moved 2 records up 1").keys("<F4>").see("rotate lines 3-10");
    pty.keys("<Esc><A-Up>").see("already the first").keys("<Tab>").see(" line");
}

#[test]
fn the_flag_opens_it_and_a_header_stays() {
    let sandbox = Sandbox::with("z,n\nb,1\na,2\n");
    let mut pty = start(sandbox.rotedit(&["--records", "csv", "f.txt"]));
    assert!(pty.see("1 of 2  csv").keys("<C-e>sort<Enter><C-s><C-q>").finish().success());
    sandbox.expect("f.txt", "z,n\na,2\nb,1\n");
}

#[test]
fn text_that_cannot_be_listed_says_why() {
    Sandbox::with("s = '''\n").open().keys("<C-o>").see("line 1 opens a '''");
    let sandbox = Sandbox::with("plain\n");
    sandbox.open().keys("<C-e>records heading<Enter>").see("No records under the rule heading");
}

#[test]
fn a_refused_move_leaves_what_there_is_to_redo() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.md", "A\n===\n# B\nb\n");
    let mut pty = crate::sandbox::start(sandbox.rotedit(&["a.md"]));
    pty.keys("X<C-z><C-S-Down>").see("would be read").keys("<C-y>").see("XA");
}

#[test]
fn records_go_into_other_parents() {
    crate::formats::check_table(include_str!("moves_to_other_parents.txt"));
}

fn open(name: &str, text: &str) -> (Sandbox, Pty) {
    let sandbox = Sandbox::with("");
    sandbox.write(name, text);
    let pty = start(sandbox.rotedit(&["-a", name]));
    (sandbox, pty)
}

#[test]
fn keys_take_records_to_other_parents() {
    const YAML: &str = "x: 1\nb:\n  y: 2\nc: 3\nd: 4\n";
    const ITEM: &str = "- a: 1\n  b: 2\n- c: 3\n";
    let cases = [
        (YAML, "<Down><Down><A-Right>", "x: 1\nb:\n  y: 2\n  c: 3\nd: 4\n"),
        (YAML, "<Down><Down>><A-Up><A-Left>", YAML),
        (YAML, "<Down><Down><S-Down>><C-z>", YAML),
        (YAML, "<C-x><Right><C-v>", "b:\n  x: 1\n  y: 2\nc: 3\nd: 4\n"),
        (YAML, "<C-t><Down><Right><Up><Enter>", "b:\n  x: 1\n  y: 2\nc: 3\nd: 4\n"),
        (YAML, "<Down><Right><C-t><Left><Right><Left><End><Enter>", "x: 1\nb:\nc: 3\nd: 4\ny: 2\n"),
        (YAML, " <Down><Down> <C-t><Down><Enter>", "b:\n  y: 2\nx: 1\nd: 4\nc: 3\n"),
        (YAML, " <Down><Down> <C-t><Down><Right><Enter>", "b:\n  y: 2\n  x: 1\n  d: 4\nc: 3\n"),
        (YAML, " <Down> <C-x><End><C-v>", "b:\n  y: 2\nx: 1\nc: 3\nd: 4\n"),
        (YAML, "<C-t><End><Right><Enter><Esc>", YAML),
        (ITEM, "<Right><C-x><Left><Down><Right><C-v>", "- b: 2\n- a: 1\n  c: 3\n"),
        (ITEM, "<Right><C-t><Left><Down><Right><Enter>", "- b: 2\n- c: 3\n  a: 1\n"),
    ];
    for (text, keys, expected) in cases {
        let (sandbox, mut pty) = open("a.yaml", text);
        assert!(pty.keys(keys).keys("<C-s><C-q>").finish().success(), "{keys}");
        assert_eq!(String::from_utf8(sandbox.read("a.yaml")).unwrap(), expected, "{keys}");
    }
}

#[test]
fn the_status_line_tells_of_levels_and_refusals() {
    let (_sandbox, mut pty) = open("a.md", "# A\n# B\n###### C\n# D\n");
    pty.keys("<End>>").see("level +5").keys("<C-z>").see("3 of 3");
    pty.keys("<Up><C-t><Right>").see("cannot move").keys("<Left>").see("carrying 1 record");
}

#[test]
fn the_mouse_chooses_goes_in_and_goes_to_the_text() {
    let (_sandbox, mut pty) = open("a.md", MARKDOWN);
    pty.send("\x1B[<0;79;1M").see("## End").send("\x1B[<0;9;3M").see("2 of 3");
    pty.send("\x1B[<0;9;1M")
        .see("1 of 1")
        .send("\x1B[<0;8;1M\x1B[<0;8;1m\x1B[<0;8;1M")
        .see("use it");
}

#[test]
fn a_table_has_its_header_and_columns_and_a_group_its_gap() {
    let rows: String = (0..50).map(|row| format!("\"r,{row}\",{row}\n")).collect();
    let (_sandbox, mut pty) = open("a.csv", &format!("long name,n\n{rows}"));
    assert!(pty.keys("<End>").see("r,49       49").screen().starts_with("     long name  n"));
    let (_sandbox, mut pty) = open("a.toml", "a = 1\nb = 2\n\nc = 3\n");
    assert_eq!(pty.see("c = 3").screen().lines().nth(2).map(str::trim), Some(""));
}

#[test]
fn a_change_of_rule_keeps_the_cursors_line() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.md", MARKDOWN);
    start(sandbox.rotedit(&["+8", "a.md"])).keys("<C-o><Tab>").see("8 of 10  line");
}

#[test]
fn help_wraps_on_a_narrow_screen() {
    let sandbox = Sandbox::with("");
    let mut pty = Pty::spawn_sized(sandbox.rotedit(&["f.txt"]), 40, 12);
    pty.see("F1 Help")
        .keys("<F1>")
        .see("move the line or the selected")
        .keys("<End>")
        .see("status 1");
}

#[test]
fn find_go_to_and_paste_reach_every_level() {
    const TREE: &str = "a:\n  use k\n  k:\n    x\n  m\nb\n";
    let cases = [
        ("<C-o><C-f>k<Enter><A-Down>", "a:\n  use k\n  m\n  k:\n    x\nb\n"),
        ("<C-o><C-f>use<Enter><C-x>", "a:\n  k:\n    x\n  m\nb\n"),
        ("<C-o><C-f>use<Esc><A-Down>", "b\na:\n  use k\n  k:\n    x\n  m\n"),
        ("<C-o><C-g>5<Enter><A-Up>", "a:\n  use k\n  m\n  k:\n    x\nb\n"),
        ("<C-o><End><C-t><C-f>x<Enter><Enter>", "a:\n  use k\n  k:\n    x\n    b\n  m\n"),
        ("<C-o><End><C-t><C-f>x<Esc><Enter>", TREE),
        ("<C-o><End><C-t><C-g>5<Enter><Enter>", "a:\n  use k\n  k:\n    x\n  b\n  m\n"),
        (
            "<C-o><Right>\x1B[200~n:\r  y\r\r\x1B[201~",
            "a:\n  n:\n    y\n  use k\n  k:\n    x\n  m\nb\n",
        ),
    ];
    for (keys, expected) in cases {
        check(TREE, keys, expected);
    }
}

#[test]
fn tab_offers_the_rules_that_suit_and_the_text_names_a_foreign_one() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.py", "class A:\n    def f(a, b):\n        pass\n");
    let mut editor = start(sandbox.rotedit(&["a.py"]));
    editor.keys("<C-o>").see("python").see("def f").see_no("pass");
    for rule in ["line", "paragraph", "indent", "python", "line"] {
        editor.keys("<Tab>").see(&format!("  {rule}"));
    }
    editor.keys("<Esc>").see("by line").keys("<C-o><S-Tab><Esc>").see("F1 Help  ^Q").see_no("by ");
}
