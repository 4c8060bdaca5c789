//! From text to a command.

use super::{
    Addresses, Command, Error, LINE_COMMANDS, LineCommand, operands,
    scanner::Scanner,
    table::{CommandSpec, Kind},
};

/// The letters and signs of the GNU ed commands that are not here.
const ED_ONLY: &str = "aceEfGhHijklnpPQrsuVWxyz#=";
/// How the names start that other tools have for our commands. The first that fits counts.
const HABITS: [(&str, &str); 10] = [
    ("uniq", "unique"),
    ("dedup", "unique"),
    ("tac", "reverse"),
    ("rev", "reverse"),
    ("rec", "records"),
    ("sor", "sort"),
    ("mo", "m"),
    ("col", "columns"),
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
    if source.trim().is_empty() {
        return Err(Error::new(0, "the command is empty"));
    }
    let scanner = &mut Scanner::new(source);
    let command = parse_command(Addresses::parse(scanner)?, scanner)?;
    match scanner.peek() {
        None => Ok(command),
        Some(_) if matches!(scanner.rest(), "p" | "n" | "l") => {
            Err(scanner.error("printing is an ed command that rotedit lacks"))
        }
        Some(_) => Err(scanner.error(format!("unexpected '{}'", scanner.rest()))),
    }
}

/// Parses what follows `range`.
pub(super) fn parse_command(range: Addresses, scanner: &mut Scanner) -> Result<Command, Error> {
    let (at, rest) = (scanner.at, scanner.rest());
    let name = match scanner.take_while(|c| c.is_ascii_alphabetic()) {
        // ed's print flags follow `d` without a blank. A name that is no word is one character.
        "" | "dp" | "dn" | "dl" => &rest[..rest.chars().next().map_or(0, char::len_utf8)],
        word => word,
    };
    scanner.at = at + name.len();
    let spec = CommandSpec::find(name).ok_or_else(|| Error::new(at, unknown(name)))?;
    Ok(match &spec.kind {
        Kind::Lines(action) => Command::Lines(Box::new(LineCommand {
            range,
            action,
            operands: (action.parse)(scanner)?,
        })),
        Kind::Go => Command::Go(range),
        _ if !range.is_empty() => {
            return Err(Error::new(range.at, format!("{name} takes no address")));
        }
        Kind::Rule => Command::Records(operands::rest(scanner)?),
        Kind::Editor(parse) => Command::Editor(parse(scanner)?),
    })
}

/// The complaint about a `name` that is not in the table.
fn unknown(name: &str) -> String {
    if let Some((_, meant)) = HABITS.iter().find(|(start, _)| name.starts_with(start)) {
        return format!("'{name}' is no command: write {meant}");
    }
    let is_eds = matches!(name.as_bytes(), [b'k', _]) || name.len() == 1 && ED_ONLY.contains(name);
    let what = if is_eds { "an ed command that rotedit lacks" } else { "no command of rotedit's" };
    let ours = LINE_COMMANDS.iter().filter(|it| it.takes_range()).map(|it| it.name);
    match KEYS.iter().find(|(command, _)| *command == name) {
        Some((_, key)) => format!("'{name}' is {what}: in the editor, press {key}"),
        None => {
            format!("'{name}' is {what}: it has {} and records", Vec::from_iter(ours).join(", "))
        }
    }
}
