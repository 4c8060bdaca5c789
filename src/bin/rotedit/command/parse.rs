//! From text to a command.

use std::{fmt::Display, str::FromStr};

use rotedit::Sort;

use super::{
    Addresses, Command, EditorCommand, Error, Global, Inline, LineCommand, Pattern, Verb,
    scanner::Scanner, table::Entry,
};

/// The letters and signs of the GNU ed commands that are not here.
const ED_ONLY: &str = "aceEfGhHijklnpPQrsuVWxyz#=";
const WHAT_WE_HAVE: &str = "it has m, t, d, into, send, rotate, swap, gather, reverse, sort, unique, slide, columns, g, v, ! and records";
/// How the words start that other tools have for our commands.
const HABITS: [(&str, &str); 9] = [
    ("uniq", "unique"),
    ("dedup", "unique"),
    ("tac", "reverse"),
    ("rev", "reverse"),
    ("rec", "records"),
    ("sor", "sort"),
    ("mo", "m"),
    ("co", "t"),
    ("del", "d"),
];

/// What other editors have as commands, and the editor's key for it.
const KEYS: [(&str, &str); 7] = [
    ("help", "F1"),
    ("undo", "Ctrl+Z"),
    ("redo", "Ctrl+Y"),
    ("find", "Ctrl+F"),
    ("replace", "Ctrl+R"),
    ("s", "Ctrl+R"),
    ("goto", "Ctrl+G"),
];

pub fn parse(source: &str) -> Result<Command, Error> {
    let scanner = &mut Scanner::new(source);
    let range = Addresses::parse(scanner)?;
    let at = scanner.at;
    let word = scanner.take_while(|c| c.is_ascii_alphabetic());
    let takes_no_address = Entry::find(word).is_some_and(|entry| !entry.takes_range);
    let command = match takes_no_address {
        true if range.is_empty() && word == "records" => Command::Records(rest(scanner)?),
        true if range.is_empty() => Command::Editor(editor_command(word, scanner)?),
        true => return Err(Error::new(range.at, format!("{word} takes no address"))),
        false if source.trim().is_empty() => return Err(Error::new(0, "the command is empty")),
        false => Command::Lines(LineCommand { range, verb: verb(word, at, scanner)? }),
    };
    match scanner.peek() {
        None => Ok(command),
        Some(_) if matches!(scanner.rest(), "p" | "n" | "l") => {
            Err(scanner.error("printing is an ed command that rotedit lacks"))
        }
        Some(_) => Err(scanner.error(format!("unexpected '{}'", scanner.rest()))),
    }
}

fn verb(word: &str, at: usize, scanner: &mut Scanner) -> Result<Verb, Error> {
    Ok(match word {
        "" if scanner.rest().is_empty() => Verb::Go,
        "m" => Verb::Move(Addresses::parse(scanner)?),
        "t" => Verb::Copy(Addresses::parse(scanner)?),
        "into" => match Addresses::parse(scanner)? {
            parent if parent.is_empty() => {
                return Err(scanner.error("into needs the line of a parent, or 0"));
            }
            parent => Verb::Into(parent),
        },
        "send" => match scanner.take_while(|_| true).trim() {
            "" => return Err(scanner.error("send needs a file")),
            target => Verb::Send(target.into()),
        },
        "d" | "dp" | "dn" | "dl" => {
            scanner.at = at + 1;
            Verb::Delete
        }
        "rotate" => Verb::Rotate(signed(scanner, "rotate needs a number of lines")?),
        "slide" => {
            scanner
                .take("/")
                .ok_or(scanner.error("slide needs a /regex/ and a number of places"))?;
            let pattern = Pattern::parse(scanner, '/')?;
            Verb::Inline(Inline::Slide(
                pattern,
                signed(scanner, "slide needs a number of places")? as isize,
            ))
        }
        "columns" => Verb::Inline(Inline::Columns(columns(scanner)?)),
        "swap" => match Addresses::parse(scanner)? {
            other if other.is_empty() => return Err(scanner.error("swap needs a second range")),
            other => Verb::Swap(other),
        },
        "gather" => {
            scanner.take("/").ok_or(scanner.error("gather needs a /regex/"))?;
            Verb::Gather(Pattern::parse(scanner, '/')?, Addresses::parse(scanner)?)
        }
        "reverse" => Verb::Reverse,
        "sort" => match Box::<Sort>::new(rest(scanner)?) {
            sort if sort.is_inline() && !sort.is_deep() => Verb::Inline(Inline::Sort(sort)),
            sort => Verb::Sort(sort),
        },
        "unique" => Verb::Unique,
        "g" | "v" => Verb::Global(Box::new(global(word == "v", scanner)?)),
        "" if scanner.take("!").is_some() => match scanner.take_while(|_| true).trim() {
            "" => return Err(scanner.error("! needs a shell command")),
            script => Verb::Filter(script.into()),
        },
        _ => {
            if let Some((_, meant)) = HABITS.iter().find(|(start, _)| word.starts_with(start)) {
                return Err(Error::new(at, format!("'{word}' is no command: write {meant}")));
            }
            let name = if word.is_empty() {
                scanner.rest().chars().take(1).collect()
            } else {
                word.to_owned()
            };
            let is_eds = match name.as_bytes() {
                [b'k', _] => true,
                _ => name.len() == 1 && ED_ONLY.contains(&name),
            };
            let what =
                if is_eds { "an ed command that rotedit lacks" } else { "no command of rotedit's" };
            let advice = match KEYS.iter().find(|(command, _)| *command == word) {
                Some((_, key)) => format!("in the editor, press {key}"),
                None => WHAT_WE_HAVE.into(),
            };
            return Err(Error::new(at, format!("'{name}' is {what}: {advice}")));
        }
    })
}

fn signed(scanner: &mut Scanner, complaint: &str) -> Result<i64, Error> {
    let sign = if scanner.take("+-") == Some('-') { -1 } else { 1 };
    Ok(sign * scanner.number()?.ok_or(scanner.error(complaint))?)
}

/// `city,3,"last, first"`
fn columns(scanner: &mut Scanner) -> Result<Vec<String>, Error> {
    let mut names = Vec::new();
    while names.is_empty() || scanner.take(",").is_some() {
        let name = match scanner.take("\"'") {
            Some(quote) => (scanner.take_while(|c| c != quote), scanner.take("\"'")).0,
            None => scanner.take_while(|c| c != ',').trim_end(),
        };
        if name.is_empty() {
            return Err(scanner.error("columns needs names or numbers, with commas between them"));
        }
        names.push(name.into());
    }
    Ok(names)
}

fn global(is_inverted: bool, scanner: &mut Scanner) -> Result<Global, Error> {
    let delimiter =
        scanner.take("/?|#:,;@").ok_or(scanner.error("g and v need a /regex/ and a command"))?;
    let pattern = Pattern::parse(scanner, delimiter)?;
    let range = Addresses::parse(scanner)?;
    let at = scanner.at;
    let word = scanner.take_while(|c| c.is_ascii_alphabetic());
    if matches!(word, "g" | "v") {
        return Err(Error::new(at, "g and v cannot run each other"));
    }
    match verb(word, at, scanner)? {
        Verb::Go => Err(Error::new(at, "g and v need a command after the regex, such as d")),
        verb => Ok(Global { pattern, is_inverted, command: LineCommand { range, verb } }),
    }
}

fn editor_command(word: &str, scanner: &mut Scanner) -> Result<EditorCommand, Error> {
    Ok(match word {
        "strategy" => EditorCommand::Strategy(name(scanner)?),
        "encoding" => EditorCommand::Reload(Some(name(scanner)?)),
        "open" => match scanner.take_while(|_| true).trim() {
            "" => return Err(scanner.error("open needs a file")),
            path => EditorCommand::Open(path.into()),
        },
        "write" | "w" | "save" | "wq" => {
            // From habit. It must not become the name of a file, and forces nothing.
            if scanner.rest().starts_with('!') {
                scanner.at += 1;
            }
            let path = scanner.peek().map(|_| scanner.take_while(|_| true).trim_end().into());
            EditorCommand::Write { path, then_quit: word == "wq" }
        }
        "quit" | "q" | "exit" if scanner.take("!").is_some() => EditorCommand::Discard,
        "quit" | "q" | "exit" => EditorCommand::Quit,
        "diff" => EditorCommand::Diff,
        "reload" => EditorCommand::Reload(None),
        "suspend" => EditorCommand::Suspend,
        _ => EditorCommand::Abort,
    })
}

fn rest<T: FromStr<Err: Display>>(scanner: &mut Scanner) -> Result<T, Error> {
    scanner.peek();
    let at = scanner.at;
    let rest = scanner.take_while(|_| true);
    // A last tab may be the argument of `-t`.
    rest.trim_end_matches(' ').parse().map_err(|error| Error::new(at, error))
}

fn name<T: FromStr<Err: Display>>(scanner: &mut Scanner) -> Result<T, Error> {
    scanner.peek();
    let at = scanner.at;
    scanner.take_while(|c| c != ' ').parse().map_err(|error| Error::new(at, error))
}
