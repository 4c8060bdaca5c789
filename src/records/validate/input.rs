//! Lines from several buffers, as text for a parser. It comes in windows, so that no large text is copied
//! whole.

use std::{borrow::Cow, ops::Range};

use crate::{Error, LineBuffer, work::Meter};

/// The bytes that a window gains at a time.
const WINDOW: usize = 64 << 10;

#[derive(Clone)]
pub(super) struct ParserInput<'a> {
    /// A "line" of these may hold [several](LineBuffer::excerpt_of_runs).
    pub(super) pieces: Vec<(&'a LineBuffer, Range<usize>)>,
    /// Whether the last line has a line break.
    pub(super) is_closed: bool,
    /// Whether YAML's aliases are to be read as plain words, since their anchors may be left out.
    pub(super) hides_aliases: bool,
}

/// Whole lines, each ended by LF. A byte that is not UTF-8 is a `?`.
pub(super) struct ParserWindow<'a> {
    /// The lines still to come.
    rest: ParserInput<'a>,
    bytes: Vec<u8>,
    /// The offset of its start in the input.
    pub(super) offset: usize,
    meter: Meter<'a>,
}

impl<'a> ParserInput<'a> {
    pub(super) fn whole(text: &'a LineBuffer) -> Self {
        Self { pieces: vec![(text, 0..text.len())], is_closed: true, hides_aliases: false }
    }

    pub(super) fn len(&self) -> usize {
        self.pieces.iter().map(|(_, lines)| lines.len()).sum()
    }

    /// The index of the line that holds `offset`, or else of the last.
    pub(super) fn line_at(&self, mut offset: usize) -> usize {
        let mut above = 0;
        for (text, lines) in &self.pieces {
            for run in lines.clone().map(|it| text.bytes(it)) {
                above += memchr::memchr_iter(b'\n', &run[..offset.min(run.len())]).count();
                let Some(rest) = offset.checked_sub(run.len() + 1) else { return above };
                (above, offset) = (above + 1, rest);
            }
        }
        above.saturating_sub(1)
    }

    /// Its one line, if that is all that it has.
    pub(super) fn only_line(&self) -> Option<Cow<'a, [u8]>> {
        let (text, lines) = self.pieces.iter().find(|it| !it.1.is_empty() && self.len() == 1)?;
        Some(text.bytes(lines.start))
    }

    /// An empty window at its start.
    pub(super) fn window(&self) -> ParserWindow<'a> {
        let meter = self.pieces[0].0.meter(0.9..1.0, self.len());
        ParserWindow { rest: self.clone(), bytes: Vec::new(), offset: 0, meter }
    }
}

impl ParserWindow<'_> {
    /// Drops the first `used` bytes, and at least doubles what is left. Returns false at the end.
    pub(super) fn advance(&mut self, used: usize) -> Result<bool, Error> {
        self.bytes.drain(..used);
        self.offset += used;
        let (kept, had_more) = (self.bytes.len(), !self.is_last());
        for (text, lines) in &mut self.rest.pieces {
            let len = lines.len();
            text.append_lines(lines, &mut self.bytes, 2 * kept + WINDOW)?;
            self.meter.advance(len - lines.len())?;
        }
        if had_more && self.is_last() && !self.rest.is_closed {
            self.bytes.pop();
        }
        let mut valid = kept;
        while let Err(error) = str::from_utf8(&self.bytes[valid..]) {
            valid += error.valid_up_to();
            self.bytes[valid] = b'?';
        }
        Ok(had_more)
    }

    pub(super) fn is_last(&self) -> bool {
        self.rest.len() == 0
    }

    pub(super) fn text(&self) -> &str {
        str::from_utf8(&self.bytes).unwrap_or_default()
    }
}
