//! Columns of CSV as keys: which one is meant, and how its numbers are written.

use super::{
    amount::Evidence,
    flags::{Fields, Key, Kind, Style},
    keys::{Keys, Part},
};
use crate::{
    Error,
    records::read::csv::{self, Dialect},
    work,
};

impl Keys<'_> {
    /// The column that `key` means, and its own style. A number wins over a name, if it can.
    pub(super) fn column(
        &self,
        key: &Key,
        dialect: &Dialect,
    ) -> Result<(usize, Option<Style>), Error> {
        let plain = |name: &str| name.trim().to_lowercase();
        let row = csv::row(self.text, dialect.header.clone())?;
        let names: Vec<_> =
            dialect.fields(&row).map(|name| String::from_utf8_lossy(&name).into_owned()).collect();
        let named = |name: &str| names.iter().position(|other| plain(other) == plain(name));
        let with_flags = || Some((named(key.source.rsplit_once(':')?.0)?, Some(key.style?)));
        let cause = match key.fields {
            Some(Fields { first: (field, 0), last })
                if field <= names.len() && last.is_none_or(|last| last == (field, 0)) =>
            {
                return Ok((field - 1, key.style));
            }
            Some(Fields { first: (field, _), .. }) if field <= names.len() => {
                "a key is one whole column: repeat -k for more".into()
            }
            _ => {
                format!("there is no column '{}': the header has {}", key.source, names.join(", "))
            }
        };
        named(&key.source)
            .map(|column| (column, None))
            .or_else(with_flags)
            .ok_or(Error::InvalidKey { cause })
    }

    pub(super) fn column_part(
        &self,
        column: usize,
        style: Style,
        dialect: &Dialect,
    ) -> Result<Part, Error> {
        if style.kind != Kind::Number {
            return Ok(Part::Column(column, style));
        }
        // Each chunk keeps its own error, so that the first line at fault is the one named.
        let chunks = work::each(work::chunks(0..self.items.len()), |numbers| {
            let mut evidence = Evidence::default();
            let noted = numbers.into_iter().try_for_each(|number| {
                let lines = self.items.record(number).lines();
                let row = csv::row(self.text, lines.clone())?;
                evidence.note(lines.start, &dialect.fields(&row).nth(column).unwrap_or_default())
            });
            Ok(noted.map(|()| evidence))
        })?;
        let evidence = chunks
            .into_iter()
            .try_fold(Evidence::default(), |all, chunk| chunk.map(|chunk| all.and(chunk)))?;
        Ok(Part::Amounts(column, style, evidence.mark(dialect.separator)?))
    }
}
