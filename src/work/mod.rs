//! Long work: shared among the cores, with its progress told and a way to stop it.

#[cfg(feature = "threads")]
mod host_pool;
/// Without rayon, no thread is known to belong to a pool.
#[cfg(not(feature = "threads"))]
mod host_pool {
    pub(super) fn size() -> Option<usize> {
        None
    }

    pub(super) fn together(_: usize, work: &dyn Fn()) {
        work();
    }
}

use std::{
    num::NonZero,
    ops::{ControlFlow, Range},
    panic::AssertUnwindSafe,
    sync::{
        Arc, LazyLock, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicUsize, Ordering},
    },
    thread,
};

use crate::{Error, memory};

/// The lines or records of one task. Less work than this takes no thread and tells no progress.
pub(crate) const CHUNK: usize = 1 << 14;

/// How many threads may share some work, the caller's among them.
pub(crate) fn cores() -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, NonZero::get));
    let wanted = host_pool::size().unwrap_or(*CORES);
    1 + memory::threads_allowed().min(wanted - 1)
}

/// Whether a thread of our own is welcome: there is room for one, and no host's pool to use instead.
pub(crate) fn may_start_thread() -> bool {
    host_pool::size().is_none() && memory::threads_allowed() > 0
}

/// Runs `work` on this thread and on up to `helpers` more. It must be able to finish alone.
///
/// Our own threads last only for the call, so none is missing after a `fork`.
pub(crate) fn together(helpers: usize, work: &(dyn Fn() + Sync)) {
    if host_pool::size().is_some() {
        return host_pool::together(helpers, work);
    }
    thread::scope(|scope| {
        for _ in 0..helpers {
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
}

/// The results of `work` on each of `tasks`, in their order, or the error of the first that fails.
pub(crate) fn each<T: Send, R: Send>(
    tasks: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let tasks: Vec<T> = tasks.into_iter().collect();
    let count = tasks.len();
    if count < 2 {
        return tasks.into_iter().map(work).collect();
    }
    let waiting = Mutex::new(tasks.into_iter().enumerate());
    let next_task = || lock(&waiting).next();
    let results = Mutex::new(Vec::with_capacity(count));
    together(cores().min(count) - 1, &|| {
        while let Some((index, task)) = next_task() {
            // What each task keeps may be small, and their sum large.
            let result = memory::ensure_headroom().and_then(|()| work(task));
            if result.is_err() {
                lock(&waiting).by_ref().for_each(drop);
            }
            lock(&results).push((index, result));
        }
    });
    let mut results = std::mem::take(&mut *lock(&results));
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `range` in pieces of [`CHUNK`].
pub(crate) fn chunks(range: Range<usize>) -> impl DoubleEndedIterator<Item = Range<usize>> {
    range.clone().step_by(CHUNK).map(move |start| start..range.end.min(start + CHUNK))
}

type Callback = dyn Fn(f64) -> ControlFlow<()> + Send + Sync;

/// Who hears of long work. A panic in it finds the text unchanged.
#[derive(Default)]
pub(crate) struct Listener(pub(crate) AssertUnwindSafe<Option<Arc<Callback>>>);

impl Clone for Listener {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(self.0.clone()))
    }
}

/// Counts one stage of some work.
pub(crate) struct Meter<'a> {
    listener: Option<&'a Callback>,
    /// The shares of the whole work at which this stage starts and ends.
    stage: Range<f64>,
    total: usize,
    done: AtomicUsize,
}

impl Listener {
    pub(crate) fn tell(&self, share: f64) -> ControlFlow<()> {
        self.0.as_deref().map_or(ControlFlow::Continue(()), |listener| listener(share))
    }

    pub(crate) fn meter(&self, stage: Range<f64>, total: usize) -> Meter<'_> {
        let listener = self.0.as_deref().filter(|_| total > CHUNK);
        Meter { listener, stage, total, done: AtomicUsize::new(0) }
    }
}

impl Meter<'_> {
    pub(crate) fn advance(&self, amount: usize) -> Result<(), Error> {
        let Some(listener) = self.listener else { return Ok(()) };
        let done = self.done.fetch_add(amount, Ordering::Relaxed) + amount;
        let share = (done as f64 / self.total as f64).min(1.0);
        match listener(self.stage.start + share * (self.stage.end - self.stage.start)) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Error::Cancelled),
        }
    }
}
