//! Days of the Gregorian calendar. A sort only needs them in order, which is not worth a library's build time.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Date {
    /// The days since the start of year 0.
    pub(super) number: i32,
    pub(super) month: u8,
}

/// The number of a month's first day. Month 13 is the next January.
fn first_of(year: i64, month: i64) -> i64 {
    // Counted from March, the leap day ends its year. The 400 years keep the divisions positive.
    let (year, month) = if month > 2 { (year + 400, month - 3) } else { (year + 399, month + 9) };
    year * 365 + year / 4 - year / 100 + year / 400 + (month * 153 + 2) / 5 - 146_037
}

impl Date {
    pub(super) fn new(year: i64, month: i64, day: i64) -> Option<Self> {
        let first = ((0..=9999).contains(&year) && (1..=12).contains(&month))
            .then(|| first_of(year, month))?;
        let exists = (1..=first_of(year, month + 1) - first).contains(&day);
        exists.then(|| Self { number: (first + day - 1) as i32, month: month as u8 })
    }

    /// A date of ISO 8601 such as `2021-W47-6`, in which Monday is day 1. Its `month` is not worked out.
    pub(super) fn of_week(year: i64, week: i64, day: i64) -> Option<Self> {
        // Week 1 is the one with January 4, and day 0 was a Saturday.
        let first_monday = |year| first_of(year, 1) + 3 - (first_of(year, 1) + 8) % 7;
        let number = first_monday(year) + (week - 1) * 7 + day - 1;
        let exists = week >= 1 && (1..=7).contains(&day) && number < first_monday(year + 1);
        exists.then_some(Self { number: number as i32, month: 1 })
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::{self, ISOWeekDate, Weekday};

    use super::*;

    #[test]
    fn days_are_those_of_jiff() {
        let number = |it: civil::Date| (it - civil::date(0, 1, 1)).get_days();
        for year in [0, 1, 100, 400, 1900, 9998].into_iter().chain(1995..2030) {
            for (a, b) in (0..55).flat_map(|a| (0..33).map(move |b| (a, b))) {
                let ours = |make: fn(i64, i64, i64) -> Option<Date>| {
                    make(year.into(), a.into(), b.into()).map(|it| it.number)
                };
                let week = Weekday::from_monday_one_offset(b)
                    .and_then(|day| ISOWeekDate::new(year, a, day));
                assert_eq!(ours(Date::new), civil::Date::new(year, a, b).ok().map(number));
                assert_eq!(ours(Date::of_week), week.ok().map(|it| number(it.date())));
            }
        }
    }
}
