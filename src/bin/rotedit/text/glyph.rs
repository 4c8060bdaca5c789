//! Cutting bytes into what the cursor steps over.

use std::{borrow::Cow, ops::Range};

use rotedit::Line;
use unicode_segmentation::UnicodeSegmentation;

/// A longer grapheme is cut, so that no step depends on the length of the line.
pub(super) const LONGEST_GRAPHEME: usize = 128;
const WINDOW: usize = 1024;

/// Bytes that can be read a part at a time.
pub trait ByteSource: Copy {
    fn size(self) -> usize;
    /// The bytes within `range`, which may reach past the end.
    fn part(&self, range: Range<usize>) -> Cow<'_, [u8]>;
}

impl ByteSource for Line<'_> {
    fn size(self) -> usize {
        self.len()
    }

    fn part(&self, range: Range<usize>) -> Cow<'_, [u8]> {
        self.slice(range)
    }
}

impl ByteSource for &[u8] {
    fn size(self) -> usize {
        self.len()
    }

    fn part(&self, range: Range<usize>) -> Cow<'_, [u8]> {
        Cow::Borrowed(&self[range.start.min(self.len())..range.end.min(self.len())])
    }
}

/// A grapheme or a stray byte, at its place on a row.
#[derive(Clone)]
pub struct Glyph {
    pub bytes: Range<usize>,
    pub column: usize,
    pub width: usize,
    pub look: Look,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    /// Drawn as it is. This is its first character.
    Text(char),
    Tab,
    /// A control, an invisible character or a stray byte, drawn by its number.
    Escape(u32),
}

impl Glyph {
    /// What to send to the terminal. It never holds a control character.
    pub fn spelling(&self, source: impl ByteSource) -> String {
        match self.look {
            Look::Text(_) => String::from_utf8_lossy(&source.part(self.bytes.clone())).into_owned(),
            Look::Tab => " ".repeat(self.width),
            Look::Escape(code @ (..0x20 | 0x7F)) => format!("^{}", char::from(code as u8 ^ 0x40)),
            Look::Escape(code) => format!("<{code:02X}>"),
        }
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.look, Look::Tab | Look::Text(' ' | '\u{3000}'))
    }
}

pub struct Glyphs<S> {
    source: S,
    at: usize,
    column: usize,
    /// Without one, a tab is a control like any other.
    tab_width: Option<usize>,
    /// Valid text from `window_start` on, up to a stray byte or a size limit.
    window: String,
    window_start: usize,
    refill_at: usize,
}

impl<S: ByteSource> Glyphs<S> {
    /// The glyphs from byte `at` on, with column 0 there.
    pub fn new(source: S, at: usize, tab_width: Option<usize>) -> Self {
        Self {
            source,
            at,
            column: 0,
            tab_width,
            window: String::new(),
            window_start: at,
            refill_at: at,
        }
    }

    /// The glyphs of a name or a message.
    pub fn label(source: S) -> Self {
        Self::new(source, 0, None)
    }

    fn refill(&mut self) {
        let bytes = self.source.part(self.at..self.at + WINDOW);
        let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        valid.clone_into(&mut self.window);
        let may_go_on = valid.len() > WINDOW - 4;
        self.window_start = self.at;
        self.refill_at = self.at + valid.len() - if may_go_on { LONGEST_GRAPHEME } else { 0 };
    }

    /// The length, width and look of the glyph that comes next.
    fn measure(&self) -> Option<(usize, usize, Look)> {
        let escape = |len, code: u32| {
            let digits = code.max(0x10).ilog(16) as usize + 1;
            Some((len, if code < 0x80 { 2 } else { digits + 2 }, Look::Escape(code)))
        };
        let rest = &self.window[self.at - self.window_start..];
        match (rest.as_bytes(), self.tab_width) {
            ([], _) => escape(1, (*self.source.part(self.at..self.at + 1).first()?).into()),
            (&[byte @ b' '..=b'~'] | &[byte @ b' '..=b'~', ..0x80, ..], _) => {
                Some((1, 1, Look::Text(byte.into())))
            }
            ([b'\t', ..], Some(tab)) => Some((1, tab - self.column % tab, Look::Tab)),
            (&[byte @ (..b' ' | 0x7F), ..], _) => escape(1, byte.into()),
            _ => {
                let cut = (0..=LONGEST_GRAPHEME.min(rest.len()))
                    .rfind(|&end| rest.is_char_boundary(end))?;
                let grapheme = rest[..cut].graphemes(true).next()?;
                let (first, (len, width)) =
                    (grapheme.chars().next()?, super::width::measure(grapheme));
                if width == 0 || first.is_control() || matches!(first, '\u{2028}' | '\u{2029}') {
                    escape(first.len_utf8(), first.into())
                } else {
                    Some((len, width, Look::Text(first)))
                }
            }
        }
    }
}

impl<S: ByteSource> Iterator for Glyphs<S> {
    type Item = Glyph;

    fn next(&mut self) -> Option<Glyph> {
        if self.at >= self.refill_at {
            self.refill();
        }
        let (len, width, look) = self.measure()?;
        let glyph = Glyph { bytes: self.at..self.at + len, column: self.column, width, look };
        (self.at, self.column) = (self.at + len, self.column + width);
        Some(glyph)
    }
}
