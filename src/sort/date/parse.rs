//! The ways in which dates and times are written.

use super::{
    MONTHS, SOME_YEAR, WrittenDate,
    day::Date,
    month_of,
    zone::{Uncertainty, Zone},
};

/// A time of day, in seconds and nanoseconds.
type Clock = (i64, u32);

/// The rest of a key. A step that fails has taken nothing.
#[derive(Clone, Copy)]
pub(super) struct DateScanner<'a>(pub(super) &'a [u8]);

impl DateScanner<'_> {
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

    /// The time after a date: `10:00`, `at 10.00.00`, `T100000` or `_100000`.
    fn time_after_date(&mut self, is_compact: bool) -> Option<Clock> {
        self.signs(b" ,:_-\t");
        self.attempt(|it| {
            it.one_of(&["at", "um", "om", "kl", "klo", "alle"]).and_then(|_| it.signs(b" ."))
        });
        let is_marked = self.sign(b"Tt").is_some();
        self.clock(is_marked || is_compact && [4, 6].contains(&self.digits()))
    }

    /// `10:00`, `10h00`, `10-00-00` or `10:00:00.5 pm`. If `is_marked` as a time, also `1000` and `10`.
    pub(super) fn clock(&mut self, is_marked: bool) -> Option<Clock> {
        let has_minute = self.digits() >= 4 || self.0.get(self.digits()) == Some(&b':');
        let (mut hour, minute, mut second) = if is_marked && self.digits() >= 4 {
            (self.fixed(2)?, self.fixed(2)?, self.number(2, 2))
        } else {
            let hour = self.number(1, 2)?;
            let sign = self.0.first().copied().filter(|sign| b".-h".contains(sign)).unwrap_or(b':');
            let mut next = || self.attempt(|it| it.sign(&[sign]).and_then(|_| it.number(2, 2)));
            let (minute, second) = (next(), next());
            let has_half = { *self }.half_of_day().is_some();
            // `12.50` is an amount, and `10-12` a span.
            let minute = minute.filter(|_| second.is_some() || has_half || b":h".contains(&sign));
            (hour, minute.or((is_marked || has_half).then_some(0))?, second)
        };
        let mut nanoseconds = 0;
        // Without seconds, ISO 8601 allows a fraction of the minute: `T10:00.5`.
        if (second.is_some() || has_minute)
            && self
                .attempt(|it| {
                    it.sign(if second.is_some() { b".," } else { b"." }).filter(|_| it.digits() > 0)
                })
                .is_some()
        {
            let len = self.digits().min(9);
            nanoseconds = self.fixed(len)? as u32 * 10_u32.pow(9 - len as u32);
            self.signs(b"0123456789");
            if second.is_none() {
                let all = 60 * i64::from(nanoseconds);
                (second, nanoseconds) = (Some(all / 1_000_000_000), (all % 1_000_000_000) as u32);
            }
        }
        if let Some(half) = self.half_of_day() {
            hour = hour % 12 + 12 * half;
        }
        let seconds = 3600 * hour + 60 * minute + second.unwrap_or(0);
        (hour <= 24 && minute < 60).then_some((seconds, nanoseconds))
    }

    fn half_of_day(&mut self) -> Option<i64> {
        self.attempt(|it| {
            it.signs(b" ");
            let dotted = |it: &mut Self| {
                let half = it.one_of(&["a", "p"])?;
                it.signs(b". ").and_then(|()| it.one_of(&["m"]))?;
                it.sign(b".");
                Some(half)
            };
            it.one_of(&["am", "pm"]).or_else(|| it.attempt(dotted)).map(|half| half as i64)
        })
    }

    /// `Z`, `EST`, `+01:00`, `GMT-0500` or `-03`. `has_seconds` is true of the time before it.
    fn zone(&mut self, is_mail: bool, has_seconds: bool) -> Option<Zone> {
        let named = self.attempt(|it| {
            it.signs(b" ");
            let (len, zone) = Zone::named(it.0, is_mail)?;
            it.0 = &it.0[len..];
            Some(zone)
        });
        let offset = self.attempt(|it| {
            let is_apart = it.signs(b" ").is_some();
            let sign = if it.sign(b"+-")? == b'+' { 1 } else { -1 };
            let is_padded = it.digits() == 2;
            let (hours, minutes) = match it.digits() {
                4 => (it.fixed(2)?, it.fixed(2)),
                _ => (
                    it.number(1, 2)?,
                    it.attempt(|it| it.sign(b":.").and_then(|_| it.number(2, 2))),
                ),
            };
            // `10:00 -5` and the span `10:00-17:30` have no offsets.
            let is_offset =
                hours <= 14 && (minutes.is_some() || !is_apart || is_padded && has_seconds);
            is_offset.then_some(sign * (3600 * hours + 60 * minutes.unwrap_or(0)))
        });
        offset.map(Zone::at).or(named)
    }

    /// `2021-11-27`, `2021/11/27`, `2021-Nov-27`, `20211127`, `2021-11` or `2021-W47-6`.
    fn year_first(&mut self) -> Option<Date> {
        if [8, 12, 14].contains(&self.digits()) {
            let year = self.fixed(4).filter(|year| (1900..2100).contains(year))?;
            return Date::new(year, self.fixed(2)?, self.fixed(2)?);
        }
        let (year, sign) = (self.number(4, 4)?, self.sign(b"-/. ")?);
        if sign == b'-' && self.sign(b"W").is_some() {
            let week = self.fixed(2)?;
            let day = self.attempt(|it| it.sign(b"-").and_then(|_| it.number(1, 1))).unwrap_or(1);
            return Date::of_week(year, week, day);
        }
        let is_padded = self.digits() == 2;
        let month = self.month().or_else(|| self.number(1, 2).filter(|_| sign != b' '))?;
        match self.sign(&[sign]) {
            Some(_) => Date::new(year, month, self.number(1, 2)?),
            None => Date::new(year, month, 1).filter(|_| sign == b'-' && is_padded),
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
        let days = [Date::new(year, second, first), Date::new(year, first, second)];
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

    pub(super) fn stamp(&mut self) -> Option<WrittenDate> {
        let has_colon = self.0.get(self.digits()) == Some(&b':');
        // `10:00:00 27/11/2021`
        let early = self.attempt(|it| {
            it.time_and_zone(false, |it| it.clock(false).filter(|_| has_colon))
                .filter(|_| it.signs(b" ,").is_some())
        });
        let (is_compact, starts_with_day) = (self.digits() >= 8, self.digits() > 0);
        let numeric = self
            .attempt(Self::year_first)
            .map(|day| [Some(day); 2])
            .or_else(|| self.attempt(Self::numbers));
        let named = if numeric.is_none() { Some(self.named()?) } else { None };
        // Mail has `27 Nov 2021 10:00:00 CST`, and defines its zones. `date` prints the same with `AM`.
        let is_mail = starts_with_day
            && named.is_some_and(|date| date.0.is_some())
            && !self.0.windows(2).take(14).any(|it| it == b"AM" || it == b"PM");
        let time = self
            .attempt(|it| it.time_and_zone(is_mail, |it| it.time_after_date(is_compact)))
            .or(early);
        let has_time = time.is_some();
        let ((seconds, nanoseconds), mut zone) =
            time.unwrap_or_else(|| ((0, 0), self.unread_time()));
        let (days, has_year) = match named {
            None => (numeric?, true),
            Some((year, month, day)) => {
                // `date` and git put the year after the time, and git the zone after that.
                let late_year = self
                    .year_after(b" ", true)
                    .filter(|late| year.is_none() && (1900..2100).contains(late));
                zone = late_year.and_then(|_| self.zone(false, true)).or(zone);
                let year = year.or(late_year);
                (
                    [Some(Date::new(year.unwrap_or(SOME_YEAR.into()), month, day)?); 2],
                    year.is_some(),
                )
            }
        };
        let Zone { offset, uncertainty } = zone.unwrap_or(Zone::at(0));
        Some(WrittenDate {
            days,
            has_year,
            seconds: seconds - offset,
            nanoseconds,
            uncertainty,
            is_recent: has_time && !has_year,
            is_listed: false,
        })
    }

    fn time_and_zone(
        &mut self,
        is_mail: bool,
        time: impl FnOnce(&mut Self) -> Option<Clock>,
    ) -> Option<(Clock, Option<Zone>)> {
        let before = self.0;
        let clock = time(self)?;
        let has_seconds =
            before[..before.len() - self.0.len()].iter().filter(|it| it.is_ascii_digit()).count()
                > 4;
        Some((clock, self.zone(is_mail, has_seconds)))
    }

    /// A time that follows a word of another language, which may mean "at" or "pm": `下午1:00`.
    fn unread_time(mut self) -> Option<Zone> {
        let between = self.0.iter().take(16).position(u8::is_ascii_digit)?;
        let is_foreign = !self.0[..between].is_ascii();
        self.0 = &self.0[between..];
        self.clock(false)
            .filter(|_| is_foreign)
            .map(|_| Zone { offset: 0, uncertainty: Some(Uncertainty::TIME) })
    }
}
