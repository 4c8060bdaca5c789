//! Tables of batch cases: a file's name, a command, the text before, and the text after or the refusal.
//! A fifth cell has words that standard error must hold, or `quiet` if that must be empty. A `┊` lies
//! between two commands.

use std::process::Command;

pub fn unescape(text: &str) -> String {
    let part = |part: &str| part.replace(r"\n", "\n").replace(r"\t", "\t").replace(r"\r", "\r");
    text.split(r"\\").map(part).collect::<Vec<_>>().join("\\")
}

/// Runs each case of a table under `-a`, and fails with all that do not hold.
pub fn check_table(table: &str) {
    check_table_with(&["-a"], table);
}

/// The same with other `flags`. A file named `lines` gets `--records line`, and one named `-` is piped.
pub fn check_table_with(flags: &[&str], table: &str) {
    let (folder, mut failures) = (tempfile::tempdir().unwrap(), Vec::new());
    for row in table.lines().filter(|row| !row.is_empty() && !row.starts_with('#')) {
        let cells = Vec::from_iter(row.split(" ┆ "));
        let [name, command, before, after, ref notes @ ..] = cells[..] else { panic!("{row}") };
        std::fs::write(folder.path().join(name), unescape(before)).unwrap();
        let mut program = Command::new(env!("CARGO_BIN_EXE_rotedit"));
        let output = program
            .current_dir(&folder)
            .env_remove("ROTEDIT_STRATEGY")
            .args(if name == "lines" { &["--records", "line"] } else { flags })
            .args(command.split(" ┊ ").flat_map(|command| ["-e", command]))
            .arg(name)
            .stdin(std::fs::File::open(folder.path().join(name)).unwrap())
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        let holds = match after.strip_prefix("refused: ") {
            Some(cause) => output.status.code() == Some(1) && message.contains(&unescape(cause)),
            None => output.status.success() && output.stdout == unescape(after).as_bytes(),
        };
        let is_said = |note: &&str| {
            if *note == "quiet" { message.is_empty() } else { message.contains(note) }
        };
        if !holds || !notes.iter().all(is_said) {
            failures.push(format!("{row}\n  gave {} {message}", output.stdout.escape_ascii()));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
