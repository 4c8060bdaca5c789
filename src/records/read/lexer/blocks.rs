//! Bodies that have no closer: deeper lines, the statements of a `case`, and the keys of a `[section]`.

use super::{
    Lexer,
    frame::{Closer, Last},
    lexicon::{BlockKind, Start, Token},
};
use crate::{
    Error,
    records::{
        formats::Holds,
        tree::{EMPTY_BODY, Role, SyntaxError},
    },
};

impl Lexer {
    /// Ends the blocks that this line is not deeper than, and starts one if it is deeper than the item.
    pub(super) fn follow_indent(&mut self, token: &Token) -> Result<(), Error> {
        self.check_block(self.indent > self.top.item.indent)?;
        while self.top.closer == Closer::Dedent
            && self.outer.last().is_some_and(|parent| self.indent <= parent.item.indent)
        {
            self.close_dedented(self.indent)?;
        }
        let item = &self.top.item;
        let is_deeper = item.record.is_some() && self.indent > item.indent;
        if is_deeper {
            self.open(Closer::Dedent, Holds::Code)?;
        }
        self.hook_indent(token, is_deeper);
        Ok(())
    }

    /// Notes an error if an item that ends in a colon has no deeper line below it, or the reverse.
    pub(super) fn check_block(&mut self, is_deeper: bool) -> Result<(), Error> {
        let item = &self.top.item;
        let has_colon = item.last == Last::Sign && item.last_byte == b':';
        let Some(record) =
            item.record.filter(|_| self.syntax.blocks_need_colon && has_colon != is_deeper)
        else {
            return Ok(());
        };
        let (lines, cause) = match has_colon {
            true => (record.key_line()..self.end as usize, EMPTY_BODY),
            false => (
                self.line as usize..self.line as usize + 1,
                "is deeper than a line that opens no block",
            ),
        };
        self.tree.add_error(SyntaxError { lines, cause })
    }

    /// Ends a block, with the comments that are deeper than its parent and than a line at `indent`.
    pub(super) fn close_dedented(&mut self, indent: u32) -> Result<(), Error> {
        let parent = self.outer.last().map_or(0, |parent| parent.item.indent);
        self.end_item()?;
        self.place_loose_comments(parent.max(indent) + 1)?;
        self.close(false)?;
        self.top.item.last = Last::Block;
        Ok(())
    }

    pub(super) fn is_in_switch(&self) -> bool {
        let switch =
            if self.top.closer == Closer::Case { self.outer.last() } else { Some(&self.top) };
        switch.is_some_and(|switch| switch.block_kind == Some(BlockKind::Cases))
    }

    /// A `case` or `default` starts none in the middle of a statement, as in `a = b ?` `default(T) : c;`.
    pub(super) fn may_start_case(&self) -> bool {
        let item = &self.top.item;
        item.record.is_none()
            || !matches!(item.last, Last::Operator | Last::Sign)
            || item.last_byte == b':'
    }

    pub(super) fn start_case(&mut self) -> Result<(), Error> {
        if self.top.closer == Closer::Case {
            // Labels with nothing between them lead one item.
            let item = &self.top.item;
            if self.top.items == 0 && item.record.is_none() && item.last_byte == b':' {
                self.top.item = Default::default();
                return Ok(());
            }
            self.close_dedented(self.indent)?;
        }
        self.begin_item(Role::Item)?;
        self.open(Closer::Case, Holds::Code)
    }

    pub(super) fn start_section(&mut self, header: &[u8], start: Start) -> Result<(), Error> {
        let inside = header.split(|&byte| byte == b']').next().unwrap_or_default();
        let mut name: Vec<_> =
            inside.iter().copied().filter(|byte| !b"[\"' \t".contains(byte)).collect();
        while let Closer::Section(prefix) = &self.top.closer
            && !prefix.as_ref().is_some_and(|prefix| name.starts_with(prefix))
        {
            self.close_section(false)?;
        }
        // `[a.b]` belongs to the last `[[a]]`, even with other tables between them.
        if self.outer.is_empty() && !self.arrays.is_empty() {
            let mut prefixes = memchr::memchr_iter(b'.', &name).take(16).map(|dot| &name[..=dot]);
            if let Some(&element) = prefixes.find_map(|prefix| self.arrays.get(prefix)) {
                self.add_error(element, "starts a table that goes on below another")?;
            }
        }
        self.begin_item(if start.is_barrier { Role::Barrier } else { Role::Section })?;
        name.push(b'.');
        let prefix = header.starts_with(b"[[").then_some(name);
        self.arrays.extend(prefix.clone().map(|prefix| (prefix, self.line)));
        self.open(Closer::Section(prefix.map(Into::into)), Holds::Code)
    }

    pub(super) fn close_section(&mut self, is_at_end: bool) -> Result<(), Error> {
        self.end_item()?;
        self.place_section_comments(is_at_end)?;
        self.close(false).map(drop)
    }
}
