//! The editor's run: load, then event, action, frame until it ends, however it ends.

use std::{
    fs::File,
    io::{self, IsTerminal, Read},
    panic::{self, AssertUnwindSafe},
    path::Path,
    time::{Duration, Instant},
};

use rotedit::file::{self, Document, OpenOptions};

use crate::{
    Failure,
    cli::Arguments,
    complain,
    editor::{Action, Editor, Mode, Place, Request, Settings},
    os,
    progress::Progress,
    terminal::{self, Event, Terminal},
    text,
};

/// A larger file shows its first bytes while it loads.
const LOADS_AT_ONCE: u64 = 4 << 20;
const PREVIEW: u64 = 64 << 10;
/// A flood of keys is drawn this often, and not after every read.
const FRAME: Duration = Duration::from_millis(16);

enum Ending {
    Quit,
    Abort,
    Signal(i32),
}

pub fn run(
    arguments: &Arguments,
    path: Option<&Path>,
    place: Option<Place>,
) -> Result<(), Failure> {
    let settings = Settings {
        strategy: arguments.strategy,
        encoding: arguments.encoding,
        readonly: arguments.readonly,
        tab_width: arguments.tab_width.into(),
    };
    let progress = Progress::default();
    let start = |document| {
        let mut editor = Editor::new(document, settings, progress.clone());
        place.into_iter().for_each(|place| editor.go_to(place));
        editor
    };
    panic::set_hook(Box::new(|panic| {
        if std::thread::current().name() == Some("main") {
            terminal::restore();
        }
        complain(&panic.to_string().replace('\n', " "));
    }));

    // What is wrong with the file comes before the lack of a terminal.
    let mut terminal = Terminal::open(!arguments.no_mouse, &progress);
    if let (Ok(terminal), Some(head)) =
        (&mut terminal, path.and_then(|path| preview(path, settings, place)))
    {
        let mut editor = start(head);
        editor.loading = path.map(Path::to_owned);
        terminal
            .draw(&mut editor)
            .map_err(|error| Failure::new("cannot use the terminal", &error))?;
    }
    let document =
        load(path, settings, &progress).map_err(|error| Failure::to_read(path, &error))?;
    let mut terminal =
        terminal.map_err(|error| Failure::new("no terminal to edit on (-e needs none)", &error))?;
    let mut editor = start(document);
    editor.look_for_leftovers();
    // What was typed at the preview was meant for the text. As an answer it could discard a copy.
    if terminal.is_ours() && matches!(editor.mode, Mode::Question(_)) {
        terminal.drop_waiting_keys();
    }

    let ending = panic::catch_unwind(AssertUnwindSafe(|| edit(&mut editor, &mut terminal)));
    // The text comes first: restoring a stalled terminal could block.
    let rescued =
        if matches!(ending, Ok(Ok(Ending::Quit | Ending::Abort))) { None } else { editor.rescue() };
    drop(terminal);
    match rescued {
        Some(Ok(copy)) => complain(&format!("unsaved text is kept in {}", os::show(&copy))),
        Some(Err(error)) => complain(&format!("unsaved text is lost: {}", text::reason(&error))),
        None => {}
    }
    // The system frees a huge text faster than we would.
    std::mem::forget(editor);
    match ending {
        Ok(Ok(Ending::Quit)) => Ok(()),
        Ok(Ok(Ending::Abort)) => Err(Failure("aborted".into())),
        Ok(Ok(Ending::Signal(number))) => {
            os::die_of(number);
            Err(Failure(format!("ended by signal {number}")))
        }
        Ok(Err(error)) => Err(Failure::new("the terminal is gone", &error)),
        Err(_) => Err(Failure("stopped by the bug above".into())),
    }
}

/// The start of a large file, or nothing at all if that is not where the user wants to be.
fn preview(path: &Path, settings: Settings, place: Option<Place>) -> Option<Document> {
    path.metadata().ok().filter(|file| file.is_file() && file.len() > LOADS_AT_ONCE)?;
    let head =
        OpenOptions::new().encoding(settings.encoding).read(File::open(path).ok()?.take(PREVIEW));
    let has_place = |head: &Document| {
        place.is_none_or(|place| place.line.is_some_and(|line| line <= head.buffer().len()))
    };
    Some(head.ok().filter(has_place).unwrap_or_default())
}

fn load(
    path: Option<&Path>,
    settings: Settings,
    progress: &Progress,
) -> Result<Document, file::Error> {
    let task = progress.begin(if path.is_some() { "Loading" } else { "Reading standard input" });
    let report = |share| task.report(share);
    let options =
        OpenOptions::new().encoding(settings.encoding).allow_missing(true).progress(&report);
    match path {
        Some(path) => options.open(path),
        None if io::stdin().is_terminal() => options.read(io::empty()),
        None => options.read(io::stdin().lock()),
    }
}

fn edit(editor: &mut Editor, terminal: &mut Terminal) -> io::Result<Ending> {
    editor.interrupted = terminal.key_watcher()?;
    let mut drawn: Option<Instant> = None;
    loop {
        let timeout = editor.keep_recovery();
        if drawn.is_none_or(|at| at.elapsed() >= FRAME)
            || !(editor.interrupted)()
            || !terminal.is_ours()
        {
            editor.find_as_typed();
            terminal.draw(editor)?;
            drawn = Some(Instant::now());
        }
        for event in terminal.wait(timeout)? {
            match event {
                Event::Signal(number) => return Ok(Ending::Signal(number)),
                Event::Action(action) => {
                    panic_on_request(&action);
                    editor.apply(action);
                }
            }
            for request in std::mem::take(&mut editor.requests) {
                match request {
                    Request::Quit => return Ok(Ending::Quit),
                    Request::Abort => return Ok(Ending::Abort),
                    Request::SetClipboard(text) => terminal.set_clipboard(&text)?,
                    Request::Suspend => {
                        // A stopped process copies nothing, and may be killed as it stands.
                        editor.rescue();
                        terminal.suspend(true);
                    }
                }
            }
        }
    }
}

/// Lets the tests see what a panic does. Release builds do not have it.
fn panic_on_request(action: &Action) {
    debug_assert!(
        *action != Action::Help || std::env::var_os("ROTEDIT_PANIC_ON_F1").is_none(),
        "asked to panic"
    );
}
