//! What an editor must know of the code at its cursor, from a reading of only the lines near that.

use std::ops::Range;

use super::{Lexer, Observer, Reading};
use crate::{
    Error, LineBuffer, Position, Rule, memory,
    records::formats::{ANY, Holds, Hooks, Syntax},
};

/// So many bytes are read on either side of the cursor, which takes a few milliseconds.
const REACH: usize = 128 << 10;
const BRACKETS: [(u8, u8); 3] = [(b'(', b')'), (b'[', b']'), (b'{', b'}')];

/// An opening bracket.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Bracket {
    pub position: Position,
    /// The line that its statement starts in. For the `{` of `b) {`, that is the line of the `(`.
    pub first_line: usize,
    /// The sign that closes it.
    pub closer: u8,
}

/// The code around a position. Brackets in strings and comments do not count.
#[derive(Debug, Default)]
#[doc(hidden)]
pub struct Surroundings {
    /// The innermost bracket that is open there.
    pub opener: Option<Bracket>,
    /// The partner of the bracket just after the position, or else of the one just before it.
    pub partner: Option<Position>,
    /// If the code before the position ends in a `:` that opens a block, or in YAML's `|`, the line that its statement starts in.
    pub block_head: Option<usize>,
    /// Whether the line starts inside a string or a comment.
    pub is_in_text: bool,
    /// The tokens around a comment in this line, where those are not the file's: in `<script>`, say.
    pub comment: Option<(&'static str, &'static str)>,
}

impl LineBuffer {
    /// Reads the code around `position` by `rule`. If that is no language, `comment` starts its line comments.
    #[doc(hidden)]
    pub fn surroundings(
        &self,
        rule: &Rule,
        comment: Option<&str>,
        position: Position,
    ) -> Result<Surroundings, Error> {
        let reach = |lines: &mut dyn Iterator<Item = usize>| {
            lines
                .scan(0, |size, line| {
                    Some(*size + self.len_with_ending(line))
                        .filter(|&it| it <= REACH)
                        .map(|it| *size = it)
                })
                .count()
        };
        let line = position.line.min(self.len());
        let mut lines = line - reach(&mut (0..line).rev())..line + reach(&mut (line..self.len()));
        // A line at the margin below an empty one is seldom inside a string or a comment.
        let is_fresh = |&it: &usize| {
            self.bytes(it - 1).is_empty()
                && self.bytes(it).first().is_some_and(u8::is_ascii_alphabetic)
        };
        if lines.start > 0 {
            lines.start =
                (lines.start..line.midpoint(lines.start)).find(is_fresh).unwrap_or(lines.start);
        }
        let syntax = rule.format().and_then(|it| it.syntax());
        read(self, syntax.unwrap_or(&ANY), comment.filter(|_| syntax.is_none()), lines, position)
    }
}

fn read(
    text: &LineBuffer,
    syntax: &'static Syntax,
    comment: Option<&str>,
    lines: Range<usize>,
    position: Position,
) -> Result<Surroundings, Error> {
    let reading = Reading {
        starts_midway: lines.start > 0,
        is_excerpt: true,
        wanted: Some(usize::MAX),
        ..Reading::default()
    };
    let mut lexer = Lexer::new(&LineBuffer::new(), syntax, reading);
    let is_bracket = |it: &u8| BRACKETS.iter().any(|pair| pair.0 == *it || pair.1 == *it);
    let is_before = text
        .line(position.line)
        .is_some_and(|it| it.slice(position.byte..position.byte + 1).iter().any(is_bracket));
    let wanted = Position::new(position.line, position.byte.wrapping_sub(usize::from(!is_before)));
    let mut watcher =
        Watcher { position, wanted, comment: comment.map(str::as_bytes), ..Watcher::default() };
    for index in lines.clone() {
        let line = text.bytes(index);
        if index == position.line {
            if let Some((rule, first)) = lexer.embedded_language(&line) {
                let inner = rule.format().and_then(|it| it.syntax()).unwrap_or(&ANY);
                let comment =
                    Some(if inner.hooks == Hooks::Jsx { ("//", "") } else { ("/*", "*/") });
                return Ok(Surroundings {
                    comment,
                    ..read(text, inner, None, first..lines.end, position)?
                });
            }
            watcher.found.is_in_text = lexer.text.is_some() || !lexer.heredocs.is_empty();
            let is_among_tags = syntax.hooks == Hooks::Jsx && lexer.top.holds == Holds::Content;
            watcher.found.comment = is_among_tags.then_some(("{/*", "*/}"));
        } else if index > position.line && !watcher.awaits_partner {
            break;
        }
        (lexer.line, watcher.first_line) = (index as u32, index);
        watcher.is_in_comment = false;
        lexer.read_line(&line, &mut watcher)?;
        if index <= position.line && !watcher.has_passed {
            watcher.found.opener = watcher.open.last().copied();
        }
    }
    Ok(watcher.found)
}

impl Lexer {
    /// The language of `line` if it lies inside HTML's `<script>` or `<style>`, and the first line of that code.
    fn embedded_language(&self, line: &[u8]) -> Option<(Rule, usize)> {
        let text = self.text.as_ref().filter(|_| !line.trim_ascii_start().starts_with(b"</"))?;
        let name = match &*text.quote.close.to_lowercase() {
            "</script" => "javascript",
            "</style" => "css",
            _ => return None,
        };
        Some((name.parse().ok()?, text.line as usize + 1))
    }
}

/// Pairs the brackets among the tokens.
#[derive(Default)]
struct Watcher<'a> {
    position: Position,
    /// Where the bracket is whose partner is asked for.
    wanted: Position,
    /// What starts a comment that the lexer does not know, and whether this line has had that.
    comment: Option<&'a [u8]>,
    is_in_comment: bool,
    /// Whether the last token was a comment that goes on in the next line.
    is_comment_open: bool,
    open: Vec<Bracket>,
    first_line: usize,
    /// Whether a token at or after `position` has come.
    has_passed: bool,
    awaits_partner: bool,
    found: Surroundings,
}

impl Observer for Watcher<'_> {
    fn token(&mut self, lexer: &Lexer, line: &[u8], span: Range<usize>) -> Result<(), Error> {
        let (token, at) = (&line[span.clone()], |byte| Position::new(lexer.line as usize, byte));
        self.is_in_comment |= self.comment.is_some_and(|it| line[span.start..].starts_with(it));
        let is_comment = self.is_in_comment
            || if lexer.is_resumed {
                self.is_comment_open
            } else {
                lexer.syntax.starts_comment(token)
            };
        self.is_comment_open = lexer.text.as_ref().is_some_and(|it| it.quote.is_comment);
        if is_comment {
            return Ok(());
        }
        let is_text = lexer.is_resumed || lexer.text.is_some();
        if at(span.start) < self.position && lexer.line as usize == self.position.line {
            // A string that the user has not closed yet is a token up to the end of its line.
            let is_python_code =
                lexer.syntax.blocks_need_colon && memchr::memchr2(b'"', b'\'', token).is_none();
            let may_be_head = is_python_code || lexer.syntax.hooks == Hooks::Yaml;
            let code = line[span.start..span.end.min(self.position.byte)].trim_ascii_end();
            let is_whole = line[span.start + code.len()..span.end].trim_ascii().is_empty();
            let is_head = may_be_head && code.ends_with(b":") || lexer.has_opened_block_scalar();
            self.found.block_head = (is_head && !is_text && is_whole).then_some(self.first_line);
        }
        // Some tokens are a bracket with a sign before it, such as `$(` and `#[`.
        if is_text || !token.iter().all(|it| b"()[]{}$#@!".contains(it)) {
            return Ok(());
        }
        span.into_iter().try_for_each(|byte| self.bracket(line[byte], at(byte)))
    }
}

impl Watcher<'_> {
    fn bracket(&mut self, sign: u8, position: Position) -> Result<(), Error> {
        if position >= self.position && !std::mem::replace(&mut self.has_passed, true) {
            self.found.opener = self.open.last().copied();
        }
        let (first_line, is_wanted) = (self.first_line, position == self.wanted);
        if let Some(&(_, closer)) = BRACKETS.iter().find(|pair| pair.0 == sign) {
            self.awaits_partner |= is_wanted;
            memory::push(&mut self.open, Bracket { position, first_line, closer })?;
        } else if let Some(opener) = self.open.pop_if(|it| it.closer == sign) {
            self.first_line = self.first_line.min(opener.first_line);
            if is_wanted || opener.position == self.wanted {
                self.found.partner = Some(if is_wanted { opener.position } else { position });
                self.awaits_partner = false;
            }
        }
        Ok(())
    }
}
