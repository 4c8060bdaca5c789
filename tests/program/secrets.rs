//! A secret leaves no copy in the home folder, and no cut of it on the system clipboard.

use std::process::Command;

use rustix::process::Signal;

use crate::{
    pty::Pty,
    sandbox::{Sandbox, has_tool, start},
};

const QUESTION: &str = "Recover unsaved changes?";

/// With a folder `tmp` that holds the private file `key`, and a folder `run`.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with("");
    sandbox.shell("umask 077; mkdir tmp run; echo hunter2 > tmp/key");
    sandbox
}

fn script(sandbox: &Sandbox, script: &str) -> Command {
    let mut command = sandbox.script(script);
    command.env("XDG_RUNTIME_DIR", sandbox.path("run"));
    command
}

fn copies_in(sandbox: &Sandbox, folder: &str) -> usize {
    sandbox.list(folder).iter().filter(|name| name.ends_with(".txt")).count()
}

#[test]
fn a_copy_lies_beside_a_secret_or_in_the_runtime_folder_and_is_offered() {
    for (first, second, folder) in [
        ("exec $ROTEDIT tmp/key", "exec $ROTEDIT tmp/key", "tmp"),
        ("exec $ROTEDIT tmp/new", "exec $ROTEDIT tmp/new", "tmp"),
        ("exec $ROTEDIT < tmp/key", "exec $ROTEDIT", "run"),
    ] {
        let sandbox = sandbox();
        start(script(&sandbox, first)).keys("new").see("[+]").signal(Signal::HUP).finish();
        assert_eq!((copies_in(&sandbox, folder), sandbox.state("").len()), (1, 0), "{first}");
        let mut pty = Pty::spawn(script(&sandbox, second));
        pty.see(QUESTION).keys("y").see("recovered").see("new");
        assert!(pty.keys("<C-e>q!<Enter>").finish().success());
        assert_eq!(copies_in(&sandbox, folder), 0);
    }
}

#[test]
fn a_copy_in_the_state_directory_is_still_offered_for_a_secret() {
    let sandbox = sandbox();
    sandbox.chmod("tmp/key", 0o644);
    start(sandbox.rotedit(&["tmp/key"])).keys("new").see("[+]").signal(Signal::HUP).finish();
    assert_eq!(sandbox.state(".txt").len(), 1);
    sandbox.chmod("tmp/key", 0o600);
    Pty::spawn(sandbox.rotedit(&["tmp/key"])).see(QUESTION).keys("y").see("newhunter2");
}

#[test]
fn the_backup_of_a_secret_lies_beside_it() {
    if !has_tool("strace") {
        return;
    }
    let sandbox = sandbox();
    sandbox.shell("ln tmp/key link; strace -f -o calls -e trace=%file $ROTEDIT -i -e 1t1 tmp/key");
    let backups = sandbox.shell("grep '[.]backup' calls");
    assert!(backups.lines().all(|call| call.contains("/work/tmp/key-")), "{backups}");
}

#[test]
fn a_secret_is_copied_to_the_system_clipboard_but_not_cut_to_it() {
    // What OSC 52 carries for `hunter2` and a line break.
    const EXPORTED: &str = "aHVudGVyMgo=";
    for (source, keys, is_exported) in [
        ("$ROTEDIT tmp/key", "<C-c>", true),
        ("$ROTEDIT tmp/key", "<C-x>", false),
        ("$ROTEDIT tmp/key", "<C-k>", false),
        ("$ROTEDIT tmp/key", "<C-o><C-x>", false),
        ("cat tmp/key | $ROTEDIT", "<C-x>", false),
        ("cat tmp/key > open; $ROTEDIT --no-recovery open", "<C-x>", false),
        ("cat tmp/key > open; $ROTEDIT open", "<C-x>", true),
    ] {
        let sandbox = sandbox();
        let mut pty = start(sandbox.script(source));
        assert!(pty.keys(keys).keys("<C-e>q!<Enter>").finish().success());
        assert_eq!(
            String::from_utf8_lossy(&pty.output).contains(EXPORTED),
            is_exported,
            "{source} {keys}"
        );
    }
}

#[test]
fn pass_leaves_no_password_behind_after_a_hang_up() {
    if !has_tool("pass") {
        return;
    }
    let sandbox = sandbox();
    sandbox.shell(
        "gpg -q --batch --passphrase '' --quick-gen-key test@example.com future-default default
         pass init test@example.com; pass insert -m site < tmp/key",
    );
    for entry in ["site", "new-site"] {
        let mut pty = start(sandbox.script(&format!("EDITOR=$ROTEDIT pass edit {entry}")));
        pty.keys("swordfish").see("[+]").hang_up().finish();
        assert_eq!(sandbox.shell("grep -rl swordfish .. || true"), "");
    }
    sandbox.shell("gpgconf --kill gpg-agent");
}
