//! The code at the cursor: its brackets, and the indents that follow from them.

use rotedit::{Position, Rule, Surroundings};

use super::{
    Attempt, Draft, Indent, Refusal, Selection, Transaction, comment,
    typing::{LONGEST_INDENT, indent_of},
};

impl Draft {
    pub(in crate::editor) fn surroundings(&self, position: Position) -> Surroundings {
        let comment = comment::by_extension(self.document.path()).map(|it| it.0);
        // A text that is nested too deeply for the lexer is edited as plain text.
        self.buffer().surroundings(&self.format, comment, position).unwrap_or_default()
    }

    /// Whether brackets and colons decide indents here, which in prose they do not.
    fn is_code(&self) -> bool {
        match &self.format {
            Rule::Format(format) => format.has_lexer(),
            _ => comment::by_extension(self.document.path()).is_some(),
        }
    }

    /// The partner of the bracket at the cursor.
    pub fn partner(&self) -> Option<Position> {
        let cursor = self.selection.cursor;
        let near =
            self.buffer().line(cursor.line)?.slice(cursor.byte.saturating_sub(1)..cursor.byte + 1);
        near.iter().any(|it| b"()[]{}".contains(it)).then(|| self.surroundings(cursor).partner)?
    }

    /// Where Ctrl+] leads: to the partner, or else to the bracket that the cursor is inside.
    pub(in crate::editor) fn go_to_partner(&mut self, selects: bool) -> Attempt {
        let Selection { anchor, cursor, .. } = self.selection;
        let Surroundings { partner, opener, .. } = self.surroundings(cursor);
        let mut target = partner
            .or(opener.map(|it| it.position))
            .ok_or(Refusal("no bracket near the cursor has a partner".into()))?;
        target.byte += usize::from(selects && target >= cursor);
        self.select(if selects { anchor } else { target }..target);
        Ok(())
    }

    /// What Enter opens at the cursor, if the line has an open bracket or a final `:` before that.
    pub(in crate::editor) fn opening(&self, style: &Indent) -> Option<Opening> {
        let (at, text) = (self.selection.range().start, self.buffer());
        let Surroundings { opener, block_head, .. } =
            self.is_code().then(|| self.surroundings(at))?;
        let opener = opener.filter(|it| it.position.line == at.line);
        let first_line = text.line(opener.map(|it| it.first_line).or(block_head)?)?;
        let mut outer = indent_of(first_line);
        // In YAML's `- key:`, the key is as deep as its dash is wide.
        while opener.is_none() && *first_line.slice(outer.len()..outer.len() + 2) == *b"- " {
            outer.extend(b"  ");
        }
        Some(Opening {
            inner: [&outer[..], style.step(0).as_bytes()].concat(),
            outer,
            opener: opener.map(|it| it.position),
        })
    }

    /// The indent that the cursor's line takes if `key` is a closer that is typed on nothing but indent.
    pub(in crate::editor) fn indent_for_closer(&self, key: char) -> Option<Vec<u8>> {
        let (at, text) = (self.selection.cursor, self.buffer());
        let line =
            text.line(at.line).filter(|_| ")]}".contains(key) && self.selection.is_empty())?;
        (indent_of(line).len() == line.len() && self.is_code()).then_some(())?;
        let Surroundings { opener, is_in_text, .. } = self.surroundings(at);
        let opener = opener.filter(|it| !is_in_text && char::from(it.closer) == key)?;
        Some(indent_of(text.line(opener.first_line)?))
    }
}

/// A block that Enter opens.
pub struct Opening {
    /// The indent of its statement, and of its lines.
    outer: Vec<u8>,
    inner: Vec<u8>,
    opener: Option<Position>,
}

impl Transaction<'_> {
    /// Starts the first line of a block. Between a pair of brackets, the closer goes below that line.
    pub fn open_block(&mut self, Opening { outer, inner, opener }: Opening) -> Attempt {
        let mut range = self.selection.range();
        let rest = self
            .line(range.end.line)
            .slice(range.end.byte..range.end.byte + LONGEST_INDENT)
            .into_owned();
        range.end.byte += rest.len() - rest.trim_ascii_start().len();
        let is_pair = opener.is_some_and(|it| {
            self.line(it.line).slice(it.byte + 1..range.start.byte).trim_ascii().is_empty()
        }) && matches!(rest.trim_ascii_start(), [b')' | b']' | b'}', ..]);
        self.selection = range.into();
        self.insert([b"\n", &inner[..]].concat())?;
        if is_pair {
            self.buffer.replace(self.selection.range(), [b"\n", &outer[..]].concat())?;
        }
        Ok(())
    }

    /// Makes the cursor's line `indent` and a `closer`.
    pub fn close_block(&mut self, indent: &[u8], closer: char) -> Attempt {
        let line = self.selection.cursor.line;
        self.selection =
            (Position::new(line, 0)..Position::new(line, self.line(line).len())).into();
        self.insert([indent, &[closer as u8]].concat())
    }
}
