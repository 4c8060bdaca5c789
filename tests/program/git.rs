//! As git's editor, in a real rebase.

use rustix::process::Signal;

use crate::{
    pty::Pty,
    sandbox::{Sandbox, has_tool, start},
    table::check_table,
};

#[test]
fn a_rebase_is_reordered_reworded_and_aborted() {
    if !has_tool("git") {
        return;
    }
    let sandbox = repository();
    let rebase = || {
        start(
            sandbox.script("GIT_SEQUENCE_EDITOR=$ROTEDIT GIT_EDITOR=$ROTEDIT git rebase -i HEAD~3"),
        )
    };
    let log = || log(&sandbox, "HEAD");

    assert!(!rebase().keys("<A-Down><C-s><C-e>abort<Enter>").finish().success());
    assert_eq!(log(), "base one two three ");

    let mut pty = rebase();
    pty.keys("<C-t><Down><Down><Enter><C-Del>reword<C-s><C-q>").see("COMMIT_EDITMSG");
    assert!(pty.keys("<End>-last<C-q>y").finish().success());
    assert_eq!(log(), "base two three one-last ");
}

/// A repository with the commits base, one, two and three. The branch `lower` is at two.
fn repository() -> Sandbox {
    let sandbox = Sandbox::with("");
    sandbox.shell(
        "git init -q; git config user.name Test; git config user.email test@example.com
         for name in base one two three; do echo // $name > $name; git add $name; git commit -qm $name; done
         git branch lower HEAD~",
    );
    sandbox
}

fn rebase(sandbox: &Sandbox, flags: &str) -> Pty {
    start(sandbox.script(&format!("GIT_SEQUENCE_EDITOR=$ROTEDIT git rebase -i {flags}")))
}

fn log(sandbox: &Sandbox, branch: &str) -> String {
    sandbox.shell(&format!("git log --reverse --format=%s {branch}")).replace('\n', " ")
}

#[test]
fn a_move_keeps_each_branch_whole_and_the_help_last() {
    if !has_tool("git") {
        return;
    }
    let sandbox = repository();
    let mut pty = rebase(&sandbox, "--update-refs HEAD~3");
    pty.keys("<A-j><C-g>5<Enter><A-j>").see("already the last");
    assert!(pty.keys("<C-s><C-q>").finish().success());
    assert_eq!(log(&sandbox, "lower"), "base two one ");
    assert_eq!(log(&sandbox, "HEAD"), "base two one three ");
}

#[test]
fn no_move_puts_a_commit_where_a_reset_drops_it() {
    const LIST: &str =
        r"label onto\n\nreset onto\npick a\nlabel topic\n\nreset onto\npick b\nmerge topic\n";
    for command in ["4m5", "4m1"] {
        check_table(&format!(
            "git-rebase-todo ┆ {command} ┆ {LIST} ┆ refused: would drop this commit"
        ));
    }
    check_table(&format!(
        r"git-rebase-todo ┆ 4m8 ┆ {LIST} ┆ label onto\n\nreset onto\nlabel topic\n\nreset onto\npick b\npick a\nmerge topic\n"
    ));
    check_table(
        r"git-rebase-todo ┆ reverse ┆ pick a\npick b\nupdate-ref x\npick c\n ┆ pick b\npick a\nupdate-ref x\npick c\n",
    );
}

#[test]
fn the_copy_of_an_earlier_rebase_is_not_offered() {
    let sandbox = Sandbox::with("");
    let open = || Pty::spawn(sandbox.rotedit(&["git-rebase-todo"]));
    sandbox.write("git-rebase-todo", "pick a\npick b\n");
    open().see("F1 Help").keys("<A-j>").see("[+]").signal(Signal::TERM).finish();
    assert!(
        open()
            .see("Recover unsaved changes?")
            .keys("<Esc>")
            .see("F1 Help")
            .keys("<C-q>")
            .finish()
            .success()
    );
    sandbox.write("git-rebase-todo", "pick a\npick b\npick c\n");
    assert!(!open().see("F1 Help").screen().contains("Recover"));
}

#[test]
fn git_drops_a_line_that_is_commented_out() {
    if !has_tool("git") {
        return;
    }
    for (token, flags) in [("#", "-v"), (";", "-v"), ("$", ""), ("auto", "")] {
        let sandbox = repository();
        let script =
            format!("GIT_EDITOR=$ROTEDIT git -c 'core.commentChar={token}' commit --amend {flags}");
        let mut pty = start(sandbox.script(&script));
        assert!(pty.keys("<End><Enter>  draft<C-_><C-s><C-q>").finish().success());
        assert_eq!(sandbox.shell("git log -1 --format=%B").trim(), "three", "{token}");
    }
    let sandbox = repository();
    sandbox.shell("git config core.commentChar %");
    assert!(rebase(&sandbox, "HEAD~2").keys("<C-_><C-s><C-q>").finish().success());
    assert_eq!(log(&sandbox, "HEAD"), "base one three ");
}
