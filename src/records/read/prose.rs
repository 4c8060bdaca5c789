//! The headings of Org, AsciiDoc, reStructuredText and LaTeX.

use super::{Reading, Tree, each_line, is_blank, sections::Sections};
use crate::{
    Error, LineBuffer, memory,
    records::tree::{Reach, SyntaxError},
};

pub(in crate::records) const LATEX_LEVELS: [&[u8]; 7] = [
    b"part",
    b"chapter",
    b"section",
    b"subsection",
    b"subsubsection",
    b"paragraph",
    b"subparagraph",
];

/// What a line is to the structure of a document.
enum LineRole {
    Text,
    /// By its level, its first line and the line of its title.
    Heading {
        level: u32,
        first: usize,
        title: usize,
    },
    /// It opens a block without headings, up to this closer.
    Verbatim(Vec<u8>),
    /// It opens a block that its sections cannot leave, up to this closer.
    Block(Vec<u8>),
    /// It ends all sections, as `\appendix` does.
    End,
}

/// How the formats differ, apart from their headings.
struct Signs {
    /// Whether a line above a heading goes with it, as its anchor does. Also told whether the two touch.
    is_label: fn(&[u8], bool) -> bool,
    /// Whether a line has the given closer.
    closes: fn(&[u8], &[u8]) -> bool,
}

const NO_SIGNS: Signs = Signs { is_label: |_, _| false, closes: |_, _| false };

fn read(
    text: &LineBuffer,
    reading: Reading,
    signs: Signs,
    mut kind_of: impl FnMut(usize, &[u8]) -> LineRole,
) -> Result<Tree, Error> {
    let mut sections = Sections::new(reading.empty_tree());
    let end_above = |line: usize| (0..line).rfind(|&it| !is_blank(text, it)).map_or(0, |it| it + 1);
    let mut verbatim: Option<(usize, Vec<u8>)> = None;
    // The first line and the closer of each open block.
    let mut blocks: Vec<(usize, Vec<u8>)> = Vec::new();
    each_line(text, 0..text.len(), |line, bytes| {
        let is_closed_by = |closer: &[u8]| (signs.closes)(bytes.trim_ascii(), closer);
        if verbatim.is_some() {
            verbatim.take_if(|(_, closer)| is_closed_by(closer));
            return Ok(());
        }
        if blocks.pop_if(|(_, closer)| is_closed_by(closer)).is_some() {
            return sections.close_block(end_above(line));
        }
        match kind_of(line, bytes.trim_ascii_end()) {
            LineRole::Text => {}
            LineRole::Verbatim(closer) => verbatim = Some((line, closer)),
            LineRole::Block(closer) => {
                sections.open_block(line, end_above(line))?;
                memory::push(&mut blocks, (line, closer))?
            }
            LineRole::End => sections.end_run(0, end_above(line))?,
            LineRole::Heading { level, mut first, title } => {
                while let Some(above) = end_above(first).checked_sub(1)
                    && blocks.last().is_none_or(|&(opener, _)| opener < above)
                    && (signs.is_label)(text.bytes(above).trim_ascii(), above + 1 == first)
                {
                    first = above;
                }
                sections.start(first, title, level, end_above(first))?;
            }
        }
        Ok(())
    })?;
    if let Some((first, _)) = verbatim {
        sections.tree.add_error(SyntaxError {
            lines: first..text.len(),
            cause: "opens a block that never closes",
        })?;
    }
    sections.finish(end_above(text.len()))
}

/// A heading of as many `sign`s as its level, and a blank.
fn counted(line: usize, bytes: &[u8], sign: u8) -> LineRole {
    match bytes.iter().take_while(|&&byte| byte == sign).count() {
        level @ 1.. if bytes.get(level) == Some(&b' ') => {
            LineRole::Heading { level: level as u32, first: line, title: line }
        }
        _ => LineRole::Text,
    }
}

/// The sign that all of `bytes` repeats, if there is one.
fn repeated(bytes: &[u8]) -> Option<u8> {
    bytes
        .first()
        .copied()
        .filter(|sign| sign.is_ascii_punctuation() && bytes.iter().all(|byte| byte == sign))
}

pub(super) fn org(text: &LineBuffer, reading: Reading) -> Result<Tree, Error> {
    read(text, reading, NO_SIGNS, |line, bytes| counted(line, bytes, b'*'))
}

pub(super) fn asciidoc(text: &LineBuffer, reading: Reading) -> Result<Tree, Error> {
    let signs = Signs {
        is_label: |line, touches| {
            let is_comment = line.starts_with(b"// ") && !line.starts_with(b"// end::");
            matches!(line, [b'[', .., b']']) || is_comment && touches
        },
        closes: |line, closer| {
            line == closer || closer.ends_with(b"::") && line.starts_with(closer)
        },
    };
    let is_discrete = |line: usize| {
        line > 0
            && [&b"[discrete"[..], b"[float"].iter().any(|it| text.bytes(line - 1).starts_with(it))
    };
    read(text, reading, signs, |line, bytes| match repeated(bytes) {
        Some(b'-' | b'.' | b'/' | b'+' | b'=' | b'*' | b'_') if bytes.len() >= 4 => {
            LineRole::Verbatim(bytes.into())
        }
        _ if bytes == b"--" || bytes.starts_with(b"|===") => LineRole::Verbatim(bytes.into()),
        _ if bytes.starts_with(b"```") => LineRole::Verbatim(b"```".into()),
        _ if bytes.starts_with(b"// tag::") => LineRole::Block(b"// end::".into()),
        _ if bytes.starts_with(b"ifeval::")
            || bytes.ends_with(b"[]")
                && (bytes.starts_with(b"ifdef::") || bytes.starts_with(b"ifndef::")) =>
        {
            LineRole::Block(b"endif::".into())
        }
        _ if bytes.starts_with(b"=") && is_discrete(line) => LineRole::Text,
        _ => counted(line, bytes, b'='),
    })
}

/// A title has an underline, and may have an overline. The order in which their styles first appear
/// gives the levels.
pub(super) fn restructured_text(text: &LineBuffer, reading: Reading) -> Result<Tree, Error> {
    let is_label = |bytes: &[u8], _| bytes.starts_with(b".. _") && bytes.ends_with(b":");
    let (mut styles, mut free_from) = (Vec::new(), 0);
    let tree = read(text, reading, Signs { is_label, ..NO_SIGNS }, |line, underline| {
        let Some(sign) = repeated(underline).filter(|_| line > free_from) else {
            return LineRole::Text;
        };
        let (title, name) = (line - 1, text.bytes(line - 1));
        let has_overline = title > free_from && text.bytes(title - 1).trim_ascii_end() == underline;
        let first = title - usize::from(has_overline);
        let is_long_enough =
            underline.len() >= String::from_utf8_lossy(name.trim_ascii()).chars().count().min(4);
        let is_title = !is_blank(text, title) && (has_overline || !name[0].is_ascii_whitespace());
        if !is_title
            || !is_long_enough
            || first > free_from
                && !is_blank(text, first - 1)
                && !is_label(text.bytes(first - 1).trim_ascii_end(), true)
        {
            return LineRole::Text;
        }
        free_from = line + 1;
        let style = (sign, has_overline);
        if !styles.contains(&style) {
            styles.push(style);
        }
        let level = styles.iter().take_while(|&&other| other != style).count() as u32 + 1;
        LineRole::Heading { level, first, title }
    })?;
    Ok(Tree { reach: Reach::Anywhere, ..tree })
}

pub(super) fn latex(text: &LineBuffer, reading: Reading) -> Result<Tree, Error> {
    const VERBATIM: [&[u8]; 6] =
        [b"verbatim", b"verbatim*", b"Verbatim", b"lstlisting", b"minted", b"comment"];
    let signs =
        Signs { is_label: |line, touches| touches && line.starts_with(b"%"), closes: has_command };
    read(text, reading, signs, |line, bytes| {
        let Some(command) = bytes.trim_ascii_start().strip_prefix(b"\\") else {
            return LineRole::Text;
        };
        let (name, rest) =
            command.split_at(command.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
        let argument = rest.split(|byte| b"{}".contains(byte)).nth(1).unwrap_or_default();
        let end = || [b"\\end{", argument, b"}"].concat();
        match (name, argument) {
            (b"end", b"document") | (b"begin", b"thebibliography" | b"document") => LineRole::End,
            (b"begin", _) if has_command(rest, &end()) => LineRole::Text,
            (b"begin", _) if VERBATIM.contains(&argument) => LineRole::Verbatim(end()),
            (b"begin", _) => LineRole::Block(end()),
            (b"iffalse", _) if !has_command(rest, b"\\fi") => LineRole::Verbatim(b"\\fi".into()),
            (b"appendix" | b"mainmatter" | b"backmatter", _) => LineRole::End,
            (b"bibliography" | b"bibliographystyle" | b"printbibliography" | b"printindex", _) => {
                LineRole::End
            }
            _ => match LATEX_LEVELS.iter().position(|&level| level == name) {
                Some(level) => {
                    LineRole::Heading { level: level as u32 + 1, first: line, title: line }
                }
                None => LineRole::Text,
            },
        }
    })
}

/// Whether a line of LaTeX has `command`, and is no comment. `\final` is no `\fi`.
fn has_command(line: &[u8], command: &[u8]) -> bool {
    let is_whole = |at: usize| {
        command.ends_with(b"}")
            || !line.get(at + command.len()).is_some_and(u8::is_ascii_alphabetic)
    };
    !line.starts_with(b"%") && memchr::memmem::find_iter(line, command).any(is_whole)
}
