//! Days of the Gregorian calendar.

use jiff::civil::{self, ISOWeekDate, Weekday};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Date {
    /// The days since the start of year 0.
    pub(super) number: i32,
    pub(super) month: u8,
}

impl Date {
    pub(super) fn new(year: i64, month: i64, day: i64) -> Option<Self> {
        civil::Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?)
            .ok()
            .map(Self::of)
    }

    /// A date of ISO 8601 such as `2021-W47-6`, in which Monday is day 1.
    pub(super) fn of_week(year: i64, week: i64, day: i64) -> Option<Self> {
        let day = Weekday::from_monday_one_offset(day.try_into().ok()?).ok()?;
        ISOWeekDate::new(year.try_into().ok()?, week.try_into().ok()?, day)
            .ok()
            .map(|it| Self::of(it.date()))
    }

    fn of(date: civil::Date) -> Self {
        Self {
            number: (date.duration_since(civil::Date::ZERO).as_hours() / 24) as i32,
            month: date.month() as u8,
        }
    }
}
