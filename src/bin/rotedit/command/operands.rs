//! The parsers of what follows a command's name.

use std::{fmt::Display, str::FromStr};

use rotedit::Sort;

use super::{
    Addresses, Command, EditorCommand, Error, LineCommand, address::TypedRegex,
    parse::parse_command, scanner::Scanner,
};

/// What follows the name of a command that changes text. Each command fills the fields that it needs.
#[derive(Default)]
pub(super) struct Operands {
    pub(super) target: Addresses,
    pub(super) regex: TypedRegex,
    pub(super) number: isize,
    /// A file or a shell command, or the names of columns.
    pub(super) texts: Vec<String>,
    pub(super) sort: Option<Sort>,
    /// The command that `g` or `v` runs.
    pub(super) inner: Option<Box<LineCommand>>,
}

type Parsed = Result<Operands, Error>;

pub(super) fn nothing(_: &mut Scanner) -> Parsed {
    Ok(Operands::default())
}

pub(super) fn target(scanner: &mut Scanner) -> Parsed {
    Ok(Operands { target: Addresses::parse(scanner)?, ..Operands::default() })
}

pub(super) fn parent(scanner: &mut Scanner) -> Parsed {
    required_target(scanner, "into needs the line of a parent, or 0")
}

pub(super) fn second_range(scanner: &mut Scanner) -> Parsed {
    required_target(scanner, "swap needs a second range")
}

fn required_target(scanner: &mut Scanner, complaint: &str) -> Parsed {
    let operands = target(scanner)?;
    if operands.target.is_empty() { Err(scanner.error(complaint)) } else { Ok(operands) }
}

pub(super) fn file(scanner: &mut Scanner) -> Parsed {
    Ok(Operands { texts: vec![text(scanner, "send needs a file")?], ..Operands::default() })
}

pub(super) fn script(scanner: &mut Scanner) -> Parsed {
    Ok(Operands { texts: vec![text(scanner, "! needs a shell command")?], ..Operands::default() })
}

pub(super) fn amount(scanner: &mut Scanner) -> Parsed {
    Ok(Operands {
        number: signed(scanner, "rotate needs a number of lines")?,
        ..Operands::default()
    })
}

pub(super) fn regex_and_target(scanner: &mut Scanner) -> Parsed {
    Ok(Operands { regex: regex(scanner, "/", "gather needs a /regex/")?, ..target(scanner)? })
}

pub(super) fn regex_and_distance(scanner: &mut Scanner) -> Parsed {
    let regex = regex(scanner, "/", "slide needs a /regex/ and a number of places")?;
    Ok(Operands {
        regex,
        number: signed(scanner, "slide needs a number of places")?,
        ..Operands::default()
    })
}

pub(super) fn regex_and_command(scanner: &mut Scanner) -> Parsed {
    let regex = regex(scanner, "/?|#:,;@", "g and v need a /regex/ and a command")?;
    // `.` is the marked line, which a command without a range takes too.
    let range = Some(Addresses::parse(scanner)?).filter(|it| !it.is_current()).unwrap_or_default();
    let at = scanner.at;
    if matches!(scanner.rest().split(|c: char| !c.is_ascii_alphabetic()).next(), Some("g" | "v")) {
        return Err(Error::new(at, "g and v cannot run each other"));
    }
    match parse_command(range, scanner)? {
        Command::Lines(inner) => Ok(Operands { regex, inner: Some(inner), ..Operands::default() }),
        _ => Err(Error::new(at, "g and v need a command after the regex, such as d")),
    }
}

pub(super) fn sort(scanner: &mut Scanner) -> Parsed {
    Ok(Operands { sort: Some(rest(scanner)?), ..Operands::default() })
}

/// `city,3,"last, first"`
pub(super) fn columns(scanner: &mut Scanner) -> Parsed {
    let mut names = Vec::new();
    while names.is_empty() || scanner.take(",").is_some() {
        let name = match scanner.take("\"'") {
            // The library takes a name in double quotes for no number.
            Some(quote) => {
                format!("\"{}\"", (scanner.take_while(|c| c != quote), scanner.take("\"'")).0)
            }
            None => scanner.take_while(|c| c != ',').trim_end().into(),
        };
        if name.is_empty() || name == "\"\"" {
            return Err(scanner.error("columns needs names or numbers, with commas between them"));
        }
        names.push(name);
    }
    Ok(Operands { texts: names, ..Operands::default() })
}

pub(super) fn write(scanner: &mut Scanner, then_quit: bool) -> EditorCommand {
    // Vim's users type `w!`. The `!` must not become the name of a file, and it forces nothing.
    if scanner.rest().starts_with('!') {
        scanner.at += 1;
    }
    let path = scanner.peek().map(|_| scanner.take_while(|_| true).trim_end().into());
    EditorCommand::Write { path, then_quit }
}

pub(super) fn quit(scanner: &mut Scanner) -> Result<EditorCommand, Error> {
    Ok(if scanner.take("!").is_some() { EditorCommand::Discard } else { EditorCommand::Quit })
}

fn regex(scanner: &mut Scanner, delimiters: &str, complaint: &str) -> Result<TypedRegex, Error> {
    let delimiter = scanner.take(delimiters).ok_or(scanner.error(complaint))?;
    TypedRegex::parse(scanner, delimiter)
}

/// The rest of the command, which must not be blank.
pub(super) fn text(scanner: &mut Scanner, complaint: &str) -> Result<String, Error> {
    match scanner.take_while(|_| true).trim() {
        "" => Err(scanner.error(complaint)),
        text => Ok(text.into()),
    }
}

fn signed(scanner: &mut Scanner, complaint: &str) -> Result<isize, Error> {
    let sign = if scanner.take("+-") == Some('-') { -1 } else { 1 };
    Ok(sign * scanner.number()?.ok_or(scanner.error(complaint))? as isize)
}

pub(super) fn rest<T: FromStr<Err: Display>>(scanner: &mut Scanner) -> Result<T, Error> {
    scanner.peek();
    let at = scanner.at;
    let rest = scanner.take_while(|_| true);
    // A last tab may be the argument of `-t`.
    rest.trim_end_matches(' ').parse().map_err(|error| Error::new(at, error))
}

pub(super) fn name<T: FromStr<Err: Display>>(scanner: &mut Scanner) -> Result<T, Error> {
    scanner.peek();
    let at = scanner.at;
    scanner.take_while(|c| c != ' ').parse().map_err(|error| Error::new(at, error))
}
