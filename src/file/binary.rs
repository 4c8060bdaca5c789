//! Telling the formats that have no lines, and that a move would ruin.
//!
//! Known formats are named by their signatures, and other binary data is told by its control bytes.
//! A signature that is all letters is taken with enough of what follows it to rule out prose.

/// How many of the first bytes are looked at.
const HEAD: usize = 4 << 10;

const SIGNATURES: &[(&str, &[u8])] = &[
    ("gzip", b"\x1F\x8B\x08"),
    ("compress", b"\x1F\x9D"),
    ("xz", b"\xFD7zXZ\0"),
    ("lzma", b"\x5D\0\0\x80\0"),
    ("zstd", b"\x28\xB5\x2F\xFD"),
    ("lz4", b"\x04\x22\x4D\x18"),
    ("lz4", b"\x02\x21\x4C\x18"),
    ("lzip", b"LZIP\x01"),
    ("lzop", b"\x89LZO\0"),
    ("snappy", b"\xFF\x06\0\0sNaPpY"),
    ("zip", b"PK\x03\x04"),
    ("zip", b"PK\x05\x06"),
    ("zip", b"PK\x07\x08"),
    ("7z", b"7z\xBC\xAF\x27\x1C"),
    ("rar", b"Rar!\x1A\x07"),
    ("cab", b"MSCF\0\0\0\0"),
    ("rpm", b"\xED\xAB\xEE\xDB"),
    ("xar", b"xar!\0"),
    ("PNG", b"\x89PNG\r\n\x1A\n"),
    ("JPEG", b"\xFF\xD8\xFF"),
    ("ELF", b"\x7FELF"),
    ("WebAssembly", b"\0asm\x01"),
    ("SQLite", b"SQLite format 3\0"),
];

pub(super) fn format(bytes: &[u8]) -> Option<&'static str> {
    let head = &bytes[..bytes.len().min(HEAD)];
    let has = |at: usize, expected: &[u8]| head.get(at..).is_some_and(|h| h.starts_with(expected));
    let has_nul = head.contains(&0);
    let is_cpio =
        |len| head.get(..len).is_some_and(|header| header.iter().all(u8::is_ascii_hexdigit));
    match head {
        [b'B', b'Z', b'h', b'1'..=b'9', ..]
            if has(4, b"1AY&SY") && !is_text(head) || has(4, b"\x17rE8P\x90") =>
        {
            Some("bzip2")
        }
        // Any size of dictionary, and a length that is not told.
        [0x5D, 0, 0, ..] if has(5, &[0xFF; 8]) => Some("lzma"),
        [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Some("zstd"),
        _ if has(0, b"!<arch>\n") && has(66, b"`\n") => Some("ar"),
        _ if has(0, b"07070") && is_cpio(76) && has_nul => Some("cpio"),
        // A PDF can be all text, but it finds its parts by their offsets.
        _ if has(0, b"%PDF-") && bytes.trim_ascii_end().ends_with(b"%%EOF") => Some("PDF"),
        _ if is_tar(head) => Some("tar"),
        _ if is_utf32(head, u32::from_le_bytes) || is_utf32(head, u32::from_be_bytes) => {
            Some("UTF-32")
        }
        [0xC7, 0x71, ..] if head.get(..26).is_some_and(|header| header.contains(&0)) => {
            Some("cpio")
        }
        _ => SIGNATURES.iter().find(|(_, signature)| has(0, signature)).map(|(name, _)| *name),
    }
}

/// Whether `bytes`, which are not UTF-16, are data of some unknown binary format.
///
/// Text may have many NULs, or a few kinds of control byte as separators. Data has many of many
/// kinds: they are a tenth of any compressed stream.
pub(super) fn is_data(bytes: &[u8]) -> bool {
    const SAMPLES: usize = 16;
    let is_odd = |byte: u8| byte < b' ' && !b"\0\x07\x08\t\n\x0B\x0C\r\x1B".contains(&byte);
    let samples = bytes.chunks(HEAD).step_by(bytes.len() / HEAD / SAMPLES + 1);
    let (mut kinds, mut odd, mut nuls, mut others) = (0u32, 0, 0, 0);
    for &byte in samples.flatten() {
        if is_odd(byte) {
            kinds |= 1 << byte;
            odd += 1;
        } else if byte == 0 {
            nuls += 1;
        } else {
            others += 1;
        }
    }
    // Numbers in fixed widths show few kinds, but NULs beside them.
    let least_kinds = if nuls > odd && nuls * 4 > others { 2 } else { 6 };
    kinds.count_ones() >= least_kinds && odd + nuls >= 8 && (odd + nuls.min(4 * odd)) * 32 > others
}

fn is_text(head: &[u8]) -> bool {
    !head.contains(&0) && str::from_utf8(head).err().is_none_or(|error| error.error_len().is_none())
}

/// Every kind of tar, the oldest too, has the sum of a header's bytes in that header.
fn is_tar(head: &[u8]) -> bool {
    let Some(header) = head.get(..512).filter(|header| header.contains(&0)) else { return false };
    let sum = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>();
    let field = &header[148..156];
    let stated = str::from_utf8(field).unwrap_or_default().trim_matches([' ', '\0']);
    u32::from_str_radix(stated, 8) == Ok(sum(header) - sum(field) + sum(&[b' '; 8]))
}

/// UTF-16 read in this way falls into planes that Unicode does not use.
fn is_utf32(head: &[u8], unit: fn([u8; 4]) -> u32) -> bool {
    let mut units = head.as_chunks().0.iter().map(|&bytes| unit(bytes));
    units.clone().all(|unit| matches!(unit, 1..0x4_0000 | 0xE_0000..0xE_0200 | 0xF_0000..0x11_0000))
        && units.any(|unit| unit == 0xFEFF || unit == 0x0A || unit == 0x0D)
}
