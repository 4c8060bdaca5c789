//! Files that other programs have a hand in, and systems that lack a call.

use std::{
    fs::{self, File},
    io::Write,
    os::unix::fs::MetadataExt,
    sync::atomic::{AtomicBool, Ordering},
};

use rustix::process::Signal;

use crate::{
    pty::Pty,
    sandbox::{FILE, Sandbox, has_tool, numbered, start},
};

#[test]
fn a_writer_keeps_its_file() {
    for (command, expected) in [("1m2", "b\na\nc\n"), ("1d", "b\nc\n"), ("1t2", "a\nb\na\nc\n")] {
        let sandbox = Sandbox::with("a\nb\n");
        sandbox.shell(&format!(
            "exec 3>> f.txt; $ROTEDIT -i --force -e {command} f.txt 3>&-; echo c >&3"
        ));
        sandbox.expect(FILE, expected);
    }
}

#[test]
fn a_busy_log_loses_no_line() {
    for (command, first_lines) in [("1m2", "line 2\nline 1\n"), ("2t0", "line 2\nline 1\nline 2\n")]
    {
        let sandbox = Sandbox::with(numbered(1..=100_000));
        let mut log = File::options().append(true).open(sandbox.path(FILE)).unwrap();
        let is_done = AtomicBool::new(false);
        let (output, last) = std::thread::scope(|scope| {
            let lines = (100_001..).take_while(|_| !is_done.load(Ordering::Relaxed));
            let writer = scope.spawn(|| {
                lines.inspect(|&n| log.write_all(numbered([n]).as_bytes()).unwrap()).last()
            });
            let output = sandbox.run(&["-i", "-e", command, FILE]);
            is_done.store(true, Ordering::Relaxed);
            (output, writer.join().unwrap().unwrap())
        });
        assert!(output.status.success(), "{output:?}");
        sandbox.expect(FILE, first_lines.to_owned() + &numbered(3..=last));
    }
}

#[test]
fn the_status_line_tells_what_a_save_would_meet() {
    let sandbox = Sandbox::with("a\r\nb\nc\n").unprivileged();
    let mut pty = sandbox.open();
    pty.see("LF mixed").keys("<C-k>").see_no("mixed");
    sandbox.shell("echo other > f.txt");
    pty.keys("<Down>").see("[changed on disk]");
    sandbox.shell("chmod 444 f.txt; chmod 555 .");
    pty.keys("<C-s>").see("[read-only]").see("you cannot replace it");
    sandbox.chmod("", 0o755);
    pty.keys("<C-s>").see("Overwrite?").keys("y").see_saved().see_no("changed on disk");
}

#[test]
fn a_lease_is_waited_out() {
    let sandbox = Sandbox::with("a\nb\n");
    // 1024 is F_SETLEASE. The holder gives way when it is asked to.
    let script =
        "open F, '<', 'f.txt'; $SIG{IO} = sub { close F }; fcntl F, 1024, 1 or die; system @ARGV";
    let output =
        sandbox.shell(&format!("perl -e \"{}\" $ROTEDIT -e 1m2 f.txt", script.replace('$', "\\$")));
    assert_eq!(output, "b\na\n");
}

#[test]
fn a_new_file_is_saved_under_a_closed_parent() {
    let sandbox = Sandbox::with("");
    sandbox.shell("mkdir -p closed/open");
    let sandbox = sandbox.unprivileged();
    let script = "cd closed/open; chmod 0 ..; $ROTEDIT new; chmod 755 \"$OLDPWD/closed\"";
    assert!(start(sandbox.script(script)).keys("hi<C-s><C-q>").finish().success());
    sandbox.expect("closed/open/new", "hi\n");
}

/// The start of a command that runs the program with `fault` injected into its system calls.
fn faulty(fault: &str) -> String {
    format!("strace -f -o /dev/null -e inject={fault} $ROTEDIT")
}

#[test]
fn a_lack_of_syncs_locks_or_leases_is_no_failure() {
    if !has_tool("strace") {
        return;
    }
    for (error, link) in
        ["EINVAL", "EOPNOTSUPP"].into_iter().flat_map(|e| [(e, ""), (e, "ln f.txt link;")])
    {
        let sandbox = Sandbox::with("a\nb\n");
        sandbox
            .shell(&format!("{link} {} -i -e 1m2 f.txt", faulty(&format!("fsync:error={error}"))));
        sandbox.expect(FILE, "b\na\n");
    }

    let sandbox = Sandbox::with("");
    let script = faulty("flock:error=ENOLCK");
    let mut pty = start(sandbox.script(&script));
    pty.keys("precious").wait_until("a copy", |_| !sandbox.state(".txt").is_empty());
    Pty::spawn(sandbox.script(&script)).see("Recover").keys("y").see("precious");

    // Without leases, a writer is looked for in /proc, and crontab is known by its name.
    let without_leases = faulty("fstatfs:error=ENOSYS");
    sandbox.shell(&format!(
        "seq 2 | tee crontab.x > log; exec 3>> log; {without_leases} -i -e 1m2 log; echo 3 >&3"
    ));
    sandbox.expect("log", "2\n1\n3\n");
    let inode = || fs::metadata(sandbox.path("crontab.x")).unwrap().ino();
    let before = inode();
    sandbox.shell(&format!("{without_leases} -i -e 1m2 crontab.x"));
    assert_eq!((inode(), sandbox.read("crontab.x")), (before, b"2\n1\n".into()));
}

#[test]
fn a_failed_sync_puts_the_old_text_back_whatever_the_new_length() {
    for command in ["1m2", "1d", "1t2"].into_iter().filter(|_| has_tool("strace")) {
        let sandbox = Sandbox::with("a\nb\n");
        // The first two syncs are the backup's and its directory's.
        let script =
            format!("ln f.txt link; ! {} -i -e {command} f.txt", faulty("fsync:error=EIO:when=3"));
        sandbox.shell(&script);
        sandbox.expect(FILE, "a\nb\n");
        assert!(sandbox.state("").is_empty());
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let sandbox = Sandbox::with("a\nb\n");
    if has_tool("strace") {
        sandbox.shell(&format!("trap '' HUP; {} -i -e 1m2 f.txt", faulty("fsync:signal=HUP")));
        sandbox.expect(FILE, "b\na\n");
    }
    let mut pty = start(sandbox.script("trap '' HUP INT; exec $ROTEDIT f.txt"));
    assert!(pty.signal(Signal::HUP).signal(Signal::INT).keys("x<C-s><C-q>").finish().success());
}

#[test]
fn what_could_tear_or_lose_a_loggers_line_is_refused() {
    let cases = [
        (">>", "b\\nc\\na-half", "sort", "unfinished last line"),
        (">", "b\\nc\\na-half", "sort", "unfinished last line"),
        (">>", "b\\na-half", "1t2", "unfinished last line"),
        (">>", "drop\\nkeep\\n", "1d", "shortening"),
    ];
    for (opening, text, command, risk) in cases {
        let sandbox = Sandbox::with("");
        let message = sandbox.shell(&format!(
            "exec 3{opening} f.txt; printf '{text}' >&3; ! $ROTEDIT -i -e {command} f.txt 2>&1 3>&-"
        ));
        assert!(message.contains(risk) && message.contains("--force"), "{message}");
        sandbox.expect(FILE, text.replace("\\n", "\n"));
    }
    let sandbox = Sandbox::with("b\na\nc-half");
    sandbox.shell("exec 3>> f.txt; $ROTEDIT -i -e sort f.txt; echo -rest >&3");
    sandbox.expect(FILE, "a\nb\nc-half-rest\n");
    sandbox.shell("exec 3<> f.txt; $ROTEDIT -i -e 1d f.txt");

    let _log = File::options().append(true).open(sandbox.path(FILE)).unwrap();
    sandbox.open().keys("<C-k><C-s>").see("appending").keys("y").see_saved();
    sandbox.expect(FILE, "c-half-rest\n");
}

#[test]
fn a_write_at_any_moment_of_a_save_is_asked_about_or_kept() {
    let renames = "rename,renameat,renameat2";
    let cases = [(renames, "enter", ""), (renames, "exit", ""), ("fsync", "enter", "ln f.txt l;")];
    for (calls, edge, link) in cases.into_iter().filter(|_| has_tool("strace")) {
        let sandbox = Sandbox::with("a\nb\nours\n");
        let fault = format!("{calls}:delay_{edge}=700ms:when=1");
        let script = format!("{link} strace -f -o ../log -e {calls} -e inject={fault} $ROTEDIT");
        let mut pty = start(sandbox.script(&format!("{script} --no-recovery f.txt")));
        pty.keys("<A-Down><C-s>").wait_until("the call", |_| {
            sandbox.read("../log").contains(&b'(')
                && (edge == "enter" || sandbox.read(FILE).starts_with(b"b"))
        });
        sandbox.shell("printf MINE | dd of=f.txt bs=1 seek=4 conv=notrunc");
        pty.keys("x<C-s>").see("changed on disk. Overwrite?");
        assert!(sandbox.read(FILE).ends_with(b"MINE\n"), "{fault}");
    }
}

#[test]
fn a_change_that_moves_no_date_is_asked_about() {
    if !has_tool("python3") {
        return;
    }
    let sandbox = Sandbox::with(numbered(1..=20_000));
    // The file is old by the time that it is read, and all its pages are dirty.
    let script = "import mmap, time; f = open('f.txt', 'r+b'); m = mmap.mmap(f.fileno(), 0)
m[:] = m[:]; time.sleep(2.2); print('mapped'); input(); m[:] = m[:].upper()";
    let mut python = sandbox.command("python3");
    python.args(["-c", script]);
    let mut other = Pty::spawn(python);
    other.see("mapped");
    let mut pty = sandbox.open();
    assert!(other.keys("<Enter>").finish().success());
    pty.keys("<A-Down><C-s>").see("changed on disk. Overwrite?").keys("y").see_saved();
    sandbox.expect(FILE, numbered([2, 1].into_iter().chain(3..=20_000)));
}

#[test]
fn a_file_that_was_only_touched_is_saved_without_a_question() {
    let sandbox = Sandbox::with("a\nb\n");
    let mut pty = sandbox.open();
    sandbox.shell("cp f.txt copy; mv copy f.txt");
    pty.keys("<A-Down><C-s>").see_saved();
    sandbox.expect(FILE, "b\na\n");
}

#[test]
fn a_save_after_a_damaging_one_keeps_no_damage() {
    if !has_tool("strace") {
        return;
    }
    let sandbox = Sandbox::with(numbered(1..=120_000));
    let writer = File::options().write(true).open(sandbox.path(FILE)).unwrap();
    let script = "strace -f -o /dev/null -P f.txt -e inject=write:error=EIO:when=2+ $ROTEDIT f.txt";
    let mut pty = start(sandbox.script(script));
    pty.resize(200, 24).keys("<C-e>%reverse<Enter><C-s>").see("damaged");
    drop(writer);
    pty.keys("<C-z><C-Home><A-Down><C-s>").see("Overwrite?").keys("y").see_saved();
    sandbox.expect(FILE, numbered([2, 1].into_iter().chain(3..=120_000)));
}
