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

use super::{Error, verbs::named};
use crate::{
    os, source,
    text::{Place, count, reason},
};

/// The files that records have been sent to, and that are not saved yet.
#[derive(Default)]
pub struct Outbox {
    source: Option<PathBuf>,
    /// That of the source, which a new file takes.
    encoding: Option<Encoding>,
    /// The encoding that the user has named for all files.
    pub named_encoding: Option<Encoding>,
    pub documents: Vec<Document>,
    /// Whether to fail if lines that are sent are only a part of a record, and the cause of that failure.
    pub refuses_parts: bool,
    pub refused_part: Option<String>,
    /// The records at the last such check, which spare the next one a reading of the whole text.
    checked: Option<Records>,
}

impl Outbox {
    pub fn of(source: &Document) -> Self {
        let encoding = Some(source.encoding());
        Self { source: source.path().map(Path::to_owned), encoding, ..Self::default() }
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
        records: &Records,
    ) -> Result<String, Error> {
        let (path, place) = split(target);
        let name = os::show(&path);
        let failure = |cause: String| Error::from(format!("{name}: {cause}"));
        let document = self.open(&path).map_err(failure)?;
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
        let is_it = |other: Option<&Path>| other.is_some_and(|it| os::is_same_file(it, path));
        if is_it(self.source.as_deref()) {
            return Err("this is the file itself: use m or into".into());
        }
        let index = self.documents.iter().position(|it| is_it(it.path()));
        if index.is_none() {
            let mut document = OpenOptions::new()
                .encoding(self.named_encoding)
                .allow_missing(true)
                .open(path)
                .map_err(|it| reason(&it))?;
            if let Some(notice) =
                source::binary_notice(&document).or(source::backup_notice(&document))
            {
                return Err(notice);
            } else if let Some(encoding) = self.encoding.filter(|_| !path.exists()) {
                document.set_encoding(encoding);
            }
            self.documents.push(document);
        }
        let index = index.unwrap_or(self.documents.len() - 1);
        Ok(&mut self.documents[index])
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
            if let Err(error) = os::creating_like(self.source.as_deref(), || options.save(document))
            {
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
