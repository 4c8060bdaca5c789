//! What `indent` needs to know of each line, so that it need not look at the text again.

use std::ops::Range;

use super::{
    code::{self, Open},
    flush::Flush,
    kind::{Kind, kind},
};
use crate::{
    Error, LineBuffer, memory,
    records::paged::{Paged, Series},
    work,
};

/// How the code of a line ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tail {
    Other,
    Colon,
    /// A `{` after this starts something new, as it does after the next.
    Comma,
    /// `;` or `}`.
    Finished,
    /// A `where` alone, whose clauses follow.
    Where,
    /// A bracket that it opens.
    Bracket,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Shape {
    pub(super) indent: u32,
    pub(super) kind: Kind,
    pub(super) tail: Tail,
    /// Whether it holds the next line.
    holds: bool,
}

impl Shape {
    fn is_code(&self) -> bool {
        !matches!(self.kind, Kind::Blank | Kind::Comment | Kind::Directive | Kind::Held)
    }
}

impl Series for Shape {
    #[inline]
    fn later(self, _: usize) -> Self {
        self
    }
}

/// Leaves room to double an indent.
const DEEPEST: u32 = u32::MAX / 4;
pub(super) const BLANK: Shape =
    Shape { indent: 0, kind: Kind::Blank, tail: Tail::Other, holds: false };

/// The shapes of `lines`, in chunks.
pub(super) struct Shapes {
    chunks: Vec<Paged<Shape>>,
    start: usize,
    pub(super) has_flush_brackets: bool,
}

impl Shapes {
    /// Reads each line as if nothing were open, on all cores, and then mends those where it was.
    pub(super) fn of(text: &LineBuffer, lines: Range<usize>) -> Result<Self, Error> {
        let meter = text.meter(0.0..1.0, lines.len());
        let chunks = work::each(work::chunks(lines.clone()), |chunk| {
            meter.advance(chunk.len())?;
            Paged::collect(chunk.map(|line| shape(&text.bytes(line))))
        })?;
        // Mending may have to spell out every page.
        memory::ensure(lines.len() * size_of::<Shape>())?;
        let mut shapes = Self { chunks, start: lines.start, has_flush_brackets: false };
        let (mut line, mut never_closed) = (lines.start, Vec::new());
        let mut flush = Flush::default();
        while line < lines.end {
            let (first, alike) = shapes.run_at(line);
            if !first.holds && first.tail != Tail::Bracket && !flush.is_open() {
                line += alike;
                continue;
            }

            let last = match first.holds {
                true => shapes.hold(text, line..lines.end, &mut never_closed)?,
                false => line,
            };
            if shapes.at(line).tail == Tail::Bracket || flush.is_open() {
                let mut later = (last + 1..lines.end).map(|line| shapes.at(line));
                let next = || later.find(|shape| shape.is_code());
                flush.note(text, line..last + 1, shapes.at(line), next)?;
            }
            line = last + 1;
        }
        for (line, columns) in flush.deepened() {
            let indent = &mut shapes.at_mut(line).indent;
            *indent = indent.saturating_add(columns).min(DEEPEST);
            shapes.has_flush_brackets = true;
        }
        Ok(shapes)
    }

    #[inline]
    pub(super) fn at(&self, line: usize) -> Shape {
        self.chunks[(line - self.start) / work::CHUNK].at((line - self.start) % work::CHUNK)
    }

    /// The shape of `line`, and how many from it on are known to have it.
    #[inline]
    pub(super) fn run_at(&self, line: usize) -> (Shape, usize) {
        self.chunks[(line - self.start) / work::CHUNK].run_at((line - self.start) % work::CHUNK)
    }

    fn at_mut(&mut self, line: usize) -> &mut Shape {
        self.chunks[(line - self.start) / work::CHUNK].at_mut((line - self.start) % work::CHUNK)
    }

    /// Marks the lines that the first of `lines` holds, and returns the last of them.
    fn hold(
        &mut self,
        text: &LineBuffer,
        lines: Range<usize>,
        never_closed: &mut Vec<Open>,
    ) -> Result<usize, Error> {
        let (mut last, mut opened) = (lines.start, lines.start);
        let mut code = code::read(&text.bytes(last), None);
        while code.open.is_some() || code.is_continued {
            let later = last + 1..lines.end;
            if let Some(open) = code.open {
                let is_end = |line: &usize| open.end_in(&text.bytes(*line)).is_some();
                match (!never_closed.contains(&open)).then(|| later.clone().find(is_end)).flatten()
                {
                    Some(end) => last = end,
                    None if matches!(open, Open::Quote(_)) => {
                        never_closed.extend(Some(open).filter(|open| !never_closed.contains(open)));
                        break;
                    }
                    None => {
                        return Err(Error::unclear(
                            opened,
                            format!("opens a {} that never closes", open.mark()),
                        ));
                    }
                }
            } else if later.is_empty()
                || code.is_continued && self.at(later.start).kind == Kind::Blank
            {
                // In another place, it would hold the next record.
                break;
            } else {
                last += 1;
            }
            code = code::read(&text.bytes(last), code.open);
            opened = last;
        }
        let ending = shape_of_end(&text.bytes(last)[..code.end]);
        for line in lines.start + 1..=last {
            *self.at_mut(line) = Shape { kind: Kind::Held, ..BLANK };
        }
        let shape = self.at_mut(lines.start);
        if last > lines.start {
            shape.tail = ending;
            shape.kind =
                if shape.kind == Kind::Comment && code.end > 0 { Kind::Plain } else { shape.kind };
        }
        Ok(last)
    }
}

fn shape_of_end(code: &[u8]) -> Tail {
    match code.last() {
        Some(b':') => Tail::Colon,
        Some(b',') => Tail::Comma,
        Some(b';' | b'}') => Tail::Finished,
        Some(b'(' | b'[' | b'{') => Tail::Bracket,
        _ if code == b"where" => Tail::Where,
        _ => Tail::Other,
    }
}

#[inline]
fn shape(line: &[u8]) -> Shape {
    let rest = line.trim_ascii_start();
    let step = |column: u32, byte: &u8| match byte {
        b'\t' => (column | 7).saturating_add(1),
        _ => column.saturating_add(u32::from(*byte == b' ')),
    };
    let indent = line[..line.len() - rest.len()].iter().fold(0, step).min(DEEPEST);
    let rest = rest.trim_ascii_end();
    let Some(&first) = rest.first() else { return BLANK };
    let (code, holds) = match code::needs_reading(rest).then(|| code::read(rest, None)) {
        Some(code) => (&rest[..code.end], code.open.is_some() || code.is_continued),
        None => (rest, false),
    };
    let kind = if first.is_ascii_digit() { Kind::Plain } else { kind(rest, code, indent) };
    let tail = if rest.starts_with(b"where ") { Tail::Other } else { shape_of_end(code) };
    Shape { indent, kind, tail, holds: holds && (kind != Kind::Comment || code.is_empty()) }
}
