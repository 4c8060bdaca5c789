//! Where backups and recovery copies live, and their names.
//!
//! Users' unsaved work depends on these names, so every release must go on finding them:
//! `NAME-HASH.RANDOM.KIND`, as docs/files.md describes.

use std::{
    cmp::Reverse,
    env, fs, io,
    path::{Path, PathBuf},
};

use super::{Error, directory_of, follow_links, system, temporary::Temporary};

/// A file as it was before a save in place.
pub(super) const BACKUP: &str = "backup";
/// Unsaved text.
pub(super) const TEXT: &str = "txt";
/// What a `TEXT` belongs to. Its editor holds a lock on this.
pub(super) const INFO: &str = "info";
/// A `BACKUP` or a `TEXT` that is still being written.
pub(super) const PARTIAL: &str = "part";

/// The state directory, or the temporary one for a user who cannot have that.
fn directory() -> PathBuf {
    let usable = system::state_home()
        .map(|base| base.join("rotedit"))
        .filter(|path| system::can_create_in(path));
    usable.unwrap_or_else(env::temp_dir)
}

pub(super) fn error(cause: io::Error) -> Error {
    Error::SafetyCopy { directory: directory(), cause }
}

/// A new private file of `kind` for the document at `path`.
pub(super) fn create(path: Option<&Path>, kind: &str) -> io::Result<Temporary> {
    let directory = directory();
    system::create_private_directories(&directory)?;
    Temporary::unique(&directory, &prefix(path), &format!(".{kind}"), true)
}

/// This user's files of `kind` for the document at `path`, newest first.
pub(super) fn find(path: Option<&Path>, kind: &str) -> Vec<PathBuf> {
    let (prefix, suffix) = (prefix(path), format!(".{kind}"));
    let entries = fs::read_dir(directory()).into_iter().flatten().flatten();
    let mut found: Vec<_> = entries
        .filter(|entry| {
            let name = entry.file_name();
            name.to_str().is_some_and(|name| name.starts_with(&prefix) && name.ends_with(&suffix))
        })
        .filter_map(|entry| {
            Some((entry.metadata().ok().filter(system::is_own_file)?, entry.path()))
        })
        .collect();
    found.sort_by_key(|(metadata, _)| Reverse(metadata.modified().ok()));
    found.into_iter().map(|(_, path)| path).collect()
}

/// One spelling for all paths to a file, whether or not it exists.
pub(super) fn canonical(path: &Path) -> PathBuf {
    let target = follow_links(path).unwrap_or_else(|_| path.to_owned());
    if let Some(Ok(as_on_disk)) = system::IGNORES_CASE.then(|| target.canonicalize()) {
        return as_on_disk;
    }
    match (directory_of(&target).canonicalize(), target.file_name()) {
        (Ok(directory), Some(name)) => directory.join(name),
        _ => std::path::absolute(&target).unwrap_or(target),
    }
}

/// `NAME-HASH.`
fn prefix(path: Option<&Path>) -> String {
    let path = path.map(canonical).unwrap_or_default();
    let name = path.file_name().map_or(&b"unnamed"[..], |name| name.as_encoded_bytes());
    let plain = |&byte: &u8| if byte.is_ascii_alphanumeric() { char::from(byte) } else { '_' };
    let name: String = name.iter().take(40).map(plain).collect();
    // FNV-1a, because the standard library's hash may change between releases.
    let hash =
        path.as_os_str().as_encoded_bytes().iter().fold(0xCBF2_9CE4_8422_2325, |hash, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3)
        });
    format!("{name}-{hash:016x}.")
}
