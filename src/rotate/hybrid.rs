//! [`swap`](super::swap) while both sides are long, then [`copy_native`](super::copy_native)
//! with its scratch space on the stack.
//!
//! Long exchanges run at memory speed. Short ones do not, and `memmove` takes over from them.

use super::{Step, scratch, swap};

/// Stack room for short slices. Reserving more than a page costs a probe, which they would feel.
const SMALL_ROOM: usize = 1024;
/// Stack room for the rest: well inside a first-level cache.
const LARGE_ROOM: usize = 16_384;

#[inline]
pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    //@ requires 0 < split < |items|
    //@ ensures items == Rot(old(items), split)
    //@ AllPending(items, split);
    if split.min(items.len() - split) <= scratch::capacity::<T>(SMALL_ROOM) {
        let mut stack = scratch::Stack::<T, SMALL_ROOM>::new();
        let room = stack.slots();
        if items.len() == 2 {
            // One line passing another. With the lengths known, no `memmove` is called.
            scratch::shift_past_shorter(items, 0, 1, 2, room, observer);
        } else {
            scratch::shift_past_shorter(items, 0, split, items.len(), room, observer);
        }
    } else {
        rotate_long(items, split, observer);
    }
}

#[inline(never)]
fn rotate_long<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    //@ requires 0 < split < |items|
    //@ ensures items == Rot(old(items), split)
    let mut stack = scratch::Stack::<T, LARGE_ROOM>::new();
    let room = stack.slots();
    let (low, high) = swap::exchange_down_to(room.len(), items, split, observer);
    if low < split && split < high {
        //@ GoalIs(items, low, split, high, Rot(old(items), split));
        scratch::shift_past_shorter(items, low, split, high, room, observer);
    } else {
        //@ NothingPending(items, low, split, high, Rot(old(items), split));
    }
}
