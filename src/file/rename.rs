//! The usual way to save: write a new file beside the old one, and rename it over that.
//!
//! At every moment the path holds the whole old text or the whole new one.

use std::{
    fs::File,
    io::{self, ErrorKind},
};

use super::{
    Error, directory_of,
    job::{Job, Old, Proof, is_held_open},
    stream::Stream,
    system::{self, Attributes, Stamp},
    temporary::Temporary,
};

/// Replaces the job's target, and returns the new file's stamp. `None` means that nothing was
/// done, because only a write in place can keep what the old file has.
pub(super) fn save(job: &Job) -> Result<Option<Stamp>, Error> {
    let must_stay =
        |old: &Old| old.is_held_open || system::has_other_links(&job.target, &old.metadata);
    if job.old.as_ref().is_some_and(must_stay) {
        return Ok(None);
    }
    match replace(job) {
        Err(Error::Io(error)) if job.old.is_some() && rules_out_renaming(&error) => Ok(None),
        result => result,
    }
}

fn replace(job: &Job) -> Result<Option<Stamp>, Error> {
    let attributes = job.old.as_ref().map(|old| Attributes::read(&job.target, &old.metadata));
    let attributes = attributes.transpose()?;
    let directory = directory_of(&job.target);
    let new = Temporary::unique(directory, ".rotedit-", ".tmp", attributes.is_some())?;
    if let Some(attributes) = &attributes {
        attributes.apply(&new.file)?;
    }
    fill(job, &new.file)?;
    if let Some(attributes) = &attributes {
        attributes.reapply_after_write(&new.file)?;
    }
    system::sync(&new.file)?;

    // The write took time, in which another program may have come.
    if job.old.is_some() && is_held_open(&job.target) {
        return Ok(None);
    }
    if Stamp::at(&job.target) != job.old.as_ref().map(|old| Stamp::of(&old.metadata)) {
        return Err(Error::ChangedOnDisk);
    }
    let written = Stamp::of(&new.file.metadata()?);
    let file = match &job.old {
        Some(old) => system::take_place_of(old, &job.target, new)?,
        None => new.rename(&job.target)?,
    };
    // Renaming moves the ctime. Any other difference is another program's write.
    let now = file.metadata().map(|now| Stamp::of(&now));
    Ok(Some(now.ok().filter(|now| now.same_writes(written)).unwrap_or(written)))
}

/// Where the file system can share the old file's blocks, only what has moved is written.
fn fill(job: &Job, file: &File) -> io::Result<()> {
    let mut stream = Stream::new(file, job.watch);
    let is_proved = job.old.as_ref().is_some_and(|old| !matches!(old.proof, Proof::None));
    let stored = job.document.stored.as_ref().filter(|_| is_proved);
    let new = job.new.as_ref().map_or(job.document, |new| &new.content);
    let unmoved = stored.map(|stored| stored.unmoved_in(new)).unwrap_or_default();
    if !unmoved.is_empty() && system::clone_into(file, &job.target) {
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
