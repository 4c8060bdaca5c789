//! Finding text. A match lies within one line.

use std::ops::Range;

use rotedit::{Error, LineBuffer, Pattern, Position};

use super::{
    Action, Notices,
    notices::Outcome,
    scope::{Bounds, Scope},
};
use crate::progress::Progress;

pub struct Search {
    pub(super) pattern: Option<Pattern>,
    pub is_regex: bool,
    /// Whether the matches in sight are marked.
    pub(super) is_lit: bool,
    /// Set while replacing in a selection.
    pub bounds: Option<Bounds>,
    progress: Progress,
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
        Self { pattern: None, is_regex: false, is_lit: false, bounds: None, progress }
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
        match self.find_unless(text, from, way, |line| scope.passed(text, line, true))? {
            None if scope.has_titles() => {
                self.find_unless(text, from, way, |line| scope.passed(text, line, false))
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
        let all = Position::default()..Position::new(text.len(), 0);
        let starts = self.bounds.map_or(all, |bounds| bounds.starts(text, pattern));
        let (top, len) = (starts.start.line, starts.end.line + usize::from(starts.end.byte > 0));
        let here = from.line.clamp(top, len);
        let below = len.min(here + 1);
        let stretches = match way {
            Way::Backward => [here..below, top..here, here..len],
            _ => [here..below, below..len, top..below],
        };
        for (index, mut lines) in stretches.into_iter().enumerate() {
            let limit = Some(from.byte).filter(|_| index == 0);
            while let Some(line) = match way {
                Way::Backward => text.rfind(lines.clone(), pattern)?,
                _ => text.find(lines.clone(), pattern)?,
            } {
                let passed = passed(line);
                let bytes = text.line(line).unwrap_or_default().bytes();
                let counts =
                    |found: &Range<usize>| starts.contains(&Position::new(line, found.start));
                let found = if way == Way::Backward {
                    lines.end =
                        passed.as_ref().map_or(line, |passed| passed.start.max(lines.start));
                    let is_before =
                        |found: &Range<usize>| limit.is_none_or(|limit| found.start < limit);
                    pattern.matches(&bytes, 0).take_while(is_before).filter(counts).last()
                } else {
                    lines.start =
                        passed.as_ref().map_or(line + 1, |passed| passed.end.min(lines.end));
                    pattern.matches(&bytes, limit.unwrap_or(0)).find(counts)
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
