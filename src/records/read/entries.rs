//! Files that are a row of entries: logs, subtitles and translations.

use super::{Body, Reading, Tree, each_line, flat, indent, is_blank, map_lines};
use crate::{
    Error, LineBuffer, memory,
    records::tree::{BodyKind, KeyStyle, Prefix, Record, Role},
};

/// A timestamp lies within this many bytes of a line's start, after an address or a level.
const STAMP_WITHIN: usize = 80;

/// An entry lasts from a line with a timestamp up to the next. A log with none is read by `indent`.
pub(super) fn log(text: &LineBuffer, reading: Reading) -> Result<Tree, Error> {
    let is_start = map_lines(text, has_timestamp)?;
    if !is_start.contains(&true) {
        return indent::read(text, reading);
    }
    let mut body = Body { kind: BodyKind::List, ..Body::new(0, 0, true) };
    for (line, is_start) in is_start.into_iter().enumerate() {
        if is_start {
            memory::push(&mut body.records, Record::new(line..line + 1, Role::Item))?;
        } else if let Some(entry) = body.records.last_mut().filter(|_| !is_blank(text, line)) {
            entry.end = line as u32 + 1;
        }
    }
    Tree::of(body)
}

/// How many lines of `text` would start an entry of a log.
pub(crate) fn count_timestamps(text: &LineBuffer) -> Result<usize, Error> {
    Ok(map_lines(text, has_timestamp)?.into_iter().filter(|&has_one| has_one).count())
}

fn has_timestamp(line: &[u8]) -> bool {
    let starts_like = |text: &[u8], shape: &[u8]| {
        let fits = |(byte, wanted): (&u8, &u8)| {
            if *wanted == b'0' { byte.is_ascii_digit() } else { byte == wanted }
        };
        text.len() >= shape.len() && text.iter().zip(shape).all(fits)
    };
    let start = line.strip_prefix(b"[").unwrap_or(line);
    // A date, Unix time, or the kernel's seconds since its start.
    if starts_like(start, b"0000-00-00")
        || starts_like(start, b"0000/00/00")
        || starts_like(start, b"0000000000")
    {
        return true;
    }
    if line.first().is_none_or(u8::is_ascii_whitespace) {
        return false;
    }
    let head = &line[..line.len().min(STAMP_WITHIN)];
    let is_uptime =
        line[0] == b'[' && head.windows(9).take(12).any(|it| starts_like(it, b"0.000000]"));
    for colon in memchr::memchr_iter(b':', head).filter(|&colon| colon > 0) {
        if starts_like(&line[colon - 1..], b"0:00:00") {
            return true;
        }
        // `Caused by: timeout at 10:00:01` tells of a time, and `"time": "10:00:01"` has one.
        if line.get(colon + 1) == Some(&b' ') && line[colon - 1].is_ascii_lowercase() {
            break;
        }
    }
    is_uptime
}

/// SubRip: a paragraph each, whose number stays in its place.
pub(super) fn subtitles(text: &LineBuffer) -> Result<Tree, Error> {
    let mut body =
        Body { kind: BodyKind::List, prefix: Some(Prefix::Number), ..flat::paragraphs(text)? };
    // A blank line within the text of a subtitle starts no other.
    let has_times = |cue: &Record| {
        cue.lines().take(2).any(|line| memchr::memmem::find(&text.bytes(line), b"-->").is_some())
    };
    body.records.dedup_by(|later, cue| {
        let is_more = !has_times(later);
        cue.end = if is_more { later.end } else { cue.end };
        is_more
    });
    Tree::of(body)
}

/// gettext: a message with its comments, named by its `msgid`. The header's is empty, and it stays.
pub(super) fn messages(text: &LineBuffer) -> Result<Tree, Error> {
    let mut body =
        Body { kind: BodyKind::Map, key_style: KeyStyle::MessageId, ..Body::new(0, 0, true) };
    let mut has_translation = true;
    each_line(text, 0..text.len(), |line, bytes| {
        let code = bytes.strip_prefix(b"#~").unwrap_or(bytes).trim_ascii();
        if bytes.trim_ascii().is_empty() {
            return Ok(());
        }
        if code.starts_with(b"domain ") {
            has_translation = true;
            return memory::push(&mut body.records, Record::new(line..line + 1, Role::Barrier));
        }
        if has_translation && !code.starts_with(b"\"") && !code.starts_with(b"msgstr")
            || body.records.is_empty()
        {
            memory::push(&mut body.records, Record::new(line..line + 1, Role::Comment))?;
            has_translation = false;
        }
        has_translation |= code.starts_with(b"msgstr");
        let Some(message) = body.records.last_mut() else { return Ok(()) };
        message.end = line as u32 + 1;
        if code.starts_with(b"msgid ") {
            let is_header = code == b"msgid \"\""
                && line + 1 < text.len()
                && text.bytes(line + 1).starts_with(b"msgstr");
            message.key = line as u32;
            message.role = if is_header { Role::Barrier } else { Role::Item };
        }
        Ok(())
    })?;
    Tree::of(body)
}
