//! The text model of a language server: it follows `textDocument/didChange`, whose columns count UTF-16.

use std::ops::Range;

use rotedit::{Error, LineBuffer, Position, Unit};

/// A position of the protocol: a line, and a column in UTF-16.
pub type LspPosition = (usize, usize);

#[derive(Default)]
pub struct Model {
    pub text: LineBuffer,
}

impl Model {
    /// Applies one content change. Without a range it is the whole text, as in `didOpen`. Returns the bytes that
    /// were replaced, which an incremental parser wants to know.
    pub fn did_change(
        &mut self,
        range: Option<Range<LspPosition>>,
        new: &str,
    ) -> Result<Range<usize>, Error> {
        let Range { start, end } = range.unwrap_or((0, 0)..(usize::MAX, 0));
        let (start, end) = (self.position(start), self.position(end));
        let replaced = self.text.offset_of(start)?..self.text.offset_of(end)?;
        self.text.replace_exact(start..end, new)?;
        // It is the client that undoes.
        self.text.clear_history();
        Ok(replaced)
    }

    /// Where to show a diagnostic that a parser has found at a byte `offset`.
    pub fn lsp_position(&self, offset: usize) -> Option<LspPosition> {
        let Position { line, byte } = self.text.position_at(offset)?;
        Some((line, self.text.line(line).unwrap_or_default().column(byte, Unit::Utf16)?))
    }

    fn position(&self, (line, column): LspPosition) -> Position {
        let text = self.text.line(line);
        text.map_or(self.text.end(), |text| Position::new(line, text.byte_at(column, Unit::Utf16)))
    }
}

fn main() -> Result<(), Error> {
    let mut model = Model::default();
    model.did_change(None, "let 😀 = 1;\r\n")?;
    let replaced = model.did_change(Some((0, 9)..(0, 10)), "2")?;
    println!(
        "{} changed at {:?}",
        model.text.to_string().trim_end(),
        model.lsp_position(replaced.start)
    );
    Ok(())
}
