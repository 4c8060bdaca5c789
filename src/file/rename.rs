//! The usual way to save: write a new file beside the old one, and rename it over that.
//!
//! At every moment the path holds the whole old text or the whole new one.

use std::{
    fs::File,
    io::{self, ErrorKind},
    time::SystemTime,
};

use super::{
    Error,
    save::Job,
    stream::Stream,
    temporary::Temporary,
    unix::{self, Attributes, Stamp},
};

/// Replaces the job's target, and returns the new file's stamp. `None` means that nothing was
/// done, because only a write in place can keep what the old file has.
pub(super) fn save(job: &Job) -> Result<Option<Stamp>, Error> {
    if job.is_held_open || job.old.as_ref().is_some_and(unix::has_other_links) {
        return Ok(None);
    }
    match replace(job) {
        Err(Error::Io(error)) if job.old.is_some() && rules_out_renaming(&error) => Ok(None),
        result => result,
    }
}

fn replace(job: &Job) -> Result<Option<Stamp>, Error> {
    let attributes = job.old.as_ref().map(|old| Attributes::read(&job.target, old)).transpose()?;
    let directory = unix::directory_of(&job.target);
    let new = Temporary::unique(directory, ".rotedit-", ".tmp", attributes.is_some())?;
    if let Some(attributes) = &attributes {
        attributes.apply(&new.file)?;
    }
    fill(job, &new.file)?;
    // The system dates a write by a coarser clock, so any later one will show.
    let _ = new.file.set_modified(SystemTime::now());
    if let Some(attributes) = &attributes {
        attributes.reapply_after_write(&new.file)?;
    }
    unix::sync(&new.file)?;

    // The write took time, in which another program may have come.
    job.look_again()?;
    if job.old.is_some() && unix::is_held_open(&job.target) {
        return Ok(None);
    }
    let written = Stamp::of(&new.file.metadata()?);
    let file = new.rename(&job.target)?;
    // Renaming moves the ctime.
    Ok(Some(file.metadata().map_or(written, |now| Stamp::of(&now).with_size(written.size()))))
}

/// Where the file system can share the old file's blocks, only what has moved is written.
fn fill(job: &Job, file: &File) -> io::Result<()> {
    let mut stream = Stream::new(file, job.watch);
    let stored = job.document.stored.as_ref().filter(|_| job.is_as_last_seen());
    let new = job.new.as_ref().map_or(job.document, |new| &new.content);
    let unmoved = stored.map(|stored| stored.unmoved_in(new)).unwrap_or_default();
    if !unmoved.is_empty()
        && unix::clone_into(file, &job.target)
        && stored.is_some_and(|stored| stored.is_proved_at(&job.target))
    {
        new.buffer.write_around(&unmoved, &mut stream)?;
    } else {
        new.write_checked(&mut stream)?;
    }
    // Any clone may be longer.
    if file.metadata()?.len() != stream.written as u64 {
        file.set_len(stream.written as u64)?;
    }
    Ok(())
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
