//! `g`, `v`, `!`, `--deep`, the further orders and `--diff`, beside ed, jq, GNU sort and git.

use crate::{
    formats::{check_table, unescape},
    pty::Pty,
    sandbox::{FILE, Sandbox, has_tool, numbered, start, stride},
};

#[test]
fn the_cases_hold() {
    check_table(include_str!("whole_file_commands.txt"));
}

#[test]
fn data_and_meaning_are_kept() {
    check_table(include_str!("orders_with_meaning.txt"));
}

#[test]
fn warnings_go_to_standard_error_and_are_no_failure() {
    let sandbox = Sandbox::with("");
    for (name, text, command, warning) in [
        ("a.json", "{\n\"b\": x,\n\"a\": 1\n}\n", "sort", "did not parse before it: line 2"),
        ("a.yaml", "b: &x 1\na: *x\n", "sort --deep", "left unsorted: line 2"),
    ] {
        sandbox.write(name, text);
        let output = sandbox.run(&["-a", "-e", command, name]);
        assert!(
            output.status.success() && String::from_utf8_lossy(&output.stderr).contains(warning),
            "{output:?}"
        );
    }
    sandbox.write("a.toml", "a = 1\n");
    start(sandbox.rotedit(&["a.toml"])).keys("<C-o><C-d>").see("no longer parses");
    sandbox.write("a.json", "{\n\"a\": 1,\n\"b\": 2\n}\n");
    start(sandbox.rotedit(&["+2", "a.json"])).keys("<C-o><A-Left>").see("cannot move line 2");
}

#[test]
fn a_command_and_its_g_form_agree() {
    let verbs =
        ["d", "m0", "m$", "t$", "sort", "sort -u", "sort --deep", "reverse", "rotate 1", "unique"];
    let (sandbox, mut changed) = (Sandbox::with(""), 0);
    let rows =
        include_str!("formats.txt").lines().skip(1).map(|row| row.split(" ┆ ").collect::<Vec<_>>());
    for (number, row) in rows.filter(|row| row.len() == 4).enumerate().step_by(stride()) {
        let (name, text) = (row[0], unescape(row[2]));
        sandbox.write(name, &text);
        for line in 1..=text.lines().count() {
            // Each line gets a few of the verbs, and the next line the others.
            for verb in verbs.iter().skip((number + line) % 3).step_by(3) {
                let run = |command: String| sandbox.run(&["-a", "-e", &command, name]);
                let (single, global) =
                    (run(format!("{line}{verb}")), run(format!("{line}g/^/{verb}")));
                let message = String::from_utf8_lossy(&single.stderr);
                // `g` passes over a line that is in no record, and over the header of a CSV file. It
                // moves, copies and deletes nothing at a blank line.
                let is_blank = text.lines().nth(line - 1).unwrap().trim().is_empty();
                let expected = match message.contains("finds no record")
                    || is_blank && verbs[..4].contains(verb)
                    || (name, line) == ("a.csv", 1) && *verb != "sort --deep"
                {
                    true => (Some(0), text.as_bytes()),
                    false => (single.status.code(), &single.stdout[..]),
                };
                let shown =
                    |(status, bytes): (_, &[u8])| (status, bytes.escape_ascii().to_string());
                let found = (global.status.code(), &global.stdout[..]);
                assert_eq!(
                    shown(found),
                    shown(expected),
                    "{line}{verb} on {name} {text:?}: {message}"
                );
                changed += usize::from(single.status.success() && single.stdout != text.as_bytes());
            }
        }
    }
    assert!(changed > 500 / stride(), "{changed}");
}

#[test]
fn g_and_v_agree_with_ed() {
    if !has_tool("ed") {
        return;
    }
    let (sandbox, mut changed) = (Sandbox::with(""), 0);
    for seed in 0..std::env::var("ROTEDIT_SEEDS").map_or(300, |seeds| seeds.parse().unwrap()) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let text: String =
            (0..random.usize(1..12)).map(|n| format!("{}{n}\n", random.char('a'..='c'))).collect();
        let mut pick = |choices: &str| {
            random.choice(choices.split('|').collect::<Vec<_>>()).unwrap().to_owned()
        };
        let mut command = || {
            let (range, lines) = (pick("|||2,$|1,$-1"), pick("|||.|+|-|.,+|-,.|$|1|/c/"));
            let verb = pick("d|m0|m$|m+|m-2|m.|m/b/|t0|t$|t.|t-");
            format!("{range}{}/{}/{lines}{verb}", pick("g|v"), pick("a|[ab]|1"))
        };
        let (first, second) = (command(), command());
        sandbox.write(FILE, &text);
        // The last command shows the current line.
        let ours = sandbox.run(&["-e", &first, "-e", &second, "-e", "t0", FILE]);
        sandbox.write("script", format!("{first}\n{second}\nt0\nw\n"));
        let ed = sandbox.script(&format!("ed -s {FILE} < script")).output().unwrap();
        let case = format!("seed {seed}: {first} {second} on {text:?}");
        assert_eq!(ours.status.success(), ed.status.success(), "{case}");
        if ed.status.success() {
            assert_eq!(
                String::from_utf8_lossy(&ours.stdout),
                String::from_utf8_lossy(&sandbox.read(FILE)),
                "{case}"
            );
            changed += 1;
        }
    }
    assert!(changed > 50);
}

pub fn random_json(random: &mut fastrand::Rng, depth: u8) -> String {
    let names = [
        "a", "a-b", "a2", "a b", "B", "", "é", "😀", "\u{FFFD}", r#"a\""#, r"\\", r"\n", r"\u0001",
        "a:b", "=", "#", "- x", "a.b",
    ];
    let count = random.usize(..5);
    match random.u8(if depth == 0 { 2..4 } else { 0..4 }) {
        0 | 1 if random.u8(..3) > 0 => {
            let mut member = |_| {
                format!("\"{}\":{}", random.choice(names).unwrap(), random_json(random, depth - 1))
            };
            format!("{{{}}}", (0..count).map(&mut member).collect::<Vec<_>>().join(","))
        }
        0 | 1 => format!(
            "[{}]",
            (0..count).map(|_| random_json(random, depth - 1)).collect::<Vec<_>>().join(",")
        ),
        2 => random.u8(..).to_string(),
        _ => format!("\"{}\"", random.choice(names).unwrap()),
    }
}

#[test]
fn a_deep_sort_gives_the_bytes_of_jq() {
    if has_tool("jq") {
        let random = &mut fastrand::Rng::with_seed(1);
        // Enough lines for a second thread.
        let sandbox =
            Sandbox::with((0..6000).map(|_| random_json(random, 5) + "\n").collect::<String>());
        sandbox.shell(&format!(
            "jq -s . {FILE} > a.json && jq -S . a.json > sorted && ! cmp a.json sorted"
        ));
        sandbox.shell("test $(wc -l < a.json) -gt 20000 && $ROTEDIT -a -e 'sort --deep' a.json | cmp - sorted");
    }
}

#[test]
fn general_numbers_and_months_are_in_the_order_of_gnu_sort() {
    let random = &mut fastrand::Rng::with_seed(1);
    let pieces =
        ["-", "+", " ", "0", "1", "25", ".", "e", "E-", "0x", "f", "inf", "x", "jan", "Feb", "DEC"];
    let line = |_| {
        (0..random.usize(..5)).map(|_| random.choice(pieces).unwrap()).collect::<String>() + "\n"
    };
    let sandbox = Sandbox::with((0..3000).map(line).collect::<String>());
    for flags in ["-g", "-gr", "-M", "-k1,1M -k2g", "--general-numeric-sort --unique"] {
        assert_eq!(
            sandbox.shell(&format!("$ROTEDIT -e 'sort {flags}' {FILE}")),
            sandbox.shell(&format!("LC_ALL=C sort -s {flags} {FILE}")),
            "{flags}"
        );
    }
}

#[test]
fn a_filter_may_write_much_and_read_little() {
    let sandbox = Sandbox::with(numbered(0..200_000));
    assert_eq!(sandbox.shell(&format!("$ROTEDIT -e '!head -1' {FILE}")), "line 0\n");
    assert_eq!(
        sandbox
            .shell(&format!("$ROTEDIT -e '!seq 300000; seq 300000 >&2; cat' {FILE} | wc -l"))
            .trim(),
        "500000"
    );
}

#[test]
fn a_filter_gets_utf_8_and_the_file_keeps_its_encoding() {
    let sandbox = Sandbox::with(b"\xFF\xFE\xE9\0\r\0\n\0");
    assert!(sandbox.run(&["-i", "-e", "!sed s/é/ü/", FILE]).status.success());
    sandbox.expect(FILE, b"\xFF\xFE\xFC\0\r\0\n\0");
}

#[test]
fn escape_ends_a_filter_and_all_that_it_has_started() {
    let sandbox = Sandbox::with("a\n");
    let mut editor = sandbox.open();
    editor.keys("<C-e>!sleep 600 & echo $! > pid; wait<Enter>").see("Waiting for the command");
    editor.keys("<Esc>").see("nothing was changed");
    sandbox.shell("while grep -qs '(sleep) [RS]' /proc/$(cat pid)/stat; do :; done");
}

#[test]
fn g_at_the_prompt_is_one_undo_step() {
    crate::sandbox::check(
        "a\nb\na\nc\n",
        "<C-e>g/a/m+<Enter><C-e>v/a/t.<Enter><C-z>",
        "b\na\nc\na\n",
    );
}

#[test]
fn hints_go_only_to_a_terminal() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.csv", "n\n10\n9\n");
    assert!(sandbox.run(&["-a", "-e", "sort -k n", "a.csv"]).stderr.is_empty());
    Pty::spawn(sandbox.rotedit(&["-a", "-e", "sort -k n", "a.csv"])).see("did you mean -n?");
    start(sandbox.rotedit(&["a.csv"])).keys("<C-o><C-e>sort<Enter>").see("did you mean -n?");
}

#[test]
fn git_applies_the_diff() {
    if !has_tool("git") {
        return;
    }
    let long = numbered([2, 1].into_iter().chain(3..10)) + &numbered([9; 20]) + "line 8";
    let texts: [&[u8]; 5] =
        [b"b\r\na\r\n", b"b\na", b"b\xE9\n\na\r\r\n", b"\xFF\xFEb\0\n\0a\0\n\0", long.as_bytes()];
    for (text, name) in texts.into_iter().zip(["a", "a b", "é\"", "./a", "a\tb"]) {
        for command in ["sort", "%d"] {
            let sandbox = Sandbox::with("");
            sandbox.write(name, text);
            let diff = sandbox.run(&["--diff", "-e", command, name]);
            assert_eq!(diff.status.code(), Some(1));
            sandbox.expect(name, text);
            let wanted = sandbox.run(&["-e", command, name]).stdout;
            sandbox.write("patch", diff.stdout);
            sandbox.shell("git apply patch");
            sandbox.expect(name, wanted);
        }
    }
    let same = Sandbox::with("a\nb\n").run(&["--diff", "-e", "sort", FILE]);
    assert!(same.status.success() && same.stdout.is_empty());
}

#[test]
fn a_long_diff_applies_and_a_far_move_stays_short() {
    if !has_tool("git") {
        return;
    }
    let random = &mut fastrand::Rng::with_seed(1);
    let repeats = numbered((0..30_000).map(|_| random.usize(..50)));
    let objects: String = (0..10_000).map(|id| format!("{{\n  {id}\n}}\n")).collect();
    for text in [repeats, objects] {
        for (command, most_lines) in [("sort", 70_000), ("g/7/d", 70_000), ("1,300m$", 700)] {
            let sandbox = Sandbox::with(&text);
            let wanted = sandbox.run(&["-e", command, FILE]).stdout;
            sandbox.shell(&format!(
                "mkdir sub; ! $ROTEDIT --diff -e '{command}' sub/../{FILE} > patch"
            ));
            assert!(
                sandbox.read("patch").split(|&it| it == b'\n').count() < most_lines,
                "{command}"
            );
            sandbox.shell("git apply patch");
            sandbox.expect(FILE, wanted);
        }
    }
}

#[test]
fn a_diff_sends_no_commands_to_a_terminal() {
    let sandbox = Sandbox::with("b\x1B]0;title\x07\na\n");
    let arguments = ["--diff", "-e", "sort", FILE];
    let mut pty = Pty::spawn(sandbox.rotedit(&arguments));
    pty.see("]0;title");
    assert!(!pty.output.contains(&0x1B));
    assert!(sandbox.run(&arguments).stdout.contains(&0x1B));
}

#[test]
fn a_signal_ends_the_whole_pipeline() {
    use std::os::unix::process::ExitStatusExt;

    use rustix::process::Signal;
    const FILTER: &str = "!sh -c 'echo $$ > pid; exec sleep 600' | cat";
    for signal in [Signal::INT, Signal::TERM, Signal::HUP] {
        for is_editor in [false, true] {
            let sandbox = Sandbox::with("a\n");
            let mut pty = if is_editor {
                sandbox.open()
            } else {
                Pty::spawn(sandbox.rotedit(&["-e", FILTER, FILE]))
            };
            if is_editor {
                pty.keys(&format!("<C-e>{FILTER}<Enter>"));
            }
            sandbox.shell("until test -s pid; do :; done");
            assert_eq!(pty.signal(signal).finish().signal(), Some(signal.as_raw()));
            sandbox.shell(
                "timeout 20 sh -c 'while grep -qs \") [RS] \" /proc/$(cat pid)/stat; do :; done'",
            );
        }
    }
}

#[test]
fn work_that_is_quadratic_in_the_depth_is_refused() {
    let json =
        |depth: usize| format!("{{\n{}{}}}\n", "\"z\": {\n".repeat(depth), "}\n".repeat(depth));
    let quotes = |depth: usize| "> ".repeat(depth) + "a\n\n- b\n- a\n";
    let cases = [
        ("json", "g/z/sort", &json as &dyn Fn(usize) -> String),
        ("json", "sort --deep", &json),
        ("markdown", "3,4sort", &quotes),
    ];
    for (rule, command, text) in cases {
        let run = |depth| Sandbox::with(text(depth)).run(&["--records", rule, "-e", command, FILE]);
        assert!(run(990).status.success(), "{command}");
        assert!(
            String::from_utf8_lossy(&run(1010).stderr).contains("nested more than 1,000 deep"),
            "{command}"
        );
    }
}

#[test]
fn an_alias_stays_below_its_anchor_in_a_long_file() {
    let keys: String = (0..3000).map(|key| format!("k{key}:\n  <<: *a\n")).collect();
    let sandbox = Sandbox::with(format!("z: 1\na: &a\n  b: 1\n{keys}"));
    let cases = [
        ("6m9", true),
        ("4m7", true),
        ("1m3", true),
        ("4m1", false),
        ("2m5", false),
        ("2d", false),
        ("4t1", false),
        ("4into 2", false),
    ];
    for (command, is_accepted) in cases {
        let output = sandbox.run(&["--records", "yaml", "-e", command, FILE]);
        assert_eq!(
            (output.status.success(), output.stderr.is_empty()),
            (is_accepted, is_accepted),
            "{command}"
        );
    }
}
