//! What a half-typed command can go on with: for the prompt's hints, and for Tab.

use rotedit::{Rule, Strategy};

use super::{
    Addresses,
    scanner::Scanner,
    table::{CommandSpec, Completion},
};

#[derive(Default)]
pub struct Wanted {
    /// The commands that it may be.
    pub commands: Vec<&'static CommandSpec>,
    /// The offset of its last word, if that can be completed.
    pub word_start: Option<usize>,
    /// What that word may become, unless it is a path. A blank follows those that need one.
    pub words: Vec<String>,
    pub is_path: bool,
    /// Whether the name of the command is behind.
    pub is_argument: bool,
}

/// The names of the rules. The many formats are among them only if no other starts with `typed`.
fn rules(typed: &str) -> Vec<String> {
    let others = Rule::named().filter(|rule| !matches!(rule, Rule::Format(_)));
    let names: Vec<_> = others.map(|rule| rule.to_string()).collect();
    if names.iter().any(|name| name.starts_with(typed)) {
        return names;
    }
    Rule::named().map(|rule| rule.to_string()).collect()
}

pub fn wanted(typed: &str) -> Wanted {
    let scanner = &mut Scanner::new(typed);
    let has_range = match Addresses::parse(scanner) {
        Ok(range) if !scanner.is_in_regex => !range.is_empty(),
        _ => return Wanted::default(),
    };
    let is_allowed = |spec: &&CommandSpec| spec.takes_range() || !has_range;
    let (start, word) = (scanner.at, scanner.take_while(|c| c.is_ascii_alphabetic()));
    if scanner.rest().is_empty() {
        let commands: Vec<_> = CommandSpec::named()
            .filter(is_allowed)
            .filter(|it| it.name.starts_with(word))
            .collect();
        let spelt = |it: &&CommandSpec| {
            [it.name, if it.arguments.starts_with(' ') { " " } else { "" }].concat()
        };
        let words = commands.iter().map(spelt).collect();
        return Wanted { commands, word_start: Some(start), words, ..Wanted::default() };
    }
    let spec = CommandSpec::find(&typed[start..]).or(CommandSpec::find(word)).filter(is_allowed);
    let completion = spec.map_or(Completion::Nothing, |spec| spec.completion);
    let is_apart = scanner.rest().starts_with(' ');
    scanner.peek();
    let names = match completion {
        Completion::Rule => rules(scanner.rest()),
        Completion::Strategy => Strategy::ALL.iter().map(Strategy::to_string).collect(),
        Completion::Path | Completion::Nothing => Vec::new(),
    };
    let words: Vec<_> = names.into_iter().filter(|name| name.starts_with(scanner.rest())).collect();
    let is_path = completion == Completion::Path;
    Wanted {
        commands: Vec::from_iter(spec),
        word_start: (is_apart && (is_path || !words.is_empty())).then_some(scanner.at),
        words,
        is_path,
        is_argument: true,
    }
}
