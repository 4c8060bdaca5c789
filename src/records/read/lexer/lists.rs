//! Inline lists: what one pair of brackets holds, cut at its own commas, or the attributes of a tag.
//!
//! ```text
//! f(a, Map<K, V>, |x, y| x)     three items, two of which hold a list of their own
//! ```
//!
//! The lexer reports each token here. Offsets count through all the lines, with their endings.

use std::ops::Range;

use super::{
    Lexer, Observer, Reading,
    comments::is_marker,
    frame::{Closer, LexerFrame},
};
use crate::{
    Error, LineBuffer, memory,
    records::{
        formats::{Holds, Hooks, Syntax},
        tree::{Role, SyntaxError},
    },
};

#[derive(Clone)]
pub(crate) struct Item {
    /// With any block comment that stands beside it, on its side of the commas.
    pub(crate) bytes: Range<usize>,
    pub(crate) role: Role,
}

#[derive(Clone, Default)]
pub(crate) struct List {
    /// From after the opener up to the closer.
    pub(crate) inside: Range<usize>,
    /// Whether it holds statements or text, and so no items.
    pub(crate) is_block: bool,
    /// Whether it is a map whose order means nothing.
    pub(crate) is_map: bool,
    pub(crate) is_parenthesized: bool,
    /// Whether it is the cells of a row or the words of a line, which the lexer does not report.
    pub(crate) is_bare: bool,
    /// Why its items are not certain, as the rest of a sentence about its line.
    pub(crate) ambiguity: Option<&'static str>,
    /// The offset of a comment between its items.
    pub(crate) comment: Option<usize>,
    /// Whether one of those comments is a marker or spans lines, so that no item can take it along.
    pub(crate) has_fixed_comment: bool,
}

/// A list that has not ended yet. There is one for each of the lexer's frames.
#[derive(Default)]
struct OpenList {
    list: List,
    /// The indices of its first item and of its first inner opener.
    first_item: usize,
    first_inner: usize,
    /// Whether it has brackets of its own. A string's `${`, or an indent, is passed over.
    is_reported: bool,
    is_cut_at_blanks: bool,
    may_be_block: bool,
    /// Whether the next token continues the last item, and whether all tokens will, as after `for`.
    is_in_item: bool,
    ignores_commas: bool,
    /// Whether the last token was one that a value must follow.
    wants_value: bool,
}

/// A `<`, a `|` or a `lambda`. If its closer comes, the commas since then have cut a list inside one item.
struct Inner {
    closer: u8,
    item: usize,
    /// The offset after it.
    end: usize,
}

struct Lister<'a, V> {
    text: &'a LineBuffer,
    syntax: &'static Syntax,
    /// A line, and its offset.
    line: (usize, usize),
    open: Vec<OpenList>,
    items: Vec<Item>,
    inner: Vec<Inner>,
    /// Where a comment starts that belongs to the next item.
    leading_comment: Option<usize>,
    visit: V,
}

/// Gives `visit` each list of `text` as it ends, so inner ones come first. Returns what `visit` has made
/// of them, and the syntax errors. A text with errors is read twice, each time into a new `T`.
pub(crate) fn read<T: Default>(
    text: &LineBuffer,
    syntax: &'static Syntax,
    mut visit: impl FnMut(&mut T, &List, &[Item]) -> Result<(), Error>,
) -> Result<(T, Vec<SyntaxError>), Error> {
    let reading = Reading { wanted: Some(usize::MAX), ..Reading::default() };
    let mut lexer = Lexer::new(text, syntax, reading);
    loop {
        let mut found = T::default();
        let visit = |list: &List, items: &[Item]| visit(&mut found, list, items);
        let open = vec![OpenList::default()];
        let (items, inner) = Default::default();
        let lister = &mut Lister {
            text,
            syntax,
            line: (0, 0),
            open,
            items,
            inner,
            leading_comment: None,
            visit,
        };
        lexer.read(text, reading, lister)?;
        if !lexer.is_lost || lexer.is_recovering {
            return Ok((found, lexer.tree.errors));
        }
        lexer = lexer.for_recovery(text, reading);
    }
}

impl<V: FnMut(&List, &[Item]) -> Result<(), Error>> Observer for Lister<'_, V> {
    #[inline]
    fn token(&mut self, lexer: &Lexer, line: &[u8], span: Range<usize>) -> Result<(), Error> {
        while self.line.0 < lexer.line as usize {
            self.line = (self.line.0 + 1, self.line.1 + self.text.len_with_ending(self.line.0));
        }
        let (token, bytes) =
            (&line[span.clone()], self.line.1 + span.start..self.line.1 + span.end);
        let (depth, has_closed) = (lexer.outer.len(), self.open.len() > lexer.least_depth + 1);
        if lexer.is_in_directive {
            self.top().list.ambiguity = Some("has a list with a directive in it");
        }
        while self.open.len() > lexer.least_depth + 1 {
            self.close(
                bytes.start,
                matches!(token, [b')' | b']' | b'}' | b'>' | b'/' | b'<', ..]),
            )?;
        }
        let is_in_string = lexer.text.as_ref().is_some_and(|it| !it.quote.is_comment);
        let is_code = lexer.code_end == Some((lexer.line, span.end)) || is_in_string;
        match token {
            _ if lexer.is_resumed => {
                let is_string = (is_code || depth >= self.open.len()) && self.top().is_in_item;
                self.items
                    .iter_mut()
                    .rev()
                    .take(is_string.into())
                    .for_each(|item| item.bytes.end = bytes.end);
            }
            [] => {}
            b"," if !self.top().is_cut_at_blanks => self.comma(),
            b";" => {
                let top = self.top();
                top.list.is_block |= top.may_be_block;
                top.list.ambiguity = Some("has a `;` between its brackets");
            }
            _ if is_code || has_closed || depth >= self.open.len() => {
                let own = lexer.outer.get(self.open.len() - 1).unwrap_or(&lexer.top);
                // Two lines without a comma between them are statements.
                if !has_closed
                    && own.item.tokens <= 1
                    && own.item.record.is_some_and(|it| it.key == lexer.line)
                {
                    let is_first = line[..span.start].trim_ascii_start().is_empty();
                    let top = self.top();
                    top.list.is_block |= top.may_be_block && top.is_in_item && is_first;
                }
                self.code(lexer, line, span.clone(), has_closed)?;
            }
            b"\\" => {}
            _ => {
                self.top().list.has_fixed_comment |= lexer.text.is_some() || is_marker(token);
                self.comment(bytes.clone(), line[span.end..].trim_ascii_start().first())
            }
        }
        for level in self.open.len()..=depth {
            let frame = lexer.outer.get(level).unwrap_or(&lexer.top);
            let list = self.open_list(frame, &line[..span.end], bytes.end);
            memory::push(&mut self.open, list)?;
        }
        Ok(())
    }
}

impl<V: FnMut(&List, &[Item]) -> Result<(), Error>> Lister<'_, V> {
    fn top(&mut self) -> &mut OpenList {
        let last = self.open.len() - 1;
        &mut self.open[last]
    }

    /// The list of a new `frame`, whose opener is the end of `before`.
    fn open_list(&self, frame: &LexerFrame, before: &[u8], start: usize) -> OpenList {
        let is_cut_at_blanks = matches!(frame.holds, Holds::Attributes | Holds::Words);
        let is_block = self.syntax.spaced_braces_are_blocks
            && before.strip_suffix(b" {").is_some_and(|it| !matches!(it.last(), Some(b',' | b':')));
        let list = List {
            inside: start..start,
            is_block: is_block
                || !is_cut_at_blanks && !matches!(frame.holds, Holds::List | Holds::Either),
            is_map: self.syntax.is_keyed && before.ends_with(b"{") && !frame.is_ordered,
            is_parenthesized: before.ends_with(b"("),
            ..List::default()
        };
        OpenList {
            list,
            first_item: self.items.len(),
            first_inner: self.inner.len(),
            is_reported: frame.resumes.is_none()
                && !frame.is_implicit()
                && frame.closer != Closer::Endif,
            is_cut_at_blanks,
            may_be_block: frame.holds == Holds::Either,
            ..OpenList::default()
        }
    }

    /// Ends the innermost list at offset `end`. Without its closer, it is no list.
    fn close(&mut self, end: usize, has_closer: bool) -> Result<(), Error> {
        let OpenList { mut list, first_item, first_inner, is_reported, .. } =
            self.open.pop().unwrap_or_default();
        (list.inside.end, list.is_block) =
            (end.max(list.inside.start), list.is_block || !has_closer);
        if is_reported {
            (self.visit)(&list, if list.is_block { &[] } else { &self.items[first_item..] })?;
        }
        self.items.truncate(first_item);
        self.inner.truncate(first_inner);
        Ok(())
    }

    fn comma(&mut self) {
        let top = self.top();
        if !top.is_in_item {
            top.list.ambiguity = Some("has a list with an empty item");
        }
        top.is_in_item = top.ignores_commas;
    }

    /// Takes a comment, which `next` follows in its line.
    fn comment(&mut self, bytes: Range<usize>, next: Option<&u8>) {
        match (self.top().is_in_item, next) {
            (true, Some(b',' | b')' | b']' | b'}')) => {
                self.items.iter_mut().rev().take(1).for_each(|item| item.bytes.end = bytes.end)
            }
            (false, Some(next)) if !b",)]}".contains(next) => {
                self.leading_comment = self.leading_comment.or(Some(bytes.start))
            }
            _ => self.top().list.comment = Some(bytes.start),
        }
    }

    /// Adds the token at `span` of `line` to an item.
    #[inline]
    fn code(
        &mut self,
        lexer: &Lexer,
        line: &[u8],
        span: Range<usize>,
        is_closer: bool,
    ) -> Result<(), Error> {
        let (token, bytes) =
            (&line[span.clone()], self.line.1 + span.start..self.line.1 + span.end);
        let last_end = self.items.last().map_or(0, |item| item.bytes.end);
        let (comment, top) = (self.leading_comment.take(), self.top());
        let is_apart =
            top.is_cut_at_blanks && last_end < bytes.start && !top.wants_value && token != b"=";
        let is_first = !std::mem::replace(&mut top.is_in_item, true) || is_apart && !is_closer;
        let wants_value = matches!(token, b"=" | b":" | b"move" | b"async" | b"do");
        let starts_value = std::mem::replace(&mut top.wants_value, wants_value) || is_first;
        if !lexer.heredocs.is_empty() {
            top.list.ambiguity = Some("has a list with a heredoc in it");
        }
        if is_first {
            let is_barrier = lexer.lexicon.start(&line[span.start..]).is_barrier
                || self.top().is_cut_at_blanks && matches!(token, [b'{' | b'<', ..]);
            let role = if is_barrier && !matches!(token, [b'"' | b'\'', ..]) {
                Role::Barrier
            } else {
                Role::Item
            };
            memory::push(&mut self.items, Item { bytes: comment.unwrap_or(bytes.start)..0, role })?;
        }
        let last = self.items.len() - 1;
        let previous_end = std::mem::replace(&mut self.items[last].bytes.end, bytes.end);
        if self.syntax.is_keyed || is_closer {
            return Ok(());
        }
        self.word(token, line[span.end..].trim_ascii_start(), is_first);
        self.sign(line, span, starts_value, previous_end)
    }

    /// Notes what a keyword says about the commas around it.
    fn word(&mut self, token: &[u8], rest: &[u8], is_first: bool) {
        let (syntax, has_inner) = (self.syntax, self.inner.len() > self.top().first_inner);
        let is_keyword =
            !matches!(rest, [b':' | b',' | b'?' | b'=' | b'.' | b'}', ..]) && !has_inner;
        let top = self.top();
        match token {
            // Later in an item these can be a part of a value, as in `a: if let ...`.
            b"return" | b"yield" | b"throw" | b"let" | b"var" => {
                top.list.is_block |= top.may_be_block && is_keyword && is_first
            }
            b"where" | b"throws" | b"implements" => {
                top.list.is_block |= top.may_be_block && is_keyword
            }
            b"for" => top.ignores_commas |= is_keyword && syntax.has_comprehensions,
            [b'{' | b'<', _, ..] if top.is_cut_at_blanks && syntax.hooks != Hooks::Jsx => {
                top.list.ambiguity = Some("has a template's code among its attributes")
            }
            _ if is_first && syntax.ignores_case && token.eq_ignore_ascii_case(b"select") => {
                top.list.ambiguity = Some("has a query between its brackets")
            }
            _ => {}
        }
    }

    /// Follows the brackets that the lexer does not know as such: `<>`, `||`, and `lambda` with its `:`.
    fn sign(
        &mut self,
        line: &[u8],
        span: Range<usize>,
        starts_value: bool,
        previous_end: usize,
    ) -> Result<(), Error> {
        let (before, after) = (line[..span.start].last().copied(), line.get(span.end).copied());
        let (first_inner, offset) = (self.top().first_inner, self.line.1);
        let awaited = self.inner[first_inner..].last().map(|inner| inner.closer);
        let closer = match line[span.clone()] {
            [b'>'] if matches!(before, Some(b'-' | b'=')) => return Ok(()),
            [sign] if awaited == Some(sign) => {
                // `a<b, c > d` and `a<b, c>d` may be two comparisons.
                let is_spaced = before == Some(b' ')
                    && !line[..span.start].trim_ascii_end().ends_with(b">")
                    && !line[..span.start].trim_ascii().is_empty();
                let is_certain = sign != b'>'
                    || !is_spaced
                        && !after.is_some_and(|it| it.is_ascii_alphanumeric() || !it.is_ascii());
                return self.close_inner(offset + span.start, previous_end, is_certain);
            }
            [b'<'] if self.syntax.has_generics => {
                let is_operator = matches!(after, Some(b'<' | b'='))
                    || before == Some(b'<') && after == Some(b' ');
                if is_operator
                    || before == Some(b' ') && after.is_none_or(|it| it == b' ') && !starts_value
                {
                    return Ok(());
                }
                b'>'
            }
            [b'|'] if self.syntax.has_pipes && starts_value => b'|',
            [b'&', ..]
                if awaited == Some(b'>')
                    && before == Some(b' ')
                    && line[span.start..].starts_with(b"&& ") =>
            {
                self.inner.truncate(first_inner);
                return Ok(());
            }
            _ if self.syntax.has_lambda && line[span.clone()] == *b"lambda" => b':',
            _ => return Ok(()),
        };
        memory::push(
            &mut self.inner,
            Inner { closer, item: self.items.len() - 1, end: offset + span.end },
        )
    }

    /// Makes one item of those since the last inner opener, and reports them as a list that ends at `end`.
    fn close_inner(
        &mut self,
        end: usize,
        previous_end: usize,
        is_certain: bool,
    ) -> Result<(), Error> {
        let Some(Inner { item, end: start, .. }) = self.inner.pop() else { return Ok(()) };
        let mut items = self.items.split_off(item);
        let whole = items[0].bytes.start..items[items.len() - 1].bytes.end;
        self.items.push(Item { bytes: whole, role: items[0].role });
        if items.len() == 1 {
            return Ok(());
        }
        let ambiguity =
            (!is_certain).then_some("has a `<` and a `>` that may or may not be brackets");
        let top = self.top();
        top.list.ambiguity = top.list.ambiguity.or(ambiguity);
        items[0] = Item { bytes: start..items[0].bytes.end, role: Role::Item };
        items.iter_mut().rev().take(1).for_each(|last| last.bytes.end = previous_end);
        items.retain(|item| !item.bytes.is_empty());
        (self.visit)(&List { inside: start..end, ambiguity, ..List::default() }, &items)
    }
}
