//! The decoder, against tables and against terminfo.

use std::{io::Write, process::Command};

use super::decode::Decoder;
use crate::editor::{Action, Action::*, Motion::*, Point, keys};

/// The actions of `reads`, in which `None` is a long pause.
fn decode(reads: &[Option<&[u8]>]) -> Vec<Action> {
    let mut decoder = Decoder::default();
    let step = |read: &Option<&[u8]>| match read {
        Some(bytes) => decoder.feed(bytes),
        None if decoder.patience().is_some() => decoder.give_up(),
        None => Vec::new(),
    };
    let keys = |action| match action {
        KeysAtOnce(text) => text.chars().map(Action::typing).collect(),
        action => vec![action],
    };
    reads.iter().chain([&None]).flat_map(step).flat_map(keys).collect()
}

#[test]
fn sequences_mean_the_same_wherever_they_are_split() {
    let point = Point { x: 4, y: 1 };
    let cases: &[(&[u8], &[Action])] = &[
        (
            b"\x1B[1;3A\x1B\x1B[A\x1B\x1BOA\x1B[1;9A\x1B[1;4A",
            &[MoveUp, MoveUp, MoveUp, MoveUp, MoveUp],
        ),
        (
            b"\x1B[1;6C\x1B[a\x1BOd\x1B[8^",
            &[Select(WordRight), Select(Up), Go(WordLeft), Go(Bottom)],
        ),
        (
            b"\x1BOP\x1B[[B\x1B[1;2R\x1B[14~\x1B[Z",
            &[Help, NextStrategy, FindPrevious, Explain, Outdent],
        ),
        (b"\x1Bz\x1B\x7F\x1Bx\x1B\x13", &[ToggleWrap, Erase(WordLeft), Escape, Save]),
        (b"\x1B[1;3:3A\x1B[97;1:3u\x1B[?1;2c\x1B[I\x1B[115;5u", &[Save]),
        (b"\xC3\xA9\xFF\xE6\x97a\xC2\x9B\x1B[1\x11", &[Type('é'), Type('a'), Quit]),
        (
            b"\x1B[<0;5;2M\x1B[<32;5;2M\x1B[<0;5;2m\x1B[Ma!!",
            &[Click(point), Drag(point), Scroll(3)],
        ),
        (
            b"\x1B\x1B[200~\xE9\x1B[A\x1B[201~a",
            &[Escape, Insert(b"\xE9\x1B[A".to_vec()), Type('a')],
        ),
        (
            b"\x1B\t\x1Bb\x1Bf\x1BO2R\x1BO5C",
            &[Outdent, Reparent(WordLeft), Reparent(WordRight), FindPrevious, Go(WordRight)],
        ),
        (b"\x1B[127;5u\x17\x1B[27;5;127~\x1B[27;5;8~", &[const { Erase(WordLeft) }; 4]),
        (b"\x1B[122;6u\x1B[27;6;90~\x1B[3;2~\x1B[2;5~\x1B[2$", &[Redo, Redo, Cut, Copy, Paste]),
        (b"\x1BOq\x1BOk\x1BOn\x1BOX\x1BOM", &[Type('1'), Type('+'), Type('.'), Type('='), Enter]),
        (
            b"\x1B[57400u\x1B[57414u\x1B[57419;3u\x1B[57426;2u\x1B[57441u",
            &[Type('1'), Enter, MoveUp, Cut],
        ),
        (b"\x1B[233u\x1B[97;2u", &[Type('é'), Type('A')]),
    ];
    for &(bytes, expected) in cases {
        for size in 1..=bytes.len() {
            let reads: Vec<_> = bytes.chunks(size).map(Some).collect();
            assert_eq!(decode(&reads), expected, "{}", bytes.escape_ascii());
        }
    }
}

#[test]
fn no_reply_is_typed_wherever_a_pause_falls() {
    let replies: &[&[u8]] = &[
        b"\x1B]11;rgb:0000/0000/0000\x1B\\",
        b"\x1B]52;c;aGVsbG8=\x07",
        b"\x1BP>|XTerm(379)\x1B\\",
        b"\x1BP1$r0m\x1B\\",
        b"\x1B_Gi=1;OK\x1B\\",
        b"\x1B[?2026;2$y",
        b"\x1B[4;2$y",
        b"\x1B[?64;1;2c",
        b"\x1B[>0;276;0c",
        b"\x1B[12;2R",
        b"\x1B[1;1R",
        b"\x1B[8;24;80t",
        b"\x1B[0n",
    ];
    for (reply, cut) in
        replies.iter().flat_map(|reply| (1..reply.len()).map(move |cut| (reply, cut)))
    {
        let mut actions = decode(&[Some(&reply[..cut]), None, Some(&reply[cut..]), Some(b"x")]);
        actions.retain(|action| *action != Escape);
        assert_eq!(actions, [Type('x')], "{} at {cut}", reply.escape_ascii());
    }
}

#[test]
fn a_late_key_is_still_that_key_and_text_is_still_text() {
    let after_escape = |bytes: &[u8]| decode(&[Some(b"\x1B"), None, Some(bytes)]).split_off(1);
    assert_eq!(after_escape(b"[1;3B"), [MoveDown]);
    assert_eq!(after_escape(b"[H"), [Go(Home)]);
    assert_eq!(after_escape(b"OP"), [Help]);
    assert_eq!(after_escape(b"[3~x"), [Erase(Right), Type('x')]);
    for text in ["[", "[Desktop]", "OK", "Only", "Pa", "]x", "X1", "[1]"] {
        assert_eq!(after_escape(text.as_bytes()), text.chars().map(Type).collect::<Vec<_>>());
    }
    assert_eq!(decode(&[Some(b"[A")]), [Type('['), Type('A')]);
}

#[test]
fn pastes_without_brackets_or_with_stalls_stay_whole() {
    let pasted = |text: &[u8]| UnbracketedPaste(text.to_vec());
    assert_eq!(decode(&[Some(b" a\r b"), Some(b"c\xE9\x13")]), [pasted(b" a\r bc\xE9"), Save]);
    assert_eq!(decode(&[Some(b"\x1B[F\rb")]), [Go(End), Enter, Type('b')]);
    assert_eq!(decode(&[Some(b"\r\r\r")]), [Enter, Enter, Enter]);

    let stalled = |rest: &[u8]| decode(&[Some(b"\x1B[200~a\r"), None, None, Some(rest)]);
    let (first, more) = (Insert(b"a".to_vec()), |text: &[u8]| InsertMore(text.to_vec()));
    assert_eq!(stalled(b"\n b\x1B[201~x"), [first.clone(), more(b"\r\n b"), Type('x')]);
    assert_eq!(stalled(b"\x11"), [first, more(b"\r"), Quit]);
}

#[test]
fn escapes_end_a_paste_whose_closing_bracket_never_comes() {
    let (start, escape) = (Some(&b"\x1B[200~a"[..]), Some(&b"\x1B"[..]));
    let pasted = Insert(b"a".to_vec());
    assert_eq!(
        decode(&[start, escape, escape, escape, None]),
        [pasted.clone(), Escape, Escape, Escape]
    );
    assert_eq!(decode(&[start, None, escape, None]), [pasted.clone(), Escape]);
    assert_eq!(decode(&[start, escape, Some(b"[201~")]), [pasted]);
    assert_eq!(decode(&[start, escape, Some(b"[1mb\x1B[201~")]), [Insert(b"a\x1B[1mb".to_vec())]);
}

#[test]
fn controls_in_the_midst_of_a_paste_are_text() {
    let long = [&[b'x'; 300][..], b"\x11y"].concat();
    let pastes: [&[u8]; 7] = [
        b"one\rtwo\x0Cthree\rfour\r",
        b"one\x0Ctwo\rthree",
        b"one\rtwo\x0Cthree",
        b"one\rtwo\x11\x01\x7Fthree\r",
        b"one\r\x1B[Atwo\r",
        b"a \x1B[1;31mred\x1B[m word\r",
        &long,
    ];
    for paste in pastes {
        assert_eq!(
            decode(&[Some(paste)]),
            [UnbracketedPaste(paste.into())],
            "{}",
            paste.escape_ascii()
        );
    }
    assert_eq!(decode(&[Some(&long[..301]), Some(b"y")]), [UnbracketedPaste(long.clone())]);
    assert_eq!(decode(&[Some(&long[..301])]), [UnbracketedPaste(long[..300].into()), Quit]);
}

#[test]
fn a_command_after_a_line_is_keys_though_it_comes_in_the_same_read() {
    assert_eq!(decode(&[Some(b"w\r\x05q\r")]), [Type('w'), Enter, Command, Type('q'), Enter]);
    for paste in [&b"a\r\x05b\rc\r"[..], b"a\rb\x05c\r"] {
        assert_eq!(decode(&[Some(paste)]), [UnbracketedPaste(paste.into())]);
    }
}

#[test]
fn a_pause_inside_a_character_or_a_crlf_loses_and_adds_nothing() {
    let start = UnbracketedPaste(b"a\rb\r\xE6".into());
    let actions = decode(&[Some(b"a\rb\r\xE6"), None, Some(b"\x97"), None, Some(b"\xA5!")]);
    assert_eq!(actions, [start, InsertMore(b"\x97".into()), InsertMore(b"\xA5!".into())]);
    let actions = decode(&[Some(b"a\r\nb\r"), None, Some(b"\nc\r\n")]);
    assert_eq!(actions, [UnbracketedPaste(b"a\r\nb\r".into()), UnbracketedPaste(b"c\r\n".into())]);
}

#[test]
fn an_unfinished_sequence_swallows_no_typing() {
    for start in ["\x1B[", "\x1BO", "\x1B]", "\x1B\x1B[", "\x1B[1;", "\x1B]11;"] {
        let text = "12 go";
        let keys = text.split_inclusive(|_| true).map(|key| Some(key.as_bytes()));
        let reads: Vec<_> = [Some(start.as_bytes()), None].into_iter().chain(keys).collect();
        assert!(decode(&reads).into_iter().eq(text.chars().map(Type)), "{start:?}");
    }
}

#[test]
fn noise_leaves_the_decoder_usable() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut decoder = Decoder::default();
    for _ in 0..20_000 {
        let noise: Vec<u8> =
            (0..8).map(|_| *random.choice(b"\x1B\x1B[[O0129;:<~Mu\xC3\xFF]P$").unwrap()).collect();
        decoder.feed(&noise);
        decoder.give_up();
        assert_eq!(decoder.feed(b"\x13"), [Save]);
    }
}

#[test]
fn every_key_that_terminfo_lists_does_what_its_name_is_bound_to() {
    const TERMINALS: &str = "xterm-256color st-256color rxvt-unicode linux screen tmux-256color \
        konsole vte-256color alacritty kitty putty iTerm2.app nsterm ms-terminal mintty";
    let plain = "kbs=Backspace kdch1=Delete khome=Home kend=End kpp=PgUp knp=PgDn kcuu1=Up \
        kcud1=Down kcub1=Left kcuf1=Right kf1=F1 kf2=F2 kf3=F3 kf4=F4 kf15=Shift+F3 \
        kcbt=Shift+Tab kent=Enter";
    let modified = "kUP=Up kDN=Down kLFT=Left kRIT=Right kHOM=Home kEND=End kPRV=PgUp kNXT=PgDn \
        kDC=Delete kIC=Insert";
    let held =
        [("", "Shift+"), ("3", "Alt+"), ("4", "Alt+Shift+"), ("5", "Ctrl+"), ("6", "Ctrl+Shift+")];
    let pairs =
        |table: &'static str| table.split_whitespace().filter_map(|pair| pair.split_once('='));
    let names = pairs(modified).flat_map(|(capability, cap)| {
        held.map(|(digit, held)| (format!("{capability}{digit}"), format!("{held}{cap}")))
    });
    let names: Vec<_> =
        pairs(plain).map(|(a, b)| (a.to_owned(), b.to_owned())).chain(names).collect();

    let mut checked = 0;
    for (terminal, (capability, name)) in TERMINALS
        .split_whitespace()
        .flat_map(|terminal| names.iter().map(move |name| (terminal, name)))
    {
        let sent = Command::new("tput").args(["-T", terminal, capability]).output();
        if let (Some(bound), Ok(sent)) = (keys::action(name), sent)
            && sent.status.success()
        {
            assert_eq!(decode(&[Some(&sent.stdout)]), [bound], "{name} in {terminal}");
            checked += 1;
        }
    }
    if checked <= 500 {
        let notice =
            format!("passed over in part, for want of terminfo: {checked} keys were checked");
        assert!(std::env::var_os("ROTEDIT_TEST_NEEDS_TOOLS").is_none(), "{notice}");
        // The harness hides what `eprintln!` prints in a test that passes.
        let _ = writeln!(std::io::stderr(), "{notice}");
    }
}
