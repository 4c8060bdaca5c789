//! Copies of unsaved text that outlive a crash.

use std::{
    fs::{self, File, TryLockError},
    io::{self, Read, Write},
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use super::{
    Document, Encoding, Error, OpenOptions, state, stream::Stream, system, temporary::Temporary,
};
use crate::{LineBuffer, Revision};

/// A copy starts a second after a change, or a second for each this many bytes of text and handles.
const COPY_RATE: f64 = 32e6;
/// How often to ask whether a copy has finished.
const POLL: Duration = Duration::from_millis(100);

/// Keeps a private copy of a document's unsaved text, for [`Abandoned`] to find after a crash.
///
/// Dropping it leaves the copy. Two of these for one file keep separate copies.
///
/// ```no_run
/// use rotedit::file::{Abandoned, Document, Recovery};
///
/// let mut document = Document::open("notes.txt")?;
/// let mut recovery = match Abandoned::find(&document) {
///     Some(copy) => copy.restore(&mut document)?,
///     None => Recovery::new(),
/// };
/// document.buffer_mut().move_lines(0..1, 2)?;
/// recovery.flush(&document)?; // or `tick`, from an event loop
/// document.save()?;
/// recovery.discard();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
pub struct Recovery {
    claim: Option<Claim>,
    /// The revision last copied, or tried.
    copied: Option<Revision>,
    due: Option<Instant>,
    writer: Option<(JoinHandle<io::Result<()>>, Arc<AtomicBool>)>,
}

impl Recovery {
    /// One that has no copy yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps the copy in step. Call it after each change or save, and again after the time that
    /// it returns, if any.
    ///
    /// A second after a change, or later for a huge text, another thread writes the copy.
    /// Starting that costs O(lines) here. An unmodified document's copy is removed.
    ///
    /// # Errors
    ///
    /// [`Error::SafetyCopy`], once. The next change brings a new try.
    pub fn tick(&mut self, document: &Document) -> Result<Option<Duration>, Error> {
        if !document.is_modified() {
            self.discard();
            return Ok(None);
        }
        if let Some((writer, _)) = self.writer.take_if(|(writer, _)| writer.is_finished()) {
            writer.join().unwrap_or(Ok(())).map_err(|it| error(document, it))?;
        }
        let revision = Some(document.buffer.revision());
        if self.copied == revision {
            self.due = None;
            return Ok(self.writer.is_some().then_some(POLL));
        }
        let memory = document.buffer.loaded_size() + 8 * document.buffer.len();
        let delay = (memory as f64 / COPY_RATE).max(1.0);
        let now = Instant::now();
        let due = *self.due.get_or_insert(now + Duration::from_secs_f64(delay));
        if now < due {
            return Ok(Some(due - now));
        }
        if self.writer.is_none() {
            (self.copied, self.due) = (revision, None);
            self.start_writer(document).map_err(|it| error(document, it))?;
        }
        Ok(Some(POLL))
    }

    /// Writes the copy now, and returns its path. O(bytes).
    ///
    /// # Errors
    ///
    /// [`Error::SafetyCopy`]. Any earlier copy remains.
    pub fn flush(&mut self, document: &Document) -> Result<PathBuf, Error> {
        self.stop_writer();
        let path = self.text_path(document).map_err(|it| error(document, it))?;
        write_copy(&document.buffer, &path, &AtomicBool::new(false))
            .map_err(|it| error(document, it))?;
        self.copied = Some(document.buffer.revision());
        Ok(path)
    }

    /// Removes the copy.
    pub fn discard(&mut self) {
        self.stop_writer();
        if let Some(claim) = std::mem::take(self).claim {
            claim.remove();
        }
    }

    fn start_writer(&mut self, document: &Document) -> io::Result<()> {
        let text = document.buffer.snapshot().map_err(|_| io::ErrorKind::OutOfMemory)?;
        // A thread that starts with no memory to spare aborts the process.
        crate::memory::ensure_headroom().map_err(|_| io::ErrorKind::OutOfMemory)?;
        let path = self.text_path(document)?;
        let stop = Arc::new(AtomicBool::new(false));
        let stopped = Arc::clone(&stop);
        let writer = thread::Builder::new().spawn(move || write_copy(&text, &path, &stopped))?;
        self.writer = Some((writer, stop));
        Ok(())
    }

    fn stop_writer(&mut self) {
        if let Some((writer, stop)) = self.writer.take() {
            stop.store(true, Ordering::Relaxed);
            let _ = writer.join();
        }
    }

    fn text_path(&mut self, document: &Document) -> io::Result<PathBuf> {
        let claim = self.claim.take().map_or_else(|| Claim::create(document), Ok)?;
        Ok(self.claim.insert(claim).text_path())
    }
}

fn error(document: &Document, cause: io::Error) -> Error {
    state::error(document.path(), document.is_secret(), cause)
}

/// Replaces the copy at `path` in one step, so that a crash leaves the old one or the new.
fn write_copy(text: &LineBuffer, path: &Path, stop: &AtomicBool) -> io::Result<()> {
    let partial = path.with_extension(state::PARTIAL);
    let _ = fs::remove_file(&partial);
    let partial = Temporary::at(partial, true)?;
    let watch = |_| match stop.load(Ordering::Relaxed) {
        true => Err(io::Error::other("stopped")),
        false => Ok(()),
    };
    text.write_to(Stream::new(&partial.file, &watch))?;
    system::sync(&partial.file)?;
    partial.rename(path).map(drop)
}

/// Unsaved text that a [`Recovery`] left behind, and that no running program has.
///
/// Dropping it leaves the copy for later. See [`Recovery`] for an example.
#[derive(Debug)]
pub struct Abandoned {
    claim: Claim,
    info: String,
}

impl Abandoned {
    /// Takes hold of the newest abandoned copy for the path of `document`, or of one without a
    /// path if it has none.
    pub fn find(document: &Document) -> Option<Self> {
        let may_be_secret = document.path().is_none_or(state::is_temporary);
        state::find(document.path(), may_be_secret, state::TEXT).into_iter().find_map(|text| {
            let claim = Claim::take_over(&text)?;
            // On Windows, the lock keeps every other handle from reading.
            let mut info = Vec::new();
            let _ = (&claim.lock).read_to_end(&mut info);
            Some(Self { claim, info: String::from_utf8_lossy(&info).into_owned() })
        })
    }

    /// Whether the file that `document` was read from differs from the one that was being edited.
    pub fn file_changed(&self, document: &Document) -> bool {
        self.field("stamp") != Some(&stamp_field(document))
    }

    /// Makes the copy the text of `document`, which is then modified and has no history. The
    /// returned [`Recovery`] goes on with the same copy. O(bytes).
    ///
    /// # Errors
    ///
    /// Those of [`OpenOptions::open`]. The document and the copy are then as they were.
    pub fn restore(self, document: &mut Document) -> Result<Recovery, Error> {
        let options = OpenOptions::new().encoding(Some(Encoding::UTF_8));
        let mut buffer = options.open(self.claim.text_path())?.buffer;
        buffer.set_strategy(document.buffer.strategy());
        buffer.take_listener_of(&document.buffer);
        // A copy without a name may be of text from a pipe.
        (document.buffer, document.is_piped) = (buffer, true);
        if let Some(encoding) = self.field("encoding").and_then(|name| name.parse().ok()) {
            document.encoding = encoding;
            document.odd_byte = self.field("odd-byte").and_then(|byte| byte.parse().ok());
        }
        let copied = Some(document.buffer.revision());
        Ok(Recovery { claim: Some(self.claim), copied, ..Recovery::default() })
    }

    /// Removes the copy.
    pub fn discard(self) {
        self.claim.remove();
    }

    fn field(&self, name: &str) -> Option<&str> {
        self.info.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '))
    }
}

fn stamp_field(document: &Document) -> String {
    document.stamp.map_or("none".into(), |stamp| stamp.to_string())
}

/// The right to one copy: a lock on its info file, which ends with the process however that ends.
#[derive(Debug)]
struct Claim {
    info_path: PathBuf,
    lock: File,
}

impl Claim {
    fn create(document: &Document) -> io::Result<Self> {
        let mut info = state::create(document.path(), document.is_secret(), state::INFO)?;
        // Where there are no locks, a copy that another editor might offer beats none.
        let _ = info.file.lock();
        let path = document.path().map(state::canonical).unwrap_or_default();
        let odd_byte = document.odd_byte.map_or("none".into(), |byte| byte.to_string());
        let fields = format!(
            "rotedit-recovery 1\npath {}\nencoding {}\nodd-byte {odd_byte}\nstamp {}\n",
            path.as_os_str().as_encoded_bytes().escape_ascii(),
            document.encoding,
            stamp_field(document),
        );
        info.file.write_all(fields.as_bytes())?;
        let (lock, info_path) = info.keep();
        Ok(Self { info_path, lock })
    }

    fn take_over(text: &Path) -> Option<Self> {
        let info_path = text.with_extension(state::INFO);
        let existing = system::open_to_lock(&info_path);
        let lock = existing.or_else(|_| system::create_new(&info_path, true)).ok()?;
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return None;
        }
        // Its owner may have removed it just before letting go.
        text.exists().then_some(Self { info_path, lock })
    }

    fn text_path(&self) -> PathBuf {
        self.info_path.with_extension(state::TEXT)
    }

    fn remove(self) {
        for kind in [state::TEXT, state::PARTIAL, state::INFO] {
            let _ = fs::remove_file(self.info_path.with_extension(kind));
        }
    }
}
