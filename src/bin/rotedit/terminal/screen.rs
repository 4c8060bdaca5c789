//! From rows to escape sequences: only the rows that changed.

use std::io;

use crossterm::{
    cursor::{Hide, MoveTo, MoveToColumn, Show},
    queue,
    style::{Attribute, Color, Colors, Print, SetAttribute, SetColors},
    terminal::{Clear, ClearType},
};

use crate::view::{Frame, Row, Style};

pub(super) struct Screen {
    /// What the terminal shows, as far as we know.
    shown: Vec<Row>,
    in_colour: bool,
}

impl Screen {
    pub(super) fn new() -> Self {
        let in_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Self { shown: Vec::new(), in_colour }
    }

    /// Makes the next update draw everything.
    pub(super) fn forget(&mut self) {
        self.shown.clear();
    }

    /// Adds to `out` what turns the screen into `frame`.
    pub(super) fn update(&mut self, frame: Frame, out: &mut Vec<u8>) -> io::Result<()> {
        queue!(out, Hide)?;
        for (y, row) in frame.rows.iter().enumerate() {
            if self.shown.get(y) != Some(row) {
                self.draw(row, y, out)?;
            }
        }
        if let Some(cursor) = frame.cursor {
            queue!(out, MoveTo(cursor.x as u16, cursor.y as u16), Show)?;
        }
        self.shown = frame.rows;
        Ok(())
    }

    pub(super) fn draw(&self, row: &Row, y: usize, out: &mut Vec<u8>) -> io::Result<()> {
        queue!(out, MoveTo(0, y as u16))?;
        // Clearing first can flicker, so it is kept for rows that might leave cells unwritten.
        if row.spans.iter().any(|span| span.may_drift) {
            queue!(out, Clear(ClearType::UntilNewLine))?;
        }
        let mut drifted = false;
        for span in &row.spans {
            if std::mem::replace(&mut drifted, span.may_drift) {
                queue!(out, MoveToColumn(span.column as u16))?;
            }
            match self.look(span.style) {
                (_, Some(colours)) => queue!(out, SetColors(colours))?,
                (Some(attribute), None) => queue!(out, SetAttribute(attribute))?,
                (None, None) => {}
            }
            queue!(out, Print(&span.text))?;
            if span.style != Style::Plain {
                queue!(out, SetAttribute(Attribute::Reset))?;
            }
        }
        // After a full row the cursor stands on its last cell, which this would wipe.
        if row.room() > 0 {
            queue!(out, Clear(ClearType::UntilNewLine))?;
        }
        Ok(())
    }

    /// The attribute that stands for `style`, and the colours that do so better. Themes leave
    /// these palette entries alone, and the pairs read the same on dark and light.
    fn look(&self, style: Style) -> (Option<Attribute>, Option<Colors>) {
        let pair =
            |text, ground| Some(Colors::new(Color::AnsiValue(text), Color::AnsiValue(ground)));
        let (black, white, blue, sand, red) = (16, 231, 152, 222, 124);
        let (attribute, colours) = match style {
            Style::Plain => return (None, None),
            Style::Faint => (Attribute::Dim, None),
            Style::Strong => (Attribute::Bold, None),
            Style::Selected | Style::Status => (Attribute::Reverse, None),
            Style::Escape => (
                Attribute::Underlined,
                Some(Colors { foreground: Some(Color::AnsiValue(167)), background: None }),
            ),
            Style::Match | Style::LowerBlock => (Attribute::Underlined, pair(black, sand)),
            Style::Carried | Style::UpperBlock => (Attribute::Reverse, pair(black, blue)),
            Style::Error => (Attribute::Bold, pair(white, red)),
        };
        (Some(attribute), colours.filter(|_| self.in_colour))
    }
}
