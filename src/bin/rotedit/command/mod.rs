//! Addresses and commands, shared by `-e` and the prompt. They follow GNU ed where it has them.

mod address;
mod complete;
mod filter;
mod global;
mod inline;
mod operands;
mod orders;
mod outcome;
mod parse;
mod pending;
mod scanner;
mod send;
mod session;
mod table;
mod verbs;

use std::fmt;

use rotedit::{Rule, Strategy, file::Encoding};

pub use address::Addresses;
pub use complete::{Wanted, wanted};
use operands::Operands;
pub use parse::parse;
pub use pending::Pending;
pub use send::{Outbox, require_savable};
pub use session::{Session, language};
pub use table::{CommandSpec, EDITOR_COMMANDS, LINE_COMMANDS};
use table::{DefaultRange, Effect, LineAction, Takes};
pub use verbs::{cut, inline_hint};

pub enum Command {
    Lines(Box<LineCommand>),
    Go(Addresses),
    Records(Rule),
    Editor(EditorCommand),
}

/// A command that changes text: a row of the table, and what was typed around its name.
pub struct LineCommand {
    range: Addresses,
    action: &'static LineAction,
    operands: Operands,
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
    /// The command that `g` or `v` runs, or else this one.
    fn innermost(&self) -> &Self {
        self.operands.inner.as_deref().unwrap_or(self)
    }

    fn effect(&self) -> Effect {
        self.action.traits.effect
    }

    /// Whether it changes another file.
    pub fn sends(&self) -> bool {
        self.innermost().effect() == Effect::Sends
    }

    /// Whether it does nothing to a text without the markers of `sort --marked`.
    pub fn needs_markers(&self) -> bool {
        self.innermost().operands.sort.as_ref().is_some_and(|it| it.is_marked())
    }

    /// Whether it finds its lines itself, whatever is selected.
    pub fn has_own_range(&self) -> bool {
        !self.range.is_empty() || self.operands.inner.is_some()
    }

    /// Whether it takes its lines out of the text.
    pub fn removes(&self) -> bool {
        matches!(self.effect(), Effect::Deletes | Effect::Sends)
    }

    pub fn filters(&self) -> bool {
        self.effect() == Effect::Filters
    }

    /// Whether it would do nothing to one record alone.
    pub fn reorders(&self) -> bool {
        self.takes(false) == Takes::Siblings
    }

    /// What to show while it takes long.
    pub fn label(&self) -> &'static str {
        self.action.traits.label
    }

    fn sorts_deep(&self) -> bool {
        self.operands.sort.as_ref().is_some_and(|it| it.is_deep() && !it.is_marked())
    }

    /// What its range stands for. Where that `is_whole` text, a deep sort or a filter needs no records.
    fn takes(&self, is_whole: bool) -> Takes {
        match &self.operands.sort {
            _ if is_whole && (self.sorts_deep() || self.filters()) => Takes::Lines,
            Some(sort) if sort.is_marked() || sort.is_inline() && !sort.is_deep() => Takes::Lines,
            _ => self.action.traits.takes,
        }
    }

    /// Whether it is for the whole text, if nothing is selected.
    fn is_for_whole_text(&self) -> bool {
        self.range.is_everything()
            || self.range.is_empty() && self.action.traits.default_range == DefaultRange::WholeText
    }
}

/// What is wrong with a command, and where.
#[derive(Debug)]
pub struct Error {
    /// A byte offset in the command, unless the fault lies elsewhere.
    at: Option<usize>,
    cause: String,
    /// Whether the rule's reading of the text is what stands in the way.
    is_about_records: bool,
}

impl Error {
    pub fn new(at: usize, cause: impl fmt::Display) -> Self {
        Self { at: Some(at), ..Self::from(cause.to_string()) }
    }

    /// `'1,60d', column 3: line 60 is past the end: the file has 50 lines`
    pub fn describe(&self, command: &str) -> String {
        let Some(offset) = self.at else { return format!("'{command}': {}", self.cause) };
        let column = command.char_indices().take_while(|&(at, _)| at < offset).count() + 1;
        format!("'{command}', column {column}: {}", self.cause)
    }
}

impl From<String> for Error {
    fn from(cause: String) -> Self {
        Self { at: None, cause, is_about_records: false }
    }
}

impl From<rotedit::Error> for Error {
    fn from(error: rotedit::Error) -> Self {
        use rotedit::Error::{Cancelled, OutOfMemory, Unclear};
        let end =
            if matches!(error, Cancelled | OutOfMemory) { ": nothing was changed" } else { "" };
        Self { is_about_records: matches!(error, Unclear { .. }), ..format!("{error}{end}").into() }
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use rotedit::LineBuffer;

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
        for syntax in commands().map(table::CommandSpec::syntax) {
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
            session.rule = Some(rule.parse().unwrap());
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
