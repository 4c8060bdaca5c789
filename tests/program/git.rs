//! As git's editor, in a real rebase.

use crate::sandbox::{Sandbox, has_tool, start};

#[test]
fn a_rebase_is_reordered_reworded_and_aborted() {
    if !has_tool("git") {
        return;
    }
    let sandbox = Sandbox::with("");
    sandbox.shell(
        "git init -q; git config user.name Test; git config user.email test@example.com
         for name in base one two three; do touch $name; git add $name; git commit -qm $name; done",
    );
    let rebase = || {
        start(
            sandbox.script("GIT_SEQUENCE_EDITOR=$ROTEDIT GIT_EDITOR=$ROTEDIT git rebase -i HEAD~3"),
        )
    };
    let log = || sandbox.shell("git log --reverse --format=%s").replace('\n', " ");

    assert!(!rebase().keys("<A-Down><C-s><C-e>abort<Enter>").finish().success());
    assert_eq!(log(), "base one two three ");

    let mut pty = rebase();
    pty.keys("<C-t><Down><Down><Enter><C-Del>reword<C-s><C-q>").see("COMMIT_EDITMSG");
    assert!(pty.keys("<End>-last<C-q>y").finish().success());
    assert_eq!(log(), "base two three one-last ");
}
