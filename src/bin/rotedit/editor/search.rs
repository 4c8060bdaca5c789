//! Finding text. A match lies within one line.

use std::ops::Range;

use rotedit::{Error, LineBuffer, Pattern, Position, Records};

use super::{Action, Notices, notices::Outcome};
use crate::progress::Progress;

pub struct Search {
    pub(super) pattern: Option<Pattern>,
    pub is_regex: bool,
    /// Whether the matches in sight are marked.
    pub(super) is_lit: bool,
    progress: Progress,
}

/// Where a match counts. By default that is anywhere.
#[derive(Clone, Default)]
pub(super) struct Scope<'a> {
    /// The outline's records. A match in their rows wins over any that is out of sight.
    listed: Option<&'a Records>,
    carried: Range<usize>,
}

impl<'a> Scope<'a> {
    pub(super) fn of(listed: Option<&'a Records>, carried: Range<usize>) -> Self {
        Self { listed, carried }
    }

    fn is_whole(&self) -> bool {
        self.listed.is_none() && self.carried.is_empty()
    }

    /// The lines from the first sibling to the last.
    pub(super) fn span(records: &Records) -> Range<usize> {
        let lines = |index| records.lines(index).unwrap_or_default();
        lines(0).start..lines(records.len().saturating_sub(1)).end
    }

    /// If a match in `line` does not count, some lines around it of which that is true.
    fn passed(&self, line: usize, in_rows_only: bool) -> Option<Range<usize>> {
        if self.carried.contains(&line) {
            return Some(self.carried.clone());
        }
        let (records, index) = self.listed.map(|records| (records, records.index_at(line)))?;
        let Some(lines) = records.lines(index) else {
            return Some(Self::span(records).end..usize::MAX);
        };
        let key = records.key_line(index).unwrap_or(lines.start);
        match line {
            _ if line < lines.start => Some(if index == 0 { 0 } else { line }..lines.start),
            _ if line == key || !in_rows_only => None,
            _ if line < key => Some(lines.start..key),
            _ => Some(key + 1..lines.end),
        }
    }
}

pub(super) struct Found {
    pub(super) range: Range<Position>,
    pub(super) wrapped: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Forward,
    Backward,
    /// Forward, but giving way to a waiting key.
    AsYouType,
}

impl Way {
    pub(super) fn of(action: &Action) -> Self {
        if *action == Action::FindPrevious { Self::Backward } else { Self::Forward }
    }
}

impl Search {
    pub(super) fn new(progress: Progress) -> Self {
        Self { pattern: None, is_regex: false, is_lit: false, progress }
    }

    pub fn lit(&self) -> Option<&Pattern> {
        self.pattern.as_ref().filter(|_| self.is_lit)
    }

    pub(super) fn toggle_regex(&mut self, notices: &mut Notices) {
        self.is_regex = !self.is_regex;
        notices.say(if self.is_regex { "finding by regex" } else { "finding literal text" });
    }

    /// The match after or before the text `here`.
    pub(super) fn again(
        &mut self,
        text: &LineBuffer,
        here: Range<Position>,
        way: Way,
        scope: &Scope,
        notices: &mut Notices,
    ) -> Outcome<Option<Range<Position>>> {
        if self.pattern.is_none() {
            notices.say("nothing to find yet: Ctrl+F starts");
            return Ok(None);
        }
        let found = match self.find(
            text,
            if way == Way::Backward { here.start } else { here.end },
            way,
            scope,
        )? {
            // An empty match would hold the cursor for ever.
            Some(Found { range, wrapped: false })
                if way != Way::Backward && range.end == here.end && scope.is_whole() =>
            {
                self.find(text, Position::new(here.end.line, here.end.byte + 1), way, scope)?
            }
            found => found,
        };
        Ok(self.announce(found, notices))
    }

    /// Lights the matches, and says if there was none or the search went round the end.
    pub(super) fn announce(
        &mut self,
        found: Option<Found>,
        notices: &mut Notices,
    ) -> Option<Range<Position>> {
        self.is_lit = true;
        match (&found, &self.pattern) {
            (Some(Found { wrapped: true, .. }), _) => notices.say("search wrapped"),
            (None, Some(pattern)) => notices.warn(format!("no match for '{pattern}'")),
            _ => {}
        }
        found.map(|found| found.range)
    }

    /// The first match that starts at or after `from`, or the last before it, going round the end.
    pub(super) fn find(
        &self,
        text: &LineBuffer,
        from: Position,
        way: Way,
        scope: &Scope,
    ) -> Result<Option<Found>, Error> {
        let _task = match way {
            Way::AsYouType => self.progress.begin_idle("Searching"),
            _ => self.progress.begin("Searching"),
        };
        match self.find_unless(text, from, way, |line| scope.passed(line, true))? {
            None if scope.listed.is_some() => {
                self.find_unless(text, from, way, |line| scope.passed(line, false))
            }
            found => Ok(found),
        }
    }

    fn find_unless(
        &self,
        text: &LineBuffer,
        from: Position,
        way: Way,
        passed: impl Fn(usize) -> Option<Range<usize>>,
    ) -> Result<Option<Found>, Error> {
        let Some(pattern) = &self.pattern else { return Ok(None) };
        let (here, len) = (from.line.min(text.len()), text.len());
        let below = len.min(here + 1);
        let stretches = match way {
            Way::Backward => [here..below, 0..here, here..len],
            _ => [here..below, below..len, 0..below],
        };
        for (index, mut lines) in stretches.into_iter().enumerate() {
            let limit = Some(from.byte).filter(|_| index == 0);
            while let Some(line) = match way {
                Way::Backward => text.rfind(lines.clone(), pattern)?,
                _ => text.find(lines.clone(), pattern)?,
            } {
                let passed = passed(line);
                let bytes = text.line(line).unwrap_or_default().bytes();
                let found = if way == Way::Backward {
                    lines.end =
                        passed.as_ref().map_or(line, |passed| passed.start.max(lines.start));
                    let is_before =
                        |found: &Range<usize>| limit.is_none_or(|limit| found.start < limit);
                    pattern.matches(&bytes, 0).take_while(is_before).last()
                } else {
                    lines.start =
                        passed.as_ref().map_or(line + 1, |passed| passed.end.min(lines.end));
                    pattern.matches(&bytes, limit.unwrap_or(0)).next()
                };
                if let Some(found) = found.filter(|_| passed.is_none()) {
                    let range = Position::new(line, found.start)..Position::new(line, found.end);
                    return Ok(Some(Found { range, wrapped: index == 2 }));
                }
            }
        }
        Ok(None)
    }
}
