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
        ("<C-o><Esc><C-e>1,2reverse<Enter>", "b:\n# why\n  y\n  x\n\na\nc\n"),
    ];
    for (keys, expected) in cases {
        check(CODE, keys, expected);
    }
    check("{\n  \"a\": 1,\n  \"b\": 2\n}", "<Down><CS-Down>", "{\n  \"b\": 2,\n  \"a\": 1\n}");
    check("", "<C-o><A-Up><C-x><C-t><Right><Left><C-e>sort<Enter><Tab><Enter>a", "a");
}

#[test]
fn the_screen_lists_the_siblings() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.md", MARKDOWN);
    let mut pty = Pty::spawn_sized(sandbox.rotedit(&["+7", "a.md"]), 40, 6);
    pty.see("F1 Help").keys("<C-o>").see("In, out");
    let rows = [
        "   3 ## Use                   3 lines ▸",
        "↕  7 ## Get                   2 lines",
        "  10 ## End                   1 line",
        "",
        " a.md › # Doc          2 of 3  markdown",
    ];
    assert_eq!(pty.screen().lines().take(5).map(str::trim_end).collect::<Vec<_>>(), rows);
    // A match in a row wins over one out of sight.
    pty.keys("<C-f>use").see("1 of 3").keys(" it").see("2 of 3").keys("<Enter>");
    pty.send("\x1B[<0;9;3M").see("3 of 3").keys("<S-Up>").see("2-3 of 3");
    pty.keys("<A-Up>").see("moved 2 records up 1").keys("<F4>").see("rotate lines 3-10");
    pty.keys("<Esc><A-Up>").see("already the first").keys("<Tab>").see(" csv");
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
