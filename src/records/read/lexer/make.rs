//! Make's recipes. A conditional whose lines start with a tab is more of the recipe above it.

use super::{Lexer, frame::Closer, lexicon::Token};

/// The column after a tab.
const RECIPE_INDENT: u32 = 8;

impl Lexer {
    pub(super) fn follow_recipe(&mut self, token: &Token, opens_block: bool) {
        let is_command = self.indent >= RECIPE_INDENT;
        let starts_branch = matches!(self.top.closer, Closer::Pair(_))
            && self.top.item.record.is_none()
            && self.top.line + 1 == self.first_comment_line();
        if starts_branch && self.is_in_recipe && is_command {
            self.join_conditional_to_item_above();
        }
        self.is_in_recipe =
            opens_block || self.is_in_recipe && (is_command || token.opens.is_some());
    }
}
