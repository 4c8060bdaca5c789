//! What a half-typed command can go on with: for the prompt's hints, and for Tab.

use rotedit::{Rule, Strategy};

use super::{Addresses, EDITOR_COMMANDS, LINE_COMMANDS, scanner::Scanner};

#[derive(Default)]
pub struct Wanted {
    /// The syntax and the purpose of each command that it may be.
    pub commands: Vec<(&'static str, &'static str)>,
    /// The offset of its last word, if that can be completed.
    pub word_start: Option<usize>,
    /// What that word may become, unless it is a path. A blank follows those that need one.
    pub words: Vec<String>,
    pub is_path: bool,
    /// Whether the name of the command is behind.
    pub is_argument: bool,
}

fn name(syntax: &str) -> &str {
    syntax.trim_start_matches("RANGE ").split([' ', '/']).next().unwrap_or_default()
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
    let all = LINE_COMMANDS.iter().chain(EDITOR_COMMANDS).copied();
    let all = all.filter(|(syntax, _)| {
        !syntax.contains(" !") && *syntax != "ADDR" && (!has_range || syntax.starts_with("RANGE"))
    });
    let (start, word) = (scanner.at, scanner.take_while(|c| c.is_ascii_alphabetic()));
    if scanner.rest().is_empty() {
        let commands: Vec<_> = all.filter(|(syntax, _)| name(syntax).starts_with(word)).collect();
        let spelt = |&(syntax, _): &(&str, _)| {
            name(syntax).to_owned()
                + if syntax.ends_with(name(syntax))
                    || name(syntax).len() == 1 && syntax.contains('/')
                {
                    ""
                } else {
                    " "
                }
        };
        let words = commands.iter().map(spelt).collect();
        return Wanted { commands, word_start: Some(start), words, ..Wanted::default() };
    }
    let word = match word {
        "w" => "write",
        "q" => "q!",
        _ => word,
    };
    let is_apart = scanner.rest().starts_with(' ');
    scanner.peek();
    let names = match word {
        "records" => rules(scanner.rest()),
        "strategy" => Strategy::ALL.iter().map(Strategy::to_string).collect(),
        _ => Vec::new(),
    };
    let words: Vec<_> = names.into_iter().filter(|name| name.starts_with(scanner.rest())).collect();
    let is_path = matches!(word, "write" | "wq");
    Wanted {
        commands: all.filter(|(syntax, _)| name(syntax) == word).collect(),
        word_start: (is_apart && (is_path || !words.is_empty())).then_some(scanner.at),
        words,
        is_path,
        is_argument: true,
    }
}
