//! Saving into the file itself, under the cover of a synced backup.

use std::{
    fs::{self, File},
    io::{self, BufReader, Read, Seek, Write},
    path::{Path, PathBuf},
};

use super::{
    Error, state, stream,
    unix::{self, Attributes},
};

pub(super) fn save(target: &Path, fill: &dyn Fn(&File) -> io::Result<()>) -> Result<File, Error> {
    // Not truncated: the old blocks stay ours, so a restore needs no free space.
    let mut file = File::options().read(true).write(true).open(target)?;
    let old = file.metadata()?;
    let attributes = Attributes::read(target, &old)?;
    let (backup, backup_path) = back_up(&file, target).map_err(state::error)?;

    let outcome = match file.rewind().and_then(|()| fill(&file)) {
        Ok(()) => Ok(()),
        Err(cause) => match restore(&file, &backup) {
            Ok(()) => {
                let _ = old.modified().and_then(|time| file.set_modified(time));
                Err(cause.into())
            }
            Err(_) => return Err(Error::Damaged { backup: backup_path, cause }),
        },
    };
    // The content is safe either way. Only an owner can set again the bits that a write clears.
    let _ = attributes.reapply_after_write(&file);
    let _ = fs::remove_file(backup_path);
    outcome.map(|()| file)
}

/// The backup gets its name only when it is whole, so one that is found can be trusted.
fn back_up(original: &File, target: &Path) -> io::Result<(File, PathBuf)> {
    let backup = state::create(Some(target), state::PARTIAL)?;
    stream::write_and_sync(backup.as_file(), |_| Ok(()), |writer| copy(original, writer))?;
    let path = backup.path().with_extension(state::BACKUP);
    let file = backup.persist(&path)?;
    unix::sync_directory(unix::directory_of(&path));
    Ok((file, path))
}

/// Rewrites only as far as the failed write came, unless that cut the file short. What stopped
/// that write would stop this one too.
fn restore(mut file: &File, mut backup: &File) -> io::Result<()> {
    let old_len = backup.metadata()?.len();
    let spoilt = if file.metadata()?.len() < old_len { old_len } else { file.stream_position()? };
    file.set_len(old_len)?;
    file.rewind()?;
    backup.rewind()?;
    copy(backup.take(spoilt), &mut file)?;
    file.sync_all()
}

fn copy(source: impl Read, writer: &mut dyn Write) -> io::Result<()> {
    io::copy(&mut BufReader::with_capacity(1 << 20, source), writer).map(drop)
}
