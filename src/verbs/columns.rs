//! The columns of a CSV file or a Markdown table.

use std::ops::Range;

use crate::{
    Error, LineBuffer, Position, Query, Records, Rule,
    buffer::Rewrite,
    memory,
    records::{edit::passage::Passage, read::csv, tree::Dialect},
};

pub(super) struct Table {
    dialect: Dialect,
    /// From the header to the last row.
    lines: Range<usize>,
}

/// # Columns
impl LineBuffer {
    /// Puts `columns` of a table first, in that order. Each is a name in the header, or a number that
    /// counts from 1. The table is the one at `line`, or with `None` the only one. Fields keep their bytes. One undo step.
    /// O(bytes).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidKey`] for a column that the header lacks, [`Error::InvalidSelection`] if there is no
    /// such table, and [`Error::Unclear`] for a row that is too short.
    ///
    /// ```
    /// # use rotedit::{LineBuffer, Rule};
    /// let mut text = LineBuffer::from("id,city\n1,\"Paris, FR\"\n");
    /// text.put_columns_first(&Rule::Csv, None, &["city"])?;
    /// assert_eq!(text.to_string(), "city,id\n\"Paris, FR\",1\n");
    /// # Ok::<(), rotedit::Error>(())
    /// ```
    pub fn put_columns_first(
        &mut self,
        rule: &Rule,
        line: Option<usize>,
        columns: &[&str],
    ) -> Result<(), Error> {
        let table = Table::find(self, rule, line)?;
        let names = table.dialect.names(self)?;
        let mut order = Vec::new();
        for column in columns {
            let number =
                column.trim().parse().ok().filter(|number| (1..=names.len()).contains(number));
            let index = number.map(|it| it - 1).or(csv::column_named(&names, column));
            let cause = match index {
                None => {
                    format!("there is no column '{column}': the header has {}", names.join(", "))
                }
                Some(index) if order.contains(&index) => {
                    format!("the column '{column}' is named twice")
                }
                Some(index) => {
                    order.push(index);
                    continue;
                }
            };
            return Err(Error::InvalidKey { cause });
        }
        let others = (0..order.iter().copied().max().unwrap_or(0)).filter(|it| !order.contains(it));
        table.reorder(self, &Vec::from_iter(order.iter().copied().chain(others)))
    }
}

impl Table {
    pub(super) fn at(text: &LineBuffer, rule: &Rule, line: usize) -> Result<Option<Self>, Error> {
        if *rule == Rule::Csv {
            let dialect = Dialect::of(text).check(text)?;
            let lines = dialect.header.start..text.len();
            return Ok(Some(Self { dialect, lines }).filter(|it| it.lines.contains(&line)));
        } else if !rule.format().is_some_and(|it| it.has_tables())
            || !text.bytes(line).contains(&b'|')
        {
            return Ok(None);
        }
        // The header and the line below it are no records.
        for row in line..text.len().min(line + 3) {
            let rows = Records::select(text, rule, Query::Cursor(row..row + 1))?;
            if let Some(dialect) = rows.siblings().dialect().filter(|it| it.header.start <= line) {
                let lines = dialect.header.start..rows.body.lines().end;
                return Ok(Some(Self { dialect: dialect.clone(), lines }));
            }
        }
        Ok(None)
    }

    fn find(text: &LineBuffer, rule: &Rule, line: Option<usize>) -> Result<Self, Error> {
        let lines = line.map_or(0..text.len(), |line| line..line.saturating_add(1));
        text.check_range(&lines)?;
        let invalid = |cause: &str| Error::InvalidSelection { cause: cause.into() };
        let mut found = None::<Self>;
        // A CSV file is one table, even above its header.
        for line in
            if *rule == Rule::Csv { text.len().saturating_sub(1)..text.len() } else { lines }
        {
            if found.as_ref().is_none_or(|table| line >= table.lines.end)
                && let Some(table) = Self::at(text, rule, line)?
                && found.replace(table).is_some()
            {
                return Err(invalid("there are several tables: give a line of one"));
            }
        }
        found.ok_or_else(|| {
            invalid("there is no table here: columns needs the rule csv or markdown")
        })
    }

    fn each_row(
        &self,
        text: &LineBuffer,
        mut visit: impl FnMut(Range<usize>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self.dialect.is_markdown {
            true => self.lines.clone().try_for_each(|line| visit(line..line + 1)),
            false => csv::each_whole_row(text, self.lines.clone(), self.dialect.separator, visit),
        }
    }

    /// Gives `visit` the fields and the offsets of each row that one of `targets` is in. Returns the other targets.
    pub(super) fn take_rows(
        text: &LineBuffer,
        rule: &Rule,
        passage: &Passage,
        mut targets: &[usize],
        mut visit: impl FnMut(Vec<Range<usize>>, Range<usize>) -> Result<(), Error>,
    ) -> Result<Vec<usize>, Error> {
        let mut others = Vec::new();
        while let [first, rest @ ..] = targets {
            let (line, before) = (passage.position(*first).line, targets.len());
            if let Some(table) = Self::at(text, rule, line)? {
                table.each_row(text, |row| {
                    let line_of = |target: &usize| passage.position(*target).line;
                    let count = targets.iter().take_while(|it| line_of(it) < row.end).count();
                    if count == 0 {
                        return Ok(());
                    } else if line_of(&targets[0]) < row.start
                        || row.start < passage.lines.start
                        || row.end > passage.lines.end
                    {
                        return Err(Error::refused(
                            line_of(&targets[0]),
                            "is in an empty row, or a very long one",
                        ));
                    }
                    targets = &targets[count..];
                    let end = Position::new(row.end - 1, text.bytes(row.end - 1).len());
                    let (bytes, mut fields) = (
                        passage.offset(Position::new(row.start, 0))..passage.offset(end),
                        Vec::new(),
                    );
                    table.dialect.locate_fields(
                        &passage.bytes[bytes.clone()],
                        usize::MAX,
                        &mut fields,
                    );
                    visit(fields, bytes)
                })?;
            }
            if targets.len() == before {
                memory::push(&mut others, *first)?;
                targets = rest;
            }
        }
        Ok(others)
    }

    pub(super) fn move_column(
        &self,
        text: &mut LineBuffer,
        column: usize,
        distance: isize,
    ) -> Result<(), Error> {
        let to = column.saturating_add_signed(distance);
        let mut order = Vec::from_iter((0..=column.max(to)).filter(|&it| it != column));
        order.insert(to, column);
        self.reorder(text, &order)
    }

    /// Gives the first columns `order`. The rest of each row stays as it is.
    fn reorder(&self, text: &mut LineBuffer, order: &[usize]) -> Result<(), Error> {
        let unmoved =
            order.iter().enumerate().rev().take_while(|(place, column)| place == *column).count();
        let order = &order[..order.len() - unmoved];
        if order.is_empty() {
            return Ok(());
        }
        let size = self.lines.clone().map(|line| text.len_with_ending(line)).sum();
        let mut rewrite = Rewrite::of(self.lines.clone(), size)?;
        let (mut old, mut new, mut fields) = (Vec::new(), Vec::new(), Vec::new());
        self.each_row(text, |row| {
            old.clear();
            let mut len = 0;
            for line in row.clone().filter_map(|line| text.line(line)) {
                memory::extend(&mut old, &line.bytes())?;
                len = old.len();
                memory::extend(&mut old, line.ending().as_str().as_bytes())?;
            }
            self.dialect.locate_fields(&old[..len], order.len(), &mut fields);
            // Without bars around the row, an empty cell at its edge would vanish.
            let is_open = self.dialect.is_markdown && fields.iter().any(Range::is_empty);
            if fields.len() < order.len() || is_open {
                let cause = format!(
                    "lacks column {}",
                    if is_open {
                        fields.iter().take_while(|it| !it.is_empty()).count()
                    } else {
                        fields.len()
                    } + 1
                );
                return Err(Error::refused(row.start, cause));
            }
            new.clear();
            memory::reserve(&mut new, old.len())?;
            let mut copied = 0;
            for (place, &column) in fields.iter().zip(order) {
                new.extend_from_slice(&old[std::mem::replace(&mut copied, place.end)..place.start]);
                new.extend_from_slice(&old[fields[column].clone()]);
            }
            new.extend_from_slice(&old[copied..]);
            rewrite.put(text, row.start, &new)
        })?;
        text.atomically(|text| {
            text.rewrite_lines(rewrite)?;
            let rule = if self.dialect.is_markdown {
                "markdown".parse().unwrap_or_default()
            } else {
                Rule::Csv
            };
            match Self::at(text, &rule, self.lines.end - 1)? {
                Some(now)
                    if now.dialect.separator == self.dialect.separator
                        && (rule == Rule::Csv || now.lines == self.lines) =>
                {
                    Ok(())
                }
                _ => Err(Error::refused(self.lines.start, "would no longer start the same table")),
            }
        })
    }
}
