//! What is entered at the command prompt.

use rotedit::{Position, Strategy};

use super::{Next, Question};
use crate::{
    command::{self, Command, EditorCommand, LineCommand, Session},
    editor::{
        Draft, Notices, Parts, Request,
        draft::Run,
        files::Save,
        notices::{Outcome, Refusal},
        viewport::Reveal,
    },
};

pub(super) fn run(source: &str, parts: &mut Parts) -> Outcome<Next> {
    let Parts { draft, viewport, files, notices, session, progress, .. } = parts;
    viewport.reveal(Reveal::Cursor);
    let mut ask = None;
    match command::parse(source).map_err(|error| Refusal(error.describe(source)))? {
        Command::Lines(command) => {
            let _task = progress.begin(command.label());
            notices.say(run_on_lines(&command, source, session, draft)?);
        }
        Command::Records(_) => {}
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
            EditorCommand::Quit => ask = files.quit(draft.document(), notices),
            EditorCommand::Discard => files.leave(Request::Quit, notices),
            EditorCommand::Abort => files.leave(Request::Abort, notices),
            EditorCommand::Suspend => notices.requests.push(Request::Suspend),
        },
    }
    Ok(Question::ask(ask))
}

fn run_on_lines(
    command: &LineCommand,
    source: &str,
    session: &mut Session,
    draft: &mut Draft,
) -> Outcome<String> {
    let refusal = |error: command::Error| Refusal(error.describe(source));
    let cursor = |session: &Session| Position::new(session.current().saturating_sub(1), 0);
    let selected = draft.selection().lines(draft.buffer());
    session.set_current(selected.end.min(draft.selection().cursor.line + 1));
    let records = rotedit::Records::at(draft.buffer(), &rotedit::Rule::Line, selected)?;
    let mut records = Some(records).filter(|records| !records.chosen().is_empty());
    if !command.edits() {
        session.go(command, draft.buffer()).map_err(refusal)?;
        draft.select(cursor(session));
        return Ok(String::new());
    }
    draft.change(Run::None, |change| {
        let done = session.run(command, records.as_mut(), change.buffer).map_err(refusal)?;
        (change.selection, change.moved) = (cursor(session).into(), done.moved);
        Ok(done.report)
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
