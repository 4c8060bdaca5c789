//! `-h`, `--help`, the manual page and the completions.

use crate::sandbox::{Sandbox, has_tool};

#[test]
fn the_short_help_fits_a_screen_and_the_long_one_wraps() {
    let [short, long] =
        ["-h", "--help"].map(|flag| Sandbox::with("").shell(&format!("$ROTEDIT {flag}")));
    assert!(short.lines().count() <= 40, "{short}");
    for line in short.lines().chain(long.lines()) {
        assert!(line.len() <= 80, "{line}");
    }
    assert!(long.contains("--readonly"), "{long}");
    assert!(Sandbox::with("").shell("$ROTEDIT --completions bash").contains("--readonly"));
}

#[test]
fn the_long_help_has_every_flag_that_sort_says_it_has() {
    let refusal = "nonsense".parse::<rotedit::Sort>().unwrap_err().to_string();
    let flags = Vec::from_iter(refusal.split(' ').filter(|word| word.starts_with('-')));
    let help = Sandbox::with("").shell("$ROTEDIT --help");
    let words = Vec::from_iter(help.split_once("Flags of sort").unwrap().1.split([' ', ',', '[']));
    assert!(flags.len() > 20 && flags.iter().all(|flag| words.contains(flag)), "{flags:?}");
}

#[test]
fn man_shows_the_page_without_a_warning() {
    if !has_tool("man") {
        return;
    }
    let page = Sandbox::with("")
        .shell("$ROTEDIT --man > page.1; MANWIDTH=80 man --warnings -l page.1 2>&1");
    assert!(page.starts_with("rotedit(1)") && !page.contains("warning"), "{page}");
    for section in
        ["DESCRIPTION", "OPTIONS", "COMMANDS", "KEYS", "EXAMPLES", "ENVIRONMENT", "FILES"]
    {
        assert!(page.lines().any(|line| line == section), "{section}");
    }
    for term in ["--no-mouse", "--marked", "RANGE gather /re/ ADDR", "Alt+K, Alt+J"] {
        assert!(page.contains(term), "{term}");
    }
}
