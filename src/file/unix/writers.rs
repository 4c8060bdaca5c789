//! Whether a program holds a file open for writing, which a rename would leave with the old one.

use std::{
    fs::{self, File},
    path::Path,
};

use rustix::fs::OFlags;

use super::{Stamp, file_system::FileSystem};
use crate::file::job::Writers;

pub(in crate::file) fn writers(path: &Path) -> Writers {
    match super::open_for_reading(path).ok().and_then(|file| is_written_by_lease(&file)) {
        Some(false) => Writers::None,
        // A writer that we may not see could be a logger.
        Some(true) => listed_writers(path).unwrap_or(Writers::Appending),
        // Where nobody can tell, there is one program that is known to: `crontab -e`.
        None => listed_writers(path).unwrap_or_else(|| {
            let mut names = path.iter().rev().take(2);
            let is_crontab = names.any(|name| name.as_encoded_bytes().starts_with(b"crontab"));
            if is_crontab { Writers::Anywhere } else { Writers::None }
        }),
    }
}

/// Whether any write to `file` from now on is sure to move its dates. One through a shared mapping
/// does not if the page is already dirty, and on tmpfs may never.
pub(in crate::file) fn dates_will_show_writes(file: &File) -> bool {
    is_written_by_lease(file) == Some(false)
        && !matches!(FileSystem::of(file), Some(FileSystem::Memory | FileSystem::Fuse))
}

/// Keeps programs from opening `file` until it is closed, if none has it open now.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
pub(super) fn make_others_wait(file: &File) {
    #[cfg(target_os = "linux")]
    let _ = super::lease::set(file, libc::F_WRLCK);
}

/// `None` if the file is not ours, or its file system has no leases that answer this.
fn is_written_by_lease(file: &File) -> Option<bool> {
    // A remote system also refuses a lease that its server has not granted.
    FileSystem::of(file).filter(|system| *system != FileSystem::Remote)?;
    #[cfg(target_os = "linux")]
    match super::lease::set(file, libc::F_RDLCK) {
        Ok(()) => return super::lease::set(file, libc::F_UNLCK).ok().map(|()| false),
        Err(error) if error.kind() == std::io::ErrorKind::WouldBlock => return Some(true),
        Err(_) => {}
    }
    None
}

/// Looks through the open files of the processes that Linux lets us see.
fn listed_writers(path: &Path) -> Option<Writers> {
    let stamp = Stamp::at(path)?;
    let writer = |link: fs::DirEntry| {
        // The link's own mode tells how the file was opened.
        link.metadata().ok().filter(|link| !link.permissions().readonly())?;
        let link = link.path();
        Stamp::at(&link).filter(|open| open.same_file(stamp))?;
        let info =
            fs::read_to_string(link.parent()?.with_file_name("fdinfo").join(link.file_name()?))
                .ok()?;
        let field = |name, radix| {
            let value = info.lines().find_map(|row| row.strip_prefix(name))?;
            u64::from_str_radix(value.trim(), radix).ok()
        };
        Some(if field("flags:", 8)? & u64::from(OFlags::APPEND.bits()) != 0 {
            Writers::Appending
        } else if field("pos:", 10)? >= stamp.size.max(1) {
            Writers::AtEnd
        } else {
            Writers::Anywhere
        })
    };
    let entries = |folder: &Path| folder.read_dir().into_iter().flatten().flatten();
    let links = entries(Path::new("/proc")).flat_map(|process| entries(&process.path().join("fd")));
    links.filter_map(writer).max()
}
