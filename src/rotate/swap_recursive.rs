//! The exchanges of [`swap`](super::swap), by recursion.
//!
//! One call per exchange would be N deep for a rotation by 1. So a call does every exchange of
//! one length, which is one division of Euclid's algorithm, and the depth is O(log N).

use super::{Step, swap};

pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    //@ requires 0 < split < |items|
    //@ ensures items == Rot(old(items), split)
    //@ ensures Did(old(observer), observer, Work(|items| - Gcd(|items|, split), 0, 0))
    //@ AllPending(items, split); SwapsAtFirst(|items|, split);
    rotate_window(items, 0, split, items.len(), observer);
}

fn rotate_window<T>(
    items: &mut [T],
    mut low: usize,
    split: usize,
    mut high: usize,
    observer: &mut impl FnMut(Step),
) {
    //@ requires low <= split <= high <= |items|
    //@ ensures items == Goal(old(items), old(low), split, old(high))
    //@ ensures Did(old(observer), observer, Work(SwapsLeft(split - old(low), old(high) - split), 0, 0))
    //@ decreases high - low
    let (left, right) = (split - low, high - split);
    //@ ghost var goal := Goal(items, low, split, high);
    if left == 0 || right == 0 {
        //@ NothingPending(items, low, split, high, goal); SwapsAtLast(left, right);
        return;
    }
    if left <= right {
        while high - split >= left {
            //@ invariant Pending(items, low, split, high, goal) && high <= old(high)
            //@ invariant Did(old(observer), observer, Narrowing(low, old(high), low, high, split))
            //@ decreases high
            //@ ghost var before := items;
            swap::exchange_ends(items, low, high, left, observer);
            //@ StillPending(items, before, low, split, high, left, goal);
            high -= left;
        }
    } else {
        while split - low >= right {
            //@ invariant Pending(items, low, split, high, goal) && old(low) <= low
            //@ invariant Did(old(observer), observer, Narrowing(old(low), high, low, high, split))
            //@ decreases split - low
            //@ ghost var before := items;
            swap::exchange_ends(items, low, high, right, observer);
            //@ StillPending(items, before, low, split, high, right, goal);
            low += right;
        }
    }
    //@ GoalIs(items, low, split, high, goal);
    rotate_window(items, low, split, high, observer);
}
