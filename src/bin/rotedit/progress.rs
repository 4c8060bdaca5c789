//! What slow work is under way, shared between the thread that does it and one that shows it.

use std::{
    ops::ControlFlow,
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

/// Quicker work shows nothing.
const PATIENCE: Duration = Duration::from_millis(150);
const REFRESH: Duration = Duration::from_millis(50);

#[derive(Clone, Default)]
pub struct Progress(Arc<(Mutex<ProgressState>, Condvar)>);

#[derive(Default)]
struct ProgressState {
    task: Option<(&'static str, Instant)>,
    share: Option<f64>,
    was_shown: bool,
    /// Whether any key stops the task.
    gives_way: bool,
    is_cancelled: bool,
    keys: Option<Box<dyn Fn(Interruption) -> bool + Send>>,
}

/// What stops a task.
pub enum Interruption {
    AnyKey,
    /// Esc as the very next key. A later one may be meant for what the keys before it open.
    NextEscape,
    AnyEscape,
}

/// Work under way, until this is dropped.
pub struct Task(Progress);

impl Progress {
    pub fn begin(&self, label: &'static str) -> Task {
        let mut state = self.state();
        (state.task, state.share) = (Some((label, Instant::now())), None);
        (state.gives_way, state.is_cancelled) = (false, false);
        self.0.1.notify_one();
        Task(self.clone())
    }

    /// A task that is only worth finishing while no key waits.
    pub fn begin_idle(&self, label: &'static str) -> Task {
        let task = self.begin(label);
        self.state().gives_way = true;
        task
    }

    /// Lets `keys` say whether the user has interrupted a task.
    pub fn heed(&self, keys: impl Fn(Interruption) -> bool + Send + 'static) {
        self.state().keys = Some(Box::new(keys));
    }

    /// What a buffer reports the share of the present task to, and is stopped by.
    pub fn listener(&self) -> impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static {
        let progress = self.clone();
        move |share| {
            progress.state().share = Some(share);
            if progress.is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }
    }

    /// Whether the user has interrupted the present task.
    pub fn is_cancelled(&self) -> bool {
        let mut state = self.state();
        let Some((_, start)) = state.task else { return false };
        let interruption = match state.gives_way {
            true => Interruption::AnyKey,
            false if start.elapsed() < PATIENCE => Interruption::NextEscape,
            false => Interruption::AnyEscape,
        };
        state.is_cancelled =
            state.is_cancelled || state.keys.as_ref().is_some_and(|keys| keys(interruption));
        state.is_cancelled
    }

    /// Calls `show` while a task is overdue, and sleeps otherwise. No task ends during a call.
    pub fn watch(&self, mut show: impl FnMut(&str)) -> ! {
        let mut state = self.state();
        loop {
            let Some((label, start)) = state.task else {
                state = self.0.1.wait(state).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            let pause = PATIENCE.checked_sub(start.elapsed()).unwrap_or_else(|| {
                match state.share {
                    Some(share) => show(&format!("{label}… {:.0}%", share * 100.0)),
                    None => show(&format!("{label}… {} s", start.elapsed().as_secs())),
                }
                state.was_shown = true;
                REFRESH
            });
            state = self.0.1.wait_timeout(state, pause).unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    /// Whether anything was shown since the last call.
    pub fn take_was_shown(&self) -> bool {
        std::mem::take(&mut self.state().was_shown)
    }

    fn state(&self) -> MutexGuard<'_, ProgressState> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Task {
    /// Records the share that is done, from 0 to 1.
    pub fn report(&self, share: f64) {
        self.0.state().share = Some(share);
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.0.state().task = None;
    }
}
