//! The lists that `sort --within /re/` finds: each match of the regex, or its first group.

use std::ops::Range;

use super::passage::{FoundList, Passage, keep, list_of};
use crate::{Error, LineBuffer, Pattern, Position, Rule, memory, records::read};

pub(crate) struct Matches {
    pub(crate) pattern: Pattern,
    /// What cuts a match into items. By default that is `,` if it has one, or else `|`, or else blanks.
    pub(crate) separator: Option<String>,
}

impl Passage {
    /// The lists that `matches` finds in `ranges`. One that starts in code ends before a comment.
    pub(crate) fn lists_in(
        &self,
        text: &LineBuffer,
        rule: &Rule,
        ranges: &[Range<usize>],
        matches: &Matches,
    ) -> Result<Vec<FoundList>, Error> {
        let (mut comments, mut lists) = (Vec::new(), Vec::new());
        if rule.format().is_some_and(|it| it.syntax().is_some()) {
            read::each_comment(text, rule, |line, before, _| {
                memory::push(&mut comments, (line, before.len()))
            })?;
        }
        for line in ranges.iter().cloned().flatten() {
            let (bytes, start) = (text.bytes(line), self.offset(Position::new(line, 0)));
            for found in matches.pattern.extract_all(&bytes)? {
                let comment =
                    comments.get(comments.partition_point(|&it| it <= (line, found.start)));
                let end =
                    comment.filter(|it| it.0 == line).map_or(found.end, |it| it.1.min(found.end));
                let items = items_of(&bytes[found.start..end], matches.separator.as_deref())?;
                keep(&mut lists, list_of(items, start + found.start..start + end)?)?;
            }
        }
        Ok(lists)
    }
}

/// Where the items of `list` are, without the blanks around them. A last `;` or `\` stays in its place.
fn items_of(list: &[u8], separator: Option<&str>) -> Result<Vec<Range<usize>>, Error> {
    let list =
        &list[..list.iter().rposition(|byte| !b";\\ \t".contains(byte)).map_or(0, |last| last + 1)];
    let has = |sign: &&str| outside_groups(list).any(|at| list[at..].starts_with(sign.as_bytes()));
    let separator = separator.or([",", "|"].into_iter().find(has)).map(str::as_bytes);
    let cuts = outside_groups(list).filter(|&at| {
        separator.map_or(list[at].is_ascii_whitespace(), |it| list[at..].starts_with(it))
    });
    let mut start = 0;
    let items = cuts.chain([list.len()]).map(|end| {
        let item = &list
            [std::mem::replace(&mut start, end + separator.map_or(1, <[u8]>::len)).min(end)..end];
        let first = end - item.trim_ascii_start().len();
        first..first + item.trim_ascii().len()
    });
    memory::collect(items.filter(|item| !item.is_empty()))
}

/// The offsets in `text` that are outside all quotes and brackets. `it's` opens no quote, and `a < b` no bracket.
fn outside_groups(text: &[u8]) -> impl Iterator<Item = usize> {
    let (mut quote, mut depth, mut is_escaped) = (None, 0usize, false);
    (0..text.len()).filter(move |&at| {
        let follows_word = text[..at].last().is_some_and(u8::is_ascii_alphanumeric);
        let was_escaped = std::mem::take(&mut is_escaped);
        match (quote, text[at]) {
            (Some(_), _) if was_escaped => {}
            (Some(_), b'\\') => is_escaped = true,
            (Some(open), byte) => quote = quote.filter(|_| byte != open),
            (None, b'\'') if follows_word => {}
            (None, byte @ (b'"' | b'\'' | b'`')) => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b'<')
                if follows_word
                    && text
                        .get(at + 1)
                        .is_some_and(|it| !b"= ".contains(it) && !it.is_ascii_digit()) =>
            {
                depth += 1
            }
            (None, b'>') if matches!(text[..at].last(), Some(b'=' | b'-' | b' ')) => {}
            (None, b')' | b']' | b'}' | b'>') => depth = depth.saturating_sub(1),
            (None, _) => return depth == 0,
        }
        false
    })
}
