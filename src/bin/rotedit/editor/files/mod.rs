//! The draft's file: saving, reading again, quitting and recovering.
//!
//! A step that needs the user's word returns an [`Ask`], and [`Files::answer`] takes it from there.

mod recovery;
mod save;
mod syntax;

use std::{fs::File, io::ErrorKind, path::PathBuf, time::Duration};

use rotedit::file::{Abandoned, Document, Encoding, OpenOptions, Recovery};

pub(super) use save::Save;
use syntax::SyntaxCheck;

use super::{
    Draft, Notices, Request, Settings, git,
    notices::{Attempt, Refusal},
};
use crate::{
    os,
    progress::Progress,
    source,
    text::{Start, count, reason},
};

pub struct Files {
    /// The file that is still loading, if the document is only its start.
    pub loading: Option<PathBuf>,
    /// What the last look at the file found.
    pub is_read_only: bool,
    pub has_changed_on_disk: bool,
    pub is_new: bool,
    /// See [`Settings::turn`].
    pub turn: (usize, usize),
    /// The file that `open` has named, to be edited once this one is quit.
    pub to_open: Option<(PathBuf, Option<Start>)>,
    /// The encoding that the user named, if any.
    pub(super) encoding: Option<Encoding>,
    /// The text as it came, if it had no name and standard output wants it.
    piped: Option<Document>,
    no_recovery: bool,
    recovery: Recovery,
    syntax: SyntaxCheck,
    progress: Progress,
}

pub enum Ask {
    /// Not a question for one key, but for a prompt.
    Name {
        then_quit: bool,
    },
    SaveBeforeQuit,
    /// The saved file no longer parses.
    QuitAnyway {
        reason: String,
    },
    Overwrite {
        save: Save,
        reason: String,
    },
    CreateFolder {
        save: Save,
        folder: PathBuf,
    },
    SaveAsUtf8 {
        save: Save,
        reason: String,
    },
    PrintAsUtf8 {
        reason: String,
    },
    Reload(Option<Encoding>),
    /// A `send` that would take only a part of a record.
    SendPart {
        command: Vec<u8>,
        reason: String,
    },
    Recover {
        copy: Abandoned,
        file_changed: bool,
    },
}

impl Files {
    pub(super) fn new(document: &Document, settings: &Settings, progress: Progress) -> Self {
        Self {
            loading: None,
            is_read_only: document.is_read_only(),
            has_changed_on_disk: false,
            is_new: is_new(document),
            turn: settings.turn,
            to_open: None,
            encoding: settings.encoding,
            piped: (settings.prints && document.path().is_none()).then(|| document.clone()),
            no_recovery: settings.no_recovery,
            recovery: Recovery::new(),
            syntax: SyntaxCheck::default(),
            progress,
        }
    }

    /// Whether quitting sends the text to standard output.
    pub fn will_print(&self) -> bool {
        self.piped.is_some()
    }

    pub(super) fn look_at_disk(&mut self, document: &Document) {
        self.has_changed_on_disk = document.has_changed_on_disk();
        self.is_read_only = document.is_read_only();
        self.is_new = self.is_new && is_new(document);
    }

    /// Warns of what is odd about the file, and offers what an earlier run left behind.
    pub(super) fn greet(&self, draft: &Draft, notices: &mut Notices) -> Option<Ask> {
        let document = draft.document();
        if self.is_new {
            notices.say("new file");
        }
        if let Some(error) = &draft.config().error {
            notices.warn(format!(".editorconfig is ignored: {error}"));
        }
        if let Some(warning) = source::backup_notice(document).or(source::binary_notice(document)) {
            notices.warn(warning);
        }
        // Piped text is not what a copy without a name was a copy of.
        let is_piped = document.path().is_none() && !draft.buffer().is_empty();
        if draft.is_readonly() || is_piped || self.loading.is_some() {
            return None;
        }
        let copy = Abandoned::find(document)?;
        let file_changed = copy.file_changed(document);
        // Git writes the list of every rebase to one path, and drops the commits that an older list lacks.
        let is_stale = file_changed && git::is_rebase_list(document);
        (!is_stale).then_some(Ask::Recover { file_changed, copy })
    }

    /// Goes on after `ask` was answered yes or no, or with `None` put off.
    pub(super) fn answer(
        &mut self,
        ask: Ask,
        answer: Option<bool>,
        draft: &mut Draft,
        notices: &mut Notices,
    ) -> Option<Ask> {
        match (ask, answer) {
            (Ask::SaveBeforeQuit, Some(true)) => {
                return self.save(Save::new(None, true), draft, notices);
            }
            (Ask::SaveBeforeQuit, Some(false)) => return self.finish(draft, notices),
            (Ask::QuitAnyway { .. }, Some(true)) => return self.finish(draft, notices),
            (Ask::Overwrite { save, .. }, Some(true)) => {
                return self.save(save.overwriting(), draft, notices);
            }
            (Ask::SaveAsUtf8 { save, .. }, Some(true)) => {
                return self.save(save.in_utf8(), draft, notices);
            }
            (Ask::CreateFolder { save, folder }, Some(true)) => {
                match std::fs::create_dir_all(&folder) {
                    Ok(()) => return self.save(save, draft, notices),
                    Err(error) => notices.warn(format!(
                        "Cannot create {}: {}",
                        os::show(&folder),
                        reason(&error)
                    )),
                }
            }
            (Ask::SendPart { .. }, _) => notices.say("nothing was sent"),
            (Ask::Overwrite { .. } | Ask::SaveAsUtf8 { .. } | Ask::CreateFolder { .. }, _) => {
                notices.say("not saved")
            }
            (Ask::PrintAsUtf8 { .. }, Some(true)) => {
                draft.set_encoding(Encoding::UTF_8);
                notices.requests.push(Request::Print);
            }
            (Ask::Reload(encoding), Some(true)) => self.read_again(encoding, draft, notices),
            (Ask::Recover { copy, .. }, Some(true)) => self.recover(copy, draft, notices),
            (Ask::Recover { copy, .. }, Some(false)) => copy.discard(),
            _ => {}
        }
        None
    }

    pub(super) fn reload(
        &mut self,
        encoding: Option<Encoding>,
        draft: &mut Draft,
        notices: &mut Notices,
    ) -> Option<Ask> {
        if draft.document().is_modified() && draft.document().path().is_some() {
            return Some(Ask::Reload(encoding));
        }
        self.read_again(encoding, draft, notices);
        None
    }

    fn read_again(&mut self, encoding: Option<Encoding>, draft: &mut Draft, notices: &mut Notices) {
        let Some(path) = draft.document().path() else {
            return notices.warn("there is no file to read again");
        };
        let (encoding, task) = (encoding.or(self.encoding), self.progress.begin("Loading"));
        match OpenOptions::new().encoding(encoding).progress(&|share| task.report(share)).open(path)
        {
            Ok(document) => {
                notices.say(format!("reloaded {}", count(document.buffer().len(), "line")));
                source::binary_notice(&document)
                    .into_iter()
                    .for_each(|warning| notices.warn(warning));
                draft.start_over(document);
                self.syntax = SyntaxCheck::default();
                self.encoding = encoding;
            }
            Err(error) => {
                notices.warn(format!("Cannot read {}: {}", os::show(path), reason(&error)))
            }
        }
    }

    /// Quits this file for the one at `path`.
    pub(super) fn open(
        &mut self,
        (path, start): (PathBuf, Option<Start>),
        draft: &mut Draft,
        notices: &mut Notices,
    ) -> Attempt<Option<Ask>> {
        let refusal =
            |cause: String| Err(Refusal(format!("Cannot open {}: {cause}", os::show(&path))));
        if self.will_print() {
            return refusal("this text is for standard output, which gets it when you quit".into());
        } else if path.exists() && !path.is_file() {
            return refusal("it is no regular file".into());
        } else if let Some(error) =
            File::open(&path).err().filter(|it| it.kind() != ErrorKind::NotFound)
        {
            return refusal(reason(&error));
        }
        self.to_open = Some((path, start));
        Ok(self.quit(draft, notices))
    }

    pub(super) fn quit(&mut self, draft: &mut Draft, notices: &mut Notices) -> Option<Ask> {
        let has_only_pipe = self.will_print() && draft.document().path().is_none();
        match draft.document().is_modified() && !has_only_pipe {
            true => Some(Ask::SaveBeforeQuit),
            false => self.finish(draft, notices),
        }
    }

    /// Quits without a save. It asks first, but only once, if the last save has left a file that no longer parses.
    fn finish(&mut self, draft: &mut Draft, notices: &mut Notices) -> Option<Ask> {
        if let Some(reason) = self.syntax.take_error() {
            return Some(Ask::QuitAnyway { reason });
        } else if !self.will_print() {
            self.leave(Request::Quit, notices);
        } else if let Err(error) = draft.tidy() {
            notices.warn(error.to_string());
        } else if let Err(error) = draft.document().write_to(std::io::sink()) {
            return Some(Ask::PrintAsUtf8 { reason: reason(&error) });
        } else {
            notices.requests.push(Request::Print);
        }
        None
    }

    /// Gives up the edits. A pipe gets the text as it came, or the next program would take it for empty.
    pub(super) fn discard(&mut self, draft: &mut Draft, notices: &mut Notices) {
        let original = self.piped.take().map(|original| draft.start_over(original));
        self.leave(if original.is_some() { Request::Print } else { Request::Quit }, notices);
    }

    /// Does the work that needs no key, and returns how soon to call again.
    pub fn tick(&mut self, document: &Document, notices: &mut Notices) -> Option<Duration> {
        self.syntax.poll(notices);
        let next_poll = self.syntax.is_running().then_some(Duration::from_millis(100));
        self.keep_copy(document, notices).into_iter().chain(next_poll).min()
    }

    /// Ends the run, and gives up any unsaved text on purpose.
    pub(super) fn leave(&mut self, how: Request, notices: &mut Notices) {
        self.discard_copy();
        notices.requests.push(how);
    }
}

fn is_new(document: &Document) -> bool {
    document.path().is_some_and(|path| !path.exists())
}
