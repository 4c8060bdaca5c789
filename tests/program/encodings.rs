//! Text as users have it: the right letters on screen, and only the order changed on disk.

use encoding_rs::{EUC_KR, GB18030, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use crate::{
    pty::Pty,
    sandbox::{FILE, Sandbox, has_tool, numbered, start},
};

/// Moves line 1 down in a file of these four parts.
#[track_caller]
fn check_move([head, first, second, tail]: [&[u8]; 4], shown: &str, status: &str) {
    let sandbox = Sandbox::with([head, first, second, tail].concat());
    sandbox.open().see(shown).see(status).keys("<A-Down><C-s>").see_saved();
    sandbox.expect(FILE, [head, second, first, tail].concat());
}

#[test]
fn utf8_and_line_endings() {
    check_move([b"\xEF\xBB\xBF", "é\n".as_bytes(), b"b\n", b""], "1 é\n", "UTF-8  LF");
    check_move([b"", b"\xC3\xA9 caf\xE9\n", b"\xFF\xFE\n", b""], "é caf<E9>", "UTF-8");
    check_move([b"", b"a\r", b"b\r", b"c"], "2 b\n", "UTF-8  CR ");
    check_move([b"", b"a\r\n", b"b\rx\n", b"c\r\n"], "2 b^Mx", "UTF-8  CRLF");
    check_move([b"", b"a\0b\n", b"c\n", b""], "1 a^@b", "UTF-8");
}

#[test]
fn utf16_in_both_orders() {
    for (name, bytes) in
        [("UTF-16LE", u16::to_le_bytes as fn(u16) -> [u8; 2]), ("UTF-16BE", u16::to_be_bytes)]
    {
        let encode = |text: &str| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        for mark in [encode("\u{FEFF}"), Vec::new()] {
            for first in ["größer 😀", "Привет", "日本語のテキスト", "a"] {
                check_move(
                    [&mark, &encode(&format!("{first}\r\n")), &encode("two\r\n"), b""],
                    first,
                    name,
                );
            }
            let unpaired = [&bytes(0xD800)[..], &encode("one\n")].concat();
            check_move([&mark, &unpaired, &encode("two\n"), b"\x7E"], "<ED><A0><80>one", name);
        }
    }
}

#[test]
fn code_pages() {
    let cases = [
        (WINDOWS_1252, "café crème à 5 €", "naïve façade"),
        (WINDOWS_1251, "Привет, как дела", "это вторая строка"),
        (SHIFT_JIS, "こんにちは、世界", "表示のテストです"),
        (GBK, "这是第一行文字", "我们在这里测试"),
        (EUC_KR, "안녕하세요 여러분", "두 번째 줄입니다"),
    ];
    for (encoding, first, second) in cases {
        let [one, two] =
            [first, second].map(|line| encoding.encode(&format!("{line}\r\n")).0.into_owned());
        check_move([b"", &one, &two, b""], first, encoding.name());
    }
}

#[test]
fn a_guess_that_would_alter_bytes_is_dropped() {
    // ED 40 and FA 5C are one character in Shift_JIS, which writes only the second.
    let line = [&SHIFT_JIS.encode("こんにちは、世界のみなさん").0[..], b"\xED\x40\n"].concat();
    check_move([b"", &line, b"b\n", b""], "<82>", "UTF-8");
    let refused = Sandbox::with(line).run(&["--encoding", "shift_jis", "-e", "1d", FILE]);
    let reason = String::from_utf8(refused.stderr).unwrap();
    assert!(
        reason.contains("line 1 has a character that Shift_JIS would save as other bytes"),
        "{reason}"
    );
    let refused = Sandbox::with(b"\x82\n").run(&["--encoding", "shift_jis", "-e", "1d", FILE]);
    assert_eq!(refused.stderr, b"rotedit: cannot read f.txt: it is not valid Shift_JIS\n");
}

#[test]
fn gb18030_is_told_from_gbk() {
    for (encoding, sign) in [(GB18030, "€"), (GB18030, "😀"), (GBK, "€")] {
        let first = format!("这是第一行文字，价格是五{sign}");
        let [one, two] = [&first, "我们在这里测试"]
            .map(|line| encoding.encode(&format!("{line}\n")).0.into_owned());
        check_move([b"", &one, &two, b""], &first, encoding.name());
    }
}

#[test]
fn a_character_that_an_encoder_folds_stops_the_save() {
    for (encoding, character) in [
        ("shift_jis", '¥'),
        ("shift_jis", '‾'),
        ("euc-jp", '−'),
        ("iso-2022-jp", 'ｱ'),
        ("gbk", '\u{E78D}'),
    ] {
        let sandbox = Sandbox::with("a\n");
        let mut pty = start(sandbox.rotedit(&["--encoding", encoding, FILE]));
        pty.keys(&format!("{character}<C-s>")).see("cannot hold");
        sandbox.expect(FILE, "a\n");
    }
}

#[test]
fn binary_data_and_utf32_are_refused_by_name_and_text_like_them_is_not() {
    let sandbox = Sandbox::with(numbered(1..=500));
    let makers = [
        ("gzip", "gzip", "gzip < f.txt"),
        ("bzip2", "bzip2", "bzip2 < f.txt"),
        ("xz", "xz", "xz < f.txt"),
        ("xz", "lzma", "xz -F lzma < f.txt"),
        ("zstd", "zstd", "zstd < f.txt"),
        ("tar", "tar", "tar c f.txt"),
        ("tar", "tar", "tar c --format=v7 f.txt"),
        ("ar", "ar", "ar rc a.a f.txt; cat a.a"),
        ("git", "zip", "git init -q; git add f.txt; git archive --format=zip $(git write-tree)"),
        ("iconv", "UTF-32", "iconv -t UTF-32 f.txt"),
        ("cat", "ELF", "cat /bin/true"),
        ("cat", "binary", "tail -c +2 /bin/true"),
        ("gzip", "binary", "echo text; gzip < f.txt"),
        ("perl", "binary", "perl -e 'print pack q(Q*), 1..99'"),
        ("cat", "PNG", r"printf '\211PNG\r\n\032\n\0\0\0\rIHDR'"),
        ("iconv", "UTF-32", "iconv -t UTF-32BE f.txt"),
    ];
    for (_, format, script) in makers.into_iter().filter(|(tool, ..)| has_tool(tool)) {
        sandbox.shell(&format!("({script}) > made"));
        let (before, output) = (sandbox.read("made"), sandbox.run(&["-i", "-e", "1m$", "made"]));
        assert_eq!(output.status.code(), Some(1), "{script}");
        assert!(
            String::from_utf8_lossy(&output.stderr).contains(&format!("this is {format}")),
            "{script}"
        );
        sandbox.expect("made", before);
        Pty::spawn(sandbox.rotedit(&["made"])).see(&format!("this is {format}"));
    }
    let tar_like = format!("{:257}ustar{:300}", "x", "");
    let (fix, nuls) = ("8=FIX\x019=5\x01".repeat(99), "a\0".repeat(5) + &"\0".repeat(999));
    for first in [
        &fix,
        &nuls,
        "\x1B[1ma\x07\x02",
        "BZh91AY&SY",
        "PK",
        "!<arch>",
        "LZIP",
        "Rar!",
        "MSCF",
        "070701",
        "7z",
        &tar_like,
    ] {
        sandbox.write(FILE, format!("{first}\nb\n"));
        assert_eq!(sandbox.run(&["-e", "1m2", FILE]).stdout, format!("b\n{first}\n").as_bytes());
    }
}

#[test]
fn a_character_that_does_not_fit_stops_the_save_and_offers_utf8() {
    let sandbox = Sandbox::with(b"caf\xE9 cr\xE8me\nb\n");
    let mut pty = sandbox.open();
    pty.keys("<Down>日<C-s>")
        .see("line 2 has '日', which windows-1252 cannot hold")
        .keys("n")
        .see("not saved");
    sandbox.expect(FILE, b"caf\xE9 cr\xE8me\nb\n");
    pty.keys("<C-s>y").see("saved 2 lines").see("UTF-8");
    sandbox.expect(FILE, "café crème\n日b\n");
}

#[test]
fn the_user_can_name_the_encoding() {
    let sandbox = Sandbox::with(b"\xC4\xC1\n");
    let mut pty = start(sandbox.rotedit(&["--encoding", "koi8-r", FILE]));
    pty.see("да").keys("<C-e>encoding latin1<Enter>").see("ÄÁ").keys("é<C-s>").see_saved();
    sandbox.expect(FILE, b"\xE9\xC4\xC1\n");
}
