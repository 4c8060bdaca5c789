//! Linux's leases, for which there is no safe wrapper. A read lease is refused while any program has
//! the file open for writing. A write lease makes all who open the file wait until we close it.
#![allow(unsafe_code)]

use std::{fs::File, io, os::fd::AsRawFd};

const F_SETSIG: libc::c_int = 10;

/// Sets the lease on `file` to `F_RDLCK`, `F_WRLCK` or `F_UNLCK`.
pub(super) fn set(file: &File, lease: libc::c_int) -> io::Result<()> {
    // Whoever opens the file during the lease has us sent a signal, which must be a harmless one.
    for (command, value) in [(F_SETSIG, libc::SIGURG), (libc::F_SETLEASE, lease)] {
        // SAFETY: the descriptor is open, and these commands take a plain number.
        if unsafe { libc::fcntl(file.as_raw_fd(), command, value) } != 0 {
            return Err(io::Error::last_os_error());
        }
    }
    Ok(())
}
