//! YAML, by the events of `saphyr-parser`. It takes any depth of blocks, and 255 levels of brackets.

use std::{borrow::Cow, cell::Cell};

use saphyr_parser::{Event, Parser, ScalarStyle, ScanError, Span};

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
    // The parser copies a scalar, into a buffer that doubles. It has at most the bytes since the last event.
    let since_event = Cell::new(0);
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
        let characters = has_more.and_then(|more| {
            let characters = more.then(|| memory::collect(characters)).transpose()?;
            since_event.set(since_event.get() + text.len());
            memory::ensure(2 * since_event.get()).map(|()| characters)
        });
        characters.unwrap_or_else(|error| {
            failure = Err(error);
            None
        })
    });
    let end = if input.is_closed { "" } else { OPEN_END };
    let parser = Parser::new_from_iter(windows.flatten().chain(end.chars()));
    let outcome = follow(parser.inspect(|_| since_event.set(0)), digest);
    failure.and(outcome)
}

fn follow<'a>(
    events: impl Iterator<Item = Result<(Event<'a>, Span), ScanError>>,
    digest: &mut Digest,
) -> Result<(), Error> {
    // For each anchor, the hash of what it names and whether that is a scalar.
    let mut anchors = foldhash::HashMap::<usize, (u64, bool)>::default();
    // The anchor and the tag of each open collection, and whether the last event was the merge key `<<`.
    let (mut open, mut follows_merge_key) = (Vec::new(), false);
    let tag_hash = |tag: Option<Cow<saphyr_parser::Tag>>| tag.map_or(0, hash);
    for event in events {
        let (event, span) = event
            .map_err(|it| Error::unreadable(it.marker().line().saturating_sub(1), it.info()))?;
        let (line, is_map) =
            (span.start.line().saturating_sub(1), matches!(event, Event::MappingStart(..)));
        let is_scalar = matches!(event, Event::Scalar(..));
        let is_merge_key = digest.wants_key()
            && matches!(&event, Event::Scalar(text, ScalarStyle::Plain, ..) if text == "<<");
        let is_merged = std::mem::replace(&mut follows_merge_key, is_merge_key);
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
            Event::Alias(anchor) => match anchors.get(&anchor) {
                Some((_, true)) if is_merged => {
                    return Err(Error::unreadable(line, "`<<` needs a map to merge"));
                }
                Some(&(value, _)) => digest.add(value, line).map(|()| (0, 0))?,
                None => {
                    let cause = "an alias is inside its own anchor, or in another document";
                    return Err(Error::unreadable(line, cause));
                }
            },
            Event::DocumentEnd => {
                anchors = Default::default();
                continue;
            }
            _ => continue,
        };
        if anchor != 0 {
            anchors.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
            anchors.insert(anchor, (value, is_scalar));
        }
    }
    Ok(())
}
