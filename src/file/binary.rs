//! Telling the formats that have no lines, and that a move would ruin.
//!
//! Known formats are named by their signatures, and other binary data is told by its control bytes.

use file_format::{FileFormat, Kind};

/// How many of the first bytes are looked at.
const HEAD: usize = 4 << 10;

pub(super) fn format(bytes: &[u8]) -> Option<&'static str> {
    let head = &bytes[..bytes.len().min(HEAD)];
    // Prose can start like a signature, as `BZh` or `0707` does, but it has no control bytes.
    let has_controls = head.iter().any(|byte| matches!(byte, 0..=6 | 0x0E..=0x1A | 0x1C..=0x1F));
    match FileFormat::from_bytes(head) {
        // These two can be all text, but they find their parts by offsets.
        FileFormat::UnixArchiver if head.get(66..68) == Some(b"`\n") => Some("ar"),
        FileFormat::PortableDocumentFormat if bytes.trim_ascii_end().ends_with(b"%%EOF") => {
            Some("PDF")
        }
        _ if !has_controls => None,
        _ if is_tar(head) => Some("tar"),
        _ if is_utf32(head, u32::from_le_bytes) || is_utf32(head, u32::from_be_bytes) => {
            Some("UTF-32")
        }
        FileFormat::PortableNetworkGraphics => Some("PNG"),
        FileFormat::JointPhotographicExpertsGroup => Some("JPEG"),
        FileFormat::ExecutableAndLinkableFormat => Some("ELF"),
        FileFormat::WebassemblyBinary => Some("WebAssembly"),
        FileFormat::Sqlite3 => Some("SQLite"),
        found => {
            let kinds = [Kind::Archive, Kind::Compressed, Kind::Package];
            let known =
                kinds.into_iter().flat_map(FileFormat::from_kind).find(|it| **it == found)?;
            Some(known.media_type().trim_start_matches("application/").trim_start_matches("x-"))
        }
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

/// The oldest kind of tar has no signature, but every kind has the sum of a header's bytes in that header.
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
