//! `rotedit -e`: commands without a screen.

use std::{
    fs::File,
    io::{self, Write},
    path::Path,
};

use rotedit::{
    LineBuffer,
    file::{self, Document, OpenOptions},
};

use crate::{
    Failure,
    cli::Arguments,
    command::{self, Command, LineCommand, Session},
    editor::backup_notice,
    explain::{Cell, Picture, Trace},
    os, text,
};

/// `--explain` shows a rotation of up to this many lines whole.
const ROOM: usize = 26;

pub fn run(arguments: &Arguments, path: Option<&Path>) -> Result<(), Failure> {
    // All of them first, so that a typing error costs no load.
    let commands: Vec<_> =
        arguments.commands.iter().map(|source| parse(source)).collect::<Result<_, _>>()?;
    let mut document = open(arguments, path).map_err(|error| Failure::to_read(path, &error))?;
    if let Some(notice) = backup_notice(&document) {
        crate::complain(&notice);
    }

    let buffer = document.buffer_mut();
    buffer.set_strategy(arguments.strategy);
    let mut session = Session::new(buffer.len());
    for (command, source) in commands.iter().zip(&arguments.commands) {
        let mut steps = String::new();
        let mut watcher = |buffer: &LineBuffer, trace| {
            if arguments.explain {
                steps += &explanation(source, buffer, &trace);
            }
        };
        let report =
            session.run(command, buffer, &mut watcher).map_err(|e| Failure(e.describe(source)))?;
        if arguments.explain {
            if steps.is_empty() && command.edits() {
                steps = format!("{}: {report}\n", text::visible(source));
            }
            let _ = io::stderr().write_all(steps.as_bytes());
        }
    }

    match path.filter(|_| arguments.in_place) {
        Some(_) if !document.is_modified() => Ok(()),
        Some(path) => os::without_interruption(|| document.save())
            .map_err(|error| Failure::new(format_args!("cannot save {}", os::show(path)), &error)),
        None => match document.write_to(io::stdout().lock()) {
            Err(file::Error::Io(error)) => crate::printed(Err(error)),
            result => result.map_err(|error| Failure::new("cannot print the result", &error)),
        },
    }
}

fn parse(source: &str) -> Result<LineCommand, Failure> {
    let parsed = command::parse(source).and_then(|command| match command {
        Command::Lines(command) => Ok(command),
        Command::Editor(_) => Err(command::Error::new(0, "this works only at the editor's prompt")),
    });
    parsed.map_err(|error| Failure(error.describe(source)))
}

fn open(arguments: &Arguments, path: Option<&Path>) -> Result<Document, file::Error> {
    let options = OpenOptions::new().encoding(arguments.encoding);
    match path {
        None => options.read(io::stdin().lock()),
        Some(path) if os::is_pipe(path) && !arguments.in_place => options.read(File::open(path)?),
        Some(path) => options.open(path),
    }
}

fn explanation(source: &str, buffer: &LineBuffer, trace: &Trace) -> String {
    let picture = Picture::new(trace, Some(buffer), ROOM);
    let row = |cells: &[Cell]| {
        cells.iter().map(|&cell| picture.label(cell)).collect::<Vec<_>>().join(" ")
    };
    let width = picture.caption_width();
    let steps = picture.frames.iter().map(|frame| {
        let aside = if frame.aside.is_empty() { "" } else { "   aside: " };
        format!("  {:width$}   {}{aside}{}\n", frame.caption, row(&frame.cells), row(&frame.aside))
    });
    let steps: String = steps.collect();
    format!("{}: {}\n{steps}  {}\n", text::visible(source), trace.title(), trace.summary())
}
