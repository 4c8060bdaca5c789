//! The edit that gives the columns of a table a new order. It expects the same cells in every row.

use std::ops::Range;

use super::{Edit, EditStep, Intent, expected::Check};
use crate::{
    Error, LineBuffer, Rule,
    buffer::Rewrite,
    memory,
    records::{
        read::{csv, plain_row},
        select::table::Table,
        validate::Promise,
    },
    work,
};

pub(crate) struct ExpectedCells {
    table: Table,
    /// How many of the first columns take part.
    width: usize,
    /// The sum of the [`signature`]s of the rows.
    checksum: u64,
}

/// A hash of where a row starts, and of the lengths of its `cells` in their order.
fn signature(line: usize, cells: impl Iterator<Item = usize>) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    cells.fold(line as u64, |hash, len| (hash.rotate_left(26) ^ len as u64).wrapping_mul(ODD))
}

/// The edit that gives the first columns of each of `tables`, which rise, its order. The rest of each row stays as it is.
pub(crate) fn reorder(
    text: &LineBuffer,
    rule: &Rule,
    tables: Vec<(Table, Vec<usize>)>,
) -> Result<Option<Edit>, Error> {
    let (mut steps, mut expected) = (Vec::new(), Vec::new());
    for (table, order) in tables {
        let is_moved = |(place, column): (usize, &usize)| place != *column;
        let Some(last) = order.iter().enumerate().rposition(is_moved) else { continue };
        let stretches = table.in_stretches(|lines| table.rewrite(text, lines, &order[..=last]))?;
        let checksum = stretches.iter().map(|it| it.1).fold(0, u64::wrapping_add);
        stretches
            .into_iter()
            .try_for_each(|it| memory::push(&mut steps, EditStep::Rewrite(it.0)))?;
        memory::push(&mut expected, ExpectedCells { table, width: last + 1, checksum })?;
    }
    let (Some(first), Some(last)) = (expected.first(), expected.last()) else { return Ok(None) };
    let lines = first.table.lines.start..last.table.lines.end;
    let intent = Intent::Order(Promise::SameItems);
    Ok(Some(Edit::within(text, rule, lines, steps, Check::Cells(expected), intent)))
}

/// Fails unless `lines` of `text` have the `expected` tables, with the expected cells.
pub(super) fn require(
    text: &LineBuffer,
    rule: &Rule,
    lines: Range<usize>,
    expected: &[ExpectedCells],
) -> Result<(), Error> {
    let tables = Table::all(text, rule, lines)?;
    expected.iter().try_for_each(|it| it.require(text, rule, &tables))
}

impl ExpectedCells {
    fn require(&self, text: &LineBuffer, rule: &Rule, tables: &[Table]) -> Result<(), Error> {
        let Self { table, width, checksum } = self;
        let is_same = |now: &Table| {
            now.dialect.separator == table.dialect.separator
                && (*rule == Rule::Csv || now.lines == table.lines)
        };
        let now = tables.get(tables.partition_point(|it| it.lines.end <= table.lines.start));
        if !now.is_some_and(is_same) {
            return Err(Error::refused(table.lines.start, "would no longer start the same table"));
        }
        let sums = table.in_stretches(|lines| {
            let mut sum = 0u64;
            table.visit_cells(text, lines, *width, |row, _, cells| {
                sum = sum.wrapping_add(signature(row.start, cells.iter().map(Range::len)));
                Ok(())
            })?;
            Ok(sum)
        })?;
        match sums.into_iter().fold(0, u64::wrapping_add) == *checksum {
            true => Ok(()),
            false => Err(Error::refused(
                table.lines.start,
                "starts a table in which two cells would join",
            )),
        }
    }
}

impl Table {
    /// The new text of the rows at `lines`, and the sum of the signatures that they should then have.
    fn rewrite(
        &self,
        text: &LineBuffer,
        lines: Range<usize>,
        order: &[usize],
    ) -> Result<(Rewrite, u64), Error> {
        let size = lines.clone().map(|line| text.len_with_ending(line)).sum();
        let (mut rewrite, mut new, mut sum) = (Rewrite::of(lines.clone(), size)?, Vec::new(), 0u64);
        self.visit_cells(text, lines, order.len(), |row, old, cells| {
            let (line, ending) = (
                row.start,
                text.line(row.end - 1).unwrap_or_default().ending().as_str().as_bytes(),
            );
            // Without bars around a row of Markdown, an empty cell at its edge would vanish.
            let is_open =
                || self.dialect.is_markdown && !matches!(old.trim_ascii(), [b'|' | b'>', .., b'|']);
            let filled = cells.iter().take_while(|it| !(it.is_empty() && is_open())).count();
            if filled < order.len() {
                return Err(Error::refused(line, format!("lacks column {}", filled + 1)));
            }
            new.clear();
            memory::reserve(&mut new, old.len() + ending.len())?;
            let mut copied = 0;
            for (place, &column) in cells.iter().zip(order) {
                new.extend_from_slice(&old[std::mem::replace(&mut copied, place.end)..place.start]);
                new.extend_from_slice(&old[cells[column].clone()]);
            }
            new.extend_from_slice(&old[copied..]);
            // GitHub reads a delimiter row such as `- | ---` as a list item, though our reader does not.
            if self.dialect.is_markdown && new.trim_ascii_start().starts_with(b"- ") {
                return Err(Error::refused(
                    line,
                    "would become a list item: put a | before each row",
                ));
            }
            new.extend_from_slice(ending);
            sum =
                sum.wrapping_add(signature(line, order.iter().map(|&column| cells[column].len())));
            rewrite.put(text, line, &new)
        })?;
        Ok((rewrite, sum))
    }

    /// Gives `visit` each row among `lines`: its lines, its bytes without the last ending, and where its
    /// first `width` cells are.
    fn visit_cells(
        &self,
        text: &LineBuffer,
        mut lines: Range<usize>,
        width: usize,
        mut visit: impl FnMut(Range<usize>, &[u8], &[Range<usize>]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut cells, separator) = (Vec::new(), self.dialect.separator);
        text.meter(0.0..1.0, lines.len()).advance(lines.len())?;
        for bytes in text.texts(lines.clone()).take_while(|_| !self.dialect.is_markdown) {
            if !plain_row::locate_fields(&bytes, separator, width, &mut cells)? {
                break;
            } else if !csv::is_empty_row(&bytes, separator) {
                visit(lines.start..lines.start + 1, &bytes, &cells)?;
            }
            lines.start += 1;
        }
        self.each_row(text, lines, |row| {
            let mut bytes = text.bytes(row.start);
            for line in row.start + 1..row.end {
                memory::extend(
                    bytes.to_mut(),
                    text.line(line - 1).unwrap_or_default().ending().as_str().as_bytes(),
                )?;
                memory::extend(bytes.to_mut(), &text.bytes(line))?;
            }
            self.dialect.locate_fields(&bytes, width, &mut cells)?;
            visit(row, &bytes, &cells)
        })
    }

    /// Does `job` for stretches of the rows, on all cores. A stretch that ends inside a quoted field fails,
    /// so after any failure the whole table is one stretch.
    fn in_stretches<T: Send>(
        &self,
        job: impl Fn(Range<usize>) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        work::each(work::chunks(self.lines.clone()), &job)
            .or_else(|_| Ok(vec![job(self.lines.clone())?]))
    }
}
