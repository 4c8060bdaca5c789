//! Reading a command piece by piece.

use super::Error;

pub(super) struct Scanner<'a> {
    source: &'a str,
    pub(super) at: usize,
    /// Whether the text ended before a regex did.
    pub(super) is_in_regex: bool,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        Self { source, at: 0, is_in_regex: false }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    /// The next character after any blanks, which are passed.
    pub(super) fn peek(&mut self) -> Option<char> {
        self.take_while(|c| c == ' ' || c == '\t');
        self.rest().chars().next()
    }

    /// Passes the next character if it is one of `choices`.
    pub(super) fn take(&mut self, choices: &str) -> Option<char> {
        let next = self.peek().filter(|&next| choices.contains(next))?;
        self.at += next.len_utf8();
        Some(next)
    }

    pub(super) fn take_while(&mut self, mut test: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !test(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    /// The digits that come next, with no blank before them.
    pub(super) fn number(&mut self) -> Result<Option<i64>, Error> {
        let at = self.at;
        match self.take_while(|c| c.is_ascii_digit()) {
            "" => Ok(None),
            digits => {
                digits.parse().map(Some).map_err(|_| Error::new(at, "the number is too large"))
            }
        }
    }

    /// The text up to `delimiter` or the end. A backslash or brackets hide a delimiter.
    pub(super) fn delimited(&mut self, delimiter: char) -> &'a str {
        let (mut escaped, mut brackets, mut just_opened) = (false, 0, false);
        let text = self.take_while(|c| {
            let is_first = std::mem::take(&mut just_opened);
            match c {
                _ if std::mem::take(&mut escaped) => {}
                '\\' => escaped = true,
                '[' => (brackets, just_opened) = (brackets + 1, true),
                '^' => just_opened = is_first,
                ']' if brackets > 0 && !is_first => brackets -= 1,
                _ => return c != delimiter || brackets > 0,
            }
            true
        });
        self.is_in_regex = self.at == self.source.len();
        self.at = self.source.len().min(self.at + 1);
        text
    }

    pub(super) fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::new(self.at, cause)
    }
}
