//! Under `ulimit -v`, a step that does not fit fails with a message and changes nothing.

use crate::sandbox::{FILE, Sandbox, start};

/// 8 MB of text, and 32 MB of handles.
fn text() -> String {
    "b\na\n".repeat(2_000_000)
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
        "--records indent -e reverse",
    ];
    for command in commands {
        let outcome = |megabytes: usize| {
            let command = command.replace('$', "\\$");
            let script =
                format!("ulimit -v {megabytes}000; exec $ROTEDIT {command} f.txt > /dev/null");
            let output = sandbox.script(&script).output().unwrap();
            let is_refused = output.status.code() == Some(1)
                && String::from_utf8_lossy(&output.stderr).contains("memory");
            assert!(output.status.success() || is_refused, "{script}: {output:?}");
            is_refused
        };
        assert!(
            (40..900).step_by(12).take_while(|&megabytes| outcome(megabytes)).count() > 1,
            "{command}"
        );
    }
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
