//! The editor as state that actions change. It knows nothing of terminals.
//!
//! [`Editor`] gives each action to the mode on top of its stack, and does what that says next.

mod action;
mod clicks;
mod config;
mod draft;
mod files;
mod git;
pub mod keys;
mod marks;
mod match_count;
pub mod modes;
mod notices;
mod rows;
mod rules;
mod scope;
mod search;
mod shown;
mod viewport;

use rotedit::{
    Rule, Strategy,
    file::{Document, Encoding},
};

pub use action::{Action, Motion, Point, SearchOption};
pub use draft::Draft;
pub use files::Files;
pub use git::MESSAGE_WIDTH;
pub use marks::Marks;
pub use notices::{Notices, Request};
pub use rows::{OutlineRow, Rows};
pub use search::Search;
pub use shown::{Shift, Shown};
pub use viewport::Viewport;

use crate::{command::Session, progress::Progress, text::Start};
use draft::Clipboard;
use modes::{CarryRecords, Entries, Mode, ModeInput, Next, Outline, Question};
use rules::Rules;

const DEFAULT_TAB_WIDTH: usize = 4;

/// The user's choices at the start.
#[derive(Clone, Default)]
pub struct Settings {
    pub strategy: Strategy,
    /// The encoding that the user named, if any.
    pub encoding: Option<Encoding>,
    pub readonly: bool,
    /// The width that the user named, which wins over that of `.editorconfig`.
    pub tab_width: Option<usize>,
    pub no_recovery: bool,
    /// Whether text without a name goes to standard output in the end.
    pub prints: bool,
    /// The number of this file among those that are edited in turn, and how many they are.
    pub turn: (usize, usize),
}

/// What one file leaves for the next.
pub struct Handover {
    clipboard: Clipboard,
    entries: Entries,
    search: Search,
    strategy: Strategy,
}

/// All that outlasts a mode. No part knows of another, unless it is handed it.
pub struct Parts {
    pub draft: Draft,
    pub viewport: Viewport,
    pub search: Search,
    pub files: Files,
    pub notices: Notices,
    clipboard: Clipboard,
    entries: Entries,
    pub rules: Rules,
    session: Session,
    progress: Progress,
}

pub struct Editor {
    /// Never empty: [`Mode::Edit`] is at the bottom.
    modes: Vec<Mode>,
    parts: Parts,
    tab_width: Option<usize>,
}

impl Editor {
    pub fn new(document: Document, settings: &Settings, progress: Progress) -> Self {
        let parts = Parts {
            viewport: Viewport::new(config::is_prose(&document)),
            files: Files::new(&document, settings, progress.clone()),
            draft: Draft::new(document, settings.strategy, settings.readonly, progress.clone()),
            search: Search::new(progress.clone()),
            notices: Notices::default(),
            clipboard: Clipboard::new(settings.no_recovery),
            entries: Entries::default(),
            rules: Rules::new(progress.clone()),
            session: Session::new(progress.clone()),
            progress,
        };
        let mut editor = Self {
            modes: vec![Mode::Edit(modes::Editing::default())],
            parts,
            tab_width: settings.tab_width,
        };
        editor.update_tab_width();
        editor
    }

    /// Ends the editing of this file, and frees its text.
    pub fn hand_over(self) -> Handover {
        let Parts { draft, clipboard, entries, search, .. } = self.parts;
        Handover { clipboard, entries, search, strategy: draft.buffer().strategy() }
    }

    pub fn take_over(
        &mut self,
        Handover { mut clipboard, entries, mut search, strategy }: Handover,
    ) {
        let parts = &mut self.parts;
        clipboard.use_ending(parts.draft.buffer().line_ending());
        (search.is_lit, search.bounds) = (false, None);
        (parts.clipboard, parts.entries, parts.search) = (clipboard, entries, search);
        parts.draft.set_strategy(strategy);
    }

    /// A save under another name can bring another `.editorconfig`.
    fn update_tab_width(&mut self) {
        let width = self.tab_width.or(self.parts.draft.config().tab_width);
        self.parts.viewport.layout.tab_width = width.unwrap_or(DEFAULT_TAB_WIDTH);
    }

    /// Whether the next [`settle`](Self::settle) has work to go on with, even if no key comes.
    pub fn is_busy(&self) -> bool {
        matches!(self.mode(), Mode::Find(find) if find.is_counting())
    }

    pub fn parts(&self) -> &Parts {
        &self.parts
    }

    pub fn outline(&self) -> Option<&Outline> {
        modes::outline(&self.modes)
    }

    pub fn outline_rows(&self) -> Option<Rows<'_>> {
        modes::rows(&self.modes)
    }

    pub fn carried_records(&self) -> Option<&CarryRecords> {
        modes::carried_records(&self.modes)
    }

    /// The lines that are being carried.
    pub fn carried(&self) -> Option<&Shift> {
        modes::carried(&self.modes)
    }

    /// The mode that has the keys.
    pub fn mode(&self) -> &Mode {
        &self.modes[self.modes.len() - 1]
    }

    pub fn shown(&self) -> Shown<'_> {
        modes::shown(&self.modes, &self.parts.draft)
    }

    pub fn notices(&mut self) -> &mut Notices {
        &mut self.parts.notices
    }

    /// What looks after the file, with the text that it is for and where it tells the user.
    pub fn files(&mut self) -> (&mut Files, &Document, &mut Notices) {
        let Parts { files, draft, notices, .. } = &mut self.parts;
        (files, draft.document(), notices)
    }

    /// Goes to `start`, opens the outline if there is a `rule`, tells what is odd about the file,
    /// and offers what an earlier run left.
    pub fn start(&mut self, start: Option<Start>, rule: Option<Rule>) {
        match start.map(|it| it.place_in(self.parts.draft.buffer())) {
            Some(Ok(place)) => self.route(0, ModeInput::GoTo(place)),
            Some(Err(cause)) => self.parts.notices.warn(cause),
            None => {}
        }
        if let Some(rule) = rule {
            self.parts.rules.choose(rule);
            self.route(0, ModeInput::Key(Action::Outline));
        }
        let Parts { files, draft, notices, .. } = &mut self.parts;
        self.modes.extend(files.greet(draft, notices).map(Question::open));
    }

    /// Whether `action` is the terminal's paste of what we last copied, as when it takes Ctrl+V for itself.
    fn is_own_paste(&self, action: &Action) -> bool {
        let text = match action {
            Action::Insert(text) | Action::UnbracketedPaste(text) => text,
            // Only there does a short paste come so. Elsewhere this is typing over a slow link.
            Action::TypeAhead(text) if cfg!(windows) => text,
            Action::KeysAtOnce(text) if cfg!(windows) => text.as_bytes(),
            _ => return false,
        };
        self.parts.clipboard.is_same_as(text)
    }

    pub fn apply(&mut self, action: Action) {
        match (self.mode(), action) {
            (Mode::Edit(_), action) if self.is_own_paste(&action) => self.apply(Action::Paste),
            (Mode::Outline(_), action)
                if self.parts.clipboard.whole_lines().is_some() && self.is_own_paste(&action) =>
            {
                self.apply(Action::Paste)
            }
            (_, Action::KeysAtOnce(text)) => self.apply_at_once(text.as_bytes(), false),
            (Mode::Edit(_), Action::UnbracketedPaste(text) | Action::TypeAhead(text)) => {
                self.apply(Action::Insert(text))
            }
            (_, Action::UnbracketedPaste(text)) => self.apply_at_once(&text, true),
            (Mode::Question(_), Action::TypeAhead(_)) => {}
            (_, Action::TypeAhead(text)) => {
                let characters = text.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
                characters.for_each(|character| self.apply(Action::typing(character)));
            }
            (mode, Action::Reparent(motion)) if !matches!(mode, Mode::Outline(_)) => {
                self.apply(Action::Go(motion))
            }
            (mode, action) => {
                let is_at_rest = matches!(mode, Mode::Edit(_) | Mode::Outline(_));
                if !matches!(mode, Mode::Question(_)) {
                    self.parts.notices.message = None;
                }
                // If `open` had a question, the user has cancelled it.
                self.parts.files.to_open.take_if(|_| is_at_rest);
                self.parts.draft.next_action();
                self.route(self.modes.len() - 1, ModeInput::Key(action));
                if let Some(warning) = self.parts.draft.take_warning() {
                    self.parts.notices.warn(warning.to_string());
                }
            }
        }
    }

    /// Types `text`, which came in one read. It answers a question only if it is nothing but answers,
    /// and what is left of a paste when no prompt takes it is pasted.
    fn apply_at_once(&mut self, mut text: &[u8], is_paste: bool) {
        while let Some(chunk) = text.utf8_chunks().next() {
            let Some(character) = chunk.valid().chars().next() else {
                text = &text[chunk.invalid().len()..];
                continue;
            };
            match self.mode() {
                _ if text.len() == 1 => {}
                Mode::Replace(_) if text.iter().all(|key| b"ynaYNA".contains(key)) => {}
                Mode::Replace(_) | Mode::Question(_) => return,
                mode if is_paste && mode.field().is_none() => {
                    return self.apply(Action::Insert(text.into()));
                }
                _ => {}
            }
            self.apply(Action::typing(character));
            text = text.strip_prefix(b"\r\n").unwrap_or(&text[character.len_utf8()..]);
        }
    }

    /// Catches up with what is only worth doing when no key waits, and gives the text this much of
    /// the screen, less the rows that `footer_height` asks for.
    pub fn settle(&mut self, width: usize, height: usize, footer_height: impl Fn(&Self) -> usize) {
        self.route(self.modes.len() - 1, ModeInput::Idle);
        self.update_tab_width();
        self.parts.files.look_at_disk(self.parts.draft.document());
        let height = height - footer_height(self);
        self.parts.viewport.fit(&modes::shown(&self.modes, &self.parts.draft), width, height);
        if let Some((outline, rows)) = modes::outline(&self.modes).zip(modes::rows(&self.modes)) {
            let (block, cursor) = (
                rows.focus(outline.records.chosen()),
                rows.focus(outline.cursor..outline.cursor).start,
            );
            self.parts.viewport.fit_list(&rows, self.parts.draft.buffer(), block, cursor);
        }
    }

    fn route(&mut self, depth: usize, input: ModeInput) {
        let (beneath, modes) = self.modes.split_at_mut(depth);
        match modes[0].handle(input, beneath, &mut self.parts) {
            Err(refusal) => self.parts.notices.warn(refusal.0),
            Ok(Next::Stay) => {}
            Ok(Next::Open(mode)) => self.modes.push(*mode),
            Ok(Next::Become(mode)) => self.modes[depth] = *mode,
            Ok(Next::Pass(input)) => self.route(depth - 1, input),
            Ok(Next::PassThen(input, key)) => {
                self.route(depth - 1, input);
                self.route(depth, ModeInput::Key(key));
            }
            Ok(Next::Close(inputs)) => {
                self.modes.remove(depth);
                inputs.into_iter().for_each(|input| self.route(self.modes.len() - 1, input));
            }
        }
    }
}
