//! The last step of a save by rename. `ReplaceFileW` hands the old file's ACL, streams and creation time to
//! the new one, and then renames twice:
//!
//! ```text
//! notes.txt  ->  .rotedit-X.old        .rotedit-X.tmp  ->  notes.txt
//! ```
//!
//! It is always given that backup name. Without one, a failure of the second rename leaves no old file.

use std::{
    fs::{self, File},
    io::{self, ErrorKind},
    os::windows::fs::MetadataExt,
    path::Path,
};

use super::{calls, open_for_reading, open_without_writers, patiently, rename};
use crate::file::{
    Error,
    job::{Old, Proof},
    temporary::Temporary,
};

/// The first rename was made, and the second has failed. After any other error both files have their names.
const ERROR_UNABLE_TO_MOVE_REPLACEMENT_2: i32 = 1177;
/// An invalid function, a request that is not supported, and a volume that is not recognised.
const UNSUPPORTED: [i32; 3] = [1, 50, 1005];
const READ_ONLY: u32 = 0x1;
/// Hidden, system, and not to be indexed.
const KEPT: u32 = 0x2 | 0x4 | 0x2000;
const ARCHIVE: u32 = 0x20;

/// Puts `new` at `target`, unless the `old` file there has changed. Where the file system cannot do that, as under
/// `\\wsl.localhost` or on a RAM disk, the error is [`ErrorKind::Unsupported`], and the caller writes in place.
pub(in crate::file) fn take_place_of(
    old: &Old,
    target: &Path,
    new: Temporary,
) -> Result<File, Error> {
    replace(old, target, new).map_err(|error| match error {
        Error::Io(error)
            if error.raw_os_error().is_some_and(|code| UNSUPPORTED.contains(&code)) =>
        {
            io::Error::new(ErrorKind::Unsupported, error).into()
        }
        error => error,
    })
}

fn replace(old: &Old, target: &Path, new: Temporary) -> Result<File, Error> {
    // These long forms lift the limit of 260 characters.
    let (target, new_path) = (&calls::resolve(target)?, &calls::resolve(new.path())?);
    let backup = &new_path.with_extension("old");
    if !old.is_still(&open_without_writers(target, false)?, false) {
        return Err(Error::ChangedOnDisk);
    }
    // The call needs the new file to itself. Unless it succeeds, that file is removed on leaving.
    let _removal = new.close();
    let attributes = old.metadata.file_attributes();
    calls::set_attributes(new_path, attributes & KEPT | ARCHIVE)?;
    let set_read_only = |is_on: bool| match attributes & READ_ONLY {
        0 => Ok(()),
        _ => calls::set_attributes(target, attributes & KEPT | ARCHIVE | u32::from(is_on)),
    };
    set_read_only(false)?;
    let outcome = patiently(|| calls::replace(target, new_path, backup));
    let outcome = settle(outcome, target, backup, |file| {
        matches!(old.proof, Proof::None) || old.is_still(file, false)
    });
    let _ = set_read_only(true);
    outcome?;
    Ok(open_for_reading(target)?)
}

/// After `ReplaceFileW`, removes the old file at `backup`, or brings it back if the call failed half-way or
/// another program has written to it at the last moment.
fn settle(
    outcome: io::Result<()>,
    target: &Path,
    backup: &Path,
    is_unchanged: impl Fn(&File) -> bool,
) -> Result<(), Error> {
    let failure = match outcome {
        Ok(()) if open_for_reading(backup).is_ok_and(|file| !is_unchanged(&file)) => {
            Error::ChangedOnDisk
        }
        Ok(()) => {
            // The text is saved, even if a virus scanner keeps the old file.
            let _ = patiently(|| fs::remove_file(backup));
            return Ok(());
        }
        Err(error) if error.raw_os_error() == Some(ERROR_UNABLE_TO_MOVE_REPLACEMENT_2) => {
            error.into()
        }
        Err(error) => return Err(error.into()),
    };
    Err(rename(backup, target)
        .map_or_else(|cause| Error::Damaged { backup: backup.into(), cause }, |()| failure))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::file::Document;

    #[test]
    fn a_file_system_that_lacks_a_call_gets_a_write_in_place() {
        const DISK_FULL: i32 = 112;
        for (call, code) in [
            ("replace", 50),
            ("replace", 1),
            ("resolve", 1),
            ("resolve", 1005),
            ("replace", DISK_FULL),
        ] {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("notes.txt");
            fs::write(&path, "a\nb\n").unwrap();
            let mut document = Document::open(&path).unwrap();
            document.buffer_mut().move_lines(0..1, 2).unwrap();
            calls::FAULT.set(Some((call, code)));
            let is_saved = document.save().is_ok();
            assert_eq!((is_saved, calls::FAULT.get()), (code != DISK_FULL, None), "{call} {code}");
            assert_eq!(
                fs::read_to_string(&path).unwrap(),
                if is_saved { "b\na\n" } else { "a\nb\n" }
            );
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        }
    }

    #[test]
    fn the_old_file_comes_back_after_a_failure_half_way_or_a_late_write() {
        let half_way = || Err(io::Error::from_raw_os_error(ERROR_UNABLE_TO_MOVE_REPLACEMENT_2));
        for (outcome, is_unchanged, expected) in
            [(half_way(), true, "old"), (Ok(()), false, "old"), (Ok(()), true, "new")]
        {
            let folder = tempfile::tempdir().unwrap();
            let [target, backup] = ["target", "backup"].map(|name| folder.path().join(name));
            fs::write(&backup, "old").unwrap();
            outcome.iter().for_each(|()| fs::write(&target, "new").unwrap());
            assert_eq!(
                settle(outcome, &target, &backup, |_| is_unchanged).is_ok(),
                expected == "new"
            );
            assert_eq!(
                (fs::read_to_string(&target).unwrap(), backup.exists()),
                (expected.into(), false)
            );
        }
    }
}
