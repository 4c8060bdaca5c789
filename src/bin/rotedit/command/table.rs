//! The table of commands. Parsing, dispatch, completion, the help screen and `--help` all read it, so a new
//! command is one row here, and the functions that the row names.

use super::{
    EditorCommand, Error, global, inline,
    operands::{self as take, Operands},
    orders,
    outcome::Done,
    scanner::Scanner,
    session::Call,
    verbs,
};

pub struct CommandSpec {
    pub name: &'static str,
    /// What follows the name, as the help shows it.
    pub arguments: &'static str,
    pub help: &'static str,
    pub(super) other_names: &'static [&'static str],
    pub(super) completion: Completion,
    pub(super) kind: Kind,
}

pub(super) enum Kind {
    /// It takes a range, and changes text.
    Lines(LineAction),
    /// `records`
    Rule,
    /// An address alone.
    Go,
    Editor(Parser<EditorCommand>),
}

pub(super) struct LineAction {
    pub(super) parse: Parser<Operands>,
    pub(super) run: Runner,
    pub(super) traits: Traits,
}

type Parser<T> = fn(&mut Scanner) -> Result<T, Error>;
type Runner = fn(Call) -> Result<Done, Error>;

pub(super) struct Traits {
    pub(super) default_range: DefaultRange,
    pub(super) takes: Takes,
    /// What to show while it takes long, and what to say if the text was already as asked.
    pub(super) label: &'static str,
    pub(super) already: &'static str,
    /// Whether it needs only the lines that its addresses name, and has no effect outside the text. Then `g`
    /// may run it in a short copy of the text, and more than once.
    pub(super) is_local: bool,
    pub(super) effect: Effect,
    /// Whether the library refuses a result that the format's parser rejects. A copy or a deletion is done
    /// regardless, as the user may be in the middle of a larger edit.
    pub(super) keeps_syntax: bool,
}

/// What a command does to its lines, as far as `g`, the editor and a batch run must know.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effect {
    Moves,
    MovesToParent,
    Copies,
    Deletes,
    Sends,
    /// It runs a shell command.
    Filters,
    Slides,
    OrdersColumns,
    Other,
}

/// What a batch command without a range acts on. At the prompt, that is the selection.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum DefaultRange {
    CurrentLine,
    WholeText,
}

/// What the lines of a range stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Takes {
    Lines,
    /// The records that they touch.
    Records,
    /// The same, except that one record alone stands for its children.
    Siblings,
}

/// What Tab offers as the argument.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Completion {
    Nothing,
    Path,
    Rule,
    Strategy,
}

// The usual traits, which a row amends.
const ON_RECORDS: Traits = Traits {
    default_range: DefaultRange::CurrentLine,
    takes: Takes::Records,
    label: "Working",
    already: "nothing changed",
    is_local: false,
    effect: Effect::Other,
    keeps_syntax: true,
};
const ON_LINES: Traits =
    Traits { default_range: DefaultRange::WholeText, takes: Takes::Lines, ..ON_RECORDS };
const NEW_ORDER: Traits =
    Traits { takes: Takes::Siblings, already: "already in that order", is_local: true, ..ON_LINES };

#[rustfmt::skip]
pub const LINE_COMMANDS: &[CommandSpec] = &[
    on_range("m", " ADDR", "move the lines after ADDR, 0 for the top",
        take::target, verbs::move_to, Traits { already: "nothing moved", effect: Effect::Moves, is_local: true, ..ON_RECORDS }),
    on_range("t", " ADDR", "copy the lines after ADDR",
        take::target, verbs::copy, Traits { effect: Effect::Copies, is_local: true, keeps_syntax: false, ..ON_RECORDS }),
    on_range("into", " ADDR", "make the records the last children of the one at ADDR",
        take::parent, verbs::into, Traits { already: "already there", effect: Effect::MovesToParent, ..ON_RECORDS }),
    on_range("send", " FILE[:LINE]", "move the lines to the end of FILE, or into the record at LINE",
        take::file, verbs::send, Traits { effect: Effect::Sends, ..ON_RECORDS }).completing(Completion::Path),
    on_range("d", "", "delete the lines",
        take::nothing, verbs::delete, Traits { is_local: true, effect: Effect::Deletes, keeps_syntax: false, ..ON_RECORDS }),
    on_range("rotate", " N", "rotate the lines up by N, or down if N is negative",
        take::amount, orders::rotate, NEW_ORDER),
    on_range("swap", " RANGE", "exchange two blocks of any lengths",
        take::second_range, verbs::swap, Traits { is_local: true, ..ON_RECORDS }),
    on_range("gather", " /re/ ADDR", "bring the matching lines together after ADDR",
        take::regex_and_target, orders::gather, Traits { label: "Gathering", already: "already together there", ..NEW_ORDER }),
    on_range("reverse", "", "reverse the order of the lines",
        take::nothing, orders::reverse, NEW_ORDER),
    on_range("sort", " [FLAGS] [/re/]", "sort stably, with -n, -k, -D, --deep, --inline, --marked and more",
        take::sort, orders::sort, Traits { label: "Sorting", already: "already sorted", ..NEW_ORDER }),
    on_range("unique", "", "delete later repeats, and keep the order",
        take::nothing, orders::unique, Traits { label: "Looking for repeats", already: "there are no repeats", ..NEW_ORDER }),
    on_range("slide", " /re/ N", "in each line that matches, move that item N places right",
        take::regex_and_distance, inline::slide, Traits { effect: Effect::Slides, ..ON_LINES }),
    on_range("columns", " LIST", "put these columns of a table first, as in city,3",
        take::columns, inline::columns, Traits { already: "those columns are first already", effect: Effect::OrdersColumns, ..ON_LINES }),
    on_range("g", "/re/COMMAND", "run COMMAND at each line that matches",
        take::regex_and_command, global::where_matching, ON_LINES),
    on_range("v", "/re/COMMAND", "run COMMAND at each line that does not",
        take::regex_and_command, global::where_not_matching, ON_LINES),
    on_range("!", "SHELL", "replace the lines with what a shell command makes of them",
        take::script, super::filter::run, Traits { takes: Takes::Records, effect: Effect::Filters, label: "Waiting for the command", keeps_syntax: false, ..ON_LINES }),
    row("records", " RULE", "work on the records that RULE finds", Kind::Rule).completing(Completion::Rule),
    row("", "ADDR", "go to that line", Kind::Go),
];

/// The commands that only the prompt has.
pub const EDITOR_COMMANDS: &[CommandSpec] = &[
    at_prompt("strategy", " NAME", "choose the rotation algorithm", |it| {
        take::name(it).map(EditorCommand::Strategy)
    })
    .completing(Completion::Strategy),
    at_prompt("diff", "", "review the unsaved changes", |_| Ok(EditorCommand::Diff)),
    at_prompt("write", " [PATH]", "save, or save as PATH; also w and save", |it| {
        Ok(take::write(it, false))
    })
    .or(&["w", "save"])
    .completing(Completion::Path),
    at_prompt("quit", "", "quit, asking about unsaved changes; also q and exit", take::quit)
        .or(&["q", "exit"]),
    at_prompt("open", " FILE", "quit this file, and edit FILE", |it| {
        take::text(it, "open needs a file").map(EditorCommand::Open)
    })
    .completing(Completion::Path),
    at_prompt("wq", " [PATH]", "save and quit", |it| Ok(take::write(it, true)))
        .completing(Completion::Path),
    at_prompt(
        "q!",
        "",
        "quit without saving, with status 0; a pipe gets the text as it came",
        |_| Ok(EditorCommand::Discard),
    ),
    at_prompt("reload", "", "read the file again", |_| Ok(EditorCommand::Reload(None))),
    at_prompt("encoding", " NAME", "read the file again in this encoding", |it| {
        Ok(EditorCommand::Reload(Some(take::name(it)?)))
    }),
    at_prompt("suspend", "", "return to the shell until fg", |_| Ok(EditorCommand::Suspend)),
    at_prompt("abort", "", "quit without saving, with status 1", |_| Ok(EditorCommand::Abort)),
];

type Text = &'static str;

const fn row(name: Text, arguments: Text, help: Text, kind: Kind) -> CommandSpec {
    CommandSpec { name, arguments, help, other_names: &[], completion: Completion::Nothing, kind }
}

const fn on_range(
    name: Text,
    arguments: Text,
    help: Text,
    parse: Parser<Operands>,
    run: Runner,
    traits: Traits,
) -> CommandSpec {
    row(name, arguments, help, Kind::Lines(LineAction { parse, run, traits }))
}

const fn at_prompt(
    name: Text,
    arguments: Text,
    help: Text,
    parse: Parser<EditorCommand>,
) -> CommandSpec {
    row(name, arguments, help, Kind::Editor(parse))
}

impl CommandSpec {
    const fn or(self, other_names: &'static [Text]) -> Self {
        Self { other_names, ..self }
    }

    const fn completing(self, completion: Completion) -> Self {
        Self { completion, ..self }
    }

    /// The commands whose name is a word.
    pub(super) fn named() -> impl Iterator<Item = &'static Self> {
        LINE_COMMANDS
            .iter()
            .chain(EDITOR_COMMANDS)
            .filter(|it| it.name.starts_with(char::is_alphabetic))
    }

    pub(super) fn find(name: &str) -> Option<&'static Self> {
        LINE_COMMANDS
            .iter()
            .chain(EDITOR_COMMANDS)
            .find(|it| it.name == name || it.other_names.contains(&name))
    }

    pub(super) fn takes_range(&self) -> bool {
        matches!(self.kind, Kind::Lines(_))
    }

    pub fn syntax(&self) -> String {
        [if self.takes_range() { "RANGE " } else { "" }, self.name, self.arguments].concat()
    }
}
