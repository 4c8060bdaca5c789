//! The eight bytes that stand for a line.

use std::ops::Range;

use super::LineEnding;

/// Where a line's text is, and how the line ends.
///
/// ```text
/// 63            24 23       3   2   1     0
/// | start or slot | length   | own | ending |
/// ```
///
/// A *loaded* handle points at text that is followed by its ending in one of the blocks, so
/// neighbours can be searched and written as one run. Every other line *owns* a slot of the store.
#[derive(Clone, Copy, PartialEq)]
pub struct Handle(u64);

const _: () = assert!(size_of::<Handle>() == 8);

const ENDING: u64 = 0b11;
const OWN: u64 = 0b100;
const LEN_SHIFT: u32 = 3;
const START_SHIFT: u32 = 24;
const MAX_LEN: u64 = (1 << (START_SHIFT - LEN_SHIFT)) - 1;
const MAX_START: u64 = u64::MAX >> START_SHIFT;

/// Where the text of a [`Handle`] is.
pub enum Storage {
    Loaded(Range<usize>),
    Slot(usize),
}

impl Handle {
    /// Stands for no line.
    pub const NONE: Self = Self(u64::MAX);

    /// A loaded handle, for text that lies `distance` addresses further on.
    #[inline]
    pub fn moved_by(self, distance: usize) -> Self {
        Self(self.0 + ((distance as u64) << START_SHIFT))
    }

    /// `None` if the text is too long (2 MiB) or starts too late (1 TiB) for the fields.
    #[inline]
    pub fn loaded(text: Range<usize>, ending: LineEnding) -> Option<Self> {
        let fits = text.len() as u64 <= MAX_LEN && Self::can_start_at(text.start);
        fits.then(|| Self::pack(text.start, text.len(), ending))
    }

    pub fn can_start_at(start: usize) -> bool {
        start as u64 <= MAX_START
    }

    /// [`loaded`](Self::loaded) for numbers that are known to fit.
    #[inline]
    pub fn pack(start: usize, len: usize, ending: LineEnding) -> Self {
        Self((start as u64) << START_SHIFT | (len as u64) << LEN_SHIFT | ending as u64)
    }

    pub fn own(slot: usize, ending: LineEnding) -> Self {
        Self((slot as u64) << START_SHIFT | OWN | ending as u64)
    }

    #[inline]
    pub fn owns_slot(self) -> bool {
        self.0 & OWN != 0
    }

    #[inline]
    pub fn storage(self) -> Storage {
        let start = self.start() as usize;
        if self.0 & OWN == 0 {
            Storage::Loaded(start..self.text_end() as usize)
        } else {
            Storage::Slot(start)
        }
    }

    #[inline]
    pub fn ending(self) -> LineEnding {
        const ENDINGS: [LineEnding; 4] =
            [LineEnding::Lf, LineEnding::CrLf, LineEnding::Cr, LineEnding::Lf];
        ENDINGS[(self.0 & ENDING) as usize]
    }

    #[inline]
    pub fn ending_len(self) -> usize {
        1 + (self.0 & LineEnding::CrLf as u64) as usize
    }

    /// Changes the ending of a handle that owns a slot, and returns the old one.
    pub fn set_ending(&mut self, ending: LineEnding) -> LineEnding {
        debug_assert!(self.0 & OWN != 0, "a loaded line's ending is in the loaded block");
        std::mem::replace(self, Self(self.0 & !ENDING | ending as u64)).ending()
    }

    /// Joins the first of `handles` with those that follow it in the loaded block, as far as one
    /// handle reaches. Returns that handle and how many it stands for.
    pub fn leading_run(handles: &[Self]) -> Option<(Self, usize)> {
        const STRIDE: usize = 64;
        let first = *handles.first()?;
        let extends_run = |count: usize, more: usize| {
            handles.get(count - 1..count + more).is_some_and(|handles| {
                // No early exit, so that the loop can use vectors.
                let breaks = handles.iter().zip(&handles[1..]).fold(0, |breaks, (one, next)| {
                    let after_ending = one.text_end() + 1 + (one.0 & LineEnding::CrLf as u64);
                    breaks | (after_ending ^ next.start()) | (one.0 | next.0) & OWN
                });
                breaks == 0 && handles[more].text_end() - first.start() <= MAX_LEN
            })
        };
        let mut count = 1;
        loop {
            count += match count % STRIDE {
                0 if extends_run(count, STRIDE) => STRIDE,
                _ if extends_run(count, 1) => 1,
                _ if count == 1 => return Some((first, 1)),
                _ => break,
            };
        }
        Some((first.up_to(handles[count - 1]), count))
    }

    /// [`leading_run`](Self::leading_run) of handles that are known to follow each other.
    pub fn reach_of_run(handles: &[Self]) -> Option<(Self, usize)> {
        let first = *handles.first()?;
        let count = handles.partition_point(|line| line.text_end() - first.start() <= MAX_LEN);
        Some((first.up_to(handles[count - 1]), count))
    }

    #[inline]
    fn up_to(self, last: Self) -> Self {
        Self::pack(self.start() as usize, (last.text_end() - self.start()) as usize, last.ending())
    }

    /// The address of a loaded handle's text.
    #[inline]
    pub fn start(self) -> u64 {
        self.0 >> START_SHIFT
    }

    #[inline]
    fn text_end(self) -> u64 {
        self.start() + (self.0 >> LEN_SHIFT & MAX_LEN)
    }
}
