//! Whether a range means records or lines, when the user has named no rule.
//!
//! ```text
//! 1  b:         1,3sort  takes records, as the range is two whole siblings
//! 2    x: 1     1sort    takes the children of `b`, which starts in that line
//! 3  a: 2       2,3sort  takes lines, as the range cuts through `b`
//! ```

use std::{ops::Range, path::Path};

use super::{find::without_blank_ends, range::Selector};
use crate::{
    Error, LineBuffer, Query, Records, Rule, memory,
    records::{
        read::{self, Reading},
        validate,
    },
};

impl Rule {
    /// Whether the file at `path` surely has records under this rule, which [`for_file`](Self::for_file) gave
    /// for its `text`. That is false for an unknown format, and for a log that is no more than its lines.
    #[doc(hidden)]
    pub fn surely_fits(&self, path: Option<&Path>, text: &LineBuffer) -> Result<bool, Error> {
        let Some(format) = self.format() else { return Ok(*self == Self::Csv) };
        Records::require_room(text)?;
        if format.is_log() {
            let count = read::count_timestamps(text)?;
            return Ok(0 < count && count < text.len());
        } else if !format.is_json() || Self::Auto.for_file(path, &LineBuffer::new()) == *self {
            return Ok(true);
        }
        // No name says that this is JSON. Lines such as `[3]` only look like it, so its first value must have
        // several lines, and all of it must parse.
        let mut lines = (0..text.len()).map(|line| text.bytes(line));
        let first = lines.find(|it| !it.trim_ascii().is_empty()).unwrap_or_default();
        let is_closed = matches!(first.trim_ascii_end(), [.., b']' | b'}']);
        Ok(!is_closed && validate::parses(text, self)?)
    }
}

impl Records {
    /// The records that a new order of `lines`, or with `None` of the whole text, is for under `rule`.
    /// Gives `None` unless the lines are whole records, or the start of one that has children.
    pub(super) fn if_whole(
        text: &LineBuffer,
        rule: &Rule,
        lines: Option<Range<usize>>,
    ) -> Result<Option<Self>, Error> {
        let all = without_blank_ends(text, 0..text.len());
        let filled = lines.clone().map(|lines| without_blank_ends(text, lines));
        let Some((lines, filled)) = lines.clone().zip(filled).filter(|it| it.1 != all) else {
            let records = Self::select(text, rule, Query::Reorder(lines))?;
            return Ok(Some(records)
                .filter(|it| !it.is_empty() || !it.is_readable() || *rule == Rule::Csv));
        };
        let records = Self::at(text, rule, lines.clone())?;
        let Some(first) = records.siblings().items(records.chosen()).next() else {
            // The header of a table stands for its rows.
            return records.rows_below(text, &lines);
        };
        let first = records.siblings().at(first);
        let has_start = filled.start <= first.key_line();
        if has_start && lines.len() == 1 {
            return first.has_children.then(|| records.or_children(text)).transpose();
        } else if has_start && records.chosen_lines().end <= filled.end {
            return records.or_children(text).map(Some);
        }
        records.rows_below(text, &lines)
    }

    /// The rows among `lines` of the Markdown table whose header is there, or all its rows if `lines` have
    /// only the header. That table is these records, or lies inside the chosen one.
    fn rows_below(self, text: &LineBuffer, lines: &Range<usize>) -> Result<Option<Self>, Error> {
        if !self.rule.format().is_some_and(|it| it.has_tables()) {
            return Ok(None);
        }
        let mut rows = match self.or_children(text) {
            Err(Error::Unclear { .. }) => return Ok(None),
            rows => rows?,
        };
        let header = rows.body.header();
        if header.end < lines.end {
            rows.choose_lines(lines.clone());
        }
        Ok((lines.start < header.end && header.start < lines.end).then_some(rows))
    }

    /// Keeps those of the rising `lines` at which a record or a table starts, or that lie between records.
    #[doc(hidden)]
    pub fn retain_starts(
        text: &LineBuffer,
        rule: &Rule,
        lines: &mut Vec<usize>,
    ) -> Result<(), Error> {
        let tree = read::tree(text, rule, Reading::default())?;
        let mut headers = memory::collect(tree.bodies.iter().flat_map(|it| it.header()))?;
        headers.sort_unstable();
        let selector = Selector::new(&tree)?;
        lines.retain(|&line| {
            let body = selector.body(Some(line..line + 1)).ok().flatten();
            let record = body.and_then(|body| tree.bodies[body].record_at(line));
            record.is_none_or(|it| line <= it.key_line()) || headers.binary_search(&line).is_ok()
        });
        Ok(())
    }
}
