//! Finds one byte among 64 at once. For short lines this beats a `memchr` call per line.
#![allow(unsafe_code)]

/// Bit `k` of the result is set if `block[k] == byte`.
#[inline]
pub(super) fn matches(block: &[u8; 64], byte: u8) -> u64 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    {
        use std::arch::x86_64::{_mm_cmpeq_epi8, _mm_movemask_epi8, _mm_set1_epi8};
        block.as_chunks::<16>().0.iter().rev().fold(0, |mask, &lane| {
            // SAFETY: the `cfg` above guarantees SSE2, which is all that these need.
            let hits = unsafe {
                _mm_movemask_epi8(_mm_cmpeq_epi8(bytemuck::cast(lane), _mm_set1_epi8(byte as i8)))
            };
            mask << 16 | hits as u64
        })
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    portable(block, byte)
}

/// The same in plain arithmetic, eight bytes at a time.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
fn portable(block: &[u8; 64], byte: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_ne_bytes([0x7F; 8]);
    // Multiplying by this brings bit 0 of each byte together in the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    block.as_chunks::<8>().0.iter().rev().fold(0, |mask, &lane| {
        let difference = u64::from_le_bytes(lane) ^ u64::from_ne_bytes([byte; 8]);
        let is_zero = !(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS);
        mask << 8 | (is_zero >> 7).wrapping_mul(GATHER) >> 56
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn both_versions_agree_with_a_plain_loop() {
        let mut random = fastrand::Rng::with_seed(1);
        let near_misses = [b'\n', b'\n' | 0x80, b'\n' + 1, 0, 0xFF];
        for _ in 0..2000 {
            let block = std::array::from_fn(|_| near_misses[random.usize(..5)]);
            let expected = (0..64).map(|k| u64::from(block[k] == b'\n') << k).sum();
            assert_eq!(super::matches(&block, b'\n'), expected);
            assert_eq!(super::portable(&block, b'\n'), expected);
        }
    }
}
