//! The `rotedit` program: arguments, then a batch run or the editor. See docs/architecture.md.

mod batch;
mod cli;
mod command;
mod diff;
mod editor;
mod explain;
mod interactive;
mod os;
mod progress;
#[cfg(test)]
mod random_use;
mod source;
mod terminal;
mod text;
mod view;

use std::{
    fmt::Display,
    io::{self, ErrorKind, Write},
    path::Path,
    process::ExitCode,
};

use clap::Parser;
use rotedit::file::{self, Document};
use rotedit::memory;

use cli::Arguments;

/// Why the program ends with status 1.
pub struct Failure(String);

impl Failure {
    /// The reasons have been given already.
    const TOLD: Self = Self(String::new());

    fn new(what: impl Display, why: &impl Display) -> Self {
        Self(format!("{what}: {}", text::reason(why)))
    }

    fn to_read(path: Option<&Path>, why: &impl Display) -> Self {
        Self::new(
            format_args!("cannot read {}", path.map_or("standard input".into(), os::show)),
            why,
        )
    }
}

fn main() -> ExitCode {
    let parsed = Arguments::try_parse().and_then(|arguments| Ok((arguments.files()?, arguments)));
    let (files, arguments) = match parsed {
        Ok(parsed) => parsed,
        Err(error) if error.use_stderr() => {
            // The message quotes the arguments, which can hold anything.
            for line in error.to_string().lines() {
                let _ = writeln!(io::stderr(), "{}", text::visible(line));
            }
            return ExitCode::from(2);
        }
        Err(help) => help.exit(),
    };
    os::prepare();
    let outcome = if arguments.man {
        printed(Arguments::write_manual(&mut io::stdout()))
    } else if let Some(shell) = arguments.completions {
        printed(Arguments::write_completions(shell, &mut io::stdout()))
    } else if arguments.commands.is_empty() {
        interactive::run(&arguments, files)
    } else {
        batch::run(&arguments, &Vec::from_iter(files.into_iter().map(|(input, _)| input)))
    };
    let Err(Failure(message)) = outcome else { return ExitCode::SUCCESS };
    if !message.is_empty() {
        complain(&message);
    }
    ExitCode::FAILURE
}

fn print(document: &Document) -> Result<(), Failure> {
    let write = |out| match os::prints_characters() {
        true => Ok(document.buffer().write_to(out)?),
        false => document.write_to(out),
    };
    match os::standard_output().map_err(file::Error::Io).and_then(write) {
        Err(file::Error::Io(error)) => printed(Err(error)),
        result => result.map_err(|error| Failure::new("cannot print the result", &error)),
    }
}

/// A reader that has had enough is no failure.
fn printed(result: io::Result<()>) -> Result<(), Failure> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::new("cannot print", &error))
        }
        _ => Ok(()),
    }
}

fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "rotedit: {}", text::visible(message));
}
