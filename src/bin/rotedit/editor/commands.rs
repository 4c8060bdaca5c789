//! The command prompt's entries.

use rotedit::{LineBuffer, Position};

use super::{Editor, Outcome, Request, Run, files::Save};
use crate::command::{self, Command, EditorCommand, LineCommand};

impl Editor {
    pub(super) fn run_command(&mut self, source: &str) -> Outcome {
        match command::parse(source) {
            Err(error) => self.warn(error.describe(source)),
            Ok(Command::Lines(command)) if command.edits() => self.change(Run::None, |editor| {
                editor.run_on_lines(&command, source);
                Ok(())
            })?,
            Ok(Command::Lines(command)) => self.run_on_lines(&command, source),
            Ok(Command::Editor(command)) => match command {
                EditorCommand::Strategy(strategy) => self.set_strategy(strategy),
                EditorCommand::Write(None) => self.save(Save::default()),
                EditorCommand::Write(Some(path)) => self.save(Save::to(path.as_bytes(), false)),
                EditorCommand::Reload(encoding) => self.reload_or_ask(encoding),
                EditorCommand::Suspend => self.requests.push(Request::Suspend),
                EditorCommand::Abort => self.leave(Request::Abort),
            },
        }
        Ok(())
    }

    fn run_on_lines(&mut self, command: &LineCommand, source: &str) {
        let _task = self.progress.begin("Working");
        let selected = self.selected_lines();
        self.commands.select(selected.end.min(self.selection.cursor.line + 1), selected);
        let mut remember =
            |buffer: &LineBuffer, trace| self.last_move = Some((trace, buffer.revision()));
        match self.commands.run(command, self.document.buffer_mut(), &mut remember) {
            Ok(report) => {
                self.place_cursor(Position::new(self.commands.current().saturating_sub(1), 0));
                self.say(report);
            }
            Err(error) => self.warn(error.describe(source)),
        }
    }
}
