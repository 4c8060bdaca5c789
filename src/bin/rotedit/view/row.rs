//! A row of styled cells. All text for the screen passes through here and is made harmless.

use crate::text::{Glyph, Glyphs, Look, Source, is_disputed, plain};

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
pub struct Span {
    pub column: usize,
    pub style: Style,
    pub text: String,
    /// It ends in a glyph that terminals give different widths, so what follows needs placing.
    pub may_drift: bool,
}

#[derive(Clone, PartialEq)]
pub struct Row {
    pub spans: Vec<Span>,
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

    pub fn push_glyph(&mut self, style: Style, glyph: &Glyph, source: impl Source) {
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

    pub fn pad(&mut self, style: Style, cells: usize) {
        let cells = cells.min(self.room());
        if cells > 0 {
            self.span(style, cells).text.extend(std::iter::repeat_n(' ', cells));
        }
    }

    /// The span to add `cells` of text to.
    fn span(&mut self, style: Style, cells: usize) -> &mut Span {
        if self.spans.last().is_none_or(|last| last.style != style || last.may_drift) {
            self.spans.push(Span {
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
