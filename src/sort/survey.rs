//! What only all the keys together show: a decimal mark, the order of a date, or a flag that was meant.

use super::{
    amount::{self, is_number},
    date::{self, WrittenDate},
    flags::Order,
    parts::{KeyParts, Part, Scratch, Source},
};
use crate::{Error, memory, work};

/// A hint looks at this many keys.
const SAMPLE: usize = 200;

impl KeyParts<'_> {
    /// `part`, with the decimal mark or the order of a date that its keys show.
    pub(super) fn settle(&self, mut part: Part) -> Result<Part, Error> {
        match (part.style.order, part.source, self.items.siblings.dialect()) {
            (kind @ (Order::Number | Order::Size), Source::Column(_), Some(dialect)) => {
                let chunks =
                    self.survey(part, |evidence: &mut amount::Evidence, line, field| {
                        evidence.note(
                            line,
                            if kind == Order::Size {
                                amount::without_size_unit(field).0
                            } else {
                                field
                            },
                        )
                    })?;
                let evidence =
                    chunks.into_iter().fold(amount::Evidence::default(), amount::Evidence::and);
                part.decimal_mark = Some(evidence.mark(dialect.separator, kind == Order::Size)?);
            }
            // `strtod` would read `1,200` as 1, and `$5` as no number.
            (Order::General, Source::Column(_), Some(_)) => {
                let chunks = self.survey(part, |has_amounts: &mut bool, _, field| {
                    *has_amounts |= amount::is_no_float(field);
                    Ok(())
                })?;
                if chunks.contains(&true) {
                    part.style.order = Order::Number;
                    return self.settle(part);
                }
            }
            (Order::Date, source, _) => {
                let chunks = self.survey(part, |evidence: &mut date::Evidence, line, key| {
                    evidence.note(line, key);
                    Ok(())
                })?;
                let evidence =
                    chunks.into_iter().fold(date::Evidence::default(), date::Evidence::and);
                if let Source::Column(_) = source {
                    evidence.require_any()?;
                }
                let calendar = evidence.calendar(self.sort.date_order)?;
                if evidence.has_uncertainty {
                    let chunks = self.survey(part, |intervals: &mut Vec<_>, line, key| {
                        calendar
                            .interval(line, key)
                            .map_or(Ok(()), |it| memory::push(intervals, it))
                    })?;
                    date::require_certain_order(memory::collect(chunks.into_iter().flatten())?)?;
                }
                part.style.calendar = calendar;
            }
            _ => {}
        }
        Ok(part)
    }

    /// What `note` makes of the keys of each chunk of records.
    fn survey<T: Default + Send>(
        &self,
        part: Part,
        note: impl Fn(&mut T, usize, &[u8]) -> Result<(), Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        // Each chunk keeps its own error, so that the first line at fault is the one named.
        let chunks = work::each(work::chunks(0..self.items.len()), |mut numbers| {
            let (mut evidence, mut scratch) = (T::default(), Scratch::new(self.sort, true));
            let noted = numbers.try_for_each(|number| {
                let line = self.items.record(number).key_line();
                self.visit(number, part, &mut scratch, |key, _| {
                    note(&mut evidence, line, key.unwrap_or_default())
                })
            });
            Ok(noted.map(|()| evidence))
        })?;
        chunks.into_iter().collect()
    }

    /// Whether there are several keys, and all are equal.
    pub(crate) fn are_all_equal(&self) -> Result<bool, Error> {
        let (mut scratch, mut first, mut key) =
            (Scratch::new(self.sort, false), Vec::new(), Vec::new());
        for number in 0..self.items.len() {
            key.clear();
            self.encode(number, &mut scratch, if number == 0 { &mut first } else { &mut key })?;
            // A key that a regex has not found starts with 0, and goes on with the record's number.
            let are_unmatched =
                self.list[0].source == Source::Match && first[0] == 0 && key.first() == Some(&0);
            if number > 0 && key != first && !are_unmatched {
                return Ok(false);
            }
        }
        Ok(self.items.len() > 1)
    }

    /// The flag for the first column that is sorted by bytes, though it has only numbers or dates.
    pub(crate) fn likely_flag(&self) -> Option<&'static str> {
        let is_plain_column = |part: &&Part| {
            part.style.order == Order::Bytes
                && matches!(part.source, Source::Column(_) | Source::EveryColumn)
        };
        self.list.iter().filter(is_plain_column).find_map(|&part| {
            let source =
                if part.source == Source::EveryColumn { Source::Column(0) } else { part.source };
            let (mut fields, mut scratch) = (Vec::new(), Scratch::new(self.sort, false));
            for number in 0..self.items.len().min(SAMPLE) {
                let keep = |field: Option<&[u8]>, _: &mut _| {
                    fields.extend(
                        field.filter(|field| !amount::is_missing(field)).map(<[u8]>::to_vec),
                    );
                    Ok(())
                };
                self.visit(number, Part { source, ..part }, &mut scratch, keep).ok()?;
            }
            let all =
                |test: &dyn Fn(&[u8]) -> bool| fields.len() > 1 && fields.iter().all(|it| test(it));
            if all(&is_number) {
                Some("-n")
            } else if all(&|field| WrittenDate::first_in(field).is_some()) {
                Some("-D")
            } else {
                all(&|field| is_number(amount::without_size_unit(field).0)).then_some("-h")
            }
        })
    }
}

/// What a field of a table holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    Number,
    Date,
    /// An address for mail or the web.
    Address,
    Text,
}

impl Content {
    pub(crate) fn of(field: &[u8]) -> Self {
        match field {
            _ if is_number(field) => Self::Number,
            _ if WrittenDate::first_in(field).is_some() => Self::Date,
            _ if field.contains(&b'@') || field.starts_with(b"http") => Self::Address,
            _ => Self::Text,
        }
    }
}
