//! Saving, reloading, quitting and recovering, with the questions that they raise.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use rotedit::file::{Abandoned, Document, Encoding, Error, OpenOptions, SaveOptions};

use super::{Editor, Purpose, Question, Request};
use crate::{
    os,
    text::{count, reason},
};

/// A save, with the answers given so far.
#[derive(Default)]
pub struct Save {
    /// Another path than the document's.
    pub(super) path: Option<PathBuf>,
    pub(super) then_quit: bool,
    pub(super) overwrite: bool,
    pub(super) as_utf8: bool,
}

impl Save {
    /// A save to a typed path, where `~` is the home directory.
    pub(super) fn to(typed: &[u8], then_quit: bool) -> Self {
        let path = os::path_from_bytes(typed);
        let at_home =
            path.strip_prefix("~").ok().and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        Self { path: Some(at_home.unwrap_or(path)), then_quit, ..Self::default() }
    }
}

/// What to tell the user if a save in place of this file was interrupted.
pub fn backup_notice(document: &Document) -> Option<String> {
    let backup = os::show(&document.leftover_backup()?);
    Some(format!(
        "A save was interrupted and the file may be damaged. Its backup, to copy or delete: {backup}"
    ))
}

impl Editor {
    /// Tells the user what an earlier run left behind.
    pub fn look_for_leftovers(&mut self) {
        if let Some(notice) = backup_notice(&self.document) {
            self.warn(notice);
        }
        // Piped text is not what a copy without a name was a copy of.
        let is_piped = self.document.path().is_none() && !self.buffer().is_empty();
        if !self.settings.readonly
            && !is_piped
            && let Some(copy) = Abandoned::find(&self.document)
        {
            self.ask(Question::Recover { file_changed: copy.file_changed(&self.document), copy });
        }
    }

    pub(super) fn recover(&mut self, copy: Abandoned) {
        let _task = self.progress.begin("Recovering");
        match copy.restore(&mut self.document) {
            Ok(recovery) => {
                self.recovery = recovery;
                self.say("recovered: Ctrl+S saves");
            }
            Err(error) => self.warn(format!("Cannot recover: {}", reason(&error))),
        }
    }

    /// Keeps the recovery copy in step. Returns how soon to call again.
    pub fn keep_recovery(&mut self) -> Option<Duration> {
        self.recovery.tick(&self.document).unwrap_or_else(|error| {
            self.warn(format!("Unsaved text is at risk: {}", reason(&error)));
            Some(Duration::ZERO)
        })
    }

    /// Writes the recovery copy now, if there is unsaved text, and returns its path.
    pub fn rescue(&mut self) -> Option<Result<PathBuf, Error>> {
        if !self.document.is_modified() {
            self.recovery.discard();
            return None;
        }
        Some(self.recovery.flush(&self.document))
    }

    pub(super) fn save(&mut self, save: Save) {
        if save.path.is_none() && !self.may_edit() {
            return;
        }
        let Some(path) = save.path.as_deref().or(self.document.path()).map(Path::to_owned) else {
            return self.open_prompt(Purpose::SaveAs { then_quit: save.then_quit });
        };
        let encoding = self.document.encoding();
        if save.as_utf8 {
            self.document.set_encoding(Encoding::UTF_8);
        }
        let task = self.progress.begin("Saving");
        let report = |share| task.report(share);
        let options = SaveOptions::new().path(&path).overwrite(save.overwrite).progress(&report);
        let Err(error) = options.save(&mut self.document) else {
            self.recovery.discard();
            if save.as_utf8 {
                self.settings.encoding = None;
            }
            self.say(format!("saved {}", count(self.buffer().len(), "line")));
            return self.requests.extend(save.then_quit.then_some(Request::Quit));
        };
        self.document.set_encoding(encoding);
        let reason = format!("{}: {}", os::show(&path), reason(&error));
        match error {
            Error::ChangedOnDisk | Error::ReadOnly | Error::AlreadyExists => {
                self.ask(Question::Overwrite { save, reason });
            }
            Error::Unencodable { .. } => self.ask(Question::SaveAsUtf8 { save, reason }),
            _ => self.warn(format!("Cannot save {reason}. To save elsewhere: Ctrl+E, write PATH")),
        }
    }

    pub(super) fn reload_or_ask(&mut self, encoding: Option<Encoding>) {
        match self.document.path() {
            None => self.warn("there is no file to read again"),
            Some(_) if self.document.is_modified() => self.ask(Question::Reload(encoding)),
            Some(_) => self.reload(encoding),
        }
    }

    pub(super) fn reload(&mut self, encoding: Option<Encoding>) {
        let (encoding, path) =
            (encoding.or(self.settings.encoding), self.document.path().unwrap_or(Path::new("")));
        let task = self.progress.begin("Loading");
        match OpenOptions::new().encoding(encoding).progress(&|share| task.report(share)).open(path)
        {
            Ok(mut document) => {
                document.buffer_mut().set_strategy(self.settings.strategy);
                (self.document, self.settings.encoding) = (document, encoding);
                self.steps = super::undo::Steps::default();
                self.place_cursor(self.selection.cursor);
                self.say(format!("reloaded {}", count(self.buffer().len(), "line")));
            }
            Err(error) => self.warn(format!("Cannot read {}: {}", os::show(path), reason(&error))),
        }
    }

    pub(super) fn quit(&mut self) {
        if self.document.is_modified() {
            self.ask(Question::SaveBeforeQuit)
        } else {
            self.leave(Request::Quit)
        }
    }

    /// Ends the run, and gives up any unsaved text on purpose.
    pub(super) fn leave(&mut self, how: Request) {
        self.recovery.discard();
        self.requests.push(how);
    }
}
