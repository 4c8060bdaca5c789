//! The table of commands. Parsing, completion, the help screen and `--help` all read it.

pub struct Entry {
    pub name: &'static str,
    /// What follows the name, as the help shows it.
    pub arguments: &'static str,
    pub help: &'static str,
    pub takes_range: bool,
    pub(super) other_names: &'static [&'static str],
    pub(super) completion: Completion,
}

/// What Tab offers as the argument.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Completion {
    Nothing,
    Path,
    Rule,
    Strategy,
}

pub const LINE_COMMANDS: &[Entry] = &[
    on_range("m", " ADDR", "move the lines after ADDR, 0 for the top"),
    on_range("t", " ADDR", "copy the lines after ADDR"),
    on_range("into", " ADDR", "make the records the last children of the one at ADDR"),
    on_range(
        "send",
        " FILE[:LINE]",
        "move the lines to the end of FILE, or into the record at LINE",
    )
    .completing(Completion::Path),
    on_range("d", "", "delete the lines"),
    on_range("rotate", " N", "rotate the lines up by N, or down if N is negative"),
    on_range("swap", " RANGE", "exchange two blocks of any lengths"),
    on_range("gather", " /re/ ADDR", "bring the matching lines together after ADDR"),
    on_range("reverse", "", "reverse the order of the lines"),
    on_range(
        "sort",
        " [FLAGS] [/re/]",
        "sort stably, with GNU's flags, -D, -L, --deep, --inline and more",
    ),
    on_range("unique", "", "delete later repeats, and keep the order"),
    on_range("slide", " /re/ N", "in each line that matches, move that item N places right"),
    on_range("columns", " LIST", "put these columns of a table first, as in city,3"),
    on_range("g", "/re/COMMAND", "run COMMAND at each line that matches"),
    on_range("v", "/re/COMMAND", "run COMMAND at each line that does not"),
    on_range("", "!SHELL", "replace the lines with what a shell command makes of them"),
    plain("records", " RULE", "work on the records that RULE finds").completing(Completion::Rule),
    plain("", "ADDR", "go to that line"),
];

/// The commands that only the prompt has.
pub const EDITOR_COMMANDS: &[Entry] = &[
    plain("strategy", " NAME", "choose the rotation algorithm").completing(Completion::Strategy),
    plain("diff", "", "review the unsaved changes"),
    plain("write", " [PATH]", "save, or save as PATH; also w and save")
        .or(&["w", "save"])
        .completing(Completion::Path),
    plain("quit", "", "quit, asking about unsaved changes; also q and exit").or(&["q", "exit"]),
    plain("open", " FILE", "quit this file, and edit FILE").completing(Completion::Path),
    plain("wq", " [PATH]", "save and quit").completing(Completion::Path),
    plain("q!", "", "quit without saving, with status 0"),
    plain("reload", "", "read the file again"),
    plain("encoding", " NAME", "read the file again in this encoding"),
    plain("suspend", "", "return to the shell until fg"),
    plain("abort", "", "quit without saving, with status 1"),
];

const fn plain(name: &'static str, arguments: &'static str, help: &'static str) -> Entry {
    Entry {
        name,
        arguments,
        help,
        takes_range: false,
        other_names: &[],
        completion: Completion::Nothing,
    }
}

const fn on_range(name: &'static str, arguments: &'static str, help: &'static str) -> Entry {
    Entry { takes_range: true, ..plain(name, arguments, help) }
}

impl Entry {
    const fn or(self, other_names: &'static [&'static str]) -> Self {
        Self { other_names, ..self }
    }

    const fn completing(self, completion: Completion) -> Self {
        Self { completion, ..self }
    }

    /// The commands that have a name.
    pub(super) fn named() -> impl Iterator<Item = &'static Self> {
        LINE_COMMANDS.iter().chain(EDITOR_COMMANDS).filter(|entry| !entry.name.is_empty())
    }

    pub(super) fn find(word: &str) -> Option<&'static Self> {
        Self::named().find(|entry| entry.name == word || entry.other_names.contains(&word))
    }

    pub fn syntax(&self) -> String {
        [if self.takes_range { "RANGE " } else { "" }, self.name, self.arguments].concat()
    }
}
