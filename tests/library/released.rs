//! What the user docs show must keep working. The README's Rust examples run as doctests, `tests/program/guide.rs`
//! runs the guide, and this file runs `examples/`, and holds the names of rules, keys, flags and commands.

#[test]
#[cfg(all(unix, feature = "cli"))]
fn the_examples_run() {
    // `cargo test` builds them beside the program.
    let built = std::path::Path::new(env!("CARGO_BIN_EXE_rotedit")).with_file_name("examples");
    let folder = tempfile::tempdir().unwrap();
    for (name, input, printed) in [
        ("bookmarks", "", "after a sort, a is in line 1: apple"),
        ("own_parser", "fn b() {}\nfn a() {}\n", "fn a() {}\nfn b() {}\n"),
        ("sort_sections", "# B\nx\n# a\n", "# a\n# B\nx\n"),
        ("sort_file", "long\nx\n", "saved 2 lines as UTF-8"),
    ] {
        std::fs::write(folder.path().join("f"), input).unwrap();
        if !built.join(name).exists() {
            return eprintln!("skipped: only a whole `cargo test` builds the examples");
        }
        let output = std::process::Command::new(built.join(name))
            .arg("f")
            .current_dir(&folder)
            .output()
            .unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains(printed), "{name}: {output:?}");
    }
}

#[test]
fn the_released_rules_keep_their_names() {
    let names = "auto line paragraph indent heading csv c c++ c# java kotlin go rust javascript \
        typescript tsx python ruby php lua shell sql css scss html xml json yaml toml ini conf env \
        ignore hcl makefile dockerfile ssh_config markdown org rst asciidoc latex diff po srt log \
        npm gitconfig systemd editorconfig requirements rebase";
    for name in names.split(' ') {
        assert_eq!(name.parse::<rotedit::Rule>().unwrap().to_string(), name);
    }
}

/// The editor's own tests hold these pages to its tables of keys and commands.
#[test]
fn the_released_keys_and_prompt_commands_are_still_documented() {
    let docs = concat!(include_str!("../../docs/keys.md"), include_str!("../../docs/commands.md"));
    let keys = "Alt+Up Alt+Down Ctrl+Shift+Up Ctrl+Shift+Down Ctrl+O Ctrl+T Ctrl+L Ctrl+K Ctrl+D \
        Ctrl+E F2 F4 Ctrl+S Ctrl+Q Ctrl+X Ctrl+C Ctrl+V Shift+Delete Ctrl+Insert Shift+Insert Ctrl+Z \
        Ctrl+Y Ctrl+Shift+Z Enter Backspace Delete Alt+Backspace Ctrl+Delete Ctrl+Backspace Ctrl+W \
        Tab Shift+Tab Alt+I Ctrl+F F3 Ctrl+N Shift+F3 Ctrl+P Ctrl+R Alt+R Ctrl+G Left Right Up Down \
        Ctrl+Left Ctrl+Right Alt+Left Alt+Right Alt+B Alt+F Home End PgUp PgDn Ctrl+Home Ctrl+End \
        Ctrl+A Esc Alt+Z F1 > < Space Alt+, Alt+. Ctrl+Alt+Shift+Left Ctrl+Alt+Shift+Right Ctrl+/ Ctrl+_ \
        Alt+K Alt+J Alt+V Alt+C Alt+W Alt+{ Alt+} Ctrl+Up Ctrl+Down Ctrl+]";
    let commands = "strategy write quit wq q! reload encoding suspend abort diff open";
    let rows = docs.lines().filter(|row| row.starts_with("| `"));
    let names: Vec<_> =
        rows.flat_map(|row| row.split('|').nth(1).unwrap().split(['`', ' '])).collect();
    for name in keys.split(' ').chain(commands.split(' ')) {
        assert!(names.contains(&name), "{name}");
    }
}

#[test]
#[cfg(feature = "cli")]
fn the_released_flags_and_commands_do_what_they_did() {
    let folder = tempfile::tempdir().unwrap();
    let run_on = |text: &str, words: &str| {
        std::fs::write(folder.path().join("f"), text).unwrap();
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_rotedit"));
        let output = command.current_dir(&folder).args(words.split('|')).arg("f").output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        (
            output.status.code().unwrap(),
            printed.lines().filter_map(|line| line.get(..1)).collect::<String>(),
        )
    };
    let run = |words: &str| run_on("b 10\na 9\nC 2K\na 9\n", words);
    let cases = [
        ("-e|1m$|--execute|1t0", 0, "aaCab"),
        ("-e|/C/|-e|d", 0, "baa"),
        ("-e|rotate 1|-s|swap|--explain", 0, "aCab"),
        ("-e|1swap 3|--strategy|modulo|--encoding|utf-8", 0, "Caba"),
        ("-e|gather /a/ 0|--readonly|--no-mouse|--no-recovery|--tab-width|2", 0, "aabC"),
        ("-e|reverse|-e|unique", 0, "aCb"),
        ("-e|sort -fru", 0, "Cba"),
        ("-e|sort -s -b -k2n", 0, "Caab"),
        ("-e|sort -t ' ' -k2h", 0, "aabC"),
        (r"-e|sort -V /\d+/", 0, "Caab"),
        ("--records|2|-e|reverse", 0, "Caba"),
        ("-e|records /[bC]/|-e|reverse", 0, "Caba"),
        ("--records|csv|-e|sort", 0, "bCaa"),
        (
            "--records|indent|-e|sort|-e|records paragraph|-e|records heading|-e|records line",
            0,
            "Caab",
        ),
        ("-i|-e|sort", 0, ""),
        ("--in-place|-e|9d", 1, ""),
        ("--check|-e|sort", 1, "f"),
        ("--check|-e|1m1", 0, ""),
        ("--records|none", 2, ""),
        ("-a|-e|1into 0", 0, "aCab"),
        ("--auto|-e|sort --groups", 0, "Caab"),
        ("-e|g/9/d", 0, "bC"),
        ("-e|v/9/m$", 0, "aabC"),
        ("-e|2,3!tr a-z A-Z", 0, "bACa"),
        ("-e|sort -k2g", 0, "Caab"),
        ("-e|sort -L", 0, "aabC"),
        ("-e|sort --collate=sv --reverse", 0, "Cbaa"),
        ("-e|sort --semver", 0, "Caab"),
        ("--diff|-e|2,$d", 1, "-+@ ---"),
        ("-i|--force|-e|sort", 0, ""),
        ("-e|slide /b/ 1", 0, "1aCa"),
        ("-e|sort --by-name", 0, "bCaa"),
        ("-e|sort --length", 0, "aabC"),
        ("--check|-e|1send g", 1, "fg"),
        ("--stdin-filename|a.py|-e|1d", 0, "aCa"),
        ("-e|sort --only /^[ab]/", 0, "abCa"),
        ("-e|1sort --within /.*/", 0, "1aCa"),
    ];
    // Windows has no `tr`.
    for (words, status, initials) in
        cases.into_iter().filter(|it| cfg!(unix) || !it.0.contains("!tr"))
    {
        assert_eq!(run(words), (status, initials.into()), "{words}");
    }
    for (text, words, initials) in [
        ("# b\nx\n# a\ny\n", "--records|heading|-e|sort --deep", "#y#x"),
        ("Feb\nJan\n", "-e|sort -M", "JF"),
        ("a 2021-02-01\nb 2020-03-01\n", "-e|sort -D", "ba"),
        ("a 01/02/2021\nb 02/01/2021\n", "-e|sort --date=dmy", "ba"),
        ("a,b\n1,2\n", "--records|csv|-e|columns 2", "b2"),
        ("[\nb, a]\n", "-e|sort --inline", "[a"),
        ("# keep-sorted start\nb\na\n# keep-sorted end\n", "-e|sort --marked", "#ab#"),
    ] {
        assert_eq!(run_on(text, words), (0, initials.into()), "{words}");
    }
    for words in ["--man", "--completions|bash", "--version"] {
        assert_eq!(run(words).0, 0, "{words}");
    }
}
