//! A new order for a whole slice, as every sort makes one, and the way back for undo.
//!
//! ```text
//! before   A B C D
//! order    2 0 3 1
//! gather   C A D B    and scatter by the same order gives A B C D again
//! ```

/// Fills each place `k` of `items` with `before[order[k]]`.
pub(crate) fn gather<T: Copy>(items: &mut [T], before: &[T], order: &[u32]) {
    //@ requires |items| == |before| == |order| && IsPermutation(order)
    //@ ensures IsGathered(items, before, order)
    //@ ensures multiset(items) == multiset(before)
    let mut place = 0;
    while place < items.len() {
        //@ invariant 0 <= place <= |items|
        //@ invariant forall k :: 0 <= k < place ==> items[k] == before[order[k]]
        items[place] = before[order[place] as usize];
        place += 1;
    }
    //@ GatheringLosesNothing(items, before, order);
}

/// Takes [`gather`] back: puts each `before[k]` at the place `order[k]` of `items`.
pub(crate) fn scatter<T: Copy>(items: &mut [T], before: &[T], order: &[u32]) {
    //@ requires |items| == |before| == |order| && IsPermutation(order)
    //@ ensures IsGathered(before, items, order)
    //@ ensures forall original :: IsGathered(before, original, order) ==> items == original
    let mut place = 0;
    while place < items.len() {
        //@ invariant 0 <= place <= |items|
        //@ invariant forall k :: 0 <= k < place ==> items[order[k]] == before[k]
        items[order[place] as usize] = before[place];
        place += 1;
    }
    //@ OneOriginal(before, items, order);
}
