//! The tokens of a line, and what each does to the stack.

use std::ops::Range;

use super::{
    Lexer, Observer,
    frame::{Closer, Last},
    lexicon::{BlockKind, Token},
};
use crate::{
    Error,
    records::formats::{Backslash, CommentsAfter, Holds, Hooks, ItemEnd, Literal},
};

/// Whether `rest` of a line is blank or a comment, in the languages that put a separator before one.
pub(super) fn has_no_code(rest: &[u8]) -> bool {
    matches!(rest.trim_ascii_start(), [] | [b'/', b'/' | b'*', ..] | [b'-', b'-', ..] | [b'#', ..])
}

impl Lexer {
    /// Reads `line` from offset `at` on.
    pub(super) fn scan(
        &mut self,
        line: &[u8],
        mut at: usize,
        observer: &mut impl Observer,
    ) -> Result<(), Error> {
        if let Some(text) = self.text.take() {
            let end = self.resume_text(*text, line, at)?;
            self.is_resumed = true;
            observer.token(self, line, std::mem::replace(&mut at, end)..end)?;
            (self.is_resumed, self.least_depth) = (false, self.outer.len());
        }
        loop {
            at = line.len() - line[at..].trim_ascii_start().len();
            let end = match self.top.holds {
                _ if at == line.len() => return Ok(()),
                Holds::Content => self.content(line, at)?,
                Holds::Attributes => self.attribute(line, at)?,
                // Most tokens are not in the table, and this reads them in two thirds of the time.
                _ if self.has_code
                    && !self.top.item.is_attribute
                    && !self.lexicon.may_list(line[at]) =>
                {
                    self.plain(line, at, false)?
                }
                _ => self.token(line, at)?,
            };
            observer.token(self, line, std::mem::replace(&mut at, end)..end)?;
            self.least_depth = self.outer.len();
        }
    }

    /// Reads the token at `at`, and returns the offset after it.
    #[inline]
    fn token(&mut self, line: &[u8], at: usize) -> Result<usize, Error> {
        let (mut len, mut token, mut literal) = self.look_up(line, at);
        match (&literal, token.quote) {
            (Some(Literal::Comment), _) => return Ok(line.len()),
            (Some(Literal::Quote(len, quote)), _) if quote.is_comment => {
                return self.open_text(quote, line, at + len);
            }
            (None, Some(quote)) if quote.is_comment => {
                return self.open_text(quote, line, at + len);
            }
            _ => {}
        }
        let is_first = !std::mem::replace(&mut self.has_code, true) && !self.takes_backslash();
        if is_first {
            let was_value = self.follows_value();
            if let Some(end) = self.start_line(line, at, token)? {
                return Ok(end);
            }
            // A new item changes what its first sign is: `/` then starts a regex.
            if was_value != self.follows_value() && b"/<%?".contains(&line[at]) {
                (len, token, literal) = self.look_up(line, at);
            }
        }
        self.take(line, at..at + len, token, literal, is_first)
    }

    fn follows_value(&self) -> bool {
        matches!(self.top.item.last, Last::Value | Last::Block)
    }

    /// The length and the meaning of the token at `at`, and what its scanner has found.
    #[inline(always)]
    fn look_up(&self, line: &[u8], at: usize) -> (usize, &'static Token, Option<Literal>) {
        for (len, token) in self.lexicon.tokens(&line[at..]) {
            let is_word = line[at].is_ascii_alphabetic() && token.quote.is_none();
            if is_word && self.is_name(line, at..at + len, token) {
                continue;
            }
            if let Some(literal) =
                token.scanner.and_then(|scan| scan(line, at, self.follows_value()))
            {
                return (len, token, Some(literal));
            }
            if token.is_comment && self.may_start_comment(line, at) {
                return (len, token, Some(Literal::Comment));
            }
            if !token.is_guess && !token.is_comment {
                return (len, token, None);
            }
        }
        (0, &self.lexicon.unlisted, None)
    }

    /// Whether a keyword is only a name here: `a.end`, `end: 1`, `done=1`, or the pattern `done)`.
    fn is_name(&self, line: &[u8], span: Range<usize>, token: &Token) -> bool {
        let is_member =
            matches!(line[..span.start], [.., b'.'] | [.., b'-', b'>'] | [.., b':', b':'])
                && !line[..span.start].ends_with(b"..");
        match self.top.holds {
            Holds::Words => true,
            Holds::Patterns => {
                !matches!(self.top.closer, Closer::Pair(pair) if token.closes & 1 << pair != 0)
            }
            _ => is_member || matches!(line[span.end..], [b':' | b'=' | b'?' | b'!', ..]),
        }
    }

    fn may_start_comment(&self, line: &[u8], at: usize) -> bool {
        match self.syntax.comments_after {
            CommentsAfter::Anything => true,
            CommentsAfter::Blank => line[..at].last().is_none_or(|byte| b" \t;".contains(byte)),
            CommentsAfter::Margin => !self.has_code,
        }
    }

    #[inline(always)]
    fn take(
        &mut self,
        line: &[u8],
        span: Range<usize>,
        token: &'static Token,
        literal: Option<Literal>,
        is_first: bool,
    ) -> Result<usize, Error> {
        let (at, end) = (span.start, span.end);
        if self.top.item.is_attribute && !is_first {
            self.follow_attribute(line, at);
        }
        match literal {
            None => {}
            Some(Literal::Keyword) => {
                self.top.item.block_kind = token.block_kind.or(self.top.item.block_kind);
                return Ok(self.note(Last::Value, line, end));
            }
            Some(literal) => return self.literal(literal, line, at),
        }
        if let Some(quote) = token.quote {
            return self.open_text(quote, line, end);
        }
        if span.is_empty() || self.is_in_directive {
            return self.plain(line, at, is_first);
        }
        let is_keyword = self.lexicon.word_len(&line[at..end]) > 0;
        let item = &mut self.top.item;
        let is_awaited = item.awaited.is_some_and(|awaited| awaited.as_bytes() == &line[at..end]);
        // `}` may follow `}` in a shell, and `if` after `}` is still a modifier in Ruby.
        let is_modifier = token.is_modifier
            && !is_first
            && (item.last == Last::Value || item.last == Last::Block && token.closes == 0);
        if is_awaited {
            item.awaited = None;
        } else if is_modifier {
            return Ok(self.note(Last::Value, line, end));
        } else if token.awaits.is_some() {
            item.awaited = token.awaits;
        }
        item.block_kind = token.block_kind.or(item.block_kind);
        item.is_ordered |= token.is_ordered_key;

        if token.closes != 0 {
            return self.close_pair(token, line, end, is_first);
        }
        if self.divides(token) {
            self.close_implicit(is_first)?;
            return self.end_body(is_first).map(|()| end);
        }
        if let Some(pair) = token.opens {
            return self.open_pair(pair, line[at]).map(|()| end);
        }
        Ok(match token {
            Token { is_head: true, .. } if !is_awaited => self.note(Last::Head, line, end),
            Token { is_trailing: true, .. } => self.sign(Last::Operator, line, at, end),
            _ if is_keyword || token.is_value => self.note(Last::Value, line, end),
            _ => self.plain(line, at, is_first)?,
        })
    }

    fn literal(&mut self, literal: Literal, line: &[u8], at: usize) -> Result<usize, Error> {
        match literal {
            Literal::Value(len) => Ok(self.note(Last::Value, line, at + len)),
            Literal::Terminator(len) => Ok(self.note(Last::Final, line, at + len)),
            Literal::Quote(len, quote) => self.open_text(&quote, line, at + len),
            Literal::Heredoc(len, heredoc) => {
                self.heredocs.push_back((self.line, *heredoc));
                Ok(self.note(Last::Value, line, at + len))
            }
            Literal::Tag => self.start_tag(line, at),
            Literal::Comment | Literal::Keyword => Ok(line.len()),
        }
    }

    /// A word or a sign that the table does not list.
    #[inline(always)]
    fn plain(&mut self, line: &[u8], at: usize, is_first: bool) -> Result<usize, Error> {
        let mut end = at + self.lexicon.word_len(&line[at..]);
        if end > at {
            // 1'000
            while line[at].is_ascii_digit()
                && self.syntax.has_digit_quotes
                && matches!(line[end..], [b'\'', next, ..] if next.is_ascii_hexdigit())
            {
                end += 1 + self.lexicon.word_len(&line[end + 1..]);
            }
            self.hook_word(&line[at..end])?;
            return Ok(self.note(Last::Value, line, end));
        }
        match line[at] {
            b'\\'
                if self.syntax.backslash != Backslash::Nothing
                    && line[at + 1..].trim_ascii().is_empty() =>
            {
                self.is_joined = true;
            }
            _ if self.is_in_directive => {}
            b',' => self.separator(Last::Comma, is_first),
            b';' => return self.semicolon(line, at, is_first),
            // `a\\` ends in no backslash.
            b'\\' if line.get(at + 1) == Some(&b'\\') => {
                return Ok(self.note(Last::Value, line, at + 2));
            }
            _ => return Ok(self.sign(Last::Sign, line, at, at + 1)),
        }
        Ok(at + 1)
    }

    /// Notes the token that ends at `end` as the last of its item, and returns `end`.
    #[inline]
    pub(super) fn note(&mut self, last: Last, line: &[u8], end: usize) -> usize {
        if !self.is_in_directive {
            let item = &mut self.top.item;
            (item.last, item.last_byte) = (last, line[..end].last().copied().unwrap_or(0));
            item.tokens = item.tokens.saturating_add(1);
            self.code_end = Some((self.line, end));
        }
        end
    }

    fn sign(&mut self, last: Last, line: &[u8], at: usize, end: usize) -> usize {
        let item = &mut self.top.item;
        match line[at..end] {
            [b'<'] if item.is_attribute || line[..at].last().is_some_and(u8::is_ascii_graphic) => {
                item.angles = item.angles.saturating_add(1);
            }
            [b'>'] if item.angles > 0 && !line[..at].ends_with(b"-") => {
                item.angles -= 1;
                return self.note(Last::Value, line, end);
            }
            // `a!` in TypeScript, `a!(` in Rust.
            [b'!'] if item.last == Last::Value => return self.note(Last::Value, line, end),
            [b':'] => item.has_colon |= !line[..at].ends_with(b":") && line.get(end) != Some(&b':'),
            _ => {}
        }
        self.note(last, line, end)
    }

    fn separator(&mut self, last: Last, is_first: bool) {
        let item = &mut self.top.item;
        item.is_attribute &= item.angles > 0;
        if is_first || matches!(item.last, Last::Comma | Last::Semicolon) {
            self.code_end = None;
        }
        (item.last, item.last_byte) = (last, b',');
    }

    /// Whether `text` starts with the `;;` after the commands of a pattern.
    pub(super) fn ends_arm(&self, text: &[u8]) -> bool {
        matches!(text, [b';', b';' | b'&', ..])
            && self.outer.last().is_some_and(|case| case.holds == Holds::Patterns)
            && self.top.closer == Closer::Case
    }

    fn semicolon(&mut self, line: &[u8], at: usize, is_first: bool) -> Result<usize, Error> {
        if self.ends_arm(&line[at..]) {
            self.close(is_first)?;
            let len = if line[at..].starts_with(b";;&") { 3 } else { 2 };
            return Ok(self.note(Last::Final, line, at + len));
        }
        if self.top.block_kind == Some(BlockKind::Enum) {
            return self.end_constants(&line[at + 1..], is_first).map(|()| at + 1);
        }
        self.separator(Last::Semicolon, is_first);
        let frame = &mut self.top;
        frame.item.angles = 0;
        frame.item.block_kind = None;
        // Rust's `where` ends with the `;` of a function that has no body.
        frame.item.awaited.take_if(|it| *it == "{" && self.syntax.item_end == ItemEnd::Semicolon);
        if frame.holds == Holds::Either && frame.commas > 0 {
            // They were one statement, and no list: `int a,` `b;`
            frame.take_back(frame.commas);
        }
        Ok(at + 1)
    }

    /// Ends an enum's constants at a `;`, which `rest` follows. Its members are another body.
    fn end_constants(&mut self, rest: &[u8], is_first: bool) -> Result<(), Error> {
        if !is_first {
            self.separator(Last::Semicolon, false);
            self.end = self.line + 1;
            self.comments.clear();
        }
        self.end_body(is_first || has_no_code(rest))?;
        (self.top.block_kind, self.top.holds) = (None, Holds::Code);
        Ok(())
    }

    fn open_pair(&mut self, pair: u8, opener: u8) -> Result<(), Error> {
        let mut holds = self.syntax.pairs[usize::from(pair)].holds;
        let item = &mut self.top.item;
        let is_pattern = self.top.holds == Holds::Patterns;
        if is_pattern && item.last != Last::Value {
            return Ok(());
        }
        let follows_head = item.last == Last::Head && opener == b'(';
        let mut block_kind = None;
        if opener == b'(' && holds == Holds::Either {
            block_kind = Some(BlockKind::Members);
        } else if opener == b'(' && item.block_kind == Some(BlockKind::Enum) {
            item.block_kind = item.block_kind.filter(|_| self.syntax.enums_have_parameters);
        } else if !b"([".contains(&opener) {
            let is_operand = match item.last {
                Last::Nothing => self.top.holds == Holds::List,
                _ => b"=,:?|&".contains(&item.last_byte),
            };
            block_kind = item.block_kind.take().or(is_operand.then_some(BlockKind::Members));
        }
        if block_kind == Some(BlockKind::Enum) {
            holds = Holds::List;
        }
        self.open(Closer::Pair(pair), holds)?;
        (self.top.block_kind, self.top.follows_head) = (block_kind, follows_head);
        Ok(())
    }

    /// Whether `token` starts another body of the innermost pair. The `do` of `while a do` does, and
    /// one on a later line opens a pair of its own.
    pub(super) fn divides(&self, token: &Token) -> bool {
        if token.divides == 0 {
            return false;
        }
        let mut frames = std::iter::once(&self.top).chain(self.outer.iter().rev());
        frames.find(|frame| !frame.is_implicit()).is_some_and(|frame| {
            matches!(frame.closer, Closer::Pair(pair) if token.divides & 1 << pair != 0)
                && (token.opens.is_none() || frame.line == self.line)
        })
    }

    fn close_pair(
        &mut self,
        token: &Token,
        line: &[u8],
        end: usize,
        is_first: bool,
    ) -> Result<usize, Error> {
        if self.top.holds == Holds::Patterns && line[end - 1] == b')' {
            return self.open(Closer::Case, Holds::Code).map(|()| end);
        }
        let is_partner =
            |closer: &Closer| matches!(closer, Closer::Pair(pair) if token.closes & 1 << pair != 0);
        let Some(frame) = self.close_up_to(is_partner, is_first)? else {
            return Ok(self.note(Last::Value, line, end));
        };
        if let Some(text) = frame.resumes {
            return self.resume_text(*text, line, end);
        }
        let last = match line[end - 1] {
            _ if frame.follows_head || token.is_trailing => Last::Operator,
            b')' | b']' => Last::Value,
            _ if frame.holds == Holds::Nothing && self.syntax.hooks != Hooks::Make => Last::Value,
            _ => Last::Block,
        };
        Ok(self.note(last, line, end))
    }

    /// An attribute's line has code of its own once a word follows a blank: `@Test fun a()`.
    fn follow_attribute(&mut self, line: &[u8], at: usize) {
        let item = &mut self.top.item;
        if item.angles == 0 && line[..at].ends_with(b" ") && line[at] != b'<' {
            item.is_attribute = self.lexicon.start(&line[at..]).is_attribute;
        }
    }
}
