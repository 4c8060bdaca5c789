//! YAML's block style, where columns nest. Quotes and the flow style go by the table.
//!
//! ```text
//! steps:         ┐ a map
//! - name: a      │ ┐ a list, though it is no deeper   ┐ a map that starts in the line of its parent
//!   run: |       │ │                                  │
//!     b: c       ┘ ┘                                  ┘ text, which has no children
//! ```

use super::{
    Lexer,
    frame::{Closer, Last, LexerFrame},
};
use crate::{
    Error, LineBuffer, memory,
    records::{
        formats::{Holds, Hooks, Syntax},
        tree::{BodyKind, Prefix, Reach, Role},
    },
};

#[derive(Default)]
pub(super) struct YamlState {
    /// Whether the outermost records are documents.
    is_stream: bool,
    scalar: Option<Scalar>,
    /// The line of each anchor of the document.
    anchors: foldhash::HashMap<Vec<u8>, u32>,
}

/// A scalar that goes on over the lines that are deeper than `parent`.
#[derive(Clone, Copy)]
struct Scalar {
    line: u32,
    parent: u32,
    /// The `|` or `>` of a block scalar, with any `+` or `-` in its place.
    style: Option<u8>,
    /// The indent of its text, once that is known.
    indent: Option<u32>,
}

/// What starts an item, by its length.
#[derive(PartialEq)]
enum ItemStart {
    Dash,
    Key(usize),
    /// The `:` that follows a `? key`.
    Value,
}

fn is_marker(line: &[u8]) -> bool {
    (line.starts_with(b"---") || line.starts_with(b"..."))
        && line.get(3).is_none_or(u8::is_ascii_whitespace)
}

fn entry_of(text: &[u8]) -> Option<ItemStart> {
    let is_blank = |at: usize| text.get(at).is_none_or(u8::is_ascii_whitespace);
    let mut from = 0;
    match *text.first()? {
        b'-' if is_blank(1) => return Some(ItemStart::Dash),
        b'?' if is_blank(1) => return Some(ItemStart::Key(1)),
        b':' if is_blank(1) => return Some(ItemStart::Value),
        b'[' | b'{' | b'|' | b'>' | b'#' => return None,
        b'&' | b'!' => {
            let rest = text[text.iter().position(u8::is_ascii_whitespace)?..].trim_ascii_start();
            if matches!(rest, [b'[' | b'{' | b'"' | b'\'' | b'#', ..]) {
                return None;
            }
        }
        quote @ (b'"' | b'\'') => {
            from = 1;
            while *text.get(from)? != quote || quote == b'\'' && text.get(from + 1) == Some(&quote)
            {
                from +=
                    1 + usize::from(text[from] == quote || quote == b'"' && text[from] == b'\\');
            }
        }
        _ => {}
    }
    for at in memchr::memchr2_iter(b':', b'#', &text[from..]).map(|at| from + at) {
        match text[at] {
            b':' if is_blank(at + 1) => return Some(ItemStart::Key(at + 1)),
            b'#' if is_blank(at - 1) => return None,
            _ => {}
        }
    }
    None
}

impl YamlState {
    pub(super) fn new(text: &LineBuffer, syntax: &Syntax) -> Self {
        if syntax.hooks != Hooks::Yaml {
            return Self::default();
        }
        let has_content = |line: &usize| {
            let bytes = text.bytes(*line);
            !is_marker(&bytes) && !matches!(bytes.trim_ascii_start(), [] | [b'#' | b'%', ..])
        };
        let mut lines = (0..text.len()).skip_while(|line| !has_content(line));
        let is_stream =
            lines.any(|line| is_marker(&text.bytes(line))) && lines.any(|line| has_content(&line));
        Self { is_stream, ..Self::default() }
    }
}

impl Lexer {
    /// Whether `line` is more of a scalar. A line of a template is an error, so that nothing passes it.
    #[inline]
    pub(super) fn yaml_whole_line(&mut self, line: &[u8], margin: usize) -> Result<bool, Error> {
        let is_text = self.continues_scalar(line, margin);
        let is_template = match line[margin..] {
            _ if self.yaml.scalar.is_some_and(|scalar| scalar.style.is_some()) => false,
            [b'{', b'%' | b'#', ..]
            | [b'{', b'{', b'-', ..]
            | [b'<', b'%', ..]
            | [b'#', b'@', ..] => true,
            [b'{', b'{', ..] => !is_text,
            _ => false,
        };
        if is_template {
            self.add_error(self.line, "is a line of a template, and no YAML")?;
        }
        Ok(is_text)
    }

    /// Whether this line has had the `|` or `>` that starts a block scalar.
    pub(super) fn has_opened_block_scalar(&self) -> bool {
        self.yaml.scalar.is_some_and(|it| it.style.is_some() && it.line == self.line)
    }

    #[inline]
    fn continues_scalar(&mut self, line: &[u8], margin: usize) -> bool {
        let Some(scalar) = &mut self.yaml.scalar else { return false };
        if margin == line.len() {
            if scalar.style == Some(b'+') {
                self.end = self.line + 1;
            }
            return true;
        }
        let is_text = match scalar.style {
            Some(_) => self.indent >= *scalar.indent.get_or_insert(self.indent),
            None => line[margin] != b'#',
        };
        if is_text && self.indent > scalar.parent {
            self.end = self.line + 1;
            return true;
        }
        self.yaml.scalar = None;
        false
    }

    /// Places a line of the block style. Returns where its tokens of the flow style start.
    pub(super) fn yaml_line(&mut self, line: &[u8], mut at: usize) -> Result<usize, Error> {
        if line[0] == b'%' && (self.top.item.record.is_some() || !self.outer.is_empty()) {
            self.add_error(self.line, "has a directive in the middle of a document")?;
        }
        if is_marker(line) || line[0] == b'%' {
            return self.end_document(line);
        }
        if self.yaml.is_stream && self.top.item.record.is_none() && self.outer.is_empty() {
            self.begin_document()?;
        }
        let first = at;
        while let Some(entry) = entry_of(&line[at..]) {
            let depth = 2 * at as u32 + 1 + u32::from(entry == ItemStart::Dash);
            let len = if let ItemStart::Key(len) = entry { len } else { 1 };
            if at == first {
                self.enter_block(depth, &entry)?;
            } else {
                self.open_block(depth, &entry)?;
                self.top.body.prefix = Some(Prefix::Dash);
                self.top.body.shares_first_line = true;
            }
            if entry != ItemStart::Value {
                let is_merge = self.lexicon.start(&line[at..]).is_barrier;
                self.begin_item(if is_merge { Role::Barrier } else { Role::Item })?;
                self.top.item.indent = at as u32;
            }
            if let [b'&' | b'*', ..] = line[at..] {
                let name = line[at..at + len - 1].split(u8::is_ascii_whitespace).next();
                self.note_anchor(name.unwrap_or_default())?;
            }
            at = line.len() - line[at + len..].trim_ascii_start().len();
            if len > 1 {
                break;
            }
        }
        if self.top.item.record.is_none() {
            self.begin_item(Role::Item)?;
        } else if at == first
            && self.indent <= self.top.item.indent
            && line[at].is_ascii_alphanumeric()
        {
            self.add_error(self.line, "has no key, and is not deeper than the key above it")?;
        }
        self.yaml_value(line, at)
    }

    /// Makes the block at `depth` the innermost.
    fn enter_block(&mut self, depth: u32, entry: &ItemStart) -> Result<(), Error> {
        while self.top.closer == Closer::Dedent && self.top.body.depth > depth {
            self.close_dedented(self.indent)?;
        }
        if self.top.closer == Closer::End && !self.yaml.is_stream && self.top.body.depth == 0 {
            self.describe_block(depth, entry);
        } else if self.top.body.depth < depth {
            if matches!(self.top.item.last, Last::Value | Last::Block) {
                self.add_error(self.line, "is deeper than a key that has its value")?;
            }
            self.open_block(depth, entry)?;
            self.top.body.shares_first_line = self.yaml.is_stream && self.outer.len() == 1;
        } else if self.top.body.depth > depth {
            self.add_error(self.line, "is shallower than the first of its document")?;
        }
        Ok(())
    }

    fn open_block(&mut self, depth: u32, entry: &ItemStart) -> Result<(), Error> {
        self.open(Closer::Dedent, Holds::Code)?;
        self.describe_block(depth, entry);
        Ok(())
    }

    fn describe_block(&mut self, depth: u32, entry: &ItemStart) {
        self.top.body.depth = depth;
        self.top.body.kind = if *entry == ItemStart::Dash { BodyKind::List } else { BodyKind::Map };
    }

    fn yaml_value(&mut self, line: &[u8], mut at: usize) -> Result<usize, Error> {
        let is_alias = line[at..].starts_with(b"*");
        while let [b'&' | b'!' | b'*', ..] = line[at..] {
            let word = line[at..].split(u8::is_ascii_whitespace).next().unwrap_or_default();
            self.note_anchor(word)?;
            at = line.len() - line[at + word.len()..].trim_ascii_start().len();
        }
        let parent = self.top.item.indent;
        let mut scalar = Scalar { line: self.line, parent, style: None, indent: None };
        self.top.item.last = if is_alias { Last::Value } else { Last::Sign };
        match line[at..] {
            [] | [b'#', ..] => return Ok(at),
            // `{{` is a template's, and its quotes and brackets follow other rules.
            [b'{', b'{', ..] => {}
            [b'"' | b'\'' | b'[' | b'{', ..] => return Ok(at),
            [style @ (b'|' | b'>'), ref header @ ..] => {
                let header =
                    || header.iter().copied().take_while(|byte| !byte.is_ascii_whitespace());
                scalar.style = header().find(|byte| b"+-".contains(byte)).or(Some(style));
                scalar.indent =
                    header().find(u8::is_ascii_digit).map(|digit| parent + u32::from(digit - b'0'));
            }
            _ => {}
        }
        if !line.trim_ascii_start().starts_with(b"{{") {
            self.yaml.scalar = Some(scalar);
        }
        // A comment after the scalar is a token of its own.
        let mut signs = memchr::memchr_iter(b'#', &line[at..]).map(|offset| at + offset);
        Ok(signs.find(|&sign| line[sign - 1].is_ascii_whitespace()).unwrap_or(line.len()))
    }

    /// Follows `word`, if it is an `&anchor` or an `*alias`.
    pub(super) fn note_anchor(&mut self, word: &[u8]) -> Result<(), Error> {
        let [sign @ (b'&' | b'*'), name @ ..] = word else { return Ok(()) };
        if self.top.item.last == Last::Value || name.is_empty() {
            return Ok(());
        }
        self.tree.reach = self.tree.reach.max(Reach::Aliases);
        match (sign, self.yaml.anchors.get(name)) {
            (b'*', None) if self.is_excerpt => Ok(()),
            (b'*', None) => self.add_error(self.line, "has an alias with no anchor above it"),
            (b'*', Some(&anchor)) => {
                // The innermost body that has both.
                let mut frames = std::iter::once(&mut self.top).chain(self.outer.iter_mut().rev());
                let start = |frame: &LexerFrame| {
                    frame.body.records.first().or(frame.item.record.as_ref()).map(|it| it.start)
                };
                let frame = frames.find(|frame| start(frame).is_some_and(|start| start <= anchor));
                frame.map_or(Ok(()), |frame| {
                    memory::push(&mut frame.body.aliases, (anchor, self.line))
                })
            }
            (_, earlier) => {
                if let Some(&earlier) = earlier {
                    self.add_error(earlier, "has an anchor whose name is used again")?;
                }
                self.yaml.anchors.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
                self.yaml.anchors.insert(name.into(), self.line);
                Ok(())
            }
        }
    }

    /// A document takes in all the comments above its first item.
    fn begin_document(&mut self) -> Result<(), Error> {
        let (start, comments) = (self.first_comment_line(), std::mem::take(&mut self.comments));
        self.begin_item(Role::Item)?;
        self.top.item.record.iter_mut().for_each(|document| document.start = start);
        self.top.body.kind = BodyKind::Documents;
        self.comments = comments;
        Ok(())
    }

    /// A `---` lies between documents, as a blank line does between other records.
    fn end_document(&mut self, line: &[u8]) -> Result<usize, Error> {
        while self.top.closer == Closer::Dedent {
            self.close(true)?;
        }
        self.end_item()?;
        self.place_loose_comments(0)?;
        self.yaml.anchors.clear();
        if line[0] != b'%'
            && !matches!(line[3..].trim_ascii(), [] | [b'#', ..])
            && self.yaml.is_stream
        {
            self.add_error(self.line, "starts a document in the line of its marker")?;
        }
        Ok(line.len())
    }

    pub(super) fn finish_yaml(&mut self, text: &LineBuffer) -> Result<(), Error> {
        let is_open = |scalar: &Scalar| scalar.style.is_some_and(|style| style != b'-');
        match self.yaml.scalar.filter(is_open) {
            Some(scalar) if !text.is_closed() && self.end as usize == text.len() => self.add_error(
                scalar.line,
                "starts a text that would gain a line break: end the file with one",
            ),
            _ => Ok(()),
        }
    }
}
