//! Saving: what survives, what is asked, and what a failure leaves.

use std::{
    fs,
    os::unix::fs::{MetadataExt, chown, symlink},
    process::Output,
};

use rustix::process::Signal;

use crate::{
    pty::Pty,
    sandbox::{FILE, NOBODY, Sandbox, has_tool, is_available, is_root, numbered, start},
};

#[track_caller]
fn swap_lines(sandbox: &Sandbox, name: &str) {
    let Output { status, stderr, .. } = sandbox.run(&["-i", "-e", "1m2", name]);
    assert!(status.success(), "{}", stderr.escape_ascii());
    sandbox.expect(name, "b\na\n");
    assert_eq!(sandbox.state(""), [""; 0].map(std::path::PathBuf::from));
}

fn stat(sandbox: &Sandbox, name: &str) -> fs::Metadata {
    sandbox.path(name).symlink_metadata().unwrap()
}

fn sets_acl(sandbox: &Sandbox, script: &str) -> bool {
    has_tool("setfacl") && is_available("ACLs", sandbox.script(script).status().unwrap().success())
}

/// A file that is saved by renaming, and one that a second link makes be saved in place.
fn both_ways(text: &str) -> [Sandbox; 2] {
    let linked = Sandbox::with(text);
    linked.shell("ln f.txt ../link");
    [Sandbox::with(text), linked]
}

#[test]
fn symbolic_links_stay_links() {
    let sandbox = Sandbox::with("a\nb\n");
    sandbox.shell("mkdir -p x/y; ln -s ../../f.txt x/y/one; ln -s y/one x/two; ln -s x/two three");
    swap_lines(&sandbox, "three");
    sandbox.expect(FILE, "b\na\n");
    assert!(["three", "x/two", "x/y/one"].iter().all(|link| stat(&sandbox, link).is_symlink()));

    symlink("y/absent", sandbox.path("x/dangling")).unwrap();
    start(sandbox.rotedit(&["x/dangling"])).keys("hi<C-s>").see_saved();
    sandbox.expect("x/y/absent", "hi\n");
    assert!(stat(&sandbox, "x/dangling").is_symlink());
}

#[test]
fn hard_links_stay_linked_and_a_shorter_text_leaves_no_tail() {
    let [_, sandbox] = both_ways("a\nb\n");
    swap_lines(&sandbox, FILE);
    sandbox.run(&["-i", "-e", "1d", FILE]);
    sandbox.expect("../link", "a\n");
}

#[test]
fn a_closed_directory_is_no_obstacle() {
    let sandbox = Sandbox::with("a\nb\n").unprivileged();
    sandbox.chmod("", 0o555);
    swap_lines(&sandbox, FILE);
    sandbox.chmod("", 0o755);
}

#[test]
fn owner_mode_and_attributes_survive() {
    for sandbox in
        both_ways("a\nb\n").into_iter().flat_map(|s| [s, Sandbox::with("a\nb\n").unprivileged()])
    {
        if is_available("root", is_root()) {
            chown(sandbox.path(FILE), Some(NOBODY), Some(NOBODY)).unwrap();
        }
        is_available("attributes", xattr::set(sandbox.path(FILE), "user.note", b"kept").is_ok());
        sets_acl(&sandbox, "setfacl -m u:1234:r f.txt && setfacl -d -m u:4321:rw .");
        sandbox.chmod(FILE, 0o2750);
        let describe = || {
            let (path, file) = (sandbox.path(FILE), stat(&sandbox, FILE));
            let values =
                ["user.note", "system.posix_acl_access"].map(|name| xattr::get(&path, name).ok());
            (file.uid(), file.gid(), file.mode(), values)
        };
        let before = describe();
        swap_lines(&sandbox, FILE);
        assert_eq!(describe(), before);
    }
}

#[test]
fn a_file_gains_no_acl_from_its_directory_and_a_new_one_follows_the_umask() {
    let sandbox = Sandbox::with("a\nb\n");
    start(sandbox.script("umask 027; exec $ROTEDIT new")).keys("<C-s>").see_saved();
    assert_eq!(stat(&sandbox, "new").mode() & 0o777, 0o640);
    if sets_acl(&sandbox, "setfacl -d -m u:4321:rw .") {
        swap_lines(&sandbox, FILE);
        assert_eq!(xattr::get(sandbox.path(FILE), "system.posix_acl_access").unwrap(), None);
    }
}

#[test]
fn a_file_of_another_owner_is_written_in_place() {
    if is_available("root", is_root()) {
        let sandbox = Sandbox::with("a\nb\n").unprivileged();
        chown(sandbox.path(FILE), Some(1234), None).unwrap();
        sandbox.chmod(FILE, 0o666);
        swap_lines(&sandbox, FILE);
        assert_eq!((stat(&sandbox, FILE).uid(), sandbox.list("")), (1234, vec![FILE.into()]));
    }
}

#[test]
fn overwriting_what_was_not_read_is_asked_about() {
    let sandbox = Sandbox::with("a\n");
    let mut pty = sandbox.open();
    sandbox.shell("touch -r f.txt ../time; echo b > f.txt; touch -r ../time f.txt; echo c > other");
    pty.keys("x<C-s>").see("changed on disk. Overwrite? y / n").keys("n").see("not saved");
    sandbox.expect(FILE, "b\n");
    pty.keys("<C-s>y").see("saved 1 line").keys("y").see("[+]").keys("<C-s>").see_no("[+]");
    sandbox.expect(FILE, "xya\n");

    fs::remove_file(sandbox.path(FILE)).unwrap();
    pty.keys("z").see("[+]").keys("<C-s>").see_no("[+]");
    sandbox.expect(FILE, "xyza\n");

    pty.keys("<C-e>write other<Enter>")
        .see("other: it already exists")
        .keys("y")
        .see("other  saved");
    sandbox.expect("other", "xyza\n");
}

#[test]
fn a_read_only_file_is_asked_about_and_stays_read_only() {
    let sandbox = Sandbox::with("a\n");
    sandbox.chmod(FILE, 0o444);
    assert_eq!(
        sandbox.run(&["-i", "-e", "1d", FILE]).stderr,
        b"rotedit: cannot save f.txt: it is read-only\n"
    );
    sandbox.open().keys("x<C-s>").see("read-only. Overwrite?").keys("y").see_saved();
    sandbox.expect(FILE, "xa\n");
    assert_eq!(stat(&sandbox, FILE).mode() & 0o777, 0o444);
}

/// Doubles the text, fails to save it twice for `reason`, and saves its first line elsewhere.
#[track_caller]
fn fail_to_save(sandbox: &Sandbox, pty: &mut Pty, reason: &str) {
    pty.keys("x<C-a><C-d><C-s>")
        .see(reason)
        .keys("<C-Home>")
        .see_no(reason)
        .keys("<C-s>")
        .see(reason);
    pty.see("[+]")
        .see("xline 1")
        .keys("<C-e>2,$d<Enter><C-e>write ../elsewhere<Enter>")
        .see_saved();
    sandbox.expect("../elsewhere", "xline 1\n");
    assert!(sandbox.state(".backup").is_empty() && sandbox.state(".part").is_empty());
}

#[test]
fn a_size_limit_leaves_the_file_whole() {
    // In blocks of 512 bytes: room for the old text but not the new, and room for neither.
    for limit in [300, 100] {
        let text = numbered(1..=10_000);
        for sandbox in both_ways(&text) {
            let mut pty = start(sandbox.script(&format!("ulimit -f {limit}; exec $ROTEDIT f.txt")));
            pty.resize(200, 24);
            fail_to_save(&sandbox, &mut pty, "File too large");
            sandbox.expect(FILE, &text);
            assert_eq!(sandbox.list(""), [FILE]);
        }
    }
}

#[test]
fn a_full_disk_leaves_the_file_whole() {
    let text = numbered(1..=10_000);
    for link in ["", "ln small/f.txt small/link"] {
        let sandbox = Sandbox::with(&text);
        // In a mount namespace of its own, the small disk goes away with the test.
        let script = format!(
            "set -e; mkdir -p small; mount -t tmpfs -o size=160k tmpfs small; cp f.txt small; {link}
             [ -t 0 ] || exit 0; $ROTEDIT small/f.txt; cp -r small after"
        );
        let unshared = || {
            let mut command = sandbox.command("unshare");
            command.args(["-rm", "sh", "-c", &script]);
            command
        };
        if !is_available("a mount", unshared().output().is_ok_and(|output| output.status.success()))
        {
            return;
        }
        let mut pty = start(unshared());
        fail_to_save(&sandbox, &mut pty, "No space left");
        assert!(pty.keys("<C-q>").finish().success());
        sandbox.expect("after/f.txt", &text);
        assert!(sandbox.list("after").iter().all(|name| !name.starts_with('.')));
    }
}

#[test]
fn a_kill_at_any_moment_leaves_the_old_text_or_the_new() {
    let (old, new) = (numbered(1..=1_500_000), numbered((2..=1_500_000).chain([1])));
    let mut interrupted = [0, 0];
    for share in (0..=10).cycle().take(110) {
        for (way, sandbox) in both_ways(&old).into_iter().enumerate() {
            let mut pty = Pty::spawn(sandbox.rotedit(&["-i", "-e", "1m$", FILE]));
            // A backup makes the bytes written twice the file's size.
            let goal = old.len() * (way + 1) * share / 10;
            let counters = format!("/proc/{}/io", pty.child.id());
            let written = || -> Option<usize> {
                fs::read_to_string(&counters)
                    .ok()?
                    .lines()
                    .find_map(|row| row.strip_prefix("wchar: ")?.parse().ok())
            };
            while pty.status("State") != "Z" && written().is_some_and(|written| written < goal) {}
            pty.signal(Signal::KILL).finish();

            let (left, backups) = (sandbox.read(FILE), sandbox.state(".backup"));
            if let [backup] = &backups[..] {
                sandbox.expect(backup, &old);
                let name = backup.file_name().unwrap().to_str().unwrap();
                Pty::spawn_sized(sandbox.rotedit(&[FILE]), 250, 24)
                    .see("A save was interrupted")
                    .see(name);
            } else {
                assert!(left == old.as_bytes() || left == new.as_bytes(), "damaged at {share}/10");
            }
            interrupted[way] += backups.len() + sandbox.list("").len() - 1;
        }
        if share == 10 && !interrupted.contains(&0) {
            return;
        }
    }
    panic!("no kill came in the middle of a save: {interrupted:?}");
}
