//! Places as users name them.

/// A line and a column as users give them, counted from 1.
#[derive(Clone, Copy)]
pub struct Place {
    /// `None` is the last.
    pub line: Option<usize>,
    pub column: usize,
}

impl Place {
    /// The index of its line, or of the last of `len` if there are fewer.
    pub fn index(self, len: usize) -> usize {
        self.line.unwrap_or(len).min(len).saturating_sub(1)
    }

    /// Reads `LINE` or `LINE:COLUMN`, where `$` is the last line.
    pub fn parse(text: &str) -> Option<Self> {
        let number = |digits: &str| {
            let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
            is_number.then(|| digits.parse().unwrap_or(usize::MAX))
        };
        let (line, column) = text.split_once(':').unwrap_or((text, "1"));
        let line = if line == "$" { None } else { Some(number(line)?) };
        Some(Self { line, column: number(column)? })
    }
}
