//! `sort --deep`: every map of a text, in one reading and one edit.

use std::ops::Range;

use super::{
    json,
    meaning::{self, Requests},
    sort::plan_by_keys,
};
use crate::{
    Error, FrontMatter, LineBuffer, Records, Rule, Sort, WarningKind, memory,
    records::{
        Siblings, Transaction,
        edit::Combined,
        read::{self, Reading},
        tree::{Body, MOST_DEPTH, TOO_DEEP, require_readable},
        validate::has_parser,
    },
};

/// Whether `text` is JSON on one line, whose members are no records.
pub(crate) fn is_json_on_one_line(text: &LineBuffer, rule: &Rule) -> bool {
    let mut filled = (0..text.len()).filter(|&line| !read::is_blank(text, line));
    rule.format().is_some_and(|it| it.is_json()) && filled.nth(1).is_none()
}

impl Transaction<'_> {
    /// Sorts each unordered body, or the part of it that lies within one of `ranges`, which rise.
    /// `is_readable` is false if the text is known to have a syntax error.
    pub(crate) fn sort_deep(
        &mut self,
        rule: &Rule,
        ranges: &[Range<usize>],
        sort: &Sort,
        is_readable: bool,
    ) -> Result<(), Error> {
        Records::require_room(self)?;
        if let Some((line, reason)) = meaning::reason_to_leave_alone(self, rule)? {
            self.warn(WarningKind::LeftAlone, line, reason);
            return Ok(());
        }
        let is_chosen = |it: &FrontMatter| {
            ranges.first().is_some_and(|range| range.start == 0 && it.lines().end <= range.end)
        };
        self.sort_maps(rule, ranges, sort, is_readable)?;
        let Some(front_matter) = FrontMatter::of(self, rule).filter(is_chosen) else {
            return Ok(());
        };
        let mut copy = front_matter.copy(self)?;
        copy.text.sort_all(&front_matter.rule, sort)?;
        copy.copy_back(self)
    }

    fn sort_maps(
        &mut self,
        rule: &Rule,
        ranges: &[Range<usize>],
        sort: &Sort,
        is_readable: bool,
    ) -> Result<(), Error> {
        let is_one_line = is_json_on_one_line(self, rule);
        let is_whole = matches!(ranges, [only] if only.len() == self.len());
        if let Some(syntax) = json::syntax_for(rule, sort).filter(|_| is_whole && is_readable) {
            let sort = if is_one_line { Self::sort_json_line } else { Self::sort_json_lines };
            match sort(self, rule, syntax) {
                Err(Error::Unclear { .. }) => {}
                outcome => return outcome,
            }
        }
        if is_one_line {
            return self.sort_lists(rule, ranges, sort, true);
        } else if sort.is_inline {
            let (len, by_lines) = (self.len(), &sort.without_inline());
            self.sort_lists(rule, ranges, sort, true)?;
            // With `-u`, lines may have gone.
            let rest = ranges.iter().map(|it| it.start..it.end.saturating_sub(len - self.len()));
            return self.sort_maps(rule, &memory::collect(rest)?, by_lines, is_readable);
        }
        // The first attempt plans while it reads, and may leave the check to a parser. If it is refused,
        // the second attempt reads the whole tree first, and its verdict counts.
        match is_readable.then(|| self.try_sort_deep(rule, ranges, sort, true)) {
            None | Some(Err(Error::Unclear { .. })) => {
                self.try_sort_deep(rule, ranges, sort, false)
            }
            Some(outcome) => outcome,
        }
    }

    fn try_sort_deep(
        &mut self,
        rule: &Rule,
        ranges: &[Range<usize>],
        sort: &Sort,
        is_quick: bool,
    ) -> Result<(), Error> {
        let mut combined = Combined::for_deep_sort(is_quick && !sort.is_unique && has_parser(rule));
        let (requests, mut unsorted, mut heights) =
            (Requests::of(self, rule)?, Vec::new(), Vec::new());
        let tree = read::each_body(self, rule, Reading::default(), is_quick, |body| {
            limit_depth(&mut heights, body)?;
            let range = ranges.get(ranges.partition_point(|range| range.end <= body.lines().start));
            let range = range.filter(|_| {
                body.is_unordered() && !requests.covers(self, Siblings::of(rule, body))
            });
            let mut plan = match range {
                Some(range) => {
                    plan_by_keys(self, &body.movable_within(self, rule, range, sort)?, sort)?
                }
                None => None,
            };
            let siblings = Siblings::of(rule, body);
            match plan
                .as_ref()
                .map_or(Ok(()), |plan| meaning::require_kept(self, siblings, plan, Some(sort)))
            {
                Err(Error::Unclear { line, cause, .. }) => {
                    plan = None;
                    memory::push(&mut unsorted, (line, cause))?
                }
                outcome => outcome?,
            }
            combined.add(self, siblings, plan, &[])
        })?;
        if is_quick {
            require_readable(&tree.errors, 0..usize::MAX)?;
        }
        ranges.iter().try_for_each(|range| require_readable(&tree.errors, range.clone()))?;
        let outcome = self.commit_any(combined.into_edit(self, rule, tree.reach, tree.errors)?);
        outcome.map_err(|error| error.while_trying(|| "sort at every depth".into()))?;
        unsorted
            .into_iter()
            .for_each(|(line, cause)| self.warn(WarningKind::LeftUnsorted, line, cause));
        Ok(())
    }
}

/// Takes the next body of a tree, and fails if too many levels lie inside it. `heights` has the start and
/// the levels of each earlier body whose parent is still to come.
pub(crate) fn limit_depth(heights: &mut Vec<(u32, u16)>, body: &Body) -> Result<(), Error> {
    let start = body.lines().start;
    let inside = std::iter::from_fn(|| heights.pop_if(|inner| inner.0 as usize >= start));
    match inside.map(|inner| inner.1).max().unwrap_or(0) + 1 {
        height if usize::from(height) > MOST_DEPTH => Err(Error::unreadable(start, TOO_DEEP)),
        height => memory::push(heights, (start as u32, height)),
    }
}
