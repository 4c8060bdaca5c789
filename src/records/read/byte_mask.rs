//! Where a byte occurs in a short text, as the bits of a number.
#![allow(
    unsafe_code,
    reason = "safe code does not compile to these instructions, and makes `columns` a fifth more work"
)]

/// A bit for each of up to 64 `bytes` that is `wanted`. The first byte has the lowest.
#[inline(always)]
pub(super) fn positions(bytes: &[u8], wanted: u8) -> u64 {
    let Some(last) = bytes.len().checked_sub(16) else { return one_by_one(bytes, wanted) };
    // In a shorter text the four parts overlap, so that no branch depends on its length.
    let starts = [0, 16, 32, 48].map(|start| last.min(start));
    let part =
        |start: usize| bytes[start..].first_chunk().map_or(0, |it| of_sixteen(it, wanted) << start);
    starts.into_iter().fold(0, |bits, start| bits | part(start))
}

#[inline(always)]
fn one_by_one(bytes: &[u8], wanted: u8) -> u64 {
    bytes.iter().rev().fold(0, |bits, &byte| bits << 1 | u64::from(byte == wanted))
}

#[inline(always)]
fn of_sixteen(bytes: &[u8; 16], wanted: u8) -> u64 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    // SAFETY: the processor has SSE2, and the load needs no alignment and reads just the sixteen bytes.
    unsafe {
        use std::arch::x86_64::{
            _mm_cmpeq_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_set1_epi8,
        };
        let hits =
            _mm_cmpeq_epi8(_mm_loadu_si128(bytes.as_ptr().cast()), _mm_set1_epi8(wanted as i8));
        u64::from(_mm_movemask_epi8(hits) as u32)
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    one_by_one(bytes, wanted)
}
