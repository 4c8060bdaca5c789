//! The editor as state that actions change. It knows nothing of terminals.

mod action;
mod carry;
mod clipboard;
mod commands;
mod files;
pub mod keys;
mod lines;
mod motion;
mod panel;
mod prompt;
mod question;
mod replace;
mod search;
mod selection;
mod typing;
mod undo;
mod viewport;

use std::{mem, path::PathBuf};

use rotedit::{
    Line, LineBuffer, Position, Revision, Strategy,
    file::{Document, Encoding, Recovery},
};

pub use action::{Action, Motion, Point};
pub use files::backup_notice;
pub use motion::Place;
pub use panel::Panel;
pub use prompt::{Prompt, Purpose};
pub use search::Finder;

use crate::{command, explain::Trace, progress::Progress, text::Layout};
use carry::Carry;
use question::Question;
use selection::Selection;
use undo::Run;
use viewport::{Reveal, Viewport};

/// The buffer refuses only bad indices, so an error here is a bug. The user sees it and goes on.
type Outcome = Result<(), rotedit::Error>;

#[derive(Clone, Copy)]
pub struct Settings {
    pub strategy: Strategy,
    /// The encoding that the user named, if any.
    pub encoding: Option<Encoding>,
    pub readonly: bool,
    pub tab_width: usize,
}

/// What has the keys.
#[derive(Default)]
pub enum Mode {
    #[default]
    Edit,
    Carry(Carry),
    Prompt(Prompt),
    Question(Question),
    /// The help screen, scrolled by this many rows.
    Help(usize),
    Explain(Panel),
}

/// What the editor needs the terminal to do.
#[derive(Debug, PartialEq)]
pub enum Request {
    Quit,
    Abort,
    Suspend,
    SetClipboard(Vec<u8>),
}

/// Shown until the next action.
pub struct Message {
    pub text: String,
    pub is_error: bool,
}

pub struct Editor {
    pub document: Document,
    /// The file that is still loading, if the document is only its start.
    pub loading: Option<PathBuf>,
    pub settings: Settings,
    pub mode: Mode,
    pub selection: Selection,
    pub viewport: Viewport,
    pub layout: Layout,
    pub message: Option<Message>,
    pub requests: Vec<Request>,
    pub search: search::Search,
    /// Whether a key is waiting, so that a search as you type should give way.
    pub interrupted: Box<dyn Fn() -> bool>,
    progress: Progress,
    recovery: Recovery,
    steps: undo::Steps,
    /// The column that a run of vertical motions aims for.
    goal: Option<motion::Goal>,
    clipboard: Option<clipboard::Clip>,
    entries: prompt::Entries,
    commands: command::Session,
    /// The last move, and the revision that it made.
    last_move: Option<(Trace, Revision)>,
}

impl Editor {
    pub fn new(mut document: Document, settings: Settings, progress: Progress) -> Self {
        document.buffer_mut().set_strategy(settings.strategy);
        Self {
            document,
            loading: None,
            settings,
            mode: Mode::Edit,
            selection: Selection::default(),
            viewport: Viewport::default(),
            layout: Layout { tab_width: settings.tab_width, wrap: None },
            message: None,
            requests: Vec::new(),
            search: search::Search::default(),
            interrupted: Box::new(|| false),
            progress,
            recovery: Recovery::new(),
            steps: undo::Steps::default(),
            goal: None,
            clipboard: None,
            entries: prompt::Entries::default(),
            commands: command::Session::default(),
            last_move: None,
        }
    }

    pub fn apply(&mut self, action: Action) {
        if !matches!(self.mode, Mode::Question(_)) {
            self.message = None;
        }
        self.steps.next_action();
        let goal = self.goal.take();
        let outcome = match mem::take(&mut self.mode) {
            Mode::Edit => self.edit(action, goal),
            Mode::Carry(carry) => self.in_carry(carry, action),
            Mode::Prompt(prompt) => self.in_prompt(prompt, action),
            Mode::Question(question) => self.in_question(question, &action),
            Mode::Help(scroll) => self.in_help(scroll, &action),
            Mode::Explain(panel) => self.in_panel(panel, &action),
        };
        if let Err(error) = outcome {
            debug_assert!(false, "{error}");
            self.warn(format!("internal error: {error}"));
        }
        self.clamp_selection();
    }

    fn edit(&mut self, action: Action, goal: Option<motion::Goal>) -> Outcome {
        if !matches!(action, Action::Scroll(_) | Action::Click(_) | Action::Drag(_)) {
            self.viewport.reveal = Some(Reveal::Cursor);
            self.search.is_lit = false;
        }
        match action {
            Action::Go(motion) => self.go(motion, false, goal),
            Action::Select(motion) => self.go(motion, true, goal),
            Action::SelectAll => self.select(Position::default()..self.buffer().end()),
            Action::SelectLine => self.select_line(),
            Action::Escape => self.place_cursor(self.selection.cursor),
            Action::Click(point) => self.click(point),
            Action::Drag(point) => self.drag(point),
            Action::Scroll(rows) => self.scroll(rows),
            Action::ToggleWrap => self.toggle_wrap(),

            Action::MoveUp => self.change(Run::Moving, |editor| editor.move_lines(-1))?,
            Action::MoveDown => self.change(Run::Moving, |editor| editor.move_lines(1))?,
            Action::Carry => self.pick_up(),
            Action::Duplicate => self.change(Run::None, Self::duplicate)?,
            Action::Copy => self.copy()?,
            Action::Cut => self.change(Run::None, Self::cut)?,
            Action::CutLines => self.change(Run::Cutting, Self::cut_lines)?,
            Action::Paste => self.change(Run::None, Self::paste)?,

            Action::Type(character) => {
                self.change(Run::Typing, |editor| editor.type_in(character))?
            }
            Action::Insert(text) => self.change(Run::None, |editor| editor.insert_pasted(&text))?,
            Action::Enter => self.change(Run::None, Self::break_line)?,
            Action::Erase(motion) => self.change(Run::Erasing, |editor| editor.erase(motion))?,
            Action::Indent => self.change(Run::None, Self::indent)?,
            Action::Outdent => self.change(Run::None, Self::outdent)?,
            Action::Undo => self.undo(),
            Action::Redo => self.redo(),

            Action::Find => self.open_find(false),
            Action::Replace => self.open_find(true),
            Action::FindNext => self.find_again(false),
            Action::FindPrevious => self.find_again(true),
            Action::ToggleRegex => self.toggle_regex(),
            Action::GoToLine => self.open_prompt(Purpose::GoTo),
            Action::Command => self.open_prompt(Purpose::Command),
            Action::Save => self.save(files::Save::default()),
            Action::Quit => self.quit(),
            Action::Help => self.mode = Mode::Help(0),
            Action::Explain => self.open_panel(),
            Action::NextStrategy => self.set_strategy(next_strategy(self.settings.strategy)),
        }
        Ok(())
    }

    pub fn buffer(&self) -> &LineBuffer {
        self.document.buffer()
    }

    fn buffer_mut(&mut self) -> &mut LineBuffer {
        self.document.buffer_mut()
    }

    /// The last line that the cursor can stand on: the empty one after a final ending, if any.
    pub fn last_line(&self) -> usize {
        self.buffer().end().line
    }

    /// The line shown at `index`, which is another while lines are carried.
    pub fn line(&self, index: usize) -> Line<'_> {
        let index = if let Mode::Carry(carry) = &self.mode { carry.source(index) } else { index };
        self.buffer().line(index).unwrap_or_default()
    }

    fn set_strategy(&mut self, strategy: Strategy) {
        self.settings.strategy = strategy;
        self.buffer_mut().set_strategy(strategy);
        self.say(format!("strategy: {strategy}"));
    }

    fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), is_error: false });
    }

    fn warn(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), is_error: true });
    }
}

fn next_strategy(strategy: Strategy) -> Strategy {
    let mut later = Strategy::ALL.iter().skip_while(|&&other| other != strategy);
    later.nth(1).copied().unwrap_or(Strategy::ALL[0])
}
