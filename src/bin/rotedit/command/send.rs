//! `RANGE send FILE[:LINE]`. The other files stay in memory until the whole command, or batch run, has
//! succeeded. They are saved before the source, so that a crash can duplicate text but never lose it.

use std::{
    ops::Range,
    path::{Path, PathBuf},
};

use rotedit::{
    LineBuffer, Records, Rule,
    file::{Document, Encoding, OpenOptions, SaveOptions},
};

use super::{Error, Pending, verbs::named};
use crate::{
    os, source,
    text::{Place, count, reason},
};

/// The files that records have been sent to, and that are not saved yet.
#[derive(Default)]
pub struct Outbox {
    source: Option<PathBuf>,
    /// That of the source, which a new file takes, and whether it is a guess.
    encoding: Encoding,
    is_encoding_guessed: bool,
    /// The encoding that the user has named, for the files that do not show their own.
    named_encoding: Option<Encoding>,
    pub documents: Vec<Document>,
    /// The files to take in place of those on disk.
    pub pending: Pending,
    /// Whether to fail if lines that are sent are only a part of a record, and the cause of that failure.
    pub refuses_parts: bool,
    pub refused_part: Option<String>,
    /// The records at the last such check, which spare the next one a reading of the whole text.
    checked: Option<Records>,
}

impl Outbox {
    pub fn of(source: &Document, named_encoding: Option<Encoding>) -> Self {
        Self {
            source: source.path().map(Path::to_owned),
            encoding: source.encoding(),
            is_encoding_guessed: source.is_encoding_guessed(),
            named_encoding,
            ..Self::default()
        }
    }

    /// Fails if parts are refused, and `lines` are only a part of what they touch under the file's `rule`.
    pub(super) fn check_whole(
        &mut self,
        text: &LineBuffer,
        rule: &Rule,
        lines: Range<usize>,
    ) -> Result<(), Error> {
        if !self.refuses_parts {
            return Ok(());
        }
        self.checked = match self.checked.take() {
            Some(mut known) => known.refresh(text, lines.clone()).map(|()| known),
            None => Records::at(text, rule, lines.clone()),
        }
        .ok();
        let whole = self.checked.as_ref().map(Records::chosen_lines).unwrap_or_default();
        if !whole.is_empty() && (whole.start < lines.start || lines.end < whole.end) {
            let cause = format!("This would split the record at {}", named(&whole));
            return Err(self.refused_part.insert(cause).clone().into());
        }
        Ok(())
    }

    /// Moves the chosen `records` of `text` to the file that `target` names, and returns its name.
    pub(super) fn send(
        &mut self,
        target: &str,
        text: &mut LineBuffer,
        records: &mut Records,
    ) -> Result<String, Error> {
        let (path, place) = split(target);
        let name = os::show(&path);
        let failure = |cause: String| Error::from(format!("{name}: {cause}"));
        let (own_encoding, is_guess) = (self.encoding, self.is_encoding_guessed);
        let document = self.open(&path).map_err(failure)?;
        // A wrong guess is harmless until the text is converted.
        let guess = (is_guess.then_some(own_encoding))
            .or(document.is_encoding_guessed().then_some(document.encoding()));
        let is_ascii = |line| text.line(line).is_none_or(|it| it.bytes().is_ascii());
        if let Some(guess) = guess.filter(|_| own_encoding != document.encoding())
            && let Some(line) = records.chosen_lines().find(|&line| !is_ascii(line))
        {
            return Err(failure(format!(
                "line {} would be converted, and {guess} is only a guess: name the encoding with --encoding",
                line + 1
            )));
        }
        let other = document.buffer_mut();
        // Only the name tells a file of JSON Lines that has one value from JSON, which can take no second.
        let is_json_lines = path.extension().is_some_and(|it| it == "jsonl" || it == "ndjson")
            && records.parents().is_empty()
            && records.chosen_lines().len() == records.chosen().len();
        let rule = match (records.rule(), Rule::Auto.for_file(Some(&path), other)) {
            _ if is_json_lines && place.is_none() => Rule::Line,
            (Rule::Format(_) | Rule::Csv, own) if own != Rule::Indent => own,
            (rule, _) => rule.clone(),
        };
        let parent = match place.map(|it| it.line.unwrap_or(other.len())) {
            Some(line) if line > other.len() => {
                let len = count(other.len(), "line");
                return Err(failure(format!("line {line} is past the end: the file has {len}")));
            }
            Some(1..) if rule == Rule::Line => {
                return Err(failure("lines have no children: use -a, or the outline".into()));
            }
            line => line.and_then(|line| line.checked_sub(1)),
        };
        text.send_records(records, other, &rule, parent).map_err(|it| failure(it.to_string()))?;
        Ok(name)
    }

    fn open(&mut self, path: &Path) -> Result<&mut Document, String> {
        let id = os::file_id(path);
        let is_it = |other: Option<&Path>| other.is_some_and(|it| os::file_id(it) == id);
        if is_it(self.source.as_deref()) {
            return Err("this is the file itself: use m or into".into());
        }
        let index = self.documents.iter().position(|it| is_it(it.path()));
        if let Some(document) = self.pending.lend(path) {
            self.documents.push(document);
        } else if index.is_none() {
            let mut document = OpenOptions::new()
                .encoding(self.named_encoding)
                .spare_unicode(true)
                .allow_missing(true)
                .open(path)
                .map_err(|it| reason(&it))?;
            if let Some(notice) =
                source::binary_notice(&document).or(source::backup_notice(&document))
            {
                return Err(notice);
            } else if !path.exists() {
                document.set_encoding(self.encoding);
            }
            self.documents.push(document);
        }
        let index = index.unwrap_or(self.documents.len() - 1);
        Ok(&mut self.documents[index])
    }

    /// The warnings of the edits to the files, each with the name of its file.
    pub(super) fn take_warnings(&mut self) -> impl Iterator<Item = String> {
        self.documents.iter_mut().flat_map(|document| {
            let name = document.path().map(os::show).unwrap_or_default();
            document.buffer_mut().take_warnings().into_iter().map(move |it| format!("{name}: {it}"))
        })
    }

    /// The first of the files that parsed before the lines came and no longer does, with its error.
    pub fn new_syntax_error(&mut self) -> Result<Option<String>, rotedit::Error> {
        for document in &mut self.documents {
            let path = document.path().map(Path::to_owned).unwrap_or_default();
            let rule = Rule::Auto.for_file(Some(&path), document.buffer());
            if let Some(error) = document.buffer_mut().new_syntax_error(&rule, Some(&path))? {
                return Ok(Some(format!("{}: {error}", os::show(&path))));
            }
        }
        Ok(None)
    }

    /// Saves the files, unless one of them can be seen to fail.
    pub fn save(&mut self, options: SaveOptions) -> Result<(), String> {
        let failure = |document: &Document, cause: String| {
            format!("cannot save {}: {cause}", document.path().map(os::show).unwrap_or_default())
        };
        for document in &self.documents {
            require_savable(document).map_err(|cause| failure(document, cause))?;
        }
        let mut saved = Vec::new();
        for document in &mut self.documents {
            if let Err(error) = os::save_like(self.source.as_deref(), document, options) {
                let copies = format!(
                    ". The source is unchanged, and these files have a copy of what was sent to them: {}",
                    saved.join(", ")
                );
                return Err(
                    failure(document, reason(&error)) + if saved.is_empty() { "" } else { &copies }
                );
            }
            saved.extend(document.path().map(os::show));
        }
        Ok(())
    }
}

/// Fails if a save of `document` would be refused.
pub fn require_savable(document: &Document) -> Result<(), String> {
    use rotedit::file::Error::{ChangedOnDisk, ReadOnly};
    match document {
        _ if document.is_read_only() => Err(ReadOnly),
        _ if document.has_changed_on_disk() => Err(ChangedOnDisk),
        _ => document.write_to(std::io::sink()),
    }
    .map_err(|error| reason(&error))
}

/// `FILE:LINE`, unless a file has that whole name.
fn split(target: &str) -> (PathBuf, Option<Place>) {
    let whole = os::typed_path(target.as_bytes());
    let parts = target.rsplit_once(':').filter(|_| !whole.exists());
    let parts = parts.and_then(|(path, line)| {
        Some((os::typed_path(path.as_bytes()), Some(Place::parse(line)?)))
    });
    parts.unwrap_or((whole, None))
}
