//! The one check of an edit: the changed lines are read again, and each expected record must be found
//! with its start, its end and its parent.

use super::expected::{Expected, Parent, SiblingRun};
use crate::{
    Error, LineBuffer, Rule, memory,
    records::{
        Record, Records, Siblings,
        read::{self, Reading, is_blank},
        select::excerpt::read_excerpt,
        tree::{Body, BodyKind, Dialect, EMPTY_BODY, Reach, Role, SyntaxError, Tree},
        validate::has_parser,
    },
    work,
};

pub(super) const MISREAD: &str =
    "would be read as part of the record above it, or at another depth";

/// Fails unless `text` has the `expected` records, and no syntax error that `scope` did not have before
/// the edit. Errors name lines as they were then, which `line_before` tells. Returns what it has read.
pub(super) fn check(
    text: &LineBuffer,
    scope: &Records,
    expected: &mut Expected,
    line_before: &dyn Fn(usize) -> usize,
) -> Result<Tree, Error> {
    let siblings = scope.siblings();
    if scope.rule == Rule::Line || siblings.even.is_some() || siblings.body.is_from_caller {
        return Ok(Tree::default());
    }
    expected.runs.sort_unstable_by_key(|run| run.line);
    let wanted = if let [only] = &expected.runs[..] { Some(only.line as usize) } else { None };
    let reading = Reading { dialect: siblings.dialect(), wanted, ..Reading::default() };
    require_same_header(text, siblings, expected)?;

    if scope.rule == Rule::Csv && has_rows(text, siblings, expected) {
        return Ok(Tree::default());
    }
    if let Some(tree) = read_excerpt(text, scope, expected.part.clone(), reading)? {
        let mut comparison = Comparison::new(text, siblings, expected)?;
        tree.bodies.iter().try_for_each(|body| comparison.visit(body))?;
        match comparison.first_difference() {
            None => return Ok(tree),
            // In a data format, an excerpt without errors reads as the whole text does. That keeps a refusal quick.
            Some(line)
                if has_parser(&scope.rule) && scope.is_readable() && tree.errors.is_empty() =>
            {
                return Err(Error::refused(line_before(line), MISREAD));
            }
            Some(_) => {}
        }
    }
    // An excerpt can mislead, as when it ends inside a string. So here only the whole text can fail the check.
    let mut comparison = Comparison::new(text, siblings, expected)?;
    let may_stream = scope.is_empty() && scope.is_readable();
    let tree =
        match read::each_body(text, &scope.rule, reading, may_stream, |it| comparison.visit(it)) {
            Err(Error::Unclear { line, cause, .. }) => {
                Err(Error::refused(line_before(line), would(&cause)))
            }
            outcome => outcome,
        }?;
    let mut known = memory::collect(scope.errors.iter().map(|error| error.lines.start))?;
    known.sort_unstable();
    // Someone who deletes all of a block is about to write another.
    let is_meant = |error: &SyntaxError| error.cause == EMPTY_BODY && expected.growth < 0;
    let is_new = |it: &&SyntaxError| {
        known.binary_search(&line_before(it.lines.start)).is_err() && !is_meant(it)
    };
    if let Some(error) = tree.errors.iter().find(is_new) {
        return Err(Error::refused(line_before(error.lines.start), would(error.cause)));
    }
    let opens_more =
        tree.errors.is_empty() && tree.reach == Reach::LeftOpen && scope.reach != Reach::LeftOpen;
    match comparison.first_difference().or(opens_more.then_some(expected.part.start)) {
        Some(line) => Err(Error::refused(line_before(line), MISREAD)),
        None => Ok(tree),
    }
}

/// Whether the part of a CSV file is just the expected rows. This needs no second list of them, and uses all cores.
fn has_rows(text: &LineBuffer, siblings: Siblings, expected: &Expected) -> bool {
    let (rows, separator) = (&expected.records, siblings.dialect().map_or(b',', |it| it.separator));
    let stretches = work::each(work::chunks(0..rows.len()), |indices| {
        let start =
            indices.start.checked_sub(1).map_or(expected.part.start, |it| rows[it].lines().end);
        let end = if indices.end == rows.len() {
            expected.part.end
        } else {
            rows[indices.end - 1].lines().end
        };
        let (mut wanted, mut is_same) = (rows[indices].iter(), true);
        read::csv::each_whole_row(text, start..end, separator, |row| {
            is_same &= wanted.next().is_some_and(|it| it.lines() == row);
            Ok(())
        })?;
        Ok(is_same && wanted.len() == 0)
    });
    stretches.is_ok_and(|are_same| !are_same.is_empty() && !are_same.contains(&false))
}

/// "would open a string" for "opens a string".
fn would(cause: &str) -> String {
    match cause.split_once(' ').unwrap_or((cause, "")) {
        ("has", rest) => format!("would have {rest}"),
        ("is", rest) => format!("would be {rest}"),
        (verb, rest) => format!("would {} {rest}", verb.trim_end_matches('s')),
    }
}

/// Looks for the expected runs in the bodies of a tree, which it gets one at a time.
struct Comparison<'a> {
    text: &'a LineBuffer,
    siblings: Siblings<'a>,
    expected: &'a Expected,
    /// For each run that has not been found yet, the furthest line at which a body has differed from it.
    differences: Vec<Option<u32>>,
    /// The runs that have been found, but whose parent has not come yet.
    orphans: Vec<usize>,
}

impl<'a> Comparison<'a> {
    fn new(
        text: &'a LineBuffer,
        siblings: Siblings<'a>,
        expected: &'a Expected,
    ) -> Result<Self, Error> {
        let differences = memory::collect(expected.runs.iter().map(|run| Some(run.line)))?;
        Ok(Self { text, siblings, expected, differences, orphans: Vec::new() })
    }

    fn visit(&mut self, body: &Body) -> Result<(), Error> {
        let (runs, lines) = (&self.expected.runs, body.lines());
        while let Some(index) = self.orphans.pop_if(|it| runs[*it].line as usize >= lines.start) {
            let parent = body.record_at(runs[index].line as usize);
            if parent.is_some_and(|parent| runs[index].parent != Parent::At(parent.key)) {
                self.differences[index] = Some(runs[index].line);
            }
        }
        let first = runs.partition_point(|run| (run.line as usize) < lines.start);
        for index in (first..runs.len()).take_while(|&it| (runs[it].line as usize) < lines.end) {
            let run = &runs[index];
            let Some(furthest) =
                self.differences[index].filter(|_| may_hold(body, run, self.siblings))
            else {
                continue;
            };
            self.differences[index] = self.difference(body, run).map(|line| line.max(furthest));
            if self.differences[index].is_none() && matches!(run.parent, Parent::At(_)) {
                memory::push(&mut self.orphans, index)?;
            }
        }
        Ok(())
    }

    fn first_difference(&self) -> Option<usize> {
        // A parent that lies outside the part is not read again.
        let lacks_parent = |run: &&SiblingRun| matches!(run.parent, Parent::At(it) if self.expected.part.contains(&(it as usize)));
        let orphan =
            self.orphans.iter().map(|&index| &self.expected.runs[index]).find(lacks_parent);
        let line = self.differences.iter().flatten().next().or(orphan.map(|run| &run.line));
        line.map(|&line| line as usize)
    }

    /// The first line at which the items of `body` differ from those of `run`. A comment that stood alone
    /// may have joined a neighbour.
    fn difference(&self, body: &Body, run: &SiblingRun) -> Option<u32> {
        let records = self.expected.records[run.indices()].iter();
        let mut records = records.filter(|record| !record.lines().is_empty()).peekable();
        let from = body.index_at(records.peek()?.lines().start);
        let mut found = body.records[from..].iter().filter(|it| !it.is_comment()).peekable();
        while let Some(expected) = records.next() {
            if expected.is_comment() {
                if found.peek().is_some_and(|item| item.key < expected.end) {
                    return Some(expected.start);
                }
                continue;
            }
            let mut latest_end = expected.end;
            while let Some(comment) = records.next_if(|next| next.is_comment()) {
                latest_end = comment.end;
            }
            let starts_there = |item: &&Record| {
                let is_code = |line: u32| self.is_code(body, line as usize);
                let leaves_code =
                    expected.role == Role::Pasted && (expected.start..item.start).any(is_code);
                (expected.start..expected.end).contains(&item.key)
                    && item.start <= expected.key
                    && !leaves_code
            };
            let Some(mut item) = found.next_if(starts_there) else { return Some(expected.key) };
            while let Some(next) =
                found.next_if(|it| expected.role == Role::Pasted && it.key < expected.end)
            {
                item = next;
            }
            // The last section leaves its last comments and link definitions to the file.
            let is_last_section = item.role == Role::Section && found.peek().is_none();
            if item.end > latest_end {
                return Some(records.peek().map_or(latest_end, |next| next.key));
            } else if !is_last_section
                && (item.end..expected.end).any(|it| self.is_code(body, it as usize))
            {
                return Some(expected.key);
            }
        }
        found.next().filter(|_| run.ends_body).map(|extra| extra.key)
    }

    fn is_code(&self, body: &Body, line: usize) -> bool {
        !is_blank(self.text, line)
            && !body.record_at(line).is_some_and(Record::is_comment)
            && !self.siblings.is_comment_line(&self.text.bytes(line))
    }
}

/// Whether `body` is of the right kind and depth for `run`. Two bodies can start in one line.
fn may_hold(body: &Body, run: &SiblingRun, siblings: Siblings) -> bool {
    // One member alone has no comma to show that it is no statement. But an attribute outside its tag is text.
    let is_alike = |kind| {
        body.kind == kind
            || (body.kind, kind) == (BodyKind::Code, BodyKind::Members)
                && !siblings.syntax().is_some_and(|it| it.is_markup())
    };
    run.kind.is_none_or(is_alike)
        && match run.parent {
            Parent::SharesLine(depth) => body.depth == depth,
            _ => !body.shares_first_line,
        }
}

/// Fails if the rows of a CSV file, in their new order, would show another header or separator.
fn require_same_header(
    text: &LineBuffer,
    siblings: Siblings,
    expected: &Expected,
) -> Result<(), Error> {
    let dialect = siblings.dialect().filter(|it| expected.growth == 0 && !it.is_markdown);
    let Some(dialect) = dialect else { return Ok(()) };
    let start = expected.part.start;
    if start < dialect.header.end || start > Dialect::SAMPLE || *dialect == Dialect::of(text) {
        return Ok(());
    }
    let cause = "is no certain header: the rows below it differ too much in their fields";
    Err(Error::refused(dialect.header.start, cause))
}
