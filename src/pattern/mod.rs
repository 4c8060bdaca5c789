//! Regexes that match within one line of any bytes.

mod replacement;
mod syntax;

use std::{borrow::Cow, fmt, iter, ops::Range, str::FromStr};

use regex_automata::{Input, meta::Regex};
use regex_syntax::hir::Hir;

use crate::buffer::is_char_boundary;
use crate::{Error, memory};
pub(crate) use replacement::Replacement;

/// A regex for lines, in the syntax of the `regex` crate. It displays as it was written.
///
/// A stray byte, one that is no part of a UTF-8 character, counts as a character that only `.`
/// and negated classes match. A pattern that names such bytes, as `(?-u:\xE9)` does, sees them
/// as they are instead.
///
/// ```
/// let pattern: rotedit::Pattern = "a.+?z".parse()?;
/// assert_eq!(pattern.matches(b"a\xE9z abz", 0).collect::<Vec<_>>(), [0..3, 4..7]);
/// # Ok::<(), rotedit::ParsePatternError>(())
/// ```
#[derive(Clone)]
pub struct Pattern {
    source: String,
    is_literal: bool,
    /// A regex that parses to it. That is the source, except for a query.
    spelling: String,
    /// For one line, in which [`syntax::STRAY`] stands for every stray byte if `needs_marks`.
    regex: Regex,
    needs_marks: bool,
    /// For many lines at once. It matches in every line that `regex` does, and in few others.
    sieve: Regex,
}

/// What is wrong with a regex, in one line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParsePatternError(String);

/// A regex in which case counts.
/// Patterns are equal if they are written alike, and take case alike.
impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.spelling == other.spelling
    }
}

impl Eq for Pattern {}

impl FromStr for Pattern {
    type Err = ParsePatternError;

    fn from_str(source: &str) -> Result<Self, Self::Err> {
        Self::build(source, false, syntax::parse(source, false)?)
    }
}

impl Pattern {
    /// What a person types to find: a regex, or else literal text. Case counts only if it has a
    /// capital, or a class that names a case, such as `[[:lower:]]`.
    ///
    /// # Errors
    ///
    /// [`ParsePatternError`] if it is no regex, or too large a one.
    pub fn query(text: &str, is_regex: bool) -> Result<Self, ParsePatternError> {
        let source = if is_regex { text.into() } else { regex_syntax::escape(text) };
        let hir = syntax::parse(&source, true)?;
        let ignores_case = syntax::parse(&source, false).is_ok_and(|exact| exact != hir);
        let spelling = if ignores_case { format!("(?i){source}") } else { source };
        Ok(Self { spelling, ..Self::build(text, !is_regex, hir)? })
    }

    pub(crate) fn as_regex(&self) -> &str {
        &self.spelling
    }

    fn build(source: &str, is_literal: bool, hir: Hir) -> Result<Self, ParsePatternError> {
        let compile = |hir: &Hir| {
            let builder = Regex::builder().configure(Regex::config().utf8_empty(false)).clone();
            builder
                .build_from_hir(hir)
                .map_err(|_| ParsePatternError("the regex is too large".into()))
        };
        let marked = hir.properties().is_utf8().then(|| syntax::matching_strays(&hir));
        let marked = marked.filter(|marked| *marked != hir);
        Ok(Self {
            source: source.into(),
            is_literal,
            spelling: source.into(),
            regex: compile(marked.as_ref().unwrap_or(&hir))?,
            needs_marks: marked.is_some(),
            sieve: compile(&syntax::sieve(&hir))?,
        })
    }

    /// The matches in one line's `text`, from byte `from` on. None splits a character, and an
    /// empty one right after another is none.
    pub fn matches(&self, text: &[u8], from: usize) -> impl Iterator<Item = Range<usize>> {
        // Without the memory for a marked copy, stray bytes go unmatched.
        let (marked, mut cursor) = (self.mark(text).unwrap_or(text.into()), Cursor::at(from));
        iter::from_fn(move || cursor.next(self, &marked))
    }

    /// `text` as [`regex`](Self::regex) needs it. Offsets stay the same.
    #[inline]
    pub(crate) fn mark<'a>(&self, text: &'a [u8]) -> Result<Cow<'a, [u8]>, Error> {
        if !self.needs_marks || text.is_ascii() || str::from_utf8(text).is_ok() {
            return Ok(text.into());
        }
        let mut marked = memory::with_capacity(text.len())?;
        for chunk in text.utf8_chunks() {
            marked.extend_from_slice(chunk.valid().as_bytes());
            marked.extend(chunk.invalid().iter().map(|_| syntax::STRAY));
        }
        Ok(marked.into())
    }

    #[inline]
    pub(crate) fn is_match(&self, text: &[u8]) -> Result<bool, Error> {
        Ok(self.regex.is_match(&*self.mark(text)?))
    }

    /// The first group of the first match in `text`, or without such a group all of that match.
    pub(crate) fn extract(&self, text: &[u8]) -> Result<Option<Range<usize>>, Error> {
        let marked = self.mark(text)?;
        let input = Input::new(&*marked);
        if self.regex.captures_len() == 1 {
            return Ok(self.regex.search(&input).map(|found| found.range()));
        }
        let mut slots = [None; 4];
        self.regex.search_slots(&input, &mut slots);
        Ok([2, 0].into_iter().find_map(|at| Some(slots[at]?.get()..slots[at + 1]?.get())))
    }

    /// The same for every match.
    pub(crate) fn extract_all(&self, text: &[u8]) -> Result<Vec<Range<usize>>, Error> {
        let marked = self.mark(text)?;
        let spans =
            self.regex.captures_iter(&*marked).filter_map(|it| it.get_group(1).or(it.get_group(0)));
        let is_whole =
            |it: &Range<usize>| is_char_boundary(text, it.start) && is_char_boundary(text, it.end);
        crate::memory::collect(spans.map(|it| it.range()).filter(is_whole))
    }

    /// Every group of the first match in `text`, or all of that match if the regex has no group.
    pub(crate) fn groups<'a>(&self, text: &'a [u8]) -> Result<Option<Vec<&'a [u8]>>, Error> {
        let marked = self.mark(text)?;
        Ok(self.regex.captures_iter(&*marked).next().map(|found| {
            let spans = found.iter().skip(usize::from(found.group_len() > 1));
            spans.map(|span| span.map_or(&[][..], |it| &text[it.range()])).collect()
        }))
    }

    /// An offset in or at the end of the first line of `lines` that may match.
    #[inline]
    pub(crate) fn sift(&self, lines: &[u8]) -> Option<usize> {
        self.sieve.search_half(&Input::new(lines).earliest(true)).map(|found| found.offset())
    }
}

/// How far the matches of a line have been gone through.
struct Cursor {
    from: usize,
    previous_end: Option<usize>,
}

impl Cursor {
    fn at(from: usize) -> Self {
        Self { from, previous_end: None }
    }

    #[inline]
    fn next(&mut self, pattern: &Pattern, marked: &[u8]) -> Option<Range<usize>> {
        while self.from <= marked.len() {
            let found = pattern.regex.search(&Input::new(marked).range(self.from..))?.range();
            self.from = found.end + usize::from(found.is_empty());
            if self.previous_end.replace(found.end) != Some(found.end)
                && is_char_boundary(marked, found.start)
                && is_char_boundary(marked, found.end)
            {
                return Some(found);
            }
        }
        None
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.source)
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.source).finish()
    }
}
