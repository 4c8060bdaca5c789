//! The list of unsaved changes.

use std::ops::Range;

use rotedit::{Line, LineBuffer};

use super::{Row, Style, outline::brief};
use crate::{
    diff::SummaryEntry,
    editor::modes::Review,
    text::{Layout, previous_glyph},
};

/// A line that is scrolled to its first difference shows this many characters before that.
const CONTEXT: usize = 12;

pub(super) fn render(
    review: &Review,
    text: &LineBuffer,
    layout: Layout,
    width: usize,
    height: usize,
) -> Vec<Row> {
    let (summary, digits) = (&review.summary, (text.len() + 1).ilog10() as usize + 1);
    let rows = |(index, &(ref entry, line)): (usize, &(SummaryEntry, usize))| {
        let style = |own| if index == review.cursor { Style::Selected } else { own };
        let start = Row::new(width)
            .with(style(Style::Plain), if index == review.cursor { ">" } else { " " });
        // Shows `line` from the offset `from` on, with the bytes of `marked` standing out.
        let show = |sign: char, number: usize, line: Line, from: usize, marked: Range<usize>| {
            let own = if sign == '+' { Style::LowerBlock } else { Style::UpperBlock };
            let mut row = start.clone().with(style(own), format!("{:digits$} {sign} ", number + 1));
            row.push(style(Style::Faint), if from > 0 { "…" } else { "" });
            for glyph in layout.glyphs(line, from).take(width) {
                let is_marked = glyph.bytes.start < marked.end
                    && marked.start < glyph.bytes.end
                    && !marked.is_empty();
                row.push_glyph(
                    if is_marked { Style::Match } else { style(Style::Plain) },
                    &glyph,
                    line,
                );
            }
            if line.ending() != text.line_ending() {
                row.push(style(Style::Faint), format!(" ({})", line.ending()));
            }
            row
        };
        let new = text.line(line).unwrap_or_default();
        match *entry {
            SummaryEntry::Added => vec![show('+', line, new, 0, 0..0)],
            SummaryEntry::Deleted(old) => vec![show('-', old, summary.old_line(old), 0, 0..0)],
            SummaryEntry::Changed(index) => {
                let old = summary.old_line(index);
                let (head, tail) = common_ends(old, new);
                let room = width.saturating_sub(digits + 4 + CONTEXT);
                let is_in_sight =
                    layout.exact_column(new, head).is_some_and(|column| column < room);
                let from = if is_in_sight {
                    0
                } else {
                    (0..CONTEXT).fold(head, |at, _| previous_glyph(new, at))
                };
                vec![
                    show('-', index, old, from, head..old.len() - tail),
                    show('+', line, new, from, head..new.len() - tail),
                ]
            }
            SummaryEntry::Moved { ref from, is_up } => {
                let mut briefs = (line..line + from.len()).map(|it| brief(text, it));
                let row = start.with(style(Style::Strong), describe_move(from, is_up, line) + "  ");
                vec![row.with(
                    style(Style::Plain),
                    briefs.find(|it| !it.is_empty()).unwrap_or_default(),
                )]
            }
            SummaryEntry::FinalEnding(is_there) => {
                let verb = if is_there { "gained" } else { "lost" };
                vec![
                    start
                        .with(style(Style::Strong), format!("the last line has {verb} its ending")),
                ]
            }
        }
    };
    let entries = summary.entries.iter().enumerate().skip(review.first_in_sight(height));
    entries.flat_map(rows).take(height).collect()
}

/// How many bytes the two lines share at their start, and how many more at their end.
fn common_ends(old: Line, new: Line) -> (usize, usize) {
    let (old_bytes, new_bytes) = (old.bytes(), new.bytes());
    let shared = old_bytes.iter().zip(&*new_bytes).take_while(|(a, b)| a == b).count();
    let head =
        (0..=shared).rfind(|&at| old.is_char_boundary(at) && new.is_char_boundary(at)).unwrap_or(0);
    let backwards = old_bytes[head..].iter().rev().zip(new_bytes[head..].iter().rev());
    (head, backwards.take_while(|(a, b)| a == b).count())
}

fn describe_move(from: &Range<usize>, is_up: bool, to: usize) -> String {
    let lines = match from.len() {
        1 => format!("line {}", from.end),
        _ => format!("lines {}-{}", from.start + 1, from.end),
    };
    // Other changes can shift the numbers, so that they no longer show the direction.
    match is_up {
        true if to < from.start => format!("{lines} moved up to line {}", to + 1),
        false if to > from.start => format!("{lines} moved down to line {}", to + 1),
        true => format!("{lines} changed places with lines above"),
        false => format!("{lines} changed places with lines below"),
    }
}
