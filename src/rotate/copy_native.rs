//! The shorter side waits in scratch space while `memmove` shifts the longer.
//!
//! ```text
//! A B|C D E F  ->  . . C D E F  ->  C D E F . .  ->  C D E F A B
//! ```

use super::{Step, scratch};

pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    let mut room = Box::new_uninit_slice(split.min(items.len() - split));
    scratch::shift_past_shorter(items, split, &mut room, 0, observer);
}
