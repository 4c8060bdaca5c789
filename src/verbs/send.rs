//! The edit that moves records to another text. It fits them as a [transfer](crate::records::edit::transfer) does.

use std::ops::Range;

use super::{
    needs,
    reparent::{misfit, require_new_keys},
};
use crate::{
    Block, Error, LineBuffer, LineEnding, Rule, memory,
    records::{
        Record, Records, Siblings, Transaction,
        edit::{
            Destination, Edit, EditStep, Intent, Plan,
            expected::{Check, Expected, Parent},
            plan::records_of,
            refit::{Fit, refit},
            transfer::{BYTES_PER_LINE, leaving},
        },
        named,
        read::{indentation::margin, is_blank},
        tree::{BodyKind, Reach, Role},
        validate,
    },
};

/// # Records: to another text
impl LineBuffer {
    /// Moves the chosen `records` to the text `other`, which `rule` reads, and returns the lines that they have
    /// there. They go to its end, or below the children of the record at its line `parent`. They take the indent,
    /// separators, gaps and line endings of that place. One undo step in each text, or none in either. O(bytes).
    ///
    /// Records that had a parent go inside the only record of a text, if that wraps it as JSON's outer
    /// brackets or a page's title do. An empty text first gets those brackets, the header of a table or the
    /// `package` line, and the byte-order mark. A [warning](Self::take_warnings) tells of a footnote or an import that stays behind.
    /// Updates `records` to those at the place that the chosen ones have left.
    ///
    /// # Errors
    ///
    /// Those of [`move_into`](Self::move_into). Their lines are in `other`, unless the message says "of the source".
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Records};
    /// let (mut text, json) = (LineBuffer::from("{\n  \"a\": 1,\n  \"b\": 2\n}\n"), "json".parse()?);
    /// let mut other = LineBuffer::from("{\n\t\"z\": 0\n}\n");
    /// text.send_records(&mut Records::at(&text, &json, 1..2)?, &mut other, &json, None)?;
    /// assert_eq!(other.to_string(), "{\n\t\"z\": 0,\n\t\"a\": 1\n}\n");
    /// assert_eq!(text.to_string(), "{\n  \"b\": 2\n}\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn send_records(
        &mut self,
        records: &mut Records,
        other: &mut LineBuffer,
        rule: &Rule,
        parent: Option<usize>,
    ) -> Result<Range<usize>, Error> {
        records.check(self)?;
        let sent = &without_header(records)?;
        sent.require_readable(sent.chosen_lines()).map_err(of_source)?;
        let lines = other.transact(|other| {
            let lines = other.import(self, sent, rule, parent)?;
            self.transact(|text| {
                needs::warn_of_definitions(text, sent, other)?;
                text.give_up(sent).map_err(of_source).map(|()| lines)
            })
        })?;
        let line = sent.chosen_lines().start.min(self.len());
        records.try_to_follow(self, line..line);
        Ok(lines)
    }
}

impl Transaction<'_> {
    /// Removes the chosen `records`. Unlike after a deletion, the rest must still parse, with the values that it had.
    fn give_up(&mut self, records: &Records) -> Result<(), Error> {
        let (siblings, lines) = (records.siblings(), records.chosen_lines());
        let needs_child = siblings.syntax().is_some_and(|it| it.blocks_need_colon)
            && records.body.kind == BodyKind::Code;
        let takes_all =
            siblings.items(0..siblings.len()).all(|index| records.chosen.contains(&index));
        if let Some(&parent) = records.parents.last().filter(|_| needs_child && takes_all) {
            return Err(Error::refused(parent, "would have an empty body"));
        }
        let is_xml = siblings.syntax().is_some_and(|it| it.is_markup())
            && validate::has_parser(&records.rule);
        let is_element = |index: usize| siblings.at(index).is_movable();
        if records.chosen.is_empty() {
            return Ok(());
        } else if is_xml && records.outer.is_empty() && records.chosen().any(is_element) {
            return Err(Error::refused(lines.start, "is the root element, which XML must have"));
        }
        let sent = self.copy_records(records, &memory::collect(records.chosen())?)?;
        // The gap above an only child would be left over.
        let leaves_gap = records.chosen.len() == records.len()
            && records.rule != Rule::Line
            && (lines.end == self.len() || is_blank(self, lines.end));
        let gap =
            (0..lines.start).rev().take_while(|&line| leaves_gap && is_blank(self, line)).count();
        let plan = Plan::Delete(records.chosen());
        let attempt = plan.attempt(records);
        let outcome = Edit::of_plan(self, records, plan).and_then(|mut edit| {
            let Range { start, end } = edit.expected.part;
            edit.steps.push(EditStep::Remove(lines.start - gap..lines.start));
            edit.expected.part = start.min(lines.start - gap)..end - gap;
            edit.expected.growth -= gap as isize;
            // A text may be sent away whole, though no parser takes an empty one.
            if !takes_all || !records.outer.is_empty() {
                edit.intent = Intent::Sending(sent);
            }
            self.commit(edit)
        });
        outcome.map(drop).map_err(|error| error.while_trying(attempt))
    }

    fn import(
        &mut self,
        source: &LineBuffer,
        records: &Records,
        rule: &Rule,
        parent: Option<usize>,
    ) -> Result<Range<usize>, Error> {
        if records.chosen.is_empty() {
            return Ok(self.len()..self.len());
        }
        let ending =
            if self.loaded_size() == 0 { source.line_ending() } else { self.line_ending() };
        needs::require_declared_characters(source, records.chosen_lines(), self)?;
        let is_json = rule.format().is_some_and(|it| it.is_json());
        // The values of JSON Lines can start another such file.
        let starts_json_lines = is_json
            && self.is_empty()
            && records.outer.is_empty()
            && records.body.items().nth(1).is_some();
        let rule = if starts_json_lines { &Rule::Line } else { rule };
        if self.is_empty() {
            let block = frame(source, records, rule, ending)?;
            let mut steps = vec![EditStep::Paste { gap: 0, block }];
            steps.extend((source.has_bom && self.loaded_size() == 0).then_some(EditStep::AddBom));
            self.commit(Edit::of_lines(self, steps))?;
        } else if is_json && !records.outer.is_empty() {
            self.open_brackets(rule, parent.or((self.len() == 1).then_some(0)))?;
        }
        let lines = Import { source, records, ending }.add_to(self, rule, parent)?;
        // An edit is compared with the text before it. A new file had none, so it is parsed by itself.
        if self.loaded_size() == 0 && !validate::parses(self, rule)? {
            return Err(Error::refused(lines.start, "would start a text that does not parse"));
        }
        Ok(lines)
    }

    /// If the record at `line` ends in an empty `{}` or `[]`, puts the closer on a line of its own, so that
    /// records can go inside.
    fn open_brackets(&mut self, rule: &Rule, line: Option<usize>) -> Result<(), Error> {
        let Some(line) = line.filter(|&it| it < self.len()) else { return Ok(()) };
        let records = Records::at(self, rule, line..line + 1)?;
        let record = records.chosen().next().map(|index| records.siblings().at(index));
        let Some((line, end)) = record.and_then(Record::code_end) else { return Ok(()) };
        let (bytes, ending) =
            (self.bytes(line), self.line(line).unwrap_or_default().ending().as_str().as_bytes());
        if !bytes[..end].ends_with(b"{}") && !bytes[..end].ends_with(b"[]") {
            return Ok(());
        }
        let new = [&bytes[..end - 1], ending, margin(&bytes), &bytes[end - 1..], ending].concat();
        self.commit(Edit::of_same_data(self, rule, line, new, Check::Records)?).map(drop)
    }
}

/// `records`, without the header of their table among the chosen. That stays, and a new text gets a copy.
fn without_header(records: &Records) -> Result<Records, Error> {
    let (mut rows, header) =
        (records.clone(), records.siblings().dialect().map_or(0..0, |it| it.header.clone()));
    rows.choose(records.chosen.start.max(records.index_at(header.end))..records.chosen.end);
    if rows.chosen.is_empty() && !records.chosen.is_empty() {
        return Err(of_source(Error::refused(header.start, "is the header, and no row")));
    }
    Ok(rows)
}

fn of_source(mut error: Error) -> Error {
    if let Error::Unclear { cause, .. } = &mut error {
        cause.insert_str(0, "of the source ");
    }
    error
}

/// What an empty text needs before it can take `records`.
fn frame(
    source: &LineBuffer,
    records: &Records,
    rule: &Rule,
    ending: LineEnding,
) -> Result<Block, Error> {
    let is_json = rule.format().is_some_and(|it| it.is_json());
    let opener = rule.format().and_then(|it| it.syntax()?.code_opener);
    let is_package = |line: &usize| {
        source.bytes(*line).starts_with(b"package ") && !records.chosen_lines().contains(line)
    };
    let barriers =
        records.path().take(1).flat_map(|body| body.items()).filter(|it| it.role == Role::Barrier);
    if let Some(line) =
        barriers.map(Record::key_line).find(is_package).filter(|_| records.rule == *rule)
    {
        return with_ending(source.excerpt(std::slice::from_ref(&(line..line + 1)))?, ending);
    }
    let frame = match records.siblings().dialect() {
        Some(dialect) if *rule == Rule::Csv => return source.copy(dialect.header.clone()),
        _ if !is_json || records.outer.is_empty() => opener.unwrap_or_default(),
        _ if records.body.kind == BodyKind::List => "[\n]\n",
        _ => "{\n}\n",
    };
    with_ending(LineBuffer::from(frame), ending)
}

/// Fails if the chosen `records` have a YAML alias whose anchor stays behind.
fn require_own_anchors(source: &LineBuffer, records: &Records) -> Result<(), Error> {
    let lines = records.chosen_lines();
    let has_alias = records.reach != Reach::Neighbours
        && lines.clone().any(|it| source.bytes(it).contains(&b'*'));
    if has_alias
        && !validate::parses(&source.excerpt(std::slice::from_ref(&lines))?, &records.rule)?
    {
        return Err(of_source(Error::refused(
            lines.start,
            "has an alias, whose anchor would stay behind",
        )));
    }
    Ok(())
}

fn with_ending(mut lines: LineBuffer, ending: LineEnding) -> Result<Block, Error> {
    (0..lines.len()).try_for_each(|line| lines.set_ending(line, ending))?;
    lines.copy(0..lines.len())
}

struct Import<'a> {
    source: &'a LineBuffer,
    records: &'a Records,
    ending: LineEnding,
}

impl Import<'_> {
    fn add_to(
        &self,
        text: &mut Transaction,
        rule: &Rule,
        parent: Option<usize>,
    ) -> Result<Range<usize>, Error> {
        let Self { source, records, ending } = *self;
        let (scope, to) = self.destination(text, rule, parent)?;
        let (rule, new) = (&scope.rule, Siblings::of(&scope.rule, &to.body));
        let closing_line = to.closing_line(text, rule)?;
        let line = if new.len() == 0 && to.parent.is_none() {
            text.len()
        } else {
            to.line(rule, closing_line)
        };
        let attempt =
            |error: Error| error.while_trying(|| format!("insert at {}", named(&(line..line))));
        // An argument or an element is no statement.
        let is_code = new.syntax().is_some_and(|it| !it.is_keyed);
        let is_loose = is_code
            && to.parent.is_none()
            && matches!(records.body.kind, BodyKind::List | BodyKind::Members);
        if let Some(cause) =
            misfit(records.siblings(), new).or(is_loose.then_some("needs a list to go into"))
        {
            return Err(of_source(Error::refused(records.chosen_lines().start, cause)));
        }
        require_own_anchors(source, records)?;
        require_new_keys((source, records), (text, new))?;
        if let Some(dialect) = new.dialect() {
            let separator = records.siblings().dialect().map(|it| it.separator);
            let header = Records { body: to.body.clone(), ..scope.clone() }.fields(text, None);
            if (separator, records.fields(source, None)) != (Some(dialect.separator), header) {
                return Err(Error::refused(
                    dialect.header.start,
                    "is not the header of the rows' own table",
                ));
            }
        }

        memory::ensure(records.chosen_lines().len() * BYTES_PER_LINE)?;
        let fit = match to.fit(text, records, rule, closing_line.is_some()) {
            _ if new.preserves_blanks() || records.siblings().preserves_blanks() => Fit::AsTheyAre,
            Fit::AsTheyAre if rule.nests() && records.body.kind != BodyKind::Headings => {
                Fit::Margin(Vec::new())
            }
            fit => fit,
        };
        let (mut lines, _) = leaving(source, records, new)?;
        refit(&mut lines, rule, &fit, line)?;
        let (block, spacing) = (with_ending(lines, ending)?, self.spacing(new)?);
        if let Some(parent) = to.parent.filter(|_| new.len() == 0) {
            let spacing = spacing.filter(|_| records.body.kind == BodyKind::Headings);
            let blocks = [spacing.unwrap_or_default(), block];
            return add_first_children(text, &scope, (parent, records.body.kind), line, blocks)
                .map_err(attempt);
        }
        let follows_text = new.len() > 0 || records.body.kind == BodyKind::Headings && line > 0;
        let mut plan = Plan::insert(text, new, to.gap, &block).map_err(attempt)?;
        if let Plan::Insert(insertion) = &mut plan {
            insertion.is_copy = false;
            if let Some(spacing) = spacing.filter(|_| to.gap == new.len() && follows_text) {
                insertion.spacing = spacing;
            }
        }
        let parents = to.outer.iter().filter_map(|body| body.record_at(to.parent?.key_line()));
        let parents = parents.map(Record::key_line).collect();
        let siblings =
            Records { outer: to.outer.clone(), body: to.body.clone(), parents, ..scope.clone() };
        Ok(text.apply(&siblings, plan)?.inserted)
    }

    /// The place in `text`, and the records that it is among or inside.
    fn destination(
        &self,
        text: &LineBuffer,
        rule: &Rule,
        parent: Option<usize>,
    ) -> Result<(Records, Destination), Error> {
        let mut scope = match parent {
            Some(line) if !rule.nests() => {
                return Err(Error::refused(line, "can have no children"));
            }
            Some(line) => Records::at(text, rule, line..line.saturating_add(1))?,
            None => Records::all(text, rule)?,
        };
        if parent.is_none() {
            let Some(index) = self.wrapper(&scope) else {
                return Ok((scope.clone(), Destination::end_of(scope, self.records)));
            };
            scope.choose(index..index + 1);
        }
        Destination::inside(text, &scope, self.records).map(|to| (scope, to))
    }

    /// The index of the one among the `outermost` records that the copy belongs inside, if any.
    fn wrapper(&self, outermost: &Records) -> Option<usize> {
        let (siblings, body) = (outermost.siblings(), &self.records.body);
        let is_item = |&index: &usize| siblings.at(index).role != Role::Barrier;
        let mut items = siblings.items(0..siblings.len()).filter(is_item);
        let is_deeper = match outermost.body.kind {
            BodyKind::Headings => {
                body.kind != BodyKind::Headings || body.depth > outermost.body.depth
            }
            BodyKind::List => false,
            _ => !self.records.outer.is_empty() && outermost.rule.format()?.is_wrapped(),
        };
        items.next().filter(|_| is_deeper && items.next().is_none())
    }

    /// The gap that the records had, unless the last of `new` show how such records are set apart. Imports
    /// do not show that for a function.
    fn spacing(&self, new: Siblings) -> Result<Option<Block>, Error> {
        let (old, chosen) = (self.records.siblings(), self.records.chosen());
        let is_long = |record: Record| record.lines().len() > 1;
        let is_alike = |index| is_long(new.at(index)) == is_long(old.at(chosen.start));
        let lines = match old.len() {
            _ if new.len() > 1 && is_alike(new.len() - 1) => return Ok(None),
            2.. => old.gap_before(chosen.start.max(1)),
            _ if old.body.kind == BodyKind::Headings => 0..1,
            _ => return Ok(None),
        };
        let is_gap = |&line: &usize| old.len() == 1 || is_blank(self.source, line);
        let blank_lines = "\n".repeat(lines.filter(is_gap).count());
        with_ending(LineBuffer::from(blank_lines), self.ending).map(Some)
    }
}

/// Inserts a gap and a block at `line`, which is in `parent`, one of `scope`. The block must be a body of `kind` there.
fn add_first_children(
    text: &mut Transaction,
    scope: &Records,
    (parent, kind): (Record, BodyKind),
    line: usize,
    [spacing, block]: [Block; 2],
) -> Result<Range<usize>, Error> {
    let (start, growth) = (line + spacing.len(), spacing.len() + block.len());
    let lines = scope.body.lines();
    let mut expected = Expected {
        part: lines.start..lines.end + growth,
        growth: growth as isize,
        ..Expected::default()
    };
    expected.records = memory::collect(scope.body.records.iter().map(|&record| match record {
        _ if record == parent => Record { end: record.end + growth as u32, ..record },
        _ if record.key > parent.key => record.shifted(growth as isize),
        _ => record,
    }))?;
    expected.end_run(0, Parent::of(&scope.body, scope.parents.last().copied()), None, true)?;
    let children = records_of(&block, &scope.rule, line)?;
    expected.records.extend(children.iter().map(|child| child.shifted(start as isize)));
    expected.end_run(scope.len(), Parent::At(parent.key), Some(kind), true)?;
    let intent = Intent::Insertion(block.try_clone()?);
    let steps =
        vec![EditStep::Paste { gap: line, block: spacing }, EditStep::Paste { gap: start, block }];
    Ok(text.commit(Edit { scope: scope.clone(), intent, steps, expected })?.inserted)
}
