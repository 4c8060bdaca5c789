//! Addresses and commands, shared by `-e` and the prompt. They follow GNU ed where it has them.

mod address;
mod complete;
mod filter;
mod global;
mod inline;
mod parse;
mod run;
mod scanner;
mod send;
mod table;

use std::{fmt, path::Path};

use rotedit::{LineBuffer, Rule, Sort, Strategy, file::Encoding};

use address::{Addresses, Pattern};
pub use complete::{Wanted, wanted};
use global::Global;
use inline::Inline;
pub use parse::parse;
pub use run::{Session, cut, inline_hint};
pub use send::{Outbox, require_savable};
pub use table::{EDITOR_COMMANDS, LINE_COMMANDS};

pub enum Command {
    Lines(LineCommand),
    Records(Rule),
    Editor(EditorCommand),
}

pub struct LineCommand {
    range: Addresses,
    verb: Verb,
}

enum Verb {
    Go,
    Move(Addresses),
    Copy(Addresses),
    Into(Addresses),
    Send(String),
    Delete,
    Rotate(i64),
    Swap(Addresses),
    Gather(Pattern, Addresses),
    Reverse,
    Sort(Box<Sort>),
    Inline(Inline),
    Unique,
    Global(Box<Global>),
    Filter(String),
}

pub enum EditorCommand {
    Strategy(Strategy),
    Write {
        path: Option<String>,
        then_quit: bool,
    },
    Open(String),
    Diff,
    Quit,
    /// Quit without saving.
    Discard,
    Reload(Option<Encoding>),
    Suspend,
    Abort,
}

impl LineCommand {
    pub fn edits(&self) -> bool {
        !matches!(self.verb, Verb::Go)
    }

    /// Whether it changes another file.
    pub fn sends(&self) -> bool {
        match &self.verb {
            Verb::Global(global) => global.command.sends(),
            verb => matches!(verb, Verb::Send(_)),
        }
    }

    /// Whether it finds its lines itself, whatever is selected.
    pub fn has_own_range(&self) -> bool {
        !self.range.is_empty() || matches!(self.verb, Verb::Global(_))
    }

    /// Whether it takes its lines out of the text.
    pub fn removes(&self) -> bool {
        matches!(self.verb, Verb::Delete | Verb::Send(_))
    }

    pub fn filters(&self) -> bool {
        matches!(self.verb, Verb::Filter(_))
    }

    /// Whether it would do nothing to one record alone.
    pub fn reorders(&self) -> bool {
        use Verb::*;
        matches!(self.verb, Rotate(_) | Gather(..) | Reverse | Sort(_) | Unique)
    }

    /// Whether it is a sort with no range, or with `%`.
    pub fn sorts_all(&self) -> bool {
        matches!(self.verb, Verb::Sort(_)) && (self.range.is_empty() || self.range.is_everything())
    }

    /// What to show while it takes long.
    pub fn label(&self) -> &'static str {
        match self.verb {
            Verb::Sort(_) => "Sorting",
            Verb::Gather(..) => "Gathering",
            Verb::Filter(_) => "Waiting for the command",
            Verb::Unique => "Looking for repeats",
            _ => "Working",
        }
    }
}

/// What to add after `command` has sorted the file at `path` by `rule`, if that has a format to go by.
pub fn format_hint(
    command: &LineCommand,
    rule: &Rule,
    path: Option<&Path>,
    text: &LineBuffer,
) -> Option<String> {
    let is_by_lines = matches!(rule, Rule::Line) && command.sorts_all();
    let format = is_by_lines.then(|| Rule::Auto.for_file(path, text))?;
    (!matches!(format, Rule::Indent))
        .then(|| format!("that was by lines: -a sorts the records of {format}"))
}

/// What is wrong with a command, and where.
#[derive(Debug)]
pub struct Error {
    /// A byte offset in the command, unless the fault lies elsewhere.
    at: Option<usize>,
    cause: String,
}

impl Error {
    pub fn new(at: usize, cause: impl fmt::Display) -> Self {
        Self { at: Some(at), cause: cause.to_string() }
    }

    /// `'1,60d', column 3: line 60 is past the end: the file has 50 lines`
    pub fn describe(&self, command: &str) -> String {
        let Some(offset) = self.at else { return format!("'{command}': {}", self.cause) };
        let column = command.char_indices().take_while(|&(at, _)| at < offset).count() + 1;
        format!("'{command}', column {column}: {}", self.cause)
    }
}

impl From<rotedit::Error> for Error {
    fn from(error: rotedit::Error) -> Self {
        use rotedit::Error::{Cancelled, OutOfMemory};
        let end =
            if matches!(error, Cancelled | OutOfMemory) { ": nothing was changed" } else { "" };
        Self { at: None, cause: format!("{error}{end}") }
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    #[test]
    fn the_docs_list_exactly_the_commands() {
        let docs = include_str!("../../../../docs/commands.md");
        let tables = docs.split("\n\n").filter(|table| table.starts_with("| Command | Effect |"));
        let documented: Vec<_> = tables.flat_map(|table| table.lines().skip(2)).collect();
        let commands = || LINE_COMMANDS.iter().chain(EDITOR_COMMANDS);
        let expected: Vec<_> =
            commands().map(|it| format!("| `{}` | {} |", it.syntax(), it.help)).collect();
        assert_eq!(documented, expected);
        for syntax in commands().map(table::Entry::syntax) {
            let name = if syntax.starts_with("strategy") { "swap" } else { "gbk" };
            let example = syntax.replace("NAME", name).replace("RANGE", "1,2").replace("ADDR", "$");
            let example = example.replace("[FLAGS] [/re/]", "-n /re/").replace("RULE", "csv");
            let example = example.replace("COMMAND", "d").replace("LIST", "a,2");
            assert!(parse(&example.replace('N', "1")).is_ok(), "{example}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 20_000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_string_is_one_undo_step_or_an_error_that_changes_nothing(
            source in prop_oneof![
                ".{0,12}",
                "([0-5.$,;%+ -]|/[a-c(\\[\\\\é]*/|9223372036854775807){0,4}\
                 (g/[ab]/|v/a/[.+$-]?)?(m|t|d|into |rotate|swap|gather /[ab]/|sort|sort -[nuk]|unique|reverse|write)\
                 ([0-5.$,;+ ?-]|9223372036854775808){0,3}",
            ],
            rule in "line|paragraph|indent|heading|csv|/a/|2|3",
        ) {
            const TEXT: &str = "c\n a\n\n# b\na\né";
            let (mut buffer, mut session) = (LineBuffer::from(TEXT), Session::default());
            session.set_current(6);
            session.rule = rule.parse().unwrap();
            let outcome = parse(&source).and_then(|command| match command {
                Command::Lines(command) => session.run(&command, None, &mut buffer).map(drop),
                _ => Ok(()),
            });
            match outcome {
                Ok(_) => drop(buffer.undo()),
                Err(error) => prop_assert!(source.is_char_boundary(error.at.unwrap_or(0)) && !error.cause.is_empty()),
            }
            prop_assert_eq!(buffer.to_string(), TEXT);
        }
    }
}
