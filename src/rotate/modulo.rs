//! Cycles: each element goes straight to its place, and the one found there is carried on.
//!
//! ```text
//! A B|C D E F  ->  0 to 4 to 2 to 0: C B E D A F  ->  1 to 5 to 3 to 1: C D E F A B
//! ```

use super::Step;

pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    let stride = items.len() - split;
    let (mut start, mut placed) = (0, 0);
    while placed < items.len() {
        // The slot that the cycle empties holds the carried element, so `T` needs no spare value
        // and the last element carried is home when the cycle closes.
        let (mut from, mut len) = (start, 0);
        loop {
            let to = if from < split { from + stride } else { from - split };
            items.swap(start, to);
            observer(Step::Place { from, to });
            len += 1;
            from = to;
            if from == start {
                break;
            }
        }
        observer(Step::Cycle { start, stride, len });
        placed += len;
        start += 1;
    }
}
