//! Text in which nothing is code: strings, block comments and heredocs.

use super::{
    Lexer, Reading,
    frame::{Closer, Last},
};
use crate::{
    Error,
    records::formats::{Holds, Hooks, Quote, Syntax},
};

/// A string or comment that is open.
pub(super) struct OpenString {
    pub(super) quote: Quote,
    pub(super) line: u32,
    /// How many inner openers are open, if it nests.
    depth: u32,
}

impl OpenString {
    /// The text that a template starts in.
    pub(super) fn at_start(syntax: &Syntax, reading: Reading) -> Option<Self> {
        let quote = syntax.quotes.iter().find(|quote| quote.may_stay_open)?.clone();
        let is_open = syntax.code_opener.is_some() && !reading.starts_midway;
        is_open.then_some(Self { quote, line: 0, depth: 0 })
    }
}

/// Where the scan of a string stopped, by the offset after it.
enum Stop {
    Closer(usize),
    Interpolation(usize),
    EndOfLine { is_escaped: bool },
}

fn scan(quote: &Quote, depth: &mut u32, line: &[u8], mut at: usize) -> Stop {
    let (close, nests, interpolation) =
        (quote.close.as_bytes(), quote.nests.as_bytes(), quote.interpolation.as_bytes());
    let escape = if quote.has_escapes { b'\\' } else { close[0] };
    let opener = *nests.first().or(interpolation.first()).unwrap_or(&close[0]);
    while let Some(skipped) = memchr::memchr3(close[0], escape, opener, &line[at..]) {
        at += skipped;
        let rest = &line[at..];
        let starts = |token: &[u8]| !token.is_empty() && rest.iter().take(token.len()).eq(token);
        at += match rest {
            [b'\\'] if quote.has_escapes => return Stop::EndOfLine { is_escaped: true },
            [b'\\', ..] if quote.has_escapes => 2,
            // `''` in YAML, and `{{` or `$$(` where an interpolation could open.
            [one, two, ..]
                if one == two && (quote.doubles || *one == opener && interpolation == b"{") =>
            {
                2
            }
            _ if quote.closes_late && starts(close) && rest.get(close.len()) == close.first() => 1,
            _ if starts(close) && *depth == 0 => return Stop::Closer(at + close.len()),
            _ if starts(close) => {
                *depth -= 1;
                close.len()
            }
            _ if starts(nests) => {
                *depth += 1;
                nests.len()
            }
            _ if starts(interpolation) => return Stop::Interpolation(at + interpolation.len()),
            _ => 1,
        };
    }
    Stop::EndOfLine { is_escaped: false }
}

impl Lexer {
    /// Reads the string whose opener ends at `at`, as far as `line` goes. Returns the offset after that.
    #[inline]
    pub(super) fn open_text(
        &mut self,
        quote: &Quote,
        line: &[u8],
        at: usize,
    ) -> Result<usize, Error> {
        // Most strings are short, and have nothing in them that needs a closer look.
        if let (&[close], "", "", false) =
            (quote.close.as_bytes(), quote.nests, quote.interpolation, quote.doubles)
            && let Some(len) = memchr::memchr2(close, b'\\', &line[at..])
            && line[at + len] == close
        {
            return Ok(self.note(Last::Value, line, at + len + 1));
        }
        let mut depth = 0;
        match scan(quote, &mut depth, line, at) {
            Stop::Closer(end) => self.close_text(quote, line, end),
            stop => self.suspend(
                OpenString { quote: quote.clone(), line: self.line, depth },
                stop,
                line,
            ),
        }
    }

    /// Goes on at `at` with a string that was open.
    pub(super) fn resume_text(
        &mut self,
        mut text: OpenString,
        line: &[u8],
        at: usize,
    ) -> Result<usize, Error> {
        match scan(&text.quote, &mut text.depth, line, at) {
            Stop::Closer(end) => self.close_text(&text.quote, line, end),
            stop => self.suspend(text, stop, line),
        }
    }

    #[inline]
    fn close_text(&mut self, quote: &Quote, line: &[u8], end: usize) -> Result<usize, Error> {
        Ok(match quote.close.as_bytes() {
            _ if quote.is_comment => end,
            // The rest of `</script>`, and of `<?php`.
            [b'<', b'/', ..] => self.open_text(&Quote::new("<", ">").raw().long(), line, end)?,
            b"<?" => self.note(
                Last::Final,
                line,
                end + if line[end..].starts_with(b"php") { 3 } else { 0 },
            ),
            _ => self.note(Last::Value, line, end),
        })
    }

    fn suspend(&mut self, text: OpenString, stop: Stop, line: &[u8]) -> Result<usize, Error> {
        match stop {
            Stop::Interpolation(end) => {
                let bracket = if text.quote.interpolation.contains('(') { "(" } else { "{" };
                let pair = self.syntax.pairs.iter().position(|pair| pair.open == bracket);
                self.open(Closer::Pair(pair.unwrap_or(0) as u8), Holds::Code)?;
                self.top.resumes = Some(Box::new(text));
                return Ok(end);
            }
            Stop::EndOfLine { is_escaped } if is_escaped || self.may_span(&text.quote) => {
                if text.quote.open == text.quote.close {
                    self.first_long_string.get_or_insert(text.line);
                }
                self.text = Some(Box::new(text));
            }
            // Prose follows `#error` and `#region`.
            _ if self.is_in_directive => {}
            _ => {
                self.note(Last::Value, line, line.len());
                self.add_error(text.line, "opens a string that never closes")?;
            }
        }
        Ok(line.len())
    }

    /// One missing quote turns all later strings inside out. So once a text is known to have lost one,
    /// the short quotes end with their line.
    fn may_span(&self, quote: &Quote) -> bool {
        quote.spans_lines && !(self.lacks_quote && quote.close.len() == 1 && !quote.may_stay_open)
    }

    /// Whether the next line's indent would be a part of a string. YAML's quotes drop it.
    pub(super) fn is_in_string(&self) -> bool {
        let is_quoted = self.text.as_ref().is_some_and(|text| !text.quote.is_comment);
        is_quoted && self.syntax.hooks != Hooks::Yaml || !self.heredocs.is_empty()
    }

    /// Takes `line` as part of the first heredoc. Returns where code goes on in it, if anywhere.
    pub(super) fn heredoc_line(&mut self, line: &[u8]) -> Option<usize> {
        let (_, heredoc) = self.heredocs.front()?;
        let text = if heredoc.may_be_indented { line.trim_ascii_start() } else { line };
        let rest = text.strip_prefix(&heredoc.terminator[..])?;
        let code_follows = heredoc.code_follows;
        if code_follows && self.lexicon.word_len(rest) == 0 || rest.trim_ascii().is_empty() {
            self.heredocs.pop_front();
            if code_follows {
                self.note(Last::Value, line, line.len() - rest.len());
                return Some(line.len() - rest.len());
            }
        }
        None
    }
}
