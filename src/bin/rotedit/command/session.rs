//! Running a command: its range becomes records, its row's function acts on them, and the outcome is settled.

use std::{
    ops::Range,
    path::{Path, PathBuf},
};

use rotedit::{LineBuffer, Query, Records, Rule, WarningKind};

use super::{
    Addresses, Error, LineCommand, Operands, Outbox, Takes, address::Context, outcome::Done,
};
use crate::progress::Progress;

/// The files of patterns in which the last match wins, by the ends of their names. Beside each is the start of
/// the lines whose order matters.
const LAST_MATCH_WINS: [(&str, &str); 4] =
    [("CODEOWNERS", ""), (".gitattributes", ""), (".editorconfig", "["), ("ignore", "!")];

/// What one command leaves for the next.
#[derive(Default)]
pub struct Session {
    pub(super) context: Context,
    pub(super) progress: Progress,
    pub rule: Rule,
    /// The file's path, and the rule that its name or its text gives it.
    path: Option<PathBuf>,
    pub(super) own_rule: Rule,
    pub outbox: Outbox,
    /// Whether to keep quiet about a text that did not parse. A text that is being edited often does not.
    pub expects_broken_text: bool,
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
        let start = buffer.revision();
        let mut done = self.act(command, selected, buffer)?;
        let (has_changed, mut warnings) = (buffer.revision() != start, buffer.take_warnings());
        warnings.retain(|it| !(self.expects_broken_text && it.kind == WarningKind::NotValidated));
        done.settle(warnings, (!has_changed).then_some(command.innermost().action.traits.already));
        let is_reordered = has_changed && command.innermost().reorders() && !command.sorts_deep();
        if is_reordered && self.has_order_that_counts(done.lines.clone(), buffer) {
            let line = done.lines.start + 1;
            done.doubts.push(format!("the last pattern that matches wins in this file, so check the new order from line {line} on"));
        }
        Ok(done)
    }

    /// Whether the new order of `lines`, or of any lines if those are none, may let another pattern win.
    fn has_order_that_counts(&self, lines: Range<usize>, buffer: &LineBuffer) -> bool {
        let name =
            self.path.as_deref().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        let Some((_, start)) = LAST_MATCH_WINS.iter().find(|it| name.ends_with(it.0)) else {
            return false;
        };
        // Under the format of an ignore file, a line with `!` is a barrier.
        let is_kept = *start == "!" && matches!(self.rule, Rule::Format(_));
        let mut lines = if lines.is_empty() { 0..buffer.len() } else { lines };
        !is_kept
            && lines.any(|line| {
                buffer.line(line).is_some_and(|it| it.bytes().starts_with(start.as_bytes()))
            })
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
        // A deep sort goes by the file's format, whatever the rule of the selection is.
        let is_usable = |it: &&mut Records| {
            takes != Takes::Lines && (*it.rule() == rule || !command.sorts_deep())
        };
        let records = match selected.filter(is_usable) {
            Some(records) if takes == Takes::Records => records,
            // A new order may detach titles, and the caller's records must not show that.
            Some(records) => &mut records.clone(),
            None => {
                &mut select(buffer, &rule, takes, named.clone()).map_err(|error| match error {
                    rotedit::Error::InvalidSelection { .. } => Error::new(command.range.at, error),
                    _ => error.into(),
                })?
            }
        };
        self.context.require_near(records.chosen_lines())?;
        let operands = &command.operands;
        let done = (command.action.run)(Call { session: self, buffer, operands, records, named })?;
        self.context.current = match done.lines.is_empty() {
            _ if command.removes() => buffer.len().min(done.lines.start + 1),
            true => self.context.current.min(buffer.len()),
            false => done.lines.end,
        };
        Ok(done)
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
            _ => Ok(self.rule.clone()),
        }
    }

    pub(super) fn language(&self) -> Rule {
        language(&self.rule, || self.own_rule.clone())
    }

    pub(super) fn deep_rule(&self) -> Result<Rule, Error> {
        let cause = match if self.rule.has_maps() { self.rule.clone() } else { self.language() } {
            rule if rule.has_maps() => return Ok(rule),
            Rule::Indent => "the file has no known format: name one, as with --records json".into(),
            rule => format!("{rule} has none: use sort --only /re/, or sort --marked"),
        };
        Err(Error { at: None, cause: format!("--deep sorts maps and sections, and {cause}") })
    }

    /// What to add after `command` has sorted all of the file by lines, if that has a format to go by.
    pub fn format_hint(&self, command: &LineCommand) -> Option<String> {
        let sorts_lines = command.operands.sort.is_some()
            && command.takes(true) == Takes::Siblings
            && self.rule == Rule::Line;
        (sorts_lines && command.is_for_whole_text() && self.own_rule != Rule::Indent)
            .then(|| format!("that was by lines: -a sorts the records of {}", self.own_rule))
    }
}

/// What `lines`, or with `None` the whole text, stand for.
fn select(
    text: &LineBuffer,
    rule: &Rule,
    takes: Takes,
    lines: Option<Range<usize>>,
) -> Result<Records, rotedit::Error> {
    match (takes, lines) {
        (Takes::Siblings, lines) => Records::select(text, rule, Query::Reorder(lines)),
        (Takes::Records, Some(lines)) => Records::select(text, rule, Query::Range(lines)),
        (_, lines) => Records::at(text, &Rule::Line, lines.unwrap_or(0..text.len())),
    }
}
