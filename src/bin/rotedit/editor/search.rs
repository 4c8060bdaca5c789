//! Finding text. A match lies within one line.

use std::ops::Range;

use rotedit::{Error, LineBuffer, ParsePatternError, Pattern, Position};

use super::{
    Action, Notices, SearchOption,
    notices::Attempt,
    scope::{Bounds, Scope},
};
use crate::progress::Progress;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Options {
    pub is_regex: bool,
    /// Without it, case counts only if the text to find has a capital.
    pub matches_case: bool,
    pub is_whole_words: bool,
}

/// What the user has typed to find.
#[derive(Clone, Default, PartialEq)]
pub(super) struct SearchQuery {
    pub(super) text: String,
    pub(super) options: Options,
}

pub struct Search {
    pub(super) last: Option<(SearchQuery, Pattern)>,
    /// The options of the next search.
    pub options: Options,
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
        Self { last: None, options: Options::default(), is_lit: false, bounds: None, progress }
    }

    pub(super) fn pattern(&self) -> Option<&Pattern> {
        self.last.as_ref().map(|(_, pattern)| pattern)
    }

    pub fn lit(&self) -> Option<&Pattern> {
        self.pattern().filter(|_| self.is_lit)
    }

    pub(super) fn look_for(&mut self, query: SearchQuery) -> Result<(), ParsePatternError> {
        let Options { is_regex, matches_case, is_whole_words } = query.options;
        let mut regex =
            if is_regex { query.text.clone() } else { regex_syntax::escape(&query.text) };
        if is_whole_words {
            // Without this check, `a)(b` would be a regex once it stands in a group.
            Pattern::query(&regex, true)?;
            regex = format!(r"\b{{start-half}}(?:{regex})\b{{end-half}}");
        }
        let pattern = if matches_case { regex.parse()? } else { Pattern::query(&regex, true)? };
        self.last = Some((query, pattern));
        Ok(())
    }

    pub(super) fn toggle(&mut self, option: SearchOption, notices: &mut Notices) {
        let Options { is_regex, matches_case, is_whole_words } = &mut self.options;
        let (flag, if_on, if_off) = match option {
            SearchOption::Regex => (is_regex, "finding by regex", "finding literal text"),
            SearchOption::Case => (matches_case, "case counts", "case counts only with a capital"),
            SearchOption::WholeWords => {
                (is_whole_words, "finding whole words", "finding within words too")
            }
        };
        *flag = !*flag;
        notices.say(if *flag { if_on } else { if_off });
        // F3 follows the new options, except that literal text never turns into a regex.
        if let Some((mut query, _)) = self.last.clone() {
            query.options = Options { is_regex: query.options.is_regex, ..self.options };
            self.look_for(query).unwrap_or_else(|cause| notices.warn(cause.to_string()));
        }
    }

    /// The match after or before the text `here`.
    pub(super) fn again(
        &mut self,
        text: &LineBuffer,
        here: Range<Position>,
        way: Way,
        scope: &Scope,
        notices: &mut Notices,
    ) -> Attempt<Option<Range<Position>>> {
        if self.last.is_none() {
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
        match (&found, &self.last) {
            (Some(Found { wrapped: true, .. }), _) => notices.say("search wrapped"),
            (None, Some((query, _))) => notices.warn(format!("no match for '{}'", query.text)),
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

    /// Where a match must start to count.
    pub(super) fn starts(&self, text: &LineBuffer, pattern: &Pattern) -> Range<Position> {
        let all = Position::default()..Position::new(text.len(), 0);
        self.bounds.map_or(all, |bounds| bounds.starts(text, pattern))
    }

    fn find_unless(
        &self,
        text: &LineBuffer,
        from: Position,
        way: Way,
        passed: impl Fn(usize) -> Option<Range<usize>>,
    ) -> Result<Option<Found>, Error> {
        let Some(pattern) = self.pattern() else { return Ok(None) };
        let starts = self.starts(text, pattern);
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
