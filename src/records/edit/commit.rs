//! Carrying out an [`Edit`]. This is the only file of `records` and `verbs` that can change a verb's text.

use std::ops::{Deref, Range};

use super::{Edit, EditStep, Plan, Rotation, cells, check, expected::Check};
use crate::{
    Error, LineBuffer, Records, Warning, WarningKind,
    records::{
        Record, Siblings,
        tree::Tree,
        validate::{Original, Promise, has_parser},
    },
};

/// What a verb has in place of `&mut LineBuffer`. It can read the text, but change it only by
/// [`commit`](Self::commit). There is no `DerefMut`, so a call such as `paste` does not compile.
pub(crate) struct Transaction<'a>(&'a mut LineBuffer);

impl Deref for Transaction<'_> {
    type Target = LineBuffer;

    fn deref(&self) -> &LineBuffer {
        self.0
    }
}

/// What an edit has done.
#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) rotations: Vec<Rotation>,
    /// The records that now stand in the plan's places. None under a rule that only counts lines.
    pub(crate) records: Vec<Record>,
    /// The lines of the last block that was inserted.
    pub(crate) inserted: Range<usize>,
    /// The changed part of the text, as the check has read it.
    pub(crate) tree: Tree,
}

impl LineBuffer {
    /// Runs `verb` as one undo step, which is taken back with its warnings if the verb fails.
    pub(crate) fn transact<T>(
        &mut self,
        verb: impl FnOnce(&mut Transaction) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.atomically(|text| verb(&mut Transaction(text)))
    }
}

impl Transaction<'_> {
    /// Carries out `edit`. If the result does not read as expected, the text and its history stay as they were.
    pub(crate) fn commit(&mut self, edit: Edit) -> Result<Outcome, Error> {
        let Edit { scope, intent, steps, mut expected } = edit;
        let (rule, promise) = (&scope.rule, intent.promise());
        let part = expected.part.start..expected.part.end.wrapping_add_signed(-expected.growth);
        let original = Original::keep(self, &scope, part, intent)?;
        self.0.atomically(|text| {
            let start = text.edit_count();
            let mut done = perform(text, scope.siblings(), steps)?;
            let line_before = |line| text.line_before(start, line);
            if matches!(expected.check, Check::Records) {
                done.tree = check::check(text, &scope, &mut expected, &line_before)?;
            }
            let warning = original.map(|it| it.validate(text, &scope, line_before)).transpose()?;
            // If the parser has found equal data, the lexer's check is not needed.
            let is_proved =
                promise == Promise::SameData && has_parser(rule) && warning == Some(None);
            match &expected.check {
                Check::Records => {}
                _ if is_proved => {}
                Check::Parser => {
                    return Err(Error::refused(0, "starts a text that does not parse"));
                }
                Check::Items(items) => items.require(text, rule, expected.part.start)?,
                Check::Cells(tables) => cells::require(text, rule, expected.part.clone(), tables)?,
            }
            warning.into_iter().flatten().for_each(|it| text.warn(it));
            expected.records.truncate(expected.placed.end);
            expected.records.drain(..expected.placed.start);
            Ok(Outcome { records: expected.records, ..done })
        })
    }

    /// Commits what a planner has returned, which is `None` if the text is already as asked.
    pub(crate) fn commit_any(&mut self, edit: Option<Edit>) -> Result<(), Error> {
        edit.map_or(Ok(()), |edit| self.commit(edit).map(drop))
    }

    /// Commits `plan` for the siblings of `records`. A refusal says what was tried.
    pub(crate) fn apply(&mut self, records: &Records, plan: Plan) -> Result<Outcome, Error> {
        let attempt = plan.attempt(records);
        let outcome = Edit::of_plan(self, records, plan).and_then(|edit| self.commit(edit));
        outcome.map_err(|error| error.while_trying(attempt))
    }

    pub(crate) fn warn(&mut self, kind: WarningKind, line: usize, reason: impl Into<String>) {
        self.0.warn(Warning::new(kind, line, reason));
    }

    pub(crate) fn add_warning(&mut self, warning: Warning) {
        self.0.warn(warning);
    }

    /// Takes the warnings that have come after the first `count`.
    pub(crate) fn withdraw_warnings(&mut self, count: usize) -> Vec<Warning> {
        self.0.warnings.split_off(count)
    }
}

fn perform(
    text: &mut LineBuffer,
    siblings: Siblings,
    steps: Vec<EditStep>,
) -> Result<Outcome, Error> {
    let mut done = Outcome::default();
    end_like_rows(text, siblings, text.len())?;
    for step in steps {
        match step {
            EditStep::Patch(patches) => text.patch(patches)?,
            EditStep::Rewrite(rewrite) => text.rewrite_lines(rewrite)?,
            EditStep::Rotate(rotation) => {
                let Rotation { lines, amount } = &rotation;
                text.move_lines(lines.start..lines.start + amount, lines.end)?;
                done.rotations.push(rotation);
            }
            EditStep::Permute { start, order } => text.permute(start, order)?,
            EditStep::Reverse(lines) => text.reverse_lines(lines)?,
            EditStep::Remove(lines) => text.remove(lines)?,
            EditStep::AddBom => text.add_bom()?,
            EditStep::Paste { gap, block } => {
                text.paste(gap, &block)?;
                done.inserted = gap..gap + block.len();
            }
        }
    }
    end_like_rows(text, siblings, done.inserted.end).map(|()| done)
}

/// Gives the line before `gap` the ending of the header, in a table that lacks a final ending. Its
/// last line was given the commonest ending, which may be that of the line breaks inside cells.
fn end_like_rows(text: &mut LineBuffer, siblings: Siblings, gap: usize) -> Result<(), Error> {
    let header = siblings.dialect().and_then(|dialect| text.line(dialect.header.clone().last()?));
    match header {
        Some(header) if gap > 0 && !text.is_closed() => text.set_ending(gap - 1, header.ending()),
        _ => Ok(()),
    }
}
