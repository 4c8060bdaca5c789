//! Waiting on macOS, whose `poll` does not work on `/dev/tty`. Its test runs on any Unix.
#![allow(unsafe_code)]

use std::{
    os::fd::{AsRawFd, BorrowedFd},
    time::Duration,
};

use rustix::event::{
    FdSetElement, FdSetIter, PollFlags, Timespec, fd_set_insert, fd_set_num_elements, select,
};

/// Sleeps until either of `files` is ready for `what`, and returns whether the first is.
pub(super) fn is_ready(files: [BorrowedFd; 2], what: PollFlags, timeout: Option<Duration>) -> bool {
    let [first, second] = files.map(|file| file.as_raw_fd());
    let bound = first.max(second) + 1;
    let mut set = vec![FdSetElement::default(); fd_set_num_elements(2, bound)];
    fd_set_insert(&mut set, first);
    fd_set_insert(&mut set, second);
    let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
    let (reading, writing) =
        if what == PollFlags::IN { (Some(&mut set[..]), None) } else { (None, Some(&mut set[..])) };
    // SAFETY: the set holds only the two descriptors, which are borrowed and so open.
    let outcome = unsafe { select(bound, reading, writing, None, timeout.as_ref()) };
    outcome.is_ok() && FdSetIter::new(&set).any(|file| file == first)
}

#[test]
fn only_a_ready_first_file_counts() {
    use std::{io::Write, os::fd::AsFd};
    let ((quiet, _open), (busy, mut writer)) = (std::io::pipe().unwrap(), std::io::pipe().unwrap());
    writer.write_all(b"x").unwrap();
    assert!(is_ready([busy.as_fd(), quiet.as_fd()], PollFlags::IN, None));
    assert!(!is_ready([quiet.as_fd(), busy.as_fd()], PollFlags::IN, None));
    assert!(!is_ready([quiet.as_fd(); 2], PollFlags::IN, Some(Duration::ZERO)));
    assert!(is_ready([writer.as_fd(); 2], PollFlags::OUT, None));
}
