//! The headings of Org, AsciiDoc, reStructuredText and LaTeX.

use super::{Reading, Tree, each_line, is_blank, sections::Sections};
use crate::{
    Error, LineBuffer,
    records::tree::{Doubt, Reach},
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
enum Line {
    Text,
    /// By its level, its first line and the line of its title.
    Heading {
        level: u32,
        first: usize,
        title: usize,
    },
    /// It opens a block without headings, up to a line that starts with these bytes.
    Verbatim(Vec<u8>),
    /// It ends all sections, as `\appendix` does.
    End,
}

/// `is_label` tells the lines above a heading that go with it, such as its anchor.
fn read(
    text: &LineBuffer,
    reading: Reading,
    is_label: impl Fn(&[u8]) -> bool,
    mut kind_of: impl FnMut(usize, &[u8]) -> Line,
) -> Result<Tree, Error> {
    let mut sections = Sections::new(reading.empty_tree());
    let end_above = |line: usize| (0..line).rfind(|&it| !is_blank(text, it)).map_or(0, |it| it + 1);
    let mut verbatim: Option<(usize, Vec<u8>)> = None;
    each_line(text, 0..text.len(), |line, bytes| {
        if verbatim.is_some() {
            verbatim
                .take_if(|(_, closer)| bytes.trim_ascii().strip_prefix(&closer[..]) == Some(b""));
            return Ok(());
        }
        match kind_of(line, bytes.trim_ascii_end()) {
            Line::Text => {}
            Line::Verbatim(closer) => verbatim = Some((line, closer)),
            Line::End => sections.end_run(0, end_above(line))?,
            Line::Heading { level, mut first, title } => {
                while let Some(above) = end_above(first).checked_sub(1)
                    && is_label(text.bytes(above).trim_ascii_end())
                {
                    first = above;
                }
                sections.start(first, title, level, end_above(first))?;
            }
        }
        Ok(())
    })?;
    if let Some((first, _)) = verbatim {
        sections
            .tree
            .doubt(Doubt { lines: first..text.len(), cause: "opens a block that never closes" })?;
    }
    sections.finish(end_above(text.len()))
}

/// A heading of as many `sign`s as its level, and a blank.
fn counted(line: usize, bytes: &[u8], sign: u8) -> Line {
    match bytes.iter().take_while(|&&byte| byte == sign).count() {
        level @ 1.. if bytes.get(level) == Some(&b' ') => {
            Line::Heading { level: level as u32, first: line, title: line }
        }
        _ => Line::Text,
    }
}

/// The sign that all of `bytes` repeats, if there is one.
fn repeated(bytes: &[u8]) -> Option<u8> {
    bytes
        .first()
        .copied()
        .filter(|sign| sign.is_ascii_punctuation() && bytes.iter().all(|byte| byte == sign))
}

pub(in crate::records) fn org(text: &LineBuffer, reading: Reading) -> Result<Tree, Error> {
    read(text, reading, |_| false, |line, bytes| counted(line, bytes, b'*'))
}

pub(in crate::records) fn asciidoc(text: &LineBuffer, reading: Reading) -> Result<Tree, Error> {
    let is_label = |bytes: &[u8]| matches!(bytes, [b'[', .., b']']);
    read(text, reading, is_label, |line, bytes| match repeated(bytes) {
        Some(b'-' | b'.' | b'/' | b'+' | b'=' | b'*' | b'_') if bytes.len() >= 4 => {
            Line::Verbatim(bytes.into())
        }
        _ if bytes.starts_with(b"```") => Line::Verbatim(b"```".into()),
        _ => counted(line, bytes, b'='),
    })
}

/// A title has an underline, and may have an overline. The order in which their styles first appear
/// gives the levels.
pub(in crate::records) fn restructured_text(
    text: &LineBuffer,
    reading: Reading,
) -> Result<Tree, Error> {
    let is_label = |bytes: &[u8]| bytes.starts_with(b".. _") && bytes.ends_with(b":");
    let (mut styles, mut free_from) = (Vec::new(), 0);
    let tree = read(text, reading, is_label, |line, underline| {
        let Some(sign) = repeated(underline).filter(|_| line > free_from) else {
            return Line::Text;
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
                && !is_label(text.bytes(first - 1).trim_ascii_end())
        {
            return Line::Text;
        }
        free_from = line + 1;
        let style = (sign, has_overline);
        if !styles.contains(&style) {
            styles.push(style);
        }
        let level = styles.iter().take_while(|&&other| other != style).count() as u32 + 1;
        Line::Heading { level, first, title }
    })?;
    Ok(Tree { reach: Reach::Anywhere, ..tree })
}

pub(in crate::records) fn latex(text: &LineBuffer, reading: Reading) -> Result<Tree, Error> {
    const VERBATIM: [&[u8]; 6] =
        [b"verbatim", b"verbatim*", b"Verbatim", b"lstlisting", b"minted", b"comment"];
    read(
        text,
        reading,
        |_| false,
        |line, bytes| {
            let Some(command) = bytes.trim_ascii_start().strip_prefix(b"\\") else {
                return Line::Text;
            };
            let (name, rest) = command
                .split_at(command.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
            let argument = rest.split(|byte| b"{}".contains(byte)).nth(1).unwrap_or_default();
            match (name, argument) {
                (b"begin", _) if VERBATIM.contains(&argument) => {
                    Line::Verbatim([b"\\end{", argument, b"}"].concat())
                }
                (b"end", b"document") | (b"begin", b"thebibliography" | b"document") => Line::End,
                (
                    b"appendix" | b"mainmatter" | b"backmatter" | b"printbibliography"
                    | b"printindex",
                    _,
                ) => Line::End,
                (b"bibliography" | b"bibliographystyle", _) => Line::End,
                _ => match LATEX_LEVELS.iter().position(|&level| level == name) {
                    Some(level) => {
                        Line::Heading { level: level as u32 + 1, first: line, title: line }
                    }
                    None => Line::Text,
                },
            }
        },
    )
}
