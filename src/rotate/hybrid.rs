//! [`swap`](super::swap) while both sides are long, then [`copy_native`](super::copy_native)
//! with its scratch space on the stack.
//!
//! Long exchanges run at memory speed. Short ones do not, and `memmove` takes over from them.

use super::{Step, scratch, swap};

/// Stack room for short slices. Reserving more than a page costs a probe, which they would feel.
const SMALL_ROOM: usize = 1 << 10;
/// Stack room for the rest: well inside a first-level cache.
const LARGE_ROOM: usize = 16 << 10;

#[inline]
pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    if split.min(items.len() - split) <= scratch::Stack::<T, SMALL_ROOM>::CAPACITY {
        let mut room = scratch::Stack::<T, SMALL_ROOM>::new();
        if items.len() == 2 {
            // One line passing another. With the lengths known, no `memmove` is called.
            return scratch::shift_past_shorter(items, 1, room.slots(), 0, observer);
        }
        scratch::shift_past_shorter(items, split, room.slots(), 0, observer);
    } else {
        rotate_long(items, split, observer);
    }
}

#[inline(never)]
fn rotate_long<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    let mut room = scratch::Stack::<T, LARGE_ROOM>::new();
    let room = room.slots();
    let rest = swap::exchange_down_to(room.len(), items, split, observer);
    if rest.start < split && split < rest.end {
        let offset = rest.start;
        scratch::shift_past_shorter(&mut items[rest], split - offset, room, offset, observer);
    }
}
