//! Three reversals.
//!
//! ```text
//! A B|C D E F  ->  B A|C D E F  ->  B A|F E D C  ->  C D E F A B
//! ```

use super::{Step, vector};

pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    //@ requires 0 < split < |items|
    //@ ensures items == Rot(old(items), split)
    //@ ensures Did(old(observer), observer, Work(split / 2 + (|items| - split) / 2 + |items| / 2, 0, 0))
    reverse(items, 0, split, observer);
    //@ ghost var once := items;
    reverse(items, split, items.len(), observer);
    //@ ghost var twice := items;
    reverse(items, 0, items.len(), observer);
    //@ ThreeReversals(old(items), once, twice, items, split);
}

#[inline]
fn reverse<T>(items: &mut [T], start: usize, end: usize, observer: &mut impl FnMut(Step)) {
    //@ requires start <= end <= |items|
    //@ ensures IsReversed(items, old(items), start, end)
    //@ ensures Did(old(observer), observer, Work((end - start) / 2, 0, 0))
    vector::reverse(items, start, end);
    observer(Step::Reverse { start, len: end - start });
}
