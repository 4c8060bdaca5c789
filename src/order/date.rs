//! The first date or timestamp in a key, as an instant.
//!
//! ```text
//! 2021-11-27T10:00:00+01:00    Sat, 27 Nov 2021 10:00:00 GMT    27/Nov/2021:10:00:00 +0100
//! Nov 27 10:00:00              November 27th, 2021 10:00 pm     27.11.2021    11/27/21
//! ```
//!
//! `03/04/2021` does not show whether day or month comes first, so all the keys together decide.

use jiff::civil::{Date, ISOWeekDate, Weekday};

use super::amount;
use crate::Error;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
/// Those of mail, and others that mean one thing, in hours east of Greenwich.
const ZONES: [(&str, i64); 20] = [
    ("Z", 0),
    ("UT", 0),
    ("UTC", 0),
    ("GMT", 0),
    ("EST", -5),
    ("EDT", -4),
    ("CST", -6),
    ("CDT", -5),
    ("MST", -7),
    ("MDT", -6),
    ("PST", -8),
    ("PDT", -7),
    ("CET", 1),
    ("CEST", 2),
    ("EET", 2),
    ("EEST", 3),
    ("BST", 1),
    ("JST", 9),
    ("AEST", 10),
    ("AEDT", 11),
];
/// If no date has a year, all are taken to be in this one, which has a 29 February.
const SOME_YEAR: i16 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// A date as it is written.
pub(super) struct Stamp {
    /// The day if that comes first, and if the month does.
    days: [Option<Date>; 2],
    has_year: bool,
    /// Since the start of that day at Greenwich.
    seconds: i64,
    nanoseconds: u32,
}

/// The number of the month that `text` starts with the first three letters of.
pub(super) fn month_of(text: &[u8]) -> Option<i8> {
    let is_month = |name: &&str| {
        text.get(..3).is_some_and(|it| it.eq_ignore_ascii_case(&name.as_bytes()[..3]))
    };
    Some(MONTHS.iter().position(is_month)? as i8 + 1)
}

/// The rest of a key. A step that fails has taken nothing.
#[derive(Clone, Copy)]
struct Cursor<'a>(&'a [u8]);

impl Cursor<'_> {
    fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        step(&mut ahead).inspect(|_| *self = ahead)
    }

    fn sign(&mut self, signs: &[u8]) -> Option<u8> {
        let (&first, rest) = self.0.split_first().filter(|(first, _)| signs.contains(first))?;
        self.0 = rest;
        Some(first)
    }

    fn signs(&mut self, signs: &[u8]) -> Option<()> {
        self.sign(signs)?;
        while self.sign(signs).is_some() {}
        Some(())
    }

    fn digits(&self) -> usize {
        self.0.iter().take(20).take_while(|byte| byte.is_ascii_digit()).count()
    }

    /// The next `len` digits, whatever follows them.
    fn fixed(&mut self, len: usize) -> Option<i64> {
        let (digits, rest) = self.0.split_at_checked(len).filter(|_| self.digits() >= len)?;
        self.0 = rest;
        Some(digits.iter().fold(0, |number, digit| 10 * number + i64::from(digit - b'0')))
    }

    fn number(&mut self, least: usize, most: usize) -> Option<i64> {
        self.fixed(Some(self.digits()).filter(|len| (least..=most).contains(len))?)
    }

    /// A whole word for which `meaning` gives something.
    fn word<T>(&mut self, meaning: impl FnOnce(&[u8]) -> Option<T>) -> Option<T> {
        let (word, rest) =
            self.0.split_at(self.0.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
        meaning(word).inspect(|_| self.0 = rest)
    }

    fn one_of(&mut self, words: &[&str]) -> Option<usize> {
        self.word(|word| words.iter().position(|other| word.eq_ignore_ascii_case(other.as_bytes())))
    }

    fn month(&mut self) -> Option<i64> {
        self.word(|word| {
            let month = month_of(word)?;
            let name = MONTHS[month as usize - 1].as_bytes();
            let is_whole = word.len() == 3
                || word.eq_ignore_ascii_case(name)
                || word.eq_ignore_ascii_case(b"sept");
            is_whole.then_some(month.into())
        })
    }

    fn day(&mut self) -> Option<i64> {
        let day = self.number(1, 2)?;
        self.one_of(&["st", "nd", "rd", "th"]);
        Some(day)
    }

    /// Two digits stand for 1969 to 2068, as in POSIX.
    fn year(&mut self) -> Option<i64> {
        self.number(4, 4)
            .or_else(|| self.number(2, 2).map(|year| year + if year < 69 { 2000 } else { 1900 }))
    }

    /// A year after `signs`, and not the hour of a time.
    fn year_after(&mut self, signs: &[u8], has_four_digits: bool) -> Option<i64> {
        self.attempt(|it| {
            it.signs(signs)?;
            let is_hour = it.digits() == 2 && it.0.get(2) == Some(&b':');
            if has_four_digits || is_hour { it.number(4, 4) } else { it.year() }
        })
    }

    /// `10:00`, `10:00:00.5 pm` or `T100000`, with any zone.
    fn time(&mut self) -> Option<(i64, u32)> {
        self.signs(b" ,:_-\t");
        self.attempt(|it| it.one_of(&["at"]).and_then(|_| it.signs(b" ")));
        let is_marked = self.sign(b"Tt").is_some();
        let (mut hour, minute, second) = if is_marked && self.digits() >= 4 {
            (self.fixed(2)?, self.fixed(2)?, self.number(2, 2))
        } else {
            let hour = self.number(1, 2)?;
            let mut next = || self.attempt(|it| it.sign(b":").and_then(|_| it.number(2, 2)));
            let (minute, second) = (next(), next());
            let stands_alone = is_marked || { *self }.half_of_day().is_some();
            (hour, minute.or(stands_alone.then_some(0))?, second)
        };
        let mut nanoseconds = 0;
        if second.is_some()
            && self.attempt(|it| it.sign(b".,").filter(|_| it.digits() > 0)).is_some()
        {
            let len = self.digits().min(9);
            nanoseconds = self.fixed(len)? as u32 * 10_u32.pow(9 - len as u32);
            self.signs(b"0123456789");
        }
        if let Some(half) = self.half_of_day() {
            hour = hour % 12 + 12 * half;
        }
        let seconds = 3600 * hour + 60 * minute + second.unwrap_or(0) - self.zone();
        (hour <= 24 && minute < 60).then_some((seconds, nanoseconds))
    }

    fn half_of_day(&mut self) -> Option<i64> {
        self.attempt(|it| {
            it.sign(b" ");
            let dotted = |it: &mut Self| {
                let half = it.one_of(&["a", "p"])?;
                it.sign(b".").and_then(|_| it.one_of(&["m"])).map(|_| half)
            };
            it.one_of(&["am", "pm"]).or_else(|| dotted(it)).map(|half| half as i64)
        })
    }

    /// Its offset in seconds: `Z`, `EST`, `+01:00`, `GMT-0500`.
    fn zone(&mut self) -> i64 {
        let named = self.attempt(|it| {
            it.sign(b" ");
            it.word(|word| {
                ZONES.iter().find(|zone| zone.0.as_bytes() == word).map(|zone| 3600 * zone.1)
            })
        });
        let offset = self.attempt(|it| {
            let is_apart = it.sign(b" ").is_some();
            let sign = if it.sign(b"+-")? == b'+' { 1 } else { -1 };
            let (hours, minutes) = match it.digits() {
                4 => (it.fixed(2)?, it.fixed(2)),
                _ => {
                    (it.number(1, 2)?, it.attempt(|it| it.sign(b":").and_then(|_| it.number(2, 2))))
                }
            };
            // `10:00 -5` and the span `10:00-17:30` have no offsets.
            let is_offset = hours <= 14 && (minutes.is_some() || !is_apart);
            is_offset.then_some(sign * (3600 * hours + 60 * minutes.unwrap_or(0)))
        });
        offset.or(named).unwrap_or(0)
    }

    /// `2021-11-27`, `2021/11/27`, `2021-Nov-27`, `20211127`, `2021-11` or `2021-W47-6`.
    fn year_first(&mut self) -> Option<Date> {
        if self.digits() == 8 {
            let year = self.fixed(4).filter(|year| (1900..2100).contains(year))?;
            return date(year, self.fixed(2)?, self.fixed(2)?);
        }
        let (year, sign) = (self.number(4, 4)?, self.sign(b"-/. ")?);
        if sign == b'-' && self.sign(b"W").is_some() {
            let week = self.fixed(2)? as i8;
            let day = self.attempt(|it| it.sign(b"-").and_then(|_| it.number(1, 1))).unwrap_or(1);
            return Some(
                ISOWeekDate::new(
                    year as i16,
                    week,
                    Weekday::from_monday_one_offset(day as i8).ok()?,
                )
                .ok()?
                .date(),
            );
        }
        let is_padded = self.digits() == 2;
        let month = self.month().or_else(|| self.number(1, 2).filter(|_| sign != b' '))?;
        match self.sign(&[sign]) {
            Some(_) => date(year, month, self.number(1, 2)?),
            None => date(year, month, 1).filter(|_| sign == b'-' && is_padded),
        }
    }

    /// `27/11/2021`, `11/27/21` or `27.11.2021`, but not the version `1.2.10` or an address.
    fn numbers(&mut self) -> Option<[Option<Date>; 2]> {
        let len = self.0.len();
        let (first, sign, second) = (self.number(1, 2)?, self.sign(b"/.-")?, self.number(1, 2)?);
        self.sign(&[sign])?;
        let is_short = self.digits() == 2 && len - self.0.len() < 6;
        let year = self.year()?;
        let goes_on = matches!(self.0, [b'.', b'0'..=b'9', ..]);
        let days = [date(year, second, first), date(year, first, second)];
        (days != [None; 2] && !(sign == b'.' && (is_short || goes_on))).then_some(days)
    }

    /// `27 Nov 2021`, `27th of November`, `Nov 27, 2021` or `November 2021`: year, month and day.
    fn named(&mut self) -> Option<(Option<i64>, i64, i64)> {
        if let Some(day) = self.day() {
            self.signs(b" -/.");
            self.attempt(|it| it.one_of(&["of"]).and_then(|_| it.signs(b" ")));
            let month = self.month()?;
            let year = self.year_after(b" -/.,", false).or_else(|| self.number(4, 4));
            return Some((year, month, day));
        }
        let month = self.month()?;
        if let Some(year) = self.year_after(b" -/.,", true) {
            return Some((Some(year), month, 1));
        }
        self.signs(b" -/.")?;
        let day = self.day()?;
        Some((self.year_after(b" ,", true).or_else(|| self.year_after(b"-/", false)), month, day))
    }

    fn stamp(&mut self) -> Option<Stamp> {
        let numeric = self
            .attempt(Self::year_first)
            .map(|day| [Some(day); 2])
            .or_else(|| self.attempt(Self::numbers));
        let named = if numeric.is_none() { Some(self.named()?) } else { None };
        let (seconds, nanoseconds) = self.attempt(Self::time).unwrap_or_default();
        let Some((year, month, day)) = named else {
            return Some(Stamp { days: numeric?, has_year: true, seconds, nanoseconds });
        };
        // `date` and git put the year after the time, and git the zone after that.
        let late_year = self
            .year_after(b" ", true)
            .filter(|late| year.is_none() && (1900..2100).contains(late));
        let seconds = seconds - late_year.map_or(0, |_| self.zone());
        let year = year.or(late_year);
        let day = date(year.unwrap_or(SOME_YEAR.into()), month, day)?;
        Some(Stamp { days: [Some(day); 2], has_year: year.is_some(), seconds, nanoseconds })
    }
}

fn date(year: i64, month: i64, day: i64) -> Option<Date> {
    Date::new(year as i16, month as i8, day as i8).ok()
}

impl Stamp {
    pub(super) fn first_in(key: &[u8]) -> Option<Self> {
        let starts_token = |&at: &usize| match (&key[..at], key[at]) {
            ([.., b'0'..=b'9'] | [.., b'0'..=b'9', b'.'], b'0'..=b'9') => false,
            (_, b'0'..=b'9') => true,
            (before, letter) => {
                letter.is_ascii_alphabetic() && !before.last().is_some_and(u8::is_ascii_alphabetic)
            }
        };
        (0..key.len()).filter(starts_token).find_map(|at| Cursor(&key[at..]).stamp())
    }

    /// Adds bytes that compare as the instants do, after those of a key without a date.
    pub(super) fn encode(stamp: Option<Self>, order: Option<DateOrder>, out: &mut Vec<u8>) {
        let day = |stamp: &Self| stamp.days[usize::from(order == Some(DateOrder::MonthFirst))];
        let Some((day, stamp)) = stamp.and_then(|stamp| Some((day(&stamp)?, stamp))) else {
            return out.push(0);
        };
        out.push(1);
        out.extend((day.duration_since(Date::MIN).as_secs() + stamp.seconds).to_be_bytes());
        out.extend(stamp.nanoseconds.to_be_bytes());
    }
}

/// What the dates of some keys have shown, each by the first line that did.
#[derive(Default)]
pub(super) struct Evidence {
    day_first: Option<usize>,
    month_first: Option<usize>,
    either: Option<usize>,
    with_year: Option<usize>,
    without_year: Option<usize>,
    /// A key that has some other text.
    undated: Option<usize>,
}

impl Evidence {
    pub(super) fn note(&mut self, line: usize, key: &[u8]) {
        let Some(stamp) = Stamp::first_in(key) else {
            self.undated = self.undated.or((!amount::is_missing(key)).then_some(line));
            return;
        };
        if stamp.has_year { &mut self.with_year } else { &mut self.without_year }
            .get_or_insert(line);
        match stamp.days {
            [_, None] => _ = self.day_first.get_or_insert(line),
            [None, _] => _ = self.month_first.get_or_insert(line),
            [one, other] if one != other => _ = self.either.get_or_insert(line),
            _ => {}
        }
    }

    /// With what `later` keys have shown.
    pub(super) fn and(self, later: Self) -> Self {
        Self {
            day_first: self.day_first.or(later.day_first),
            month_first: self.month_first.or(later.month_first),
            either: self.either.or(later.either),
            with_year: self.with_year.or(later.with_year),
            without_year: self.without_year.or(later.without_year),
            undated: self.undated.or(later.undated),
        }
    }

    /// Fails if a column has values and no date, as one of a spreadsheet's serial numbers has.
    pub(super) fn require_any(&self) -> Result<(), Error> {
        match (self.undated, self.with_year.or(self.without_year)) {
            (Some(line), None) => {
                Err(Error::unclear(line, "has no date in that column, and nor has any other row"))
            }
            _ => Ok(()),
        }
    }

    /// The order that all the keys fit, which must be the `given` one if there is that.
    pub(super) fn order(self, given: Option<DateOrder>) -> Result<DateOrder, Error> {
        let (line, cause) = match (given, self.day_first, self.month_first) {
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
        Err(Error::unclear(line.unwrap_or(0), cause))
    }
}
