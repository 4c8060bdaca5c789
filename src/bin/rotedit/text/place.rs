//! Places as users name them.

use std::path::{Path, PathBuf};

use rotedit::{LineBuffer, Pattern, Unit};

use crate::os;

/// A line and a column as users give them, counted from 1. The column counts characters, as a compiler's does.
#[derive(Clone, Copy)]
pub struct Place {
    /// `None` is the last.
    pub line: Option<usize>,
    pub column: usize,
}

impl Place {
    /// The index of its line, or of the last of `len` if there are fewer.
    pub fn index(self, len: usize) -> usize {
        self.line.unwrap_or(len).min(len).saturating_sub(1)
    }

    /// Reads `LINE`, `LINE:COLUMN` or `LINE,COLUMN`, where `$` is the last line.
    pub fn parse(text: &str) -> Option<Self> {
        let number = |digits: &str| {
            let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
            is_number.then(|| digits.parse().unwrap_or(usize::MAX))
        };
        let (line, column) = text.split_once([':', ',']).unwrap_or((text, "1"));
        let line = if line == "$" { None } else { Some(number(line)?) };
        Some(Self { line, column: number(column)? })
    }
}

/// Where the editor starts in a file.
#[derive(Clone)]
pub enum Start {
    At(Place),
    /// At the first match of this regex.
    Match(String),
}

impl Start {
    /// Reads what follows a `+`: a place, `/regex`, or nothing for the last line.
    pub fn parse(text: &str) -> Option<Self> {
        match text.strip_prefix('/') {
            Some(regex) => Some(Self::Match(
                regex.strip_suffix('/').filter(|it| !it.ends_with('\\')).unwrap_or(regex).into(),
            )),
            None => Place::parse(if text.is_empty() { "$" } else { text }).map(Self::At),
        }
    }

    /// Splits `FILE:LINE[:COLUMN]` if FILE exists and the whole does not. A message may follow, as in a line of
    /// grep's or a compiler's output.
    pub fn split(whole: &Path) -> (PathBuf, Option<Self>) {
        let bytes = whole.as_os_str().as_encoded_bytes();
        let at_colon = |colon: usize| {
            let rest = String::from_utf8_lossy(&bytes[colon + 1..]);
            let mut fields = rest.split(':');
            let line = fields.next()?;
            let place = fields.next().and_then(|column| Place::parse(&format!("{line}:{column}")));
            let place = place.or(Place::parse(line))?;
            Some((os::path_from_bytes(&bytes[..colon]), Some(Self::At(place))))
                .filter(|it| exists(&it.0))
        };
        let found = memchr::memrchr_iter(b':', bytes).find_map(at_colon).filter(|_| !exists(whole));
        found.unwrap_or((whole.to_owned(), None))
    }

    pub fn place_in(&self, text: &LineBuffer) -> Result<Place, String> {
        let pattern: Pattern = match self {
            Self::At(place) => return Ok(*place),
            Self::Match(regex) => regex.parse().map_err(|error| format!("{error}"))?,
        };
        let index = text.find(0..text.len(), &pattern).map_err(|error| error.to_string())?;
        let index = index.ok_or(format!("no line matches /{pattern}/"))?;
        let line = text.line(index).unwrap_or_default();
        let column = pattern
            .matches(&line.bytes(), 0)
            .next()
            .and_then(|it| line.column(it.start, Unit::Char));
        Ok(Place { line: Some(index + 1), column: column.unwrap_or(0) + 1 })
    }
}

/// Whether anything has that name, even a link that leads nowhere.
pub fn exists(path: impl AsRef<Path>) -> bool {
    path.as_ref().symlink_metadata().is_ok()
}
