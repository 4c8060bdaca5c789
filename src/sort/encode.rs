//! Keys as bytes that compare plainly, so that one sort serves every flag.
//!
//! No encoded key is the start of another. So keys can follow each other, and inverting the bytes
//! of one reverses its order.

use super::{
    amount::{self, Amount},
    collate::Collator,
    date::{WrittenDate, month_of},
    flags::{KeyFlags, Order},
    general, version,
};
use crate::{Error, memory};

pub(super) fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n')
}

/// Adds `text` to `out` as a key of `style`. `scratch` is room for folding it.
#[inline]
pub(super) fn key(
    text: &[u8],
    style: KeyFlags,
    collator: Option<&Collator>,
    scratch: &mut Vec<u8>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let start = out.len();
    let folds = style.folds && !matches!(style.order, Order::Date | Order::Length);
    let text = if folds { fold(text, scratch)? } else { text };
    // A version takes three bytes for each, and its last part again. ICU takes most.
    let growth = match style.order {
        Order::Version | Order::Semver => 8,
        Order::Collated => 48,
        _ => 2,
    };
    memory::reserve(out, growth * text.len() + 64)?;
    match style.order {
        Order::Bytes => bytes(text, out),
        Order::Number => Decimal::leading(text).0.encode(out),
        Order::General => general::encode(text, out),
        Order::Size => size(text, out),
        Order::Month => out.push(month_of(text.trim_ascii_start()).unwrap_or(0) as u8),
        Order::Version => version::gnu(text, out),
        Order::Semver => version::semantic(text, out),
        Order::Date => style.calendar.encode(WrittenDate::first_in(text), out),
        Order::Length => count(
            text.utf8_chunks().map(|it| it.valid().chars().count() + it.invalid().len()).sum(),
            out,
        ),
        // A sort key of ICU has no 0 in it.
        Order::Collated => {
            collator.into_iter().for_each(|collator| collator.write_key(text, out));
            out.push(0);
        }
    }
    if style.is_reversed {
        invert(&mut out[start..]);
    }
    Ok(())
}

/// Adds a field of a column of numbers or sizes whose decimal mark is `mark`. Empty ones come first.
pub(super) fn amount(
    field: &[u8],
    mark: char,
    style: KeyFlags,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let start = out.len();
    memory::reserve(out, field.len() + 1024)?;
    let (number, factor) =
        if style.order == Order::Size { amount::without_size_unit(field) } else { (field, 1.0) };
    match Amount::read(number, mark) {
        Some(size) if style.order == Order::Size => {
            general::encode(format!("{:e}", size.value() * factor).as_bytes(), out)
        }
        Some(amount) => amount.decimal().encode(out),
        None => out.push(0),
    }
    if style.is_reversed {
        invert(&mut out[start..]);
    }
    Ok(())
}

pub(super) fn invert(bytes: &mut [u8]) {
    bytes.iter_mut().for_each(|byte| *byte = !*byte);
}

/// To capitals, as GNU does. Going by way of the small letter brings `ẞ`, `ß` and `ss` together.
#[inline]
fn fold<'a>(text: &[u8], folded: &'a mut Vec<u8>) -> Result<&'a [u8], Error> {
    folded.clear();
    if text.is_ascii() {
        memory::extend(folded, text)?;
        folded.make_ascii_uppercase();
        return Ok(folded);
    }
    memory::reserve(folded, 3 * text.len())?;
    for chunk in text.utf8_chunks() {
        for small in chunk.valid().chars().flat_map(char::to_lowercase) {
            // The capital of the dotless `ı` is that of `i`, though they are two letters.
            let capitals =
                small.to_uppercase().map(|capital| if small == 'ı' { small } else { capital });
            capitals
                .for_each(|it| folded.extend_from_slice(it.encode_utf8(&mut [0; 4]).as_bytes()));
        }
        folded.extend_from_slice(chunk.invalid());
    }
    Ok(folded)
}

/// Ends in 0, so 0 and 1 are spelt with two bytes.
#[inline]
fn bytes(text: &[u8], out: &mut Vec<u8>) {
    if text.iter().fold(u8::MAX, |least, &byte| least.min(byte)) > 1 {
        out.extend_from_slice(text);
    } else {
        text.iter()
            .for_each(|&byte| if byte > 1 { out.push(byte) } else { out.extend([1, byte + 1]) });
    }
    out.push(0);
}

#[inline]
pub(super) fn count(count: usize, out: &mut Vec<u8>) {
    match u8::try_from(count) {
        Ok(small) if small < u8::MAX => out.push(small),
        _ => out.extend([u8::MAX].into_iter().chain((count as u64).to_be_bytes())),
    }
}

#[inline]
pub(super) fn digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

#[inline]
pub(super) fn without_leading_zeros(digits: &[u8]) -> &[u8] {
    &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]
}

/// A number of any length, as digits.
pub(super) struct Decimal<'a> {
    is_negative: bool,
    whole: &'a [u8],
    fraction: &'a [u8],
}

impl<'a> Decimal<'a> {
    #[inline]
    pub(super) fn new(is_negative: bool, whole: &'a [u8], fraction: &'a [u8]) -> Self {
        let len = fraction.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1);
        Self { is_negative, whole: without_leading_zeros(whole), fraction: &fraction[..len] }
    }

    /// The number that `text` starts with, which is 0 if there is none, and what follows it.
    #[inline]
    fn leading(text: &'a [u8]) -> (Self, &'a [u8]) {
        let text = &text[text.iter().take_while(|byte| is_blank(byte)).count()..];
        let (whole, rest) = digits(text.strip_prefix(b"-").unwrap_or(text));
        let (fraction, rest) = rest.strip_prefix(b".").map_or((&[][..], rest), digits);
        (Self::new(text.starts_with(b"-"), whole, fraction), rest)
    }

    fn sign(&self) -> i8 {
        match self.whole.is_empty() && self.fraction.is_empty() {
            true => 0,
            false if self.is_negative => -1,
            false => 1,
        }
    }

    /// Starts with a byte above 0.
    #[inline]
    pub(super) fn encode(&self, out: &mut Vec<u8>) {
        out.push((2 + self.sign()) as u8);
        let start = out.len();
        count(self.whole.len(), out);
        out.extend_from_slice(self.whole);
        out.extend_from_slice(self.fraction);
        out.push(0);
        if self.sign() < 0 {
            invert(&mut out[start..]);
        }
    }
}

/// By the unit first, as GNU does: 2000K is less than 1M.
fn size(text: &[u8], out: &mut Vec<u8>) {
    let (number, rest) = Decimal::leading(text);
    let unit = rest.first().map(|&unit| if unit == b'k' { b'K' } else { unit });
    let power =
        b"KMGTPEZY".iter().position(|&known| Some(known) == unit).map_or(0, |at| at as i8 + 1);
    out.push((64 + power * number.sign()) as u8);
    number.encode(out);
}
