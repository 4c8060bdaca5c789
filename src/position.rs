//! Places in the text.

use std::fmt;

/// A place in the text. Positions order as they stand in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The index of the line.
    pub line: usize,
    /// The offset in the line's text, in bytes.
    pub byte: usize,
}

impl Position {
    /// The place before byte `byte` of line `line`, both counted from 0.
    pub const fn new(line: usize, byte: usize) -> Self {
        Self { line, byte }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, byte {}", self.line, self.byte)
    }
}
