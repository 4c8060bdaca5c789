//! Saving, and the questions that it raises.

use std::path::{Path, PathBuf};

use rotedit::file::{Encoding, Error, SaveOptions};

use super::{Ask, Files, SyntaxCheck};
use crate::{
    editor::{Draft, Notices},
    os,
    text::{count, reason},
};

/// A save, with the answers given so far.
pub struct Save {
    /// Another path than the document's.
    path: Option<PathBuf>,
    then_quit: bool,
    overwrite: bool,
    as_utf8: bool,
}

impl Save {
    /// A save to the document's path, or to one that was `typed`.
    pub fn new(typed: Option<&[u8]>, then_quit: bool) -> Self {
        Self { path: typed.map(os::typed_path), then_quit, overwrite: false, as_utf8: false }
    }

    pub(super) fn overwriting(self) -> Self {
        Self { overwrite: true, ..self }
    }

    pub(super) fn in_utf8(self) -> Self {
        Self { as_utf8: true, ..self }
    }
}

impl Files {
    pub(in crate::editor) fn save_options(&self) -> SaveOptions<'static> {
        SaveOptions::new().backup_in_memory(self.no_recovery)
    }

    pub(in crate::editor) fn save(
        &mut self,
        save: Save,
        draft: &mut Draft,
        notices: &mut Notices,
    ) -> Option<Ask> {
        if save.path.is_none()
            && save.then_quit
            && self.will_print()
            && draft.document().path().is_none()
        {
            return self.quit(draft, notices);
        }
        if let (None, Err(refusal)) = (&save.path, draft.may_edit()) {
            notices.warn(refusal.0);
            return None;
        }
        let Some(path) = save.path.as_deref().or(draft.document().path()).map(Path::to_owned)
        else {
            return Some(Ask::Name { then_quit: save.then_quit });
        };
        let is_missing =
            |folder: &&Path| matches!(Path::new(".").join(folder).try_exists(), Ok(false));
        if let Some(folder) = path.parent().filter(is_missing) {
            return Some(Ask::CreateFolder { save, folder: folder.into() });
        }
        let task = self.progress.begin("Saving");
        let report = |share| task.report(share);
        let options = self.save_options().path(&path).overwrite(save.overwrite).progress(&report);
        let encoding = if save.as_utf8 { Encoding::UTF_8 } else { draft.document().encoding() };
        let Err(error) = draft.save(options, encoding) else {
            self.discard_copy();
            self.encoding.take_if(|_| save.as_utf8);
            notices.say(format!("saved {}", count(draft.buffer().len(), "line")));
            self.syntax = SyntaxCheck::start(draft, &path);
            self.syntax.poll(notices);
            return save.then_quit.then(|| self.finish(draft, notices)).flatten();
        };
        let reason = format!("{}: {}", os::show(&path), reason(&error));
        match error {
            Error::ChangedOnDisk
            | Error::ReadOnly
            | Error::AlreadyExists
            | Error::BeingAppendedTo { .. } => Some(Ask::Overwrite { save, reason }),
            Error::Unencodable { .. } => Some(Ask::SaveAsUtf8 { save, reason }),
            _ => {
                notices
                    .warn(format!("Cannot save {reason}. To save elsewhere: Ctrl+E, write PATH"));
                None
            }
        }
    }
}
