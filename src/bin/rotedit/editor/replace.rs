//! Replacing: once round the text from the first match, one by one or all at once.

use std::ops::Range;

use rotedit::Position;

use super::{
    Editor, Finder, Outcome, Question, Reveal, Run,
    search::{CHECK_EVERY, Found, Way},
};
use crate::text::count;

/// A round of replacing. The selection is the match in question.
pub struct Round {
    finder: Finder,
    replacement: Vec<u8>,
    /// Where the first match started, and so where the round ends.
    origin: Position,
    wrapped: bool,
    replaced: usize,
}

impl Editor {
    pub(super) fn start_replacing(&mut self, replacement: Vec<u8>) {
        if let Some(finder) = self.search.finder.clone() {
            let origin = self.selection.range().start;
            self.ask(Question::Replace(Round {
                finder,
                replacement,
                origin,
                wrapped: false,
                replaced: 0,
            }));
        }
    }

    /// Replaces the match in question or passes it, and asks about the next.
    pub(super) fn answer_match(&mut self, mut round: Round, replace: bool) -> Outcome {
        let found = self.selection.range();
        if replace {
            let (line, start) = (found.start.line, found.start.byte);
            self.change(Run::None, |editor| {
                editor.replace_in_line(&mut round, line, start..start + 1)
            })?;
        }
        let end = self.selection.cursor;
        let from = Position::new(end.line, end.byte + usize::from(found.is_empty()));
        if let Found::At { range, wrapped } = self.find(&round.finder, from, Way::Forward) {
            let lapped = round.wrapped && wrapped;
            round.wrapped |= wrapped;
            if !lapped
                && (!round.wrapped || range.start < round.origin && range.end <= round.origin)
            {
                self.select(range);
                self.viewport.reveal = Some(Reveal::Cursor);
                self.ask(Question::Replace(round));
                return Ok(());
            }
        }
        self.end_round(&round);
        Ok(())
    }

    /// Replaces the match in question and the rest of the round, as one undo step.
    pub(super) fn replace_rest(&mut self, mut round: Round) -> Outcome {
        let (here, len) = (self.selection.range().start, self.buffer().len());
        let stretches = match round.wrapped {
            true => vec![here..round.origin],
            false => vec![here..Position::new(len, 0), Position::default()..round.origin],
        };
        let task = self.progress.begin("Replacing");
        self.change(Run::None, |editor| {
            let mut passed = 0;
            for Range { start, end } in stretches {
                // Replacing can leave the text a line shorter, if it empties an unended last one.
                for line in start.line..editor.buffer().len().min(end.line + 1) {
                    let from = if line == start.line { start.byte } else { 0 };
                    let to = if line == end.line { end.byte } else { usize::MAX };
                    editor.replace_in_line(&mut round, line, from..to)?;
                    passed += 1;
                    if passed % CHECK_EVERY == 0 {
                        task.report(passed as f64 / len as f64);
                    }
                }
                round.wrapped = true;
            }
            editor.place_cursor(here);
            Ok(())
        })?;
        self.end_round(&round);
        Ok(())
    }

    /// Replaces the matches that start within `starts`, and puts the cursor after the last.
    fn replace_in_line(
        &mut self,
        round: &mut Round,
        index: usize,
        starts: Range<usize>,
    ) -> Outcome {
        let line = self.line(index);
        let text = line.bytes();
        let is_due = |found: &Range<usize>| {
            found.start < starts.end
                && (!round.wrapped || Position::new(index, found.end) <= round.origin)
        };
        let (mut new, mut old, mut matches) = (Vec::new(), None::<Range<usize>>, 0);
        for found in round.finder.whole_matches(line, &text, starts.start).take_while(is_due) {
            let old = old.get_or_insert(found.start..found.start);
            new.extend_from_slice(&text[old.end..found.start]);
            let expands = round.finder.is_regex && round.replacement.contains(&b'$');
            match expands.then(|| round.finder.regex.captures_at(&text, found.start)).flatten() {
                Some(groups) => groups.expand(&round.replacement, &mut new),
                None => new.extend_from_slice(&round.replacement),
            }
            (old.end, matches) = (found.end, matches + 1);
        }
        let Some(old) = old else { return Ok(()) };
        round.replaced += matches;
        if round.wrapped && round.origin.line == index {
            round.origin.byte = round.origin.byte + new.len() - old.len();
        }
        self.select(Position::new(index, old.start)..Position::new(index, old.end));
        self.insert(&new)
    }

    pub(super) fn end_round(&mut self, round: &Round) {
        self.place_cursor(self.selection.cursor);
        (self.search.is_lit, self.viewport.reveal) = (false, Some(Reveal::Cursor));
        self.say(format!("replaced {}", count(round.replaced, "match")));
    }
}
