//! Through a second array.
//!
//! ```text
//! slice    A B|C D E F
//! scratch  . . . . A B  ->  C D E F A B  ->  back to the slice
//! ```

use super::{Step, scratch};

pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    //@ requires 0 < split < |items|
    //@ ensures items == Rot(old(items), split)
    //@ ensures Did(old(observer), observer, Work(0, 2 * |items|, 0))
    let mut room = scratch::on_heap::<T>(items.len());
    scratch::scatter_and_copy_back(items, split, &mut room, observer);
}
