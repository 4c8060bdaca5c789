//! The editor as a stage of a pipeline.

use crate::{
    pty::Pty,
    sandbox::{Sandbox, numbered, start},
};

#[test]
fn unnamed_text_goes_to_a_pipe_or_a_file_and_a_named_file_never_does() {
    let cases = [
        ("printf 'a\\r\\nb' | $ROTEDIT | cat > out", "<A-Down><C-q>", "b\r\na"),
        ("printf '\\377\\376a\\0' | $ROTEDIT | iconv -f UTF-16 > out", "b<C-e>wq<Enter>", "ba"),
        ("seq 2 | $ROTEDIT > out", "<C-q>", "1\n2\n"),
        ("$ROTEDIT > out", "typed<C-q>", "typed\n"),
        ("bash -c '$ROTEDIT <(seq 2) > out'", "<A-Down><C-q>", "2\n1\n"),
        ("bash -c '$ROTEDIT <(true) > out'", "x<C-q>", "x\n"),
        ("seq 2 | $ROTEDIT > out; [ $? = 1 ]", "x<C-e>abort<Enter>", ""),
        (
            "printf 'a\\r\\n\\351' | $ROTEDIT | iconv -f latin1 -t utf-8 > out",
            "x<C-e>q!<Enter>",
            "a\r\n\u{E9}",
        ),
        ("seq 2 | $ROTEDIT > out", "x<C-e>write saved<Enter><C-q>", "x1\n2\n"),
        ("seq 2 | $ROTEDIT > out", "x<C-e>wq saved<Enter>", "x1\n2\n"),
        ("seq 2 | $ROTEDIT > out", "x<C-e>w saved<Enter>z<C-q>n", "xz1\n2\n"),
        (
            "seq 2 | $ROTEDIT > out",
            "x<C-e>w saved<Enter><C-e>reload<Enter><C-e>q!<Enter>",
            "1\n2\n",
        ),
        ("$ROTEDIT f.txt | cat > out", "x<C-s><C-q>", ""),
    ];
    for (script, keys, expected) in cases {
        let sandbox = Sandbox::with("named\n");
        assert!(start(sandbox.script(script)).keys(keys).finish().success(), "{script}");
        sandbox.expect("out", expected);
        assert!(sandbox.state("").is_empty());
    }
}

#[test]
fn text_that_cannot_be_sent_is_not_lost() {
    let sandbox = Sandbox::with("");
    let mut pty = start(sandbox.script("echo a | $ROTEDIT --encoding latin1 > out"));
    assert!(pty.keys("日<C-q>").see("Send as UTF-8?").keys("y").finish().success());
    sandbox.expect("out", "日a\n");

    let mut pty = start(sandbox.script("echo a | $ROTEDIT 1< f.txt"));
    assert!(!pty.keys("x<C-q>").see("unsaved text is kept").finish().success());
}

#[test]
fn streams_that_were_left_non_blocking_are_waited_for() {
    const UNBLOCK: &str =
        "perl -MFcntl -e 'fcntl($_, F_SETFL, O_NONBLOCK) for STDIN, STDOUT; exec @ARGV'";
    let sandbox = Sandbox::with(numbered(1..=20_000));
    let sizes =
        sandbox.shell(&format!("cat f.txt | {UNBLOCK} $ROTEDIT -e 1m2 | wc -c; wc -c < f.txt"));
    assert_eq!(sizes.lines().next(), sizes.lines().nth(1));

    let mut pty: Pty = start(sandbox.script(&format!("exec {UNBLOCK} $ROTEDIT f.txt")));
    pty.keys("<C-a><C-c>").see("copied 20000 lines");
    assert!(pty.keys("<C-q>").finish().success() && pty.is_restored());
}
