//! What is entered at the command prompt.

use rotedit::{Position, Records, Rule, Strategy, file::SaveOptions};

use super::{Next, Outline, Question, Review};
use crate::{
    command::{self, Command, EditorCommand, LineCommand, Outbox, Session},
    editor::{
        Draft, Notices, Parts, Request,
        draft::{Run, Selection},
        files::Save,
        notices::{Outcome, Refusal},
        viewport::Reveal,
    },
};

/// `outline` has the outline's records and the line that it is at, if it is open.
pub(super) fn run(
    entry: &[u8],
    outline: Option<(&mut Records, usize)>,
    parts: &mut Parts,
) -> Outcome<Next> {
    let (listed, line) = outline.unzip();
    let Parts { draft, viewport, files, notices, rules, session, progress, .. } = parts;
    viewport.reveal(Reveal::Cursor);
    let (source, mut ask) = (&String::from_utf8_lossy(entry), None);
    match command::parse(source).map_err(|error| Refusal(error.describe(source)))? {
        Command::Lines(command) => {
            let _task = progress.begin(command.label());
            session.own_rule = crate::editor::rules::own(draft.document());
            session.outbox = Outbox::of(draft.document());
            let report =
                run_on_text(&command, source, listed, session, files.save_options(), draft);
            session.outbox = Outbox::default();
            notices.say(report?);
        }
        Command::Records(rule) => {
            if let Some(line) = line {
                draft.select(Position::new(line, 0));
            }
            let outline = Box::new(Outline::open(rule.clone(), rules, draft)?);
            rules.choose(rule);
            return Ok(if listed.is_some() { Next::Become(outline) } else { Next::Open(outline) });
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
            EditorCommand::Quit => ask = files.quit(draft.document(), notices),
            EditorCommand::Discard => files.leave(Request::Quit, notices),
            EditorCommand::Abort => files.leave(Request::Abort, notices),
            EditorCommand::Suspend => notices.requests.push(Request::Suspend),
        },
    }
    Ok(Question::ask(ask))
}

fn run_on_text(
    command: &LineCommand,
    source: &str,
    listed: Option<&mut Records>,
    session: &mut Session,
    options: SaveOptions,
    draft: &mut Draft,
) -> Outcome<String> {
    let refusal = |error: command::Error| Refusal(error.describe(source));
    let cursor = |session: &Session| Position::new(session.current().saturating_sub(1), 0);
    let (selected, is_in_outline) = (draft.selection().lines(draft.buffer()), listed.is_some());
    let mut lines = Records::at(draft.buffer(), &Rule::Line, selected.clone())?;
    let records = listed.unwrap_or(&mut lines);
    session.set_current(selected.end.min(draft.selection().cursor.line + 1));
    session.rule = records.rule().clone();
    if !command.edits() {
        session.go(command, draft.buffer()).map_err(refusal)?;
        draft.select(cursor(session));
        return Ok(String::new());
    }
    let takes_all = is_in_outline && command.reorders() && records.chosen().len() < 2;
    if takes_all {
        records.choose(0..records.len());
    }
    let mut children = match records.len() {
        1 if takes_all => Some(records.clone().or_children(draft.buffer())?),
        _ => None,
    };
    let records = Some(children.as_mut().unwrap_or(records)).filter(|all| !all.chosen().is_empty());
    let hint =
        command::format_hint(command, &session.rule, draft.document().path(), draft.buffer());
    let hint = hint.filter(|_| !is_in_outline).map(|hint| hint.replace("-a", "Ctrl+O, like -a,"));
    draft.change(Run::None, |change| {
        let done = session.run(command, records, change.buffer).map_err(refusal)?;
        session.outbox.save(options).map_err(Refusal)?;
        let is_sent = !session.outbox.documents.is_empty();
        let hint =
            hint.or(is_sent.then(|| "that file is saved, and undo restores only this one".into()));
        change.selection = match is_in_outline {
            false => cursor(session).into(),
            true if done.lines == (0..0) => cursor(session).into(),
            true if takes_all || done.lines.is_empty() => Position::new(done.lines.start, 0).into(),
            true => Selection::of_lines(done.lines),
        };
        change.moved = done.moved;
        Ok(done
            .hint
            .or(hint)
            .map_or(done.report.clone(), |hint| format!("{}; {hint}", done.report)))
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
