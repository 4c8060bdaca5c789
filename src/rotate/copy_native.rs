//! The shorter side waits in scratch space while `memmove` shifts the longer.
//!
//! ```text
//! A B|C D E F  ->  . . C D E F  ->  C D E F . .  ->  C D E F A B
//! ```

use super::{Step, scratch};

pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    //@ requires 0 < split < |items|
    //@ ensures items == Rot(old(items), split)
    //@ ensures Did(old(observer), observer, Work(0, |items| + min(split, |items| - split), 0))
    let mut room = scratch::on_heap::<T>(split.min(items.len() - split));
    //@ AllPending(items, split);
    scratch::shift_past_shorter(items, 0, split, items.len(), &mut room, observer);
}
