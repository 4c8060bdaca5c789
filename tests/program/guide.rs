//! Runs every example of docs/guide.md.
//!
//! A fenced block whose info has `before=NAME` is written to that file, and one with `after=NAME` must be the
//! file's text by then. Blocks of `sh`, `vim` and `helix` are run, and one with `keys=NAME` is typed into the editor.

use crate::sandbox::{PROGRAM, Sandbox, has_tool, start};

/// `Ctrl+Shift+Up` as the pty's `<CS-Up>`. A word that is no key's name is typed.
fn notation(word: &str) -> String {
    let (held, cap) = word.rsplit_once('+').unwrap_or(("", word));
    let held = String::from_iter(held.split('+').filter_map(|name| name.chars().next()));
    match cap.len() {
        _ if held.is_empty() && !word.starts_with(char::is_uppercase) => word.into(),
        _ if held.is_empty() => format!("<{cap}>"),
        1 => format!("<{held}-{}>", cap.to_lowercase()),
        _ => format!("<{held}-{cap}>"),
    }
}

#[test]
fn every_example_gives_what_the_guide_shows() {
    if !has_tool("git") || !has_tool("vim") {
        return;
    }
    let (sandbox, mut checked) = (Sandbox::with(""), 0);
    let folder = std::path::Path::new(PROGRAM).parent().unwrap().display();
    let shell = |script: &str| sandbox.shell(&format!("set -e; PATH='{folder}':$PATH\n{script}"));
    shell("git init -q; git config user.name Test; git config user.email test@example.com");
    let mut file = "";
    for block in include_str!("../../docs/guide.md").split("\n```").skip(1).step_by(2) {
        let (info, text) = block.split_once('\n').unwrap();
        let text = &format!("{text}\n");
        let (role, name) = info.rsplit(' ').next().unwrap().split_once('=').unwrap_or((info, ""));
        match role {
            "before" => {
                file = name;
                sandbox.write(name, text);
            }
            "after" => {
                checked += 1;
                sandbox.expect(name, text);
            }
            "keys" => {
                let mut editor = start(sandbox.rotedit(&[name]));
                let keys = text.lines().flat_map(|row| row.split("  ").next().unwrap().split(", "));
                keys.for_each(|word| _ = editor.keys(&notation(word)));
                assert!(editor.finish().success(), "{text}");
            }
            "sh" => _ = shell(text),
            "vim" => {
                sandbox.write("script.vim", format!("{text}wq\n"));
                shell(&format!("vim -Nes -u NONE -S script.vim {file} < /dev/null"));
            }
            // Debian has no Helix, so its command is given the text as Helix would give it.
            "helix" => {
                let command =
                    text.trim().strip_prefix(":pipe ").unwrap().replace("%{buffer_name}", file);
                shell(&format!("{command} < {file} > piped; mv piped {file}"));
            }
            _ => panic!("no test runs the block `{info}`"),
        }
    }
    assert!(checked >= 8, "{checked}");
}

#[test]
fn the_name_for_standard_input_is_only_a_name() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.toml", "other = 1\n");
    let run = |flag| {
        sandbox.shell(&format!(
            "printf '[b]\\nz = 1\\n[a]\\n' | $ROTEDIT -a {flag} --stdin-filename a.toml -e sort; :"
        ))
    };
    assert_eq!(run(""), "[a]\n[b]\nz = 1\n");
    assert_eq!(run("--check"), "a.toml\n");
    assert!(run("--diff").starts_with("--- a/a.toml\n+++ b/a.toml\n@@ -1,3 +1,3 @@"));
    sandbox.expect("a.toml", "other = 1\n");
}

#[test]
fn into_needs_no_flag() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.yaml", "a:\n  x: 1\nb: 2\n");
    assert_eq!(sandbox.run(&["-e", "3into 1", "a.yaml"]).stdout, b"a:\n  x: 1\n  b: 2\n");
}

#[test]
fn a_table_without_rows_is_in_order() {
    let sandbox = Sandbox::with("");
    sandbox.write("a.csv", "name,price\n");
    assert_eq!(sandbox.run(&["-e", "sort -k price:n", "a.csv"]).stdout, b"name,price\n");
}
