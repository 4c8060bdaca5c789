//! Lines that a `\` joins. They are one item, and in some languages a list inside it.
//!
//! ```text
//! RUN apk add \     ┐ one item
//!   zip \           │ ] and its children
//!   git             ┘ ]
//! ```

use super::Lexer;
use crate::{
    Error, memory,
    records::{
        formats::Backslash,
        tree::{Body, BodyKind, KeyStyle, Record, Role},
    },
};

impl Lexer {
    /// Whether a `\` joins this line to the one above. After a blank line, it must be deeper for that.
    pub(super) fn takes_backslash(&mut self) -> bool {
        std::mem::take(&mut self.is_joined)
            && (!self.follows_blank_line() || self.indent > self.top.item.indent)
    }

    /// Whether `comment`, a whole line, is the last of the lines that `\` joins.
    pub(super) fn is_last_joined(&self, comment: &[u8]) -> bool {
        self.is_joined
            && self.text.is_none()
            && !self.syntax.joins_across_comments
            && !comment.ends_with(b"\\")
    }

    /// Lists a line that a `\` joins to the one above, or starts such a list after this line.
    pub(super) fn list_joined(&mut self, was_joined: bool) -> Result<(), Error> {
        if self.syntax.backslash != Backslash::Lists {
            return Ok(());
        }
        let (depth, start) = (self.outer.len(), self.first_comment_line());
        match &mut self.joined {
            Some((body, frames)) if was_joined && *frames == depth && self.text.is_none() => {
                let mut record = Record::new(self.line as usize..self.end as usize, Role::Item);
                record.start = start;
                record.set_code_end(self.code_end.filter(|&(line, _)| line == self.line));
                memory::push(&mut body.records, record)?;
            }
            _ => {
                let (kind, separator) = (BodyKind::List, Some(b'\\'));
                let body = Body {
                    kind,
                    key_style: KeyStyle::Name,
                    separator,
                    separators_stay: true,
                    ..Body::new(0, 2 * depth as u32 + 3, false)
                };
                self.joined = Some((body, depth));
            }
        }
        // The last line has a heredoc, which could not follow it to another place.
        if let Some((body, _)) = self.joined.as_mut().filter(|_| !self.heredocs.is_empty()) {
            body.records.clear();
        }
        if self.is_joined { Ok(()) } else { self.end_joined() }
    }

    pub(super) fn end_joined(&mut self) -> Result<(), Error> {
        let Some((body, _)) = self.joined.take() else { return Ok(()) };
        self.bodies += u32::from(!body.records.is_empty());
        self.tree.add(body)
    }
}
