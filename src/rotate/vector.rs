//! The two inner loops, compiled once per vector width and chosen at run time.
//!
//! The loops are safe code. Only the call into a version for a wider processor is `unsafe`.
#![allow(unsafe_code)]

use std::mem;

/// Below this many bytes, choosing a version costs more than it gains.
const WORTH_DISPATCH: usize = 256;
const CACHE_LINE: usize = 64;

/// Reverses `items[start..end]`.
#[inline]
pub(super) fn reverse<T>(items: &mut [T], start: usize, end: usize) {
    let section = &mut items[start..end];
    let half = section.len() / 2;
    let (front, back) = section.split_at_mut(section.len() - half);
    swap_pairs::<T, true>(&mut front[..half], back);
}

/// Exchanges the `len` elements at `first` with those at `second`, which lie after them.
#[inline]
pub(super) fn exchange<T>(items: &mut [T], first: usize, second: usize, len: usize) {
    let (front, back) = items.split_at_mut(second);
    swap_pairs::<T, false>(&mut front[first..first + len], &mut back[..len]);
}

/// Swaps each element of `first` with its partner in `second`, counted from the end if `MIRROR`.
#[inline]
fn swap_pairs<T, const MIRROR: bool>(first: &mut [T], second: &mut [T]) {
    if size_of_val(first) < WORTH_DISPATCH {
        return plain::<T, MIRROR>(first, second);
    }
    #[cfg(target_arch = "x86_64")]
    {
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the processor has the feature.
            return unsafe { avx512::<T, MIRROR>(first, second) };
        }
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has the feature.
            return unsafe { avx2::<T, MIRROR>(first, second) };
        }
    }
    portable::<T, MIRROR>(first, second);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn avx512<T, const MIRROR: bool>(first: &mut [T], second: &mut [T]) {
    portable::<T, MIRROR>(first, second);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn avx2<T, const MIRROR: bool>(first: &mut [T], second: &mut [T]) {
    portable::<T, MIRROR>(first, second);
}

/// Starts the main loop on a cache line of `first`, so that at most one side straddles lines.
#[inline(always)]
fn portable<T, const MIRROR: bool>(first: &mut [T], second: &mut [T]) {
    let lead = first.as_ptr().align_offset(CACHE_LINE).min(first.len());
    let (first_lead, first_rest) = first.split_at_mut(lead);
    let (second_lead, second_rest) = if MIRROR {
        let (rest, lead) = second.split_at_mut(second.len() - lead);
        (lead, rest)
    } else {
        second.split_at_mut(lead)
    };
    plain::<T, MIRROR>(first_lead, second_lead);
    plain::<T, MIRROR>(first_rest, second_rest);
}

#[inline(always)]
fn plain<T, const MIRROR: bool>(first: &mut [T], second: &mut [T]) {
    let swap = |(one, other)| mem::swap(one, other);
    if MIRROR {
        first.iter_mut().zip(second.iter_mut().rev()).for_each(swap);
    } else {
        first.iter_mut().zip(second).for_each(swap);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Version = unsafe fn(&mut [u64], &mut [u64]);

    fn check_every_version<const MIRROR: bool>() {
        let versions: &[(bool, Version)] = &[
            (true, portable::<u64, MIRROR>),
            #[cfg(target_arch = "x86_64")]
            (is_x86_feature_detected!("avx2"), avx2::<u64, MIRROR>),
            #[cfg(target_arch = "x86_64")]
            (is_x86_feature_detected!("avx512f"), avx512::<u64, MIRROR>),
        ];
        for (_, version) in versions.iter().filter(|(supported, _)| *supported) {
            for (skip, len) in (0..8).flat_map(|skip| (0..200).map(move |len| (skip, len))) {
                let mut items: Vec<u64> = (0..(skip + 2 * len) as u64).collect();
                let mut expected = items.clone();
                if MIRROR {
                    expected[skip..].reverse()
                } else {
                    expected[skip..].rotate_left(len)
                }
                let (first, second) = items[skip..].split_at_mut(len);
                // SAFETY: unsupported versions were filtered out.
                unsafe { version(first, second) };
                assert_eq!(items, expected);
            }
        }
    }

    #[test]
    fn every_version_agrees_with_std_at_every_alignment() {
        check_every_version::<true>();
        check_every_version::<false>();
    }
}
