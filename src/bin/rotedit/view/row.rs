//! A row of styled cells. All text for the screen passes through here and is made harmless.

use crate::text::{ByteSource, Glyph, Glyphs, Look, is_disputed, plain, width};

/// What a cell means. The terminal chooses how that looks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Style {
    #[default]
    Plain,
    Faint,
    Strong,
    Escape,
    Selected,
    Match,
    Carried,
    Status,
    Error,
    UpperBlock,
    LowerBlock,
}

#[derive(Clone, PartialEq)]
pub struct StyledText {
    pub column: usize,
    pub style: Style,
    pub text: String,
    /// It ends in a glyph that terminals give different widths, so what follows needs placing.
    pub may_drift: bool,
}

#[derive(Clone, PartialEq)]
pub struct Row {
    pub spans: Vec<StyledText>,
    pub width: usize,
    limit: usize,
}

impl Row {
    /// An empty row that drops whatever does not fit in `limit` cells.
    pub fn new(limit: usize) -> Self {
        Self { spans: Vec::new(), width: 0, limit }
    }

    pub fn room(&self) -> usize {
        self.limit - self.width
    }

    pub fn with(mut self, style: Style, text: impl AsRef<[u8]>) -> Self {
        self.push(style, text);
        self
    }

    pub fn push(&mut self, style: Style, text: impl AsRef<[u8]>) {
        let text = text.as_ref();
        match plain(text).map(|plain| &plain[..plain.len().min(self.room())]) {
            Some("") => {}
            Some(plain) => self.span(style, plain.len()).text += plain,
            None => Glyphs::label(text).for_each(|glyph| self.push_glyph(style, &glyph, text)),
        }
    }

    pub fn push_glyph(&mut self, style: Style, glyph: &Glyph, source: impl ByteSource) {
        match glyph.look {
            _ if glyph.width > self.room() => self.pad(style, glyph.width),
            Look::Text(first) if first.len_utf8() == glyph.bytes.len() => {
                let span = self.span(style, glyph.width);
                span.text.push(first);
                span.may_drift = is_disputed(first);
            }
            look => {
                let span = self.span(style, glyph.width);
                span.text += &glyph.spelling(source);
                span.may_drift = matches!(look, Look::Text(_));
            }
        }
    }

    /// Lets `fill` have all cells but the last, and puts `mark` there.
    pub fn ending_in(&mut self, style: Style, mark: &str, fill: impl FnOnce(&mut Self)) {
        let kept = self.room().min(1);
        self.limit -= kept;
        fill(self);
        self.pad(Style::Plain, usize::MAX);
        self.limit += kept;
        self.push(style, mark);
    }

    /// Fills this row up, and goes on with `other` as far as `limit`.
    pub fn append(&mut self, other: Self, limit: usize) {
        self.pad(Style::Plain, usize::MAX);
        self.limit = limit;
        other.spans.into_iter().for_each(|span| self.push(span.style, span.text));
    }

    pub fn pad(&mut self, style: Style, cells: usize) {
        let cells = cells.min(self.room());
        if cells > 0 {
            self.span(style, cells).text.extend(std::iter::repeat_n(' ', cells));
        }
    }

    /// The span to add `cells` of text to.
    fn span(&mut self, style: Style, cells: usize) -> &mut StyledText {
        if self.spans.last().is_none_or(|last| last.style != style || last.may_drift) {
            self.spans.push(StyledText {
                column: self.width,
                style,
                text: String::new(),
                may_drift: false,
            });
        }
        self.width += cells;
        self.spans.last_mut().expect("there is a span by now")
    }
}

/// The end of `text` that fits in `cells`: of a path, that says most.
pub(super) fn tail(text: &str, cells: usize) -> String {
    let excess = width(text).saturating_sub(cells);
    match Glyphs::label(text.as_bytes()).find(|glyph| glyph.column > excess) {
        _ if excess == 0 => text.into(),
        Some(first) => format!("…{}", &text[first.bytes.start..]),
        None => String::new(),
    }
}

/// `text` on as many rows as it takes, broken between words where it can be.
pub(super) fn paragraph(style: Style, text: &str, columns: usize) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for word in text.split_inclusive(' ').map(str::as_bytes) {
        for glyph in Glyphs::label(word) {
            let needed = if glyph.column == 0 { width(word.trim_ascii_end()) } else { glyph.width };
            match rows.last_mut() {
                Some(row) if needed <= row.room() || glyph.is_blank() => {
                    row.push_glyph(style, &glyph, word)
                }
                _ => rows.push(Row::new(columns).with(style, &word[glyph.bytes])),
            }
        }
    }
    rows
}
