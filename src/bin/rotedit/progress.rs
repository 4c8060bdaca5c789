//! What slow work is under way, shared between the thread that does it and one that shows it.

use std::{
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

/// Quicker work shows nothing.
const PATIENCE: Duration = Duration::from_millis(150);
const REFRESH: Duration = Duration::from_millis(50);

#[derive(Clone, Default)]
pub struct Progress(Arc<(Mutex<State>, Condvar)>);

#[derive(Default)]
struct State {
    task: Option<(&'static str, Instant)>,
    share: Option<f64>,
    was_shown: bool,
}

/// Work under way, until this is dropped.
pub struct Task(Progress);

impl Progress {
    pub fn begin(&self, label: &'static str) -> Task {
        let mut state = self.state();
        (state.task, state.share) = (Some((label, Instant::now())), None);
        self.0.1.notify_one();
        Task(self.clone())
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

    fn state(&self) -> MutexGuard<'_, State> {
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
