//! The columns of a CSV file or a Markdown table.

use crate::{
    Error, LineBuffer, Rule, memory,
    records::{Transaction, edit::cells, read::csv, select::table::Table},
};

/// # Columns
impl LineBuffer {
    /// Puts `columns` of a table first, in that order. Each is a name in the header, or a number that
    /// counts from 1. A name may stand in double quotes, and is then never a number. The table is the one at `line`, or with `None` the only one. Fields keep their bytes. One undo step.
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
        self.transact(|text| {
            let rule = &rule.resolved(text)?;
            let table = only_table(text, rule, line)?;
            let order = order_of(text, &table, columns, 1)?;
            text.commit_any(cells::reorder(text, rule, vec![(table, order)])?)
        })
    }
}

impl Transaction<'_> {
    /// Does [`LineBuffer::put_columns_first`] at each of `lines`, which rise, in one reading.
    pub(super) fn put_columns_first_at(
        &mut self,
        rule: &Rule,
        mut lines: &[usize],
        columns: &[&str],
    ) -> Result<(), Error> {
        let mut orders = Vec::new();
        for table in Table::all(self, rule, 0..self.len())? {
            let is_own = |line: &&usize| table.lines.contains(line) || *rule == Rule::Csv;
            if let times @ 1.. = lines.iter().take_while(is_own).count() {
                lines = &lines[times..];
                let order = order_of(self, &table, columns, times)?;
                memory::push(&mut orders, (table, order))?;
            }
        }
        match lines {
            [] => self.commit_any(cells::reorder(self, rule, orders)?),
            _ => Err(Error::InvalidSelection { cause: NO_TABLE.into() }),
        }
    }
}

const NO_TABLE: &str = "there is no table here: columns needs the rule csv or markdown";

/// The order of the columns of `table`, once `columns` have been put first so many `times`.
fn order_of(
    text: &LineBuffer,
    table: &Table,
    columns: &[&str],
    times: usize,
) -> Result<Vec<usize>, Error> {
    let mut names = table.dialect.names(text)?;
    let mut order = memory::collect(0..names.len())?;
    for _ in 0..times {
        let first = indices_of(&names, columns)?;
        let others = (0..names.len()).filter(|it| !first.contains(it));
        let step = memory::collect(first.iter().copied().chain(others))?;
        order = memory::collect(step.iter().map(|&it| order[it]))?;
        names = memory::collect(step.iter().map(|&it| std::mem::take(&mut names[it])))?;
    }
    Ok(order)
}

/// Where `columns` are among the `names` of a header.
fn indices_of(names: &[String], columns: &[&str]) -> Result<Vec<usize>, Error> {
    let mut indices = Vec::new();
    for column in columns {
        let number = column.trim().parse().ok().filter(|number| (1..=names.len()).contains(number));
        let quoted = column.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        let named = |name| csv::column_named(names, name);
        let index = number.map(|it| it - 1).or_else(|| named(column)).or_else(|| named(quoted?));
        let cause = match index {
            None => format!("there is no column '{column}': the header has {}", csv::listed(names)),
            Some(index) if indices.contains(&index) => {
                format!("the column '{column}' is named twice")
            }
            Some(index) => {
                indices.push(index);
                continue;
            }
        };
        return Err(Error::InvalidKey { cause });
    }
    Ok(indices)
}

/// The table at `line`, or with `None` the only one.
fn only_table(text: &LineBuffer, rule: &Rule, line: Option<usize>) -> Result<Table, Error> {
    let lines = line.map_or(0..text.len(), |line| line..line.saturating_add(1));
    text.check_range(&lines)?;
    // A CSV file is one table, even above its header.
    let mut tables =
        Table::all(text, rule, if *rule == Rule::Csv { 0..text.len() } else { lines })?;
    let cause = match tables.pop() {
        Some(table) if tables.is_empty() => return Ok(table),
        Some(_) => "there are several tables: give a line of one",
        None => NO_TABLE,
    };
    Err(Error::InvalidSelection { cause: cause.into() })
}
