//! Gries and Mills' algorithm: each exchange puts one section in its final place.
//!
//! ```text
//! A B|C D E F G  ->  F G|C D E a b  ->  D E|C f g a b  ->  c E|D f g a b  ->  c d e f g a b
//! ```
//!
//! Small letters are final.

use std::ops::Range;

use super::{Step, vector};

pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    exchange_down_to(0, items, split, observer);
}

/// Exchanges until a side has at most `limit` elements. Returns what is left to rotate at `split`.
pub(super) fn exchange_down_to<T>(
    limit: usize,
    items: &mut [T],
    split: usize,
    observer: &mut impl FnMut(Step),
) -> Range<usize> {
    let (mut low, mut high) = (0, items.len());
    while split - low > limit && high - split > limit {
        let (left, right) = (split - low, high - split);
        exchange_ends(items, low..high, left.min(right), observer);
        if left <= right {
            high -= left;
        } else {
            low += right;
        }
    }
    low..high
}

/// Exchanges the first `len` and the last `len` elements of `window`.
#[inline]
pub(super) fn exchange_ends<T>(
    items: &mut [T],
    window: Range<usize>,
    len: usize,
    observer: &mut impl FnMut(Step),
) {
    let (first, second) = (window.start, window.end - len);
    let (front, back) = items.split_at_mut(second);
    vector::exchange(&mut front[first..first + len], &mut back[..len]);
    observer(Step::Exchange { first, second, len });
}
