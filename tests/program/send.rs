//! `send`, in batch and at the prompt.

use crate::{
    formats::unescape,
    sandbox::{Sandbox, start},
};

#[test]
fn the_cases_hold() {
    let mut failures = Vec::new();
    for row in include_str!("send.txt").lines().filter(|row| !row.starts_with('#')) {
        let cells: Vec<_> = row.split(" ┆ ").map(unescape).collect();
        let [extension, command, source, other, left, expected] = &cells[..] else {
            panic!("{row}")
        };
        let (sandbox, [a, b]) =
            (Sandbox::with(""), ["a", "b"].map(|name| format!("{name}.{extension}")));
        sandbox.write(&a, source);
        if other != "-" {
            sandbox.write(&b, other);
        }
        let rule = if extension == "txt" { "line" } else { "auto" };
        let output = sandbox.run(&["--records", rule, "-ie", &command.replace('B', &b), &a]);
        let read = |name| std::fs::read_to_string(sandbox.path(name)).unwrap_or("-".into());
        let (found, message) = ([read(&a), read(&b)], String::from_utf8_lossy(&output.stderr));
        let holds = match left.as_str() {
            "refused" => {
                found == [&**source, other]
                    && message.contains(expected)
                    && !output.status.success()
            }
            _ => found == [&**left, expected] && output.status.success(),
        };
        if !holds {
            failures.push(format!("{row}\n  gave {found:?} {message}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn without_i_no_file_changes() {
    let sandbox = Sandbox::with("a\nb\n");
    assert!(
        String::from_utf8_lossy(&sandbox.run(&["-e", "1send new", "f.txt"]).stderr).contains("-i")
    );
    assert_eq!(sandbox.run(&["--check", "-e", "1send new", "f.txt"]).stdout, b"f.txt\nnew\n");
    assert!(!sandbox.run(&["-i", "-e", "1send new", "-e", "9d", "f.txt"]).status.success());
    assert_eq!(sandbox.list(""), ["f.txt"]);
    if crate::sandbox::has_tool("git") {
        assert_eq!(
            sandbox.shell("$ROTEDIT --diff -e '1send new' f.txt | git apply && cat new f.txt"),
            "a\nb\n"
        );
        sandbox.expect("new", "a\n");
    }
}

#[test]
fn the_other_file_keeps_its_encoding_or_refuses() {
    let sandbox = Sandbox::with("é\n日\n");
    sandbox.write("wide", b"\xFF\xFEa\0\r\0\n\0");
    sandbox.write("latin", b"caf\xE9 cr\xE8me br\xFBl\xE9e\n");
    assert!(!sandbox.run(&["-ie", "1send wide", "-e", "1send latin", "f.txt"]).status.success());
    assert!(sandbox.run(&["-ie", "1send wide", "f.txt"]).status.success());
    sandbox.expect("wide", b"\xFF\xFEa\0\r\0\n\0\xE9\0\r\0\n\0");
    sandbox.expect("f.txt", "日\n");
}

#[test]
fn a_read_only_file_on_either_side_stops_both() {
    for locked in ["f.txt", "other"] {
        let sandbox = Sandbox::with("a\n");
        sandbox.write("other", "b\n");
        sandbox.chmod(locked, 0o444);
        assert!(!sandbox.run(&["-ie", "1send other", "f.txt"]).status.success());
        sandbox.expect("f.txt", "a\n");
        sandbox.expect("other", "b\n");
    }
}

#[test]
fn the_editor_saves_the_other_file_and_undoes_only_its_own() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.py", "def a():\n    pass\n\n\ndef b():\n    pass\n");
    sandbox.write("other.py", "import os\n");
    let mut editor = start(sandbox.rotedit(&["a.py"]));
    editor.keys("<C-o><C-e>send ot<Tab><Enter>").see("undo restores only");
    sandbox.expect("other.py", "import os\n\n\ndef a():\n    pass\n");
    editor.keys("<C-e>send no/such<Enter>").see("cannot save no/such");
    assert!(editor.keys("<C-z><C-q>").finish().success());
}

#[test]
fn the_diff_of_several_sources_gives_what_saving_gives() {
    if crate::sandbox::has_tool("git") {
        let prepare = "printf 'x1\\na\\n' > a; printf 'x2\\nb\\n' > b; printf 'c\\n' > c";
        let run = |how: &str| Sandbox::with("").shell(&format!("{prepare}; {how}; cat a b c new"));
        let saved = run("$ROTEDIT -i -e /x/send\\ new a c b");
        assert_eq!(saved, "a\nb\nc\nx1\nx2\n");
        assert_eq!(run("$ROTEDIT --diff -e /x/send\\ new a c b | git apply"), saved);
    }
}

#[test]
fn the_target_takes_the_named_or_the_declared_encoding() {
    let sandbox = Sandbox::with(b"caf\xE9\n");
    sandbox.write("ascii", "a\n");
    assert!(sandbox.run(&["--encoding", "latin1", "-ie", "1send ascii", "f.txt"]).status.success());
    sandbox.expect("ascii", b"a\ncaf\xE9\n");
    let declaration = "<?xml version='1.0' encoding='ISO-8859-1'?>\n<o>\n";
    sandbox.write("a.xml", "<r>\n  <é/>\n</r>\n");
    sandbox.write("b.xml", format!("{declaration}</o>\n"));
    assert!(sandbox.run(&["-aie", "2send b.xml", "a.xml"]).status.success());
    sandbox.expect("b.xml", [declaration.as_bytes(), b"  <\xE9/>\n</o>\n"].concat());
}

#[test]
fn a_new_file_is_as_private_as_its_source() {
    let script = "umask 022; chmod 600 f.txt; $ROTEDIT -ie '1send new' f.txt; stat -c %a new";
    assert_eq!(Sandbox::with("a\nb\n").shell(script), "600\n");
}

#[test]
fn a_second_target_that_fails_names_the_first() {
    let sandbox = Sandbox::with("a\nb\n");
    let output = sandbox.run(&["-ie", "1send one", "-e", "1send missing/two", "f.txt"]);
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        message.contains("The source is unchanged") && message.ends_with(": one\n"),
        "{message}"
    );
    sandbox.expect("f.txt", "a\nb\n");
}

#[test]
fn a_note_tells_of_a_definition_that_stays_behind() {
    for (name, text, line) in [
        ("a.md", "# A\n\nSee[^1].\n\n# B\n\n[^1]: why\n", Some("line 7")),
        ("a.md", "# A\n\nSee.\n\n# B\n\n[^1]: why\n", None),
        ("a.py", "import re\nfrom os import path, sep\n\nA = sep\n", Some("line 2")),
        ("a.py", "import re\n\nA = more\n", None),
    ] {
        let sandbox = Sandbox::with("");
        sandbox.write(name, text);
        let output = sandbox.run(&["-aie", &format!("/A/send new-{name}"), name]);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success() && line.map_or(message.is_empty(), |it| message.contains(it)),
            "{text}: {message}"
        );
    }
}

#[test]
fn nothing_is_converted_by_a_guess() {
    let (latin, unicode): (&[u8], &[u8]) = (b"\xA35\n", "£5\n".as_bytes());
    for (source, target) in [(latin, unicode), (unicode, latin)] {
        let sandbox = Sandbox::with(source);
        sandbox.write("other", target);
        let output = sandbox.run(&["-i", "-e", "1send other", "f.txt"]);
        assert!(String::from_utf8_lossy(&output.stderr).contains("--encoding"), "{output:?}");
        sandbox.expect("f.txt", source);
        sandbox.expect("other", target);
        sandbox.shell("$ROTEDIT --encoding latin1 -i -e '1send other' f.txt");
        sandbox.expect("other", target.repeat(2));
    }

    let sandbox = Sandbox::with([b"plain\n", latin].concat());
    sandbox.write("other", unicode);
    sandbox.shell("$ROTEDIT -i -e '1send other' f.txt");
    sandbox.write("ascii", "a\n");
    let mut pty = start(sandbox.rotedit(&["--encoding", "latin1", "f.txt"]));
    pty.keys("<C-e>t.<Enter><C-e>send other<Enter>").see("sent 1 line to other");
    pty.keys("<C-e>send ascii<Enter>").see("sent 1 line to ascii");
    sandbox.expect("other", "£5\nplain\n£5\n");
    sandbox.expect("ascii", b"a\n\xA35\n");
}

#[test]
fn the_warnings_of_the_other_file_are_told() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.toml", "a = 1\nb = 2\n");
    sandbox.write("b.toml", "c = oops\n");
    let output = sandbox.run(&["-ai", "-e", "1send b.toml", "a.toml"]);
    assert!(
        String::from_utf8_lossy(&output.stderr).contains("b.toml: no parser has checked"),
        "{output:?}"
    );
}

#[test]
fn a_source_that_fails_leaves_nothing_in_the_diff_of_the_target() {
    let sandbox = Sandbox::with("");
    for (name, text) in [("a", "a1\nx\n"), ("b", "b1\ny\n"), ("c", "c1\nx\n")] {
        sandbox.write(name, text);
    }
    let output = sandbox.run(&["--diff", "-e", "1send o", "-e", "/x/d", "a", "b", "c"]);
    assert!(String::from_utf8_lossy(&output.stdout).contains("@@\n+a1\n+c1\n"), "{output:?}");
}
