//! The commands for items within a line. They go by the file's own format, even under the rule `line`.

use super::{Error, address::no_match, outcome::Done, session::Call};
use crate::text::count;

pub(super) fn slide(Call { session, buffer, operands, records, .. }: Call) -> Result<Done, Error> {
    let (rule, regex) = (session.language(), session.context.regex(&operands.regex)?);
    let matching = buffer.matching_lines(records.chosen_lines(), regex)?;
    match buffer.slide_matches(&rule, &matching, regex, operands.number)? {
        0 => Err(no_match(&operands.regex, regex)),
        moved => Ok(Done::new(format!("moved {}", count(moved, "item")), records.chosen_lines())),
    }
}

pub(super) fn columns(
    Call { session, buffer, operands, records, named }: Call,
) -> Result<Done, Error> {
    let names = Vec::from_iter(operands.texts.iter().map(String::as_str));
    let line = named.filter(|it| it.len() < buffer.len()).map(|it| it.start);
    buffer.put_columns_first(&session.language(), line, &names)?;
    Ok(Done::new(format!("put {} first", count(names.len(), "column")), records.chosen_lines()))
}
