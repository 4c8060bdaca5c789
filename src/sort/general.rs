//! Keys for `-g`: the number that a text starts with, as C's `strtod` reads it.

use super::encode::{digits, invert, without_leading_zeros};

/// What GNU puts in which order.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    NoNumber = 1,
    NaN,
    NegativeInfinity,
    Negative,
    Zero,
    Positive,
    Infinity,
}

pub(super) fn encode(text: &[u8], out: &mut Vec<u8>) {
    let text = text.trim_ascii_start();
    let is_negative = text.starts_with(b"-");
    let text = without_sign(text);
    let starts =
        |word: &[u8]| text.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
    if let Some(value) = hexadecimal(text) {
        return encode(format!("{:e}", if is_negative { -value } else { value }).as_bytes(), out);
    }
    let (whole, rest) = digits(text);
    let (fraction, rest) = rest.strip_prefix(b".").map_or((&[][..], rest), digits);
    let all = [whole, fraction].concat();
    let significant = without_leading_zeros(&all);
    let class = match (is_negative, significant) {
        _ if starts(b"nan") => Class::NaN,
        (true, _) if starts(b"inf") => Class::NegativeInfinity,
        _ if starts(b"inf") => Class::Infinity,
        _ if all.is_empty() => Class::NoNumber,
        (_, []) => Class::Zero,
        (true, _) => Class::Negative,
        (false, _) => Class::Positive,
    };
    out.push(class as u8);
    if class == Class::Negative || class == Class::Positive {
        let start = out.len();
        let magnitude =
            significant.len() as i64 - fraction.len() as i64 + i64::from(exponent(rest, b'e'));
        out.extend((magnitude ^ i64::MIN).to_be_bytes());
        let len = significant.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1);
        out.extend_from_slice(&significant[..len]);
        out.push(0);
        if is_negative {
            invert(&mut out[start..]);
        }
    }
}

fn without_sign(text: &[u8]) -> &[u8] {
    text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text)
}

/// The exponent that `text` starts with after `letter`, or 0.
fn exponent(text: &[u8], letter: u8) -> i32 {
    let Some((_, signed)) = text.split_first().filter(|it| it.0.eq_ignore_ascii_case(&letter))
    else {
        return 0;
    };
    let add =
        |value: i32, digit: &u8| value.saturating_mul(10).saturating_add((digit - b'0').into());
    let value = digits(without_sign(signed)).0.iter().fold(0, add);
    if signed.starts_with(b"-") { -value } else { value }
}

/// `0x1.8p3`
fn hexadecimal(text: &[u8]) -> Option<f64> {
    let text = text.strip_prefix(b"0x").or(text.strip_prefix(b"0X"))?;
    let run = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
    let (whole, rest) = text.split_at(run(text));
    let (fraction, rest) =
        rest.strip_prefix(b".").map_or((&[][..], rest), |it| it.split_at(run(it)));
    let digits = whole.iter().chain(fraction).filter_map(|&digit| char::from(digit).to_digit(16));
    let value = digits.map(f64::from).reduce(|value, digit| 16.0 * value + digit)?;
    Some(value * (f64::from(exponent(rest, b'p')) - 4.0 * fraction.len() as f64).exp2())
}
