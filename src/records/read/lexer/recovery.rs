//! Closers, and text in which they are missing.
//!
//! Brackets alone cannot tell which of them lacks its partner. So a text in which one does is read
//! again, and then the indents decide. Only the lines around the error are unreadable.
//!
//! ```text
//! fn a() {
//!     if x {      ] unreadable: the `}` below is too shallow to be its closer
//! }
//! fn b() {}
//! ```

use super::{
    Lexer, Reading,
    frame::{Closer, Last, LexerFrame},
};
use crate::{
    Error, LineBuffer,
    records::{
        formats::Holds,
        tree::{Role, SyntaxError},
    },
};

/// A closer looks through this many frames for its partner, which keeps the reading linear.
const FRAMES_SEARCHED: usize = 16;
const NEVER_CLOSES: &str = "opens something that never closes";

impl Lexer {
    /// Notes a syntax error in the lines from `first` to this one.
    pub(super) fn add_error(&mut self, first: u32, cause: &'static str) -> Result<(), Error> {
        self.tree.add_error(SyntaxError { lines: first as usize..self.line as usize + 1, cause })
    }

    /// Ends the frames that need no closer.
    pub(super) fn close_implicit(&mut self, is_whole: bool) -> Result<(), Error> {
        while self.top.is_implicit() {
            if is_whole {
                self.close_dedented(self.indent)?;
            } else {
                self.close(false)?;
            }
        }
        Ok(())
    }

    /// Ends the frames up to the first that `is_partner` of a closer, and gives that one.
    #[inline]
    pub(super) fn close_up_to(
        &mut self,
        is_partner: impl Fn(&Closer) -> bool,
        is_first: bool,
    ) -> Result<Option<LexerFrame>, Error> {
        if is_first {
            self.tree.last_closing_line = Some(self.line as usize);
        }
        if is_partner(&self.top.closer) && !self.is_recovering {
            return self.close(is_first);
        }
        if self.is_recovering && is_first {
            self.close_by_indent(self.indent)?;
        }
        let mut frames =
            std::iter::once(&self.top).chain(self.outer.iter().rev()).take(FRAMES_SEARCHED);
        let partner = frames.find(|frame| is_partner(&frame.closer));
        let is_too_deep =
            |frame: &LexerFrame| self.is_recovering && is_first && self.indent > frame.indent;
        if partner.is_none_or(is_too_deep) {
            self.is_lost = true;
            if self.top.item.record.is_none() && is_first {
                self.begin_item(Role::Item)?;
            }
            return self
                .add_error(self.line, "closes something that was not opened")
                .map(|()| None);
        }
        while !is_partner(&self.top.closer) {
            if self.top.is_implicit() {
                self.close_implicit(is_first)?;
            } else if self.may_lack_end_tag() {
                self.close(is_first)?;
            } else if !self.dissolve_conditional()? {
                self.abandon()?;
            }
        }
        self.close(is_first)
    }

    /// Ends the pairs whose items start at `indent` or deeper, as this line cannot be inside them.
    pub(super) fn close_by_indent(&mut self, indent: u32) -> Result<(), Error> {
        loop {
            let skip = usize::from(self.top.closer == Closer::Case);
            let mut frames = std::iter::once(&self.top).chain(self.outer.iter().rev()).skip(skip);
            let (Some(frame), Some(parent)) = (frames.next(), frames.next()) else { return Ok(()) };
            let owner =
                if parent.item.record.is_some() { parent.item.indent } else { frame.indent };
            // An end tag names its partner, so the indents count only where the content has one.
            let is_indented = frame.item.indent > frame.indent && !self.may_lack_end_tag();
            let is_pair = matches!(frame.closer, Closer::Pair(_))
                || matches!(frame.closer, Closer::EndTag(_)) && is_indented;
            // A line that is no closer is outside at the indent of the item, too.
            if !is_pair || owner + u32::from(indent > self.indent) <= self.indent {
                return Ok(());
            }
            self.close_implicit(true)?;
            self.abandon()?;
        }
    }

    /// Ends the innermost frame, whose closer is missing.
    fn abandon(&mut self) -> Result<(), Error> {
        let first = self.top.line as usize;
        self.is_lost = true;
        self.tree.add_error(SyntaxError {
            lines: first..(self.end as usize).max(first + 1),
            cause: NEVER_CLOSES,
        })?;
        self.close(false)?;
        self.top.item.last = Last::Final;
        self.top.item.awaited = None;
        Ok(())
    }

    /// In a text that lacks a quote, a string ends at a line that is shallower than its item.
    pub(super) fn recover_text(&mut self, line: &[u8]) -> Result<(), Error> {
        let is_outside = self.indent < self.top.item.indent && !line.trim_ascii().is_empty();
        if let Some(text) =
            self.text.take_if(|text| self.lacks_quote && is_outside && !text.quote.may_stay_open)
        {
            self.tree.add_error(SyntaxError {
                lines: text.line as usize..self.line as usize,
                cause: NEVER_CLOSES,
            })?;
            (self.top.item.last, self.has_code, self.first_long_string) =
                (Last::Final, false, None);
        }
        Ok(())
    }

    /// Ends all that is open at the end of the text. In an excerpt, that is no error.
    pub(super) fn finish(&mut self, text: &LineBuffer, reading: Reading) -> Result<(), Error> {
        let open_text = self.text.as_ref().filter(|text| !text.quote.may_stay_open).map(|text| {
            // With like quotes at both ends, any earlier string may be the one that lacks its closer.
            let is_alike = text.quote.open == text.quote.close;
            self.first_long_string.filter(|_| is_alike).unwrap_or(text.line)
        });
        let open_heredoc = self.heredocs.front().map(|heredoc| heredoc.0);
        let goes_on = reading.is_excerpt && !reading.ends_with_text;
        if let Some(first) = open_text.or(open_heredoc).filter(|_| !goes_on) {
            self.is_lost |= open_text.is_some();
            self.add_error(first, NEVER_CLOSES)?;
        }
        if let Some(conflict) = self.conflict {
            self.add_error(conflict.first_line, "starts a merge conflict that never ends")?;
        }
        self.hook_end(text)?;
        if self.top.holds == Holds::Code && !goes_on {
            self.check_block(false)?;
        }
        self.end_joined()?;
        self.indent = 0;
        while !self.outer.is_empty() {
            if matches!(self.top.closer, Closer::Section(_)) {
                self.close_section(true)?;
            } else if self.top.is_implicit() {
                self.close_dedented(0)?;
            } else if goes_on || self.may_lack_end_tag() {
                self.close(true)?;
            } else {
                self.abandon()?;
            }
        }
        self.end_body(true)
    }
}
