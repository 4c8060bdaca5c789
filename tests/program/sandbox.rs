//! A folder to run the program in, with a home and a state directory of its own.

use std::{
    ffi::OsStr,
    fs::{self, Permissions},
    io::Write,
    os::unix::{fs::PermissionsExt, process::CommandExt},
    path::{Path, PathBuf},
    process::{Command, Output, Stdio},
};

use crate::pty::Pty;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_rotedit");
/// The file that most tests edit.
pub const FILE: &str = "f.txt";
pub const NOBODY: u32 = 65534;

pub struct Sandbox {
    root: tempfile::TempDir,
    program: PathBuf,
    user: Option<u32>,
}

pub fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

/// Returns `is_there`. A test that lacks `what` is passed over and says so, or fails under `.ci/run`.
pub fn is_available(what: &str, is_there: bool) -> bool {
    if !is_there {
        let thread = std::thread::current();
        let notice = format!("passed over, for want of {what}: {}", thread.name().unwrap());
        assert!(std::env::var_os("ROTEDIT_TEST_NEEDS_TOOLS").is_none(), "{notice}");
        // The harness hides what `eprintln!` prints in a test that passes.
        let _ = writeln!(std::io::stderr(), "{notice}");
    }
    is_there
}

/// The tests that start the program thousands of times take one case in this many. `.ci/run` takes all.
pub fn stride() -> usize {
    if std::env::var_os("ROTEDIT_TEST_ALL_CASES").is_some() { 1 } else { 5 }
}

pub fn has_tool(tool: &str) -> bool {
    is_available(tool, Command::new(tool).arg("--version").output().is_ok())
}

pub fn numbered(lines: impl IntoIterator<Item = usize>) -> String {
    lines.into_iter().map(|number| format!("line {number}\n")).collect()
}

impl Sandbox {
    pub fn with(text: impl AsRef<[u8]>) -> Self {
        let sandbox =
            Self { root: tempfile::tempdir().unwrap(), program: PROGRAM.into(), user: None };
        fs::create_dir(sandbox.path("")).unwrap();
        sandbox.write(FILE, text);
        sandbox
    }

    /// Runs the program as a user whom permissions bind, and who owns all that is here so far.
    pub fn unprivileged(mut self) -> Self {
        if is_root() {
            // The build directory may be closed to others.
            self.program = self.root.path().join("rotedit");
            self.shell(&format!("cp '{PROGRAM}' ../rotedit && chown -R {NOBODY}:{NOBODY} .."));
            self.user = Some(NOBODY);
        }
        self
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.root.path().join("work").join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, text: impl AsRef<[u8]>) {
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn expect(&self, name: impl AsRef<Path>, text: impl AsRef<[u8]>) {
        let (found, text) = (self.read(name), text.as_ref());
        let start = |bytes: &[u8]| bytes[..bytes.len().min(300)].escape_ascii().to_string();
        assert!(found == text, "the file holds\n{}\nand not\n{}", start(&found), start(text));
    }

    pub fn chmod(&self, name: &str, mode: u32) {
        fs::set_permissions(self.path(name), Permissions::from_mode(mode)).unwrap();
    }

    /// The names in a directory, sorted.
    pub fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(name)).into_iter().flatten();
        let mut names: Vec<String> =
            entries.map(|e| e.unwrap().file_name().to_string_lossy().into()).collect();
        names.sort();
        names
    }

    /// The backups or recovery files whose names end in `suffix`.
    pub fn state(&self, suffix: &str) -> Vec<PathBuf> {
        let names = self.list("../state/rotedit").into_iter().filter(|name| name.ends_with(suffix));
        names.map(|name| self.path("../state/rotedit").join(name)).collect()
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.path(""))
            .env_clear()
            .env("PATH", std::env::var_os("PATH").unwrap());
        command.env("HOME", self.root.path()).env("XDG_STATE_HOME", self.root.path().join("state"));
        command.env("XDG_RUNTIME_DIR", self.root.path()).env("ROTEDIT", &self.program);
        if let Some(user) = self.user {
            command.uid(user).gid(user);
        }
        command
    }

    pub fn rotedit(&self, arguments: &[&str]) -> Command {
        let mut command = self.command(&self.program);
        command.args(arguments);
        command
    }

    /// A shell script, in which `$ROTEDIT` is the program.
    pub fn script(&self, script: &str) -> Command {
        let mut command = self.command("sh");
        command.args(["-c", script]);
        command
    }

    #[track_caller]
    pub fn shell(&self, script: &str) -> String {
        let output = self.script(script).output().unwrap();
        assert!(output.status.success(), "{script}: {output:?}");
        String::from_utf8_lossy(&output.stdout).into()
    }

    pub fn run(&self, arguments: &[&str]) -> Output {
        self.rotedit(arguments).stdin(Stdio::null()).output().unwrap()
    }

    /// The editor on [`FILE`], once it has drawn itself.
    pub fn open(&self) -> Pty {
        start(self.rotedit(&[FILE]))
    }
}

#[track_caller]
pub fn start(command: Command) -> Pty {
    let mut pty = Pty::spawn(command);
    pty.see("F1 Help");
    pty
}

/// Checks that typing `keys` into `text` and saving gives `expected`.
#[track_caller]
pub fn check(text: impl AsRef<[u8]>, keys: &str, expected: impl AsRef<[u8]>) {
    let sandbox = Sandbox::with(&text);
    assert!(sandbox.open().keys(keys).keys("<C-s><C-q>").finish().success(), "{keys}");
    let show = |bytes: &[u8]| bytes.escape_ascii().to_string();
    assert_eq!(
        show(&sandbox.read(FILE)),
        show(expected.as_ref()),
        "{keys} on {}",
        show(text.as_ref())
    );
}
