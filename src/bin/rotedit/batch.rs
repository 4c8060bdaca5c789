//! `rotedit -e`: commands without a screen.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, BufWriter, ErrorKind, IsTerminal, Read, Write},
    mem::take,
    path::Path,
};

use rotedit::{
    Line, LineBuffer,
    file::{self, Document, OpenOptions, SaveOptions},
};

use crate::{
    Failure,
    cli::{Arguments, InputPath},
    command::{self, Command, Outbox, Pending, Session},
    diff,
    explain::{Cell, Move, Picture},
    os,
    progress::Progress,
    source::{backup_notice, binary_notice},
    text,
};

/// `--explain` shows a rotation of up to this many lines whole.
const ROOM: usize = 26;
/// Blanks over the longest report of progress.
const WIPE: &str = "\r                              \r";

struct Batch<'a> {
    arguments: &'a Arguments,
    commands: Vec<Command>,
    sends: bool,
    progress: Progress,
    pending: Pending,
}

pub fn run(arguments: &Arguments, inputs: &[InputPath]) -> Result<(), Failure> {
    // All the commands are parsed first, so that a typing error is found before a long load.
    let commands: Vec<_> =
        arguments.commands.iter().map(|source| parse(source)).collect::<Result<_, _>>()?;
    let sends = commands.iter().any(|command| matches!(command, Command::Lines(it) if it.sends()));
    if sends && !(arguments.in_place || arguments.check || arguments.diff) {
        return Err(Failure("send changes two files, so it needs -i, --diff or --check".into()));
    }
    let pending = Pending::default();
    let mut batch = Batch { arguments, commands, sends, progress: Progress::default(), pending };
    if io::stderr().is_terminal() {
        let progress = batch.progress.clone();
        let show = |report: &str| drop(io::stderr().write_all([WIPE, report].concat().as_bytes()));
        // If the thread cannot start, the command still runs, without a progress line.
        let _ = std::thread::Builder::new().spawn(move || progress.watch(show));
    }
    let mut outcome = Ok(());
    for (index, input) in inputs.iter().enumerate() {
        let (is_one_of_many, is_last) = (inputs.len() > 1, index + 1 == inputs.len());
        if let Err(Failure(message)) = batch.process(input.as_deref(), is_one_of_many, is_last) {
            outcome = Err(Failure::TOLD);
            if !message.is_empty() {
                crate::complain(&message);
            }
        }
    }
    for document in take(&mut batch.pending).into_documents() {
        batch.print_change(&document, document.path(), None)?;
        outcome = Err(Failure::TOLD);
    }
    outcome
}

fn parse(source: &str) -> Result<Command, Failure> {
    let parsed = command::parse(source).and_then(|command| match command {
        Command::Editor(_) => Err(command::Error::new(0, "this works only at the editor's prompt")),
        command => Ok(command),
    });
    parsed.map_err(|error| Failure(error.describe(source)))
}

impl Batch<'_> {
    fn process(
        &mut self,
        path: Option<&Path>,
        is_named: bool,
        is_last: bool,
    ) -> Result<(), Failure> {
        let known_as = path.or(self.arguments.stdin_filename.as_deref());
        let (name, mut piped) = (known_as.map_or("standard input".into(), os::show), None);
        let mut document = match path.filter(|_| self.sends).and_then(|it| self.pending.lend(it)) {
            Some(document) => document,
            None => self.open(path, &mut piped).map_err(|error| Failure::to_read(path, &error))?,
        };
        // A commit hook gets any file whose name looks like text.
        let needs_markers = |it: &Command| matches!(it, Command::Lines(it) if it.needs_markers());
        let is_passed_over = || {
            let has_marker =
                |line: Line| memchr::memmem::find(&line.bytes(), b"keep-sorted").is_some();
            self.commands.iter().all(needs_markers) && !document.buffer().lines().any(has_marker)
        };
        if let Some(notice) = binary_notice(&document).filter(|_| !is_passed_over()) {
            return Err(Failure::to_read(path, &notice));
        }
        if let Some(notice) = backup_notice(&document) {
            crate::complain(&notice);
        }
        let mut session = Session::new(self.progress.clone());
        session.outbox = Outbox::of(&document, self.arguments.encoding);
        session.outbox.pending = take(&mut self.pending);
        let applied = self.apply(&mut session, document.buffer_mut(), known_as, path.is_none());
        let mut outbox = session.outbox;
        self.pending = take(&mut outbox.pending);
        if let Err(cause) = applied {
            outbox.documents.into_iter().chain([document]).for_each(|it| self.pending.restore(it));
            return Err(Failure(if is_named { format!("{name}: {cause}") } else { cause }));
        }

        let Arguments { check, diff, in_place, .. } = *self.arguments;
        let is_same = || match (&piped, path) {
            _ if !document.is_modified() => true,
            (Some(bytes), _) => has_bytes_of(&document, &bytes[..]),
            (_, path) => (path.and_then(|path| File::open(path).ok())).is_some_and(|file| {
                has_bytes_of(&document, BufReader::with_capacity(1 << 16, file))
            }),
        };
        let outcome = if !check && !diff && !in_place {
            crate::print(&document)
        } else if self.sends && (check || diff) && piped.is_none() {
            let source = (!is_same()).then_some(document);
            source.into_iter().chain(outbox.documents).for_each(|it| self.pending.keep(it));
            return Ok(());
        } else if outbox.documents.is_empty() && is_same() {
            Ok(())
        } else if diff || check {
            outbox.documents.into_iter().for_each(|it| self.pending.keep(it));
            self.print_change(&document, known_as, piped.as_deref()).and(Err(Failure::TOLD))
        } else {
            let save = |_| self.save(&mut document, &mut outbox, &name);
            self.slowly("Saving", || os::without_interruption(save))
        };
        if is_last {
            // The system frees a huge text faster than we would.
            std::mem::forget(document);
        }
        outcome
    }

    /// Prints the diff of `document`, or under `--check` its name.
    fn print_change(
        &self,
        document: &Document,
        path: Option<&Path>,
        piped: Option<&[u8]>,
    ) -> Result<(), Failure> {
        match self.arguments.diff {
            true => print_diff(document, path, piped),
            false => crate::printed(writeln!(
                io::stdout(),
                "{}",
                path.map_or("standard input".into(), os::show)
            )),
        }
    }

    /// What comes from a pipe cannot be read again, so `--check` and `--diff` keep it in `piped`.
    fn open(
        &self,
        path: Option<&Path>,
        piped: &mut Option<Vec<u8>>,
    ) -> Result<Document, file::Error> {
        // With a `send`, the user may have named the encoding of the other file.
        let options =
            OpenOptions::new().encoding(self.arguments.encoding).spare_unicode(self.sends);
        let mut pipe: Box<dyn Read> = match path {
            None => Box::new(os::standard_input()),
            Some(path) if os::is_pipe(path) && !self.arguments.in_place => {
                Box::new(File::open(path)?)
            }
            Some(path) => return self.slowly("Loading", || options.open(path)),
        };
        if !self.arguments.check && !self.arguments.diff {
            return options.read(pipe);
        }
        let bytes = piped.insert(Vec::new());
        pipe.read_to_end(bytes)?;
        options.read(&bytes[..])
    }

    /// Runs the commands on `buffer`, in order.
    fn apply(
        &self,
        session: &mut Session,
        buffer: &mut LineBuffer,
        path: Option<&Path>,
        is_piped: bool,
    ) -> Result<(), String> {
        buffer.set_strategy(self.arguments.strategy);
        buffer.set_progress(self.progress.listener());
        session.set_current(buffer.len());
        session.set_file(path, buffer);
        session.rule = self.arguments.rule().map(|rule| rule.for_file(path, buffer));
        // Vim puts what a filter writes to standard error into the text.
        let is_filter = is_piped && !self.arguments.check && !self.arguments.diff;
        let (is_watched, name) =
            (io::stderr().is_terminal(), path.map_or("standard input".into(), os::show));
        for (index, (command, source)) in
            self.commands.iter().zip(&self.arguments.commands).enumerate()
        {
            session.is_last_command = index + 1 == self.commands.len();
            match command {
                Command::Records(rule) => session.rule = Some(rule.for_file(path, buffer)),
                Command::Go(range) => {
                    session.go(range, buffer).map_err(|it| it.describe(source))?
                }
                Command::Lines(_) | Command::Editor(_) => {}
            }
            let Command::Lines(command) = command else { continue };
            let done = self.slowly(command.label(), || session.run(command, None, buffer));
            let done = done.map_err(|error| error.describe(source))?;
            for note in done.notes().filter(|_| is_watched || !is_filter) {
                crate::complain(&format!("{name}: {note}"));
            }
            if let Some(hint) = done.hint.as_ref().filter(|_| is_watched) {
                crate::complain(hint);
            }
            if self.arguments.explain {
                let steps = match &done.moved {
                    Some(moved) => explanation(source, buffer, moved),
                    None => format!("{}: {}\n", text::visible(source), done.summary()),
                };
                let _ = io::stderr().write_all(steps.as_bytes());
            }
        }
        if session.has_unchecked_edit && !self.arguments.force {
            let error = self.slowly("Parsing", || {
                match buffer.new_syntax_error(&session.language(), path)? {
                    Some(error) => Ok(Some(error.to_string())),
                    None => session.outbox.new_syntax_error(),
                }
            });
            if let Some(error) = error.map_err(|it| it.to_string())? {
                return Err(format!("{error}. Nothing was changed: --force lets it through"));
            }
        }
        Ok(())
    }

    fn save(
        &self,
        document: &mut Document,
        outbox: &mut Outbox,
        name: &str,
    ) -> Result<(), Failure> {
        let Arguments { no_recovery, force, .. } = *self.arguments;
        let options = SaveOptions::new().backup_in_memory(no_recovery).ignore_appenders(force);
        let has_sent = !outbox.documents.is_empty();
        if has_sent {
            command::require_savable(document)
                .map_err(|it| Failure(format!("cannot save {name}: {it}")))?;
            outbox.save(options).map_err(Failure)?;
        }
        options.save(document).map_err(|error| {
            let Failure(mut message) = Failure::new(format_args!("cannot save {name}"), &error);
            if matches!(error, file::Error::BeingAppendedTo { .. }) {
                message += ": stop that program, or add --force";
            }
            if has_sent {
                let others = Vec::from_iter(
                    outbox.documents.iter().filter_map(Document::path).map(os::show),
                );
                message += &format!(
                    ". The lines that were sent are now both there and in {}",
                    others.join(", ")
                );
            }
            Failure(message)
        })
    }

    /// Does `work`, which shows its progress if it takes long, and leaves no trace of that.
    fn slowly<T>(&self, label: &'static str, work: impl FnOnce() -> T) -> T {
        let task = self.progress.begin(label);
        let result = work();
        drop(task);
        if self.progress.take_was_shown() {
            let _ = io::stderr().write_all(WIPE.as_bytes());
        }
        result
    }
}

fn print_diff(
    document: &Document,
    path: Option<&Path>,
    piped: Option<&[u8]>,
) -> Result<(), Failure> {
    let mut new = Collector(Vec::new());
    document
        .write_to(&mut new)
        .map_err(|error| Failure::new("cannot print the changes", &error))?;
    // The target of a `send` may be a new file, which has no old text.
    let stored = path.filter(|it| piped.is_none() && it.exists()).map(std::fs::read).transpose();
    let stored = stored.map_err(|error| Failure::to_read(path, &error))?;
    let (texts, is_terminal) =
        ((piped.or(stored.as_deref()), &new.0[..]), io::stdout().is_terminal());
    crate::printed(
        os::standard_output()
            .and_then(|out| diff::write(&mut BufWriter::new(out), path, texts, is_terminal)),
    )
}

/// Whether saving `document` would write just what `original` gives.
fn has_bytes_of(document: &Document, original: impl BufRead) -> bool {
    struct Matching<R>(R);
    impl<R: BufRead> Write for Matching<R> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let expected = self.0.fill_buf()?;
            let len = expected.len().min(bytes.len());
            if expected[..len] != bytes[..len] {
                return Err(ErrorKind::InvalidData.into());
            }
            self.0.consume(len);
            Ok(len)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let mut rest = Matching(original);
    document.write_to(&mut rest).is_ok() && rest.0.fill_buf().is_ok_and(<[u8]>::is_empty)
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

/// Keeps what is written to it.
struct Collector(Vec<u8>);

impl Write for Collector {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        rotedit::memory::reserve(&mut self.0, bytes.len())
            .map_err(|_| io::ErrorKind::OutOfMemory)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
