//! Gries and Mills' algorithm: each exchange puts one section in its final place.
//!
//! ```text
//! A B|C D E F G  ->  F G|C D E a b  ->  D E|C f g a b  ->  c E|D f g a b  ->  c d e f g a b
//! ```
//!
//! Small letters are final.

use super::{Step, vector};

pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    //@ requires 0 < split < |items|
    //@ ensures items == Rot(old(items), split)
    //@ ensures Did(old(observer), observer, Work(|items| - Gcd(|items|, split), 0, 0))
    let (_low, _high) = exchange_down_to(0, items, split, observer);
    //@ NothingPending(items, low, split, high, Rot(old(items), split));
    //@ SwapsAtFirst(|items|, split); SwapsAtLast(split - low, high - split);
}

/// Exchanges until a side has at most `limit` elements. Returns the window that is left to rotate.
pub(super) fn exchange_down_to<T>(
    limit: usize,
    items: &mut [T],
    split: usize,
    observer: &mut impl FnMut(Step),
) -> (usize, usize) {
    //@ requires 0 < split < |items|
    //@ ensures Pending(items, result.0, split, result.1, Rot(old(items), split))
    //@ ensures split - result.0 <= limit || result.1 - split <= limit
    //@ ensures Did(old(observer), observer, Narrowing(0, |items|, result.0, result.1, split))
    let (mut low, mut high) = (0, items.len());
    //@ AllPending(items, split);
    while split - low > limit && high - split > limit {
        //@ invariant Pending(items, low, split, high, Rot(old(items), split))
        //@ invariant Did(old(observer), observer, Narrowing(0, |items|, low, high, split))
        //@ decreases high - low
        let (left, right) = (split - low, high - split);
        //@ ghost var before := items;
        exchange_ends(items, low, high, left.min(right), observer);
        //@ StillPending(items, before, low, split, high, min(left, right), Rot(old(items), split));
        if left <= right {
            high -= left;
        } else {
            low += right;
        }
    }
    (low, high)
}

/// Exchanges the first `len` and the last `len` elements of `low..high`.
#[inline]
pub(super) fn exchange_ends<T>(
    items: &mut [T],
    low: usize,
    high: usize,
    len: usize,
    observer: &mut impl FnMut(Step),
) {
    //@ requires low + 2 * len <= high <= |items|
    //@ ensures IsExchanged(items, old(items), low, high - len, len)
    //@ ensures Did(old(observer), observer, Work(len, 0, 0))
    let (first, second) = (low, high - len);
    vector::exchange(items, first, second, len);
    observer(Step::Exchange { first, second, len });
}
