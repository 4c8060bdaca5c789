//! Markdown, by the blocks that `pulldown-cmark` finds. The rule `heading` takes only the sections.
//!
//! ```text
//! intro
//! # A          ┐
//! 1. one       │  ┐ an item of a list
//!    more      │  ┘
//! ## A1        │  ┐ a section
//! | name |     │  │
//! |------|     │  │
//! | b    |     ┘  ┘ ] a row of a table
//!
//! [a]: /a      definitions at the end stay there
//! ```

use std::{cell::Cell, ops::Range};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::{
    Reading, Tree,
    html::{self, Container, Containers},
    is_blank,
    sections::Sections,
};
use crate::{
    Error, LineBuffer, memory,
    records::{
        FrontMatter,
        tree::{
            Body, BodyKind, Dialect, MOST_DEPTH, Prefix, Reach, Record, Role, SyntaxError,
            TOO_DEEP, require_readable,
        },
    },
};

/// The parser needs its text in one piece, and takes many times its size. So it gets about this many
/// bytes at a time, and starts again at the last block that it has seen begin. Its tree then stays in the cache.
const WINDOW: usize = 32 << 10;
const PARSER_BYTES_PER_BYTE: usize = 64;
/// Lists and tables count as deeper than any heading.
const BELOW_HEADINGS: u32 = 10;

pub(super) fn read(text: &LineBuffer, reading: Reading) -> Result<Tree, Error> {
    read_around_html(text, reading, true)
}

/// Only an end tag shows that headings were inside an element. If any were, the text is read again.
fn read_around_html(text: &LineBuffer, reading: Reading, has_lists: bool) -> Result<Tree, Error> {
    let reading = Reading { sink: None, ..reading };
    let (tree, containers) =
        MarkdownReader::new(text, reading, has_lists, Vec::new()).read(reading)?;
    if containers.is_empty() {
        return Ok(tree);
    }
    let (tree, _) = MarkdownReader::new(text, reading, has_lists, containers).read(reading)?;
    Ok(Tree { reach: tree.reach.max(Reach::Anywhere), ..tree })
}

pub(super) fn headings(text: &LineBuffer, reading: Reading) -> Result<Tree, Error> {
    let tree = read_around_html(text, reading, false)?;
    require_readable(&tree.errors, 0..text.len()).map(|()| tree)
}

/// How many quotes and list items `line` starts with. The parser spends that much time on each later line.
fn opened_blocks(line: &[u8]) -> usize {
    let markers =
        line.iter().take_while(|it| b"> \t-+*.)".contains(it) || it.is_ascii_digit()).count();
    let opens = |pair: &&[u8]| {
        pair[0] == b'>' || !pair[0].is_ascii_whitespace() && pair[1].is_ascii_whitespace()
    };
    line[..markers].windows(2).filter(opens).count()
}

/// Some lines as one string.
struct JoinedLines {
    first: usize,
    text: String,
    /// The offset after each line.
    ends: Vec<usize>,
    /// The index of the line that was last looked up. The next is mostly near.
    latest: Cell<usize>,
}

impl JoinedLines {
    fn of(text: &LineBuffer, first: usize, size: usize) -> Result<Self, Error> {
        let (mut joined, mut ends) = (Vec::new(), Vec::new());
        for line in first..text.len() {
            let bytes = text.bytes(line);
            if bytes.len() > MOST_DEPTH && opened_blocks(&bytes) > MOST_DEPTH {
                return Err(Error::unreadable(line, TOO_DEEP));
            }
            memory::extend(&mut joined, &bytes)?;
            memory::push(&mut joined, b'\n')?;
            memory::push(&mut ends, joined.len())?;
            if joined.len() >= size {
                break;
            }
        }
        memory::ensure(joined.len().saturating_mul(PARSER_BYTES_PER_BYTE))?;
        // Only ASCII has a meaning for blocks, and a lone CR ends no line of ours.
        joined
            .iter_mut()
            .for_each(|it| *it = if it.is_ascii() && *it != b'\r' { *it } else { b'%' });
        Ok(Self {
            first,
            text: String::from_utf8(joined).unwrap_or_default(),
            ends,
            latest: Cell::new(0),
        })
    }

    fn line_at(&self, offset: usize) -> usize {
        let is_above = |end: &usize| *end <= offset;
        let start = self.latest.get().saturating_sub(4);
        let near = &self.ends[start..self.ends.len().min(start + 12)];
        self.latest.set(match near.iter().filter(|end| is_above(end)).count() {
            count if 0 < count && count < near.len() => start + count,
            _ => self.ends.partition_point(is_above),
        });
        self.first + self.latest.get()
    }

    /// The lines of a block, less the blank ones at its ends.
    fn lines(&self, bytes: Range<usize>) -> Range<usize> {
        let source = &self.text[bytes.clone()];
        let start = bytes.end - source.trim_ascii_start().len();
        // In a quote, a block's last lines can be a bare `>`.
        let (filled, unquoted) =
            (source.trim_ascii_end(), source.trim_end_matches(['>', ' ', '\t', '\n']));
        let is_bare =
            unquoted.is_empty() || filled.get(unquoted.len()..).is_some_and(|it| it.contains('\n'));
        let end = if is_bare { unquoted } else { filled };
        let first = self.line_at(start.min(bytes.end.saturating_sub(1)));
        first..self.line_at(bytes.start + end.len().saturating_sub(1)).max(first) + 1
    }
}

struct MarkdownReader<'a> {
    text: &'a LineBuffer,
    has_lists: bool,
    sections: Sections,
    /// The lists and tables that are open, the innermost last.
    open: Vec<Body>,
    /// The end of the last block that is no definition.
    end: usize,
    /// The first line of the anchors that the last blocks were, which belong to a heading that follows.
    anchors: Option<usize>,
    containers: Containers,
    /// The lines at which known containers open and close, the last first, and whether they open there.
    edges: Vec<(usize, bool)>,
    /// The lines of a container around the title, which is then no section.
    title: Range<usize>,
}

impl<'a> MarkdownReader<'a> {
    fn new(text: &'a LineBuffer, reading: Reading, has_lists: bool, known: Vec<Container>) -> Self {
        let (titles, others): (Vec<_>, Vec<_>) = known.into_iter().partition(|it| it.is_title);
        let mut edges: Vec<_> =
            others.iter().flat_map(|it| [(it.lines.start, true), (it.lines.end, false)]).collect();
        edges.sort_unstable_by(|one, other| other.cmp(one));
        Self {
            text,
            has_lists,
            sections: Sections::new(reading.empty_tree()),
            open: Vec::new(),
            end: 0,
            anchors: None,
            containers: Containers::default(),
            edges,
            title: titles.first().map_or(0..0, |it| it.lines.clone()),
        }
    }

    fn read(mut self, reading: Reading) -> Result<(Tree, Vec<Container>), Error> {
        let front_matter = FrontMatter::in_markdown(self.text).filter(|_| !reading.starts_midway);
        let mut first = front_matter.map_or(0, |it| it.lines().end);
        let (meter, mut size) = (self.text.meter(0.0..1.0, self.text.len()), WINDOW);
        while first < self.text.len() {
            let next = self.read_window(&JoinedLines::of(self.text, first, size)?)?;
            meter.advance(next - first)?;
            size = if next == first { 4 * size } else { WINDOW };
            first = next;
        }
        let last = (0..self.text.len()).rfind(|&line| !is_blank(self.text, line));
        // Definitions that touch the last block would become a part of a paragraph that took its place.
        let touching = (self.end..self.text.len()).take_while(|&line| !is_blank(self.text, line));
        let end = if self.has_lists {
            self.end + touching.count()
        } else {
            last.map_or(0, |last| last + 1)
        };
        Ok((self.sections.finish(end)?, self.containers.found))
    }

    /// Takes the blocks that surely end within `window`, and returns the line after them.
    fn read_window(&mut self, window: &JoinedLines) -> Result<usize, Error> {
        let after = window.first + window.ends.len();
        let options = Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES;
        let (mut depth, mut block) = (0, window.first);
        for (event, bytes) in Parser::new_ext(&window.text, options).into_offset_iter() {
            if depth == 0 {
                let lines = window.lines(bytes.clone());
                let is_last = window.text[bytes.end..].trim_ascii_start().is_empty();
                if is_last && after < self.text.len() {
                    return Ok(lines.start);
                }
                self.start_block(&event, lines.clone(), &window.text[bytes.clone()], is_last)?;
                block = lines.end;
            }
            match &event {
                Event::Start(_) => depth += 1,
                Event::End(_) => depth -= 1,
                _ => continue,
            }
            if self.has_lists {
                self.follow_lists(&event, || window.lines(bytes))?;
            }
        }
        Ok(if after < self.text.len() { block } else { after })
    }

    /// Takes a block that is inside no other.
    fn start_block(
        &mut self,
        event: &Event,
        lines: Range<usize>,
        source: &str,
        is_last: bool,
    ) -> Result<(), Error> {
        let (text, anchors) = (self.text, self.anchors.take());
        let end_above =
            |line: usize| (0..line).rfind(|&it| !is_blank(text, it)).map_or(0, |it| it + 1);
        let start = anchors.filter(|_| end_above(lines.start) == self.end).unwrap_or(lines.start);
        if let Event::Start(Tag::HtmlBlock | Tag::Paragraph) = event {
            self.anchors = html::is_anchor(source).then_some(start);
        }
        if let Event::Start(Tag::HtmlBlock) = event {
            self.containers.note_html(source, lines.start);
        }
        while let Some((line, opens)) = self.edges.pop_if(|edge| edge.0 <= lines.start) {
            if opens {
                self.sections.open_block(line, end_above(line))?
            } else {
                self.sections.close_block(end_above(line))?
            }
        }
        let cause = match event {
            Event::Start(Tag::FootnoteDefinition(_)) => return Ok(()),
            Event::Start(Tag::Heading { level, .. }) if !self.title.contains(&lines.start) => {
                self.sections.start(start, lines.start, *level as u32, end_above(start))?;
                self.containers.note_heading();
                None
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_)))
                if is_last && !is_closed_fence(source) =>
            {
                Some("opens a code fence that never closes")
            }
            Event::Start(Tag::HtmlBlock) if is_last && is_open_html(source) => {
                Some("opens HTML that never closes")
            }
            _ => None,
        };
        self.end = lines.end;
        cause.map_or(Ok(()), |cause| self.sections.tree.add_error(SyntaxError { lines, cause }))
    }

    fn follow_lists(
        &mut self,
        event: &Event,
        lines: impl FnOnce() -> Range<usize>,
    ) -> Result<(), Error> {
        let depth = BELOW_HEADINGS + self.open.len() as u32;
        // Most events need none, and a body is not free to make and drop.
        let body =
            || Body { kind: BodyKind::List, has_bullets: true, ..Body::new(0, depth, false) };
        match event {
            Event::Start(Tag::List(number)) => {
                let list = Body { prefix: number.map(|_| Prefix::Number), ..body() };
                memory::push(&mut self.open, list)
            }
            Event::Start(Tag::Table(_)) => {
                let first = lines().start;
                let dialect =
                    Dialect { separator: b'|', header: first..first + 1, is_markdown: true };
                memory::push(&mut self.open, Body { dialect: Some(Box::new(dialect)), ..body() })
            }
            Event::Start(Tag::Item | Tag::TableRow) => {
                let record = Record::new(lines(), Role::Item);
                self.open.last_mut().map_or(Ok(()), |body| memory::push(&mut body.records, record))
            }
            Event::End(TagEnd::List(_) | TagEnd::Table) => self.end_list(),
            _ => Ok(()),
        }
    }

    fn end_list(&mut self) -> Result<(), Error> {
        let Some(mut list) = self.open.pop() else { return Ok(()) };
        let Some(parent) = self.open.last_mut().and_then(|outer| outer.records.last_mut()) else {
            // The parser counts the definitions after a list as part of it.
            self.end = list.records.last().map_or(self.end, |last| last.lines().end);
            return self.sections.add_inside(list);
        };
        // In `- - a`, the inner item has no line of its own.
        list.records.retain(|item| item.start > parent.start);
        parent.has_children |= !list.records.is_empty();
        self.sections.tree.add(list)
    }
}

fn is_closed_fence(source: &str) -> bool {
    let fence_of = |line: &str| {
        line.trim_ascii().bytes().take_while(|byte| b"`~".contains(byte)).collect::<Vec<_>>()
    };
    source.trim_ascii().rsplit_once('\n').is_some_and(|(above, last)| {
        let closer = fence_of(last);
        closer.starts_with(&fence_of(above))
            && closer.len() == last.trim_ascii().len()
            && !last.starts_with("    ")
    })
}

/// Whether `source` is one of the kinds of HTML that a blank line does not end, and lacks its end.
fn is_open_html(source: &str) -> bool {
    let source = source.trim_ascii().to_ascii_lowercase();
    let is_open = |name: &str| {
        let rest = source.strip_prefix('<').and_then(|rest| rest.strip_prefix(name));
        rest.is_some_and(|rest| {
            !rest.starts_with(char::is_alphanumeric) && !rest.contains(&format!("</{name}>"))
        })
    };
    source.starts_with("<!--") && !source.contains("-->")
        || ["pre", "script", "style", "textarea"].into_iter().any(is_open)
}
