//! The shapes of all lines: each read alone, and then mended where an earlier line reaches into it.

use super::{
    code::{self, OpenLiteral},
    flush::Flush,
    kind::LineKind,
    shape::{BLANK, DEEPEST, Ending, Shape, ending_of, shape},
};
use crate::{
    Error, LineBuffer,
    records::{read::map_lines, tree::Reach},
};

/// A shape for each line of `text`. The lines before `first` are passed over.
pub(super) fn of(text: &LineBuffer, first: usize) -> Result<(Vec<Shape>, Reach), Error> {
    let mut shapes = map_lines(text, shape)?;
    shapes[..first].fill(BLANK);

    let (mut flush, mut lone_quotes) = (Flush::default(), Vec::new());
    let mut line = first;
    while line < text.len() {
        let mut last = line;
        if shapes[line].holds_next {
            last = hold(text, &mut shapes, line, &mut lone_quotes)?;
        }
        if shapes[line].ending == Ending::Bracket || flush.is_open() {
            let next_code = || shapes[last + 1..].iter().copied().find(Shape::is_code);
            flush.note(text, line..last + 1, shapes[line], next_code)?;
        }
        line = last + 1;
    }
    let mut reach = Reach::Neighbours;
    for (line, columns) in flush.deepened() {
        reach = Reach::Anywhere;
        shapes[line].indent = shapes[line].indent.saturating_add(columns).min(DEEPEST);
    }
    let is_left_open = flush.is_open() || !lone_quotes.is_empty();
    Ok((shapes, if is_left_open { Reach::LeftOpen } else { reach }))
}

/// Marks the lines that line `first` holds, and returns the last of them. `lone_quotes` are those that
/// are known not to occur again, so that the rest of the text is searched only once for each.
fn hold(
    text: &LineBuffer,
    shapes: &mut [Shape],
    first: usize,
    lone_quotes: &mut Vec<OpenLiteral>,
) -> Result<usize, Error> {
    let mut last = first;
    let mut code = code::read(&text.bytes(last), None);
    while code.open.is_some() || code.is_continued {
        last = match code.open {
            Some(span) if lone_quotes.contains(&span) => break,
            Some(span) => match (last + 1..text.len())
                .find(|&line| span.end_in(&text.bytes(line)).is_some())
            {
                Some(closing) => closing,
                None if matches!(span, OpenLiteral::Quote(_)) => {
                    lone_quotes.push(span);
                    break;
                }
                None => {
                    return Err(Error::unreadable(
                        last,
                        format!("opens a {} that never closes", span.opener()),
                    ));
                }
            },
            None if shapes.get(last + 1).is_none_or(|next| next.kind == LineKind::Blank) => break,
            None => last + 1,
        };
        code = code::read(&text.bytes(last), code.open);
    }
    if last > first {
        shapes[first + 1..=last].fill(Shape { kind: LineKind::Held, ..BLANK });
        shapes[first].ending = ending_of(&text.bytes(last)[..code.end]);
        if shapes[first].kind == LineKind::Comment && code.end > 0 {
            shapes[first].kind = LineKind::Plain;
        }
    }
    Ok(last)
}
