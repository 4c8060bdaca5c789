//! The one table of keys. The help screen is drawn from it, and a test holds the docs to it.

use super::{
    Action::{self, *},
    Motion::*,
    SearchOption::*,
};

pub struct Binding {
    keys: &'static [(&'static str, Action)],
    pub help: &'static str,
}

const fn bind(keys: &'static [(&'static str, Action)], help: &'static str) -> Binding {
    Binding { keys, help }
}

#[rustfmt::skip]
pub const SECTIONS: &[(&str, &[Binding])] = &[
    ("Rearrange", &[
        bind(&[("Alt+Up", MoveUp), ("Alt+Down", MoveDown)], "move the line or the selected lines"),
        bind(&[("Ctrl+Shift+Up", MoveRecordUp)], "move the record at the cursor up"),
        bind(&[("Ctrl+Shift+Down", MoveRecordDown)], "move it down"),
        bind(&[("Alt+K", MoveRecordUp), ("Alt+J", MoveRecordDown)], "the same, where the terminal takes those"),
        bind(&[("Alt+,", Slide(-1)), ("Alt+.", Slide(1))], "move the argument, word or column left, right"),
        bind(&[("Ctrl+Alt+Shift+Left", Slide(-1))], "move it left"),
        bind(&[("Ctrl+Alt+Shift+Right", Slide(1))], "move it right"),
        bind(&[("Ctrl+O", Outline)], "the outline: one row for each record"),
        bind(&[("Ctrl+T", Carry)], "carry the lines; Enter drops, Esc puts back"),
        bind(&[("Ctrl+L", SelectLine)], "select this line, and again for the next"),
        bind(&[("Ctrl+K", CutLines)], "cut whole lines; back-to-back cuts add up"),
        bind(&[("Ctrl+D", Duplicate)], "duplicate the lines"),
        bind(&[("Ctrl+E", Command)], "run a command"),
        bind(&[("F2", NextStrategy)], "next rotation strategy"),
        bind(&[("F4", Explain)], "explain the last move, step by step"),
    ]),
    ("File", &[
        bind(&[("Ctrl+S", Save)], "save"),
        bind(&[("Ctrl+Q", Quit)], "quit, asking about unsaved changes"),
    ]),
    ("Edit", &[
        bind(&[("Ctrl+X", Cut), ("Ctrl+C", Copy)], "cut, copy the selection or else the line"),
        bind(&[("Ctrl+V", Paste)], "paste; whole lines go above the cursor's"),
        bind(&[("Shift+Delete", Cut), ("Ctrl+Insert", Copy)], "cut, copy"),
        bind(&[("Shift+Insert", Paste), ("Alt+V", Paste)], "paste"),
        bind(&[("Ctrl+Z", Undo), ("Ctrl+Y", Redo)], "undo, redo"),
        bind(&[("Ctrl+Shift+Z", Redo)], "redo"),
        bind(&[("Enter", Enter)], "new line, indented to suit the code"),
        bind(&[("Backspace", Erase(Left)), ("Delete", Erase(Right))], "delete backwards, forwards"),
        bind(&[("Alt+Backspace", Erase(WordLeft)), ("Ctrl+Delete", Erase(WordRight))], "the same by word"),
        bind(&[("Ctrl+Backspace", Erase(WordLeft)), ("Ctrl+W", Erase(WordLeft))], "delete a word backwards"),
        bind(&[("Tab", Indent), ("Shift+Tab", Outdent)], "indent, outdent"),
        bind(&[("Ctrl+/", ToggleComment), ("Ctrl+_", ToggleComment)], "comment the lines out, or back in"),
        bind(&[("Alt+I", Type('\t'))], "type a tab, whatever the indent"),
    ]),
    ("Find", &[
        bind(&[("Ctrl+F", Find)], "find as you type"),
        bind(&[("F3", FindNext), ("Ctrl+N", FindNext)], "next match"),
        bind(&[("Shift+F3", FindPrevious), ("Ctrl+P", FindPrevious)], "previous match"),
        bind(&[("Ctrl+R", Replace)], "replace, one by one or all"),
        bind(&[("Alt+R", Toggle(Regex))], "regex on or off; also Ctrl+R while finding"),
        bind(&[("Alt+C", Toggle(Case))], "make case count, or not"),
        bind(&[("Alt+W", Toggle(WholeWords))], "match whole words only, or not"),
        bind(&[("Ctrl+G", GoToLine)], "go to LINE or LINE:COLUMN"),
    ]),
    ("Go, and with Shift select", &[
        bind(&[("Left", Go(Left)), ("Right", Go(Right))], "by grapheme"),
        bind(&[("Up", Go(Up)), ("Down", Go(Down))], "by row"),
        bind(&[("Ctrl+Left", Go(WordLeft)), ("Ctrl+Right", Go(WordRight))], "by word"),
        bind(&[("Alt+Left", Reparent(WordLeft)), ("Alt+Right", Reparent(WordRight))], "by word"),
        bind(&[("Alt+B", Reparent(WordLeft)), ("Alt+F", Reparent(WordRight))], "by word"),
        bind(&[("Home", Go(Home)), ("End", Go(End))], "to the first non-blank or column 1, to the end"),
        bind(&[("Ctrl+Up", Go(ParagraphUp)), ("Ctrl+Down", Go(ParagraphDown))], "to the previous blank line, the next"),
        bind(&[("Alt+{", Go(ParagraphUp)), ("Alt+}", Go(ParagraphDown))], "the same"),
        bind(&[("Ctrl+]", Partner(false))], "to the partner of the bracket at the cursor"),
        bind(&[("PgUp", Go(PageUp)), ("PgDn", Go(PageDown))], "by page"),
        bind(&[("Ctrl+Home", Go(Top)), ("Ctrl+End", Go(Bottom))], "to the file's start, end"),
    ]),
    ("Other", &[
        bind(&[("Ctrl+A", SelectAll)], "select all"),
        bind(&[("Esc", Escape)], "cancel, or end the selection"),
        bind(&[("Alt+Z", ToggleWrap)], "soft wrap on or off"),
        bind(&[("F1", Help)], "help"),
    ]),
];

/// What keys of [`SECTIONS`] mean in the outline, where that is not plain.
pub const IN_OUTLINE: &[(&str, &str)] = &[
    ("Up, Down, Ctrl+F, Ctrl+G", "choose a record; with Shift, several"),
    ("Alt+Up, Alt+Down, Ctrl+T", "move or carry the chosen records"),
    ("Right, Left", "go in to the children, out to the parent; also while carrying"),
    ("Alt+Right, >", "move them into the sibling above, as its last children"),
    ("Alt+Left, <", "move them out, to just after their parent"),
    ("Alt+,, Alt+.", "in a table, move the column that Right and Left choose"),
    ("Space", "mark or unmark a row, for Ctrl+T, cut, copy and commands"),
    ("Tab, Shift+Tab", "the next rule, the previous"),
    ("Ctrl+E", "run a command on the records"),
    ("Enter", "back to the text, with them selected"),
    ("Esc, Ctrl+O", "back to the text, at the record"),
];

impl Binding {
    pub fn names(&self) -> String {
        self.keys.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ")
    }
}

/// Every key's name with its action.
pub fn all() -> impl Iterator<Item = &'static (&'static str, Action)> {
    SECTIONS.iter().flat_map(|(_, bindings)| *bindings).flat_map(|binding| binding.keys)
}

/// The action of a key, whose name lists modifiers in the order `Ctrl+Alt+Shift+`.
pub fn action(name: &str) -> Option<Action> {
    let bound = |name: &str| all().find(|(key, _)| *key == name).map(|(_, action)| action.clone());
    bound(name).or_else(|| match bound(&name.replace("Shift+", ""))? {
        Go(motion) | Reparent(motion) => Some(Select(motion)),
        Partner(_) => Some(Partner(true)),
        // Shift is often still down from selecting.
        unshifted => Some(unshifted),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_docs_list_exactly_the_keys() {
        let docs = include_str!("../../../../docs/keys.md");
        let tables = docs.split("\n\n").filter(|table| table.starts_with("| Keys |"));
        let documented: Vec<_> = tables.flat_map(|table| table.lines().skip(2)).collect();
        let bindings = SECTIONS.iter().flat_map(|(_, bindings)| *bindings);
        let rows = bindings.map(|binding| (binding.names(), binding.help));
        let rows = rows.chain(IN_OUTLINE.iter().map(|&(names, help)| (names.into(), help)));
        let row =
            |(names, help): (String, _)| format!("| `{}` | {help} |", names.replace(", ", "`, `"));
        assert_eq!(documented, rows.map(row).collect::<Vec<_>>());
    }

    #[test]
    fn no_key_is_bound_twice() {
        for (name, bound) in all() {
            assert_eq!(action(name).as_ref(), Some(bound), "{name}");
        }
    }
}
