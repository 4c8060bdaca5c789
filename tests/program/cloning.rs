//! Saves of large files, which write only what has moved where the file system can clone.
//!
//! They must hold everywhere. `.ci/run` runs them again on XFS, with `ROTEDIT_TEST_CLONES` set.

use crate::{
    pty::Pty,
    sandbox::{FILE, Sandbox, has_tool, numbered, start},
};

const LINES: usize = 400_000;

fn must_clone() -> bool {
    std::env::var_os("ROTEDIT_TEST_CLONES").is_some()
}

fn bytes_written(pty: &Pty) -> usize {
    let counters = std::fs::read_to_string(format!("/proc/{}/io", pty.child.id())).unwrap();
    counters.lines().find_map(|row| row.strip_prefix("wchar: ")?.parse().ok()).unwrap()
}

fn open(sandbox: &Sandbox) -> Pty {
    let mut pty = start(sandbox.rotedit(&["--no-recovery", FILE]));
    pty.see_no("[loading]");
    pty
}

#[test]
fn each_of_many_saves_is_right_and_a_near_move_writes_little() {
    let mut lines: Vec<_> = (1..=LINES).map(|number| numbered([number])).collect();
    let sandbox = Sandbox::with(lines.concat());
    let mut pty = open(&sandbox);
    type Edit = fn(&mut Vec<String>);
    let steps: [(&str, Edit, bool); 8] = [
        ("<A-Down>", |lines| lines.swap(0, 1), true),
        ("<C-e>200000,200009m200100<Enter>", |lines| lines[199_999..200_100].rotate_left(10), true),
        ("<C-z>", |lines| lines[199_999..200_100].rotate_right(10), true),
        ("<C-e>$d<Enter>", |lines| drop(lines.pop()), true),
        ("<C-End>end", |lines| lines.push("end\n".into()), true),
        ("<C-g>9<Enter><Del>L", |lines| lines[8].replace_range(..1, "L"), true),
        ("<C-Home>x", |lines| lines[0].insert(0, 'x'), false),
        ("<C-g>3<Enter><A-Down>", |lines| lines.swap(2, 3), true),
    ];
    for (keys, edit, is_near) in steps {
        let before = bytes_written(&pty);
        pty.keys(keys).see("[+]").keys("<C-s>").see_no("[+]");
        edit(&mut lines);
        sandbox.expect(FILE, lines.concat());
        let written = bytes_written(&pty) - before;
        assert!(!(must_clone() && is_near) || written < 50_000, "{keys} wrote {written} bytes");
    }
}

#[test]
fn no_byte_of_a_file_that_has_changed_is_kept() {
    let sandbox = Sandbox::with(numbered(1..=LINES));
    let mut pty = open(&sandbox);
    sandbox.shell(
        "touch -r f.txt ../time; printf XXXX | dd of=f.txt bs=1 seek=999999 conv=notrunc;
         touch -r ../time f.txt",
    );
    pty.keys("<A-Down><C-s>").see("Overwrite?").keys("y").see_saved();
    sandbox.expect(FILE, numbered([2, 1].into_iter().chain(3..=LINES)));
}

#[test]
fn a_fault_or_a_kill_at_any_call_leaves_the_old_text_or_the_new() {
    if !has_tool("strace") {
        return;
    }
    let (old, new) = (numbered(1..=LINES), numbered([2, 1].into_iter().chain(3..=LINES)));
    let calls = ["ioctl", "write", "lseek", "ftruncate", "fsync", "rename,renameat,renameat2"];
    let (mut failures, mut successes) = (0, 0);
    for call in calls {
        for fault in ["error=ENOSPC:when=1", "error=EIO:when=1+", "signal=KILL:when=1"] {
            let sandbox = Sandbox::with(&old);
            let script =
                format!("strace -f -o /dev/null -e inject={call}:{fault} $ROTEDIT -i -e 1m2 f.txt");
            let is_saved = sandbox.script(&script).output().unwrap().status.success();
            sandbox.expect(FILE, if is_saved { &new } else { &old });
            assert!(fault.contains("KILL") || sandbox.list("") == [FILE], "{script}");
            *(if is_saved { &mut successes } else { &mut failures }) += 1;
        }
    }
    assert!(failures >= 9 && successes >= 2, "{failures} failures, {successes} successes");
}
