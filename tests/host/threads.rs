//! Work on several threads, in hosts that have threads of their own or that fork.

use std::{
    ops::ControlFlow,
    sync::{Mutex, mpsc},
    time::Duration,
};

use rotedit::{LineBuffer, Records, Rule, Sort};

const PATIENCE: Duration = Duration::from_secs(120);

fn sorts(mut text: LineBuffer) -> bool {
    text.sort_records(&mut Records::all(&text, &Rule::Line).unwrap(), &Sort::default()).unwrap();
    text.lines().map(|line| line.bytes()).is_sorted()
}

fn text() -> LineBuffer {
    (0..200_000).rev().map(|number| number.to_string()).collect()
}

#[test]
fn sorts_under_a_lock_run_in_the_hosts_pool_and_return() {
    for threads in [1, 2, 5] {
        let (sender, receiver) = mpsc::channel();
        let pool = rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.spawn(move || {
            let lock = Mutex::new(());
            let task = || {
                let (_held, mut text) = (lock.lock().unwrap(), text());
                text.set_progress(|_| match rayon_core::current_thread_index() {
                    Some(_) => ControlFlow::Continue(()),
                    None => ControlFlow::Break(()),
                });
                sender.send(sorts(text)).unwrap();
            };
            rayon_core::scope(|scope| (0..6).for_each(|_| scope.spawn(|_| task())));
        });
        (0..6).for_each(|_| assert_eq!(receiver.recv_timeout(PATIENCE), Ok(true)));
    }
}

#[test]
#[cfg(unix)]
#[allow(unsafe_code)]
fn a_child_sorts_after_a_fork() {
    assert!(sorts(text()));
    // SAFETY: the child only sorts, and leaves without running the harness's clean-up.
    let status = unsafe {
        let (child, mut status) = (libc::fork(), 1);
        if child == 0 {
            libc::alarm(PATIENCE.as_secs() as u32);
            libc::_exit(i32::from(!sorts(text())));
        }
        libc::waitpid(child, &mut status, 0);
        status
    };
    assert_eq!(status, 0);
}
