//! Sharing work in the rayon pool that we were called from.
//!
//! Every safe way that rayon has to wait for borrowed work runs the pool's other tasks meanwhile. If
//! our caller holds a lock that one of those wants, that is a deadlock. So here the caller never
//! waits for a helper to start, and sleeps until those that did start have finished.
#![allow(unsafe_code)]

use std::{
    any::Any,
    panic::{self, AssertUnwindSafe},
    sync::{Arc, Mutex, PoisonError, RwLock},
};

type Work<'a> = &'a (dyn Fn() + Sync);

struct Offer {
    /// A helper holds the read lock for as long as it works.
    work: RwLock<Option<Work<'static>>>,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

/// The number of threads in the pool that this thread belongs to, if any.
pub(super) fn size() -> Option<usize> {
    rayon_core::current_thread_index().map(|_| rayon_core::current_num_threads())
}

pub(super) fn together(helpers: usize, work: Work) {
    // SAFETY: helpers use the reference only under the read lock. It is taken out under the write
    // lock before this function returns, also after a panic.
    let offered = unsafe { std::mem::transmute::<Work, Work<'static>>(work) };
    let offer = Arc::new(Offer { work: RwLock::new(Some(offered)), panic: Mutex::default() });
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        for _ in 0..helpers {
            let offer = Arc::clone(&offer);
            rayon_core::spawn(move || offer.help());
        }
        work();
    }));
    *offer.work.write().unwrap_or_else(PoisonError::into_inner) = None;
    if let Some(panic) = outcome.err().or_else(|| super::lock(&offer.panic).take()) {
        panic::resume_unwind(panic);
    }
}

impl Offer {
    fn help(&self) {
        let offered = self.work.read().unwrap_or_else(PoisonError::into_inner);
        if let Some(work) = *offered
            && let Err(panic) = panic::catch_unwind(AssertUnwindSafe(work))
        {
            *super::lock(&self.panic) = Some(panic);
        }
    }
}
