//! The lines that an edit cannot affect: the siblings before and after it, at every level around it.
//! Without them a text is still well-formed, so a parser or a command can work on a short copy.

use std::ops::Range;

use crate::records::{Records, Siblings};

impl Records {
    /// The lines of the far siblings of `part`, in rising order. If `keeps_last`, the last of these
    /// records is not among them: it shows whether a last record has a separator.
    pub(crate) fn far_siblings(&self, part: &Range<usize>, keeps_last: bool) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        for (level, body) in self.path().enumerate() {
            let siblings = Siblings::of(&self.rule, body);
            // The first record may have the `- ` of its parent, or lack the comma of the others.
            let first = siblings.get(usize::from(body.shares_first_line || body.prefix.is_some()));
            if let (Some(first), Some(touched)) =
                (first, siblings.get(siblings.index_at(part.start)))
            {
                ranges.push(first.lines().start..touched.lines().start.min(part.start));
            }
            let last = siblings.index_at(part.end);
            let next = last
                + usize::from(siblings.get(last).is_some_and(|it| it.lines().start < part.end));
            let end =
                siblings.len().saturating_sub(usize::from(keeps_last && level == self.outer.len()));
            if next < end {
                // The comments above the next record stay, since a block scalar could swallow them.
                ranges.push(siblings.at(next).key_line()..siblings.at(end - 1).lines().end);
            }
        }
        ranges.retain(|range| !range.is_empty());
        ranges.sort_by_key(|range| range.start);
        ranges
    }
}

/// The parts of `lines` that lie outside all of `gaps`, which rise.
pub(crate) fn without(lines: Range<usize>, gaps: &[Range<usize>]) -> Vec<Range<usize>> {
    let starts = [lines.start].into_iter().chain(gaps.iter().map(|gap| gap.end));
    let ends = gaps.iter().map(|gap| gap.start).chain([lines.end]);
    starts.zip(ends).map(|(start, end)| start..end).collect()
}
