//! Through a second array.
//!
//! ```text
//! slice    A B|C D E F
//! scratch  . . . . A B  ->  C D E F A B  ->  back to the slice
//! ```

use super::{Step, scratch};

pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    scratch::scatter_and_copy_back(items, split, |from, to| {
        observer(Step::SetAside { from, to, len: 1 });
    });
    observer(Step::PutBack { to: 0, len: items.len() });
}
