//! YAML, by the events of `saphyr-parser`. It takes any depth of blocks, and 255 levels of brackets.

use std::borrow::Cow;

use saphyr_parser::{Event, Parser, ScalarStyle};

use super::{
    digest::{Digest, hash},
    input::ParserInput,
};
use crate::{Error, memory};

/// Added to a last line that has no line break. In a block scalar, this parser supplies that break and most
/// others do not, so the value must be read without it. Anywhere else this is a comment.
const OPEN_END: &str = " #\u{FFFD}";

pub(super) fn parse(input: &ParserInput, digest: &mut Digest) -> Result<(), Error> {
    let unused = digest.clone();
    match parse_with(input, digest, false) {
        // The specification wants a closing bracket deeper than its key. Most parsers do not, and so it often is not.
        Err(Error::Unclear { cause, .. }) if cause == "invalid indentation" => {
            *digest = unused;
            parse_with(input, digest, true)
        }
        outcome => outcome,
    }
}

/// If it `indents_closers`, a line that starts with a closing bracket is read one column deeper.
fn parse_with(
    input: &ParserInput,
    digest: &mut Digest,
    indents_closers: bool,
) -> Result<(), Error> {
    let (mut window, mut failure) = (input.window(), Ok(()));
    let windows = std::iter::from_fn(|| {
        let has_more = window.advance(window.text().len());
        // The parser would take a NUL for the end of the text.
        let text = match indents_closers {
            true => Cow::Owned(
                window
                    .text()
                    .split_inclusive('\n')
                    .flat_map(|line| {
                        [if line.trim_start().starts_with([']', '}']) { " " } else { "" }, line]
                    })
                    .collect(),
            ),
            false => Cow::Borrowed(window.text()),
        };
        let characters = text.chars().map(|it| match it {
            '\0' => '?',
            '*' if input.hides_aliases => '_',
            _ => it,
        });
        let characters =
            has_more.and_then(|more| more.then(|| memory::collect(characters)).transpose());
        characters.unwrap_or_else(|error| {
            failure = Err(error);
            None
        })
    });
    let end = if input.is_closed { "" } else { OPEN_END };
    let outcome = follow(Parser::new_from_iter(windows.flatten().chain(end.chars())), digest);
    failure.and(outcome)
}

fn follow(parser: Parser<impl saphyr_parser::Input>, digest: &mut Digest) -> Result<(), Error> {
    // The hash of what each anchor names, and the anchor and the tag of each open collection.
    let (mut anchors, mut open) = (foldhash::HashMap::<usize, u64>::default(), Vec::new());
    let tag_hash = |tag: Option<Cow<saphyr_parser::Tag>>| tag.map_or(0, hash);
    for event in parser {
        let (event, span) = event
            .map_err(|it| Error::unreadable(it.marker().line().saturating_sub(1), it.info()))?;
        let (line, is_map) =
            (span.start.line().saturating_sub(1), matches!(event, Event::MappingStart(..)));
        let (anchor, value) = match event {
            Event::MappingStart(anchor, tag) | Event::SequenceStart(anchor, tag) => {
                memory::push(&mut open, (anchor, tag_hash(tag)))?;
                digest.open(is_map)?;
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => {
                let (anchor, tag) = open.pop().unwrap_or_default();
                let value = hash((tag, digest.close()?));
                digest.add(value, line).map(|()| (anchor, value))?
            }
            Event::Scalar(text, style, anchor, tag) => {
                let is_plain = style == ScalarStyle::Plain;
                let text = text.trim_end_matches('\n').strip_suffix(OPEN_END).unwrap_or(&text);
                let lowered = (is_plain
                    && crate::records::formats::is_yaml_constant(text.as_bytes()))
                .then(|| text.to_lowercase());
                let value = hash((tag_hash(tag), is_plain, lowered.as_deref().unwrap_or(text)));
                if is_plain && matches!(text, "" | "~") {
                    digest.add(value, line)?
                } else {
                    digest.scalar(value, line)?
                }
                (anchor, value)
            }
            Event::Alias(anchor) => {
                let endless = || Error::unreadable(line, "an alias is inside its own anchor");
                digest.add(*anchors.get(&anchor).ok_or_else(endless)?, line).map(|()| (0, 0))?
            }
            _ => continue,
        };
        if anchor != 0 {
            anchors.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
            anchors.insert(anchor, value);
        }
    }
    Ok(())
}
