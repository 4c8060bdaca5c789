//! `rotedit -e`, against its documentation and against GNU ed.

use std::{fs::File, process::Stdio};

use rotedit::Strategy;

use crate::sandbox::{FILE, Sandbox, has_tool, numbered, stride};

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}

/// The rows of the table under `heading` in docs/commands.md, as their first two cells.
fn documented(heading: &str) -> Vec<(&'static str, &'static str)> {
    let docs = include_str!("../../docs/commands.md");
    let section = docs.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
    let cells =
        |row: &'static str| row.strip_prefix("| `")?.rsplit_once("` |")?.0.split_once("` | `");
    let rows: Vec<_> = section.lines().filter_map(cells).collect();
    assert!(rows.len() > 5);
    rows
}

#[test]
fn the_documented_examples_hold_under_every_strategy() {
    let sandbox = Sandbox::with("a\nb\nc\nd\ne\n");
    for (command, expected) in documented("Examples") {
        for strategy in Strategy::ALL {
            let output = sandbox.run(&["-s", strategy.name(), "-e", command, FILE]);
            assert_eq!(text(output.stdout), expected.replace(' ', "\n") + "\n", "{command}");
        }
    }
}

#[test]
fn errors_print_nothing_else_and_leave_the_file_alone() {
    let errors = [
        ("1,60d", "column 3: line 60 is past the end: the file has 5 lines"),
        ("2,3m2", "column 5: line 2 is inside the moved lines 2,3"),
        ("4,2d", "column 1: the range runs backwards, from 4 to 2"),
        ("1,3swap 3,4", "column 9: lines 1,3 and 3,4 overlap"),
        ("/x/d", "column 1: no line matches /x/"),
        ("/(/d", "column 1: bad regex: unclosed group"),
        ("/a{9999}{9999}/d", "column 1: the regex is too large"),
        ("rotate 99999999999999999999", "column 8: the number is too large"),
        (
            "1s/a/b/",
            "column 2: 's' is an ed command that rotedit lacks: in the editor, press Ctrl+R",
        ),
        ("sort n", "column 6: 'n' is no flag of sort: write -n"),
        ("uniq", "column 1: 'uniq' is no command: write unique"),
        ("reload", "column 1: this works only at the editor's prompt"),
    ];
    let sandbox = Sandbox::with("a\nb\nc\nd\ne\n");
    for (command, message) in errors {
        for in_place in [&[][..], &["-i"]] {
            let output = sandbox.run(&[in_place, &["-e", "1m$", "-e", command, FILE]].concat());
            assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{command}");
            assert_eq!(text(output.stderr), format!("rotedit: '{command}', {message}\n"));
            sandbox.expect(FILE, "a\nb\nc\nd\ne\n");
        }
    }
}

#[test]
fn sorting_is_stable_and_lines_keep_their_endings() {
    let sandbox = Sandbox::with("b\na\r\nB\na\né\nc");
    assert_eq!(text(sandbox.run(&["-e", "sort", FILE]).stdout), "B\na\r\na\nb\nc\né");
}

#[test]
fn gathering_every_other_line_of_a_million() {
    let sandbox = Sandbox::with(numbered(1..=1_000_000));
    assert!(sandbox.run(&["-i", "-e", "%gather /[02468]$/ 0", FILE]).status.success());
    sandbox.expect(FILE, numbered((2..=1_000_000).step_by(2).chain((1..1_000_000).step_by(2))));
}

#[test]
fn explaining_shows_the_steps_and_abridges_large_moves() {
    let sandbox = Sandbox::with("A\nB\nC\nD\nE\nF\n");
    let output = sandbox.run(&["--explain", "-e", "1,2m6", FILE]);
    assert_eq!(text(output.stdout), "C\nD\nE\nF\nA\nB\n");
    let steps = text(output.stderr);
    assert!(
        steps.contains("B A F E D C")
            && include_str!("../../docs/guide.md").contains(steps.splitn(3, '\n').last().unwrap()),
        "{steps}"
    );

    sandbox.write(FILE, numbered(1..=100_000));
    let steps = text(sandbox.run(&["--explain", "-s", "swap", "-e", "1m$", FILE]).stderr);
    assert!(
        steps.len() < 5000 && steps.contains("99967 more steps") && steps.contains("99999 swaps"),
        "{steps}"
    );
}

#[test]
fn pipes_in_and_out() {
    let sandbox = Sandbox::with(numbered(1..=100_000));
    assert_eq!(sandbox.shell("seq 3 | $ROTEDIT -e -1m0"), "2\n1\n3\n");
    assert_eq!(sandbox.shell("mkfifo fifo; seq 2 > fifo & $ROTEDIT -e 1d fifo"), "2\n");
    assert_eq!(
        sandbox.shell("{ $ROTEDIT -e 1d f.txt 2> log; echo $? >> log; } | head -1; cat log"),
        "line 2\n0\n"
    );
    let full = sandbox
        .rotedit(&["-e", "1d", FILE])
        .stdout(File::create("/dev/full").unwrap())
        .output()
        .unwrap();
    assert_eq!(text(full.stderr), "rotedit: cannot print: No space left on device\n");
}

#[test]
fn bad_usage_is_status_2() {
    let sandbox = Sandbox::with("a\n");
    let cases: &[&[&str]] = &[
        &["-i", FILE],
        &["-i", "-e", "1d"],
        &["-i", "-e", "1d", "-"],
        &["-i", "--readonly", "-e", "1d", FILE],
        &["-s", "juggle"],
        &["--encoding", "klingon"],
        &["--tab-width", "0"],
        &["-e", "d", "one", "two"],
        &["one", "-"],
    ];
    for arguments in cases {
        assert_eq!(sandbox.run(arguments).status.code(), Some(2), "{arguments:?}");
    }
    assert_eq!(sandbox.run(&["-e", "1d", "absent"]).status.code(), Some(1));
}

fn random_address(random: &mut fastrand::Rng) -> String {
    let bases = [
        "", "", "0", "1", "1", "2", "2", "3", "4", "6", "9", ".", "$", "/a/", "?b?", "/[c/]/",
        "//", "/^.1$/",
    ];
    let offsets = ["+", "-", "+1", "-2", "--", " 1", " - 1", "+0"];
    let offset = if random.u8(..4) == 0 { random.choice(offsets).unwrap() } else { "" };
    format!("{}{offset}", random.choice(bases).unwrap())
}

fn random_range(random: &mut fastrand::Rng, separators: &[usize]) -> String {
    let mut range = random_address(random);
    for _ in 0..*random.choice(separators).unwrap() {
        range =
            range + random.choice([",", ",", ";", "%", " , "]).unwrap() + &random_address(random);
    }
    range
}

#[test]
fn m_t_and_d_agree_with_gnu_ed() {
    if !has_tool("ed") {
        return;
    }
    let mut random = fastrand::Rng::with_seed(1);
    let sandbox = Sandbox::with("");
    let mut successes = 0;
    for _ in 0..4000 / stride() {
        let len = if random.u8(..8) == 0 { random.usize(..3) } else { random.usize(6..14) };
        let lines: String =
            (0..len).map(|line| format!("{}{line}\n", random.char('a'..='c'))).collect();
        let mut commands = Vec::new();
        for _ in 0..random.usize(1..=4) {
            let (range, verb) = (
                random_range(&mut random, &[0, 0, 0, 1, 1, 2]),
                random.choice(["m", "t", "d"]).unwrap(),
            );
            let target = if verb == "d" {
                String::new()
            } else {
                random_range(&mut random, &[0, 0, 0, 0, 1])
            };
            commands.push(range + verb + &target);
        }
        sandbox.write(FILE, &lines);
        sandbox.write("script", commands.join("\n") + "\nw /dev/stdout\nQ\n");
        let script = Stdio::from(File::open(sandbox.path("script")).unwrap());
        let ed = sandbox.command("ed").args(["-s", FILE]).stdin(script).output().unwrap();

        let mut arguments = vec![FILE, "-s", random.choice(Strategy::ALL).unwrap().name()];
        arguments.extend(commands.iter().flat_map(|command| ["-e", command]));
        let ours = sandbox.run(&arguments);
        let result =
            |output: std::process::Output| output.status.success().then(|| text(output.stdout));
        successes += usize::from(ed.status.success());
        assert_eq!(result(ours), result(ed), "{commands:?} on {lines:?}");
        // Writing over a file makes ext4 flush it.
        [FILE, "script"].iter().for_each(|name| std::fs::remove_file(sandbox.path(name)).unwrap());
    }
    assert!((1000..3000).contains(&(successes * stride())), "{successes} scripts succeeded");
}

#[test]
fn slow_work_shows_on_a_terminal_and_leaves_no_trace() {
    if !has_tool("strace") {
        return;
    }
    let sandbox = Sandbox::with("b\na\n");
    let slow =
        "strace -f -o /dev/null -e inject=fsync:delay_enter=500000 $ROTEDIT -i -e reverse f.txt";
    assert_eq!(sandbox.shell(&format!("{slow} 2>&1")), "");
    let mut pty = crate::pty::Pty::spawn(sandbox.script(slow));
    assert!(pty.see("Saving…").finish().success());
    assert_eq!(pty.screen().trim(), "");
}
