//! `rotedit -e`: commands without a screen.

use std::{
    fs::File,
    io::{self, Write},
    path::Path,
};

use rotedit::{
    LineBuffer,
    file::{self, Document, OpenOptions, SaveOptions},
};

use crate::{
    Failure,
    cli::Arguments,
    command::{self, Command, LineCommand, Session},
    explain::{Cell, Move, Picture},
    os,
    source::{backup_notice, binary_notice},
    text,
};

/// `--explain` shows a rotation of up to this many lines whole.
const ROOM: usize = 26;

pub fn run(arguments: &Arguments, path: Option<&Path>) -> Result<(), Failure> {
    // All of them first, so that a typing error costs no load.
    let commands: Vec<_> =
        arguments.commands.iter().map(|source| parse(source)).collect::<Result<_, _>>()?;
    let mut document = open(arguments, path).map_err(|error| Failure::to_read(path, &error))?;
    if let Some(notice) = binary_notice(&document) {
        return Err(Failure::to_read(path, &notice));
    }
    if let Some(notice) = backup_notice(&document) {
        crate::complain(&notice);
    }

    let buffer = document.buffer_mut();
    buffer.set_strategy(arguments.strategy);
    let mut session = Session::new(buffer.len());
    for (command, source) in commands.iter().zip(&arguments.commands) {
        let done = session.run(command, buffer).map_err(|e| Failure(e.describe(source)))?;
        if arguments.explain && command.edits() {
            let steps = match &done.moved {
                Some(moved) => explanation(source, buffer, moved),
                None => format!("{}: {}\n", text::visible(source), done.report),
            };
            let _ = io::stderr().write_all(steps.as_bytes());
        }
    }

    match path.filter(|_| arguments.in_place) {
        Some(_) if !document.is_modified() => Ok(()),
        Some(path) => os::without_interruption(|| {
            SaveOptions::new().backup_in_memory(arguments.no_recovery).save(&mut document)
        })
        .map_err(|error| Failure::new(format_args!("cannot save {}", os::show(path)), &error)),
        None => crate::print(&document),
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
        None => options.read(os::standard_input()),
        Some(path) if os::is_pipe(path) && !arguments.in_place => options.read(File::open(path)?),
        Some(path) => options.open(path),
    }
}

fn explanation(source: &str, buffer: &LineBuffer, moved: &Move) -> String {
    let mut text = String::new();
    for (rotation, trace) in moved.traces.iter().enumerate() {
        text += &format!("{}: {}\n", text::visible(source), trace.title());
        let picture = Picture::new(moved, rotation, buffer, ROOM);
        let row = |cells: &[Cell]| {
            cells.iter().map(|&cell| picture.label(cell)).collect::<Vec<_>>().join(" ")
        };
        let width = picture.caption_width();
        for frame in &picture.frames {
            let aside = if frame.aside.is_empty() { "" } else { "   aside: " };
            text += &format!(
                "  {:width$}   {}{aside}{}\n",
                frame.caption,
                row(&frame.cells),
                row(&frame.aside)
            );
        }
    }
    format!("{text}  {}\n", moved.summary())
}
