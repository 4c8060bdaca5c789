//! Cycles: each element goes straight to its place, and the one found there is carried on.
//!
//! ```text
//! A B|C D E F  ->  0 to 4 to 2 to 0: C B E D A F  ->  1 to 5 to 3 to 1: C D E F A B
//! ```

use super::Step;

pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    //@ requires 0 < split < |items|
    //@ ensures items == Rot(old(items), split)
    //@ ensures observer == Schedule(old(observer), Gcd(|items|, split), |items|, split)
    //@ ensures Did(old(observer), observer, Work(0, |items|, Gcd(|items|, split)))
    let (mut start, mut placed) = (0, 0);
    //@ ghost var todo := NoneDone(items, split);
    //@ NextCycle(observer, 0, |items|, split);
    while placed < items.len() {
        //@ invariant 0 <= start && observer == Schedule(old(observer), start, |items|, split)
        //@ invariant placed == Times(start, Period(|items|, split)) && |todo| == |items| - placed
        //@ invariant CyclesDone(todo, start, |items|, split) && Placed(items, todo, old(items), split)
        //@ decreases |items| - start
        //@ StartIsTodo(todo, start, |items|, split); NextCycle(old(observer), start, |items|, split);
        //@ ghost var before := items;
        let len = carry_round(items, split, start, observer);
        //@ todo := OneMoreDone(items, before, old(items), todo, start, split);
        placed += len;
        start += 1;
    }
    //@ AllPlaced(start, |items|, split); WorkOfSchedule(old(observer), start, |items|, split);
    //@ NoneTodo(items, todo, old(items), split);
}

/// Goes round the cycle from `start`, and returns its length. The slot that the cycle empties holds the
/// carried element, so `T` needs no spare value and the last one is home when the cycle closes.
#[inline]
fn carry_round<T>(
    items: &mut [T],
    split: usize,
    start: usize,
    observer: &mut impl FnMut(Step),
) -> usize {
    //@ requires 0 < split < |items| && start < |items|
    //@ ensures result == Period(|items|, split) && IsCarried(items, old(items), start, result, split)
    //@ ensures observer == Round(old(observer), start, |items|, split)
    let (stride, mut from, mut len) = (items.len() - split, start, 0);
    //@ NoHop(items, observer, start, split);
    loop {
        //@ invariant 0 <= len < Period(|items|, split) <= |items|
        //@ invariant 0 <= from < |items| && from == Walk(start, len, |items|, split)
        //@ invariant IsCarried(items, old(items), start, len, split)
        //@ invariant observer == Placements(old(observer), start, len, |items|, split)
        //@ decreases Period(|items|, split) - len
        let to = if from < split { from + stride } else { from - split };
        //@ OneMoreHop(items, old(items), old(observer), start, len, split);
        items.swap(start, to);
        observer(Step::Place { from, to });
        len += 1;
        from = to;
        if from == start {
            break;
        }
    }
    observer(Step::Cycle { start, stride, len });
    len
}
