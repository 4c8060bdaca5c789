//! The start of a line: whether it continues the item above, starts the next, or starts a section.

use super::{
    Lexer,
    frame::{Closer, Last, LexerFrame},
    lexicon::{BlockKind, Start, Token},
    tokens::has_no_code,
};
use crate::{
    Error,
    records::{
        formats::{Holds, Hooks, ItemEnd},
        tree::{Prefix, Role},
    },
};

/// Whether `text`, whose first word has `len` bytes, starts with a key among members, as `catch: 1` does.
fn is_key(text: &[u8], len: usize, frame: &LexerFrame) -> bool {
    frame.is_list() && text.get(len) == Some(&b':')
}

impl Lexer {
    /// Places the line whose first `token` is at `at`. Returns an offset if it has read that far.
    pub(super) fn start_line(
        &mut self,
        line: &[u8],
        at: usize,
        token: &Token,
    ) -> Result<Option<usize>, Error> {
        let text = &line[at..];
        if let Some(end) = self.hook_line_start(line, at)? {
            return Ok(Some(end));
        }
        let ends_constants = text[0] == b';' && self.top.block_kind == Some(BlockKind::Enum);
        if token.closes != 0 || self.divides(token) || self.ends_arm(text) || ends_constants {
            return Ok(None);
        }
        let start = self.lexicon.start(text);
        if self.is_recovering && !start.is_case && !text.trim_ascii_end().ends_with(b":") {
            self.close_by_indent(self.indent + 1)?;
        }
        if self.syntax.nests_by_indent && self.top.holds == Holds::Code {
            self.follow_indent(token)?;
        }
        let is_in_pair = matches!(self.top.closer, Closer::Pair(_) | Closer::Dedent);
        if start.is_section && !is_in_pair {
            self.start_section(text, start)?;
        } else if start.is_case && self.is_in_switch() && self.may_start_case() {
            self.start_case()?;
        } else if self.continues(text, start) {
            self.continue_item(start);
        } else {
            self.start_item(text, start)?;
        }
        Ok(None)
    }

    /// Whether a line that starts with `text` belongs to the present item.
    pub(super) fn continues(&self, text: &[u8], start: Start) -> bool {
        let (frame, item) = (&self.top, &self.top.item);
        match item.last {
            Last::Nothing => false,
            _ if item.awaited.is_some() => true,
            _ if item.is_one_liner || start.is_one_liner => false,
            _ if item.is_attribute || text[0] == b'>' && item.angles > 0 => true,
            // In a list, a deeper line after a comma is the next item, unless a `<` is still open.
            Last::Comma if frame.is_list() => self.is_deeper() && item.angles > 0,
            Last::Comma => frame.holds == Holds::Code || self.is_deeper(),
            _ if start.is_clause && !is_key(text, self.lexicon.word_len(text), frame) => true,
            Last::Semicolon | Last::Final => false,
            // A separator may lead the next item: `, b` and `;(b)`.
            _ if text[0] == b',' => has_no_code(&text[1..]) || !frame.is_list(),
            _ if text[0] == b';' => has_no_code(&text[1..]),
            _ if frame.holds == Holds::List => true,
            _ if self.ends_head() => false,
            Last::Operator | Last::Head => true,
            _ if self.syntax.item_end == ItemEnd::Semicolon => {
                self.continues_until_semicolon(text, start)
            }
            _ => self.continues_past_line_end(text, start),
        }
    }

    fn continues_until_semicolon(&self, text: &[u8], start: Start) -> bool {
        if self.top.item.last != Last::Block {
            return !self.is_label() && !self.is_macro();
        }
        // A constructor's body after the initializer `a{1}`, and the guard after a pattern.
        let is_body = text[0] == b'{' && self.top.item.has_colon;
        let is_guard = self.is_deeper() && self.top.block_kind == Some(BlockKind::Arms);
        start.is_leading || is_body || is_guard
    }

    fn continues_past_line_end(&self, text: &[u8], start: Start) -> bool {
        let follows_block = self.top.item.last == Last::Block;
        match text[0] {
            b'(' | b'[' | b'`' | b'{' if follows_block => false,
            // Among members, `(a): b` and `[key: a]: b` are the next.
            b'(' | b'[' if self.top.is_list() => false,
            b'{' if self.follows_blank_line() => false,
            _ if start.is_leading => true,
            _ => {
                // Only Kotlin's accessors go on after a block.
                let is_accessor = text.starts_with(b"get(") || text.starts_with(b"set(");
                self.syntax.item_end == ItemEnd::LineAndIndent
                    && self.is_deeper()
                    && (!follows_block || is_accessor)
            }
        }
    }

    fn is_deeper(&self) -> bool {
        self.top.item.record.is_some() && self.indent > self.top.item.indent
    }

    pub(super) fn follows_blank_line(&self) -> bool {
        self.end < self.first_comment_line()
    }

    /// Whether the text after an opener has ended with its label or its parameters: `case 1:` or
    /// `{ a ->`.
    fn ends_head(&self) -> bool {
        let (frame, item) = (&self.top, &self.top.item);
        let has_parameters = self.syntax.blocks_have_parameters && frame.holds == Holds::Code;
        item.record.is_none()
            && match item.last_byte {
                b':' => frame.closer == Closer::Case,
                b'>' => has_parameters && frame.closer != Closer::Case,
                _ => false,
            }
    }

    /// `again:` or `public slots:`
    pub(super) fn is_label(&self) -> bool {
        let item = &self.top.item;
        let is_barrier = item.record.is_some_and(|record| record.role == Role::Barrier);
        self.syntax.has_labels && item.last_byte == b':' && (item.tokens == 2 || is_barrier)
    }

    /// `BEGIN_DECLS` or `DECLARE(a)`, with a blank line after it.
    fn is_macro(&self) -> bool {
        let item = &self.top.item;
        let is_call = item.tokens == 1 || item.tokens == 2 && item.last_byte == b')';
        self.syntax.has_bare_macros && item.is_capitals && is_call && self.follows_blank_line()
    }

    fn continue_item(&mut self, start: Start) {
        let item = &mut self.top.item;
        if item.is_attribute && item.angles == 0 {
            item.is_attribute = start.is_attribute;
            item.record.iter_mut().for_each(|record| record.key = self.line);
        }
        // An `else` after a directive goes with the `if` before that.
        if start.is_clause && item.last == Last::Final && self.syntax.hooks == Hooks::Preprocessor {
            self.top.take_back(1);
        } else if start.is_clause && item.asides > 0 {
            let asides = std::mem::take(&mut item.asides);
            self.top.take_back(asides);
        }
    }

    fn role_of(&self, text: &[u8], start: Start) -> Role {
        match start {
            _ if start.is_barrier || self.syntax.is_barrier.is_some_and(|test| test(text)) => {
                Role::Barrier
            }
            _ if start.is_import => Role::Separate,
            _ => Role::Item,
        }
    }

    pub(super) fn start_item(&mut self, text: &[u8], start: Start) -> Result<(), Error> {
        if self.is_label() {
            self.top.item.record.iter_mut().for_each(|label| label.role = Role::Barrier);
        }
        if self.top.closer == Closer::Endif
            && self.top.item.last == Last::Nothing
            && start.is_clause
        {
            self.join_conditional_to_item_above();
            return Ok(());
        }
        // The parameters of an old-style C function are declared between its head and its body.
        let is_late_body =
            text[0] == b'{' && self.top.item.last == Last::Semicolon && self.outer.is_empty();
        let (touches, asides) = (self.end == self.line, self.top.item.asides);
        self.begin_item(self.role_of(text, start))?;
        if is_late_body && touches && self.syntax.has_late_parameters {
            let pairs = self.top.body.records.windows(2).rev();
            let touching = pairs.take_while(|pair| pair[0].end == pair[1].start).count();
            self.top.take_back(touching as u32 + 1);
        }
        if text[0] == b',' && self.top.is_list() {
            self.top.body.prefix = Some(Prefix::Comma);
        }
        let item = &mut self.top.item;
        item.is_attribute = start.is_attribute;
        item.is_one_liner = start.is_one_liner;
        item.asides = if start.is_aside { asides + 1 } else { 0 };
        item.is_capitals = text[0].is_ascii_uppercase()
            && !text[..self.lexicon.word_len(text)].iter().any(u8::is_ascii_lowercase);
        Ok(())
    }
}
