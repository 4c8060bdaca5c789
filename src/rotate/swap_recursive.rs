//! The exchanges of [`swap`](super::swap), by recursion.
//!
//! One call per exchange would be N deep for a rotation by 1. So a call does every exchange of
//! one length, which is one division of Euclid's algorithm, and the depth is O(log N).

use super::{Step, swap::exchange_ends};

pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    rotate_window(items, 0, split, items.len(), observer);
}

fn rotate_window<T>(
    items: &mut [T],
    mut low: usize,
    split: usize,
    mut high: usize,
    observer: &mut impl FnMut(Step),
) {
    let (left, right) = (split - low, high - split);
    if left == 0 || right == 0 {
        return;
    }
    if left <= right {
        while high - split >= left {
            exchange_ends(items, low..high, left, observer);
            high -= left;
        }
    } else {
        while split - low >= right {
            exchange_ends(items, low..high, right, observer);
            low += right;
        }
    }
    rotate_window(items, low, split, high, observer);
}
