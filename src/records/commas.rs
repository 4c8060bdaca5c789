//! Commas that lie between records, and so stay where they are: the one case in which reordering
//! changes a line's bytes.

use std::ops::Range;

use super::{NONE, Node, Paged, Records, rules::code};
use crate::{Error, LineBuffer, Position};

/// Where the code of a record ends, with any commas and the blanks before them.
pub(crate) struct Tail {
    pub(crate) line: usize,
    /// Empty if there is no comma.
    pub(crate) comma: Range<usize>,
}

impl Tail {
    /// `None` if no comma could be added there, or none taken away.
    pub(super) fn of(text: &LineBuffer, lines: Range<usize>) -> Option<Self> {
        lines.rev().find_map(|line| {
            let bytes = text.bytes(line);
            // A line that seems to open a string here is in fact the last of one.
            let end = code::read(&bytes, None).end;
            let start =
                bytes[..end].iter().rposition(|byte| !b", \t".contains(byte)).map(|last| last + 1);
            (end > 0).then(|| {
                start
                    .filter(|&start| bytes[start - 1] != b'\\')
                    .map(|start| Self { line, comma: start..end })
            })
        })?
    }

    fn range(&self) -> Range<Position> {
        Position::new(self.line, self.comma.start)..Position::new(self.line, self.comma.end)
    }
}

pub(super) fn lie_between(text: &LineBuffer, nodes: &Paged<Node>) -> bool {
    let mut has_comma = nodes
        .iter()
        .filter(|node| node.key != NONE)
        .map(|node| Tail::of(text, node.lines()).map(|tail| !tail.comma.is_empty()));
    if has_comma.next_back() != Some(Some(false)) {
        return false;
    }
    match has_comma.next() {
        Some(first) => first == Some(true) && has_comma.all(|has| has == Some(true)),
        // One record alone shows nothing. But in JSON, a second will need a comma.
        None => {
            nodes.at(0).start > 0
                && matches!(*text.line(0).unwrap_or_default().slice(0..2), [b'{' | b'['])
        }
    }
}

impl Records {
    /// The last sibling with code, which alone has no comma, if commas lie between them.
    pub(super) fn last_with_code(&self) -> Option<usize> {
        self.has_commas.then(|| (0..self.len()).rfind(|&index| self.key_line(index).is_some()))?
    }

    /// The comma after the sibling at `index`, if commas lie between them.
    pub(crate) fn tail(&self, text: &LineBuffer, index: usize) -> Option<Tail> {
        self.has_commas.then(|| Tail::of(text, self.node(index).lines()))?
    }

    /// After a change of order: gives a comma to the siblings at `bare` that are not the last and
    /// have none, and takes it from the last.
    pub(super) fn mend_commas(
        &self,
        text: &mut LineBuffer,
        bare: impl IntoIterator<Item = usize>,
    ) -> Result<(), Error> {
        let Some(last) = self.last_with_code() else { return Ok(()) };
        let mut comma = b",".to_vec();
        if let Some(tail) = self.tail(text, last).filter(|tail| !tail.comma.is_empty()) {
            comma = text.text(tail.range())?;
            text.replace(tail.range(), "")?;
        }
        for index in
            bare.into_iter().filter(|&index| index != last && self.key_line(index).is_some())
        {
            if let Some(tail) = self.tail(text, index).filter(|tail| tail.comma.is_empty()) {
                text.replace(tail.range(), &comma)?;
            }
        }
        Ok(())
    }
}
