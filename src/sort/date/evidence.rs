//! What all the keys together show of their dates, and when that is too little to sort them by.

use super::{Calendar, DateOrder, DateScanner, WrittenDate, token_starts, zone::Uncertainty};
use crate::{Error, sort::amount};

/// What the dates of some keys have shown, each by the first line that did.
#[derive(Default)]
pub(in crate::sort) struct Evidence {
    day_first: Option<usize>,
    month_first: Option<usize>,
    either: Option<usize>,
    with_year: Option<usize>,
    without_year: Option<usize>,
    /// A key that has some other text.
    undated: Option<usize>,
    /// A key that seems to have a date, though none can be read.
    unread: Option<usize>,
    /// A key that has only a time.
    timed: Option<usize>,
    /// A bit for each month that a recent date is in.
    recent_months: u16,
    pub(in crate::sort) has_uncertainty: bool,
}

impl Evidence {
    pub(in crate::sort) fn note(&mut self, line: usize, key: &[u8]) {
        let Some(stamp) = WrittenDate::first_in(key) else {
            self.undated = self.undated.or((!amount::is_missing(key)).then_some(line));
            self.unread = self.unread.or_else(|| looks_dated(key).then_some(line));
            self.timed = self.timed.or_else(|| has_time(key).then_some(line));
            return;
        };
        self.has_uncertainty |= stamp.uncertainty.is_some();
        self.recent_months |=
            stamp.days[0].filter(|_| stamp.is_recent).map_or(0, |day| 1 << day.month);
        if stamp.has_year || stamp.is_listed {
            &mut self.with_year
        } else {
            &mut self.without_year
        }
        .get_or_insert(line);
        match stamp.days {
            [_, None] => _ = self.day_first.get_or_insert(line),
            [None, _] => _ = self.month_first.get_or_insert(line),
            [one, other] if one != other => _ = self.either.get_or_insert(line),
            _ => {}
        }
    }

    /// With what `later` keys have shown.
    pub(in crate::sort) fn and(self, later: Self) -> Self {
        Self {
            day_first: self.day_first.or(later.day_first),
            month_first: self.month_first.or(later.month_first),
            either: self.either.or(later.either),
            with_year: self.with_year.or(later.with_year),
            without_year: self.without_year.or(later.without_year),
            undated: self.undated.or(later.undated),
            unread: self.unread.or(later.unread),
            timed: self.timed.or(later.timed),
            recent_months: self.recent_months | later.recent_months,
            has_uncertainty: self.has_uncertainty || later.has_uncertainty,
        }
    }

    /// Fails if a column has values and no date, as one of a spreadsheet's serial numbers has.
    pub(in crate::sort) fn require_any(&self) -> Result<(), Error> {
        match (self.undated, self.with_year.or(self.without_year)) {
            (Some(line), None) => Err(Error::ambiguous_key(
                line,
                "has no date in that column, and nor has any other row",
            )),
            _ => Ok(()),
        }
    }

    pub(in crate::sort) fn calendar(&self, given: Option<DateOrder>) -> Result<Calendar, Error> {
        // The stamps pass over New Year if they fit in half a year that way, and do not otherwise.
        let span =
            |months: u32| months.checked_ilog2().map_or(0, |last| last - months.trailing_zeros());
        let (months, first_half) = (u32::from(self.recent_months), 0b111_1110);
        let over_new_year = months & !first_half | (months & first_half) << 12;
        Ok(Calendar {
            is_month_first: self.order(given)? == DateOrder::MonthFirst,
            passes_new_year: span(months) > 6 && span(over_new_year) <= 6,
        })
    }

    /// The order that all the keys fit, which must be the `given` one if there is that.
    fn order(&self, given: Option<DateOrder>) -> Result<DateOrder, Error> {
        let (line, cause) = match (given, self.day_first, self.month_first) {
            _ if self.unread.is_some() => (self.unread, "seems to have a date, but in a form or a language that cannot be read".into()),
            _ if self.timed.is_some() && self.with_year.or(self.without_year).is_none() => {
                (self.timed, "has a time, but no line has a date that can be read".into())
            }
            _ if self.with_year.is_some() && self.without_year.is_some() => {
                (self.without_year, "has a date without a year, and other lines have one".into())
            }
            (Some(DateOrder::DayFirst), _, line @ Some(_)) => (line, "has no date with the day first".into()),
            (Some(DateOrder::MonthFirst), line @ Some(_), _) => (line, "has no date with the month first".into()),
            (Some(given), ..) => return Ok(given),
            (_, Some(day), Some(month)) => {
                (Some(month), format!("has the month first, and line {} the day: --date=dmy or mdy fits only one", day + 1))
            }
            (_, _, Some(_)) => return Ok(DateOrder::MonthFirst),
            (_, None, None) if self.either.is_some() => {
                (self.either, "has a date that could start with the day or the month: write --date=dmy or --date=mdy".into())
            }
            _ => return Ok(DateOrder::DayFirst),
        };
        Err(Error::ambiguous_key(line.unwrap_or(0), cause))
    }
}

/// Whether `key`, which has no date that can be read, seems to have one in another language: a year, and a
/// time or a day. `Sa 27. Dez 2021` and `2021年12月27日 10:00` do.
fn looks_dated(key: &[u8]) -> bool {
    let numbers = || {
        token_starts(key).filter(|&at| key[at].is_ascii_digit()).map(|at| (&key[..at], &key[at..]))
    };
    let is_year = |text: &[u8]| matches!(text, [b'1', b'9', b'0'..=b'9', b'0'..=b'9', rest @ ..] | [b'2', b'0', b'0'..=b'9', b'0'..=b'9', rest @ ..] if !rest.first().is_some_and(u8::is_ascii_alphanumeric));
    let follows_day_and_month = |before: &[u8]| {
        let mut words = before
            .rsplit(|&byte| byte == b' ')
            .skip(1)
            .map(|it| it.strip_suffix(b".").unwrap_or(it));
        let (month, day) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
        (3..=5).contains(&month.len())
            && !month.iter().any(u8::is_ascii_digit)
            && matches!(day, [b'1'..=b'9'] | [b'0'..=b'3', b'0'..=b'9'])
    };
    let has_unit =
        |year: &[u8]| ["年", "년"].iter().any(|unit| year[4..].starts_with(unit.as_bytes()));
    numbers().any(|(before, text)| {
        is_year(text) && (follows_day_and_month(before) || has_unit(text) || has_time(key))
    })
}

fn has_time(key: &[u8]) -> bool {
    token_starts(key).any(|at| DateScanner(&key[at..]).clock(false).is_some())
}

/// The earliest and the latest instant that a key's timestamp can mean.
pub(in crate::sort) struct Interval {
    earliest: i64,
    latest: i64,
    line: usize,
    uncertainty: Option<Uncertainty>,
}

impl Calendar {
    pub(in crate::sort) fn interval(self, line: usize, key: &[u8]) -> Option<Interval> {
        let stamp = WrittenDate::first_in(key)?;
        let (seconds, uncertainty) = (self.seconds(&stamp)?, stamp.uncertainty);
        let (earlier, later) = uncertainty.map_or((0, 0), |it| (it.earlier, it.later));
        Some(Interval { earliest: seconds - earlier, latest: seconds + later, line, uncertainty })
    }
}

/// Fails if two of `intervals` overlap, unless both are certain or are wrong by the same amount.
pub(in crate::sort) fn require_certain_order(mut intervals: Vec<Interval>) -> Result<(), Error> {
    intervals.sort_unstable_by_key(|it| (it.earliest, it.line));
    let group = |it: &Interval| it.uncertainty.map_or(Some(0), |uncertainty| uncertainty.group);
    // As long as no two clash, all that reach this far are of one group.
    let mut furthest: Option<&Interval> = None;
    for interval in &intervals {
        let earlier = furthest.filter(|it| it.latest >= interval.earliest);
        if let Some(earlier) =
            earlier.filter(|it| group(it).is_none() || group(it) != group(interval))
        {
            let (one, other) = if interval.uncertainty.is_some() {
                (interval, earlier)
            } else {
                (earlier, interval)
            };
            let cause = one.uncertainty.map_or("", |it| it.cause);
            return Err(Error::ambiguous_key(
                one.line,
                format!("{cause}, so it could come before or after line {}", other.line + 1),
            ));
        }
        furthest = earlier.filter(|it| it.latest > interval.latest).or(Some(interval));
    }
    Ok(())
}
