//! The list of unsaved changes.

use rotedit::{Line, LineBuffer};

use super::{Row, Style, outline::brief};
use crate::{diff::Entry, editor::modes::Review, text::Layout};

pub(super) fn render(
    review: &Review,
    text: &LineBuffer,
    layout: Layout,
    width: usize,
    height: usize,
) -> Vec<Row> {
    let (summary, digits) = (&review.summary, (text.len() + 1).ilog10() as usize + 1);
    let row = |(index, (entry, line)): (usize, &(Entry, usize))| {
        let style = |own| if index == review.cursor { Style::Selected } else { own };
        let mut row = Row::new(width)
            .with(style(Style::Plain), if index == review.cursor { ">" } else { " " });
        let mut show = |sign: char, own: Style, number: usize, line: Line| {
            row.push(style(own), format!("{:digits$} {sign} ", number + 1));
            layout
                .glyphs(line, 0)
                .take(width)
                .for_each(|it| row.push_glyph(style(Style::Plain), &it, line));
            if line.ending() != text.line_ending() {
                row.push(style(Style::Faint), format!(" ({})", line.ending()));
            }
        };
        match entry {
            Entry::Added => {
                show('+', Style::LowerBlock, *line, text.line(*line).unwrap_or_default())
            }
            Entry::Deleted(old) => show('-', Style::UpperBlock, *old, summary.old_line(*old)),
            Entry::Moved { from, is_up } => {
                let lines = match from.len() {
                    1 => format!("line {}", from.end),
                    _ => format!("lines {}-{}", from.start + 1, from.end),
                };
                let way = if *is_up { "up" } else { "down" };
                row.push(
                    style(Style::Strong),
                    format!("{lines} moved {way} to line {}  ", line + 1),
                );
                let first =
                    (*line..line + from.len()).map(|it| brief(text, it)).find(|it| !it.is_empty());
                row.push(style(Style::Plain), first.unwrap_or_default());
            }
            Entry::FinalEnding(true) => {
                row.push(style(Style::Strong), "the last line has gained its ending")
            }
            Entry::FinalEnding(false) => {
                row.push(style(Style::Strong), "the last line has lost its ending")
            }
        }
        row
    };
    summary
        .entries
        .iter()
        .enumerate()
        .skip(review.first_in_sight(height))
        .take(height)
        .map(row)
        .collect()
}
