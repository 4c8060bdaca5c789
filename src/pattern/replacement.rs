//! What takes the place of a match: text, and the groups that `$1` and `${name}` stand for.

use std::ops::Range;

use regex_automata::{
    Anchored, Input, PatternID,
    util::{captures::Captures, interpolate},
};

use super::Pattern;
use crate::{Error, memory};

#[derive(Clone)]
pub(crate) struct Replacement {
    text: Vec<u8>,
    /// Each group, after the offset in `text` at which it goes in.
    groups: Vec<(usize, usize)>,
    captures: Captures,
}

impl Replacement {
    /// Fails with the name of a group that `pattern` lacks.
    pub(crate) fn new(pattern: &Pattern, source: &[u8]) -> Result<Self, String> {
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
            Some(name) => Err(name),
            None => Ok(Self { text, groups, captures }),
        }
    }

    /// Adds to `out` what replaces the match `found` in `line`, whose marked form is `marked`.
    #[inline]
    pub(crate) fn expand(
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
