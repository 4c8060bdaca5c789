//! Telling the user that a saved file no longer parses. A large file is parsed by another thread, so that no
//! key waits.

use std::{
    ops::ControlFlow,
    path::Path,
    sync::{Arc, mpsc},
};

use crate::{
    editor::{Draft, Notices},
    memory,
};

/// A text of up to this many bytes is parsed during its save, which then takes a few frames at most.
const PARSED_AT_ONCE: u64 = 1 << 20;
/// Quitting waits for the parse of a text of up to this many bytes. In YAML, the slowest, that is a third of a second.
const PARSED_BEFORE_QUITTING: u64 = 16 << 20;

#[derive(Default)]
pub(super) struct SyntaxCheck {
    /// The verdict to come. The thread gives up once nobody holds the `Arc`.
    pending: Option<(mpsc::Receiver<String>, Arc<()>)>,
    is_worth_waiting_for: bool,
    /// The error in the saved text, until the user has been asked about it.
    error: Option<String>,
}

impl SyntaxCheck {
    /// Checks the text that has just been saved to `path`.
    pub(super) fn start(draft: &Draft, path: &Path) -> Self {
        let (text, rule, path) = (draft.buffer(), draft.format().clone(), path.to_owned());
        // A clone shares the text, and copies 8 bytes for each line.
        if !rule.parses_whole(text) || memory::reserve(&mut Vec::<u64>::new(), text.len()).is_err()
        {
            return Self::default();
        }
        let ((sender, verdict), interest) = (mpsc::channel(), Arc::new(()));
        let (mut text, watched) = (text.clone(), Arc::downgrade(&interest));
        text.set_progress(move |_| match watched.strong_count() {
            0 => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        });
        let size = path.metadata().map_or(u64::MAX, |it| it.len());
        let mut check = move || {
            let error = text.new_syntax_error(&rule, Some(&path)).ok().flatten();
            error.into_iter().for_each(|error| drop(sender.send(error.to_string())));
        };
        if size <= PARSED_AT_ONCE {
            check();
        } else {
            // Without a thread, the file goes unchecked.
            let _ = std::thread::Builder::new().spawn(check);
        }
        let is_worth_waiting_for = size <= PARSED_BEFORE_QUITTING;
        Self { pending: Some((verdict, interest)), is_worth_waiting_for, error: None }
    }

    pub(super) fn is_running(&self) -> bool {
        self.pending.is_some()
    }

    /// The error to ask about before quitting. Each is given only once.
    pub(super) fn take_error(&mut self) -> Option<String> {
        let late =
            self.pending.take().and_then(|(verdict, _interest)| match self.is_worth_waiting_for {
                true => verdict.recv().ok(),
                false => verdict.try_recv().ok(),
            });
        self.error.take().or(late)
    }

    /// Tells of the verdict, if that has come since the last call.
    pub(super) fn poll(&mut self, notices: &mut Notices) {
        match self.pending.as_ref().map(|(verdict, _)| verdict.try_recv()) {
            None | Some(Err(mpsc::TryRecvError::Empty)) => return,
            Some(Ok(error)) => notices.warn(format!("saved, but {}", self.error.insert(error))),
            Some(Err(mpsc::TryRecvError::Disconnected)) => {}
        }
        self.pending = None;
    }
}
