//! The F4 panel: the steps so far, what is true after the last, the lines as it left them, and where
//! there is room the costs of all strategies.

use rotedit::{LineBuffer, Strategy};

use super::{Row, Style, row::paragraph};
use crate::{
    editor::modes::Explain,
    explain::{Cell, Cost, Picture},
    text::{self, Layout},
};

/// A rotation of up to this many lines is shown whole.
const ROOM: usize = 12;
/// The cells of a row of steps that are not for the rotated bytes, which take two each.
const BESIDE_BYTES: usize = 32;
const TABLE_WIDTH: usize = 48;
/// The table stands beside the lines only if it leaves them this many cells.
const NARROWEST_LINES: usize = 25;

pub(super) fn render(
    panel: &Explain,
    buffer: &LineBuffer,
    layout: Layout,
    width: usize,
    height: usize,
) -> Vec<Row> {
    let (moved, (rotation, frame)) = (&panel.shown, panel.shown.locate(panel.frame));
    let trace = &moved.traces[rotation];
    let room =
        if trace.is_of_bytes { ROOM.max(width.saturating_sub(BESIDE_BYTES) / 2) } else { ROOM };
    let picture = Picture::new(moved, rotation, buffer, room);
    let style = |cell| match cell {
        Cell::Line(index) if index < trace.lines.start + trace.split => Style::UpperBlock,
        Cell::Line(_) => Style::LowerBlock,
        _ => Style::Faint,
    };
    let label_width =
        picture.cells().map(|cell| text::width(picture.label(cell))).max().unwrap_or(0);
    let caption_width = picture.caption_width();
    let step_row = |weight, caption: &str, cells: &[Cell]| {
        let mut row = Row::new(width).with(weight, format!(" {caption:caption_width$}  "));
        for &cell in cells {
            let label = picture.label(cell);
            if cell != Cell::Gap {
                row.pad(style(cell), label_width - text::width(&label));
            }
            row.push(style(cell), label + " ");
        }
        row
    };

    let mut progress = format!("step {frame} of {} · {}", picture.frames.len() - 1, trace.title());
    if moved.traces.len() > 1 {
        progress += &format!(" · rotation {} of {}", rotation + 1, moved.traces.len());
    }
    let mut rows = vec![
        Row::new(width).with(Style::Strong, format!(" {}", moved.summary())),
        Row::new(width).with(Style::Faint, format!(" {progress}")),
    ];
    let bookkeeping = trace.bookkeeping(frame).unwrap_or_default();
    rows.extend(
        (height > 12).then(|| Row::new(width).with(Style::Plain, format!(" {bookkeeping}"))),
    );
    let now = &picture.frames[frame];
    let lines = if picture.line(trace.lines.start).is_some() { &now.cells[..] } else { &[] };
    // The steps get a fixed number of rows, so that the lines under them hold still.
    let step_rows =
        height.saturating_sub(rows.len() + 2 + lines.len().max(8)).max(2).min(picture.frames.len());
    let end_of_steps = rows.len() + step_rows + 2;
    for (index, earlier) in picture
        .frames
        .iter()
        .enumerate()
        .take(frame + 1)
        .skip((frame + 1).saturating_sub(step_rows))
    {
        let weight = if index == frame { Style::Strong } else { Style::Faint };
        rows.push(step_row(weight, &earlier.caption, &earlier.cells));
    }
    if !now.aside.is_empty() {
        let caption = if trace.strategy == Strategy::Modulo { "carried" } else { "aside" };
        rows.push(step_row(Style::Faint, caption, &now.aside));
    }
    rows.push(Row::new(width).with(Style::Plain, format!(" now: {}", trace.invariant(frame))));
    rows.resize(end_of_steps, Row::new(width));

    let table = table(panel, width.min(TABLE_WIDTH));
    let fits_below = end_of_steps + lines.len() + table.len() < height;
    let is_beside =
        !fits_below && width >= TABLE_WIDTH + NARROWEST_LINES && end_of_steps + 8 <= height;
    let (whole, width) = (width, if is_beside { width - TABLE_WIDTH } else { width });
    let digits = trace.lines.end.ilog10() as usize + 1;
    rows.extend(lines.iter().map(|&cell| match cell {
        Cell::Line(index) => {
            let mut row = Row::new(width)
                .with(Style::Plain, " ")
                .with(style(cell), format!(" {:digits$} ", index + 1));
            let line = picture.line(index).unwrap_or_default();
            let glyphs = layout.glyphs(line, 0).take(width);
            glyphs.for_each(|glyph| row.push_glyph(style(cell), &glyph, line));
            row.pad(style(cell), row.room().saturating_sub(1));
            row
        }
        _ => Row::new(width).with(Style::Faint, format!("  {:>digits$}", picture.label(cell))),
    }));
    if is_beside {
        rows.resize(rows.len().max(end_of_steps + table.len()), Row::new(width));
        rows[end_of_steps..].iter_mut().zip(table).for_each(|(row, more)| row.append(more, whole));
    } else if fits_below {
        rows.extend([Row::new(width)].into_iter().chain(table));
    }
    rows
}

fn table(panel: &Explain, width: usize) -> Vec<Row> {
    let costs = &panel.comparison.costs;
    let digits =
        costs.iter().map(|it| it.swaps.max(it.moves).to_string().len()).fold(5, usize::max);
    let row = |style, sign, [name, swaps, moves, space]: [&str; 4]| {
        Row::new(width)
            .with(style, format!("{sign}{name:14} {swaps:>digits$} {moves:>digits$} {space}"))
    };
    let mut rows = vec![row(Style::Faint, ' ', ["strategy", "swaps", "moves", "extra space"])];
    rows.extend(costs.iter().map(|Cost { strategy, swaps, moves, space }| {
        let is_chosen = *strategy == panel.shown.traces[0].strategy;
        let (style, sign) = if is_chosen { (Style::Strong, '>') } else { (Style::Plain, ' ') };
        row(style, sign, [strategy.name(), &swaps.to_string(), &moves.to_string(), space])
    }));
    rows.extend(
        panel.comparison.notes.iter().flat_map(|note| paragraph(Style::Faint, note, width)),
    );
    rows
}
