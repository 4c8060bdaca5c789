//! The prompt that finds as you type. It selects each match, and tells the mode beneath.

use std::ops::Range;

use rotedit::{Error, Position};

use super::{Field, ModeInput, Next, Prompt, Purpose, field::LONGEST_PASTE};
use crate::editor::{
    Action, Draft, Notices, Search, SearchOption, Viewport,
    draft::Selection,
    match_count::MatchCount,
    notices::{Attempt, Message},
    scope::Scope,
    search::{SearchQuery, Way},
    viewport::Reveal,
};

pub struct Find {
    pub(super) field: Field,
    searched: SearchQuery,
    has_match: bool,
    /// What the last search had to say, to be said again on Enter.
    message: Option<Message>,
    /// Where each search starts, and what Esc goes back to.
    before: (Selection, Viewport),
    /// Whether it was opened on a match of the last search, so that Enter alone finds the next.
    repeats: bool,
    /// Whether to count the matches. The outline and a carry pass over some, so they show no count.
    counts: bool,
    count: Option<MatchCount>,
    /// The start of the selected match and its number, once all matches are counted.
    ordinal: Option<(Position, usize)>,
}

impl Find {
    pub(super) fn new(then_replace: bool, draft: &Draft, viewport: &Viewport) -> Self {
        Self {
            field: Field::new(Purpose::Find { then_replace }),
            searched: SearchQuery::default(),
            has_match: false,
            message: None,
            before: (draft.selection(), *viewport),
            repeats: false,
            counts: false,
            count: None,
            ordinal: None,
        }
    }

    /// The prompt as the text opens it: it counts, and starts with a selection that lies within one line.
    pub(super) fn in_text(mut self, draft: &Draft, search: &Search) -> Self {
        self.counts = true;
        let Range { start, end } = draft.selection().range();
        if start == end || start.line != end.line || end.byte - start.byte > LONGEST_PASTE {
            return self;
        }
        let line = draft.buffer().line(start.line).unwrap_or_default().bytes();
        let last = search.last.as_ref().filter(|(query, pattern)| {
            let found = pattern.matches(&line, start.byte).next();
            query.options == search.options && found == Some(start.byte..end.byte)
        });
        self.repeats =
            last.is_some() && self.field.purpose == Purpose::Find { then_replace: false };
        match (last, str::from_utf8(&line[start.byte..end.byte])) {
            (Some((query, _)), _) => self.field.seed(&query.text),
            (_, Ok(text)) if search.options.is_regex => {
                self.field.seed(&regex_syntax::escape(text))
            }
            (_, Ok(text)) => self.field.seed(text),
            (_, Err(_)) => {}
        }
        self
    }

    pub fn is_counting(&self) -> bool {
        self.count.as_ref().is_some_and(|count| count.total().is_none())
    }

    /// The number of the selected match, and how many there are.
    pub fn ordinal(&self) -> Option<(usize, usize)> {
        Some((self.ordinal?.1, self.count.as_ref()?.total()?))
    }

    /// Counts one more slice of the text, and numbers the selected match if that was the last slice.
    fn count_on(&mut self, draft: &Draft, search: &Search) -> Result<(), Error> {
        let (text, start) = (draft.buffer(), draft.selection().range().start);
        let Some(pattern) = search.pattern().filter(|_| self.counts && self.has_match) else {
            return Ok(());
        };
        let count = self
            .count
            .get_or_insert_with(|| MatchCount::new(pattern.clone(), search.starts(text, pattern)));
        count.advance(text)?;
        if count.total().is_some() && self.ordinal.is_none_or(|(at, _)| at != start) {
            self.ordinal = Some((start, count.before(text, start)? + 1));
        }
        Ok(())
    }

    /// Handles what its field does not.
    pub(super) fn handle(
        &mut self,
        input: ModeInput,
        scope: &Scope,
        draft: &mut Draft,
        viewport: &mut Viewport,
        search: &mut Search,
        notices: &mut Notices,
    ) -> Attempt<Next> {
        let ModeInput::Key(action) = input else {
            let caught_up = self.catch_up(Way::AsYouType, scope, draft, viewport, search, notices);
            if self.count_on(draft, search).is_err() {
                // Memory is short, and the search is of use without a count.
                (self.counts, self.count) = (false, None);
            }
            return match caught_up {
                Ok(true) => Ok(Next::Pass(self.result())),
                Ok(false) | Err(Error::Cancelled) => Ok(Next::Stay),
                Err(error) => Err(error.into()),
            };
        };
        match action {
            Action::Escape | Action::Copy | Action::Quit => {
                self.go_back(draft, viewport, search);
                let quit = (action == Action::Quit).then_some(ModeInput::Key(action));
                return Ok(Next::Close([ModeInput::NotFound].into_iter().chain(quit).collect()));
            }
            Action::Replace => search.toggle(SearchOption::Regex, notices),
            Action::Toggle(option) => search.toggle(option, notices),
            Action::Enter | Action::Find | Action::FindNext | Action::FindPrevious => {
                let is_new =
                    self.catch_up(Way::Forward, scope, draft, viewport, search, notices)?;
                if is_new && action != Action::Enter {
                    // The mode beneath must hear of this match before the next is looked for.
                    return Ok(Next::PassThen(self.result(), action));
                }
                // Enter with nothing typed repeats the last search.
                let repeats = self.field.text.is_empty() || self.repeats && self.field.is_seed;
                if action != Action::Enter || repeats {
                    let here = draft.selection().range();
                    self.message = None;
                    let found =
                        search.again(draft.buffer(), here, Way::of(&action), scope, notices)?;
                    self.has_match = found.map(|found| draft.select(found)).is_some();
                } else {
                    notices.message = self.message.take();
                }
                viewport.reveal(Reveal::Cursor);
                return Ok(match (action, self.field.purpose) {
                    (Action::Enter, Purpose::Find { then_replace: true }) if self.has_match => {
                        Next::Become(Box::new(Prompt::open(Purpose::Replacement)))
                    }
                    (Action::Enter, _) => Next::Close(vec![self.result()]),
                    _ => Next::Pass(self.result()),
                });
            }
            _ => {}
        }
        Ok(Next::Stay)
    }

    fn result(&self) -> ModeInput {
        if self.has_match { ModeInput::Found } else { ModeInput::NotFound }
    }

    fn go_back(&mut self, draft: &mut Draft, viewport: &mut Viewport, search: &mut Search) {
        draft.select(self.before.0);
        (*viewport, search.is_lit) = (self.before.1, false);
        (self.has_match, self.message, self.count, self.ordinal) = (false, None, None, None);
    }

    /// Searches for the field's text if that has changed, and returns whether it had.
    fn catch_up(
        &mut self,
        way: Way,
        scope: &Scope,
        draft: &mut Draft,
        viewport: &mut Viewport,
        search: &mut Search,
        notices: &mut Notices,
    ) -> Result<bool, Error> {
        let query = SearchQuery {
            text: String::from_utf8_lossy(&self.field.text).into(),
            options: search.options,
        };
        if query == self.searched {
            return Ok(false);
        }
        self.go_back(draft, viewport, search);
        // Until the search has ended, nothing counts as searched for.
        self.searched = Default::default();
        if !query.text.is_empty() {
            let earlier = notices.message.take();
            match search.look_for(query.clone()) {
                Ok(()) => {
                    let found =
                        search.find(draft.buffer(), self.before.0.range().start, way, scope)?;
                    self.has_match =
                        search.announce(found, notices).map(|found| draft.select(found)).is_some();
                    viewport.reveal(Reveal::Cursor);
                }
                Err(cause) => notices.warn(cause.to_string()),
            }
            self.message = notices.message.clone();
            notices.message = self.message.clone().or(earlier);
        }
        self.searched = query;
        Ok(true)
    }
}
