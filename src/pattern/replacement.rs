//! What takes the place of a match: text, and the groups that `$1` and `${name}` stand for.

use std::ops::Range;

use regex_automata::{
    Anchored, Input, PatternID,
    util::{captures::Captures, interpolate},
};

use super::{Cursor, Pattern};
use crate::{Error, memory};

#[derive(Clone)]
pub(crate) struct Replacement {
    text: Vec<u8>,
    /// Each group, after the offset in `text` at which it goes in.
    groups: Vec<(usize, usize)>,
    captures: Captures,
}

impl Replacement {
    /// Fails if `source` names a group that `pattern` lacks.
    pub(crate) fn new(pattern: &Pattern, source: &[u8]) -> Result<Self, Error> {
        let captures = pattern.regex.create_captures();
        let (mut text, mut groups, mut unknown) = (Vec::new(), Vec::new(), None);
        let known = pattern.regex.group_info();
        if pattern.is_literal {
            text.extend_from_slice(source);
        } else {
            let note_group = |group, text: &mut Vec<u8>| groups.push((text.len(), group));
            let group_named = |name: &str| {
                let group = known.to_index(PatternID::ZERO, name);
                unknown = unknown.take().or(group.is_none().then(|| name.to_owned()));
                group
            };
            interpolate::bytes(source, note_group, group_named, &mut text);
        }
        let too_high = groups.iter().find(|(_, group)| *group >= known.group_len(PatternID::ZERO));
        match unknown.or(too_high.map(|(_, group)| group.to_string())) {
            Some(name) => Err(Error::UnknownGroup { name }),
            None => Ok(Self { text, groups, captures }),
        }
    }

    /// Takes the matches in `line` from byte `from` on, for as long as each `is_due`. Returns the bytes from
    /// the first to the last, and their number. The new text of those bytes is added to `out`.
    #[inline]
    pub(crate) fn apply(
        &mut self,
        pattern: &Pattern,
        line: &[u8],
        from: usize,
        is_due: impl Fn(&Range<usize>) -> bool,
        out: &mut Vec<u8>,
    ) -> Result<(Option<Range<usize>>, usize), Error> {
        let (marked, mut cursor) = (pattern.mark(line)?, Cursor::at(from));
        let (mut old, mut count) = (None::<Range<usize>>, 0);
        while let Some(found) = cursor.next(pattern, &marked).filter(&is_due) {
            let old = old.get_or_insert(found.start..found.start);
            memory::extend(out, &line[old.end..found.start])?;
            old.end = found.end;
            self.expand(pattern, (line, &marked), found, out)?;
            count += 1;
        }
        Ok((old, count))
    }

    /// Adds to `out` what replaces the match `found` in `line`, whose marked form is `marked`.
    #[inline]
    fn expand(
        &mut self,
        pattern: &Pattern,
        (line, marked): (&[u8], &[u8]),
        found: Range<usize>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        if self.groups.iter().any(|&(_, group)| group > 0) {
            let input = Input::new(marked).range(found.clone()).anchored(Anchored::Yes);
            pattern.regex.search_captures(&input, &mut self.captures);
        }
        let mut copied = 0;
        for &(at, group) in &self.groups {
            let part = match group {
                0 => found.clone(),
                _ => self.captures.get_group(group).map_or(0..0, |span| span.range()),
            };
            memory::extend(out, &self.text[copied..at])?;
            memory::extend(out, &line[part])?;
            copied = at;
        }
        memory::extend(out, &self.text[copied..])
    }
}

impl Pattern {
    /// Replaces the matches that begin within `starts` in a copy of `line`. Returns the bytes from the first
    /// match to the last, and the number of matches. The new text of those bytes is added to `out`.
    #[doc(hidden)]
    pub fn replace_in(
        &self,
        line: &[u8],
        starts: Range<usize>,
        replacement: &[u8],
        out: &mut Vec<u8>,
    ) -> Result<(Option<Range<usize>>, usize), Error> {
        let is_due = |found: &Range<usize>| found.start < starts.end;
        Replacement::new(self, replacement)?.apply(self, line, starts.start, is_due, out)
    }
}
