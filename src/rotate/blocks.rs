//! Moving, cutting, pasting and exchanging blocks, as rotations.

use super::{Step, Strategy};
use crate::rotate;

/// The rotation that takes `first..end` to `gap`, which is outside it: its start, its split and its end.
#[inline]
pub(crate) fn window(first: usize, end: usize, gap: usize) -> (usize, usize, usize) {
    //@ ensures result == if gap <= first then (gap, first, end) else (first, end, gap)
    if gap <= first { (gap, first, end) } else { (first, end, gap) }
}

/// Takes `items[first..end]` to `gap`, and returns the rotation that takes it back.
#[inline]
pub(crate) fn move_block<T>(
    items: &mut [T],
    first: usize,
    end: usize,
    gap: usize,
    strategy: Strategy,
    observer: impl FnMut(Step),
) -> (usize, usize, usize) {
    //@ requires IsMove(items, first, end, gap)
    //@ ensures items == Moved(old(items), first, end, gap)
    //@ ensures result.0 <= result.1 <= result.2 <= |items|
    //@ ensures Rotated(items, result.0, result.1, result.2) == old(items)
    let (start, split, stop) = window(first, end, gap);
    rotate::rotate_left_observed(&mut items[start..stop], split - start, strategy, observer);
    //@ PartIsRotated(items, old(items), start, split, stop);
    //@ MoveIsOneRotation(old(items), first, end, gap); UndoRestores(old(items), start, split, stop);
    (start, start + (stop - split), stop)
}

/// Rotates `items[first..end]` to the end, and takes it off there. It is added to `removed`.
#[inline]
pub(crate) fn cut_block<T: Copy>(
    items: &mut Vec<T>,
    first: usize,
    end: usize,
    removed: &mut Vec<T>,
    strategy: Strategy,
    observer: impl FnMut(Step),
) {
    //@ requires first <= end <= |items|
    //@ ensures items == Without(old(items), first, end)
    //@ ensures removed == old(removed) + old(items)[first..end]
    let len = items.len();
    rotate::rotate_left_observed(&mut items[first..len], end - first, strategy, observer);
    //@ PartIsRotated(items, old(items), first, end, len); CutTakesOut(items, old(items), first, end);
    let kept = len - (end - first);
    removed.extend_from_slice(&items[kept..len]);
    items.truncate(kept);
}

/// Appends `block` to `items`, and rotates it to `gap`.
#[inline]
pub(crate) fn paste_block<T: Copy>(
    items: &mut Vec<T>,
    gap: usize,
    block: &[T],
    strategy: Strategy,
    observer: impl FnMut(Step),
) {
    //@ requires gap <= |items| && |items| + |block| <= MAX
    //@ ensures items == Inserted(old(items), gap, block)
    let kept = items.len();
    items.extend_from_slice(block);
    let len = items.len();
    rotate::rotate_left_observed(&mut items[gap..len], kept - gap, strategy, observer);
    //@ PartIsRotated(items, old(items) + block, gap, kept, len); PasteInserts(old(items), gap, block);
}

/// The two rotations from `x` on that turn `X M Y` into `M Y X` and then `Y M X`, each as its end and its
/// amount. `X` starts at `x`, `M` at `m` and `Y` at `y`.
pub(crate) fn exchange(
    x: usize,
    m: usize,
    y: usize,
    end: usize,
) -> ((usize, usize), (usize, usize)) {
    //@ requires x <= m <= y <= end
    //@ ensures Exchanges(x, m, y, end, result.0, result.1)
    //@ TheseExchange(x, m, y, end);
    ((end, m - x), (end - (m - x), y - m))
}
