//! Replacing: once round the text, or the selection, from the first match, one by one or all at once.
//!
//! The matches are those of the text as it was. A replacement can make a new one, as deleting the `.gz` of
//! `a.tar.gz` does for `\.\w+$`. So a line that has been changed is searched in a copy of its old text.

use std::{collections::VecDeque, ops::Range};

use rotedit::{Error, LineBuffer, Pattern, Position};

use super::{Mode, Next, question};
use crate::{
    editor::{
        Action, Draft, Notices, Search, Viewport, draft::Run, notices::Attempt, viewport::Reveal,
    },
    memory,
    text::count,
};

/// A round of replacing. The selection is the match in question.
pub struct Replace {
    pattern: Pattern,
    replacement: Vec<u8>,
    /// What the round has yet to cover. The match in question is the first of the first.
    rest: VecDeque<Stretch>,
    replaced: usize,
}

enum Stretch {
    /// Lines that no replacement has touched.
    Lines(Range<usize>),
    Part(LinePart),
}

struct LinePart {
    /// The whole line as it was.
    old: Vec<u8>,
    /// The bytes of `old` at which its matches may start.
    starts: Range<usize>,
    /// A byte of `old` that no later replacement lies before, and where that byte is now.
    anchor: (usize, Position),
}

impl LinePart {
    fn of(text: &LineBuffer, line: usize, starts: Range<usize>) -> Result<Self, Error> {
        let old = memory::collect(text.line(line).unwrap_or_default().bytes().iter().copied())?;
        Ok(Self { old, starts, anchor: (0, Position::new(line, 0)) })
    }

    fn matches(&self, pattern: &Pattern) -> impl Iterator<Item = Range<usize>> {
        pattern
            .matches(&self.old, self.starts.start)
            .take_while(|it| self.starts.contains(&it.start))
    }

    /// Where some `bytes` of the old line are now.
    fn place_of(&self, bytes: Range<usize>) -> Range<Position> {
        let (old, now) = self.anchor;
        let place = |byte| Position::new(now.line, now.byte + byte - old);
        place(bytes.start)..place(bytes.end)
    }
}

/// `typed` with its `\n`, `\t` and `\\` as the characters that they stand for. Any other backslash stays.
fn unescaped(typed: &[u8]) -> Vec<u8> {
    let mut bytes = typed.iter().copied().peekable();
    let next = || {
        let byte = bytes.next()?;
        Some(match bytes.next_if(|next| byte == b'\\' && b"nt\\".contains(next)) {
            Some(b'n') => b'\n',
            Some(b't') => b'\t',
            _ => byte,
        })
    };
    std::iter::from_fn(next).collect()
}

impl Replace {
    pub const QUESTION: &str = "Replace this match? y / n / a (all) / Esc";

    pub(super) fn open(
        mut replacement: Vec<u8>,
        draft: &mut Draft,
        search: &Search,
    ) -> Attempt<Next> {
        let Some((query, pattern)) = search.last.clone() else { return Ok(Next::Stay) };
        if query.options.is_regex {
            replacement = unescaped(&replacement);
        } else {
            // The pattern is a regex all the same, to which `$1` would mean a group.
            replacement =
                replacement.split(|&byte| byte == b'$').collect::<Vec<_>>().join(&b"$$"[..]);
        }
        // A wrong group is refused before the first question.
        LineBuffer::new().replace_all(.., &pattern, &replacement)?;
        let (text, found) = (draft.buffer(), draft.selection().range().start);
        let all = search.starts(text, &pattern);
        // The search may have started in the middle of a match.
        let line = text.line(found.line).unwrap_or_default().bytes();
        let from = if found.line == all.start.line { all.start.byte } else { 0 };
        let whole = pattern.matches(&line, from).take_while(|it| it.start <= found.byte).last();
        let origin = Position::new(found.line, whole.map_or(found.byte, |it| it.start));

        let mut round = Self { pattern, replacement, rest: VecDeque::new(), replaced: 0 };
        round.add(text, origin..all.end)?;
        round.add(text, all.start..origin)?;
        Ok(if round.select_next(draft)? { Next::open(Mode::Replace(round)) } else { Next::Stay })
    }

    /// Adds the matches that start within `range` to the end of the round.
    fn add(
        &mut self,
        text: &LineBuffer,
        Range { start, end }: Range<Position>,
    ) -> Result<(), Error> {
        let part = |line, starts| LinePart::of(text, line, starts).map(Stretch::Part);
        if start.line < end.line {
            self.rest.push_back(part(start.line, start.byte..usize::MAX)?);
            self.rest.push_back(Stretch::Lines(start.line + 1..end.line));
        }
        let first = if start.line == end.line { start.byte } else { 0 };
        self.rest.push_back(part(end.line, first..end.byte)?);
        Ok(())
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
            Some(answer @ ('y' | 'n')) => self.answer_match(answer == 'y', draft),
            Some('a') => self.replace_rest(draft).map(|()| false),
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

    /// Selects the next match of the round, if there is one.
    fn select_next(&mut self, draft: &mut Draft) -> Attempt<bool> {
        while let Some(stretch) = self.rest.pop_front() {
            match stretch {
                Stretch::Part(part) => {
                    let Some(found) = part.matches(&self.pattern).next() else { continue };
                    draft.select(part.place_of(found));
                    self.rest.push_front(Stretch::Part(part));
                    return Ok(true);
                }
                Stretch::Lines(lines) => {
                    let Some(line) = draft.buffer().find(lines.clone(), &self.pattern)? else {
                        continue;
                    };
                    let part = LinePart::of(draft.buffer(), line, 0..usize::MAX)?;
                    self.rest.push_front(Stretch::Lines(line + 1..lines.end));
                    self.rest.push_front(Stretch::Part(part));
                }
            }
        }
        Ok(false)
    }

    /// Replaces the match in question or passes it, and selects the next if the round has one.
    fn answer_match(&mut self, replaces: bool, draft: &mut Draft) -> Attempt<bool> {
        let Some(Stretch::Part(mut part)) = self.rest.pop_front() else { return Ok(false) };
        let next = part.matches(&self.pattern).nth(1).map_or(part.starts.end, |it| it.start);
        let later = next..std::mem::replace(&mut part.starts.end, next);
        if replaces {
            draft.change(Run::None, |change| {
                self.replace_part(change.buffer, &mut part)?;
                change.selection = part.anchor.1.into();
                Ok(())
            })?;
        }
        self.rest.push_front(Stretch::Part(LinePart { starts: later, ..part }));
        self.select_next(draft)
    }

    /// Replaces the match in question and the rest of the round, as one undo step.
    fn replace_rest(&mut self, draft: &mut Draft) -> Attempt {
        draft.change(Run::None, |change| {
            change.selection = change.selection.range().start.into();
            while let Some(stretch) = self.rest.pop_front() {
                match stretch {
                    Stretch::Part(mut part) => self.replace_part(change.buffer, &mut part)?,
                    Stretch::Lines(Range { start, end }) => {
                        let (range, old_len) =
                            (Position::new(start, 0)..Position::new(end, 0), change.buffer.len());
                        self.replaced +=
                            change.buffer.replace_all(range, &self.pattern, &self.replacement)?;
                        self.shift(start, old_len, change.buffer);
                    }
                }
            }
            Ok(())
        })
    }

    fn replace_part(&mut self, text: &mut LineBuffer, part: &mut LinePart) -> Result<(), Error> {
        let mut new = Vec::new();
        let (old, count) =
            self.pattern.replace_in(&part.old, part.starts.clone(), &self.replacement, &mut new)?;
        if let Some(old) = old {
            let (place, old_len) = (part.place_of(old.clone()), text.len());
            part.anchor = (old.end, text.replace(place.clone(), new)?);
            self.shift(place.end.line + 1, old_len, text);
        }
        self.replaced += count;
        Ok(())
    }

    /// Moves the stretches from `line` on, after a replacement above them in a text that had `old_len` lines.
    /// They move up if it has brought a CR and an LF together.
    fn shift(&mut self, line: usize, old_len: usize, text: &LineBuffer) {
        let shifted = |line: usize| (line + text.len()).saturating_sub(old_len);
        for stretch in &mut self.rest {
            match stretch {
                Stretch::Lines(lines) if lines.start >= line => {
                    *lines = shifted(lines.start)..shifted(lines.end)
                }
                Stretch::Part(part) if part.anchor.1.line >= line => {
                    part.anchor.1.line = shifted(part.anchor.1.line)
                }
                _ => {}
            }
        }
    }
}
