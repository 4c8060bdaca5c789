//! The last step of a save by rename.

use std::{
    fs::File,
    io::{self, ErrorKind},
    path::Path,
};

use super::{open_for_reading, sync_directory};
use crate::file::{
    Error, directory_of,
    job::{Old, Proof, is_held_open},
    temporary::Temporary,
};

/// Puts `new` at `target`, unless the `old` file there has changed.
///
/// A look before a rename misses a write that comes between the two. So where the system can, the
/// files change names first, and change back if the old one then proves to have been written to.
pub(in crate::file) fn take_place_of(
    old: &Old,
    target: &Path,
    new: Temporary,
) -> Result<File, Error> {
    let is_unchanged_at = |path| match open_for_reading(path) {
        Ok(file) => old.is_still(&file, false),
        Err(_) => matches!(old.proof, Proof::None),
    };
    if !exchange_names(new.path(), target)? {
        return if is_unchanged_at(target) {
            Ok(new.rename(target)?)
        } else {
            Err(Error::ChangedOnDisk)
        };
    }
    if is_unchanged_at(new.path()) && !is_held_open(new.path()) {
        // This removes the old file, which now has the temporary name.
        let file = { new }.file;
        sync_directory(directory_of(target));
        return Ok(file);
    }
    match exchange_names(new.path(), target) {
        Ok(true) => Err(Error::ChangedOnDisk),
        failure => {
            let cause = failure.err().unwrap_or(ErrorKind::Unsupported.into());
            Err(Error::Damaged { backup: new.keep().1, cause })
        }
    }
}

/// Gives each of two files the other's name, in one step. Returns whether the file system can.
#[cfg_attr(not(any(target_os = "linux", target_vendor = "apple")), allow(unused_variables))]
fn exchange_names(one: &Path, other: &Path) -> io::Result<bool> {
    #[cfg(any(target_os = "linux", target_vendor = "apple"))]
    {
        use rustix::{
            fs::{CWD, RenameFlags, renameat_with},
            io::Errno,
        };
        let lacking = [Errno::INVAL, Errno::NOSYS, Errno::NOTSUP, Errno::PERM];
        match renameat_with(CWD, one, CWD, other, RenameFlags::EXCHANGE) {
            Err(error) if lacking.contains(&error) => {}
            result => return Ok(result.map(|()| true)?),
        }
    }
    Ok(false)
}
