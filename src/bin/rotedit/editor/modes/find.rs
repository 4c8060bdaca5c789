//! The prompt that finds as you type. It selects each match, and tells the mode beneath.

use rotedit::{Error, Pattern};

use super::{Field, Input, Next, Prompt, Purpose};
use crate::editor::{
    Action, Draft, Notices, Search, Viewport, draft::Selection, notices::Outcome, scope::Scope,
    search::Way, viewport::Reveal,
};

pub struct Find {
    pub(super) field: Field,
    /// The text that was last searched for, and whether as a regex.
    searched: (Vec<u8>, bool),
    has_match: bool,
    /// What was wrong with that text, to be said again on Enter.
    complaint: Option<String>,
    /// Where each search starts, and what Esc goes back to.
    before: (Selection, Viewport),
}

impl Find {
    pub(super) fn new(then_replace: bool, draft: &Draft, viewport: &Viewport) -> Self {
        Self {
            field: Field::new(Purpose::Find { then_replace }),
            searched: Default::default(),
            has_match: false,
            complaint: None,
            before: (draft.selection(), *viewport),
        }
    }

    /// Handles what its field does not.
    pub(super) fn handle(
        &mut self,
        input: Input,
        scope: &Scope,
        draft: &mut Draft,
        viewport: &mut Viewport,
        search: &mut Search,
        notices: &mut Notices,
    ) -> Outcome<Next> {
        let Input::Key(action) = input else {
            return match self.catch_up(Way::AsYouType, scope, draft, viewport, search, notices) {
                Ok(true) => Ok(Next::Pass(self.result())),
                Ok(false) | Err(Error::Cancelled) => Ok(Next::Stay),
                Err(error) => Err(error.into()),
            };
        };
        match action {
            Action::Escape | Action::Copy | Action::Quit => {
                self.go_back(draft, viewport, search);
                let quit = (action == Action::Quit).then_some(Input::Key(action));
                return Ok(Next::Close([Input::NotFound].into_iter().chain(quit).collect()));
            }
            Action::ToggleRegex | Action::Replace => search.toggle_regex(notices),
            Action::Enter | Action::Find | Action::FindNext | Action::FindPrevious => {
                let is_new =
                    self.catch_up(Way::Forward, scope, draft, viewport, search, notices)?;
                if is_new && action != Action::Enter {
                    // The mode beneath must hear of this match before the next is looked for.
                    return Ok(Next::PassThen(self.result(), action));
                }
                // Enter on an empty line repeats the last search.
                if action != Action::Enter || self.field.text.is_empty() {
                    let here = draft.selection().range();
                    let found =
                        search.again(draft.buffer(), here, Way::of(&action), scope, notices)?;
                    self.has_match = found.map(|found| draft.select(found)).is_some();
                } else if let Some(complaint) = self.complaint.take() {
                    notices.warn(complaint);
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

    fn result(&self) -> Input {
        if self.has_match { Input::Found } else { Input::NotFound }
    }

    fn go_back(&mut self, draft: &mut Draft, viewport: &mut Viewport, search: &mut Search) {
        draft.select(self.before.0);
        (*viewport, search.is_lit) = (self.before.1, false);
        (self.has_match, self.complaint) = (false, None);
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
        let query = (self.field.text.clone(), search.is_regex);
        if query == self.searched {
            return Ok(false);
        }
        self.go_back(draft, viewport, search);
        // Until the search has ended, nothing counts as searched for.
        self.searched = Default::default();
        match Pattern::query(&String::from_utf8_lossy(&query.0), query.1) {
            _ if query.0.is_empty() => {}
            Ok(pattern) => {
                search.pattern = Some(pattern);
                let found = search.find(draft.buffer(), self.before.0.range().start, way, scope)?;
                self.has_match =
                    search.announce(found, notices).map(|found| draft.select(found)).is_some();
                viewport.reveal(Reveal::Cursor);
            }
            Err(cause) => notices.warn(cause.to_string()),
        }
        let complaint = notices.message.as_ref().filter(|message| message.is_error);
        (self.searched, self.complaint) = (query, complaint.map(|message| message.text.clone()));
        Ok(true)
    }
}
