//! Running a command: its range becomes records, its row's function acts on them, and the outcome is settled.

use std::{
    ops::Range,
    path::{Path, PathBuf},
};

use rotedit::{FrontMatter, LineBuffer, Query, Records, Rule, WarningKind};

use super::{
    Addresses, Effect, Error, LineCommand, Operands, Outbox, Takes, address::Context, outcome::Done,
};
use crate::progress::Progress;

/// What one command leaves for the next.
#[derive(Default)]
pub struct Session {
    pub(super) context: Context,
    pub(super) progress: Progress,
    /// The rule that the user has named. Without one, commands take lines, except as `implied` says.
    pub rule: Option<Rule>,
    /// For a reordering command without a rule: the format by which it takes a range of whole records.
    pub(super) implied: Option<Rule>,
    /// Whether some edit may have broken the file's syntax, as no parser has checked it.
    pub has_unchecked_edit: bool,
    /// The file's path, and the rule that its name or its text gives it.
    pub(super) path: Option<PathBuf>,
    pub own_rule: Rule,
    pub outbox: Outbox,
    /// Whether the commands come from the editor's prompt.
    pub is_interactive: bool,
    /// Whether `!` adds its output below its line, as it does at the prompt without a range or a selection.
    pub inserts_output: bool,
    /// Whether no command follows the next one, so that nobody will ask for the current line.
    pub is_last_command: bool,
}

/// What a command's function works with.
pub(super) struct Call<'a> {
    pub(super) session: &'a mut Session,
    pub(super) buffer: &'a mut LineBuffer,
    pub(super) operands: &'a Operands,
    /// What the range stands for. For a command that takes lines, their rule is `line`.
    pub(super) records: &'a mut Records,
    /// The lines that the range or the selection has named. `None` for the whole text.
    pub(super) named: Option<Range<usize>>,
}

/// The rule for the items within a line: the `chosen` rule if that is a format, or else the file's `own`.
pub fn language(chosen: &Rule, own: impl FnOnce() -> Rule) -> Rule {
    if matches!(chosen, Rule::Format(_) | Rule::Csv) { chosen.clone() } else { own() }
}

impl Session {
    pub fn new(progress: Progress) -> Self {
        Self { progress, ..Self::default() }
    }

    /// Tells it which file the commands are for.
    pub fn set_file(&mut self, path: Option<&Path>, text: &LineBuffer) {
        (self.path, self.own_rule) = (path.map(Path::to_owned), Rule::Auto.for_file(path, text));
    }

    /// The current line, counted from 1. It is 0 in an empty text.
    pub fn current(&self) -> usize {
        self.context.current
    }

    pub fn set_current(&mut self, line: usize) {
        self.context.current = line;
    }

    /// Runs a command that only names a line.
    pub fn go(&mut self, range: &Addresses, buffer: &LineBuffer) -> Result<(), Error> {
        self.context.current = self.context.lines(range, buffer)?.end;
        Ok(())
    }

    /// Runs `command` as one undo step, on what is `selected` if it has no range of its own. An
    /// error changes no text.
    pub fn run(
        &mut self,
        command: &LineCommand,
        selected: Option<&mut Records>,
        buffer: &mut LineBuffer,
    ) -> Result<Done, Error> {
        let (start, inner, format) = (buffer.revision(), command.innermost(), self.language());
        let is_implied = self.rule.is_none() && inner.reorders() && !inner.sorts_deep();
        let is_implied = is_implied && format.surely_fits(self.path.as_deref(), buffer)?;
        self.implied = is_implied.then(|| format.clone());
        let keeps_signature =
            (inner.reorders() || inner.operands.sort.is_some()) && self.rule != Some(Rule::Line);
        let is_whole = command.reorders()
            && match selected.as_ref().filter(|_| !command.has_own_range()) {
                Some(records) => records.chosen_lines().len() == buffer.len(),
                None => command.is_for_whole_text(),
            };
        // The search is many times quicker while the lines are still in their order.
        let unsigned = if keeps_signature { buffer.require_unsigned(&format) } else { Ok(()) };
        let outcome = buffer.atomically(|buffer| {
            let done = self.act(command, selected, buffer)?;
            if buffer.revision() != start {
                unsigned?;
            }
            let warnings = buffer.take_warnings();
            match warnings.iter().find(|it| it.kind == WarningKind::NotValidated) {
                Some(it) if is_implied && is_whole => {
                    let cause = format!("line {} {}", it.line + 1, it.reason);
                    Err(Error { is_about_records: true, ..cause.into() })
                }
                _ => Ok((done, warnings)),
            }
        });
        let (mut done, mut warnings) = outcome.map_err(|error| self.with_way_out(error, inner))?;
        let has_changed = buffer.revision() != start;
        warnings.retain(|it| it.kind != self.unwanted_warning());
        done.warnings.extend(self.outbox.take_warnings());
        done.settle(warnings, (!has_changed).then_some(inner.action.traits.already));
        Ok(done)
    }

    /// A text that is being edited often does not parse. A batch run is judged by its result alone.
    fn unwanted_warning(&self) -> WarningKind {
        if self.is_interactive { WarningKind::NotValidated } else { WarningKind::NoLongerParses }
    }

    /// Adds to the refusal of a new order how to get one all the same.
    fn with_way_out(&self, mut error: Error, command: &LineCommand) -> Error {
        let is_by_format = self.implied.is_some()
            || matches!(self.rule, Some(Rule::Format(_) | Rule::Csv)) && command.reorders();
        if error.is_about_records && is_by_format && !command.sorts_deep() {
            let flag =
                if self.is_interactive { "the command 'records line'" } else { "--records line" };
            error.cause += &format!(". To reorder plain lines, use {flag}");
        }
        error
    }

    /// Does the work of [`run`](Self::run), and leaves the library's warnings in `buffer`.
    pub(super) fn act(
        &mut self,
        command: &LineCommand,
        selected: Option<&mut Records>,
        buffer: &mut LineBuffer,
    ) -> Result<Done, Error> {
        let selected = selected.filter(|_| !command.has_own_range());
        let is_whole = selected.is_none() && command.is_for_whole_text();
        let (takes, rule) = (command.takes(is_whole), self.rule_for(command)?);
        let named = match &selected {
            Some(records) => Some(records.chosen_lines()),
            None => self.named_lines(command, takes, buffer)?,
        };
        if let Some(lines) = named.clone().filter(Range::is_empty) {
            self.context.require_near(lines)?;
            return Ok(Done::idle("there is no record here".into()));
        }
        if takes == Takes::Siblings
            && let Some((front_matter, lines)) = FrontMatter::of(buffer, &rule).zip(named.clone())
            && lines.end <= front_matter.lines().end
        {
            return front_matter.edit(buffer, |text, rule| {
                // A fence stands for all that lies between the two.
                let lines = Some(lines.start..lines.end.min(text.len()))
                    .filter(|it| it.end > 1.max(it.start));
                let records = &mut self.select(text, rule, takes, lines.clone(), command)?;
                self.act_on(records, lines, command, text)
            });
        }
        // Selected lines are only a range, if the command goes by the file's format.
        let is_usable = |it: &&mut Records| takes != Takes::Lines && *it.rule() == rule;
        match selected.filter(is_usable) {
            Some(records) if takes == Takes::Records => {
                self.act_on(records, named, command, buffer)
            }
            // A new order may detach titles, and the caller's records must not show that.
            Some(records) => self.act_on(&mut records.clone(), named, command, buffer),
            None => {
                // Unlike `%`, a selection of everything does not say that a table has no header.
                let is_all = command.range.is_empty() && named == Some(0..buffer.len());
                let lines = named.clone().filter(|_| !(is_all && rule == Rule::Csv));
                let records = &mut self.select(buffer, &rule, takes, lines, command)?;
                self.act_on(records, named, command, buffer)
            }
        }
    }

    fn act_on(
        &mut self,
        records: &mut Records,
        named: Option<Range<usize>>,
        command: &LineCommand,
        buffer: &mut LineBuffer,
    ) -> Result<Done, Error> {
        self.context.require_near(records.chosen_lines())?;
        self.note_edit(command, records.rule());
        let operands = &command.operands;
        let done = (command.action.run)(Call { session: self, buffer, operands, records, named })?;
        self.context.current = match done.lines.is_empty() {
            _ if command.removes() => buffer.len().min(done.lines.start + 1),
            true => self.context.current.min(buffer.len()),
            false => done.lines.end,
        };
        Ok(done)
    }

    /// Notes whether a parser checks the edit that `command` makes to records of `rule`.
    pub(super) fn note_edit(&mut self, command: &LineCommand, rule: &Rule) {
        let is_by_format = command.takes(true) == Takes::Lines
            || matches!(rule, Rule::Format(_)) && *rule == self.language();
        let is_checked = is_by_format && command.action.traits.keeps_syntax;
        self.has_unchecked_edit |= !is_checked && self.rule != Some(Rule::Line);
    }

    /// What `lines`, or with `None` the whole text, stand for.
    fn select(
        &self,
        text: &LineBuffer,
        rule: &Rule,
        takes: Takes,
        lines: Option<Range<usize>>,
        command: &LineCommand,
    ) -> Result<Records, Error> {
        let records = match (takes, lines) {
            (Takes::Siblings, lines) if self.implied.is_some() => {
                Records::select(text, rule, Query::ReorderIfWhole(lines))
            }
            (Takes::Siblings, lines) => Records::select(text, rule, Query::Reorder(lines)),
            (Takes::Records, Some(lines)) => Records::select(text, rule, Query::Range(lines)),
            (_, lines) => Records::at(text, &Rule::Line, lines.unwrap_or(0..text.len())),
        };
        records.map_err(|error| match error {
            rotedit::Error::InvalidSelection { .. } => Error::new(command.range.at, error),
            _ => error.into(),
        })
    }

    /// The lines that the range of `command` names, or `None` for the whole text. For records, `%` still
    /// names all the lines, and so takes in the header of a CSV file.
    fn named_lines(
        &mut self,
        command: &LineCommand,
        takes: Takes,
        buffer: &LineBuffer,
    ) -> Result<Option<Range<usize>>, Error> {
        let needs_no_lines = takes == Takes::Lines
            || command.range.is_empty()
            || takes == Takes::Siblings && buffer.is_empty();
        let is_whole = command.is_for_whole_text() && needs_no_lines;
        (!is_whole).then(|| self.context.lines(&command.range, buffer)).transpose()
    }

    /// The rule that `command` reads the text by. Fails if the command cannot apply under that rule.
    pub(super) fn rule_for(&self, command: &LineCommand) -> Result<Rule, Error> {
        match command.takes(false) {
            _ if command.sorts_deep() => self.deep_rule(),
            Takes::Lines => Ok(self.language()),
            // Lines have no children.
            _ if command.effect() == Effect::MovesToParent && self.rule.is_none() => {
                Ok(self.language())
            }
            _ => Ok(self.implied.clone().or(self.rule.clone()).unwrap_or(Rule::Line)),
        }
    }

    pub fn language(&self) -> Rule {
        language(self.rule.as_ref().unwrap_or(&Rule::Line), || self.own_rule.clone())
    }

    pub(super) fn deep_rule(&self) -> Result<Rule, Error> {
        let cause = match self.rule.clone().filter(Rule::has_maps).unwrap_or(self.language()) {
            rule if rule.has_maps() => return Ok(rule),
            Rule::Indent => "the file has no known format: name one, as with --records json".into(),
            rule => format!("{rule} has none: use sort --only /re/, or sort --marked"),
        };
        Err(format!("--deep sorts maps and sections, and {cause}").into())
    }
}
