//! What is entered at the command prompt.

use rotedit::{Position, Records, Rule, Strategy, file::SaveOptions};

use super::{Next, Outline, Question, Review};
use crate::{
    command::{self, Command, EditorCommand, LineCommand, Outbox, Session},
    editor::{
        Draft, Marks, Notices, Parts, Request,
        draft::{Run, Selection},
        files::{Ask, Save},
        notices::{Attempt, Refusal},
        viewport::Reveal,
    },
    os,
    text::Start,
};

/// What a command without a range acts on.
pub(super) enum Target<'a> {
    /// The selected lines. `may_split` lets `send` take a part of a record without asking.
    Text { may_split: bool },
    /// The outline's marked records, or else its chosen ones. `line` is where it is in the text.
    Outline { records: &'a mut Records, marks: &'a Marks, line: usize },
}

pub(super) fn run(entry: &[u8], target: Target, parts: &mut Parts) -> Attempt<Next> {
    let Parts { draft, viewport, files, notices, rules, session, progress, .. } = parts;
    viewport.reveal(Reveal::Cursor);
    let (source, mut ask) = (String::from_utf8_lossy(entry), None);
    // Vim's users type `:wq`.
    let source = source.strip_prefix(':').unwrap_or(&source);
    match command::parse(source).map_err(|error| Refusal(error.describe(source)))? {
        Command::Lines(command) => {
            let _task = progress.begin(command.label());
            session.set_file(draft.document().path(), draft.buffer());
            session.is_interactive = true;
            session.rule = match &target {
                Target::Outline { records, .. } => Some(records.rule().clone()),
                Target::Text { .. } => {
                    rules.foreign(draft.document()).filter(|it| **it == Rule::Line).cloned()
                }
            };
            if session.rule.is_none() {
                session.own_rule = rules.language(draft.document());
            }
            session.inserts_output = matches!(target, Target::Text { .. })
                && draft.selection().is_empty()
                && !command.has_own_range();
            session.outbox = Outbox::of(draft.document(), files.encoding);
            session.outbox.refuses_parts = matches!(target, Target::Text { may_split: false });
            let report =
                run_on_text(&command, source, target, session, files.save_options(), draft);
            match std::mem::take(&mut session.outbox).refused_part {
                Some(reason) => ask = Some(Ask::SendPart { command: entry.into(), reason }),
                None => match report? {
                    (message, true) => notices.warn(message),
                    (message, false) => notices.say(message),
                },
            }
        }
        Command::Go(range) => {
            start_at_cursor(session, draft);
            session.go(&range, draft.buffer()).map_err(|error| Refusal(error.describe(source)))?;
            draft.select(cursor(session));
        }
        Command::Records(rule) => {
            if let Target::Outline { line, .. } = target {
                draft.select(Position::new(line, 0));
            }
            let outline = Box::new(Outline::open(rule.clone(), rules, draft)?);
            rules.choose(rule);
            return Ok(match target {
                Target::Text { .. } => Next::Open(outline),
                Target::Outline { .. } => Next::Become(outline),
            });
        }
        Command::Editor(command) => match command {
            EditorCommand::Strategy(strategy) => set_strategy(strategy, draft, notices),
            EditorCommand::Write { path, then_quit } => {
                ask = files.save(
                    Save::new(path.as_deref().map(str::as_bytes), then_quit),
                    draft,
                    notices,
                );
            }
            EditorCommand::Reload(encoding) => ask = files.reload(encoding, draft, notices),
            EditorCommand::Diff => return Review::open(false, draft, notices),
            EditorCommand::Open(path) => {
                ask = files.open(Start::split(&os::typed_path(path.as_bytes())), draft, notices)?
            }
            EditorCommand::Quit => ask = files.quit(draft, notices),
            EditorCommand::Discard => files.discard(draft, notices),
            EditorCommand::Abort => files.leave(Request::Abort, notices),
            EditorCommand::Suspend => notices.requests.push(Request::Suspend),
        },
    }
    Ok(Question::ask(ask))
}

fn start_at_cursor(session: &mut Session, draft: &Draft) {
    let selection = draft.selection();
    session.set_current(selection.lines(draft.buffer()).end.min(selection.cursor.line + 1));
}

fn cursor(session: &Session) -> Position {
    Position::new(session.current().saturating_sub(1), 0)
}

/// Returns the message, and whether that is a warning.
fn run_on_text(
    command: &LineCommand,
    source: &str,
    target: Target,
    session: &mut Session,
    options: SaveOptions,
    draft: &mut Draft,
) -> Attempt<(String, bool)> {
    let (listed, marks) = match target {
        Target::Text { .. } => (None, &Marks::NONE),
        Target::Outline { records, marks, .. } => (Some(records), marks),
    };
    let refusal = |error: command::Error| Refusal(error.describe(source));
    let (selected, is_in_outline) = (draft.selection().lines(draft.buffer()), listed.is_some());
    let mut lines = Records::at(draft.buffer(), &Rule::Line, selected)?;
    let records = listed.unwrap_or(&mut lines);
    start_at_cursor(session, draft);
    let are_marks_apart = !marks.is_empty() && marks.as_run().is_none();
    if !marks.is_empty() && command.has_own_range() {
        return Err(Refusal(
            "this command would ignore the marks: leave out its range, or unmark with Space".into(),
        ));
    } else if are_marks_apart && !command.removes() {
        return Err(Refusal(
            "the marked records are apart: gather them first, with Ctrl+T and Enter".into(),
        ));
    }
    marks.as_run().into_iter().for_each(|run| records.choose(run));
    let takes_all =
        is_in_outline && marks.is_empty() && command.reorders() && records.chosen().len() < 2;
    if takes_all {
        records.choose(0..records.len());
    }
    // The outline's own records stay as they are, in case the command fails.
    let mut others = match records.len() {
        1 if takes_all => Some(records.clone().or_children(draft.buffer())?),
        _ => are_marks_apart.then(|| records.clone()),
    };
    let mut records =
        Some(others.as_mut().unwrap_or(records)).filter(|all| !all.chosen().is_empty());
    let hint = command.filters().then(|| "Ctrl+Z takes that back".into());
    draft.change(Run::None, |change| {
        if let Some(records) = records.as_mut().filter(|_| are_marks_apart) {
            change.gather_records(records, marks)?;
        }
        let done = session.run(command, records, change.buffer).map_err(refusal)?;
        let broken = session.outbox.new_syntax_error()?;
        session.outbox.save(options).map_err(Refusal)?;
        let is_sent = !session.outbox.documents.is_empty();
        let hint =
            hint.or(is_sent.then(|| "that file is saved, and undo restores only this one".into()));
        change.selection = match is_in_outline {
            false => cursor(session).into(),
            true if done.lines == (0..0) => cursor(session).into(),
            true if takes_all || done.lines.is_empty() => Position::new(done.lines.start, 0).into(),
            true => Selection::of_lines(done.lines.clone()),
        };
        let (message, is_warning) = done.message();
        change.moved = done.moved;
        let is_warning = is_warning || broken.is_some();
        Ok((Vec::from_iter([message].into_iter().chain(broken).chain(hint)).join("; "), is_warning))
    })
}

pub(super) fn next_strategy(draft: &mut Draft, notices: &mut Notices) {
    let mut later = Strategy::ALL.iter().skip_while(|&&other| other != draft.buffer().strategy());
    set_strategy(later.nth(1).copied().unwrap_or(Strategy::ALL[0]), draft, notices);
}

fn set_strategy(strategy: Strategy, draft: &mut Draft, notices: &mut Notices) {
    draft.set_strategy(strategy);
    notices.say(format!("strategy: {strategy}"));
}
