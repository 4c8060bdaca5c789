//! The files that git gives its editor.

use std::path::Path;

use rotedit::{Line, LineBuffer, file::Document};

/// By convention, no line of a message passes this column.
pub const MESSAGE_WIDTH: usize = 72;
/// How the names of the files end in which git asks for a message.
const MESSAGES: [&str; 4] = ["_EDITMSG", "MERGE_MSG", "SQUASH_MSG", "EDIT_DESCRIPTION"];
/// Under `git commit -v`, a comment with this text lies above the diff.
const SCISSORS: &str = " ------------------------ >8 ------------------------";

pub fn is_message(document: &Document) -> bool {
    let name = document.path().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
    MESSAGES.iter().any(|end| name.ends_with(end))
}

pub fn is_rebase_list(document: &Document) -> bool {
    document.path().is_some_and(|path| path.ends_with("git-rebase-todo"))
}

/// A message for git, or a rebase list.
pub struct GitFile {
    /// What starts a comment.
    pub comment: String,
    is_message: bool,
}

impl GitFile {
    pub fn of(document: &Document) -> Option<Self> {
        Some(Self { comment: comment_token(document)?, is_message: is_message(document) })
    }

    pub fn is_comment(&self, line: Line) -> bool {
        *line.slice(0..self.comment.len()) == *self.comment.as_bytes()
    }

    /// How many lines of `text` belong to a message, and so should end by [`MESSAGE_WIDTH`]. Git ignores the
    /// diff below the scissors.
    pub fn message_len(&self, text: &LineBuffer) -> usize {
        let is_scissors =
            |line: &Line| self.is_comment(*line) && line.bytes().ends_with(SCISSORS.as_bytes());
        text.lines().take_while(|line| self.is_message && !is_scissors(line)).count()
    }
}

/// What starts a comment, if `document` is a file of git's. The user can choose that with `core.commentChar`,
/// and git's help in the file shows the choice.
fn comment_token(document: &Document) -> Option<String> {
    if !is_message(document) && !is_rebase_list(document) {
        return None;
    }
    let lines = || {
        document.buffer().lines().map(|it| String::from_utf8_lossy(&it.slice(0..200)).into_owned())
    };
    let by_scissors = || lines().find_map(|line| Some(line.strip_suffix(SCISSORS)?.into()));
    // Otherwise the help is last. Unlike a list with bullets, it quotes its token or has a line of that alone.
    let by_help = || {
        let mut upwards = lines().rev().skip_while(|line| line.trim().is_empty()).peekable();
        let token = upwards.peek()?.split_whitespace().next()?.to_owned();
        let help = Vec::from_iter(upwards.take_while(|line| line.starts_with(&token)));
        let shows_token = |line: &String| *line == token || line.contains(&format!("'{token}'"));
        (help.len() > 1 && help.iter().any(shows_token)).then_some(token)
    };
    // A diff can hold a line like the scissors, but only below them.
    Some(by_scissors().or_else(by_help).unwrap_or("#".into()))
}
