//! The text model of a language server. It follows `textDocument/didChange`, whose columns count UTF-16, and
//! tells an incremental parser what has changed.

use std::ops::Range;

use rotedit::{ByteChange, Error, LineBuffer, Position, Unit};

/// A position of the protocol: a line, and a column in UTF-16.
pub type LspPosition = (usize, usize);

#[derive(Default)]
pub struct Model {
    pub text: LineBuffer,
    /// The protocol ends a line at a lone CR, and counts a byte-order mark as a column. The buffer does neither.
    /// So once the text may have one of these, positions are found by reading it from the start.
    is_irregular: bool,
}

impl Model {
    /// For `didOpen`, and for a change without a range. It keeps `text`, and copies nothing.
    pub fn open(text: String) -> Self {
        Self { is_irregular: is_irregular(&text), text: text.into() }
    }

    /// Applies one content change. Give each change that it returns to the parser, as to tree-sitter's `Tree::edit`.
    pub fn did_change(
        &mut self,
        range: Range<LspPosition>,
        new: &str,
    ) -> Result<Vec<ByteChange>, Error> {
        let parsed = self.text.revision();
        self.text.replace_bytes(self.offset(range.start)?..self.offset(range.end)?, new)?;
        self.is_irregular |= is_irregular(new);
        let changes = self.text.byte_changes_since(parsed)?;
        // It is the client that undoes, so the history is of no use once the changes have been read.
        self.text.clear_history();
        Ok(changes)
    }

    /// Where to show a diagnostic that the parser has found at a byte `offset`.
    pub fn lsp_position(&self, offset: usize) -> Option<LspPosition> {
        if self.is_irregular {
            return places(&self.text.to_string())
                .take_while(|it| it.0 <= offset)
                .last()
                .map(|it| it.1);
        }
        let Position { line, byte } = self.text.position_at(offset)?;
        Some((line, self.text.line(line).unwrap_or_default().column(byte, Unit::Utf16)?))
    }

    /// As the protocol says, a column past the end of its line means that end.
    fn offset(&self, wanted @ (line, column): LspPosition) -> Result<usize, Error> {
        if self.is_irregular {
            return Ok(places(&self.text.to_string())
                .take_while(|it| it.1 <= wanted)
                .last()
                .map_or(0, |it| it.0));
        }
        let found =
            self.text.line(line).map(|text| Position::new(line, text.byte_at(column, Unit::Utf16)));
        self.text.offset_of(found.unwrap_or(self.text.end()))
    }
}

fn is_irregular(text: &str) -> bool {
    text.contains('\u{FEFF}') || text.split('\r').skip(1).any(|rest| !rest.starts_with('\n'))
}

/// Each offset that the protocol can name in `text`, with its position.
fn places(text: &str) -> impl Iterator<Item = (usize, LspPosition)> {
    let mut next = (0, 0);
    let characters = text.char_indices().chain([(text.len(), ' ')]);
    characters.filter(|&(at, it)| it != '\n' || !text[..at].ends_with('\r')).map(move |(at, it)| {
        let after = if it == '\r' || it == '\n' {
            (next.0 + 1, 0)
        } else {
            (next.0, next.1 + it.len_utf16())
        };
        (at, std::mem::replace(&mut next, after))
    })
}

fn main() -> Result<(), Error> {
    let mut model = Model::open("let 😀 = 1;\r\n".into());
    for change in model.did_change((0, 9)..(0, 10), "2")? {
        println!(
            "{} changed at {:?}",
            model.text.to_string().trim_end(),
            model.lsp_position(change.start.offset)
        );
    }
    Ok(())
}
