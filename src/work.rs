//! Long work: shared among the cores, with its progress told and a way to stop it.

use std::{
    num::NonZero,
    ops::{ControlFlow, Range},
    panic::AssertUnwindSafe,
    sync::{
        Arc, LazyLock, OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
    thread::available_parallelism,
};

use rayon::{ThreadPool, ThreadPoolBuilder, prelude::*};

use crate::{
    Error,
    memory::{self, HUGE_PAGE, Pages},
};

/// The lines or records of one task. Less work than this takes no thread and tells no progress.
pub(crate) const CHUNK: usize = 1 << 14;

/// The pool is our own, because rayon's global one panics if no thread is to be had.
fn pool() -> Option<&'static ThreadPool> {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
    static THREADS: LazyLock<usize> =
        LazyLock::new(|| available_parallelism().map_or(1, NonZero::get));
    let build = || ThreadPoolBuilder::new().build().ok();
    memory::allows_threads(*THREADS).then(|| POOL.get_or_init(build).as_ref())?
}

pub(crate) fn cores() -> usize {
    pool().map_or(1, ThreadPool::current_num_threads)
}

/// The results of `work` on each of `tasks`, in their order, or an error.
pub(crate) fn each<T: Send, R: Send>(
    tasks: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let tasks: Vec<T> = tasks.into_iter().collect();
    if tasks.len() < 2 {
        return tasks.into_iter().map(work).collect();
    }
    // What each task keeps may be small, and their sum large.
    let work = |task| memory::ensure_headroom().and_then(|()| work(task));
    match pool() {
        Some(pool) => pool.install(|| tasks.into_par_iter().with_max_len(1).map(&work).collect()),
        None => tasks.into_iter().map(work).collect(),
    }
}

/// Takes the page faults of `bytes` on all cores, before one fills them.
pub(crate) fn map_pages(bytes: &[u8]) {
    if bytes.len() < 2 * HUGE_PAGE {
        return;
    }
    let pages = Pages::of(bytes);
    let _ = each(pages.huge_pages(), |page| {
        if page.map() {
            pages.choose_size();
        }
        Ok(())
    });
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
