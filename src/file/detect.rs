//! Guessing an encoding. A wrong guess shows wrong letters, but never loses a byte.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{GB18030, GBK, UTF_16BE, UTF_16LE};

use super::{Encoding, transcode::utf16_units};
use crate::{buffer::BOM, xml};

const HEAD: usize = 4 << 10;
const SAMPLE: usize = 64 << 10;

/// The encodings to try on `bytes`, of which the first `ascii_len` are known to be ASCII.
pub(super) fn guesses(bytes: &[u8], ascii_len: usize) -> Vec<Encoding> {
    match likeliest(bytes, ascii_len) {
        // The detector calls both GBK. They are read alike, but not written alike.
        guess if guess.0 == GBK => vec![guess, Encoding(GB18030)],
        // An XML declaration wins, unless the text is plainly Unicode.
        guess if guess.utf16_big_endian().is_some() || bytes.starts_with(BOM) => vec![guess],
        guess => {
            let is_open = |_: &Encoding| guess != Encoding::UTF_8 || bytes[ascii_len..].is_ascii();
            declared(bytes).filter(is_open).into_iter().chain([guess]).collect()
        }
    }
}

pub(super) fn is_plainly_unicode(bytes: &[u8]) -> bool {
    encoding_rs::Encoding::for_bom(bytes).is_some()
        || !bytes.is_ascii() && str::from_utf8(bytes).is_ok()
}

/// The encoding that `<?xml version="1.0" encoding="…"?>` names. Text that reads so is no UTF-16.
pub(super) fn declared(bytes: &[u8]) -> Option<Encoding> {
    let label = xml::declared_encoding(bytes)?;
    label.parse().ok().filter(|it: &Encoding| it.utf16_big_endian().is_none())
}

fn likeliest(bytes: &[u8], ascii_len: usize) -> Encoding {
    let head = &bytes[..bytes.len().min(HEAD)];
    match head {
        [0xFF, 0xFE, ..] => Encoding(UTF_16LE),
        [0xFE, 0xFF, ..] => Encoding(UTF_16BE),
        _ if head.starts_with(BOM) => Encoding::UTF_8,
        // NUL is in no code page's prose: this is UTF-16 or binary.
        _ if head.contains(&0) => evident_utf16(head).unwrap_or_default(),
        _ => code_page(bytes, ascii_len).unwrap_or_default(),
    }
}

/// The byte order in which `head` reads as plain text, if it reads badly as UTF-8.
fn evident_utf16(head: &[u8]) -> Option<Encoding> {
    let is_odd_control = |unit: u16| unit < 0x20 && !b"\t\n\x0C\r\x1B".contains(&(unit as u8));
    let strays: usize = head.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let controls = head.iter().filter(|&&byte| is_odd_control(byte.into())).count();
    if (strays + controls) * 6 < head.len() {
        return None;
    }
    let ascii_units = |big_endian| {
        let units: Vec<u16> = utf16_units(head, big_endian).collect();
        let count = |test: &dyn Fn(u16) -> bool| units.iter().filter(|&&unit| test(unit)).count();
        let ascii = count(&|unit| unit < 0x80);
        let has_lines = count(&|unit| unit == 0x0A || unit == 0x0D) > 0;
        let plausible =
            count(&is_odd_control) * 50 <= ascii && (has_lines || ascii * 3 > units.len() * 2);
        (plausible && units.len() > 1).then_some(ascii)
    };
    let (little, big) = (ascii_units(false), ascii_units(true));
    little.or(big).map(|_| Encoding(if big > little { UTF_16BE } else { UTF_16LE }))
}

/// The legacy code page of `bytes`, unless they are UTF-8 with at most some stray bytes.
fn code_page(bytes: &[u8], ascii_len: usize) -> Option<Encoding> {
    let sample = non_ascii_sample(bytes, ascii_len);
    // A code page makes a valid UTF-8 sequence by chance, but seldom a whole valid word.
    let words = sample.split(u8::is_ascii).filter(|word| !word.is_empty());
    let (valid, invalid): (Vec<_>, Vec<_>) = words.partition(|word| str::from_utf8(word).is_ok());
    let strays: usize = sample.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let mostly_valid = strays * 8 < sample.iter().filter(|byte| !byte.is_ascii()).count();
    // One odd byte in a megabyte of ASCII is noise in a log, and no ground to convert it all.
    let only_noise = sample.len() < SAMPLE && invalid.len() <= bytes.len() >> 20;
    if valid.len() * 8 >= invalid.len() || mostly_valid || only_noise {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE);
    Some(Encoding(detector.guess(None, Utf8Detection::Deny)))
}

/// The first stretches of non-ASCII text, with a little of what surrounds them.
fn non_ascii_sample(bytes: &[u8], mut from: usize) -> Vec<u8> {
    const CONTEXT: usize = 64;
    let (mut sample, mut taken) = (Vec::new(), 0);
    while sample.len() < SAMPLE {
        let found = from + encoding_rs::Encoding::ascii_valid_up_to(&bytes[from..]);
        if found == bytes.len() {
            break;
        }
        // A control or a space is never part of a longer character, so the cut splits none.
        let rest = &bytes[found..bytes.len().min(found + SAMPLE)];
        let cut = rest.iter().skip(CONTEXT).position(|&byte| byte <= b' ');
        let end = found + cut.map_or(rest.len(), |cut| CONTEXT + cut + 1);
        sample.extend_from_slice(&bytes[found.saturating_sub(CONTEXT).max(taken)..end]);
        (from, taken) = (end, end);
    }
    sample
}
