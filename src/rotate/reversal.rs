//! Three reversals.
//!
//! ```text
//! A B|C D E F  ->  B A|C D E F  ->  B A|F E D C  ->  C D E F A B
//! ```

use super::{Step, vector};

pub(super) fn rotate<T>(items: &mut [T], split: usize, observer: &mut impl FnMut(Step)) {
    for section in [0..split, split..items.len(), 0..items.len()] {
        let step = Step::Reverse { start: section.start, len: section.len() };
        vector::reverse(&mut items[section]);
        observer(step);
    }
}
