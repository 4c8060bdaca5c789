//! Questions that one key answers. Esc always leaves things as they are.

use rotedit::file::{Abandoned, Encoding};

use super::{Action, Editor, Mode, Outcome, Request, files::Save, replace::Round};

pub enum Question {
    SaveBeforeQuit,
    Overwrite { save: Save, reason: String },
    SaveAsUtf8 { save: Save, reason: String },
    Reload(Option<Encoding>),
    Recover { copy: Abandoned, file_changed: bool },
    Replace(Round),
}

impl Question {
    pub fn text(&self) -> String {
        match self {
            Self::SaveBeforeQuit => "Unsaved changes. Save before quitting? y / n / Esc".into(),
            Self::Overwrite { reason, .. } => format!("{reason}. Overwrite? y / n"),
            Self::SaveAsUtf8 { reason, .. } => format!("{reason}. Save as UTF-8? y / n"),
            Self::Reload(_) => "Discard unsaved changes and read the file again? y / n".into(),
            Self::Recover { file_changed: false, .. } => "Recover unsaved changes? y / n".into(),
            Self::Recover { .. } => {
                "The file has changed since. Recover unsaved changes? y / n".into()
            }
            Self::Replace(_) => "Replace this match? y / n / a (all) / Esc".into(),
        }
    }
}

impl Editor {
    pub(super) fn ask(&mut self, question: Question) {
        self.mode = Mode::Question(question);
    }

    pub(super) fn in_question(&mut self, question: Question, action: &Action) -> Outcome {
        const CANCEL: char = '\x1B';
        let answer = match action {
            Action::Type(character) => character.to_ascii_lowercase(),
            Action::Escape | Action::Copy => CANCEL,
            _ => ' ',
        };
        match (question, answer) {
            (Question::SaveBeforeQuit, 'y') => {
                self.save(Save { then_quit: true, ..Save::default() })
            }
            (Question::SaveBeforeQuit, 'n') => self.leave(Request::Quit),
            (Question::Overwrite { save, .. }, 'y') => self.save(Save { overwrite: true, ..save }),
            (Question::SaveAsUtf8 { save, .. }, 'y') => self.save(Save { as_utf8: true, ..save }),
            (Question::Overwrite { .. } | Question::SaveAsUtf8 { .. }, 'n' | CANCEL) => {
                self.say("not saved")
            }
            (Question::Reload(encoding), 'y') => self.reload(encoding),
            (Question::Recover { copy, .. }, 'y') => self.recover(copy),
            (Question::Recover { copy, .. }, 'n') => copy.discard(),
            (Question::Replace(round), 'y' | 'n') => {
                return self.answer_match(round, answer == 'y');
            }
            (Question::Replace(round), 'a') => return self.replace_rest(round),
            (Question::Replace(round), CANCEL) => self.end_round(&round),
            (_, 'n' | CANCEL) => {}
            (question, _) => self.ask(question),
        }
        Ok(())
    }
}
