//! Whether a program holds a file open for writing, which a rename would leave with the old one.
//!
//! Linux tells by refusing a read lease, for which there is no safe wrapper.
#![allow(unsafe_code)]

use std::path::Path;

pub(in crate::file) fn is_held_open(path: &Path) -> bool {
    #[cfg(target_os = "linux")]
    if let Some(answer) = by_lease(path).or_else(|| is_listed_as_written(path).then_some(true)) {
        return answer;
    }
    // Where nobody can tell, there is one program that is known to: `crontab -e`.
    path.iter().rev().take(2).any(|name| name.as_encoded_bytes().starts_with(b"crontab"))
}

/// `None` if the file is not ours, or its file system has no leases that answer this.
#[cfg(target_os = "linux")]
fn by_lease(path: &Path) -> Option<bool> {
    use std::{io, os::fd::AsRawFd};

    const F_SETSIG: libc::c_int = 10;
    /// NFS, CIFS and SMB2 also refuse a lease that their server has not granted.
    const REMOTE: [u32; 3] = [0x6969, 0xFF53_4D42, 0xFE53_4D42];
    let file = super::open_for_reading(path).ok()?;
    if REMOTE.contains(&(rustix::fs::fstatfs(&file).ok()?.f_type as u32)) {
        return None;
    }
    // SAFETY: the descriptor is open, and these commands take a plain number.
    let set =
        |command, value: libc::c_int| unsafe { libc::fcntl(file.as_raw_fd(), command, value) };
    // Whoever opens the file during the lease has us sent a signal, which must be a harmless one.
    if set(F_SETSIG, libc::SIGURG) != 0 {
        return None;
    }
    if set(libc::F_SETLEASE, libc::F_RDLCK) == 0 {
        set(libc::F_SETLEASE, libc::F_UNLCK);
        return Some(false);
    }
    (io::Error::last_os_error().kind() == io::ErrorKind::WouldBlock).then_some(true)
}

/// Looks through the open files of the processes that we may see.
#[cfg(target_os = "linux")]
fn is_listed_as_written(path: &Path) -> bool {
    let Ok(path) = path.canonicalize() else { return false };
    let entries = |folder: &Path| folder.read_dir().into_iter().flatten().flatten();
    entries(Path::new("/proc")).flat_map(|process| entries(&process.path().join("fd"))).any(
        |open| {
            // The link's own mode tells how the file was opened.
            open.path().read_link().is_ok_and(|target| target == path)
                && open.metadata().is_ok_and(|link| !link.permissions().readonly())
        },
    )
}
