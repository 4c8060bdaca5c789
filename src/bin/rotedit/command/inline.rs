//! The commands for items within a line. They go by the file's own format, even under the rule `line`.

use std::ops::Range;

use rotedit::{LineBuffer, Rule, Sort};

use super::{Error, Pattern, Session, address::no_match, run::Done};
use crate::text::count;

pub(super) enum Inline {
    Slide(Pattern, isize),
    Sort(Box<Sort>),
    Columns(Vec<String>),
}

impl Session {
    pub(super) fn language(&self) -> Rule {
        if matches!(self.rule, Rule::Format(_) | Rule::Csv) { &self.rule } else { &self.own_rule }
            .clone()
    }

    /// Runs `verb` on `lines`, or with `None` on the whole text.
    pub(super) fn inline(
        &mut self,
        verb: &Inline,
        lines: Option<Range<usize>>,
        buffer: &mut LineBuffer,
    ) -> Result<Done, Error> {
        let (rule, line, len) = (&self.language(), lines.as_ref().map(|it| it.start), buffer.len());
        let lines = lines.unwrap_or(0..len);
        let report = match verb {
            Inline::Slide(pattern, distance) => {
                let regex = self.context.regex(pattern)?;
                match buffer.slide_matches(
                    rule,
                    &buffer.matching_lines(lines.clone(), regex)?,
                    regex,
                    *distance,
                )? {
                    0 => return Err(no_match(pattern, regex)),
                    moved => format!("moved {}", count(moved, "item")),
                }
            }
            Inline::Sort(sort) => {
                buffer.sort_inline(rule, lines.clone(), sort).map(|()| "sorted the items".into())?
            }
            Inline::Columns(names) => {
                let names = Vec::from_iter(names.iter().map(String::as_str));
                buffer.put_columns_first(rule, line.filter(|_| lines.len() < len), &names)?;
                format!("put {} first", count(names.len(), "column"))
            }
        };
        let lines = lines.start..(lines.end + buffer.len()).saturating_sub(len).max(lines.start);
        Ok(Done { report, lines, ..Done::default() })
    }
}
