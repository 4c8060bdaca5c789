//! The columns of a CSV file or a Markdown table.

use crate::{
    Error, LineBuffer, Rule, memory,
    records::{read::csv, select::table::Table},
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
        let rule = &rule.for_file(None, self);
        let table = only_table(self, rule, line)?;
        let names = table.dialect.names(self)?;
        let mut order = Vec::new();
        for column in columns {
            let number =
                column.trim().parse().ok().filter(|number| (1..=names.len()).contains(number));
            let quoted = column.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
            let named = |name| csv::column_named(&names, name);
            let index =
                number.map(|it| it - 1).or_else(|| named(column)).or_else(|| named(quoted?));
            let cause = match index {
                None => {
                    format!("there is no column '{column}': the header has {}", csv::listed(&names))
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
        table.reorder(self, rule, &memory::collect(order.iter().copied().chain(others))?)
    }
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
        None => "there is no table here: columns needs the rule csv or markdown",
    };
    Err(Error::InvalidSelection { cause: cause.into() })
}
