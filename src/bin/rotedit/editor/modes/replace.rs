//! Replacing: once round the text, or the selection, from the first match, one by one or all at once.

use std::ops::Bound::{Excluded, Included, Unbounded};

use rotedit::{LineBuffer, Pattern, Position};

use super::{Mode, Next, question};
use crate::{
    editor::{
        Action, Draft, Notices, Search, Viewport,
        draft::Run,
        notices::Attempt,
        scope::Scope,
        search::{Found, Way},
        viewport::Reveal,
    },
    text::count,
};

/// A round of replacing. The selection is the match in question.
pub struct Replace {
    pattern: Pattern,
    replacement: Vec<u8>,
    /// Where the first match started, and so where the round ends.
    origin: Position,
    wrapped: bool,
    replaced: usize,
}

impl Replace {
    pub const QUESTION: &str = "Replace this match? y / n / a (all) / Esc";

    pub(super) fn open(mut replacement: Vec<u8>, draft: &Draft, search: &Search) -> Attempt<Next> {
        let Some((query, pattern)) = search.last.clone() else { return Ok(Next::Stay) };
        if !query.options.is_regex {
            // The pattern is a regex all the same, to which `$1` would mean a group.
            replacement =
                replacement.split(|&byte| byte == b'$').collect::<Vec<_>>().join(&b"$$"[..]);
        }
        // A wrong group is refused before the first question.
        LineBuffer::new().replace_all(.., &pattern, &replacement)?;
        let origin = draft.selection().range().start;
        Ok(Next::open(Mode::Replace(Self {
            pattern,
            replacement,
            origin,
            wrapped: false,
            replaced: 0,
        })))
    }

    pub(super) fn handle(
        &mut self,
        action: &Action,
        draft: &mut Draft,
        viewport: &mut Viewport,
        search: &mut Search,
        notices: &mut Notices,
    ) -> Next {
        viewport.reveal(Reveal::Cursor);
        let goes_on = match question::answer(action) {
            Some(answer @ ('y' | 'n')) => self.answer_match(answer == 'y', draft, search),
            Some('a') => self.replace_rest(draft, search).map(|()| false),
            Some(question::CANCEL) => Ok(false),
            _ => Ok(true),
        };
        match goes_on {
            Ok(true) => return Next::Stay,
            Ok(false) => notices.say(format!("replaced {}", count(self.replaced, "match"))),
            Err(refusal) => notices.warn(refusal.0),
        }
        draft.select(draft.selection().cursor);
        search.is_lit = false;
        Next::CLOSE
    }

    /// Replaces the match in question or passes it, and selects the next if the round has one.
    fn answer_match(
        &mut self,
        replaces: bool,
        draft: &mut Draft,
        search: &Search,
    ) -> Attempt<bool> {
        let found = draft.selection().range();
        if replaces {
            draft.change(Run::None, |change| {
                let len =
                    |buffer: &LineBuffer| buffer.line(found.end.line).unwrap_or_default().len();
                let before = len(change.buffer);
                self.replaced += change.buffer.replace_all(
                    found.start..=found.start,
                    &self.pattern,
                    &self.replacement,
                )?;
                let shifted = |at: Position| {
                    Position::new(at.line, (at.byte + len(change.buffer)).saturating_sub(before))
                };
                if self.wrapped && self.origin.line == found.end.line {
                    self.origin = shifted(self.origin);
                }
                change.selection = shifted(found.end).into();
                Ok(())
            })?;
        }
        let end = draft.selection().cursor;
        let from = Position::new(end.line, end.byte + usize::from(found.is_empty()));
        let Some(Found { range, wrapped }) =
            search.find(draft.buffer(), from, Way::Forward, &Scope::default())?
        else {
            return Ok(false);
        };
        let lapped = self.wrapped && wrapped;
        self.wrapped |= wrapped;
        let is_due =
            !lapped && (!self.wrapped || range.start < self.origin && range.end <= self.origin);
        if is_due {
            draft.select(range);
        }
        Ok(is_due)
    }

    /// Replaces the match in question and the rest of the round, as one undo step.
    fn replace_rest(&mut self, draft: &mut Draft, search: &Search) -> Attempt {
        let here = draft.selection().range().start;
        let starts = search.bounds.map(|bounds| bounds.starts(draft.buffer(), &self.pattern));
        let (start, end) =
            starts.map_or((Unbounded, Unbounded), |it| (Included(it.start), Excluded(it.end)));
        let stretches: &[_] = match self.wrapped {
            true => &[(Included(here), Excluded(self.origin))],
            false => &[(Included(here), end), (start, Excluded(self.origin))],
        };
        self.replaced += draft.change(Run::None, |change| {
            change.selection = here.into();
            let replace =
                |&stretch| change.buffer.replace_all(stretch, &self.pattern, &self.replacement);
            Ok(stretches.iter().map(replace).sum::<Result<usize, _>>()?)
        })?;
        Ok(())
    }
}
