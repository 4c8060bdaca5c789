//! The texts of `-h`, `--help` and the manual page, which all come from the same tables.

use std::io::{self, Write};

use clap_mangen::{
    Man,
    roff::{Roff, bold, roman},
};
use rotedit::Rule;

use crate::{
    command::{CommandSpec, EDITOR_COMMANDS, LINE_COMMANDS},
    editor::keys,
    text::wrap_words,
};

pub const WIDTH: usize = 80;

pub const USAGE: [&str; 3] = [
    "rotedit [OPTIONS] [+LINE] [FILE]...",
    "rotedit [OPTIONS] -e COMMAND... [FILE]",
    "rotedit [OPTIONS] -i|--check|--diff -e COMMAND... FILE...",
];

pub const DESCRIPTION: &str = "\
rotedit reorders text: a file's functions, a README's sections, a git rebase, the rows of a table. Without -e it is \
a terminal editor, in which F1 lists the keys. With -e it runs commands and prints the result.

A record is a run of lines that belong together, such as a function with its comment. In a file of a known format, \
sort, reverse, rotate, gather and unique take records wherever their range is whole records. Other commands take lines, \
unless you give -a. --records line makes all take lines. A new order of records changes no byte but their separators, such as the commas of JSON. If the result \
would not read as the same records, the command is refused.";

const ADDRESSES: &str = "An ADDR is a line number, . for the current line, $ for the last, or /re/ or ?re? for the \
next or previous match. +N and -N count from there. A RANGE is one ADDR, two with , or ; between them, or % for all lines.";

const EXIT_STATUS: &str = "0 if done, 1 if a command failed or --check or --diff found a file to change, 2 for bad usage.";

/// A term and its meaning.
type Row = (String, &'static str);

const SORT_FLAGS: &[(&str, &str)] = &[
    ("-n, -g, -h", "by number, by one such as 1e-3, by size such as 2K"),
    ("-V, --semver", "by version, as GNU does; as semver.org does"),
    ("-M", "by the name of a month"),
    ("-D, --date[=dmy|mdy]", "by the first date or timestamp"),
    ("-L, --collate[=LANG]", "in Unicode's order, or a language's"),
    ("--length", "by the number of characters"),
    ("--by-name", "by the name that a record declares or imports"),
    ("-f, -b", "ignoring case, ignoring leading blanks"),
    ("-r", "in reverse"),
    ("-u", "keeping only the first of equal keys"),
    ("-s", "stably, as every sort is"),
    ("-t CHAR", "with fields that end at CHAR"),
    ("-k N[.C][,M[.C]][flags]", "by these fields, or in a table by -k NAME[:flags]"),
    ("/re/", "by the first group or else the match; comes last"),
    ("--deep", "each map, table and run of sections, at every depth"),
    ("--inline", "the items within a line"),
    ("--groups", "each run between blank lines by itself"),
    ("--only /re/", "only the records whose key line matches"),
    ("--within /re/", "the items of each match, or of its first group"),
    ("--marked", "only between keep-sorted start and end comments"),
];

/// `-h` has only the first four.
const EXAMPLES: &[(&str, &str)] = &[
    ("rotedit notes.txt", "edit; F1 lists the keys"),
    ("rotedit -a README.md", "open the outline of its sections"),
    ("rotedit -i -e '10,20m50' list.txt", "move lines 10-20 after line 50, in place"),
    ("rotedit -i -e 'sort --deep' a.yaml", "sort its keys at every depth"),
    ("rotedit src/main.rs:40:7", "start at line 40, column 7"),
    ("git log --oneline | rotedit", "edit standard input"),
    ("rotedit -e '%gather /TODO/ 0' a.txt", "print a.txt with the TODO lines first"),
    ("seq 6 | rotedit --explain -e 1,2m6", "show the three reversals"),
    ("rotedit --check -e sort *.json", "name the files that are not sorted"),
];

const ENVIRONMENT: &[(&str, &str)] = &[
    ("ROTEDIT_STRATEGY", "the default of --strategy"),
    ("ROTEDIT_NO_RECOVERY", "if 1, the same as --no-recovery"),
    ("XDG_STATE_HOME", "the folder that holds the state directory, by default ~/.local/state"),
    (
        "XDG_RUNTIME_DIR, TMPDIR",
        "where the copy of piped text goes; a private file there keeps its copy beside it",
    ),
    ("NO_COLOR", "if set and not empty, the editor uses no colours"),
    ("TERM, TMUX, STY", "tell how a copy reaches the system clipboard"),
];

const FILES: &[(&str, &str)] = &[
    (
        "$XDG_STATE_HOME/rotedit/",
        "the state directory: copies of unsaved text, and backups during a save in place",
    ),
    (
        ".editorconfig",
        "gives the indent, the tab width, what a save trims or adds, and the encoding and line ending of a new file; there are no other settings",
    ),
    (
        ".rotedit-XXXXXX.tmp",
        "the new text, beside a file while that is saved; one that a crash leaves is safe to delete",
    ),
];

fn rows(table: &[(&str, &'static str)]) -> Vec<Row> {
    table.iter().map(|&(term, meaning)| (term.into(), meaning)).collect()
}

fn commands(table: &[CommandSpec]) -> Vec<Row> {
    table.iter().map(|it| (it.syntax(), it.help)).collect()
}

/// Two columns, of which the second is wrapped.
fn columns(rows: &[Row]) -> String {
    let margin = 4 + rows.iter().map(|(term, _)| term.len()).max().unwrap_or(0);
    let mut text = String::new();
    for (term, meaning) in rows {
        for line in wrap_words(format!("{:margin$}", format!("  {term}")), meaning, margin, WIDTH) {
            text = text + line.trim_end() + "\n";
        }
    }
    text
}

pub fn rules() -> String {
    let names: String = Rule::named().map(|rule| format!("{rule}, ")).collect();
    format!("Work on the records that RULE finds: {names}/REGEX/ or a number of lines")
}

pub fn after_short() -> String {
    let names = Vec::from_iter(LINE_COMMANDS.iter().map(|it| it.name).filter(|it| !it.is_empty()));
    format!(
        "Commands, after a range as in ed:\n  {}\n\nExamples:\n{}\n--help has the other options, each command, and the flags of sort.",
        names.join(" "),
        columns(&rows(&EXAMPLES[..4]))
    )
}

pub fn after_long() -> String {
    let [commands, flags, examples] =
        [commands(LINE_COMMANDS), rows(SORT_FLAGS), rows(EXAMPLES)].map(|it| columns(&it));
    format!(
        "Commands:\n{commands}\n{ADDRESSES}\n\nFlags of sort, which also takes GNU's long names for them:\n{flags}\n\
         Examples:\n{examples}\nExit status: {EXIT_STATUS}"
    )
}

pub fn write_manual(command: clap::Command, out: &mut impl Write) -> io::Result<()> {
    let (man, mut synopsis, mut rest) = (Man::new(command), Roff::new(), Roff::new());
    // Hyphens would break names and paths.
    synopsis.control("nh", []).control("ad", ["l"]).control("SH", ["SYNOPSIS"]);
    USAGE.iter().for_each(|usage| _ = synopsis.text([roman(*usage)]).control("br", []));
    let mut section = |request: &str, title: &str, text: &str, rows: Vec<Row>| {
        rest.control(request, [title]);
        text.lines().for_each(|line| _ = rest.text([roman(line)]));
        for (term, meaning) in rows {
            rest.control("TP", []).text([bold(term)]).text([roman(meaning)]);
        }
    };
    section("SH", "COMMANDS", ADDRESSES, commands(LINE_COMMANDS));
    section("SS", "Flags of sort", "", rows(SORT_FLAGS));
    section("SS", "Only at the prompt of the editor", "", commands(EDITOR_COMMANDS));
    section("SH", "KEYS", "", Vec::new());
    for (title, bindings) in keys::SECTIONS {
        section("SS", title, "", bindings.iter().map(|it| (it.names(), it.help)).collect());
    }
    section("SS", "In the outline", "", rows(keys::IN_OUTLINE));
    section("SH", "EXAMPLES", "", rows(EXAMPLES));
    section("SH", "EXIT STATUS", EXIT_STATUS, Vec::new());
    section("SH", "ENVIRONMENT", "", rows(ENVIRONMENT));
    section("SH", "FILES", "", rows(FILES));

    man.render_title(out)?;
    man.render_name_section(out)?;
    synopsis.to_writer(out)?;
    man.render_description_section(out)?;
    man.render_options_section(out)?;
    rest.to_writer(out)
}
