//! Reading the changed lines again, and comparing their records with those that were foretold.

use std::ops::Range;

use super::layout::Layout;
use crate::{
    Error, LineBuffer,
    records::{
        Record, Records,
        excerpt::read_around,
        read::csv::Dialect,
        tree::{Body, Doubt, Reach, Role, overlap},
    },
};

/// Fails unless `text`, which `records` described before the steps of `layout`, reads as foretold.
pub(super) fn reading(text: &LineBuffer, records: &Records, layout: &Layout) -> Result<(), Error> {
    let siblings = records.siblings();
    if let Some(even) = siblings.even {
        let cause =
            || format!("of the result would start less than a record of {} lines", even.size);
        return match layout.inserted.len() % even.size {
            0 => Ok(()),
            left => Err(Error::unclear(layout.inserted.end - left, cause())),
        };
    }
    if records.body.is_given {
        return Ok(());
    }
    // The siblings that the change could reach must read as they did, too.
    let (mut above, mut below) = (0..layout.places.start, layout.places.end..siblings.len());
    if records.reach == Reach::Neighbours {
        above.start = siblings.items(above.clone()).next_back().unwrap_or(0);
        below.end = siblings.items(below.clone()).next().map_or(below.end, |next| next + 1);
    }
    let ends_body = below.end == siblings.len();
    let foretold = (above.clone().map(|index| siblings.at(index)))
        .chain(layout.foretold.iter().copied())
        .chain(below.map(|index| siblings.at(index).shifted(layout.growth)));
    let (Some(first), Some(last)) = (foretold.clone().next(), foretold.clone().next_back()) else {
        return Ok(());
    };
    let span = first.lines().start..last.lines().end;

    let moved = match layout.foretold[..] {
        [] => 0..0,
        [first, ..] => first.lines().start..layout.foretold.last().unwrap_or(&first).lines().end,
    };

    let part_start =
        if above.start > 0 { siblings.gap_before(above.start).start } else { span.start };
    let mut misread = span.start;
    let mut new_doubt = None;
    let first_key = foretold.clone().find(|record| !record.is_comment()).map(Record::key_line);
    let verdict = read_around(text, records, part_start..span.end, first_key, |tree| {
        // The outermost body that starts an item there is the one that they have become.
        let is_level =
            |body: &&Body| !records.body.shares_first_line || body.depth == records.body.depth;
        let fault =
            match tree.bodies.iter().filter(is_level).rfind(|body| starts_item_in(body, &span)) {
                Some(body) => first_misread(body, foretold.clone(), layout).or_else(|| {
                    let last_item = body.records.iter().rfind(|record| !record.is_comment())?;
                    Some(last_item.key_line()).filter(|&line| ends_body && line >= span.end)
                }),
                None => first_key,
            };
        let opens_more = tree.reach == Reach::LeftOpen && records.reach != Reach::LeftOpen;
        let fault = fault.or(opens_more.then_some(span.start));
        misread = fault.unwrap_or(misread);
        let is_new = |doubt: &&Doubt| {
            overlap(&doubt.lines, &moved) || tree.doubts.len() > records.doubts.len()
        };
        new_doubt = tree.doubts.iter().find(is_new).cloned();
        (fault.is_none() && new_doubt.is_none()).then_some(())
    });
    match verdict {
        Ok(Some(())) => same_header(text, records, layout),
        Ok(None) => Err(match new_doubt {
            Some(doubt) => {
                Error::unclear(doubt.lines.start, format!("of the result {}", doubt.cause))
            }
            None => Error::unclear(misread, MISREAD),
        }),
        Err(Error::Unclear { line, cause }) => {
            Err(Error::unclear(line, format!("of the result {cause}")))
        }
        Err(error) => Err(error),
    }
}

const MISREAD: &str =
    "of the result would be read as part of the record above it, or of another body";

fn starts_item_in(body: &Body, lines: &Range<usize>) -> bool {
    let touched = body.records[body.index_at(lines.start)..]
        .iter()
        .take_while(|record| record.lines().start < lines.end);
    touched.filter(|record| !record.is_comment()).any(|item| lines.contains(&item.key_line()))
}

/// The first line of `foretold` at which `body` has other items than those, if any.
///
/// Comments that stood alone may join a neighbour, and the inserted lines may be several items.
fn first_misread(
    body: &Body,
    foretold: impl Iterator<Item = Record>,
    layout: &Layout,
) -> Option<usize> {
    let inserted = &layout.inserted;
    let mut foretold = foretold.peekable();
    let from = body.index_at(foretold.peek()?.lines().start);
    let mut found = body.records[from..].iter().filter(|record| !record.is_comment()).peekable();
    while let Some(planned) = foretold.next() {
        if planned.is_comment() {
            if found.peek().is_some_and(|item| item.key < planned.end) {
                return Some(planned.lines().start);
            }
            continue;
        }
        let mut latest_end = planned.end;
        while let Some(comment) = foretold.next_if(|next| next.is_comment()) {
            latest_end = comment.end;
        }
        let first = found.next_if(|item| item.key < planned.end);
        let mut end = first.map_or(0, |item| item.end);
        if planned.lines() == *inserted {
            for _ in 1..layout.most_inserted.unwrap_or(usize::MAX) {
                let Some(item) = found.next_if(|item| item.key < planned.end) else { break };
                end = item.end;
            }
            let tail = body.record_at(inserted.end - 1).filter(|tail| tail.is_comment());
            end = end.max(tail.map_or(0, |comment| comment.end.min(planned.end)));
        }
        // The last section leaves its last comments or definitions to the file.
        if planned.role == Role::Section && first.is_some() && found.peek().is_none() {
            end = end.max(planned.end);
        }
        if !first.is_some_and(|item| planned.start <= item.key && item.start <= planned.key)
            || end < planned.end
        {
            return Some(planned.key_line());
        }
        if end > latest_end {
            return Some(foretold.peek().map_or(latest_end, |next| next.key) as usize);
        }
    }
    None
}

/// Fails if the rows of a CSV file, in their new order, would show another header or separator.
fn same_header(text: &LineBuffer, records: &Records, layout: &Layout) -> Result<(), Error> {
    let siblings = records.siblings();
    let Some(dialect) = siblings.dialect().filter(|it| layout.growth == 0 && !it.is_markdown)
    else {
        return Ok(());
    };
    let start = siblings.span(layout.places.clone()).start;
    if start < dialect.header.end || start > Dialect::SAMPLE || *dialect == Dialect::of(text) {
        return Ok(());
    }
    let cause = "is no certain header: the rows below it differ too much in their fields";
    Err(Error::unclear(dialect.header.start, cause))
}
