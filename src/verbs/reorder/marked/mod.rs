//! `sort --marked`: the records between the comments of Google's keep-sorted.
//!
//! ```text
//! # keep-sorted start -V      the words after `start` are flags of `sort`
//! v9
//! v10
//! # keep-sorted end
//! ```

use std::{
    ops::Range,
    sync::{Arc, LazyLock},
};

use crate::{
    Error, LineBuffer, Pattern, Records, Rule, Sort, WarningKind, memory,
    records::{Record, Transaction, read, tree::Role},
};

const WORD: &str = "keep-sorted";

/// The lines between two markers, and the words after `start`.
struct MarkedBlock {
    lines: Range<usize>,
    words: String,
}

impl Transaction<'_> {
    /// Sorts each block for whose start marker's line `is_wanted` holds.
    pub(crate) fn sort_between_markers(
        &mut self,
        rule: &Rule,
        is_wanted: impl Fn(usize) -> bool,
        sort: &Sort,
    ) -> Result<(), Error> {
        let mut blocks = blocks_of(self, rule)?;
        blocks.retain(|block| is_wanted(block.lines.start - 1));
        // From the last start up, so that an inner block comes before the one around it.
        blocks.sort_unstable_by_key(|block| block.lines.start);
        let earlier_warnings = self.warnings.len();
        while let Some(MarkedBlock { lines, words }) = blocks.pop() {
            let (marker, len) = (lines.start - 1, self.len());
            match with_flags(sort, &words).map_err(|cause| Error::refused(marker, cause))? {
                Some(sort) => self.sort_block(rule, lines, &sort)?,
                None => self.warn(
                    WarningKind::LeftAlone,
                    marker,
                    "has an option of keep-sorted, and no flag of sort",
                ),
            }
            let around = blocks
                .iter_mut()
                .take_while(|_| self.len() < len)
                .filter(|it| it.lines.end > marker);
            around.for_each(|block| block.lines.end -= len - self.len());
        }
        // A block with one record is in order. The blocks have come last first.
        let own = self.withdraw_warnings(earlier_warnings).into_iter().rev();
        own.filter(|it| it.kind != WarningKind::NothingToOrder).for_each(|it| self.add_warning(it));
        Ok(())
    }

    fn sort_block(&mut self, rule: &Rule, lines: Range<usize>, sort: &Sort) -> Result<(), Error> {
        if sort.is_inline && !sort.is_deep {
            return self.sort_inline(rule, lines, sort);
        } else if lines.clone().filter(|&line| !read::is_blank(self, line)).nth(1).is_none() {
            return Ok(());
        }
        let mut records = Records::at(self, rule, lines.clone())?;
        let has_none = records.chosen().is_empty() || records.chosen_lines().start < lines.start;
        if has_none && rule.format().is_some_and(|it| it.is_prose()) {
            // The lines of a paragraph are no records of prose.
            return self.sort_records(
                &mut Records::at(self, &Rule::Line, lines)?,
                &sort.clone().in_groups(),
            );
        }
        records.end_section_at(self, lines.end);
        let keys =
            records.siblings().items(records.chosen()).map(|index| records.siblings().at(index));
        if keys.into_iter().any(|it| it.lines().start < lines.start || lines.end < it.lines().end) {
            return Err(Error::refused(
                lines.start - 1,
                "starts a marked block that is only a part of a record",
            ));
        }
        self.sort_records(&mut records, sort)
    }
}

impl Records {
    /// A section lasts up to the next one, and so takes in the end marker at `line`. This ends the last chosen
    /// section above that, and leaves the rest of it in place.
    fn end_section_at(&mut self, text: &LineBuffer, line: usize) {
        let index = self.chosen.end.saturating_sub(1);
        let last = self
            .siblings()
            .get(index)
            .filter(|it| it.role == Role::Section && it.lines().contains(&line));
        let Some(last) = last.filter(|it| it.key_line() < line) else { return };
        let end = (0..line).rfind(|&it| !read::is_blank(text, it)).map_or(line, |it| it + 1);
        let parts = [
            Record { end: end as u32, code_end: None, ..last },
            Record::new(line..last.lines().end, Role::BarrierComment),
        ];
        Arc::make_mut(&mut self.body).records.splice(index..=index, parts);
    }
}

/// The blocks of `text`. Fails if a marker has no partner.
fn blocks_of(text: &LineBuffer, rule: &Rule) -> Result<Vec<MarkedBlock>, Error> {
    static SEARCH: LazyLock<Option<Pattern>> = LazyLock::new(|| WORD.parse().ok());
    let (mut open, mut blocks) = (Vec::new(), Vec::new());
    // Few texts have the word anywhere, and a search is much quicker than a reading.
    if SEARCH.as_ref().map_or(Ok(None), |it| text.find(0..text.len(), it))?.is_none() {
        return Ok(blocks);
    }
    read::each_comment(text, rule, |line, _, comment| {
        let comment = String::from_utf8_lossy(comment);
        let words = comment
            .trim_start_matches(|it: char| !it.is_alphanumeric())
            .strip_prefix(WORD)
            .unwrap_or_default();
        let words =
            words.trim_end().trim_end_matches("-->").trim_end_matches("*/}").trim_end_matches("*/");
        let words = words.strip_prefix(' ').unwrap_or_default().trim();
        match words.split_once(' ').unwrap_or((words, "")) {
            ("start", flags) => memory::push(&mut open, (line, flags.to_owned())),
            ("end", _) => {
                let (start, words) = open
                    .pop()
                    .ok_or(Error::refused(line, "has a `keep-sorted end` without a start"))?;
                memory::push(
                    &mut blocks,
                    MarkedBlock { lines: start + 1..line.max(start + 1), words },
                )
            }
            _ => Ok(()),
        }
    })?;
    open.first().map_or(Ok(blocks), |it| {
        Err(Error::refused(it.0, "has a `keep-sorted start` without an end"))
    })
}

/// `sort` with the flags in `words` too, or `None` if those are options of keep-sorted, such as `numeric=yes`.
fn with_flags(sort: &Sort, words: &str) -> Result<Option<Sort>, String> {
    let is_option = |word: &str| {
        word.split_once('=')
            .is_some_and(|it| it.0.chars().all(|c| c.is_ascii_lowercase() || c == '_'))
    };
    let mut common = sort.clone();
    let pattern = common.pattern.take();
    match format!("{common} {words}").parse::<Sort>() {
        Ok(mut own) => {
            (own.is_marked, own.pattern) = (false, own.pattern.or(pattern));
            Ok(Some(own))
        }
        Err(_) if words.split(' ').any(is_option) => Ok(None),
        Err(error) => Err(format!("has a marker with wrong flags: {error}")),
    }
}
