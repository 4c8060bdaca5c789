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
    cli::{Arguments, InputPath},
    complain,
    editor::{Action, Editor, Request, Settings, modes::Mode},
    os,
    progress::Progress,
    terminal::{self, Terminal},
    text::{self, Place, Start},
    view::{self, Frame},
};

/// A larger file shows its first bytes while it loads.
const LOADS_AT_ONCE: u64 = 4 << 20;
const PREVIEW: u64 = 64 << 10;
/// A flood of keys is drawn this often, and not after every read.
const FRAME: Duration = Duration::from_millis(16);

enum Exit {
    Quit,
    Print,
    Abort,
    Signal(i32),
}

pub fn run(
    arguments: &Arguments,
    mut files: Vec<(InputPath, Option<Start>)>,
) -> Result<(), Failure> {
    let progress = Progress::default();
    panic::set_hook(Box::new(|panic| {
        if std::thread::current().name() == Some("main") {
            terminal::restore();
        }
        complain(&panic.to_string().replace('\n', " "));
    }));
    // What is wrong with a file comes before the lack of a terminal.
    let mut terminal = Terminal::open(!arguments.no_mouse, &progress);
    let (mut handover, mut unread, mut shown, mut number) = (None, Vec::new(), 0, 0);
    let mut outcome = Ok(());
    while let Some((path, place)) = files.get(number).cloned() {
        number += 1;
        let (path, settings) = (path.as_deref(), &settings(arguments, (number, files.len())));
        if let Ok(terminal) = &mut terminal {
            show_preview(path, place.clone(), settings, &progress, terminal)?;
        }
        let document = match load(path, settings, &progress) {
            Ok(document) => document,
            Err(error) => {
                unread.push(Failure::to_read(path, &error).0);
                continue;
            }
        };
        let mut screen = terminal
            .map_err(|error| Failure::new("no terminal to edit on (-e needs none)", &error))?;
        let mut editor = Editor::new(document, settings, progress.clone());
        handover.take().into_iter().for_each(|it| editor.take_over(it));
        editor.start(place, arguments.rule());
        unread[shown..].iter().for_each(|cause| editor.notices().warn(cause));
        shown = unread.len();
        // What was typed at the preview was meant for the text. As an answer it could discard a copy.
        if screen.is_ours() && matches!(editor.mode(), Mode::Question(_)) {
            screen.drop_waiting_keys();
        }
        let ending = panic::catch_unwind(AssertUnwindSafe(|| edit(&mut editor, &mut screen)));
        files.splice(
            number..number,
            editor.files().0.to_open.take().map(|(path, start)| (Some(path), start)),
        );
        if number < files.len() && matches!(ending, Ok(Ok(Exit::Quit))) {
            (handover, terminal) = (Some(editor.hand_over()), Ok(screen));
        } else {
            outcome = finish(editor, screen, ending);
            break;
        }
    }
    terminal::restore();
    unread.iter().for_each(|cause| complain(cause));
    if unread.is_empty() { outcome } else { outcome.and(Err(Failure::TOLD)) }
}

fn settings(arguments: &Arguments, turn: (usize, usize)) -> Settings {
    Settings {
        strategy: arguments.strategy,
        encoding: arguments.encoding,
        readonly: arguments.readonly,
        tab_width: arguments.tab_width.map(usize::from),
        no_recovery: arguments.no_recovery,
        prints: os::is_output_wanted(),
        turn,
    }
}

/// Gives the terminal back, and prints or rescues the text as its `ending` asks.
fn finish(
    mut editor: Editor,
    terminal: Terminal,
    ending: std::thread::Result<io::Result<Exit>>,
) -> Result<(), Failure> {
    let (files, document, _) = editor.files();
    let is_willed = matches!(ending, Ok(Ok(Exit::Quit | Exit::Print | Exit::Abort)));
    // The text comes first: restoring a stalled terminal could block.
    let mut rescued = if is_willed { None } else { files.rescue(document) };
    drop(terminal);
    let mut printed = Ok(());
    if let Ok(Ok(Exit::Print)) = ending {
        printed = crate::print(document);
        match printed {
            Ok(()) => files.discard_copy(),
            Err(_) => rescued = files.rescue(document),
        }
    }
    match rescued {
        Some(Ok(copy)) => complain(&format!("unsaved text is kept in {}", os::show(&copy))),
        Some(Err(error)) => complain(&format!("unsaved text is lost: {}", text::reason(&error))),
        None => {}
    }
    // The system frees a huge text faster than we would.
    std::mem::forget(editor);
    match ending {
        Ok(Ok(Exit::Quit | Exit::Print)) => printed,
        Ok(Ok(Exit::Abort)) => Err(Failure("aborted".into())),
        Ok(Ok(Exit::Signal(number))) => {
            os::die_of(number);
            Err(Failure(format!("ended by signal {number}")))
        }
        Ok(Err(error)) => Err(Failure::new("the terminal is gone", &error)),
        Err(_) => Err(Failure("stopped by the bug above".into())),
    }
}

/// Lets the editor settle into a screen of this size, and draws it.
pub fn frame(editor: &mut Editor, width: usize, height: usize) -> Frame {
    editor.settle(width, height, |editor| view::footer_height(editor, width, height));
    view::render(editor, width, height)
}

fn show_preview(
    path: Option<&Path>,
    place: Option<Start>,
    settings: &Settings,
    progress: &Progress,
    terminal: &mut Terminal,
) -> Result<(), Failure> {
    // A match may lie anywhere, so the preview is as empty as for the last line.
    let place = place
        .map(|it| if let Start::At(place) = it { place } else { Place { line: None, column: 1 } });
    let Some(head) = path.and_then(|path| preview(path, settings, place)) else { return Ok(()) };
    let mut editor = Editor::new(head, settings, progress.clone());
    editor.files().0.loading = path.map(Path::to_owned);
    editor.start(place.map(Start::At), None);
    let drawn = terminal.draw(|width, height| frame(&mut editor, width, height));
    drawn.map_err(|error| Failure::new("cannot use the terminal", &error))
}

/// The start of a large file, or nothing at all if that is not where the user wants to be.
fn preview(path: &Path, settings: &Settings, place: Option<Place>) -> Option<Document> {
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
    settings: &Settings,
    progress: &Progress,
) -> Result<Document, file::Error> {
    let task = progress.begin(if path.is_some() { "Loading" } else { "Reading standard input" });
    let report = |share| task.report(share);
    let options =
        OpenOptions::new().encoding(settings.encoding).allow_missing(true).progress(&report);
    match path {
        Some(path) if os::is_pipe(path) => match os::open_pipe(path)? {
            Some(pipe) => options.read(pipe),
            None => options.open(path),
        },
        Some(path) => options.open(path),
        None if io::stdin().is_terminal() => options.read(io::empty()),
        None => options.read(os::standard_input()),
    }
}

fn edit(editor: &mut Editor, terminal: &mut Terminal) -> io::Result<Exit> {
    let mut drawn: Option<Instant> = None;
    loop {
        let (files, document, notices) = editor.files();
        let timeout = files.tick(document, notices);
        if drawn.is_none_or(|at| at.elapsed() >= FRAME)
            || !terminal.has_keys()
            || !terminal.is_ours()
        {
            terminal.draw(|width, height| frame(editor, width, height))?;
            drawn = Some(Instant::now());
        }
        if let Some(signal) =
            terminal.wait(if editor.is_busy() { Some(Duration::ZERO) } else { timeout })?
        {
            return Ok(Exit::Signal(signal));
        }
        while let Some(action) = terminal.next_action() {
            panic_on_request(&action);
            editor.apply(action);
            for request in std::mem::take(&mut editor.notices().requests) {
                match request {
                    Request::Quit => return Ok(Exit::Quit),
                    Request::Print => return Ok(Exit::Print),
                    Request::Abort => return Ok(Exit::Abort),
                    Request::SetClipboard(text) => terminal.set_clipboard(&text)?,
                    Request::Suspend => {
                        // A stopped process copies nothing, and may be killed as it stands.
                        let (files, document, notices) = editor.files();
                        files.rescue(document);
                        if !terminal.suspend() {
                            notices.warn("cannot suspend: there is no shell with job control to come back from");
                        }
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
