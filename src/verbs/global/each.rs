//! One verb at many places of a text at once.

use std::ops::Range;

use crate::{
    Error, LineBuffer, Records, Rule, WarningKind, memory,
    records::{
        Plan, Siblings, apply,
        edit::Combined,
        named,
        read::{self, Reading, separator::find_commas},
        select::range::{Selector, ToReorder},
        tree::{Body, MOST_DEPTH, TOO_DEEP, Tree, require_readable},
        validate::has_parser,
    },
    sort::Sort,
    verbs::reorder::{
        meaning::{self, Requests},
        stale::{plan_by_keys, plan_sort},
    },
};

/// What [`LineBuffer::apply_at_each`] does to the record at each line.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Verb<'a> {
    /// Deletes it.
    Delete,
    /// Makes it the first of its siblings, so that several end up in reverse.
    MoveToStart,
    /// Makes it the last of its siblings.
    MoveToEnd,
    /// Adds a copy of it after the last of its siblings.
    CopyToEnd,
    /// Sorts its children, unless a comment says `do not sort`.
    Sort(&'a Sort),
}

/// # Records: one verb at many lines
impl LineBuffer {
    /// Applies `verb` to the innermost record at each of `lines`, which are in rising order, with the
    /// result of one call for each. A line in no record is passed over.
    /// One undo step. O(bytes), however many the lines are.
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidOrder`] unless `lines` rise and exist.
    /// - [`Error::Unclear`] if the text has a syntax error there, or the result would not read as planned.
    /// - [`Error::InvalidKey`] from a sort, and [`Error::Cancelled`].
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Verb};
    /// let mut buffer = LineBuffer::from("[a]\nz = 1\ny = 2\n[b]\nz = 1\ny = 2\n");
    /// let tables = buffer.matching_lines(0..buffer.len(), &r"^\[".parse()?)?;
    /// buffer.apply_at_each(&"toml".parse()?, &tables, Verb::Sort(&Default::default()))?;
    /// assert_eq!(buffer.to_string(), "[a]\ny = 2\nz = 1\n[b]\ny = 2\nz = 1\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn apply_at_each(&mut self, rule: &Rule, lines: &[usize], verb: Verb) -> Result<(), Error> {
        crate::error::check_rising(lines, self.len())?;
        let (Some(&first), Some(&last)) = (lines.first(), lines.last()) else { return Ok(()) };
        let name = match verb {
            Verb::Delete => "delete",
            Verb::MoveToStart | Verb::MoveToEnd => "move",
            Verb::CopyToEnd => "copy",
            Verb::Sort(_) => "sort",
        };
        if let Verb::Sort(sort @ Sort { is_inline: true, is_deep: false, .. }) = verb {
            let ranges = memory::collect(lines.iter().map(|&line| line..line + 1))?;
            return self.sort_lists(&rule.for_file(None, self), &ranges, sort);
        }
        let outcome = match &rule.for_file(None, self) {
            rule @ (Rule::Line | Rule::Count(_) | Rule::Csv) => {
                self.apply_in_one_body(rule, lines, verb)
            }
            rule => self.apply_in_tree(rule, lines, verb),
        };
        outcome.map_err(|it| it.while_trying(|| format!("{name} at {}", named(&(first..last + 1)))))
    }

    fn apply_in_one_body(&mut self, rule: &Rule, lines: &[usize], verb: Verb) -> Result<(), Error> {
        let records = Records::all(self, rule)?;
        let siblings = records.siblings();
        let mut marked =
            memory::collect(lines.iter().flat_map(|&it| siblings.touched_by(&(it..it + 1))))?;
        marked.dedup();
        let plan = plan_for(self, siblings, &marked, verb)?;
        plan.map_or(Ok(()), |plan| apply(self, &records, plan).map(drop))
    }

    fn apply_in_tree(&mut self, rule: &Rule, lines: &[usize], verb: Verb) -> Result<(), Error> {
        Records::require_room(self)?;
        let mut tree = read::tree(self, rule, Reading::default())?;
        let mut heights = Vec::new();
        tree.bodies.iter().try_for_each(|body| limit_depth(&mut heights, body))?;
        let mut marked = marked_records(self, &tree, rule, lines, verb)?;
        marked.sort_unstable();
        marked.dedup();
        let lines_of = |body: usize| tree.bodies[body].lines();
        if let Verb::Sort(sort) = verb {
            marked.iter().try_for_each(|it| require_readable(&tree.errors, lines_of(it.0)))?;
            if sort.is_deep {
                let ranges = memory::collect(marked.iter().map(|it| lines_of(it.0)))?;
                return self.sort_deep(rule, &outermost(ranges), sort, tree.errors.is_empty());
            }
        }
        let (mut combined, mut marked) = (Combined::default(), &marked[..]);
        let (requests, meter) = (Requests::of(self)?, self.meter(0.0..1.0, tree.bodies.len()));
        for (index, body) in tree.bodies.iter_mut().enumerate() {
            if index % 1024 == 1023 {
                meter.advance(1024)?;
            }
            let own;
            (own, marked) = marked.split_at(marked.partition_point(|it| it.0 == index));
            if *rule == Rule::Indent && !own.is_empty() {
                find_commas(self, body);
            }
            let plan = match verb {
                Verb::Sort(sort)
                    if !own.is_empty() && !requests.covers(self, Siblings::of(rule, body)) =>
                {
                    let places = places_within(self, rule, body, &body.lines(), sort)?;
                    plan_sort(self, Siblings::of(rule, body), places, sort)?
                }
                _ => {
                    // A copy leaves its original alone, so that may be unreadable.
                    own.iter().filter(|_| !matches!(verb, Verb::CopyToEnd)).try_for_each(|it| {
                        require_readable(&tree.errors, body.records[it.1].lines())
                    })?;
                    let indices = memory::collect(own.iter().map(|it| it.1))?;
                    plan_for(self, Siblings::of(rule, body), &indices, verb)?
                }
            };
            combined.add(self, Siblings::of(rule, body), plan, &tree.errors)?;
        }
        drop(tree.bodies);
        combined.commit(self, rule, tree.reach, tree.errors)
    }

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
        let mut filled = (0..self.len()).filter(|&line| !read::is_blank(self, line));
        if rule.format().is_some_and(|it| it.is_json()) && filled.nth(1).is_none() {
            return self.sort_lists(rule, ranges, sort);
        } else if sort.is_inline {
            let (len, by_lines) = (self.len(), &Sort { is_inline: false, ..sort.clone() });
            return self.atomically(|text| {
                text.sort_lists(rule, ranges, sort)?;
                // With `-u`, lines may have gone.
                let rest =
                    ranges.iter().map(|it| it.start..it.end.saturating_sub(len - text.len()));
                text.sort_deep(rule, &memory::collect(rest)?, by_lines, is_readable)
            });
        }
        // The quick way reads and plans at once, and may leave the check to a parser. If anything is
        // amiss, the careful way decides.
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
        let (requests, mut unsorted, mut heights) = (Requests::of(self)?, Vec::new(), Vec::new());
        let tree = read::each_body(self, rule, Reading::default(), is_quick, |body| {
            limit_depth(&mut heights, body)?;
            let range = ranges.get(ranges.partition_point(|range| range.end <= body.lines().start));
            let range = range.filter(|_| {
                body.is_unordered() && !requests.covers(self, Siblings::of(rule, body))
            });
            let places =
                range.map_or(Ok(0..0), |range| places_within(self, rule, body, range, sort))?;
            let siblings = Siblings::of(rule, body);
            let mut plan = plan_by_keys(self, siblings, places, sort)?;
            match plan.as_ref().map_or(Ok(()), |plan| meaning::require_kept(self, siblings, plan)) {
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
        let outcome = combined.commit(self, rule, tree.reach, tree.errors);
        outcome.map_err(|error| error.while_trying(|| "sort at every depth".into()))?;
        unsorted
            .into_iter()
            .for_each(|(line, cause)| self.warn(WarningKind::LeftUnsorted, line, cause));
        Ok(())
    }
}

/// Takes the next body of a tree, and fails if too many levels lie inside it. `heights` has the start and
/// the levels of each earlier body whose parent is still to come.
fn limit_depth(heights: &mut Vec<(u32, u16)>, body: &Body) -> Result<(), Error> {
    let start = body.lines().start;
    let inside = std::iter::from_fn(|| heights.pop_if(|inner| inner.0 as usize >= start));
    match inside.map(|inner| inner.1).max().unwrap_or(0) + 1 {
        height if usize::from(height) > MOST_DEPTH => Err(Error::unreadable(start, TOO_DEEP)),
        height => memory::push(heights, (start as u32, height)),
    }
}

/// Those of `ranges` that lie inside no other, in rising order.
fn outermost(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_unstable_by_key(|range| (range.start, std::cmp::Reverse(range.end)));
    ranges.dedup_by(|later, outer| later.end <= outer.end);
    ranges
}

/// The indices of the records of `body` that lie within `lines`. Detaches the titles that `sort` leaves.
fn places_within(
    text: &LineBuffer,
    rule: &Rule,
    body: &mut Body,
    lines: &Range<usize>,
    sort: &Sort,
) -> Result<Range<usize>, Error> {
    let first = body.records.partition_point(|record| record.lines().start < lines.start);
    let places = first..body.index_at(lines.end).max(first);
    let titled = Siblings::of(rule, body).titled(text, places.clone(), None, sort.is_grouped)?;
    body.leave_titles(&titled);
    Ok(places)
}

/// The record that each of `lines` names, as the indices of its body and of itself. For a sort it is the
/// first record of the body to be sorted.
fn marked_records(
    text: &LineBuffer,
    tree: &Tree,
    rule: &Rule,
    lines: &[usize],
    verb: Verb,
) -> Result<Vec<(usize, usize)>, Error> {
    let (selector, mut marked, mut gone_before) = (Selector::new(tree)?, Vec::new(), 0);
    for line in lines.iter().map(|&line| line..line + 1) {
        // As in ed, a line that has been moved or deleted is no longer marked.
        let body =
            if line.start < gone_before { None } else { selector.body(Some(line.clone()))? };
        let Some(body) = body else { continue };
        let siblings = Siblings::of(rule, &tree.bodies[body]);
        let chosen = siblings.named_by(text, &line);
        let mark = match (verb, siblings.to_reorder(chosen.clone(), Some(&line))) {
            (Verb::Sort(_), ToReorder::ChildrenOf(parent)) => {
                let inside = tree.inside(body, siblings.at(parent));
                tree.body_to_reorder(&inside, Some(&line), rule.format().is_some())?
                    .map(|it| (it, 0))
            }
            (Verb::Sort(_), ToReorder::Siblings(rows)) => (rows.len() > 1).then_some((body, 0)),
            _ => chosen.clone().next().map(|record| (body, record)),
        };
        if mark.is_none() && matches!(verb, Verb::Sort(_)) {
            require_readable(&tree.errors, siblings.span(chosen.clone()))?;
        }
        mark.into_iter().try_for_each(|mark| memory::push(&mut marked, mark))?;
        if !matches!(verb, Verb::Sort(_) | Verb::CopyToEnd) && !chosen.is_empty() {
            gone_before = siblings.span(chosen).end;
        }
    }
    Ok(marked)
}

/// What `verb` does to the `marked` ones of `siblings`, one after the other.
fn plan_for(
    text: &LineBuffer,
    siblings: Siblings,
    marked: &[usize],
    verb: Verb,
) -> Result<Option<Plan>, Error> {
    let (Some(&first), Some(&last), len) = (marked.first(), marked.last(), siblings.len()) else {
        return Ok(None);
    };
    match verb {
        Verb::Sort(_) => Ok(None),
        Verb::Delete => {
            // With a sibling on either side, the gaps beside the deleted ones are in the plan.
            let places = first.saturating_sub(1)..len.min(last + 2);
            let kept = unmarked(places.clone(), marked).map(|index| (index - places.start) as u32);
            Ok(Some(Plan::order(places.clone(), memory::collect(kept)?)))
        }
        Verb::CopyToEnd => {
            let gap = siblings.outer_gaps(first..first + 1).1;
            let spacing = if len > 1 { siblings.gap_before(gap.clamp(1, len - 1)) } else { 0..0 };
            let pieces =
                marked.iter().flat_map(|&index| [spacing.clone(), siblings.at(index).lines()]);
            let lines = text.excerpt(&memory::collect(pieces.skip(1))?)?;
            Plan::insert(text, siblings, gap, &lines.copy(0..lines.len())?).map(Some)
        }
        Verb::MoveToStart | Verb::MoveToEnd => {
            plan_moves(siblings, marked, matches!(verb, Verb::MoveToEnd))
        }
    }
}

fn unmarked(indices: Range<usize>, marked: &[usize]) -> impl Iterator<Item = usize> {
    let mut rest = marked.iter().peekable();
    indices.filter(move |index| rest.next_if_eq(&index).is_none())
}

/// Each marked record goes to the start or the end, and takes along the gap on that side of it.
fn plan_moves(
    siblings: Siblings,
    marked: &[usize],
    is_to_end: bool,
) -> Result<Option<Plan>, Error> {
    let mut order = memory::collect(0..siblings.len() as u32)?;
    let has_gaps = siblings.even.is_none();
    let mut gaps = memory::collect((0..siblings.len() as u32).take_while(|_| has_gaps))?;
    // Keys stay above the tables that follow them, so each of the two has a start and an end.
    let sections = siblings.first_section().unwrap_or(0);
    for marked in <[_; 2]>::from(marked.split_at(marked.partition_point(|&it| it < sections))) {
        let Some(&first) = marked.first() else { continue };
        let (start, end) = siblings.outer_gaps(first..first + 1);
        let marked = &marked[..marked.partition_point(|&it| it < end || !is_to_end)];
        let (moved, others) = (
            marked.iter().copied(),
            unmarked(start..end.max(marked[marked.len() - 1] + 1), marked),
        );
        let indices: Box<dyn Iterator<Item = usize>> = if is_to_end {
            Box::new(others.chain(moved))
        } else {
            Box::new(moved.rev().chain(others))
        };
        let mut len = 0;
        for (place, index) in order[start..].iter_mut().zip(indices) {
            (*place, len) = (index as u32, len + 1);
        }
        if has_gaps {
            // The record that was at that end has no gap to take along.
            let (offset, edge) = if is_to_end { (1, end as u32) } else { (0, start as u32) };
            let taken =
                order[start..start + len].iter().map(|it| it + offset).filter(|&it| it != edge);
            gaps[start + 1..].iter_mut().zip(taken).for_each(|(gap, taken)| *gap = taken);
            if is_to_end && marked.len() > 1 && marked.last() == Some(&(end - 1)) {
                gaps[end + 1 - marked.len()..end].rotate_left(1);
            }
        }
    }
    let is_moved = |&place: &usize| {
        order[place] as usize != place || gaps.get(place).is_some_and(|&it| it as usize != place)
    };
    let mut moved = (0..order.len()).filter(is_moved);
    let Some(first) = moved.next() else { return Ok(None) };
    let last = moved.next_back().unwrap_or(first);
    let places =
        first - usize::from(gaps.get(first).is_some_and(|&it| it as usize != first))..last + 1;
    let trimmed = |all: &[u32]| {
        memory::collect(all[places.clone()].iter().map(|it| it - places.start as u32))
    };
    let (order, gaps) = (trimmed(&order)?, has_gaps.then(|| trimmed(&gaps)).transpose()?);
    Ok(Some(Plan::Order { places, order, gaps }))
}
