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

/// The folders that may have copies of the text at `path`. The first is for new copies, and the last is the
/// state directory, in which every release has left them. A text without a path `is_secret` if it was piped.
fn directories(path: Option<&Path>, is_secret: bool) -> Vec<PathBuf> {
    // Whoever clears a secret's own folder clears its copies too. The others are cleared on logging out or booting.
    let beside = path.filter(|_| is_secret).map(|path| directory_of(&canonical(path)).into());
    let volatile = is_secret.then(|| runtime_directory().unwrap_or_else(env::temp_dir));
    let state = system::state_home().map(|base| base.join("rotedit"));
    let state = state.filter(|it| system::can_create_in(it)).unwrap_or_else(env::temp_dir);
    let beside = beside.filter(|it: &PathBuf| system::can_create_in(it));
    let mut all = Vec::from_iter(beside.into_iter().chain(volatile).chain([state]));
    all.dedup();
    all
}

fn runtime_directory() -> Option<PathBuf> {
    env::var_os("XDG_RUNTIME_DIR")
        .map(PathBuf::from)
        .filter(|it| it.is_absolute() && it.is_dir() && system::can_create_in(it))
}

/// Whether `path` is in a temporary place, as the files are that `pass`, `sops` and `sudoedit` give an editor.
pub(super) fn is_temporary(path: &Path) -> bool {
    let path = canonical(path);
    let places = [env::temp_dir(), "/dev/shm".into()].into_iter().chain(runtime_directory());
    path.ancestors().skip(1).any(|folder| folder.ends_with("tmp"))
        || places.flat_map(fs::canonicalize).any(|place| path.starts_with(place))
}

/// Whether only its owner can read the file at `path`, and that is in a temporary place. For a new file,
/// its folder tells. After a hang-up, `pass` may have removed both before the editor saves its copy.
pub(super) fn is_secret(path: &Path) -> bool {
    let metadata = fs::metadata(path).or_else(|_| fs::metadata(directory_of(path)));
    metadata.ok().is_none_or(|it| system::is_private(&it)) && is_temporary(path)
}

pub(super) fn error(path: Option<&Path>, is_secret: bool, cause: io::Error) -> Error {
    Error::SafetyCopy { directory: directories(path, is_secret).swap_remove(0), cause }
}

/// A new private file of `kind` for the text at `path`.
pub(super) fn create(path: Option<&Path>, is_secret: bool, kind: &str) -> io::Result<Temporary> {
    let directory = directories(path, is_secret).swap_remove(0);
    system::create_private_directories(&directory)?;
    Temporary::unique(&directory, &prefix(path), &format!(".{kind}"), true)
}

/// This user's files of `kind` for the text at `path`, newest first.
pub(super) fn find(path: Option<&Path>, may_be_secret: bool, kind: &str) -> Vec<PathBuf> {
    let (prefix, suffix) = (prefix(path), format!(".{kind}"));
    let entries =
        directories(path, may_be_secret).into_iter().flat_map(fs::read_dir).flatten().flatten();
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
