//! `heading`: Markdown's sections, by the block rules of CommonMark that decide what a heading is.
//!
//! A Markdown crate would need the text as one valid `str`, and build a tree of all of it.
//!
//! ```text
//! intro
//! # A          ┐
//! ## A1     ┐  │
//! text      ┘  ┘
//!
//! B            ┐
//! ===          ┘
//! ```

use memchr::memmem;

use super::{Reading, Tree, each_line, sections::Sections};
use crate::{Error, LineBuffer};

/// What the lines so far have left open.
#[derive(Clone, Copy, PartialEq)]
enum Block {
    None,
    /// Text that an underline would make a heading, and its first line.
    Paragraph(usize),
    /// Text that it would not: in a list, a quote or a table.
    Other,
    /// By its character and length, and the indent of the list item that it is in.
    Fence {
        mark: u8,
        len: usize,
        within: usize,
    },
    /// HTML that lasts until this text.
    Html(&'static [u8]),
}

const RAW_HTML: [(&[u8], &[u8]); 5] = [
    (b"<!--", b"-->"),
    (b"<pre", b"</pre>"),
    (b"<script", b"</script>"),
    (b"<style", b"</style>"),
    (b"<textarea", b"</textarea>"),
];

struct Reader {
    block: Block,
    /// The line that opened the block.
    opened: usize,
    /// The indent of the content of the outermost list item that is open, or 0.
    item: usize,
}

pub(super) fn read(text: &LineBuffer, reading: Reading) -> Result<Tree, Error> {
    let mut sections = Sections::new(reading.empty_tree());
    let mut reader = Reader { block: Block::None, opened: 0, item: 0 };
    // The ends of the last line that is not blank, and of the last before the present paragraph.
    let (mut end, mut end_before_paragraph) = (0, 0);
    let first = if reading.starts_midway { 0 } else { front_matter(text) };
    each_line(text, first..text.len(), |line, bytes| {
        if let Some((start, level)) = reader.read(line, bytes) {
            sections.start(start, level, if start < line { end_before_paragraph } else { end })?;
        } else if reader.block == Block::Paragraph(line) {
            end_before_paragraph = end;
        }
        if !bytes.iter().all(u8::is_ascii_whitespace) {
            end = line + 1;
        }
        Ok(())
    })?;
    match reader.block {
        Block::Fence { within: 0, .. } => {
            Err(Error::unclear(reader.opened, "opens a code fence that never closes"))
        }
        Block::Html(_) => Err(Error::unclear(reader.opened, "opens HTML that never closes")),
        _ => sections.finish(end),
    }
}

/// How many lines of YAML or TOML the text starts with.
fn front_matter(text: &LineBuffer) -> usize {
    let is =
        |line: usize, mark: &[u8]| line < text.len() && text.bytes(line).trim_ascii_end() == mark;
    let marks: &[&[u8]] = match () {
        () if is(0, b"---") && !is(1, b"") => &[b"---", b"..."],
        () if is(0, b"+++") => &[b"+++"],
        () => return 0,
    };
    (1..text.len()).find(|&line| marks.iter().any(|mark| is(line, mark))).map_or(0, |last| last + 1)
}

fn run_of(text: &[u8], mark: u8) -> usize {
    text.iter().take_while(|&&byte| byte == mark).count()
}

/// The width of the list marker that `text` starts with, with the blanks after it.
fn list_marker(text: &[u8]) -> Option<usize> {
    let digits = text.iter().take(9).take_while(|byte| byte.is_ascii_digit()).count();
    let (marker, rest) = text[digits..].split_first()?;
    let is_marker = if digits == 0 { b"-+*".contains(marker) } else { b".)".contains(marker) };
    let blanks = Some(run_of(rest, b' ')).filter(|blanks| (1..=4).contains(blanks)).unwrap_or(1);
    (is_marker && rest.first().is_none_or(u8::is_ascii_whitespace)).then_some(digits + 1 + blanks)
}

fn is_rule(text: &[u8]) -> bool {
    b"-*_".contains(&text[0])
        && text.iter().all(|&byte| byte == text[0] || byte.is_ascii_whitespace())
        && text.iter().filter(|&&byte| byte == text[0]).count() >= 3
}

impl Reader {
    /// Takes in a line. Returns the first line and the level of the heading that it completes.
    fn read(&mut self, line: usize, bytes: &[u8]) -> Option<(usize, u32)> {
        let text = bytes.trim_ascii();
        let margin = &bytes[..bytes.len() - bytes.trim_ascii_start().len()];
        let indent = margin
            .iter()
            .fold(0, |column, &byte| if byte == b'\t' { (column | 3) + 1 } else { column + 1 });
        match self.block {
            // A fence ends with the list item that it is in.
            Block::Fence { within, .. } if indent < within && !text.is_empty() => {
                self.block = Block::None
            }
            Block::Fence { mark, len, within } => {
                if text.len() >= len
                    && run_of(text, mark) == text.len()
                    && (within > 0 || indent < 4)
                {
                    self.block = Block::None;
                }
                return None;
            }
            Block::Html(end) => {
                if memmem::find(text, end).is_some() {
                    self.block = Block::None;
                }
                return None;
            }
            _ => {}
        }
        if text.is_empty() {
            self.block = Block::None;
            return None;
        }
        let is_in_item = self.item > 0 && indent >= self.item;
        if indent >= 4 && !is_in_item {
            return None;
        }
        let (before, hashes) = (self.block, run_of(text, b'#'));
        let heading = match before {
            _ if (1..=6).contains(&hashes)
                && text.get(hashes).is_none_or(u8::is_ascii_whitespace) =>
            {
                Some((line, hashes as u32))
            }
            Block::Paragraph(start) if run_of(text, b'=') == text.len() => Some((start, 1)),
            Block::Paragraph(start) if run_of(text, b'-') == text.len() => Some((start, 2)),
            _ => None,
        };
        let item = if is_in_item { self.item } else { 0 };
        if heading.is_some() || is_rule(text) {
            (self.block, self.item) = (Block::None, item);
            return heading.filter(|_| !is_in_item);
        }
        let interrupts = |_: &usize| {
            !matches!(before, Block::Paragraph(_))
                || !text[0].is_ascii_digit()
                || matches!(text, [b'1', b'.' | b')', ..])
        };
        let marker = list_marker(text).filter(interrupts);
        let item = marker.filter(|_| !is_in_item).map_or(item, |width| indent + width);
        let content = &text[marker.unwrap_or(0).min(text.len())..];
        match opening(content, item, before) {
            Some(block) => (self.block, self.opened, self.item) = (block, line, item),
            // Text goes on with a paragraph, however little it is indented.
            None if before != Block::None && marker.is_none() => {}
            None => {
                (self.block, self.item) =
                    (if item > 0 { Block::Other } else { Block::Paragraph(line) }, item)
            }
        }
        None
    }
}

/// The block that `text` opens, after `before` and in a list item of indent `within`.
fn opening(text: &[u8], within: usize, before: Block) -> Option<Block> {
    match *text {
        [mark @ (b'`' | b'~'), ..] => {
            let len = run_of(text, mark);
            (len >= 3 && (mark == b'~' || !text[len..].contains(&mark))).then_some(Block::Fence {
                mark,
                len,
                within,
            })
        }
        [b'>' | b'|', ..] => Some(Block::Other),
        // A link's definition is no paragraph.
        [b'[', ..]
            if before == Block::None
                && memchr::memchr(b']', text).is_some_and(|at| text[at..].starts_with(b"]: ")) =>
        {
            Some(Block::None)
        }
        [b'<', ..] => match RAW_HTML.iter().find(|(start, _)| starts_with_tag(text, start)) {
            Some((_, end)) if memmem::find(text, end).is_some() => Some(Block::None),
            Some((_, end)) => Some(Block::Html(end)),
            None => None,
        },
        _ => None,
    }
}

fn starts_with_tag(text: &[u8], tag: &[u8]) -> bool {
    text.strip_prefix(tag)
        .is_some_and(|rest| tag == b"<!--" || !rest.first().is_some_and(u8::is_ascii_alphanumeric))
}
