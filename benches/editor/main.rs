//! The real binary in a real pseudo-terminal, beside whichever peers are installed.
//!
//! `cargo bench --bench editor -- [PART]...`, where `main` names the parts.
//!
//! With no name, all run. `--chart` redraws docs/job.svg. The files go in the folder that
//! `ROTEDIT_BENCH_DIR` names, or else in the build directory.

mod chart;
mod commands;
mod corners;
mod growth;
mod job;
mod keys;
#[path = "../../tests/support/pty.rs"]
mod pty;
mod scale;
#[path = "../support/mod.rs"]
mod support;

use std::{
    fs::{self, File},
    io::Write,
    path::PathBuf,
    process::Command,
    time::Duration,
};

use pty::Pty;

const ROTEDIT: &str = env!("CARGO_BIN_EXE_rotedit");
const FILE: &str = "text.log";

/// A folder with one file to edit, and a home with no settings in it.
struct Desk(tempfile::TempDir);

impl Desk {
    /// The file is on disk and in the page cache, so that no run pays for another's writes.
    fn with(text: impl AsRef<[u8]>) -> Self {
        let folder = std::env::var("ROTEDIT_BENCH_DIR");
        let folder = folder.as_deref().unwrap_or(env!("CARGO_TARGET_TMPDIR"));
        let desk = Self(tempfile::tempdir_in(folder).unwrap());
        File::create(desk.file()).unwrap().write_all(text.as_ref()).unwrap();
        rustix::fs::sync();
        desk
    }

    fn file(&self) -> PathBuf {
        self.0.path().join(FILE)
    }

    fn text(&self) -> Vec<u8> {
        fs::read(self.file()).unwrap()
    }

    /// `words` with the file as the last argument.
    fn command(&self, words: &[&str]) -> Command {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).arg(FILE).current_dir(&self.0).env("HOME", self.0.path());
        command.env("LANG", "C.UTF-8").env_remove("XDG_STATE_HOME").env_remove("XDG_CONFIG_HOME");
        command.env_remove("ROTEDIT_STRATEGY");
        command
    }

    /// rotedit, once it has loaded the whole file.
    fn rotedit(&self) -> Pty {
        let mut pty = Pty::spawn(self.command(&[ROTEDIT]));
        pty.see(FILE).see_no("[loading]");
        pty
    }
}

fn is_installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|folder| folder.join(program).is_file())
}

/// Seconds from `keys` until `is_done`.
fn latency(pty: &mut Pty, keys: &str, is_done: impl FnMut(&mut Pty) -> bool) -> f64 {
    while pty.pump(Duration::ZERO) {}
    pty.output.clear();
    support::time(|| pty.keys(keys).wait_until(keys, is_done))
}

/// In the text, rotedit ends each frame by showing the cursor.
fn has_frame(pty: &mut Pty) -> bool {
    pty.output.ends_with(b"\x1B[?25h")
}

fn mebibytes(bytes: usize) -> String {
    format!("{:.0} MiB", bytes as f64 / f64::from(1 << 20))
}

fn main() {
    let mut names = support::arguments();
    let draws_chart = names.extract_if(.., |name| name == "--chart").count() > 0;
    let parts: [(&str, &dyn Fn()); 13] = [
        ("job", &|| job::whole_job(draws_chart)),
        ("far", &job::far_move),
        ("batch", &job::batch),
        ("commands", &commands::in_batch),
        ("data", &commands::on_data_files),
        ("find", &commands::in_the_editor),
        ("keys", &keys::in_a_large_file),
        ("outline", &keys::in_the_outline),
        ("long", &keys::in_odd_shapes),
        ("marks", &corners::in_batch),
        ("growth", &growth::of_every_command),
        ("again", &corners::in_the_editor),
        ("scale", &scale::ten_times_the_lines),
    ];
    assert!(
        names.iter().all(|name| parts.iter().any(|part| part.0 == name)),
        "unknown name in {names:?}"
    );
    for (_, run) in
        parts.iter().filter(|part| names.is_empty() || names.iter().any(|name| name == part.0))
    {
        run();
    }
}
