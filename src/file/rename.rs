//! The usual way to save: write a new file beside the old one, and rename it over that.
//!
//! At every moment the path holds the whole old text or the whole new one.

use std::{
    fs::{File, Metadata},
    io::{self, ErrorKind},
    path::Path,
};

use super::unix::{self, Attributes};

/// Replaces `target`, and returns the new file. `None` means that nothing was done, because only
/// a write in place can keep what `old` has.
pub(super) fn save(
    target: &Path,
    old: Option<&Metadata>,
    fill: &dyn Fn(&File) -> io::Result<()>,
) -> io::Result<Option<File>> {
    if old.is_some_and(unix::has_other_links) {
        return Ok(None);
    }
    match replace(target, old, fill) {
        Err(error) if old.is_some() && rules_out_renaming(&error) => Ok(None),
        result => result.map(Some),
    }
}

fn replace(
    target: &Path,
    old: Option<&Metadata>,
    fill: &dyn Fn(&File) -> io::Result<()>,
) -> io::Result<File> {
    let directory = unix::directory_of(target);
    let attributes = old.map(|old| Attributes::read(target, old)).transpose()?;
    // Until it is renamed, dropping this removes it.
    let new = unix::create_unique(directory, ".rotedit-", ".tmp", attributes.is_some())?;
    if let Some(attributes) = &attributes {
        attributes.apply(new.as_file())?;
    }
    fill(new.as_file())?;
    if let Some(attributes) = &attributes {
        attributes.reapply_after_write(new.as_file())?;
    }
    let file = new.persist(target)?;
    unix::sync_directory(directory);
    Ok(file)
}

/// Whether `error` is a refusal that a write in place would not meet. A full disk or a failing
/// one is not: there, a write in place would only put the file at risk.
fn rules_out_renaming(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        // The directory is closed, or the owner or an attribute is not ours to give.
        ErrorKind::PermissionDenied | ErrorKind::Unsupported | ErrorKind::InvalidInput
        // The file is a mount point of its own, as in a container.
        | ErrorKind::ResourceBusy | ErrorKind::CrossesDevices | ErrorKind::ReadOnlyFilesystem
    )
}
