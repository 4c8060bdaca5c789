//! `RANGE !COMMAND`

use super::{Error, outcome::Done, session::Call};
use crate::{
    memory, os,
    text::{self, count},
};

/// Replaces the lines with what a script makes of them. It gets them with LF, whatever their endings.
pub(super) fn run(Call { session, buffer, operands, records, .. }: Call) -> Result<Done, Error> {
    let (script, lines) = (&operands.texts[0], records.chosen_lines());
    let lines = if session.inserts_output { lines.end..lines.end } else { lines };
    let mut input = Vec::new();
    for line in buffer.lines().skip(lines.start).take(lines.len()) {
        memory::reserve(&mut input, line.len() + 1)?;
        input.extend_from_slice(&line.bytes());
        input.push(b'\n');
    }
    // The command has a process group of its own, which no signal to us would reach.
    let filtered = os::without_interruption(|has_signal| {
        os::filter(script, &input, || has_signal() || session.progress.is_cancelled())
    })
    .map_err(|error| format!("the command has failed: {}", text::reason(&error)))?
    .ok_or(rotedit::Error::Cancelled)?;
    let message = String::from_utf8_lossy(&filtered.message);
    let message = message
        .lines()
        .filter(|line| !line.trim().is_empty())
        .take(3)
        .collect::<Vec<_>>()
        .join("; ");
    if !filtered.status.success() {
        let colon = if message.is_empty() { "" } else { ": " };
        return Err(format!("the command has failed ({}){colon}{message}", filtered.status).into());
    }
    drop(input);
    let len = buffer.len();
    buffer.set_lines(lines.clone(), filtered.output)?;
    let new = lines.start..lines.end + buffer.len() - len;
    let report = match lines.len() {
        0 => format!("inserted {}", count(new.len(), "line")),
        old => format!("replaced {} with {}", count(old, "line"), new.len()),
    };
    Ok(Done { hint: Some(message).filter(|it| !it.is_empty()), ..Done::new(report, new) })
}
