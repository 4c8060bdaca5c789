//! The copy of unsaved text.

use std::{path::PathBuf, time::Duration};

use rotedit::file::{Abandoned, Document, Error, Recovery};

use super::Files;
use crate::{
    editor::{
        Draft, Notices,
        notices::{Attempt, Refusal},
    },
    text::reason,
};

impl Files {
    /// Keeps the copy in step. Returns how soon to call again.
    pub(super) fn keep_copy(
        &mut self,
        document: &Document,
        notices: &mut Notices,
    ) -> Option<Duration> {
        if self.no_recovery {
            return None;
        }
        self.recovery.tick(document).unwrap_or_else(|error| {
            notices.warn(format!("Unsaved text is at risk: {}", reason(&error)));
            Some(Duration::ZERO)
        })
    }

    /// Writes the copy now, if there is unsaved text that may be copied, and returns its path.
    pub fn rescue(&mut self, document: &Document) -> Option<Result<PathBuf, Error>> {
        if !document.is_modified() {
            self.discard_copy();
        }
        (document.is_modified() && !self.no_recovery).then(|| self.recovery.flush(document))
    }

    /// Writes the copy now and lets go of it, so that it outlasts the editor and is offered at the next start.
    pub(in crate::editor) fn keep_for_next_time(&mut self, document: &Document) -> Attempt {
        let failure = |error| Refusal(format!("Cannot keep the unsaved text: {}", reason(&error)));
        self.rescue(document).transpose().map_err(failure)?;
        self.recovery = Recovery::new();
        Ok(())
    }

    pub fn discard_copy(&mut self) {
        self.recovery.discard();
    }

    pub(super) fn recover(&mut self, copy: Abandoned, draft: &mut Draft, notices: &mut Notices) {
        let _task = self.progress.begin("Recovering");
        match draft.recover(copy) {
            Ok(recovery) => {
                self.recovery = recovery;
                notices.say("recovered: Ctrl+S saves");
            }
            Err(error) => notices.warn(format!("Cannot recover: {}", reason(&error))),
        }
    }
}
