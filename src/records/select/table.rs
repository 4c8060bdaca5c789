//! The tables of a text: all of a CSV file, or those of Markdown.

use std::ops::Range;

use crate::{
    Error, LineBuffer, Records, Rule, memory,
    records::{
        read::{self, Reading, csv},
        tree::Dialect,
    },
};

#[derive(Clone, PartialEq)]
pub(crate) struct Table {
    pub(crate) dialect: Dialect,
    /// From the header to the last row.
    pub(crate) lines: Range<usize>,
}

impl Table {
    /// The tables that have any of `lines`, from the top down.
    pub(crate) fn all(
        text: &LineBuffer,
        rule: &Rule,
        lines: Range<usize>,
    ) -> Result<Vec<Self>, Error> {
        Records::require_room(text)?;
        let mut tables = Vec::new();
        if *rule == Rule::Csv {
            let dialect = Dialect::of(text).check(text)?;
            tables.push(Self { lines: dialect.header.start..text.len(), dialect });
        } else if rule.format().is_some_and(|it| it.has_tables())
            && lines.clone().any(|line| text.bytes(line).contains(&b'|'))
        {
            for body in read::tree(text, rule, Reading::default())?.bodies {
                if let Some(dialect) = body.dialect.as_deref() {
                    let lines = dialect.header.start..body.lines().end;
                    memory::push(&mut tables, Self { dialect: dialect.clone(), lines })?;
                }
            }
        }
        tables.retain(|table| table.lines.start < lines.end && lines.start < table.lines.end);
        Ok(tables)
    }

    /// Gives `visit` the lines of each row among `lines`, which must start with a row.
    pub(crate) fn each_row(
        &self,
        text: &LineBuffer,
        lines: Range<usize>,
        mut visit: impl FnMut(Range<usize>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self.dialect.is_markdown {
            true => lines.into_iter().try_for_each(|line| visit(line..line + 1)),
            false => csv::each_whole_row(text, lines, self.dialect.separator, visit),
        }
    }
}
