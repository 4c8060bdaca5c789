//! Finds every occurrence of a byte, 64 bytes at a time. With `memchr`, which stops at each line, a
//! load takes 1.4 times as long.
//!
//! The loop is safe code. Only the call into the version for AVX2 is `unsafe`.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64 as arch;

/// The most bytes to scan at once: they and their offsets stay in the first-level cache.
pub(super) const BATCH: usize = 8 << 10;

/// Room for the offsets in a batch, and for the surplus that [`scan_with`] writes.
pub(super) type Offsets = [u16; BATCH + 64];

pub(super) struct FoundEnds {
    /// How many offsets were written.
    pub(super) count: usize,
    pub(super) is_ascii: bool,
}

/// Writes the offset of each `byte`, which is not 0, in `batch`.
pub(super) fn scan(batch: &[u8], byte: u8, offsets: &mut Offsets) -> FoundEnds {
    #[cfg(target_arch = "x86_64")]
    if has_avx2() {
        // SAFETY: the processor has the features.
        return unsafe { avx2(batch, byte, offsets) };
    }
    portable(batch, byte, offsets)
}

#[cfg(target_arch = "x86_64")]
fn has_avx2() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("popcnt")
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,popcnt")]
fn avx2(batch: &[u8], byte: u8, offsets: &mut Offsets) -> FoundEnds {
    scan_with(batch, offsets, |block| {
        // SAFETY: both types are 64 bytes of plain data, and any bits are valid in each.
        let [low, high] = unsafe { std::mem::transmute::<[u8; 64], [arch::__m256i; 2]>(block) };
        let top_bits = |bytes| u64::from(arch::_mm256_movemask_epi8(bytes) as u32);
        let hits =
            |bytes| top_bits(arch::_mm256_cmpeq_epi8(bytes, arch::_mm256_set1_epi8(byte as i8)));
        (hits(low) | hits(high) << 32, top_bits(arch::_mm256_or_si256(low, high)))
    })
}

/// The same in plain arithmetic, eight bytes at a time.
fn portable(batch: &[u8], byte: u8, offsets: &mut Offsets) -> FoundEnds {
    const LOW_BITS: u64 = u64::from_ne_bytes([0x7F; 8]);
    // Multiplying by this brings bit 0 of each byte together in the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    scan_with(batch, offsets, |block| {
        block.as_chunks().0.iter().rev().fold((0, 0), |(hits, non_ascii), &lane| {
            let lane = u64::from_le_bytes(lane);
            let difference = lane ^ u64::from_ne_bytes([byte; 8]);
            let is_zero = !(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS);
            (hits << 8 | (is_zero >> 7).wrapping_mul(GATHER) >> 56, non_ascii | lane & !LOW_BITS)
        })
    })
}

/// `classify` gives a bit for each hit in a block, and a number that is 0 if the block is ASCII.
#[inline(always)]
fn scan_with(
    batch: &[u8],
    offsets: &mut Offsets,
    classify: impl Fn([u8; 64]) -> (u64, u64),
) -> FoundEnds {
    let (mut count, mut non_ascii) = (0, 0);
    let (blocks, rest) = batch.as_chunks();
    let mut padded = [0; 64];
    padded[..rest.len()].copy_from_slice(rest);
    for index in 0..=blocks.len() {
        let (mut hits, high) = classify(*blocks.get(index).unwrap_or(&padded));
        let (slots, found) = (&mut offsets[count..count + 64], hits.count_ones() as usize);
        // Two at a time, there or not: a branch for each hit would be mispredicted on most lines.
        for pair in slots.as_chunks_mut::<2>().0 {
            for slot in pair {
                *slot = (index * 64) as u16 + hits.trailing_zeros() as u16;
                hits &= hits.wrapping_sub(1);
            }
            if hits == 0 {
                break;
            }
        }
        (count, non_ascii) = (count + found, non_ascii | high);
    }
    FoundEnds { count, is_ascii: non_ascii == 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Version = unsafe fn(&[u8], u8, &mut Offsets) -> FoundEnds;

    #[test]
    fn every_version_agrees_with_a_plain_loop() {
        let versions: &[(bool, Version)] = &[
            (true, portable),
            #[cfg(target_arch = "x86_64")]
            (has_avx2(), avx2),
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for (len, kinds) in
            (0..200).chain([BATCH]).flat_map(|len| (1..=5).map(move |kinds| (len, kinds)))
        {
            let batch: Vec<u8> =
                (0..len).map(|_| b"\n\x0B\0\x8A\xFF"[random.usize(..kinds)]).collect();
            let expected: Vec<u16> =
                (0..len as u16).filter(|&at| batch[usize::from(at)] == b'\n').collect();
            for (_, version) in versions.iter().filter(|(supported, _)| *supported) {
                let mut offsets = [0; _];
                // SAFETY: unsupported versions were filtered out.
                let found = unsafe { version(&batch, b'\n', &mut offsets) };
                assert_eq!(
                    (&offsets[..found.count], found.is_ascii),
                    (&expected[..], batch.is_ascii())
                );
            }
        }
    }
}
