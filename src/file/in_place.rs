//! Saving into the file itself, under the cover of a backup, while others may append to it.
//!
//! The new text takes the place of the file's *head*, and what follows that is kept. A longer text
//! first appends padding, which no other append can split, and so has room that is its own:
//!
//! ```text
//! head  A  padding  B    ->    new text  A  B
//! ```
//!
//! A shorter text must cut the file, which could take off a line that came at that instant. So it
//! is refused while a program appends to the file. If it is forced, it still gives up when anything
//! was appended while it was written.

use std::{
    fs::{self, File},
    io::{self, BufReader, ErrorKind, Read, Seek, SeekFrom, Write},
    ops::Range,
    path::PathBuf,
};

use super::{
    Error,
    job::{Job, Old, Writers},
    state,
    stream::Stream,
    system::{self, Attributes, Stamp},
    temporary::Temporary,
};
use crate::memory;

enum Backup {
    File(File, PathBuf),
    Memory(Vec<u8>),
}

/// What has been done to the file, and would have to be taken back.
#[derive(Default)]
struct Damage {
    /// How many of its first bytes are overwritten.
    overwritten: u64,
    padding: Range<u64>,
    /// What followed the head, once that is to be overwritten.
    appended: Vec<u8>,
    is_cut: bool,
}

/// Returns the file's stamp, with the size of the new text.
pub(super) fn save(job: &Job, old: &Old) -> Result<Stamp, Error> {
    let mut size = Counter(0);
    job.document.write_checked(&mut size)?;
    let writers = system::writers(&job.target);
    spare_appenders(job, writers, size.0 < old.head)?;
    let file = system::open_to_overwrite(&job.target)?;
    let before = file.metadata()?;
    let attributes = Attributes::read(&job.target, &before)?;
    let (path, is_secret) = (Some(&*job.target), state::is_secret(&job.target));
    let backup = match job.backup_on_disk {
        true => state::create(path, is_secret, state::PARTIAL)
            .and_then(|backup| back_up(&file, before.len(), backup))
            .map_err(|cause| state::error(path, is_secret, cause))?,
        false => Backup::Memory(read(&file, 0..before.len())?),
    };

    let mut damage = Damage::default();
    let outcome = if old.is_still(&file, writers != Writers::None) {
        overwrite(job, &file, old.head, size.0, &mut damage)
    } else {
        Err(Error::ChangedOnDisk)
    };
    if let Err(error) = &outcome
        && (damage.overwritten > 0 || !damage.padding.is_empty() || damage.is_cut)
    {
        let cause = || io::Error::other(error.to_string());
        match (restore(&file, old.head, &backup, &damage), &backup) {
            (Ok(()), _) if file.metadata()?.len() != before.len() => {}
            (Ok(()), _) => drop(before.modified().and_then(|time| file.set_modified(time))),
            (Err(_), Backup::File(_, path)) => {
                let Err(Error::Io(cause)) = outcome else {
                    return Err(Error::Damaged { backup: path.clone(), cause: cause() });
                };
                return Err(Error::Damaged { backup: path.clone(), cause });
            }
            (Err(_), Backup::Memory(_)) => {
                return Err(io::Error::other(format!("{}; the file is damaged", cause())).into());
            }
        }
    }
    // The content is safe either way. Only an owner can set again the bits that a write clears.
    let _ = attributes.reapply_after_write(&file);
    if let Backup::File(_, path) = backup {
        let _ = fs::remove_file(path);
    }
    outcome?;
    // With the size that we wrote, what another program has appended shows as a change.
    let mut stamp = Stamp::of(&file.metadata()?);
    stamp.size = size.0;
    Ok(stamp)
}

/// Fails if the save could tear or lose a line that one of the `writers` is adding.
fn spare_appenders(job: &Job, writers: Writers, shrinks: bool) -> Result<(), Error> {
    let stored = job.document.stored.as_ref();
    let tears_line = stored.is_some_and(|stored| !stored.ends_like(job.document));
    let risk = match writers {
        _ if job.ignores_appenders => return Ok(()),
        Writers::AtEnd | Writers::Appending if tears_line => "its unfinished last line would move",
        Writers::Appending if shrinks => "shortening it could lose a new line",
        _ => return Ok(()),
    };
    Err(Error::BeingAppendedTo { risk })
}

/// The backup gets its name only when it is whole, so one that is found can be trusted.
fn back_up(original: &File, len: u64, backup: Temporary) -> io::Result<Backup> {
    copy(original.take(len), &mut Stream::new(&backup.file, &|_| Ok(())))?;
    system::sync(&backup.file)?;
    let path = backup.path().with_extension(state::BACKUP);
    Ok(Backup::File(backup.rename(&path)?, path))
}

/// Puts the text, of `size` bytes, in place of the first `head` bytes of `file`.
fn overwrite(
    job: &Job,
    mut file: &File,
    head: u64,
    size: u64,
    damage: &mut Damage,
) -> Result<(), Error> {
    let len = file.metadata()?.len();
    system::require_room_to_overwrite(file, len, size + len.saturating_sub(head))?;
    if size > head {
        system::appending(file, || pad(file, size - head, &mut damage.padding))??;
        damage.appended = read(file, head..damage.padding.start)?;
    } else if size < head {
        damage.appended = read(file, head..len)?;
    }

    file.rewind()?;
    let mut stream = Stream::new(file, job.watch);
    let written =
        job.document.write_checked(&mut stream).and_then(|()| stream.write_all(&damage.appended));
    damage.overwritten = stream.written as u64;
    written?;
    if size < head {
        if file.metadata()?.len() != len {
            return Err(Error::ChangedOnDisk);
        }
        file.set_len(damage.overwritten)?;
        damage.is_cut = true;
    }
    Ok(system::sync(file)?)
}

/// Appends `len` bytes, and notes in `padding` where those are that it did.
fn pad(mut file: &File, len: u64, padding: &mut Range<u64>) -> Result<(), Error> {
    let zeros = memory::zeroed::<u8>(len as usize).map_err(|_| Error::OutOfMemory)?;
    let mut rest = &zeros[..];
    while !rest.is_empty() {
        let count = Some(file.write(rest)?)
            .filter(|&count| count > 0)
            .ok_or(io::Error::from(ErrorKind::WriteZero))?;
        rest = &rest[count..];
        let end = file.stream_position()?;
        *padding = end - (len - rest.len() as u64)..end;
    }
    Ok(())
}

/// Rewrites only as far as the failed write came. What stopped that write would stop this one too.
fn restore(mut file: &File, head: u64, backup: &Backup, damage: &Damage) -> io::Result<()> {
    let len = file.metadata()?.len();
    // What lies beyond the damage comes back to follow what was appended before it.
    let rest = match damage.is_cut {
        true => Some(damage.overwritten),
        false => (!damage.padding.is_empty()).then_some(damage.padding.end),
    };
    let rest = rest.map(|start| read(file, start..len)).transpose()?;
    let appended = match damage.overwritten {
        0 if !damage.padding.is_empty() => &read(file, head..damage.padding.start)?,
        _ => &damage.appended,
    };
    let spoilt = if damage.is_cut { head } else { damage.overwritten.min(head) };
    file.rewind()?;
    match backup {
        Backup::File(backup, _) => {
            let mut backup: &File = backup;
            backup.rewind()?;
            copy(backup.take(spoilt), &mut file)?;
        }
        Backup::Memory(bytes) => file.write_all(&bytes[..spoilt as usize])?,
    }
    file.seek(SeekFrom::Start(head))?;
    file.write_all(appended)?;
    if let Some(rest) = rest {
        file.write_all(&rest)?;
        let end = file.stream_position()?;
        file.set_len(end)?;
    }
    system::sync(file)
}

fn read(file: &File, offsets: Range<u64>) -> io::Result<Vec<u8>> {
    let len = offsets.end.saturating_sub(offsets.start) as usize;
    let mut bytes = memory::zeroed(len).map_err(|_| ErrorKind::OutOfMemory)?;
    system::read_exact_at(file, &mut bytes, offsets.start as usize).map(|()| bytes)
}

fn copy(source: impl Read, writer: &mut dyn Write) -> io::Result<()> {
    io::copy(&mut BufReader::with_capacity(1 << 20, source), writer).map(drop)
}

/// A writer that only counts.
struct Counter(u64);

impl Write for Counter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
