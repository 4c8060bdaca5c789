//! The first date or timestamp in a key, as an instant.
//!
//! ```text
//! 2021-11-27T10:00:00+01:00    Sat, 27 Nov 2021 10:00:00 GMT    27/Nov/2021:10:00:00 +0100
//! Nov 27 10:00:00              November 27th, 2021 10:00 pm     27.11.2021    11/27/21
//! ```
//!
//! `03/04/2021` does not show whether day or month comes first, so all the keys together decide.

mod day;
mod evidence;
mod parse;
mod zone;

use std::borrow::Cow;

use day::Date;

pub(super) use evidence::{Evidence, require_certain_order};
use parse::DateScanner;
use zone::Uncertainty;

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
/// If no date has a year, all are taken to be in this one, which has a 29 February.
const SOME_YEAR: i16 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// A date as it is written.
pub(super) struct WrittenDate {
    /// The day if that comes first, and if the month does.
    days: [Option<Date>; 2],
    has_year: bool,
    /// Since the start of that day at Greenwich.
    seconds: i64,
    nanoseconds: u32,
    uncertainty: Option<Uncertainty>,
    /// Whether it has a time and no year, as the stamps of the last months have in syslog and `ls -l`.
    is_recent: bool,
    /// Whether it is from `ls -l`, whose recent dates can be compared with those that have a year.
    is_listed: bool,
}

/// How to read the dates of some keys, which only all of them together show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Calendar {
    is_month_first: bool,
    /// Whether the recent dates run from one year into the next.
    passes_new_year: bool,
}

/// The number of the month that `text` starts with the first three letters of.
pub(super) fn month_of(text: &[u8]) -> Option<i8> {
    let is_month = |name: &&str| {
        text.get(..3).is_some_and(|it| it.eq_ignore_ascii_case(&name.as_bytes()[..3]))
    };
    Some(MONTHS.iter().position(is_month)? as i8 + 1)
}

impl WrittenDate {
    pub(super) fn first_in(key: &[u8]) -> Option<Self> {
        let key = &*with_ascii_signs(key);
        if let Some(start) = date_of_listing(key) {
            return DateScanner(&key[start..]).stamp().map(|it| Self { is_listed: true, ..it });
        }
        token_starts(key).find_map(|at| DateScanner(&key[at..]).stamp())
    }
}

impl Calendar {
    /// The seconds since the earliest date.
    fn seconds(self, stamp: &WrittenDate) -> Option<i64> {
        const DAY: i64 = 24 * 3600;
        let day = stamp.days[usize::from(self.is_month_first)]?;
        // Recent files come after all that have a year.
        let years = 10_000 * i64::from(stamp.is_listed && stamp.is_recent)
            + i64::from(self.passes_new_year && day.month <= 6 && !stamp.has_year);
        Some((10_000 * 366 + i64::from(day.number) + years * 366) * DAY + stamp.seconds)
    }

    /// Adds bytes that compare as the instants do, after those of a key without a date.
    pub(super) fn encode(self, stamp: Option<WrittenDate>, out: &mut Vec<u8>) {
        let Some((seconds, stamp)) = stamp.and_then(|stamp| Some((self.seconds(&stamp)?, stamp)))
        else {
            return out.push(0);
        };
        out.push(1);
        out.extend(seconds.to_be_bytes());
        out.extend(stamp.nanoseconds.to_be_bytes());
    }
}

fn token_starts(key: &[u8]) -> impl Iterator<Item = usize> {
    (0..key.len()).filter(|&at| match (&key[..at], key[at]) {
        ([.., b'0'..=b'9'] | [.., b'0'..=b'9', b'.'], b'0'..=b'9') => false,
        (_, b'0'..=b'9') => true,
        (before, letter) => {
            letter.is_ascii_alphabetic() && !before.last().is_some_and(u8::is_ascii_alphabetic)
        }
    })
}

/// ICU puts a no-break space before `PM`, and in some languages writes a real minus sign.
fn with_ascii_signs(key: &[u8]) -> Cow<'_, [u8]> {
    if key.is_ascii() {
        return key.into();
    }
    let text = String::from_utf8_lossy(key).replace(['\u{202F}', '\u{A0}', '\u{2009}'], " ");
    text.replace('\u{2212}', "-").into_bytes().into()
}

/// Where the date starts, if `key` is a line of `ls -l`. The size before it could pass for a year or a day.
fn date_of_listing(key: &[u8]) -> Option<usize> {
    let is_mode = |word: &[u8]| matches!(word, [b'-' | b'b' | b'c' | b'd' | b'l' | b'p' | b's', b'r' | b'-', b'w' | b'-', rest @ ..] if rest.iter().all(|it| b"rwxsStT-+.@".contains(it)));
    let mut words = key.split(|&byte| byte == b' ').filter(|word| !word.is_empty());
    // An inode and a number of blocks may come first.
    words.find(|word| !word[0].is_ascii_digit()).filter(|word| is_mode(word))?;
    let words: Vec<_> = words.take(9).collect();
    let is_day = |word: &[u8]| word.len() <= 2 && word[0].is_ascii_digit();
    let is_month = |word: &[u8]| word.len() <= 4 && month_of(word).is_some();
    let date = words.windows(3).find(|it| {
        let is_named = is_month(it[0]) && is_day(it[1]) || is_day(it[0]) && is_month(it[1]);
        is_named && it[2].len() >= 4 && it[2][0].is_ascii_digit()
    })?;
    Some(date[0].as_ptr().addr() - key.as_ptr().addr())
}
