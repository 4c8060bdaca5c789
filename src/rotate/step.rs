//! What an algorithm reports as it works.

/// One step of a rotation, as told to [`rotate_left_observed`](super::rotate_left_observed).
///
/// Indices count from the start of the rotated slice, or of the scratch space where stated.
/// [`Strategy::Hybrid`](super::Strategy::Hybrid) may take other steps in a later release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// A section was reversed.
    Reverse {
        /// Where it starts.
        start: usize,
        /// How many elements it has.
        len: usize,
    },
    /// Two sections changed places.
    Exchange {
        /// Where the earlier one starts.
        first: usize,
        /// Where the later one starts.
        second: usize,
        /// How many elements each has.
        len: usize,
    },
    /// A section went to the scratch space.
    SetAside {
        /// Where it started in the slice.
        from: usize,
        /// Where it starts in the scratch space.
        to: usize,
        /// How many elements it has.
        len: usize,
    },
    /// A section slid along the slice.
    Shift {
        /// Where it started.
        from: usize,
        /// Where it starts now.
        to: usize,
        /// How many elements it has.
        len: usize,
    },
    /// The whole scratch space came back.
    PutBack {
        /// Where it starts in the slice.
        to: usize,
        /// How many elements it has.
        len: usize,
    },
    /// One element of a cycle reached its final place.
    Place {
        /// Its index before the rotation.
        from: usize,
        /// Its index after it.
        to: usize,
    },
    /// A cycle closed. This sums up the [`Place`](Step::Place) steps since the last one.
    Cycle {
        /// Its lowest index.
        start: usize,
        /// How far right each element went, wrapping at the end.
        stride: usize,
        /// How many elements it has.
        len: usize,
    },
}

impl Step {
    /// How many pairs of elements this step swapped.
    pub const fn swaps(self) -> usize {
        match self {
            Self::Reverse { len, .. } => len / 2,
            Self::Exchange { len, .. } => len,
            _ => 0,
        }
    }

    /// How many elements this step moved other than by swapping.
    pub const fn moves(self) -> usize {
        match self {
            Self::SetAside { len, .. } | Self::Shift { len, .. } | Self::PutBack { len, .. } => len,
            Self::Place { .. } => 1,
            _ => 0,
        }
    }
}
