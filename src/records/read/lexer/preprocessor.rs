//! The preprocessor. `#if` and `#endif` are a pair like any other, as long as each branch closes the
//! brackets that it opens. If one does not, only the first branch is read, and all count as unreadable.
//!
//! ```text
//! #if A           ┐
//! if (a) {        │
//! #else           │ unreadable
//! if (b) {        │ not read
//! #endif          ┘
//! }
//! ```

use super::{
    Lexer,
    frame::{Closer, Last, OpenItem},
    lexicon::Start,
};
use crate::{Error, memory};

pub(super) struct Conditional {
    line: u32,
    /// How many frames are around its own. `None` once a branch has proved unbalanced.
    depth: Option<usize>,
    /// The item that it interrupts, which each branch goes on with.
    interrupted: OpenItem,
    /// In a branch that is not read: how many inner conditionals are open.
    skipped: Option<u32>,
}

#[derive(PartialEq)]
enum Directive {
    If,
    Else,
    Endif,
    Other,
}

fn directive_of(text: &[u8]) -> Option<Directive> {
    let name = text.strip_prefix(b"#")?.trim_ascii_start();
    Some(match name {
        [b'i', b'f', ..] => Directive::If,
        [b'e', b'l', ..] => Directive::Else,
        _ if name.starts_with(b"endif") => Directive::Endif,
        _ => Directive::Other,
    })
}

impl Lexer {
    /// Places the directive at `at`. Of the rest of it, only comments and strings count.
    pub(super) fn directive(&mut self, line: &[u8], at: usize) -> Result<usize, Error> {
        let text = &line[at..];
        match directive_of(text) {
            Some(kind @ (Directive::Else | Directive::Endif)) => self.end_branch(kind)?,
            kind => {
                let is_new = !self.continues(b"#", Start::default());
                if is_new {
                    self.start_item(text, self.lexicon.start(text))?;
                    (self.top.item.last, self.code_end) = (Last::Final, None);
                }
                if kind == Some(Directive::If) {
                    self.open_conditional(is_new)?;
                }
            }
        }
        self.is_in_directive = true;
        Ok(at + 1)
    }

    fn open_conditional(&mut self, is_new: bool) -> Result<(), Error> {
        let interrupted =
            if is_new { OpenItem::default() } else { OpenItem { record: None, ..self.top.item } };
        let (holds, block_kind) = (self.top.holds, self.top.block_kind);
        let block_kind = if self.top.closer == Closer::Case {
            self.outer.last().and_then(|it| it.block_kind)
        } else {
            block_kind
        };
        self.open(Closer::Endif, holds)?;
        (self.top.item, self.top.block_kind) = (interrupted, block_kind);
        let depth = Some(self.outer.len());
        memory::push(
            &mut self.conditionals,
            Conditional { line: self.line, depth, interrupted, skipped: None },
        )
    }

    fn end_branch(&mut self, directive: Directive) -> Result<(), Error> {
        let Some(mut conditional) = self.conditionals.pop() else {
            return self.add_error(self.line, "has no #if above it");
        };
        let inner = self.top.item;
        let has_cases =
            self.top.closer == Closer::Case && conditional.depth == Some(self.outer.len() - 1);
        if has_cases {
            self.close_dedented(self.indent)?;
        }
        if conditional.depth == Some(self.outer.len()) {
            // An unfinished item goes on after `#endif`.
            let is_whole = !self.continues(b"#", Start::default()) || self.top.is_list();
            self.end_body(is_whole)?;
            self.top.item = conditional.interrupted;
            if directive == Directive::Endif {
                self.close(false)?;
                (self.code_end, self.tree.last_closing_line) = (None, Some(self.line as usize));
                if inner.last != Last::Nothing {
                    let OpenItem { record, indent, bodies_before, .. } = self.top.item;
                    self.top.item = OpenItem { record, indent, bodies_before, ..inner };
                }
                // Cases that only one branch has would leave the statements below them behind.
                if has_cases && self.top.closer == Closer::Case {
                    self.add_error(
                        conditional.line,
                        "has cases in a branch, and stands inside another case",
                    )?;
                }
            }
        } else {
            if let Some(depth) = conditional.depth.take() {
                self.outer.remove(depth);
            }
            conditional.skipped = Some(0);
            if directive == Directive::Endif {
                self.add_error(
                    conditional.line,
                    "starts an #if whose branches do not close their own brackets",
                )?;
            }
        }
        if directive == Directive::Else {
            self.conditionals.push(conditional);
        }
        Ok(())
    }

    /// Takes the innermost frame off the stack, if that is of an `#if`, as a closer has come in its branch.
    pub(super) fn dissolve_conditional(&mut self) -> Result<bool, Error> {
        if self.top.closer != Closer::Endif {
            return Ok(false);
        }
        let depth = Some(self.outer.len());
        if let Some(conditional) = self.conditionals.iter_mut().rfind(|it| it.depth == depth) {
            conditional.depth = None;
        }
        self.close(false).map(|_| true)
    }

    /// Whether `line` is in a branch that is not read.
    pub(super) fn skips_branch(&mut self, line: &[u8], margin: usize) -> Result<bool, Error> {
        let Some(Conditional { skipped: Some(inner), .. }) = self.conditionals.last_mut() else {
            return Ok(false);
        };
        match directive_of(&line[margin..]) {
            Some(Directive::Endif) if *inner == 0 => return Ok(false),
            Some(Directive::Endif) => *inner -= 1,
            Some(Directive::If) => *inner += 1,
            _ => {}
        }
        self.end = self.line + 1;
        Ok(true)
    }

    pub(super) fn end_directive_line(&mut self) {
        self.is_in_directive &= self.is_joined || self.text.is_some();
    }

    /// Makes the conditional that has just opened a part of the item above it.
    pub(super) fn join_conditional_to_item_above(&mut self) {
        if let Some(parent) = self.outer.last_mut() {
            parent.take_back(1);
        }
    }
}
