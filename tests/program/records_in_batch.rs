//! `--records`, `--check` and many files.

use std::os::unix::fs::MetadataExt;

use crate::sandbox::{FILE, Sandbox};

/// The output, or else the message.
pub fn run(rule: &str, command: &str, text: impl AsRef<[u8]>) -> Result<String, String> {
    let output = Sandbox::with(text).run(&["--records", rule, "-e", command, FILE]);
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    match output.status.code() {
        Some(0) => Ok(text(&output.stdout)),
        Some(1) if output.stdout.is_empty() => Err(text(&output.stderr)),
        _ => panic!("{output:?}"),
    }
}

#[test]
fn the_documented_examples_hold() {
    let rows = include_str!("../../docs/records.md").lines().filter_map(|row| {
        let cells = row.strip_prefix("| `")?.strip_suffix("` |")?.split("` | `");
        <[&str; 4]>::try_from(cells.collect::<Vec<_>>()).ok()
    });
    let checked = rows.inspect(|[rule, command, before, after]| {
        assert_eq!(run(rule, command, before.replace(r"\n", "\n")), Ok(after.replace(r"\n", "\n")));
    });
    assert!(checked.count() > 5);
}

#[test]
#[rustfmt::skip]
fn commands_take_whole_records() {
    const JSON: &str = "{\n  \"b\": [\n    1\n  ],\n  \"a\": 2\n}\n";
    let cases = [
        ("paragraph", "sort", "b\nb2\n\n\na\n", "a\n\n\nb\nb2\n"),
        ("paragraph", "1d", "a\n\nb\n\nc\n", "b\n\nc\n"),
        ("paragraph", "$d", "a\n\nb\n\nc", "a\n\nb"),
        ("paragraph", "1t$", "a\n", "a\n\na\n"),
        ("paragraph", "1swap $", "a\nA\n\nb\n\n\nc", "c\n\nb\n\n\na\nA"),
        ("paragraph", "unique", "a\n\nb\n\na\n\nc\n", "a\n\nb\n\nc\n"),
        ("paragraph", "rotate -1", "a\n\nb\nB\n\n\nc\n", "c\n\na\n\n\nb\nB\n"),
        ("indent", "sort", "# about b\nb:\n  x: 1\na: 2\n", "a: 2\n# about b\nb:\n  x: 1\n"),
        ("indent", "reverse", "k:\n- x\n- y\nj: 1\n", "j: 1\nk:\n- x\n- y\n"),
        ("indent", "/k:/reverse", "k:\n- x\n- y\nj: 1\n", "k:\n- y\n- x\nj: 1\n"),
        ("indent", "/fn b/m/fn a/", "#[test]\nfn b() {\n    x\n}\n\nfn a() {}\n", "fn a() {}\n\n#[test]\nfn b() {\n    x\n}\n"),
        ("indent", "1m$", "a\n\nb\nc\n", "b\nc\n\na\n"),
        ("indent", "sort", JSON, "{\n  \"a\": 2,\n  \"b\": [\n    1\n  ]\n}\n"),
        ("indent", "2m$", JSON, "{\n  \"a\": 2,\n  \"b\": [\n    1\n  ]\n}\n"),
        ("indent", "5d", JSON, "{\n  \"b\": [\n    1\n  ]\n}\n"),
        ("indent", "5t0", JSON, "{\n  \"a\": 2,\n  \"b\": [\n    1\n  ],\n  \"a\": 2\n}\n"),
        ("indent", "3t3", JSON, "{\n  \"b\": [\n    1,\n    1\n  ],\n  \"a\": 2\n}\n"),
        ("indent", "sort", "[\n  2, // two\n  1 // one\n]\n", "[\n  1, // one\n  2 // two\n]\n"),
        ("indent", "sort", "[\n  2,\n  1,\n]\n", "[\n  1,\n  2,\n]\n"),
        ("indent", "sort", "#!/bin/sh\n# licence\n\nb\na\n", "#!/bin/sh\n# licence\n\na\nb\n"),
        ("indent", "1m$", "# licence\n\nb\na\n", "b\na\n\n# licence\n"),
        ("indent", "reverse", "if a:\n  x\nelse:\n  y\nb\n", "b\nif a:\n  x\nelse:\n  y\n"),
        ("indent", "reverse", "s = '''\nx\n'''\nb = \"'''\"\nc \\\nd\n", "c \\\nd\nb = \"'''\"\ns = '''\nx\n'''\n"),
        ("indent", "reverse", "f:\n  x\n# y\n  z\ng\n", "g\nf:\n  x\n# y\n  z\n"),
        ("indent", "sort", "#include <b>\n#include <a>\n", "#include <a>\n#include <b>\n"),
        ("indent", "reverse", "f()\n{\n  x;\n}\n/* g\nh */\ng();\n", "/* g\nh */\ng();\nf()\n{\n  x;\n}\n"),
        ("indent", "reverse", "[\n[\n1\n],\n2\n]\n", "[\n2,\n[\n1\n]\n]\n"),
        ("indent", "reverse", "fn f()\nwhere\nT: A,\n{\nx\n}\ng\n", "g\nfn f()\nwhere\nT: A,\n{\nx\n}\n"),
        ("indent", "reverse", "a {\nb\n", "b\na {\n"),
        ("indent", "reverse", "<a>\n  <b/>\n</a>\n<c/>\n", "<c/>\n<a>\n  <b/>\n</a>\n"),
        ("heading", "sort", "# T\nhi\n## B\nb\n\n## A\na\n", "# T\nhi\n## A\na\n\n## B\nb\n"),
        ("heading", "sort", "---\n# x: 1\n---\n# B\n```\n# z\n```\n# A\n", "---\n# x: 1\n---\n# A\n# B\n```\n# z\n```\n"),
        ("heading", "sort", "B\n===\n<!--\n# z\n-->\n\nA\n===\n", "A\n===\n\nB\n===\n<!--\n# z\n-->\n"),
        (r"/^\d/", "sort", "2 err\n  at z\n  at b\n1 ok\n", "1 ok\n2 err\n  at z\n  at b\n"),
        (r"/^\d/", "gather /at z/ $", "2 err\n  at z\n1 ok\n", "1 ok\n2 err\n  at z\n"),
        ("csv", "sort -n -k qty", "name,qty\n\"a\nz\",10\nb,9\n", "name,qty\nb,9\n\"a\nz\",10\n"),
        ("csv", "%sort", "z,1\na,2\n", "a,2\nz,1\n"),
        ("2", "reverse", "a\n1\nb\n2\n", "b\n2\na\n1\n"),
        ("line", "unique", "b\na\nb\n", "b\na\n"),
        ("line", r"sort -n /id=(\d+)/", "x id=10\ny id=9\n", "y id=9\nx id=10\n"),
        ("line", "sort", "b,\na\n", "a\nb,\n"),
        ("line", "sort -f", "É\nê\né\n", "É\né\nê\n"),
    ];
    for (rule, command, before, after) in cases {
        assert_eq!(run(rule, command, before).as_deref(), Ok(after), "{command} on {before:?}");
        let crlf = |text: &str| text.replace('\n', "\r\n");
        assert_eq!(run(rule, command, crlf(before)), Ok(crlf(after)), "{command} on {before:?}");
    }
}

#[test]
fn an_unended_row_takes_the_ending_of_the_rows_and_not_of_their_cells() {
    for (row, cell) in [("\r\n", "\n"), ("\n", "\r\n")] {
        let long = format!("b,\"1{cell}2{cell}3{cell}4\"");
        let text = |rows: &[&str]| format!("id,note{row}{}", rows.join(row));
        let cases: [(_, &[&str]); 4] = [
            ("sort", &["a,x", &long]),
            ("2m$", &["a,x", &long]),
            ("$t0", &["a,x", &long, "a,x"]),
            ("2t$", &[&long, "a,x", &long]),
        ];
        for (command, rows) in cases {
            assert_eq!(run("csv", command, text(&[&long, "a,x"])), Ok(text(rows)), "{command}");
        }
    }
}

#[test]
fn nothing_to_reorder_is_no_failure() {
    for rule in ["line", "paragraph", "indent", "heading", "csv", "/x/", "1"] {
        for command in ["sort", "%sort -n", "reverse", "rotate 1", "unique", "gather /a/ 0"] {
            for text in ["", "a\n"] {
                assert_eq!(run(rule, command, text).as_deref(), Ok(text), "{rule}: {command}");
            }
        }
    }
}

#[test]
fn a_syntax_error_or_a_wrong_place_is_refused_with_its_line() {
    let cases = [
        ("csv", "sort", "a,b\n1,2\n\"3,4\n5,6\n", "line 3 opens a quote that never closes"),
        ("heading", "sort", "# B\n```\n# A\n", "line 2 opens a code fence"),
        ("indent", "sort", "b\ns = '''\na\n", "line 2 opens a '''"),
        ("indent", "sort", "b: 1\n---\na: 1\n", "line 3 starts another document"),
        ("heading", "reverse", "A\n===\n# B\nb\n", "part of the record above"),
        ("heading", "1t$", "A\n===\n# B\nb\n", "part of the record above"),
        ("heading", "3d", "# A\na\n# B\nC\n===\n", "part of the record above"),
        ("2", "sort", "a\nb\nc\n", "line 3 starts a record of 2 lines"),
        ("indent", "2m4", "a\n  b\nc\n  d\n", "no sibling of line 2 at line 4"),
        ("indent", "1swap 4", "a\n  b\nc\n  d\n", "no sibling of lines 1,2 at line 4"),
        ("paragraph", "2d", "a\n\nb\n", "finds no record in line 2"),
        ("csv", "sort -k cost", "a,b\n1,2\n", "no column 'cost': the header has a, b"),
    ];
    for (rule, command, text, cause) in cases {
        let message = run(rule, command, text).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_rule_holds_for_later_commands_and_moves_are_explained() {
    let sandbox = Sandbox::with("a\n\nb\nc\n");
    let commands = ["-e", "records indent", "-e", "1m$", "-e", "records line", "-e", "1m2"];
    let output = sandbox.run(&[&commands[..], &["--explain", FILE]].concat());
    assert_eq!(output.stdout, b"c\nb\n\na\n");
    let steps = String::from_utf8(output.stderr).unwrap();
    assert_eq!(steps.matches("1m$: rotate").count(), 2, "{steps}");
    assert!(steps.contains("moved 1 record down 2 · reversal"), "{steps}");
}

#[test]
fn check_names_what_would_change_and_one_failure_stops_nothing() {
    let sandbox = Sandbox::with("b\na\n");
    sandbox.write("sorted", "a\nb\n");
    sandbox.write("last", "d\nc\n");
    let run = |flag, files: &[&str]| {
        let output = sandbox.run(&[&[flag, "-e", "sort"], files].concat());
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    };
    let (all, absent) = ([FILE, "absent", "sorted", "last"], "rotedit: cannot read absent");
    let (status, named, errors) = run("--check", &all);
    assert!(status == 1 && named == "f.txt\nlast\n" && errors.starts_with(absent), "{errors}");
    sandbox.expect(FILE, "b\na\n");
    assert_eq!(run("-i", &all).0, 1);
    assert_eq!(run("--check", &[FILE, "sorted", "last"]), (0, String::new(), String::new()));
    let piped = "seq 2 | $ROTEDIT --check -e sort && ! seq 2 | $ROTEDIT --check -e reverse";
    assert_eq!(sandbox.shell(piped), "standard input\n");
    let errors = sandbox.run(&["-i", "-e", "3d", FILE, "last"]).stderr;
    assert!(String::from_utf8(errors).unwrap().contains("rotedit: last: '3d'"));
}

#[test]
fn the_same_bytes_are_not_written_again() {
    let sandbox = Sandbox::with("a\nb\na\n");
    let inode = || sandbox.path(FILE).metadata().unwrap().ino();
    let before = inode();
    for flag in ["-i", "--check"] {
        assert!(sandbox.run(&[flag, "-e", "reverse", FILE]).status.success());
    }
    assert_eq!(inode(), before);
}

#[test]
fn the_hooks_sort_what_they_say() {
    let marked = "b: 1\n# keep-sorted start\nz: 1\na: 2\n# keep-sorted end\n";
    for (id, name, before, after) in [
        (
            "rotedit-keep-sorted",
            "-a.yml",
            marked,
            "b: 1\n# keep-sorted start\na: 2\nz: 1\n# keep-sorted end\n",
        ),
        (
            "rotedit-sort",
            "-a.json",
            "[\n2,\n{\n\"b\": 1,\n\"a\": 2\n}\n]\n",
            "[\n2,\n{\n\"a\": 2,\n\"b\": 1\n}\n]\n",
        ),
    ] {
        let field = |name: &str| {
            let mut lines = include_str!("../../.pre-commit-hooks.yaml")
                .lines()
                .skip_while(|it| !it.ends_with(id));
            lines.find_map(|line| line.trim().strip_prefix(name)).unwrap()
        };
        let entry = field("entry: rotedit ").split(' ');
        let arguments =
            entry.chain(field("args: ").trim_matches(['[', ']']).split(", ")).chain([name]);
        let sandbox = Sandbox::with("");
        sandbox.write(name, before);
        assert!(sandbox.run(&arguments.collect::<Vec<_>>()).status.success());
        sandbox.expect(name, after);
    }
}
