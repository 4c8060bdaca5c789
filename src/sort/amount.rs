//! Numbers as spreadsheets write them: `1,234.50`, `1.234,5 €`, `(12)`, `7%`, `1.5E+03`.
//!
//! A field seldom shows which of `.` and `,` is the decimal mark, so its whole column decides.

use super::encode::Decimal;
use crate::Error;

/// A larger exponent is no amount, and would take as many digits.
const MOST_POWER: usize = 400;
const SIGNS: [char; 3] = ['-', '−', '–'];
const GROUPERS: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];

#[derive(PartialEq)]
pub(super) struct Amount {
    is_negative: bool,
    digits: Vec<u8>,
    /// How many of them come before the decimal mark.
    whole: usize,
    /// Its currency, if any.
    unit: String,
}

/// What spreadsheets and programs write for a value that they lack, in any case.
const MISSING: [&str; 9] = ["", "-", "–", "—", "n/a", "#n/a", "na", "nan", "null"];
const CURRENCY_WORDS: [&str; 16] = [
    "kr", "Kr", "zł", "Kč", "Ft", "lei", "R", "RM", "Rs", "Rp", "Fr", "руб", "грн", "лв", "円",
    "元",
];

fn is_currency_sign(sign: char) -> bool {
    matches!(sign, '$' | '¢'..='¥' | '฿' | '\u{20A0}'..='\u{20CF}' | '￥')
}

/// `€`, `R$`, `CHF` or `kr`, but not the `k` of `5k`.
fn is_currency(unit: &str) -> bool {
    let signs = unit.chars().filter(|&sign| is_currency_sign(sign)).count();
    let capitals = unit.chars().filter(char::is_ascii_uppercase).count();
    let starts_with_sign = unit.starts_with(is_currency_sign) && capitals > 0;
    let is_code = signs + capitals == unit.chars().count()
        && (signs == 1 && !starts_with_sign || (signs, capitals) == (0, 3));
    is_code || CURRENCY_WORDS.contains(&unit)
}

pub(crate) fn is_missing(field: &[u8]) -> bool {
    MISSING.iter().any(|word| field.trim_ascii().eq_ignore_ascii_case(word.as_bytes()))
}

pub(super) fn is_number(field: &[u8]) -> bool {
    ['.', ','].iter().any(|&mark| Amount::read(field, mark).is_some())
}

/// Whether `field` is a number that only a spreadsheet would write so.
pub(super) fn is_no_float(field: &[u8]) -> bool {
    str::from_utf8(field).is_ok_and(|text| text.trim().parse::<f64>().is_err()) && is_number(field)
}

/// The number of a size, and the bytes of its unit: 1000 for `kB`, and 1024 for `KiB` and `K`.
pub(super) fn without_size_unit(field: &[u8]) -> (&[u8], f64) {
    let field = field.trim_ascii_end();
    let (number, unit) = field.split_at(
        field.len() - field.iter().rev().take_while(|it| it.is_ascii_alphabetic()).count(),
    );
    let unit = unit.to_ascii_uppercase();
    let power = unit.first().and_then(|first| b"BKMGTPEZY".iter().position(|known| known == first));
    let base: f64 = match (power, unit.get(1..).unwrap_or_default()) {
        _ if is_missing(field) => return (field, 1.0),
        (Some(0), b"" | b"YTE" | b"YTES") | (Some(1..), b"B") => 1000.0,
        (Some(1..), b"" | b"I" | b"IB") => 1024.0,
        _ => return (field, 1.0),
    };
    (number, base.powi(power.unwrap_or(0) as i32))
}

impl Amount {
    /// `field` as a number whose decimal mark is `mark`, if it is one.
    pub(super) fn read(field: &[u8], mark: char) -> Option<Self> {
        let text = str::from_utf8(field).ok()?.trim();
        let Some(first_digit) = text.find(|c: char| c.is_ascii_digit()) else {
            return Self::dash(text);
        };
        // The mark of `.5`, but not the point of `Rs.5`.
        let bare = text[..first_digit]
            .strip_suffix(mark)
            .filter(|before| !before.ends_with(char::is_alphabetic));
        let start = bare.map_or(first_digit, str::len);
        let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
        let (before, number, after) = (&text[..start], &text[start..end], &text[end..]);
        // `12,-` is twelve, and no cents.
        let after = after.strip_prefix(mark).map_or(after, |cents| cents.trim_start_matches(SIGNS));
        if after.starts_with(['.', ',']) {
            return None;
        }
        let (mut minuses, mut unit, mut power) = (0, String::new(), 0);
        for sign in before.chars().chain(after.chars()).filter(|sign| !sign.is_whitespace()) {
            match sign {
                '(' if after.contains(')') => minuses += 1,
                ')' if before.contains('(') => {}
                '+' => {}
                '.' if unit.ends_with(char::is_alphabetic) => {}
                '%' => power -= 2,
                _ if SIGNS.contains(&sign) => minuses += 1,
                _ => unit.push(sign),
            }
        }
        if !unit.is_empty() && !is_currency(&unit) {
            return None;
        }
        let (number, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
        let power = exponent.parse::<i16>().ok().map(|exponent| isize::from(exponent) + power)?;
        let (whole, fraction) = number.split_once(mark).unwrap_or((number, ""));
        let is_number =
            is_grouped(whole, mark) && fraction.bytes().all(|byte| byte.is_ascii_digit());
        if !is_number || minuses > 1 || power.unsigned_abs() > MOST_POWER {
            return None;
        }
        let mut digits = vec![b'0'; (-power).max(0) as usize];
        digits.extend(whole.bytes().filter(u8::is_ascii_digit));
        let whole = digits.len().checked_add_signed(power)?;
        digits.extend(fraction.bytes());
        digits.resize(digits.len().max(whole), b'0');
        Some(Self { is_negative: minuses == 1, digits, whole, unit })
    }

    /// `$-`, which accounts write for zero.
    fn dash(text: &str) -> Option<Self> {
        let unit: String =
            text.chars().filter(|sign| !sign.is_whitespace() && !SIGNS.contains(sign)).collect();
        let zero = Self { is_negative: false, digits: Vec::new(), whole: 0, unit };
        (text.contains(SIGNS) && is_currency(&zero.unit)).then_some(zero)
    }

    pub(super) fn value(&self) -> f64 {
        let digits =
            self.digits.iter().fold(0.0, |value, digit| 10.0 * value + f64::from(digit - b'0'));
        let value = digits / 10_f64.powi((self.digits.len() - self.whole).min(300) as i32);
        if self.is_negative { -value } else { value }
    }

    pub(super) fn decimal(&self) -> Decimal<'_> {
        Decimal::new(self.is_negative, &self.digits[..self.whole], &self.digits[self.whole..])
    }
}

/// Whether `whole` is digits, ungrouped or in thousands or in lakhs.
fn is_grouped(whole: &str, mark: char) -> bool {
    let Some(grouper) = whole.chars().find(|c| !c.is_ascii_digit()) else { return true };
    let mut groups = whole.split(grouper);
    let is_group = |group: &str, least, most| {
        (least..=most).contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    (GROUPERS.contains(&grouper) || grouper == if mark == '.' { ',' } else { '.' })
        && groups.next().is_some_and(|first| is_group(first, 1, 3) && !first.starts_with('0'))
        && groups.next_back().is_some_and(|last| is_group(last, 3, 3))
        && groups.all(|group| is_group(group, if grouper == ',' { 2 } else { 3 }, 3))
}

/// A field, and the line that its row starts in.
type Witness = Option<(usize, String)>;

/// What the fields of a column have shown, each by the first that did.
#[derive(Default)]
pub(super) struct Evidence {
    against_point: Witness,
    against_comma: Witness,
    /// Fields like `1.234` and `1,234`, which are numbers either way.
    doubtful_point: Witness,
    doubtful_comma: Witness,
    currencies: Vec<(String, usize)>,
    /// Whether there is a number of another form than the doubtful ones.
    has_others: bool,
}

impl Evidence {
    pub(super) fn note(&mut self, line: usize, field: &[u8]) -> Result<(), Error> {
        if field.trim_ascii().iter().all(u8::is_ascii_digit) || is_missing(field) {
            self.has_others |= !is_missing(field);
            return Ok(());
        }
        let shown = || String::from_utf8_lossy(&field[..field.len().min(40)]).into_owned();
        let (point, comma) = (Amount::read(field, '.'), Amount::read(field, ','));
        let witness = match (&point, &comma) {
            (None, None) => {
                return Err(Error::ambiguous_key(
                    line,
                    format!("has '{}', which is no number", shown()),
                ));
            }
            (None, _) => Some(&mut self.against_point),
            (_, None) => Some(&mut self.against_comma),
            _ if point == comma => None,
            _ if field.contains(&b'.') => Some(&mut self.doubtful_point),
            _ => Some(&mut self.doubtful_comma),
        };
        self.has_others |= witness.is_none();
        witness.map(|witness| witness.get_or_insert_with(|| (line, shown())));
        if let Some(amount) = point.or(comma).filter(|amount| !amount.unit.is_empty()) {
            self.note_currency(amount.unit, line);
        }
        Ok(())
    }

    fn note_currency(&mut self, unit: String, line: usize) {
        if self.currencies.iter().all(|(known, _)| *known != unit) {
            self.currencies.push((unit, line));
        }
    }

    /// With what `later` rows have shown.
    pub(super) fn and(mut self, later: Self) -> Self {
        later.currencies.into_iter().for_each(|(unit, line)| self.note_currency(unit, line));
        Self {
            against_point: self.against_point.or(later.against_point),
            against_comma: self.against_comma.or(later.against_comma),
            doubtful_point: self.doubtful_point.or(later.doubtful_point),
            doubtful_comma: self.doubtful_comma.or(later.doubtful_comma),
            has_others: self.has_others || later.has_others,
            currencies: self.currencies,
        }
    }

    /// The decimal mark of the column, in a file whose fields end at `separator`. The numbers of sizes
    /// each have a factor of their own.
    pub(super) fn mark(self, separator: u8, has_sizes: bool) -> Result<char, Error> {
        if let [(first, _), (second, line), ..] = &self.currencies[..] {
            return Err(Error::ambiguous_key(
                *line,
                format!("has an amount in {second}, and an earlier line one in {first}"),
            ));
        }
        match (self.against_point, self.against_comma, self.doubtful_point, self.doubtful_comma) {
            (Some(one), Some(other), ..) => {
                let ((first_line, first), (line, field)) =
                    (one.clone().min(other.clone()), one.max(other));
                Err(Error::ambiguous_key(
                    line,
                    format!(
                        "has '{field}', whose decimal mark is not that of '{first}' in line {}",
                        first_line + 1
                    ),
                ))
            }
            (Some(_), ..) => Ok(','),
            (_, Some(_), ..) | (.., None, None) => Ok('.'),
            // If all have one form, both readings give one order.
            (.., Some(_), None) | (.., None, Some(_)) if !self.has_others && !has_sizes => Ok('.'),
            // Only where the comma is a decimal mark do spreadsheets leave it for another separator.
            (.., Some(_), None) if separator == b',' => Ok('.'),
            // No program writes a size with three decimals and a comma.
            (.., None, Some(_)) if has_sizes && separator != b';' => Ok('.'),
            (.., Some((line, field))) | (.., Some((line, field)), None) => {
                Err(Error::ambiguous_key(
                    line,
                    format!(
                        "has '{field}', and no field shows whether that is thousands or decimals"
                    ),
                ))
            }
        }
    }
}
