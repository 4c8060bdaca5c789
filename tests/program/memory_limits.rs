//! Under `ulimit -v`, a step that does not fit fails with a message and changes nothing.

use crate::sandbox::{FILE, Sandbox, start, stride};

/// In megabytes. The program starts within this, but has no room for a command on the texts here.
const SMALLEST_LIMIT: usize = 30;
/// In megabytes. Each command's example fits within this.
const LARGEST_LIMIT: usize = 315;

/// 8 MB of text, and 32 MB of handles.
fn text() -> String {
    "b\na\n".repeat(2_000_000)
}

/// Fails unless `command` succeeds within the limit, or says that it cannot.
fn is_refused(sandbox: &Sandbox, command: &str, kilobytes: usize) -> bool {
    let command = command.replace('$', "\\$");
    let script = format!("ulimit -v {kilobytes}; exec $ROTEDIT {command} f.txt > /dev/null");
    let output = sandbox.script(&script).output().unwrap();
    let is_refused = output.status.code() == Some(1)
        && String::from_utf8_lossy(&output.stderr).contains("memory");
    let has_diff = command.contains("--diff") && output.status.code() == Some(1);
    assert!(output.status.success() || has_diff || is_refused, "{script}: {output:?}");
    is_refused
}

/// Each task of a gather keeps only a little, so it takes fine steps to run out among them.
#[test]
fn many_small_allocations_fail_cleanly() {
    let sandbox = Sandbox::with(text());
    let limits = (80_000..110_000).step_by(700);
    assert!(limits.filter(|&limit| is_refused(&sandbox, "-e 'gather /a/ 0'", limit)).count() > 1);
}

#[test]
fn commands_fail_cleanly_at_every_limit() {
    let sandbox = Sandbox::with(text());
    let commands = [
        "-e %t0",
        "-e 2,$d",
        "-s copy -e 1m$",
        "-e sort",
        "-e 'sort -k1,1f'",
        "-e 'gather /a/ 0'",
        "-e unique",
        "-e v/z/d",
        "--diff -e 2d",
        "--records indent -e reverse",
    ];
    for command in commands {
        assert!(
            (40..900)
                .step_by(12 * stride())
                .take_while(|&megabytes| is_refused(&sandbox, command, megabytes * 1000))
                .count()
                > 1 / stride(),
            "{command}"
        );
    }
}

/// The commands come from `--help`, so a new one fails here until it has an example.
#[test]
fn every_command_fails_cleanly_on_long_lines_and_many_records() {
    let words = "b a ".repeat(400_000) + "\n";
    let lines = "b\na\n".repeat(500_000);
    let columns = ("b,a,".repeat(200_000) + "c\n").repeat(2);
    let elements = format!(
        "<r>\n <s>\n{} </s>\n <t>\n  <u/>\n </t>\n</r>\n",
        "  <b/>\n  <a/>\n".repeat(75_000)
    );
    let examples = [
        ("m", "3m150002", "xml", &elements),
        ("t", "2t2", "xml", &elements),
        ("into", "2into $-2", "xml", &elements),
        ("send", "2send new.xml", "xml", &elements),
        ("send", "3,150002send new.xml", "xml", &elements),
        ("d", "3,150002d", "xml", &elements),
        ("rotate", "2rotate 1", "xml", &elements),
        ("swap", "2swap $-3", "xml", &elements),
        ("gather", "2gather /a/ 0", "xml", &elements),
        ("reverse", "2reverse", "xml", &elements),
        ("sort", "2sort", "xml", &elements),
        ("sort", "sort -k c", "csv", &columns),
        ("unique", "2unique", "xml", &elements),
        ("slide", "slide /b/ 1", "line", &words),
        ("slide", "slide /b/ 1", "csv", &columns),
        ("columns", "columns c", "csv", &columns),
        ("g", "g/b/m$", "xml", &elements),
        ("v", "3,150002v/b/d", "xml", &elements),
        ("!", "!cat", "line", &lines),
    ];
    let help = Sandbox::with("").shell("$ROTEDIT --help");
    let syntaxes = help.lines().filter_map(|line| line.trim_start().strip_prefix("RANGE "));
    let mut names = Vec::from_iter(syntaxes.map(|it| it.split([' ', '/', 'S']).next().unwrap()));
    names.retain(|name| !examples.iter().any(|it| it.0 == *name));
    assert!(help.contains("RANGE m") && names.is_empty(), "{names:?}");
    for (_, command, rule, text) in examples {
        let sandbox = Sandbox::with(text);
        sandbox.write("new.xml", "<o>\n</o>\n");
        let command = format!("--records {rule} --diff -e \"{command}\"");
        let enough = (SMALLEST_LIMIT..=LARGEST_LIMIT)
            .step_by(3 * stride())
            .find(|&megabytes| !is_refused(&sandbox, &command, megabytes * 1000));
        assert!(enough.is_some_and(|it| it > SMALLEST_LIMIT), "{command}: {enough:?} MB");
    }
}

#[test]
fn many_inline_lists_fail_cleanly() {
    let sandbox = Sandbox::with(format!("[{}0]\n", "{\"b\":1,\"a\":[1,2]},".repeat(600_000)));
    let command = "--records json -e 'sort --inline -r'";
    let limits = (50..900).step_by(6 * stride());
    assert!(
        limits.take_while(|&megabytes| is_refused(&sandbox, command, megabytes * 1000)).count() > 0
    );
}

#[test]
fn the_editor_lives_on() {
    let sandbox = Sandbox::with(text());
    let mut pty = start(sandbox.script("ulimit -v 200000; exec $ROTEDIT --no-recovery f.txt"));
    pty.see_no("[loading]");
    let long = "x".repeat(100);
    let steps = [
        format!("<C-r>a<Enter>{long}<Enter>a"),
        "<C-a>".to_owned() + &"<C-d><C-a>".repeat(5) + "<C-d>",
    ];
    for keys in steps {
        pty.keys(&keys).see("not enough memory").keys("<C-Home>").see_no("memory");
    }
    assert!(pty.keys(&"<C-z>".repeat(6)).keys("<C-Home>!<C-s><C-q>").finish().success());
    sandbox.expect(FILE, "!".to_owned() + &text());
}

#[test]
fn a_tag_with_many_attributes_fails_cleanly() {
    let attributes = String::from_iter((0..200_000).rev().map(|it| format!(" k{it}=\"1\"")));
    let sandbox = Sandbox::with(format!("<a{attributes}/>\n"));
    let command = "--records xml -e 'sort --inline'";
    let limits = (44..900).step_by(stride().min(2));
    assert!(
        limits.take_while(|&megabytes| is_refused(&sandbox, command, megabytes << 10)).count() > 0
    );
}

/// The parsers copy a value, and cannot be refused the memory for that.
#[test]
fn a_huge_value_fails_cleanly() {
    let (escapes, lines) = ("x\\n".repeat(3_000_000), "  some text here\n".repeat(1_500_000));
    let texts = [
        ("json", format!("{{\n\"b\": \"{escapes}\",\n\"a\": 1\n}}\n")),
        ("yaml", format!("b: |\n{lines}a: 1\n")),
        ("xml", format!("<r>\n<b x=\"{}\"/>\n<a/>\n</r>\n", "x&amp;".repeat(2_000_000))),
    ];
    for (rule, text) in texts {
        let (sandbox, command) = (Sandbox::with(text), format!("--records {rule} -e reverse"));
        let enough = (SMALLEST_LIMIT..=LARGEST_LIMIT)
            .step_by(3 * stride())
            .find(|&megabytes| !is_refused(&sandbox, &command, megabytes * 1000));
        assert!(enough.is_some_and(|it| it > SMALLEST_LIMIT), "{command}: {enough:?} MB");
    }
}
