//! Tables of text, keys and expected text.

use crate::sandbox::{FILE, Sandbox, check, numbered};

#[track_caller]
fn table(cases: &[(&str, &str, &str)]) {
    cases.iter().for_each(|(text, keys, expected)| check(text, keys, expected));
}

#[test]
fn moving_lines() {
    table(&[
        ("a\nb", "<A-Down><A-Down><A-Down>", "b\na"),
        ("a\nb\nc", "<C-End><A-Up><A-Up>", "c\na\nb"),
        ("a\nb\nc\n", "<Down><S-Down><A-Up>", "b\na\nc\n"),
        ("a\r\nb\nc\r\n", "<A-Down>", "b\na\r\nc\r\n"),
        ("\u{FEFF}a\nb\n", "<A-Down>", "\u{FEFF}b\na\n"),
        ("a\x0Cb\nc\n", "<A-Down>", "c\na\x0Cb\n"),
        ("\na", "<Down><A-Up>", "a\n\n"),
        ("\na", "<Down><A-Up><A-Down>", "\na"),
        ("a\nb", "<Down><C-x>", "a"),
        ("a\nb\n", "<C-End><A-Up>x", "a\nb\nx\n"),
        ("a\nb\n", "<A-Down><A-Down>x", "b\nxa\n"),
        ("a\nb\nc", "<C-l><C-l><A-Down><A-Down><A-Up>", "a\nb\nc"),
        ("ab\n  cd\nef\n", "<Right><S-Down><A-Down>-", "ef\na- cd\n"),
        ("a\nb\nc\n", "<C-c><Down><A-Down><C-v>", "a\nc\na\nb\n"),
        ("", "<A-Down><A-Up><C-t><C-k><C-d><C-l><C-x><C-v>", ""),
    ]);
}

#[test]
fn carrying() {
    table(&[
        ("a\nb\nc\nd\n", "<C-t><Down><Down><Enter>x", "b\nc\nxa\nd\n"),
        ("a\nb\nc\nd", "<C-l><C-l><C-t><End><Down><Enter>", "c\nd\na\nb"),
        ("a\nb\nc\n", "<Down><Down><C-t><Home><Enter>", "c\na\nb\n"),
        ("a\nb\nc\n", "<C-t><PgDn>typing<Esc>x", "xa\nb\nc\n"),
        ("a\nb\nc\n", "<C-t><Down><Down><Up><Down><Enter><C-z>", "a\nb\nc\n"),
        ("a\nb\nc\n", "x<C-z><C-t><Down><Esc><C-y>", "xa\nb\nc\n"),
        ("a\nb\nc\n", "<C-t><Down>", "b\na\nc\n"),
    ]);
}

#[test]
fn typing_and_erasing() {
    table(&[
        ("", "a<Enter>b", "a\nb\n"),
        ("a\r\n", "<End><Enter>b", "a\r\nb\r\n"),
        ("a\rb\r", "<End><Enter>x", "a\rx\rb\r"),
        ("\t  a\n", "<End><Enter>b", "\t  a\n\t  b\n"),
        ("    a\n", "<Right><Enter>", " \n    a\n"),
        ("a\r\nb\n", "<Down><BS>", "ab\n"),
        ("a\n", "<End><Del><Del>", "a"),
        ("e\u{301}👩‍👩‍👧🇩🇪🇫🇷x", "<Del><Right>-<End><Left><BS>", "👩‍👩‍👧-🇩🇪x"),
        ("one two.three", "<End><A-BS><C-Left><C-Left>-<C-Del>", "one -."),
        ("one two", "<C-S-Right>1<C-Right>!", "1 two!"),
        ("日本語\nabcdef\n", "<Right><Right><Down>-", "日本語\nabcd-ef\n"),
        ("abcdef\n\n\tx\n", "<End><Left><Left><Down><Down>-", "abcdef\n\n\t-x\n"),
        ("a\nb\n", "<C-a>x", "x\n"),
    ]);
    check(b"\xC3x\xA9 \xC3\xA9\n", "<Right><Del>y", b"y\xC3\xA9 \xC3\xA9\n");
}

#[test]
fn indenting() {
    table(&[
        ("a\n", "<Tab>", "\ta\n"),
        ("a\n  b\n", "<Right><Tab><Tab>", "a   \n  b\n"),
        ("a\n\n    b\nc\n", "<C-l><C-l><C-l><Tab>", "    a\n\n        b\nc\n"),
        ("\t\ta\n  b\n\tc\nd\n", "<C-a><S-Tab>", "\ta\nb\nc\nd\n"),
    ]);
}

#[test]
fn the_clipboard() {
    table(&[
        ("a\nb\nc\n", "<C-k><C-k><Down><C-v>", "c\na\nb\n"),
        ("a\nb\nc\n", "<C-k><Right><C-k><C-v>", "b\nc\n"),
        ("ab\ncd\n", "<C-c><Down><Right><C-v>-", "ab\nab\nc-d\n"),
        ("ab\ncd", "<S-Right><C-x><C-End><C-v>", "b\ncda"),
        ("ab\r\nc\nde\r\nf", "<Right><S-Down><S-Down><C-x><C-End><C-v>!", "ae\r\nfb\r\nc\nd!"),
        ("ab\ncd\n", "<Right><S-End><S-Right><C-c><End><C-v>!", "ab\ncdb\n!\n"),
        ("a\r\nb\nc", "<C-a><C-x><C-v>", "a\r\nb\nc"),
        ("a\nb", "<C-c><Down><C-l><C-v>", "a\na"),
        ("a\nb", "<Down><C-l><C-x>", "a"),
        ("a", "<C-x><C-v>!", "a!"),
        ("a\nb", "<C-a><C-d>", "a\nb\na\nb"),
        ("a\nb\n", "<C-d>x", "a\nxa\nb\n"),
        ("  a\r\n", "<End>\x1B[200~1\r2\n3\r\n4\x1B[201~", "  a1\r\n2\r\n3\r\n4\r\n"),
        ("a\n", "x\x1B[200~1\r2\x1B[201~<C-z>", "xa\n"),
    ]);
}

/// Windows Terminal takes Ctrl+V for itself, and trims the end of a single line.
#[test]
fn what_the_terminal_pastes_back_is_our_own_paste() {
    table(&[
        ("a 😀\nbc\n", "<C-x><Right>\x1B[200~a 😀\x1B[201~", "a 😀\nbc\n"),
        ("a \t\r\nbc\n", "<C-x><Right>\x1B[200~a\x1B[201~", "a \t\r\nbc\n"),
        (
            "a\nb\ncd\n",
            "<C-l><C-l><C-c><C-End><Up><Right>\x1B[200~a\rb\r\x1B[201~",
            "a\nb\na\nb\ncd\n",
        ),
        ("a\nb\ncd\n", "<C-k><C-k><Right>\x1B[200~a\r\nb\r\n\x1B[201~<C-z>", "cd\n"),
        ("a\nbc\n", "<C-x><Right>\x1B[200~other\x1B[201~", "botherc\n"),
        ("a bc\n", "<S-Right><S-Right><C-x><Right>\x1B[200~a\x1B[201~", "bac\n"),
        ("a\nbc\n", "<C-x><Right><A-v>", "a\nbc\n"),
    ]);
    let sandbox = Sandbox::with(numbered(1..=200_000));
    sandbox.open().keys("<C-a><C-x>").see("too large for the system clipboard: Alt+V");
}

#[test]
fn a_second_pair_of_keys_moves_records() {
    table(&[
        ("a\n  b\nc\n", "<A-j>", "c\na\n  b\n"),
        ("a\nc\n  b\n", "<Down><A-k>", "c\n  b\na\n"),
    ]);
}

#[test]
fn undo_and_redo() {
    table(&[
        ("a\nb\nc\n", "x<A-Down><A-Down><A-Down><A-Up><C-z>y", "xya\nb\nc\n"),
        ("a\nb\nc\n", "<A-Down><Right><A-Down><C-z>", "b\na\nc\n"),
        ("a\nb\n", "x<A-Up><C-z>", "a\nb\n"),
        ("abc\n", "<S-Right><S-Right><Del><C-End><C-z>x", "xc\n"),
        ("a\n", "one<Enter>two<C-z><C-z><C-y>!", "one\n!a\n"),
        ("a\n", "x<C-s>y<C-z>", "xa\n"),
    ]);
}

#[test]
fn finding_and_replacing() {
    table(&[
        ("a\nFoo\nfoo\n", "<C-f>foo<Enter>x", "a\nx\nfoo\n"),
        ("a\nfoo\nFoo\n", "<C-f>Foo<Enter>x", "a\nfoo\nx\n"),
        ("a\nfoo\n", "<C-f>foo<Esc>x", "xa\nfoo\n"),
        ("o1 o2\no3\n", "<C-f>o<Enter><F3><C-n><C-n><S-F3>x", "o1 o2\nx3\n"),
        ("ab a.\n", "<C-f>a.<Enter>x", "ab x\n"),
        ("a. 12\n", "<C-f><A-r>\\d+<Enter>x", "a. x\n"),
        ("a\nb\nc\n", "<C-f><C-r>$<Enter><F3>x", "a\nbx\nc\n"),
        ("cat dog\n", "<C-f>dog<Enter><Home><C-f>cat<Enter><C-f><Up><Up><Enter>x", "cat x\n"),
        ("a a\na\n", "<C-r>a<Enter>b<Enter>yny", "b a\nb\n"),
        ("a a a\na\n", "<Right><C-r>a<Enter>aa<Enter>a", "aa aa aa\naa\n"),
        ("a a a\n", "<Right><C-r>a<Enter>aa<Enter>yyy!", "aa! aa aa\n"),
        ("a a\na\n", "<Down><C-r>a<Enter><Enter>a<C-z>", "a a\na\n"),
        ("k=v\r\nx=y", "<C-r><A-r>(.)=(.)<Enter>$2=$1<Enter>a", "v=k\r\ny=x"),
        ("a$\n", "<C-r>a<Enter>$0<Enter>a", "$0$\n"),
        ("é\nb\n", "<C-r><A-r>x*<Enter>-<Enter>a", "-é-\n-b-\n"),
        ("a\nb\n", "<C-r><A-r>^<Enter>#<Enter>yy", "#a\n#b\n"),
        ("foo\n", "<C-r><A-r>(foo)<Enter>${1}_$$<Enter>a", "foo_$\n"),
        ("aB\n", "<C-f><A-r>[[:upper:]]<Enter>x", "ax\n"),
        ("Ab\n", "<C-f><A-r>\\p{Ll}<Enter>x", "Ax\n"),
        ("Ω\n", "<C-f><A-r>\\S*ω<Enter>x", "x\n"),
    ]);
    check(b"\xC3\xA9 BEGIN caf\xE9 END\n", "<C-f><A-r>N.*D<Enter>x", b"\xC3\xA9 BEGIx\n");
}

#[test]
fn a_replacement_with_an_unknown_group_is_refused_with_the_remedy() {
    for (replacement, remedy) in
        [("$1_old", "${1}_old"), ("$2", "$$"), ("${name}", "no group 'name'")]
    {
        let sandbox = Sandbox::with("foo\n");
        let mut pty = sandbox.open();
        pty.keys(&format!("<C-r><A-r>(foo)<Enter>{replacement}<Enter>")).see(remedy);
        assert!(pty.keys("<C-q>").finish().success());
    }
}

#[test]
fn prompts() {
    table(&[
        ("a\nb\nc\n", "<C-g>2<Enter>x", "a\nxb\nc\n"),
        ("a\n日bc\n", "<C-g>2:3<Enter>x", "a\n日bxc\n"),
        ("a\nb\n", "<C-g>99999999999999999999999<Enter>x", "a\nxb\n"),
        ("a\nb\nc\n", "<C-e>m$<Enter>x", "b\nc\nxa\n"),
        ("c\nb\na\n", "<C-l><C-l><C-e>sort<Enter>", "b\nc\na\n"),
        ("a\nb\nc\n", "<C-l><C-l><C-e>m+1<Enter>", "c\na\nb\n"),
        ("a\nb\nc\n", "<C-e>1swap 3<Enter><C-z>", "a\nb\nc\n"),
        ("a\nb\nc\n", "<C-e>1d<Enter><C-e><Up><Enter>", "c\n"),
        ("a\nb\nc\n", "<C-e>xd<Home><Del>\x1B[200~2,3\n\x1B[201~<Enter>", "a\n"),
    ]);
}

#[test]
fn a_million_lines_under_every_strategy_within_the_memory_bound() {
    let text = numbered(1..=1_000_000);
    let sandbox = Sandbox::with(&text);
    let mut pty = sandbox.open();
    pty.keys("<C-l><C-l><C-l>");
    for strategy in rotedit::Strategy::ALL {
        pty.keys("<A-Down>").see(&format!("3 lines down 1 · {strategy} ·")).keys("<C-z><F2>");
    }
    pty.keys("<C-x><C-g>500000<Enter><C-v><C-s>").see("saved 1000000 lines");
    let (peak, bound) = (pty.peak_memory(), text.len() + 8 * 1_000_000 + 15_000_000);
    assert!(peak <= bound, "{peak} > {bound}");
    sandbox.expect(FILE, numbered((4..=500_002).chain(1..=3).chain(500_003..=1_000_000)));
}

#[test]
fn keys_typed_while_a_file_loads_are_kept() {
    let sandbox = Sandbox::with(numbered(1..=3_000_000));
    assert!(sandbox.open().keys("<A-Down><C-End>end<C-s><C-q>").finish().success());
    sandbox.expect(FILE, numbered([2, 1].into_iter().chain(3..=3_000_000)) + "end\n");
}

#[test]
fn a_very_long_line_wrapped_or_not() {
    let line = "é日 ab".repeat(600_000);
    for wrap in ["", "<A-z>"] {
        let sandbox = Sandbox::with(format!("{line}\n"));
        let mut pty = sandbox.open();
        pty.keys(wrap).keys("<End><Left><Left><Left><BS>HERE").see("éHERE ab");
        pty.keys("<Home>START").see("STARTé日").keys("<C-s>").see_saved();
        sandbox.expect(FILE, format!("START{}HERE ab\n", &line[..line.len() - 6]));
    }
}

#[test]
fn replacing_stays_within_a_selection_of_several_lines() {
    let select = "<Down><Right><S-Down><S-Right><S-Right><C-r>";
    for (keys, expected) in [
        ("a<Enter>bb<Enter>a", "aa\nabbbb\nbbbbbba\naa\n"),
        ("a<Enter>bb<Enter>nyyyy", "aa\naabb\nbbbbbba\naa\n"),
        ("aa<Enter>b<Enter>a", "aa\nab\nbaa\naa\n"),
        ("a<C-n><C-n><Enter><Enter>a", "aa\na\na\naa\n"),
    ] {
        check("aa\naaa\naaaa\naa\n", &format!("{select}{keys}"), expected);
    }
    Sandbox::with("a\nb\n").open().keys("<C-a><C-r>").see("Replace in selection:");
}

#[test]
fn comments_are_toggled_at_the_smallest_indent() {
    let (plain, commented) =
        ("  if a {\n\n    /// b\n  }\n", "  // if a {\n\n  //   /// b\n  // }\n");
    for (name, text, expected) in [
        ("a.rs", plain, commented),
        ("a.rs", commented, plain),
        ("a.py", "#a\n# b\n", "a\nb\n"),
        ("a.sql", "-- a\nb\n", "-- -- a\n-- b\n"),
        ("a.css", "a\n", "/* a */\n"),
    ] {
        let sandbox = Sandbox::with("");
        sandbox.write(name, text);
        assert!(
            crate::sandbox::start(sandbox.rotedit(&[name]))
                .keys("<C-a>\x1F<C-s><C-q>")
                .finish()
                .success()
        );
        sandbox.expect(name, expected);
    }
}
