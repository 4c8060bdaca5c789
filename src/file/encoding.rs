//! The names of encodings.

use std::{fmt, str::FromStr};

/// How a file's bytes stand for text. In a buffer, text is always UTF-8.
///
/// Parses from the labels of the WHATWG Encoding Standard, and displays as its name.
///
/// ```
/// use rotedit::file::Encoding;
///
/// assert_eq!("latin1".parse::<Encoding>()?.to_string(), "windows-1252");
/// # Ok::<(), rotedit::file::ParseEncodingError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

impl Encoding {
    /// UTF-8, the default. Stray bytes pass through unchanged, so any file can be read as this.
    pub const UTF_8: Self = Self(&encoding_rs::UTF_8_INIT);

    /// `Some(is big-endian)` for UTF-16.
    pub(super) fn utf16_big_endian(self) -> Option<bool> {
        let big = self.0 == encoding_rs::UTF_16BE;
        (big || self.0 == encoding_rs::UTF_16LE).then_some(big)
    }
}

impl Default for Encoding {
    fn default() -> Self {
        Self::UTF_8
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.name())
    }
}

impl fmt::Debug for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Encoding {
    type Err = ParseEncodingError;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known.map(Self).ok_or_else(|| ParseEncodingError(label.to_owned()))
    }
}

/// A label that no [`Encoding`] has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown encoding {0:?}: try one like utf-8, utf-16le, windows-1252, shift_jis or gbk")]
pub struct ParseEncodingError(String);
