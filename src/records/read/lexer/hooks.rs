//! The points at which the lexer calls a language's own logic. Each such language has a file here.

use super::{Lexer, lexicon::Token};
use crate::{
    Error, LineBuffer,
    records::formats::{Holds, Hooks},
};

const REBASE_COMMANDS: &str = "pick p reword r edit e squash s fixup f exec x break b drop d label l reset t merge m update-ref u noop";

impl Lexer {
    /// Whether the language takes all of `line`, so that the lexer must not look at its tokens.
    #[inline]
    pub(super) fn hook_whole_line(&mut self, line: &[u8], margin: usize) -> Result<bool, Error> {
        match self.syntax.hooks {
            Hooks::Yaml => self.yaml_whole_line(line, margin),
            Hooks::Preprocessor => self.skips_branch(line, margin),
            // `core.commentChar` can be any text, so a line that starts with no command is a comment.
            Hooks::Rebase => {
                let first =
                    line[margin..].split(u8::is_ascii_whitespace).next().unwrap_or_default();
                let is_comment = !first.is_empty()
                    && !REBASE_COMMANDS.split(' ').any(|it| it.as_bytes() == first);
                if is_comment {
                    self.note_comment(&line[margin..], false).map(|()| true)
                } else {
                    Ok(false)
                }
            }
            _ => Ok(false),
        }
    }

    /// Lets the language place a line whose code starts at `at`. If it does, gives how far it has read.
    #[inline]
    pub(super) fn hook_line_start(
        &mut self,
        line: &[u8],
        at: usize,
    ) -> Result<Option<usize>, Error> {
        match self.syntax.hooks {
            Hooks::Yaml if self.top.holds == Holds::Code => self.yaml_line(line, at).map(Some),
            Hooks::Preprocessor if line[at] == b'#' => self.directive(line, at).map(Some),
            _ => Ok(None),
        }
    }

    /// Called once the indent of a line has opened or closed blocks. `token` is its first.
    pub(super) fn hook_indent(&mut self, token: &Token, opens_block: bool) {
        if self.syntax.hooks == Hooks::Make {
            self.follow_recipe(token, opens_block);
        }
    }

    /// Called for each word that the table does not list.
    #[inline]
    pub(super) fn hook_word(&mut self, word: &[u8]) -> Result<(), Error> {
        if self.syntax.hooks == Hooks::Yaml { self.note_anchor(word) } else { Ok(()) }
    }

    pub(super) fn hook_end(&mut self, text: &LineBuffer) -> Result<(), Error> {
        if self.syntax.hooks == Hooks::Yaml { self.finish_yaml(text) } else { Ok(()) }
    }
}
