//! Finding text. A match lies within one line.

use std::ops::Range;

use regex::bytes::Regex;
use rotedit::{Line, Position};

use super::{Editor, Mode, Purpose, Reveal};
use crate::command;

/// A search looks up from its work once per this many lines.
pub(super) const CHECK_EVERY: usize = 1 << 15;

#[derive(Default)]
pub struct Search {
    pub(super) finder: Option<Finder>,
    pub is_regex: bool,
    /// Whether the matches in sight are marked.
    pub(super) is_lit: bool,
    /// Whether the last search ended on a match.
    has_match: bool,
}

impl Search {
    pub fn lit(&self) -> Option<&Finder> {
        self.finder.as_ref().filter(|_| self.is_lit)
    }
}

#[derive(Clone)]
pub struct Finder {
    pub(super) regex: Regex,
    pub(super) query: String,
    pub(super) is_regex: bool,
}

impl Finder {
    /// Case counts only if the query has a capital.
    pub(super) fn new(query: &str, is_regex: bool) -> Result<Self, String> {
        let pattern = if is_regex { query.to_owned() } else { regex::escape(query) };
        let mut escaped = false;
        let has_capital = pattern.chars().any(|character| {
            let is_plain = !std::mem::replace(&mut escaped, false);
            escaped = is_plain && character == '\\';
            is_plain && character.is_uppercase()
        });
        Ok(Self {
            regex: command::compile(&pattern, !has_capital)?,
            query: query.to_owned(),
            is_regex,
        })
    }

    /// The matches in `text` from offset `from` on. An empty one right after another is none.
    pub fn matches(&self, text: &[u8], mut from: usize) -> impl Iterator<Item = Range<usize>> {
        let mut previous_end = None;
        std::iter::from_fn(move || {
            while from <= text.len() {
                let found = self.regex.find_at(text, from)?.range();
                from = found.end + usize::from(found.is_empty());
                if previous_end.replace(found.end) != Some(found.end) {
                    return Some(found);
                }
            }
            None
        })
    }

    /// The same in a line whose bytes are `text`, less those that would split a character.
    pub(super) fn whole_matches(
        &self,
        line: Line,
        text: &[u8],
        from: usize,
    ) -> impl Iterator<Item = Range<usize>> {
        let is_whole = move |found: &Range<usize>| {
            line.is_char_boundary(found.start) && line.is_char_boundary(found.end)
        };
        self.matches(text, from).filter(is_whole)
    }
}

pub(super) enum Found {
    At { range: Range<Position>, wrapped: bool },
    Nothing,
    Interrupted,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Forward,
    Backward,
    /// Forward, but giving way to a waiting key.
    AsYouType,
}

impl Editor {
    pub(super) fn open_find(&mut self, then_replace: bool) {
        if !then_replace || self.may_edit() {
            self.open_prompt(Purpose::Find { then_replace });
        }
    }

    pub(super) fn toggle_regex(&mut self) {
        self.search.is_regex = !self.search.is_regex;
        self.say(if self.search.is_regex { "finding by regex" } else { "finding literal text" });
    }

    /// The first match that starts at or after `from`, or the last before it, going round the end.
    pub(super) fn find(&self, finder: &Finder, from: Position, way: Way) -> Found {
        let task = self.progress.begin("Searching");
        let rows = self.last_line() + 1;
        for passed in 0..=rows {
            if passed % CHECK_EVERY == CHECK_EVERY - 1 {
                task.report(passed as f64 / rows as f64);
                if way == Way::AsYouType && (self.interrupted)() {
                    return Found::Interrupted;
                }
            }
            let unwrapped = if way == Way::Backward {
                rows + from.line - passed
            } else {
                rows + from.line + passed
            };
            let (index, wrapped) = (unwrapped % rows, unwrapped / rows != 1);
            let Some(line) = self.buffer().line(index) else { continue };
            let (text, limit) = (line.bytes(), Some(from.byte).filter(|_| passed == 0));
            let found = if way == Way::Backward {
                let is_before =
                    |found: &Range<usize>| limit.is_none_or(|limit| found.start < limit);
                finder.whole_matches(line, &text, 0).take_while(is_before).last()
            } else {
                finder.whole_matches(line, &text, limit.unwrap_or(0)).next()
            };
            if let Some(found) = found {
                let range = Position::new(index, found.start)..Position::new(index, found.end);
                return Found::At { range, wrapped };
            }
        }
        Found::Nothing
    }

    pub(super) fn find_again(&mut self, backward: bool) {
        let Some(finder) = &self.search.finder else {
            return self.say("nothing to find yet: Ctrl+F starts");
        };
        let here = self.selection.range();
        let found = match backward {
            true => self.find(finder, here.start, Way::Backward),
            false => match self.find(finder, here.end, Way::Forward) {
                // An empty match would hold the cursor for ever.
                Found::At { range, wrapped: false } if range.end == here.end => {
                    self.find(finder, Position::new(here.end.line, here.end.byte + 1), Way::Forward)
                }
                found => found,
            },
        };
        self.show_found(found);
    }

    /// Selects a match, or says that there is none.
    fn show_found(&mut self, found: Found) {
        (self.search.is_lit, self.viewport.reveal) = (true, Some(Reveal::Cursor));
        self.search.has_match = matches!(found, Found::At { .. });
        match (found, &self.search.finder) {
            (Found::At { range, wrapped }, _) => {
                self.select(range);
                if wrapped {
                    self.say("search wrapped");
                }
            }
            (Found::Nothing, Some(finder)) => self.warn(format!("no match for '{}'", finder.query)),
            _ => {}
        }
    }

    /// Ends the find prompt on the match in sight. An empty `query` repeats the last search.
    pub(super) fn confirm_find(&mut self, query: &str, then_replace: bool) {
        if query.is_empty() {
            self.find_again(false);
        } else {
            // The prompt's own complaint is gone by now, so it is made again.
            match Finder::new(query, self.search.is_regex) {
                Ok(_) if self.search.has_match => {}
                Ok(_) => self.show_found(Found::Nothing),
                Err(cause) => return self.warn(cause),
            }
        }
        if then_replace && self.search.has_match {
            self.open_prompt(Purpose::Replacement);
        }
    }

    /// Catches up with what was typed at the find prompt. Call it when no key is waiting.
    pub fn find_as_typed(&mut self) {
        match std::mem::take(&mut self.mode) {
            Mode::Prompt(mut prompt) => {
                self.catch_up(&mut prompt, Way::AsYouType);
                self.mode = Mode::Prompt(prompt);
            }
            other => self.mode = other,
        }
    }

    /// Searches for the prompt's text, if that changed, from where the prompt was opened.
    pub(super) fn catch_up(&mut self, prompt: &mut super::Prompt, way: Way) {
        if !matches!(prompt.purpose, Purpose::Find { .. }) || !prompt.is_stale {
            return;
        }
        self.go_back(prompt);
        (prompt.is_stale, self.search.is_lit) = (false, false);
        match Finder::new(&String::from_utf8_lossy(&prompt.text), self.search.is_regex) {
            _ if prompt.text.is_empty() => {}
            Ok(finder) => {
                let found = self.find(&finder, self.selection.range().start, way);
                prompt.is_stale = matches!(found, Found::Interrupted);
                self.search.finder = Some(finder);
                self.show_found(found);
            }
            Err(cause) => self.warn(cause),
        }
    }
}
