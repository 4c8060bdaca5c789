//! One verb at many places of a text at once.

use std::ops::Range;

use super::plans::plan_for;
use crate::{
    Error, LineBuffer, Records, Rule, WarningKind, memory,
    records::{
        Siblings, Transaction,
        edit::Combined,
        named,
        read::{self, Reading, separator::find_commas},
        select::range::{Selector, ToReorder},
        tree::{Tree, require_readable},
    },
    sort::Sort,
    verbs::reorder::{
        deep::{is_json_on_one_line, limit_depth},
        meaning::Requests,
        sort::plan_by_keys,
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
    /// Puts these [columns](LineBuffer::put_columns_first) of its table first. A line in no table is an error.
    Columns(&'a [&'a str]),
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
        self.transact(|text| {
            crate::error::check_rising(lines, text.len())?;
            let (Some(&first), Some(&last)) = (lines.first(), lines.last()) else { return Ok(()) };
            let rule = &rule.resolved(text)?;
            let name = match verb {
                Verb::Columns(columns) => return text.put_columns_first_at(rule, lines, columns),
                Verb::Delete => "delete",
                Verb::MoveToStart | Verb::MoveToEnd => "move",
                Verb::CopyToEnd => "copy",
                Verb::Sort(_) => "sort",
            };
            if let Verb::Sort(sort) = verb
                && sort.is_marked
            {
                return text.sort_between_markers(
                    rule,
                    |line| lines.binary_search(&line).is_ok(),
                    sort,
                );
            } else if let Verb::Sort(sort) = verb
                && (sort.is_inline && !sort.is_deep || is_json_on_one_line(text, rule))
            {
                let ranges = memory::collect(lines.iter().map(|&line| line..line + 1))?;
                return text.sort_lists(rule, &ranges, sort, true);
            }
            let outcome = match rule {
                Rule::Line | Rule::Count(_) | Rule::Csv => {
                    text.apply_in_one_body(rule, lines, verb)
                }
                _ => text.apply_in_tree(rule, lines, verb),
            };
            outcome.map_err(|it| {
                it.while_trying(|| format!("{name} at {}", named(&(first..last + 1))))
            })
        })
    }

    /// The last of the rising `lines` at which a deletion, a copy or a move acts. A later one is in no record,
    /// or in one that has had its turn.
    #[doc(hidden)]
    pub fn last_line_to_act_at(
        &self,
        rule: &Rule,
        lines: &[usize],
    ) -> Result<Option<usize>, Error> {
        if matches!(rule, Rule::Line | Rule::Count(_) | Rule::Csv) {
            let records = Records::all(self, rule)?;
            let record = lines.last().and_then(|&line| records.lines(records.index_at(line)));
            return Ok(record.and_then(|it| lines.iter().copied().find(|line| it.contains(line))));
        }
        let tree = read::tree(self, rule, Reading::default())?;
        Ok(marked_records(self, &tree, rule, lines, Verb::Delete)?.last_line)
    }
}

impl Transaction<'_> {
    fn apply_in_one_body(&mut self, rule: &Rule, lines: &[usize], verb: Verb) -> Result<(), Error> {
        let records = Records::all(self, rule)?;
        let siblings = records.siblings();
        let mut marked =
            memory::collect(lines.iter().flat_map(|&it| siblings.touched_by(&(it..it + 1))))?;
        marked.dedup();
        if marked.is_empty() || matches!(verb, Verb::Sort(_)) {
            self.warn_of_no_record(lines[0], verb);
        }
        let plan = plan_for(self, siblings, &marked, verb)?;
        plan.map_or(Ok(()), |plan| self.apply(&records, plan).map(drop))
    }

    fn warn_of_no_record(&mut self, line: usize, verb: Verb) {
        let reason = match verb {
            Verb::Sort(_) => {
                "no marked line has a record with children: sort --only /re/ sorts those records themselves"
            }
            _ => "no marked line is in a record",
        };
        self.warn(WarningKind::NothingToOrder, line, reason);
    }

    fn apply_in_tree(&mut self, rule: &Rule, lines: &[usize], verb: Verb) -> Result<(), Error> {
        Records::require_room(self)?;
        let mut tree = read::tree(self, rule, Reading::default())?;
        let mut heights = Vec::new();
        tree.bodies.iter().try_for_each(|body| limit_depth(&mut heights, body))?;
        let Marked { records: mut marked, leaves, .. } =
            marked_records(self, &tree, rule, lines, verb)?;
        marked.sort_unstable();
        marked.dedup();
        if marked.is_empty() && leaves.is_empty() {
            self.warn_of_no_record(lines[0], verb);
            return Ok(());
        } else if let (Verb::CopyToEnd, Some(line)) =
            (verb, sections_below_keys(&tree, rule, &marked))
        {
            // Keys and sections have an end each, and a body takes only one insertion at a time.
            let (keys, sections) = lines.split_at(lines.partition_point(|&it| it < line));
            self.apply_in_tree(rule, sections, verb)?;
            return self.apply_in_tree(rule, keys, verb);
        }
        let lines_of = |body: usize| tree.bodies[body].lines();
        if let Verb::Sort(sort) = verb {
            marked.iter().try_for_each(|it| require_readable(&tree.errors, lines_of(it.0)))?;
            if sort.is_deep {
                let ranges = memory::collect(marked.iter().map(|it| lines_of(it.0)).chain(leaves))?;
                return self.sort_deep(rule, &outermost(ranges), sort, tree.errors.is_empty());
            }
        }
        let (mut combined, mut marked) = (Combined::default(), &marked[..]);
        let (requests, meter) =
            (Requests::of(self, rule)?, self.meter(0.0..1.0, tree.bodies.len()));
        // Why the first body had nothing to sort, until a later one has something.
        let (mut idle, mut has_work) = (None, false);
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
                    let movable = body.movable_within(self, rule, &body.lines(), sort)?;
                    let plan = plan_by_keys(self, &movable, sort)?;
                    plan.iter()
                        .try_for_each(|it| movable.require_meaning_kept(self, it, Some(sort)))?;
                    if !has_work {
                        let reason = plan
                            .is_none()
                            .then(|| movable.why_no_order(self, Some(sort)))
                            .flatten();
                        has_work = reason.is_none();
                        idle = idle.or(reason.map(|it| (movable.lines().start, it)));
                    }
                    plan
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
        if let Some((line, reason)) = idle.filter(|_| !has_work) {
            self.warn(WarningKind::NothingToOrder, line, reason);
        }
        self.commit_any(combined.into_edit(self, rule, tree.reach, tree.errors)?)
    }
}

/// The first line of a body's sections, if `marked` has some of them and some of the plain keys above them.
fn sections_below_keys(tree: &Tree, rule: &Rule, marked: &[(usize, usize)]) -> Option<usize> {
    marked.chunk_by(|one, other| one.0 == other.0).find_map(|own| {
        let siblings = Siblings::of(rule, &tree.bodies[own[0].0]);
        let first = siblings.first_section()?;
        (own[0].1 < first && first <= own[own.len() - 1].1)
            .then(|| siblings.at(first).lines().start)
    })
}

/// Those of `ranges` that lie inside no other, in rising order.
fn outermost(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_unstable_by_key(|range| (range.start, std::cmp::Reverse(range.end)));
    ranges.dedup_by(|later, outer| later.end <= outer.end);
    ranges
}

/// What some marked lines stand for.
#[derive(Default)]
struct Marked {
    /// Each as the indices of its body and of itself. For a sort it is the first record of the body to be sorted.
    records: Vec<(usize, usize)>,
    /// The lines of the records without children, in which `sort --deep --inline` may still find maps.
    leaves: Vec<Range<usize>>,
    /// The last of the lines that names one of `records`.
    last_line: Option<usize>,
}

fn marked_records(
    text: &LineBuffer,
    tree: &Tree,
    rule: &Rule,
    lines: &[usize],
    verb: Verb,
) -> Result<Marked, Error> {
    let (selector, mut marked, mut gone_before) = (Selector::new(tree)?, Marked::default(), 0);
    for line in lines.iter().map(|&line| line..line + 1) {
        // As in ed, a line that has been moved or deleted is no longer marked. A record is copied only once, too.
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
        if let Some(mark) = mark {
            memory::push(&mut marked.records, mark)?;
            marked.last_line = Some(line.start);
        } else if let Verb::Sort(sort) = verb {
            require_readable(&tree.errors, siblings.span(chosen.clone()))?;
            if sort.is_inline && !chosen.is_empty() {
                memory::push(&mut marked.leaves, siblings.span(chosen.clone()))?;
            }
        }
        if !matches!(verb, Verb::Sort(_)) && !chosen.is_empty() {
            gone_before = siblings.span(chosen).end;
        }
    }
    Ok(marked)
}
