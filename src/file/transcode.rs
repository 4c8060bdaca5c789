//! Between a file's encoding and the buffer's UTF-8, without loss.
//!
//! An unpaired UTF-16 surrogate is kept as the three bytes that UTF-8 would give its number. They
//! are stray bytes in the buffer, and become the surrogate again on the way out.

use std::io::{self, BufWriter, Write};

use encoding_rs::{DecoderResult, EncoderResult};

use super::{Encoding, Error, stream::Expecting};
use crate::{LineBuffer, buffer::Indexer};

const PIECE: usize = 64 << 10;

/// Decodes `bytes`, less the odd last byte of UTF-16, if they encode to the same bytes again.
pub(super) fn decode(bytes: &[u8], encoding: Encoding) -> Result<LineBuffer, Error> {
    if let Some(big_endian) = encoding.utf16_big_endian() {
        return Ok(Indexer::index(decode_utf16(bytes, big_endian)?)?);
    }
    let buffer = Indexer::index(decode_code_page(bytes, encoding)?)?;
    let mut original = Expecting::new(bytes);
    match encode(&buffer, encoding, &mut original) {
        Ok(()) if original.matched == bytes.len() => Ok(buffer),
        Err(Error::OutOfMemory) => Err(Error::OutOfMemory),
        _ => {
            let separator =
                if buffer.line_ending() == crate::LineEnding::Cr { b'\r' } else { b'\n' };
            let line = memchr::memchr_iter(separator, &bytes[..original.matched]).count();
            Err(Error::Irreversible { line, encoding })
        }
    }
}

/// Fails unless `buffer`, written in an encoding other than UTF-8, would read back the same. An
/// encoder's own word is not enough: those for Japanese turn `¥` into `\` without an error.
pub(super) fn check(buffer: &LineBuffer, encoding: Encoding) -> Result<(), Error> {
    if encoding.utf16_big_endian().is_some() {
        return encode(buffer, encoding, io::sink());
    }
    buffer.make_room_to_read().map_err(|_| Error::OutOfMemory)?;
    // A character fares the same wherever it stands, so each is tried once.
    let mut tried = vec![false; char::MAX as usize + 1];
    buffer.for_each_piece(|line, text| {
        let unencodable = |character| Error::Unencodable { line, character, encoding };
        let text = str::from_utf8(text).map_err(|_| unencodable(char::REPLACEMENT_CHARACTER))?;
        let mut untried =
            text.chars().filter(|&c| !std::mem::replace(&mut tried[c as usize], true));
        untried
            .find(|&character| !survives(character, encoding))
            .map(unencodable)
            .map_or(Ok(()), Err)
    })
}

fn survives(character: char, encoding: Encoding) -> bool {
    let text = character.to_string();
    let (bytes, _, failed) = encoding.0.encode(&text);
    !failed && encoding.0.decode_without_bom_handling(&bytes).0 == text
}

pub(super) fn utf16_units(bytes: &[u8], big_endian: bool) -> impl Iterator<Item = u16> {
    let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    bytes.as_chunks().0.iter().map(move |&pair| unit(pair))
}

fn decode_utf16(bytes: &[u8], big_endian: bool) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    text.try_reserve(bytes.len() / 2 + 4).map_err(|_| Error::OutOfMemory)?;
    for decoded in char::decode_utf16(utf16_units(bytes, big_endian)) {
        text.try_reserve(4).map_err(|_| Error::OutOfMemory)?;
        match decoded.map_err(|error| error.unpaired_surrogate()) {
            Ok(character) => text.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            Err(unit) => {
                text.extend([0xED, 0x80 | (unit >> 6) as u8 & 0x3F, 0x80 | unit as u8 & 0x3F])
            }
        }
    }
    Ok(text)
}

fn decode_code_page(mut bytes: &[u8], encoding: Encoding) -> Result<Vec<u8>, Error> {
    let mut decoder = encoding.0.new_decoder_without_bom_handling();
    let (mut text, mut piece) = (Vec::new(), vec![0; PIECE]);
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(bytes, &mut piece, true);
        text.try_reserve(written).map_err(|_| Error::OutOfMemory)?;
        text.extend_from_slice(&piece[..written]);
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return Ok(text),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => return Err(Error::WrongEncoding { encoding }),
        }
    }
}

/// Writes `buffer` in an encoding other than UTF-8.
pub(super) fn encode(
    buffer: &LineBuffer,
    encoding: Encoding,
    writer: impl Write,
) -> Result<(), Error> {
    buffer.make_room_to_read().map_err(|_| Error::OutOfMemory)?;
    let mut writer = BufWriter::with_capacity(4 * PIECE, writer);
    let unencodable = |line, character| Error::Unencodable { line, character, encoding };
    if let Some(big_endian) = encoding.utf16_big_endian() {
        let mut put = |unit: u16| {
            writer.write_all(&if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() })
        };
        buffer.for_each_piece(|line, mut text| {
            while let Some(chunk) = text.utf8_chunks().next() {
                chunk.valid().encode_utf16().try_for_each(&mut put)?;
                text = match text[chunk.valid().len()..] {
                    [] => break,
                    [0xED, high @ 0xA0..=0xBF, low @ 0x80..=0xBF, ..] => {
                        put(0xD000 | u16::from(high & 0x3F) << 6 | u16::from(low & 0x3F))?;
                        &text[chunk.valid().len() + 3..]
                    }
                    _ => return Err(unencodable(line, char::REPLACEMENT_CHARACTER)),
                };
            }
            Ok(())
        })?;
    } else {
        let (mut encoder, mut piece) = (encoding.0.new_encoder(), vec![0; PIECE]);
        let mut put = |line, mut text: &str, is_last| loop {
            let (result, read, written) =
                encoder.encode_from_utf8_without_replacement(text, &mut piece, is_last);
            writer.write_all(&piece[..written])?;
            text = &text[read..];
            match result {
                EncoderResult::InputEmpty => return Ok(()),
                EncoderResult::OutputFull => {}
                EncoderResult::Unmappable(character) => return Err(unencodable(line, character)),
            }
        };
        buffer.for_each_piece(|line, text| match str::from_utf8(text) {
            Ok(text) => put(line, text, false),
            Err(_) => Err(unencodable(line, char::REPLACEMENT_CHARACTER)),
        })?;
        put(buffer.len(), "", true)?;
    }
    Ok(writer.flush()?)
}
