//! Finding the comments `keep-sorted start` and `keep-sorted end`, and pairing them.

use std::{cmp::Reverse, sync::LazyLock};

use crate::{Error, LineBuffer, Pattern, Rule, memory, records::read};

const WORD: &str = "keep-sorted ";

pub(super) struct MarkedBlock {
    /// The lines of its markers.
    pub(super) start: usize,
    pub(super) end: usize,
    /// How many levels of blocks lie inside it.
    pub(super) height: usize,
    /// What starts the comment of its marker, and the words after `start`.
    pub(super) comment: Option<&'static str>,
    pub(super) words: String,
}

/// A marker in a comment.
pub(super) struct Marker<'a> {
    pub(super) is_start: bool,
    before: &'a str,
    after: &'a str,
}

impl<'a> Marker<'a> {
    /// A comment that quotes a marker, or that names both, only speaks of them.
    pub(super) fn of(comment: &'a str) -> Option<Self> {
        let (before, rest) = comment.split_once(WORD)?;
        let (is_start, after) = match rest.strip_prefix("start") {
            Some(after) => (true, after),
            None => (false, rest.strip_prefix("end")?),
        };
        let is_prose = after.starts_with(|it: char| it.is_alphanumeric() || "`'\"/".contains(it))
            || before.ends_with(['`', '\'', '"'])
            || after.contains("keep-sorted end");
        (!is_prose).then_some(Self { is_start, before, after })
    }

    fn comment(&self) -> Option<&'static str> {
        ["<!--", "//", "#", "/*", "--", ";"].into_iter().find(|it| self.before.contains(it))
    }
}

/// The blocks of `text`, those with the most levels inside them first. Fails if a marker has no partner.
pub(super) fn blocks_of(text: &LineBuffer, rule: &Rule) -> Result<Vec<MarkedBlock>, Error> {
    static SEARCH: LazyLock<Option<Pattern>> = LazyLock::new(|| WORD.parse().ok());
    // Few texts have the word anywhere, and a search is much quicker than a reading.
    let found = SEARCH.as_ref().map(|it| text.find_all(0..text.len(), it, 0.0..0.0));
    let lines = found.transpose()?.unwrap_or_default();
    let (mut open, mut blocks) = (Vec::<MarkedBlock>::new(), Vec::new());
    let mut visit = |line: usize, comment: &[u8], is_comment: bool| {
        let comment = String::from_utf8_lossy(comment);
        let Some(marker) = Marker::of(&comment) else { return Ok(()) };
        let words_before = marker.before.trim_start_matches(|it: char| !it.is_alphanumeric());
        if !is_comment && marker.comment().is_none() && words_before.contains(' ') {
            return Ok(());
        } else if marker.is_start {
            let closers = ["-->", "*/}", "*/"].into_iter();
            let words = closers.fold(marker.after.trim(), |it, closer| it.trim_end_matches(closer));
            let (comment, words) = (marker.comment(), words.into());
            return memory::push(
                &mut open,
                MarkedBlock { start: line, end: line, height: 0, comment, words },
            );
        }
        let block =
            open.pop().ok_or(Error::refused(line, "has a `keep-sorted end` without a start"))?;
        open.last_mut().into_iter().for_each(|it| it.height = it.height.max(block.height + 1));
        memory::push(&mut blocks, MarkedBlock { end: line, ..block })
    };
    match rule {
        _ if lines.is_empty() => {}
        Rule::Format(_) | Rule::Heading | Rule::Csv => {
            read::each_comment(text, rule, |line, _, comment| visit(line, comment, true))?
        }
        // Nobody knows what a comment is here, so a marker may also have its line to itself.
        _ => {
            lines.iter().try_for_each(|&it| visit(it as usize, &text.bytes(it as usize), false))?
        }
    }
    blocks.sort_unstable_by_key(|it| (Reverse(it.height), it.start));
    open.first().map_or(Ok(blocks), |it| {
        Err(Error::refused(it.start, "has a `keep-sorted start` without an end"))
    })
}
